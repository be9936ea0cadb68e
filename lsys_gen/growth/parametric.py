"""One iteration of parametric rules in two compiled passes, unless it needs chance or a context."""

from collections.abc import Callable, Mapping

import numpy as np

from lsys_gen.growth import programs as p
from lsys_gen.growth.grammar import Grammar, Group
from lsys_gen.growth.iteration import Iteration
from lsys_gen.growth.limits import Size
from lsys_gen.growth.word import Word
from lsys_gen.recipe import expression
from lsys_gen.recipe.words import split

_NONE = np.zeros(0)


class ParametricRules:
    """Some of a grammar's rules as the kernels take them."""

    def __init__(self, grammar: Grammar, groups: list[Group], constants: Mapping[str, float]) -> None:
        self.grammar = grammar
        self.table = table = np.zeros((len(grammar.lengths), p.RESULTS + 1), np.int64)
        table[:, : p.NEXT] = np.transpose([grammar.lengths, grammar.segments, grammar.widths, grammar.starts])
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
        self._choices = np.empty(len(word), np.uint16)
        arguments = _NONE if word.arguments is None else word.arguments
        self._given = word.codes, arguments, rules.table, rules.instructions, rules.registers, self._choices
        symbols, segments, self.argument_count, applied = p.choose(*self._given)  # type: ignore[arg-type]
        self.size, self.is_idle, self.is_sound = Size(symbols, segments), not applied, applied >= 0

    def build(self) -> Word:
        """The next word."""
        grammar = self._rules.grammar
        codes, arguments = np.empty(int(self.size.symbols), np.uint8), np.empty(self.argument_count)
        if not p.build(*self._given, grammar.flat, self._rules.results, codes, arguments):  # type: ignore[arg-type]
            return self._general().build()
        return Word(codes, grammar.alphabet, grammar.arities, arguments if self.argument_count else None)

    def origins(self) -> np.ndarray:
        """For each symbol of the next word, the place of the symbol that it comes from."""
        return np.repeat(np.arange(len(self._choices)), self._rules.grammar.lengths.take(self._choices))
