"""Small pictures that still look like the plot."""

import numpy as np
from PIL import Image

from lsys_gen.document import Document, Layer
from lsys_gen.document.pens import picture_layers
from lsys_gen.formats.raster import cover, raster
from lsys_gen.page import Bbox, Placement, sides
from lsys_gen.turtle import Drawing, distinct

BORDER = 0.04
# At true scale a sparse drawing would fade away and only a crowded one be seen. So a thumbnail's line is
# as wide as inks this share of the patches it passes through, between limits that are shares of its side.
TONE = 0.4
FINEST, BOLDEST = 1 / 640, 1 / 230
PATCHES, CELLS_PER_PATCH = 32, 16  # along a side


def thumbnail(drawing: Drawing, pixels: int) -> Image.Image:
    """A square picture of a drawing, on white."""
    if not len(drawing.segments):
        return Image.new("RGB", (pixels, pixels), "white")
    layers = miniature(drawing, (BORDER, BORDER, 1 - BORDER, 1 - BORDER))
    return raster(Document(1, 1, tuple(layers)), pixels)


def miniature(drawing: Drawing, box: Bbox) -> list[Layer]:
    """A drawing's lines in a small box, at a width that shows its detail."""
    boldest = BOLDEST if drawing.widths is None else BOLDEST / 2  # leaves room for the wider lines
    if drawing.widths is None and drawing.pens is None:
        drawing = Drawing(distinct(drawing.segments), drawing.recipe, drawing.symbols)
    pen = max(sides(box)) * min(max(_even_width(drawing), FINEST), boldest)
    return picture_layers(drawing, Placement.fit(drawing.bbox, box).apply(drawing.segments), pen)


def _even_width(drawing: Drawing) -> float:
    """The width, as a share of the drawing's size, that gives its inked parts the usual tone."""
    side = PATCHES * CELLS_PER_PATCH
    cells = np.zeros((side, side), np.uint8)
    segments = Placement.fit(drawing.bbox, (1, 1, side - 1, side - 1)).apply(drawing.segments)
    cover(cells, segments, np.ones(len(segments)), 1.0, 0.0, 0.0)
    strips = cells.reshape(PATCHES, CELLS_PER_PATCH, side).sum(axis=1, dtype=np.uint16)
    patches = strips.reshape(-1, CELLS_PER_PATCH).mean(axis=1) / (255 * CELLS_PER_PATCH)
    return TONE / side / float(np.average(patches, weights=patches))
