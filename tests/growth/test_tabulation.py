"""Parametric rules that are tabulated grow and draw as they do an iteration at a time."""

from itertools import islice

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from lsys_gen.growth import Limits, Word, generations, grow
from lsys_gen.growth.rewriting import Rewriter
from lsys_gen.growth.tabulation import tabulated
from lsys_gen.recipe import Recipe, Rule
from lsys_gen.turtle import trace
from tests.recipe.strategies import words

MODULES = [
    "F",
    "F(d+1)",
    "X(2,m)",
    "X(0,-m)",
    "X(1)",
    "+(angle*m)",
    "-(400)",
    "<(2)",
    ">(0.5)",
    "!(d)",
    "'(257)",
]
MODULES += ["{f(m)+f.(3)}", "G(d%2,cos(m))", "&(d*30)"]
COUNTDOWN = Rule("X", "X(d-1,m)", params=("d", "m"), condition="d>0")


@given(words(MODULES), words(MODULES, 3), st.integers(0, 4), st.integers(1, 2), st.sampled_from([0.0, 5.0]))
def test_a_table_gives_the_same_word_and_drawing(grown, drawn, iterations, depth, jitter):
    opening, look = (Rule("X", word, params=("d", "m")) for word in (grown, drawn))
    recipe = Recipe("FX(0,1)X(1,-1)", (COUNTDOWN, opening), 25.0, iterations, angle_jitter=jitter)
    recipe = recipe.replace(interpretation=(look,), interpretation_depth=depth)
    word, expected = tabulated(recipe).grow(iterations, Limits()), Rewriter(recipe).grow(iterations, Limits())
    assert str(word) == str(expected) == str(next(islice(generations(recipe), iterations, None)))
    ours, theirs = trace(word, recipe), trace(expected, recipe)
    assert ours.segments == pytest.approx(theirs.segments, abs=1e-9)
    for column in ("widths", "pens", "depths"):
        assert np.array_equal(getattr(ours, column), getattr(theirs, column))
    walked = trace(Word(word.codes, word.alphabet, values=word.values), recipe)  # only copies round otherwise
    assert np.array_equal(walked.segments, theirs.segments)


@pytest.mark.parametrize(
    ("rules", "word"),
    [
        ("A(x) -> A(x+1)", "A(4)"),
        ("A(x) : x > 0 -> A(x+1)", "A(4)"),
        ("A(x) : x < 9 -> A(x+1+0/(x-5))", "A(4)"),
        ("A(x) : x < 2 -> A(2*x)A(2*x+1)", "A(2)A(3)"),
        ("A(x) -> A(x)B : 0*x", "A(1)"),
        ("A(x) -> A(x)%B", "A(1)%B"),
    ],
)
def test_what_has_no_table_still_grows(rules, word):
    recipe = Recipe.parse(f"A(1); {rules}; n = 3")
    assert (tabulated(recipe), str(grow(recipe))) == (None, word)
