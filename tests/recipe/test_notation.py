import pickle
from contextlib import suppress

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from lsys_gen.errors import RecipeError
from lsys_gen.growth import Limits
from lsys_gen.recipe import Recipe, expression, presets, tokens
from lsys_gen.recipe.notation import read
from lsys_gen.turtle import draw
from tests.recipe.strategies import FRACTINT_MODULES, angles, context_recipes, fixed_recipes, fractint_recipes

PLANT = "X; X -> F[+X]-X, F -> FF; angle = 22.5; iterations = 4"
CHANCE = "F; F -> F+F : 0.25, F -> F-F : 0.75; angle = 90"

READINGS = {
    PLANT: [
        "X; X → F [+X] –X, F → F F; θ = 22,5°; Iterations = 4.",
        "n=4,δ=22.5◦\nX\nX →F[+X]−X\nF →FF",
        "variables : X F\nconstants : + − [ ]\nstart : X\nrules : (X → F[+X]−X), (F → FF)\n"
        "angle : 22.5°\nn = 4",
        "variables : X, F constants : none axiom : X rules : (X → F[+X]-X) (F → FF) angle : 22.5 order : 4",
        "A small plant\r\n=====\r\n\r\n • axiom: X\r\n • rule1: X => F[+X]-X\r\n • rule2: F --> FF\r\n"
        "α: π/8\r\nN: 4",
        "- Axiom: X\n- Rule 1: X -> F[+X]-X\n- Rule 2: F -> FF\n- Angle 22.5\n- 4 iterations",
        "Weed (n = 4)\nω : X\np₁ : X → F[+X]-X\np2 : F → FF\n#define delta 22.5 /* degrees */",
        "X;X=F[+X]-X;F=FF;ANGLE=45/2;order=4",
        'axiom = "X"\nrules = {"X": "F[+X]-X", "F": "FF"}\nangle = 22.5  # in degrees\niterations = 4',
        "axiom = ‘X’\nrules = {\n  'X': 'F[+X]-X',\n  'F': 'FF',\n}\nturning angle = 22.5 degrees\ndepth = 4",
        "# a comment; with a semicolon\nX\nX -> F[lX]rX\nF -> FF\nleft = 22.5, right = 22.5, n = 4",
        "**Axiom:** X\n**Rules:**\n1. X → F[+X]\n      -X\n2. F → FF\n**Angle:** 22.5\nGenerations: 4",
        "Axiom: X\nRules: X=F[+X]-X;F=FF\nOrder: 4\nStep length (px): 25\nRandomize step (%): 0\nAngle: 22.5",
        "Small plant: X; X -> F[+X]-X F -> FF; n=4 δ=22.5°.",
        f"'{PLANT}'",
        "X; X -> F[+X]-X and F -> FF with an angle of 22.5° and 4 iterations",
        "X; X -> F[+X]-X, and F -> FF where F means draw forward; angle = 22.5; n = 4",
        "Axiom: X. Rules: X → F[+X]-X, F → FF. Angle: 22.5°. Iterations: 4.",
        "axiom: X (a single bud)\nX -> F[+X]-X (the fork)\nF -> FF\nangle = 22.5 (deg); n = 4 (at most)",
        "d n=4,δ=22.5◦\nX\nX →F[+X]−X\nF →FF",
        "V = {X, F}\nω = X\nP = {X → F[+X]-X, F → FF}\nδ = 22.5, n = 4",
        "Initiator: X\nGenerators: X -> F[+X]-X, F -> FF\nAngle: 22.5\nOrder: 4",
        '{"axiom":"X","rules":{"X":"F[+X]-X","F":"FF"},"angle":22.5,"iterations":4}',
        "{\n axiom: 'X',\n rules: { X: 'F[+X]-X', F: 'FF' },\n angle: 22.5,\n iterations: 4\n}\n",
        "> Axiom: X\n> X -> F[+X]-X\n>\n> F -> FF\n> Angle: 22.5, n = 4",
        "| Part | Value |\n|---|---|\n| Axiom | X |\n| Rules | X → F[+X]-X |\n| | F → FF |\n"
        "| **Angle** | 22.5 |\n| Order | 4 |",
        "$\\omega$: $X$\n$X \\to F[+X]-X$\n$$F \\rightarrow FF$$\n$\\delta = 22.5^{\\circ}$, $n = 4$",
    ],
    CHANCE: [
        "F; F (0.25) → F+F, F (.75) → F-F",
        "F; F -(0.25)-> F+F, F --0.75--> F-F",
        "F; F → (0.25) F+F, F → 0.75 F-F",
        "F; F -> F+F (0.25), F -> F-F (0.75)",
        "F; F -> F+F : 0,25, F -> F-F (p = 0.75)",
        "F; F : 0.25 -> F+F, F : 0.75 -> F-F",
        "F; F -> F+F with probability 0.25 or F -> F-F (prob 0.75)",
    ],
    "a_r; a_r -> a_lb_r, a_l -> b_la_r, b_r -> a_r, b_l -> a_l; angle = 90": [
        "ω : ar\np1 : ar → albr\np2 : al → blar\np3 : br → ar\np4 : bl → al"
    ],
    "A(1,1); A(x,y) : x>0&&y -> $\\to$F; angle = 90": ["A(1,1); A(x,y) : x > 0 and y -> $ \\ t o $F"],
    "F_l; F_l -> F_l+F_r, F_r -> F_l-F_r; angle = 90": [
        "Fl\nFl → Fl+Fr\nFr → Fl-Fr",
        "Fₗ; Fₗ → Fₗ+Fᵣ, F_{r} → F_{l}-F_{r}",
    ],
    "F(1); F(x) : x>0.1&&!x==p -> F(x*p)F(x*q); angle = 90; p = 0.3; q = 1-p": [
        "#define p 0.3\n#define q 1 − p\n#define spare 2\nω : F(1)\n"
        "p1 : F(x) : x > .1 & !x = p → F(x ∗ p)F(x ∗ q)",
        "F(1.0); F(x) : x > 0.1 and not x == p -> F(x*p)F(x*q); q = 1-p; P = 0,3",
    ],
    "F1; 0 < 1 > 0 -> ε, + -> -, - -> +; angle = 90; ignore = +-F": [
        "#ignore: F+-\nF1\n0 < 1 > 0 →\n* < + > * → -\n- → +",
        "F1; 0<1>0=, +->-, -->+; ignore = +, -, F",
    ],
    "A; A -> B+A; angle = 90; iterations = 6; draw = AB": [
        "A; A → B+A; Iterations = 6 (A and B draw).",
        "A; A → B+A; n = 6; draw = B, A",
        "A; A → B+A; ITERATIONS = 6 (A AND B DRAW)",
        'start: A\nrules: (A → B+A)\nn = 6\nHere, A and B both mean "draw forward", and + means "turn left".',
    ],
    "N; N -> FF; angle = 90": ["N; N=FF", "N; N = FF; iterations = auto"],
    "0; 0 -> 1[0]0, 1 -> 11; angle = 90": ["0; 0=1[0]0; 1=11"],
    "-F-F; angle = 90": ["- F - F"],
    "Ff+Ff+Ff+Ff; angle = 90": ["Ff + Ff + Ff + Ff"],
    "Fl; l -> lFr; angle = 90; draw = Fr": ["Fl; l -> lFr; draw = rF"],
    "A(n); angle = 90; iterations = 5; #define n 5": ["A(n); n = 5"],
    "F&F; angle = 20; offset = 10; width = 4.5; taper = 0.85; view = 10 -5": [
        "F&F; left = 30; right = 20; IW = 4.5, WC = 0.85; view = 10, -5",
        "F&F; θ = 20°, φ = 10°; Width = 4.5; taper = 85%; view = (10°, -5°)",
    ],
    "F; F -> F+G@IQ2<1; angle = 60; dialect = fractint": ["f; f=f+g; f=@iq2<1; angle=60; Dialect = Fractint"],
}


