"""Compare two sets of pictures by eye: lay out blind, shuffled pairs, then mark a judge's answers.

A set is a run (its curated drawings), a `.jsonl` file with a `recipe` on each line, or a folder of PNG files.
`RUN@N` is the sheet that a default sweep had after N rows, which should end a stretch of the critic's, and
`RUN@N-critic` is the one by the score alone. Join several with commas.
Give the judge the folder `pages` and nothing else, since the key lies beside it.
"""

import argparse
import json
import math
import random
import re
from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache
from pathlib import Path

import pyarrow as pa
from PIL import Image, ImageDraw, ImageFont, ImageOps

import lsys_gen
from lsys_gen.curation import Chooser, without_pinwheels
from lsys_gen.runs import Run
from lsys_gen.runs.reviewing import SOONEST
from lsys_gen.runs.reviews import Reviews
from lsys_gen.search import SCHEMA, Search
from lsys_gen.search.guide import Guide
from lsys_gen.sheet.thumbnails import thumbnail

Pair = tuple[str, str]

SIDE, GAP = 1092, 44  # of a page and between its pairs, in pixels
TASK = """\
Each page shows numbered pairs of line drawings. You own a pen plotter and have an eye for generative art.
For each pair, choose the one that you would rather plot and hang on your wall. Judge only what you see.

Answer with a line for each pair: its number, L or R, then 2 if the choice is clear and 1 if it is close.
For example: 17 R 2
"""


@lru_cache(256)
def picture(entrant: str, pixels: int) -> Image.Image:
    """A recipe's thumbnail in black, or a PNG file brought to the same size."""
    if entrant.endswith(".png"):
        return ImageOps.pad(Image.open(entrant).convert("RGB"), (pixels, pixels), Image.LANCZOS, "white")
    return thumbnail(replace(lsys_gen.draw(entrant), pens=None), pixels)


def write_pages(groups: Sequence[Sequence[str]], folder: Path, task: str, across: int, down: int) -> None:
    """Numbered boxes that each hold one group of pictures, side by side, and the task beside them."""
    folder.mkdir(parents=True)
    (folder / "task.txt").write_text(task)
    width = SIDE // across
    pixels = min((width - GAP) // len(groups[0]), SIDE // down - 8)
    font = ImageFont.load_default(20)
    for first in range(0, len(groups), across * down):
        page = Image.new("RGB", (SIDE, down * (pixels + 8)), "white")
        pen = ImageDraw.Draw(page)
        for place, group in enumerate(groups[first : first + across * down]):
            x, y = place % across * width, place // across * (pixels + 8)
            spacing = (width - GAP) // len(group)
            for column, entrant in enumerate(group):
                page.paste(picture(entrant, pixels), (x + GAP - 4 + column * spacing, y + 4))
            pen.rectangle((x, y, x + width - 1, y + pixels + 7), outline="#4466aa", width=2)
            pen.text((x + 5, y + 5), str(first + place + 1), "#cc2200", font)
        page.save(folder / f"page-{first // (across * down) + 1:03}.png", compress_level=1)


def lay(pairs: Sequence[Pair], out: Path, seed: int, large: bool = False) -> None:
    """Shuffle the pairs and their sides, and write their pages and the key."""
    rng = random.Random(seed)
    key = [{"pair": pair, "swapped": rng.random() < 0.5} for pair in rng.sample(pairs, len(pairs))]
    shown = [one["pair"][::-1] if one["swapped"] else one["pair"] for one in key]
    write_pages(shown, out / "pages", TASK, *((1, 2) if large else (2, 4)))
    (out / "key.json").write_text(json.dumps(key))


def verdicts(out: Path, answers: Path) -> list[tuple[Pair, int]]:
    """Each pair that was answered, and 1 or 2 if its first won, or -1 or -2 if its second did."""
    key = json.loads((out / "key.json").read_text())
    found = {}
    for number, side, margin in re.findall(r"(?m)^\s*(\d+)\W*([LR])\W*?([12]?)\s*$", answers.read_text()):
        one = key[int(number) - 1]
        found[number] = (
            tuple(one["pair"]),
            int(margin or 1) * (1 if (side == "L") != one["swapped"] else -1),
        )
    return list(found.values())


def share(wins: int, count: int) -> str:
    """A share with its 95% interval, by Wilson's method."""
    middle = (wins + 1.92) / (count + 3.84)
    half = 1.96 * math.sqrt(wins * (count - wins) / count + 0.96) / (count + 3.84)
    return f"{wins} of {count}, {wins / count:.0%} ({middle - half:.0%} to {middle + half:.0%})"


def sheet_after(run: Run, rows: int, with_critic: bool = True) -> pa.Table:
    """What a sweep would have curated, had it stopped after so many rows."""
    settings = run.record.settings
    chooser, reviews, reviewed = Chooser(Guide(), settings.keep), Reviews.read(run.path), []
    for table in run.comparable.between(range(rows), SCHEMA.names):
        chooser.add(without_pinwheels(table))
        reviewed.append(reviews.among(table))
    if with_critic and reviews.rows >= rows >= SOONEST:
        chooser = chooser.swayed(seen := pa.concat_tables(reviewed), reviews.of(seen))
    return chooser.choose(Search(settings.plan(run.record.parents)).avoid, pad=settings.pad)[0]


def entrants(names: str) -> list[str]:
    """The recipes or the picture files of a set."""
    found = []
    for path in map(Path, names.split(",")):
        if early := re.fullmatch(r"(.*)@(\d+)(-critic)?", str(path)):
            found += sheet_after(Run.open(early[1]), int(early[2]), not early[3])["recipe"].to_pylist()
        elif (path / "run.toml").exists():
            found += [row["recipe"] for row in Run.open(path).curated()]
        elif path.is_dir():
            found += sorted(map(str, path.glob("*.png")))
        else:
            found += [json.loads(line)["recipe"] for line in path.read_text("utf-8").splitlines()]
    return found


def dealt(items: Sequence[str], count: int, rng: random.Random) -> list[str]:
    """So many of the items in a random order, each used once before any is used again."""
    return [item for _ in range(-(-count // len(items))) for item in rng.sample(items, len(items))][:count]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    commands = parser.add_subparsers(dest="command", required=True)
    laying = commands.add_parser("lay", help="write the pages and the key")
    for name in ("first", "second"):
        laying.add_argument(name, type=entrants)
    laying.add_argument("out", type=Path)
    laying.add_argument("--pairs", type=int, default=120)
    laying.add_argument("--seed", type=int, default=1)
    laying.add_argument(
        "--matched", action="store_true", help="pair the sets in their order, at a large size"
    )
    marking = commands.add_parser("mark", help="say how often the first set won")
    marking.add_argument("out", type=Path)
    marking.add_argument("answers", type=Path, nargs="+")
    options = parser.parse_args()
    if options.command == "mark":
        margins = [margin for file in options.answers for _, margin in verdicts(options.out, file)]
        print("The first set won", share(sum(margin > 0 for margin in margins), len(margins)))
        return
    sets, rng = (options.first, options.second), random.Random(options.seed)
    sides = sets if options.matched else [dealt(items, options.pairs, rng) for items in sets]
    lay(list(zip(*sides, strict=True)), options.out, options.seed, large=options.matched)
    print(f"Give the judge {options.out / 'pages'}")


if __name__ == "__main__":
    main()
