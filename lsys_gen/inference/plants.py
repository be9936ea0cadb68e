"""Growing a plant's rule part by part.

A rule with parts missing draws part of the picture and nothing else. So from a guess at the root, step and
angle, the edge or bud that covers most ink and least paper is added until none helps.
"""

import copy
import random
from collections.abc import Iterator

import numpy as np
from scipy import ndimage

from lsys_gen.compiled import allocating_kernel
from lsys_gen.inference import fitting
from lsys_gen.inference.contest import Contest
from lsys_gen.inference.fitting import Pose
from lsys_gen.inference.listing import Axiom
from lsys_gen.inference.sprig import Part, Sprig, locate
from lsys_gen.inference.stems import Guess, guesses
from lsys_gen.inference.target import Target
from lsys_gen.recipe import Recipe

CELL = 3  # pixels
MOST_COPIES = 6000
MOST_PARTS = 22
PART_COST = 0.002  # the share of the ink that a part has to cover
# How many times longer a step grows, whether the rule is for a bud X, and the odds of that.
HABITS = (
    (2, True, 1),
    (2, False, 0.6),
    (3, False, 0.6),
    (4, False, 0.2),
    (1, True, 0.2),
    (3, True, 0.05),
    (5, False, 0.05),
)


@allocating_kernel
def cover(
    edges: np.ndarray,
    buds: np.ndarray,
    drawn: int,
    arms: np.ndarray,
    deepest: int,
    pose: np.ndarray,
    gaps: np.ndarray,
    cells: np.ndarray,
    covered: np.ndarray,
) -> tuple[float, int]:
    """The cells of ink that a plant covers, less a price for paper, and the iterations that make it most.

    Args:
        edges: The start and the step of each edge of the rule.
        buds: The start, and the turn and scale, of each copy of the plant.
        drawn: How many of the first edges a copy shares with its parent.
        arms: The turn of each plant that grows from the root.
        deepest: The most iterations.
        pose: The scale, stretch and shift from steps to pixels.
        gaps: How far each pixel is from the middle of a line.
        cells: The number of the nearest cell of ink to each pixel.
        covered: Room for a number for each cell.
    """
    copies = np.empty((MOST_COPIES, 2), np.complex128)
    copies[: len(arms), 0], copies[: len(arms), 1] = 0, arms
    first, last, total = 0, len(arms), 0.0
    height, width = gaps.shape
    covered[:] = 0
    for level in range(deepest):
        pixels, gain = abs(pose[0] * copies[first, 1]), 0.0
        count = int(pixels / 2.5) + 1
        price = 2 * pixels / count / CELL
        for parent in range(first, last):
            for edge in range(drawn if level else 0, len(edges)):
                start = copies[parent, 0] + copies[parent, 1] * edges[edge, 0]
                step = copies[parent, 1] * edges[edge, 1] * (1 / count)
                at = pose[0] * start + pose[1] * start.conjugate() + pose[2] + 0.5 + 0.5j
                step = pose[0] * step + pose[1] * step.conjugate()
                for _ in range(count):
                    at += step
                    row, column = min(max(int(at.imag), 0), height - 1), min(max(int(at.real), 0), width - 1)
                    close, cell = 1 / (1 + gaps[row, column] ** 2), cells[row, column]
                    gain += max(close - covered[cell], 0) - price * (1 - close) ** 2
                    covered[cell] = max(close, covered[cell])
        if level and gain <= 0.002 * total:
            return total, level
        total += gain
        end = last + (last - first) * len(buds)
        if not len(buds) or end > MOST_COPIES or pixels * abs(buds[0, 1]) < 1.5:
            return total, level + 1
        for i in range(end - last):
            parent, bud = first + i // len(buds), i % len(buds)
            copies[last + i, 0] = copies[parent, 0] + copies[parent, 1] * buds[bud, 0]
            copies[last + i, 1] = copies[parent, 1] * buds[bud, 1]
        first, last = last, end
    return total, deepest


