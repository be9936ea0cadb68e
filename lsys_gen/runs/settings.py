"""The options of a sweep, each declared once: as a flag, a config key, a Python argument and in run.toml.

`--help` is built from this file, so whatever is slow to import is imported inside a function.
"""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, fields, replace
from functools import partial
from typing import TYPE_CHECKING, Any

from lsys_gen.errors import InputError, suggest
from lsys_gen.page import Page, millimetres
from lsys_gen.runs import values
from lsys_gen.runs.options import Option, option
from lsys_gen.runs.values import Values

if TYPE_CHECKING:
    from lsys_gen.recipe import Recipe
    from lsys_gen.scoring import Filters, Weights
    from lsys_gen.scoring.expression import Where
    from lsys_gen.scoring.scorer import Scorer
    from lsys_gen.search import Plan

Parents = tuple[tuple[str, "Recipe"], ...]
Sets = tuple[tuple[str, Values], ...]

MUTATIONS = ("none", "grid", "random", "evolve")
CRITIC_ON, CRITIC_OFF = "on", "off"
DEFAULT_KEEP = 60
MAX_KEEP = 1000  # a sheet of more cannot be looked through, and the shortlist is sized for this
DEFAULT_MAX_ROWS = 8_000_000  # keeps a night's catalog under 2 GB
DEFAULT_REMEASURE = 20_000  # all of a first sweep, and a minute or two of work
DEFAULT_MAX_SEGMENTS = 200_000
MAX_WORKERS = 1024  # more than any one machine has cores

_ALIASES = {"angles": "angle", "offsets": "offset", "sets": "set", "duration": "for", "source": "sources"}

_positive = partial(values.whole, least=1)


def _text(setting: Values) -> str | None:
    return setting.text or None


def _listed(setting: tuple[str, ...]) -> list[str] | None:
    return list(setting) or None


def _millimetres(length: float) -> str:
    return f"{length:.12g}mm"


def _sets(given: Any, so_far: Sets) -> Sets:
    added = {name: values.numbers(tried) for name, tried in values.pairs(given).items()}
    return tuple(sorted((dict(so_far) | added).items()))


def _mutation(given: Any) -> str:
    name = values.plain(given).lower()
    if name not in MUTATIONS:
        raise InputError("that is not a way to mutate.", suggest(name, MUTATIONS))
    return name


def _critic(given: Any) -> str:
    with suppress(InputError):
        return CRITIC_ON if values.switch(given) else CRITIC_OFF
    with suppress(InputError, ValueError):
        (folder,) = values.folders(given)
        return folder
    raise InputError("it must be on, off, or the folder that holds the critic's model.")


def _paper(given: Any) -> tuple[float, float]:
    page = Page.parse(values.plain(given), margin="0")
    return page.width, page.height


def _row_limit(given: Any) -> int | None:
    return None if values.plain(given).lower() == "all" else values.whole(given)


def _default_filters() -> "Filters":
    from lsys_gen.scoring import Filters

    return Filters()


def _default_weights() -> "Weights":
    from lsys_gen.scoring import Weights

    return Weights()


def _named_numbers(given: Any, so_far: "Filters | Weights") -> "Filters | Weights":
    return so_far.updated({_snake_case(name): values.plain(one) for name, one in values.pairs(given).items()})


def _condition(given: Any = "") -> "Where":
    from lsys_gen.scoring.expression import Where
    from lsys_gen.search import SCHEMA

    return Where.parse(str(given), SCHEMA)


def _scorer(given: Any = "") -> "Scorer":
    from lsys_gen.scoring.scorer import Scorer
    from lsys_gen.search import SCHEMA

    return Scorer.parse(given, SCHEMA)


