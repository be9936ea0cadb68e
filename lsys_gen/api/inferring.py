"""From a picture to its recipe."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from numbers import Real
from pathlib import Path
from typing import TYPE_CHECKING

from lsys_gen.errors import InputError, WorkError
from lsys_gen.files import replacing
from lsys_gen.recipe import Recipe

if TYPE_CHECKING:
    from PIL.Image import Image

SECONDS = 20.0
COMPARISON_TYPES = (".png", ".jpg", ".jpeg", ".webp", ".gif")


@dataclass(frozen=True)
class Inference:
    """What `infer` found.

    Attributes:
        recipe: The recipe that draws the picture, or the nearest that was found.
        match: From 0 to 1, how close its drawing and the picture's ink are to each other.
        exact: Whether its drawing covers the ink and nothing else.
    """

    recipe: Recipe
    match: float
    exact: bool

    def as_dict(self) -> dict[str, str | float | bool]:
        """For JSON, with the recipe as its canonical line."""
        return {"recipe": str(self.recipe), "match": self.match, "exact": self.exact}


def infer(
    picture: "str | Path | bytes | Image", *, duration: float | str = SECONDS, presets: bool = True
) -> Inference:
    """Find a recipe that draws a picture.

    Args:
        picture: A PNG, JPEG, WebP, GIF or SVG, as a path or as the file's bytes, or a Pillow image.
        duration: How long to search at most, in seconds or as "2m". It stops at the first exact recipe.
        presets: Whether to try the presets as well as working the rules out.

    Raises:
        ValueError: The picture is missing, damaged, blank, too large or a photograph.
    """
    seconds = seconds_of(duration)
    puzzle = Puzzle(picture)
    for _ in puzzle.solve(seconds, presets):
        pass
    return puzzle.answer()


class Puzzle:
    """A picture that has been read, and the best recipe for it so far."""

    def __init__(self, picture: "str | Path | bytes | Image", name: str = "the picture") -> None:
        from lsys_gen.inference import reading

        if not isinstance(picture, str | Path | bytes) and not hasattr(picture, "getchannel"):
            hint = "Give a path, a file's bytes or a Pillow image. PIL.Image.fromarray takes an array."
            raise InputError(f"a {type(picture).__name__} is not a picture.", hint)
        if isinstance(picture, str | Path):
            name, path = str(picture), Path(picture).expanduser()
            if not path.exists() or path.is_dir():
                raise InputError(f"there is no file called {name}.", reading.KINDS)
            with path.open("rb") as file:
                picture = file.read(reading.MAX_BYTES + 1)
        self._picture = (
            reading.read_picture(picture, name) if isinstance(picture, bytes) else reading.opaque(picture)
        )

        from lsys_gen.inference.cleaning import find_ink

        ink = find_ink(self._picture, name)

        from lsys_gen.inference.contest import Contest
        from lsys_gen.inference.target import Target

        self.contest = Contest(Target(ink))

    @property
    def match(self) -> float:
        """The best match so far."""
        return self.contest.best.match if self.contest.best else 0.0

    def solve(self, seconds: float = SECONDS, presets: bool = True) -> Iterator[float]:
        """Search, yielding the seconds used many times a second. It may be abandoned at any point."""
        from lsys_gen.inference.search import search, warm_up

        warm_up()
        yield from search(self.contest, seconds, presets)

    def answer(self) -> Inference:
        """The best recipe so far."""
        from lsys_gen.inference.tidying import upright

        if (best := self.contest.best) is None:
            raise WorkError("no recipe was found.")
        return Inference(upright(best), math.floor(1000 * best.match) / 1000, best.exact)

    def write_comparison(self, path: Path) -> None:
        """Save the picture and the best recipe's drawing side by side."""
        from lsys_gen.inference.comparison import side_by_side

        if self.contest.best:
            with replacing(path) as draft:
                side_by_side(self._picture, self.contest.target, self.contest.best).save(draft)


def seconds_of(duration: float | str) -> float:
    """How long to search for."""
    from lsys_gen.runs import values

    try:
        return values.duration(f"{duration:f}s" if isinstance(duration, Real) else duration)
    except InputError as error:
        raise InputError(f"cannot search for {duration}: {error.message}", error.hint) from None


def check_comparison(path: Path, picture: Path) -> None:
    """Refuse, before the search, a file that the comparison cannot or should not be saved as."""
    if path.suffix.lower() not in COMPARISON_TYPES or path.is_dir():
        raise InputError(f"cannot save the comparison as {path}.", "Name a .png, .jpg, .webp or .gif file.")
    if path.exists() and picture.exists() and path.samefile(picture):
        raise InputError(f"the comparison would replace {picture} itself.", "Give -o another name.")
