"""Growing a recipe and walking its word."""

import math
from collections.abc import Iterator
from functools import partial

import numpy as np

from lsys_gen import growth
from lsys_gen.errors import RecipeError
from lsys_gen.growth import Limits, Word
from lsys_gen.growth.branches import after_cuts
from lsys_gen.growth.derivation import DEFAULT_LIMITS
from lsys_gen.growth.fixed import FixedWord
from lsys_gen.growth.reach import why_blank
from lsys_gen.recipe import Recipe
from lsys_gen.recipe.words import FRACTINT
from lsys_gen.turtle import kernels as k
from lsys_gen.turtle.drawing import Drawing
from lsys_gen.turtle.meanings import STEPS, Instructions, compile_word, is_one_of, meanings
from lsys_gen.turtle.polygons import outline
from lsys_gen.turtle.stamping import Walked, stamped
from lsys_gen.turtle.warping import warp
from lsys_gen.turtle.waves import wave, wave_polygons

FARTHEST = 1e100  # in steps; areas and the like can still be worked out
WIDEST = 1e9

_FRACTINT_COLOUR = 15  # the one its turtle starts with
_LINE_CHANGERS = {"": "!'", FRACTINT: "C<>"}
_SCALERS = "(@<>"
_BORDER = 1e-9  # a step along the boundary itself is inside


def grow(recipe: Recipe, limits: Limits = DEFAULT_LIMITS, *, interpreted: bool = True) -> Word:
    """The word of a recipe at its iteration count, pruned to its boundary if it has one.

    It is the word that the turtle reads, or with `interpreted` false, that before the interpretation rules.
    """
    return growth.grow(recipe, limits, _pruner(recipe), interpreted=interpreted)


def generations(recipe: Recipe, limits: Limits = DEFAULT_LIMITS) -> Iterator[Word]:
    """What `grow` gives at iteration 0, 1, 2 and so on. Raises `TooLargeError` at the first too large."""
    return growth.generations(recipe, limits, _pruner(recipe))


def draw(recipe: Recipe, limits: Limits = DEFAULT_LIMITS) -> Drawing:
    """Grow and trace a recipe, which must draw something.

    >>> draw(Recipe.parse("F; F -> F+F; iterations = 1")).segments.tolist()
    [[0.0, 0.0, 0.0, 1.0], [0.0, 1.0, -1.0, 1.0]]
    """
    drawing = trace(grow(recipe, limits), recipe)
    if not len(drawing.segments):
        raise why_blank(recipe)
    return drawing


def trace(word: Word, recipe: Recipe) -> Drawing:
    """Walk a word from `grow` or `generations` with the recipe's turtle. The drawing may have no segments."""
    written, symbols = recipe.words, len(word)
    has_polygons = "{" in written and recipe.has_polygons
    if "%" in written and not recipe.dialect:
        word = after_cuts(word)
    is_styled = recipe.taper != 1 or any(map(written.__contains__, _LINE_CHANGERS.get(recipe.dialect, "")))
    copied = None if has_polygons else _stamp(word, recipe)
    if is_styled or not copied:
        instructions = compile_word(word, recipe)
    segments, depths, deepest = copied or _walk(instructions, recipe, with_moves=has_polygons)
    walked, polygons = len(segments), tuple[np.ndarray, ...]()
    rows: np.ndarray | slice = slice(None)
    if has_polygons:
        segments, rows, polygons = outline(word, instructions, segments)
        instructions = _with_actions(instructions, {k.MOVE: k.NOTE_STYLE})
    if not len(segments):
        return Drawing(segments, recipe, symbols)
    if any(map(written.__contains__, _SCALERS)):
        _check_reach(segments)
    columns = [None, None, _unless_uniform(depths[rows]) if deepest else None]
    if is_styled:
        columns[:2] = [_unless_uniform(each[rows]) for each in _style(instructions, recipe, walked, deepest)]
    steps = len(segments)
    if recipe.waviness:
        polygons = wave_polygons(polygons, recipe.waviness, recipe.seed, segments)
        segments, owners = wave(segments, recipe.waviness, recipe.seed)
        columns = [None if column is None else column[owners] for column in columns]
    if recipe.warp:
        segments, owners = warp(segments, recipe.warp)
        columns = [None if column is None else column[owners] for column in columns]
        steps, polygons = len(segments), ()
    return Drawing(segments, recipe, symbols, columns[0], columns[1], columns[2], steps, polygons)


