"""Changes to a warp. Its moves are added, dropped and exchanged without end, so a form keeps developing."""

from collections.abc import Callable
from contextlib import suppress
from random import Random

from lsys_gen.errors import RecipeError
from lsys_gen.recipe import Recipe
from lsys_gen.recipe.warps import FINISHES, MOVES, Move, copies, moves_of
from lsys_gen.search.emitters.grammars.cloths import move, shaped

MOST_MOVES, MOST_COPIES, MOST_LINES = 16, 420, 700  # or forms would grow slower all night
WHOLE = ("tile", "tube", "knot", "repeat")  # moves whose numbers are left alone, since a seam would open
# These are dropped last. A planet that is no longer a ball is only more marbling, in a planet's place.
FORMING = ("spindle", "tube", "globe", "coil", "knot", "poles", "whorl", "repeat", "mirror")

Change = Callable[[list[Move], list[Move], Random], list[Move]]


def reshaped(recipe: Recipe, mate: Recipe, rng: Random) -> Recipe:
    """A warped recipe with other moves, and maybe more or fewer lines. It is the same if that fails."""
    child, moves = recipe, list(moves_of(recipe.warp))
    for _ in range(rng.choice((1, 1, 2, 3))):
        moves = rng.choice(_CHANGES)(moves, list(moves_of(mate.warp or recipe.warp)), rng) or moves
    while len(moves) > max(MOST_MOVES, len(moves_of(recipe.warp))):
        moves = _drop(moves, [], rng)
    if "count" in recipe.values and rng.random() < 0.3:
        lines = min(recipe.values["count"] * rng.lognormvariate(0, 0.25), MOST_LINES)
        child = recipe.with_setting("count", max(round(lines), 3)).replace(iterations=None)
    with suppress(RecipeError):
        if copies(moves) <= max(MOST_COPIES, copies(moves_of(recipe.warp))):
            return shaped(child, *map(str, moves))
    return recipe


def swirl(rng: Random) -> str:
    """A stir, in the middle or off it."""
    centre = (rng.uniform(-0.5, 0.5), rng.uniform(-0.5, 0.5)) if rng.random() < 0.5 else (0, 0)
    return move("swirl", rng.choice((1, -1)) * rng.randint(40, 260), rng.uniform(0.2, 0.8), *centre)


def ripple(rng: Random) -> str:
    """Ridges in any direction, the lower the closer they are."""
    across, along = rng.randint(0, 4), rng.randint(-6, 6)
    return move(
        "ripple", rng.uniform(0.1, 0.5) / (1 + across + abs(along)) ** 0.7, across, along, rng.randrange(360)
    )


def _nudge(moves: list[Move], _: list[Move], rng: Random) -> list[Move]:
    """One amount a little other. Small whole numbers stay whole, and whole turns too, so seams stay shut."""
    places = [
        (at, k) for at, one in enumerate(moves) for k in range(len(one.amounts)) if one.name not in WHOLE
    ]
    if not places:
        return moves
    at, k = rng.choice(places)
    name, amounts = moves[at].name, list(moves[at].amounts)
    amount, value = MOVES[name][k], amounts[k]
    if _holds_together(moves[at], amount.name):
        return moves
    if amount.most > 1000:
        is_closed = name == "twist" and value % 360 == 0
        value += rng.choice((360, -360)) if is_closed else round(rng.gauss(0, 10 + abs(value) / 10))
    elif value % 1 == 0 and amount.name in ("waves", "across", "along", "count") and name != "cup":
        value += rng.choice((1, -1)) * max(round(abs(value) * rng.random() / 4), 1)
    else:
        value = value * rng.lognormvariate(0, 0.25) if value else rng.gauss(0, 0.1)
    amounts[k] = min(max(value, amount.least), amount.most)
    return [*moves[:at], *moves_of(move(name, *amounts)), *moves[at + 1 :]]


def _holds_together(one: Move, amount: str) -> bool:
    """Whether another value would leave a gap in a ring, or in a packing of petals."""
    if one.name == "coil":
        return one.amounts[1] == 1 and amount in ("turns", "growth")
    return one.name == "whorl" and (amount == "degrees" or (amount == "count" and one.amounts[2] == 1))


def _insert(moves: list[Move], _: list[Move], rng: Random) -> list[Move]:
    """One more move: most often on the flat sheet, where it is a relief or a meander."""
    waves = rng.choice((1, 1, 2, 3, 4, 5, 6, 8, 12, 20))
    size, phase = rng.uniform(0.1, 0.5) / (1 + waves) ** 0.8, rng.randrange(360)
    added = rng.choice(
        (
            *(move(name, size, waves, phase) for name in ("sway", "heave", "swell")),
            move("frill", size, waves, rng.uniform(1, 4)),
            move("studs", 2 * size, waves, rng.randint(1, 16), rng.uniform(1, 3)),
            move("twist", rng.choice((rng.randint(-120, 120), 360, -360))),
            move("cup", rng.gauss(0, 0.3), rng.gauss(0, 0.2)),
            ripple(rng),
            ripple(rng),
            swirl(rng),
        )
    )
    first = moves[0].name == "tile"
    at = first if rng.random() < 0.4 else rng.randint(first, len(moves))
    return [*moves[:at], *moves_of(added), *moves[at:]]


def _finish(moves: list[Move], _: list[Move], rng: Random) -> list[Move]:
    """The whole form stirred, seen otherwise, set in a ring, or cropped so that it fills the page."""
    folds, width = rng.choice((2, 3, 3, 5, 6, 7)), rng.uniform(0.35, 0.55)
    added = rng.choice(
        (
            swirl(rng),
            move("turn", rng.randint(-40, 40), rng.randint(-30, 30), 0),
            move("invert", rng.uniform(-8, 8), rng.uniform(-8, 8), 0) + " stretch(-1,1,1)",
            move("whorl", folds, 360 / folds, 1, lift := rng.randint(0, 25), lift, rng.uniform(-0.3, 0.8), 0),
            move("crop", width, width * 1.38, rng.uniform(-0.1, 0.1), rng.uniform(-0.1, 0.1)),
        )
    )
    return [*(one for one in moves if one.name != "crop" or "crop" not in added), *moves_of(added)]


def _drop(moves: list[Move], _: list[Move], rng: Random) -> list[Move]:
    at = rng.choice([at for at, one in enumerate(moves) if one.name not in FORMING] or range(len(moves)))
    return moves[:at] + moves[at + 1 :]


def _borrow(moves: list[Move], mate: list[Move], rng: Random) -> list[Move]:
    """A move from another find, at about the same stage, in place of its namesake if there is one."""
    taken = mate[place := rng.randrange(len(mate))]
    if taken.name in ("tile", *FINISHES):
        return moves
    at = next((at for at, one in enumerate(moves) if one.name == taken.name), None)
    if at is not None:
        return [*moves[:at], taken, *moves[at + 1 :]]
    at = max(round(place / len(mate) * len(moves)), moves[0].name == "tile")
    return [*moves[:at], taken, *moves[at:]]


_CHANGES: tuple[Change, ...] = (*[_nudge] * 6, *[_insert] * 3, _finish, _drop, _borrow)
