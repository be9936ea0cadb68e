from lsys_gen.search.emitter import Breeder
from lsys_gen.search.emitters import emitters_for
from lsys_gen.search.themes import THEMES, stock_of, themes_of
from tests.search.helpers import plan_of

EMITTERS = emitters_for(plan_of(mutate="evolve", invent=True))
LINES = {one.grammar for one in EMITTERS if isinstance(one, Breeder) and one.grammar} | {"twin", "vortex"}


def test_every_line_that_a_sweep_begins_has_a_theme():
    assert [line for line in LINES if not themes_of(line)] == []


def test_every_name_in_a_theme_is_of_such_a_line():
    assert {stock_of(name) for names in THEMES.values() for name in names.split()} - {""} == LINES


def test_the_themes_fit_the_bits_that_curation_has_for_them():
    assert len(THEMES) <= 64
