"""Sharing the first sweep's compiling between workers, which would otherwise each do all of it.

Half begin with the turtle's kernels and half with those that measure. Each finds the others' in the cache.
"""

import numpy as np

from lsys_gen.compiled import was_compiled
from lsys_gen.features.measuring import InkedDrawing, survey
from lsys_gen.page import Page
from lsys_gen.recipe import Recipe
from lsys_gen.turtle import Drawing, draw, generations, kernels

_PLAIN = Recipe("F+F", iterations=0)
_PARAMETRIC = "A(1); A(x) -> F(x)+A(x/2)"
_OTHERS = (
    f"{_PARAMETRIC}; warp = tube turn(0,30,0) outline",
    f"{_PARAMETRIC}&",
    "{F+F!}",
    "{.g+.g.}",
    "F&F",
)


def compile_share(worker: int) -> None:
    """Do one worker's share. With a full cache, this loads only what every sweep needs."""
    if worker % 2:
        survey(InkedDrawing(Drawing(np.array([[0.0, 0, 0, 1], [0, 1, 1, 1]]), _PLAIN, 3), Page()))
        return
    draw(_PLAIN)
    if was_compiled(kernels.stamp):
        for text in _OTHERS:
            draw(Recipe.parse(f"{text}; iterations = 2"))
        next(generations(_PLAIN))
