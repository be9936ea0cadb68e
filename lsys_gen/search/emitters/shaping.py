"""Breeding with warps: changing those that finds have, and giving one to finds that have none."""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from random import Random
from typing import Self

from lsys_gen.recipe import Recipe
from lsys_gen.search.archive import Archive
from lsys_gen.search.emitter import Breeder, Invented, Parents
from lsys_gen.search.emitters.grammars.cloths import move, shaped
from lsys_gen.search.emitters.invention import FIRST_WAIT
from lsys_gen.search.emitters.warp_changes import reshaped, ripple, swirl
from lsys_gen.search.plan import Plan
from lsys_gen.search.themes import GRAFT, stock_of
from lsys_gen.turtle import draw

LEADER_SHARE = 0.6  # of parents; the rest are the elites of lesser looks
# The kinds of grammar that gain from a warp. Tilings and plane-filling curves lose their order under one.
WRAPPED = (
    "dahlia",
    "dahlia",
    "whirlpool",
    "guilloche",
    "nautilus",
    "horn",
    "fiddlehead",
    "sunflower",
    "truchet",
)

_parsed = lru_cache(maxsize=2)(Recipe.parse)  # a brood has the same two parents


class Shaping(Breeder):
    """A warped find with other moves, other numbers, or more or fewer lines."""

    name = "shaping"
    modes = ("evolve",)
    learns = True

    @classmethod
    def for_plan(cls, plan: Plan) -> Sequence[Self]:
        if any(recipe.warp for _, recipe in plan.sources):
            return [cls(0.35)]
        return [cls(0.35, waits=FIRST_WAIT)] if plan.invent else []

    def parents(self, archive: Archive, rng: Random) -> Iterator[Parents]:
        choose = (archive.leader, archive.elite)
        found = archive.suitable(lambda: choose[rng.random() > LEADER_SHARE](rng), lambda one: one.is_warped)
        return (one + mate for one, mate in zip(found, found, strict=False))

    def child(self, parents: Parents, number: int, plan: Plan, rng: Random) -> Recipe | Invented:
        form = _parsed(parents[0].line)
        child = reshaped(form, _parsed(parents[1].line), rng)
        # Either move hides what the form was, so such children would soon drive its look out of its own line.
        for name, graft in (("whorl(", "ring"), ("crop(", "close")):
            if parents[0].grammar and child.warp.count(name) > form.warp.count(name):
                return Invented(child, None, f"{stock_of(parents[0].grammar)}{GRAFT}{graft}")
        return child


class Wrapping(Breeder):
    """A flat find under a warp: on a ball, in a whirlpool, swollen on one side or seen aslant."""

    name = "wrapping"
    modes = ("evolve",)
    learns = True

    @classmethod
    def for_plan(cls, plan: Plan) -> Sequence[Self]:
        return [cls(0.03, waits=FIRST_WAIT)] if plan.invent else []

    def parents(self, archive: Archive, rng: Random) -> Iterator[Parents]:
        while found := archive.of_line(rng.choice(WRAPPED), rng):
            yield found

    def child(self, parents: Parents, number: int, plan: Plan, rng: Random) -> Recipe:
        view = move("turn", rng.randrange(360), rng.randint(15, 45), rng.randint(-30, 30))
        ball, lopsided = move("globe", rng.uniform(0.6, 1.3)), move("invert", rng.uniform(2, 4), 0, 0)
        moves = rng.choice(((ball, view), (lopsided,), (swirl(rng),), (ripple(rng), "cup(0.3,0.3)", view)))
        recipe = Recipe.parse(parents[0].line)
        left, foot, right, top = draw(recipe).bbox  # a warp begins by making the drawing square
        return shaped(recipe, move("stretch", (right - left) / (top - foot), 1, 1), *moves)
