import gc
from collections import Counter

import numpy as np
import pyarrow as pa
import pytest

import lsys_gen
from lsys_gen import Recipe
from lsys_gen.curation import choose, fingerprint_of, shortlist, shortlisting
from lsys_gen.errors import InputError
from lsys_gen.features.descriptors import SAME_LOOK, distances, kind_of, unpack
from lsys_gen.page import Page
from lsys_gen.recipe import presets
from lsys_gen.scoring import GOOD, Filters, Weights
from lsys_gen.search import NICHES, Search, evaluation, rejudge, run_job
from lsys_gen.search.guide import Guide, Shown, with_column
from lsys_gen.search.jobs import Listed
from lsys_gen.search.novelty import TABLES, Familiarity
from lsys_gen.search.plan import Candidate
from tests.search.helpers import plan_of, searched

FIRST = plan_of(*presets(), mutate="evolve", invent=True, seed=3)


@pytest.fixture(scope="module")
def evolved():
    return searched(FIRST, 20)  # snapping has large broods, so many a batch has none


def test_the_grid_finds_the_terdragon():
    rows = searched(plan_of("F; F -> F+F; angle = 120", mutate="grid", edits=2))
    terdragon = rows["fingerprint"][rows["rules"].to_pylist().index("F -> F+F-F")].as_py()
    shown = unpack(choose(rows, 12)["fingerprint"].to_pylist())
    assert distances(shown, unpack([terdragon])[0]).min() < SAME_LOOK


@pytest.mark.parametrize(("source", "angle"), [("dragon", 90), ("penrose", 36), ("terdragon", 120)])
def test_refining_finds_an_angle_that_the_grid_steps_over(source, angle):
    plan = plan_of(source, angles=(angle - 9.5, angle - 2.5, angle + 4.5, angle + 11.5), refine=True)
    rows = searched(plan)
    assert len(rows) <= Search(plan).total
    assert angle in choose(rows, 4)["angle"].to_pylist()


def test_refining_tries_the_angle_at_which_lines_meet_though_the_score_peaks_elsewhere():
    search = Search(plan_of("dragon", angles=(71, 78, 85, 92), iterations=(8,), refine=True))
    rows = run_job(search.job(0)).slice(0, 1)
    search.tell(0, rows)
    assert 90 in run_job(search.job(1))["angle"].to_pylist()


def test_each_round_of_refining_closes_in_on_the_best_angle_so_far():
    plan = plan_of("fern", angles=(21.3, 21.8, 22.3), refine=True)
    search, nearest = Search(plan), []
    for number in range(4):
        rows = run_job(search.job(number))
        misses = abs(rows["angle"].to_numpy() - 22.0628)
        search.tell(number, with_column(rows, "score", 1 - misses))
        nearest.append(misses.min())
    assert nearest == pytest.approx([0.2372, 0.0372, 0.0028, 0.0012])
    assert search.job(4) is None


def test_an_angle_sweep_expands_its_word_once(monkeypatch):
    grown = []
    monkeypatch.setattr(
        evaluation, "grow", lambda *given, grow=evaluation.grow: grown.append(1) or grow(*given)
    )
    assert len(searched(plan_of("fern", angles=tuple(range(20, 40))))) == 20
    assert len(grown) == 1


def test_every_combination_is_tried_once():
    rows = searched(plan_of("F; F -> F+F-F", angles=tuple(range(50)), offsets=(0, 3), iterations=(2, 3)))
    tried = zip(*(rows[name].to_pylist() for name in ("angle", "offset", "iterations")), strict=True)
    assert sorted(tried) == [(a, o, n) for a in range(50) for o in (0, 3) for n in (2, 3)]


@pytest.mark.parametrize(
    ("recipe", "reason"),
    [
        ("F; F -> F+F; iterations = 30", "too_large"),
        ("A; A -> A+B; iterations = 3", "draws_nothing"),
        ("F+G; F -> G, G -> F; iterations = 3", "never_grows"),
        ("F; F -> FF", "straight_line"),
        ("A(2); A(x) -> F+A(x-1)F(1/x); iterations = 5", "error"),
    ],
)
def test_a_candidate_that_cannot_be_measured_costs_one_row(recipe, reason):
    bad, good = searched(plan_of(recipe, "fern")).to_pylist()
    assert (bad["reject"], bad["score"], bad["density"]) == (reason, 0, None)
    assert good["reject"] is None


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        ({"refine": True}, "no range"),
        ({"variants": 3}, "nothing in these"),
        ({"sets": (("r", (1,)),)}, "neither"),
    ],
)
def test_an_impossible_plan_is_refused(settings, words):
    with pytest.raises(InputError, match=words):
        Search(plan_of("fern", **settings))


