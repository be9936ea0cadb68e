"""`plot`: from sources and runs to routed pages, and the files that hold them."""

import warnings
from base64 import b64encode
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import groupby
from pathlib import Path
from typing import TYPE_CHECKING, Any

from lsys_gen import formats, printing
from lsys_gen.api.arguments import Source, listed
from lsys_gen.api.saved import picks_with_prints, saved_device, saved_options
from lsys_gen.api.subjects import (
    Subject,
    about,
    by_page,
    drawings_of,
    gather,
    overlaid,
    read_settings,
)
from lsys_gen.api.targets import Target, write_all
from lsys_gen.devices.beds import bed_of
from lsys_gen.devices.profiles import Device, default_device, find_device
from lsys_gen.devices.timing import Estimate
from lsys_gen.document import Document
from lsys_gen.document.settings import PrintSettings
from lsys_gen.document.titles import with_name_for_id
from lsys_gen.errors import InputError
from lsys_gen.formats.svg import to_svg
from lsys_gen.growth import Limits
from lsys_gen.printing.composition import Composition, compose
from lsys_gen.printing.savings import report, travel_picture
from lsys_gen.turtle import Drawing

if TYPE_CHECKING:
    import vpype

PREVIEW_KINDS = {".png": "png", ".svg": "svg", ".pdf": "pdf"}
MOST_SHOWN = 24  # pages in a notebook's cell


@dataclass(frozen=True)
class Print:
    """One routed page. A notebook shows it as a picture.

    Attributes:
        files: What was written for it: its file, or one for each pen, and then its preview.
        recipes: The canonical line of each drawing on it, row by row.
        strokes: How often the pen is dropped.
        ink: The millimetres covered with the pen down.
        travel: The millimetres covered with the pen up.
        seconds: About how long the plot takes, without pen changes.
        warnings: What may spoil it, such as detail that is finer than the pen.
        notes: What to know before running its G-code or HP-GL.
    """

    files: tuple[Path, ...]
    recipes: tuple[str, ...] = field(repr=False)
    strokes: int
    ink: float
    travel: float
    seconds: float
    warnings: tuple[str, ...]
    notes: tuple[str, ...]
    _document: Document = field(repr=False, compare=False)

    def to_svg(self) -> str:
        """The text of its SVG file."""
        return to_svg(self._document)

    def to_vpype(self) -> "vpype.Document":
        """A vpype document with a layer for each pen, for `vpype_cli.execute` or a vsketch sketch."""
        from lsys_gen.formats.vpype_documents import to_vpype

        return to_vpype(self._document)

    def _repr_html_(self) -> str:
        picture = b64encode(self.to_svg().encode()).decode()
        style = "background:white;max-width:480px;max-height:480px;margin:4px;box-shadow:0 0 3px gray"
        return f'<img alt="A print" style="{style}" src="data:image/svg+xml;base64,{picture}">'


class _Prints(list[Print]):
    """A list that a notebook shows as pictures."""

    def _repr_html_(self) -> str:
        more = f"<p>and {len(self) - MOST_SHOWN} more</p>" * (len(self) > MOST_SHOWN)
        return "".join(each._repr_html_() for each in self[:MOST_SHOWN]) + more


def plot(
    source: Source | Drawing | Iterable[Source | Drawing], output: str | Path | None = None, **options: Any
) -> list[Print]:
    """Route drawings for a pen, as `lsys-gen plot` does, and return a `Print` for each page.

    Args:
        source: What `draw` takes or gives, a run folder for its picks, rows of a catalog, or a list of these.
        output: An .svg, .pdf, .hpgl or .gcode file, or a folder. Without it, no plot is written.
        options: The command's options, with `_` for `-`. Lengths are text with a unit, such as "15mm".
            `angle` may be a sequence, and `grid` a pair.

    >>> (square,) = plot("F+F+F+F; iterations = 0", size="10cm")
    >>> square.strokes, round(square.ink)
    (1, 400)
    """
    prints = _Prints(made for made, _ in write_prints(listed(source, "plot"), output, **options))
    for warning in (warning for each in prints for warning in each.warnings):
        warnings.warn(warning, stacklevel=2)
    return prints


def write_prints(
    given: Sequence[Source],
    output: str | Path | None,
    *,
    device: str | Path | None = None,
    split: bool = False,
    preview: str | Path | None = None,
    angle: Any = None,
    iterations: int | str | None = None,
    seed: int | None = None,
    max_segments: int | None = None,
    **options: Any,
) -> list[tuple[Print, str]]:
    """Each print, with a table of what routing gained. A refusal leaves no file."""
    named = None if device is None else find_device(str(device))
    _destination(output, named)  # so that a wrong name costs no work
    pictures = None if preview is None else Target.of(preview, "png", PREVIEW_KINDS)
    limits = Limits(max_segments) if max_segments else Limits()
    made_pages = _every_page(given, options, named, output, limits, angle, iterations=iterations, seed=seed)

    files, prints = [], []
    for label, page, plotter in made_pages:
        target, kind, machine = _destination(output, plotter)
        document = page.document
        own = list(_files(document, target, label, machine, split)) if target else []
        if pictures:
            own.append((pictures.path(label), travel_picture(document, pictures.kind)))
        cost = Estimate.of([layer.strokes for layer in document.layers], machine)
        made = Print(
            files=tuple(path for path, _ in own),
            recipes=document.recipes,
            strokes=cost.strokes,
            ink=cost.ink,
            travel=cost.travel,
            seconds=cost.seconds,
            warnings=tuple(f"{label}: {note}" if label else note for note in page.notes),
            notes=tuple(_advice(document, kind, machine, plotter is not None, split)),
            _document=document,
        )
        files += own
        prints.append((made, report(page, machine)))
    write_all(files, given)
    return prints


