"""Cutting pasted text into statements, without its labels."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Literal

from lsys_gen.recipe.expression import NAME, shorten
from lsys_gen.recipe.notation.lines import MAX_STATEMENTS, lines_of, too_many
from lsys_gen.recipe.notation.prose import is_about_symbols, is_about_the_angle, is_prose
from lsys_gen.recipe.notation.typography import ARROW
from lsys_gen.recipe.settings import ALL_NAMES, AXIOM, LISTS, REMARKS, RULES, setting_named
from lsys_gen.recipe.warps import MOVES
from lsys_gen.recipe.words import closing, split_at_commas

_LONGEST_PROSE = 2_000  # characters; longer text was not written by hand, and is slow to search for English

_SETTINGS = "|".join(
    name.replace("_", "[ _-]") for name in sorted(ALL_NAMES, key=len, reverse=True) if name != "n"
)
_UNIT = r"(?: ?\((?:px|deg|degrees|°)\))?"

_AXIOM_LABEL = re.compile(
    rf"(?i)(?:(?:{AXIOM})(?: ?\(ω\))? ?[:={ARROW}]|axiom |start (?:with|from) (?=\S+$)"
    rf"|start (?![a-z]{{3,}}(?: [a-z]{{2}}| ?[:=]))|w ?:(?!.*{ARROW})) ?"
)
_RULE_LABEL = re.compile(
    rf"(?i)(?:(?:{RULES}) ?(?:#?_?[0-9]+ ?[:=.)]|[:=]|$)|(?:{RULES}) "
    rf"|[pr]_?\{{?[0-9]+\}}? ?(?::(?=.*[{ARROW}=])|=(?=.+{ARROW}))|p ?: ?(?=(?-i:[A-Z]) ?{ARROW})"
    rf"|[pr] ?[:=] ?(?=\{{[^{ARROW}]{{1,99}}{ARROW})) ?"
)
_INTERPRETATION_LABEL = re.compile(
    rf"(?i)(?:interpretation|homomorphism)(?: rules?)?(?: ?:$|(?: ?: ?| )(?=.*[{ARROW}=])|(?P<alone>$))"
)
_GROWTH_LABEL = re.compile(rf"(?i)(?:{RULES}) ?(?::|$)")
_LIST_LABEL = re.compile(rf"(?i)(?:{LISTS})(?: ?[:=]| |$) ?|[VΣ] ?= ?(?=\{{\S{{1,3}},[^{ARROW}]*\}}$)")
_REMARK = re.compile(rf"(?i)(?:{REMARKS}){_UNIT} ?[:=]")
# Where a new statement starts although only a space comes before it.
_KEYWORD = re.compile(
    rf"(?i)(?<!\S)(?:(?:step length|line length|{_SETTINGS}|{AXIOM}|(?:{RULES}) ?[0-9]*|{LISTS})"
    rf"{_UNIT} ?[:=](?!=)"
    r"|n ?= ?[0-9]+(?![^ ,)]))"
)
_HEAD = rf"[^\s{ARROW}](?:_\w)?(?:\([\w, ]{{1,99}}\))? ?{ARROW}"
_RULE = re.compile(rf"{ARROW} ?(?![A-Za-z][a-z])")
_NEXT_RULE = re.compile(rf" (?={_HEAD})")
# English that ends a statement: a link to another rule or a setting, a full stop, or the start of a clause.
_LINK = re.compile(
    rf"(?:,|(?<=[^\s,])) (?:and|or|with|where) (?:an? |the )?(?={_HEAD}"
    rf"|(?i:(?:{_SETTINGS}|n)(?: ?=| of | is | [0-9]))|[0-9]+ (?:iterations|generations))"
    rf"|(?<=\S)\. (?=(?i:{_SETTINGS}|{AXIOM}|{RULES}) ?[:=])"
    rf"|(?<=[^\s{ARROW}]) (?=(?:where|which) [^{ARROW}=]{{0,99}}[a-z]{{3}})"
)
_ASIDE = re.compile(r" \((?=[^()]{0,99}[a-z]{3})[A-Za-z]+(?:,? [A-Za-z]+){1,20}\)")
_WHO = r"(\S{1,3}(?:(?:, and |, ?| and | & | )\S{1,3}){0,60}?)"
_DRAWERS = re.compile(
    rf"(?i)\((?:only )?{_WHO} (?:both |all )?draws?(?: forward)?\)|^{_WHO} (?:both |all )?draws?$"
)
_ASSIGNMENT = re.compile(rf"([^=:]{{1,60}}?){_UNIT} ?(:=|[=:]) ?(.*)")
# In `A(x) : x >= 1 = F`, the arrow is the last `=`, since a word holds none.
_CONDITION_AND_EQUALS = re.compile(r"((?:[^:=]*[<>(][^:=]*|\S ?):.*[^=<>!])=(?!=)[^=]*")
_OPEN_VECTOR = re.compile(r"[^=:]{1,40}[=:] ?[\[<]? ?-?[0-9.]+(?:, ?-?[0-9.]+)?")
_MOVE = re.compile(rf"(?i)(?:{'|'.join(MOVES)})\b[^{ARROW}=:]*$")

Kind = Literal["axiom", "rule", "assignment", "definition", "bare", "remark", "title"]


@dataclass(frozen=True)
class Statement:
    """`left -> right`, `left = right`, `#define left right`, or an axiom or other text in `right`."""

    kind: Kind
    left: str
    right: str
    line: int
    text: str
    is_interpretation: bool = False  # whether it stands under that label, if it proves to be a rule


def statements(text: str, notes: list[str]) -> list[Statement]:
    """The statements of a recipe, in order. Whatever is skipped by a guess goes in `notes`."""
    found: list[Statement] = []
    is_interpretation = False
    for number, line in lines_of(text, notes):
        for stretch in map(str.strip, _stretches(_without_asides(line, notes))):
            if (label := _INTERPRETATION_LABEL.match(stretch)) and (found or label["alone"] is None):
                if is_about_symbols(stretch[label.end() :]):  # it labels a key to the symbols
                    found += _classify(stretch[label.end() :], number)
                    continue
                is_interpretation, stretch = True, stretch[label.end() :]
            elif _GROWTH_LABEL.match(stretch):
                is_interpretation = False
            for piece in _pieces(stretch):
                if found and _goes_on(found[-1], piece):
                    found[-1] = replace(found[-1], right=f"{found[-1].right} {piece}")
                    continue
                classified = _classify(piece, number)
                found += [replace(s, is_interpretation=True) if is_interpretation else s for s in classified]
                if len(found) > MAX_STATEMENTS:
                    raise too_many()
    return found


def _goes_on(before: Statement, piece: str) -> bool:
    """Whether a piece holds more moves of the warp before it."""
    return before.left.lower() == "warp" and before.kind == "assignment" and bool(_MOVE.match(piece))


def from_first_setting(line: str) -> str:
    """The end of a line, from the first setting or label in it."""
    found = _KEYWORD.search(line.replace("(", " "))
    return line[found.start() :].removesuffix(")") if found else ""


def _without_asides(line: str, notes: list[str]) -> str:
    """Drop words in parentheses, unless they could be an expression or say what draws."""

    def drop(found: re.Match[str]) -> str:
        if re.search(r"(?i)\b(?:and|or|not|draws?)\b", found[0]) or is_about_symbols(found[0].strip()):
            return found[0]
        notes.append(f"Skipped as a remark: {shorten(found[0][2:-1])}")
        return ""

    return _ASIDE.sub(drop, line) if len(line) < _LONGEST_PROSE else line


def _stretches(line: str) -> Iterator[str]:
    """Split at semicolons, and where English goes on to another statement."""
    for stretch in line.split(";", MAX_STATEMENTS):
        start = 0
        for found in _LINK.finditer(stretch) if len(stretch) < _LONGEST_PROSE else ():
            before = stretch[max(0, found.start() - 200) : found.start()]
            if re.search(f"[{ARROW}=:]", before) and not _is_in_expression(before):
                yield stretch[start : found.start()]
                start = found.end()
        yield stretch[start:]


def _is_in_expression(before: str) -> bool:
    """Whether what follows this text is in a rule's condition, or in parentheses."""
    return bool(re.search(rf"\) ?:[^{ARROW}]*$", before)) or before.count("(") > before.count(")")


