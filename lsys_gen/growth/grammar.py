"""A recipe's rules as tables of codes and trees of expressions."""

from dataclasses import dataclass, field
from itertools import accumulate, chain

import numpy as np

from lsys_gen.growth.reach import draws, inked_symbols
from lsys_gen.recipe import Recipe, Rule, expression
from lsys_gen.recipe.checks import check_names
from lsys_gen.recipe.expression import Node
from lsys_gen.recipe.words import FRACTINT, modules, parts, split


@dataclass(frozen=True)
class Alternative:
    """One right-hand side: its number among the productions, and the arguments it works out, in order."""

    rule: Rule
    production: int
    arguments: list[Node]
    weight: Node


@dataclass(frozen=True)
class Pattern:
    """Modules to match, and the names each gives to its arguments."""

    codes: list[int]
    names: list[tuple[str, ...]]


@dataclass(frozen=True)
class Group:
    """The rules that share a head."""

    symbol: Pattern
    left: Pattern
    right: Pattern
    condition: Node | None
    alternatives: list[Alternative] = field(default_factory=list)


class Grammar:
    """Every word a symbol can become is a production. The first are the codes themselves, left as they are.

    Attributes:
        groups: In the order they are tried: those with a context first, and otherwise as written.
        interpretation: The same for the rules applied only when drawing.
        productions: The codes of each.
        flat: The same, end to end.
        starts: For each production, where it starts in `flat`.
        lengths: For each production, its symbols.
        segments: For each production, its symbols that draw.
        widths: For each production, its arguments.
        effort: About how many array operations an iteration takes.
    """

    def __init__(self, recipe: Recipe) -> None:
        check_names(recipe)
        self._dialect = recipe.dialect
        self._codes: dict[tuple[str, int], int] = {}
        self.axiom, self.axiom_arguments = self._read(recipe.axiom)
        successors = [self._read(rule.word) for rule in recipe.all_rules]
        growing = {rule.head: self._group(rule) for rule in recipe.rules}
        interpreting = {rule.head: self._group(rule) for rule in recipe.interpretation}
        kinds = len(self._codes)
        for number, (rule, (_, arguments)) in enumerate(zip(recipe.all_rules, successors, strict=True)):
            weight = expression.parse(rule.weight or "1")
            group = (growing if number < len(recipe.rules) else interpreting)[rule.head]
            group.alternatives.append(Alternative(rule, kinds + number, arguments, weight))
        self.groups, self.interpretation = (
            sorted(groups.values(), key=lambda group: not (group.left.codes or group.right.codes))
            for groups in (growing, interpreting)
        )

        self.alphabet = tuple(text for text, _ in self._codes)
        self.arities = tuple(arity for _, arity in self._codes)
        ignored = set(modules(recipe.ignore))
        self.ignored = np.array([text in ignored for text in self.alphabet], bool)
        inked = inked_symbols(recipe)
        drawing = [draws(text, inked) for text in self.alphabet]
        self.productions = productions = [[code] for code in range(kinds)] + [
            codes for codes, _ in successors
        ]
        self.flat = np.array([*chain.from_iterable(productions)], np.uint8 if kinds <= 256 else np.uint32)
        lengths = [1] * kinds + [len(codes) for codes, _ in successors]
        segments = drawing + [sum(map(drawing.__getitem__, codes)) for codes, _ in successors]
        widths = [*self.arities, *[sum(map(self.arities.__getitem__, codes)) for codes, _ in successors]]
        self.lengths, self.starts, self.segments, self.widths = np.array(
            [lengths, [*accumulate(lengths, initial=0)][:-1], segments, widths], np.int64
        )
        self.effort = sum(
            10 + len(rule.left + rule.right + rule.condition + rule.weight) for rule in recipe.rules
        )
        self.effort += sum(len(rule.word) for rule in recipe.rules if "(" in rule.word)

    def _code(self, module: str) -> int:
        symbol, arguments = parts(module, self._dialect)
        text = module if self._dialect == FRACTINT else symbol
        return self._codes.setdefault((text, len(arguments)), len(self._codes))

    def _read(self, word: str) -> tuple[list[int], list[Node]]:
        if self._dialect == FRACTINT:
            return [self._code(module) for module in modules(word, FRACTINT)], []
        codes, found = self._codes, split(word)
        arguments = [expression.parse(text) for _, texts in found for text in texts]
        return [codes.setdefault((symbol, len(texts)), len(codes)) for symbol, texts in found], arguments

    def _pattern(self, word: str) -> Pattern:
        found = modules(word)
        return Pattern([self._code(module) for module in found], [parts(module)[1] for module in found])

    def _group(self, rule: Rule) -> Group:
        if self._dialect == FRACTINT:  # a rule takes a command whatever its number
            symbol = Pattern(
                [code for (text, _), code in self._codes.items() if text[0] == rule.symbol], [()]
            )
        else:
            symbol = self._pattern(f"{rule.symbol}({','.join(rule.params)})" if rule.params else rule.symbol)
        condition = expression.parse(rule.condition) if rule.condition else None
        return Group(symbol, self._pattern(rule.left), self._pattern(rule.right), condition)
