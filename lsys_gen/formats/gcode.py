"""A document as G-code, written by vpype's `gwrite`."""

import inspect
import io
import re
from collections.abc import Sequence
from itertools import pairwise

from vpype_gcode.gwrite import gwrite

from lsys_gen.document import Document, Layer
from lsys_gen.formats.vpype_documents import PROFILE, lent, numbered_in_order

_NEW_LAYER = "\0"


def to_gcode(
    document: Document,
    *,
    y_up: bool,
    start: Sequence[str],
    pen_down: Sequence[str],
    pen_up: Sequence[str],
    pen_change: Sequence[str],
    end: Sequence[str],
) -> str:
    """G-code in millimetres: G0 travels, G1 draws, M0 waits for each change of pen, and comments name them.

    The other arguments are the machine's own lines for each of those moments.
    """
    profile = {
        "unit": "mm",
        "vertical_flip": y_up,
        "layer_join": _NEW_LAYER,
        "segment_first": "G0 X{x:z.3f} Y{y:z.3f}\n" + _literal(*pen_down),
        "segment": "G1 X{x:z.3f} Y{y:z.3f}\n",
        "line_end": _literal(*pen_up),
    }
    output = io.StringIO()
    output.name = PROFILE
    with lent("gwrite", profile):
        inspect.unwrap(gwrite.callback)(numbered_in_order(document), output, PROFILE, ())
    first, *others = output.getvalue().split(_NEW_LAYER)
    parts = [_lines(*start), first]
    if len({layer.pen for layer in document.layers}) > 1:
        parts.insert(1, f"(start with {_pen_name(document.layers[0])})\n")
    for (before, layer), text in zip(pairwise(document.layers), others, strict=True):
        if layer.pen != before.pen or layer.label.startswith("!"):
            parts.append(_lines(*pen_change, f"M0 ({_pen_name(layer)})"))
        parts.append(text)
    return "".join([*parts, _lines(*end)])


def _pen_name(layer: Layer) -> str:
    """Text that stays a comment: GRBL acts on `!`, `?`, `~` and bytes past ASCII wherever they are."""
    label = re.sub(r"[^A-Za-z0-9 .,_-]", "", layer.label).strip()[:60]
    return f"pen {layer.pen} {label}".rstrip()


def _literal(*lines: str) -> str:
    return _lines(*lines).replace("{", "{{").replace("}", "}}")


def _lines(*lines: str) -> str:
    return "".join(f"{line}\n" for line in lines)
