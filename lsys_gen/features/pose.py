"""Which way up a drawing should stand."""

import cmath
import math

import numpy as np

from lsys_gen.compiled import kernel
from lsys_gen.features.inking import InkedDrawing
from lsys_gen.features.measures.directions import directions
from lsys_gen.features.measures.regions import polygon
from lsys_gen.features.measures.symmetry import MIRRORED, symmetry
from lsys_gen.page import Page
from lsys_gen.turtle import Drawing

OUTWARD = 0.25  # the least that a plant's lines lead away from its root
BRANCHING = 0.3  # the share of that which will do for a drawing with branches
ROOTED = 0.55  # how far towards its edge a plant's root lies, at the least
LEAN = 30.0  # degrees by which a plant may lean
LATTICE = 6.5  # the most directions that the lines of a lattice use
SNUG = 1.06  # boxes whose areas are within this ratio fit a figure equally well
LOOSE = 1.2  # a figure with no axis or lattice is turned only if its box is this much larger than it need be
TRIANGULAR = 0.56  # a hull that fills less of its box than this is a triangle, which stands on a side
PANEL = 0.95  # one that fills more is a panel, which is no plant though it starts in a corner
SKEW = 0.25  # in the heights of the ink: less than this is no difference in how a figure stands


def upright(drawing: Drawing | InkedDrawing) -> float:
    """The degrees to turn a drawing anticlockwise, or to add to its heading, so that it stands upright.

    A plant has its root down, a mirror axis is vertical with the heavy end down, and a lattice is square to
    the page. A drawing that stands well already gets 0, as does one whose shape depends on its heading.
    """
    inked = drawing if isinstance(drawing, InkedDrawing) else InkedDrawing.of(drawing, Page())
    recipe = drawing.drawing.recipe if isinstance(drawing, InkedDrawing) else drawing.recipe
    if inked is None or recipe.is_spatial or recipe.boundary or recipe.susceptibility or recipe.warp:
        return 0.0
    return round((_turn(inked) + 180) % 360 - 180, 2) + 0.0


def _turn(inked: InkedDrawing) -> float:
    starts, ends = inked.segments.take(inked.chosen, axis=0).view(complex).T
    middles = (starts + ends) / 2
    centre = complex(middles.sum()) / len(middles)
    mirror, _, folds, axis = inked.once(symmetry)
    ways, outward = inked.once(directions)
    hull = inked.hull.view(complex).ravel()
    grows = outward > OUTWARD * (1 if inked.drawing.depths is None else BRANCHING)
    is_plant = folds == 1 and grows and _starts_at_edge(inked, centre)
    is_plant = is_plant and polygon(inked.hull)[0] <= PANEL * _box_areas(hull, np.zeros(1))[0]
    if mirror > MIRRORED:
        turns = 90 - math.degrees(axis) + np.arange(2 * folds) * 180 / folds
        if is_plant:
            return float(turns[np.argmax((centre * _spin(turns)).imag)])
        return _on_its_base(_snuggest(hull, turns, SNUG), middles - centre)
    if is_plant:
        turn = 90 - math.degrees(cmath.phase(centre))
        return turn if abs(turn) > LEAN else 0.0
    if ways < LATTICE:
        lines, uses = np.unique(np.angle(ends - starts, deg=True).round(2) % 90, return_counts=True)
        common = -lines[uses >= uses.max() / 3]
        turns = _snuggest(hull, np.add.outer(common, [0, 90, 180, 270]).ravel(), SNUG)
        box = _box_areas(hull, turns[:1])[0]
        if folds == 3 or polygon(inked.hull)[0] < TRIANGULAR * box:
            return _on_its_base(turns, middles - centre)
        if box <= SNUG * _box_areas(hull, np.zeros(1))[0]:
            return _least(turns)
    return _least(_snuggest(hull, np.arange(-45.0, 45, 3), SNUG)) if _is_loose(hull) else 0.0


def _starts_at_edge(inked: InkedDrawing, centre: complex) -> bool:
    """Whether little of the hull lies behind the start, as seen from the centre of the ink."""
    corners = inked.hull.view(complex).ravel() * inked.size / len(inked.painted.raster) + complex(
        *inked.bbox[:2]
    )
    behind = -(corners * centre.conjugate()).real.min()
    return abs(centre) ** 2 * (1 - ROOTED) > ROOTED * behind


def _spin(turns: np.ndarray) -> np.ndarray:
    return np.exp(1j * np.radians(turns))


def _box_areas(hull: np.ndarray, turns: np.ndarray) -> np.ndarray:
    found = np.empty((2, len(turns)))
    _look_from(hull, turns, found)
    return found[0]


def _snuggest(hull: np.ndarray, turns: np.ndarray, slack: float) -> np.ndarray:
    """Those of the turns that give about the smallest bounding box."""
    areas = _box_areas(hull, turns)
    return turns[areas <= slack * areas.min()]


def _is_loose(hull: np.ndarray) -> bool:
    areas = _box_areas(hull, np.arange(0.0, 90, 3))
    return bool(areas[0] > LOOSE * areas.min())


def _on_its_base(turns: np.ndarray, points: np.ndarray) -> float:
    """The least of the turns that put the heavy end down, if the figure has one."""
    _look_from(points, turns, found := np.empty((2, len(turns))))
    return _least(turns[found[1] >= found[1].max() - SKEW])


@kernel
def _look_from(points: np.ndarray, turns: np.ndarray, found: np.ndarray) -> None:
    """For each turn, fill in the area of the points' box, and the skew of their heights about 0."""
    for k in range(len(turns)):
        cos, sin = math.cos(math.radians(turns[k])), math.sin(math.radians(turns[k]))
        left = foot = np.inf
        right = top = -np.inf
        squares = cubes = 0.0
        for i in range(len(points)):
            x, y = points[i].real * cos - points[i].imag * sin, points[i].real * sin + points[i].imag * cos
            left, foot, right, top = min(left, x), min(foot, y), max(right, x), max(top, y)
            squares, cubes = squares + y * y / len(points), cubes + y * y * y / len(points)
        found[0, k], found[1, k] = (
            (right - left) * (top - foot),
            cubes / (squares * math.sqrt(squares) + 1e-300),
        )


def _least(turns: np.ndarray) -> float:
    return float(min(turns.tolist(), key=lambda turn: abs((turn + 180) % 360 - 180)))