@dataclass(frozen=True)
class Settings:
    """Everything about a sweep but its parents and its folder. `--help` lists the options in this order.

    A field reaches the search if `Plan` has one of the same name.
    """

    # fmt: off
    angle: Values = option(
        Values(), "VALUES", "A value, a list 60,90,120, or a range 10:170:0.5 with its end.",
        values.angles, write=_text)
    offset: Values = option(
        Values(), "VALUES", "Angle offsets to try, written the same way.", values.angles, write=_text)
    iterations: Values = option(
        Values(), "VALUES", "Iteration counts to try; auto fits the paper and pen.",
        values.iteration_counts, write=_text)
    sets: Sets = option(
        (), "NAME=VALUES", "Try values of a constant or numeric setting.",
        _sets, write=lambda sets: {name: tried.text for name, tried in sets},
        key="set", repeats=True, adds=True)
    variants: int = option(1, "N", "Try this many seeds of each random recipe.", _positive)
    refine: bool = option(False, "", "Also search between the angles given.", values.switch)
    mutate: str = option(
        "none", "|".join(MUTATIONS), "How to change rules.  [default: none with a SOURCE]", _mutation)
    edits: int = option(1, "N", "How far grid strays from each rule.  [default: 1]", _positive)
    invent: bool = option(False, "", "", values.switch)
    count: int | None = option(
        None, "N", "Stop when the run has tried this many.", _positive, may_change=True)
    seconds: float | None = option(
        None, "TIME", "Stop when the run has taken this long: 90s, 45m, 8h.",
        values.duration, write=lambda seconds: seconds and values.duration_text(seconds),
        key="for", may_change=True)
    keep: int = option(
        DEFAULT_KEEP, "N",
        f"How many to curate; 0 leaves the catalog only.  [default: the good ones, up to {DEFAULT_KEEP}]",
        partial(values.whole, most=MAX_KEEP), curates=True)
    pad: bool = option(False, "", "", values.switch, may_change=True)  # up to `keep`, since that was given
    filters: "Filters" = option(
        _default_filters, "NAME=VALUE", "Change a limit, such as max_density=0.5.",
        _named_numbers, write=dict, flag="filter", repeats=True, adds=True, curates=True)
    weights: "Weights" = option(
        _default_weights, "NAME=VALUE", "Change how much a part of the score counts.",
        _named_numbers, write=dict, flag="weight", repeats=True, adds=True, curates=True)
    scorer: "Scorer" = option(
        _scorer, "EXPR", 'Rank by your own formula over catalog columns, such as "symmetry * (1 - overlap)".',
        _scorer, write=lambda scorer: scorer.text, key="score", curates=True)
    where: "Where" = option(
        _condition, "EXPR", 'Curate only rows that meet a condition, such as "density < 0.3".',
        _condition, write=lambda where: where.text, curates=True)
    taste: tuple[str, ...] = option(
        (), "RUNS", "Learn from the picks and dislikes in a run, or in a folder of runs such as outputs.",
        values.folders, write=_listed, repeats=True, curates=True)
    avoid: tuple[str, ...] = option(
        (), "RUNS", "Leave out the looks that these runs have shown.",
        values.folders, write=_listed, repeats=True, curates=True)
    critic: str = option(
        CRITIC_ON, "on|off|DIR",
        "Let an image model choose among a long sweep's best. It is downloaded once, or read from DIR.",
        _critic, curates=True, may_change=True)
    seed: int | None = option(
        None, "N", "The same seed and count give the same catalog.  [default: a new one]", values.whole)
    workers: int | None = option(
        None, "N", "Local processes.  [default: one a core]",
        partial(_positive, most=MAX_WORKERS), may_change=True, stored=False)
    scheduler: str | None = option(
        None, "ADDRESS", "Use a Dask cluster instead.", values.plain, may_change=True, stored=False)
    paper: tuple[float, float] = option(
        (Page.width, Page.height), "SIZE", "a3, letter, 20x30cm...  [default: a4]",
        _paper, write=lambda sides: f"{sides[0]:.12g}x{_millimetres(sides[1])}")
    margin: float = option(
        Page.margin, "LENGTH", f"Kept clear on every side.  [default: {_millimetres(Page.margin)}]",
        partial(millimetres, name="margin"), write=_millimetres)
    pen: float = option(
        Page.pen, "LENGTH", f"Width of the pen's line.  [default: {_millimetres(Page.pen)}]",
        partial(millimetres, name="pen"), write=_millimetres)
    max_segments: int = option(
        DEFAULT_MAX_SEGMENTS, "N", f"Reject a candidate larger than this.  [default: {DEFAULT_MAX_SEGMENTS}]",
        _positive)
    max_rows: int | None = option(
        DEFAULT_MAX_ROWS, "N|all",
        f"Past this, only rows that could be curated are kept.  [default: {DEFAULT_MAX_ROWS}]",
        _row_limit, write=lambda limit: "all" if limit is None else limit, may_change=True)
    remeasure: int | None = option(
        DEFAULT_REMEASURE, "N|all",
        f"How many rows of another version to measure again, best first.  [default: {DEFAULT_REMEASURE}]",
        _row_limit, curates=True, may_change=True, stored=False)
    # fmt: on

    @property
    def page(self) -> Page:
        """The paper, margin and pen."""
        return Page(*self.paper, self.margin, self.pen)

    def updated(self, options: Mapping[str, Any], place: str = "") -> "Settings":
        """Apply options, checking each. One that is None is left as it was.

        A count or a time replaces both limits, so that a config's `for` cannot cut short a flag's `--count`.

        Args:
            options: Values by the name of their option.
            place: The file they came from, for messages.
        """
        given = named_options(options)
        changes: dict[str, Any] = {"count": None, "seconds": None} if given.keys() & {"count", "for"} else {}
        if "keep" in given:
            given = {"pad": True, **given}
        for key, value in given.items():
            if key not in OPTIONS:
                start = f"{place}: " if place else ""
                known = [*OPTIONS, "sources", "out"]
                raise InputError(f"{start}{key} is not a setting of a sweep.", suggest(key, known))
            changes[_FIELDS[key]] = OPTIONS[key].checked(value, self._setting(key), place)
        return replace(self, **changes)

    def options(self) -> dict[str, Any]:
        """The stored settings, as TOML values that `updated` reads back."""
        written = {key: one.write(self._setting(key)) for key, one in OPTIONS.items() if one.stored}
        return {key: value for key, value in written.items() if value is not None}

    def differences(self, other: "Settings") -> list[tuple[str, Any, Any]]:
        """The settings that would make `other` a different run, as (name, ours, theirs)."""
        ours, theirs = self.options(), other.options()
        found: list[tuple[str, Any, Any]] = []
        for key in ours | theirs:
            old, new = ours.get(key), theirs.get(key)
            if OPTIONS[key].may_change or old == new or self._setting(key) == other._setting(key):
                continue
            if isinstance(old, dict) and isinstance(new, dict):
                names = [name for name in old | new if old.get(name) != new.get(name)]
                found += [(f"{key}.{name}", old.get(name), new.get(name)) for name in names]
            else:
                found.append((key, old, new))
        return found

    def extended_as(self, other: "Settings") -> "Settings":
        """These settings, with those that may change when a run is resumed taken from `other`."""
        return replace(
            self, **{_FIELDS[key]: other._setting(key) for key, one in OPTIONS.items() if one.may_change}
        )

    def plan(self, parents: Parents) -> "Plan":
        """What the search needs to know."""
        from lsys_gen.search import Plan

        same_name = {one.name: getattr(self, one.name) for one in fields(Plan) if hasattr(self, one.name)}
        converted: dict[str, Any] = {
            "angles": self.angle.items,
            "offsets": self.offset.items,
            "iterations": self.iterations.items,
            "sets": tuple((name, tried.items) for name, tried in self.sets),
            "seed": self.seed or 0,
        }
        return Plan(parents, **same_name | converted)

    def _setting(self, key: str) -> Any:
        return getattr(self, _FIELDS[key])


def _named(declared: Option, field_name: str) -> Option:
    key = declared.key or field_name
    return replace(declared, key=key, flag=declared.flag or key.replace("_", "-"))


_DECLARED = {one.name: _named(one.metadata["option"], one.name) for one in fields(Settings)}
_FIELDS = {declared.key: name for name, declared in _DECLARED.items()}
OPTIONS = {declared.key: declared for declared in _DECLARED.values()}
CURATING_OPTIONS = {key: declared for key, declared in OPTIONS.items() if declared.curates}


def option_name(written: str) -> str:
    """The one spelling of an option's name.

    >>> option_name("Max-Segments"), option_name("for_"), option_name("filter")
    ('max_segments', 'for', 'filters')
    """
    name = _snake_case(written)
    return next((key for key, one in OPTIONS.items() if one.flag == name), _ALIASES.get(name, name))


def named_options(options: Mapping[str, Any]) -> dict[str, Any]:
    """The options that have a value, each under its one spelling."""
    return {option_name(name): value for name, value in options.items() if value is not None}


def _snake_case(written: str) -> str:
    return "_".join(values.plain(written).lower().replace("-", " ").replace("_", " ").split())
