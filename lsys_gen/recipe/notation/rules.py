"""Reading one word, or one rule."""

import re
import unicodedata
from functools import lru_cache

from lsys_gen.errors import RecipeError
from lsys_gen.recipe import constants, expression
from lsys_gen.recipe.expression import NAME, shorten
from lsys_gen.recipe.fields import Rule
from lsys_gen.recipe.notation.typography import ARROW
from lsys_gen.recipe.settings import plain_number
from lsys_gen.recipe.words import EMPTY, SYMBOL, modules, outside_parentheses, parts, unmatched

MAX_ARGUMENTS = 32
MAX_HEAD = 2_000

_CHANCE = r"(?:[0-9]*[.,][0-9]+|[0-9]+(?: ?/ ?[0-9]+)?) ?%?"
_ON_THE_ARROW = re.compile(rf"(.+?)(?: ?-{{0,2}} ?\(({_CHANCE})\)|(?: -{{0,2}}|--?)([0-9]*[.,][0-9]+)) ?-?")
_AFTER_THE_ARROW = re.compile(rf"\(({_CHANCE})\)|(0?\.[0-9]+) ")
_NAMED_CHANCE = rf"(?:p ?[=:]|(?:with )?(?:prob\.?|probability|weight)(?: ?[=:]| )) ?({_CHANCE})"
_AT_THE_END = re.compile(rf"\((?:{_NAMED_CHANCE}|([0-9.,]+ ?%))\)$| (?=with ){_NAMED_CHANCE}$")
_ENGLISH = re.compile(r"\S (and|or|if|when|then|else|with|means) \S")
_IN_RADIANS = re.compile(r"-?(?:[0-9.]+\*)?pi(?:/[0-9.]+)?")
_NO_SYMBOLS = {
    ARROW: "Put a comma or a semicolon between two rules.",
    "=": "Put a semicolon before a setting or another rule.",
    ":": "A colon comes before a condition or a weight, as in A(x) : x > 1 -> B : 0.5.",
    ",": "Put arguments in parentheses, as in A(1,2).",
    '"': "Remove it, or close the quotation.",
    "\ufffd": "The text was damaged by a change of encoding. Save the original as UTF-8.",
}


def read_word(text: str) -> str:
    """An axiom or a right-hand side, checked and without spaces.

    >>> read_word("F_{L} [+ (22.50) A(x * 2)]")
    'F_L[+(22.5)A(x*2)]'
    """
    text = text.strip()
    if re.fullmatch(r"'[^']*'", text):
        text = text[1:-1]
    for pair in ("()", "[]"):
        if (index := unmatched(text, pair)) is not None:
            partner = pair.replace(text[index], "")
            raise RecipeError(
                f"the {text[index]} at character {index + 1} of {shorten(text)} has no matching {partner}.",
                f"Add the {partner}, or remove the {text[index]}.",
            )
    stretches = outside_parentheses(text)
    stretches[::2] = [_symbols(stretch) for stretch in stretches[::2]]
    for at in range(1, len(stretches), 2):
        stretches[at] = _arguments(stretches[at], stretches[at - 1][-1:])
    return "".join(stretches)


def read_rule(head: str, tail: str) -> Rule:
    """The rule with these two sides of its arrow."""
    if len(head) > MAX_HEAD:
        raise RecipeError(f"the left side of a rule is longer than the limit of {MAX_HEAD:,} characters.")
    head, word, weight = _take_weight(head.strip(), tail.strip())
    head, condition = _split(head, ":")
    condition = "" if condition in ("", "*") else expression.tidy(condition)
    if not weight and re.fullmatch(r"0\.[0-9]+", condition):
        condition, weight = "", condition
    left, middle = _split(head, "<") if "<" in head else ("", head)
    middle, right = _split(middle, ">")
    symbol, params = _predecessor(middle)
    weight = expression.tidy(plain_number(weight)) if weight else ""
    rule = Rule(
        symbol, read_word(word), _context(left, "left"), _context(right, "right"), params, condition, weight
    )
    names = constants.parameters(rule)
    for name in names:
        if not re.fullmatch(NAME, name) or names.count(name) > 1:
            raise RecipeError(
                f"{shorten(name)} cannot name a parameter{' twice' if names.count(name) > 1 else ''}.",
                "Give each its own name, and test values in a condition, as in A(x) : x == 0 -> B.",
            )
    return rule


