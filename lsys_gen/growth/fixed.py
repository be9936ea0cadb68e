"""Growth where a symbol always becomes the same word: sizes come from counting, and words from joining."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from functools import cached_property
from itertools import islice
from typing import TYPE_CHECKING

from lsys_gen.growth.limits import Limits, Size
from lsys_gen.growth.reach import draws, inked_symbols
from lsys_gen.growth.word import ASCII, Word
from lsys_gen.recipe import Recipe, Rule
from lsys_gen.recipe.words import FRACTINT, modules, parts

if TYPE_CHECKING:
    from lsys_gen.growth.counting import Tables

_BYTES = [bytes([code]) for code in range(256)]
_ALL = bytes(range(256))
_BEYOND_DOUBT = 10**100  # counting stops here, so that a refusal never waits on huge integers

Counts = Mapping[int, int]
"""How many a word has of each code with a rule."""


class FixedWord(Word):
    """A word known by its rules. Its codes are joined when they are first read, which drawing may never do.

    Attributes:
        rules: What it grew by.
        iterations: How often they were applied.
        segments: How many of its symbols may draw.
    """

    rules: "FixedRules"
    iterations: int
    segments: int
    _symbols: int
    _buds: float
    _spell: Callable[[int], bytes]

    def __init__(
        self,
        rules: "FixedRules",
        iterations: int,
        spell: Callable[[int], bytes],
        symbols: float,
        segments: float,
        buds: float = 1,
    ) -> None:
        own = vars(self)  # a word is frozen
        own["rules"], own["alphabet"], own["values"] = rules, rules.alphabet, rules.values
        own["iterations"], own["_spell"], own["_buds"] = iterations, spell, buds
        own["_symbols"], own["segments"] = int(symbols), int(segments)

    @cached_property
    def codes(self) -> bytes:
        return self._spell(self.iterations)

    def __len__(self) -> int:
        return self._symbols

    def repeats(self, earlier: Word) -> bool:
        """Whether it is the same as an earlier word of the same rules."""
        is_alike = isinstance(earlier, FixedWord) and self._buds == earlier._buds
        return is_alike and (not self._buds or self.codes == earlier.codes)


class FixedRules:
    """A recipe whose modules fit in a byte each.

    Attributes:
        successors: What each code with a rule becomes.
        interpretation: What each code with a rule for drawing is drawn as.
    """

    def __init__(
        self,
        axiom: bytes,
        successors: dict[int, bytes],
        alphabet: tuple[str, ...],
        drawing: bytes,
        interpretation: dict[int, bytes],
        values: tuple[tuple[float, ...], ...] = (),
    ) -> None:
        self.axiom = axiom
        self.successors = successors
        self.alphabet = alphabet
        self.interpretation, self.values = interpretation, values
        self._drawing, self._drawn_as = drawing, _BYTES
        self._ruleless = _ALL.translate(None, bytes(successors))
        if interpretation:
            self._drawn_as = _BYTES.copy()
            for code, word in interpretation.items():
                self._drawn_as[code] = word

    @classmethod
    def of(cls, recipe: Recipe) -> "FixedRules | None":
        """The recipe in this form, or None if what a symbol becomes depends on anything else."""
        words, dialect = recipe.words, recipe.dialect
        if recipe.boundary or recipe.interpretation_depth > 1 or not recipe.has_fixed_rules:
            return None
        if ("(" in words and dialect != FRACTINT) or ("%" in words and not dialect):
            return None
        inked = inked_symbols(recipe) if "{" in words else recipe.draw
        if dialect != FRACTINT and "_" not in words + inked and (words + inked).isascii():
            successors = _in_ascii(recipe.rules, words)
            interpretation = _in_ascii(recipe.interpretation, words) if recipe.interpretation else {}
            return cls(recipe.axiom.encode(), successors, ASCII, inked.encode(), interpretation)
        written = (recipe.axiom, *[rule.word for rule in recipe.all_rules])
        split = {word: modules(word, dialect) for word in written}
        alphabet = tuple(sorted(set().union(*split.values())))
        if len(alphabet) > len(_BYTES):
            return None
        codes = {module: code for code, module in enumerate(alphabet)}
        coded = {word: bytes(map(codes.__getitem__, found)) for word, found in split.items()}
        symbols = list(enumerate([parts(module, dialect)[0] for module in alphabet]))

        def in_codes(rules: tuple[Rule, ...]) -> dict[int, bytes]:
            word_for = {rule.symbol: rule.word for rule in rules}
            return {code: coded[word_for[symbol]] for code, symbol in symbols if symbol in word_for}

        drawing = bytes([code for code, symbol in symbols if draws(symbol, inked)])
        return cls(
            coded[recipe.axiom], in_codes(recipe.rules), alphabet, drawing, in_codes(recipe.interpretation)
        )

    @cached_property
    def tables(self) -> "Tables":
        """The rules as kernels take them."""
        from lsys_gen.growth.counting import tables

        return tables(len(self.alphabet), self.axiom, self.successors, self.interpretation)

    def sizes(self) -> Iterator[Size]:
        """The exact size at iteration 0, 1, 2 and so on."""
        return (size for size, _ in self._sizes_and_counts())

    def grow(self, iterations: int, limits: Limits) -> Word:
        """The word at one iteration, refused before it is built if it is too large."""
        fitting = -1
        for iteration, size in enumerate(islice(self.sizes(), iterations + 1)):
            if limits.allow(size):
                fitting = iteration
            elif size.symbols > _BEYOND_DOUBT:
                raise limits.refusal(Size(*(min(n, _BEYOND_DOUBT) for n in size)), fitting, "more than ")
        if fitting < iterations:
            raise limits.refusal(size, fitting)
        return FixedWord(self, iterations, self._spelt, *size)

    def generations(self, limits: Limits) -> Iterator[Word]:
        """The word at iteration 0, 1, 2 and so on, until one is too large. Unlike `grow`, it needs Numba."""
        from lsys_gen.growth.counting import counted

        expansions, depth = self._drawn_as, 0

        def spell(iteration: int) -> bytes:
            """Go on from the last word that was read, if that was an earlier one."""
            nonlocal expansions, depth
            codes, uses = self._reachable_rules
            # A symbol that enters the word late can outgrow the limit some iterations before the word.
            while depth < iteration and sum([len(expansions[c]) * n for c, n in uses]) <= 4 * limits.symbols:
                expansions, depth = self._deepen(expansions, codes), depth + 1
            return _join(expansions, self.axiom) if depth == iteration else self._spelt(iteration)

        for iteration, (symbols, segments, buds) in enumerate(counted(self.tables, self._drawing, limits)):
            if not limits.allow(size := Size(symbols, segments)):
                raise limits.refusal(size, iteration - 1)
            yield FixedWord(self, iteration, spell, symbols, segments, buds)

    def _spelt(self, iterations: int) -> bytes:
        """Working back from the last iteration, each expansion is part of the word, so none is too large."""
        expansions = self._drawn_as
        for _, counts in reversed([*islice(self._sizes_and_counts(), iterations)]):
            expansions = self._deepen(expansions, counts)
        return _join(expansions, self.axiom)

    @cached_property
    def _reachable_rules(self) -> tuple[list[int], list[tuple[int, int]]]:
        """The codes with rules that the axiom leads to, and how often each code is in their successors."""
        found = [code for code in self.successors if code in self.axiom]
        for code in found:
            found += [child for child in self._counts(self.successors[code]) if child not in found]
        joined = b"".join([self.successors[code] for code in found])
        return found, [(code, joined.count(code)) for code in set(joined)]

    def _deepen(self, expansions: list[bytes], codes: Iterable[int]) -> list[bytes]:
        deeper = self._drawn_as.copy()
        for code in codes:
            deeper[code] = _join(expansions, self.successors[code])
        return deeper

    def _sizes_and_counts(self) -> Iterator[tuple[Size, Counts]]:
        effects = {}
        for code, word in self.successors.items():
            (symbols, segments), own = self._size(word), self._drawn_as[code]
            own_segments = len(own) - len(own.translate(None, self._drawing))
            effects[code] = symbols - len(own), segments - own_segments, tuple(self._counts(word).items())
        (symbols, segments), counts = self._size(self.axiom), self._counts(self.axiom)
        while True:
            yield Size(symbols, segments), counts
            following: dict[int, int] = {}
            for code, times in counts.items():
                more_symbols, more_segments, children = effects[code]
                symbols += times * more_symbols
                segments += times * more_segments
                for child, each in children:
                    following[child] = following[child] + times * each if child in following else times * each
            counts = following

    def _counts(self, word: bytes) -> dict[int, int]:
        word = word.translate(None, self._ruleless)
        return {code: word.count(code) for code in set(word)}

    def _size(self, word: bytes) -> tuple[int, int]:
        """The symbols and the segments of a word as it is drawn."""
        symbols, blank = len(word), len(word.translate(None, self._drawing))
        for code in self.interpretation.keys() & word if self.interpretation else ():
            piece, times = self.interpretation[code], word.count(code)
            symbols += (len(piece) - 1) * times
            blank += (len(piece.translate(None, self._drawing)) - (code not in self._drawing)) * times
        return symbols, symbols - blank


def _in_ascii(rules: tuple[Rule, ...], words: str) -> dict[int, bytes]:
    return {ord(r.symbol): r.word.encode() for r in rules if len(r.symbol) == 1 and r.symbol in words}


def _join(expansions: list[bytes], word: bytes) -> bytes:
    return b"".join([expansions[code] for code in word])
