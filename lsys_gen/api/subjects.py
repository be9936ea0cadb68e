"""What goes on the pages: the recipes of some sources and runs, at each angle, drawn to suit their room."""

import os
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import replace
from functools import lru_cache
from pathlib import Path
from statistics import median_low
from typing import Any, NamedTuple

from lsys_gen import sources
from lsys_gen.api.arguments import Source
from lsys_gen.api.saved import with_saved
from lsys_gen.document.paths import as_complex, bounds
from lsys_gen.document.placement import arrange
from lsys_gen.document.settings import PrintSettings
from lsys_gen.errors import InputError
from lsys_gen.growth import Limits
from lsys_gen.page import Page, scale_to_fit, sides
from lsys_gen.recipe import Entry, Recipe
from lsys_gen.recipe.preset_library import preset_names
from lsys_gen.runs import Run, values
from lsys_gen.search.fit import fitted
from lsys_gen.turtle import Drawing, draw

NAME_LENGTH = 40  # characters of a drawing's name that go into a file's
MOST_ANGLES = 1000
MOST_ZOOM = 1.5  # a preset that --fill enlarges more than this, beyond the page, gets more iterations
FITTED_ANGLES = 5  # of a series, to find the iterations that suit all of it


class Subject(NamedTuple):
    """A recipe to draw.

    Attributes:
        name: For its file and its title.
        series: All the recipes of its series, if it is one of several angles.
        as_preset: Its iterations are a preset's, which were chosen for the whole drawing on a page.
        run: The run that it is from, if it is to stand as it does on that run's sheet.
    """

    name: str
    recipe: Recipe
    series: tuple[Recipe, ...] = ()
    as_preset: bool = False
    run: Run | None = None


def read_settings(given: Sequence[Source], options: Mapping[str, Any], saved: bool = True) -> PrintSettings:
    """Settings from options as they are typed.

    The page defaults to that of the first run among `given`, and with `saved` all else defaults to what the
    first source holds.
    """
    page = next((run.page for run in map(_run_of, given) if run), Page())
    return with_saved(PrintSettings(page), given[0] if given and saved else None, options)


