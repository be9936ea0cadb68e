"""What a drawing looks like: its family, its fingerprint and its niche."""

import math
from collections.abc import Sequence

import numpy as np

from lsys_gen.features.measuring import FAMILY_MODEL, Numbers
from lsys_gen.features.network import Network
from lsys_gen.features.outline import HARMONICS, RINGS

FAMILIES = ("curve", "tiling", "plant", "rosette", "spiral")
KINDS = 2 * len(FAMILIES)  # each family, set round a centre or not
_FAMILY = Network.from_data(FAMILY_MODEL)

# The edges of the bands that each trait is cut into.
_BANDS = {
    "folds": (2, 4, 5, 6, 7, 9),
    "mirror": (0.7,),
    "aspect": (0.55, 0.8),
    "fill": (0.25, 0.4, 0.6),
    "directions": (2.3, 3.4, 6.5),
    "outward": (0.15, 0.55),
    "junctions": (0.15, 0.5),
    "straight": (0.35,),
    "core": (0.05, 0.13, 0.21),
    "points": (0.06, 0.13),
}
NICHES = KINDS * math.prod(len(edges) + 1 for edges in _BANDS.values())

# A fingerprint is the outline, then the style. Two drawings are the same look when their outlines and the
# first part of their styles agree: that much survives a turn, a mirror, a slightly other angle or one more
# iteration.
_OUTLINE = RINGS * HARMONICS
LOOK = slice(0, _OUTLINE + 4)
STYLE = slice(_OUTLINE, None)
SAME_LOOK = 9.0
_BYTES = _OUTLINE + 12


def family(found: Numbers) -> np.ndarray:
    """The index in `FAMILIES` of each drawing, from a network fitted to model-labelled pictures."""
    return _FAMILY(found).argmax(axis=1)


def fingerprint(found: Numbers) -> np.ndarray:
    """A row of bytes for each drawing, scaled so that distances between rows match what the eye notices."""
    style = (
        found["outward"] * 14,
        found["winding"] * 14,
        found["straight"] * 7,
        found["dimension"] * 10 + _eyed(found) * 14,
        np.log2(np.minimum(found["folds"], 12)) * 3,
        (found["mirror"] > 0.7) * 4,
        np.log2(np.minimum(found["directions"], 16)) * 3,
        np.sqrt(found["tips"]) * 10,
        found["junctions"] * 8,
        np.minimum(found["crossings"], 1) * 6,
        found["fill"] * 12,
        found["aspect"] * 8,
    )
    outline = found["outline"].reshape(-1, _OUTLINE) * 70
    return np.column_stack([outline, *style]).round().astype(np.uint8)


def _eyed(found: Numbers) -> np.ndarray:
    """How far each drawing fills its box and has dark eyes in it. All that fill a box have one outline."""
    full = np.interp(found["fill"] / np.maximum(found["aspect"], 0.5), (0.82, 0.92), (0, 1))
    return full * np.interp(found["focus"], (2.5, 3.2), (0, 1))


def unpack(fingerprints: Sequence[bytes]) -> np.ndarray:
    """Stored fingerprints as the rows of an array."""
    return np.frombuffer(b"".join(fingerprints), np.uint8).reshape(-1, _BYTES).astype(np.float32)


def distances(prints: np.ndarray, one: np.ndarray, part: slice = LOOK) -> np.ndarray:
    """How far each of several unpacked fingerprints is from one."""
    apart = prints[:, part] - one[part]
    return np.sqrt(np.einsum("ij,ij->i", apart, apart))


def niche(found: Numbers, families: np.ndarray) -> np.ndarray:
    """A number below `NICHES` that drawings share when they fall in the same band of every trait."""
    outline = found["outline"]
    traits = {**found, "core": outline[:, 0, 0], "points": outline[:, -1, 1:].max(axis=1)}
    cell = np.zeros_like(families)
    for name, edges in _BANDS.items():
        cell = cell * (len(edges) + 1) + np.searchsorted(edges, traits[name], side="right")
    return (cell * KINDS + 2 * families + (found["folds"] >= 3)).astype(np.int32)


def kind_of(niches: np.ndarray) -> np.ndarray:
    """Twice the index of each niche's family, plus 1 if its drawings repeat three or more times round."""
    return niches % KINDS
