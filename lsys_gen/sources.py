"""A SOURCE on the command line: a preset, a recipe, a file of some kind, or a row of a run."""

import os
import re
from dataclasses import replace
from difflib import get_close_matches
from pathlib import Path

from lsys_gen.errors import InputError, RecipeError
from lsys_gen.files import readable
from lsys_gen.growth.reach import IDLE_ANGLE, idle_rules, ignores_angle
from lsys_gen.recipe import Entry, Recipe, curves, notation, read_text
from lsys_gen.recipe.expression import shorten
from lsys_gen.recipe.notation import fractint
from lsys_gen.recipe.notation.prose import is_prose
from lsys_gen.recipe.notation.translation import NO_ANGLE
from lsys_gen.recipe.notes import tell
from lsys_gen.recipe.preset_library import preset, preset_names
from lsys_gen.recipe.settings import read_value
from lsys_gen.recipe.words import FRACTINT

Override = str | float | None

_SVG_SOURCE = "{http://purl.org/dc/elements/1.1/}source"
_RUN_FILES = ("index.html", "curated.csv", "curated.parquet", "picks.txt", "dislikes.txt")
_NAME = re.compile(r"[A-Za-z][\w -]*")
_FILE_NAME = re.compile(r"[^;=>\n\[]*\.(?:[a-z][a-z0-9]{0,4}|L|TXT|SVG)(?::[^;\n]*)?")
_PATH = re.compile(r"[\w.~-]*[/\\][\w./\\~-]*[a-z0-9]{3}[\w./\\~-]*(?::\w*)?|[\w.-]+:[a-z][a-z0-9]*")


def entries(
    source: str | Path, *, angle: Override = None, iterations: Override = None, seed: Override = None
) -> list[Entry]:
    """Every recipe that a source names, as `find` gives them. Their notes go to standard error."""
    found = find(source, angle=angle, iterations=iterations, seed=seed)
    _tell(found, source)
    return found


def find(
    source: str | Path, *, angle: Override = None, iterations: Override = None, seed: Override = None
) -> list[Entry]:
    """Every recipe that a source names. Among several, one that cannot be read holds its error."""
    found = _find(os.fspath(source), is_path=isinstance(source, Path))
    overrides = {"angle": angle, "iterations": iterations, "seed": seed}
    if angle is not None:
        found = [replace(entry, notes=_notes_at_an_angle(entry)) for entry in found]
    return [replace(e, recipe=_override(e.recipe, overrides)) if e.recipe else e for e in found]


def recipe(
    source: str | Path | Recipe, *, angle: Override = None, iterations: Override = None, seed: Override = None
) -> Recipe:
    """The one recipe that a source names.

    >>> print(recipe("dragon", iterations=3))
    F; F -> F+G, G -> F-G; angle = 90; iterations = 3
    """
    if isinstance(source, Recipe):
        return _override(source, {"angle": angle, "iterations": iterations, "seed": seed})
    first, *others = find(source, angle=angle, iterations=iterations, seed=seed)
    if others:
        names = ", ".join(entry.name for entry in [first, *others[:7]]) + ", ..." * (len(others) > 7)
        raise RecipeError(
            f"{shorten(str(source))} holds {len(others) + 1} recipes: {names}.",
            f"Name one, as in {shorten(str(source))}:{first.name}"
            if os.path.exists(source)
            else "Give one of them.",
        )
    if first.recipe is None:
        raise first.error or RecipeError(f"{first.name} cannot be read.")
    _tell([first], source)
    return first.recipe


def from_text(text: str) -> list[Entry]:
    """The recipes in pasted text, or the preset it names. Never touches the file system."""
    name = re.sub(r"[\s_]+", "-", text.strip().lower())
    if name in preset_names():
        return [preset(name)]
    if _NAME.fullmatch(text.strip()[:200]) and is_prose(text):
        raise _unknown(text.strip())
    return _in_text(text)


def notes_on(found: list[Entry], source: str = "") -> list[str]:
    """The notes on some entries, under their names if there are several or the source names one."""
    return [
        f"{entry.name}: {note}" if len(found) > 1 or entry.name.lower() in source.lower() else note
        for entry in found
        for note in entry.notes
    ]


def _notes_at_an_angle(entry: Entry) -> tuple[str, ...]:
    notes = tuple(note for note in entry.notes if not note.startswith(NO_ANGLE))
    return (*notes, IDLE_ANGLE) if entry.recipe and ignores_angle(entry.recipe) else notes


def _tell(found: list[Entry], source: str | Path) -> None:
    tell(notes_on(found, os.fspath(source)), os.fspath(source))


