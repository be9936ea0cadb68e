"""This checkout beside an earlier release, on whole commands. Prints a Markdown table.

    python benchmarks/release.py OTHER_PYTHON

OTHER_PYTHON is the interpreter of an environment that has the other release installed.
"""

import argparse
import os
import shutil
import subprocess
import sys
import tempfile
import tomllib
from collections.abc import Iterator
from pathlib import Path

import pandas as pd
from watching import watched

SEEDS = range(1, 6)  # the releases take turns, so that a busy spell of the machine slows both
PLAIN = ["fern", "dragon", "bush", "snowflake", "hilbert", "penrose"]
DRAWING = """
import time, lsys_gen
recipes = ["F; F -> F+G, G -> F-G; n = 20", "X; X -> F+[[X]-X]-F[-FX]+X, F -> FF; angle = 25; n = 9"]
def cost():
    start = time.process_time()
    segments = sum(len(lsys_gen.draw(recipe).segments) for recipe in recipes)
    return (time.process_time() - start) / segments
print(1e9 * min(cost() for _ in range(6)))
"""


def surroundings(python: str, folder: Path) -> dict[str, str]:
    """An environment with a kernel cache of its own, in which the other release cannot find this one."""
    own = {
        name: value for name, value in os.environ.items() if name != "PYTHONPATH" or python == sys.executable
    }
    return own | {"NUMBA_CACHE_DIR": str(folder / "kernels")}


def timed(python: str, folder: Path, *arguments: object) -> tuple[float, float]:
    """The seconds that a command takes, and the most megabytes that it and its workers hold."""
    command = [python, "-m", "lsys_gen", *map(str, arguments)]
    return watched(command, cwd=folder, env=surroundings(python, folder))


def figures(python: str, folder: Path) -> Iterator[tuple[str, float]]:
    def rate(name: str, *options: object, seed: int = 1) -> float:
        timed(python, folder, "sweep", *options, "--seed", seed, "--keep", 0, "--out", f"{name}{seed}")
        counts = tomllib.loads((folder / f"{name}{seed}" / "run.toml").read_text("utf-8"))["counts"]
        return counts["tried"] / counts["seconds"]

    cold, warm = (
        timed(python, folder, "sweep", "--count", 1000, "--seed", 2, "--out", name)[0]
        for name in ("cold", "warm")
    )
    yield "Compiling, on the first run, seconds", cold - warm
    timed(python, folder, "sheet", "warm", "-o", "warm.png")
    for seed in SEEDS:
        first = folder / f"first{seed}"
        seconds, memory = timed(python, folder, "sweep", "--seed", seed, "--out", first)
        yield "A first sweep, seconds", seconds
        yield "Its peak memory, MB", memory
        yield "Its median segments", pd.read_parquet(first / "catalog.parquet")["segments"].median()
    for name, arguments in (("sheet", ("-o", "first.png")), ("curate", ())):
        times = [timed(python, folder, name, first, *arguments)[0] for _ in range(3)]
        yield f"`{name}` of it, seconds", min(times)
    for seed in SEEDS:
        one = rate("one", "--count", 8000, "--workers", 1, seed=seed)
        yield "Default sweep, candidates a second on one core", one
        yield "The same on two", rate("two", "--count", 8000, "--workers", 2, seed=seed)
    mutants = *PLAIN, "--mutate", "random", "--count", 8000, "--workers", 1
    yield "Mutants of six plain presets, a second on one core", rate("plain", *mutants)
    drawing = subprocess.check_output([python, "-c", DRAWING], cwd=folder, env=surroundings(python, folder))
    yield "Growth and turtle, ns a segment", float(drawing)
    shutil.copytree(first, folder / "many")
    timed(python, folder, "curate", "many", "--keep", 600)
    yield "A 600-card PNG sheet, peak MB", timed(python, folder, "sheet", "many", "-o", "many.png")[1]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("python")
    with tempfile.TemporaryDirectory() as theirs, tempfile.TemporaryDirectory() as ours:
        pairs = figures(parser.parse_args().python, Path(theirs)), figures(sys.executable, Path(ours))
        found = pd.DataFrame(
            [(name, before, now, now / before) for (name, before), (_, now) in zip(*pairs, strict=True)],
            columns=["name", "before", "now", "ratio"],
        )
    print("| | The other release | This one | Ratio | Its range over seeds |\n|---|--:|--:|--:|--:|")
    for name, some in found.groupby("name", sort=False):
        before, now = some["before"].mean(), some["now"].mean()
        spread = f"{some['ratio'].min():.2f} to {some['ratio'].max():.2f}" * (len(some) > 1)
        print(f"| {name} | {before:,.1f} | {now:,.1f} | {now / before:.2f} | {spread} |")


if __name__ == "__main__":
    main()
