import os
import subprocess
import sys
import tracemalloc
from itertools import islice, takewhile

import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from lsys_gen.errors import RecipeError, TooLargeError
from lsys_gen.growth import Limits, generations, grow, never_draws, never_grows
from lsys_gen.growth.fixed import FixedRules
from lsys_gen.growth.rewriting import Rewriter
from lsys_gen.recipe import Recipe, expression
from tests.growth.rewriter_twin import expand
from tests.recipe.strategies import context_recipes, fixed_recipes, fractint_recipes


def word(text, **fields):
    return str(grow(Recipe.parse(text).replace(**fields)))


@given(fixed_recipes() | fractint_recipes() | fixed_recipes(["F_L", "F_R", "é", "+"], ["F_L", "é"]))
def test_fixed_rules_agree_with_plain_rewriting_and_their_sizes_are_foreseen(recipe):
    expected = expand(recipe)
    assert str(grow(recipe)) == "".join(expected)
    assert str(Rewriter(recipe).grow(recipe.iterations, Limits())) == "".join(expected)
    size = next(islice(FixedRules.of(recipe).sizes(), recipe.iterations, None))
    assert size == (len(expected), sum(module[0] in recipe.draw for module in expected))


@given(context_recipes() | fixed_recipes("FX+%"))
def test_contexts_and_cuts_agree_with_plain_rewriting(recipe):
    assert str(grow(recipe)) == "".join(expand(recipe))


@given(fixed_recipes() | context_recipes() | st.just(Recipe.parse("F; F -> F+F, F -> FF; seed = 4")))
def test_each_generation_is_what_growing_that_far_gives(recipe):
    for iterations, found in enumerate(islice(generations(recipe), 4)):
        assert str(found) == str(grow(recipe.replace(iterations=iterations)))


@given(fixed_recipes() | fractint_recipes())
@example(Recipe.parse(f"AB; A -> {'A' * 40}, B -> BF; interpretation: A -> ε"))
@example(Recipe.parse("AF; A -> F+AB; interpretation: B -> F[F]G, F -> +"))
def test_generations_have_the_sizes_that_whole_numbers_give(recipe):
    fixed, limits = FixedRules.of(recipe), Limits(10**12)
    exact = list(takewhile(limits.allow, islice(fixed.sizes(), 250)))
    words = fixed.generations(limits)
    assert [(len(one), one.segments) for one in islice(words, len(exact))] == exact
    if len(exact) < 250:
        with pytest.raises(TooLargeError):
            next(words)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("A; A -> AB, B -> A; n = 4", "ABAABABA"),
        ("FAF; A -> ε; n = 1", "FF"),
        ("baaaa; b < a -> b, b -> a; n = 3", "aaaba"),
        ("AB; B -> Y, A < B -> X; n = 1", "AX"),
        ("ABC[DE][SG[HI[JK]L]MNO]; BC < S > G[H]M -> X; n = 1", "ABC[DE][XG[HI[JK]L]MNO]"),
        ("A[B]C; B < C -> X, A > B -> Y; n = 1", "A[B]C"),
        ("A+B; A < B -> X; ignore = +; n = 1", "A+X"),
        ("A(1)[+B(2)]C(3); A(x) < C(z) : x < z -> C(x+z), A(x) > [+B(y)] -> A(y); n = 1", "A(2)[+B(2)]C(4)"),
        ("A(1)A(1,2)A; A(x) -> B(x/4); n = 1", "B(0.25)A(1,2)A"),
        ("A(5); A(x) : x > 9 -> B, A(x) : x > 1 -> C, A(x) -> D; n = 1", "C"),
        ("A(0)A(4); A(x) : x != 0 and 1/x < 1 -> B; n = 1", "A(0)B"),
        ("A(0)A(4); A(x) : x == 0 or 1/x > 1 -> B; n = 1", "BA(4)"),
        ("A(0.1); A(x) -> A(x+0.2, -0*x, 2^3^2, -2^2); n = 1", "A(0.3,0,512,-4)"),
        ("A(1); A(x) -> A(x*r); r = k/2; k = 3; n = 2", "A(2.25)"),
        ("A; A -> +(angle/2); angle = 50; n = 1", "+(25)"),
        ("A(0)A(1); A(x) -> B : x, A(x) -> C : 1-x; n = 1", "CB"),
        ("a[b%[cd]e[%f]]g[h[%i]j]k; n = 1", "a[b]g[h[]j]k"),
        ("A(3); A(x) : x > 0 -> FA(x-1); n = 10000", "FFFA(0)"),
        ("axiom: @2C12X1; 1 -> F, 2 -> G; n = 1; dialect = fractint", "@2C12XF"),
    ],
)
def test_known_words(text, expected):
    assert word(text) == expected


def test_more_kinds_of_module_than_fit_in_a_byte():
    scales = "".join(f"@{number}" for number in range(1, 300))
    assert word(f"X; X -> {scales}FX; n = 2; dialect = fractint") == f"{scales}F{scales}FX"


@pytest.mark.parametrize("name", [*expression.FUNCTIONS])
def test_a_function_gives_the_same_in_a_rule_as_in_a_constant(name):
    call = f"{name}(x, 2)" if name in ("atan2", "pow", "hypot", "min", "max") else f"{name}(x)"
    assert word(f"A(0.5); A(x) -> B({call}); n = 1") == word(f"B(c); c = {call}; x = 0.5; n = 0")


