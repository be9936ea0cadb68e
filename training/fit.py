"""Fit the score and the families to the labels, write them into the package, and say how well they do."""

import argparse
import json
from importlib.resources import files
from pathlib import Path

import numpy as np
import pandas as pd
from scipy.special import expit, softmax

from lsys_gen.features.measuring import Columns
from lsys_gen.features.network import Network
from lsys_gen.scoring import FAMILIES, GOOD
from lsys_gen.scoring.score import fault
from training import labels, networks

# What each part of the score may see, which is what gives it its meaning.
SEEN = {
    "substance": "fill fine_fill coarse_fill dimension cover aspect stoutness roundness solidity lone pieces "
    "grain hollow lobes lopsided step_range bays core focus focus_offset focus_scatter coil_32 rings_32 tone",
    "order": "mirror rotation folds outward rooted winding directions lopsided bends radial swirl flare "
    "handedness lobes core stoutness roundness hatching tips junctions breaks corners fill "
    "focus focus_offset focus_scatter streaks_64 streaks_32 rings_64 rings_32 coil_64 coil_32",
    "clarity": "crossings stray misses tips junctions pieces breaks outward rotation mirror bends corners "
    "hatching step_range grain streaks_64 streaks_32 edges_64 rough crowding",
    "openness": "overlap crowding tone clog fine_fill open_faces hatching contrast_32 rough focus edges_64 "
    "edges_32 lone",
    "variety": "contrast_64 contrast_32 contrast_16 contrast_8 contrast_4 rough lumps bays face_range "
    "open_faces step_range flare core grain hatching bends tone fine_fill lone focus focus_scatter "
    "edges_64 edges_32 streaks_64 streaks_32 coil_64 fill solidity",
    "freshness": "retrace mesh straight directions bends step_range corners",
}
UNSEEN_BY_FAMILIES = {"symbols", "segments", "length", "width", "height", "plot_time", "density", "overlap"}
UNITS, DECAY, NOISE = 48, 4e-4, 0.3
SURE = {1: 0.8, 2: 0.98}  # how often a second judge is taken to agree with a close choice, and a clear one
LEAD = 1.0  # the logarithm of the odds that a drawing beats one rated a point lower
JUDGED_WEIGHT = 8.0  # of a pair judged by itself. These are few, and hold most of the plain curves and junk
RATED_WEIGHT = 0.2  # of a pair from a page of ratings, where each drawing is in fifteen
# Times that weight, for rounds from the very top of long sweeps, where a search most needs the score right.
FROM_THE_TOP = {"7": 2, "8": 4, "9": 4, "10": 4, "11": 4, "12": 4, "13": 4}
FOLDS = 4
THRIFT = 0.002  # the cost of a fault, so that a part stays at 1 unless the labels say otherwise
KEEPERS = labels.FOLDER / "keepers.jsonl"  # mutants model-labelled one by one, as `keep` or `junk`
JUNK = 0.25  # what the worst quarter of those labelled `junk` score under
KEEPERS_BELOW_GOOD = 0.35  # the share of the drawings labelled `keep` there that may score under `GOOD`


def faults(parts: dict[str, Network], found: Columns) -> np.ndarray:
    """The sum over the parts. The odds that one drawing beats another are e to the difference."""
    return sum(fault(network, found) for network in parts.values())


def contests() -> pd.DataFrame:
    """Each judged or rated pair: the chance that its first drawing `won`, its `weight`, and its `page`."""
    judged, rated = pd.read_csv(labels.PAIRS, dtype={"round": str}), labels.rated_pairs()
    sure = judged["margin"].abs().map(SURE)
    judged = judged.assign(
        won=sure.where(judged["margin"] > 0, 1 - sure), weight=JUDGED_WEIGHT, page=judged.index
    )
    weight = RATED_WEIGHT * rated["round"].map(FROM_THE_TOP).fillna(1)
    rated = rated.assign(won=expit(LEAD * rated["lead"]), weight=weight)
    return pd.concat([judged, rated], ignore_index=True)


def without_tests(table: pd.DataFrame) -> pd.DataFrame:
    return table[~table["round"].str.startswith("test")]


