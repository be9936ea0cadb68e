"""One recipe at a time: its word, its drawing and its metrics."""

from pathlib import Path
from typing import TYPE_CHECKING, Any

from lsys_gen import sources
from lsys_gen.api.arguments import Source, single
from lsys_gen.growth import Limits
from lsys_gen.page import Page
from lsys_gen.recipe import Recipe

if TYPE_CHECKING:
    from lsys_gen.turtle import Drawing


def expand(
    source: Source,
    *,
    angle: float | None = None,
    iterations: int | str | None = None,
    seed: int | None = None,
    max_segments: int | None = None,
) -> str:
    """The word that a recipe grows into. The arguments are those of `draw`.

    >>> expand("A; A -> AB, B -> A", iterations=4)
    'ABAABABA'
    """
    from lsys_gen import turtle

    limits = _limits(max_segments)
    recipe = sources.recipe(single(source, "expand"), angle=angle, iterations=iterations, seed=seed)
    return str(turtle.grow(_fitted(recipe, Page(), limits), limits, interpreted=False))


def draw(
    source: Source,
    *,
    angle: float | None = None,
    iterations: int | str | None = None,
    seed: int | None = None,
    paper: str | None = None,
    margin: str | None = None,
    pen: str | None = None,
    max_segments: int | None = None,
) -> "Drawing":
    """Grow a recipe and walk the turtle over its word.

    Args:
        source: A `Recipe`, a preset's name, a recipe as text, a file, or `RUN:ID`.
        angle: In degrees, instead of the recipe's own.
        iterations: Instead of the recipe's own. "auto" fits them to the paper and pen.
        seed: For the recipe's random choices.
        paper: Such as "a3". With `margin` and `pen`, it matters only when iterations are fitted.
        margin: Such as "15mm".
        pen: Such as "0.3mm".
        max_segments: The limit on the drawing's size.

    Raises:
        RecipeError: The recipe is wrong, too large, or draws nothing.

    >>> draw("F+F+F+F; iterations = 0").geometry.length
    4.0
    """
    from lsys_gen import turtle

    limits = _limits(max_segments)
    recipe = sources.recipe(single(source, "draw"), angle=angle, iterations=iterations, seed=seed)
    return turtle.draw(_fitted(recipe, Page.parse(paper, margin, pen), limits), limits)


def measure(
    source: "Drawing | Source", *, paper: str | None = None, margin: str | None = None, pen: str | None = None
) -> dict[str, Any]:
    """The metrics of a drawing, or of any source that `draw` takes, on this paper with this pen.

    >>> measure("dragon")["retrace"]
    0.0
    """
    from lsys_gen import scoring, turtle

    drawing = (
        source if isinstance(source, turtle.Drawing) else draw(source, paper=paper, margin=margin, pen=pen)
    )
    return scoring.measure(drawing, Page.parse(paper, margin, pen))


def notes(source: str | Path) -> list[str]:
    """What is skipped or guessed in reading a source. Other functions write the same to standard error.

    >>> notes("Koch curve\\nF\\nF -> F+F--F+F")
    ['Skipped as a title: Koch curve']
    """
    one = single(source, "read")
    return [] if isinstance(one, Recipe) else sources.notes_on(sources.find(one))


def _limits(max_segments: int | None) -> Limits:
    return Limits() if max_segments is None else Limits(max_segments)


def _fitted(recipe: Recipe, page: Page, limits: Limits) -> Recipe:
    if recipe.iterations is not None:  # spares the import of Numba
        return recipe
    from lsys_gen.search import fitted

    return fitted(recipe, page, limits)
