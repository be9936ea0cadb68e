"""reviews.parquet: what the critic made of the drawings that it was shown."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path

import pyarrow as pa
import pyarrow.compute as pc

from lsys_gen import critic
from lsys_gen.notices import notify
from lsys_gen.runs.parts import DamagedPartError, Part, Progress, Versions, write_part
from lsys_gen.runs.settings import CRITIC_OFF, Settings

REVIEWS = "reviews.parquet"
ENOUGH = 2 / 3  # of a run's rows. With fewer, its early drawings would crowd out the later ones

_SCHEMA = pa.schema({"id": pa.string(), "appeal": pa.float64(), "likeness": pa.binary()})


def has_critic(settings: Settings) -> bool:
    """Whether a sheet is the critic's to choose. It knows only our own score, and sweeps with no source."""
    is_ours = not settings.scorer and settings.weights == Settings().weights
    return settings.critic != CRITIC_OFF and settings.invent and bool(settings.keep) and is_ours


@dataclass(frozen=True)
class Reviews:
    """The review of each drawing that was put forward from a catalog's first so many `rows`."""

    table: pa.Table = field(default_factory=_SCHEMA.empty_table)
    rows: int = 0

    @classmethod
    def read(cls, folder: Path) -> "Reviews":
        """Those of a run; none if the file is missing or damaged, or is the work of another critic."""
        try:
            part = Part.at(folder / REVIEWS)
            if part.versions.score != critic.version():
                notify(f"{folder / REVIEWS} is from another version of the critic, so it is not used.")
                return cls()
            return cls(part.read(schema=_SCHEMA), part.progress().rows)
        except FileNotFoundError:
            return cls()
        except DamagedPartError:
            notify(f"warning: {folder / REVIEWS} is damaged, so the critic's reviews are lost.")
            return cls()

    def write(self, folder: Path) -> None:
        """Store them."""
        write_part(folder / REVIEWS, self.table, Progress(rows=self.rows), Versions(score=critic.version()))

    def extended(self, found: Mapping[str, tuple[float, bytes]], rows: int) -> "Reviews":
        """These, with those of more drawings by ID, which takes them up to so many rows."""
        appeals, likenesses = ([one[place] for one in found.values()] for place in range(2))
        new = pa.table([list(found), appeals, likenesses], schema=_SCHEMA)
        return Reviews(pa.concat_tables([self.table, new]), rows)

    def among(self, rows: pa.Table) -> pa.Table:
        """Those of some catalog rows that have a review."""
        return rows.filter(pc.is_in(rows["id"], self.table["id"].combine_chunks()))

    def of(self, rows: pa.Table) -> pa.Table:
        """The review of each of some catalog rows, which all have one."""
        return self.table.take(pc.index_in(rows["id"], self.table["id"].combine_chunks()))
