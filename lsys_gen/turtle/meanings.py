"""What each symbol tells the turtle to do, in each dialect."""

import math
import re
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from lsys_gen.growth import Word
from lsys_gen.growth.arithmetic import uniform
from lsys_gen.growth.branches import codes_of
from lsys_gen.growth.reach import draws
from lsys_gen.recipe import Recipe
from lsys_gen.recipe.words import FRACTINT, INKSCAPE
from lsys_gen.turtle import kernels as k

THINNER = 0.7  # what `!` does to the width: two branches of this width have about their stem's section

# An amount is a factor times one of these, so that the tables serve every angle.
ONE, LEFT, RIGHT, ABOUT, LONGER, SHORTER = range(6)

Meaning = tuple[int, int, float]

_SHARED: dict[str, Meaning] = {
    "+": (k.TURN, LEFT, 1),
    "-": (k.TURN, RIGHT, -1),
    "|": (k.TURN, ONE, 180),
    "[": (k.PUSH, ONE, 0),
    "]": (k.POP, ONE, 0),
}
_MEANINGS: dict[str, dict[str, Meaning]] = {
    "": _SHARED
    | {
        "f": (k.MOVE, ONE, 1),
        "&": (k.PITCH, RIGHT, 1),
        "^": (k.PITCH, RIGHT, -1),
        "\\": (k.ROLL, RIGHT, 1),
        "/": (k.ROLL, RIGHT, -1),
        "$": (k.LEVEL, ONE, 0),
        "!": (k.SCALE_WIDTH, ONE, THINNER),
        "'": (k.SHIFT_PEN, ONE, 1),
        ">": (k.SCALE, LONGER, 1),
        "<": (k.SCALE, SHORTER, 1),
    },
    INKSCAPE: _SHARED | dict.fromkeys("GHIJKL", (k.MOVE, ONE, 1)),
    FRACTINT: _SHARED
    | {
        "G": (k.MOVE, ONE, 1),
        "M": (k.MOVE_SECOND, ONE, 1),
        "|": (k.TURN_UNSWAPPED, ABOUT, -1),
        "!": (k.SWAP, ONE, 0),
    },
}
# Where dots mark the vertices of polygons, these move between them. `G` is here for when it does not draw.
_BETWEEN_VERTICES: dict[str, Meaning] = {"g": (k.MOVE, ONE, 1), "G": (k.MOVE, ONE, 1), ".": (k.MOVE, ONE, 0)}
_FRACTINT_NUMBERED = {
    "@": (k.SCALE, 1),
    "\\": (k.TURN_SECOND, 1),
    "/": (k.TURN_SECOND, -1),
    "C": (k.SET_PEN, 1),
    "<": (k.SHIFT_PEN, 1),
    ">": (k.SHIFT_PEN, -1),
}
_WITH_ARGUMENT = {k.SCALE_WIDTH: k.SET_WIDTH, k.SHIFT_PEN: k.SET_PEN}
_ARGUMENT_SIGNS = {"-": -1, "^": -1, "/": -1, ".": 0}
_TURNS = (k.TURN, k.PITCH, k.ROLL)
STEPS = (k.DRAW, k.MOVE, k.DRAW_SECOND, k.MOVE_SECOND)


class Instructions(NamedTuple):
    """A word as the kernels take it. `actions` has one a code, and so has `amounts` unless `is_each`."""

    codes: np.ndarray
    actions: np.ndarray
    amounts: np.ndarray
    is_each: bool = False


def meanings(word: Word, recipe: Recipe) -> tuple[np.ndarray, np.ndarray]:
    """What each code of a word does, and by how much."""
    actions, factors = _tables(
        word.alphabet, word.arities, word.values, recipe.dialect, recipe.draw, recipe.has_vertices
    )
    left, right = math.fmod(recipe.angle + recipe.offset, 360), math.fmod(recipe.angle, 360)
    about = abs(right) * math.floor(180 / abs(right) + 1e-9) if abs(right) > 1e-9 else 180
    return actions, factors.dot((1.0, left, right, about, recipe.length_factor, 1 / recipe.length_factor))


def compile_word(word: Word, recipe: Recipe, actions: np.ndarray, amounts: np.ndarray) -> Instructions:
    """Translate a word by its `meanings`. With arguments or jitter, each symbol gets an amount to itself."""
    codes, has_jitter = _read_only(codes_of(word)), recipe.angle_jitter or recipe.length_jitter
    if word.arguments is not None:
        usual, amounts = amounts, np.empty(len(codes))
        k.apply_arguments(
            codes, actions, usual, word.arguments, _readings(word.alphabet, word.arities), amounts
        )
    elif has_jitter:
        amounts = amounts.take(codes)
    instructions = Instructions(codes, actions, amounts, bool(has_jitter) or word.arguments is not None)
    if has_jitter:
        _apply_jitter(word, recipe, instructions)
    return instructions