def _pieces(stretch: str) -> Iterator[str]:
    """Split where a comma, a keyword or another rule begins a new statement."""
    aside = re.search(r" \([^()]{5,200}\)$", stretch[-210:])
    if aside and is_about_symbols(aside[0][1:]) and not _DRAWERS.search(aside[0]):
        yield aside[0][2:-1]
        stretch = stretch.removesuffix(aside[0])
    if found := len(stretch) < _LONGEST_PROSE and _DRAWERS.search(stretch):
        yield f"draw = {(found[1] or found[2]).replace(' & ', ' ').replace(' AND ', ' ')}"
        stretch = f"{stretch[: found.start()]}{stretch[found.end() :]}".strip()
    is_key = is_about_symbols(stretch) and not _KEYWORD.search(stretch) and not _RULE.search(stretch)
    if is_key or _is_sentence(stretch) or _REMARK.match(stretch):
        yield stretch
        return
    for part in _at_keywords(stretch):
        if label := _LIST_LABEL.match(part):
            part = part[label.end() :]
            if not re.match(rf"{NAME} ?= ?\S", part):
                continue
        if (label := _RULE_LABEL.match(part)) and (part := part[label.end() :])[:1] == "{":
            part = part[1:].rstrip(" ,").removesuffix("}")
        for piece in _at_commas(part):
            yield from _unwrapped(piece)


