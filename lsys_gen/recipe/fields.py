"""What a recipe holds, as plain, frozen data."""

import math
from dataclasses import dataclass
from typing import Any

from lsys_gen.recipe.settings import DEFAULT_VIEW, DOWN
from lsys_gen.recipe.words import EMPTY, FRACTINT


@dataclass(frozen=True)
class Rule:
    """`left < symbol(params) > right : condition -> word : weight`, each part as canonical text."""

    symbol: str
    word: str
    left: str = ""
    right: str = ""
    params: tuple[str, ...] = ()
    condition: str = ""
    weight: str = ""

    @property
    def head(self) -> tuple[str, str, str, tuple[str, ...], str]:
        """What the rule matches. Rules with the same head are alternatives, chosen at random."""
        return self.symbol, self.left, self.right, self.params, self.condition

    def __str__(self) -> str:
        return rule_text(self)


@dataclass(frozen=True)
class RecipeFields:
    """The data of a `Recipe`, which is all that its canonical line and its constants need."""

    axiom: str
    rules: tuple[Rule, ...] = ()
    angle: float = 90.0
    iterations: int | None = None
    offset: float = 0.0
    heading: float = 90.0
    draw: str = "FG"
    ignore: str = ""
    width: float = 1.0
    taper: float = 1.0
    length_factor: float = 1.0
    choose: str = "symbol"
    seed: int = 0
    angle_jitter: float = 0.0
    length_jitter: float = 0.0
    waviness: float = 0.0
    view: tuple[float, float] = DEFAULT_VIEW
    boundary: str = ""
    dialect: str = ""
    constants: tuple[tuple[str, str], ...] = ()
    tropism: tuple[float, float, float] = DOWN
    susceptibility: float = 0.0
    interpretation: tuple[Rule, ...] = ()
    interpretation_depth: int = 1
    warp: str = ""

    @property
    def all_rules(self) -> tuple[Rule, ...]:
        """The rules that grow the word, and then those applied only when drawing it."""
        return self.rules + self.interpretation

    @property
    def rules_text(self) -> str:
        """The rules, as `A -> AB, B -> A`."""
        return ", ".join([rule_text(rule, self.dialect) for rule in self.rules])

    @property
    def words(self) -> str:
        """The axiom and every right-hand side, run together."""
        return self.axiom + "".join([rule.word for rule in self.rules + self.interpretation])

    def setting(self, name: str) -> Any:
        """The value of a setting, including those that are stored as part of another."""
        derived = {"left": self.angle + self.offset, "right": self.angle}
        derived["azimuth"], derived["elevation"] = self.view
        derived["tropism_angle"] = round(math.degrees(math.atan2(self.tropism[1], self.tropism[0])), 9)
        return derived[name] if name in derived else getattr(self, name)


def rule_text(rule: Rule, dialect: str = "") -> str:
    """One rule, as the canonical line has it."""
    head = f"{rule.symbol}({','.join(rule.params)})" if rule.params else rule.symbol
    if rule.left:
        head = f"{word_text(rule.left, dialect)} < {head}"
    if rule.right:
        head = f"{head} > {word_text(rule.right, dialect)}"
    if rule.condition:
        head = f"{head} : {rule.condition}"
    text = f"{head} -> {word_text(rule.word, dialect)}"
    return f"{text} : {rule.weight}" if rule.weight else text


def word_text(word: str, dialect: str) -> str:
    """An axiom, a context or a right-hand side, as the canonical line has it."""
    if dialect == FRACTINT:
        return word or EMPTY
    if not word or word[0] == word[-1] == "'":  # two changes of pen, not quotation marks
        word = EMPTY + word
    return word.replace("->", "- >")