def overlaid(settings: PrintSettings, angle: Any, iterations: Any) -> tuple[PrintSettings, Any]:
    """Settings and `--angle`, where a style that overlays a series has taken it for its own."""
    if not (settings.style and settings.style.overlays):
        return settings, angle
    style = settings.style if iterations in (None, "auto") else settings.style.with_overlay(ink=0)
    if len(angles := read_angles(angle)) > 1:
        style, angle = style.with_overlay(angles=list(angles)), angles[len(angles) // 2]
    return replace(settings, style=style), angle


def read_angles(angle: Any) -> Sequence[Any]:
    """The values of `--angle`: a list or a range, or else the one that was given, which may be None.

    >>> read_angles("60:70:5"), read_angles("60,90"), read_angles("22,5")
    ((60.0, 65.0, 70.0), (60.0, 90.0), ['22,5'])
    """
    if isinstance(angle, str):
        decimal_comma = re.fullmatch(r"\W*\d+,(\d|0\d+|[4-9]\d\d|\d{4,})\D*", angle)
        if decimal_comma or not re.search(r"[,:]|\.\.|\d *to *\d", re.sub(r"\(.*\)", "", angle)):
            return [angle]
    elif not isinstance(angle, Iterable):
        return [angle]
    with about(f"--angle {angle}" if isinstance(angle, str) else "angle"):
        found = values.angles(angle).items
        if len(found) > MOST_ANGLES:
            raise InputError(
                f"that is {len(found):,} drawings; the limit is {MOST_ANGLES:,}.", "Use a larger step."
            )
    return found


def gather(given: Sequence[Source], *, angle: Any = None, **overrides: Any) -> list[Subject]:
    """Every recipe of some sources, at every angle. A run stands for its picks.

    Args:
        given: Sources and run folders.
        angle: One angle, a list or a range.
        **overrides: `iterations` and `seed`, as `sources.entries` takes them.
    """
    angles = read_angles(angle)
    return [
        subject._replace(as_preset=source in preset_names() and overrides.get("iterations") is None, run=run)
        for source in given
        for run in [_run_of(source) if angle is None else None]
        for name, recipe in _named(source, angle=angles[0], **overrides)
        for subject in _series(name, recipe, angles)
    ]


def gather_one(source: str, *, angle: Any = None, **overrides: Any) -> list[Subject]:
    """As `gather`, for a source that must name one recipe."""
    angles = read_angles(angle)
    first, *others = sources.entries(source, angle=angles[0], **overrides)
    if others:
        sources.recipe(source)  # which says how to name one
    return _series(*_name_and_recipe(first), angles)


def by_page(subjects: Sequence[Subject], settings: PrintSettings) -> dict[str, Sequence[Subject]]:
    """The subjects of each page, by a label for its file's name, which is empty if it is the only page.

    Labels are safe in a file's name, and differ even where the file system ignores case.
    """
    count = settings.per_page
    groups = [subjects[start : start + count] for start in range(0, len(subjects), count)]
    if len(groups) == 1:
        return {"": subjects}
    if count > 1:
        return {f"page{number}": group for number, group in enumerate(groups, 1)}
    pages, taken = {}, set()
    for group in groups:
        name, recipe, others, *_ = group[0]
        base = re.sub(r"[^\w-]+", "-", name)[:NAME_LENGTH].strip("-") or recipe.id
        base += f"-{recipe.angle:.10g}" * bool(others)
        label, copy = base, 1
        while label.lower() in taken:
            copy += 1
            label = f"{base}-{copy}"
        taken.add(label.lower())
        pages[label] = group
    return pages


def drawings_of(subjects: Sequence[Subject], settings: PrintSettings, limits: Limits) -> list[Drawing]:
    """Draw each subject. One with no iteration count gets what suits its room, and a series shares one."""
    drawings = []
    for name, recipe, others, as_preset, run in subjects:
        with about((f"{name} at {recipe.angle:g}°" if others else name) * (len(subjects) > 1)):
            if recipe.iterations is None or (as_preset and settings.covers):
                sample = others[:: 1 + len(others) // (FITTED_ANGLES + 1)] or [recipe]
                count = median_low(_iterations(each, settings, limits) for each in sample)
                recipe = recipe.replace(iterations=count)
            drawing = draw(recipe, limits)
            drawings.append(run.posed(drawing) if run else drawing)
    return drawings


@contextmanager
def about(name: str) -> Iterator[None]:
    """Put a name, unless it is empty, before the message of any error in the user's input."""
    try:
        yield
    except InputError as error:
        if not name:
            raise
        raise type(error)(f"{name}: {error.message}", error.hint) from None


@lru_cache(maxsize=2 * FITTED_ANGLES)
def _iterations(recipe: Recipe, settings: PrintSettings, limits: Limits) -> int:
    """As many as suit a cell or, if the drawing is enlarged to fill it, the size that it then has."""
    found = fitted(recipe, settings.cell, limits)
    if not settings.covers:
        return found.iterations or 0
    (figure,) = arrange([draw(found, limits)], settings).figures
    size = [max(side, 2 * settings.page.pen) for side in sides(bounds(as_complex(figure.segments)))]
    if recipe.iterations is not None and scale_to_fit(sides(figure.box), size) < MOST_ZOOM:
        return recipe.iterations
    enlarged = fitted(
        recipe.replace(iterations=None), Page(min(size), max(size), 0, settings.page.pen), limits
    )
    return max(enlarged.iterations or 0, found.iterations or 0)


def _run_of(source: Source) -> Run | None:
    """The run that a source is, or names a drawing of."""
    if isinstance(source, Recipe):
        return None
    text = os.fspath(source)
    return next((Run.open(name) for name in (text, text.rpartition(":")[0]) if Run.is_run(name)), None)


def _series(name: str, recipe: Recipe, angles: Sequence[Any]) -> list[Subject]:
    """A recipe at each of several angles, or else as it is."""
    if len(angles) == 1:
        return [Subject(name, recipe)]
    recipes = tuple(sources.recipe(recipe, angle=angle) for angle in angles)
    return [Subject(name, each, recipes) for each in recipes]


def _named(source: Source, **overrides: Any) -> Iterator[tuple[str, Recipe]]:
    if isinstance(source, Recipe):
        recipe = sources.recipe(source, **overrides)
        yield recipe.id, recipe
        return
    for each in _picks(os.fspath(source)) if Run.is_run(source) else [source]:
        for entry in sources.entries(each, **overrides):
            yield _name_and_recipe(entry)


def _name_and_recipe(entry: Entry) -> tuple[str, Recipe]:
    if entry.recipe is None:
        raise entry.error or InputError(f"{entry.name} cannot be read.")
    name = entry.name if entry.name and not re.search(r"[;>+\[]", entry.name) else entry.recipe.id
    return name.rpartition(":")[2], entry.recipe


def _picks(folder: str) -> list[str | Path]:
    run = Run.open(folder)
    if picks := run.picks():
        return [f"{folder}:{pick}" for pick in picks]
    best = [row["id"] for row in run.curated()[:1]] or ["ID"]
    raise InputError(
        f"{folder} has no picks yet.",
        f"Pick drawings in `lsys-gen browse {folder}`, list their IDs in {run.path / 'picks.txt'}, "
        f"or name one, as in {folder}:{best[0]}.",
    )
