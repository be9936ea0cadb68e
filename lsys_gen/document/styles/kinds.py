"""The kinds of drawing that a style can tell apart. Every drawing is of one kind."""

from typing import Literal

import numpy as np
import shapely

from lsys_gen.document.paths import as_segments, as_xy
from lsys_gen.document.styles.skeleton import Skeleton
from lsys_gen.features.ink import extent
from lsys_gen.features.measures.shading import hatching
from lsys_gen.features.pose import PANEL
from lsys_gen.features.raster import paint

Kind = Literal[
    "leafy",
    "tiling",
    "lace",
    "plant",
    "rosette",
    "star",
    "loop",
    "maze",
    "curve",
    "engraving",
    "whorl",
    "panel",
]

LEAST_FORKS = 6
FEW = 8  # polygons, or separate lines
FULL_CROWN = 0.62  # of the square on its size: a plant that spreads over more would hide a backdrop
LEAFY = 0.2  # of a plant's line goes round its leaves, at least
ROUND = 0.72  # of the circle around a rosette is inside its hull, at least
TRUNK = 0.15  # of the drawing's size, at least
LOOP_ROOM = 3.5  # pens: a tenth of a loop's inside is at least this far from its line
TILE = 0.03  # of the square on the drawing's size: a larger face is a space, not a tile
REGULAR = 30  # shapes of tile, at most
SLENDER = 0.45  # of the square on its size: an engraving that covers more would hide a backdrop
SHADED = 0.22  # of an engraving's line lies in close parallels, at least; twice that if it branches


def kind_of(skeleton: Skeleton) -> Kind:
    """What a drawing is, for the purpose of inking it. docs/styles.md describes each kind."""
    hull = _hull_area(skeleton)
    kind = _by_structure(skeleton, hull)
    if kind in ("maze", "leafy", "rosette") or not _is_shaded(skeleton, kind in ("plant", "star")):
        return "whorl" if kind in ("tiling", "plant") and _is_seed_head(skeleton) else kind
    left, top, right, bottom = skeleton.bbox
    if skeleton.is_balanced or skeleton.grows_from_centre:
        return "whorl"
    if hull > PANEL * (right - left) * (bottom - top):
        return "panel"
    return "engraving" if hull < SLENDER * skeleton.size**2 else "whorl"


def _is_shaded(skeleton: Skeleton, branches: bool) -> bool:
    """Whether its own lines give it tone, which fills would bury. A regular tiling's do not."""
    segments, faces = as_segments(*skeleton.lines[skeleton.distinct].T), skeleton.faces
    share = hatching(segments, *paint(segments, *extent(segments))[1:]) if skeleton.lengths.any() else 0
    if share < SHADED * (2 if branches else 1):
        return False
    return len(faces) < REGULAR or len(np.unique(faces.shapes())) > REGULAR


def _is_seed_head(skeleton: Skeleton) -> bool:
    """Whether it grows from amid its faces, and a bare stalk hangs below them."""
    foot = skeleton.lines.flat[skeleton.lines.imag.argmax()]
    return len(skeleton.faces) > REGULAR and _is_clear(skeleton, foot) and not _has_trunk(skeleton)


def _by_structure(skeleton: Skeleton, hull: float) -> Kind:
    own, faces = skeleton.distinct, skeleton.faces
    ink = skeleton.lengths[own].sum() + 1e-9
    if len(skeleton.polygons) > FEW:
        if _outlines(skeleton.polygons) < 0.9 * skeleton.lengths.sum() and not skeleton.is_balanced:
            return "leafy"
    elif skeleton.polygons and skeleton.children.max() < 2:
        return "maze" if len(faces) and _is_narrow(skeleton) else "loop"
    forks = np.count_nonzero(skeleton.children > 1) >= LEAST_FORKS
    one_line = not forks and np.count_nonzero(skeleton.parents < 0) <= FEW
    tiled = enclosed = 0.0  # the shares of the hull that are in tiles, and in any face
    shapes = 0
    if len(faces):
        tiles = faces.has_room(skeleton.pen) & ~faces.spaces(TILE * skeleton.size**2)
        tiled, enclosed = faces.areas[tiles].sum() / hull, faces.areas.sum() / hull
        shapes = len(np.unique(faces.shapes()[tiles]))
        if one_line and shapes == 1 and faces.depths.max() > 3:
            return "maze"  # it only looks like graph paper until its corners are rounded
    if one_line and skeleton.is_closed and enclosed > 0.1 and tiled < 0.02:
        return "maze" if _is_narrow(skeleton) else "loop"
    accidental = forks and shapes > REGULAR  # branches that merely cross
    is_tiled = skeleton.edging > (0.85 if accidental else 0.6) and tiled > (0.4 if accidental else 0.06)
    if is_tiled and not (accidental and _has_trunk(skeleton)):
        return "tiling" if tiled > 0.4 else "lace"
    if forks and _outlines(skeleton.leaves) > LEAFY * ink and len(skeleton.leaves) > FEW:
        return "leafy"
    if forks and skeleton.grows_from_centre:
        return "rosette" if skeleton.is_balanced and hull > ROUND * np.pi * skeleton.radius**2 else "star"
    if forks and not skeleton.is_balanced:
        return "plant" if hull < FULL_CROWN * skeleton.size**2 else "star"
    return "maze" if one_line and ink * skeleton.clearance > 0.4 * hull else "curve"


def _hull_area(skeleton: Skeleton) -> float:
    own = skeleton.distinct
    corners = skeleton.lines[own][:: 1 + len(own) // 5000].ravel()
    return shapely.convex_hull(shapely.linestrings(as_xy(corners))).area + 1e-9


def _is_narrow(skeleton: Skeleton) -> bool:
    """Whether a closed curve has so little room inside that a fill would only grey it."""
    faces, room = skeleton.faces, LOOP_ROOM * skeleton.pen
    if np.average(faces.widths, weights=faces.areas) > 4 * room:
        return False
    cores = shapely.buffer(shapely.simplify(faces.polygons, room / 8), -room, quad_segs=1)
    return bool(shapely.area(cores).sum() < 0.1 * faces.areas.sum())


def _has_trunk(skeleton: Skeleton) -> bool:
    """Whether the root stands well clear of every face."""
    if skeleton.polygons or skeleton.is_balanced:
        return False
    return _is_clear(skeleton, skeleton.lines[0, 0])


def _is_clear(skeleton: Skeleton, point: complex) -> bool:
    away = shapely.distance(shapely.Point(point.real, point.imag), skeleton.faces.polygons).min()
    return bool(away > TRUNK * skeleton.size)


def _outlines(polygons: tuple[np.ndarray, ...]) -> float:
    return sum(np.abs(np.diff(each, append=each[0])).sum() for each in polygons)
