"""Walking a word symbol by symbol: the room that the kernels need, and the turtle that they start with."""

import math

import numpy as np

from lsys_gen.recipe import Recipe
from lsys_gen.recipe.words import FRACTINT
from lsys_gen.turtle import kernels as k
from lsys_gen.turtle.meanings import Instructions, is_one_of

Walked = tuple[np.ndarray, np.ndarray, int]
"""Segments, the bracket depth of each, and a depth that none passes."""

WIDEST = 1e9

_FRACTINT_COLOUR = 15  # the one its turtle starts with
_ALL_DRAWN = {k.MOVE: k.DRAW, k.MOVE_SECOND: k.DRAW_SECOND}


def first_heading(recipe: Recipe) -> int:
    """Where the turtle faces at the start, as the kernels count it."""
    return int(math.fmod(recipe.heading, 360) * k.DEGREE) % k.CIRCLE


def walk(instructions: Instructions, recipe: Recipe, with_moves: bool) -> Walked:
    """The steps that draw or else all of them, the bracket depth of each, and the word's greatest depth."""
    tropism = np.zeros(0, bool), 0.0, 0.0, 0.0
    if susceptibility := float(recipe.susceptibility):
        x, y, z = (susceptibility * part for part in recipe.tropism)
        tropism = is_one_of(instructions.actions, k.DRAW, k.DRAW_SECOND), x, y, z
    if with_moves:
        instructions = instructions._replace(actions=changed(instructions.actions, _ALL_DRAWN))
    count, deepest = k.count_steps(instructions.codes, instructions.actions)
    segments, depths = np.empty((count, 4)), np.empty(count, np.int32)
    heading = first_heading(recipe)
    if recipe.is_spatial:
        x, y = k.direction(heading)
        stack = np.empty((deepest + 1, 5, 3))
        stack[0] = (x, y, 0), (-y, x, 0), (0, 0, 1), (0, 0, 0), (1, 0, 0)
        k.walk_3d(*instructions, stack, _camera(*recipe.view), segments, depths, tropism)
    else:
        places, bearings = np.empty((deepest + 256, 3)), np.empty((deepest + 256, 3), np.int64)
        bearings[deepest:] = -1
        k.walk(*instructions, heading, places, bearings, segments, depths, tropism)
    return segments, depths, deepest


def changed(actions: np.ndarray, changes: dict[int, int]) -> np.ndarray:
    """The actions, with others in the place of some."""
    table = bytes.maketrans(bytes(changes), bytes(changes.values()))
    return np.frombuffer(bytearray(actions.tobytes().translate(table)), np.uint8)


def _camera(azimuth: float, elevation: float) -> np.ndarray:
    """The page's two axes in space, for a camera moved round to the right and then raised."""
    cos_a, sin_a = k.direction(int(azimuth % 360 * k.DEGREE) % k.CIRCLE)
    cos_e, sin_e = k.direction(int(elevation % 360 * k.DEGREE) % k.CIRCLE)
    return np.array([(cos_a, 0, -sin_a), (-sin_a * sin_e, cos_e, -cos_a * sin_e)])


def style(
    instructions: Instructions, recipe: Recipe, count: int, deepest: int
) -> tuple[np.ndarray, np.ndarray]:
    """The width and the pen of each step."""
    stack = np.empty((deepest + 1, 2))
    stack[0] = recipe.width, _FRACTINT_COLOUR if recipe.dialect == FRACTINT else 0
    widths, pens = np.empty(count), np.empty(count, np.int32)
    k.assign_style(*instructions, float(recipe.taper), stack, widths, pens)
    if recipe.dialect == FRACTINT:  # its colours are places in a palette: number those in use from 0
        pens = (np.cumsum(np.bincount(pens) > 0, dtype=np.int32) - 1).take(pens)
    return np.fmin(np.fmax(widths, 0), WIDEST), pens
