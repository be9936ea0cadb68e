"""What a sweep or a curation tells its user, in words."""

import numpy as np
import pyarrow.compute as pc

from lsys_gen.curation import first_sightings
from lsys_gen.runs.commands import as_run, command
from lsys_gen.runs.comparable import has_other_features
from lsys_gen.runs.curating import Curation
from lsys_gen.runs.folder import Run
from lsys_gen.runs.reviewing import SOONEST
from lsys_gen.runs.reviews import ENOUGH, Reviews, has_critic
from lsys_gen.scoring import NUMERIC, REASONS

MANY_TOO_DENSE = 0.15  # of the candidates
STILL_FINDING = 0.1  # of the sheet, found in the second half of the run

_TOO_DENSE = ("max_overlap", "max_density")
_UNMEASURED_ADVICE = {
    "too_large": "Try fewer --iterations, or raise --max-segments.",
    "straight_line": "Try an --angle other than 0 or 180, or a recipe that turns.",
}


def resume_command(run: Run) -> str:
    """The command that carries a run on, where it is running now."""
    settings = run.record.settings
    venue = {"--workers": settings.workers, "--scheduler": settings.scheduler}
    return command("sweep", as_run(run.path), *(word for pair in venue.items() if pair[1] for word in pair))


def summary(run: Run, curation: Curation) -> list[str]:
    """What was tried, why the rest fell out, and what to do if little is left."""
    counts, settings = curation.summary, curation.settings
    tried, passed, rejected = counts["tried"], counts["passed"], counts["rejected"]
    noun = "candidate" if tried == 1 else "candidates"
    lines = [f"Tried {tried:,} {noun} in {clock(counts['seconds'])}: {passed:,} passed."]
    for reason in sorted(rejected, key=rejected.get, reverse=True):
        lines.append(f"  {rejected[reason]:>11,}  {reason}: {REASONS.get(reason, '')}")
    lines += _depth_advice(run, curation)
    if (rows := run.parts.progress().rows) < tried:
        lines.append(
            f"The catalog has {rows:,} rows: past --max-rows, only candidates that could be curated got one."
        )
    if tried and not passed:
        lines.append(f"Nothing passed. {_advice(run, curation)}")
    elif settings.where and settings.keep:
        lines.append(f"{curation.matching:,} of those that passed meet --where {settings.where.text!r}.")
    if curation.shown:
        lines.append(f"{_left_out(curation.shown, 'a look', 'looks')} that you have seen before.")
    if curation.pinwheels:
        again = command("curate", run.path, "--where", "pinwheel >= 0")
        lines.append(
            f"{_left_out(curation.pinwheels, 'a four-armed pinwheel', 'four-armed pinwheels')}, "
            "which can read as a swastika. "
            f"To allow them:\n  {again}"
        )
    left_out = curation.shown + curation.pinwheels
    if curation.rows:
        short = len(curation.rows) < min(settings.keep, curation.matching - curation.pinwheels)
        sources = " or the sources" if settings.mutate in ("random", "evolve") else ""
        poor = "" if settings.pad or settings.scorer else ", or score too low to show without --keep"
        why = f", not {settings.keep}: the rest look too much like these{sources}{poor}" if short else ""
        lines.append(f"Curated {len(curation.rows)}{why}.")
        if curation.surprises:
            suited = len(curation.rows) - curation.surprises
            lines.append(f"  {suited} for your taste, and then {curation.surprises} for a surprise.")
        lines += _critic_news(run, curation) + _latest_finds(run, curation)
    elif curation.matching > left_out:
        lines.append("Curated none: those that passed look like the sources. Try a larger --count.")
    return lines


def clock(seconds: float) -> str:
    """A length of time, to the precision that a person wants.

    >>> clock(4.26), clock(75), clock(29_000)
    ('4.3s', '1m15s', '8h03m')
    """
    if seconds < 10:
        return f"{seconds:.1f}s"
    minutes, rest = divmod(round(seconds), 60)
    if minutes < 60:
        return f"{minutes}m{rest:02}s" if minutes else f"{rest}s"
    return f"{minutes // 60}h{minutes % 60:02}m"


