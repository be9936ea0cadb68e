"""Lay out a round of drawings for a judge, then record its answers among the labels.

A pool is `presets`, a set as `benchmarks.pairs` takes it, or `any:RUN` for any measured rows of a catalog.
`POOL=N` takes N of it at random.
"""

import argparse
import json
import random
import re
from pathlib import Path

import lsys_gen
from benchmarks import pairs
from lsys_gen.recipe import presets
from lsys_gen.scoring import FAMILIES
from training import labels

FAMILY_TASK = """\
Each page shows numbered line drawings. Say which family each belongs to, judging only what you see.

plant    It branches from one root or stem: a tree, bush, weed, fern, frond, feather or leaf.
spiral   It winds round a point, or is made of coils: a spiral, shell, whirl, scroll or curling tail.
rosette  Arms, petals or rings are set round a centre: a star, flower, wheel, wreath or branching snowflake.
tiling   Closed cells or repeated motifs cover an area: a mosaic, lattice, lace, carpet or gasket.
curve    One line wanders, outlines or fills a shape without branching: a dragon, maze, coastline or island.
         So do many that wander side by side, as in a landscape, marbling or cloth.

Answer with a line for each drawing: its number, then its family. For example: 17 tiling
"""
RATING_TASK = """\
Each page shows numbered line drawings. You own a pen plotter and have an eye for generative art. Rate how
much you would like to plot each one and hang it on your wall, from 1 to 10. Judge only what you see.

Most are decent, so be demanding and use the whole scale: on a usual page the weakest gets about 2, the middle
one 5 and the best 9. Compare those on a page with each other, and tell similar ones apart.

Answer with a line for each drawing: its number, then its rating. For example: 17 6
"""
RATED = 4  # drawings along each side of a page


def pool(name: str, rng: random.Random) -> list[str]:
    name, _, count = name.partition("=")
    if name == "presets":
        found = [str(lsys_gen.draw(preset).recipe) for preset in presets()]
    elif name.startswith("any:"):
        found = list(
            lsys_gen.load_catalog(name[4:], ["recipe", "segments"]).query("segments >= 20")["recipe"]
        )
    else:
        found = pairs.entrants(name)
    return rng.sample(found, min(int(count), len(found))) if count else found


def lay(options: argparse.Namespace) -> None:
    rng = random.Random(options.seed)
    recipes = list(dict.fromkeys(recipe for name in options.pools for recipe in pool(name, rng)))
    if options.families or options.ratings:
        rng.shuffle(recipes)
        task, side = (FAMILY_TASK, 5) if options.families else (RATING_TASK, RATED)
        pairs.write_pages([[recipe] for recipe in recipes], options.out / "pages", task, side, side)
        (options.out / "recipes.json").write_text(json.dumps(recipes))
        return
    dealt = pairs.dealt(recipes, 2 * (options.pairs or len(recipes) // 2), rng)
    if options.alike:
        dealt.sort(key=lambda recipe: recipe.split(";")[:2])
    pairs.lay(
        [pair for pair in zip(dealt[::2], dealt[1::2], strict=True) if len(set(pair)) == 2],
        options.out,
        options.seed,
    )


def record(options: argparse.Namespace) -> None:
    for answers in options.answers:
        if (options.out / "pages" / "task.txt").read_text() == RATING_TASK:
            recipes = json.loads((options.out / "recipes.json").read_text())
            rated = {int(at) - 1: int(to) for at, to in re.findall(r"(\d+)[ :.]+(\d+)", answers.read_text())}
            number, first = labels.numbers(recipes[at] for at in rated), labels.next_page()
            rows = [(options.round, first + at // RATED**2, number[recipes[at]], rated[at]) for at in rated]
            labels.append(labels.RATINGS, rows)
        elif (key := options.out / "recipes.json").exists():
            recipes = json.loads(key.read_text())
            said = re.findall(rf"(\d+)\W+({'|'.join(FAMILIES)})", answers.read_text())
            number = labels.numbers(recipes[int(place) - 1] for place, _ in said)
            rows = [(options.round, number[recipes[int(place) - 1]], family) for place, family in said]
            labels.append(labels.FAMILIES, rows)
        else:
            verdicts = pairs.verdicts(options.out, answers)
            number = labels.numbers(recipe for pair, _ in verdicts for recipe in pair)
            rows = [(options.round, number[one], number[other], margin) for (one, other), margin in verdicts]
            labels.append(labels.PAIRS, rows)
        print(f"{answers}: {len(rows)} labels")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    commands = parser.add_subparsers(required=True)
    laying = commands.add_parser("lay", help="write the pages and the key")
    laying.add_argument("out", type=Path)
    laying.add_argument("pools", nargs="+")
    laying.add_argument("--pairs", type=int, help="by default, each drawing is in one")
    laying.add_argument("--alike", action="store_true", help="pair drawings that have the same rules")
    laying.add_argument("--families", action="store_true", help="ask for each drawing's family instead")
    laying.add_argument("--ratings", action="store_true", help="ask for a rating of each drawing instead")
    laying.add_argument("--seed", type=int, default=1)
    laying.set_defaults(run=lay)
    recording = commands.add_parser("record", help="add a judge's answers to the labels")
    recording.add_argument("round", help="its name; one that begins with 'test' is never fitted to")
    recording.add_argument("out", type=Path)
    recording.add_argument("answers", type=Path, nargs="+")
    recording.set_defaults(run=record)
    options = parser.parse_args()
    options.run(options)


if __name__ == "__main__":
    main()
