"""One find set on the tips, the edges or the faces of another.

The guest is grown to a small figure, and the host draws it by an interpretation rule, so the host grows as
it did and its iterations are fitted to the two together.
"""

import cmath
import math
import re
from collections.abc import Iterator, Sequence
from random import Random
from typing import NamedTuple, Self

from lsys_gen.recipe import Recipe, Rule
from lsys_gen.recipe.expression import number_text
from lsys_gen.search.archive import Archive, Parent
from lsys_gen.search.emitter import Breeder, Parents
from lsys_gen.search.plan import Plan
from lsys_gen.search.words import modules, turn_by, with_word

MOST_STEPS = 40  # in a guest's figure, which is drawn hundreds of times
MOST_ITERATIONS = 6

_NOT_A_GUEST = re.compile(r"[(<&^/\\{]|(?<!-)>|dialect|offset| : ")


class Figure(NamedTuple):
    """A word whose turns are in degrees, where it takes the turtle, and the circle round its steps."""

    word: str
    end: complex
    heading: float
    centre: complex
    radius: float


class Composition(Breeder):
    name = "composition"
    modes = ("evolve",)
    learns = True
    brood = 3

    @classmethod
    def for_plan(cls, plan: Plan) -> Sequence[Self]:
        return [cls(0.04)]

    def parents(self, archive: Archive, rng: Random) -> Iterator[Parents]:
        hosts = archive.suitable(lambda: archive.elite(rng), _can_host)
        guests = archive.suitable(lambda: archive.elite(rng), lambda one: not _NOT_A_GUEST.search(one.line))
        return (host + guest for host, guest in zip(hosts, guests, strict=False))

    def child(self, parents: Parents, number: int, plan: Plan, rng: Random) -> Recipe:
        host, guest = (parent.recipe for parent in parents)
        ways = [on_faces, on_tips, on_edges]
        for way in ways[number:] + ways[:number] if guest.is_plain else ():
            if (composed := way(host, guest, rng)) != host:
                return composed
        return host


def on_edges(host: Recipe, guest: Recipe, rng: Random) -> Recipe:
    """Each step of the host is drawn as the guest's figure, stretched between the step's ends."""
    unit = next((symbol for symbol in guest.axiom if any(rule.symbol == symbol for rule in guest.rules)), "F")
    figure = _figure(guest.replace(axiom=unit), rng.choice((8, 16, MOST_STEPS)))
    if figure is None or abs(figure.end) < figure.radius:
        return host
    slant, reach = math.degrees(cmath.phase(figure.end)), _number(abs(figure.end), 7)
    word = turn_by(-slant) + figure.word + turn_by(slant - figure.heading)
    steps = {(module[0], "(" in module) for module in modules(host.words, host) if _is_step(module, host)}
    rules = [
        Rule(symbol, f"[>(s/{reach}){word}]f(s)", params=("s",))
        if sized
        else Rule(symbol, f"[<({reach}){word}]f")
        for symbol, sized in sorted(steps)
    ]
    return host.replace(interpretation=tuple(rules))


def on_tips(host: Recipe, guest: Recipe, rng: Random) -> Recipe:
    """Each bud that the host has yet to grow is drawn as the guest's figure."""
    if (figure := _figure(guest, MOST_STEPS)) is None:
        return host
    size = _number(2 ** rng.uniform(-1.7, 0.7) / figure.radius, 3)
    buds = {}
    for rule in host.rules:
        if rule.symbol.isalpha() and rule.symbol not in host.draw + "f" and "[" in rule.word:
            lengths = [name for name in rule.params if re.search(rf"[FG]\({name}[)*]", rule.word)]
            word = f"[>({'*'.join([size, *lengths[:1]])}){_centred(figure, ahead=True)}]"
            buds[rule.symbol, len(rule.params)] = Rule(rule.symbol, word, params=rule.params)
    return host.replace(interpretation=tuple(buds.values()))