@pytest.mark.parametrize(
    ("line", "text"), [(line, text) for line, texts in READINGS.items() for text in texts]
)
def test_recipes_as_people_write_them(line, text):
    assert str(Recipe.parse(text)) == line
    assert Recipe.parse(line) == Recipe.parse(text)


@pytest.mark.parametrize(
    ("text", "note"),
    [
        ("Koch curve\nF\nF -> FF", "title: Koch curve"),
        ("F; F -> FlFrF", "l as + and r as -"),
        ("F; F -> F (0.5), F -> G (0.5)", "as weights"),
        ("F; F -> F—F", "long dash"),
    ],
)
def test_a_guess_is_noted(text, note):
    assert note in " ".join(read(text)[1])


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("", "no recipe"),
        ("F -> FF", "no axiom"),
        ("F\n\nF -> F[+F", r"line 3: in the rule F -> F\[\+F, the \[ at character 2"),
        ("F]; n = 1", r"the \] at character 2"),
        ("F; +F -> FF", r"(?s)one symbol.*\+ < F"),
        ("F; angel = 60", "(?s)angel.*mean angle"),
        ("angel = 60\nF", "(?s)angel.*mean angle"),
        ("F; F -> F+F, p=0.3", "after a colon"),
        ("F; iteratons 3", "(?s)iteratons.*mean iterations"),
        ("F; r = 0.5", "no expression uses it"),
        ("F; angle = sixty", "not a number"),
        ("F; angle = nan", "not a finite number"),
        ("F; n = 3; order = 4", "given twice"),
        ("F; n = 5 or so", "iterations = 5 or so: this is not a number"),
        ("F; n = 2.5", "whole number"),
        ("F; n = 1000000000", "limit is 10,000"),
        ("F; choose = ones", "mean once"),
        ("F; F -> G : 0.5, F -> H", "has no weight"),
        ("F; F -> G : 0, F -> H : 0", "weight 0"),
        ("X\nX -> F\nF[-X]", r"could be the axiom \(lines 1 and 3\)"),
        ("Angle 6\nAxiom F\nF=F+F", "6 degrees or, as in Fractint, 60"),
        ("A; A ? FA", "arrow"),
        ("A(1); A(x) -> A(y)", "uses y"),
        ("A(1); A(1) -> B", "cannot name a parameter"),
        ("A(2x)", "lacks an operator"),
        ("A(sine(1))", "mean sin"),
        ("A(open(1).read())", "not an expression"),
        ("A(" + "(" * 200 + "1" + ")" * 201, "limit of 100"),
        ("A(" + "-" * 9000 + "1)", "limit of 100"),
        ("A(r); r = 1/0", "constant r, 1/0 divides by zero"),
        ("A(r); r = 9^9^9^9", "too large"),
        ("A(r); r = s; s = r", "defined by itself"),
        ("F; [ -> F", "bracket cannot be rewritten"),
        ("F; boundary = POINT(0 0)", "not a WKT polygon"),
        ("F; boundary = POLYGON((1 1, 2 1, 2 2, 1 1))", "starts at 0 0"),
        ("F; boundary = POLYGON((0 0, 2 2, 2 0, 0 2, 0 0))", "no clear inside"),
    ],
)
def test_a_refusal_names_the_cause(text, said):
    with pytest.raises(RecipeError, match=said):
        Recipe.parse(text)


