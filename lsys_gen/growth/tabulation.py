"""Parametric rules as fixed ones, where the arguments take only a few values, as a countdown or a sign does.

Each symbol with its values gets a code, and each rule is worked out once for it, not once for every use.
"""

from functools import lru_cache

from lsys_gen.errors import RecipeError
from lsys_gen.growth.fixed import FixedRules
from lsys_gen.growth.reach import draws, inked_symbols
from lsys_gen.recipe import Recipe, Rule, expression
from lsys_gen.recipe.expression import FAILURES, Formula, formula_of
from lsys_gen.recipe.words import FRACTINT, modules, split

_MOST_CODES = 256
_MOST_REWRITTEN = 96  # every iteration costs a join for each, so with more the general engine is quicker
_LONGEST_INTERPRETATION = 10_000  # symbols for one code

_Module = tuple[str, tuple[float, ...]]
_Rules = dict[tuple[str, int], list[Rule]]


class _TooMany(Exception):
    """The table would be too large."""


def tabulated(recipe: Recipe) -> FixedRules | None:
    """The recipe as fixed rules, or None if it has chance, context, cuts, or arguments of too many values."""
    if recipe.boundary or recipe.dialect == FRACTINT or recipe.is_stochastic:
        return None
    if any(rule.left or rule.right or rule.weight for rule in recipe.all_rules):
        return None
    if "%" in recipe.words and ("%" in {module[0] for module in modules(recipe.words)}):
        return None
    rules = _by_shape(recipe.rules)
    if any(_multiplies_values(rule, rule is each[0]) for each in rules.values() for rule in each):
        return None
    try:
        return _Table(recipe, rules).fixed_rules()
    except (_TooMany, RecipeError, *FAILURES):
        return None  # the general engine says which rule fails, if growth gets that far


class _Table:
    def __init__(self, recipe: Recipe, rules: _Rules) -> None:
        self._recipe, self._rules, self._constants = recipe, rules, recipe.values
        self._interpretation = _by_shape(recipe.interpretation)
        self._codes: dict[_Module, int] = {}
        self._modules: list[_Module] = []
        self._drawn: dict[tuple[int, int], bytes] = {}

    def fixed_rules(self) -> FixedRules:
        axiom, successors = self._coded(self._recipe.axiom, self._constants), dict[int, bytes]()
        for code, _ in enumerate(self._modules):  # the list grows as new modules are met
            if (word := self._rewritten(code, self._rules)) is not None:
                successors[code] = word
            if len(successors) > _MOST_REWRITTEN:
                raise _TooMany
        depth = self._recipe.interpretation_depth
        grown = range(len(self._modules) if self._interpretation else 0)
        drawn = {code: self._interpreted(code, depth) for code in grown}
        interpretation = {code: word for code, word in drawn.items() if word != bytes([code])}
        alphabet, inked = tuple([symbol for symbol, _ in self._modules]), inked_symbols(self._recipe)
        drawing = bytes([code for code, symbol in enumerate(alphabet) if draws(symbol, inked)])
        values = tuple([values for _, values in self._modules])
        return FixedRules(axiom, successors, alphabet, drawing, interpretation, values)

    def _interpreted(self, code: int, depth: int) -> bytes:
        if (code, depth) not in self._drawn:
            word = self._rewritten(code, self._interpretation) if depth else None
            if word is None:
                word = bytes([code])
            else:
                pieces = [self._interpreted(child, depth - 1) for child in word]
                if sum(map(len, pieces)) > _LONGEST_INTERPRETATION:
                    raise _TooMany
                word = b"".join(pieces)
            self._drawn[code, depth] = word
        return self._drawn[code, depth]

    def _rewritten(self, code: int, rules: _Rules) -> bytes | None:
        symbol, values = self._modules[code]
        for rule in rules.get((symbol, len(values)), ()):
            scope = self._constants.copy()
            scope.update(zip(rule.params, values, strict=True))
            if not rule.condition or formula_of(rule.condition)(scope):
                return self._coded(rule.word, scope)
        return None

    def _coded(self, word: str, scope: dict[str, float]) -> bytes:
        (distinct, order), known, codes = _pattern(word), self._codes, []
        for module, formulas in distinct:
            if formulas:
                module = module[0], tuple([formula(scope) for formula in formulas])
            if (code := known.get(module)) is None:
                if len(known) == _MOST_CODES:
                    raise _TooMany
                known[module] = code = len(known)
                self._modules.append(module)
            codes.append(code)
        return bytes([codes[at] for at in order])


@lru_cache(maxsize=1024)
def _pattern(word: str) -> tuple[list[tuple[_Module, list[Formula]]], list[int]]:
    """A word's different modules, each with its values or else their formulas, and the order they come in."""
    numbers: dict[tuple[str, tuple[str, ...]], int] = {}
    order = [numbers.setdefault(module, len(numbers)) for module in split(word)]
    distinct: list[tuple[_Module, list[Formula]]] = []
    for symbol, arguments in numbers:
        if any(map(expression.names, arguments)):
            distinct.append(((symbol, ()), [*map(formula_of, arguments)]))
        else:
            distinct.append(((symbol, tuple(map(expression.evaluate, arguments))), []))
    return distinct, order


def _by_shape(rules: tuple[Rule, ...]) -> _Rules:
    """The rules for each symbol and number of arguments, in the order they are tried."""
    found: _Rules = {}
    for rule in rules:
        found.setdefault((rule.symbol, len(rule.params)), []).append(rule)
    return found


def _multiplies_values(rule: Rule, is_first: bool) -> bool:
    """Whether a rule looks set to make ever more values, which spares most recipes a vain attempt.

    It does if it always hands its own symbol a changed value, as `A(s) -> A(s*r)` does, or ever hands it
    two different ones.
    """
    changes = {
        (place, text.lstrip("-"))
        for symbol, arguments in split(rule.word)
        if symbol == rule.symbol and len(arguments) == len(rule.params)
        for place, text in enumerate(arguments)
        if text.lstrip("-") not in rule.params and not expression.names(text).isdisjoint(rule.params)
    }
    if is_first and not rule.condition:
        return bool(changes)
    return len(changes) > len(dict(changes))
