"""Substitution rules as data: tiles, the smaller tiles that fill each, and their recipe."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise

from lsys_gen.search.emitters.grammars.geometry import DIGITS, Path

Polygon = Sequence[complex]


@dataclass(frozen=True)
class Piece:
    """A copy of a tile: where its points 0 and 1 go, and whether it is turned over."""

    symbol: str
    start: complex
    end: complex
    mirror: bool = False

    @property
    def ratio(self) -> float:
        """Its size against the tile's."""
        return abs(self.end - self.start)


@dataclass(frozen=True)
class Substitution:
    """Tiles by symbol, the pieces of each, and a wedge of tiles that goes `folds` times round a centre."""

    tiles: Mapping[str, Polygon]
    pieces: Mapping[str, Sequence[Piece]]
    wedge: Sequence[Piece]
    folds: int


def matched(symbol: str, tile: Polygon, *corners: complex) -> Piece:
    """The copy of a tile whose first three corners are these."""
    given, wanted = ((c - a) / (b - a) for a, b, c in (tile[:3], corners))
    mirror = given.imag * wanted.imag < 0
    a, b = (p.conjugate() if mirror else p for p in tile[:2])
    unit = (corners[1] - corners[0]) / (b - a)
    return Piece(symbol, corners[0] - a * unit, corners[0] + (1 - a) * unit, mirror)


def laid(pieces: Sequence[Piece], digits: int = DIGITS, waits: Sequence[int] = ()) -> str:
    """A word that sets a bud on each piece, to open after its wait or else at once."""
    path = Path(digits)
    for piece, wait in zip(pieces, waits or [0] * len(pieces), strict=True):
        path.branch(piece.start, piece.end, f"{piece.symbol}({wait},{'-m' if piece.mirror else 'm'})")
    return f"[{path}]"


def inset(polygon: Polygon, margin: float) -> list[complex]:
    """The polygon with every side moved inwards."""
    inwards = 1j if area(polygon) > 0 else -1j
    normals = [inwards * (b - a) / abs(b - a) for a, b in sides(polygon)]
    return [
        corner + margin * (before + after) / (1 + (before * after.conjugate()).real)
        for corner, before, after in zip(polygon, [normals[-1], *normals[:-1]], normals, strict=True)
    ]


def area(polygon: Polygon) -> float:
    """The area, which is negative if the corners run clockwise."""
    return sum((a.conjugate() * b).imag for a, b in sides(polygon)) / 2


def sides(polygon: Polygon) -> list[tuple[complex, complex]]:
    """Each corner with the next."""
    return list(pairwise([*polygon, polygon[0]]))