def _is_sentence(text: str) -> bool:
    if re.search(f"[{ARROW}=]", text) or not is_prose(text):
        return False
    return len(re.findall(r"(?<!\S)[A-Za-z][a-z]+(?!\S)", text)) >= 4


def _at_keywords(text: str) -> Iterator[str]:
    start = 0
    for found in _KEYWORD.finditer(text):
        before = text[max(start, found.start() - 200) : found.start()]
        if before and not _is_in_expression(before) and not re.search(f"[{ARROW}<>:=] $", before):
            yield text[start : found.start()].strip()
            start = found.start()
    yield text[start:]


def _at_commas(text: str) -> list[str]:
    """A comma inside a number or a list of symbols ends nothing."""
    pieces: list[str] = []
    if len(found := split_at_commas(text)) > MAX_STATEMENTS:
        raise too_many()
    for piece in found:
        above = pieces[-1] if pieces and not re.search(f"[{ARROW}=:]", piece) else ""
        name = re.match(r" ?#?(\w{1,30})", above)
        is_list = (
            name
            and ARROW not in above
            and setting_named(name[1]) in ("draw", "ignore", "view", "tropism", "warp")
        )
        is_decimal = piece[:1].isdigit() and re.search(
            rf"(?:[=:]|^[^{ARROW}]* )[^{ARROW}]*[0-9]$", above[-99:]
        )
        is_vector = re.fullmatch(r" ?-?[0-9.]+ ?[\]>]?", piece) and _OPEN_VECTOR.fullmatch(above[-99:])
        if is_list or is_decimal or is_vector:
            pieces[-1] += f",{piece}"
        else:
            pieces.append(piece)
    return [piece.strip() for piece in pieces]


def _unwrapped(piece: str, depth: int = 0) -> Iterator[str]:
    """Rules out of their parentheses, and apart where only a space divides them."""
    if label := _RULE_LABEL.match(piece):
        piece = piece[label.end() :]
    start = 0
    while depth < 2 and piece.startswith("(", start) and (end := closing(piece, start)) > 0:
        if not re.search(f"[{ARROW}=]", inside := piece[start + 1 : end]):
            break
        for inner in _at_commas(inside):
            yield from _unwrapped(inner, depth + 1)
        start = end + 1 + piece.startswith(" ", end + 1)
    piece = piece[start:]
    if start and piece == ".":
        return
    first = piece.find(ARROW) + 2
    cuts = [found.start() for found in _NEXT_RULE.finditer(piece, first)] if piece.count(ARROW) > 1 else []
    for begin, end in zip([0, *cuts], [*cuts, len(piece)], strict=True):
        yield piece[begin:end].strip()


def _classify(piece: str, line: int) -> list[Statement]:
    def one(kind: Kind, left: str, right: str) -> list[Statement]:
        return [Statement(kind, left.strip(), right.strip(), line, piece.replace(ARROW, "->"))]

    if piece in ("", "{", "}"):
        return []
    if found := _AXIOM_LABEL.match(piece):
        return one("axiom", "", piece[found.end() :])
    if found := re.fullmatch(rf"(?i)#define ({NAME}|∂) ?=? ?(.*)", piece):
        return one("definition", found[1], found[2])
    if found := re.fullmatch(r"(?i)#ignore ?[:=]?(.*)", piece):
        return one("assignment", "ignore", found[1])
    if _REMARK.match(piece) or is_about_symbols(piece) or (_is_sentence(piece) and not _KEYWORD.match(piece)):
        return one("remark", "", piece)
    if ARROW in piece:
        head, _, tail = piece.partition(ARROW)
        return one("rule", head, tail)
    if found := _CONDITION_AND_EQUALS.fullmatch(piece[:_LONGEST_PROSE]):
        return one("rule", found[1], piece[found.end(1) + 1 :])
    if found := _ASSIGNMENT.fullmatch(piece):
        value = re.sub(r"(?<=[0-9]) \((deg|degrees|rad|radians)\)$", r" \1", found[3])
        return one("assignment", re.sub(r"^'(.+)'$", r"\1", found[1]), value)
    if found := re.fullmatch(rf"(?i)({_SETTINGS}) (?:of |is )?([-+]?[0-9.π].*)", piece):
        return one("assignment", found[1], found[2])
    if found := re.fullmatch(
        r"(?i)([0-9]+) (iterations?|generations?)\.?|([-0-9.,]+ ?(?:°|degrees))\.?", piece
    ):
        return one("assignment", found[2] or "angle", found[1] or found[3])
    return one("remark" if is_about_the_angle(piece) else "bare", "", piece)
