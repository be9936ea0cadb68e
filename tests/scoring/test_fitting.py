"""The shipped models against the labels that they came from, and the fitting on labels with a known cause."""

import numpy as np
import pandas as pd

import lsys_gen
from training import fit, labels


def test_the_shipped_score_orders_clear_labels_as_their_judges_did():
    pairs = pd.read_csv(labels.PAIRS).query("abs(margin) == 2").sample(60, random_state=1)
    recipes = labels.drawings()
    first, second = (
        np.array([lsys_gen.measure(recipe)["score"] for recipe in recipes[pairs[side]]])
        for side in ("first", "second")
    )
    assert np.mean((first > second) == (pairs["margin"] > 0)) >= 0.9


def test_the_shipped_families_are_mostly_the_labelled_ones():
    sample = pd.read_csv(labels.FAMILIES).sample(60, random_state=1)
    found = [lsys_gen.measure(recipe)["family"] for recipe in labels.drawings()[sample["drawing"]]]
    assert np.mean(sample["family"] == found) >= 0.8


def test_fitting_learns_a_taste_and_gives_it_to_the_part_that_sees_it():
    rng = np.random.default_rng(1)
    found = {name: rng.random(400) for name in " ".join(fit.SEEN.values()).split()}
    first, second = rng.integers(200, size=(2, 600))
    liked = found["mirror"]
    pairs = pd.DataFrame(
        {
            "first": first,
            "second": second,
            "won": np.where(liked[first] > liked[second], 0.98, 0.02),
            "weight": 1,
        }
    )
    parts = fit.fit_score(found, pairs, rng)
    assert np.corrcoef(fit.faults(parts, found)[200:], liked[200:])[0, 1] < -0.8
    spread = {name: fit.fault(network, found).std() for name, network in parts.items()}
    assert max(spread, key=spread.get) in {name for name, seen in fit.SEEN.items() if "mirror" in seen}


def test_a_page_of_ratings_counts_as_every_pair_on_it(tmp_path, monkeypatch):
    monkeypatch.setattr(labels, "RATINGS", tmp_path / "ratings.csv")
    labels.RATINGS.write_text("round,page,drawing,rating\n1,0,5,9\n1,0,6,4\n1,0,7,4\n1,1,8,1\n")
    assert labels.rated_pairs()[["first", "second", "lead"]].values.tolist() == [
        [5, 6, 5],
        [5, 7, 5],
        [6, 7, 0],
    ]
    assert labels.next_page() == 2
