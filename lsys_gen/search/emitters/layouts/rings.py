"""Rings of motifs, each nestled against those inside it: mandalas, wreaths and fans."""

import cmath
import math
from random import Random

import numpy as np

from lsys_gen.search.emitters.grammars.geometry import polar
from lsys_gen.search.emitters.layouts.bands import band
from lsys_gen.search.emitters.layouts.motifs import Cast, Motif
from lsys_gen.search.emitters.layouts.rows import Copy, Layout, Row, Start

BEARINGS = 240  # at which the outline of the rings so far is known
LEVELS = 14  # of distance from the centre, at which a copy is kept from its neighbours
DEPTHS = np.geomspace(3, 0.1, 28)  # that a ring is tried at, as a share of its inner radius
FEWEST = 5  # copies in a ring: four arms that lean one way can read as a swastika


class Rings:
    """Rows round the origin."""

    def __init__(self, folds: int, rng: Random) -> None:
        self.rows: list[Row] = []
        self._folds, self._rng = folds, rng
        self._outline = np.ones(BEARINGS)

    @property
    def radius(self) -> float:
        """How far out the rings reach."""
        return float(self._outline.max())

    def centre(self, motif: Motif) -> None:
        """Fill the middle with a round motif."""
        self.rows.append(Row((Copy(motif, 0, 0.96),)))

    def band(self, depth: float) -> None:
        """Add a patterned band that is this share of the radius deep."""
        inner = self.radius * (1 + 0.3 * depth)
        count = self._count(depth / (1 + depth / 2) * self._rng.uniform(0.8, 1.1))
        turn = math.tau / count

        def place(u: float, v: float) -> complex:
            return cmath.rect(inner * (1 + depth * (1 - v)), u * turn)

        start = Start(0, -1, count)
        self.rows.append(Row((), band(place, math.degrees(turn), self._rng), (start,), cmath.rect(1, turn)))
        self._outline[:] = inner * (1 + 1.15 * depth)

    def ring(
        self, motif: Motif, depth: float, lean: float = 0, paired: bool = False, between: Motif | None = None
    ) -> None:
        """Add as many copies as fit side by side when they are about this share of the radius deep."""
        rng = self._rng
        count = self._count(_span(_cell(motif, depth, lean, paired)))
        turn, room = math.tau / count, rng.uniform(0.92, 1.08)
        cells = (_cell(motif, one, lean, paired) for one in DEPTHS[1.5 * depth > DEPTHS])
        cell = next(
            (cell for cell in cells if _span(cell) < room * turn), _cell(motif, DEPTHS[-1], lean, paired)
        )
        factor = min((self._clearance(cell, count, offset) for offset in (0, turn / 2)), key=abs)
        self._add([copy.moved(0, factor * 1.02) for copy in cell], count)
        if between:
            self._tuck(between, cmath.phase(factor) + turn / 2, count, turn)

    def _tuck(self, motif: Motif, bearing: float, count: int, turn: float) -> None:
        """Set a round motif in each notch of the outline, if there is room for one."""
        around = np.exp(1j * math.tau * (np.arange(BEARINGS) + 0.5) / BEARINGS)
        centres = np.linspace(0.5, 0.97, 24) * self.radius * cmath.rect(1, bearing)
        radii = abs(centres[:, None] - self._outline * around).min(axis=1)
        radii = np.minimum(
            radii, np.minimum(1.04 * self.radius - abs(centres), abs(centres) * math.sin(turn / 2))
        )
        radii[abs(centres) < self._outline[_bearings(centres)]] = 0
        if (radius := 0.92 * radii.max()) > 0.07 * self.radius:
            centre = complex(centres[radii.argmax()])
            self._add([Copy(motif, centre, centre * (1 + radius / abs(centre)))], count)

    def _count(self, span: float) -> int:
        return self._folds * max(round(math.tau / span / self._folds), math.ceil(FEWEST / self._folds))

    def _clearance(self, cell: list[Copy], count: int, offset: float) -> complex:
        """The turn and scale that set a ring of such cells just outside the outline."""
        points = _repeated(cell, count, math.tau / count) * cmath.rect(1, offset)
        return cmath.rect((self._outline[_bearings(points)] / abs(points)).max(), offset)

    def _add(self, cell: list[Copy], count: int) -> None:
        turn = math.tau / count
        points = _repeated(cell, count, turn)
        np.maximum.at(self._outline, _bearings(points), abs(points))
        self.rows.append(Row(tuple(cell), "", (Start(0, 1, count),), cmath.rect(1, turn)))


