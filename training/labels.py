"""The label files, and the features of the drawings in them."""

import csv
from collections.abc import Iterable, Sequence
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import numpy as np
import pandas as pd

import lsys_gen
from lsys_gen import features
from lsys_gen.features.measuring import REVISION, Columns, Features, columns, survey
from lsys_gen.page import Page

FOLDER = Path(__file__).parent
DRAWINGS, PAIRS, FAMILIES = FOLDER / "drawings.csv", FOLDER / "pairs.csv", FOLDER / "families.csv"
RATINGS = FOLDER / "ratings.csv"
CACHE = FOLDER / ".features_cache"


def append(file: Path, rows: Iterable[Sequence[object]]) -> None:
    """Add rows to a label file."""
    with file.open("a", encoding="utf-8", newline="") as stream:
        csv.writer(stream, lineterminator="\n").writerows(rows)


def drawings() -> pd.Series:
    """The recipe of each labelled drawing, by its number."""
    return pd.read_csv(DRAWINGS, index_col="number", keep_default_na=False)["recipe"]


def numbers(recipes: Iterable[str]) -> dict[str, int]:
    """The number of each recipe, after adding the new ones to the file."""
    known = {recipe: number for number, recipe in drawings().items()}
    new = [recipe for recipe in dict.fromkeys(recipes) if recipe not in known]
    append(DRAWINGS, enumerate(new, len(known)))
    return {recipe: number for number, recipe in drawings().items()}


def next_page() -> int:
    """A number for a page of ratings, after all that are in the file."""
    return int(max(pd.read_csv(RATINGS)["page"], default=-1)) + 1


def rated_pairs() -> pd.DataFrame:
    """Every two drawings that were rated on one page, and by how much the first was ahead."""
    ratings = pd.read_csv(RATINGS, dtype={"round": str})
    both = ratings.merge(ratings, on=["round", "page"]).query("drawing_x < drawing_y")
    both = both.rename(columns={"drawing_x": "first", "drawing_y": "second"})
    return both.assign(lead=both["rating_x"] - both["rating_y"])[["round", "page", "first", "second", "lead"]]


def measured(recipes: Sequence[str]) -> Columns:
    """The features of each recipe on the default page. They are kept until the features change."""
    CACHE.mkdir(exist_ok=True)
    file = CACHE / f"{REVISION}-{len(features.FEATURES)}.parquet"
    table = pd.read_parquet(file) if file.exists() else pd.DataFrame()
    if new := [recipe for recipe in dict.fromkeys(recipes) if recipe not in table.index]:
        with ProcessPoolExecutor() as pool:
            found = columns(list(pool.map(_survey, new, chunksize=32)))
        flat = {name: values for name, values in found.items() if values.ndim == 1}
        table = pd.concat([table, pd.DataFrame(flat, new)])
        table.to_parquet(file)
    return {name: np.asarray(values) for name, values in table.loc[list(recipes)].items()}


def _survey(recipe: str) -> Features:
    return survey(features.InkedDrawing(lsys_gen.draw(recipe), Page()))
