"""How large a word may grow, and what to say when it would grow larger."""

from dataclasses import dataclass
from numbers import Real
from typing import NamedTuple

from lsys_gen.errors import InputError, TooLargeError

SYMBOLS_PER_SEGMENT = 10


class Size(NamedTuple):
    """The symbols in a word, and how many of them draw."""

    symbols: float
    segments: float


@dataclass(frozen=True)
class Limits:
    """The largest drawing allowed."""

    segments: int = 5_000_000

    def __post_init__(self) -> None:
        if not isinstance(self.segments, Real):
            raise InputError(f"max_segments is {self.segments!r}, which is not a number.")

    @property
    def symbols(self) -> int:
        """The longest word allowed."""
        return SYMBOLS_PER_SEGMENT * self.segments

    def allow(self, size: Size) -> bool:
        """Whether a word of this size is within both limits."""
        return size.segments <= self.segments and size.symbols <= SYMBOLS_PER_SEGMENT * self.segments

    def refusal(self, size: Size, fitting: int, roughly: str = "", when: str = "") -> TooLargeError:
        """The error for a word that is too large.

        Args:
            size: What the word would come to.
            fitting: The largest iteration count that fits, or -1.
            roughly: Words such as "about " to put before the size.
            when: Words such as " at iteration 9" to put after it.
        """
        if size.segments > self.segments:
            excess = (
                f"draw {roughly}{count_text(size.segments)} segments{when}; the limit is {self.segments:,}"
            )
        else:
            excess = (
                f"grow to {roughly}{count_text(size.symbols)} symbols{when}; the limit is {self.symbols:,}"
            )
        way_out = f"Try iterations = {fitting}, or raise" if fitting >= 0 else "Shorten the axiom, or raise"
        return TooLargeError(f"this recipe would {excess}.", f"{way_out} --max-segments.")


def count_text(count: float) -> str:
    """A count in full while that is readable.

    >>> count_text(6048), count_text(2**40)
    ('6,048', '1.1e12')
    """
    return (
        f"{round(count):,}" if count < 1e9 else f"{float(count):.1e}".replace("e+0", "e").replace("e+", "e")
    )
