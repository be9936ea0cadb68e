"""The turtle's inner loops. Each reads a word's codes, and tables of what a code does and by how much."""

import math

import numpy as np

from lsys_gen.compiled import kernel

# What a code does to the turtle. Fractint's turtle has a second heading, and can swap left with right.
REST, DRAW, DRAW_SECOND, TURN, PUSH, POP, MOVE, MOVE_SECOND = range(8)
TURN_SECOND, TURN_UNSWAPPED, SWAP, SCALE, PITCH, ROLL, LEVEL = range(8, 15)

# What a code does to the line.
SET_WIDTH, SCALE_WIDTH, SET_PEN, SHIFT_PEN, NOTE_STYLE = range(15, 20)

Tropism = tuple[np.ndarray, float, float, float]
"""Which codes bend the turtle, and the direction times the susceptibility. With none, there are no codes."""

# Headings are whole numbers of these parts, so that turns cancel exactly however many there are.
DEGREE = 10**15
CIRCLE = 360 * DEGREE

_SCATTER = 0x2545F4914F6CDD1D  # odd, with well-mixed bits: spreads headings over the table of directions


@kernel
def count_steps(codes: np.ndarray, actions: np.ndarray) -> tuple[int, int]:
    """How many symbols draw, and how deep the brackets go."""
    segments = depth = deepest = 0
    for code in codes:
        action = actions[code]
        segments += (action == DRAW) + (action == DRAW_SECOND)
        depth += (action == PUSH) - (action == POP)
        deepest = max(deepest, depth)
    return segments, deepest


@kernel
def apply_arguments(
    codes: np.ndarray,
    actions: np.ndarray,
    usual: np.ndarray,
    arguments: np.ndarray,
    readings: np.ndarray,
    amounts: np.ndarray,
) -> None:
    """Fill in each symbol's amount: its first argument, or else the usual one of its code."""
    source = 0
    for i in range(len(codes)):
        code = codes[i]
        amount, action = usual[code], actions[code]
        if readings[code, 0]:
            amount = arguments[np.uint64(source)] * readings[code, 1]
            if readings[code, 2]:
                amount = 1 / amount
            elif action == SET_PEN:
                amount = np.fmod(amount, 256)
            elif abs(amount) >= 360 and (action == TURN or PITCH <= action <= ROLL):
                amount = np.fmod(amount, 360)
        amounts[i], source = amount, source + readings[code, 0]


@kernel
def direction(heading: int) -> tuple[float, float]:
    """The cosine and sine of a heading, exact at right angles."""
    quarter = heading // (90 * DEGREE)
    radians = (heading - quarter * 90 * DEGREE) * (math.pi / 180 / DEGREE)
    x, y = math.cos(radians), math.sin(radians)
    if quarter & 1:
        x, y = -y, x
    return (-x, -y) if quarter & 2 else (x, y)


