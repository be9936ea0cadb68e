"""The Recipe: its fields, and what can be asked of them."""

import math
import re
from collections.abc import Callable, Hashable
from dataclasses import dataclass
from functools import lru_cache
from typing import Any, ClassVar

from lsys_gen.errors import RecipeError, suggest
from lsys_gen.recipe import constants, line
from lsys_gen.recipe.expression import number_text, shorten
from lsys_gen.recipe.fields import RecipeFields, Rule
from lsys_gen.recipe.settings import (
    DIALECT_DEFAULTS,
    NUMERIC,
    read_number,
    read_value,
    setting_named,
)
from lsys_gen.recipe.words import FRACTINT, modules, outside_parentheses

SPATIAL = frozenset("&^\\/")
_MAY_BE_SPATIAL = re.compile(f"[{re.escape(''.join(SPATIAL))}]")
_NOT_PLAIN = re.compile(f"{_MAY_BE_SPATIAL.pattern}|[(_%{{]")


@dataclass(frozen=True, repr=False)
class Recipe(RecipeFields):
    """An axiom, rules and settings. `str` gives the canonical line, which `parse` reads back.

    >>> print(Recipe.parse("ω: F, F → F[+F]F, θ = 22,5°, n = 3"))
    F; F -> F[+F]F; angle = 22.5; iterations = 3
    """

    # The package sets this, since the readers build Recipes and so import this file.
    parse: ClassVar[Callable[[str], "Recipe"]]

    def __str__(self) -> str:
        return line.canonical(self)

    def __repr__(self) -> str:
        return f"Recipe.parse({str(self)!r})"

    @property
    def id(self) -> str:
        """A 69-bit hash of the canonical line, as 14 letters and digits that begin with a letter."""
        return line.identity(str(self))

    @property
    def values(self) -> dict[str, float]:
        """The value of each constant that the axiom and rules use."""
        return constants.values(self)

    @property
    def is_stochastic(self) -> bool:
        """Whether some rules are alternatives to each other."""
        return any(
            len({rule.head for rule in rules}) < len(rules) for rules in (self.rules, self.interpretation)
        )

    @property
    def is_random(self) -> bool:
        """Whether the drawing depends on `seed`."""
        return bool(self.angle_jitter or self.length_jitter or self.waviness) or self.is_stochastic

    @property
    def has_fixed_rules(self) -> bool:
        """Whether each symbol has at most one rule, with no context, parameter or condition."""
        return _are_fixed(self.rules) and (not self.interpretation or _are_fixed(self.interpretation))

    @property
    def has_polygons(self) -> bool:
        """Whether braces mark out polygons. Those of a subscript, as in `F_{12}`, do not."""
        if self.dialect or "{" not in (words := self.words):
            return False
        return {"{", "}"} <= _signs(words)

    @property
    def has_vertices(self) -> bool:
        """Whether dots mark corners of its polygons, which makes `g`, and `G` if it does not draw, moves."""
        return self.has_polygons and "." in _signs(self.words)

    @property
    def is_plain(self) -> bool:
        """Whether it is flat lines in our dialect, with one set of fixed rules and a character a symbol."""
        if self.dialect or self.boundary or self.interpretation or self.tropism[2] or self.warp:
            return False
        return self.has_fixed_rules and not _NOT_PLAIN.search(self.words)

    @property
    def is_spatial(self) -> bool:
        """Whether the turtle pitches or rolls, or its tropism points out of the page."""
        if self.tropism[2] and not self.dialect:
            return True
        if self.dialect or not _MAY_BE_SPATIAL.search(words := self.words):
            return False
        return not SPATIAL.isdisjoint(_signs(words))

    @property
    def word_key(self) -> Hashable:
        """Equal for recipes that grow the same word."""
        if self.boundary:
            return self
        key = (
            self.axiom,
            self.rules,
            self.iterations,
            self.dialect,
            self.interpretation,
            self.interpretation_depth,
        )
        if self.has_fixed_rules and "(" not in self.words:
            return key
        return *key, self.seed, self.choose, self.ignore, tuple(self.values.items())

    def replace(self, **fields: Any) -> "Recipe":
        """A copy with other fields, unchecked. Several times quicker than `dataclasses.replace`."""
        copy = object.__new__(Recipe)
        copy.__dict__.update(self.__dict__, **fields)
        if len(copy.__dict__) != len(self.__dict__):
            raise TypeError(f"Recipe has no field {min(fields.keys() - self.__dict__.keys())}")
        return copy

    def with_setting(self, name: str, value: object) -> "Recipe":
        """A copy with another value, as text or a number, for a constant or a numeric setting.

        >>> print(Recipe.parse("F+F; angle = 30").with_setting("left", 45))
        F+F; angle = 30; offset = 15
        """
        defined = dict(self.constants)
        setting = setting_named(name)
        if name not in defined and setting in NUMERIC:
            return self.assign(setting, read_value(setting, value))
        if name not in defined and setting == "view":
            return self.assign("azimuth", read_value("azimuth", value))
        constant = name if name in defined else next((c for c in defined if c.lower() == name.lower()), None)
        if constant is None:
            raise RecipeError(
                f"{shorten(name)} is neither a numeric setting nor a constant of this recipe.",
                "Its strength is susceptibility, and its direction tropism_angle."
                if setting == "tropism"
                else suggest(name[:40], [*defined, *NUMERIC]),
            )
        try:
            defined[constant] = number_text(read_number(str(value)))
        except RecipeError as error:
            raise RecipeError(f"{constant} = {shorten(str(value))}: {error.message}") from None
        return self.replace(constants=tuple(defined.items()))

    def assign(self, setting: str, value: Any) -> "Recipe":
        """A copy with a value that has been checked. The two turns are stored as an angle and an offset."""
        match setting:
            case "left":
                return self.replace(offset=round(value - self.angle, 12))
            case "right":
                return self.replace(angle=value, offset=round(self.angle + self.offset - value, 12))
            case "azimuth":
                return self.replace(view=(value, self.view[1]))
            case "elevation":
                return self.replace(view=(self.view[0], value))
            case "tropism_angle":
                x, y, z = self.tropism
                length, radians = math.hypot(x, y) or 1, math.radians(value)
                x, y = (round(length * part(radians), 12) + 0.0 for part in (math.cos, math.sin))
                return self.replace(tropism=(x, y, z))
        return self.replace(**{setting: value})

    def assign_all(self, values: dict[str, Any]) -> "Recipe":
        """A copy with these checked values, over the defaults of the dialect among them."""
        recipe = self.replace(**DIALECT_DEFAULTS[values.get("dialect", "")])
        last = ("left", "right", "azimuth", "elevation", "tropism_angle")  # they adjust what the others set
        for setting in sorted(values, key=lambda setting: setting in last):
            recipe = recipe.assign(setting, values[setting])
        return recipe