def is_one_of(actions: np.ndarray, *wanted: int) -> np.ndarray:
    """Which of the actions are among those wanted."""
    table = np.zeros(256, bool)
    table[list(wanted)] = True
    return table.take(actions)


def fractint_number(text: str) -> float:
    """The number after a command: `Q` takes its root and then `I` its inverse. A missing one is 0.

    >>> fractint_number("IQ4"), fractint_number(".5"), fractint_number("I")
    (0.5, 0.5, 0.0)
    """
    digits = re.search(r"[0-9]+\.?[0-9]*|\.[0-9]*|$", text)
    number = min(float(f"0{digits[0] if digits else ''}"), 1e300)
    if "Q" in text:
        number = math.sqrt(number)
    return min(1 / number, 1e300) if "I" in text and number else number


@lru_cache(maxsize=512)
def _tables(
    alphabet: tuple[str, ...],
    arities: tuple[int, ...],
    values: tuple[tuple[float, ...], ...],
    dialect: str,
    draw: str,
    has_vertices: bool,
) -> tuple[np.ndarray, np.ndarray]:
    actions, factors = bytearray(len(alphabet)), [0.0] * 6 * len(alphabet)
    for code, text in enumerate(alphabet):
        action, unit, factor = _meaning(text, dialect, draw)
        if has_vertices and action == k.REST:
            action, unit, factor = _BETWEEN_VERTICES.get(text[0], (action, unit, factor))
        if (arities and arities[code]) or (values and values[code]):
            action = _WITH_ARGUMENT.get(action, action)
        if values and values[code]:
            unit, factor = ONE, _amount(text, action, values[code][0])
        actions[code], factors[6 * code + unit] = action, factor
    return np.frombuffer(actions, np.uint8), np.array(factors, float).reshape(-1, 6)


def _amount(text: str, action: int, argument: float) -> float:
    """What `kernels.apply_arguments` makes of a first argument, for one code."""
    amount = argument * _ARGUMENT_SIGNS.get(text, 1)
    if text == "<":
        return 1 / amount if amount else math.inf
    return math.fmod(amount, 360 if action in _TURNS else 256 if action == k.SET_PEN else math.inf)


@lru_cache(maxsize=4096)
def _meaning(text: str, dialect: str, draw: str) -> Meaning:
    symbol = text[0]
    if draws(text, draw):
        return k.DRAW_SECOND if dialect == FRACTINT and symbol == "D" else k.DRAW, ONE, 1
    if dialect == FRACTINT and symbol in _FRACTINT_NUMBERED:
        action, sign = _FRACTINT_NUMBERED[symbol]
        number = fractint_number(text[1:])
        if action != k.SCALE:
            number = number % 360 if action == k.TURN_SECOND else int(number) % 256
        return action, ONE, sign * number
    return _MEANINGS[dialect].get(symbol, (k.REST, ONE, 0))


@lru_cache(maxsize=512)
def _readings(alphabet: tuple[str, ...], arities: tuple[int, ...]) -> np.ndarray:
    """For each code, its number of arguments, the sign of the first, and 1 if that is a divisor."""
    pairs = zip(alphabet, arities, strict=True)
    return np.array([(arity, _ARGUMENT_SIGNS.get(text, 1), text == "<") for text, arity in pairs], np.int64)


def _apply_jitter(word: Word, recipe: Recipe, each: Instructions) -> None:
    def noise(places: np.ndarray) -> np.ndarray:
        return 2 * uniform(recipe.seed, "jitter", places if word.places is None else word.places[places]) - 1

    if recipe.angle_jitter:
        turns = np.flatnonzero(is_one_of(each.actions, *_TURNS, k.TURN_SECOND).take(each.codes))
        each.amounts[turns] = np.fmod(each.amounts[turns] + recipe.angle_jitter * noise(turns), 360)
    if recipe.length_jitter:
        steps = np.flatnonzero(is_one_of(each.actions, *STEPS).take(each.codes))
        with np.errstate(over="ignore"):
            each.amounts[steps] *= 1 + recipe.length_jitter * noise(steps)


def _read_only(codes: np.ndarray) -> np.ndarray:
    """Numba compiles anew for an array that can be written to, and the codes of fixed rules cannot."""
    if codes.flags.writeable:
        codes = codes.view()
        codes.flags.writeable = False
    return codes