def fitted_to() -> tuple[pd.DataFrame, Columns]:
    """The contests that the score is fitted to, and the features of the drawings that they number."""
    pairs = without_tests(contests())
    used, places = np.unique(pairs[["first", "second"]], return_inverse=True)
    pairs = pairs.assign(first=places.reshape(-1, 2)[:, 0], second=places.reshape(-1, 2)[:, 1])
    return pairs, labels.measured(labels.drawings()[used].tolist())


def fit_score(found: Columns, pairs: pd.DataFrame, rng: np.random.Generator) -> dict[str, Network]:
    """The Bradley-Terry model: the fewer its faults, the likelier a drawing is to win."""
    parts = {name: networks.untrained(seen.split(), found, UNITS, 1, rng) for name, seen in SEEN.items()}
    first, second, count = pairs["first"].to_numpy(), pairs["second"].to_numpy(), len(found["fill"])
    won, weight = pairs["won"].to_numpy(), (pairs["weight"] / pairs["weight"].sum()).to_numpy()

    def slopes(outputs: list[np.ndarray]) -> list[np.ndarray]:
        total = sum(np.logaddexp(0, output[:, 0]) for output in outputs)
        error = (expit(total[second] - total[first]) - won) * weight
        slope = np.bincount(second, error, count) - np.bincount(first, error, count) + THRIFT / count
        return [slope[:, None] * expit(output) for output in outputs]

    networks.descend(list(parts.values()), found, slopes, DECAY, NOISE, rng)
    return parts


def fit_families(found: Columns, families: pd.Series, rng: np.random.Generator) -> Network:
    seen = [name for name in found if name not in UNSEEN_BY_FAMILIES]
    network = networks.untrained(seen, found, 32, len(FAMILIES), rng)
    truth = families.to_numpy()[:, None] == np.array(FAMILIES)
    networks.descend(
        [network], found, lambda out: [(softmax(out[0], axis=1) - truth) / len(truth)], 2e-3, 0.4, rng
    )
    return network


def scale(parts: dict[str, Network]) -> dict[str, list[float]]:
    """What a fault costs. Pairs give only an order, so drawings labelled one by one set the scale."""
    cases = pd.read_json(KEEPERS, lines=True)
    total = faults(parts, labels.measured(cases["recipe"].tolist()))
    keepers = cases["label"] == "keep"
    levels = np.array(
        [np.quantile(total[keepers], 1 - KEEPERS_BELOW_GOOD), np.quantile(total[~keepers], 0.75)]
    )
    return {
        "faults": levels.round(4).tolist(),
        "hardness": (-np.log([GOOD, JUNK]) / levels).round(4).tolist(),
    }


def cross_validate(found: Columns, pairs: pd.DataFrame, rng: np.random.Generator) -> None:
    pairs = pairs.assign(right=False, fold=pairs["page"] % FOLDS, clear=abs(pairs["won"] - 0.5) > 0.35)
    for fold, held in pairs.groupby("fold"):
        total = faults(fit_score(found, pairs[pairs["fold"] != fold], rng), found)
        pairs.loc[held.index, "right"] = (total[held["first"]] < total[held["second"]]) == (held["won"] > 0.5)
    print(pairs[pairs["won"] != 0.5].pivot_table("right", "round", "clear", margins=True).round(3))


def write(package: str, name: str, data: dict) -> None:
    Path(str(files(package) / name)).write_text(json.dumps(data, separators=(",", ":")) + "\n")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--check", action="store_true", help="cross-validate the score, and write nothing")
    rng = np.random.default_rng(0)
    pairs, found = fitted_to()
    families = without_tests(pd.read_csv(labels.FAMILIES, dtype={"round": str}))
    if parser.parse_args().check:
        cross_validate(found, pairs, rng)
        return
    parts = fit_score(found, pairs, rng)
    data = {name: network.data() for name, network in parts.items()}
    write("lsys_gen.scoring", "score.json", {**scale(parts), "parts": data})
    sorted_out = labels.measured(labels.drawings()[families["drawing"]].tolist())
    write("lsys_gen.features", "families.json", fit_families(sorted_out, families["family"], rng).data())
    print(f"Fitted to {len(found['fill']):,} drawings and {len(families):,} families.")


if __name__ == "__main__":
    main()
