"""Tiles that can be cut into smaller copies of themselves, cut in a way found afresh each time."""

from dataclasses import replace
from functools import cache
from itertools import product
from random import Random
from typing import NamedTuple, cast

from lsys_gen.recipe import Recipe
from lsys_gen.search.emitters.grammars.buds import bud, budding, wait
from lsys_gen.search.emitters.grammars.geometry import Path, around, polar
from lsys_gen.search.emitters.grammars.tiles import (
    Piece,
    Polygon,
    Substitution,
    area,
    inset,
    laid,
    matched,
    sides,
)

W = polar(1, 60)


class Shape(NamedTuple):
    """A tile on a lattice, the enlargements to cut up, and a frame of tiles to mirror round its corner."""

    tile: Polygon
    axis: complex  # the lattice's second, beside 1
    orders: tuple[int, ...]
    frame: Polygon


SHAPES = {
    "chair": Shape((0, 2, 2 + 1j, 1 + 1j, 1 + 2j, 2j), 1j, (2, 3, 4), (0, 3, 3 + 2j, 2j)),
    "domino": Shape((0, 2, 2 + 1j, 1j), 1j, (2, 3), (0, 3, 3 + 2j, 2j)),
    "ell": Shape((0, 3, 3 + 1j, 1 + 1j, 1 + 2j, 2j), 1j, (2, 3), (0, 4, 4 + 4j, 4j)),
    "flag": Shape((0, 3, 3 + 1j, 2 + 1j, 2 + 2j, 2j), 1j, (2, 3), (0, 5, 5 + 4j, 4j)),
    "sphinx": Shape((0, 3, 2 + W, 1 + W, 2 * W), W, (2, 3), (0, 3, 3 + 2 * W, 2 * W)),
    "trapezium": Shape((0, 2, 1 + W, W), W, (2, 3), (0, 3, 3 * W)),
    "triangle": Shape((0, 1, W), W, (3, 4), (0, 1, W)),
}


def rep_tile(rng: Random) -> Recipe:
    """Chairs, sphinxes and their like, in a mosaic of several sizes."""
    return _mosaic(dissection(rng.choice(list(SHAPES)), rng), rng)


def pinwheel(rng: Random) -> Recipe:
    """Conway's triangle, whose five pieces lie at ever new angles."""
    return _mosaic(pinwheel_dissection(rng), rng)


def dissection(name: str, rng: Random) -> Substitution:
    """One way to fill a shape with at most ten copies of itself, of any sizes."""
    shape = SHAPES[name]

    def cover(frame: Polygon, largest: int) -> list[Piece]:
        whole, places = _places(shape, frame, largest)
        return _cover(whole, rng.sample(places, len(places)))

    while True:
        order = rng.choice(shape.orders)
        if len(found := cover(tuple(order * corner for corner in shape.tile), order - 1)) <= 10:
            break
    pieces = [Piece("X", piece.start / order, piece.end / order, piece.mirror) for piece in found]
    half = cover(shape.frame, 1)
    other = [Piece("X", piece.start.conjugate(), piece.end.conjugate(), not piece.mirror) for piece in half]
    return Substitution({"X": shape.tile}, {"X": pieces}, half + other, 2 if shape.axis == 1j else 3)


def pinwheel_dissection(rng: Random) -> Substitution:
    """The oblong among the five pieces may be cut along either diagonal."""
    tile, foot = (0, 2, 2 + 1j), 1.6 + 0.8j
    near, far = foot / 2, 1 + foot / 2
    oblong = [(foot, near, 1), (1, far, foot)] if rng.random() < 0.7 else [(near, foot, far), (far, 1, near)]
    pieces = [matched("X", tile, *cut) for cut in ((0, near, 1), *oblong, (1, far, 2), (2, foot, 2 + 1j))]
    cuts = ((0, 2, 2 + 1j), (2 + 1j, 1j, 0), (2j, 2 + 2j, 2 + 1j), (2 + 1j, 1j, 2j))
    return Substitution(
        {"X": tile}, {"X": pieces}, [matched("X", tile, *cut) for cut in cuts], rng.choice((1, 4))
    )


