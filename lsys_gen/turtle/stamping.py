"""Drawing a word of fixed rules by walking each of its repeated parts once, and setting down copies.

A part is what one code becomes in some number of iterations. A figure of a million segments has a few dozen.
"""

from functools import lru_cache
from itertools import accumulate
from typing import NamedTuple

import numpy as np

from lsys_gen.growth.fixed import FixedRules, FixedWord
from lsys_gen.turtle import kernels as k

Walked = tuple[np.ndarray, np.ndarray, int]
"""Segments, the bracket depth of each, and a depth that none passes."""

MOST_ITERATIONS = 400  # a word that takes more repeats little, and its table of parts would be large

# With any of these, what a part draws depends on more than the turtle's place, heading and step.
_REMEMBERED = frozenset((k.DRAW_SECOND, k.MOVE_SECOND, k.TURN_SECOND, k.TURN_UNSWAPPED, k.SWAP))
_NESTING = {k.PUSH: 1, k.POP: -1}


class Layout(NamedTuple):
    """Fixed rules as the kernel takes them.

    Attributes:
        flat: The axiom and all the right-hand sides, end to end.
        rules: For each code, where its successor starts and ends in `flat`; the same for what it is drawn
            as, or 0; and the iterations after which it changes no more. A last column is left for the row of
            its first part, and a last row is the axiom's.
        nesting: The deepest that brackets go in any one of those words.
    """

    flat: np.ndarray
    rules: np.ndarray
    nesting: int


def stamped(word: FixedWord, actions: np.ndarray, amounts: np.ndarray, heading: int) -> Walked | None:
    """What a flat turtle draws, or None if the word does not suit."""
    layout = _layout(word.rules, actions.tobytes()) if word.iterations <= MOST_ITERATIONS else None
    if layout is None:
        return None
    rules, deepest = layout.rules.copy(), layout.nesting * (word.iterations + 2)
    length = k.place_parts(rules, word.iterations) + deepest
    places, marks = np.empty((length, 3)), np.zeros((length, 5), np.int64)
    segments, depths = np.empty(4 * int(word.size.segments)), np.empty(int(word.size.segments), np.int32)
    drawn = k.stamp(
        layout.flat, rules, word.iterations, actions, amounts, heading, places, marks, segments, depths
    )
    return segments[: 4 * drawn].reshape(-1, 4), depths[:drawn], deepest


@lru_cache(maxsize=4)
def _layout(rules: FixedRules, actions: bytes) -> Layout | None:
    words = [rules.axiom, *rules.successors.values(), *rules.interpretation.values()]
    flat, table = b"".join(words), actions.ljust(256, b"\0")
    if not _REMEMBERED.isdisjoint(flat.translate(table)):
        return None
    if any(actions[code] in _NESTING for code in (*rules.successors, *rules.interpretation)):
        return None
    others, nesting = bytes([code for code, action in enumerate(actions) if action not in _NESTING]), 0
    for brackets in {word.translate(table, others) for word in words}:
        depths = list(accumulate(map(_NESTING.__getitem__, brackets), initial=0))
        if depths[-1] or min(depths) < 0:
            return None
        nesting = max(nesting, *depths)
    found, end = np.zeros((len(actions) + 1, 6), np.int64), len(rules.axiom)
    cells = found.data  # quicker to write to than the array
    cells[-1, 1] = end
    for column, some in ((0, rules.successors), (2, rules.interpretation)):
        for code, word in some.items():
            cells[code, column] = end
            cells[code, column + 1] = end = end + len(word)
    for code, life in _lives(rules).items():
        cells[code, 4] = life
    return Layout(np.frombuffer(flat, np.uint8), found, nesting)


def _lives(rules: FixedRules) -> dict[int, int]:
    """For each code with a rule, the iterations after which it changes no more, or else a greater number."""
    lives: dict[int, int] = {}

    def life(code: int) -> int:
        if code not in lives:
            lives[code] = MOST_ITERATIONS
            lives[code] = 1 + max(map(life, rules.children[code]), default=0)
        return lives[code]

    for code in rules.successors:
        life(code)
    return lives
