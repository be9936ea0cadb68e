"""One iteration of parametric rules in two compiled passes, unless it needs chance or a context."""

from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from lsys_gen.growth import programs as p
from lsys_gen.growth.branches import codes_of
from lsys_gen.growth.grammar import Grammar, Group
from lsys_gen.growth.iteration import Iteration
from lsys_gen.growth.limits import Size
from lsys_gen.growth.word import Word
from lsys_gen.recipe import expression
from lsys_gen.recipe.words import split

_NONE = np.zeros(0)


class ParametricRules:
    """Some of a grammar's rules as the kernels take them.

    Attributes:
        latest: The last word that they built, with its buds and its segments.
    """

    def __init__(self, grammar: Grammar, groups: list[Group], constants: Mapping[str, float]) -> None:
        self.grammar = grammar
        self.latest: tuple[Word, np.ndarray, int] | None = None
        is_bud = [False] * len(grammar.alphabet)
        for group in groups:
            is_bud[group.symbol.codes[0]] = True
        buds = [sum(map(is_bud.__getitem__, codes)) for codes in grammar.productions]
        self.table = table = np.zeros((len(buds), p.RESULTS + 1), np.int64)
        table.T[: p.NEXT] = grammar.lengths, grammar.segments, grammar.widths, buds, grammar.starts
        pieces, registers, results = [np.zeros((0, 4), np.int64)], list[float | str](), list[int]()

        def placed(texts: tuple[str, ...], params: tuple[str, ...]) -> tuple[int, int, int, list[int]]:
            """Where a program starts and ends, where its registers start, and those of its results."""
            program, start, base = p.program(texts, params), sum(map(len, pieces)), len(registers)
            pieces.append(program.instructions + np.array((0, base, base, base)))
            registers.extend(program.registers)
            return start, start + len(pieces[-1]), base, [base + result for result in program.results]

        for group in reversed(groups):
            rule, production, code = (
                group.alternatives[0].rule,
                group.alternatives[0].production,
                group.symbol.codes[0],
            )
            is_simple = _is_simple(group)
            borrowed = {name for names in group.left.names + group.right.names for name in names}
            is_tested = rule.condition and not (borrowed and borrowed & expression.names(rule.condition))
            *test, truth = placed((rule.condition,), rule.params) if is_tested else (0, 0, 0, [-1])
            arguments = [text for _, texts in split(rule.word) for text in texts] if is_simple else []
            *work, values = placed(tuple(arguments), rule.params)
            if not is_simple:
                table[production, p.LENGTH] = -1
            table[production, p.NEXT :] = table[code, p.NEXT], *test, *truth, *work, len(results)
            table[code, p.NEXT] = production
            results += values
        self.instructions, self.results = np.concatenate(pieces), np.array(results, np.int64)
        self.registers = np.array(
            [constants[one] if isinstance(one, str) else one for one in registers], float
        )

    @staticmethod
    def suit(grammar: Grammar, groups: list[Group]) -> bool:
        """Whether the kernels can apply any of these rules."""
        return grammar.flat.dtype == np.uint8 and any(grammar.arities) and any(map(_is_simple, groups))

    def buds_of(self, word: Word) -> tuple[np.ndarray, int]:
        """A word's buds, which the caller may write over, and its segments."""
        latest, self.latest = self.latest, None
        if latest and latest[0] is word:
            return latest[1:]
        buds = np.empty((len(word) + 1, 3), np.int64)
        count, segments = p.find_buds(codes_of(word), self.table, buds)
        return buds[:count], segments

    def iteration(self, word: Word, general: Callable[[], Iteration]) -> "Pass | Iteration":
        """The next iteration. It is the general one if another rule may apply, or a value is not finite."""
        found = Pass(self, word, general)
        return found if found.is_sound else general()


def _is_simple(group: Group) -> bool:
    first, *others = group.alternatives
    return not (group.left.codes or group.right.codes or others or first.rule.weight)


class Pass:
    """Does what an `Iteration` does."""

    def __init__(self, rules: ParametricRules, word: Word, general: Callable[[], Iteration]) -> None:
        self._rules, self._general = rules, general
        buds, segments = rules.buds_of(word)
        arguments = _NONE if word.arguments is None else word.arguments
        self._given: Any = word.codes, arguments, rules.table, rules.instructions, rules.registers
        applied, symbols, drawn, widths, self._made = p.choose(*self._given, buds)  # type: ignore[arg-type]
        self.size = Size(len(word.codes) + symbols, segments + drawn)
        self.argument_count, self._buds = len(arguments) + widths, buds[:applied]
        self.is_idle, self.is_sound = not applied, applied >= 0

    def build(self) -> Word:
        """The next word."""
        rules, grammar = self._rules, self._rules.grammar
        codes, arguments = np.empty(int(self.size.symbols), np.uint8), np.empty(self.argument_count)
        buds = np.empty((self._made + 1, 3), np.int64)
        if not p.build(*self._given, self._buds, grammar.flat, rules.results, codes, arguments, buds):  # type: ignore[call-arg]
            return self._general().build()
        word = Word(codes, grammar.alphabet, grammar.arities, arguments if self.argument_count else None)
        rules.latest = word, buds[:-1], int(self.size.segments)
        return word

    def origins(self) -> np.ndarray:
        """For each symbol of the next word, the place of the symbol that it comes from."""
        lengths = np.ones(len(self._given[0]), np.int64)
        lengths[self._buds[:, p.PLACE]] = self._rules.grammar.lengths.take(self._buds[:, p.CHOICE])
        return np.repeat(np.arange(len(lengths)), lengths)
