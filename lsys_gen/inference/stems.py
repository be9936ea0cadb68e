"""Guessing where a plant stands, and its step and angle, from its longest straight lines."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from lsys_gen.compiled import allocating_kernel
from lsys_gen.inference.target import Target

COMPASS = np.exp(1j * np.radians(np.arange(0, 360, 0.5)))
FORKS = np.r_[-170:-7.9:0.5, 8:170.1:0.5]  # the angles at which a branch may leave a stem


class Stem(NamedTuple):
    """A straight line of ink that may be the trunk of a plant, or of each of `arms` plants round a centre."""

    root: complex
    facing: complex
    length: float
    arms: int
    odds: float


class Guess(NamedTuple):
    """A stem, with the length in pixels of a step of the rule at its largest, and the rule's angle."""

    stem: Stem
    step: float
    angle: float
    odds: float


@allocating_kernel
def rays(depth: np.ndarray, origins: np.ndarray, facings: np.ndarray, blot: float) -> np.ndarray:
    """How far the ink goes from each origin in each direction. Ink deeper than `blot` counts for less."""
    lengths = np.zeros((len(origins), len(facings)))
    for i in range(len(origins)):
        for j in range(len(facings)):
            at = origins[i] + 0.5 + 0.5j
            while depth[int(at.imag), int(at.real)] < 1:  # the border is blank, so this ends
                lengths[i, j] += 1.0 if depth[int(at.imag), int(at.real)] > blot else 0.3
                at += facings[j]
    return lengths


def guesses(target: Target) -> Iterator[Guess]:
    """Every likely stem with every likely step and angle."""
    for stem in find_stems(target):
        forks = _forks(target, stem)
        steps = [(stem.length / parts, 0.3 / parts**0.5) for parts in range(1, 6)]
        angles = [(seen, 0.1) for seen in target.angles[:1]]
        for place, angle, odds in forks:
            steps += [(place / parts, odds / parts**1.5) for parts in range(1, 5)]
            angles += [(angle / parts, odds * weight) for parts, weight in ((1, 1), (2, 0.4), (3, 0.1))]
        steps = [(step, odds) for step, odds in steps if step > max(6, 0.02 * target.size)]
        for step, step_odds in _pooled(steps, 0.015 * stem.length / 2 + 1)[:8]:
            for angle, angle_odds in _pooled([pair for pair in angles if pair[0] > 5], 1.5)[:4]:
                yield Guess(stem, step, angle, stem.odds * step_odds * angle_odds)


def find_stems(target: Target) -> list[Stem]:
    """The likeliest trunks: long lines from a lonely end, and from the middle of a symmetric figure."""
    ends, inward = target.ends, target.centre - target.corners
    corners = target.corners + inward / (abs(inward) + 1e-9) * (target.radius - 0.5)
    origins = np.r_[ends[np.argsort(-abs(ends - target.centre))[:1500]], corners]
    lengths = rays(target.depth, origins, COMPASS, -target.radius - 2)
    # A root has the ground to itself, where the tip of a trunk has twigs about it.
    crowds = (abs(origins[:, None] - target.sample) < 0.12 * target.size).sum(axis=1)
    merits = lengths.max(axis=1) / (crowds + 8) ** 0.5
    merits[len(origins) - len(corners) :] *= 0.6
    stems: list[Stem] = []
    for i in np.argsort(-merits):
        if len(stems) < 5 and all(abs(origins[i] - stem.root) > 4 * target.radius + 6 for stem in stems):
            odds = (merits[i] / (merits.max() + 1e-9)) ** 3
            stems.append(_stem(target, origins[i], lengths[i], 1, odds))
    if (order := target.symmetry) > 1:
        lengths = rays(target.depth, np.array([target.middle]), COMPASS, -target.radius - 2)[0]
        for odds in (2.0, 0.6):
            for arms in [order] + ([order // 2] if order % 2 == 0 and order > 4 else []):
                stems.append(_stem(target, target.middle, lengths, arms, odds if arms == order else odds / 4))
            sector = np.angle((COMPASS / stems[-1].facing) ** order) / order
            lengths = np.where(abs(sector) < 0.1, 0, lengths)
    return [stem for stem in stems if stem.length > 6]


def _stem(target: Target, root: complex, lengths: np.ndarray, arms: int, odds: float) -> Stem:
    longest = (lengths >= lengths.max() - 2) & ((COMPASS / COMPASS[lengths.argmax()]).real > 0.99)
    facing = np.exp(1j * np.angle(COMPASS[longest].sum()))
    fan = facing * np.exp(1j * np.radians(np.arange(-0.3, 0.31, 0.1)))
    reach = rays(target.depth, np.array([root]), fan, -np.inf)[0]
    facing = fan[reach >= reach.max() - 1].mean()
    return Stem(complex(root), complex(facing), reach.max() - target.radius - 1, arms, odds)


def _forks(target: Target, stem: Stem) -> list[tuple[float, float, float]]:
    """The longest branches: how far up the stem each leaves, at what angle, and its odds."""
    places = np.arange(0, stem.length + 2)
    facings = stem.facing * np.exp(1j * np.radians(FORKS))
    lengths = rays(target.depth, stem.root + stem.facing * places, facings, -target.radius - 2)
    lengths -= (target.radius + 1) / abs(np.sin(np.radians(FORKS)))  # the part that is inside the stem
    lengths *= np.where(abs(FORKS) > 95, 0.5, 1)
    forks: list[tuple[float, float, float]] = []
    longest = lengths.max()
    while len(forks) < 6 and (length := lengths.max()) > max(4, 0.25 * longest):
        row, column = np.unravel_index(lengths.argmax(), lengths.shape)
        blur = (2 * target.radius + 3) / abs(np.sin(np.radians(FORKS[column]))) + 3
        near = (abs(places - places[row]) < blur)[:, None] & (abs(FORKS - FORKS[column]) < 10)
        rows, columns = np.nonzero(near & (lengths > 0.93 * length - 1))
        forks.append((places[rows].mean(), abs(FORKS[columns].mean()), (length / longest) ** 2))
        lengths[near] = 0
    return forks


def _pooled(values: list[tuple[float, float]], within: float) -> list[tuple[float, float]]:
    """Values with their odds, those that nearly agree made one, the likeliest first with odds of 1."""
    pools: list[tuple[float, float]] = []
    for value, odds in sorted(values, key=lambda pair: -pair[1]):
        for i, (mean, total) in enumerate(pools):
            if abs(value - mean) < within:
                pools[i] = (mean * total + value * odds) / (total + odds), total + odds
                break
        else:
            pools.append((value, odds))
    pools.sort(key=lambda pair: -pair[1])
    return [(value, odds / pools[0][1]) for value, odds in pools]