def _take_weight(head: str, tail: str) -> tuple[str, str, str]:
    """Head, word and weight, wherever the author put the weight."""
    if ":" not in head and (found := _ON_THE_ARROW.fullmatch(head)):
        chance = found[2] or found[3]
        # A(1) and A(1,2) match values, which the check of parameters explains. F(0.5) can only be a weight.
        if head != f"{found[1]}({chance})" or not re.fullmatch(r"[0-9]+|[1-9][0-9]*,[0-9]+", chance):
            return found[1], tail, chance
    if found := _AFTER_THE_ARROW.match(tail):
        return head, tail[found.end() :], found[1] or found[2]
    if found := _AT_THE_END.search(tail[-60:]):
        return head, tail[: -len(found[0])], found[1] or found[2] or found[3]
    return head, *_split(tail, ":")


def _split(text: str, sign: str) -> tuple[str, str]:
    before, _, after = text.partition(sign)
    return before.strip(), after.strip()


def _predecessor(text: str) -> tuple[str, tuple[str, ...]]:
    if text in ("[", "]"):
        raise RecipeError("a bracket cannot be rewritten, since that would leave its partner unmatched.")
    found = modules(read_word(text))
    if not found:
        raise RecipeError("there is no symbol before the arrow.", "Write a rule as F -> FF.")
    if len(found) > 1:
        before, last = "".join(found[:-1]), found[-1]
        hint = f"To rewrite {last} only after {before}, write {before} < {last}."
        if text.isalpha() and len(found) > 2:
            hint = f"If {text} is a name, give it one letter instead. {hint}"
        elif len(found) == 2 and text.isalnum():
            hint += f" For one symbol with a subscript, write {found[0]}_{found[1]}."
        raise RecipeError(
            f"a rule rewrites one symbol, and {shorten(text)} is {len(found)}.", shorten(hint, 200)
        )
    if found[0] in "<>":
        raise RecipeError(f"{found[0]} marks a context, so it cannot be rewritten.")
    return parts(found[0])


def _context(text: str, side: str) -> str:
    word = read_word(text)
    if stray := re.search("[<>]" if side == "right" else r"[<>\[\]]", word):
        raise RecipeError(f"a {side} context cannot hold {stray[0]}.", "Write a rule as L < S > R -> X.")
    return "" if word == "*" else word


@lru_cache(maxsize=1024)
def _symbols(text: str) -> str:
    if english := _ENGLISH.search(text):
        raise RecipeError(
            f'"{english[1]}" could be English or symbols.',
            "Give each alternative its own rule, and put # before a remark. For symbols, drop the spaces.",
        )
    word = re.sub(r"_\{([^\W_])\}", r"_\1", "".join(text.split()).replace(EMPTY, ""))
    for character in sorted(set(word)):
        if character in _NO_SYMBOLS:
            shown = "->" if character == ARROW else character
            raise RecipeError(f"{shown} cannot be a symbol in a word.", _NO_SYMBOLS[character])
        if unicodedata.category(character)[0] in "CM":
            raise RecipeError(f"the invisible character {character!a} cannot be a symbol.", "Remove it.")
    return word


@lru_cache(maxsize=1024)
def _arguments(text: str, before: str) -> str:
    if not SYMBOL.match(before) or before in "[]":
        raise RecipeError(f"{shorten(text)} follows no symbol.", "Arguments follow their symbol, as in F(2).")
    if not text[1:-1].strip():
        return ""
    given = parts(f"A{text}")[1]
    if len(given) > MAX_ARGUMENTS:
        raise RecipeError(f"a symbol has {len(given):,} arguments; the limit is {MAX_ARGUMENTS}.")
    arguments = [expression.tidy(argument.strip().removesuffix("°")) for argument in given]
    if before in "+-&^\\/" and _IN_RADIANS.fullmatch(arguments[0]):
        arguments[0] = f"degrees({arguments[0]})"
    return f"({','.join(arguments)})"