def steps_drawn(word: Word, recipe: Recipe) -> int:
    """How many steps a word draws. Only one with polygons has to be walked."""
    if recipe.has_polygons:
        return trace(word, recipe.replace(waviness=0.0, warp="")).steps
    instructions = compile_word(
        after_cuts(word) if "%" in recipe.words and not recipe.dialect else word, recipe
    )
    return k.count_steps(instructions.codes, instructions.actions)[0]


def _stamp(word: Word, recipe: Recipe) -> Walked | None:
    if not isinstance(word, FixedWord) or recipe.susceptibility or recipe.is_spatial:
        return None
    if recipe.angle_jitter or recipe.length_jitter:
        return None
    return stamped(word, *meanings(word, recipe), _heading(recipe))


def _heading(recipe: Recipe) -> int:
    return int(math.fmod(recipe.heading, 360) * k.DEGREE) % k.CIRCLE


def _walk(instructions: Instructions, recipe: Recipe, with_moves: bool) -> Walked:
    """The steps that draw or else all of them, the bracket depth of each, and the word's greatest depth."""
    tropism = np.zeros(0, bool), 0.0, 0.0, 0.0
    if susceptibility := float(recipe.susceptibility):
        x, y, z = (susceptibility * part for part in recipe.tropism)
        tropism = is_one_of(instructions.actions, k.DRAW, k.DRAW_SECOND), x, y, z
    if with_moves:
        instructions = _with_actions(instructions, {k.MOVE: k.DRAW, k.MOVE_SECOND: k.DRAW_SECOND})
    count, deepest = k.count_steps(instructions.codes, instructions.actions)
    segments, depths = np.empty((count, 4)), np.empty(count, np.int32)
    heading = _heading(recipe)
    if recipe.is_spatial:
        x, y = k.direction(heading)
        stack = np.empty((deepest + 1, 5, 3))
        stack[0] = (x, y, 0), (-y, x, 0), (0, 0, 1), (0, 0, 0), (1, 0, 0)
        k.walk_3d(*instructions, stack, _camera(*recipe.view), segments, depths, tropism)
    else:
        places, bearings = np.empty((deepest + 256, 3)), np.empty((deepest + 256, 3), np.int64)
        bearings[deepest:] = -1
        k.walk(*instructions, heading, places, bearings, segments, depths, tropism)
    return segments, depths, deepest


def _with_actions(instructions: Instructions, changes: dict[int, int]) -> Instructions:
    table = bytes.maketrans(bytes(changes), bytes(changes.values()))
    actions = np.frombuffer(bytearray(instructions.actions.tobytes().translate(table)), np.uint8)
    return instructions._replace(actions=actions)


def _camera(azimuth: float, elevation: float) -> np.ndarray:
    """The page's two axes in space, for a camera moved round to the right and then raised."""
    cos_a, sin_a = k.direction(int(azimuth % 360 * k.DEGREE) % k.CIRCLE)
    cos_e, sin_e = k.direction(int(elevation % 360 * k.DEGREE) % k.CIRCLE)
    return np.array([(cos_a, 0, -sin_a), (-sin_a * sin_e, cos_e, -cos_a * sin_e)])


def _style(
    instructions: Instructions, recipe: Recipe, count: int, deepest: int
) -> tuple[np.ndarray, np.ndarray]:
    """The width and the pen of each step."""
    stack = np.empty((deepest + 1, 2))
    stack[0] = recipe.width, _FRACTINT_COLOUR if recipe.dialect == FRACTINT else 0
    widths, pens = np.empty(count), np.empty(count, np.int32)
    k.assign_style(*instructions, float(recipe.taper), stack, widths, pens)
    if recipe.dialect == FRACTINT:  # its colours are places in a palette: number those in use from 0
        pens = (np.cumsum(np.bincount(pens) > 0, dtype=np.int32) - 1).take(pens)
    return np.fmin(np.fmax(widths, 0), WIDEST), pens


def _unless_uniform(column: np.ndarray) -> np.ndarray | None:
    first = column[0]
    return (
        column
        if first != column[-1] or first != column[len(column) // 2] or (column != first).any()
        else None
    )


def _check_reach(segments: np.ndarray) -> None:
    if not k.is_within(segments.reshape(-1), FARTHEST):
        raise RecipeError(
            f"this recipe's steps grow until it reaches past the limit of {FARTHEST:g} steps.",
            "Use fewer iterations, or lengths that grow more slowly.",
        )


def _pruner(recipe: Recipe) -> growth.Pruner | None:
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

    instructions = compile_word(word, recipe)
    steps = _walk(instructions, recipe, with_moves=True)[0]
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
