"""The compiled passes give what NumPy gives, which is their plain twin."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from lsys_gen.errors import RecipeError
from lsys_gen.growth import Limits
from lsys_gen.growth.parametric import ParametricRules
from lsys_gen.growth.rewriting import Rewriter
from lsys_gen.recipe import Recipe, Rule, presets
from lsys_gen.recipe.expression import FUNCTIONS
from lsys_gen.recipe.words import _any_modules, modules

BINARY = ["atan2", "pow", "hypot", "min", "max"]
FORMS = [f"{name}(x)" for name in FUNCTIONS if name not in BINARY] + [f"{name}(x,y)" for name in BINARY]
FORMS += [f"x{sign}y" for sign in (*"+-*/%^<>", "<=", ">=", "==", "!=", "&&", "||")]
FORMS += ["-x", "+x", "!x", "x^2", "max(x,y,r)", "0<x<y", "y!=0&&x/y>r", "x*r+sin(x*r)", "pi"]


def outcomes(recipe):
    """The word or the error, from the kernels and then without them."""

    def outcome():
        try:
            word = Rewriter(recipe).grow(recipe.iterations, Limits())
        except RecipeError as error:
            return str(error), []
        return word.codes.tolist(), [] if word.arguments is None else word.arguments

    compiled = outcome()
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(ParametricRules, "suit", lambda *_: False)
        return compiled, outcome()


def assert_twins(recipe):
    ours, theirs = outcomes(recipe)
    assert ours[0] == theirs[0]
    np.testing.assert_allclose(ours[1], theirs[1], 1e-9, 1e-9)


@pytest.mark.parametrize("form", FORMS)
def test_every_operation_and_every_failure(form):
    for x, y in ((0.3, 2), (-2.5, 0.75), (0, 0), (7, -3), (2, 2), (800, 800)):
        assert_twins(Recipe.parse(f"A({x},{y}); A(x,y) -> F({form},r)A(y,x); r = 0.4; n = 2"))


@given(st.lists(st.tuples(*[st.sampled_from(FORMS)] * 2, st.booleans()), min_size=1, max_size=4))
def test_conditions_are_tried_in_order(choices):
    rules = {
        test if guarded else "": f"[A({form},{at})]B(y)FA(y,x)"
        for at, (test, form, guarded) in enumerate(choices)
    }
    rules = tuple(Rule("A", word, params=("x", "y"), condition=test) for test, word in rules.items())
    assert_twins(Recipe("A(0.5,1)A(1)A(2,0.25)", rules, iterations=3, constants=(("r", "0.4"),)))


@pytest.mark.parametrize(
    "other",
    [
        "B(x) : x>0.3 -> B(x/2)F : 1, B(x) : x>0.3 -> B(x/3)+F : 2",
        "A(a) < B(x) : x>0.3 -> F(a)B(x/2)",
        "A(r) < B(x) : r>0.6 -> F(r)B(x)",
        "B(x) > A(a) : a*x>0.2 -> B(a*x)",
        "B(x) -> F(x) : x",
    ],
)
def test_rules_with_chance_or_a_context_take_their_turn_beside_compiled_ones(other):
    rules = f"A(x) : x>0.1 -> B(x)A(x*r)B(x), {other}, B(x) : x>0.05 -> [B(x*r)]"
    assert_twins(Recipe.parse(f"A(1)B(1)A(0.7); {rules}; r = 0.4; n = 9"))


def test_the_presets():
    recipes = [
        one.recipe for one in presets().values() if "(" in one.recipe.words and not one.recipe.boundary
    ]
    assert len(recipes) > 5
    for recipe in recipes:
        assert_twins(recipe)


@given(st.text("((())),F_{1}+", max_size=30))
def test_the_quick_split_of_a_word_is_the_careful_one(word):
    assert modules(f"{word}F(1)") == _any_modules(f"{word}F(1)")


def test_neighbours_share_their_values_only_if_rule_and_arguments_are_the_same():
    axiom = "A(1,2)A(1,2)A(1,3)B(1,3)A(1,3)A(0,-1)A(-0,-1)CC"
    assert_twins(Recipe.parse(f"{axiom}; A(x,y) -> F(atan2(x,y)), B(x,y) -> F(x+y), C -> F(2*pi); n = 1"))