class Ground:
    """The picture as `cover` reads it."""

    def __init__(self, target: Target) -> None:
        self.target = target
        distances, (rows, columns) = ndimage.distance_transform_edt(~target.core, return_indices=True)
        self.gaps = (np.maximum(distances - 0.7, 0) / (1.5 + 0.5 * target.radius)).astype(np.float32)
        squares = rows // CELL * target.ink.shape[1] + columns // CELL
        used = np.zeros(squares.max() + 1, bool)
        used[squares] = True
        self.cells = (np.cumsum(used, dtype=np.int32) - 1)[squares]
        self.covered = np.zeros(used.sum())


class Plant:
    """A rule that is being grown from one guess."""

    def __init__(self, ground: Ground, guess: Guess, sprig: Sprig) -> None:
        self.ground, self.sprig, self.angle = ground, sprig, guess.angle
        self.pose = Pose(guess.step * guess.stem.facing, guess.stem.root)
        if guess.stem.arms > 2:  # the other arms would miss their ink
            stretch = ground.target.stretch
            scale = self.pose.scale - stretch * self.pose.scale.conjugate()
            self.pose = self.pose._replace(scale=scale, stretch=stretch * scale.conjugate())
        self.arms = np.exp(2j * np.pi * np.arange(guess.stem.arms) / guess.stem.arms)
        self.score, self.iterations = self._judge(sprig)

    def grow(self) -> Iterator[None]:
        """Make the best change, and fit the pose again, until nothing helps."""
        while True:
            score, iterations, sprig = max(
                ((*self._judge(sprig), sprig) for sprig in self._changes()),
                key=lambda option: option[0],
                default=(-np.inf, 0, self.sprig),
            )
            if improved := score > self.score + 1e-9:
                self.score, self.iterations, self.sprig = score, iterations, sprig
            yield
            if not (self._refit() or improved):
                return

    def cut_back(self, chance: random.Random) -> None:
        """Lose a few parts, so as to grow again differently."""
        for _ in range(chance.randint(1, 4)):
            self.sprig = chance.choice([*self.sprig.prunings()] or [self.sprig])
        self.score, self.iterations = self._judge(self.sprig)

    def offer(self, contest: Contest) -> None:
        """Enter it as a recipe."""
        rules, arms = self.sprig.rules(), len(self.arms)
        axiom = Axiom(arms, 360 / arms, radial=arms > 1).text(rules[0].symbol)
        shrink = self.sprig.growth ** (self.iterations - 1)
        pose = self.pose._replace(scale=self.pose.scale / shrink, stretch=self.pose.stretch / shrink)
        contest.offer(Recipe(axiom, rules, round(self.angle, 3), self.iterations, heading=0.0), pose)

    def _changes(self) -> Iterator[Sprig]:
        sprig = self.sprig
        yield from sprig.prunings()
        if len(sprig.edges) + len(sprig.buds or ()) >= MOST_PARTS:
            return
        openings = list(sprig.openings(max(1, min(4, int(150 / self.angle)))))
        for edge in self._on_ink(openings, 1.0):
            if edge not in sprig.edges:
                yield (longer := sprig._replace(edges=sprig.edges | {edge}))
                if sprig.buds is not None:  # an edge over ink that is covered gains only by what it carries
                    for bud in self._on_ink(
                        [(*edge, edge[-1] + turn) for turn in range(-2, 3)], 1 / sprig.growth
                    ):
                        yield longer._replace(buds=sprig.buds | {bud})
        if sprig.buds is not None:
            for bud in self._on_ink(openings, 1 / sprig.growth):
                if bud not in sprig.buds:
                    yield sprig._replace(buds=sprig.buds | {bud})

    def _on_ink(self, parts: list[Part], length: float) -> list[Part]:
        starts, steps = locate(parts, self.angle).T
        points = self.pose.place(starts[:, None] + steps[:, None] * length * np.linspace(0.1, 0.95, 12))
        allowed = 1.5 + 0.012 * abs(points - self.pose.shift)
        shares = (self.ground.target.depth_at(points) < allowed).mean(axis=1)
        return [part for part, share in zip(parts, shares, strict=True) if share > 0.8]

    def _parts(self, sprig: Sprig, angle: float) -> tuple[np.ndarray, np.ndarray, int]:
        trunk = sprig.trunk
        edges = locate([*trunk, *sorted(sprig.edges - trunk)], angle)
        buds = edges if sprig.buds is None else locate(sorted(sprig.buds), angle)
        return edges, buds * (1, 1 / sprig.growth), len(trunk) * (sprig.buds is None)

    def _judge(self, sprig: Sprig) -> tuple[float, int]:
        ground, pose = self.ground, np.array([self.pose.scale, self.pose.stretch, self.pose.shift])
        edges, buds, drawn = self._parts(sprig, self.angle)
        gain, levels = cover(
            edges, buds, drawn, self.arms, 16, pose, ground.gaps, ground.cells, ground.covered
        )
        return gain / len(ground.covered) - PART_COST * (len(edges) + len(sprig.buds or ())), levels

    def _segments(self, angle: float) -> np.ndarray:
        edges, buds, _ = self._parts(self.sprig, angle)
        segments = own = np.cumsum(edges, axis=1)
        for _ in range(self.iterations - 1):
            copies = (buds[:, :1, None] + buds[:, 1:, None] * segments).reshape(-1, 2)
            if len(copies) * len(self.arms) > 4000:
                break
            segments = copies if self.sprig.buds is None else np.vstack([own, copies])
        return (self.arms[:, None, None] * segments).reshape(-1, 2)

    def _refit(self) -> bool:
        """Fit the pose and the angle to the ink, and say whether that helped much."""
        if self.iterations < 2 or self.score < 0.03:
            return False
        before = self.pose, self.angle, self.score, self.iterations
        segments = self._segments(self.angle)
        motion = (self._segments(self.angle + 0.001) - segments) / 0.001
        self.pose, turned = fitting.fit(self.ground.target, segments, self.pose, (2.5, 1.5, 1), motion, 0.01)
        self.angle += turned
        self.score, self.iterations = self._judge(self.sprig)
        if self.score < before[2]:
            self.pose, self.angle, self.score, self.iterations = before
        return self.score > before[2] + 0.005


