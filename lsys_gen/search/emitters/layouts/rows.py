"""Rows of copies, and the recipe that draws them. Points are as in `geometry`: up is 1, and left is 1j."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from string import ascii_uppercase
from typing import NamedTuple

import numpy as np

from lsys_gen.page import Page
from lsys_gen.recipe import Recipe, Rule
from lsys_gen.search.emitters.grammars.buds import arc_rule
from lsys_gen.search.emitters.grammars.geometry import Path, bearing, number, scale
from lsys_gen.search.emitters.layouts.motifs import Motif, renamed

HALVINGS = 8  # iterations that a row is given to split into its cells
ARC_HALVINGS = 7
FLAT = 150  # an arc is straight enough when its chord, in pens, times its turn in degrees is less

_NAMES = ascii_uppercase.replace("FG", "").replace("R", "")
_SPLIT = Rule("R", "R(k,floor(n/2),t-1)R(k,ceil(n/2),t-1)", params=("k", "n", "t"), condition="n>1")


class Copy(NamedTuple):
    """A motif with its foot or centre at one point, and its tip at another."""

    motif: Motif
    foot: complex
    tip: complex
    mirrored: bool = False

    @property
    def points(self) -> np.ndarray:
        """Points along its ink."""
        points = self.motif.shape().points
        return self.foot + (self.tip - self.foot) * (points.conj() if self.mirrored else points)

    def moved(self, shift: complex, factor: complex = 1) -> "Copy":
        """The copy turned and scaled about 0, and then shifted."""
        return self._replace(foot=shift + factor * self.foot, tip=shift + factor * self.tip)

    def reflected(self) -> "Copy":
        """Its image in the upright axis."""
        is_mirrored = not (self.mirrored or self.motif.is_round)
        return Copy(self.motif, self.foot.conjugate(), self.tip.conjugate(), is_mirrored)


class Start(NamedTuple):
    """Where a row begins, its unit of length and direction there, and how many cells it has."""

    at: complex
    unit: complex
    count: int  # type: ignore[assignment]


@dataclass(frozen=True)
class Row:
    """A cell of copies and lines that is repeated, each time turned and scaled."""

    copies: tuple[Copy, ...] = ()
    lines: str = ""
    starts: tuple[Start, ...] = (Start(0, 1, 1),)
    factor: complex = 1

    def moved(self, shift: complex, factor: complex = 1) -> "Row":
        """The row turned and scaled about 0, and then shifted."""
        return replace(
            self, starts=tuple(Start(shift + factor * a, factor * u, n) for a, u, n in self.starts)
        )


class Layout(NamedTuple):
    """Some rows, and the length among them that the short side of the page will have."""

    rows: Sequence[Row]
    width: float

    @property
    def shown(self) -> list[Row]:
        """The rows that start somewhere."""
        return [row for row in self.rows if row.starts]

    def share(self, row: Row, copy: Copy) -> float:
        """The share of the page that a copy spans, in the middle of its row."""
        unit = abs(row.starts[0].unit) * abs(row.factor) ** ((row.starts[0].count - 1) / 2)
        return abs(copy.tip - copy.foot) * (1 + copy.motif.is_round) * unit / self.width

    @property
    def flaw(self) -> float:
        """That of its worst copy. Where a motif has copies of many sizes, the smallest are forgiven."""
        return max(motif.flaw(share) for motif, share in self._usual_shares().items())

    def thinned(self) -> "Layout":
        """The layout with each motif thinned for the usual size of its copies."""
        motifs = {motif: motif.thinned(share) for motif, share in self._usual_shares().items()}
        rows = [
            replace(row, copies=tuple(copy._replace(motif=motifs[copy.motif]) for copy in row.copies))
            for row in self.shown
        ]
        return Layout(rows, self.width)

    def _usual_shares(self) -> dict[Motif, float]:
        shares: dict[Motif, list[float]] = {}
        for row in self.shown:
            for copy in row.copies:
                shares.setdefault(copy.motif, []).append(self.share(row, copy))
        return {motif: float(np.median(sizes)) for motif, sizes in shares.items()}


def recipe_of(layout: Layout, page: Page) -> Recipe:
    """The recipe that draws a layout, with each copy as deep as its size on paper allows.

    `R(k,n,t)` is `n` cells of row `k`, with `t` iterations to go. Each copy waits, and then grows from its
    motif's axiom for just as many as are left, so the recipe holds only at its own iteration count. Rows
    of plain lines wait too, or every iteration would have to carry them along.
    """
    singles = [row for row in layout.shown if len(row.starts) == row.starts[0].count == 1]
    repeated = [row for row in layout.shown if row not in singles]
    copied = [replace(row, lines="") for row in repeated if row.copies]
    rows = copied + [replace(row, copies=()) for row in repeated if row.lines]
    shapes = [copy.motif.shape(layout.share(row, copy)) for row in layout.shown for copy in row.copies]
    iterations = HALVINGS + max([ARC_HALVINGS, *(shape.iterations for shape in shapes)]) + 2
    names: dict[tuple[Motif, bool], str] = {}

    def cell(row: Row, wait: Callable[[int], str]) -> str:
        path = Path()
        for copy in row.copies:
            motif, foot, tip, mirrored = copy
            name = names.setdefault((motif, mirrored), _NAMES[len(names)])
            depth, _, at, step, *_ = motif.shape(layout.share(row, copy))
            at, step = (at.conjugate(), step.conjugate()) if mirrored else (at, step)
            at = foot + (tip - foot) * at
            path.branch(at, at + (tip - foot) * step, f"{name}({wait(depth)})")
        return "".join(f"[{part}]" for part in (row.lines, str(path)) if part)

    start = Path(6)
    for row in singles:  # in the axiom, which is cheaper than a long rule
        at, unit, _ = row.starts[0]
        start.branch(at, at + unit, cell(row, lambda depth: str(iterations - depth - 1)))
    late = f"k>{len(copied)}&&t>{HALVINGS + ARC_HALVINGS + 2}"
    rules = [replace(_SPLIT, word="R(k,n,t-1)", condition=late), _SPLIT] if rows else []
    for index, row in enumerate(rows, 1):
        onward = f"{Path(7).face(bearing(row.factor))}{scale(abs(row.factor), 6)}"
        word = cell(row, lambda depth: f"t-{depth + 2}") + onward
        rules.append(replace(_SPLIT, word=word, condition=f"k=={index}"))
        for at, unit, count in row.starts:
            start.branch(at, at + unit, f"R({index},{count},{iterations})")
    if any("G(" in row.lines for row in layout.shown):
        flat = number(FLAT * page.pen * layout.width / page.room[0], 2)
        rules.append(replace(arc_rule(0), condition=f"abs(t)*c>{flat}"))
    for (motif, mirrored), name in names.items():
        axiom, own = renamed(motif.recipe, name.lower(), mirrored)
        waiting = Rule(name, f"{name}(t-1)", params=("t",), condition="t>0")
        rules += [waiting, Rule(name, axiom, params=("t",)), *own]
    return Recipe(str(start), tuple(rules), iterations=iterations)