@cache
def _places(shape: Shape, frame: Polygon, largest: int) -> tuple[int, list[tuple[int, Piece]]]:
    """The cells of a frame as bits, and each copy of the tile that fits in it, with its own cells."""
    axis, folds = shape.axis, 4 if shape.axis == 1j else 6
    points = [a + b * axis for a, b in product(range(round(max(map(abs, frame))) + 1), repeat=2)]
    middles = [(1 + axis) / 2] if folds == 4 else [(1 + axis) / 3, (1 + axis) * 2 / 3]

    def cells(polygon: Polygon) -> list[complex]:
        return [point + middle for point in points for middle in middles if _holds(polygon, point + middle)]

    def key(cell: complex) -> tuple[int, int]:
        return round(cell.real * 6), round(cell.imag / axis.imag * 6)

    bits = {key(cell): 1 << at for at, cell in enumerate(cells(frame))}
    found = []
    for size in range(1, largest + 1):
        own = [cell / size for cell in cells([size * corner for corner in shape.tile])]
        for start, turn, mirror in product(points, range(folds), (False, True)):
            end = start + size * axis**turn
            taken = (key(start + (end - start) * (c.conjugate() if mirror else c)) for c in own)
            mask = 0
            for cell in taken:
                if cell not in bits:
                    break
                mask |= bits[cell]
            else:
                found.append((mask, Piece("X", start, end, mirror)))
    return sum(bits.values()), found


def _holds(polygon: Polygon, point: complex) -> bool:
    crossings = (
        a.real + (point.imag - a.imag) * (b - a).real / (b - a).imag > point.real
        for a, b in sides(polygon)
        if (a.imag > point.imag) != (b.imag > point.imag)
    )
    return sum(crossings) % 2 == 1


def _cover(whole: int, places: list[tuple[int, Piece]]) -> list[Piece]:
    """The first way to cover some cells, taking the lowest that is free each time, and places in order."""
    by_lowest: dict[int, list[tuple[int, Piece]]] = {}
    for mask, piece in places:
        by_lowest.setdefault(mask & -mask, []).append((mask, piece))
    return cast(list[Piece], _filled(whole, by_lowest, set()))


def _filled(
    free: int, by_lowest: dict[int, list[tuple[int, Piece]]], hopeless: set[int]
) -> list[Piece] | None:
    for mask, piece in () if free in hopeless else by_lowest.get(free & -free, ()):
        if mask & free == mask and (rest := _filled(free ^ mask, by_lowest, hopeless)) is not None:
            return [piece, *rest]
    hopeless.add(free)
    return None if free else []


def _mosaic(system: Substitution, rng: Random) -> Recipe:
    """Some pieces lag or stop, so that large tiles stand among small ones. A gap is left round each."""
    tile, pieces = system.tiles["X"], list(system.pieces["X"])
    pace = min(piece.ratio for piece in pieces) ** 0.5
    waits, stops = [wait(piece.ratio, pace) for piece in pieces], rng.random() < 0.6
    for at in rng.sample(range(len(pieces)), 1 + len(pieces) // 7):
        waits[at] += 2 if stops else rng.randint(2, 4)
        if stops and pieces[at].ratio < 0.6:
            pieces[at] = replace(pieces[at], symbol="Y")
    room = 2 * abs(area(tile)) / sum(abs(b - a) for a, b in sides(tile))
    margin = room * rng.uniform(0.2, 0.3)
    words, drawn = {"X": laid(pieces, waits=waits)}, {"X": _rings(tile, [margin])}
    if any(piece.symbol == "Y" for piece in pieces):  # it gains rings as the tiles round it grow finer
        drawn["Y"] = drawn["X"]
        words["Y"] = _rings(tile, [room * 0.1, room * 0.5]) + bud(pace**2, pace, symbol="Z")
        words["Z"] = _rings(tile, [room * 0.3, room * 0.7])
    return budding(around(laid(system.wedge), system.folds), words, drawn)


def _rings(tile: Polygon, margins: list[float]) -> str:
    path = Path()
    for margin in margins:
        inner = inset(tile, margin)
        path.stroke([*inner, inner[0]])
    return f"[{path}]"


KINDS = (rep_tile, pinwheel)
