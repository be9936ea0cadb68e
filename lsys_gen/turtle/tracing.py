"""Growing a recipe and tracing its word."""

from collections.abc import Iterator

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
from lsys_gen.turtle.meanings import compile_word, meanings
from lsys_gen.turtle.polygons import loop, loop_actions, outline
from lsys_gen.turtle.pruning import pruner
from lsys_gen.turtle.stamping import stamped
from lsys_gen.turtle.walking import changed, first_heading, style, walk
from lsys_gen.turtle.warping import warp
from lsys_gen.turtle.waves import wave, wave_polygons

FARTHEST = 1e100  # in steps; areas and the like can still be worked out

_LINE_CHANGERS = {"": "!'", FRACTINT: "C<>"}
_SCALERS = "(@<>"


def grow(recipe: Recipe, limits: Limits = DEFAULT_LIMITS, *, interpreted: bool = True) -> Word:
    """The word of a recipe at its iteration count, pruned to its boundary if it has one.

    It is the word that the turtle reads, or with `interpreted` false, that before the interpretation rules.
    """
    return growth.grow(recipe, limits, pruner(recipe), interpreted=interpreted)


def generations(recipe: Recipe, limits: Limits = DEFAULT_LIMITS) -> Iterator[Word]:
    """What `grow` gives at iteration 0, 1, 2 and so on. Raises `TooLargeError` at the first too large."""
    return growth.generations(recipe, limits, pruner(recipe))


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
    return Turtle(recipe, word).trace(word)


def steps_drawn(word: Word, recipe: Recipe) -> int:
    """How many steps a word draws. Only one with polygons has to be walked."""
    if recipe.has_polygons:
        return trace(word, recipe.replace(waviness=0.0, warp="")).steps
    word = after_cuts(word) if "%" in recipe.words and not recipe.dialect else word
    instructions = compile_word(word, recipe, *meanings(word, recipe))
    return k.count_steps(instructions.codes, instructions.actions)[0]


class Turtle:
    """Traces any of the words that one call of `generations` gives. It is made from one of them."""

    def __init__(self, recipe: Recipe, word: Word) -> None:
        self._recipe, written = recipe, recipe.words
        self._actions, self._amounts = meanings(word, recipe)
        self._has_polygons = "{" in written and recipe.has_polygons
        self._is_cut = "%" in written and not recipe.dialect
        self._is_styled = recipe.taper != 1 or any(
            map(written.__contains__, _LINE_CHANGERS.get(recipe.dialect, ""))
        )
        self._is_scaled = any(map(written.__contains__, _SCALERS))
        self._heading = first_heading(recipe)
        self._stamping = self._stamping_actions(word) if isinstance(word, FixedWord) else None

    def trace(self, word: Word) -> Drawing:
        """The drawing of a word, which may have no segments."""
        recipe, symbols, copied = self._recipe, len(word), None
        if self._stamping is not None and isinstance(word, FixedWord):
            copied = stamped(word, self._stamping, self._amounts, self._heading)
        if self._is_styled or not copied:
            word = after_cuts(word) if self._is_cut else word
            instructions = compile_word(word, recipe, self._actions, self._amounts)
        segments, depths, deepest = copied or walk(instructions, recipe, with_moves=self._has_polygons)
        walked, polygons = len(segments), tuple[np.ndarray, ...]()
        rows: np.ndarray | slice = slice(None)
        if self._has_polygons:
            segments, rows, polygons = loop(segments) if copied else outline(word, instructions, segments)
        if not len(segments):
            return Drawing(segments, recipe, symbols)
        if self._is_scaled:
            _check_reach(segments)
        columns = [None, None, _unless_uniform(depths[rows]) if deepest else None]
        if self._is_styled:
            if self._has_polygons:
                instructions = instructions._replace(actions=changed(self._actions, {k.MOVE: k.NOTE_STYLE}))
            columns[:2] = [
                _unless_uniform(each[rows]) for each in style(instructions, recipe, walked, deepest)
            ]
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

    def _stamping_actions(self, word: FixedWord) -> np.ndarray | None:
        """What the codes do when parts are copied, if they may be."""
        recipe = self._recipe
        if recipe.susceptibility or recipe.angle_jitter or recipe.length_jitter or recipe.is_spatial:
            return None
        if self._has_polygons:
            return None if self._is_styled else loop_actions(word.rules, self._actions)
        return self._actions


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
