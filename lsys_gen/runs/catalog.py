"""The catalog: a folder of Parquet parts, each of which also records how far the run had got.

Rows and progress reach the disk in one rename, so they always agree. No part is ever removed, so a reader
that has listed the folder finds every file. To keep files few, the last part is replaced by a longer one
until it is large enough.
"""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import lru_cache
from itertools import groupby
from pathlib import Path

import pyarrow as pa
import pyarrow.compute as pc

from lsys_gen.runs.parts import (
    CATALOG_SCHEMA,
    DamagedPartError,
    Part,
    Progress,
    Versions,
    conformed,
    repair_hint,
    write_part,
)

PART_ROWS = 10_000  # a part this long is closed: it compresses well, and is quick to hold and write again
PART_SAVES = 120  # so is one written this often, which spares the disk when rows are rare
MOST_MATCHES = 4  # enough to show that the start of an ID names several rows

_PART_NAME = re.compile(r"part-([0-9]{6})\.parquet")


class Catalog:
    """Reads a catalog, a part at a time, whichever versions wrote it and whether or not a sweep is writing.

    Rows come as they were stored, in today's columns. `ComparableRows` gives them for ranking.

    Attributes:
        before: Leave out the part of this number and all later ones.
    """

    def __init__(self, path: Path, before: int | None = None) -> None:
        self.path = path
        self.before = before

    def part_path(self, number: int) -> Path:
        """Where the part of this number is kept."""
        return self.path / f"part-{number:06}.parquet"

    def numbers(self) -> list[int]:
        """The numbers of the parts that are there, in order."""
        named = (_PART_NAME.fullmatch(path.name) for path in self.path.glob("part-*"))
        return sorted(int(found[1]) for found in named if found)

    def parts(self) -> list[Part]:
        """Its parts, oldest first."""
        numbers = self.numbers()
        count = (numbers[-1] + 1 if numbers else 1) if self.before is None else self.before
        if missing := set(range(count)).difference(numbers):
            path = self.part_path(min(missing))
            raise DamagedPartError(f"{path} is missing.", repair_hint(path))
        return [Part.at(self.part_path(number)) for number in range(count)]

    def strays(self) -> list[Path]:
        """The files that are not parts, and that pandas would take for some."""
        return sorted(path for path in self.path.glob("[!._]*") if not _PART_NAME.fullmatch(path.name))

    @property
    def schema(self) -> pa.Schema:
        """Today's columns, and then those that only another version wrote."""
        found = {one.name: one for one in CATALOG_SCHEMA}
        for part in self.parts():
            found |= {one.name: one for one in part.schema if one.name not in found}
        return pa.schema(found.values())

    @property
    def is_mixed(self) -> bool:
        """Whether some of its rows cannot be ranked with others."""
        versions = [part.versions for part in self.parts() if part.rows]
        return not all(one.compare_with(versions[0]) for one in versions)

    def progress(self) -> Progress:
        """The progress recorded with the last rows."""
        parts = self.parts()
        return parts[-1].progress() if parts else Progress()

    def tables(self, columns: Sequence[str] | None = None) -> Iterator[pa.Table]:
        """The rows in order, a part at a time."""
        return (part.read(columns) for part in self.parts() if part.rows)

    def read(self, columns: Sequence[str] | None = None) -> pa.Table:
        """Every row at once."""
        schema = self.schema
        return pa.concat_tables([part.read(columns, schema) for part in self.parts()])

    def recipes_starting(self, prefixes: frozenset[str]) -> dict[str, str]:
        """The recipes, by ID, of the first few rows in each part whose IDs start with each of `prefixes`."""
        parts = self.parts() if prefixes else []
        return {
            identity: line for part in parts for identity, line in _recipes_starting(part, prefixes).items()
        }

    def rows_with(self, ids: Sequence[str]) -> Iterator[tuple[Part, pa.Table]]:
        """Each part that has any of these IDs, and those rows."""
        wanted = pa.array(ids, pa.string())
        for part in self.parts() if ids else []:
            found = pc.is_in(part.read(["id"])["id"], wanted)
            if pc.any(found).as_py():
                yield part, part.read().filter(found)


class CatalogWriter:
    """Adds rows to a catalog. Only the holder of the run's lock may have one."""

    def __init__(self, catalog: Catalog) -> None:
        self._catalog = catalog
        catalog.path.mkdir(exist_ok=True)
        parts = catalog.parts() if catalog.numbers() else []
        unused = len(parts) == 1 and not parts[0].progress().rows  # the empty part of a new run
        self._number = len(parts) - unused
        self._open: list[pa.Table] = []  # the rows of the last part, while it may still grow
        self._saves = 0
        self._widened = not self._number
        for draft in catalog.path.glob(".*.draft.parquet"):
            draft.unlink()

    def save(self, tables: Sequence[pa.Table], progress: Progress) -> None:
        """Add rows and record the progress that includes them, durably and in one step."""
        if not self._widened:
            with suppress(PermissionError):  # on Windows, while someone reads it; the next save tries again
                widen_first_part(self._catalog)
                self._widened = True
        try:
            self._write([*self._open, *tables], progress)
        except PermissionError:
            if not self._catalog.part_path(self._number).exists():
                raise
            self._close_part()  # Windows cannot replace a file while someone reads it
            self._write(tables, progress)
        pa.default_memory_pool().release_unused()  # or Arrow keeps all that saving and curating once took

    def _write(self, tables: Sequence[pa.Table], progress: Progress) -> None:
        table = joined(tables)
        write_part(self._catalog.part_path(self._number), table, progress, Versions.current())
        self._open, self._saves = [table], self._saves + 1
        if len(table) >= PART_ROWS or self._saves >= PART_SAVES:
            self._close_part()

    def _close_part(self) -> None:
        self._open, self._saves, self._number = [], 0, self._number + 1


def joined(tables: Sequence[pa.Table]) -> pa.Table:
    """Any number of tables as one, in the catalog's columns."""
    if not tables:
        return CATALOG_SCHEMA.empty_table()
    alike = (list(group) for _, group in groupby(tables, key=lambda table: table.schema))
    return pa.concat_tables(
        [conformed(pa.concat_tables(group), CATALOG_SCHEMA) for group in alike]
    ).combine_chunks()


def widen_first_part(catalog: Catalog) -> None:
    """Give the first part every column, since pandas takes a folder's columns from its first file.

    Its values, progress and versions stay as they are, and the columns that it gains are null.
    """
    first, *others = catalog.parts()
    kinds = {one.name: one.type for one in first.schema}
    for schema in (CATALOG_SCHEMA, *(part.schema for part in others)):
        for one in schema:
            if one.name not in kinds or (
                pa.types.is_integer(kinds[one.name]) and pa.types.is_floating(one.type)
            ):
                kinds[one.name] = one.type
    if (wide := pa.schema(kinds)) != first.schema:
        write_part(first.path, first.read(schema=wide), first.progress(), first.versions)


@lru_cache(maxsize=2048)
def _recipes_starting(part: Part, prefixes: frozenset[str]) -> dict[str, str]:
    ids = part.read(["id"])["id"].combine_chunks()
    found = (pc.indices_nonzero(pc.starts_with(ids, prefix))[:MOST_MATCHES] for prefix in prefixes)
    places = [place for indices in found for place in indices.to_pylist()]
    rows = part.read(["id", "recipe"]).take(places).to_pylist() if places else []
    return {row["id"]: row["recipe"] for row in rows}
