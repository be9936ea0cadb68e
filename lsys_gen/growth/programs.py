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
    known: dict[object, int] = {name: at for at, name in enumerate(params)}
    registers: list[float | str] = [0.0] * len(params)
    instructions: list[int] = []

    def register(node: Node) -> int:
        head, operands = node
        if not operands:
            if head not in known:
                known[head] = len(registers)
                registers.append(head)
            return known[head]
        held = register(operands[0])
        if head == "UAdd":
            return held
        for other in [register(operand) for operand in operands[1:]] or [held]:
            if (step := (head, held, other)) not in known:
                known[step] = len(registers)
                instructions.extend((_OPERATIONS[str(head)], len(registers), held, other))
                registers.append(0.0)
            held = known[step]
        return held

    found = {text: register(parse(text)) for text in dict.fromkeys(texts)}
    return Program(
        np.array(instructions, np.int64).reshape(-1, 4), registers, [found[text] for text in texts]
    )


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
LENGTH, SEGMENTS, WIDTH, START, NEXT = range(5)  # and `NEXT` is the rule to try after it, or 0
TEST, TEST_END, TEST_PARAMS, TRUTH, WORK, WORK_END, WORK_PARAMS, RESULTS = range(5, 13)


@kernel
def choose(
    codes: np.ndarray,
    arguments: np.ndarray,
    table: np.ndarray,
    instructions: np.ndarray,
    registers: np.ndarray,
    choices: np.ndarray,
) -> tuple[int, int, int, int]:
    """Fill in each symbol's production. Count their symbols, segments and arguments, and the rules applied.

    The last is -1 if a condition has no finite value, or a production is chosen whose length is -1.
    """
    symbols = segments = widths = applied = source = 0
    for i in range(len(codes)):
        chosen = np.uint64(codes[i])
        arity, rule = table[chosen, WIDTH], table[chosen, NEXT]
        while rule:
            if table[rule, TRUTH] >= 0:
                for k in range(arity):
                    registers[np.uint64(table[rule, TEST_PARAMS] + k)] = arguments[np.uint64(source + k)]
                if not _run(instructions, registers, table[rule, TEST], table[rule, TEST_END]):
                    return 0, 0, 0, -1
            if table[rule, TRUTH] < 0 or registers[table[rule, TRUTH]] != 0:
                if table[rule, LENGTH] < 0:
                    return 0, 0, 0, -1
                chosen, applied = np.uint64(rule), applied + 1
                break
            rule = table[rule, NEXT]
        choices[i] = chosen
        source += arity
        symbols, segments = symbols + table[chosen, LENGTH], segments + table[chosen, SEGMENTS]
        widths += table[chosen, WIDTH]
    return symbols, segments, widths, applied


@kernel
def build(
    codes: np.ndarray,
    arguments: np.ndarray,
    table: np.ndarray,
    instructions: np.ndarray,
    registers: np.ndarray,
    choices: np.ndarray,
    flat: np.ndarray,
    results: np.ndarray,
    new_codes: np.ndarray,
    new_arguments: np.ndarray,
) -> bool:
    """Fill in the next word from the choices, and say whether every value was finite."""
    one = np.uint64(1)
    written = given = source = np.uint64(0)
    for i in range(len(codes)):
        chosen, arity = np.uint64(choices[i]), np.uint64(table[codes[i], WIDTH])
        if chosen == codes[i]:
            new_codes[written] = codes[i]
            for k in range(arity):
                new_arguments[given + k] = arguments[source + k]
            written, given = written + one, given + arity
        else:
            for k in range(arity):
                registers[np.uint64(table[chosen, WORK_PARAMS]) + k] = arguments[source + k]
            if not _run(instructions, registers, table[chosen, WORK], table[chosen, WORK_END]):
                return False
            for k in range(np.uint64(table[chosen, LENGTH])):
                new_codes[written] = flat[np.uint64(table[chosen, START]) + k]
                written += one
            for k in range(np.uint64(table[chosen, WIDTH])):
                new_arguments[given] = registers[np.uint64(results[np.uint64(table[chosen, RESULTS]) + k])]
                given += one
        source += arity
    return True
