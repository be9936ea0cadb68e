"""How a print is made: every choice of the user's but the drawings themselves."""

import json
import math
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, fields, replace
from typing import TYPE_CHECKING, Any

from lsys_gen.document.inks import Inks
from lsys_gen.document.titles import check_title
from lsys_gen.errors import InputError, suggest
from lsys_gen.page import Page, millimetres

if TYPE_CHECKING:
    from lsys_gen.document.styles.model import Style

CHOICES = {
    "layers": ("pen", "depth", "width", "none"),
    "orientation": ("auto", "portrait", "landscape"),
    "title_align": ("left", "centre", "right"),
}
LONGEST = 1e6  # millimetres; far beyond it, clipping loses the page in rounding error
LENGTHS = ("size", "step", "round", "gutter")
SAVED_KEY = "lsys-gen print"  # of the settings in an SVG's metadata
PAGE_OPTIONS = ("paper", "margin", "pen")


@dataclass(frozen=True)
class PrintSettings:
    """Each field but `page` is the option of that name. Lengths are in millimetres.

    Attributes:
        page: The paper, margin and pen.
        orientation: Which way up the page is.
        size: The longer side of each drawing, instead of fitting it.
        step: The length of one step, instead of fitting the drawing.
        fill: Clip at the margin; without `size` or `step`, first enlarge the drawing to cover the page.
        rotate: Degrees anticlockwise.
        round: The radius of corners.
        grid: Columns and rows of drawings on a page.
        gutter: The space between them, or None for one that suits their size.
        cut_marks: Mark where to cut the page into a card for each cell.
        style: How the drawings are inked, or None for the plain line.
        inks: The colours of the pens, or None for those that the style suggests.
        paper_colour: What pictures show behind the lines. It is never drawn.
        layers: What decides the pen.
        pens: The most pens to use.
        title: Lettering under each drawing, with fields such as `{angle}`.
        title_align: Where it stands.
        caption: Write the recipe under each drawing.
        vpype: Commands for after routing. They can run Python, so never take them from a file or a request.
    """

    page: Page = field(default_factory=Page)
    orientation: str = "auto"
    size: float | None = None
    step: float | None = None
    fill: bool = False
    rotate: float = 0.0
    round: float = 0.0
    grid: tuple[int, int] = (1, 1)
    gutter: float | None = None
    cut_marks: bool = False
    style: "Style | None" = None
    inks: Inks | None = None
    paper_colour: str = ""
    layers: str = "pen"
    pens: int | None = None
    title: str = ""
    title_align: str = "centre"
    caption: bool = False
    vpype: str = ""

    @classmethod
    def names(cls) -> list[str]:
        """The options that `with_options` reads."""
        return [*PAGE_OPTIONS, *(each.name for each in fields(cls) if each.name != "page")]

    def with_options(self, options: Mapping[str, Any]) -> "PrintSettings":
        """These settings, changed by options as they are typed. One that is None changes nothing.

        >>> settings = PrintSettings().with_options({"margin": "10mm", "grid": "3x2"})
        >>> settings.page.margin, settings.grid
        (10.0, (3, 2))
        """
        if unknown := [name for name in options if name not in self.names()]:
            raise InputError(f"{unknown[0]} is not an option of a print.", suggest(unknown[0], self.names()))
        given = {name: value for name, value in options.items() if value is not None}
        page = self.page
        if given.keys() & PAGE_OPTIONS:
            page = Page.parse(
                given.pop("paper", f"{page.width}x{page.height}mm"),
                given.pop("margin", f"{page.margin}mm"),
                given.pop("pen", f"{page.pen}mm"),
            )
        read = {
            name: _READERS[name](value, _flag(name)) if name in _READERS else value
            for name, value in given.items()
        }
        return replace(self, page=page, **read)

    def with_data(self, data: Mapping[str, Any]) -> "PrintSettings":
        """As `with_options`, for `data` from a file or a request. It can name no file and no pipeline."""
        from lsys_gen.document.styles.model import Style

        if "vpype" in data:
            raise InputError("a vpype pipeline can only be given as an option, since it can run code.")
        style = None if data.get("style") is None else Style.from_data(data["style"])
        return self.with_options({**data, "style": style})

    @property
    def data(self) -> dict[str, Any]:
        """The page, and every option but `vpype` that is not at its default, as plain data for JSON.

        >>> PrintSettings().with_options({"style": "tiles", "inks": "navy, gold"}).data["style"]
        'tiles'
        """
        page, usual = self.page, PrintSettings()
        data: dict[str, Any] = {
            "paper": f"{page.width}x{page.height}mm",
            "margin": f"{page.margin}mm",
            "pen": f"{page.pen}mm",
        }
        for name in self.names():
            if name not in (*PAGE_OPTIONS, "vpype") and (value := getattr(self, name)) != getattr(
                usual, name
            ):
                data[name] = f"{value}mm" if name in LENGTHS else value
        if inks := self.inks_used:
            data["inks"] = str(inks)
        return data | {"style": self.style.data} if self.style else data

    @property
    def description(self) -> str:
        """What a print's SVG holds of these settings. With no style and no inks, that is nothing."""
        return json.dumps({SAVED_KEY: self.data}) if self.inks_used else ""

    @property
    def styled(self) -> bool:
        """Whether there is a style that does something, as `line` does not."""
        return bool(self.style and self.style.steps)

    @property
    def inks_used(self) -> Inks | None:
        """The user's inks, or the style's, or the usual ones, up to `pens`. A plain line may have none."""
        suggested = Inks.parse(self.style.inks) if self.style and self.style.inks else None
        inks = self.inks or suggested or (Inks() if self.styled else None)
        return Inks(inks.names[: self.pens]) if inks else None

    def __post_init__(self) -> None:
        for name, known in CHOICES.items():
            if (value := getattr(self, name)) not in known:
                raise InputError(f"{_flag(name)} cannot be {value!r}.", suggest(value, known))
        for name in "size", "step", "pens":
            if (value := getattr(self, name)) is not None and value <= 0:
                raise InputError(f"--{name} is {value:g}, and must be more than 0.")
        if max(self.size or 0, self.step or 0) > LONGEST:
            raise InputError(f"--size and --step can be at most {LONGEST / 1000:g}m.")
        if self.size and self.step:
            raise InputError("--size and --step both fix the scale.", "Give one of them.")
        for name in "round", "gutter":
            if (value := getattr(self, name) or 0) < 0:
                raise InputError(f"--{name} is {value:g}mm, and cannot be negative.")
        if self.styled and self.round:
            raise InputError(
                "--round is for the plain line.", "Round a style's corners as in --style round+tiles."
            )
        if self.styled and self.layers != "pen":
            raise InputError("--layers is for the plain line, since a style chooses its own inks.")
        check_title(self.title)
        if not math.isfinite(self.rotate):
            raise InputError(
                f"--rotate is {self.rotate}, which is not an angle.", "Give degrees, such as 45."
            )

    @property
    def per_page(self) -> int:
        """How many drawings a page holds."""
        return self.grid[0] * self.grid[1]

    @property
    def covers(self) -> bool:
        """Whether each drawing is enlarged until it covers its room."""
        return self.fill and not (self.size or self.step)

    @property
    def cell(self) -> Page:
        """About the room that one drawing gets, as a page to fit iterations to."""
        if self.per_page == 1 and not self.size:
            return self.page
        sides = (room / count for room, count in zip(self.page.room, sorted(self.grid), strict=True))
        short, long = sorted(max(self.size or side, 2 * self.page.pen) for side in sides)
        return Page(short, long, 0, self.page.pen)


