"""Copies of the best finds set out as one drawing: a mandala of ferns, or a spiral of shells.

An arrangement's genes are those of its layout, and then each motif's kind of grammar and genes. So it can be
made again with the layout nudged, or with a later and better find in one place.
"""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from functools import lru_cache
from random import Random
from typing import Self

from lsys_gen.errors import RecipeError
from lsys_gen.page import Page
from lsys_gen.recipe import Recipe
from lsys_gen.search.archive import Archive, Parent
from lsys_gen.search.emitter import Breeder, Invented, Parents
from lsys_gen.search.emitters.grammars import KINDS
from lsys_gen.search.emitters.layouts import LAYOUTS
from lsys_gen.search.emitters.layouts.motifs import Cast, Motif, can_be_copied
from lsys_gen.search.emitters.layouts.rows import Layout, recipe_of
from lsys_gen.search.genes import Dice, fresh_genes
from lsys_gen.search.plan import Plan

SHARE, VOLUTE_SHARE = 0.008, 0.03  # of a layout; and of the one whose best drawings judges rate highest
PARTS = 3  # for round motifs in a cast, and as many for sprigs
OFFERED = 4  # finds of each sort that a brood has to choose from
MOST_LOOKS = 400  # into the archive for them, in one batch
ATTEMPTS = 3  # at an arrangement whose copies all suit their sizes
FRESH_SHARE = 0.55  # of broods begin anew, and the rest work on the best arrangements so far
# The power of its size on the page with which a kind's `count` of parts falls, to keep small copies open.
THINNING = {"sunflower": 1.3, "dahlia": 0.4}
THINNING |= dict.fromkeys(("plume", "anemone", "guilloche", "harmonograph"), 0.9)
LEAST_FOLDS = 5  # in a round motif: three leave gaps, and four can read as a swastika

# The kinds of grammar whose drawings are round whatever their folds, and those that grow from a foot.
HEADS = ("sunflower", "dahlia", "guilloche")
SPRIGS: tuple[str, ...] = ("fern", "fern", "frond", "plume", "seahorse", "fiddlehead", "tendril", "nautilus")
SPRIGS += ("horn", "pythagoras", "tentacle", "tree")


class Arrangement(Breeder):
    """Each layout is an emitter of its own. A child takes as long as ten others, and needs good finds."""

    name = "arrangement"
    modes = ("evolve",)
    learns = True
    brood = 2
    cost = 4.0
    ripens = 300

    @classmethod
    def for_plan(cls, plan: Plan) -> Sequence[Self]:
        takes_part = plan.invent and not plan.axes
        return [
            cls(VOLUTE_SHARE if layout == "volute" else SHARE, layout) for layout in LAYOUTS if takes_part
        ]

    def parents(self, archive: Archive, rng: Random) -> Iterator[Parents]:
        def from_any(kinds: Sequence[str], suits: Callable[[Parent], bool]) -> Iterator[Parents]:
            """The better of two kinds, so that those which score best alone do not play every part."""
            found = filter(None, (archive.of_line(rng.choice(kinds), rng, suits) for _ in range(MOST_LOOKS)))
            return (max(pair, key=lambda one: one[0].merit) for pair in zip(found, found, strict=False))

        rounds, sprigs = from_any([*KINDS, *HEADS * 3], _is_round), from_any(SPRIGS, _is_sprig)
        for offered in zip(*[rounds] * OFFERED, *[sprigs] * OFFERED, strict=False):
            earlier = archive.of_line(str(self.grammar), rng) if rng.random() > FRESH_SHARE else ()
            yield (*earlier, *(one for (one,) in offered))

    def child(self, parents: Parents, number: int, plan: Plan, rng: Random) -> Recipe | Invented:
        offered = [f"{one.grammar} {one.genes}" for one in parents[-2 * OFFERED :]]
        rounds, sprigs = offered[:OFFERED], offered[OFFERED:]
        earlier = str(parents[0].genes).split("|") if len(parents) > len(offered) else None
        tried: list[tuple[float, list[str], Layout]] = []
        for _ in range(ATTEMPTS):
            with suppress(RecipeError):
                genes = [fresh_genes(rng), *rng.sample(rounds, PARTS), *rng.sample(sprigs, PARTS)]
                genes = self._varied(earlier, genes, plan.page, rng) if earlier else genes
                layout = self.layout(genes, Dice(genes[0]), plan.page)
                layout = layout.thinned()
                tried.append((layout.flaw, genes, layout))
                if tried[-1][0] <= 1:
                    break
        with suppress(RecipeError):
            for _, genes, layout in sorted(tried, key=lambda one: one[0]):
                return Invented(recipe_of(layout, plan.page), "|".join(genes))
        return parents[-1].recipe

    def layout(self, genes: Sequence[str], dice: Dice, page: Page) -> Layout:
        """The layout that these genes give."""
        motifs = tuple(_motif(one, at < PARTS, page) for at, one in enumerate(genes[1:]))
        return LAYOUTS[str(self.grammar)](Cast(motifs[:PARTS], motifs[PARTS:]), dice)

    def _varied(self, earlier: list[str], fresh: list[str], page: Page, rng: Random) -> list[str]:
        """The earlier genes with the layout nudged, or with a fresh motif in place of one that it shows."""
        genes, dice = list(earlier), Dice(earlier[0])
        shown = {copy.motif for row in self.layout(earlier, dice, page).rows for copy in row.copies}
        places = [at for at in range(1, len(genes)) if _motif(genes[at], at <= PARTS, page) in shown]
        at = rng.choice([0, 0, *places])
        genes[at] = fresh[at] if at else dice.nudged(rng)
        return genes


def _is_round(find: Parent) -> bool:
    return (find.folds >= LEAST_FOLDS or find.grammar in HEADS) and can_be_copied(find.line)


def _is_sprig(find: Parent) -> bool:
    return find.folds == 1 and can_be_copied(find.line)


@lru_cache(maxsize=1024)
def _motif(genes: str, is_round: bool, page: Page) -> Motif:
    kind, _, throws = genes.partition(" ")
    return Motif(KINDS[kind](Dice(throws)), is_round, page, THINNING.get(kind, 0))
