"""How fast a sweep is, beside what someone would run instead. Prints Markdown tables.

    python benchmarks/speed.py [SECTION...]

The sections are peers, scaling, stages, kernels and curating; together they take a few minutes.
Needs the `bench` extra.
"""

import argparse
import cProfile
import gc
import math
import pstats
import sys
import tempfile
import time
from collections import defaultdict
from contextlib import ExitStack, contextmanager
from functools import partial
from pathlib import Path
from unittest import mock

import numpy as np
import psutil
import pyarrow as pa
import shapely
from lsys import Lsys
from replay import InProcess
from watching import watched

from lsys_gen import Recipe
from lsys_gen.api.sweeps import request
from lsys_gen.runs import Observer, runner
from lsys_gen.runs.catalog import CatalogWriter
from lsys_gen.runs.parts import Progress
from lsys_gen.turtle import grow, trace

# Axiom, rules and iterations: a fern, a dragon, a bush and a spray of spirals.
WORKLOAD = [
    ("X", {"X": "F+[[X]-X]-F[-FX]+X", "F": "FF"}, 6),
    ("F", {"F": "F+G", "G": "F-G"}, 12),
    ("F", {"F": "FF+[+F-F-F]-[-F+F+F]"}, 4),
    ("A", {"A": "[F+F+FA]-F-FA"}, 9),
]
ANGLES = range(10, 171, 10)
RECIPES = [
    Recipe.parse(f"{axiom}; {', '.join(map(' -> '.join, rules.items()))}; iterations = {iterations}")
    for axiom, rules, iterations in WORKLOAD
]
SWEEPS = {
    "angles": (RECIPES, {"angle": "10:170:0.1"}),
    "random": ([], {"mutate": "random", "count": 2500}),
    "evolve": ([], {"mutate": "evolve", "count": 2500}),
}
STAGES = {
    "recipes and mutation": ("recipe", "search"),
    "growth": ("growth",),
    "turtle": ("turtle",),
    "metrics and score": ("features", "scoring", "page.py"),
    "runner and catalog": ("runs", "files.py"),
}


def script_bounds(axiom, rules, iterations, angle):
    """A plain script: rewrite, walk, and hand the lines to Shapely. It scores nothing."""
    word, rewrite = axiom, str.maketrans(rules)
    for _ in range(iterations):
        word = word.translate(rewrite)
    x, y, facing, turn = 0.0, 0.0, math.pi / 2, math.radians(angle)
    ends, branches = [], []
    for letter in word:
        if letter in "FG":
            to_x, to_y = x + math.cos(facing), y + math.sin(facing)
            ends += x, y, to_x, to_y
            x, y = to_x, to_y
        elif letter == "+":
            facing += turn
        elif letter == "-":
            facing -= turn
        elif letter == "[":
            branches.append((x, y, facing))
        elif letter == "]":
            x, y, facing = branches.pop()
    return shapely.multilinestrings(np.reshape(ends, (-1, 2, 2))).bounds


def lsys_coordinates(axiom, rules, iterations, angle):
    return Lsys(axiom=axiom, rule=rules, depth=iterations, da=angle, forward="FG", ignore="XA").coords


def bare_turtle():
    for recipe in RECIPES:
        word = grow(recipe)
        for angle in ANGLES:
            trace(word, recipe.replace(angle=float(angle)))


class Stopwatch(Observer):
    """Times a sweep from its first rows, when workers have started, to the saving of its last."""

    def __init__(self, cpu=time.process_time):
        self.cpu = cpu
        self.first = None

    def advanced(self, progress):
        self.progress = progress
        if self.first is None and progress.tried:
            self.first = self.reading()

    def stopped(self, ending):
        self.tried, self.batches, self.wall, self.spent = np.subtract(self.reading(), self.first)

    def reading(self):
        return self.progress.tried, self.progress.batch, time.perf_counter(), self.cpu()


def cpu_with_workers():
    me = psutil.Process()
    return sum(sum(process.cpu_times()[:2]) for process in (me, *me.children()))


@contextmanager
def swept(sources, options, observer=None, executor=None):
    """A real sweep into a temporary folder, catalog included, with nothing curated."""
    opener = (lambda *_: executor) if executor else runner.open_executor
    with tempfile.TemporaryDirectory() as folder, mock.patch.object(runner, "open_executor", opener):
        outcome = request(sources, {"seed": 1, "keep": 0, "out": folder} | options).run(observer)
        if outcome.ending == "interrupted":
            raise KeyboardInterrupt
        yield outcome.run


def timed_sweep(sources, options, executor=None, cpu=time.process_time):
    with swept(sources, options, watch := Stopwatch(cpu), executor):
        return watch


def least_time(work, repeats):
    """The best CPU time of a few runs, with the collector off, as it would slow the plain script most."""
    times = []
    for _ in range(repeats):
        gc.disable()
        started = time.process_time()
        work()
        times.append(time.process_time() - started)
        gc.enable()
    return min(times)


def table(title, header, rows):
    print(f"\n### {title}\n")
    for row in (header, ["---"] * len(header), *rows):
        print("| " + " | ".join(row) + " |", flush=True)


