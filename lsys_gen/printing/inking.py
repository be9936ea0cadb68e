"""The one step at which placed drawings become layers of ink."""

from collections import defaultdict
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from lsys_gen.document import Layer, Strokes
from lsys_gen.document.corners import round_corners
from lsys_gen.document.inks import Inks
from lsys_gen.document.network import unshared
from lsys_gen.document.paths import TOLERANCE, clipped
from lsys_gen.document.pens import assign_pens
from lsys_gen.document.placement import Arrangement, Figure
from lsys_gen.document.settings import PrintSettings
from lsys_gen.errors import InputError

if TYPE_CHECKING:
    from lsys_gen.document.styles.artwork import Artwork


def ink(arrangement: Arrangement, settings: PrintSettings) -> list[Layer]:
    """The layers of a page, in the order to plot them, with their lines not yet routed.

    Warnings are added to `arrangement.notes`.
    """
    inks = settings.inks_used
    if inks and settings.styled:
        return _in_inks(_styled_layers(arrangement, settings, inks), inks)
    layers = plain_layers(arrangement, replace(settings, pens=len(inks)) if inks else settings, shaped=True)
    if settings.layers in ("depth", "width") and len(layers) == 1 and settings.pens != 1:
        arrangement.notes.append(f"every line has the same {settings.layers}, so there is one layer.")
    return _in_inks(layers, inks) if inks else layers


def plain_layers(arrangement: Arrangement, settings: PrintSettings, shaped: bool) -> list[Layer]:
    """The turtle's lines, by pen. `shaped` rounds them, and leaves a line that pens share to the first."""
    drawings = [figure.drawing for figure in arrangement.figures]
    every_pen, labels = assign_pens(drawings, settings.layers, settings.pens)
    parts = defaultdict(list)
    for figure, pens in zip(arrangement.figures, every_pen, strict=True):
        segments = figure.segments
        if shaped and settings.round:
            segments, sources = round_corners(segments, settings.round, pens)
            pens = pens[sources]
        if settings.fill:
            segments, inside = clipped(segments, figure.box)
            pens = pens[inside]
        used = np.unique(pens).tolist()
        groups = [segments[pens == pen] for pen in used]
        if (
            shaped and settings.layers != "pen"
        ):  # two colours on one line are only meant if the recipe names both
            groups = unshared(groups, TOLERANCE)
        for pen, group in zip(used, groups, strict=True):
            parts[pen].append(group)
    parts[min(labels)].append(arrangement.marks)
    return [
        Layer(pen, Strokes.loose(np.concatenate(parts[pen])), labels[pen], settings.page.pen)
        for pen in sorted(parts)
    ]


def _styled_layers(arrangement: Arrangement, settings: PrintSettings, inks: Inks) -> list[Layer]:
    """On a page of several drawings, one that the style does not suit keeps its plain line."""
    from lsys_gen.document.styles.inking import styled
    from lsys_gen.document.styles.model import Style

    parts, refusals = defaultdict(list), []
    for number, figure in enumerate(arrangement.figures, 1):
        art = _artwork(figure, settings)
        try:
            groups = styled(art, settings.style or Style("line"))
        except InputError as error:
            groups = styled(art, Style("line"))
            refusals.append(error)
            arrangement.notes.append(f"cell {number} is a plain line: {error}")
        for place, segments in groups.items():
            parts[place].append(segments)
    if len(refusals) == len(arrangement.figures):
        raise refusals[0]
    parts[inks.chosen("dark")[0]].append(arrangement.marks)
    return [
        Layer(place + 1, Strokes.loose(np.concatenate(groups)), width=settings.page.pen)
        for place, groups in parts.items()
    ]


def _artwork(figure: Figure, settings: PrintSettings) -> "Artwork":
    from lsys_gen.document.styles.artwork import Artwork

    fixed = bool(settings.size or settings.step or settings.fill)
    inks = settings.inks_used or Inks()
    return Artwork.of(figure.drawing, figure.segments, figure.box, settings.page.pen, inks, fixed)


def _in_inks(layers: list[Layer], inks: Inks) -> list[Layer]:
    """Layers coloured and named for their inks. Light ones come first, so that no pen picks up dark ink."""
    inked = (
        replace(
            layer, ink=inks.colours[layer.pen - 1], label=f"{inks.names[layer.pen - 1]} {layer.label}".strip()
        )
        for layer in layers
        if len(layer.strokes)
    )
    return sorted(inked, key=lambda layer: -inks.lightness[layer.pen - 1])
