"""Count the looks on contact sheets by eye: lay out shuffled, unnamed sheets, then mark a judge's groups.

A sheet is a set as `pairs.py` takes it. Give the judge the folder `pages` and nothing else.
"""

import argparse
import json
import random
import re
from pathlib import Path
from string import ascii_uppercase

from pairs import entrants, picture
from PIL import Image, ImageDraw, ImageFont

SIDE, ACROSS = 182, 10  # of a drawing's box, in pixels; and boxes to a row
PLACES = 3  # that a look may have
TASK = """\
Each page is a contact sheet of numbered line drawings, for someone who owns a pen plotter. For each page,
list every group of drawings that share one look, meaning that having plotted one you would feel the others
were more of the same drawing.

Answer with a line for each page: its letter, then the groups as numbers in brackets.
For example: A [3 17] [5 8 41]
"""


def page(recipes: list[str]) -> Image.Image:
    image = Image.new("RGB", (ACROSS * SIDE, -(-len(recipes) // ACROSS) * SIDE), "white")
    pen, font = ImageDraw.Draw(image), ImageFont.load_default(16)
    for at, recipe in enumerate(recipes):
        x, y = at % ACROSS * SIDE, at // ACROSS * SIDE
        image.paste(picture(recipe, SIDE - 10), (x + 5, y + 5))
        pen.text((x + 2, y + 2), str(at + 1), "#cc2200", font)
    return image


def lay(options: argparse.Namespace) -> None:
    rng, key, pages = random.Random(options.seed), {}, options.out / "pages"
    pages.mkdir(parents=True)
    (pages / "task.txt").write_text(TASK)
    for letter, name in zip(ascii_uppercase, rng.sample(options.sheets, len(options.sheets)), strict=False):
        rng.shuffle(recipes := entrants(name))
        page(recipes).save(pages / f"page-{letter}.png")
        key[letter] = {"name": name, "recipes": recipes}
    (options.out / "key.json").write_text(json.dumps(key))
    print(f"Give the judge {pages}")


def mark(options: argparse.Namespace) -> None:
    key = json.loads((options.out / "key.json").read_text())
    for letter, said in re.findall(r"(?m)^\W*([A-Z])\b(.*)", options.answers.read_text()):
        sizes = [len(re.findall(r"\d+", group)) for group in re.findall(r"\[(.*?)\]", said)]
        looks = len(key[letter]["recipes"]) - sum(sizes) + len(sizes)
        over = sum(max(size - PLACES, 0) for size in sizes)
        print(
            f"{key[letter]['name']}: {looks} looks, the largest of {max(sizes, default=1)}, {over} too many"
        )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    commands = parser.add_subparsers(required=True)
    laying = commands.add_parser("lay", help="write the pages and the key")
    laying.add_argument("out", type=Path)
    laying.add_argument("sheets", nargs="+")
    laying.add_argument("--seed", type=int, default=1)
    laying.set_defaults(run=lay)
    marking = commands.add_parser("mark", help="say how many looks each sheet has, and how large they are")
    marking.add_argument("out", type=Path)
    marking.add_argument("answers", type=Path)
    marking.set_defaults(run=mark)
    options = parser.parse_args()
    options.run(options)


if __name__ == "__main__":
    main()
