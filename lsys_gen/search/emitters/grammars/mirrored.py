"""Forms with a left and a right: one side is made of whorls, and the other is its mirror image."""

import math
from random import Random

from lsys_gen.recipe import Recipe
from lsys_gen.search.emitters.grammars.cloths import blade, columns, move, petalled, rows, shaped


def _tiers(rng: Random, least: int, smallest: float) -> str:
    """Smaller copies in front of it, about its root."""
    count, last = rng.randint(least, 4), smallest * rng.uniform(1, 1.7)
    return "shift(0,-1,0)" + move("whorl", count, rng.uniform(-4, 4), last, 0, 0, 0, 6)


def angel(rng: Random) -> Recipe:
    """A pair of wings, spread or folded."""
    count, width, spread = rng.randint(10, 20), rng.uniform(0.13, 0.22), rng.uniform(95, 140)
    last, hub = rng.uniform(0.35, 0.7), rng.uniform(0.05, 0.4)
    return shaped(
        petalled(width * rng.uniform(40, 60), rng),
        move("spindle", rng.uniform(1.4, 3.5), rng.uniform(0.5, 1)),
        move("stretch", width, 1, 1),
        move("sway", rng.uniform(0.05, 0.35), rng.uniform(0.4, 0.8), rng.randrange(360)),
        move("whorl", count, spread / count, last, 0, 0, hub, rng.uniform(-1, 1)),
        _tiers(rng, 3, 0.25),
        move("turn", rng.randint(15, 55), 0, 0),
        move("mirror", rng.uniform(0, 0.15)),
    )


def butterfly(rng: Random) -> Recipe:
    """Four broad wings, veined and banded."""
    veins = rng.randint(4, 9)
    return shaped(
        columns(rng.uniform(40, 60), hemmed=True)
        if rng.random() < 0.7
        else rows(rng.uniform(45, 70), hemmed=True),
        move("ripple", rng.uniform(0.15, 0.35) / veins, veins, 0, 90),
        move("sway", rng.uniform(0.02, 0.08), rng.uniform(2, 5), 0),
        move("frill", rng.uniform(0.05, 0.15), veins, 4),
        move("spindle", rng.uniform(2, 3.5), rng.uniform(0.25, 0.45)),
        move("stretch", rng.uniform(0.65, 0.85), 1, 1),
        "turn(0,25,0)",
        move("sway", rng.uniform(0.05, 0.25), 0.5, rng.randrange(360)),
        move("whorl", 2, rng.randint(60, 80), rng.uniform(0.65, 0.85), 0, 0, 0, -1),
        _tiers(rng, 2, 0.3),
        move("turn", rng.randint(42, 58), 0, 0),
        "mirror(0.03)",
    )


def laurel(rng: Random) -> Recipe:
    """Two leafy boughs that bend towards each other."""
    count, width, splay = rng.randint(10, 18), rng.uniform(0.22, 0.42), rng.randint(60, 110)
    step = rng.uniform(135, 170) / count
    hub = rng.uniform(0.55, 0.8) / math.radians(step)
    return shaped(
        petalled(width * rng.uniform(24, 36), rng),
        blade(rng, width, rng.uniform(0.7, 1.2)),
        move("sway", rng.uniform(0.05, 0.3), 0.5, 90),
        move("whorl", 3, -splay / 2, rng.uniform(0.7, 1), 12, 12, 0, 0),
        move("turn", 90 + splay / 2, 0, 0),
        "shift(0,-1,0)",
        move("whorl", count, step, rng.uniform(0.5, 0.8), 0, 0, hub, -9),
        "turn(180,0,0) mirror(0)",
    )


KINDS = (angel, butterfly, laurel)
