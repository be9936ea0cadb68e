"""The `warp` setting: moves that shape the sheet on which a drawing lies, one after another."""

import math
import re
from collections.abc import Iterable
from functools import lru_cache
from typing import NamedTuple

from lsys_gen.errors import RecipeError, suggest
from lsys_gen.recipe.expression import NUMBER, number_text, shorten

MOST_MOVES = 32
MOST_COPIES = 2000


class Amount(NamedTuple):
    """One number of a move, with its value if it is left out. Whole limits mean that it is a count."""

    name: str
    default: float
    least: float = -1000.0
    most: float = 1000.0

    @property
    def is_count(self) -> bool:
        """Whether it must be a whole number."""
        return isinstance(self.most, int)


class Move(NamedTuple):
    """A move's name, and all of its amounts."""

    name: str
    amounts: tuple[float, ...]

    @property
    def copies(self) -> int:
        """How many it makes of what it is given."""
        return int(self.amounts[0]) if self.name in ("whorl", "repeat") else 1 + (self.name == "mirror")

    def __str__(self) -> str:
        return f"{self.name}({','.join(map(number_text, self.amounts))})" if self.amounts else self.name


def _degrees(name: str, default: float = 0) -> Amount:
    return Amount(name, default, -36_000.0, 36_000.0)


_WAVE = Amount("size", 0.1), Amount("waves", 1), _degrees("phase")
MOVES: dict[str, tuple[Amount, ...]] = {
    "tile": (Amount("across", 2, 1, 200), Amount("along", 2, 1, 200)),
    "stretch": (Amount("x", 1), Amount("y", 1), Amount("z", 1)),
    "shift": (Amount("x", 0), Amount("y", 0), Amount("z", 0)),
    "turn": (_degrees("roll"), _degrees("tilt"), _degrees("lean")),
    "sway": _WAVE,
    "heave": _WAVE,
    "swell": _WAVE,
    "ripple": (Amount("size", 0.1), Amount("across", 1), Amount("along", 0), _degrees("phase")),
    "frill": (Amount("size", 0.1), Amount("waves", 5), Amount("power", 2, 0.0, 20.0)),
    "studs": (Amount("size", 0.2), Amount("across", 4), Amount("along", 4), Amount("power", 2, 0.2, 50.0)),
    "cup": (Amount("across", 0.5), Amount("along", 0)),
    "spindle": (Amount("belly", 1, 0.05, 20.0), Amount("point", 1, 0.05, 20.0)),
    "taper": (Amount("end", 0.5),),
    "twist": (_degrees("degrees", 180),),
    "swirl": (_degrees("degrees", 90), Amount("reach", 0.5, 0.01), Amount("x", 0), Amount("y", 0)),
    "curl": (_degrees("degrees", 90),),
    "tube": (_degrees("degrees", 360),),
    "globe": (Amount("reach", 1, 0.01),),
    "coil": (
        Amount("turns", 3, 0.01, 50.0),
        Amount("growth", 2, 0.1, 100.0),
        Amount("girth", 0.35),
        Amount("rise", 0),
    ),
    "knot": (
        Amount("turns", 2, 1, 50),
        Amount("loops", 3, 1, 50),
        Amount("girth", 0.25),
        Amount("depth", 0.4),
    ),
    "invert": (Amount("x", 2), Amount("y", 0), Amount("z", 0)),
    "poles": (Amount("x", 0.2), Amount("y", 0)),
    "whorl": (
        Amount("count", 8, 1, 500),
        _degrees("degrees", 45),
        Amount("last", 1, 0.001),
        _degrees("lift"),
        _degrees("last_lift"),
        Amount("hub", 0),
        Amount("rise", 0),
    ),
    "repeat": (Amount("count", 3, 1, 500), Amount("x", 2), Amount("y", 0), Amount("z", 0)),
    "mirror": (Amount("x", 1),),
    "outline": (),
    "crop": (
        Amount("width", 0.5, 0.05, 2.0),
        Amount("height", 0.7, 0.05, 2.0),
        Amount("x", 0, -1.0, 1.0),
        Amount("y", 0, -1.0, 1.0),
    ),
}
FINISHES = ("outline", "crop")  # they act on the picture of the shaped sheet, wherever they are written

_MOVE = re.compile(r"([A-Za-z]+) ?(?:\(([^()]*)\))?[ ,]*")
_SIGNED = re.compile(rf"[-+]?{NUMBER}")


@lru_cache(maxsize=256)
def moves_of(text: str) -> tuple[Move, ...]:
    """The moves of a warp, with the amounts that are left out filled in.

    >>> print(*moves_of("Tube, coil(2.5, 3)"))
    tube(360) coil(2.5,3,0.35,0)
    """
    moves: list[Move] = []
    text, at = " ".join(text.split()), 0
    while at < len(text):
        if not (found := _MOVE.match(text, at)):
            raise RecipeError(
                f"{shorten(text[at:])} is not a move.", "List the moves, as in warp = tube coil(3,2)."
            )
        moves.append(_move(found[1].lower(), (found[2] or "").replace(",", " ").split()))
        at = found.end()
    if len(moves) > MOST_MOVES:
        raise RecipeError(f"a warp has at most {MOST_MOVES} moves.")
    if any(move.name == "tile" for move in moves[1:]):
        raise RecipeError("tile must be the first move.")
    if sum(move.name == "crop" for move in moves) > 1:
        raise RecipeError("a warp has only one crop.")
    if copies(moves) > MOST_COPIES:
        raise RecipeError(f"its moves make more than {MOST_COPIES:,} copies.")
    return tuple(moves)


def warp_text(moves: Iterable[Move]) -> str:
    """Moves as the canonical line has them."""
    return " ".join(map(str, moves))


def copies(moves: Iterable[Move]) -> int:
    """How many copies of the sheet these moves make."""
    return math.prod(move.copies for move in moves)


def _move(name: str, given: list[str]) -> Move:
    if name not in MOVES:
        raise RecipeError(f"{shorten(name)} is not a move.", suggest(name[:40], MOVES))
    amounts = MOVES[name]
    if len(given) > len(amounts):
        raise RecipeError(f"{name} is given too many numbers.", _usage(name))
    values = [float(amount.default) for amount in amounts]
    for at, (text, amount) in enumerate(zip(given, amounts, strict=False)):
        if not _SIGNED.fullmatch(digits := text.removesuffix("°").replace("−", "-")):
            raise RecipeError(f"{shorten(text)} is not a number.", _usage(name))
        values[at] = float(digits) + 0.0
        if not amount.least <= values[at] <= amount.most or (values[at] % 1 and amount.is_count):
            sort = "a whole number " * amount.is_count
            raise RecipeError(
                f"the {amount.name} of {name} must be {sort}from {amount.least:g} to {amount.most:g}."
            )
    return Move(name, tuple(values))


def _usage(name: str) -> str:
    return f"Write {name}({','.join(amount.name for amount in MOVES[name])})."
