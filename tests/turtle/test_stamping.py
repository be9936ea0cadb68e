from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from lsys_gen.growth import fixed
from lsys_gen.recipe import Recipe
from lsys_gen.turtle import grow, kernels, trace
from tests.recipe.strategies import angles, fixed_recipes, fractint_recipes


def assert_as_if_walked(word, recipe):
    copied, walked = trace(word, recipe), trace(replace(word, folded=None), recipe)
    assert np.allclose(copied.segments, walked.segments, atol=1e-6)
    for name in ("depths", "widths", "pens"):
        assert np.array_equal(getattr(copied, name), getattr(walked, name))
    return copied.segments, walked.segments


@pytest.mark.parametrize(
    ("text", "is_copied"),
    [
        ("F; F -> F+G, G -> F-G; n = 17", True),
        ("X; X -> F+[[X]-X]-F[-FX]+X, F -> FF; angle = 25; offset = 3; n = 8; heading = 7", True),
        ("A; A -> F![+A]f'[-A]; interpretation: A -> F+F; angle = 33; n = 15", True),
        ("A; A -> F>[+A][-A]; angle = 33; length_factor = 0.8; n = 15", False),
        ("F; F -> F+G, G -> F-G; n = 17; angle_jitter = 1", False),
    ],
)
def test_a_long_word_is_drawn_from_copies_where_it_can_be(text, is_copied, monkeypatch):
    calls, stamp = [], kernels.stamp
    monkeypatch.setattr(kernels, "stamp", lambda *given: calls.append(1) or stamp(*given))
    word = grow(recipe := Recipe.parse(text))
    assert b"".join(word.folded.parts[code] for code in word.folded.outline) == word.codes
    copied, walked = assert_as_if_walked(word, recipe)
    assert bool(calls) == is_copied
    joined = (walked[1:, :2] == walked[:-1, 2:]).all(axis=1)
    assert (copied[1:, :2] == copied[:-1, 2:]).all(axis=1)[joined].all()


@given(fixed_recipes(offset=st.sampled_from([0.0, -7.0]), heading=angles) | fractint_recipes())
def test_any_folded_word_draws_as_if_it_were_walked(recipe):
    with pytest.MonkeyPatch.context() as patch:
        for name in ("LONG_WORD", "LONG_PART", "LEAST_FOLDING"):
            patch.setattr(fixed, name, 3 * (name == "LONG_PART"))
        assert_as_if_walked(grow(recipe), recipe)
