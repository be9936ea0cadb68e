"""How many iterations suit a paper and pen."""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from itertools import chain, islice

from lsys_gen.errors import RecipeError, TooLargeError
from lsys_gen.features.measuring import InkedDrawing
from lsys_gen.growth import Limits, Word
from lsys_gen.growth.fixed import FixedWord
from lsys_gen.page import Page
from lsys_gen.recipe import Recipe
from lsys_gen.turtle import generations, trace

MOST_CROWDING = 0.33  # beyond it, neighbouring lines run together
MOST_TONE = 0.21  # beyond it, a pattern turns to grey
LEAST_STEP = 1.4  # in pens, for the mean segment: the pen cannot show a shorter one
FEWEST_SEGMENTS = 150  # with fewer distinct ones there is no picture yet, so crowding is put up with
MOST_SEGMENTS = 60_000  # on A4 with a 0.3 mm pen; more on a page that has more room for its pen
MOST_ITERATIONS = 240  # a spiral adds one side an iteration
LONGEST_REST = 48  # iterations without growth, after which a word counts as finished
MOST_STRAIN_WHOLE = 1.8  # a figure that comes to an end is better a little crowded than cut short
STRIDE = 1.4  # a slow grower is drawn only each time its word has grown by this factor
EARLY = 12  # iterations during which any change in the word is worth drawing
LEAST_GAIN = 1.03  # in ink, for an iteration to count as adding something
LEAST_UNFOLDING = 0.03  # in proportions: a spiral that is still coming round may gain no ink on the page
LEAST_RISE = 0.25  # the power of its segments with which ink must rise for iterations to be leapt over
LONGEST_LEAP = 5.0  # as a factor on the size of the word
PATIENCE = 3  # drawings in a row that may add nothing before the figure counts as finished


@dataclass(frozen=True, slots=True)
class Stage:
    """A recipe's word at one iteration, which is finished if it will grow no more."""

    iteration: int
    word: Word
    is_finished: bool = False


def fitted(recipe: Recipe, page: Page = Page(), limits: Limits = Limits()) -> Recipe:
    """The recipe with its iteration count set, if it had none."""
    if recipe.iterations is not None:
        return recipe
    return recipe.replace(iterations=fit(recipe, stages(recipe, page, limits), page)[0])


def stages(recipe: Recipe, page: Page, limits: Limits) -> Iterator[Stage]:
    """The iterations worth drawing: the first, each clearly longer one, and the last within limits."""
    budget = MOST_SEGMENTS * max(_capacity(page) / _capacity(Page()), 1)
    shown, held, latest = -1, None, None
    words = islice(generations(recipe, Limits(int(min(limits.segments, budget)))), MOST_ITERATIONS + 1)
    try:
        for iteration, word in enumerate(words):
            size = len(word)
            if latest is None or size != len(latest.word):
                latest = Stage(iteration, word)
            elif _is_settled(word, latest.word, recipe) or iteration - latest.iteration > LONGEST_REST:
                held = Stage(latest.iteration, latest.word, is_finished=True)
                break
            if size > STRIDE * shown or (iteration <= EARLY and size != shown):
                shown, held = size, None
                yield Stage(iteration, word)
            elif size > (len(held.word) if held else shown):
                held = Stage(iteration, word)
    except TooLargeError:
        if shown < 0:  # the axiom alone is over the budget
            held = Stage(0, next(generations(recipe, limits)))
    if held:
        yield held


def fit(recipe: Recipe, grown: Iterable[Stage], page: Page) -> tuple[int, InkedDrawing | None]:
    """The deepest iteration whose lines the pen can keep apart, and its drawing if it has one."""
    if _may_finish(recipe):
        last, grown = _looked_ahead(grown)
        if last and last.is_finished and (whole := _whole(recipe, last, page)):
            return last.iteration, whole
    chosen, best, idle, coming = 0, None, 0, _Leaps(grown)
    small: list[Stage] = []
    for stage in coming:
        if best is None and len(stage.word) < FEWEST_SEGMENTS:
            small.append(stage)
            continue
        try:
            inking = _ink(recipe, stage, page)
        except RecipeError:  # its steps have grown out of all range
            if best is None:
                raise
            coming.end()
            continue
        if inking is None:
            continue
        if best and _is_picture(best) and _strain(inking) > 1:
            coming.end()
        elif best and coming.has_leapt and not _is_rising(inking, best):
            coming.go_back(stage)
        elif best and not _adds(inking, best):
            if (idle := idle + 1) == PATIENCE:
                break
        else:
            before, chosen, best, idle = best, stage.iteration, inking, 0
            if _is_picture(best) and _next_is_crowded(best, None if coming.has_leapt else before):
                break
            # Strain seldom rises faster than the word grows, so a word this much longer is likely to fit.
            coming.leap(len(stage.word) * min(1 / _strain(best), LONGEST_LEAP))
    while best is None and small:
        stage = small.pop()
        best = _ink(recipe, stage, page)
        chosen = stage.iteration if best else max(chosen, stage.iteration)
    return chosen, best


