"""Drawings to a document: arranged, inked and, for a pen, routed."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import groupby
from typing import TYPE_CHECKING

import numpy as np

from lsys_gen.devices.beds import SLACK, bed_of, check_reach
from lsys_gen.document import Document, Layer, Strokes
from lsys_gen.document.inks import is_faint
from lsys_gen.document.paths import as_complex, bounds, clipped, extent
from lsys_gen.document.pens import picture_layers
from lsys_gen.document.placement import Arrangement, Figure, arrange, page_size
from lsys_gen.document.settings import PrintSettings
from lsys_gen.errors import InputError
from lsys_gen.features import InkedDrawing
from lsys_gen.page import Bbox, Page, sides
from lsys_gen.printing.inking import ink, plain_layers
from lsys_gen.routing import clean, route
from lsys_gen.turtle import Drawing

if TYPE_CHECKING:
    from lsys_gen.devices.profiles import Device


@dataclass(frozen=True)
class Composition:
    """A routed page, each pen's lines as the turtle drew them, and warnings for the user."""

    document: Document
    raw: list[Strokes]
    notes: list[str]


def compose(
    drawings: Sequence[Drawing],
    settings: PrintSettings,
    device: "Device | None" = None,
    names: Sequence[str] = (),
) -> Composition:
    """Put up to `settings.per_page` drawings on a page, within the device's reach, and route each pen."""
    notes: list[str] = []
    room = _reached(*page_size(drawings, settings), settings, device, notes) if device else None
    page = arrange(drawings, settings, names, room)
    inked = ink(page, settings)
    routed = (replace(layer, strokes=route(layer.strokes.segments)) for layer in inked)
    layers = tuple(layer for layer in routed if len(layer.strokes))
    if not layers:
        raise InputError(
            "no line of the drawing falls inside the margins.", "Use a smaller --size or --step."
        )
    if len(set(names)) == 1:  # the SVG will have another name when it is a source
        name = names[0].replace("{", "{{").replace("}", "}}")
        settings = replace(settings, title=settings.title.replace("{name}", name))
    document = Document(page.width, page.height, layers, page.recipes, description=settings.description)
    notes += page.notes + _crowding(page, settings) + _faintness(document, settings)
    if settings.vpype:
        document = _piped(document, settings.vpype, notes)
    if device:
        check_reach(document, device)
    document = replace(document, paper=settings.paper_colour)
    raw = inked if settings.styled else plain_layers(page, settings, shaped=False)
    return Composition(document, [Strokes.chained(layer.strokes.segments) for layer in raw], notes)


def picture(page: Arrangement, settings: PrintSettings, thinnest: float = 0) -> Document:
    """A page to look at: unrouted, with each recipe's own widths. No ordinary line is under `thinnest`."""
    document = _on_white(page, settings, thinnest)
    page.notes.extend(_faintness(document, settings))
    return replace(document, paper=settings.paper_colour)


def _on_white(page: Arrangement, settings: PrintSettings, thinnest: float) -> Document:
    pen = max(settings.page.pen, thinnest)
    title = page.figures[0].drawing.recipe.id if len(page.figures) == 1 else ""
    if settings.inks_used:  # real strokes at the pen's real width, or the fills would be the wrong tone
        inked = (replace(one, widths=np.full(len(one.strokes), one.width)) for one in ink(page, settings))
        description = settings.description
        return Document(
            page.width, page.height, tuple(inked), page.recipes, title=title, description=description
        )
    parts = [
        layer for figure in page.figures for layer in picture_layers(figure.drawing, figure.segments, pen)
    ]
    if len(page.marks):
        parts.append(Layer(1, Strokes.loose(page.marks), widths=np.full(len(page.marks), pen)))
    layers = []
    for number, group in groupby(sorted(parts, key=lambda layer: layer.pen), lambda layer: layer.pen):
        strokes, widths = zip(*((layer.strokes, layer.widths) for layer in group), strict=True)
        layers.append(Layer(number, Strokes.joined(strokes), width=pen, widths=np.concatenate(widths)))
    return Document(page.width, page.height, tuple(layers), page.recipes, title=title)


def _reached(
    width: float, height: float, settings: PrintSettings, device: "Device", notes: list[str]
) -> Bbox:
    """The part of the page that is inside the margins and that the device can reach."""
    inside, reach = settings.page.inside(width > height), bed_of(device, width, height).reach
    room = (
        max(inside[0], reach[0]),
        max(inside[1], reach[1]),
        min(inside[2], reach[2]),
        min(inside[3], reach[3]),
    )
    if min(sides(room)) <= settings.page.pen:
        raise InputError(f"{device.name} cannot reach inside the margins.", "Use a smaller --margin.")
    if not np.allclose(room, inside, rtol=0, atol=SLACK):
        notes.append(
            "{} reaches {:.0f}x{:.0f}mm of the {:.0f}x{:.0f}mm inside the margins, so the drawing is placed "
            "in that part.".format(device.name, *sides(room), *sides(inside))
        )
    return room


def _crowding(page: Arrangement, settings: PrintSettings) -> list[str]:
    """A warning if any drawing is too fine for the pen."""
    pen = settings.page.pen
    fine = [str(number) for number, each in enumerate(page.figures, 1) if _too_fine(each, settings)]
    which = f" in cell{'s' * (len(fine) > 1)} {', '.join(fine)}" if len(page.figures) > 1 else ""
    advice = "Try fewer --iterations, larger --paper or a finer --pen."
    return (
        [f"the detail{which} is finer than the {pen:g}mm pen, and will fill in.\n  {advice}"] if fine else []
    )


def _faintness(document: Document, settings: PrintSettings) -> list[str]:
    """A warning if some pens are nearly the colour of the paper."""
    paper = settings.paper_colour
    pens = sorted({layer.pen for layer in document.layers if paper and is_faint(layer.ink, paper)})
    which = f"pen{'s' * (len(pens) > 1)} {', '.join(map(str, pens))}"
    return [f"{which} will hardly show on this paper.\n  Choose other --inks."] if pens else []


def _too_fine(figure: Figure, settings: PrintSettings) -> bool:
    pen = settings.page.pen
    lines = clipped(figure.segments, figure.box)[0] if settings.fill else figure.segments
    side = extent(as_complex(lines)) if len(lines) else 0
    if side <= pen:
        return side > 0

    def blots(segments: np.ndarray) -> bool:
        return InkedDrawing(Drawing(segments, figure.drawing.recipe, 0), Page(side, side, 0, pen)).too_fine

    # Lines that lie along each other look crowded until they are merged, which is too slow to do first.
    return blots(lines) and blots(clean(lines).segments)


def _piped(document: Document, pipeline: str, notes: list[str]) -> Document:
    from lsys_gen.formats.vpype_documents import through_pipeline

    document = through_pipeline(document, pipeline)
    left, top, right, bottom = bounds(document.strokes.points)
    if max(-left, -top, right - document.width, bottom - document.height) > SLACK:
        notes.append("the --vpype pipeline moved lines off the page.")
    return document
