"""The throws of the dice that an invented grammar was made from.

A kind of grammar works out its geometry from its throws. Nudging a throw and inventing again therefore gives
a near relative whose lines still meet, which editing the recipe's own numbers seldom does.
"""

from collections.abc import Sequence
from random import Random
from typing import Any

FACES = 1000  # of a nudged throw
MOST_NUDGED = 24  # throws in one set of genes, which bounds its length in the catalog
NUDGES = (1, 2, 3, 4, 4, 6, 9)  # throws that are moved at once
REACHES = (0.06, 0.15, 0.3, 0.6, 1.0)  # of a nudge, as a share of the throw's range


class Dice(Random):
    """Chance that follows some genes: a seed, and the throws that differ from that seed's.

    Every draw rises with its throw, so a small nudge is a small change.

    >>> dice = Dice("2a 1:250")
    >>> dice.random() == Dice("2a").random(), dice.uniform(0, 8), dice.thrown
    (True, 2.0, 2)
    """

    def __init__(self, genes: str) -> None:
        self._seed, *nudged = genes.split()
        super().__init__(int(self._seed, 16))
        self._nudged = {int(at): int(face) for at, _, face in (one.partition(":") for one in nudged)}
        self._nudged_throws = {at: face / FACES for at, face in self._nudged.items()}
        self._throws: list[float] = []

    @property
    def thrown(self) -> int:
        """How many throws have been made."""
        return len(self._throws)

    def random(self) -> float:
        throw = self._nudged_throws.get(len(self._throws), Random.random(self))
        self._throws.append(throw)
        return throw

    def choice(self, seq: Sequence[Any]) -> Any:  # type: ignore[override]
        return seq[int(self.random() * len(seq))]

    def randrange(self, start: int, stop: int | None = None, step: int = 1) -> int:
        return self.choice(range(start) if stop is None else range(start, stop, step))

    def randint(self, a: int, b: int) -> int:
        return a + int(self.random() * (b + 1 - a))

    def nudged(self, rng: Random) -> str:
        """These genes with some of the throws made so far moved: a few to polish, or many to leap."""
        faces = {at: face for at, face in self._nudged.items() if at < self.thrown}
        for _ in range(rng.choice(NUDGES) if self.thrown else 0):
            at = rng.randrange(self.thrown) if len(faces) < MOST_NUDGED else rng.choice(list(faces))
            throw = (self._throws[at] + rng.gauss(0, rng.choice(REACHES))) % 2
            faces[at] = min(int(min(throw, 2 - throw) * FACES), FACES - 1)  # reflected at both ends
        return " ".join([self._seed, *(f"{at}:{face}" for at, face in sorted(faces.items()))])


def fresh_genes(rng: Random) -> str:
    """Genes that are a new seed and no more."""
    return f"{rng.getrandbits(32):x}"
