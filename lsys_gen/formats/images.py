"""Documents as small PNG and GIF files."""

from collections.abc import Sequence
from io import BytesIO

import numpy as np
from PIL import Image, ImageColor

from lsys_gen.document import Document
from lsys_gen.errors import InputError
from lsys_gen.formats.raster import Stencil, raster

# Sixteen levels a channel keep edges smooth, fit a palette, and make a file under half the size.
LEVELS = [round(value / 17) * 17 for value in range(256)]
STRIP = 256  # rows worked on at a time, so that a large picture is not held twice
MOST_PIXELS = 80_000_000  # Pillow, and so most Python programs, mistrust a larger picture


def to_png(document: Document, dpi: float, to_scale: bool = True, more: Sequence[Stencil] = ()) -> bytes:
    """A PNG file. One that is `to_scale` prints at the page's real size."""
    file = BytesIO()
    image = _paletted(document, _pixels_per_mm(dpi, [document]), more)
    image.save(file, "PNG", dpi=(dpi, dpi) if to_scale else None)
    return file.getvalue()


def to_gif(frames: Sequence[Document], dpi: float, milliseconds: Sequence[int]) -> bytes:
    """A GIF that loops for ever, and shows each frame for so long."""
    scale = _pixels_per_mm(dpi, frames)
    first, *rest = (_paletted(frame, scale) for frame in frames)
    file = BytesIO()
    first.save(file, "GIF", save_all=True, append_images=rest, duration=list(milliseconds), loop=0)
    return file.getvalue()


def dpi_for(pixels: int, width: float, height: float) -> float:
    """The resolution that gives the longer side of a page this many pixels."""
    return pixels / (max(width, height) / 25.4)


def _pixels_per_mm(dpi: float, frames: Sequence[Document]) -> float:
    scale = dpi / 25.4
    pixels = sum(frame.width * frame.height for frame in frames) * scale**2
    if pixels > MOST_PIXELS:
        raise InputError(
            f"this picture would have {pixels:,.0f} pixels; the limit is {MOST_PIXELS:,}.",
            f"Try --dpi {max(1, int(dpi * (MOST_PIXELS / pixels) ** 0.5))}, or write a PDF or SVG.",
        )
    return scale


def _paletted(document: Document, scale: float, more: Sequence[Stencil] = ()) -> Image.Image:
    """A page in at most 256 colours. The paper and inks that the user chose are among them, exactly."""
    chosen = [document.paper or "white", *(layer.ink for layer in document.layers if document.description)]
    colours = np.array([ImageColor.getrgb(colour)[:3] for colour in chosen])
    steps = [np.union1d(LEVELS, channel) for channel in colours.T]
    table = np.concatenate([each[np.abs(np.arange(256)[:, None] - each).argmin(axis=1)] for each in steps])
    inks = {one.ink for some in (document.layers, document.labels, more) for one in some}
    if all(len(set(ImageColor.getrgb(ink)[:3])) == 1 for ink in (*chosen, *inks)):
        grey = raster(document, scale, more, "L").point(np.searchsorted(steps[0], table[:256]).tolist())
        grey.putpalette(steps[0].repeat(3).tolist())
        return grey
    coarse = raster(document, scale, more)
    for top in range(0, coarse.height, STRIP):
        strip = 0, top, coarse.width, min(top + STRIP, coarse.height)
        coarse.paste(coarse.crop(strip).point(table.tolist()), strip)
    if found := coarse.getcolors(256):
        used = np.array([colour for _, colour in found])
        if np.count_nonzero(_are_near(used, used)) > len(used):
            return coarse.quantize(len(found), dither=Image.Dither.NONE)
    else:
        blends = np.reshape(coarse.quantize(256 - len(colours)).getpalette() or [], (-1, 3))
        used = np.concatenate([colours, blends[~_are_near(blends, colours).any(axis=1)]])
    palette = Image.new("P", (1, 1))
    palette.putpalette(used.ravel().tolist())
    return coarse.quantize(palette=palette, dither=Image.Dither.NONE)


def _are_near(colours: np.ndarray, others: np.ndarray) -> np.ndarray:
    """Pillow looks colours up in a palette coarsely, so one this near another could take its place."""
    return np.abs(colours[:, None] - others).max(axis=2) <= 8
