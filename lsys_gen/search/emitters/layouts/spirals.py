"""Motifs that shrink as they go round: along a spiral, or in the circles of a crescent."""

import cmath
import math
from random import Random

import numpy as np

from lsys_gen.search.emitters.grammars.geometry import Path, polar
from lsys_gen.search.emitters.layouts.bands import band
from lsys_gen.search.emitters.layouts.motifs import Cast
from lsys_gen.search.emitters.layouts.rows import Copy, Layout, Row, Start

SMALLEST = 0.045  # of the page, for a copy
SHRINKAGE = 1.5  # from the first to the last of the copies that share one depth


def volute(cast: Cast, rng: Random) -> Layout:
    """A banded stem that coils inwards, with sprigs or round motifs between its whorls."""
    arms = rng.choice((1, 1, 1, 1, 2, 3))
    widening = rng.uniform(2, 3.2) if arms == 1 else rng.uniform(1.6, 2.1)
    pitch = complex(-math.log(widening) * arms / math.tau, 1)
    depth = rng.uniform(0.07, 0.13)
    gap = (widening * (1 - 1.3 * depth) - 1) * rng.uniform(0.9, 1.02)
    if rng.random() < 0.35:
        copy = Copy(cast.rounds[0], 1 + gap / 2, 1 + gap * 0.96)
    else:
        copy = Copy(cast.sprigs[0], 1, 1 + polar(1, -rng.uniform(0, 50)), rng.random() < 0.5)
    for _ in range(0 if copy.motif.is_round else 4):
        reach = np.exp(_unwound(copy.points, pitch)[1].max()) - 1
        copy = copy._replace(tip=1 + (copy.tip - 1) * gap / max(reach, 0.1))
    along, out = _unwound(copy.points, pitch)
    levels = (out / out.max() * 10).astype(int)
    span = max(np.ptp(along[levels == level]) for level in np.unique(levels))
    turn = min(max(span * rng.uniform(0.85, 1.08), 0.15), 1.2)
    width = (1 + gap) * (1.35 if arms == 1 else 1.9)
    starts = [cmath.rect(1, math.tau * arm / arms) for arm in range(arms)]
    factor, size = cmath.exp(turn * pitch), abs(copy.tip - copy.foot) * (1 + copy.motif.is_round) / width
    total = max(int(math.log(SMALLEST / size) / math.log(abs(factor))), 1)
    each = max(round(-math.log(SHRINKAGE) / math.log(abs(factor))), 1)
    rows = [
        Row(
            (copy,),
            "",
            tuple(Start(0, one * factor**first, min(each, total - first)) for one in starts),
            factor,
        )
        for first in range(0, total, each)
    ]
    cell = depth * rng.uniform(0.8, 1.2)

    def place(u: float, v: float) -> complex:
        return cmath.exp(u * cell * pitch) * (1 - depth * v)

    count = min(round(math.log(0.02 * width) / (cell * pitch.real)), 250)
    lines = band(place, math.degrees(cell), rng, railed=True)
    rows.append(Row((), lines, tuple(Start(0, one, count) for one in starts), cmath.exp(cell * pitch)))
    turned = polar(1, rng.uniform(0, 360))
    return Layout([row.moved(0, turned) for row in rows], width)


def _unwound(points: np.ndarray, pitch: complex) -> tuple[np.ndarray, np.ndarray]:
    """How far round the spiral through 1 each point lies, and the logarithm of how far outside it."""
    along = np.angle(points)
    return along, np.log(abs(points)) - along * pitch.real


def crescent(cast: Cast, rng: Random) -> Layout:
    """A Steiner chain of circles between two others, with a round motif in each."""
    count, pull = rng.randint(7, 14), rng.uniform(0.18, 0.42)
    sine = math.sin(math.pi / count)
    middle, radius = 1 / (1 + sine), sine / (1 + sine)
    circles = [(0j, middle - radius, cast.rounds[0])]
    second = cast.rounds[rng.choice((0, 1, 1))]
    # The circle in the gap between two of the chain and the rim, by Descartes' theorem.
    small = 1 / (2 / radius - 1 + 2 * math.sqrt(1 / radius**2 - 2 / radius))
    for at in range(count):
        circles.append((cmath.rect(middle, math.tau * at / count), radius, cast.rounds[1]))
        circles.append((cmath.rect(1 - small, math.tau * (at + 0.5) / count), small, second))
    path, copies = Path(), []
    for centre, size, motif in circles:
        # A Möbius map of the unit disc takes circles to circles, and keeps them touching.
        stretch = abs(1 - pull * centre) ** 2 - (pull * size) ** 2
        centre = -((centre - pull) * (1 - pull * centre.conjugate()) + pull * size**2) / stretch
        size *= (1 - pull**2) / stretch
        if size > SMALLEST:
            copies.append(Copy(motif, centre, centre + 0.93 * size * cmath.rect(1, cmath.phase(centre))))
        path.circle(centre, size)
    depth = rng.uniform(0.06, 0.1)
    cells = round(math.tau / depth)

    def place(u: float, v: float) -> complex:
        return cmath.rect(1 + depth * (1.25 - v), u * math.tau / cells)

    rim = Row((), band(place, 360 / cells, rng), (Start(0, 1, cells),), polar(1, 360 / cells))
    return Layout([Row(tuple(copies), str(path)), rim], 2 + 3 * depth)


LAYOUTS = (volute, crescent)