def test_an_error_knows_its_place_in_the_text():
    text = "axiom: F\n• F → F[–F\nangle: 30"
    with pytest.raises(RecipeError) as caught:
        Recipe.parse(text)
    assert text[slice(*caught.value.span)] == "F → F[–F"


def test_an_id_never_changes():
    fern = Recipe.parse("X; X → F+[[X]-X]-F[-FX]+X, F → FF; θ = 25.0; n = 6")
    assert fern.id == "cv4oatqvjyjuo3"
    assert pickle.loads(pickle.dumps(fern)) == fern


def test_constants_and_settings_can_be_changed_by_any_name():
    recipe = (
        Recipe.parse("F(h)+(θ); h = 2*r; r = 1; angle = 30").with_setting("R", "0,25").with_setting("δ", 45)
    )
    assert recipe.values == {"h": 0.5, "r": 0.25, "θ": 45}
    assert recipe.word_key != recipe.with_setting("angle", 46).word_key
    with pytest.raises(RecipeError, match="mean taper"):
        recipe.with_setting("tapir", 1)


OWN_MODULES = [*"FGflrnwpx01+-|&^\\/!'%$<>#*.{}@?~_", "F_L", "F(2.5)", "A(1,max(2,3))", "+(r)", "θ", "ω"]
ODD_FRACTINT = [*FRACTINT_MODULES, *"\"',:=(){}#*&%N1.", "@", "C", ">"]


