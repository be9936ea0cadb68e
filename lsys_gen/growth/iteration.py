"""One iteration of any kind of rule, over the whole word at once."""

from collections.abc import Iterator
from contextlib import contextmanager
from functools import cached_property
from typing import Any

import numpy as np

from lsys_gen.errors import RecipeError
from lsys_gen.growth.arithmetic import Scope, Undefined, evaluate, evaluate_all, narrow, uniform
from lsys_gen.growth.branches import argument_starts, codes_of
from lsys_gen.growth.context import Neighbours
from lsys_gen.growth.grammar import Alternative, Grammar, Group, Pattern
from lsys_gen.growth.limits import Size
from lsys_gen.growth.word import Word
from lsys_gen.recipe import Recipe, Rule
from lsys_gen.recipe.expression import shorten

_BLOCK = 1 << 14  # symbols rewritten at a time, so that the index arrays stay in the processor's cache


class Iteration:
    """The choice of a production for every symbol. So the next word's size is known before it is built.

    A `depth` from 1 up makes it that pass of the interpretation rules over the word of iteration `number`.

    Attributes:
        size: The size of the next word.
        argument_count: How many arguments the next word has.
        is_idle: Whether no rule applied, so that none ever will.
    """

    def __init__(
        self, word: Word, number: int, grammar: Grammar, recipe: Recipe, constants: Scope, depth: int = 0
    ) -> None:
        self._word, self._number, self._grammar, self._recipe = word, number, grammar, recipe
        self._constants, self._depth = constants, depth
        self._choices = codes_of(word).astype(np.int32)
        self._pending: list[tuple[Alternative, np.ndarray, Scope]] = []
        for index, group in enumerate(grammar.interpretation if depth else grammar.groups):
            if len(places := self._untaken(group.symbol.codes)):
                with self._blaming(group.alternatives[0].rule):
                    self._choose(index, group, *self._match(group, places))
        counts = np.zeros(len(grammar.lengths), np.int64)
        for start in range(0, len(word), _BLOCK):
            counts += np.bincount(self._choices[start : start + _BLOCK], minlength=len(counts))
        self.size = Size(int(counts @ grammar.lengths), int(counts @ grammar.segments))
        self.argument_count = int(counts @ grammar.widths)
        self.is_idle = not counts[len(grammar.alphabet) :].any()

    def build(self) -> Word:
        """The next word."""
        grammar = self._grammar
        codes = np.empty(int(self.size.symbols), grammar.flat.dtype)
        done = 0
        for start in range(0, len(self._choices), _BLOCK):
            choices = self._choices[start : start + _BLOCK]
            lengths = grammar.lengths.take(choices)
            ends = np.cumsum(lengths)
            sources = np.repeat(grammar.starts.take(choices) + lengths - ends, lengths)
            sources += np.arange(len(sources))
            codes[done : done + len(sources)] = grammar.flat.take(sources)
            done += len(sources)
        return Word(
            codes, grammar.alphabet, grammar.arities, self._arguments() if self.argument_count else None
        )

    def origins(self) -> np.ndarray:
        """For each symbol of the next word, the place of the symbol that it comes from."""
        return np.repeat(np.arange(len(self._choices)), self._grammar.lengths.take(self._choices))

    def _arguments(self) -> np.ndarray:
        widths = self._grammar.widths.take(self._choices)
        arguments, starts = np.empty(self.argument_count), widths.cumsum() - widths
        if self._word.arguments is not None:
            kept = ((self._choices < len(self._grammar.alphabet)) & (widths > 0)).nonzero()[0]
            for offset in range(max(self._grammar.arities)):
                kept = kept.compress(widths.take(kept) > offset) if offset else kept
                values = self._word.arguments[offset:].take(self._argument_starts.take(kept))
                arguments[offset:][starts.take(kept)] = values
        for alternative, places, scope in self._pending:
            first = starts[places]
            with self._blaming(alternative.rule):
                for offset, values in enumerate(evaluate_all(alternative.arguments, scope)):
                    arguments[offset:][first] = values
        return arguments

    def _untaken(self, codes: list[int]) -> np.ndarray:
        """The places of these codes that no earlier rule has taken."""
        return (self._choices == codes[0] if len(codes) == 1 else np.isin(self._choices, codes)).nonzero()[0]

    def _match(self, group: Group, places: np.ndarray) -> tuple[np.ndarray, Scope]:
        """Those of the places that a head fits, and what its names mean there."""
        scope = {**self._constants, **self._bind(group.symbol, [places])}
        for side, pattern in ((Neighbours.left, group.left), (Neighbours.right, group.right)):
            if pattern.codes and len(places):
                fits, found = side(self._neighbours, places, pattern.codes)
                places, scope = _among(places, scope, fits)
                scope |= self._bind(pattern, found)
        if group.condition and len(places):
            return _among(places, scope, evaluate(group.condition, scope) != 0)
        return places, scope

    def _bind(self, pattern: Pattern, found: list[np.ndarray]) -> dict[str, Any]:
        bound: dict[str, Any] = {}
        for names, places in zip(pattern.names, found, strict=True):
            if names and (arguments := self._word.arguments) is not None:
                starts = self._argument_starts.take(places)
                bound |= {name: arguments[offset:].take(starts) for offset, name in enumerate(names)}
        return bound

    def _choose(self, index: int, group: Group, places: np.ndarray, scope: Scope) -> None:
        if not len(places):
            return
        if len(group.alternatives) == 1 and not group.alternatives[0].rule.weight:
            self._take(group.alternatives[0], places, scope)
            return
        weights = [evaluate(alternative.weight, scope) for alternative in group.alternatives]
        if any((weight < 0).any() for weight in weights):
            raise Undefined("has an alternative with a negative weight")
        shares = [weight / len(weights) for weight in weights]  # so that the sum cannot overflow
        marks = self._chances(index, places) * sum(shares)
        lower = np.asarray(0.0)
        for alternative, share in zip(group.alternatives, shares, strict=True):
            self._take(alternative, *_among(places, scope, (lower <= marks) & (marks < lower + share)))
            lower = lower + share

    def _chances(self, index: int, places: np.ndarray) -> np.ndarray:
        seed, choose = self._recipe.seed, self._recipe.choose
        if self._depth:
            return uniform(
                seed, f"interpretation {self._depth}", places if choose == "symbol" else np.array([index])
            )
        if choose == "symbol":
            return uniform(seed, f"symbol {self._number}", places)
        return uniform(
            seed, f"iteration {self._number}" if choose == "iteration" else "once", np.array([index])
        )

    def _take(self, alternative: Alternative, places: np.ndarray, scope: Scope) -> None:
        self._choices[places] = alternative.production
        if alternative.arguments and len(places):
            self._pending.append((alternative, places, scope))

    @cached_property
    def _neighbours(self) -> Neighbours:
        return Neighbours(self._word, self._grammar.ignored)

    @cached_property
    def _argument_starts(self) -> np.ndarray:
        return argument_starts(self._word)

    @contextmanager
    def _blaming(self, rule: Rule) -> Iterator[None]:
        try:
            yield
        except Undefined as problem:
            raise RecipeError(
                f"at iteration {self._number}, the rule {shorten(str(rule), 120)} {problem}.",
                "Guard it with a condition."
                if self._depth
                else f"Guard it with a condition, or stop at iterations = {self._number - 1}.",
            ) from None


def _among(places: np.ndarray, scope: Scope, holds: np.ndarray) -> tuple[np.ndarray, Any]:
    """The places where something holds, which may be one truth for all of them, and their scope."""
    if holds.all():
        return places, scope
    kept = holds.nonzero()[0] if holds.size > 1 else places[:0]
    return places.take(kept), narrow(scope, kept)
