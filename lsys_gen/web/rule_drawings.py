"""Each rule's right-hand side as a small drawing, made by the same turtle as the large one."""

from dataclasses import replace
from typing import Any

import numpy as np

from lsys_gen.errors import RecipeError
from lsys_gen.growth import Limits
from lsys_gen.growth.reach import draws
from lsys_gen.recipe import Recipe, Rule, tokens
from lsys_gen.recipe.fields import rule_text
from lsys_gen.recipe.words import parts
from lsys_gen.turtle import grow, trace
from lsys_gen.web.editing import growing_symbols, line_symbol, unruled_symbols

MOST_RULES = 26
MOST_SYMBOLS = 160  # in one rule; with more, its nodes are too close to point at


def rule_drawings(recipe: Recipe) -> dict[str, Any]:
    """What the rule editor shows: the axiom and the rules, and the symbols that it may offer."""
    rules = [Rule("", recipe.axiom), *recipe.all_rules[:MOST_RULES]]
    symbols = growing_symbols(recipe)[:MOST_RULES]
    return {
        "rules": [_described(rule, recipe, number > len(recipe.rules)) for number, rule in enumerate(rules)],
        "hidden": len(recipe.all_rules) + 1 - len(rules),
        "symbols": [symbol for symbol in symbols if symbol != line_symbol(recipe)],
        "silent": [rule.symbol for rule in rules[1:] if not draws(rule.symbol, recipe.draw)],
        "unruled": unruled_symbols(recipe)[-MOST_RULES:],
    }


def _described(rule: Rule, recipe: Recipe, is_interpretation: bool) -> dict[str, Any]:
    word = tokens(rule.word, recipe)
    head = rule_text(replace(rule, word="", weight="")).rpartition(" ->")[0]
    if is_interpretation:
        head, recipe = f"drawing {head}", recipe.replace(rules=recipe.all_rules, interpretation=())
    described = {"head": head, "weight": rule.weight, "tokens": [], "nodes": [], "lines": []}
    if len(word) > MOST_SYMBOLS:
        return described | {"long": True}
    try:
        return described | {"tokens": word} | _walked(word, rule.params, recipe)
    except (
        RecipeError
    ):  # such as a length that has no value at these arguments; its symbols can still be edited
        return described | {"tokens": word}


def _walked(word: list[str], params: tuple[str, ...], recipe: Recipe) -> dict[str, Any]:
    """The lines of a word, and the turtle's place and heading at each node, with every parameter at 1.

    A step in brackets at each node shows both, and leaves the turtle as it was.
    """
    still = recipe.replace(
        rules=(),
        iterations=0,
        constants=tuple((dict(recipe.constants) | dict.fromkeys(params, "1")).items()),
        boundary="",
        angle_jitter=0.0,
        length_jitter=0.0,
        waviness=0.0,
        warp="",
    )
    interpreted = {rule.symbol for rule in recipe.interpretation}
    drawn_as = {
        token: str(grow(still.replace(axiom=token), Limits(MOST_SYMBOLS)))
        for token in set(word)
        if parts(token, recipe.dialect)[0] in interpreted
    }
    pieces = [[part for part in tokens(drawn_as.get(token, token), recipe) if part != "%"] for token in word]

    def segments_of(text: str) -> np.ndarray:
        """An empty polygon in front keeps the meanings that a recipe with vertices gives its symbols."""
        alone = still.replace(axiom="{.}" * recipe.has_vertices + text, interpretation=())
        return trace(grow(alone), alone).segments

    probe, probed, is_probe = f"[{line_symbol(recipe)}]", "", [True]
    for piece in pieces:
        probed += "".join(part for part in piece if recipe.dialect or part not in "{}") + probe
        is_probe += [False for part in piece if draws(parts(part, recipe.dialect)[0], recipe.draw)] + [True]
    segments = segments_of(probe + probed)
    if len(segments) != len(is_probe):  # no symbol draws, so there is nothing to probe with
        return {}
    x0, y0, x1, y1 = segments[is_probe].T
    nodes = np.column_stack([x0, y0, np.degrees(np.arctan2(y1 - y0, x1 - x0))])
    lines = (
        segments_of("".join(map("".join, pieces))) if recipe.has_polygons else segments[~np.array(is_probe)]
    )
    return {"nodes": nodes.tolist(), "lines": lines.tolist()}
