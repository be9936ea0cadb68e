"""Curves in which every line becomes the same bent path."""

import cmath
import math
from itertools import accumulate, pairwise
from random import Random

from lsys_gen.recipe import Recipe
from lsys_gen.search.angles import fraction
from lsys_gen.search.emitters.grammars.axioms import framed, ring
from lsys_gen.search.emitters.grammars.spelling import flipped, plain
from lsys_gen.search.words import backwards, mirrored, swapped, turn


def _motif(divisions: int, rng: Random, *, level: bool = False) -> list[int]:
    """The headings of a path that can stand in for each of its own steps without burying itself.

    A path of m steps that ends d steps from its start makes a curve of dimension log m / log d, and above 2
    it must overlap. A `level` path ends straight ahead, so its mirror image can stand in too.
    """
    sharpest = (divisions - 1) // 2
    while True:
        size = rng.randint(2, 9)
        headings = list(accumulate(rng.randint(-sharpest, sharpest) for _ in range(size)))
        if sign := rng.choice((0, 1, -1, -1)):
            half = headings[: size // 2]
            headings = half + [headings[size // 2] * (sign > 0)] * (size % 2) + [sign * h for h in half[::-1]]
        points = [0j, *accumulate([cmath.rect(1, math.tau * heading / divisions) for heading in headings])]
        if size**0.499 <= abs(points[-1]) <= size**0.62 and not (level and abs(points[-1].imag) > 1e-6):
            middles = {(round((a + b).real, 3), round((a + b).imag, 3)) for a, b in pairwise(points)}
            if len(middles) == size:
                return headings


def _end(headings: list[int], divisions: int) -> complex:
    return sum(cmath.rect(1, math.tau * heading / divisions) for heading in headings)


def _spell(headings: list[int], steps: list[str], divisions: int) -> str:
    """A word that takes each step on its heading and ends on the heading it began with."""
    turns = [turn(b - a, divisions) for a, b in pairwise([0, *headings, 0])]
    return "".join(bend + step for bend, step in zip(turns, [*steps, ""], strict=True))


def edge_curve(rng: Random) -> Recipe:
    """Every line becomes the same bent path, which may carry spurs or gaps."""
    divisions = rng.choice((3, 4, 4, 5, 6, 6, 6, 8, 8, 10, 12))
    headings = _motif(divisions, rng)
    steps = ["F"] * len(headings)
    if rng.random() < 0.4:
        at = rng.randrange(len(steps))
        spur = f"[{turn(rng.randrange(1, divisions), divisions)}F]"
        steps[at], steps[-1 - at] = rng.choice(
            ((spur + "F", "F" + spur), ("F" + spur, spur + "F"), ("G", "G"))
        )
    rules = {"F": _spell(headings, steps, divisions)}
    if "G" in steps:  # a line that only lengthens leaves clear space at every scale
        reach = abs(_end(headings, divisions))
        rules["G"] = "G" * max(round(reach), 1)
    return plain(framed("F", divisions, rng, 0.2), fraction(1, divisions), **rules)


def twin_curve(rng: Random) -> Recipe:
    """Two kinds of line, each the other walked backwards or mirrored."""
    divisions = rng.choice((3, 4, 4, 6, 6, 6, 8, 12, 5))
    level = rng.random() < 0.35
    headings = _motif(divisions, rng, level=level)
    word = list(_spell(headings, rng.choices("FG", k=len(headings)), divisions))
    twin = rng.choice((mirrored, backwards))(word) if level else mirrored(backwards(word))
    axiom = framed(rng.choice(("F", "F", "FG")), divisions, rng, 0.45)
    return plain(axiom, fraction(1, divisions), F="".join(word), G="".join(swapped(twin, "F", "G")))


def kolam(rng: Random) -> Recipe:
    """One closed line: copies of a figure joined by the same short links, the same from either end."""
    while True:
        divisions = rng.choice((4, 4, 6, 6, 8, 8, 5, 10, 12))
        bends = [rng.randint(-(divisions // 3), divisions // 3) for _ in range(rng.randint(2, 6))]
        half = "".join(rng.choice(("X", "F", "F", "XF")) + turn(bend) for bend in bends[1:])
        half = "X" + turn(bends[0]) + half
        middle = turn(-sum(bends), divisions)
        word = half + middle + rng.choice(("F", "FXF", "X", "F")) + middle + half[::-1]
        # The copies alone decide how fast it grows, and so whether it is a thin line, lace or a blot.
        headings = accumulate((symbol == "+") - (symbol == "-") for symbol in word)
        copies = [heading for symbol, heading in zip(word, headings, strict=True) if symbol == "X"]
        if len(copies) ** 0.499 <= abs(_end(copies, divisions)) <= len(copies) ** 0.62:
            break
    link = turn(rng.choice((0, 1, -1)))
    unit = rng.choice(("XF", f"X{link}F{flipped(link)}", "FXF"))
    return plain(ring(unit, divisions, rng), fraction(1, divisions), X=word)


KINDS = (edge_curve, twin_curve, kolam)