def _flag(name: str) -> str:
    return "--" + name.replace("_", "-")


def _grid(given: Any, flag: str) -> tuple[int, int]:
    """Columns and rows.

    >>> _grid("3 × 2", "--grid"), _grid((3, 2), "--grid")
    ((3, 2), (3, 2))
    """
    text = "x".join(map(str, given)) if isinstance(given, tuple | list) else str(given)
    found = re.fullmatch(r"\s*0*([1-9]\d{0,2})\s*[x×*,]\s*0*([1-9]\d{0,2})\s*", text.lower())
    if not found:
        raise InputError(f"{flag} is {text!r}.", "Give the columns and the rows, as in --grid 3x2.")
    return int(found[1]), int(found[2])


def _degrees(given: Any, flag: str) -> float:
    """An angle to turn by.

    >>> _degrees("−22,5°", "--rotate")
    -22.5
    """
    tidy = re.sub(r"(°|deg(rees)?)$", "", str(given).strip().lower()).replace(",", ".").replace("−", "-")
    try:
        return float(tidy)
    except ValueError:
        raise InputError(
            f"{flag} is {given!r}, which is not an angle.", "Give degrees, such as 45."
        ) from None


def _count(given: Any, flag: str) -> int:
    if not re.fullmatch(r"\s*-?[0-9]{1,9}\s*", str(given)):
        raise InputError(f"{flag} is {given!r}, which is not a whole number.")
    return int(given)


def _style(given: Any, _: str) -> "Style":
    from lsys_gen.document.styles.model import Style  # which loads Shapely and pydantic

    return Style.read(given)


def _colour(given: Any, flag: str) -> str:
    try:
        (colour,) = Inks.parse(given).colours
    except ValueError:
        raise InputError(f"{flag} is {given!r}, which is not a colour.", "Give a CSS name, or hex.") from None
    return colour


def _title(given: Any, flag: str) -> str:
    if isinstance(given, list | tuple | set | dict):
        raise InputError(
            f"{flag} is a {type(given).__name__}.", "Give one text. {name} stands for each drawing's."
        )
    return str(given)


def _switch(given: Any, flag: str) -> bool:
    if given not in (True, False):
        raise InputError(f"{flag} is {given!r}.", "Give True or False.")
    return bool(given)


_READERS: dict[str, Callable[[Any, str], Any]] = {
    **dict.fromkeys(LENGTHS, millimetres),
    **dict.fromkeys(CHOICES, lambda given, _: str(given).strip().lower().replace("center", "centre")),
    **dict.fromkeys(("fill", "cut_marks", "caption"), _switch),
    "rotate": _degrees,
    "grid": _grid,
    "pens": _count,
    "style": _style,
    "inks": lambda given, _: Inks.parse(given),
    "paper_colour": _colour,
    "title": _title,
}
