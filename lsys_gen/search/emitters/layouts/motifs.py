"""A find as a motif: its shape at any size, and its rules under names that no other motif has."""

import re
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from lsys_gen.errors import RecipeError
from lsys_gen.growth import Limits
from lsys_gen.page import Page
from lsys_gen.recipe import Recipe, Rule, tokens
from lsys_gen.recipe.expression import number_text
from lsys_gen.recipe.words import parts
from lsys_gen.search.fit import fit
from lsys_gen.search.ladder import stages

POINTS = 600
MOST_SEGMENTS = 6000  # in one copy
LONGEST = 700  # characters in a motif's recipe
ROOTED = 0.12  # a start with less than this share of the figure behind it is a root
SMALLEST = 0.04  # of the page, for a copy to have its iterations fitted
USUAL = 0.35  # the share of the page at which a motif's shape is taken for laying it out
WHOLE = 0.5  # and at which it is taken to have grown its outline
MOST_CROWDING = 0.45
LEAST_FILL = 0.6  # of its disc, for a round motif
MOST_CHANGE = 0.22  # in its outline

# Contexts, and settings that would have to hold for the whole arrangement.
_ONLY_ALONE = re.compile(r" [<>] |interpretation|dialect|suscept|boundary|draw =|warp =")
_NAME = re.compile(r"(?<![\w.])[A-Za-z]\w*")


class Shape(NamedTuple):
    """A motif at some iterations, in a frame where it reaches from its foot at 0 to its tip at 1.

    Attributes:
        points: Points along its ink.
        start: Where its turtle starts.
        step: Its turtle's first step.
        outline: Its outline, as a fingerprint has it.
        crowding: The share of its ink that runs together at arm's length.
    """

    iterations: int
    points: np.ndarray
    start: complex
    step: complex
    outline: np.ndarray
    crowding: float

    @property
    def fill(self) -> float:
        """The share of its disc that has ink, in cells a twelfth of the way across."""
        return len(np.unique(np.floor(self.points.real * 6) + 1j * np.floor(self.points.imag * 6))) / 113


class Motif(NamedTuple):
    """A recipe to be copied. A round one is placed by its centre, and any other by its foot.

    Attributes:
        thinning: The power of its size with which the recipe's `count` is to fall, if it has one.
    """

    recipe: Recipe
    is_round: bool
    page: Page
    thinning: float = 0

    def thinned(self, share: float) -> "Motif":
        """The motif with as many parts as suit this share of the page."""
        if not self.thinning:
            return self
        count = self.recipe.values["count"] * min(1.3 * _rounded(share), 1) ** self.thinning
        return Motif(self.recipe.with_setting("count", max(round(count), 10)), self.is_round, self.page)

    def shape(self, share: float = USUAL) -> Shape:
        """Its shape with as much detail as the pen can show across this share of the page."""
        return _shape(self.thinned(share), _rounded(share))

    def flaw(self, share: float) -> float:
        """Above 1 if at this share of the page it is a blot, bare spokes, or short of its own outline."""
        shape = self.shape(share)
        apart = np.linalg.norm(shape.outline - self.shape(WHOLE).outline)
        bareness = LEAST_FILL / shape.fill if self.is_round else 0
        return max(shape.crowding / MOST_CROWDING, float(apart) / MOST_CHANGE, bareness)


class Cast(NamedTuple):
    """The motifs that a layout may use."""

    rounds: tuple[Motif, ...]
    sprigs: tuple[Motif, ...]


@lru_cache(maxsize=4096)
def can_be_copied(line: str) -> bool:
    """Whether the recipe with this canonical line draws the same among others, wherever it is set down."""
    if len(line) > LONGEST or _ONLY_ALONE.search(line):
        return False
    recipe = Recipe.parse(line)
    if recipe.is_spatial or recipe.is_random or set("_%") & set(recipe.words):
        return False
    return all(rule.symbol.isalpha() for rule in recipe.rules)


def renamed(recipe: Recipe, tag: str, mirrored: bool) -> tuple[str, list[Rule]]:
    """Its axiom and rules with a subscript on its own symbols, and its angles and constants written out.

    >>> axiom, rules = renamed(Recipe.parse("X; X -> F+X; angle = 30"), "a", mirrored=True)
    >>> axiom, str(rules[0])
    ('X_a', 'X_a -> F-(30)X_a')
    """
    own = {rule.symbol for rule in recipe.rules}
    bare = {"+": recipe.angle + recipe.offset, "-": recipe.angle}
    bare |= dict.fromkeys("<>", recipe.length_factor)
    values = {
        name: number_text(value).join("()" if value < 0 else ("", ""))
        for name, value in recipe.values.items()
    }

    def written_out(text: str, params: tuple[str, ...]) -> str:
        return _NAME.sub(lambda name: name[0] if name[0] in params else values.get(name[0], name[0]), text)

    def module(text: str, params: tuple[str, ...]) -> str:
        symbol, arguments = parts(text)
        if symbol in bare and not arguments:
            arguments = (number_text(bare[symbol]),)
        symbol = f"{symbol}_{tag}" if symbol in own else symbol
        symbol = {"+": "-", "-": "+"}.get(symbol, symbol) if mirrored else symbol
        return f"{symbol}({written_out(','.join(arguments), params)})" if arguments else symbol

    def word(text: str, params: tuple[str, ...] = ()) -> str:
        return "".join(module(one, params) for one in tokens(text, recipe))

    return word(recipe.axiom), [
        replace(
            rule,
            symbol=f"{rule.symbol}_{tag}",
            word=word(rule.word, rule.params),
            condition=written_out(rule.condition, rule.params),
        )
        for rule in recipe.rules
    ]


def _rounded(share: float) -> float:
    return float(max(2 ** (round(3 * np.log2(share)) / 3), SMALLEST))


@lru_cache(maxsize=2048)
def _shape(motif: Motif, share: float) -> Shape:
    page = replace(motif.page, pen=min(1.15 * motif.page.pen / share, motif.page.room[0] / 4))
    recipe = motif.recipe.replace(heading=0.0)
    iterations, inking = fit(recipe, stages(recipe, page, Limits(MOST_SEGMENTS)), page)
    if inking is None:
        raise RecipeError("this motif draws nothing at that size.")
    ends = inking.segments.view(complex)
    passed = np.cumsum(abs(ends[:, 1] - ends[:, 0]))
    due = (np.arange(POINTS) + 0.5) * passed[-1] / POINTS
    at = np.searchsorted(passed, due)
    points = ends[at, 1] + (ends[at, 0] - ends[at, 1]) * (passed[at] - due) / np.diff(passed, prepend=0)[at]
    every = ends.ravel()
    if motif.is_round:
        foot = complex(ends.mean(axis=1) @ np.diff(passed, prepend=0) / passed[-1])
        foot = 0 if abs(foot) < 0.08 * abs(every).max() else foot
        reach = every[np.argmax(abs(every - foot).round(9))] - foot
    else:
        way = np.exp(1j * np.angle(points.mean()))
        along = (every / way).real
        is_rooted = -along.min() < ROOTED * np.ptp(along)
        foot = 0 if is_rooted else every[np.argmax(abs(every - points.mean()))]
        way = np.exp(1j * np.angle(points.mean() - foot))
        reach = way * ((every - foot) / way).real.max()
    frame = (points - foot) / reach, complex(-foot / reach), complex(1 / reach)
    return Shape(iterations, *frame, inking.outline.ravel(), inking.crowding)
