"""Flowers in the round: one petal, shaped by a warp and set in whorls that hide each other."""

from random import Random

from lsys_gen.recipe import Recipe
from lsys_gen.search.emitters.grammars.cloths import blade, columns, move, petalled, rows, shaped
from lsys_gen.search.emitters.grammars.florets import GOLDEN_ANGLE


def _view(rng: Random, least: float, most: float) -> str:
    """From above, or tilted by so much."""
    tilted = move("turn", rng.randrange(360), rng.randint(int(least), int(most)), rng.randint(-20, 20))
    return tilted if rng.random() < 0.6 else ""


def rose(rng: Random) -> Recipe:
    """Broad petals at the golden angle, which stand up and close towards the heart."""
    count, width = rng.randint(16, 48), rng.uniform(0.55, 1)
    lifts = rng.randint(0, 25), rng.randint(50, 80)
    return shaped(
        petalled(width * rng.uniform(17, 28), rng),
        blade(rng, width, rng.uniform(0.35, 0.7)),
        move("curl", rng.randint(-50, 50)),
        move(
            "whorl",
            count,
            GOLDEN_ANGLE,
            rng.uniform(0.18, 0.45),
            *lifts,
            rng.uniform(0, 0.2),
            rng.uniform(0.1, 0.5),
        ),
        _view(rng, 15, 45),
        "outline",
    )


def lotus(rng: Random) -> Recipe:
    """Pointed petals that open from a cup, seen from the side."""
    width, lifts = rng.uniform(0.35, 0.6), (rng.randint(-25, 10), rng.randint(40, 70))
    return shaped(
        petalled(width * rng.uniform(24, 40), rng),
        blade(rng, width, rng.uniform(0.7, 1.15)),
        move("curl", rng.randint(10, 80)),
        move(
            "whorl",
            rng.randint(16, 44),
            GOLDEN_ANGLE,
            rng.uniform(0.5, 0.95),
            *lifts,
            0.12,
            rng.uniform(0, 0.4),
        ),
        move("turn", rng.randrange(360), rng.randint(30, 68), 0),
        "outline",
    )


def chrysanthemum(rng: Random) -> Recipe:
    """A crowd of narrow petals, which curl and sweep round."""
    count = rng.randint(50, 130)
    width, lifts = rng.uniform(1.6, 3) / count**0.5, (rng.randint(-20, 10), rng.randint(35, 75))
    return shaped(
        petalled(width * rng.uniform(18, 30) + 1, rng),
        blade(rng, width, rng.uniform(0.6, 1.1)),
        rng.choice(("", move("sway", rng.uniform(0.1, 0.4), rng.uniform(0.4, 1), rng.randrange(360)))),
        move("curl", rng.randint(-30, 100)),
        move(
            "whorl",
            count,
            GOLDEN_ANGLE,
            rng.uniform(0.15, 0.45),
            *lifts,
            rng.uniform(0, 0.5),
            rng.uniform(0.2, 0.9),
        ),
        _view(rng, 20, 55),
    )


def lily(rng: Random) -> Recipe:
    """A ring of twisted petals, often with smaller rings inside it."""
    folds, tiers = rng.choice((5, 5, 6, 6, 7, 8, 9, 12)), rng.choice((1, 2, 2, 3, 4))
    width, lift = rng.uniform(1.8, 3.6) / folds + 0.08, rng.randint(8, 35)
    inner = move(
        "whorl", tiers, 180 / folds, rng.uniform(0.55, 0.8) ** (tiers - 1), 0, rng.randint(5, 30), 0, 0.2
    )
    return shaped(
        petalled(width * rng.uniform(28, 46), rng),
        blade(rng, width, rng.uniform(0.7, 1.2)),
        move("twist", rng.choice((0, rng.randint(30, 170)))),
        move("sway", rng.uniform(0, 0.35), rng.uniform(0.5, 1.1), rng.randrange(360)),
        move("curl", rng.randint(-80, 10)),
        f"{inner} shift(0,-1,0)" if tiers > 1 else "",
        move("whorl", folds, 360 / folds, 1, lift, lift, rng.uniform(0, 0.12), 0),
        _view(rng, 15, 45),
        "outline",
    )


def scroll(rng: Random) -> Recipe:
    """Leaves or feathers that lap over each other, ever smaller, along a spiral."""
    step, arms = rng.uniform(11, 26), rng.choice((1, 1, 1, 1, 1, 2, 3))
    count = round(rng.uniform(600, 1000) / step / arms**0.6)
    width, hub = rng.uniform(0.3, 0.65), rng.uniform(0.4, 2.2)
    lift = rng.randint(0, 25)
    return shaped(
        petalled(width * rng.uniform(40, 65) / (2 + hub), rng),
        blade(rng, width, rng.uniform(0.6, 1.2)),
        move("sway", rng.uniform(0, 0.4), rng.uniform(0.4, 0.9), rng.randrange(360)),
        "shift(0,1,0)",
        move("turn", rng.randint(-65, 65), 0, 0),
        "shift(0,-1,0)",
        move(
            "whorl",
            count * arms,
            step / arms + 360 / arms * (arms > 1),
            rng.uniform(0.04, 0.12),
            lift,
            lift,
            hub,
            9,
        ),
    )


