"""The things that the public functions take as sources."""

from collections.abc import Iterable
from os import PathLike
from pathlib import Path
from typing import Any

from lsys_gen.errors import InputError
from lsys_gen.recipe import Recipe

Source = str | Path | Recipe


def listed(given: Any, verb: str) -> list[Source]:
    """The sources in a source, a drawing, catalog rows, or lists of these. `verb` is what they are for."""
    if isinstance(given, str | Path | Recipe):
        return [given]
    if isinstance(given, PathLike):
        return [Path(given)]

    from lsys_gen.turtle import Drawing

    if isinstance(given, Drawing):
        return [given.recipe]
    if hasattr(given, "keys") and "recipe" in given:  # a catalog, or one of its rows
        return listed(given["recipe"], verb)
    if hasattr(given, "columns") or isinstance(given, bytes | dict) or not isinstance(given, Iterable):
        raise InputError(
            f"a {type(given).__name__} is not something to {verb}.",
            "Give a recipe, a source, a run folder, rows with a recipe column, or a list of these.",
        )
    if found := [source for each in given for source in listed(each, verb)]:
        return found
    raise InputError(f"there is nothing to {verb}: the list is empty.")


def single(given: Any, verb: str) -> Source:
    """As `listed`, for a function that takes one recipe at a time."""
    first, *others = listed(given, verb)
    if others:
        raise InputError(f"that is {len(others) + 1:,} things to {verb}.", "Give one at a time.")
    return first
