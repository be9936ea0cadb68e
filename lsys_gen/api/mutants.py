"""A recipe's mutants, one after another."""

from collections.abc import Iterator
from itertools import islice
from random import Random

from lsys_gen import sources
from lsys_gen.api.arguments import Source, single
from lsys_gen.errors import InputError
from lsys_gen.growth import never_draws
from lsys_gen.recipe import Recipe
from lsys_gen.search.emitters import changes
from lsys_gen.search.tidy import tidy

PATIENCE = 300  # tries in a row that may give nothing new before the mutants count as used up


def mutate(source: Source, seed: int = 0, *, count: int | None = None) -> Iterator[Recipe]:
    """Different mutants of a recipe, each one to three changes away, as `sweep --mutate random` makes them.

    They are not drawn or scored, and their iterations are left to be fitted.

    Args:
        source: Anything that `draw` takes.
        seed: The same seed gives the same mutants.
        count: Stop after this many. Otherwise they go on for as long as there are new ones.

    >>> len(set(mutate("dragon", seed=1, count=5)))
    5
    """
    if count is not None and not (isinstance(count, int) and count >= 0):
        raise InputError(f"count is {count!r}, but must be a whole number, 0 or more.")
    parent = sources.recipe(single(source, "mutate")).replace(iterations=None)
    return islice(_mutants(parent, Random(f"mutate {seed}")), count)


def _mutants(parent: Recipe, rng: Random) -> Iterator[Recipe]:
    seen, misses = {parent.id, tidy(parent).id}, 0
    while misses < PATIENCE:
        mutant = tidy(changes.mutate(parent, lambda: parent, rng, free_angle=True))
        misses += 1
        if mutant.id not in seen and not never_draws(mutant):
            seen.add(mutant.id)
            misses = 0
            yield mutant
