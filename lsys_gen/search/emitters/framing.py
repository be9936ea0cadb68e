"""Warped finds brought so near that they fill the page. They begin lines of their own.

A child is drawn two or three times, for its window and its tone, and needs good finds.
"""

import math
from collections.abc import Iterator, Sequence
from contextlib import suppress
from random import Random
from typing import Self

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from lsys_gen.errors import RecipeError
from lsys_gen.features.measures.focus import darkest
from lsys_gen.page import Page
from lsys_gen.recipe import Recipe
from lsys_gen.recipe.warps import Move, moves_of
from lsys_gen.scoring.metrics import inking_of
from lsys_gen.search.archive import Archive, Parent
from lsys_gen.search.emitter import Breeder, Invented, Parents
from lsys_gen.search.emitters.grafting import Grafting, toned
from lsys_gen.search.emitters.grammars.cloths import move, shaped
from lsys_gen.search.emitters.invention import FIRST_WAIT
from lsys_gen.search.emitters.warp_changes import MOST_COPIES
from lsys_gen.search.plan import Plan
from lsys_gen.search.themes import GRAFT
from lsys_gen.turtle import draw

WINDOWS = range(22, 6, -1)  # their sides, in boxes of which the whole picture has 32
INKED = 0.97  # the share of a window's boxes that must have ink
OFF_CENTRE = 0.28  # of a window's side: how far from its middle the darkest spot may be
MOST_LAST = 0.8  # a whorl that shrinks less would need too many petals to wind down to an eye
ARMS = 1, 1, 1, 2, 3, 5
ROW = 60  # degrees: petals that are nearer than this to the one before lie in a row


class Framing(Breeder):
    """A close-up of a warped find."""

    name = "framing"
    modes = ("evolve",)
    learns = True
    brood = 1
    cost = 2.0
    ripens = Grafting.ripens

    @classmethod
    def for_plan(cls, plan: Plan) -> Sequence[Self]:
        return [cls(0.03, waits=FIRST_WAIT)] if plan.invent else []

    def parents(self, archive: Archive, rng: Random) -> Iterator[Parents]:
        return archive.suitable(
            lambda: archive.leader(rng), lambda one: _is_ruled(one) and "crop(" not in one.line
        )

    def child(self, parents: Parents, number: int, plan: Plan, rng: Random) -> Recipe | Invented:
        form = Recipe.parse(parents[0].line)
        with suppress(RecipeError):
            if child := close_up(form, plan.page, rng):
                return Invented(toned(child, plan.page), None, f"{parents[0].grammar}{GRAFT}close")
        return form


class Whirling(Breeder):
    """A whorl of petals carried on until it winds down into one eye, or out of one and into another.

    Whatever flower they came from, its children look alike. So their lines are named for how petals lie.
    """

    name = "whirling"
    modes = ("evolve",)
    learns = True
    brood = 2
    cost = 3.0
    ripens = Grafting.ripens

    @classmethod
    def for_plan(cls, plan: Plan) -> Sequence[Self]:
        return [cls(0.04, waits=FIRST_WAIT)] if plan.invent else []

    def parents(self, archive: Archive, rng: Random) -> Iterator[Parents]:
        return archive.suitable(lambda: archive.elite(rng), _is_whorl)

    def child(self, parents: Parents, number: int, plan: Plan, rng: Random) -> Recipe | Invented:
        form = Recipe.parse(parents[0].line)
        arms = rng.choice(ARMS)
        lie = "rows" if arms > 1 or abs(_whorl(form.warp).amounts[1]) < ROW else "scales"
        with suppress(RecipeError):
            form = dealt(form, arms, rng)
            if child := twin(form, rng) if number else vortex(form, plan.page, rng):
                line = f"{'twin' if number else 'vortex'}{GRAFT}{lie}"
                return Invented(toned(child, plan.page), None, line)
        return parents[0].recipe


def close_up(form: Recipe, page: Page, rng: Random) -> Recipe | None:
    """The form cropped to the largest square about its darkest spot that is inked all over, if it has one."""
    inking = inking_of(draw(form), page)
    inked = inking.boxes[1] > 0
    focus = len(inked) * np.array(darkest(inking.lines)[:2])
    for side in WINDOWS:
        shares = sliding_window_view(inked, (side, side)).mean(axis=(2, 3))
        middles = np.argwhere(shares >= INKED)[:, ::-1] + side / 2
        if len(middles := middles[abs(middles - focus).max(axis=1) <= OFF_CENTRE * side]):
            x, y = middles[rng.randrange(len(middles))] / len(inked)
            x, y = x - inking.width / inking.size / 2, y - inking.height / inking.size / 2
            return shaped(form, form.warp, move("crop", side / len(inked), side / len(inked), x, y))
    return None


def dealt(form: Recipe, arms: int, rng: Random) -> Recipe:
    """Its petals dealt out among so many spiral arms. With one, they lie as they did."""
    if arms == 1:
        return form
    count, degrees, *others = (whorl := _whorl(form.warp)).amounts
    step = degrees if abs(degrees) < ROW else rng.uniform(14, 30) / arms
    return shaped(form, form.warp.replace(str(whorl), move("whorl", count, 360 / arms + step, *others)))


def vortex(form: Recipe, page: Page, rng: Random) -> Recipe | None:
    """Its petals all over the page, winding into one eye."""
    deep, _ = _deepened(form, rng.uniform(0.015, 0.04))
    stir = move("swirl", rng.randint(-200, 200), rng.uniform(0.3, 1.5), 0, 0)
    return close_up(shaped(deep, deep.warp, stir), page, rng)


def twin(form: Recipe, rng: Random) -> Recipe:
    """Its petals all over the page, with the largest and the smallest each winding into an eye."""
    deep, midway = _deepened(form, rng.uniform(0.001, 0.0025))
    bearing, side = rng.uniform(0, math.tau), rng.uniform(0.44, 0.54)
    return shaped(
        deep,
        deep.warp,
        move("poles", midway * math.cos(bearing), midway * math.sin(bearing)),
        move("turn", rng.choice((1, -1)) * rng.randint(35, 60), 0, 0),
        move("crop", side, side, 0, 0),
    )


def _deepened(form: Recipe, last: float) -> tuple[Recipe, float]:
    """Its whorl alone, lying flat and shrinking at the same pace to `last`, and the radius of its middle."""
    count, degrees, before, lift, _, hub, rise = _whorl(form.warp).amounts
    longer = math.log(last) / math.log(before)
    count = min(round(count * longer), MOST_COPIES)
    whorl = move("whorl", count, degrees, last, lift, lift, hub, rise * longer)
    return shaped(form, form.warp.partition("whorl(")[0], whorl), math.sqrt(last) * (hub + 1.3)


def _whorl(warp: str) -> Move:
    return next(one for one in moves_of(warp) if one.name == "whorl")


def _is_ruled(find: Parent) -> bool:
    """Whether it is a warped pattern whose lines can be made more or fewer, and is not a graft already."""
    return find.is_warped and "; count = " in find.line and GRAFT not in (find.grammar or GRAFT)


def _is_whorl(find: Parent) -> bool:
    """Whether it is one whorl of many petals that shrink. Whorls of whorls turn to a muddle."""
    if not _is_ruled(find) or find.line.count("whorl(") != 1:
        return False
    count, _, last = find.line.partition("whorl(")[2].split(",")[:3]
    return float(count) > 8 and float(last) < MOST_LAST
