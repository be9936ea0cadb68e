"""`lsys-gen infer`."""

import json
import sys
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

if TYPE_CHECKING:
    from lsys_gen.api.inferring import Puzzle

LINE_SECONDS = 5.0  # a log gets a line of progress this often


def infer(
    picture: Annotated[Path, typer.Argument(metavar="PICTURE", help="A PNG, JPEG, WebP, GIF or SVG.")],
    duration: Annotated[
        str, typer.Option("--for", metavar="TIME", help="How long to search at most, such as 90s or 5m.")
    ] = "20s",
    output: Annotated[
        Path | None,
        typer.Option(
            "--output", "-o", metavar="FILE", help="A .png of the picture beside the recipe's drawing."
        ),
    ] = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print recipe, match and exact as JSON.")] = False,
    presets: Annotated[bool, typer.Option(help="Try the presets as well as working the rules out.")] = True,
) -> None:
    """Find a recipe that draws a picture.

    The exit status is 0 if the recipe is exact, and 1 if it is only the nearest that was found. Ctrl-C stops
    the search and gives the best so far.
    """
    from lsys_gen.api import inferring

    seconds = inferring.seconds_of(duration)
    if output:
        inferring.check_comparison(output, picture)
    puzzle = inferring.Puzzle(picture)
    try:
        _watch(puzzle, seconds, presets)
    except KeyboardInterrupt:
        if not puzzle.match:
            raise
    found = puzzle.answer()
    print(json.dumps(found.as_dict()) if as_json else found.recipe, flush=True)
    if found.exact:
        print(
            f"exact: it covers the picture's ink and nothing else (match {found.match:.3f}).", file=sys.stderr
        )
    else:
        print(
            f"nearest found, with a match of {found.match:.3f}. A longer --for may do better.",
            file=sys.stderr,
        )
    if output:
        puzzle.write_comparison(output)
    raise typer.Exit(0 if found.exact else 1)


def _watch(puzzle: "Puzzle", seconds: float, presets: bool) -> None:
    from rich.console import Console
    from rich.progress import BarColumn, Progress, TextColumn

    console = Console(stderr=True, highlight=False)
    columns = BarColumn(bar_width=24), TextColumn("{task.description}")
    with Progress(*columns, console=console, transient=True, disable=not console.is_terminal) as bar:
        task, lines = bar.add_task("Getting ready, which takes longest the first time", total=seconds), 1
        for used in puzzle.solve(seconds, presets):
            text = f"{used:.0f} of {seconds:.0f} s, the likeliest so far matches {puzzle.match:.3f}"
            bar.update(task, completed=used, description=text)
            if not console.is_terminal and used > lines * LINE_SECONDS:
                print(text, file=sys.stderr, flush=True)
                lines += 1
