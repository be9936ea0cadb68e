"""The values that options take, read from a flag's text or from a config's TOML."""

import math
import os
import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from datetime import timedelta
from pathlib import Path
from typing import Any

from lsys_gen.errors import InputError
from lsys_gen.toml_text import plain

MAX_VALUES = 1_000_000  # in one option; more is a slip of the step, and would fill memory before any work
MAX_ITERATIONS = 10_000
MAX_WHOLE = 2**63 - 1  # the largest integer that TOML holds

_SECONDS = (
    dict.fromkeys(("s", "sec", "secs", "second", "seconds"), 1)
    | dict.fromkeys(("m", "min", "mins", "minute", "minutes"), 60)
    | dict.fromkeys(("h", "hr", "hrs", "hour", "hours"), 3600)
    | dict.fromkeys(("d", "day", "days"), 86400)
)


@dataclass(frozen=True)
class Values:
    """The values to try for one setting. Two spellings of the same values are equal."""

    items: tuple[Any, ...] = ()
    text: str = field(default="", compare=False)


def numbers(given: object) -> Values:
    """Read a value, a list, or a range that includes its end.

    >>> numbers("5, 0.1:0.3:0.1").items
    (5.0, 0.1, 0.2, 0.3)
    """
    return _values(given, _number)


def angles(given: object) -> Values:
    """Like `numbers`, with each angle written in any way that a recipe allows."""
    return _values(given, _angle)


def iteration_counts(given: object) -> Values:
    """Like `numbers`, for whole numbers and `auto`, which becomes None."""
    values = _values(given, _number, words={"auto": None})
    for item in values.items:
        if item is not None and not (item.is_integer() and 0 <= item <= MAX_ITERATIONS):
            raise InputError(f"{item:g} is not a whole number from 0 to {MAX_ITERATIONS:,}.")
    return Values(tuple(item if item is None else int(item) for item in values.items), values.text)


def whole(given: object, least: int = 0, most: int = MAX_WHOLE) -> int:
    """Read a whole number.

    >>> [whole(text) for text in ("20,000", "2e4", "20k")]
    [20000, 20000, 20000]
    """
    text = plain(given).lower()
    if re.fullmatch(r"\d{1,3}([,_ ']\d{3})+", text):
        text = re.sub(r"\D", "", text)
    if re.fullmatch(r"[1-9]\d{0,2}\.000", text):
        raise InputError("the dot could mark thousands or decimals.", "Write the number without it.")
    if re.fullmatch(r"[-+]?\d{1,30}", text):
        number: float = int(text)
    else:
        scale = {"k": 1e3, "m": 1e6}.get(text[-1:])
        number = round(_number(text[:-1]) * scale, 6) if scale and text[:1].isdigit() else _number(text)
    if not least <= number <= MAX_WHOLE or number != int(number):
        bound = "below 2^63" if number > MAX_WHOLE else f"of at least {least}"
        raise InputError(f"it must be a whole number {bound}.")
    if number > most:
        raise InputError(f"the limit is {most:,}.")
    return int(number)


def duration(given: object) -> float:
    """Read a length of time, as seconds.

    >>> duration("1h 30min")
    5400.0
    """
    given = f"{given.total_seconds():f}s" if isinstance(given, timedelta) else given
    text = "".join(plain(given).lower().split())
    parts = re.findall(r"(\d+(?:[.,]\d+)?|\.\d+)([a-z]+)", text)
    hint = "Write it with a unit: 90s, 45m, 8h or 1h30m."
    if "".join(map("".join, parts)) != text or any(unit not in _SECONDS for _, unit in parts):
        raise InputError("that is not a length of time.", hint)
    seconds = sum(float(number.replace(",", ".")) * _SECONDS[unit] for number, unit in parts)
    if not 0 < seconds < 1e9:
        raise InputError("it must be more than nothing and less than thirty years.", hint)
    return seconds


def duration_text(seconds: float) -> str:
    """Write a length of time so that `duration` reads it back.

    >>> duration_text(5400), duration_text(0.5)
    ('1h30m', '0.5s')
    """
    minutes, rest = divmod(seconds, 60)
    parts = zip((*divmod(minutes, 60), round(rest, 3)), "hms", strict=True)
    return "".join(f"{number:g}{unit}" for number, unit in parts if number) or "0s"


