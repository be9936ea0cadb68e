"""The best invented grammars, invented again from nearly the same throws of the dice."""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from random import Random
from typing import Self

from lsys_gen.recipe import Recipe
from lsys_gen.search.archive import Archive
from lsys_gen.search.emitter import Breeder, Invented, Parents
from lsys_gen.search.emitters.grammars import KINDS
from lsys_gen.search.genes import Dice
from lsys_gen.search.plan import Plan

ATTEMPTS = 6  # many throws only made a choice, and a nudge leaves it the same
LEADER_SHARE = 0.6  # of parents; the rest are the elites of lesser looks, which may yet overtake them


class Variation(Breeder):
    """Climbs within a kind of grammar, so what it finds is as well made as what it began with."""

    name = "variation"
    modes = ("evolve",)
    learns = True

    @classmethod
    def for_plan(cls, plan: Plan) -> Sequence[Self]:
        return [cls(0.35)] if plan.invent else []

    def parents(self, archive: Archive, rng: Random) -> Iterator[Parents]:
        choose = (archive.leader, archive.elite)
        return archive.suitable(
            lambda: choose[rng.random() > LEADER_SHARE](rng), lambda one: one.genes and one.grammar in KINDS
        )

    def child(self, parents: Parents, number: int, plan: Plan, rng: Random) -> Invented:
        invent = KINDS[str(parents[0].grammar)]
        before, dice = _thrown(str(parents[0].grammar), str(parents[0].genes))
        for _ in range(ATTEMPTS):
            genes = dice.nudged(rng)
            if (recipe := invent(Dice(genes))) != before:
                break
        return Invented(recipe, genes)


@lru_cache(maxsize=128)
def _thrown(grammar: str, genes: str) -> tuple[Recipe, Dice]:
    """A parent's recipe and the throws that made it, which all its broods share."""
    dice = Dice(genes)
    return KINDS[grammar](dice), dice
