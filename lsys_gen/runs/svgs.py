"""The SVG of a row. Workers draw most of them, so this imports little."""

from collections.abc import Callable
from dataclasses import replace

from lsys_gen.growth import Limits
from lsys_gen.page import Page
from lsys_gen.recipe import Recipe
from lsys_gen.turtle import Drawing, draw


def svg_of(
    recipe: Recipe, limits: Limits, page: Page, posed: Callable[[Drawing], Drawing] | None = None
) -> str:
    """The picture, which names this recipe even if `posed` has turned its drawing."""
    from lsys_gen.printing import clean_svg

    drawing = draw(recipe, limits)
    return clean_svg(replace(posed(drawing), recipe=recipe) if posed else drawing, page)
