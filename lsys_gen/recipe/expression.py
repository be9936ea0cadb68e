"""Arithmetic in rules and settings, parsed by a strict walk of Python's syntax tree and never run as code."""

import ast
import math
import operator
import re
from collections.abc import Callable, Mapping
from functools import lru_cache
from typing import Any, NamedTuple

from lsys_gen.errors import RecipeError, suggest

MAX_NESTING = 100

NAME = r"[^\W\d]\w*"
NUMBER = r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?"
BUILT_IN = {"pi": math.pi, "e": math.e}

FUNCTIONS: dict[str, Callable[..., float]] = {
    **{name: getattr(math, name) for name in ("sin", "cos", "tan", "asin", "acos", "atan", "atan2", "tanh")},
    **{name: getattr(math, name) for name in ("sqrt", "exp", "log", "log2", "log10", "pow", "hypot")},
    **{name: getattr(math, name) for name in ("floor", "ceil", "trunc", "degrees", "radians")},
    "abs": abs,
    "min": min,
    "max": max,
    "round": lambda x: math.floor(x + 0.5),
    "sign": lambda x: (x > 0) - (x < 0),
}
OPERATORS: dict[str, Callable[..., Any]] = {
    "Add": operator.add,
    "Sub": operator.sub,
    "Mult": operator.mul,
    "Div": operator.truediv,
    "Mod": operator.mod,
    "UAdd": operator.pos,
    "USub": operator.neg,
    "Not": lambda x: x == 0,
    "Eq": operator.eq,
    "NotEq": operator.ne,
    "Lt": operator.lt,
    "LtE": operator.le,
    "Gt": operator.gt,
    "GtE": operator.ge,
}
_OPERATIONS = FUNCTIONS | OPERATORS
_TWO_ARGUMENTS = {"atan2", "pow", "hypot", "min", "max"}

_NUMBER, _NAME = re.compile(NUMBER), re.compile(NAME)
_USUAL = re.compile(r"(-?)([0-9]{1,20}(?:\.[0-9]*)?)(?:\*([a-z]))?")  # a number, or so many of a letter
_PIECE = re.compile(rf"{NUMBER}|{NAME}|\*\*|&&|\|\||[<>=!]=|<>|\S")
_NO_OPERATOR = re.compile(r"(\)|_\d+) _\d|\) \(")
_SPELLINGS = {"**": "^", "=": "==", "<>": "!=", "≠": "!=", "≤": "<=", "≥": ">=", "×": "*", "·": "*", "⋅": "*"}
_SPELLINGS |= {"and": "&&", "&": "&&", "∧": "&&", "or": "||", "|": "||", "∨": "||", "not": "!", "¬": "!"}
_SPELLINGS |= {"÷": "/", "π": "pi", "pi": "pi", "true": "1", "false": "0"}
_PYTHON = {"^": "**", "&&": "and", "||": "or", "!": "not"}
_SIGNS = {*"+-*/%(),<>", "<=", ">=", "==", "!=", *_PYTHON}

FAILURES = ArithmeticError, KeyError, ValueError

Formula = Callable[[Mapping[str, float]], float]


class Node(NamedTuple):
    """A number, a name, or an operation on other nodes: an operator, a function, `And` or `Or`."""

    head: float | str
    operands: tuple["Node", ...] = ()


def number_text(value: float) -> str:
    """The shortest text that reads back as the same number.

    >>> number_text(90.0), number_text(22.5), number_text(-0.0)
    ('90', '22.5', '0')
    """
    return repr(float(value) + 0.0).removesuffix(".0")


def tidy(text: str) -> str:
    """Check an expression and give its one spelling, which has no spaces.

    >>> tidy("x ** 2.50 > 1 AND not y = 0")
    'x^2.5>1&&!y==0'
    """
    parse(text)
    return "".join(_pieces(text))


@lru_cache(maxsize=4096)
def parse(text: str) -> Node:
    """The tree of an expression."""
    if usual := _USUAL.fullmatch(text):
        number = Node("USub", (Node(float(usual[2])),)) if usual[1] else Node(float(usual[2]))
        return Node("Mult", (number, Node(usual[3]))) if usual[3] else number
    pieces = _pieces(text)
    depth = 0
    for piece in pieces:
        depth += (piece == "(") - (piece == ")")
        if depth > MAX_NESTING:
            raise _too_deep()
    # Python sees only placeholders and signs, so its keywords and number forms play no part.
    source = " ".join(_PYTHON.get(p, p) if p in _SIGNS else f"_{i}" for i, p in enumerate(pieces))
    if _NO_OPERATOR.search(source):
        raise RecipeError(f"{shorten(text)} lacks an operator between two values.", "Write 2*x, not 2x.")
    try:
        return _walk(ast.parse(source, mode="eval").body, pieces, 0)
    except (RecursionError, MemoryError):
        raise _too_deep() from None
    except SyntaxError:
        raise RecipeError(f"{shorten(text) or 'an empty argument'} is not an expression.") from None