def grow_plants(contest: Contest) -> Iterator[None]:
    """Grow a plant from each guess, the likeliest first, and now and then cut back and regrow a good one."""
    ground, chance = Ground(contest.target), random.Random(0)
    starts = [
        (guess.odds * odds, guess, Sprig.seedling(growth, has_buds))
        for guess in guesses(contest.target)
        for growth, has_buds, odds in HABITS
        if has_buds or growth * guess.step < 1.03 * guess.stem.length + 4
    ]
    grown: list[Plant] = []
    offered = set()

    def tend(plant: Plant) -> Iterator[None]:
        yield from plant.grow()
        is_good = plant.score > 0.85 * max([0.05] + [other.score for other in grown])
        key = plant.sprig, plant.iterations, round(plant.score, 2)
        if is_good and plant.iterations > 1 and key not in offered:
            offered.add(key)
            plant.offer(contest)

    for count, (_, guess, sprig) in enumerate(sorted(starts, key=lambda start: -start[0])[:600]):
        yield from tend(plant := Plant(ground, guess, sprig))
        grown = sorted([*grown, plant], key=lambda plant: -plant.score)[:3]
        if count % 3 == 2 and (parent := chance.choice(grown)).score > 0.4:
            child = copy.copy(parent)
            child.cut_back(chance)
            yield from tend(child)
            if child.score > parent.score:
                grown[grown.index(parent)] = child
