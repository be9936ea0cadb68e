import numpy as np
import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from lsys_gen.growth import Word
from lsys_gen.growth.branches import nesting
from lsys_gen.recipe import Recipe, Rule
from lsys_gen.turtle import generations, grow, trace
from lsys_gen.turtle.meanings import meanings
from lsys_gen.turtle.stamping import stamped
from tests.recipe.strategies import angles, fixed_recipes, fractint_recipes


def assert_as_if_walked(word, recipe):
    copied, walked = trace(word, recipe), trace(Word(word.codes, word.alphabet, values=word.values), recipe)
    assert np.allclose(copied.segments, walked.segments, atol=1e-6)
    assert (copied.symbols, len(copied.polygons)) == (walked.symbols, len(walked.polygons))
    assert all(map(np.allclose, copied.polygons, walked.polygons))
    for name in ("depths", "widths", "pens"):
        assert np.array_equal(getattr(copied, name), getattr(walked, name))
    joined = (walked.segments[1:, :2] == walked.segments[:-1, 2:]).all(axis=1)
    return (copied.segments[1:, :2] == copied.segments[:-1, 2:]).all(axis=1)[joined]


@pytest.mark.parametrize(
    ("text", "is_spelt"),
    [
        ("F; F -> F+G, G -> F-G; n = 15", False),
        ("X; X -> F+[[X]-X]-F[-FX]+X, F -> FF; angle = 25; offset = 3; n = 7; heading = 7", False),
        ("A; A -> F[+A]f[-A]B, B -> C, C -> ε; interpretation: A -> F+F, C -> ε; angle = 33; n = 9", False),
        ("A; A -> F>[+A][-A]; angle = 33; length_factor = 0.8; n = 12", False),
        ("X(0); X(d) : d>0 -> X(d-1), X(d) -> F[-(30)>(-0.29)X(6)]+(20)>(0.91)X(0); n = 30", False),
        ("X(0); X(d) : d>0 -> X(d-1), X(d) -> F[-X(6)]+(9)X(0); interpretation: F -> F[+F]; n = 30", False),
        ("f(1000)[>(1e-12)A][>(0)A]A; A -> F+A; angle = 10; n = 30", False),
        ("{X+X+X}; X -> X+X-X; interpretation: X -> [+g(0.3).]g; angle = 70; n = 6", False),
        ("{X+X+X}; X -> X+X-X; interpretation: X -> [+g(0.3).]F; angle = 70; n = 4", True),
        ("{X+X+X}; X -> X+X-X; interpretation: X -> [+g(0.3).]f; angle = 70; n = 4", True),
        ("{X}g{X}; X -> X+X-X; interpretation: X -> [+g(0.3).]g; angle = 70; n = 4", True),
        ("{X}; X -> X+g.{X}-X; angle = 70; n = 4", True),
        ("A; A -> F![+A]f'[-A]; angle = 33; n = 9", True),
        ("F; F -> F+G, G -> F-G; n = 9; angle_jitter = 1", True),
        ("A; A -> F+A; angle = 1; n = 500", True),
    ],
)
def test_a_word_of_fixed_rules_is_drawn_without_being_spelt_out_where_it_can_be(text, is_spelt):
    word = grow(recipe := Recipe.parse(text))
    trace(word, recipe)
    assert ("codes" in vars(word)) == is_spelt
    assert assert_as_if_walked(word, recipe).all(), "a stroke must not break between two copies"


@given(fixed_recipes(offset=st.sampled_from([0.0, -7.0]), heading=angles) | fractint_recipes())
def test_any_word_of_fixed_rules_draws_as_if_it_were_walked(recipe):
    assert_as_if_walked(grow(recipe), recipe)


loop_words = st.lists(st.sampled_from(["X", "Y", "g", "g.", ".", "+", "-", "[+g.]", "[X]"]), max_size=6).map(
    "".join
)


@given(loop_words, loop_words, loop_words, st.sampled_from([90.0, 120.0, 37.0]), st.integers(0, 3))
@example(".g+.g+.g+.g.", "", "", 90.0, 0)
@example(".g.||g|g.", "", "", 90.0, 0)
def test_a_loop_through_vertices_draws_as_if_it_were_walked(axiom, x, y, angle, iterations):
    recipe = Recipe(f"{{{axiom}}}", (Rule("X", x), Rule("Y", y)), angle, iterations)
    assert assert_as_if_walked(grow(recipe), recipe).all()


@given(fixed_recipes())
@example(Recipe.parse("A; A -> F[A+[FA]-F]-F-FA+F; n = 6"))
def test_no_bracket_lies_deeper_than_is_said_even_within_a_copy(recipe):
    """The stack of widths and pens is only that deep."""
    word = grow(recipe)
    if copied := stamped(word, *meanings(word, recipe), 0):
        assert copied[2] >= np.cumsum(nesting(word)).max(initial=0)


def test_generations_can_be_read_in_any_order():
    recipe = Recipe.parse("A; A -> AB, B -> A")
    words = [word for word, _ in zip(generations(recipe), range(6), strict=False)]
    assert [str(words[at]) for at in (3, 1, 4, 0)] == ["ABAAB", "AB", "ABAABABA", "A"]
