"""How many iterations suit a paper and pen."""

import math
from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import islice
from typing import cast

from lsys_gen.errors import RecipeError
from lsys_gen.features.measuring import InkedDrawing
from lsys_gen.growth import Limits
from lsys_gen.page import Page
from lsys_gen.recipe import Recipe
from lsys_gen.search.ladder import Ladder, Stage, stages

MOST_CROWDING = 0.33  # beyond it, neighbouring lines run together
MOST_TONE = 0.21  # beyond it, a pattern turns to grey
LEAST_STEP = 1.4  # in pens, for the mean segment: the pen cannot show a shorter one
FEWEST_SEGMENTS = 150  # with fewer distinct ones there is no picture yet, so crowding is put up with
MOST_STRAIN_WHOLE = 1.8  # a figure that comes to an end is better a little crowded than cut short
LEAST_GAIN = 1.03  # in ink, for an iteration to count as adding something
LEAST_UNFOLDING = 0.03  # in proportions: a spiral that is still coming round may gain no ink on the page
INK_POWER = 0.25  # the power of its segments with which ink must rise for iterations to be leapt over
USUAL_SIZE = 3000  # symbols in the word that is drawn first; most figures fit at about twice that
LEAP_POWER = 1.5  # of the strain, by which the size of a word is divided to find one that just fits
LONGEST_LEAP = 6.0  # as a factor on the size of the word
USUAL_POWER = 0.3  # of the word's size, with which strain is taken to rise until two drawings tell
CAUTION = 0.7  # the share of the power that they tell which is counted on
LEAST_RISE = 1.12  # in strain, that the next stage is expected to bring
DWINDLED, MANY_MORE = 0.015, 1.2  # a share of the ink, and a factor on the steps
PATIENCE = 3  # drawings in a row that may add nothing before the figure counts as finished


def fitted(recipe: Recipe, page: Page = Page(), limits: Limits = Limits()) -> Recipe:
    """The recipe with its iteration count set, if it had none."""
    if recipe.iterations is not None:
        return recipe
    return recipe.replace(iterations=fit(recipe, stages(recipe, page, limits), page)[0])


def fit(recipe: Recipe, grown: Iterable[Stage], page: Page) -> tuple[int, InkedDrawing | None]:
    """The deepest iteration whose lines the pen can keep apart, and its drawing if it has one.

    It draws few of the stages. It begins at one of the usual size, and goes by how strained that is.
    The drawing holds the recipe as it was given.
    """
    ladder = Ladder(recipe, grown, page)
    at = _whole(recipe, ladder) if _may_finish(recipe) else None
    if at is None:
        at = _from_the_middle(ladder)
    if at is None:
        at = _from_the_foot(ladder)
    return ladder.stages[at].iteration, ladder.inking(at)


def _whole(recipe: Recipe, ladder: Ladder) -> int | None:
    """The stage of a finished word, unless it is far too fine. Earlier ones only lack parts of it.

    A warp stretches what there is over its sheet, so an earlier one would be another picture.
    """
    last = ladder.first_of(math.inf)
    with suppress(RecipeError):
        inking = ladder.inking(last) if ladder.stages[last].is_finished else None
        if inking and (recipe.warp or _strain(inking) <= MOST_STRAIN_WHOLE):
            return last
    return None


def _from_the_middle(ladder: Ladder) -> int | None:
    """The stage that fits, or None if the figure may have been finished before the first that was tried."""
    at, lowest, end = ladder.first_of(USUAL_SIZE), ladder.first_of(FEWEST_SEGMENTS), math.inf
    while at > lowest and ladder.has(at + 1):
        try:
            inking = ladder.inking(at)
        except RecipeError:
            break
        if inking is None or not _is_picture(inking):
            break
        if _strain(inking) <= 1:
            return _climb(ladder, at, end, must_rise=True)
        size, end, at = _fitting_size(ladder.size(at), inking), at + 1, at - 1
        while at > lowest and ladder.size(at) > size:
            at -= 1
    return None


