"""Putting the best of each stretch of a catalog before the critic."""

from collections.abc import Callable, Iterator
from contextlib import closing
from functools import cached_property, partial
from pathlib import Path

import pyarrow as pa

from lsys_gen.critic import model
from lsys_gen.critic.appeal import Review, review
from lsys_gen.curation import Chooser, without_pinwheels
from lsys_gen.errors import WorkError
from lsys_gen.notices import notify
from lsys_gen.runs.executors import Failed, LocalExecutor
from lsys_gen.runs.folder import Run
from lsys_gen.runs.memory import Memory
from lsys_gen.runs.reviews import Reviews, has_critic
from lsys_gen.runs.settings import CRITIC_ON, Settings
from lsys_gen.search import SCHEMA
from lsys_gen.search.guide import Guide

SOONEST = 300_000  # rows. A shorter sweep has too few good looks, so more range would cost it quality
STRETCH, NOMINEES = 10_000, 60  # rows, and the drawings that they put forward
LONGER_EVERY = 500_000  # rows, after which stretches are longer by the first one's length
AT_ONCE = 6  # drawings that a worker is given
WORTH_SAYING = 3  # stretches of waiting


class Reviewer:
    """Reviews the rows of a run that have had no turn yet. It saves after each stretch."""

    def __init__(self, run: Run, settings: Settings, stop: Callable[[], bool] = lambda: False) -> None:
        self._run, self._settings, self._stop = run, settings, stop
        self._model: Path | None = None

    def keep_up(self, workers: LocalExecutor) -> None:
        """Review the stretches that are whole, with workers that have other work too."""
        if (rows := self._run.parts.progress().rows) >= SOONEST:
            self._review(workers, rows, whole=True)

    def finish(self, workers: LocalExecutor, *, however_short: bool = False) -> None:
        """Review all that is left."""
        rows = self._run.parts.progress().rows
        done = Reviews.read(self._run.path).rows
        if done < rows and (done or rows >= SOONEST or however_short):
            self._review(workers, rows, whole=False)

    def _review(self, workers: LocalExecutor, rows: int, whole: bool) -> None:
        with self._run.locked("review"):
            reviews = Reviews.read(self._run.path)
            stretches = list(_stretches(reviews.rows, rows, whole))
            if not stretches or not (path := self._found_model(workers)):
                return
            for number, (stretch, count) in enumerate(stretches):
                if not whole and len(stretches) >= WORTH_SAYING and number % 10 == 0:
                    left = sum(count for _, count in stretches[number:])
                    notify(f"The critic has up to {left:,} drawings still to look at.")
                found = self._reviews_of(workers, path, self._nominees(stretch, count))
                if self._stop():
                    return
                reviews = reviews.extended(found, stretch.stop)
                reviews.write(self._run.path)

    @cached_property
    def _guide(self) -> Guide:
        own = self._run.record.settings
        return Memory.of_sweep(own, self._run.path).guide(own)

    def _nominees(self, stretch: range, count: int) -> pa.Table:
        """What the sweep would curate from these rows alone."""
        where, chooser = self._run.record.settings.where, Chooser(self._guide, count)
        for rows in self._run.comparable.between(stretch, SCHEMA.names):
            chooser.add(without_pinwheels(rows.filter(where.mask(rows))))
        return chooser.choose((), pad=False)[0]

    def _reviews_of(self, workers: LocalExecutor, path: Path, rows: pa.Table) -> dict[str, Review]:
        shares = [rows.slice(start, AT_ONCE) for start in range(0, len(rows), AT_ONCE)]
        errands = [partial(review, path, share["recipe"].to_pylist(), self._run.limits) for share in shares]
        found: dict[str, Review] = {}
        reason = ""
        for share, result in zip(shares, workers.run_errands(errands, self._stop), strict=True):
            if isinstance(result, Failed):
                reason = result.reason
            else:
                found |= dict(zip(share["id"].to_pylist(), result, strict=True))
        if reason and not self._stop():
            if not found:
                raise WorkError(f"the critic failed: {reason}.")
            notify(f"The critic passed over {len(rows) - len(found)} drawings, since it failed: {reason}.")
        return found

    def _found_model(self, workers: LocalExecutor) -> Path | None:
        """The model's file, or None if we are told to stop while it is on its way."""
        if self._model is None:
            critic = self._settings.critic
            place = self._from_hub(workers) if critic == CRITIC_ON else Path(critic).expanduser()
            self._model = place and model.checked(place)
        return self._model

    def _from_hub(self, workers: LocalExecutor) -> Path | None:
        # In workers, which can be ended at any moment, and take the hub's libraries away with them.
        (found,) = workers.run_errands([partial(model.from_hub, download=False)], self._stop)
        if isinstance(found, Failed) and not self._stop():
            notify(
                f"Downloading the critic, once: {model.REPOSITORY} from Hugging Face, "
                f"{model.MEGABYTES} MB. To do without it, add: --critic off"
            )
            with closing(LocalExecutor(1)) as own:
                (found,) = own.run_errands([partial(model.from_hub, download=True)], self._stop, patient=True)
        if not isinstance(found, Failed):
            return found
        if self._stop():
            return None
        raise WorkError(
            f"the critic's model could not be downloaded: {found.reason.partition('. ')[0]}.",
            f"Check the network, or give --critic a folder that holds its {model.FILE}.",
        )


def check_critic(settings: Settings) -> None:
    """Refuse a folder that does not hold the model now, and not in the middle of the night."""
    if has_critic(settings) and settings.critic != CRITIC_ON:
        model.checked(Path(settings.critic).expanduser())


def _stretches(start: int, rows: int, whole: bool) -> Iterator[tuple[range, int]]:
    """The rows of each stretch from `start` on, and how many of them it puts forward.

    >>> list(_stretches(490_000, 525_000, whole=False))
    [(range(490000, 500000), 60), (range(500000, 520000), 60), (range(520000, 525000), 15)]
    """
    while start < rows:
        length = STRETCH * (1 + start // LONGER_EVERY)
        if whole and start + length > rows:
            return
        stretch = range(start, min(start + length, rows))
        yield stretch, -(-NOMINEES * len(stretch) // length)
        start = stretch.stop
