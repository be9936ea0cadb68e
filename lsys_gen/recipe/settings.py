"""The names of the settings, and the values each may take."""

import math
import re
from collections.abc import Callable, Mapping
from functools import lru_cache
from typing import Any

from lsys_gen.errors import RecipeError, TooLargeError, suggest
from lsys_gen.recipe import expression
from lsys_gen.recipe.expression import BUILT_IN, number_text, shorten
from lsys_gen.recipe.warps import moves_of, warp_text
from lsys_gen.recipe.words import FRACTINT, INKSCAPE, SYMBOL

MAX_ITERATIONS = 10_000
OWN_DIALECT = "lsys-gen"
DEFAULT_VIEW = (30.0, 20.0)  # no axis of a cubic lattice hides another from here
DOWN = (0.0, -1.0, 0.0)
MAX_INTERPRETATION_DEPTH = 100

DIALECT_DEFAULTS: dict[str, dict[str, Any]] = {
    "": {},
    FRACTINT: {"heading": 0.0, "draw": "DF"},
    INKSCAPE: {"draw": "ABCDEF"},
}

_SHORT_NAMES = {"θ": "angle", "α": "angle", "δ": "angle", "φ": "offset", "n": "iterations"}
_SHORT_NAMES |= {"order": "iterations", "iw": "width", "wc": "taper"}

# Other programs' and authors' names. An expression that uses one has a constant of that name instead.
_BORROWED = {
    "angle": "theta alpha delta ∂ ø turn_angle turning_angle angle_increment branching_angle rotation_angle",
    "offset": "phi angle_offset",
    "iterations": "iteration iter iters generations generation depth level levels derivation_length "
    "number_of_iterations recursion_depth",
    "left": "left_angle langle",
    "right": "right_angle rangle",
    "heading": "start_angle starting_angle initial_angle initial_heading direction",
    "width": "initial_width starting_width line_width",
    "taper": "width_change",
    "draw": "draws",
    "seed": "random_seed",
    "length_factor": "length_scale_factor",
    "tropism": "tropism_direction tropism_vector",
    "susceptibility": "elasticity",
}
BORROWED_NAMES = {name: setting for setting, names in _BORROWED.items() for name in names.split()}

# Stored lines define constants of these names without `#define`, so to an expression they too are constants.
_UNRESERVED = ("tropism", "tropism_angle", "susceptibility", "interpretation_depth", "warp")

# The labels that writers put before the other parts of a recipe, as patterns.
AXIOM = r"axiom|start(?:ing)?(?: string| symbol| word)?|initiator|initial (?:string|word)|premise|omega|ω"
RULES = r"(?:production |replacement |rewriting )?rules?|productions?|generators?"
LISTS = r"variables?|constants?|alphabet|symbols|(?:non-?)?terminals"
REMARKS = r"name|title|author|credit|source|description|comment|note|step length|line length"
LABELS = f"(?i:{AXIOM}|{RULES}|{LISTS}|{REMARKS})"

Values = Mapping[str, float]

_PLAIN_DEGREES = re.compile(r"-?[0-9]{1,9}(?:\.[0-9]+)?")


def spelling(name: str) -> str:
    """A name as the tables hold it: lower case, its words joined by underscores."""
    return re.sub(r"[\s_-]+", "_", name.strip().casefold())


@lru_cache(maxsize=1024)
def setting_named(name: str) -> str | None:
    """The setting that goes by this name, in any letter case.

    >>> setting_named("Θ"), setting_named("Angle jitter"), setting_named("angel")
    ('angle', 'angle_jitter', None)
    """
    key = spelling(name)
    return key if key in READERS else _SHORT_NAMES.get(key) or BORROWED_NAMES.get(key)


def is_reserved(name: str) -> bool:
    """Whether a name is a setting's, so that a constant of that name must be written with `#define`."""
    return setting_named(name) not in (None, *_UNRESERVED)


def read_value(setting: str, value: object, constants: Values = BUILT_IN) -> Any:
    """Check the value of a setting, given as text or as a number."""
    text = number_text(value) if isinstance(value, float) else str(value).strip()
    try:
        return READERS[setting](text, constants)
    except RecipeError as error:
        raise type(error)(f"{setting} = {shorten(text, 40)}: {error.message}", error.hint) from None


