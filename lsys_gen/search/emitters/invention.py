"""New grammars from nothing. Each kind is an emitter of its own, so the fruitful ones get more tries."""

from collections.abc import Sequence
from random import Random
from typing import Self

from lsys_gen.search.emitter import Breeder, Invented, Parents
from lsys_gen.search.emitters.grammars import (
    KINDS,
    blooms,
    clusters,
    currents,
    fabrics,
    landscapes,
    mirrored,
    sculptures,
)
from lsys_gen.search.genes import Dice, fresh_genes
from lsys_gen.search.plan import Plan

SHARE = 0.7  # of all the kinds together
# These work out a formula at every step, which takes about three times as long, and evolution dwells on them.
# So that a short sweep stays quick, it has one, which its seed picks. The rest join after so many batches.
SLOW = ("anemone", "tresses", "guilloche", "drapery", "harmonograph", "medusa")
FIRST_WAIT, NEXT_WAIT = 100, 30
# Warped kinds are as slow, so the same goes for them.
_WARPED_FILES = blooms, landscapes, currents, sculptures, mirrored
WARPED = tuple(kind.__name__ for file in _WARPED_FILES for kind in file.KINDS)
FIRST_WARPED = 3
SLOWEST = tuple(kind.__name__ for kind in clusters.KINDS + fabrics.KINDS)  # none of these is there at first


class Invention(Breeder):
    name = "invention"
    modes = ("random", "evolve")
    brood = 2

    @classmethod
    def for_plan(cls, plan: Plan) -> Sequence[Self]:
        waits = _waits(Random(plan.seed)) if plan.mutate == "evolve" else {}
        return [cls(SHARE / len(KINDS), kind, waits.get(kind, 0)) for kind in KINDS if plan.invent]

    def child(self, parents: Parents, number: int, plan: Plan, rng: Random) -> Invented:
        genes = fresh_genes(rng)
        return Invented(KINDS[str(self.grammar)](Dice(genes)), genes)


def _waits(rng: Random) -> dict[str, int]:
    """The batches after which the slow kinds join."""
    slow, warped = rng.sample(SLOW, len(SLOW) - 1), rng.sample(WARPED, len(WARPED) - FIRST_WARPED)
    waits = {kind: FIRST_WAIT + at * NEXT_WAIT for at, kind in enumerate(slow)}
    return waits | dict.fromkeys((*warped, *SLOWEST), FIRST_WAIT)