def test_choices_match_their_weights():
    found = word("X" * 40_000 + "; X -> A : 1, X -> B : 3, X -> C : 0, X -> D : 4; n = 1")
    assert [found.count(symbol) / 40_000 for symbol in "ABCD"] == pytest.approx(
        [1 / 8, 3 / 8, 0, 1 / 2], abs=0.01
    )
    assert found.count("DD") / 40_000 == pytest.approx(1 / 6, abs=0.01)  # as for independent neighbours


def test_a_choice_for_each_iteration_or_for_the_whole_run_is_shared():
    text = "X+X; X -> AX : 1, X -> BX : 3; n = 400; choose = "
    first, second = word(text + "iteration").split("+")
    assert first == second
    assert first.count("A") == pytest.approx(100, abs=30)
    runs = [set(word(text + "once", seed=seed, iterations=3)) - set("X+") for seed in range(200)]
    assert all(len(run) == 1 for run in runs)
    assert runs.count({"A"}) == pytest.approx(50, abs=20)


def test_a_seed_gives_the_same_word_in_another_process():
    text = "F; F -> F+F, F -> F-F, F -> G; n = 5; seed = 11"
    command = [sys.executable, "-m", "lsys_gen", "expand", text]
    other = subprocess.run(command, env=os.environ | {"PYTHONHASHSEED": "7"}, capture_output=True, text=True)
    assert other.stdout.strip() == word(text) != word(text, seed=12)


def test_the_stream_of_chance_never_changes():
    assert word("XXXXXXXXXXXXXXXX; X -> A, X -> B; n = 1; seed = 1") == "BABBBABBABAAAAAA"


def test_an_oversized_recipe_is_refused_before_memory_is_spent():
    tracemalloc.start()
    with pytest.raises(TooLargeError, match=r"(?s)1\.1e12 segments; the limit is 5,000,000.*iterations = 22"):
        word("F; F -> FF; n = 40")
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 1_000_000


def test_a_symbol_that_enters_late_costs_only_what_the_word_holds():
    chain = ", ".join(
        f"{a} -> {b}" for a, b in zip("abcdeghijkmnopqstuvw", "bcdeghijkmnopqstuvwF", strict=True)
    )
    recipe = Recipe.parse(f"a; {chain}, F -> {'F' * 10}; n = 22")
    assert len(grow(recipe, Limits(100))) == 100
    assert [len(found) for found in islice(generations(recipe, Limits(100)), 23)][-3:] == [1, 10, 100]


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("A; A -> AA; n = 30", "symbols; the limit is 50,000,000"),
        ("F; F -> FF; n = 10000", "more than 1.0e100"),
        ("F; F -> FF, F -> F; n = 200", "segments.*the limit is 5,000,000"),
        ("F(1); F(x) -> F(x)F(x+1); n = 40", r"(?s)about 1\.1e12 segments.*iterations = 22"),
        ("A(1); A(x) : x > 0 -> A(x+1)A(x*2); n = 100", "the limit is 50,000,000"),
        ("FF; F < F -> FF; n = 100", "the limit is 5,000,000"),
        ("A(0); A(x) -> " + "X" * 100 + "A(x+1); n = 10000", "over its iterations than the limit"),
        ("A(1); A(x) -> A(x-1)F(1/x); n = 5", r"iteration 2, the rule A\(x\) -> .* divides by zero"),
        ("A(2); A(x) -> A(x^x); n = 9", r"A\(x\^x\) gives a number too large"),
        ("A(-1); A(x) : sqrt(x) > 0 -> B; n = 1", "sqrt that is not a real number"),
        ("A(1); A(x) -> B : -x; n = 1", "negative weight"),
        ("F(9^9^9^9); n = 0", "the axiom .* too large"),
        ("F", "no iteration count"),
    ],
)
def test_runaways_and_bad_sums_are_refused_by_name(text, said):
    with pytest.raises(RecipeError, match=said):
        word(text)


def test_growth_that_a_condition_stops_is_no_runaway():
    assert len(grow(Recipe.parse("A(0); A(x) : x < 18 -> A(x+1)A(x+1); n = 100"))) == 2**18


@pytest.mark.parametrize("text", ["F; F -> FF", "F; F -> FF, F -> GF, G -> FG"])
def test_generations_end_at_the_first_word_past_the_limit(text):
    words = generations(Recipe.parse(text), Limits(8))
    assert [len(next(words)) for _ in range(4)] == [1, 2, 4, 8]
    with pytest.raises(TooLargeError, match="iterations = 3"):
        next(words)


@pytest.mark.parametrize(
    ("text", "grows", "draws"),
    [
        ("AF; A -> F, F -> A", False, True),
        ("A; A -> B, C -> FF", False, False),
        ("A(1); A(x) -> A(x+1)", False, False),
        ("A; A -> B, B -> F_LA", True, True),
        ("G; G -> GM; dialect = fractint", True, False),
    ],
)
def test_what_is_known_without_expanding(text, grows, draws):
    recipe = Recipe.parse(text)
    assert (never_grows(recipe), never_draws(recipe)) == (not grows, not draws)
