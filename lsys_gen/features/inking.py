"""A drawing as a pen would lay it on a page, and the samples of it that every measure shares."""

from collections.abc import Callable
from typing import Any, Generic, TypeVar

import numpy as np

from lsys_gen.compiled import kernel
from lsys_gen.features import ink, outline, raster
from lsys_gen.page import Page
from lsys_gen.turtle import Drawing, distinct

BROAD_PEN = 3.5  # in pens: lines closer than this run together when seen at arm's length
CROWDING_CUTS = 1200
# A drawing reads as a blot when a pen this many times as broad would put this share of its ink on ink.
BLOT_PEN, BLOT_OVERLAP = 2.2, 0.4
FLAT = 1e-9  # a drawing narrower than this share of its length is a straight line
SAMPLES = 192
GOLDEN = 0.6180339887498949  # shifts each sample within its stretch, so that none keeps step with the pattern
_SHARES = np.append(0.5, [k + 0.01 + 0.98 * (k * GOLDEN % 1) for k in range(1, SAMPLES)]) / SAMPLES

Found = TypeVar("Found")


class _kept(Generic[Found]):
    """As `functools.cached_property`, without the one lock that all drawings would share on Python 3.11."""

    def __init__(self, find: "Callable[[InkedDrawing], Found]") -> None:
        self._find = find

    def __get__(self, inked: "InkedDrawing", _: object = None) -> Found:
        inked.__dict__[self._find.__name__] = found = self._find(inked)
        return found


class InkedDrawing:
    """A drawing's distinct segments, and the width of the pen in steps."""

    def __init__(self, drawing: Drawing, page: Page) -> None:
        self.drawing, self.page = drawing, page
        self.segments = distinct(drawing.segments)
        self.bbox, self.along = ink.extent(self.segments)
        self.length = float(self.along[-1])
        self.width, self.height = self.bbox[2] - self.bbox[0], self.bbox[3] - self.bbox[1]
        self.size = max(self.width, self.height)
        self.scale = page.scale(self.width, self.height)
        self.pen = page.pen / self.scale
        self._found: dict[object, Any] = {}

    @classmethod
    def of(cls, drawing: Drawing, page: Page) -> "InkedDrawing | None":
        """The inked drawing, or None if it has no length."""
        inked = cls(drawing, page) if len(drawing.segments) else None
        return inked if inked and inked.length > 0 else None

    def once(self, find: "Callable[[InkedDrawing], Found]") -> Found:
        """What a function finds of this drawing, kept for the next who asks."""
        if find not in self._found:
            self._found[find] = find(self)
        return self._found[find]

    def overlap(self, pens: float = 1, cuts: int = ink.CUTS) -> float:
        """The share of ink that lands on ink, with a pen this many times as broad."""
        return ink.overlap(self.segments, self.bbox, self.length, pens * self.pen, cuts)

    @_kept
    def crowding(self) -> float:
        """The overlap as it looks at arm's length."""
        return self.overlap(BROAD_PEN, CROWDING_CUTS)

    @property
    def too_fine(self) -> bool:
        """Whether its detail is finer than the pen, and will fill in."""
        return self.overlap(BLOT_PEN) > BLOT_OVERLAP

    @_kept
    def chosen(self) -> np.ndarray:
        """What `sample` finds."""
        return sample(self.along)

    @_kept
    def painted(self) -> raster.Dabs:
        """What `raster.paint` finds."""
        return raster.paint(self.segments, self.bbox, self.along)

    @_kept
    def lines(self) -> np.ndarray:
        """The mean length of line in a cell of the raster, for each block of two by two."""
        return raster.halved(self.painted.raster, self.painted.spacing / 4)

    @_kept
    def boxes(self) -> tuple[tuple[int, int, int, int], np.ndarray]:
        """What `raster.box_counts` finds."""
        return raster.box_counts(self.painted.raster)

    @_kept
    def outline(self) -> np.ndarray:
        """What `outline.outline` finds."""
        return outline.outline(self.boxes[1])

    @_kept
    def hull(self) -> np.ndarray:
        """What `raster.hull` finds."""
        return raster.hull(self.painted.raster)

    @property
    def tone(self) -> float:
        """How dark it is where it has ink: the area of its lines over that of the boxes they touch."""
        side = self.size / len(self.boxes[1])
        return float(self.length * self.pen / (self.boxes[0][1] * side * side))

    @property
    def is_straight(self) -> bool:
        """Whether all of it lies on one line."""
        return ink.is_straight(self.segments, FLAT * self.size)


def sample(along: np.ndarray) -> np.ndarray:
    """The indices of segments spread evenly along the ink, so that a long one counts for more."""
    chosen = np.zeros(SAMPLES, np.int64)
    _bisect(along, _SHARES, chosen)
    return chosen


@kernel
def _bisect(along: np.ndarray, shares: np.ndarray, chosen: np.ndarray) -> None:
    """All the searches take each step together and without a branch, so that none waits for memory."""
    left = len(along) - 1
    while left > 1:
        half = left // 2
        for k in range(len(chosen)):
            chosen[k] += half * (along[np.uint64(chosen[k] + half)] <= shares[k] * along[-1])
        left -= half