@kernel
def walk(
    codes: np.ndarray,
    actions: np.ndarray,
    amounts: np.ndarray,
    is_each: bool,
    heading: int,
    places: np.ndarray,
    bearings: np.ndarray,
    segments: np.ndarray,
    depths: np.ndarray,
    tropism: Tropism,
) -> None:
    """Walk in the plane, filling `segments` and `depths`.

    `places` and `bearings` are the stack, three columns each. Their last 256 rows remember the directions
    of recent headings, and the caller sets those of `bearings` to -1.
    """
    x = y = 0.0
    step = 1.0
    second, sense = heading, 1
    depth = count = 0
    memory = len(places) - 256
    bends, pull_x, pull_y, _ = tropism
    for at in range(len(codes)):
        code = codes[at]
        action, amount = actions[code], amounts[np.uint64(at if is_each else code)]
        if action == TURN:
            heading += sense * int(amount * DEGREE)
            heading += CIRCLE * ((heading < 0) - (heading >= CIRCLE))
        elif action == REST:
            pass
        elif action <= DRAW_SECOND or MOVE <= action <= MOVE_SECOND:
            along = heading if action == DRAW or action == MOVE else second  # noqa: SIM109
            slot = np.uint64(memory + (((along * _SCATTER) >> 55) & 255))
            if bearings[slot, 0] != along:
                bearings[slot, 0] = along
                places[slot, 0], places[slot, 1] = direction(along)
            length = step * amount
            to_x, to_y = x + length * places[slot, 0], y + length * places[slot, 1]
            if action <= DRAW_SECOND:
                segments[count, 0], segments[count, 1], segments[count, 2], segments[count, 3] = (
                    x,
                    y,
                    to_x,
                    to_y,
                )
                depths[count] = depth
                count += 1
            x, y = to_x, to_y
            if len(bends) and bends[code]:
                radians = places[slot, 0] * pull_y - places[slot, 1] * pull_x
                along = (along + int(np.fmod(math.degrees(radians), 360) * DEGREE)) % CIRCLE
                heading, second = (along, second) if action == DRAW else (heading, along)
        elif action == PUSH:
            places[depth, 0], places[depth, 1], places[depth, 2] = x, y, step
            bearings[depth, 0], bearings[depth, 1], bearings[depth, 2] = heading, second, sense
            depth += 1
        elif action == POP and depth:
            depth -= 1
            x, y, step = places[depth, 0], places[depth, 1], places[depth, 2]
            heading, second, sense = bearings[depth, 0], bearings[depth, 1], bearings[depth, 2]
        elif action == SCALE:
            step *= amount
        elif action == SWAP:
            sense = -sense
        elif action == TURN_SECOND:
            second = (second + sense * int(amount * DEGREE)) % CIRCLE
        elif action == TURN_UNSWAPPED:
            heading = (heading + int(amount * DEGREE)) % CIRCLE


@kernel
def stamp(
    flat: np.ndarray,
    rules: np.ndarray,
    iterations: int,
    actions: np.ndarray,
    amounts: np.ndarray,
    heading: int,
    places: np.ndarray,
    marks: np.ndarray,
    segments: np.ndarray,
    depths: np.ndarray,
) -> int:
    """Draw straight from fixed rules, copying what a code drew before if it had as many iterations to go.

    `stamping.stamped` prepares `flat` and `rules`. A row of `places` and of `marks` is a turtle, as x, y and
    step, and as heading, bracket depth and segments so far. Each part has one where it starts and one where
    it ends, and the last rows are the stack of brackets. `segments` is flat. Gives their number.
    """
    x = y = cos = sin = 0.0
    step, faced = 1.0, -1
    count = depth = part = 0
    at, end, left = rules[-1, 0], rules[-1, 1], iterations
    while at < end or part:
        if at == end:
            places[part + 1, 0], places[part + 1, 1], places[part + 1, 2] = x, y, step
            marks[part + 1, 0], marks[part + 1, 1], marks[part + 1, 2] = heading, 1, count
            at, end, left, part = marks[part, 3], marks[part, 4], marks[part + 1, 3], marks[part + 1, 4]
            continue
        code = flat[at]
        at += 1
        own, ahead, action = min(left, rules[code, 4]), heading, actions[code]
        opens = own > 0 or (own == 0 and rules[code, 2] > 0)
        first = rules[code, 5] + 2 * own
        scale = step / places[first, 2] if opens and marks[first + 1, 1] else 0.0
        # A copy much larger than its original would magnify rounding errors, so that is drawn afresh.
        copies = 0 < abs(scale) < 64
        if opens and not copies:
            places[first, 0], places[first, 1], places[first, 2] = x, y, step
            marks[first, 0], marks[first, 1], marks[first, 2] = heading, depth, count
            marks[first, 3], marks[first, 4], marks[first + 1, 3], marks[first + 1, 4] = at, end, left, part
            column = 0 if own else 2
            at, end, left, part = rules[code, column], rules[code, column + 1], own - 1, first
        elif copies or action == DRAW or action == MOVE:  # noqa: SIM109
            if copies:
                ahead -= marks[first, 0]
                ahead += CIRCLE * (ahead < 0)
            if ahead != faced:
                faced = ahead
                cos, sin = direction(ahead)
            if copies:
                a, b, from_x, from_y = scale * cos, scale * sin, places[first, 0], places[first, 1]
                start, size = marks[first, 2], marks[first + 1, 2] - marks[first, 2]
                source, target = segments[4 * start : 4 * (start + size)], segments[4 * count :]
                for i in range(2 * size):
                    u, v = source[2 * i] - from_x, source[2 * i + 1] - from_y
                    target[2 * i], target[2 * i + 1] = x + (a * u - b * v), y + (b * u + a * v)
                deeper, levels, new_levels = depth - marks[first, 1], depths[start:], depths[count:]
                for i in range(size):
                    new_levels[i] = levels[i] + deeper
                u, v = places[first + 1, 0] - from_x, places[first + 1, 1] - from_y
                x, y, step = x + (a * u - b * v), y + (b * u + a * v), scale * places[first + 1, 2]
                heading, count = (marks[first + 1, 0] + ahead) % CIRCLE, count + size
            else:
                length = step * amounts[code]
                to_x, to_y = x + length * cos, y + length * sin
                if action == DRAW:
                    segments[4 * count], segments[4 * count + 1], depths[count] = x, y, depth
                    segments[4 * count + 2], segments[4 * count + 3] = to_x, to_y
                    count += 1
                x, y = to_x, to_y
        elif action == TURN:
            heading = (heading + int(amounts[code] * DEGREE)) % CIRCLE
        elif action == PUSH:
            depth += 1
            places[-depth, 0], places[-depth, 1], places[-depth, 2], marks[-depth, 0] = x, y, step, heading
        elif action == POP:
            x, y, step, heading = places[-depth, 0], places[-depth, 1], places[-depth, 2], marks[-depth, 0]
            depth -= 1
        elif action == SCALE:
            step *= amounts[code]
    return count


