"""Random changes to a recipe, most of which keep its structure."""

from collections.abc import Callable
from random import Random

from lsys_gen.recipe import Recipe, Rule
from lsys_gen.search.angles import divisions_of, fraction, orderly_angle
from lsys_gen.search.emitters.grammars import axioms
from lsys_gen.search.emitters.warp_changes import reshaped
from lsys_gen.search.numbers import nudged, reworded
from lsys_gen.search.words import (
    Modules,
    alphabet,
    backwards,
    is_editable,
    mirrored,
    modules,
    spans,
    swapped,
    units,
    with_word,
)

WARP_SHARE = 0.95
LONGEST_RULE = 48  # modules; a rule that a mutation would take past this is left alone

# How often each kind of change is tried. One that does not apply to a recipe becomes an edit. A recipe with
# arguments has its shape in its numbers, and editing its symbols mostly wrecks it.
_CHANGES = {"edit": 64, "axiom": 13, "angle": 7, "crossover": 6, "number": 6, "twin": 4}
_PARAMETRIC_CHANGES = {"number": 55, "edit": 18, "axiom": 10, "expression": 10, "angle": 7}

Edit = Callable[[Modules, Modules, Random], Modules]


def mutate(recipe: Recipe, mate: Callable[[], Recipe], rng: Random, free_angle: bool) -> Recipe:
    """The recipe after one to three changes. `mate` supplies a partner for crossover."""
    for _ in range(rng.choices((1, 2, 3), (4, 4, 2))[0]):
        recipe = change(recipe, mate, rng, free_angle)
    return recipe


def change(recipe: Recipe, mate: Callable[[], Recipe], rng: Random, free_angle: bool) -> Recipe:
    """The recipe after one change. What shows of a warped one is mostly its warp, so mostly that changes."""
    if recipe.warp and rng.random() < WARP_SHARE:
        return reshaped(recipe, mate(), rng)
    odds = _PARAMETRIC_CHANGES if any("(" in rule.word for rule in recipe.rules) else _CHANGES
    changed = recipe
    match rng.choices(list(odds), list(odds.values()))[0]:
        case "angle" if free_angle:
            changed = axioms.reclosed(_turn_otherwise(recipe, rng), recipe.angle, rng)
        case "axiom" if is_editable(modules(recipe.axiom, recipe), recipe):
            changed = axioms.repeated(recipe, rng, free_angle=free_angle)
        case "number":
            changed = nudged(recipe, rng, free_angle)
        case "expression":
            changed = reworded(recipe, rng)
        case "crossover" if recipe.rules and not recipe.has_polygons:
            changed = _cross(recipe, mate(), rng)
        case "twin" if recipe.is_plain and recipe.rules:
            changed = _split_rule(recipe, rng)
    return _edit_rule(recipe, rng) if changed is recipe and recipe.rules else changed


def _turn_otherwise(recipe: Recipe, rng: Random) -> Recipe:
    roll, divisions = rng.random(), divisions_of(recipe.angle)
    if roll < 0.4:
        return recipe.replace(angle=orderly_angle(rng))
    if roll < 0.55 and divisions:
        return recipe.replace(angle=fraction(1, max(3, divisions + rng.choice((-2, -1, 1, 2)))))
    if roll < 0.85:
        return recipe.replace(angle=round(recipe.angle + rng.gauss(0, rng.choice((1, 4, 10))), 1))
    return recipe.replace(angle=round(rng.uniform(8, 172), 1))


def _edit_rule(recipe: Recipe, rng: Random) -> Recipe:
    """Edit one rule. If it is its own reflection, or another rule's, it usually stays so."""
    words = [modules(rule.word, recipe) for rule in recipe.rules]
    odds = [(len(word) ** 1.5 + 0.2) * is_editable(word, recipe) for word in words]
    if not any(odds):
        return recipe
    (index,) = rng.choices(range(len(words)), odds)
    (edit,) = rng.choices(list(_EDITS), list(_EDITS.values()))
    before = words[index]
    symbols = alphabet(recipe) + [module for module in before if module not in ("[", "]")]
    word = edit(before, symbols, rng) if before else [rng.choice(symbols)]
    if rng.random() < 0.8:
        for reflect in (backwards, _backwards_mirrored):
            if len(before) > 3 and reflect(before) == before:
                word = _reflected_half(word, reflect, rng)
    if len(word) > max(LONGEST_RULE, len(before)):
        return recipe
    changed = with_word(recipe, index, word)
    own = recipe.rules[index].symbol
    for other, rule in enumerate(recipe.rules):
        for pairing in _PAIRINGS:
            if (
                other != index
                and swapped(pairing(before), own, rule.symbol) == words[other]
                and rng.random() < 0.85
            ):
                return with_word(changed, other, swapped(pairing(word), own, rule.symbol))
    return changed


def _split_rule(recipe: Recipe, rng: Random) -> Recipe:
    """Give a rule a reflected twin, and have the two call on each other."""
    index = max(range(len(recipe.rules)), key=lambda at: len(recipe.rules[at].word))
    own = recipe.rules[index].symbol
    taken = recipe.axiom + recipe.rules_text
    twins = [twin for twin in (recipe.draw if own in recipe.draw else "YBZCW") if twin not in taken]
    if not twins or not own.isalpha() or own == "f" or (twins[0] in recipe.draw) != (own in recipe.draw):
        return recipe
    word = [
        twins[0] if module == own and rng.random() < 0.5 else module for module in recipe.rules[index].word
    ]
    twin = Rule(twins[0], "".join(swapped(rng.choice(_PAIRINGS)(word), own, twins[0])))
    recipe = with_word(recipe, index, word)
    return recipe.replace(rules=(*recipe.rules, twin))


