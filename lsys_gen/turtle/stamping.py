"""Drawing a word of fixed rules by walking each of its repeated parts once, and setting down copies.

A part is what one code becomes in some number of iterations. A figure of a million segments has a few dozen.
"""

import numpy as np

from lsys_gen.compiled import kernel
from lsys_gen.growth.counting import DRAWN_AS, SUCCESSOR
from lsys_gen.growth.fixed import FixedWord
from lsys_gen.turtle import kernels as k
from lsys_gen.turtle.walking import Walked

MOST_ITERATIONS = 400  # a word that takes more repeats little, and its table of parts would be large

# With any of these, what a part draws depends on more than the turtle's place, heading and step.
_REMEMBERED = sum(1 << one for one in (k.DRAW_SECOND, k.MOVE_SECOND, k.TURN_SECOND, k.TURN_UNSWAPPED, k.SWAP))
# Beside a code's spans: the iterations after which it changes no more, and the row of its first part.
_LIFE, _ROW = 4, 5


def stamped(word: FixedWord, actions: np.ndarray, amounts: np.ndarray, heading: int) -> Walked | None:
    """What a flat turtle draws, or None if the word does not suit."""
    flat, spans = word.rules.tables
    iterations, rules = word.iterations, spans.copy()
    nesting = _nesting(flat, rules, actions) if iterations <= MOST_ITERATIONS else -1
    if nesting < 0:
        return None
    deepest = nesting * (iterations + 2)
    length = _place_parts(flat, rules, iterations) + deepest
    places, marks = np.empty((length, 3)), np.zeros((length, 5), np.int64)
    segments, depths = np.empty(4 * word.segments), np.empty(word.segments, np.int32)
    drawn = k.stamp(flat, rules, iterations, actions, amounts, heading, places, marks, segments, depths)
    return segments[: 4 * drawn].reshape(-1, 4), depths[:drawn], deepest


@kernel
def _nesting(flat: np.ndarray, rules: np.ndarray, actions: np.ndarray) -> int:
    """The deepest that brackets go in any one word of the rules, or -1 if parts cannot be copied."""
    deepest = 0
    for code in range(len(rules)):
        for column in range(SUCCESSOR, DRAWN_AS + 1, 2):
            depth = 0
            if rules[code, column] and code < len(actions) and k.PUSH <= actions[code] <= k.POP:
                return -1
            for at in range(rules[code, column], rules[code, column + 1]):
                action = actions[flat[at]]
                depth += (action == k.PUSH) - (action == k.POP)
                deepest = max(deepest, depth)
                if depth < 0 or _REMEMBERED >> action & 1:
                    return -1
            if depth:
                return -1
    return deepest


@kernel
def _place_parts(flat: np.ndarray, rules: np.ndarray, iterations: int) -> int:
    """Fill in each code's life and row, and count the rows. A life is known once its children's are."""
    for code in range(len(rules)):
        rules[code, _LIFE] = MOST_ITERATIONS * (rules[code, SUCCESSOR] > 0)
    is_shortened = True
    while is_shortened:
        is_shortened = False
        for code in range(len(rules) - 2, -1, -1):
            life, at = 1, rules[code, SUCCESSOR]
            while at < rules[code, SUCCESSOR + 1] and life < rules[code, _LIFE]:
                life, at = max(life, 1 + rules[flat[at], _LIFE]), at + 1
            if life < rules[code, _LIFE]:
                rules[code, _LIFE], is_shortened = life, True
    row = 1
    for code in range(len(rules)):
        rules[code, _ROW] = row
        row += 2 * min(rules[code, _LIFE], iterations) + 2
    return row