def pages(
    subjects: Sequence[Subject], settings: PrintSettings, device: Device | None, limits: Limits
) -> Iterator[tuple[str, Composition]]:
    """Each routed page, and a label for its file's name, which is empty if it is the only page."""
    for label, group in by_page(subjects, settings).items():
        with about(label):
            drawn, names = drawings_of(group, settings, limits), [one.name for one in group]
            by_id = all(one.run and one.name == one.recipe.id for one in group)
            stood = by_id and [drawing.recipe.id for drawing in drawn] != names
            titled = replace(settings, title=with_name_for_id(settings.title)) if stood else settings
            page = compose(drawn, titled, device, names)
        yield label, page


def _destination(output: str | Path | None, named: Device | None) -> tuple[Target | None, str, Device]:
    """Where files go, their kind, and the device to write and time them for."""
    target = None if output is None else Target.of(output, named.format if named else "svg", formats.KINDS)
    kind = target.kind if target else "svg"
    machine = named or default_device(kind)
    if kind in ("gcode", "hpgl") and kind != machine.format:
        raise InputError(
            f"{machine.name} does not read .{kind} files.",
            f"Write a .{machine.format}, or choose another --device.",
        )
    return target, kind, machine


def _every_page(
    given: Sequence[Source],
    options: dict[str, Any],
    named: Device | None,
    output: str | Path | None,
    limits: Limits,
    angle: Any,
    **overrides: Any,
) -> Iterator[tuple[str, Composition, Device | None]]:
    """As `pages`, for sources, and with each page's device.

    Each source keeps the settings that it holds, unless a grid puts them together.
    """
    apart = [each for source in given for each in picks_with_prints(source)]
    batches = [given] if options.get("grid") else [list(batch) for _, batch in groupby(apart, saved_options)]
    kind, work = _destination(output, named)[1], []
    lost = _lost_prints(apart, given[0]) if options.get("grid") else []
    for batch in batches:
        settings, angles = overlaid(read_settings(batch, options), angle, overrides["iterations"])
        device = named or saved_device(batch[0])
        if device and kind in ("gcode", "hpgl") and kind != device.format:
            device = None  # the file's ending overrides a saved device
        work.append((gather(batch, angle=angles, **overrides), settings, device))
    labels = iter(by_page([one for subjects, *_ in work for one in subjects], PrintSettings()))
    for number, (subjects, settings, device) in enumerate(work, 1):
        for label, page in _named_pages(subjects, settings, device, limits, len(work) > 1):
            if len(work) > 1:
                label = (
                    next(labels) if all(each.per_page == 1 for _, each, _ in work) else f"{number}-{label}"
                )
            yield label.strip("-"), replace(page, notes=[*lost, *page.notes]), device
            lost = []


def _lost_prints(sources: Sequence[Source], first: Source) -> list[str]:
    """A warning if some have saved prints that a grid, which takes the settings of `first`, does not use."""
    used = saved_options(first)
    if not (count := sum(saved_options(one) not in ({}, used) for one in sources)):
        return []
    return [
        f"the saved print of {count} of these is not used, since a grid has one style and one set of inks.\n"
        "  Choose those with --style and --inks, or leave out --grid."
    ]


def _named_pages(
    subjects: Sequence[Subject], settings: PrintSettings, device: Device | None, limits: Limits, several: bool
) -> list[tuple[str, Composition]]:
    """As `pages`. Among `several` batches, an error says which drawing it is about even if that is alone."""
    with about(subjects[0].name * (several and len(subjects) == 1)):
        return list(pages(subjects, settings, device, limits))


def _files(
    document: Document, target: Target, label: str, device: Device, split: bool
) -> Iterator[tuple[Path, bytes]]:
    for part in document.by_pen() if split else [document]:
        path = target.path(label, f"pen{part.layers[0].pen}" if split else "")
        yield path, printing.encode(part, target.kind, device)


def _advice(page: Document, kind: str, device: Device, named: bool, split: bool) -> list[str]:
    """What the user must know before running a file on a machine."""
    if kind not in ("gcode", "hpgl"):
        return []
    lines = []
    if kind == "gcode" and not split and page.layers[0].pen != min(layer.pen for layer in page.layers):
        lines.append(f"start with pen {page.layers[0].name}.")
    if not named:
        unnamed = "of any reach. Name your plotter with --device; --devices lists them."
        return [*lines, f"written for {device.name}, {unnamed}"]
    bed = bed_of(device, page.width, page.height)
    lines += [bed.advice] if bed.advice else []
    if bed.quarters % 2:
        lines.append(
            "the page is turned a quarter: lay the paper {:g}mm along X and {:g}mm along Y.".format(*bed.size)
        )
    if kind == "hpgl" and max(layer.pen for layer in page.layers) > device.pens:
        lines.append(f"the files for pens past {device.pens} take their pen from place 1.")
    return lines