def peers():
    jobs = [(*recipe, angle) for recipe in WORKLOAD for angle in ANGLES]

    def whole_run():
        with swept(RECIPES, {"angle": ANGLES}, executor=InProcess()):
            pass

    each = {
        "Plain script, drawing only": least_time(lambda: [script_bounds(*job) for job in jobs], 3),
        "PyPI's lsys, drawing only": least_time(lambda: [lsys_coordinates(*job) for job in jobs], 1),
        "Our turtle alone": least_time(bare_turtle, 5),
        f"Our sweep of the same {len(jobs)}, making its run folder too": least_time(whole_run, 5),
    }
    each = {name: seconds / len(jobs) for name, seconds in each.items()}
    for name, angles in (("whole degrees", "10:170"), ("tenths of a degree", "10:170:0.1")):
        watch = timed_sweep(RECIPES, {"angle": angles, "workers": 1}, cpu=cpu_with_workers)
        each[f"Our sweep at {name}, worker and main process"] = watch.spent / watch.tried
    plain = next(iter(each.values()))
    rows = [(name, f"{1000 * seconds:.3f}", f"{plain / seconds:.1f}") for name, seconds in each.items()]
    header = ("Four recipes from 10° to 170°", "CPU ms a candidate", "Times the script's speed")
    table("One core; our sweeps include every metric, the score and the catalog", header, rows)


def scaling():
    rows = []
    for name, (sources, options) in SWEEPS.items():
        options = options | ({"angle": "10:170:0.025"} if sources else {"count": 6000})  # to outlast noise
        watches = [timed_sweep(sources, options | {"workers": workers}) for workers in (1, 2)]
        one, two = (watch.tried / watch.wall for watch in watches)
        rows.append((name, f"{one:,.0f}", f"{two:,.0f}", f"{two / one:.2f}"))
    table("Candidates a second", ("Sweep", "One worker", "Two workers", "Ratio"), rows)


def stages():
    shares = {}
    for name, (sources, options) in SWEEPS.items():
        options = {"angle": "10:170:0.4"} if sources else options | {"count": 1000}
        timed_sweep(sources, options | {"count": 200}, InProcess())  # loads the kernels
        with cProfile.Profile() as profile:
            timed_sweep(sources, options, InProcess())
        shares[name] = stage_shares(pstats.Stats(profile).stats)
    rows = [(stage, *(f"{shares[name][stage]:.0%}" for name in SWEEPS)) for stage in STAGES]
    table("Share of time, under a profiler, which overstates Python beside kernels", ("Stage", *SWEEPS), rows)


def stage_shares(stats):
    """Each function's own time, given to its folder's stage, or to those of its callers if it is not ours."""
    seconds = defaultdict(float)

    def charge(function, amount, depth=0):
        path = Path(function[0]).parts
        folder = path[path.index("lsys_gen") + 1] if "lsys_gen" in path else None
        if stage := next((name for name, folders in STAGES.items() if folder in folders), None):
            seconds[stage] += amount
        elif depth < 12 and amount > 1e-6:
            callers = stats[function][4]
            whole = sum(call[3] for call in callers.values()) or 1
            for caller, call in callers.items():
                charge(caller, amount * call[3] / whole, depth + 1)

    for function, (_, _, own, _, _) in stats.items():
        charge(function, own)
    return {stage: seconds[stage] / sum(seconds.values()) for stage in STAGES}


def kernels():
    """What a candidate would still cost if Python and NumPy took no time at all."""
    rows = []
    for name, (sources, options) in (("Angles", SWEEPS["angles"]), ("Default", ([], {"count": 8000}))):
        whole = timed_sweep(sources, options, InProcess())  # which also loads the kernels
        with timing_kernels() as seconds, swept(sources, options, executor=InProcess()) as run:
            compiled = seconds[0] / run.parts.progress().tried
        rows.append((name, f"{1e3 * whole.spent / whole.tried:.2f}", f"{1e3 * compiled:.2f}"))
    table("CPU ms a candidate", ("Sweep", "In all", "In compiled kernels"), rows)


@contextmanager
def timing_kernels():
    """Gives a list, to whose one item every call of a loaded kernel adds its time."""
    seconds = [0.0]

    def timed(function, *arguments):
        started = time.perf_counter()
        result = function(*arguments)
        seconds[0] += time.perf_counter() - started
        return result

    with ExitStack() as stack:
        for module in [module for name, module in sys.modules.items() if name.startswith("lsys_gen")]:
            for name, one in list(vars(module).items()):
                if getattr(one, "signatures", None) or getattr(one, "_compiled", None):
                    stack.enter_context(mock.patch.object(module, name, partial(timed, one)))
        yield seconds


def curating(rows=1_000_000):
    """Curate a catalog made of one real sweep's rows, repeated under new IDs and with jittered scores."""
    with swept([], {"mutate": "random", "count": 4000}) as run:
        real, random = run.parts.read(), np.random.default_rng(1)
        size = sum(part.path.stat().st_size for part in run.parts.parts()) / len(real)
        writer, progress = CatalogWriter(run.parts), Progress(tried=len(real), rows=len(real))
        while progress.rows < rows:
            copy = pa.concat_tables([real] * 6)
            ids = [f"x{number:012}" for number in range(progress.rows, progress.rows + len(copy))]
            scores = copy["score"].to_numpy() * random.uniform(0.8, 1, len(copy))
            for name, values in (("id", ids), ("score", scores)):
                column = pa.array(values, copy[name].type)
                copy = copy.set_column(copy.schema.get_field_index(name), name, column)
            progress.tried = progress.rows = progress.rows + len(copy)
            writer.save([copy], progress)
        seconds, memory = watched([sys.executable, "-m", "lsys_gen", "curate", run.path, "--keep", "60"])
    header = ("Rows", "Seconds", "Peak memory, MB", "Bytes a real row")
    table("Curating", header, [(f"{progress.rows:,}", f"{seconds:.1f}", f"{memory:.0f}", f"{size:.0f}")])


if __name__ == "__main__":
    sections = {section.__name__: section for section in (peers, scaling, stages, kernels, curating)}
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("names", nargs="*", metavar="SECTION")
    names = parser.parse_args().names or sections
    if unknown := set(names) - set(sections):
        parser.error(f"there is no section named {min(unknown)}")
    for name in names:
        sections[name]()
