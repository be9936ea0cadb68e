"""Plain patterns that fill a box, each of `count` lines, and moves of a warp to shape them."""

from random import Random

from lsys_gen.recipe import Recipe
from lsys_gen.recipe.warps import moves_of, warp_text
from lsys_gen.search.emitters.grammars.florets import numbered
from lsys_gen.search.emitters.grammars.geometry import number

_HEM = "[fF(count-1)][f+f-F(count-1)]"


def rows(count: float, *, hemmed: bool = False) -> Recipe:
    """Lines across the sheet, and maybe one up each side."""
    return numbered(_HEM * hemmed + "A(1)", "f(i)+F", round(count))


def columns(count: float, *, hemmed: bool = False) -> Recipe:
    """Lines up the sheet, and maybe one across each end."""
    return rows(count, hemmed=hemmed).replace(heading=0.0)


def feathered(count: float, rng: Random) -> Recipe:
    """Lines of unequal length that rise from the foot, so that a petal pales towards its tip."""
    least, power = rng.uniform(0.2, 0.6), number(rng.uniform(1, 3), 2)
    length = f"min({number(least, 2)}+{number(1.2 - least, 2)}*(i*0.618%1)^{power},1)"
    axiom = f"{_HEM}[f+F][f(count)+F]A(1)"
    return numbered(axiom, f"f(i)+F({length})", round(count)).replace(heading=0.0)


def veined(count: float, rng: Random) -> Recipe:
    """A midrib with slanting veins, inside a hem."""
    slant = rng.uniform(0.15, 0.5)
    reach = f"min(1,(1-i/count)/{number(slant, 2)})"
    vein = f"(degrees(atan2(1,{number(slant, 2)})))F({reach}*{number((1 + slant**2) ** 0.5)})"
    axiom = "[F][+F-F-F(2)-F-F]A(1)"
    return numbered(axiom, f"f(i/count)[+{vein}][-{vein}]", round(count))


def petalled(lines: float, rng: Random) -> Recipe:
    """A pattern for a petal or a leaf that has room for about so many lines side by side."""
    weave = rng.choice(("columns", "columns", "feathered", "feathered", "veined", "rows"))
    if weave == "feathered":
        return feathered(1.5 * lines, rng)
    if weave == "veined":
        return veined(1.3 * lines, rng)
    return columns(lines, hemmed=True) if weave == "columns" else rows(1.6 * lines, hemmed=True)


def blade(rng: Random, width: float, point: float) -> str:
    """The moves that make a petal or a leaf two units long, creased and frilled more or less."""
    frill = move("frill", rng.uniform(0.03, 0.2) * width, rng.uniform(1, 4), 2)
    ripple = move(
        "ripple", rng.uniform(0.03, 0.12), rng.uniform(0, 1.5), rng.uniform(1, 3), rng.randrange(360)
    )
    return " ".join(
        (
            rng.choice(("", frill, frill, ripple)),
            move("cup", rng.uniform(-0.2, 0.7) * width, 0),
            move("spindle", rng.uniform(0.8, 2), point),
            move("stretch", width, 1, 1),
        )
    )


def move(name: str, *amounts: float) -> str:
    """A move of a warp, with its numbers kept short."""
    return f"{name}({','.join(number(amount, 3 if abs(amount) < 20 else 6) for amount in amounts)})"


def shaped(cloth: Recipe, *moves: str) -> Recipe:
    """A pattern under these moves. Empty ones are passed over."""
    return cloth.replace(warp=warp_text(moves_of(" ".join(moves))))
