"""The names that a recipe's expressions use, and their values."""

from collections.abc import Iterable, Mapping
from functools import lru_cache
from graphlib import CycleError, TopologicalSorter

from lsys_gen.errors import RecipeError
from lsys_gen.recipe import expression
from lsys_gen.recipe.fields import RecipeFields, Rule
from lsys_gen.recipe.settings import NUMERIC, is_reserved, setting_named
from lsys_gen.recipe.words import FRACTINT, split


def parameters(rule: Rule) -> list[str]:
    """The names that a rule binds, in its contexts too."""
    return [*_arguments(rule.left), *rule.params, *_arguments(rule.right)]


@lru_cache(maxsize=1024)
def free_in_rule(rule: Rule) -> frozenset[str]:
    """The names that a rule uses and does not bind."""
    tested = [expression.names(text) for text in (rule.condition, rule.weight) if text]
    return _names_in(rule.word).union(*tested).difference(parameters(rule))


def free_names(recipe: RecipeFields) -> frozenset[str]:
    """The names that the axiom and the rules use and do not bind."""
    if recipe.dialect == FRACTINT:
        return frozenset()
    return _names_in(recipe.axiom).union(*map(free_in_rule, recipe.all_rules))


def needed(names: Iterable[str], defined: Mapping[str, str]) -> set[str]:
    """These names, and all that their definitions depend on."""
    found: set[str] = set()
    waiting = list(names)
    while waiting:
        if (name := waiting.pop()) not in found:
            found.add(name)
            waiting += expression.names(defined[name]) if name in defined else ()
    return found


def resolve(defined: Mapping[str, str], known: Mapping[str, float]) -> dict[str, float]:
    """Add the value of each definition, in whatever order they depend on each other, to those known."""
    found = {name: value for name, value in known.items() if name not in defined}
    if not any(map(expression.names, defined.values())):
        return _evaluated(defined, defined, found)
    sorter = TopologicalSorter({name: sorted(expression.names(text)) for name, text in defined.items()})
    try:
        order = [name for name in sorter.static_order() if name in defined]
    except CycleError as error:
        raise RecipeError(f"the constant {error.args[1][0]} is defined by itself.") from None
    return _evaluated(order, defined, found)


def _evaluated(order: Iterable[str], defined: Mapping[str, str], found: dict[str, float]) -> dict[str, float]:
    for name in order:
        try:
            found[name] = expression.evaluate(defined[name], found)
        except RecipeError as error:
            raise RecipeError(f"in the constant {name}, {error.message}") from None
    return found


def values(recipe: RecipeFields) -> dict[str, float]:
    """The value of each name in use: a constant, or else a numeric setting, `pi` or `e`."""
    defined = dict(recipe.constants)
    used = sorted(needed(free_names(recipe), defined))
    known = dict(expression.BUILT_IN)
    for name in used:
        if (setting := setting_named(name)) in NUMERIC and setting != "iterations" and is_reserved(name):
            known[name] = float(recipe.setting(setting))
    found = resolve({name: defined[name] for name in used if name in defined}, known)
    return {name: found[name] for name in used if name in found}


def _arguments(word: str) -> list[str]:
    return [text for _, arguments in split(word) for text in arguments] if "(" in word else []


@lru_cache(maxsize=1024)
def _names_in(word: str) -> frozenset[str]:
    texts = [text for text in set(_arguments(word)) if text.strip("-.0123456789")]
    return frozenset().union(*map(expression.names, texts))
