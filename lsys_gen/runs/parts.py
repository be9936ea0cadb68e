"""One file of a catalog: its rows, the versions of the code that made them, and how far the run had got."""

import json
import os
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import asdict, dataclass, field
from functools import lru_cache
from pathlib import Path
from typing import Any

import pyarrow as pa
import pyarrow.parquet as pq

from lsys_gen import features, scoring, search
from lsys_gen.errors import InputError
from lsys_gen.files import replacing
from lsys_gen.runs.commands import as_run, command

VERSION_COLUMNS = {"features_version": "features", "score_version": "score"}
CATALOG_SCHEMA = pa.schema(
    [*search.SCHEMA, ("batch", pa.int32()), *((name, pa.int64()) for name in VERSION_COLUMNS)]
)

_PROGRESS_KEY = b"lsys_gen.progress"
_VERSIONS_KEY = b"lsys_gen.versions"


class DamagedPartError(InputError):
    """A part is missing, or is not the Parquet file that was written."""


@dataclass(frozen=True)
class Versions:
    """The versions of the code that measured, scored and chose a part's rows.

    Only their equality has meaning. A part that records none has the first of each.
    """

    features: int = 1
    score: int = 1
    search: int = 1

    @classmethod
    def current(cls) -> "Versions":
        """Those of this program."""
        return cls(features.VERSION, scoring.VERSION, search.VERSION)

    def compare_with(self, other: "Versions") -> bool:
        """Whether rows of these two versions can be ranked together."""
        return (self.features, self.score) == (other.features, other.score)


@dataclass
class Progress:
    """How far a run has got: everything but its rows that resuming needs.

    Attributes:
        tried: Candidates measured, whether or not they got a row.
        rejected: How many of those fell out, by reason.
        rows: Rows in the catalog.
        seconds: Time spent sweeping, over all sittings.
        batch: The first batch that is not wholly taken in.
        slot: How many of that batch's candidates are.
        fertile: The last batch that held a new candidate.
    """

    tried: int = 0
    rejected: dict[str, int] = field(default_factory=dict)
    rows: int = 0
    seconds: float = 0.0
    batch: int = 0
    slot: int = 0
    fertile: int = 0

    @property
    def passed(self) -> int:
        """Candidates that no filter rejected."""
        return self.tried - sum(self.rejected.values())

    @property
    def summary(self) -> dict[str, Any]:
        """The counts that a contact sheet shows."""
        return {name: getattr(self, name) for name in ("tried", "passed", "rejected", "seconds")}


@dataclass(frozen=True)
class Part:
    """A part at one moment. If a sweep replaces it with a longer one, the same rows are still read."""

    path: Path
    stamp: tuple[int, ...]
    rows: int = field(compare=False)
    versions: Versions = field(compare=False)
    schema: pa.Schema = field(compare=False, repr=False)

    @staticmethod
    def at(path: Path) -> "Part":
        """The part that is in a file now."""
        stat = path.stat()
        return _part(path, (stat.st_ino, stat.st_mtime_ns, stat.st_size))

    def progress(self) -> Progress:
        """The progress as of its last row."""
        with _opened(self.path) as file:
            return _recorded(Progress, json.loads(file.metadata.metadata[_PROGRESS_KEY]))

    def read(self, columns: Sequence[str] | None = None, schema: pa.Schema = CATALOG_SCHEMA) -> pa.Table:
        """Some or all of the columns of `schema`. One that the part lacks is null."""
        wanted = schema if columns is None else pa.schema(map(schema.field, columns))
        with _opened(self.path) as file:
            stored = set(file.schema_arrow.names)
            table = file.read([name for name in wanted.names if name in stored] or ["id"], use_threads=False)
        return conformed(_with_versions(table.slice(0, self.rows), self.versions), wanted)


def write_part(path: Path, table: pa.Table, progress: Progress, versions: Versions) -> None:
    """Write a part durably and in one step. Its folder must exist."""
    metadata = {_PROGRESS_KEY: json.dumps(asdict(progress)), _VERSIONS_KEY: json.dumps(asdict(versions))}
    recorded = _with_versions(table, versions).combine_chunks().replace_schema_metadata(metadata)
    with replacing(path, durable=True, make_folders=False) as draft, draft.open("wb") as file:
        pq.write_table(recorded, file, **_encoding(recorded.schema))
    _sync_folder(path.parent)


