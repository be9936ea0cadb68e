"""`sheet`: from a run, or any sources, to a page of thumbnails."""

import os
from collections.abc import Callable, Iterable, Sequence
from functools import partial
from pathlib import Path
from typing import Any

from lsys_gen import sources
from lsys_gen.api.subjects import read_settings
from lsys_gen.api.targets import Target, write_all
from lsys_gen.document.fonts import lost_letters
from lsys_gen.errors import InputError, RecipeError
from lsys_gen.files import readable
from lsys_gen.formats.svg import to_svg
from lsys_gen.growth import Limits
from lsys_gen.growth.reach import ignores_angle
from lsys_gen.page import Page
from lsys_gen.recipe import Entry, Recipe
from lsys_gen.recipe.preset_library import preset_names
from lsys_gen.runs import Run
from lsys_gen.runs.showing import angle_scores
from lsys_gen.search.fit import fitted
from lsys_gen.search.themes import stock_of
from lsys_gen.sheet.layout import Sheet, Tile
from lsys_gen.sheet.plotted import sheet_plot
from lsys_gen.sheet.printed import sheet_pdf, sheet_png
from lsys_gen.sheet.styled import with_prints
from lsys_gen.turtle import Drawing, draw

ID_SHOWN = 7  # characters, as on the contact sheet: enough to name one drawing in a catalog of millions
LIBRARY = "presets"


def write_sheet(
    given: Sequence[str],
    output: Path,
    *,
    picks: bool = False,
    columns: int | None = None,
    angle: str | None = None,
    iterations: str | None = None,
    seed: int | None = None,
    max_segments: int | None = None,
    **options: Any,
) -> list[str]:
    """Write the sheet of a run or of some sources, and return what the user should know of it."""
    target = Target.picture(output, ("png", "pdf", "svg"))
    settings = read_settings(given, options, saved=False)
    page = settings.page
    notes: list[str] = []
    first = given[0]
    # Any folder is taken for a run, so that the message can say that it holds none.
    is_folder = os.path.isdir(first) and first not in (LIBRARY, *preset_names())
    if len(given) == 1 and (picks or is_folder or Run.is_run(first)):
        if (angle, iterations, seed) != (None, None, None):
            raise InputError(
                "a run's sheet shows its drawings as they were found.",
                "--angle, --iterations and --seed apply to sources, such as RUN:ID.",
            )
        sheet = run_sheet(Run.open(first), picks)
    elif picks:
        raise InputError("--picks takes one run.", "Give the run's folder alone.")
    else:
        limits = Limits(max_segments) if max_segments else Limits()
        sheet = sources_sheet(
            given, page, limits, notes.append, angle=angle, iterations=iterations, seed=seed
        )

    if target.kind == "svg":
        content = to_svg(sheet_plot(sheet, settings, columns, notes)).encode()
    else:
        notes += lost_letters(sheet.names)
        sheet = with_prints(sheet, settings, notes) if settings.inks_used else sheet
        content = sheet_png(sheet, columns) if target.kind == "png" else sheet_pdf(sheet, page, columns)
    write_all([(target.path(), content)], given)
    return notes


def run_sheet(run: Run, picks: bool) -> Sheet:
    """A run's curated drawings, best first, or its picks."""
    rows = {} if picks else {row["id"]: row for row in run.curated()}
    if picks:
        ids = run.picks()
        nothing = f"{run.path} has no picks.", f"Pick some in lsys-gen browse {run.path}"
    else:
        ids = list(rows)
        nothing = (
            f"{run.path} has no curated drawings.",
            f"Choose some with lsys-gen curate {run.path} --keep 60",
        )
    if not ids:
        raise InputError(*nothing)
    limits = run.limits
    recipes = [Recipe.parse(rows[one]["recipe"]) if one in rows else run.recipe(one) for one in ids]

    def shown(recipe: Recipe) -> Drawing:
        return run.posed(draw(recipe, limits))

    def note(recipe: Recipe) -> str:
        if kind := stock_of(rows.get(recipe.id, {}).get("grammar")):
            return kind.replace("_", " ")
        return "" if ignores_angle(recipe) else f"{round(recipe.angle, 2):g}°"

    tiles = [Tile(partial(shown, one), one.id[:ID_SHOWN], note(one)) for one in recipes]
    scores = angle_scores(run)
    return Sheet(
        run.name,
        f"{len(tiles)} {'picked' if picks else 'curated'} from {run.summary['tried']:,} candidates",
        tiles,
        scores and (*scores, [recipe.angle for recipe in recipes]),
    )


def sources_sheet(
    names: Sequence[str],
    page: Page,
    limits: Limits,
    warn: Callable[[str], None],
    **overrides: str | int | None,
) -> Sheet:
    """Every recipe in some sources. Among several, one that cannot be drawn costs only a warning."""
    expanded = [each for name in names for each in (preset_names() if name == LIBRARY else [name])]
    entries = [entry for name in expanded for entry in sources.entries(name, **overrides)]
    tiles, faults = _tiles(entries, page, limits)
    if not tiles:
        raise faults[0][1]
    for name, error in faults:
        warn(f"{name} is left out: {error.message}")
    count = f"{len(tiles)} drawing{'s' * (len(tiles) != 1)}"
    return Sheet(readable(Path(names[0]).name) if len(names) == 1 else "", count, tiles)


def _tiles(
    entries: Iterable[Entry], page: Page, limits: Limits
) -> tuple[list[Tile], list[tuple[str, RecipeError]]]:
    tiles, faults = [], []
    for entry in entries:
        try:
            if entry.recipe is None:
                raise entry.error or RecipeError("it holds no recipe.")
            tiles.append(Tile(draw(fitted(entry.recipe, page, limits), limits), entry.name))
        except RecipeError as error:
            faults.append((entry.name, error))
    return tiles, faults
