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
    def rate(name: str, *options: object) -> float:
        timed(python, folder, "sweep", *options, "--seed", 1, "--keep", 0, "--out", name)
        counts = tomllib.loads((folder / name / "run.toml").read_text("utf-8"))["counts"]
        return counts["tried"] / counts["seconds"]

    cold, warm = (
        timed(python, folder, "sweep", "--count", 1000, "--seed", 2, "--out", name)[0]
        for name in ("cold", "warm")
    )
    yield "Compiling, on the first run, seconds", cold - warm
    timed(python, folder, "sheet", "warm", "-o", "warm.png")
    seconds, memory = timed(python, folder, "sweep", "--seed", 1, "--out", "first")
    yield "A first sweep, seconds", seconds
    yield "Its peak memory, MB", memory
    segments = pd.read_parquet(folder / "first/catalog.parquet", columns=["segments"])["segments"]
    yield "Its median segments", segments.median()
    for name, arguments in (("sheet", ("-o", "first.png")), ("curate", ())):
        times = [timed(python, folder, name, "first", *arguments)[0] for _ in range(3)]
        yield f"`{name}` of it, seconds", min(times)
    yield "Default sweep, candidates a second on one core", rate("one", "--count", 8000, "--workers", 1)
    yield "The same on two", rate("two", "--count", 8000, "--workers", 2)
    mutants = *PLAIN, "--mutate", "random", "--count", 8000, "--workers", 1
    yield "Mutants of six plain presets, a second on one core", rate("plain", *mutants)
    drawing = subprocess.check_output([python, "-c", DRAWING], cwd=folder, env=surroundings(python, folder))
    yield "Growth and turtle, ns a segment", float(drawing)
    shutil.copytree(folder / "first", folder / "many")
    timed(python, folder, "curate", "many", "--keep", 600)
    yield "A 600-card PNG sheet, peak MB", timed(python, folder, "sheet", "many", "-o", "many.png")[1]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("python")
    with tempfile.TemporaryDirectory() as theirs, tempfile.TemporaryDirectory() as ours:
        pairs = figures(parser.parse_args().python, Path(theirs)), figures(sys.executable, Path(ours))
        print("| | The other release | This one | Ratio |\n|---|--:|--:|--:|")
        for (name, before), (_, now) in zip(*pairs, strict=True):
            print(f"| {name} | {before:,.1f} | {now:,.1f} | {now / before:.2f} |", flush=True)


if __name__ == "__main__":
    main()
