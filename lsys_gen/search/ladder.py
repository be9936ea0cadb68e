"""The iterations of a recipe that are worth drawing, grown and drawn as they are asked for."""

from collections.abc import Callable, Iterable, Iterator
from functools import partial
from itertools import islice
from typing import NamedTuple

from lsys_gen.errors import RecipeError, TooLargeError
from lsys_gen.features.measuring import InkedDrawing
from lsys_gen.growth import Limits, Word
from lsys_gen.growth.fixed import FixedWord
from lsys_gen.page import Page
from lsys_gen.recipe import Recipe
from lsys_gen.turtle import Turtle, generations

MOST_SEGMENTS = 60_000  # on A4 with a 0.3 mm pen; more on a page that has more room for its pen
MOST_ITERATIONS = 240  # a spiral adds one side an iteration
LONGEST_REST = 48  # iterations without growth, after which a word counts as finished
STRIDE = 1.4  # a slow grower is drawn only each time its word has grown by this factor
EARLY = 12  # iterations during which any change in the word is worth drawing


class Stage(NamedTuple):
    """A recipe's word at one iteration, which is finished if it will grow no more."""

    iteration: int
    word: Word
    is_finished: bool = False


def stages(recipe: Recipe, page: Page, limits: Limits) -> Iterator[Stage]:
    """The iterations worth drawing: the first, each clearly longer one, and the last within limits."""
    budget = MOST_SEGMENTS * max(_capacity(page) / _capacity(Page()), 1)
    shown = longest = before = -1
    held = None
    words = islice(generations(recipe, Limits(int(min(limits.segments, budget)))), MOST_ITERATIONS + 1)
    try:
        for iteration, word in enumerate(words):
            if (size := len(word)) != before:
                latest, changed, before = word, iteration, size
            elif _is_settled(word, latest, recipe) or iteration - changed > LONGEST_REST:
                held = changed, latest, True
                break
            if size > STRIDE * shown or (iteration <= EARLY and size != shown):
                shown, longest, held = size, size, None
                yield Stage(iteration, word)
            elif size > longest:
                longest, held = size, (iteration, word, False)
    except TooLargeError:
        if shown < 0:  # the axiom alone is over the budget
            held = 0, next(generations(recipe, limits)), False
    if held:
        yield Stage(*held)


class Ladder:
    """A recipe's stages by number, each grown and drawn once, and only when it is asked for."""

    def __init__(self, recipe: Recipe, grown: Iterable[Stage], page: Page) -> None:
        self.stages: list[Stage] = []
        self._coming, self._page = iter(grown), page
        self._drawn: dict[int, InkedDrawing | None] = {}
        self._failure: Callable[[], RecipeError] | None = None
        if not self.has(0):
            self.check_end()
        self._turtle = Turtle(recipe, self.stages[0].word)

    def has(self, at: int) -> bool:
        """Whether growth gets this far."""
        try:
            while at >= len(self.stages) and not self._failure and (stage := next(self._coming, None)):
                self.stages.append(stage)
        except RecipeError as error:  # not kept, or its traceback would hold the batch in a cycle
            self._failure = partial(type(error), error.message, error.hint)
        return at < len(self.stages)

    def check_end(self) -> None:
        """Raise the error of a rule that ended growth. That matters only if a later stage was wanted."""
        if self._failure:
            raise self._failure()

    def size(self, at: int) -> int:
        """The symbols of a stage that it has."""
        return len(self.stages[at].word)

    def first_of(self, size: float) -> int:
        """The first stage with so many symbols, or else the last."""
        at = 0
        while self.size(at) < size and self.has(at + 1):
            at += 1
        return at

    def nearest(self, size: float, at: int, end: float) -> int:
        """The stage from `at` and before `end` whose size is nearest to this, as a ratio."""
        while at + 1 < end and self.size(at) < size and self.has(at + 1):
            if self.size(at) * self.size(at + 1) >= size * size:
                break
            at += 1
        return at

    def inking(self, at: int) -> InkedDrawing | None:
        """The drawing of a stage that it has, or None if that is blank."""
        if at not in self._drawn:
            self._drawn[at] = InkedDrawing.of(self._turtle.trace(self.stages[at].word), self._page)
        return self._drawn[at]


def _is_settled(word: Word, before: Word, recipe: Recipe) -> bool:
    """Whether a word is known to be the same as an earlier one. Drawing rules could hide a difference."""
    return word is before or (
        isinstance(word, FixedWord) and not recipe.interpretation and word.repeats(before)
    )


def _capacity(page: Page) -> float:
    short, long = page.room
    return short * long / page.pen**2
