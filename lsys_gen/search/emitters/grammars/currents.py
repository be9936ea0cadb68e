"""Bands of light and dark, stirred as ink is on water."""

import math
from random import Random

from lsys_gen.recipe import Recipe
from lsys_gen.search.emitters.grammars.cloths import move, rows, shaped


def _stirs(rng: Random, most: int, hardest: int) -> list[str]:
    return [
        move(
            "swirl",
            rng.choice((1, -1)) * rng.randint(150, hardest),
            rng.uniform(0.1, 0.24),
            rng.uniform(-0.45, 0.45),
            rng.uniform(-0.6, 0.6),
        )
        for _ in range(rng.randint(1, most))
    ]


def _bands(rng: Random, least: int = 4, most: int = 14) -> str:
    """Ridges, pressed flat into stripes of light and dark."""
    bands = rng.randint(least, most)
    ridges = move("ripple", rng.uniform(0.1, 0.28) / bands, rng.uniform(-1, 1), bands, rng.randrange(360))
    return f"{ridges} turn(0,45,0) stretch(1,1.414,0)"


def eddies(rng: Random) -> Recipe:
    """Lines across the page, stirred into whirlpools like marbled paper."""
    return shaped(
        rows(rng.uniform(80, 140)),
        _bands(rng) if rng.random() < 0.7 else "",
        move("heave", rng.uniform(0.02, 0.1), rng.uniform(1, 3), rng.randrange(360)),
        *_stirs(rng, 5, 520),
        move("crop", 0.54, 0.74, 0, 0),
    )


def agate(rng: Random) -> Recipe:
    """Rings of light and dark round an eye, pushed out of true like the grain of a stone."""
    pushes = [
        move(name, rng.uniform(0.04, 0.2) / rate, rate * rng.uniform(0.8, 1.8), rng.randrange(360))
        for rate in (1, 2.5)
        for name in ("sway", "heave")
    ]
    return shaped(
        rows(rng.uniform(70, 110)),
        _bands(rng),
        "turn(90,0,0)",
        move("sway", rng.uniform(0, 0.04), rng.randint(2, 7), 0),
        "coil(1,1,0.95,0)",
        *pushes,
        *_stirs(rng, 3, 330),
        rng.choice(("", move("crop", 0.44, 0.6, 0, 0), move("crop", 0.56, 0.56, 0, 0))),
    )


def planet(rng: Random) -> Recipe:
    """A ball with belts of cloud, and storms in them."""
    return shaped(
        rows(rng.uniform(100, 150)),
        _bands(rng),
        move("heave", rng.uniform(0.02, 0.08), rng.uniform(1, 3), rng.randrange(360)),
        *_stirs(rng, 5, 500),
        "tube(200) spindle(1,0.5)",
        move("turn", 0, 0, rng.randint(-30, 30)),
        "outline",
    )


def wave(rng: Random) -> Recipe:
    """A great wave that curls over against the sky."""
    reach, way = rng.uniform(0.16, 0.23), rng.choice((1, -1))
    return shaped(
        rows(rng.uniform(80, 125)),
        _bands(rng, 5, 12),
        "stretch(1.2,0.5,1)",
        move("heave", rng.uniform(0.02, 0.06), rng.uniform(1.5, 3), rng.randrange(360)),
        rng.choice(("", move("sway", rng.uniform(0.02, 0.08), rng.uniform(3, 8), rng.randrange(360)))),
        move("swirl", -rng.randint(420, 760), reach, rng.uniform(-0.16, -0.02), rng.uniform(0.42, 0.53)),
        rng.choice(("", move("swirl", -rng.randint(200, 480), 0.08, rng.uniform(-0.4, 0.4), -0.15))),
        move("stretch", way, 1, 1),
        move("crop", 0.55, rng.uniform(0.54, 0.62), 0, 0.09),
    )


def corona(rng: Random) -> Recipe:
    """A ring of waves that chase each other."""
    count, girth = rng.choice((3, 5, 5, 6, 7)), rng.uniform(0.35, 0.6)
    degrees, reach = rng.randint(300, 480), rng.uniform(0.5, 0.9) / count**0.75
    radius, lean = 1 + girth * rng.uniform(0, 0.7), rng.choice((0, rng.uniform(0.2, 0.6)))
    bearings = [math.tau * at / count for at in range(count)]
    return shaped(
        rows(girth * rng.uniform(75, 115)),
        _bands(rng, 2, 6),
        "turn(90,0,0)",
        move("sway", rng.uniform(0, 0.2), count, rng.randrange(360)),
        move("coil", 1, 1, girth, 0),
        *(move("swirl", degrees, reach, radius * math.cos(one), radius * math.sin(one)) for one in bearings),
        move("invert", 1.6 / lean, 0, 0) if lean else "",
    )


KINDS = (eddies, agate, planet, wave, corona)
