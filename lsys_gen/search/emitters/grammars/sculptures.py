"""Solid forms engraved with lines: a sheet is given a relief, rolled up, and then coiled or knotted."""

from random import Random

from lsys_gen.recipe import Recipe
from lsys_gen.search.emitters.grammars.cloths import columns, move, rows, shaped


def _relief(rng: Random, across: int, along: int) -> str:
    """Flutes, ribs or studs: at most so many round the tube, and along it."""
    rounds, lengths = rng.randint(2, across), rng.randint(along // 3, along)
    flutes = move("ripple", rng.uniform(0.2, 0.8) / rounds**0.8, rounds, 0, 0)
    return rng.choice(
        (
            flutes,
            move("ripple", rng.uniform(0.04, 0.14), rng.randint(0, 4), lengths, 0),
            move("studs", rng.uniform(0.12, 0.5), rounds, lengths, rng.uniform(1, 3)),
            move("sway", rng.uniform(0.1, 0.4) / rounds, lengths // 2, 0) + flutes,
        )
    )


def ammonite(rng: Random) -> Recipe:
    """A ribbed tube coiled flat, or nearly."""
    growth, turns = rng.uniform(1.8, 3.3), rng.uniform(2.6, 3.6)
    is_ribbed = rng.random() < 0.7
    return shaped(
        rows(turns * rng.uniform(90, 170)) if is_ribbed else columns(rng.uniform(40, 70), hemmed=True),
        move("heave", rng.uniform(0.02, 0.09) / turns, rng.randint(1, 3), rng.randrange(360)),
        _relief(rng, 9, round(turns * 22)),
        "tube",
        move("twist", rng.choice((0, 0, rng.randint(400, 2400)))),
        move(
            "coil", turns, growth, (growth - 1) / (growth + 1) * rng.uniform(0.95, 1.3), rng.uniform(0, 0.6)
        ),
        move("turn", rng.randrange(360), rng.choice((0, rng.randint(10, 40))), 0),
        "outline",
    )


def whelk(rng: Random) -> Recipe:
    """A spire of fluted or knobbly whorls."""
    growth, turns = rng.uniform(1.45, 2.1), rng.uniform(4.5, 6)
    return shaped(
        rows(turns * rng.uniform(80, 130))
        if rng.random() < 0.5
        else columns(rng.uniform(60, 100), hemmed=True),
        _relief(rng, 12, round(turns * 12)),
        "tube",
        move("stretch", 1, 1, rng.uniform(1, 1.5)),
        move("coil", turns, growth, rng.uniform(0.8, 1.05), rng.uniform(4, 6.5) / growth),
        move("turn", rng.randrange(360), rng.randint(45, 100), rng.randint(-35, 35)),
        "outline",
    )


def rope(rng: Random) -> Recipe:
    """A twisted cord or ribbon, tied in a knot that goes round and round."""
    turns, loops = rng.choice(
        ((2, 3), (2, 3), (2, 5), (2, 5), (3, 2), (3, 4), (3, 5), (2, 7), (1, 3), (1, 5))
    )
    girth = rng.uniform(0.4, 0.62) / turns**0.8
    lengthwise = rng.random() < 0.65
    if rng.random() < 0.3:
        cloth = columns(girth * rng.uniform(70, 110)) if lengthwise else rows(turns * 220, hemmed=True)
        section = move("cup", rng.uniform(-0.6, 0.6), 0) + " stretch(1.4,1,1)"
    else:
        cloth = columns(girth * rng.uniform(130, 210)) if lengthwise else rows(turns * rng.uniform(170, 260))
        section = (
            move("ripple", rng.uniform(0, 0.22), rng.randint(2, 5), loops * rng.randint(0, 2), 0) + " tube"
        )
    return shaped(
        cloth,
        section,
        move("swell", rng.choice((0, rng.uniform(0.1, 0.5))), loops, rng.choice((0, 90, 90))),
        move("twist", 360 * loops * rng.randint(-1, 1)),
        move("knot", turns, loops, girth, rng.uniform(0.35, 0.6)),
        move("turn", 90, rng.choice((0, 0, rng.randint(15, 40))), 0),
        "outline",
    )


def torus(rng: Random) -> Recipe:
    """A ring wrung into folds, and maybe swollen on one side."""
    lobes, folds = rng.randint(2, 7), rng.choice((3, 5, 5, 6, 7, 8, 9, 12))
    cloth = rows(rng.uniform(200, 320)) if rng.random() < 0.45 else columns(rng.uniform(80, 130))
    return shaped(
        cloth,
        rng.choice(("", move("sway", rng.uniform(0.05, 0.25), folds, 0))),
        move("ripple", rng.uniform(0.3, 0.9) / lobes**0.8, lobes, folds * rng.choice((1, -1)), 0),
        rng.choice(("", move("ripple", rng.uniform(0.03, 0.12), rng.randint(1, 9), folds * 2, 0))),
        "tube",
        move("twist", 360 * rng.randint(0, 3)),
        move("coil", 1, 1, rng.uniform(0.4, 0.75), 0),
        rng.choice(("", "", move("invert", rng.uniform(4, 9), 0, 0))),
        move("turn", rng.randrange(360), rng.choice((0, rng.randint(15, 50))), 0),
        "outline",
    )


def urchin(rng: Random) -> Recipe:
    """A ball or a bud with winding ridges."""
    ridges = rng.randint(5, 14)
    return shaped(
        rows(rng.uniform(90, 130)) if rng.random() < 0.6 else columns(rng.uniform(150, 220)),
        move("sway", rng.uniform(0, 0.15), rng.uniform(0.5, 3), 0),
        move("ripple", rng.uniform(0.3, 0.9) / ridges**0.8, ridges, rng.randint(-4, 4), 0),
        rng.choice(
            ("", move("studs", rng.uniform(0.05, 0.25), ridges, rng.randint(4, 9), rng.uniform(1, 3)))
        ),
        "tube",
        move("spindle", rng.uniform(0.6, 1.3), rng.uniform(0.5, 0.9)),
        move("stretch", 1, rng.uniform(0.7, 1.5), 1),
        move("twist", rng.randint(0, 300)),
        move("turn", 0, rng.randint(-80, -15), rng.randint(-25, 25)),
        "outline",
    )


def silk(rng: Random) -> Recipe:
    """A scarf in the air, which billows and turns over."""
    sides = [
        move(name, rng.uniform(0.1, 0.45), rng.uniform(0.6, 1.8), rng.randrange(360))
        for name in ("sway", "swell")
    ]
    return shaped(
        columns(rng.uniform(55, 95), hemmed=True),
        move("ripple", rng.uniform(0.08, 0.3), rng.uniform(1, 3.5), rng.uniform(-2, 2), rng.randrange(360)),
        move("frill", rng.uniform(0, 0.15), rng.uniform(2, 6), 1),
        rng.choice(("", move("spindle", rng.uniform(0.6, 2), rng.uniform(0.6, 1.3)), move("taper", 0.05))),
        move("stretch", rng.uniform(0.55, 0.9), 1, 0.6),
        move("twist", rng.randint(60, 480)),
        *sides,
        rng.choice(("", move("coil", rng.uniform(0.7, 2), rng.uniform(1.5, 4), rng.uniform(0.9, 1.5), 0))),
        move("turn", rng.randint(-30, 30), rng.randint(-30, 30), 0),
        "outline",
    )


def vase(rng: Random) -> Recipe:
    """A vessel with a neck, and flutes that wind round it."""
    flutes, width = rng.randint(5, 12), rng.uniform(0.45, 0.6)
    return shaped(
        rows(rng.uniform(130, 190)),
        move("sway", rng.uniform(0, 0.2), rng.uniform(0.5, 2.5), 0),
        move("ripple", rng.uniform(0.3, 0.6) / flutes**0.8, flutes, rng.randint(-5, 5), 0),
        move("ripple", rng.uniform(0, 0.05), flutes, rng.randint(-8, 8), 0),
        "tube",
        move("swell", rng.uniform(0.35, 0.55), rng.uniform(0.9, 1.3), rng.randint(160, 220)),
        move("taper", rng.uniform(0.6, 1.1)),
        move("stretch", width, 1, width),
        move("turn", 0, -rng.randint(15, 35), 0),
        "outline",
    )


KINDS = (ammonite, whelk, rope, torus, urchin, silk, vase)
