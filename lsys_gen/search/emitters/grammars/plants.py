"""Stems that fork."""

from random import Random

from lsys_gen.recipe import Recipe
from lsys_gen.search.angles import fraction
from lsys_gen.search.emitters.grammars.axioms import star
from lsys_gen.search.emitters.grammars.spelling import flipped, plain
from lsys_gen.search.words import turn


def plant(rng: Random) -> Recipe:
    """A stem that leans, forks and lengthens."""
    bud = rng.choice("XXXF")
    word, side, lean = "", rng.choice("+-"), 0
    for _ in range(rng.randint(2, 3)):
        word += rng.choice(("F", "F", "FF", "" if word else "F"))
        if rng.random() < 0.3:
            bend = -lean or rng.choice((1, -1))
            word, lean = word + turn(bend), lean + bend
        for _ in range(rng.choice((1, 2))):
            word, side = word + _shoot(bud, side, 1, rng), flipped(side)
    word += turn(-lean if bud == "F" else rng.choice((0, 0, 1, -1))) + rng.choice((bud, "F" + bud))
    rules = {"X": word, "F": "FF"} if bud == "X" else {"F": word}
    return plain(bud, round(rng.uniform(12, 42), 1), **rules)


def _shoot(bud: str, side: str, depth: int, rng: Random) -> str:
    inside = rng.choice((bud, bud, bud, "F" + bud, f"{bud}{flipped(side)}{bud}", f"F{side}{bud}"))
    if depth and rng.random() < 0.25:
        inside = "F" + _shoot(bud, rng.choice("+-"), depth - 1, rng) + inside
    return f"[{side * rng.choice((1, 1, 1, 2))}{inside}]"


def tree(rng: Random) -> Recipe:
    """A limb that forks into smaller limbs, alone or set round a centre."""
    divisions = rng.choice((0, 0, 0, 5, 6, 8, 10, 12, 14, 16, 18, 20, 24))
    angle = fraction(1, divisions) if divisions else round(rng.uniform(9, 40), 1)
    widest = max(1, int(95 / angle))

    def limb(side: str) -> str:
        bend = side * min(rng.randint(1, widest), rng.randint(1, 4))
        tip = rng.choice(("X", "X", "X", "F" + rng.choice("+-") + "X"))
        return f"[{bend}{'<' * rng.choice((1, 2, 2, 3))}{tip}]"

    first = limb("+")
    fork = first + rng.choice(("", "", "", "F")) + (flipped(first) if rng.random() < 0.55 else limb("-"))
    leader = rng.choice(("", "", "<X", "<<X", "F<<X", "+<X"))
    word = rng.choice(("F", "F", "F", "F+F", "FF")) + fork + leader
    shrinks = word.count("<") / word.count("X")
    factor = word.count("X") ** (1 / rng.uniform(1.3, 1.9) / shrinks)  # aims at a dimension under 2
    axiom = star("X", divisions, rng) if divisions and rng.random() < 0.6 else "X"
    return plain(axiom, angle, X=word).replace(length_factor=round(factor, 2))


def frond(rng: Random) -> Recipe:
    """A curving stalk of leaflets, each a stalk of smaller ones, the oldest the longest."""
    divisions = rng.choice((0, 0, 5, 6, 8, 10))
    curl = rng.choice(("+-", "+-", "+-+-", ""))

    def stalk(own: str, shoot: str, curve: str) -> str:
        size = "<" * rng.choice((1, 2, 2))
        left, right = f"[+{size}{shoot}]", f"[-{size}{shoot}]"
        return (
            rng.choice((f"F{left}{right}", f"F{left}F{right}", f"FF{left}{right}", f"F{right}")) + curve + own
        )

    rules = {
        "X": stalk("X", "A", curl),
        "A": stalk("A", "B", rng.choice((curl, ""))),
        "B": rng.choice(("F", "FB", "F+-B")),
    }
    angle = fraction(1, divisions) if divisions else round(rng.uniform(30, 80))
    recipe = plain("X", angle, **rules).replace(length_factor=round(rng.uniform(1.7, 2.8), 1))
    if divisions and rng.random() < 0.7:  # with an offset only right turns divide the circle
        recipe = recipe.replace(axiom=flipped(star("X", divisions, rng)))
    return recipe.replace(offset=round(rng.uniform(0.7, 5), 1) if curl else 0.0)


KINDS = (plant, tree, frond)
