"""The paper and the pen, in millimetres, and where a drawing sits on the page."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

from lsys_gen.errors import InputError, suggest

if TYPE_CHECKING:
    import numpy as np

MM_PER_PIXEL = 25.4 / 96  # vpype counts in CSS pixels

Bbox = tuple[float, float, float, float]


def sides(box: Bbox) -> tuple[float, float]:
    """The width and height of a box."""
    return box[2] - box[0], box[3] - box[1]


def scale_to_fit(size: Sequence[float], room: Sequence[float]) -> float:
    """The largest scale at which a width and a height fit in the room for them."""
    return min((space / side for space, side in zip(room, size, strict=True) if side > 0), default=1.0)


@dataclass(frozen=True)
class Placement:
    """A map from steps, y up, to millimetres from the top left corner of a page, y down."""

    scale: float
    x: float
    y: float

    @classmethod
    def fit(cls, bbox: Bbox, box: Bbox, scale: float | None = None) -> "Placement":
        """Centre a drawing in a box of the page, as large as fits unless a scale is given.

        >>> Placement.fit((0, 0, 2, 1), (10, 10, 30, 30))
        Placement(scale=10.0, x=10.0, y=25.0)
        """
        scale = scale or scale_to_fit(sides(bbox), sides(box))
        x = (box[0] + box[2] - scale * (bbox[0] + bbox[2])) / 2
        y = (box[1] + box[3] + scale * (bbox[1] + bbox[3])) / 2
        return cls(scale, x, y)

    def apply(self, segments: "np.ndarray") -> "np.ndarray":
        """Move rows of `x0, y0, x1, y1` onto the page."""
        return segments * ((self.scale, -self.scale) * 2) + (self.x, self.y) * 2


@dataclass(frozen=True)
class Page:
    """A sheet of paper, held upright, with its margin and pen. Every length is in millimetres."""

    width: float = 210.0
    height: float = 297.0
    margin: float = 15.0
    pen: float = 0.3

    def __post_init__(self) -> None:
        inside = min(self.width, self.height) - 2 * self.margin
        if self.margin < 0:
            raise InputError(f"the margin is {self.margin:g}mm, and cannot be negative.")
        if inside <= 0:
            raise InputError(
                f"a margin of {self.margin:g}mm leaves no room on {self.width:g}x{self.height:g}mm paper.",
                "Use a smaller --margin or a larger --paper.",
            )
        if not 0 < self.pen < inside:
            raise InputError(
                f"a pen {self.pen:g}mm wide cannot draw inside margins {inside:g}mm apart.",
                "Give the width of its line, such as --pen 0.3mm.",
            )

    @classmethod
    def parse(cls, paper: str | None = None, margin: str | None = None, pen: str | None = None) -> "Page":
        """Read options such as `a3`, `2cm` and `0.5mm`. One that is None keeps its default."""
        width, height = (cls.width, cls.height) if paper is None else _paper_size(paper)
        return cls(
            width,
            height,
            cls.margin if margin is None else millimetres(margin, "margin"),
            cls.pen if pen is None else millimetres(pen, "pen"),
        )

    @cached_property
    def room(self) -> tuple[float, float]:
        """The short and the long side of the space inside the margins."""
        short, long = sorted((self.width, self.height))
        return short - 2 * self.margin, long - 2 * self.margin

    def scale(self, width: float, height: float) -> float:
        """Millimetres per step for a drawing of this size, fitted inside the margins."""
        short, long = self.room
        if width > 0 and height > 0:
            return min(short / min(width, height), long / max(width, height))
        return scale_to_fit((0, max(width, height)), self.room)

    def inside(self, landscape: bool) -> Bbox:
        """The space inside the margins, with the page upright or on its side."""
        width, height = sorted((self.width, self.height), reverse=landscape)
        return self.margin, self.margin, width - self.margin, height - self.margin


def millimetres(text: str, name: str) -> float:
    """Read a length in any of vpype's units. `name` is the option, for messages.

    A bare number other than 0 is refused: vpype would take pixels, which is seldom what was meant.

    >>> millimetres("1,5 cm", "margin")
    15.0
    """
    tidy = _tidy(text)
    found = re.fullmatch(r"([-+]?(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?)([a-z]*)", tidy)
    if not found or not math.isfinite(number := float(found[1])):
        raise InputError(f"{name} is {text!r}, which is not a length.", "Write it as 15mm, 1.5cm or 0.5in.")
    unit = found[2]
    if unit == "mm" or (not unit and number == 0):  # spares the import of vpype
        return number
    if not unit:
        raise InputError(f"{name} is {text}, with no unit.", f"Write {tidy}mm, or another unit: cm, in, px.")
    import vpype

    if unit not in vpype.UNITS:
        raise InputError(f"{name} is {text!r}, and {unit} is not a unit.", suggest(unit, vpype.UNITS))
    return round(number * vpype.UNITS[unit] * MM_PER_PIXEL, 9)


def _paper_size(text: str) -> tuple[float, float]:
    tidy = _tidy(text).replace("×", "x")
    if tidy == "a4":  # spares the import of vpype
        return Page.width, Page.height
    if found := re.fullmatch(r"([\d.]+)([a-z]*?)x([\d.]+)([a-z]*)", tidy):
        first, unit, second, last_unit = found.groups()
        size = millimetres(first + (unit or last_unit), "paper"), millimetres(second + last_unit, "paper")
    else:
        import vpype

        if tidy not in vpype.PAGE_SIZES or tidy == "tight":
            names = (name for name in vpype.PAGE_SIZES if name != "tight")
            raise InputError(
                f"paper is {text!r}, which is not a known size.",
                f"{suggest(tidy, names)} Or give both sides, as in 20x30cm.",
            )
        across, down = vpype.PAGE_SIZES[tidy]
        size = round(across * MM_PER_PIXEL, 6), round(down * MM_PER_PIXEL, 6)
    return min(size), max(size)


def _tidy(text: str) -> str:
    return "".join(str(text).split()).lower().replace(",", ".")
