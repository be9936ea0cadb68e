"""Finding the steps that leave a recipe's boundary, which growth then cuts off."""

from functools import partial

import numpy as np

from lsys_gen.growth import Pruner, Word
from lsys_gen.recipe import Recipe
from lsys_gen.turtle.meanings import STEPS, compile_word, is_one_of, meanings
from lsys_gen.turtle.walking import walk

_BORDER = 1e-9  # a step along the boundary itself is inside


def pruner(recipe: Recipe) -> Pruner | None:
    """What growth needs for a recipe with a boundary."""
    if not recipe.boundary:
        return None
    import shapely

    shape = shapely.from_wkt(recipe.boundary)
    is_convex = shape.convex_hull.area <= shape.area * (1 + 1e-12)
    shape = shape.buffer(_BORDER, join_style="mitre")
    shapely.prepare(shape)
    return partial(_steps_outside, recipe=recipe, shape=shape, is_convex=is_convex)


def _steps_outside(word: Word, recipe: Recipe, shape: object, is_convex: bool) -> np.ndarray:
    """The places of the steps, drawn or not, that leave a shape."""
    import shapely

    instructions = compile_word(word, recipe, *meanings(word, recipe))
    steps = walk(instructions, recipe, with_moves=True)[0]
    if not len(steps) or _is_well_inside(steps, shape):
        return np.empty(0, np.int64)
    inside = shapely.intersects_xy(shape, steps[:, 2], steps[:, 3])
    if not is_convex:  # a step can cross a notch and end inside
        doubtful = np.flatnonzero(inside & (steps[:, :2] != steps[:, 2:]).any(axis=1))
        inside[doubtful] = shapely.covers(shape, shapely.linestrings(steps[doubtful].reshape(-1, 2, 2)))
    return np.flatnonzero(is_one_of(instructions.actions, *STEPS)[instructions.codes])[~inside]


def _is_well_inside(steps: np.ndarray, shape: object) -> bool:
    """Whether a shape holds the whole box around some steps, so that none needs testing."""
    import shapely

    x, y = steps.ravel()[::2], steps.ravel()[1::2]
    box = x.min() - _BORDER, y.min() - _BORDER, x.max() + _BORDER, y.max() + _BORDER
    return bool(np.isfinite(box).all() and shapely.covers(shape, shapely.box(*box)))