def _override(recipe: Recipe, overrides: dict[str, Override]) -> Recipe:
    for name, value in overrides.items():
        if value is not None:
            recipe = recipe.assign(name, read_value(name, value))
    return recipe


def _find(source: str, is_path: bool) -> list[Entry]:
    name = source.strip()
    if not is_path and name in preset_names():
        return [preset(name)]
    if not is_path and curves.is_source(name) and not os.path.exists(name):
        return list(curves.entries(name))
    if os.path.isdir(name):
        if name.lower() in preset_names() and not is_path:
            return from_text(name)
        raise InputError(f"{name} is a folder.", f"Name a file in it or, if it is a run, a row: {name}:ID.")
    for path in (source, name):
        if os.path.exists(path):
            return _in_file(Path(path))
    for colon in re.finditer(":", name[:4096]):
        place, part = name[: colon.start()], name[colon.end() :]
        if os.path.isfile(place):
            return _named(_in_file(Path(place)), part, place)
        if os.path.isdir(place) and re.fullmatch(r"\s*\w*", part) and place.lower() not in ("axiom", "start"):
            return [_in_run(Path(place), part.strip())]
    if is_path or _FILE_NAME.fullmatch(name[:4096]) or _PATH.fullmatch(name[:300]):
        raise InputError(
            f"there is no file or run called {shorten(name, 200)}.", "Check the name and the folder."
        )
    return from_text(source)


def _unknown(name: str) -> RecipeError:
    near = get_close_matches(name.lower()[:60], preset_names(), n=3)
    return RecipeError(
        f"{shorten(name)} is not a preset, a file or a recipe.",
        f"Did you mean {' or '.join(near)}?" if near else "`lsys-gen presets` lists the presets.",
    )


def _in_text(text: str, name: str = "") -> list[Entry]:
    found = notation.entries(text)
    if len(found) == 1 and (only := found[0].recipe):
        found = [replace(found[0], name=found[0].name or name or only.id)]
        if str(only) == text.strip():  # a search leaves idle rules in the lines that it writes
            return found
    return [_with_idle_rules(entry) for entry in found]


def _with_idle_rules(entry: Entry) -> Entry:
    if entry.recipe is None or entry.recipe.dialect == FRACTINT:  # its files keep spare rules on purpose
        return entry
    return replace(entry, notes=(*entry.notes, *idle_rules(entry.recipe)))


def _in_file(path: Path) -> list[Entry]:
    if path.name in _RUN_FILES and (path.parent / "run.toml").is_file():
        raise InputError(
            f"{path} is part of a run, and is not a recipe.",
            f"Give the run's folder, {path.parent}, or one of its drawings, as {path.parent}:ID.",
        )
    suffix = path.suffix.lower()
    texts = _svg_recipes(path) if suffix == ".svg" else [read_text(path)]
    try:
        if suffix == ".l" and not fractint.is_line(texts[0]) and (found := fractint.entries(texts[0])):
            return found
        name = readable(path.stem) if len(texts) == 1 else ""
        return [entry for text in texts for entry in _in_text(text, name)]
    except RecipeError as error:
        raise type(error)(f"{path}: {error.message}", error.hint) from None


def _svg_recipes(path: Path) -> list[str]:
    """The canonical lines in an SVG's metadata, which comes before its paths. A grid has several."""
    from xml.etree.ElementTree import ParseError, iterparse

    try:
        with path.open("rb") as file:
            for _, element in iterparse(file):
                if element.tag == _SVG_SOURCE and "; angle = " in (element.text or ""):
                    return [line for line in (element.text or "").splitlines() if line.strip()]
                element.clear()
    except OSError as error:
        raise RecipeError(f"cannot read {path}: {error.strerror}.") from None
    except (ParseError, LookupError, ValueError) as error:
        raise RecipeError(f"{path} is not a well-formed SVG: {error}.") from None
    raise RecipeError(f"{path} holds no recipe.", "Only an SVG that lsys-gen wrote can be a source.")


def _named(found: list[Entry], name: str, place: str) -> list[Entry]:
    """The first entry of that name, which is the one Fractint would load. Its exact case wins."""
    matches = [e for e in found if e.name == name] or [e for e in found if e.name.lower() == name.lower()]
    if not matches:
        names = {entry.name.lower(): entry.name for entry in found}
        near = [names[key] for key in get_close_matches(name.lower()[:60], names, n=3)]
        hint = (
            f"Did you mean {' or '.join(near)}?" if near else f"`lsys-gen inspect {place}` lists its entries."
        )
        raise RecipeError(f"{place} has no entry called {shorten(name)}.", hint)
    return matches[:1]


def _in_run(folder: Path, prefix: str) -> Entry:
    from lsys_gen.runs import Run

    found = Run.open(folder).recipe(prefix)
    return Entry(found.id, found)
