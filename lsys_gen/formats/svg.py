"""A document as SVG, laid out as vpype and Inkscape lay theirs out."""

import re
from collections.abc import Iterator
from xml.sax.saxutils import escape

import numpy as np

from lsys_gen.document import Document, Layer, Strokes
from lsys_gen.document.paths import as_xy
from lsys_gen.page import MM_PER_PIXEL, Bbox, Placement, sides

NAMESPACES = {
    "xmlns": "http://www.w3.org/2000/svg",
    "xmlns:cc": "http://creativecommons.org/ns#",
    "xmlns:dc": "http://purl.org/dc/elements/1.1/",
    "xmlns:inkscape": "http://www.inkscape.org/namespaces/inkscape",
    "xmlns:rdf": "http://www.w3.org/1999/02/22-rdf-syntax-ns#",
}
# A path has one width, so a picture's widths are rounded to steps of this ratio, too small to see.
WIDTH_RATIO = 1.04
# Viewers slow down on, or refuse, much longer paths.
SEGMENTS_PER_PATH = 20_000
NOTEBOOK_SIDE = 127  # millimetres, which is 480 pixels
NOTEBOOK_SEGMENTS = 200_000  # a notebook grows sluggish beyond this

_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def to_svg(document: Document, inline: bool = False) -> str:
    """The page at its real size, with an Inkscape layer for each pen, and its recipes in `dc:source`.

    vpype's own writer builds a DOM, which is too slow for the sixty files that end every sweep.

    Args:
        document: The page.
        inline: Write an element for an HTML page, which takes its size from there and has no metadata.
    """
    width, height = f"{document.width:.9g}", f"{document.height:.9g}"
    root = " ".join(f'{name}="{address}"' for name, address in NAMESPACES.items())
    root += (
        f' role="img" aria-label="{_text(document.title)}"'
        if inline
        else f' width="{width}mm" height="{height}mm"'
    )
    root += f' viewBox="0 0 {width} {height}"'
    if document.paper:  # a rectangle would be plotted
        root += f' style="background:{_text(document.paper)}"'
    head = [f"<svg {root}>"]
    if not inline:
        head = ['<?xml version="1.0" encoding="utf-8"?>', *head, *_metadata(document)]
    labels = (
        f'<text x="{label.x:.6g}" y="{label.y:.6g}" font-size="{label.size:.6g}" '
        f'text-anchor="{label.anchor}" fill="{_text(label.ink)}">{_text(label.text)}</text>'
        for label in document.labels
    )
    return "\n".join(
        [*head, *(line for layer in document.layers for line in _group(layer)), *labels, "</svg>", ""]
    )


def notebook_svg(segments: np.ndarray, bbox: Bbox) -> str:
    """Segments with y up as a small picture on white, for a notebook's cell."""
    scale = NOTEBOOK_SIDE / (max(sides(bbox)) or 1)
    width, height = (round(side * scale + 2, 3) for side in sides(bbox))
    placed = Placement.fit(bbox, (0, 0, width, height), scale).apply(segments)
    if len(placed) > NOTEBOOK_SEGMENTS:
        placed = np.unique((placed / MM_PER_PIXEL).round(), axis=0) * MM_PER_PIXEL
    layer = Layer(1, Strokes.loose(placed.round(2)), widths=np.full(len(placed), 0.7 * MM_PER_PIXEL))
    return to_svg(Document(width, height, (layer,), paper="white"))


def path_data(layer: Layer, move: str, line: str) -> Iterator[tuple[float, str]]:
    """A layer as few paths: the width and text of each, given the formats for moving and drawing to a point.

    >>> list(path_data(Layer(1, Strokes.of([[0, 1, 1 + 2.5j]])), "M%s %s", "L%s %s"))
    [(0.3, 'M0.0 0.0L1.0 0.0L1.0 2.5')]
    """
    for width, segments in _by_width(layer):
        for first in range(0, len(segments), SEGMENTS_PER_PATH):
            part = segments[first : first + SEGMENTS_PER_PATH].round(3)
            lifts = np.append(True, (part[1:, :2] != part[:-1, 2:]).any(axis=1))
            needed = np.column_stack([lifts, lifts, np.ones((len(part), 2), bool)])
            template = "".join([move + line if lift else line for lift in lifts.tolist()])
            yield width, template % tuple(part[needed].tolist())


def _metadata(document: Document) -> Iterator[str]:
    yield "<metadata><rdf:RDF><cc:Work><dc:format>image/svg+xml</dc:format>"
    yield "<dc:source>{}</dc:source>".format(_text("\n".join(document.recipes)))
    if document.description:
        yield f"<dc:description>{_text(document.description)}</dc:description>"
    yield "</cc:Work></rdf:RDF></metadata>"


def _group(layer: Layer) -> Iterator[str]:
    """For a pen, a polyline for each stroke. A picture has too many loose lines for that, and gets paths."""
    width = f' stroke-width="{layer.width:.6g}"' if layer.widths is None else ""
    yield (
        f'<g id="layer{layer.pen}" inkscape:groupmode="layer" inkscape:label="{_text(layer.name)}" '
        f'fill="none" stroke="{_text(layer.ink)}"{width} stroke-linecap="round" stroke-linejoin="round">'
    )
    if layer.widths is None:
        yield from _polylines(layer.strokes)
    else:
        yield from (f'<path stroke-width="{w:g}" d="{d}"/>' for w, d in path_data(layer, "M%s %s", "L%s %s"))
    yield "</g>"


def _polylines(strokes: Strokes) -> list[str]:
    after = np.tile(np.frombuffer(b", ", np.uint8), len(strokes.points))
    after[2 * strokes.offsets[1:] - 1] = ord("\n")
    lines = _decimals(as_xy(strokes.points).ravel(), after).splitlines()
    return [f'<polyline points="{points}"/>' for points in lines]


def _decimals(numbers: np.ndarray, after: np.ndarray) -> str:
    """Numbers to three places with no needless zeros, each followed by a character, and all at once.

    >>> _decimals(np.array([120, -0.0504, -0.0001, 7.25]), np.frombuffer(b",,,;", np.uint8))
    '120,-0.05,0,7.25;'
    """
    thousandths = np.rint(numbers * 1000).astype(np.int64)
    left, places = abs(thousandths), max(len(str(abs(thousandths).max(initial=0))), 4)
    # A row for each character, of which those that stay 0 are dropped.
    text, is_shown = np.zeros((places + 3, len(numbers)), np.uint8), np.zeros(len(numbers), bool)
    text[0], text[-1] = (thousandths < 0) * ord("-"), after
    for place in range(places):
        higher = left // 10
        digit = (left - 10 * higher).astype(np.uint8)
        if place == 3:
            text[-5] = is_shown * ord(".")
        is_shown = is_shown | (digit > 0) if place < 3 else (left > 0) | (place == 3)
        text[-2 - place - (place >= 3)], left = (digit + ord("0")) * is_shown, higher
    return text.T.tobytes().replace(b"\0", b"").decode()


def _by_width(layer: Layer) -> Iterator[tuple[float, np.ndarray]]:
    segments = layer.strokes.segments
    if layer.widths is None:
        yield layer.width, segments
        return
    steps = np.rint(np.log(layer.widths) / np.log(WIDTH_RATIO))
    for step in np.unique(steps):
        chosen = steps == step
        yield round(float(layer.widths[chosen].mean()), 4), segments[chosen]


def _text(text: str) -> str:
    return escape(_NOT_XML.sub("\ufffd", text), {'"': "&quot;"})