def folders(given: object) -> tuple[str, ...]:
    """Read one path or several. Empty text stands for none.

    >>> folders(["outputs/", "./outputs", "old"]), folders("")
    (('outputs', 'old'), ())
    """
    paths = list(given) if isinstance(given, Iterable) and not isinstance(given, str | Mapping) else [given]
    texts: list[Any] = [os.fspath(path) if isinstance(path, os.PathLike) else path for path in paths]
    if not all(isinstance(text, str) and not re.search("[\0-\x1f\ud800-\udfff]", text) for text in texts):
        raise InputError("that is not a folder's name.", "Name a run, or a folder of runs such as outputs.")
    return tuple(dict.fromkeys(Path(text).as_posix() for text in texts if text.strip()))


def switch(given: object) -> bool:
    """Read true or false."""
    text = plain(given).lower()
    if text not in ("true", "yes", "on", "1", "false", "no", "off", "0"):
        raise InputError("it must be true or false.")
    return text in ("true", "yes", "on", "1")


def pairs(given: object) -> dict[str, Any]:
    """Read a table, or texts of the form NAME=VALUE.

    >>> pairs(["r = 0.5:0.9:0.1"])
    {'r': '0.5:0.9:0.1'}
    """
    if isinstance(given, Mapping):
        return {plain(name): value for name, value in given.items()}
    found = {}
    for item in given if isinstance(given, list | tuple) else [given]:
        name, equals, value = plain(item).partition("=")
        if not (name.strip() and equals and value.strip()):
            raise InputError(f"{item!r} is not of the form NAME=VALUE.")
        found[name.strip()] = value.strip()
    return found


def _values(given: Any, read: Callable[[str], float], words: Mapping[str, None] | None = None) -> Values:
    many = hasattr(given, "__iter__") and not isinstance(given, str | Mapping)
    text = ",".join(map(plain, given)) if many else plain(given)
    items: list[float | None] = []
    for part in filter(None, map(str.strip, text.split(","))):
        if words and part.lower() in words:
            items.append(words[part.lower()])
        else:
            items += _range(part, read, MAX_VALUES - len(items))
    if not items:
        raise InputError("it holds no value.", "Give a value, a list such as 60,90,120, or a range 10:170:5.")
    return Values(tuple(dict.fromkeys(items)), text)


def _range(text: str, read: Callable[[str], float], room: int) -> list[float]:
    if found := re.fullmatch(r"(\d+(?:\.\d+)?) *(?:-|\.\.|to) *(\d+(?:\.\d+)?)", text):
        raise InputError("a range is written with a colon.", f"Write {found[1]}:{found[2]}.")
    parts = [read(part.strip()) for part in text.split(":")]
    if len(parts) == 1:
        return parts
    if len(parts) > 3:
        raise InputError("a range has at most three parts.", "Write START:END:STEP, as in 10:170:0.5.")
    start, end, step = (*parts, 1.0)[:3]
    if step == 0:
        raise InputError("its step is 0.", "Write START:END:STEP, as in 10:170:0.5.")
    steps = (end - start) / step
    if steps < 0:
        way_out = f"Write {min(start, end):g}:{max(start, end):g}:{abs(step):g}."
        raise InputError(f"steps of {step:g} never lead from {start:g} to {end:g}.", way_out)
    if steps >= room:
        raise InputError(
            f"that is {steps + 1:.3g} values; the limit is {MAX_VALUES:,}.", "Use a larger step."
        )
    # Rounding keeps 0.1 + 0.2 from becoming 0.30000000000000004, which would be another recipe than 0.3.
    return [round(start + index * step, 12) + 0.0 for index in range(math.floor(steps + 1e-9) + 1)]


def _number(text: str) -> float:
    try:
        number = float(text)
    except ValueError:
        number = math.nan
    if not math.isfinite(number):
        raise InputError(f"{text!r} is not a number.")
    return number


def _angle(text: str) -> float:
    from lsys_gen.recipe import Recipe

    try:
        return _number(text)
    except InputError as error:
        try:
            return Recipe("F").with_setting("angle", text).angle
        except InputError:
            raise error from None
