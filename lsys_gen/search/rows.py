"""Trials as catalog rows."""

from collections.abc import Sequence

import pyarrow as pa

from lsys_gen.features import FEATURES
from lsys_gen.recipe.line import identity
from lsys_gen.scoring import DESCRIPTIONS, NUMERIC, UNMEASURED, Filters, Weights
from lsys_gen.scoring.metrics import report
from lsys_gen.scoring.score import score
from lsys_gen.search.evaluation import Trial
from lsys_gen.startup import without

# PyArrow looks for pandas as it makes its first array, which costs 40 MB. It looks again if it needs it.
with without("pandas"):
    pa.array([])

_LINEAGE = ("parent", "origin", "emitter", "grammar", "genes")
_KINDS = {float: pa.float64(), int: pa.int64(), list: pa.list_(pa.float64())}
_TYPES = {name: _KINDS[feature.kind] for name, feature in FEATURES.items()}
_TYPES |= {"family": pa.string(), "reject": pa.string()}

SCHEMA = pa.schema(
    [(name, pa.string()) for name in ("id", "recipe", "axiom", "rules")]
    + [("angle", pa.float64()), ("offset", pa.float64()), ("iterations", pa.int64())]
    + [(name, pa.string()) for name in _LINEAGE]
    + [(name, _TYPES.get(name, pa.float64())) for name in DESCRIPTIONS]
    + [("fingerprint", pa.binary()), ("niche", pa.int32())]
)


def table(trials: Sequence[Trial], filters: Filters, weights: Weights) -> pa.Table:
    """A row for each trial. One that was not measured has null metrics and a score of 0."""
    recipes = [trial.recipe for trial in trials]
    lines = [str(recipe) for recipe in recipes]
    lists: dict[str, Sequence[object]] = {
        "id": [identity(line) for line in lines],
        "recipe": lines,
        "axiom": [recipe.axiom for recipe in recipes],
        "rules": [recipe.rules_text for recipe in recipes],
        "angle": [recipe.angle for recipe in recipes],
        "offset": [recipe.offset for recipe in recipes],
        "iterations": [recipe.iterations for recipe in recipes],
        **{name: [getattr(trial.candidate, name) for trial in trials] for name in _LINEAGE},
    }
    found = report(
        [trial.outcome for trial in trials if not isinstance(trial.outcome, str)], filters, weights
    )
    values = {name: found[name].tolist() for name in (*DESCRIPTIONS, "niche")}
    values["fingerprint"] = [row.tobytes() for row in found["fingerprint"]]
    for row, trial in enumerate(trials):
        if isinstance(trial.outcome, str):
            blanks = {"score": 0.0, "reject": trial.outcome}
            for name, column in values.items():
                column.insert(row, blanks.get(name))
    return pa.Table.from_pydict(lists | values, SCHEMA)


def rejudge(rows: pa.Table, filters: Filters, weights: Weights) -> pa.Table:
    """The rows with `score` and `reject` worked out again from their stored metrics."""
    import pyarrow.compute as pc

    unmeasured = pc.is_in(rows["reject"], pa.array(list(UNMEASURED)))
    found = {name: rows[name].fill_null(1).to_numpy() for name in NUMERIC}
    found["score"] = score(found, weights)
    for name, values in (("score", found["score"]), ("reject", filters.reject(found))):
        judged = pc.if_else(unmeasured, rows[name], pa.array(values, rows[name].type))
        rows = rows.set_column(rows.schema.get_field_index(name), rows.schema.field(name), judged)
    return rows