@kernel
def rotate(frame: np.ndarray, first: int, second: int, degrees: float) -> None:
    """Turn one axis of a frame towards another."""
    cosine, sine = direction(int(degrees * DEGREE) % CIRCLE)
    for i in range(3):
        a, b = frame[first, i], frame[second, i]
        frame[first, i], frame[second, i] = cosine * a + sine * b, cosine * b - sine * a


@kernel
def level(frame: np.ndarray) -> None:
    """Roll a frame until its left axis is horizontal. One that heads straight up or down stays as it is."""
    x, y, z = frame[0, 0], frame[0, 1], frame[0, 2]
    across = math.hypot(x, z)
    if across > 1e-9:
        frame[1, 0], frame[1, 1], frame[1, 2] = z / across, 0.0, -x / across
        frame[2, 0], frame[2, 1], frame[2, 2] = -x * y / across, across, -y * z / across


@kernel
def bend(frame: np.ndarray, x: float, y: float, z: float) -> None:
    """Turn a frame about the cross product of its heading and a pull, by that product's length in radians."""
    a = frame[0, 1] * z - frame[0, 2] * y
    b = frame[0, 2] * x - frame[0, 0] * z
    c = frame[0, 0] * y - frame[0, 1] * x
    radians = math.sqrt(a * a + b * b + c * c)
    if radians < 1e-15:
        return
    a, b, c = a / radians, b / radians, c / radians
    cosine, sine = math.cos(radians), math.sin(radians)
    for i in range(3):
        u, v, w = frame[i, 0], frame[i, 1], frame[i, 2]
        along = (a * u + b * v + c * w) * (1 - cosine)
        frame[i, 0] = u * cosine + (b * w - c * v) * sine + a * along
        frame[i, 1] = v * cosine + (c * u - a * w) * sine + b * along
        frame[i, 2] = w * cosine + (a * v - b * u) * sine + c * along


