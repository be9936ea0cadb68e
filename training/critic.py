"""Fit the critic's appeal to the ratings, write it into the package, and say how well it does."""

import argparse
from dataclasses import replace

import numpy as np
import pandas as pd

from lsys_gen.critic import FITTED, appeal, model
from lsys_gen.critic.appeal import Regression, nearness
from lsys_gen.curation.steering import CRITIC_WEIGHT
from lsys_gen.growth import Limits
from lsys_gen.scoring.score import Weights, parts_of, score
from training import fit, labels

AXES, CENTRES = 192, 2000
SHARPNESS, RIDGE = 0.6, 0.12
AT_ONCE = 200  # drawings between saves of the cache


def impressions(recipes: list[str]) -> np.ndarray:
    """Those of each recipe, which are kept since all of them take half an hour."""
    file = labels.CACHE / f"impressions-{model.SHA256[:8]}.pickle"
    known = pd.read_pickle(file) if file.exists() else {}
    new = [recipe for recipe in dict.fromkeys(recipes) if recipe not in known]
    for some in (new[start : start + AT_ONCE] for start in range(0, len(new), AT_ONCE)):
        found = appeal.impressions(model.checked(model.from_hub(download=True)), some, Limits())
        known |= dict(zip(some, found.astype(np.float16), strict=True))
        pd.to_pickle(known, file)
    return np.array([known[recipe] for recipe in recipes], np.float32)


def on_its_page(values: np.ndarray, pages: pd.Series) -> np.ndarray:
    """Values less the mean of their page, since a judge rates each page by itself."""
    means = pd.DataFrame(values).groupby(pages.to_numpy()).transform("mean").to_numpy()
    return values - means.reshape(values.shape)


def regression(seen: np.ndarray, ratings: pd.DataFrame, rng: np.random.Generator) -> Regression:
    """Kernel ridge regression on a sample of centres (Nyström's method), in the units of log `score`."""
    middle, spread = seen.mean(axis=0), seen.std(axis=0) * (seen.shape[1] / SHARPNESS) ** 0.5
    scaled = (seen - middle) / spread
    axes = (np.linalg.eigh(scaled.T @ scaled)[1][:, -AXES:] / spread[:, None]).astype(np.float16)
    points = (seen - middle) @ axes
    centres = rng.choice(points, CENTRES, replace=False).astype(np.float16)
    wide = centres.astype(float)
    near = on_its_page(nearness(points, wide), ratings["page"])
    logs = np.log(ratings["score"].to_numpy())
    rated, scored = (on_its_page(one, ratings["page"]) for one in (ratings["rating"].to_numpy(float), logs))
    good = ratings["score"].to_numpy() >= ratings["score"].median()
    slope = np.polyfit(scored[good], rated[good], 1)[0]
    penalty = RIDGE * nearness(wide, wide) + 1e-4 * np.eye(CENTRES)
    weights = np.linalg.solve(near.T @ near + penalty, near.T @ rated / slope)
    level = (logs - nearness(points, wide) @ weights)[good].mean()
    return Regression(middle, axes, centres, weights.astype(np.float32), np.float32(level))


def logarithms(fitted: Regression, seen: np.ndarray) -> np.ndarray:
    return replace(fitted, centres=fitted.centres.astype(np.float32))(seen)


def cross_validate(seen: np.ndarray, ratings: pd.DataFrame, rng: np.random.Generator) -> None:
    """Print how often two drawings are put in the judge's order, by fits that never saw their page."""
    pairs, found = fit.fitted_to()
    rated = labels.measured(ratings["recipe"].tolist())
    ratings = ratings.assign(own=0.0, critic=0.0)
    for fold in range(fit.FOLDS):
        held = (ratings["page"] % fit.FOLDS == fold).to_numpy()
        parts = fit.fit_score(found, pairs[pairs["page"] % fit.FOLDS != fold], rng)
        ratings.loc[held, "own"] = -fit.faults(parts, rated)[held] * fit.scale(parts)["hardness"][0]
        ratings.loc[held, "critic"] = logarithms(regression(seen[~held], ratings[~held], rng), seen[held])
    ratings["both"] = CRITIC_WEIGHT * ratings["critic"] + (1 - CRITIC_WEIGHT) * ratings["own"]
    better = ratings["own"] >= ratings.groupby("page")["own"].transform("median")
    for name, some in (("whole pages", ratings), ("their better halves", ratings[better])):
        two = some.merge(some, on="page").query("rating_x > rating_y")
        right = (
            f"{one} {(two[f'{one}_x'] > two[f'{one}_y']).mean():.1%}" for one in ("own", "critic", "both")
        )
        print(f"{len(two):,} pairs from {name}:", ", ".join(right))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--check", action="store_true", help="cross-validate, and write nothing")
    check, rng = parser.parse_args().check, np.random.default_rng(0)
    ratings = pd.read_csv(labels.RATINGS, dtype={"round": str})
    ratings = ratings[ratings["round"].isin(fit.FROM_THE_TOP)].copy()
    ratings["recipe"] = recipes = labels.drawings()[ratings["drawing"]].tolist()
    ratings["score"] = np.maximum(score(parts_of(labels.measured(recipes)), Weights()), fit.JUNK)
    seen = impressions(recipes)
    if check:
        cross_validate(seen, ratings, rng)
        return
    np.savez(str(FITTED), **vars(regression(seen, ratings, rng)))
    print(f"Fitted to {len(ratings):,} ratings.")


if __name__ == "__main__":
    main()
