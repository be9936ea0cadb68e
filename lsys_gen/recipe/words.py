"""The parts of a word: modules, each a symbol with any arguments."""

import re
from functools import lru_cache

FRACTINT = "fractint"
INKSCAPE = "inkscape"
EMPTY = "ε"

SYMBOL = re.compile(r"[^\W_]_(?:[^\W_]|\{[^\W_]+\})|.", re.DOTALL)
_FRACTINT_MODULE = re.compile(r"@[IQ]{0,2}[0-9.]*|[\\/C<>](?:[IQ]{0,2}[0-9.]+)?|.", re.DOTALL)
_USUAL_DEPTH = 6  # of parentheses
_PARENTHESES = r"\((?:[^()]++|" * (_USUAL_DEPTH - 1) + r"\([^()]*+\)" + r")*+\)" * (_USUAL_DEPTH - 1)
_USUAL_MODULE = re.compile(rf"\(|(?>{SYMBOL.pattern})(?:{_PARENTHESES})?", re.DOTALL)
_USUAL_PARENTHESES = re.compile(f"({_PARENTHESES})")
_PUNCTUATION = re.compile(r"[(),]")


def modules(word: str, dialect: str = "") -> list[str]:
    """Split a word, so that joining the parts gives it back.

    >>> modules("F_L+(90)A(x*2,min(y,1))")
    ['F_L', '+(90)', 'A(x*2,min(y,1))']
    >>> modules("@IQ2F/30", "fractint")
    ['@IQ2', 'F', '/30']
    """
    if dialect == FRACTINT:
        return _FRACTINT_MODULE.findall(word)
    if "(" not in word:
        return SYMBOL.findall(word) if "_" in word else list(word)
    found = _USUAL_MODULE.findall(word)
    return _any_modules(word) if "(" in found else found


def _any_modules(word: str) -> list[str]:
    """The same, however deep its parentheses go, and whether or not they are closed."""
    found, start = [], 0
    while symbol := SYMBOL.match(word, start):
        end = symbol.end()
        if word.startswith("(", end):
            end = closing(word, end) + 1 or len(word)
        found.append(word[start:end])
        start = end
    return found


@lru_cache(maxsize=1024)
def split(word: str) -> tuple[tuple[str, tuple[str, ...]], ...]:
    """The symbol and the arguments of each module of a word in our dialect."""
    return tuple(map(parts, modules(word)))


@lru_cache(maxsize=4096)
def parts(module: str, dialect: str = "") -> tuple[str, tuple[str, ...]]:
    """The symbol that rules know a module by, and its arguments. A number in Fractint is no argument.

    >>> parts("A(x*2,min(y,1))")
    ('A', ('x*2', 'min(y,1)'))
    """
    if dialect == FRACTINT:
        return module[0], ()
    symbol, parenthesis, rest = module.partition("(")
    return symbol, tuple(split_at_commas(rest[:-1])) if parenthesis else ()


def closing(text: str, start: int) -> int:
    """The index of the parenthesis that closes the one at `start`, or -1."""
    depth = 0
    for found in _PUNCTUATION.finditer(text, start):
        depth += (found[0] == "(") - (found[0] == ")")
        if depth == 0:
            return found.start()
    return -1


def split_at_commas(text: str) -> list[str]:
    """Split at each comma outside parentheses."""
    if "(" not in text or "," not in text:
        return text.split(",")
    pieces, start, depth = [], 0, 0
    for found in _PUNCTUATION.finditer(text):
        depth += (found[0] == "(") - (found[0] == ")")
        if found[0] == "," and depth <= 0:
            pieces.append(text[start : found.start()])
            start = found.end()
    return [*pieces, text[start:]]


def unmatched(word: str, pair: str = "[]") -> int | None:
    """The index of a bracket that has no partner, if there is one.

    >>> unmatched("F[+F[-F]")
    1
    """
    opened = []
    for found in re.finditer(f"[{re.escape(pair)}]", word):
        if found[0] == pair[0]:
            opened.append(found.start())
        elif opened:
            opened.pop()
        else:
            return found.start()
    return opened[0] if opened else None


def outside_parentheses(text: str) -> list[str]:
    """Alternately the text outside parentheses and a whole parenthesis, which must be closed.

    >>> outside_parentheses("F(max(x,1))+G")
    ['F', '(max(x,1))', '+G']
    """
    pieces = _USUAL_PARENTHESES.split(text)
    if "(" not in "".join(pieces[::2]):
        return pieces
    pieces, start = [], 0
    while (opening := text.find("(", start)) >= 0:
        end = closing(text, opening) + 1 or len(text)
        pieces += text[start:opening], text[opening:end]
        start = end
    return [*pieces, text[start:]]