class _Leaps:
    """Stages in order, but for those leapt over, which are kept in case the leap goes too far."""

    def __init__(self, grown: Iterable[Stage]) -> None:
        self._coming, self._size, self._may_leap = iter(grown), 0.0, True
        self._passed: list[Stage] = []

    def __iter__(self) -> Iterator[Stage]:
        while stage := next(self._coming, None):
            if len(stage.word) < self._size and (following := next(self._coming, None)):
                self._passed.append(stage)
                self._coming = chain([following], self._coming)
            else:
                yield stage

    @property
    def has_leapt(self) -> bool:
        """Whether stages were passed over on the way to the last one given."""
        return bool(self._passed)

    def leap(self, size: float) -> None:
        """Go on to the first stage whose word has this size, or else to the last."""
        self._size, self._passed = size if self._may_leap else 0, []

    def go_back(self, stage: Stage) -> None:
        """Give the stages that were just passed over, this one again, and the rest without leaps."""
        self._coming = chain(self._passed, [stage], self._coming)
        self._passed, self._size, self._may_leap = [], 0, False

    def end(self) -> None:
        """Give only the stages that were just passed over."""
        self._coming, self._passed, self._size, self._may_leap = iter(self._passed), [], 0, False


def _is_settled(word: Word, before: Word, recipe: Recipe) -> bool:
    """Whether a word is known to be the same as an earlier one. Drawing rules could hide a difference."""
    return word is before or (
        isinstance(word, FixedWord) and not recipe.interpretation and word.repeats(before)
    )


def _may_finish(recipe: Recipe) -> bool:
    """Whether conditions may bring growth to an end, as no rule without one leads back to its own symbol."""
    free = [rule for rule in recipe.rules if not rule.condition]
    return len(free) < len(recipe.rules) and not any(rule.symbol in rule.word for rule in free)


def _looked_ahead(grown: Iterable[Stage]) -> tuple[Stage | None, Iterable[Stage]]:
    """The last stage, and all of them again. A rule that fails late raises only if they are read that far."""
    seen: list[Stage] = []

    def until(error: RecipeError) -> Iterator[Stage]:
        yield from seen
        raise error

    try:
        seen.extend(grown)
    except RecipeError as error:
        return None, until(error)
    return seen[-1], seen


def _whole(recipe: Recipe, stage: Stage, page: Page) -> InkedDrawing | None:
    """The drawing of a finished word, unless it is far too fine. Earlier ones only lack parts of it.

    A warp stretches what there is over its sheet, so an earlier one would be another picture.
    """
    with suppress(RecipeError):
        if (inking := _ink(recipe, stage, page)) and (recipe.warp or _strain(inking) <= MOST_STRAIN_WHOLE):
            return inking
    return None


def _capacity(page: Page) -> float:
    short, long = page.room
    return short * long / page.pen**2


def _ink(recipe: Recipe, stage: Stage, page: Page) -> InkedDrawing | None:
    return InkedDrawing.of(trace(stage.word, recipe.replace(iterations=stage.iteration)), page)


def _is_picture(inking: InkedDrawing) -> bool:
    return len(inking.segments) >= FEWEST_SEGMENTS


def _adds(inking: InkedDrawing, before: InkedDrawing) -> bool:
    """Whether there is more to see than before. Steps that have shrunk to nothing add no ink."""
    more_ink = inking.length / inking.pen > LEAST_GAIN * before.length / before.pen
    unfolds = abs(inking.width * before.height - before.width * inking.height) > (
        LEAST_UNFOLDING * inking.width * before.height
    )
    more_segments = len(inking.segments) > len(before.segments)
    return more_segments and (more_ink or unfolds or not _is_picture(before))


def _strain(inking: InkedDrawing) -> float:
    """How near the drawing is to being too fine for the pen, which it is above 1."""
    step = inking.length / len(inking.segments) / inking.pen
    return max(inking.crowding / MOST_CROWDING, inking.tone / MOST_TONE, LEAST_STEP / step)


def _is_rising(inking: InkedDrawing, before: InkedDrawing) -> bool:
    """Whether ink still rises with the segments. When it hardly does, they only fill a spiral's eye."""
    more = len(inking.segments) / len(before.segments)
    return more > 1 and bool(inking.length / inking.pen > more**LEAST_RISE * before.length / before.pen)


def _next_is_crowded(inking: InkedDrawing, before: InkedDrawing | None) -> bool:
    """Whether the strain is rising so fast that the next and costliest drawing need not be made."""
    rise = _strain(inking) / _strain(before) if before else 1
    return _strain(inking) * max(rise**0.7, 1.15) > 1