def _left_out(count: int, one: str, several: str) -> str:
    return f"1 was left out as {one}" if count == 1 else f"{count:,} were left out as {several}"


def _depth_advice(run: Run, curation: Curation) -> list[str]:
    settings, counts = run.record.settings, curation.summary
    dense = sum(counts["rejected"].get(reason, 0) for reason in _TOO_DENSE)
    has_depth = settings.mutate == "none" and any(one.iterations is not None for _, one in run.record.parents)
    is_fixed = None not in settings.iterations.items if settings.iterations.items else has_depth
    if not is_fixed or dense <= MANY_TOO_DENSE * counts["tried"]:
        return []
    return [
        f"{dense / counts['tried']:.0%} were too dense at this many iterations. "
        "Sweep again with --iterations auto to fit each to the paper and pen."
    ]


def _critic_news(run: Run, curation: Curation) -> list[str]:
    if curation.reviewed:
        return [f"  The critic chose among the best {curation.reviewed:,}."]
    rows = run.parts.progress().rows
    if not has_critic(curation.settings) or rows < SOONEST or Reviews.read(run.path).rows >= ENOUGH * rows:
        return []
    again = command("curate", run.path, "--critic", curation.settings.critic)
    return [f"  These are by the score alone. To have the critic choose:\n  {again}"]


def _latest_finds(run: Run, curation: Curation) -> list[str]:
    """When the curated drawings turned up, which says whether more time would find better ones."""
    settings, own, progress = curation.settings, run.record.settings, run.parts.progress()
    if own.mutate not in ("random", "evolve") or (settings.scorer, settings.weights) != (
        own.scorer,
        own.weights,
    ):
        return []
    if any(map(has_other_features, run.parts.parts())):  # only some of their rows are measured again
        return []
    rows = first_sightings(
        curation.table, run.comparable.tables(["fingerprint", "score", "reject", "grammar"])
    )
    shares = (rows + 1) / progress.rows
    if progress.rows < progress.tried:  # rows are rare past --max-rows, but batches come as they did
        batches = np.concatenate([table["batch"].to_numpy() for table in run.parts.tables(["batch"])])
        shares = (batches[rows] + 1) / (progress.batch + 1)
    late = np.count_nonzero(shares > 0.5)
    outlook = "should find more" if late > STILL_FINDING * len(rows) else "would add little"
    return [
        f"It last found something new at about candidate {round(shares.max() * progress.tried):,}.",
        f"  {late} of the {len(rows)} came in the second half of the run, so twice the time {outlook}.",
    ]


def _advice(run: Run, curation: Curation) -> str:
    rejected, limits = curation.summary["rejected"], curation.settings.filters
    reason = max(rejected, key=lambda name: (name in limits, rejected[name]))
    if reason not in limits:
        return _UNMEASURED_ADVICE.get(reason, "`lsys-gen inspect SOURCE` shows how a recipe was read.")
    looser = _looser(run, reason)
    kept = [
        word
        for name, limit in limits.items()
        if name != reason and limit != run.record.settings.filters.get(name)
        for word in ("--filter", f"{name}={limit:g}")
    ]
    again = command("curate", run.path, *kept, "--filter", f"{reason}={looser}")
    return f"Loosen {reason}, which is {limits[reason]:g}. There is no need to sweep again:\n  {again}"


def _looser(run: Run, name: str) -> str:
    """A limit that about half of the first measured rows are within."""
    side, _, column = name.partition("_")
    if column in NUMERIC:
        for table in run.comparable.tables([column]):
            middle = pc.quantile(table[column], 0.5)[0].as_py()
            if middle is not None:
                return f"{middle * (1.01 if side == 'max' else 0.99):.3g}"  # rounding must not undo it
    return "VALUE"
