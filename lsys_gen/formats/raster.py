"""A document as anti-aliased pixels, with as much ink as the pen would leave."""

import math
from collections.abc import Iterable, Iterator
from itertools import chain
from typing import NamedTuple

import numpy as np
from PIL import Image, ImageDraw, ImageFont

from lsys_gen.compiled import kernel
from lsys_gen.document import Document, Label, Layer
from lsys_gen.document.fonts import setting_of
from lsys_gen.turtle.kernels import bounds

# Lines are painted on a finer grid, until they are this many cells wide: neighbours that share a pixel then
# add up, while a line drawn twice does not.
CELLS_PER_LINE = 3
MOST_CELLS_PER_PIXEL = 6
MOST_CELLS = 40_000_000  # a byte each


class Stencil(NamedTuple):
    """How much of an ink goes on each pixel of a box."""

    ink: str
    box: tuple[int, int, int, int]
    mask: Image.Image


def raster(document: Document, scale: float, more: Iterable[Stencil] = (), mode: str = "RGB") -> Image.Image:
    """Paint a page at `scale` pixels a millimetre, with any stencils that were made for it."""
    size = pixels_of(document, scale)
    image = Image.new(mode, size, document.paper or "white")
    for stencil in chain(stencils(document.layers, scale, size), more):
        image.paste(*stencil)
    for label in document.labels:
        _write(image, label, scale)
    return image


def pixels_of(document: Document, scale: float) -> tuple[int, int]:
    """The size of a page's picture."""
    return max(1, round(document.width * scale)), max(1, round(document.height * scale))


def stencils(layers: Iterable[Layer], scale: float, size: tuple[int, int]) -> Iterator[Stencil]:
    """What to paste on a picture of this size, for each layer that shows on it."""
    return filter(None, (_stencil(layer, scale, size) for layer in layers if len(layer.strokes)))


def _stencil(layer: Layer, scale: float, size: tuple[int, int]) -> Stencil | None:
    segments = layer.strokes.segments
    widths = np.full(len(segments), float(layer.width)) if layer.widths is None else layer.widths
    corners = np.reshape(bounds(segments), (2, 2)) * scale
    reach = widths.max() * scale / 2 + 1
    left, top = np.maximum(corners.min(axis=0) - reach, 0).astype(int).tolist()
    right, bottom = np.minimum(corners.max(axis=0) + reach + 1, size).astype(int).tolist()
    if right <= left or bottom <= top:
        return None
    affordable = math.isqrt(MOST_CELLS // ((right - left) * (bottom - top)))
    fine = max(1, min(math.ceil(CELLS_PER_LINE / (widths.min() * scale)), MOST_CELLS_PER_PIXEL, affordable))
    cells = np.zeros(((bottom - top) * fine, (right - left) * fine), np.uint8)
    cover(cells, segments, widths, float(scale * fine), float(left * fine), float(top * fine))
    return Stencil(layer.ink, (left, top, right, bottom), Image.fromarray(cells).reduce(fine))


@kernel
def cover(
    cells: np.ndarray, segments: np.ndarray, widths: np.ndarray, scale: float, left: float, top: float
) -> None:
    """Raise each cell, from 0 to 255, to the share of it that a round-ended segment covers."""
    rows, columns = cells.shape
    for i in range(len(segments)):
        x, y = segments[i, 0] * scale - left - 0.5, segments[i, 1] * scale - top - 0.5
        dx, dy = (segments[i, 2] - segments[i, 0]) * scale, (segments[i, 3] - segments[i, 1]) * scale
        width = widths[i] * scale
        reach = width / 2 + 0.5
        inverse = 1 / max(dx * dx + dy * dy, 1e-18)
        for row in range(max(0, int(y + min(dy, 0.0) - reach)), min(rows, int(y + max(dy, 0.0) + reach) + 1)):
            enters, leaves = 0.0, dx  # the part of the segment within reach of this row
            if abs(dy) > 1:
                enters = dx * min(max((row - reach - y) / dy, 0.0), 1.0)
                leaves = dx * min(max((row + reach - y) / dy, 0.0), 1.0)
            first, last = int(x + min(enters, leaves) - reach), int(x + max(enters, leaves) + reach)
            for column in range(max(0, first), min(columns, last + 1)):
                along = min(max(((column - x) * dx + (row - y) * dy) * inverse, 0.0), 1.0)
                across, down = column - x - along * dx, row - y - along * dy
                share = int(255 * min(reach - math.sqrt(across * across + down * down), width, 1.0) + 0.5)
                if share > cells[row, column]:
                    cells[row, column] = share


def _write(image: Image.Image, label: Label, scale: float) -> None:
    text, font, _ = setting_of(label.text)
    size = max(1.0, label.size * scale)
    ImageDraw.Draw(image).text(
        (label.x * scale, label.y * scale),
        text,
        fill=label.ink,
        font=ImageFont.truetype(font, size) if font else ImageFont.load_default(size),
        anchor={"start": "ls", "middle": "ms", "end": "rs"}[label.anchor],
    )
