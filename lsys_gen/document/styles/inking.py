"""Doing a style's steps to a placed drawing, and saying which styles suit it."""

import numpy as np

from lsys_gen.document.network import unshared
from lsys_gen.document.paths import TOLERANCE, as_segments, clipped
from lsys_gen.document.styles.artwork import Artwork
from lsys_gen.document.styles.kinds import kind_of
from lsys_gen.document.styles.limits import UnsuitedError
from lsys_gen.document.styles.model import Style
from lsys_gen.errors import InputError

# What to offer for each kind of drawing, best first. `gradient` applies to any.
OFFERS = {
    "leafy": ("inside",),
    "tiling": ("tiles",),
    "lace": ("tiles", "contours"),
    "plant": ("taper",),
    "rosette": ("taper",),
    "star": ("taper",),
    "loop": ("inside",),
    "maze": ("ribbon", "gradient"),
    "curve": ("contours",),
    "engraving": ("gradient",),
    "whorl": ("gradient",),
    "panel": ("gradient",),
}


def styled(art: Artwork, style: Style) -> dict[int, np.ndarray]:
    """The segments of each ink, by its place from 0, clipped to the box and not yet routed.

    Raises:
        InputError: The style cannot apply. It says why, and names one that can.
    """
    try:
        return _by_ink(_done(art, style))
    except UnsuitedError as error:
        names = (*OFFERS.get(kind_of(art.skeleton), ()), "gradient")
        able = next(
            (name for name in names if name != style.name and not why_not(art, Style.read(name))), "line"
        )
        raise InputError(
            f"the {style.name} style cannot apply, because {error}.", f"Try --style {able}, or --style auto."
        ) from None


def why_not(art: Artwork, style: Style) -> str:
    """Why a style cannot apply, or nothing if it can. This is quicker than applying it."""
    try:
        _done(art, style, only_check=True)
    except UnsuitedError as error:
        return str(error)
    return ""


def _done(art: Artwork, style: Style, only_check: bool = False) -> Artwork:
    if only_check and all(step.optional for step in style.steps):
        return art
    steps = list(style.steps)
    if any(step.when for step in steps):
        kind = kind_of(art.skeleton)
        steps = [step for step in steps if step.is_for(kind)]
    for number, step in enumerate(steps, 1):
        try:
            step.check(art)
            if not only_check or number < len(steps):
                art = step.apply(art)
        except UnsuitedError:
            if not step.optional:
                raise
    return art


def _by_ink(art: Artwork) -> dict[int, np.ndarray]:
    """Where inks would share a line, as on a path that the turtle retraced, the darkest keeps it."""
    inks = np.concatenate([art.line_inks(), art.mark_inks])
    segments, inside = clipped(as_segments(*art.everything.T), art.box)
    inks = inks[inside]
    used = [ink for ink in art.inks.dark_to_light if (inks == ink).any()]
    groups = [segments[inks == ink] for ink in used]
    if len(np.unique(art.line_inks())) > 1:
        groups = unshared(groups, TOLERANCE)
    return dict(zip(used, groups, strict=True))
