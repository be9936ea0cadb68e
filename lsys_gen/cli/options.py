"""Arguments and options that several commands share."""

from typing import Annotated

import typer

SOURCE_HELP = (
    "A preset, a recipe in quotes, a recipe file, file.l or file.l:Entry, one of our SVGs, "
    "curves:GRID:ORDERS, or RUN:ID."
)

Source = Annotated[str, typer.Argument(metavar="SOURCE", help=SOURCE_HELP, show_default=False)]
Sources = Annotated[list[str], typer.Argument(metavar="SOURCE...", help=SOURCE_HELP, show_default=False)]

Angle = Annotated[str | None, typer.Option(metavar="DEGREES", help="Use this angle instead of the recipe's.")]
Iterations = Annotated[
    str | None, typer.Option(metavar="N|auto", help="Use this many iterations; auto fits the paper and pen.")
]
Seed = Annotated[int | None, typer.Option(metavar="N", help="Use this seed for the recipe's random choices.")]
MaxSegments = Annotated[
    int | None, typer.Option(metavar="N", min=1, help="The limit on a drawing's size.  [default: 5000000]")
]

Paper = Annotated[str | None, typer.Option(metavar="SIZE", help="a3, letter, 20x30cm...  [default: a4]")]
Margin = Annotated[
    str | None, typer.Option(metavar="LENGTH", help="Kept clear on every side.  [default: 15mm]")
]
Pen = Annotated[str | None, typer.Option(metavar="LENGTH", help="Width of the pen's line.  [default: 0.3mm]")]