def crozier(rng: Random) -> Recipe:
    """Pairs of leaves along a stalk that winds into a spiral, as a young fern does."""
    step, hub, splay = rng.uniform(8, 16), rng.uniform(1.6, 4), rng.randint(50, 130)
    width, turns = rng.uniform(0.16, 0.4), rng.uniform(1.4, 2.6)
    count = round(360 * turns / step)
    return shaped(
        petalled(width * rng.uniform(80, 130) / (2 + hub) + 2, rng),
        blade(rng, width, rng.uniform(0.7, 1.3)),
        move("sway", rng.uniform(0.1, 0.4), 0.5, 90),
        move("whorl", rng.choice((2, 2, 3)), -splay / 1.5, rng.uniform(0.45, 1), 12, 12, 0, 0),
        move("turn", 90 + splay * rng.uniform(0, 0.5) - 45, 0, 0),
        "shift(0,-1,0)",
        move("whorl", count, step, rng.uniform(0.04, 0.14), 0, 0, hub, rng.choice((9, -9))),
        move("turn", rng.randrange(360), 0, 0),
    )


def plumage(rng: Random) -> Recipe:
    """Feathers or scales that lap over each other all across the page."""
    count, hub, width = rng.randint(120, 200), rng.uniform(1.5, 4), rng.uniform(0.4, 0.7)
    lift = rng.randint(8, 25)
    return shaped(
        petalled(width * rng.uniform(14, 24), rng),
        blade(rng, width, rng.uniform(0.55, 1.1)),
        move("sway", rng.uniform(0, 0.4), rng.uniform(0.4, 1), rng.randrange(360)),
        move("whorl", count, GOLDEN_ANGLE, rng.uniform(0.04, 0.1), lift, lift, hub, rng.uniform(3, 6)),
        move("swirl", rng.randint(0, 140), rng.uniform(1, 3), 0, 0),
        rng.choice(
            (
                "",
                move("invert", rng.uniform(2, 4) * (hub + 2), 0, 0),
                move("crop", 0.42, 0.56, rng.uniform(0, 0.1), rng.uniform(-0.1, 0.1)),
            )
        ),
    )


def trumpet(rng: Random) -> Recipe:
    """A funnel that flares into a ruffled, twisted rim."""
    folds = rng.choice((3, 5, 5, 6, 7, 8, 9, 11))
    cloth = rows(rng.uniform(55, 85)) if rng.random() < 0.6 else columns(rng.uniform(150, 230), hemmed=True)
    ruffle = move("frill", rng.uniform(0.02, 0.1), folds * rng.choice((2, 3, 4)), rng.uniform(2, 6))
    return shaped(
        cloth,
        move("frill", rng.uniform(0.4, 1.3) / folds**0.8, folds, rng.uniform(0.3, 2)),
        move("heave", rng.uniform(0, 0.15), folds, rng.randrange(360)),
        rng.choice(("", ruffle)),
        "tube",
        move("swell", rng.uniform(0.05, 0.3), rng.uniform(0.4, 2), rng.randrange(360)),
        move("stretch", 0.08, rng.uniform(0.4, 1), 0.08),
        move("taper", rng.randint(14, 24)),
        move("twist", rng.randint(0, 260)),
        move("turn", 0, rng.randint(-90, -25), rng.randint(-25, 25)),
        "outline",
    )


def protea(rng: Random) -> Recipe:
    """Scales that climb a bud and close over its tip, seen from the side."""
    count, width = rng.randint(50, 120), rng.uniform(0.3, 0.55)
    lifts = rng.randint(-10, 40), rng.randint(60, 88)
    return shaped(
        petalled(width * rng.uniform(18, 30), rng),
        blade(rng, width, rng.uniform(0.7, 1.2)),
        move("curl", rng.randint(-30, 70)),
        move(
            "whorl",
            count,
            GOLDEN_ANGLE,
            rng.uniform(0.25, 0.6),
            *lifts,
            rng.uniform(0.05, 0.4),
            rng.uniform(1.2, 3.2),
        ),
        move("turn", rng.randrange(360), -rng.randint(50, 80), 180 + rng.randint(-15, 15)),
    )


def wing(rng: Random) -> Recipe:
    """Tiers of long feathers, which fan out and sweep round."""
    count, width, tiers = rng.randint(14, 30), rng.uniform(0.12, 0.22), rng.randint(3, 5)
    spread = rng.uniform(110, 300)
    return shaped(
        petalled(width * rng.uniform(45, 70), rng),
        blade(rng, width, rng.uniform(0.5, 1)),
        move("sway", rng.uniform(0.15, 0.45), rng.uniform(0.4, 0.8), rng.randrange(360)),
        move("whorl", count, spread / count, rng.uniform(0.15, 0.55), 5, 5, rng.uniform(0.3, 1.2), 1.5),
        "shift(0,-1,0)",
        move(
            "whorl",
            tiers,
            spread / count * rng.uniform(-1.5, 1.5),
            rng.uniform(0.55, 0.75) ** (tiers - 1),
            0,
            0,
            0,
            12,
        ),
        move("swirl", rng.randint(-160, 160), rng.uniform(0.6, 1.5), 0, 0),
        move("turn", rng.randrange(360), 0, 0),
    )


def garland(rng: Random) -> Recipe:
    """Flowers that lap over each other, ever smaller, along a spiral."""
    petals, step = rng.choice((8, 10, 13, 16)), rng.uniform(28, 44)
    width = rng.uniform(1.2, 1.7) / petals**0.5
    return shaped(
        petalled(width * rng.uniform(11, 17), rng),
        blade(rng, width, rng.uniform(0.6, 1.1)),
        move("whorl", petals, GOLDEN_ANGLE, rng.uniform(0.45, 0.8), 10, rng.randint(20, 50), 0.05, 0.3),
        "shift(0,-1,0)",
        move(
            "whorl",
            round(rng.uniform(500, 720) / step),
            step,
            rng.uniform(0.08, 0.2),
            0,
            0,
            rng.uniform(2.8, 4.2),
            20,
        ),
        move("turn", rng.randrange(360), 0, 0),
    )


KINDS = (rose, lotus, chrysanthemum, lily, protea, trumpet, scroll, crozier, plumage, wing, garland)
