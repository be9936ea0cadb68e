"""How much of a drawing there is, and how much paper it takes."""

import math
from typing import Any

from lsys_gen.features import ink
from lsys_gen.features.declaration import Feature, measures
from lsys_gen.features.inking import InkedDrawing


@measures(
    Feature("symbols", "Symbols in the word", int),
    Feature("segments", "Steps drawn, before any merging", int),
    Feature("length", "Length of those steps", digits=4),
    Feature("retrace", "Share of segments that repeat an earlier one", digits=4),
)
def amount(inked: InkedDrawing) -> tuple[float, ...]:
    drawing = inked.drawing
    repeats = len(drawing.segments) - len(inked.segments)
    length = ink.extent(drawing.segments)[1][-1] if repeats else inked.length
    return drawing.symbols, drawing.steps, length, repeats / len(drawing.segments)


@measures(
    Feature("bbox", "Bounding box in steps: left, bottom, right, top", list, digits=4),
    Feature("width", "Width in steps", digits=4),
    Feature("height", "Height in steps", digits=4),
    Feature("aspect", "Short side over long side", digits=3),
    Feature("cover", "Share of the page's room that it spans"),
    Feature("rooted", "How far off centre the turtle starts: 1 at the edge, where a plant has its root"),
)
def box(inked: InkedDrawing) -> tuple[Any, ...]:
    (left, bottom, right, top), width, height = inked.bbox, inked.width, inked.height
    cover = width * inked.scale * height * inked.scale / math.prod(inked.page.room)
    rooted = min(math.hypot(left + right, bottom + top) / inked.size, 2)
    return inked.bbox, width, height, min(width, height) / inked.size, cover, rooted


@measures(
    Feature("density", "Share of the bounding box that ink covers", digits=4),
    Feature("overlap", "Share of ink that lands on ink", digits=3),
    Feature("crowding", "The overlap with a pen 3.5 times as broad, as it looks at arm's length"),
    Feature("tone", "How dark it is where it has ink"),
)
def coverage(inked: InkedDrawing) -> tuple[float, ...]:
    overlap, pen = inked.overlap(), inked.pen
    area = max(inked.width, pen) * max(inked.height, pen)
    return min((1 - overlap) * inked.length * pen / area, 1.0), overlap, inked.crowding, inked.tone
