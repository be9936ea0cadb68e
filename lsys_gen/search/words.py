"""Words as lists of modules, and the rearrangements that keep their brackets balanced."""

import math
from collections.abc import Iterator

from lsys_gen.recipe import Recipe, Rule, tokens
from lsys_gen.recipe.expression import number_text
from lsys_gen.recipe.words import unmatched

Modules = list[str]

_OPPOSITE = {"+": "-", "-": "+"}


def modules(word: str, recipe: Recipe) -> Modules:
    """An axiom or a right-hand side, split into whole modules. A polygon that closes within it is one.

    >>> modules("F{.f+f.}A(1)", Recipe("F{.f+f.}A(1)"))
    ['F', '{.f+f.}', 'A(1)']
    """
    if recipe.is_plain:
        return list(word)
    found = tokens(word, recipe)
    if "{" not in found or recipe.dialect:
        return found
    joined: Modules = []
    opened: list[int] = []
    for module in found:
        if module == "{":
            opened.append(len(joined))
        joined.append(module)
        if (
            module == "}"
            and opened
            and unmatched(polygon := "".join(joined[(start := opened.pop()) :])) is None
        ):
            joined[start:] = [polygon]
    return joined


def is_editable(word: Modules, recipe: Recipe) -> bool:
    """Whether it has no loose part of a polygon, whose other parts an edit could part it from."""
    return not recipe.has_polygons or {"{", "}", "."}.isdisjoint(word)


def with_word(recipe: Recipe, index: int, word: Modules) -> Recipe:
    """The recipe with a new right-hand side for one of its rules."""
    rule = recipe.rules[index]
    changed = Rule(
        rule.symbol, "".join(word), rule.left, rule.right, rule.params, rule.condition, rule.weight
    )
    return recipe.replace(rules=(*recipe.rules[:index], changed, *recipe.rules[index + 1 :]))


def alphabet(recipe: Recipe) -> Modules:
    """The modules that an edit may put into any of the recipe's rules."""
    words = (recipe.axiom, *(rule.word for rule in recipe.rules))
    # A module with arguments may name parameters that another rule lacks.
    free = {module for word in words for module in modules(word, recipe) if "(" not in module}
    return sorted(free - set("[]{}." if recipe.has_polygons else "[]") | {"+", "-"})


def turn(steps: int, divisions: int = 0) -> str:
    """Left turns, or right ones if negative; the shorter way round if `divisions` of them make a circle.

    >>> turn(2), turn(5, 6)
    ('++', '-')
    """
    if divisions:
        steps = (steps + (divisions - 1) // 2) % divisions - (divisions - 1) // 2
    return "+" * steps + "-" * -steps


def turn_by(degrees: float) -> str:
    """A turn that does not depend on the recipe's angle, the shorter way round.

    >>> turn_by(270), turn_by(720)
    ('-(90)', '')
    """
    degrees = round(math.remainder(degrees, 360), 7)
    return f"{'+' if degrees > 0 else '-'}({number_text(abs(degrees))})" if degrees else ""


def units(word: Modules) -> list[Modules]:
    """The word cut into single modules and whole branches.

    >>> ["".join(unit) for unit in units(list("F[+F[X]]-"))]
    ['F', '[+F[X]]', '-']
    """
    found: list[Modules] = []
    depth = 0
    for module in word:
        if depth:
            found[-1].append(module)
        else:
            found.append([module])
        depth += (module == "[") - (module == "]")
    return found


def spans(word: Modules, longest: int | None = None) -> Iterator[tuple[int, int]]:
    """The start and end of every stretch of the word whose brackets balance, up to a length."""
    for start in range(len(word)):
        depth = 0
        for end in range(start, len(word))[:longest]:
            depth += (word[end] == "[") - (word[end] == "]")
            if depth < 0:
                break
            if not depth:
                yield start, end + 1


def mirrored(word: Modules) -> Modules:
    """The word with left and right exchanged."""
    return [_OPPOSITE.get(module[0], module[0]) + module[1:] for module in word]


def backwards(word: Modules) -> Modules:
    """The word in reverse order, each branch kept whole."""
    return [module for unit in reversed(units(word)) for module in unit]


def swapped(word: Modules, one: str, other: str) -> Modules:
    """The word with two symbols exchanged."""
    return [other if module == one else one if module == other else module for module in word]
