"""Driving a plotter."""

import re
from dataclasses import replace
from pathlib import Path

from lsys_gen.devices.beds import bed_of, check_limits
from lsys_gen.devices.drivers.controls import Controls, DeviceError, Observer, Progress, Prompt, StoppedError
from lsys_gen.devices.drivers.grbl_job import GrblJob
from lsys_gen.devices.drivers.hpgl_job import HpglJob
from lsys_gen.devices.drivers.job import OFFSET_ADVICE, Job
from lsys_gen.devices.drivers.maker_job import MakerJob
from lsys_gen.devices.drivers.serial_link import Connection
from lsys_gen.devices.drivers.svg_input import decoded, read_svg
from lsys_gen.devices.machine_code import machine_code
from lsys_gen.devices.profiles import Device
from lsys_gen.document import Document
from lsys_gen.errors import InputError
from lsys_gen.formats import KINDS
from lsys_gen.page import Page
from lsys_gen.routing import route

__all__ = [
    "Connection",
    "Controls",
    "DeviceError",
    "Job",
    "Observer",
    "Progress",
    "Prompt",
    "StoppedError",
    "file_job",
    "file_kind",
    "plot_job",
]

_STREAMED: dict[str, type[GrblJob | HpglJob]] = {"gcode": GrblJob, "hpgl": HpglJob}
_FIRST_PEN = {"gcode": r"\(start\swith\spen\s(\d[\w.,\xa0 -]{0,70})\)", "hpgl": r"SP\s*0*([1-9]\d{0,2})"}


def file_kind(name: str) -> str | None:
    """`svg`, `gcode` or `hpgl` for the name of a file that can be sent as it is."""
    kind = KINDS.get(Path(name).suffix.lower())
    if kind and kind not in ("svg", *_STREAMED):
        raise InputError(
            f"{name} is a {kind.upper()}, which no plotter reads.", "Send an SVG, G-code or HP-GL file."
        )
    return kind


def plot_job(plot: Document, device: Device, offset: complex = 0j) -> Job:
    """The job that draws a plot in its own order, with the paper's corner at `offset` on the device."""
    bed = bed_of(device, plot.width, plot.height)
    if device.format == "svg":
        job: Job = MakerJob(plot, device, offset)
    else:
        job = _STREAMED[device.format](machine_code(plot, device), "the plot", device, offset)
        if offset and bed.limits:
            check_limits(job.strokes.points, bed.limits, device, OFFSET_ADVICE)
    job.notes.append(bed.advice or "the paper lies {:g}mm along X and {:g}mm along Y.".format(*bed.size))
    if job.pens:
        names = (f"pen {layer.pen} {layer.label.lstrip('!')}".strip() for layer in plot.layers)
        job.notes.append(f"the pens, in order: {', '.join(names)}.")
    return job


def file_job(path: Path, device: Device, page: Page, keep_order: bool = False, offset: complex = 0j) -> Job:
    """The job that draws a file.

    Args:
        path: An SVG, or a program in the device's own language.
        device: The plotter.
        page: The paper that is loaded, on which an HP-GL plotter's reach depends. An SVG has its own.
        keep_order: Draw an SVG's lines as they come, repeats and all, rather than route them.
        offset: Where the paper's corner is, in millimetres along the device's axes.
    """
    if not path.is_file():
        raise InputError(f"there is no file {path}.", "Write one with lsys-gen plot, or send a SOURCE.")
    kind = file_kind(path.name)
    if kind == "svg":
        plot, notes = read_svg(path)
        if not keep_order:
            layers = (replace(layer, strokes=route(layer.strokes.segments)) for layer in plot.layers)
            plot = replace(plot, layers=tuple(layers))
        job = plot_job(plot, device, offset)
        job.notes += notes
        return job
    if kind != device.format:
        raise InputError(
            f"{path} is not in the language of {device.name}.",
            f"Write a .{device.format} file with lsys-gen plot, or give another --device.",
        )
    streamed = _STREAMED[device.format](text := decoded(path), str(path), device, offset)
    if streamed.pens and (first := re.search(_FIRST_PEN[device.format], text, re.IGNORECASE)):
        names = f"pen {first[1]}", *streamed.pens.values()
        streamed.notes.append(f"the pens, in order: {', '.join(names)}.")
    if limits := bed_of(device, page.width, page.height).limits:
        rewrite = "Write it again with lsys-gen plot --device, or name the --device and --paper it is for."
        streamed.check_reach(limits, OFFSET_ADVICE if offset else rewrite)
    return streamed