def test_each_row_redraws_to_its_own_metrics(evolved):
    for row in evolved.filter(evolved["segments"].is_valid()).to_pylist()[::40]:
        found = lsys_gen.measure(row["recipe"])
        assert found == {name: row[name] for name in found}
        assert Recipe.parse(row["recipe"]).id == row["id"]
        assert 0 <= row["niche"] < NICHES


def test_evolution_breeds_from_its_finds_and_improves_on_them(evolved):
    assert set(evolved["parent"].to_pylist()) & set(evolved["id"].to_pylist())
    scores = evolved.to_pandas().groupby("emitter")["score"].median()
    assert scores["variation"] > scores["invention"] > GOOD


def test_a_default_sweep_draws_on_every_way_of_breeding(evolved):
    ways = "composition curves detail exploration invention mutation polish snapping variation"
    assert set(ways.split()) <= set(evolved.filter(evolved["reject"].is_null())["emitter"].to_pylist())


def test_a_search_that_skips_to_a_batch_makes_the_same_one(evolved):
    whole, resumed = Search(FIRST), Search(FIRST)
    resumed.skip_to(12)
    for number in range(12):
        for search in (whole, resumed):
            search.tell(number, evolved.slice(128 * number, 128))
    assert [resumed.job(number) for number in (12, 13, 15)] == [whole.job(number) for number in (12, 13, 15)]


def test_a_search_keeps_none_of_the_rows_that_it_is_told(evolved):
    search, before = Search(FIRST), pa.total_allocated_bytes()
    for number in range(20):
        search.tell(number, evolved.take(np.arange(128) + 128 * number))
    assert pa.total_allocated_bytes() - before < 10_000


def test_a_pick_that_is_to_be_left_out_is_still_bred_from(evolved):
    picks = choose(evolved.filter(evolved["pinwheel"].to_numpy() == 0), 8)
    broods = Search(FIRST, Guide(shown=Shown(picks), favourites=picks)).job(0).broods
    assert {parent.id for brood in broods for parent in brood.parents} & set(picks["id"].to_pylist())


def test_a_batch_does_not_depend_on_how_far_ahead_the_workers_are(evolved):
    batches = [evolved.slice(128 * number, 128) for number in range(10)]
    jobs = []
    for told in (Search(FIRST).needs(9), 9):
        search = Search(FIRST)
        for number in range(told):
            search.tell(number, batches[number])
        jobs.append(search.job(9))
    assert jobs[0] == jobs[1]
    assert run_job(jobs[0], only=range(5, 9)) == batches[9].slice(5, 4)


def test_a_sheet_has_different_looks_of_every_family_and_no_preset(evolved):
    avoid = Search(FIRST).avoid
    sheet = choose(evolved, 30, avoid=avoid)
    prints = unpack(sheet["fingerprint"].to_pylist())
    mutants = prints[sheet["genes"].is_null().to_numpy()]
    others = np.vstack([mutants, unpack(avoid)])
    assert all(np.count_nonzero(distances(others, one) < SAME_LOOK) == 1 for one in mutants)
    assert max(np.count_nonzero(distances(prints, one) < SAME_LOOK) for one in prints) <= 3
    families = Counter(sheet["family"].to_pylist())
    assert (len(sheet), len(families)) == (30, 5)
    assert max(families.values()) <= 10
    assert sheet["score"].to_pylist() == sorted(sheet["score"].to_pylist(), reverse=True)


def test_a_drawing_mirrored_or_nudged_is_curated_once():
    assert len(choose(searched(plan_of("fern", angles=(25, 25.3, -25, 335))), 4)) == 1


def test_other_angles_fill_the_places_that_no_new_look_can_but_three_to_a_look():
    sheet = choose(searched(plan_of("fern", angles=tuple(range(10, 60)))), 60)
    prints = unpack(sheet["fingerprint"].to_pylist())
    assert max(np.count_nonzero(distances(prints, one) < SAME_LOOK) for one in prints) == 3


