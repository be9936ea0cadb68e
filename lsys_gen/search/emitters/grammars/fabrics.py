"""One shaded piece, repeated in rows until it covers the page, and then bent as a whole."""

from random import Random

from lsys_gen.recipe import Recipe
from lsys_gen.search.emitters.grammars.cloths import columns, feathered, move, shaped


def basket(rng: Random) -> Recipe:
    """Bands woven over and under each other: flat, stirred, or round a ball."""
    pairs = rng.randint(4, 8)
    width, is_round = rng.uniform(0.7, 0.95) / (2 * pairs), rng.random() < 0.5
    ball = move("globe", rng.uniform(0.4, 0.7)) + move("turn", rng.randrange(360), rng.randint(0, 25), 0)
    stir = move("swirl", rng.randint(80, 240), rng.uniform(0.3, 0.6), 0, 0) + " crop(0.5,0.66,0,0)"
    swell = move("ripple", rng.uniform(0.05, 0.12), rng.uniform(0.5, 1.5), rng.uniform(1, 2), 0)
    aslant = swell + move("turn", rng.randint(20, 70), rng.randint(25, 45), 0) + " crop(0.42,0.42,0,0)"
    return shaped(
        columns(width * rng.uniform(170, 260) * (1 + is_round), hemmed=True),
        "tube" if is_round else move("cup", -rng.uniform(0.3, 0.8), 0),
        move("stretch", width, 1, width),
        move("ripple", 1.1 * width, 0, pairs, 0),
        # Its neighbour is itself end for end, and the weft is the warp turned over.
        move("shift", 0.5 / pairs, -1, 0),
        "whorl(2,180,1,0,0,0,0)",
        move("repeat", pairs, 2 / pairs, 0, 0),
        "shift(0,-1,0) whorl(2,90,1,0,180,0,0)",
        rng.choice((ball, stir, aslant)),
        "outline",
    )


def breakers(rng: Random) -> Recipe:
    """A sea of waves that curl over, one row behind another."""
    count, gap = rng.randint(2, 4), rng.uniform(1.2, 1.6)
    return shaped(
        feathered(rng.uniform(190, 280) / (count + 2), rng),
        "turn(180,0,0)",  # so that few lines reach the crest, where they would flood
        move("ripple", rng.uniform(0.02, 0.1), rng.randint(2, 5), rng.uniform(-6, 6), 0),
        "tube",
        move("spindle", rng.uniform(4, 9), rng.uniform(0.3, 0.6)),
        move("coil", rng.uniform(1.3, 1.9), rng.uniform(5, 10), rng.uniform(0.5, 0.72), 0),
        move("turn", -rng.randint(5, 50), 0, 0),
        move("repeat", count + 1, gap, 0, rng.choice((1, -1))),
        move("repeat", count + 2, gap * rng.uniform(0.25, 0.5), -rng.uniform(0.7, 0.95), 8),
        move("heave", rng.uniform(0.1, 0.4), rng.uniform(0.1, 0.3), 0),
        "crop(0.4,0.4,0,0)",
    )


KINDS = (basket, breakers)
