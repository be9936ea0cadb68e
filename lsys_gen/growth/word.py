"""A word as an array of small numbers."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import islice
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    import numpy as np

ASCII = tuple(map(chr, range(128)))

_PIECE = 1 << 16  # symbols turned into text at a time, so that printing needs little memory


@dataclass(frozen=True, eq=False)
class Word:
    """An expanded string. `len` counts its symbols and `str` gives its text.

    Attributes:
        codes: For each symbol, its place in `alphabet`.
        alphabet: The text of each code, without arguments.
        arities: How many arguments each code has. Empty if none has any.
        arguments: The arguments of all the symbols, in order.
        places: Where each symbol stood before pruning, so that pruning leaves its jitter as it was.
        values: The arguments of each code, in a word whose codes stand for those too. It has no `arguments`.
    """

    codes: "bytes | np.ndarray"
    alphabet: tuple[str, ...] = ASCII
    arities: tuple[int, ...] = ()
    arguments: "np.ndarray | None" = None
    places: "np.ndarray | None" = None
    values: tuple[tuple[float, ...], ...] = ()

    def __len__(self) -> int:
        return len(self.codes)

    def __str__(self) -> str:
        return "".join(self.pieces())

    def pieces(self) -> Iterator[str]:
        """The text, a little at a time."""
        numbers = iter(() if self.arguments is None else self.arguments)
        texts = [_module(*pair) for pair in zip(self.alphabet, self.values, strict=False)] or self.alphabet
        for start in range(0, len(self), _PIECE):
            piece = self.codes[start : start + _PIECE]
            if self.alphabet is ASCII:
                yield bytes(piece).decode()
                continue
            codes = piece if isinstance(piece, bytes) else piece.tolist()
            if self.arguments is None:
                yield "".join([texts[code] for code in codes])
            else:
                yield "".join(
                    [_module(texts[code], tuple(islice(numbers, self.arities[code]))) for code in codes]
                )


def _module(symbol: str, values: tuple[float, ...]) -> str:
    return f"{symbol}({','.join([f'{value + 0.0:.12g}' for value in values])})" if values else symbol


Pruner = Callable[[Word], "np.ndarray"]
"""Gives the places in a word of the steps that leave the boundary."""
