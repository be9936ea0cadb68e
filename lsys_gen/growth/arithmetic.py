"""Expressions and random numbers, worked out for every module that needs one, all at once."""

from collections.abc import Callable, Mapping
from functools import reduce
from hashlib import blake2b
from typing import Any

import numpy as np

from lsys_gen.recipe.expression import FUNCTIONS, OPERATORS, Node

Scope = Mapping[str, Any]
"""Each name's value: an array with a number for each module, or one number for all."""

_RENAMED = {"asin": "arcsin", "acos": "arccos", "atan": "arctan", "atan2": "arctan2", "pow": "power"}
_OPERATIONS: dict[str, Callable[..., Any]] = {
    **{name: getattr(np, _RENAMED.get(name, name)) for name in FUNCTIONS},
    **OPERATORS,
    "min": lambda *values: reduce(np.minimum, values),
    "max": lambda *values: reduce(np.maximum, values),
    "And": lambda *values: reduce(np.logical_and, values),
    "Or": lambda *values: reduce(np.logical_or, values),
    "round": lambda value: np.floor(value + 0.5),
}


class Undefined(ArithmeticError):
    """An expression has no finite value. The message finishes a sentence about the rule."""


def evaluate(node: Node, scope: Scope) -> np.ndarray:
    """The value for each module, or one value for all if no parameter is used. Truth is 1 and falsehood 0."""
    if not node.operands:
        return _unchecked(node, scope)
    try:
        with np.errstate(all="raise", under="ignore"):
            return _unchecked(node, scope)
    except FloatingPointError:
        return _checked(node, scope)


def evaluate_all(nodes: list[Node], scope: Scope) -> list[np.ndarray]:
    """What `evaluate` gives for each of several, at less cost."""
    try:
        with np.errstate(all="raise", under="ignore"):
            return [_unchecked(node, scope) for node in nodes]
    except FloatingPointError:
        return [evaluate(node, scope) for node in nodes]


def _unchecked(node: Node, scope: Scope) -> np.ndarray:
    """The value, if the processor flags nothing on the way. It works out both sides of `And` and `Or`."""
    head, operands = node
    if not operands:
        return np.asarray(scope[head] if isinstance(head, str) else head, np.float64)
    return np.asarray(_OPERATIONS[str(head)](*[_unchecked(one, scope) for one in operands]), np.float64)


def _checked(node: Node, scope: Scope) -> np.ndarray:
    """The value, or why there is none."""
    head, operands = node
    if head in ("And", "Or"):
        return _short_circuit(node, scope)
    values = [evaluate(operand, scope) for operand in operands]
    with np.errstate(all="ignore"):
        result = np.asarray(_OPERATIONS[str(head)](*values), np.float64)
    if np.isfinite(result).all():
        return result
    if head in ("Div", "Mod", "pow") and not values[0 if head == "pow" else 1].all():
        raise Undefined("divides by zero")
    if np.isnan(result).any() or str(head).startswith("log"):
        raise Undefined(
            f"asks for a value of {'a power' if head == 'pow' else head} that is not a real number"
        )
    raise Undefined("gives a number too large to hold")


def narrow(scope: Scope, kept: np.ndarray) -> dict[str, Any]:
    """The scope of only some of the modules, given as a mask or by number."""
    return {name: value[kept] if isinstance(value, np.ndarray) else value for name, value in scope.items()}


def uniform(seed: int, purpose: str, places: np.ndarray) -> np.ndarray:
    """For each whole number in `places`, a number from 0 up to 1: that output of a SplitMix64 stream.

    It is a pure function of the seed and the place, the same in any process and version.
    """
    start = np.uint64(int.from_bytes(blake2b(f"{seed} {purpose}".encode(), digest_size=8).digest(), "big"))
    bits = places.astype(np.uint64) * np.uint64(0x9E3779B97F4A7C15) + start
    for shift, factor in ((30, 0xBF58476D1CE4E5B9), (27, 0x94D049BB133111EB)):
        bits ^= bits >> np.uint64(shift)
        bits *= np.uint64(factor)
    bits ^= bits >> np.uint64(31)
    return (bits >> np.uint64(11)) * 2.0**-53


def _short_circuit(node: Node, scope: Scope) -> np.ndarray:
    """Evaluate each operand only where the outcome is still open, so that `x != 0 && 1/x < 2` is safe."""
    going_on = node.head == "And"
    still_open = np.asarray(True)
    for operand in node.operands:
        if not still_open.any():
            break
        if still_open.ndim:
            still_open[still_open.copy()] = (evaluate(operand, narrow(scope, still_open)) != 0) == going_on
        else:
            still_open = np.asarray((evaluate(operand, scope) != 0) == going_on)
    return np.asarray(still_open == going_on, np.float64)
