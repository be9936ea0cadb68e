"""Motifs packed edge to edge: in the spirals of a seed head, or as petals."""

import cmath
import math
from random import Random

import numpy as np

from lsys_gen.search.emitters.grammars.florets import GOLDEN_ANGLE
from lsys_gen.search.emitters.grammars.geometry import polar
from lsys_gen.search.emitters.layouts.motifs import Cast
from lsys_gen.search.emitters.layouts.rows import Copy, Layout, Row, Start

CLEARANCE = 0.035  # between the ink of two petals, which are 1 long


def seed_head(cast: Cast, rng: Random) -> Layout:
    """Copies at the golden angle that dwindle towards a rimmed centre, so that they line up in spirals."""
    shrink = rng.uniform(0.014, 0.032)
    factor = polar(math.exp(-shrink), GOLDEN_ANGLE)
    others = factor ** np.arange(1, 56)
    radius = float((abs(1 - others) / (1 + abs(others))).min())
    if rng.random() < 0.55:
        copy = Copy(cast.rounds[1], 1, 1 + 1.05 * radius)
    else:
        way = polar(rng.uniform(2.3, 3) * radius, rng.uniform(-40, 40))
        copy = Copy(cast.sprigs[0], 1 - way / 2, 1 + way / 2)
    each, tiers = round(0.33 / shrink), rng.choice((3, 4))
    rows = [Row((copy,), "", (Start(0, factor ** (tier * each), each),), factor) for tier in range(tiers)]
    eye = abs(factor) ** (tiers * each) * (1 - 0.8 * radius)
    return Layout([*rows, Row((Copy(cast.rounds[0], 0, 0.96 * eye),))], 2 + radius)


def corolla(cast: Cast, rng: Random) -> Layout:
    """Sprigs that nest in one another round a small centre, as near to it as they will go."""
    count = rng.choice((3, 5, 5, 6, 6, 7, 8, 9))  # four arms that lean one way can read as a swastika
    turn, lean, mirrored = cmath.rect(1, math.tau / count), rng.uniform(-70, 70), rng.random() < 0.5
    for hub in np.geomspace(0.04, 2, 24):
        petal = Copy(cast.sprigs[0], hub, hub + polar(1, lean), mirrored)
        if abs(petal.points[::5, None] - petal.points[::5] * turn).min() > CLEARANCE:
            break
    rows = [Row((petal,), "", (Start(0, 1, count),), turn)]
    if (eye := float(abs(petal.points).min())) > 0.12:
        rows.append(Row((Copy(cast.rounds[0], 0, 0.96 * eye),)))
    return Layout(rows, 2 * float(abs(petal.points).max()))


LAYOUTS = (seed_head, corolla)