def read_rows(path: Path) -> pa.Table:
    """A small Parquet file of rows, in today's columns.

    Like a part, it is read on this thread alone. One of Arrow's own, if it still held a buffer of Python's
    at exit, would abort the process.
    """
    with path.open("rb") as file:
        return conformed(pq.ParquetFile(file, pre_buffer=False).read(use_threads=False), search.SCHEMA)


def conformed(table: pa.Table, schema: pa.Schema) -> pa.Table:
    """The table with just the columns of `schema`. One that it lacks, or holds as another kind, is null.

    >>> conformed(pa.table({"a": [1], "b": [2]}), pa.schema({"c": "string", "a": "float64"})).to_pylist()
    [{'c': None, 'a': 1.0}]
    """
    stored = set(table.column_names)

    def column(wanted: pa.Field) -> Any:
        if wanted.name in stored:
            with suppress(pa.ArrowInvalid, pa.ArrowNotImplementedError):
                found = table[wanted.name]
                return found if found.type == wanted.type else found.cast(wanted.type)
        return pa.nulls(len(table), wanted.type)

    return pa.Table.from_arrays([column(wanted) for wanted in schema], schema=schema)


def _with_versions(table: pa.Table, versions: Versions) -> pa.Table:
    for name, which in VERSION_COLUMNS.items():
        column = pa.repeat(pa.scalar(getattr(versions, which), pa.int64()), len(table))
        at = table.schema.get_field_index(name)
        table = table.append_column(name, column) if at < 0 else table.set_column(at, name, column)
    return table


def _encoding(schema: pa.Schema) -> dict[str, Any]:
    # Rounded numbers repeat, and so suit a dictionary. Text that seldom repeats whole is smaller without one.
    repeating = [name for name in schema.names if name not in ("id", "recipe", "rules", "fingerprint")]
    return {
        "compression": "zstd",
        "compression_level": 3,
        "write_statistics": False,
        "write_page_checksum": True,
        "use_dictionary": repeating,
    }


@lru_cache(maxsize=4096)
def _part(path: Path, stamp: tuple[int, ...]) -> Part:
    with _opened(path) as file:
        metadata = file.metadata.metadata or {}
        if _PROGRESS_KEY not in metadata:
            raise ValueError("it does not record how far the run had got")
        versions = _recorded(Versions, json.loads(metadata.get(_VERSIONS_KEY, "{}")))
        schema = file.schema_arrow.remove_metadata()
        return Part(path, stamp, file.metadata.num_rows, versions, _shared(schema))


@lru_cache(maxsize=16)
def _shared(schema: pa.Schema) -> pa.Schema:
    """One copy for all of a night's parts."""
    return schema


def _recorded(kind: Any, values: dict[str, Any]) -> Any:
    """A dataclass from those of the stored values that it has a field for."""
    return kind(**{name: value for name, value in values.items() if name in kind.__dataclass_fields__})


@contextmanager
def _opened(path: Path) -> Iterator[pq.ParquetFile]:
    """Open a part once, so that all reads see one version of it even if the writer replaces it."""
    with path.open("rb") as file:
        try:
            yield pq.ParquetFile(file, pre_buffer=False, page_checksum_verification=True)
        except (pa.ArrowException, OSError, ValueError) as error:
            if isinstance(error, MemoryError) or getattr(
                error, "errno", None
            ):  # the file itself may be sound
                raise
            raise DamagedPartError(f"{path} is damaged: {error}", repair_hint(path)) from None


def repair_hint(part: Path) -> str:
    """What to do about a part that is damaged or missing."""
    return f"Restore it from a copy, or make its rows again with: {command('sweep', as_run(part.parents[1]))}"


def _sync_folder(folder: Path) -> None:
    """Make a rename survive a power cut, on systems where a folder can be opened."""
    with suppress(OSError):
        descriptor = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)
