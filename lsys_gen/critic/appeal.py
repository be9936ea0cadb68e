"""A drawing's appeal: a second score, on the scale of the first, that goes by its picture alone."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import NamedTuple

import numpy as np

from lsys_gen.critic import FITTED
from lsys_gen.critic.model import weights_in
from lsys_gen.critic.transformer import PIXELS, Transformer
from lsys_gen.curation.likeness import packed
from lsys_gen.growth import Limits
from lsys_gen.recipe import Recipe
from lsys_gen.turtle import draw

LAYERS = (8, 11)  # of the transformer, from 0. The earlier one knows more of texture


class Review(NamedTuple):
    """A drawing's appeal, and what it looks like in a form that can be compared."""

    appeal: float
    likeness: bytes


@dataclass(frozen=True)
class Regression:
    """From impressions to the logarithm of appeal, by their nearness to some rated ones.

    `training/critic.py` fits it.

    Attributes:
        middle, axes: What an impression has taken from it, and is then multiplied by, to become a point. The
            last axes tell drawings apart most.
        centres: The points of some rated drawings.
        weights: What it adds to be on each of those.
        level: What is added in any case.
    """

    middle: np.ndarray
    axes: np.ndarray
    centres: np.ndarray
    weights: np.ndarray
    level: np.ndarray

    @classmethod
    def fitted(cls) -> "Regression":
        """The one in the package."""
        with FITTED.open("rb") as file, np.load(file) as arrays:
            return cls(**{name: array.astype(np.float32) for name, array in arrays.items()})

    def points(self, impressions: np.ndarray) -> np.ndarray:
        """Where some impressions lie among the centres. Two good drawings are about 1 apart."""
        return (impressions - self.middle) @ self.axes

    def __call__(self, impressions: np.ndarray) -> np.ndarray:
        return nearness(self.points(impressions), self.centres) @ self.weights + self.level


def review(model: Path, recipes: Sequence[str], limits: Limits) -> list[Review]:
    """What the critic makes of each recipe's drawing."""
    regression, seen = Regression.fitted(), impressions(model, recipes, limits)
    appeals = np.exp(regression(seen)).astype(float).round(4).tolist()
    return list(map(Review, appeals, map(packed, regression.points(seen))))


def impressions(model: Path, recipes: Sequence[str], limits: Limits) -> np.ndarray:
    """What the image model sees in each recipe's thumbnail, a row each."""
    from lsys_gen.sheet.thumbnails import thumbnail

    transformer, found = Transformer(weights_in(model)), []
    for line in recipes:
        picture = thumbnail(replace(draw(Recipe.parse(line), limits), pens=None), PIXELS)
        layers = list(transformer.layers(np.asarray(picture.convert("L"))))
        found.append(np.concatenate([layers[number] for number in LAYERS]))
    return np.array(found)


def nearness(points: np.ndarray, centres: np.ndarray) -> np.ndarray:
    """A Gaussian of the distance from each point, in rows, to each centre."""
    return np.exp(
        2 * points @ centres.T - np.square(points).sum(axis=1)[:, None] - np.square(centres).sum(axis=1)
    )
