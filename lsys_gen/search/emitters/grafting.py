"""Forms made of whorls, with another find for a petal or bent as a whole. Most begin a line of their own.

A kind of grammar has few numbers, so its best is soon found. Grafts are far more numerous and start rough, so
they give a long sweep something to climb after that.
"""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from random import Random
from typing import Self

import numpy as np

from lsys_gen.errors import RecipeError
from lsys_gen.growth import Limits
from lsys_gen.page import Page
from lsys_gen.recipe import Recipe
from lsys_gen.recipe.warps import FINISHES, copies, moves_of
from lsys_gen.scoring.metrics import inking_of
from lsys_gen.search.archive import Archive, Parent
from lsys_gen.search.emitter import Breeder, Invented, Parents
from lsys_gen.search.emitters.grammars.cloths import move, shaped
from lsys_gen.search.emitters.invention import FIRST_WAIT
from lsys_gen.search.emitters.warp_changes import MOST_LINES
from lsys_gen.search.fit import fitted
from lsys_gen.search.plan import Plan
from lsys_gen.search.themes import GRAFT
from lsys_gen.turtle import draw
from lsys_gen.turtle.moves import moved

# The kinds of grammar that make a good pattern for a petal.
SPRIGS = ("fern", "fern", "frond", "windswept", "plume", "fiddlehead", "seahorse", "tendril")
MOST_SEGMENTS = 40_000  # in all the copies of a sprig
TONE = 0.3  # about that of the warped drawings which judges rate highest
DEPTH = 0.2  # that a form is pressed to before it is bent, beside a width of 2

_SHEET = np.meshgrid(np.linspace(-1, 1, 12), np.linspace(-1, 1, 12))


class Grafting(Breeder):
    """A child is drawn twice, to set its tone, and needs good finds."""

    name = "grafting"
    modes = ("evolve",)
    learns = True
    brood = 3
    ripens = 300

    @classmethod
    def for_plan(cls, plan: Plan) -> Sequence[Self]:
        return [cls(0.15, waits=FIRST_WAIT)] if plan.invent else []

    def parents(self, archive: Archive, rng: Random) -> Iterator[Parents]:
        forms = archive.suitable(lambda: archive.elite(rng), _is_form)
        for form, other in zip(forms, forms, strict=False):
            if not (sprig := archive.of_line(rng.choice(SPRIGS), rng)):
                return
            yield form + other + sprig

    def child(self, parents: Parents, number: int, plan: Plan, rng: Random) -> Recipe | Invented:
        form = Recipe.parse(parents[0].line)
        with suppress(RecipeError):
            if number == 0:
                return toned(with_petal(form, Recipe.parse(parents[1].line)), plan.page)
            way = "lace" if number == 1 else rng.choice(("globe", "swirl", "invert", "invert"))
            if way == "lace":
                child = with_sprig(form, parents[2].recipe, plan.page, rng)
            else:
                child = toned(bent(form, way, rng), plan.page)
            return Invented(child, None, f"{parents[0].grammar}{GRAFT}{way}")
        return form


def with_petal(form: Recipe, other: Recipe) -> Recipe:
    """A form's whorls, made of another's petal."""
    return shaped(other, other.warp[: other.warp.index("whorl")], form.warp[form.warp.index("whorl") :])


def with_sprig(form: Recipe, sprig: Recipe, page: Page, rng: Random) -> Recipe:
    """A form with a flat find drawn on each petal, in as much detail as there is room for."""
    limits = Limits(MOST_SEGMENTS // copies(moves_of(form.warp)))
    return shaped(fitted(sprig, replace(page, pen=page.pen * rng.uniform(7, 17)), limits), form.warp)


def bent(form: Recipe, way: str, rng: Random) -> Recipe:
    """A form pressed flat, and then given one more move, which takes it for the sheet."""
    moves = [one for one in moves_of(form.warp) if one.name not in ("tile", *FINISHES)]
    points = np.array(moved(*_SHEET, moves), float)
    sides, middle = np.ptp(points, axis=1) + 1e-3, (points.min(axis=1) + points.max(axis=1)) / 2
    scale = 2 / sides[:2].max()
    last = {
        "globe": move("globe", rng.uniform(0.7, 1.3))
        + move("turn", rng.randrange(360), rng.randint(15, 50), 0),
        "swirl": move("swirl", rng.choice((1, -1)) * rng.randint(120, 400), rng.uniform(0.3, 0.7), 0, 0),
        "invert": move("invert", rng.uniform(1.3, 2.4), 0, 0),
    }[way]
    pressed = move("shift", *-middle), move("stretch", scale, scale, DEPTH / sides[2])
    return shaped(form, *map(str, moves), *pressed, last, "outline" * ("outline" in form.warp))


def toned(recipe: Recipe, page: Page) -> Recipe:
    """A warped pattern with as many lines as give it the usual tone."""
    lines = recipe.values["count"] * TONE / inking_of(draw(recipe), page).tone
    return recipe.with_setting("count", min(max(round(lines), 3), MOST_LINES)).replace(iterations=None)


def _is_form(find: Parent) -> bool:
    """Whether it is whorls of a plain blade. A solid for a petal is slow to draw, and mostly a muddle."""
    petal, whorl, _ = find.line.partition("whorl(")
    is_blade = "; count = " in petal and "spindle(" in petal and "tube(" not in petal
    return bool(whorl) and is_blade and GRAFT not in (find.grammar or GRAFT)