def on_faces(host: Recipe, guest: Recipe, rng: Random) -> Recipe:
    """Each regular polygon that a rule of the host draws gets the guest's figure in its middle."""
    mark = next((letter for letter in "ZWVU" if letter not in host.words), None)
    if not host.is_plain or host.offset or not mark or (figure := _figure(guest, MOST_STEPS)) is None:
        return host
    for index, rule in enumerate(host.rules):
        if face := _face(rule.word, host):
            start, centre, room = face
            growth = [len(one.word) for one in host.rules if set(one.word) == {one.symbol} == {"F"}]
            size = _number(room * rng.uniform(0.5, 0.95) / figure.radius, 3)
            word = f"[>(s){_move(centre)}>({size}){_centred(figure, ahead=False)}]"
            marked = with_word(host, index, [rule.word[:start], f"{mark}(1)", rule.word[start:]])
            grown = [Rule(mark, f"{mark}(s*{factor})", params=("s",)) for factor in growth]
            return marked.replace(
                rules=(*marked.rules, *grown), interpretation=(Rule(mark, word, params=("s",)),)
            )
    return host


def _can_host(parent: Parent) -> bool:
    return parent.emitter != "arrangement" and not re.search(
        r"interpretation|dialect|draw =|warp =|susceptibility|i<=count|[{&]", parent.line
    )


def _is_step(module: str, recipe: Recipe) -> bool:
    return module.partition("(")[0] in tuple(recipe.draw) and "," not in module


def _figure(guest: Recipe, most_steps: int) -> Figure | None:
    """The guest at its deepest iteration that is small enough, or None if it never bends by then."""
    rules, word, best = str.maketrans({rule.symbol: rule.word for rule in guest.rules}), guest.axiom, None
    for _ in range(MOST_ITERATIONS):
        if sum(map(word.count, guest.draw)) > most_steps or len(word) > 20 * most_steps:
            break
        best, word = word, word.translate(rules)
    if best is None:
        return None
    spelt, place, heading, unspelt, points = "", 0j, 0.0, 0.0, []
    stack: list[tuple[complex, float]] = []
    for symbol in best:
        if symbol in "+-|":
            turn = {"+": guest.angle, "-": -guest.angle, "|": 180}[symbol]
            heading, unspelt = heading + turn, unspelt + turn
        elif symbol == "]":
            spelt, (place, heading), unspelt = spelt + "]", stack.pop(), 0.0
        elif symbol in guest.draw + "f[":
            spelt, unspelt = spelt + turn_by(unspelt) + (symbol if symbol in "f[" else "F"), 0.0
            if symbol == "[":
                stack.append((place, heading))
            else:
                points += [place, place := place + cmath.rect(1, math.radians(heading))]
    if spelt.count("F") < 3 or "(" not in spelt:
        return None
    centre = sum(points) / len(points)
    radius = max(abs(point - centre) for point in points)
    return Figure(spelt.replace("[]", ""), place, heading - unspelt, centre, radius)


def _centred(figure: Figure, ahead: bool) -> str:
    """The figure's word, with its middle where the turtle stands, or else straight ahead of there."""
    if ahead:
        is_round_start = abs(figure.centre) < 1e-6
        return turn_by(0 if is_round_start else -math.degrees(cmath.phase(figure.centre))) + figure.word
    return _move(-figure.centre) + figure.word


def _move(to: complex) -> str:
    """Go there without drawing, and keep the heading."""
    slant = math.degrees(cmath.phase(to))
    return f"{turn_by(slant)}f({_number(abs(to), 7)}){turn_by(-slant)}" if abs(to) > 1e-6 else ""


def _face(word: str, host: Recipe) -> tuple[int, complex, float] | None:
    """Where a closed path starts in a word, its middle as seen from there, and the room round that."""
    for start in (at for at, symbol in enumerate(word) if symbol in host.draw):
        place, heading, depth, middles = 0j, 0.0, 0, []
        for symbol in word[start:]:
            depth += (symbol == "[") - (symbol == "]")
            if depth < 0 or (not depth and symbol in "<>"):
                break
            if not depth and symbol in "+-":
                heading += host.angle if symbol == "+" else -host.angle
            elif not depth and symbol in host.draw:
                step = cmath.rect(1, math.radians(heading))
                middles.append(place + step / 2)
                if abs(place := place + step) < 1e-6:
                    centre = sum(middles) / len(middles)
                    if (room := min(abs(middle - centre) for middle in middles)) > 0.25 and len(middles) > 2:
                        return start, centre, room
                    break
    return None


def _number(value: float, digits: int) -> str:
    return number_text(float(f"{value:.{digits}g}"))
