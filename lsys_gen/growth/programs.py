"""Expressions as flat programs over registers, and the kernels that rewrite a word with them.

A program is data for `_run`, so a user's text is still never run as code. Its instructions are rows of
operation, result, and two operands. A part that a rule's arguments share is worked out once.
"""

import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from lsys_gen.compiled import kernel
from lsys_gen.recipe.expression import Node, parse

# In the order that `_run` tells them apart.
_NAMES = """Mult Add Sub Div USub sin cos pow Lt LtE Gt GtE Eq NotEq And Or Not Mod min max abs sign
floor ceil trunc round degrees radians sqrt hypot atan2 exp log log2 log10 tan asin acos atan tanh"""
_OPERATIONS = {name: number for number, name in enumerate(_NAMES.split())}


class Program(NamedTuple):
    """Works out some expressions. A rule's parameters go in its first registers.

    Attributes:
        registers: What each starts with: a number, or the name of a constant.
        results: The register that each expression's value ends in.
    """

    instructions: np.ndarray
    registers: list[float | str]
    results: list[int]


@lru_cache(maxsize=1024)
def program(texts: tuple[str, ...], params: tuple[str, ...]) -> Program:
    """The program for some expressions.

    >>> program(("x*r", "x*r+1"), ("x",)).instructions.tolist()
    [[0, 2, 0, 1], [1, 4, 2, 3]]
    """
    writer = _Writer(params)
    found = {text: writer.register(parse(text)) for text in dict.fromkeys(texts)}
    instructions = np.array(writer.instructions, np.int64).reshape(-1, 4)
    return Program(instructions, writer.registers, [found[text] for text in texts])


class _Writer:
    def __init__(self, params: tuple[str, ...]) -> None:
        self.registers: list[float | str] = [0.0] * len(params)
        self.instructions: list[int] = []
        self._known: dict[object, int] = {name: at for at, name in enumerate(params)}

    def register(self, node: Node) -> int:
        """Where the node's value will be, once the instructions so far have run."""
        (head, operands), known, registers = node, self._known, self.registers
        if not operands:
            if head not in known:
                known[head] = len(registers)
                registers.append(head)
            return known[head]
        held = self.register(operands[0])
        if head == "UAdd":
            return held
        for other in [*map(self.register, operands[1:])] or [held]:
            if (step := (head, held, other)) not in known:
                known[step] = len(registers)
                self.instructions += _OPERATIONS[str(head)], len(registers), held, other
                registers.append(0.0)
            held = known[step]
        return held


@kernel
def _run(instructions: np.ndarray, registers: np.ndarray, first: int, end: int) -> bool:
    """Carry out some instructions, and say whether every value was finite."""
    flaw = 0.0
    for at in range(np.uint64(first), np.uint64(end)):
        operation = instructions[at, 0]
        a, b = registers[np.uint64(instructions[at, 2])], registers[np.uint64(instructions[at, 3])]
        if operation < 5:
            value = (a * b, a + b, a - b, a / b, -a)[operation]
        elif operation < 7:
            value = math.sin(a) if operation == 5 else math.cos(a)
        elif operation == 7:
            value = a * a if b == 2 else a**b
        elif operation < 17:
            x, y = a != 0, b != 0
            value = 1.0 * (a < b, a <= b, a > b, a >= b, a == b, a != b, x & y, x | y, not x)[operation - 8]
        elif operation == 17:
            value = a % b
        elif operation < 22:
            value = (min(a, b), max(a, b), abs(a), np.sign(a))[operation - 18]
        elif operation < 26:
            value = (np.floor(a), np.ceil(a), np.trunc(a), np.floor(a + 0.5))[operation - 22]
        elif operation < 29:
            value = (a * (180 / math.pi), a * (math.pi / 180), math.sqrt(a))[operation - 26]
        elif operation < 31:
            value = math.hypot(a, b) if operation == 29 else math.atan2(a, b)
        elif operation < 33:
            value = math.exp(a) if operation == 31 else math.log(a)
        elif operation < 35:
            value = np.log2(a) if operation == 33 else math.log10(a)
        elif operation < 38:
            value = math.tan(a) if operation == 35 else math.asin(a) if operation == 36 else math.acos(a)
        else:
            value = math.atan(a) if operation == 38 else math.tanh(a)
        registers[np.uint64(instructions[at, 1])] = value
        flaw += value * 0.0
    return flaw == 0


# The columns of a table with a row for each production. Those of a code itself come first.
LENGTH, SEGMENTS, WIDTH, BUDS, START, NEXT = range(6)  # and `NEXT` is the rule to try after it, or 0
TEST, TEST_END, TEST_PARAMS, TRUTH, WORK, WORK_END, WORK_PARAMS, RESULTS = range(6, 14)