@settings(max_examples=400)
@given(
    fixed_recipes(OWN_MODULES, "Fln-+#*'w1.θ", seed=st.integers(-5, 2**63), heading=angles, offset=angles)
    | fixed_recipes("AGlr+&", "A", dialect=st.just("inkscape"), ignore=st.sampled_from(["", "A", "Al"]))
    | fractint_recipes(ODD_FRACTINT, "FNC\"',:#-1(")
    | context_recipes()
)
def test_any_recipe_survives_the_trip_to_its_line_and_back(recipe):
    if not recipe.dialect and "(r)" in recipe.words:
        recipe = recipe.replace(constants=(("r", "0.5"),))
    assert Recipe.parse(str(recipe)) == recipe
    assert "".join(tokens(recipe.axiom, recipe)) == recipe.axiom


PIECES = [
    *"FAx01+-[]()<>:;,=*^/%!'\"#_.{} \n",
    "->",
    "→",
    "F(x)",
    "A(x)",
    " -> ",
    "; ",
    "n = 3",
    "r = 2",
    "angle",
]
PIECES += [
    "axiom ",
    "#define ",
    "dialect = fractint",
    "view = ",
    "draw = ",
    "Name {",
    "1e308",
    "π",
    "ε",
    "seed=",
]


@st.composite
def damaged_presets(draw):
    text = str(draw(st.sampled_from(list(presets().values()))).recipe)
    for _ in range(draw(st.integers(1, 3))):
        at = draw(st.integers(0, len(text)))
        text = text[:at] + draw(st.sampled_from([*PIECES, ""])) + text[at + draw(st.integers(0, 3)) :]
    return text


@settings(max_examples=600)
@given(st.text(max_size=40) | st.lists(st.sampled_from(PIECES), max_size=25).map("".join) | damaged_presets())
def test_any_text_is_refused_or_read_for_good(text):
    try:
        recipe = Recipe.parse(text)
    except RecipeError as error:
        assert error.message
        return
    assert Recipe.parse(str(recipe)) == recipe
    with suppress(RecipeError):
        draw(recipe.replace(iterations=2), Limits(5_000))


@pytest.mark.parametrize(("word", "english"), [("F+F or F-F", "or"), ("F+F if possible", "if")])
def test_english_in_a_word_is_refused_rather_than_read_as_symbols(word, english):
    with pytest.raises(RecipeError, match=f'"{english}" could be English or symbols'):
        Recipe.parse(f"F; F -> {word}")


@pytest.mark.parametrize("text", ["2", "-2.", "-0.50*m", "90*e", "007*x"])
def test_the_usual_arguments_are_read_as_any_others_are(text):
    assert expression.parse(text) == expression.parse(f"({text})")