def _from_the_foot(ladder: Ladder) -> int:
    """The stage that fits, from the first that is worth drawing. Failing that, the last that draws."""
    at = lowest = ladder.first_of(FEWEST_SEGMENTS)
    while ladder.has(at):
        if ladder.inking(at):
            return cast(int, _climb(ladder, at, math.inf))
        at += 1
    ladder.check_end()
    return next((small for small in reversed(range(lowest)) if ladder.inking(small)), at - 1)


def _climb(ladder: Ladder, at: int, end: float, must_rise: bool = False) -> int | None:
    """The last stage that fits, from `at`, which does. With `must_rise`, None if ink has stopped rising."""
    chosen, idle, may_leap, power = at, 0, True, USUAL_POWER
    best = latest = cast(InkedDrawing, ladder.inking(at))
    while at + 1 < end and idle < PATIENCE:
        size, has_next, is_best = ladder.size(chosen), ladder.has(at + 1), at == chosen
        growth = ladder.size(at + 1) / max(size, 1) if has_next else 1
        if is_best and _is_picture(best) and _strain(best) * max(growth**power, LEAST_RISE) > 1:
            break  # the next and costliest drawing need not be made
        if not has_next:
            ladder.check_end()
            break
        to = ladder.nearest(_fitting_size(size, best), at + 1, end) if may_leap and is_best else at + 1
        try:
            inking = ladder.inking(to)
        except RecipeError:  # its steps have grown out of all range
            end = to
            continue
        if inking is None:
            at = to
            continue
        adds = _adds(inking, best)
        if to > at + 1 and not must_rise and not _is_rising(inking, best):
            may_leap = False
        elif _is_picture(best) and _is_too_fine(inking, is_wanted=must_rise or adds):
            end = to
        elif must_rise and not _is_rising(inking, best):
            return None
        elif adds:
            power = _power(_strain(inking) / _strain(best), ladder.size(to) / max(size, 1))
            chosen, at, best, latest, idle, must_rise = to, to, inking, inking, 0, False
        else:
            at, idle, latest = to, PATIENCE if _has_dwindled(inking, latest) else idle + 1, inking
    return chosen


def _may_finish(recipe: Recipe) -> bool:
    """Whether conditions may bring growth to an end, as no rule without one leads back to its own symbol."""
    free = [rule for rule in recipe.rules if not rule.condition]
    return len(free) < len(recipe.rules) and not any(rule.symbol in rule.word for rule in free)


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
    return max(_strains(inking))


def _is_too_fine(inking: InkedDrawing, is_wanted: bool) -> bool:
    """A drawing that would not be chosen anyway gets only the quickest test."""
    return any(strain > 1 for strain in islice(_strains(inking), None if is_wanted else 1))


def _strains(inking: InkedDrawing) -> Iterator[float]:
    """The quickest to measure comes first."""
    yield LEAST_STEP * inking.pen * len(inking.segments) / inking.length
    yield inking.tone / MOST_TONE
    yield inking.crowding / MOST_CROWDING


def _is_rising(inking: InkedDrawing, before: InkedDrawing) -> bool:
    """Whether ink still rises with the segments. When it hardly does, they only fill a spiral's eye."""
    more = len(inking.segments) / len(before.segments)
    return more > 1 and bool(inking.length / inking.pen > more**INK_POWER * before.length / before.pen)


def _has_dwindled(inking: InkedDrawing, before: InkedDrawing) -> bool:
    """Whether many more steps gave next to no ink or room, as in a spiral's eye. More will give less."""
    is_still = (
        abs(inking.size / before.size - 1) < DWINDLED and inking.length < (1 + DWINDLED) * before.length
    )
    return is_still and inking.drawing.steps > MANY_MORE * before.drawing.steps


def _fitting_size(size: int, inking: InkedDrawing) -> float:
    """About how many symbols would just fit, if a word of this size gave this drawing."""
    return size * min(_strain(inking) ** -LEAP_POWER, LONGEST_LEAP)


def _power(rise: float, growth: float) -> float:
    """The power of the word's size with which strain is likely to go on, after a rise with some growth."""
    return min(max(CAUTION * math.log(rise) / math.log(growth), 0), 1) if growth > 1 else USUAL_POWER