def _cross(recipe: Recipe, mate: Recipe, rng: Random) -> Recipe:
    """Replace a stretch of one rule with a stretch of a mate's, in this recipe's own letters."""
    if not mate.rules or not mate.is_plain:
        return _edit_rule(recipe, rng)
    index = rng.randrange(len(recipe.rules))
    word, lent = modules(recipe.rules[index].word, recipe), list(rng.choice(mate.rules).word)
    letters = [module for module in alphabet(recipe) + word if module[0].isalpha()]
    if not word or not lent or not letters:
        return recipe
    names = {symbol: symbol if symbol in letters else rng.choice(letters) for symbol in sorted(set(lent))}
    start, end = _span(lent, rng, 12)
    part = [module if module in "+-[]" else names[module] for module in lent[start:end]]
    start, end = _span(word, rng)
    word[start:end] = part
    return with_word(recipe, index, word) if len(word) <= LONGEST_RULE else recipe


def _span(word: Modules, rng: Random, longest: int = 6) -> tuple[int, int]:
    return rng.choice(list(spans(word, longest)) or list(spans(word)))


def _backwards_mirrored(word: Modules) -> Modules:
    return mirrored(backwards(word))


def _reflected_half(word: Modules, reflect: Callable[[Modules], Modules], rng: Random) -> Modules:
    parts = units(word if rng.random() < 0.5 else reflect(word))
    middle = len(parts) // 2
    half = [module for part in parts[:middle] for module in part]
    return half + (parts[middle] if len(parts) % 2 else []) + reflect(half)


def _insert(word: Modules, symbols: Modules, rng: Random) -> Modules:
    at = rng.randint(0, len(word))
    return [*word[:at], rng.choice(symbols), *word[at:]]


def _delete(word: Modules, symbols: Modules, rng: Random) -> Modules:
    start, end = _span(word, rng, rng.choice((1, 1, 5)))
    return word[:start] + word[end:]


def _replace_letter(word: Modules, symbols: Modules, rng: Random) -> Modules:
    places = [at for at, module in enumerate(word) if module[0].isalpha()]
    if not places:
        return _insert(word, symbols, rng)
    at = rng.choice(places)
    return [*word[:at], rng.choice([symbol for symbol in symbols if symbol[0].isalpha()]), *word[at + 1 :]]


def _bend(word: Modules, symbols: Modules, rng: Random) -> Modules:
    """Turn before a stretch and back after it, so that the rest keeps its heading."""
    start, end = _span(word, rng)
    there = [rng.choice("+-")] * rng.choice((1, 1, 2))
    return word[:start] + there + word[start:end] + mirrored(there) + word[end:]


def _detour(word: Modules, symbols: Modules, rng: Random) -> Modules:
    """Add a kink that ends on the heading it began with."""
    step = rng.choice([symbol for symbol in symbols if symbol[0].isalpha()] or symbols)
    kink = [step if mark == "." else mark for mark in rng.choice(("+.-", "+.--.+", "+.-.-.+", "+.-."))]
    at = rng.randint(0, len(word))
    return word[:at] + (kink if rng.random() < 0.5 else mirrored(kink)) + word[at:]


def _reflect_span(word: Modules, symbols: Modules, rng: Random) -> Modules:
    start, end = _span(word, rng, 10)
    return word[:start] + rng.choice(_PAIRINGS)(word[start:end]) + word[end:]


def _repeat(word: Modules, symbols: Modules, rng: Random) -> Modules:
    start, end = _span(word, rng)
    return word[:end] + word[start:]


def _wrap(word: Modules, symbols: Modules, rng: Random) -> Modules:
    start, end = _span(word, rng)
    return [*word[:start], "[", *word[start:end], "]", *word[end:]]


def _sprout(word: Modules, symbols: Modules, rng: Random) -> Modules:
    """Add a branch, alone or with its mirror image."""
    letters = [symbol for symbol in symbols if symbol[0].isalpha()] or symbols
    branch = ["[", *rng.choice(("+", "-", "++", "--")), *rng.choices(letters, k=rng.choice((1, 1, 2))), "]"]
    at = rng.randint(0, len(word))
    return word[:at] + branch + (mirrored(branch) if rng.random() < 0.5 else []) + word[at:]


def _pair_branches(word: Modules, symbols: Modules, rng: Random) -> Modules:
    """Give every branch its mirror image."""
    parts = units(word)
    paired: Modules = []
    for part in parts:
        paired += part + (mirrored(part) if len(part) > 1 and mirrored(part) not in parts else [])
    return paired if paired != word else _sprout(word, symbols, rng)


def _palindrome(word: Modules, symbols: Modules, rng: Random) -> Modules:
    return _reflected_half(word, rng.choice((backwards, _backwards_mirrored)), rng)


_PAIRINGS: tuple[Callable[[Modules], Modules], ...] = (mirrored, backwards, _backwards_mirrored)

_EDITS: dict[Edit, float] = {
    _insert: 3,
    _delete: 3,
    _replace_letter: 2,
    _bend: 2.5,
    _detour: 1.5,
    _reflect_span: 1.5,
    _repeat: 2.5,
    _wrap: 1.5,
    _sprout: 1.5,
    _pair_branches: 1,
    _palindrome: 0.7,
}
