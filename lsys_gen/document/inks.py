"""The colours of the user's pens, and which of them suits which job."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from difflib import get_close_matches
from typing import Literal

from lsys_gen.errors import InputError

PALETTES = {
    "classic": ("#162c63", "#cc392b", "#eaaa28"),
    "sea": ("#12304f", "#12869a", "#f0a55a"),
    "forest": ("#2f2a20", "#2f7d46", "#b5c443"),
    "ember": ("#33161a", "#c92f27", "#f59f27"),
    "dusk": ("#2a2059", "#b8327f", "#f6a57a"),
    "delft": ("#122560", "#2c62c4", "#92bfe8"),
    "riso": ("#0a58a8", "#f0479b", "#ffd21f"),
    "sepia": ("#33211a", "#925830", "#dcb47e"),
    "graphite": ("#151515", "#666666", "#b4b4b4"),
}
DEFAULT_PALETTE = "classic"
MOST_INKS = 16
PALE = 68  # CIE lightness, above which a thin line fades into white paper
FAINT_LIGHTNESS, FAINT_CHANNEL = 12, 90  # from the paper's; and of 255, for red, green and blue

Role = Literal["all", "strong", "colours", "tints", "fills", "dark", "middle", "light"]

_HEX = re.compile(r"#?([0-9a-f]{6}|[0-9a-f]{3})")


@dataclass(frozen=True)
class Inks:
    """Pens in the user's order, each as a CSS name or `#rrggbb`. `str` gives text that `parse` reads back.

    >>> inks = Inks.parse("Gold, navy; D1495B")
    >>> str(inks), inks.dark_to_light, inks.chosen("strong")
    ('gold,navy,#d1495b', [1, 2, 0], [1, 2])
    """

    names: tuple[str, ...] = PALETTES[DEFAULT_PALETTE]

    @classmethod
    def parse(cls, given: "str | Sequence[str] | Inks") -> "Inks":
        """Read colours and palettes' names, as a list or as text with commas between them."""
        if isinstance(given, Inks):
            return given
        text = ",".join(map(str, given)) if isinstance(given, list | tuple) else str(given)
        items = (item.strip(" \t'\"“”‘’[]") for item in re.split(r"[,;，\n]", text.lower()))
        names = tuple(name for item in items if item for name in _names(item))
        if not names:
            raise InputError(
                "--inks names no ink.", "Give colours in quotes, as in --inks 'navy,#d1495b,gold'."
            )
        if len(names) > MOST_INKS:
            raise InputError(f"--inks names {len(names)} inks, and a print can have {MOST_INKS}.")
        return cls(names)

    def __str__(self) -> str:
        return ",".join(self.names)

    def __len__(self) -> int:
        return len(self.names)

    @property
    def colours(self) -> list[str]:
        """Each ink as `#rrggbb`."""
        return ["#{:02x}{:02x}{:02x}".format(*_rgb(name)) for name in self.names]

    @property
    def lightness(self) -> list[float]:
        """Each ink's CIE lightness, from 0 for black to 100 for white."""
        return [_lightness(name) for name in self.names]

    @property
    def dark_to_light(self) -> list[int]:
        """The inks' places, from 0, with the darkest first."""
        return sorted(range(len(self)), key=self.lightness.__getitem__)

    def chosen(self, role: Role | int | Sequence[int]) -> list[int]:
        """The places of the inks that a step asks for, by role or by pen number. There is always one."""
        if not isinstance(role, str):
            return [(number - 1) % len(self) for number in ([role] if isinstance(role, int) else role)]
        order = self.dark_to_light
        return {
            "all": list(range(len(self))),
            "strong": [ink for ink in order if self.lightness[ink] < PALE] or order,
            "colours": order[1:] or order,
            "tints": order[:0:-1] or order,
            "fills": order[::-1],
            "dark": order[:1],
            "middle": [order[len(order) // 2]],
            "light": order[-1:],
        }[role]


def is_faint(ink: str, paper: str) -> bool:
    """Whether a line of one colour is hard to see on the other.

    >>> is_faint("black", "#101020"), is_faint("gold", "ivory"), is_faint("red", "gray")
    (True, False, False)
    """
    apart = max(abs(one - other) for one, other in zip(_rgb(ink), _rgb(paper), strict=True))
    return apart < FAINT_CHANNEL and abs(_lightness(ink) - _lightness(paper)) < FAINT_LIGHTNESS


def _names(item: str) -> tuple[str, ...]:
    """The inks that one item stands for. It may be `dark blue`, or several with only spaces between."""
    from PIL.ImageColor import colormap

    name = re.sub(r"[\s_-]", "", item)
    if name in PALETTES:
        return PALETTES[name]
    if name in colormap:
        return (name,)
    if found := _HEX.fullmatch(item):
        return ("#" + "".join(digit * (6 // len(found[1])) for digit in found[1]),)
    if len(words := item.split()) > 1:
        return tuple(name for word in words for name in _names(word))
    near = get_close_matches(name[:40], [*colormap, *PALETTES], n=1)
    raise InputError(
        f"--inks has {item[:40]!r}, which is not a colour or a palette.",
        f"Did you mean {near[0]}?"
        if near
        else f"Give CSS names, hex such as #d1495b, or one of: {', '.join(PALETTES)}.",
    )


def _rgb(name: str) -> tuple[int, ...]:
    from PIL.ImageColor import getrgb

    return getrgb(name)[:3]


def _lightness(name: str) -> float:
    shares = (value / 255 for value in _rgb(name))
    red, green, blue = (v / 12.92 if v <= 0.04045 else ((v + 0.055) / 1.055) ** 2.4 for v in shares)
    luminance = 0.2126 * red + 0.7152 * green + 0.0722 * blue
    return 116 * luminance ** (1 / 3) - 16 if luminance > 0.008856 else 903.3 * luminance