@lru_cache(maxsize=64)
def _signs(words: str) -> frozenset[str]:
    """The first character of each module: no character of an argument or a subscript."""
    if "_" in words:
        return frozenset([module[0] for module in modules(words)])
    return frozenset("".join(outside_parentheses(words)[::2]))


def _are_fixed(rules: tuple[Rule, ...]) -> bool:
    return len({r.symbol for r in rules if not (r.left or r.right or r.params or r.condition)}) == len(rules)


@dataclass(frozen=True)
class Entry:
    """A named recipe, or why it could not be read. `notes` are the guesses made in reading it."""

    name: str
    recipe: Recipe | None
    error: RecipeError | None = None
    credit: str = ""
    notes: tuple[str, ...] = ()


def tokens(word: str, recipe: Recipe) -> list[str]:
    """An axiom or a right-hand side as whole modules, such as `F_L`, `A(x*2,y)` or `@IQ2`."""
    return modules(word, recipe.dialect)


def kinds(recipe: Recipe) -> list[str]:
    """What a recipe uses beyond plain rules, or `plain`.

    >>> kinds(Recipe.parse("F; F -> F&F : 1, F -> ε : 2"))
    ['stochastic', 'erasing', '3D']
    """
    rules, words, own = recipe.all_rules, recipe.words, not recipe.dialect
    features = {
        recipe.dialect: not own,
        "stochastic": recipe.is_stochastic,
        "context": any(rule.left or rule.right for rule in rules),
        "parametric": recipe.dialect != FRACTINT
        and ("(" in words or any(r.params or r.condition for r in rules)),
        "erasing": any(not rule.word for rule in rules),
        "cut": own and "%" in words,
        "3D": recipe.is_spatial,
        "boundary": bool(recipe.boundary),
        "warp": bool(recipe.warp),
        "polygons": recipe.has_polygons,
        "tropism": bool(recipe.susceptibility),
        "interpretation": bool(recipe.interpretation),
        "jitter": bool(recipe.angle_jitter or recipe.length_jitter or recipe.waviness),
        "widths": recipe.taper != 1 or (own and "!" in words),
        "pens": (own and "'" in words) or (recipe.dialect == FRACTINT and not set("C<>").isdisjoint(words)),
    }
    return [name for name, present in features.items() if present] or ["plain"]