# A bud is a symbol that has rules and has yet to be tried: one that fails them all will always fail. So an
# iteration reads only the buds, and copies what lies between. These are the columns of a row for each.
PLACE, SOURCE, CHOICE = range(3)  # in the word, among its arguments, and its production


@kernel
def find_buds(codes: np.ndarray, table: np.ndarray, buds: np.ndarray) -> tuple[int, int]:
    """Fill in every symbol that has rules, and one row more. Count them, and the word's segments."""
    count = source = segments = 0
    for i in range(len(codes)):
        buds[np.uint64(count), PLACE], buds[np.uint64(count), SOURCE] = i, source
        count, source = count + table[codes[i], BUDS], source + table[codes[i], WIDTH]
        segments += table[codes[i], SEGMENTS]
    return count, segments


@kernel
def choose(
    codes: np.ndarray,
    arguments: np.ndarray,
    table: np.ndarray,
    instructions: np.ndarray,
    registers: np.ndarray,
    buds: np.ndarray,
) -> tuple[int, int, int, int, int]:
    """Move the buds that a rule fits to the front, each with its choice.

    Returns:
        How many they are, the symbols, segments and arguments that they add, and the buds that they make.
        The first is -1 if a condition has no finite value, or a production is chosen whose length is -1.
    """
    applied = symbols = segments = widths = made = 0
    for bud in range(len(buds)):
        place, source = buds[bud, PLACE], buds[bud, SOURCE]
        code = codes[np.uint64(place)]
        rule = np.uint64(table[code, NEXT])
        while rule and table[rule, TRUTH] >= 0:
            for k in range(table[code, WIDTH]):
                registers[np.uint64(table[rule, TEST_PARAMS] + k)] = arguments[np.uint64(source + k)]
            if not _run(instructions, registers, table[rule, TEST], table[rule, TEST_END]):
                return -1, 0, 0, 0, 0
            if registers[np.uint64(table[rule, TRUTH])] != 0:
                break
            rule = np.uint64(table[rule, NEXT])
        if rule:
            if table[rule, LENGTH] < 0:
                return -1, 0, 0, 0, 0
            buds[applied, PLACE], buds[applied, SOURCE], buds[applied, CHOICE] = place, source, rule
            applied, symbols, made = applied + 1, symbols + table[rule, LENGTH] - 1, made + table[rule, BUDS]
            segments += table[rule, SEGMENTS] - table[code, SEGMENTS]
            widths += table[rule, WIDTH] - table[code, WIDTH]
    return applied, symbols, segments, widths, made


@kernel
def build(
    codes: np.ndarray,
    arguments: np.ndarray,
    table: np.ndarray,
    instructions: np.ndarray,
    registers: np.ndarray,
    buds: np.ndarray,
    flat: np.ndarray,
    results: np.ndarray,
    new_codes: np.ndarray,
    new_arguments: np.ndarray,
    new_buds: np.ndarray,
) -> bool:
    """Fill in the next word, and its buds with one row more. Say whether every value was finite."""
    read = source = written = given = made = 0
    last = np.uint64(0)
    for bud in range(len(buds) + 1):
        place, end = (
            (buds[bud, PLACE], buds[bud, SOURCE]) if bud < len(buds) else (len(codes), len(arguments))
        )
        for k in range(np.uint64(place - read)):
            new_codes[np.uint64(written) + k] = codes[np.uint64(read) + k]
        for k in range(np.uint64(end - source)):
            new_arguments[np.uint64(given) + k] = arguments[np.uint64(source) + k]
        if bud == len(buds):
            break
        written, given, rule = written + place - read, given + end - source, np.uint64(buds[bud, CHOICE])
        read, source = place + 1, end + table[codes[np.uint64(place)], WIDTH]
        is_repeat = rule == last  # as the two halves of an arc are, whose values are still in the registers
        for k in range(source - end):
            at, value = np.uint64(table[rule, WORK_PARAMS] + k), arguments[np.uint64(end + k)]
            is_repeat &= np.float64(registers[at]).view(np.int64) == np.float64(value).view(np.int64)
            registers[at] = value
        if not (is_repeat or _run(instructions, registers, table[rule, WORK], table[rule, WORK_END])):
            return False
        last = rule
        for k in range(table[rule, WIDTH]):
            result = results[np.uint64(table[rule, RESULTS] + k)]
            new_arguments[np.uint64(given + k)] = registers[np.uint64(result)]
        for k in range(table[rule, LENGTH]):
            new_codes[np.uint64(written)] = code = flat[np.uint64(table[rule, START] + k)]
            new_buds[np.uint64(made), PLACE], new_buds[np.uint64(made), SOURCE] = written, given
            written, given, made = written + 1, given + table[code, WIDTH], made + table[code, BUDS]
    return True