def read_number(text: str, constants: Values = BUILT_IN) -> float:
    """A number or a sum, with a decimal comma or a per cent sign if it likes."""
    text = plain_number(text)
    try:
        number = float(text)
    except ValueError:
        if _is_sum(text, constants):
            return expression.evaluate(text, constants)
        raise RecipeError("this is not a number.") from None
    if not math.isfinite(number):
        raise RecipeError("this is not a finite number.")
    return number + 0.0


def _is_sum(text: str, constants: Values) -> bool:
    try:
        return expression.names(text) <= constants.keys()
    except RecipeError:
        if text.count("(") > 1:  # plainly meant as one, so the parser's own message says more
            raise
        return False


def plain_number(text: str) -> str:
    """Spell `22,5` and `30%` as an expression would."""
    text = text.strip().replace("−", "-").replace("–", "-")
    if "(" not in text:
        text = re.sub(r"(?<=\d),(?=\d)", ".", text)
    return f"{text[:-1]}/100" if text.endswith("%") else text


def _degrees(text: str, constants: Values) -> float:
    if _PLAIN_DEGREES.fullmatch(text):
        return float(text) + 0.0
    unit = re.search(r"(?i)(?:(?:[°º˚◦∘]|deg(?:rees?|s)?|(?<=\d)o)|(rad(?:ians?|s)?))$", text)
    number = read_number(text[: unit.start()] if unit else text, constants)
    in_radians = unit[1] if unit else re.search(r"(?i)(?<!/)(?:π|(?<![a-z])pi\b)", "".join(text.split()))
    if abs(number) > 1e9:
        raise RecipeError("this is too large for an angle.", "Give degrees, such as 22.5.")
    return round(math.degrees(number), 12) if in_radians else number


def _whole(text: str, constants: Values) -> int:
    if re.fullmatch(r"[-+]?[0-9]{1,40}", text):
        return int(text)
    number = read_number(text, constants)
    if not number.is_integer():
        raise RecipeError("this is not a whole number.")
    return int(number)


def _iterations(text: str, constants: Values) -> int | None:
    if text.lower() in ("auto", "none"):
        return None
    if re.fullmatch(r"\d{1,3}(,\d{3})+", text):
        text = text.replace(",", "")
    count = _whole(text, constants)
    if count < 0:
        raise RecipeError("this cannot be negative.", "Give a count from 0 up, or auto.")
    if count > MAX_ITERATIONS:
        raise TooLargeError(f"the limit is {MAX_ITERATIONS:,} iterations.", "Give fewer, or auto.")
    return count


def _seed(text: str, constants: Values) -> int:
    seed = _whole(text, constants)
    if abs(seed) >= 2**64:
        raise RecipeError("a seed has at most 64 bits.", "Give a smaller whole number.")
    return seed


def _between(low: float, high: float) -> Callable[[str, Values], float]:
    def read(text: str, constants: Values) -> float:
        number = read_number(text, constants)
        if not low <= number <= high:
            raise RecipeError(f"this must be between {low:g} and {high:g}.")
        return number

    return read


def _angle_jitter(text: str, constants: Values) -> float:
    if text.endswith("%"):
        raise RecipeError("this is in degrees, not a share of the angle.", "Write it as angle_jitter = 5.")
    degrees = _degrees(text.removeprefix("±"), constants)
    if degrees < 0:
        raise RecipeError("this cannot be negative.")
    return degrees


def _one_of(*choices: str) -> Callable[[str, Values], str]:
    def read(text: str, _: Values) -> str:
        if text.lower() not in choices:
            raise RecipeError("this is not one of its values.", suggest(text[:40], choices))
        return text.lower()

    return read


def _symbols(text: str, _: Values) -> str:
    listed = re.sub(r"\band\b|[\s,ε]", "", text)
    if stray := re.search(r"[;:=()→]", listed):
        raise RecipeError(f"{stray[0]} cannot be a symbol.", "List the symbols, as in draw = AB.")
    return "".join(sorted(set(SYMBOL.findall(listed)) - {"[", "]", "_"}))


