"""Writing the files that show a run's curated rows."""

import csv
import io
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from functools import partial
from typing import Any

import pyarrow as pa
import pyarrow.parquet as pq

from lsys_gen import features, search
from lsys_gen.files import replacing, write_whole
from lsys_gen.recipe import Recipe
from lsys_gen.runs.executors import Errands
from lsys_gen.runs.folder import Run, as_dicts
from lsys_gen.runs.showing import angle_scores
from lsys_gen.runs.svgs import svg_of
from lsys_gen.search import SCHEMA

SVG_THREADS = 2
SVGS_AT_ONCE = 30  # that workers are asked for, and that then wait in memory

_SOURCES = f"lsys_gen.sources.{features.VERSION}.{search.VERSION}".encode()


def publish(
    run: Run, table: pa.Table, summary: dict[str, Any], sources: list[bytes] | None, errands: Errands | None
) -> None:
    """Write the pictures before the files that point to them, so the folder is whole at every moment."""
    from lsys_gen.sheet.contact import contact_sheet

    rows = as_dicts(table)
    missing = [Recipe.parse(row["recipe"]) for row in rows if not run.has_svg(row["id"])]
    if errands and not run.is_listed:
        missing = _left_by(errands, run, missing)
    if missing:
        run.write_svg(missing.pop())  # by itself, since it imports what the others need
    with ThreadPoolExecutor(SVG_THREADS) as pool:
        list(pool.map(run.write_svg, missing))
    for identity in run.picks():
        if not run.svg_path(identity).exists():  # it was added to picks.txt by hand
            run.write_svg(run.recipe(identity))
    sheet = contact_sheet(run.name, rows, run.page, summary, angle_scores(run, measure=False))
    with replacing(run.curated_path, durable=True, make_folders=False) as draft, draft.open("wb") as file:
        kept = {} if sources is None else {_SOURCES: " ".join(one.hex() for one in sources)}
        pq.write_table(table.replace_schema_metadata(kept), file)
    write_whole(run.sheet_path, sheet, make_folders=False)
    columns = [name for name in SCHEMA.names if name != "fingerprint"]
    write_whole(run.csv_path, _csv(columns, rows), make_folders=False)


def _left_by(errands: Errands, run: Run, recipes: list[Recipe]) -> list[Recipe]:
    """Have workers draw the SVGs of bred recipes, and give those that they failed on."""
    left = []
    for some in (recipes[at : at + SVGS_AT_ONCE] for at in range(0, len(recipes), SVGS_AT_ONCE)):
        drawn = errands([partial(svg_of, recipe, run.limits, run.page) for recipe in some])
        for recipe, svg in zip(some, drawn, strict=True):
            if isinstance(svg, str):
                run.store_svg(recipe.id, svg)
            else:
                left.append(recipe)
    return left


def kept_sources(run: Run) -> list[bytes] | None:
    """The looks of the run's sources, if the curated file has kept them, which spares drawing them again."""
    with suppress(OSError, ValueError, KeyError), run.curated_path.open("rb") as file:
        return [
            bytes.fromhex(one) for one in (pq.read_schema(file).metadata or {})[_SOURCES].decode().split()
        ]
    return None


def _csv(columns: list[str], rows: list[dict[str, Any]]) -> str:
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(columns)
    writer.writerows([_inert(row[name]) for name in columns] for row in rows)
    return text.getvalue()


def _inert(cell: Any) -> Any:
    """Keep a spreadsheet from taking text for a formula.

    >>> _inert("-F+F"), _inert(-1.5)
    ("'-F+F", -1.5)
    """
    risky = isinstance(cell, str) and (
        cell.startswith(("\t", "\r")) or cell.lstrip().startswith(tuple("=+-@"))
    )
    return f"'{cell}" if risky else cell
