"""Every declared feature of a drawing, gathered into columns."""

import json
import pkgutil
import zlib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from importlib import import_module
from importlib.resources import files
from typing import Any

import numpy as np

from lsys_gen.features import measures
from lsys_gen.features.declaration import Feature, Measure
from lsys_gen.features.inking import InkedDrawing
from lsys_gen.features.outline import HARMONICS, RINGS

Columns = dict[str, np.ndarray]
Numbers = Mapping[str, np.ndarray]

# Raise this when a measure, the fingerprint or the niches change what they give for the same drawing.
REVISION = 4

_MEASURES = [
    found
    for module in pkgutil.iter_modules(measures.__path__, f"{measures.__name__}.")
    for found in vars(import_module(module.name)).values()
    if isinstance(found, Measure)
]
FEATURES: dict[str, Feature] = {one.name: one for measure in _MEASURES for one in measure.features}
FAMILY_MODEL = json.loads((files("lsys_gen.features") / "families.json").read_bytes())
# Rows of equal versions can be compared. Declaring a feature changes it too, as does fitting the families.
VERSION = zlib.crc32(repr((REVISION, sorted(FEATURES), FAMILY_MODEL)).encode())


@dataclass(frozen=True)
class Features:
    """One drawing's measurements: a value for each of `FEATURES`, and its outline."""

    values: list[Any]
    outline: np.ndarray


def survey(inked: InkedDrawing) -> Features:
    """Measure a drawing."""
    values = [value for measure in _MEASURES for value in measure.values(inked)]
    return Features(values, inked.outline)


def columns(measured: Sequence[Features]) -> Columns:
    """The features of several drawings by name, as the catalog stores them, and their `outline`."""
    found = {"outline": np.array([one.outline for one in measured]).reshape(-1, RINGS, HARMONICS)}
    by_feature = zip(*(one.values for one in measured), strict=True) if measured else [()] * len(FEATURES)
    for feature, values in zip(FEATURES.values(), by_feature, strict=True):
        if feature.kind is int:
            found[feature.name] = np.array(values, np.int64)
        else:
            found[feature.name] = np.array(values, float).round(feature.digits) + 0.0  # never -0
    return found
