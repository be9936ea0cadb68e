"""Growth where a symbol always becomes the same word: sizes come from counting, and words from joining."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import count, islice

from lsys_gen.growth.limits import Limits, Size
from lsys_gen.growth.reach import draws, inked_symbols
from lsys_gen.growth.word import ASCII, Folded, Word
from lsys_gen.recipe import Recipe, Rule
from lsys_gen.recipe.words import FRACTINT, modules, parts

_BYTES = [bytes([code]) for code in range(256)]
LONG_WORD, LONG_PART = 200_000, 500  # symbols: a word this long is also folded, into parts about this long
LEAST_FOLDING = 20  # times shorter, or its outline is not worth having
_BEYOND_DOUBT = 10**100  # counting stops here, so that a refusal never waits on huge integers


class FixedRules:
    """A recipe whose modules fit in a byte each.

    Attributes:
        successors: What each code with a rule becomes.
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
        self._drawing, self._values = drawing, values
        self._drawn_as = _BYTES
        if interpretation:
            self._drawn_as = [interpretation.get(code, same) for code, same in enumerate(_BYTES)]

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

    def sizes(self) -> Iterator[Size]:
        """The exact size at iteration 0, 1, 2 and so on."""
        return (size for size, _ in self._sizes_and_counts())

    def grow(self, iterations: int, limits: Limits) -> Word:
        """The word at one iteration, refused before it is built if it is too large."""
        present, fitting = [], -1
        for iteration, (size, counts) in enumerate(islice(self._sizes_and_counts(), iterations + 1)):
            present.append(counts)
            if limits.allow(size):
                fitting = iteration
            elif size.symbols > _BEYOND_DOUBT:
                raise limits.refusal(Size(*(min(n, _BEYOND_DOUBT) for n in size)), fitting, "more than ")
        if fitting < iterations:
            raise limits.refusal(size, fitting)
        # Working back from the last iteration, each expansion is part of the word, so none can be too large.
        expansions, inner, outlines = self._drawn_as, None, _BYTES
        for counts in reversed(present[:-1]):
            expansions = self._deepen(expansions, counts)
            if inner:
                outlines = self._deepen(outlines, counts, _BYTES)
            elif size.symbols >= LONG_WORD and max(map(len, expansions)) >= LONG_PART:
                inner = expansions
        outline = _join(outlines, self.axiom)
        is_short = LEAST_FOLDING * len(outline) < size.symbols
        return self._word(expansions, Folded(outline, inner) if inner and is_short else None)

    def generations(self, limits: Limits) -> Iterator[Word]:
        """The word at iteration 0, 1, 2 and so on, until one is too large."""
        expansions: list[bytes] | None = self._drawn_as
        live = self._reachable_rules()
        for iteration, size in zip(count(), self.sizes()):
            if not limits.allow(size):
                raise limits.refusal(size, iteration - 1)
            if iteration and expansions:
                # A symbol that enters the word late can outgrow the limit some iterations before the word.
                length = sum([len(expansions[code]) * times for code, times in live[1].items()])
                expansions = self._deepen(expansions, live[0]) if length <= 4 * limits.symbols else None
            yield self._word(expansions) if expansions else self.grow(iteration, limits)

    def _reachable_rules(self) -> tuple[list[int], dict[int, int]]:
        """The codes with rules that the axiom leads to, and how often each code is in their successors."""
        found = [code for code in self.successors if code in self.axiom]
        for code in found:
            found += [c for c in set(self.successors[code]) if c in self.successors and c not in found]
        joined = b"".join([self.successors[code] for code in found])
        return found, {code: joined.count(code) for code in set(joined)}

    def _deepen(
        self, expansions: list[bytes], codes: Iterable[int], others: Sequence[bytes] = ()
    ) -> list[bytes]:
        deeper = list(others or self._drawn_as)
        for code in codes:
            deeper[code] = _join(expansions, self.successors[code])
        return deeper

    def _word(self, expansions: list[bytes], folded: Folded | None = None) -> Word:
        return Word(_join(expansions, self.axiom), self.alphabet, values=self._values, folded=folded)

    def _sizes_and_counts(self) -> Iterator[tuple[Size, Mapping[int, int]]]:
        """For each iteration, its size and how many it has of each code with a rule."""
        effects = {}
        for code, word in self.successors.items():
            (symbols, segments), own = self._size(word), self._drawn_as[code]
            own_segments = len(own) - len(own.translate(None, self._drawing))
            effects[code] = symbols - len(own), segments - own_segments, self._counts(word).items()
        (symbols, segments), counts = self._size(self.axiom), self._counts(self.axiom)
        while True:
            yield Size(symbols, segments), counts
            following: dict[int, int] = {}
            for code, times in counts.items():
                more_symbols, more_segments, children = effects[code]
                symbols += times * more_symbols
                segments += times * more_segments
                for child, each in children:
                    following[child] = following.get(child, 0) + times * each
            counts = following

    def _counts(self, word: bytes) -> dict[int, int]:
        return {code: word.count(code) for code in set(word) if code in self.successors}

    def _size(self, word: bytes) -> tuple[int, int]:
        """The symbols and the segments of a word as it is drawn."""
        if self._drawn_as is _BYTES:
            return len(word), len(word) - len(word.translate(None, self._drawing))
        pieces = [(self._drawn_as[code], word.count(code)) for code in set(word)]
        symbols = sum([len(piece) * times for piece, times in pieces])
        return symbols, symbols - sum([len(piece.translate(None, self._drawing)) * n for piece, n in pieces])


def _in_ascii(rules: tuple[Rule, ...], words: str) -> dict[int, bytes]:
    return {ord(r.symbol): r.word.encode() for r in rules if len(r.symbol) == 1 and r.symbol in words}


def _join(expansions: list[bytes], word: bytes) -> bytes:
    return b"".join([expansions[code] for code in word])
