"""Fixed rules as arrays, and the sizes of many iterations of them in one compiled call."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

import numpy as np

from lsys_gen.compiled import kernel
from lsys_gen.growth.limits import Limits

AT_ONCE = 32  # iterations

# The columns of `Tables.spans`, each followed by that of its end. The turtle has two more for its own use.
SUCCESSOR, DRAWN_AS, COLUMNS = 0, 2, 6
# The rows of a kernel's `state`: how many of each code this word has, and the next; what each is drawn as.
_COUNTS, _FOLLOWING, _SYMBOLS, _SEGMENTS = range(4)


class Tables(NamedTuple):
    """Fixed rules as kernels take them.

    Attributes:
        flat: The axiom and all the right-hand sides, end to end, after one byte that belongs to none.
        spans: For each code, where its successor and what it is drawn as start in `flat`, or 0 if it has no
            such rule. The axiom is the successor of a last row.
    """

    flat: np.ndarray
    spans: np.ndarray


def tables(codes: int, axiom: bytes, *rules: Mapping[int, bytes]) -> Tables:
    """Lay out the axiom, the successors and the interpretation of an alphabet with so many codes."""
    spans, words, end = np.zeros((codes + 1, COLUMNS), np.int64), [b"\0", axiom], 1 + len(axiom)
    cells = spans.ravel().data  # quicker to write to than the array
    cells[codes * COLUMNS], cells[codes * COLUMNS + 1] = 1, end
    for column, some in zip((SUCCESSOR, DRAWN_AS), rules, strict=True):
        words += some.values()
        for code, word in some.items():
            cells[code * COLUMNS + column] = end
            cells[code * COLUMNS + column + 1] = end = end + len(word)
    return Tables(np.frombuffer(b"".join(words), np.uint8), spans)


def counted(rules: Tables, drawing: bytes, limits: Limits) -> Iterator[list[float]]:
    """The symbols, segments and buds of each word. It works ahead only while they are within limits.

    Buds are the codes with rules, summed with a weight for each. So words that differ seldom agree in them.
    """
    state, found = np.zeros((4, len(rules.spans))), np.empty((AT_ONCE, 3))
    most = float(limits.symbols), float(limits.segments)
    _weigh(*rules, np.frombuffer(drawing, np.uint8), state)
    while True:
        yield from found[: _count(*rules, state, *most, found)].tolist()


@kernel
def _weigh(flat: np.ndarray, spans: np.ndarray, drawing: np.ndarray, state: np.ndarray) -> None:
    """Fill in how many of each code the axiom has, and the symbols and segments that each is drawn as."""
    for at in range(len(drawing)):  # for now, this row marks the codes that draw
        if drawing[at] < len(spans):
            state[_FOLLOWING, drawing[at]] = 1
    for code in range(len(spans)):
        start, end = spans[code, DRAWN_AS], spans[code, DRAWN_AS + 1]
        state[_SYMBOLS, code], state[_SEGMENTS, code] = (
            (end - start, 0.0) if start else (1, state[_FOLLOWING, code])
        )
        for at in range(start, end):
            state[_SEGMENTS, code] += state[_FOLLOWING, flat[at]]
    for code in range(len(spans)):
        state[_FOLLOWING, code] = 0
    for at in range(spans[-1, SUCCESSOR], spans[-1, SUCCESSOR + 1]):
        state[_FOLLOWING, flat[at]] += 1


@kernel
def _count(
    flat: np.ndarray,
    spans: np.ndarray,
    state: np.ndarray,
    most_symbols: float,
    most_segments: float,
    found: np.ndarray,
) -> int:
    """Fill in rows of `found`, and say how many. Codes that are drawn as nothing may be beyond counting."""
    for row in range(len(found)):
        symbols = segments = buds = 0.0
        for code in range(len(spans)):
            state[_COUNTS, code], state[_FOLLOWING, code] = state[_FOLLOWING, code], 0
        for code in range(len(spans)):
            times = state[_COUNTS, code]
            if times:
                symbols += min(times, 1e300) * state[_SYMBOLS, code]
                segments += min(times, 1e300) * state[_SEGMENTS, code]
                if spans[code, SUCCESSOR]:
                    buds += times * (code * code + 0.618)
                else:
                    state[_FOLLOWING, code] += times
                for at in range(spans[code, SUCCESSOR], spans[code, SUCCESSOR + 1]):
                    state[_FOLLOWING, flat[at]] += times
        found[row, 0], found[row, 1], found[row, 2] = symbols, segments, buds
        if symbols > most_symbols or segments > most_segments:
            return row + 1
    return len(found)
