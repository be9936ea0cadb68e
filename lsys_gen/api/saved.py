"""The settings that a print's SVG or a pick holds, so that plotting it gives the same print."""

import json
import os
from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any
from xml.etree.ElementTree import ParseError, iterparse

from lsys_gen.document.settings import PAGE_OPTIONS, SAVED_KEY, PrintSettings
from lsys_gen.errors import InputError, suggest
from lsys_gen.page import Page
from lsys_gen.runs import Run
from lsys_gen.runs.prints import PRINTS, print_of, read_prints

if TYPE_CHECKING:
    from lsys_gen.devices.profiles import Device

_DESCRIPTION = "{http://purl.org/dc/elements/1.1/}description"
_LONGEST = 200_000  # characters
# An option on the left replaces the saved ones on the right, which it could not be used with.
_REPLACES = {
    "size": ("step",),
    "step": ("size",),
    "style": ("layers", "round"),
    "layers": ("style",),
    "round": ("style",),
}


def saved_options(source: object) -> dict[str, Any]:
    """The options that a source holds, if it is a print's SVG, one drawing of one, or a pick with a print."""
    text = os.fspath(source) if isinstance(source, str | Path) else ""
    if Run.is_run(text):
        picks = picks_with_prints(text)
        return saved_options(picks[0]) if len(picks) == 1 and picks[0] != text else {}
    whole = os.path.isfile(text)
    path, _, part = (text, "", "") if whole else text.rpartition(":")
    if Run.is_run(path):
        return _of_pick(path, part)
    if not path.lower().endswith(".svg") or not os.path.isfile(path):
        return {}
    options = _in_svg(path)
    return options if whole else {name: v for name, v in options.items() if name not in ("grid", "cut_marks")}


def saved_device(source: object) -> "Device | None":
    """The plotter that a pick's print was made for, if any."""
    name = saved_options(source).get("device")
    try:
        return None if name is None else known_device(name)
    except InputError as error:
        raise _in_saved(
            source, InputError(error.message, f"Give another with --device. {error.hint}")
        ) from None


def known_device(name: object) -> "Device":
    """A device that a file or a request names. It cannot be a profile's path."""
    from lsys_gen.devices.profiles import device_names, find_device

    names = device_names()
    if str(name).strip().lower() not in map(str.lower, names):
        raise InputError(f"there is no device {str(name)[:60]!r}.", suggest(str(name)[:60], names))
    return find_device(str(name))


def read_print(page: Page, options: Mapping[str, Any]) -> tuple[PrintSettings, "Device | None"]:
    """The settings and the plotter that a pick's options stand for, on a run with this page."""
    settings = PrintSettings(page).with_data({name: v for name, v in options.items() if name != "device"})
    return settings, None if options.get("device") is None else known_device(options["device"])


def picks_with_prints(source: Any) -> list[Any]:
    """Each pick of a run that has saved prints, as a source. Any other source stands for itself."""
    if not (isinstance(source, str | Path) and Run.is_run(source) and _has_prints(source)):
        return [source]
    return [f"{source}:{pick}" for pick in Run.open(source).picks()] or [source]


def with_saved(settings: PrintSettings, source: object, options: Mapping[str, Any]) -> PrintSettings:
    """Settings changed by what a source holds, and then by the user's own options."""
    if saved := saved_options(source):
        options = {name: value for name, value in options.items() if value is not None and value is not False}
        replaced = {"device", *(old for name in options for old in (name, *_REPLACES.get(name, ())))}
        page = {name: options[name] for name in PAGE_OPTIONS if name in options}
        try:
            settings = settings.with_data({n: v for n, v in saved.items() if n not in replaced} | page)
        except InputError as error:
            settings.with_options(page)  # the fault may be in these alone
            raise _in_saved(source, error) from None
    return settings.with_options(options)


def _in_saved(source: object, error: InputError) -> InputError:
    is_pick = Run.is_run(str(source)) or Run.is_run(str(source).rpartition(":")[0])
    return InputError(
        f"{source}: in {PRINTS if is_pick else 'its saved settings'}, {error.message}", error.hint
    )


def _has_prints(folder: str | Path) -> bool:
    return (Path(folder).expanduser() / PRINTS).exists()


def _of_pick(folder: str, prefix: str) -> dict[str, Any]:
    """A print is on its run's page, unless it names another."""
    if not _has_prints(folder):
        return {}
    run = Run.open(folder)
    options = print_of(read_prints(run), run.recipe(prefix).id)
    return options and PrintSettings(run.page).data | options


def _in_svg(path: str) -> dict[str, Any]:
    """A file that cannot be read has no options. Reading its recipe will say what is wrong with it."""
    try:
        with open(path, "rb") as file:
            for _, element in iterparse(file):
                if element.tag == _DESCRIPTION and SAVED_KEY in (element.text or ""):
                    return _in_json(element.text or "", path)
                if element.tag.endswith("}metadata"):
                    break
                element.clear()
    except InputError:
        raise
    except (OSError, ParseError, LookupError, ValueError):
        pass
    return {}


def _in_json(text: str, path: str) -> dict[str, Any]:
    try:
        return dict(json.loads(text[:_LONGEST])[SAVED_KEY])
    except (ValueError, TypeError, KeyError, RecursionError):
        raise InputError(
            f"the settings saved in {path} are damaged.",
            "Remove its <dc:description>, and give --style again.",
        ) from None
