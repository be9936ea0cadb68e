"""The canonical line of a recipe. IDs are hashes of it, so its form can never change."""

import re
from base64 import b32encode
from hashlib import blake2b
from operator import attrgetter

from lsys_gen.recipe import constants
from lsys_gen.recipe.expression import number_text
from lsys_gen.recipe.fields import RecipeFields, rule_text, word_text
from lsys_gen.recipe.settings import DIALECT_DEFAULTS, DOWN, LABELS, OWN_DIALECT, is_reserved, setting_named
from lsys_gen.recipe.words import EMPTY, FRACTINT, modules

# Written, in this order, only where they differ from the default.
_OPTIONAL: tuple[str, ...] = (
    "heading",
    "draw",
    "ignore",
    "width",
    "taper",
    "length_factor",
    "choose",
    "seed",
)
_OPTIONAL += ("angle_jitter", "length_jitter", "waviness", "view", "boundary", "interpretation_depth", "warp")
_optional = attrgetter(*_OPTIONAL)

# An axiom that could pass for a comment, a label, a rule or a Fractint entry is labelled.
_NEEDS_LABEL = re.compile(r"""[^\w\[+!-]|[^(]*[=:,{>→"'`]""")
_LABEL = re.compile(LABELS)


def canonical(recipe: RecipeFields) -> str:
    """One line that parses back to the same drawing."""
    axiom = word_text(recipe.axiom, recipe.dialect)
    is_odd = _NEEDS_LABEL.match(axiom.replace("(", ":") if recipe.dialect == FRACTINT else axiom)
    statements = [f"axiom: {axiom}" if is_odd or _LABEL.fullmatch(axiom) else axiom]
    if recipe.rules:
        statements.append(recipe.rules_text)
    if recipe.interpretation:
        statements.append(f"interpretation: {', '.join(map(rule_text, recipe.interpretation))}")
    statements.append(f"angle = {number_text(recipe.angle)}")
    if recipe.offset:
        statements.append(f"offset = {number_text(recipe.offset)}")
    if recipe.iterations is not None:
        statements.append(f"iterations = {recipe.iterations}")
    if recipe.constants:
        statements += _definitions(recipe)
    if recipe.dialect or _optional(recipe) != _optional(type(recipe)):
        statements += _other_settings(recipe)
    if _has_tropism(recipe):
        statements.append(f"tropism = {_value_text(recipe.tropism)}")
        statements.append(f"susceptibility = {number_text(recipe.susceptibility)}")
    if recipe.dialect or letter_turns(recipe):
        statements.append(f"dialect = {recipe.dialect or OWN_DIALECT}")
    return "; ".join(statements)


def identity(line: str) -> str:
    """The ID of the recipe that has this canonical line."""
    digest = blake2b(line.encode(errors="surrogatepass"), digest_size=10).digest()
    return b32encode(bytes([digest[0] & 127]) + digest[1:])[:14].decode().lower()


def letter_turns(recipe: RecipeFields) -> set[str]:
    """Those of `l` and `r` that a reader would take for turns: with no rule, and no + or - in sight."""
    words = recipe.words
    if "l" not in words and "r" not in words:
        return set()
    symbols = {module.partition("(")[0] for module in modules(words)}
    ruled = {rule.symbol for rule in recipe.all_rules}
    if (symbols | ruled) & {"+", "-"}:
        return set()
    return (symbols & {"l", "r"}).difference(ruled, modules(recipe.draw))


def _definitions(recipe: RecipeFields) -> list[str]:
    defined = dict(recipe.constants)
    used = sorted(constants.needed(constants.free_names(recipe), defined) & defined.keys())
    return [
        f"#define {name} {defined[name]}" if _is_keyword(name, recipe) else f"{name} = {defined[name]}"
        for name in used
    ]


def _has_tropism(recipe: RecipeFields) -> bool:
    return bool(recipe.susceptibility) or recipe.tropism != DOWN


def _is_keyword(name: str, recipe: RecipeFields) -> bool:
    if _has_tropism(recipe) or recipe.interpretation_depth != 1 or recipe.warp:
        return bool(setting_named(name) or _LABEL.fullmatch(name))
    return is_reserved(name) or bool(_LABEL.fullmatch(name))


def _other_settings(recipe: RecipeFields) -> list[str]:
    defaults = DIALECT_DEFAULTS[recipe.dialect]
    return [
        f"{name} = {_value_text(value)}"
        for name, value in zip(_OPTIONAL, _optional(recipe), strict=True)
        if value != defaults.get(name, getattr(type(recipe), name))
    ]


def _value_text(value: str | float | tuple[float, ...]) -> str:
    if isinstance(value, tuple):
        return " ".join(map(number_text, value))
    return number_text(value) if isinstance(value, float) else str(value).replace("->", "- >") or EMPTY