@lru_cache(maxsize=8192)
def names(text: str) -> frozenset[str]:
    """The parameters and constants that an expression reads."""
    found, waiting = set(), [parse(text)]
    while waiting:
        head, operands = waiting.pop()
        waiting += operands
        if isinstance(head, str) and not operands:
            found.add(head)
    return frozenset(found)


@lru_cache(maxsize=4096)
def formula_of(text: str) -> Formula:
    """An expression as a function of its names' values. Where it has no finite one, it raises `FAILURES`."""
    return _formula(parse(text))


def evaluate(text: str, values: Mapping[str, float] = BUILT_IN) -> float:
    """The finite value of an expression.

    >>> evaluate("2^3 + r", {"r": 0.5})
    8.5
    """
    try:
        return formula_of(text)(values)
    except ZeroDivisionError:
        problem = "divides by zero"
    except OverflowError:
        problem = "gives a number too large to hold"
    except KeyError as error:
        problem = f"uses {error.args[0]}, which has no value"
    except RecipeError:
        raise
    except ValueError:
        problem = "has no real value"
    raise RecipeError(f"{shorten(text)} {problem}.")


def shorten(text: str, length: int = 70) -> str:
    """A user's text on one line, short enough to quote in a message."""
    line = " ".join(text[: 4 * length].split())
    line = "".join(character if character.isprintable() else ascii(character)[1:-1] for character in line)
    return line if len(line) <= length else f"{line[: length - 3]}..."


def _pieces(text: str) -> list[str]:
    pieces: list[str] = []
    for piece in _PIECE.findall(text):
        piece = _SPELLINGS.get(piece.lower(), piece)
        if _NUMBER.fullmatch(piece):
            if not math.isfinite(float(piece)):
                raise RecipeError(f"{shorten(piece)} is a number too large to hold.")
            piece = number_text(float(piece))
        elif piece == "pi" and pieces and pieces[-1][0].isdigit():
            pieces.append("*")
        elif piece not in _SIGNS and not _NAME.fullmatch(piece):
            raise RecipeError(
                f"{shorten(text)} is not an expression: {shorten(piece)} has no meaning in one."
            )
        pieces.append(piece)
    return pieces


def _walk(node: ast.expr, pieces: list[str], depth: int) -> Node:
    if depth > MAX_NESTING:
        raise _too_deep()

    def apply(head: str, *operands: ast.expr) -> Node:
        return Node(head, tuple(_walk(operand, pieces, depth + 1) for operand in operands))

    match node:
        case ast.Name(id=placeholder):
            piece = pieces[int(placeholder[1:])]
            return Node(float(piece) if piece[0] in "0123456789" else piece)
        case ast.BinOp(left, ast.Pow(), right):
            return apply("pow", left, right)
        case ast.BinOp(left, sign, right) if type(sign).__name__ in OPERATORS:
            return apply(type(sign).__name__, left, right)
        case ast.UnaryOp(sign, operand):
            return apply(type(sign).__name__, operand)
        case ast.BoolOp(sign, operands):
            return apply(type(sign).__name__, *operands)
        case ast.Compare(left, signs, rest) if all(type(sign).__name__ in OPERATORS for sign in signs):
            sides = apply("", left, *rest).operands
            if len(signs) > 1 and any(side.head == "And" for side in sides):
                raise SyntaxError  # a chain shares its middle terms, so nested chains would cost 2^depth
            links = [Node(type(sign).__name__, sides[i : i + 2]) for i, sign in enumerate(signs)]
            return links[0] if len(links) == 1 else Node("And", tuple(links))
        case ast.Call(ast.Name(id=placeholder), arguments, []):
            return apply(_function(pieces[int(placeholder[1:])], len(arguments)), *arguments)
    raise SyntaxError


def _function(written: str, count: int) -> str:
    name = {"ln": "log", "int": "trunc"}.get(written.lower(), written.lower())
    if name not in FUNCTIONS:
        raise RecipeError(f"{shorten(written)} is not a function.", suggest(name, FUNCTIONS))
    wanted = 2 if name in _TWO_ARGUMENTS else 1
    if count != wanted and not (name in ("min", "max") and count > 2):
        raise RecipeError(f"{name} takes {'two arguments' if wanted == 2 else 'one argument'}, not {count}.")
    return name


def _formula(node: Node) -> Formula:
    head, operands = node
    if not isinstance(head, str):
        return lambda _: head
    if not operands:
        return operator.itemgetter(head)
    first, *others = parts = [_formula(operand) for operand in operands]
    if not (operation := _OPERATIONS.get(head)):
        test = all if head == "And" else any
        return lambda values: float(test(part(values) for part in parts))
    second = others[0] if len(others) == 1 else None

    def value(values: Mapping[str, float]) -> float:
        if second:
            result = float(operation(first(values), second(values)))
        else:
            result = float(operation(*[part(values) for part in parts]))
        if not math.isfinite(result):
            raise OverflowError
        return result

    return value


def _too_deep() -> RecipeError:
    return RecipeError(f"an expression is nested past the limit of {MAX_NESTING} levels.", "Simplify it.")
