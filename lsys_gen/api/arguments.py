"""The things that the public functions take as sources."""

from collections.abc import Iterable
from pathlib import Path
from typing import Any

from lsys_gen.errors import InputError
from lsys_gen.recipe import Recipe

Source = str | Path | Recipe


def listed(given: Any, verb: str) -> list[Source]:
    """The sources in a source, a drawing, catalog rows, or lists of these. `verb` is what they are for."""
    from lsys_gen.turtle import Drawing

    if isinstance(given, Drawing):
        return [given.recipe]
    if isinstance(given, str | Path | Recipe):
        return [given]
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
