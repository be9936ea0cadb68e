"""Dropping what cannot change a drawing, so that mutants stay short and equal ones get the same ID."""

import re

from lsys_gen.recipe import Recipe, Rule

_IDLE_BRANCH = re.compile(r"\[[-+|]*\]|[-+|]+(?=\])")
_OPPOSED = re.compile(r"\+-|-\+")


def tidy(recipe: Recipe, *, turns_cancel: bool = True) -> Recipe:
    """The same drawing without unreachable rules, dead symbols, empty branches or turns that undo each other.

    Args:
        recipe: Any recipe. Only a plain one is changed, since context and chance can notice any symbol.
        turns_cancel: False if an offset will be set later, which makes `+-` a small turn.

    >>> str(tidy(Recipe.parse("FA; F -> F+-[+]F[+F-]Q, A -> AA, B -> F; angle = 60")))
    'F; F -> FF[+F]; angle = 60'
    """
    if not recipe.is_plain:
        return recipe
    rules = _reachable(recipe.axiom, {rule.symbol: rule.word for rule in recipe.rules})
    written = set(recipe.axiom).union(*rules.values())
    live = {*recipe.draw, "f"} | {symbol for symbol in written if not symbol.isalnum()}  # f moves the turtle
    while more := {
        symbol for symbol, word in rules.items() if symbol not in live and live.intersection(word)
    }:
        live |= more
    dead = dict.fromkeys(map(ord, written - live))
    plain_turns = not rules.keys() & set("+-|[]")
    cancel = turns_cancel and not (recipe.offset or recipe.angle_jitter)

    def shorten(word: str) -> str:
        word, before = word.translate(dead) if dead else word, None
        while plain_turns and word != before:
            before, word = word, _IDLE_BRANCH.sub("", word)
            word = _OPPOSED.sub("", word) if cancel else word
        return word

    axiom = shorten(recipe.axiom)
    if not axiom:
        return recipe
    words = _reachable(axiom, {symbol: shorten(word) for symbol, word in rules.items()})
    return recipe.replace(
        axiom=axiom, rules=tuple(Rule(symbol, word) for symbol, word in words.items() if word != symbol)
    )


def _reachable(axiom: str, rules: dict[str, str]) -> dict[str, str]:
    seen = set(axiom)
    while more := set("".join([rules[known] for known in seen & rules.keys()])) - seen:
        seen |= more
    return {symbol: word for symbol, word in rules.items() if symbol in seen}