@kernel
def walk_3d(
    codes: np.ndarray,
    actions: np.ndarray,
    amounts: np.ndarray,
    is_each: bool,
    stack: np.ndarray,
    camera: np.ndarray,
    segments: np.ndarray,
    depths: np.ndarray,
    tropism: Tropism,
) -> None:
    """Walk in space, filling `depths`, and `segments` as projected on the two rows of `camera`.

    A frame in `stack` has five rows: heading, left, up, place, and the step. The first holds the start.
    """
    depth = count = 0
    bends, pull_x, pull_y, pull_z = tropism
    for at in range(len(codes)):
        code, frame = codes[at], stack[depth]
        action, amount = actions[code], amounts[np.uint64(at if is_each else code)]
        if action == DRAW or action == MOVE:  # noqa: SIM109
            x = y = to_x = to_y = 0.0
            for i in range(3):
                x, y = x + camera[0, i] * frame[3, i], y + camera[1, i] * frame[3, i]
                frame[3, i] += frame[4, 0] * amount * frame[0, i]
                to_x, to_y = to_x + camera[0, i] * frame[3, i], to_y + camera[1, i] * frame[3, i]
            if action == DRAW:
                segments[count, 0], segments[count, 1], segments[count, 2], segments[count, 3] = (
                    x,
                    y,
                    to_x,
                    to_y,
                )
                depths[count] = depth
                count += 1
            if len(bends) and bends[code]:
                bend(frame, pull_x, pull_y, pull_z)
        elif action == TURN or action == PITCH or action == ROLL:  # noqa: SIM109
            axis = 0 if action == TURN else 1 if action == ROLL else 2
            rotate(frame, axis, (axis + 1) % 3, amount)
        elif action == PUSH:
            depth += 1
            for i in range(15):
                stack[depth, i // 3, i % 3] = frame[i // 3, i % 3]
        elif action == POP and depth:
            depth -= 1
        elif action == SCALE:
            frame[4, 0] *= amount
        elif action == LEVEL:
            level(frame)


@kernel
def assign_style(
    codes: np.ndarray,
    actions: np.ndarray,
    amounts: np.ndarray,
    is_each: bool,
    taper: float,
    stack: np.ndarray,
    widths: np.ndarray,
    pens: np.ndarray,
) -> None:
    """Fill in the width and the pen of each segment. The first row of `stack` holds those at the start."""
    width, pen = stack[0, 0], stack[0, 1]
    depth = count = 0
    for at in range(len(codes)):
        code = codes[at]
        action, amount = actions[code], amounts[np.uint64(at if is_each else code)]
        if action == DRAW or action == DRAW_SECOND or action == NOTE_STYLE:  # noqa: SIM109
            widths[count], pens[count] = width, pen
            width *= 1.0 if action == NOTE_STYLE else taper
            count += 1
        elif action == PUSH:
            stack[depth, 0], stack[depth, 1] = width, pen
            depth += 1
        elif action == POP and depth:
            depth -= 1
            width, pen = stack[depth, 0], stack[depth, 1]
        elif action == SET_WIDTH:
            width = amount
        elif action == SCALE_WIDTH:
            width *= amount
        elif action == SET_PEN:
            pen = int(amount) & 255
        elif action == SHIFT_PEN:
            pen = int(pen + amount) & 255


@kernel
def is_within(numbers: np.ndarray, reach: float) -> bool:
    """Whether every one is a number, and nearer to 0 than this."""
    within = 0
    for i in range(len(numbers)):
        within += abs(numbers[i]) < reach
    return within == len(numbers)


@kernel
def bounds(segments: np.ndarray) -> tuple[float, float, float, float]:
    """`xmin, ymin, xmax, ymax` of at least one segment."""
    xmin = xmax = segments[0, 0]
    ymin = ymax = segments[0, 1]
    for i in range(len(segments)):
        xmin, xmax = (
            min(xmin, min(segments[i, 0], segments[i, 2])),
            max(xmax, max(segments[i, 0], segments[i, 2])),
        )
        ymin, ymax = (
            min(ymin, min(segments[i, 1], segments[i, 3])),
            max(ymax, max(segments[i, 1], segments[i, 3])),
        )
    return xmin + 0.0, ymin + 0.0, xmax + 0.0, ymax + 0.0