def test_a_curve_that_never_touches_itself_is_shown_at_its_own_angle_and_not_at_a_tangled_one():
    rows = searched(plan_of("hilbert", angles=tuple(range(78, 103))))
    shown = choose(rows, 60, pad=False)["angle"].to_pylist()
    assert 90 in shown and not any(90 < angle < 98 for angle in shown)


def test_an_exact_angle_is_reached_by_way_of_a_less_exact_one():
    rows = searched(plan_of("hilbert", angles=tuple(range(78, 103)), iterations=(4,)))
    rows = with_column(rows, "score", np.where(rows["angle"].to_numpy() == 98, 0.56, 0.5))
    shown = choose(rows, 60, pad=False)["angle"].to_pylist()
    assert 90 in shown and not any(90 < angle <= 98 for angle in shown)


def test_scribbles_are_shown_only_on_request_or_for_want_of_anything_else():
    rows = searched(plan_of("gosper", angles=(60, 72, 86, 155), iterations=(3,)))
    assert choose(rows, 60, pad=False)["angle"].to_pylist() == [60]
    assert len(choose(rows, 60, pad=True)) == 4
    assert len(choose(with_column(rows.slice(1), "score", [0.5] * 3), 60, pad=False)) == 3


def test_like_stays_near_the_favourite(evolved):
    near = choose(evolved, 8, like=[fingerprint_of(presets()["bush"].recipe, Page())])
    assert near["family"].to_pylist().count("plant") >= 5


def test_a_catalog_can_be_shortlisted_in_pieces(evolved):
    pieces = pa.concat_tables([shortlist(evolved.slice(0, 700), 2), evolved.slice(700)])
    assert shortlist(pieces, 2) == shortlist(evolved, 2)


def test_judging_again_changes_only_what_was_asked(evolved):
    assert rejudge(evolved, Filters(), Weights()) == evolved
    strict = rejudge(evolved, Filters(max_density=0.05), Weights()).to_pandas()
    assert 0 < strict[strict["reject"].isna()]["density"].max() <= 0.05


def test_a_look_is_familiar_the_second_time(evolved):
    prints = unpack(choose(evolved, 20)["fingerprint"].to_pylist())
    familiarity = Familiarity()
    assert not familiarity.meet(prints[:10]).any()
    known = familiarity.meet(prints)
    assert (known[:10] == TABLES).all()
    assert known[10:].mean() < 2


@pytest.mark.parametrize("mutate", ["grid", "random"])
def test_a_sweep_for_new_shapes_does_not_hand_back_its_source(mutate):
    plan = plan_of("terdragon", mutate=mutate)
    rows = pa.concat_tables([searched(plan, 1), searched(plan_of("terdragon"))])
    source = unpack([fingerprint_of(presets()["terdragon"].recipe, Page())])[0]
    plain, new = (
        choose(rows, 60, avoid=avoid)["fingerprint"].to_pylist() for avoid in ((), Search(plan).avoid)
    )
    assert distances(unpack(plain), source).min() < SAME_LOOK <= distances(unpack(new), source).min()


def test_a_shortlist_does_not_grow_with_the_number_of_grammars(evolved, monkeypatch):
    monkeypatch.setattr(shortlisting, "INVENTED", 50)
    names = pa.array([f"kind{number % 300}" for number in range(len(evolved))])
    rows = evolved.set_column(evolved.schema.get_field_index("grammar"), "grammar", names)
    kept = shortlist(rows, 1)
    assert np.bincount(kind_of(kept["niche"].to_numpy())).max() == 50
    assert shortlist(pa.concat_tables([shortlist(rows.slice(0, 700), 1), rows.slice(700)]), 1) == kept


def test_a_batch_leaves_nothing_for_the_collector_which_a_worker_seldom_runs():
    failing = Candidate(Recipe.parse("A(3); A(x) -> F(1/x)+A(x-1)A(x-1)"), None, "test")
    jobs = Search(FIRST).job(0), Listed(FIRST.sent, 1, (failing,))
    [run_job(job) for job in jobs]  # importing and compiling do leave some
    gc.collect()
    gc.set_debug(gc.DEBUG_SAVEALL)
    try:
        run_job(jobs[0])
        assert run_job(jobs[1])["reject"].to_pylist() == ["error"]
        gc.collect()
        # Other threads may leave some too.
        assert not [one for one in gc.garbage if str(getattr(one, "__module__", "")).startswith("lsys_gen")]
    finally:
        gc.set_debug(0)
        gc.garbage.clear()
