"""What an emitter is: a `Lister`, whose candidates run out, or a `Breeder`, whose candidates do not."""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from random import Random
from typing import ClassVar, NamedTuple, Self

import pyarrow as pa

from lsys_gen.recipe import Recipe
from lsys_gen.search.archive import Archive, Parent
from lsys_gen.search.jobs import Job
from lsys_gen.search.plan import INVENTED, Candidate, Plan, settled
from lsys_gen.search.tidy import tidy

ATTEMPTS = 5  # at a child that differs from its parent

Parents = tuple[Parent, ...]


class Invented(NamedTuple):
    """A recipe, and the genes from which its kind of grammar makes it. It may begin a line of its own."""

    recipe: Recipe
    genes: str | None
    grammar: str | None = None


class Emitter(ABC):
    """A way to come by candidates.

    Attributes:
        name: What the `emitter` column says of its candidates.
        modes: The values of `--mutate` that use it.
        learns: Whether its candidates depend on how earlier ones did.
    """

    name: ClassVar[str]
    modes: ClassVar[Sequence[str]]
    learns: ClassVar[bool] = False

    @classmethod
    @abstractmethod
    def for_plan(cls, plan: Plan) -> Sequence[Self]:
        """The emitters of this class that take part in a plan: none, one, or several that compete."""


class Lister(Emitter):
    """Lists a known number of batches. Listers take their turns one after another.

    Attributes:
        total: How many candidates it has at most.
    """

    batches: int
    total: int

    def __init__(self, plan: Plan) -> None:
        self.plan = plan

    @classmethod
    def for_plan(cls, plan: Plan) -> Sequence[Self]:
        return [cls(plan)]

    @abstractmethod
    def job(self, number: int) -> Job:
        """Its batch of this number, counted from 0."""

    def tell(self, rows: pa.Table) -> None:
        """Hear how a batch of this or an earlier lister did."""


@dataclass(frozen=True)
class Breeder(Emitter):
    """Makes recipes without end. It is sent to the workers, so it holds little.

    Attributes:
        brood: How many children it makes from each choice of parents.
        cost: How many times the usual yield its children must have, for the time that they take.
        ripens: The batches after which it has half its share, if it needs good finds to work on.
        share: Its part of a batch beside the others', until its finds earn it more or less.
        grammar: The kind of grammar, or the layout, whose line its children begin.
        waits: The batches for which it has no share at all.
    """

    brood: ClassVar[int] = 4
    cost: ClassVar[float] = 1.0
    ripens: ClassVar[int] = 0

    share: float = 0.05
    grammar: str | None = None
    waits: int = 0

    @classmethod
    def for_plan(cls, plan: Plan) -> Sequence[Self]:
        return [cls()]

    def parents(self, archive: Archive, rng: Random) -> Iterator[Parents]:
        """The parents of each brood in a batch, while it has any. The first gives a child its line."""
        while True:
            yield ()

    @abstractmethod
    def child(self, parents: Parents, number: int, plan: Plan, rng: Random) -> Recipe | Invented:
        """The child of this number in a brood. This runs in a worker, and may use no chance but `rng`."""


class Brood(NamedTuple):
    breeder: Breeder
    parents: Parents


@dataclass(frozen=True)
class Bred(Job):
    """The children of some broods, in the batch of this number."""

    broods: tuple[Brood, ...]
    number: int

    @cached_property
    def _slots(self) -> list[tuple[Brood, int]]:
        return [(brood, number) for brood in self.broods for number in range(brood.breeder.brood)]

    def candidate(self, slot: int) -> Candidate:
        (breeder, parents), number = self._slots[slot]
        rng = Random(f"{self.plan.seed} breed {self.number} {slot}")
        for _ in range(ATTEMPTS):
            made = breeder.child(parents, number, self.plan, rng)
            child, genes, line = made if isinstance(made, Invented) else Invented(made, None)
            child = self._finished(child, rng)
            if genes or not parents or child != parents[0].recipe:
                break
        parent, origin, grammar = None, INVENTED, breeder.grammar
        if parents:
            parent, origin = parents[0].id, parents[0].origin
            grammar = line or (grammar if grammar and genes else parents[0].grammar)
        is_designed = genes and "(" in child.words  # its kind of grammar has chosen how it stands
        posed = not is_designed and "heading" not in dict(self.plan.sets)
        return Candidate(child, parent, origin, breeder.name, grammar, genes, posed)

    def _finished(self, recipe: Recipe, rng: Random) -> Recipe:
        recipe = settled(recipe, [(name, rng.choice(values)) for name, values in self.plan.axes])
        if self.plan.variants > 1 and recipe.is_random:
            recipe = recipe.replace(seed=rng.randrange(self.plan.variants))
        return tidy(recipe)
