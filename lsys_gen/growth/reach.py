"""What can be told of a recipe from the symbols its axiom leads to, with no expansion."""

from collections.abc import Sequence
from functools import lru_cache

from lsys_gen.errors import RecipeError
from lsys_gen.recipe import Recipe, Rule
from lsys_gen.recipe.expression import shorten
from lsys_gen.recipe.model import SPATIAL
from lsys_gen.recipe.settings import DOWN, setting_named
from lsys_gen.recipe.words import FRACTINT, modules, parts, split

IDLE_ANGLE = "The angle changes nothing, since each turn of this recipe gives its own degrees."


def ignores_angle(recipe: Recipe) -> bool:
    """Whether its drawing is surely the same at any angle, as no turn is bare and no expression names it.

    >>> [ignores_angle(Recipe.parse(text)) for text in ("F+(60)F", "F+F", "F+(angle/2)F")]
    [True, False, False]
    """
    bare = {module[0] for module in modules(recipe.words) if "(" not in module}
    if recipe.dialect or bare & {"+", "-", *SPATIAL}:
        return False
    return {"angle", "left", "right"}.isdisjoint(map(setting_named, recipe.values))


def never_grows(recipe: Recipe) -> bool:
    """Whether no rule that can apply makes the word longer, as when rules only permute symbols."""
    found = grown_symbols(recipe)
    return not any(rule.symbol in found and len(symbols(rule.word, recipe)) > 1 for rule in recipe.rules)


def never_draws(recipe: Recipe) -> bool:
    """Whether no symbol that draws can ever appear."""
    found = reachable(recipe)
    inked = inked_symbols(recipe) if "{" in found and "}" in found else recipe.draw
    return not any(draws(symbol, inked) for symbol in found)


def inked_symbols(recipe: Recipe) -> str:
    """The symbols that can each add a segment: those that draw, and those that outline a polygon."""
    return f"{recipe.draw}f." if recipe.has_polygons else recipe.draw


@lru_cache(maxsize=4096)
def draws(symbol: str, draw: str) -> bool:
    """Whether a symbol is among those that draw. `F_L` draws if `F` does."""
    listed = modules(draw)
    return symbol in listed or symbol[0] in listed


def reachable(recipe: Recipe) -> set[str]:
    """Every symbol that can appear at some iteration, or when it is drawn."""
    return _led_to(grown_symbols(recipe), recipe.interpretation, recipe)


def grown_symbols(recipe: Recipe) -> set[str]:
    """Every symbol that can appear at some iteration, before the interpretation rules."""
    return _led_to(set(symbols(recipe.axiom, recipe)), recipe.rules, recipe)


def _led_to(found: set[str], waiting: tuple[Rule, ...], recipe: Recipe) -> set[str]:
    while ready := [rule for rule in waiting if rule.symbol in found]:
        waiting = tuple([rule for rule in waiting if rule.symbol not in found])
        for rule in ready:
            found.update(symbols(rule.word, recipe))
    return found


def symbols(word: str, recipe: Recipe) -> Sequence[str]:
    """The symbols of an axiom or a right-hand side, without their arguments."""
    if not recipe.dialect and "(" not in word and "_" not in word:
        return word
    if recipe.dialect == FRACTINT:
        return [module[0] for module in modules(word, FRACTINT)]
    return _symbols_in(word)


@lru_cache(maxsize=1024)
def _symbols_in(word: str) -> tuple[str, ...]:
    return tuple([symbol for symbol, _ in split(word)])


def why_blank(recipe: Recipe) -> RecipeError:
    """The error for a recipe that drew nothing."""
    if not never_draws(recipe):
        cause = "pruned to its boundary, " if recipe.boundary else ""
        return RecipeError(
            f"{cause}this recipe draws nothing at iterations = {recipe.iterations}.",
            "Try a larger boundary." if recipe.boundary else "Try another iteration count.",
        )
    letters = sorted(symbol for symbol in reachable(recipe) if symbol[0].isalnum())
    listed = " and ".join(modules(recipe.draw)) or "none"
    return RecipeError(
        f"no symbol in this recipe draws: by its settings only {listed} would.",
        f"Say which do, as in draw = {''.join(letters[:12])}." if letters else "Put an F in a rule.",
    )


def idle_rules(recipe: Recipe) -> list[str]:
    """A remark on each rule that never applies, and on a brace or a tropism that does nothing."""
    shapes = {parts(module, recipe.dialect) for module in modules(recipe.words, recipe.dialect)}
    arities = {(symbol, len(arguments)) for symbol, arguments in shapes}
    remarks = []
    grown, found = grown_symbols(recipe), reachable(recipe)
    for number, rule in enumerate(recipe.all_rules):
        is_repeated = number >= len(recipe.rules) and recipe.interpretation_depth > 1
        if rule.symbol not in (found if is_repeated else grown):
            remarks.append(f"{shorten(str(rule))} never applies: the axiom does not lead to {rule.symbol}.")
        elif (rule.symbol, len(rule.params)) not in arities:
            remarks.append(
                f"{shorten(str(rule))} never applies: {rule.symbol} has another number of arguments."
            )
    if not recipe.dialect and ("{" in found) != ("}" in found):
        remarks.append("A brace has no partner, so there is no polygon: one starts at { and ends at }.")
    if recipe.tropism != DOWN and not recipe.susceptibility:
        remarks.append("The tropism bends nothing, since susceptibility is 0.")
    return remarks
