"""Lines that fill the page, heaped up by a warp and then cropped."""

from random import Random

from lsys_gen.recipe import Recipe
from lsys_gen.search.emitters.grammars.cloths import move, rows, shaped


def dunes(rng: Random) -> Recipe:
    """Ridges and valleys that fill the page, one behind another."""
    waves = [
        move(
            "ripple",
            rng.uniform(0.08, 0.22) / rate,
            rate * rng.uniform(-2.5, 2.5),
            rate * rng.uniform(1.2, 3.5),
            rng.randrange(360),
        )
        + move("sway", rng.uniform(0.03, 0.14), rng.uniform(1, 3), rng.randrange(360))
        for rate in (1, 1.7, 2.9, 5)[: rng.randint(2, 4)]
    ]
    return shaped(
        rows(rng.uniform(150, 220)),
        *waves,
        move("stretch", 1, 2, rng.uniform(1, 1.7)),
        move("turn", 0, rng.randint(45, 55), 0),
        move("crop", 0.46, 0.64, 0, 0),
        "outline",
    )


def maelstrom(rng: Random) -> Recipe:
    """Ridges that wind down into a well."""
    arms, pitch = rng.randint(2, 7), rng.randint(3, 9)
    return shaped(
        rows(rng.uniform(110, 170)),
        move("ripple", rng.uniform(0.15, 0.4) / pitch, arms, pitch, 0),
        move("ripple", rng.uniform(0, 0.05), rng.randint(-9, -2), rng.uniform(2, 7), 0),
        "turn(90,0,0)",
        "coil(1,1,0.99,0)",
        move("cup", -(depth := rng.uniform(0, 0.12)), -depth),
        move("swirl", rng.randint(-400, 400), rng.uniform(0.3, 0.7), 0, 0),
        move("turn", rng.randrange(360), rng.randint(30, 48), rng.randint(-20, 20)),
        move("crop", *rng.choice(((0.36, 0.48), (0.56, 0.42))), rng.uniform(-0.06, 0.06), 0),
        "outline",
    )


def peaks(rng: Random) -> Recipe:
    """Mountains, range behind range."""
    ranges = [
        move(
            "studs",
            rng.uniform(0.15, 0.4) / rate,
            rate * rng.uniform(1.5, 3),
            rate * rng.uniform(2, 4),
            rng.uniform(0.5, 2),
        )
        + move("sway", rng.uniform(0.08, 0.2) / rate, rate * rng.uniform(1.5, 3.5), rng.randrange(360))
        + move("swirl", rng.randint(-60, 60), 0.3, rng.uniform(-0.4, 0.4), rng.uniform(-0.6, 0.6))
        for rate in (1, 1.9, 3.7)
    ]
    return shaped(
        rows(rng.uniform(170, 240)),
        *ranges,
        move("stretch", 1, 2, rng.uniform(1, 1.7)),
        move("turn", 0, rng.randint(50, 58), 0),
        move("crop", 0.5, 0.66, 0, 0),
        "outline",
    )


KINDS = (dunes, peaks, maelstrom)