def _cell(motif: Motif, depth: float, lean: float, paired: bool) -> list[Copy]:
    """One copy on the unit circle, or a copy and its mirror image that just touch."""
    if motif.is_round:
        return [Copy(motif, 1 + depth / 2, 1 + depth)]
    copy = Copy(motif, 1, 1 + polar(depth, lean))
    if not paired:
        return [copy]
    bearings = np.angle(copy.points)
    copy = copy.moved(0, cmath.rect(1, -(bearings.min() if lean >= 0 else bearings.max())))
    return [copy, copy.reflected()]


def _span(cell: list[Copy]) -> float:
    """The least turn about the origin that takes a cell clear of itself."""
    points = np.concatenate([copy.points for copy in cell])
    radii = abs(points)
    levels = ((radii - radii.min()) / (np.ptp(radii) + 1e-9) * LEVELS).astype(int)
    low, high = np.full((2, LEVELS + 1), [[np.inf], [-np.inf]])
    np.minimum.at(low, levels, np.angle(points))
    np.maximum.at(high, levels, np.angle(points))
    return max(float((high - low).max()), 0.12)


def _repeated(cell: list[Copy], count: int, turn: float) -> np.ndarray:
    return np.outer(np.exp(1j * turn * np.arange(count)), [copy.points for copy in cell]).ravel()


def _bearings(points: np.ndarray) -> np.ndarray:
    return np.floor(np.angle(points) / math.tau * BEARINGS).astype(int) % BEARINGS


def mandala(cast: Cast, rng: Random) -> Layout:
    """A round motif within bands and rings of others."""
    rings = Rings(rng.choice((5, 6, 6, 8, 8, 10, 12)), rng)
    rings.centre(cast.rounds[0])
    if rng.random() < 0.7:
        rings.band(rng.uniform(0.12, 0.22))
    inner, paired, lean = rng.random(), rng.random() < 0.7, rng.uniform(-25, 25)
    if inner < 0.55:
        rings.ring(cast.rounds[1] if inner < 0.25 else cast.sprigs[1], rng.uniform(0.6, 1.0), lean, paired)
        if rng.random() < 0.7:
            rings.band(rng.uniform(0.06, 0.11))
    depth = rng.uniform(0.45, 0.8) if inner < 0.55 else rng.uniform(0.9, 1.8)
    rings.ring(
        cast.sprigs[0], depth, rng.uniform(-25, 25), paired, cast.rounds[1] if rng.random() < 0.6 else None
    )
    if rng.random() < 0.3:
        rings.band(rng.uniform(0.05, 0.08))
    return Layout(rings.rows, 2 * rings.radius)


def wreath(cast: Cast, rng: Random) -> Layout:
    """Sprigs that all lean one way round a centre."""
    rings = Rings(1, rng)
    rings.centre(cast.rounds[0])
    if rng.random() < 0.5:
        rings.band(rng.uniform(0.1, 0.18))
    lean = rng.choice((1, -1)) * rng.uniform(25, 70)
    if is_double := rng.random() < 0.4:
        rings.ring(cast.sprigs[1], rng.uniform(0.8, 1.3), rng.choice((lean, -lean)))
        rings.band(rng.uniform(0.05, 0.09))
    rings.ring(cast.sprigs[0], rng.uniform(0.6, 1.0) if is_double else rng.uniform(1.1, 2.2), lean)
    return Layout(rings.rows, 2 * rings.radius)


LAYOUTS = (mandala, wreath)
