"""Growing, drawing and measuring one candidate after another."""

from collections.abc import Iterator
from copy import copy
from dataclasses import dataclass
from itertools import tee
from typing import cast

from lsys_gen.errors import TooLargeError
from lsys_gen.features.measuring import Features, InkedDrawing, survey
from lsys_gen.features.pose import upright
from lsys_gen.growth import Limits, Word, never_draws, never_grows
from lsys_gen.recipe import Recipe
from lsys_gen.recipe.warps import copies, moves_of
from lsys_gen.search.fit import fit
from lsys_gen.search.ladder import Stage, stages
from lsys_gen.search.plan import Candidate, Plan
from lsys_gen.turtle import grow, trace


@dataclass(frozen=True, slots=True)
class Trial:
    """A candidate, its recipe with the iterations settled, and its measurements or why there are none."""

    candidate: Candidate
    recipe: Recipe
    outcome: Features | str


def can_be_turned(recipe: Recipe) -> bool:
    """Whether another heading only turns its drawing."""
    return not (recipe.susceptibility or recipe.boundary or recipe.is_spatial or recipe.warp)


def standing(recipe: Recipe, inking: InkedDrawing) -> Recipe:
    """The recipe with the heading at which this drawing of it is upright. It is the same object if it is."""
    turn = upright(inking) if can_be_turned(recipe) else 0
    return recipe.replace(heading=round((recipe.heading + turn) % 360, 2)) if turn else recipe


class Evaluator:
    """Tries one batch. It keeps the last candidate's words, so that an angle sweep expands them once."""

    def __init__(self, plan: Plan) -> None:
        self._page = plan.page
        self._max_segments = plan.max_segments
        self._found: dict[tuple[Recipe, bool], tuple[Recipe, Features | str]] = {}  # a brood may have twins
        self._grown: Recipe | None = None
        self._growth: str | Word | Iterator[Stage] = ""

    def trial(self, candidate: Candidate) -> Trial:
        """Measure a candidate. Whatever goes wrong with it costs its own row and no more."""
        try:
            key = candidate.recipe, candidate.posed
            if (found := self._found.get(key)) is None:
                found = self._found[key] = self._measure(*key)
            return Trial(candidate, *found)
        except Exception as error:
            self._grown = None
            return Trial(
                candidate, candidate.recipe, "too_large" if isinstance(error, TooLargeError) else "error"
            )

    def _measure(self, recipe: Recipe, posed: bool) -> tuple[Recipe, Features | str]:
        if not (self._grown and _grow_alike(recipe, self._grown)):
            self._growth, self._grown = self._grow(recipe), recipe
        if isinstance(self._growth, str):
            return recipe, self._growth
        if isinstance(self._growth, Word):
            inking = InkedDrawing.of(trace(self._growth, recipe), self._page)
        else:
            iterations, inking = fit(recipe, copy(self._growth), self._page)
            recipe = recipe.replace(iterations=iterations)
        if inking is None:
            return recipe, "draws_nothing"
        if inking.is_straight:
            return recipe, "straight_line"
        if posed and (turned := standing(recipe, inking)) is not recipe:
            recipe, inking = turned, InkedDrawing.of(trace(self._word(recipe), turned), self._page) or inking
        return recipe, survey(inking)

    def _word(self, recipe: Recipe) -> Word:
        """The word of the last candidate, at the iterations that were settled on."""
        if isinstance(self._growth, Iterator):
            return next(stage.word for stage in copy(self._growth) if stage.iteration == recipe.iterations)
        return cast(Word, self._growth)

    def _grow(self, recipe: Recipe) -> str | Word | Iterator[Stage]:
        """A reason not to grow it, its word, or its stages in a form that each copy reads from the start."""
        if never_draws(recipe):
            return "draws_nothing"
        if never_grows(recipe):
            return "never_grows"
        limits = Limits(max(self._max_segments // _copies(recipe), 1))
        if recipe.iterations is None:
            return tee(stages(recipe, self._page, limits), 1)[0]
        return grow(recipe, limits)


def _grow_alike(one: Recipe, other: Recipe) -> bool:
    """Whether two recipes have the same words. Most differ in their rules, which is quickest to see."""
    if one.rules != other.rules or one.iterations != other.iterations:
        return False
    return one.word_key == other.word_key and _copies(one) == _copies(other)


def _copies(recipe: Recipe) -> int:
    """How many times its warp draws each segment."""
    return copies(moves_of(recipe.warp)) if recipe.warp else 1
