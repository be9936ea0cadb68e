"""Whorls of solids: one ball, arm, funnel or hoop, in ever smaller copies that hide each other."""

import math
from random import Random

from lsys_gen.recipe import Recipe
from lsys_gen.search.emitters.grammars.cloths import columns, move, rows, shaped
from lsys_gen.search.emitters.grammars.florets import GOLDEN_ANGLE


def _ball(lines: float, rng: Random) -> tuple[Recipe, str]:
    """A pattern, and the moves that make it a ball whose pole leans."""
    twist = move("twist", rng.choice((0, rng.randint(60, 240))))
    lean = move("turn", 0, rng.choice((1, -1)) * rng.randint(15, 55), rng.randrange(360))
    return rows(lines) if rng.random() < 0.5 else columns(1.5 * lines), f"tube spindle(1,0.5) {twist} {lean}"


def pearls(rng: Random) -> Recipe:
    """Balls packed at the golden angle, ever smaller towards an eye."""
    count, last = rng.randint(60, 100), rng.uniform(0.03, 0.09)
    snug = math.sqrt(2 * count / math.pi / -math.log(last))  # from the centre, for balls that fill the plane
    return shaped(
        *_ball(rng.uniform(22, 32), rng),
        move("whorl", count, GOLDEN_ANGLE, last, 0, 0, snug * rng.uniform(0.65, 0.9) - 1, rng.uniform(-2, 4)),
        rng.choice(("", move("crop", 0.42, 0.56, rng.uniform(-0.08, 0.08), rng.uniform(-0.05, 0.05)))),
        "outline",
    )


def necklace(rng: Random) -> Recipe:
    """Beads along a spiral."""
    step = rng.uniform(20, 32)
    count, hub = round(rng.uniform(700, 1000) / step), rng.uniform(1.3, 1.8) / math.radians(step) - 1
    return shaped(
        *_ball(rng.uniform(28, 42), rng),
        move("whorl", count, step, rng.uniform(0.05, 0.14), 0, 0, hub, rng.uniform(-3, 5)),
        "outline",
    )


def kraken(rng: Random) -> Recipe:
    """Ribbed arms that curl up at their tips, in a ring or in a heap."""
    arms, lift = rng.choice((3, 5, 5, 6, 7, 8)), rng.randint(5, 20)
    ring = move("whorl", arms, 360 / arms, 1, lift, lift, rng.uniform(0, 0.3), 0)
    heap = move("whorl", arms + 6, GOLDEN_ANGLE, rng.uniform(0.3, 0.6), 0, 20, 0.1, rng.uniform(0.5, 2))
    return shaped(
        rows(rng.uniform(240, 380)) if rng.random() < 0.6 else columns(rng.uniform(28, 44)),
        move("ripple", rng.uniform(0, 0.15), rng.randint(0, 3), rng.randint(0, 24), 0),
        "tube",
        move("spindle", rng.uniform(6, 14), rng.uniform(0.15, 0.3)),
        move(
            "coil", rng.uniform(1.8, 2.6), rng.uniform(4, 8), rng.uniform(0.28, 0.46), rng.uniform(-0.3, 0.6)
        ),
        "shift(-1,0,0)",
        move("turn", rng.randint(-130, -60), 0, 0),
        "shift(0,-1,0)",
        rng.choice((ring, ring, heap)),
        "outline",
    )


def chanterelle(rng: Random) -> Recipe:
    """Gilled funnels with wavy rims, which fan out from one foot."""
    count, folds = rng.randint(4, 8), rng.randint(3, 7)
    step = rng.choice((rng.uniform(90, 150) / count, rng.uniform(30, 50)))
    return shaped(
        columns(rng.uniform(65, 110), hemmed=True),
        move("frill", rng.uniform(0.1, 0.25), folds, rng.uniform(1, 2)),
        move("heave", rng.uniform(0.02, 0.08), folds, 0),
        "tube stretch(0.04,1,0.04) taper(2.5) taper(2.5) taper(2.5)",
        move("twist", rng.randint(0, 120)),
        move("sway", rng.uniform(0.1, 0.3), 0.6, rng.randrange(360)),
        move("turn", 0, rng.choice((1, -1)) * rng.randint(15, 35), 0),
        move("whorl", count, step, rng.uniform(0.3, 0.55), 0, 0, 0, rng.uniform(2, 4)),
        "turn(-30,0,0) outline",
    )


def tunnel(rng: Random) -> Recipe:
    """Wavy hoops, one within and behind another."""
    return shaped(
        rows(rng.uniform(16, 26)),
        move("heave", rng.uniform(0.3, 0.7), rng.choice((2, 3, 3, 5, 5, 6, 7)), 0),
        move("heave", rng.uniform(0, 0.4), rng.randint(1, 3), rng.randrange(360)),
        "ripple(0.8,0,0.5,90) turn(0,35,0) stretch(1,1,0.1) turn(-90,0,0)",
        move("coil", 1, 1, rng.uniform(0.16, 0.26), 0),
        move("shift", rng.uniform(-0.2, 0.2), -1, 0),
        move("whorl", rng.randint(12, 22), rng.uniform(5, 25), rng.uniform(0.03, 0.08), 0, 0, 0, -5),
        "crop(0.48,0.62,0,0)",
    )


KINDS = (pearls, necklace, kraken, chanterelle, tunnel)