def _view(text: str, constants: Values) -> tuple[float, float]:
    inner = text[1:-1] if text[:1] + text[-1:] in ("()", "[]") else text
    angles = re.split(r",\s+|\s+" if re.search(r"\s", inner.strip()) else ",", inner.strip())
    if len(angles) > 2:
        raise RecipeError("a view is two angles.", "Give azimuth and elevation, as in view = 30 20.")
    azimuth, elevation = (_degrees(angle, constants) for angle in [*angles, "0"][:2])
    return azimuth, elevation


def _tropism(text: str, constants: Values) -> tuple[float, ...]:
    text = text.rstrip(", ")
    inner = (text[1:-1] if text[:1] + text[-1:] in ("()", "[]") else text).strip()
    numbers = re.split(r",?\s+" if re.search(r"(?<!,)\s", inner) else r",\s*", inner)
    if len(numbers) not in (2, 3):
        raise RecipeError(
            "a tropism is a direction: x, y and, if you like, z.",
            "Give its strength apart, as in tropism = 0 -1 0; susceptibility = 0.2.",
        )
    return tuple(_between(-1e6, 1e6)(number, constants) for number in [*numbers, "0"][:3])


def _interpretation_depth(text: str, constants: Values) -> int:
    if not 1 <= (depth := _whole(text, constants)) <= MAX_INTERPRETATION_DEPTH:
        raise RecipeError(f"this must be between 1 and {MAX_INTERPRETATION_DEPTH}.")
    return depth


def _boundary(text: str, _: Values) -> str:
    import shapely

    hint = "Write it as POLYGON((-5 0, 5 0, 0 20, -5 0)), ending at its first point."
    # Checked first because the reader recurses into nested collections without a limit.
    if not re.fullmatch(r"(?i)(multi)?polygon\s*\([-+0-9e.,()\s]*\)", text):
        raise RecipeError("this is not a WKT polygon.", hint)
    if any(abs(float(number)) > 1e12 for number in re.findall(expression.NUMBER, text)):
        raise RecipeError("a corner is more than 1e12 steps away.")
    try:
        shape = shapely.from_wkt(" ".join(text.split()))
    except shapely.errors.ShapelyError:
        raise RecipeError("this is not a WKT polygon.", hint) from None
    if not shape.is_valid or not shape.area:
        raise RecipeError(f"this polygon has no clear inside ({shapely.is_valid_reason(shape)}).", hint)
    if shape.distance(shapely.Point(0, 0)) > 1e-9:
        raise RecipeError("the plant starts at 0 0, outside this polygon.", "Move it, or add a stem to it.")
    outline = shapely.to_wkt(shapely.force_2d(shape), rounding_precision=9)
    return outline.replace("POLYGON (", "POLYGON(")


READERS: dict[str, Callable[[str, Values], Any]] = {
    **dict.fromkeys(("angle", "offset", "left", "right", "heading", "azimuth", "elevation"), _degrees),
    "iterations": _iterations,
    "view": _view,
    "draw": _symbols,
    "ignore": _symbols,
    "width": _between(1e-6, 1e6),
    "taper": _between(0, 100),
    "length_factor": _between(1e-6, 1e6),
    "seed": _seed,
    "choose": _one_of("symbol", "iteration", "once"),
    "angle_jitter": _angle_jitter,
    "length_jitter": _between(0, 1),
    "waviness": _between(0, 10),
    "dialect": _one_of(FRACTINT, INKSCAPE, OWN_DIALECT),
    "boundary": _boundary,
    "tropism": _tropism,
    "tropism_angle": _degrees,
    "susceptibility": _between(-100, 100),
    "interpretation_depth": _interpretation_depth,
    "warp": lambda text, _: warp_text(moves_of(text)),
}
_NOT_NUMERIC = ("view", "draw", "ignore", "choose", "dialect", "boundary", "tropism", "warp")
NUMERIC = tuple(setting for setting in READERS if setting not in _NOT_NUMERIC)
ALL_NAMES = (*READERS, *_SHORT_NAMES, *BORROWED_NAMES)
