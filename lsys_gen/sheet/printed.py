"""A sheet of thumbnails to look at: one PNG, or a PDF of several pages."""

import math
import os
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

from lsys_gen.document import Document, Layer
from lsys_gen.formats.images import MOST_PIXELS, to_png
from lsys_gen.formats.raster import Stencil, pixels_of, stencils
from lsys_gen.page import Page
from lsys_gen.sheet.layout import GUTTER, Grid, Sheet
from lsys_gen.sheet.styled import reduced
from lsys_gen.sheet.thumbnails import miniature

SCREEN_SHAPE = 5 / 3  # columns to rows: ten by six for a first sweep
FEWEST_COLUMNS = 4
MOST_THREADS = 4  # the kernels let go of Python's lock, but the rest of a drawing holds it
PNG_WIDTH, PNG_MARGIN, SMALLEST_CELL, PNG_LABEL = 3000, 70, 240, 26  # pixels
PDF_CELL, PDF_LABEL = 45, 2.6  # millimetres: four across A4


def sheet_png(sheet: Sheet, columns: int | None = None) -> bytes:
    """Every thumbnail in one picture."""
    columns = columns or screen_columns(len(sheet.tiles))
    grid = Grid.across(max(PNG_WIDTH, columns * SMALLEST_CELL), PNG_MARGIN, columns, PNG_LABEL)
    page = _furnished(sheet, grid, grid.height(sheet))
    scale = min(1, 0.999 * math.sqrt(MOST_PIXELS / (page.width * page.height)))

    def painted(index: int) -> list[Stencil]:  # far smaller than its lines, which can then be let go
        return list(stencils(_tile(sheet, grid, index), scale, pixels_of(page, scale)))

    with ThreadPoolExecutor(min(os.cpu_count() or 1, MOST_THREADS)) as pool:
        tiles = [one for tile in pool.map(painted, range(len(sheet.tiles))) for one in tile]
    return to_png(page, 25.4 * scale, to_scale=False, more=tiles)


def sheet_pdf(sheet: Sheet, page: Page, columns: int | None = None) -> bytes:
    """As many upright pages as the thumbnails need."""
    from lsys_gen.formats.pdf import to_pdf

    width, height = sorted((page.width, page.height))
    grid = Grid.across(width, page.margin, columns or max(1, round(page.room[0] / PDF_CELL)), PDF_LABEL)
    parts = list(_pages(sheet, grid, height))
    if len(parts) > 1:
        parts = [replace(p, subtitle=f"{p.subtitle}   {n}/{len(parts)}") for n, p in enumerate(parts, 1)]
    return to_pdf([_document(part, grid, height) for part in parts])


def screen_columns(count: int) -> int:
    """A number of columns near the shape of a screen that leaves few cells empty.

    >>> [screen_columns(count) for count in (1, 12, 20, 60)]
    [4, 4, 5, 10]
    """
    ideal = math.sqrt(count * SCREEN_SHAPE)
    near = range(max(FEWEST_COLUMNS, round(ideal) - 1), max(FEWEST_COLUMNS, round(ideal) + 1) + 1)
    return min(near, key=lambda columns: -count % columns + abs(columns - ideal))


def _pages(sheet: Sheet, grid: Grid, height: float) -> Iterator[Sheet]:
    while sheet.tiles:
        room = height - 2 * grid.margin - grid.head_height(sheet) + 2 * GUTTER * grid.cell
        count = max(1, int(room / grid.row_height)) * grid.columns
        yield replace(sheet, tiles=sheet.tiles[:count])
        sheet = replace(sheet, tiles=sheet.tiles[count:], curve=None)


def _document(part: Sheet, grid: Grid, height: float) -> Document:
    page = _furnished(part, grid, height)
    tiles = (layer for index in range(len(part.tiles)) for layer in _tile(part, grid, index))
    return replace(page, layers=(*page.layers, *tiles))


def _furnished(part: Sheet, grid: Grid, height: float) -> Document:
    layers, labels = grid.furniture(part)
    return Document(grid.width, height, tuple(layers), labels=tuple(labels), title=part.title)


def _tile(part: Sheet, grid: Grid, index: int) -> list[Layer]:
    tile, box = part.tiles[index], grid.box(part, index)
    return reduced(tile.inked, box) if tile.inked else miniature(tile.drawing, box)
