"""Sifting hundreds of thousands of rules a second by the outline of what they would draw.

The convex hull of a symbol after n iterations follows from its rule and the hulls after n - 1, with no
drawing. A hull is kept as its support function. The sizes of that function's Fourier terms do not depend on
pose, so they reject most rules at once. For the rest the phases give the pose, and a few points of the
drawing are tested against the ink.

A word is a row of items. Each item is a turn, followed by a letter or a bracket.
"""

import numpy as np

from lsys_gen.compiled import allocating_kernel

LETTERS = "FGXY"  # the first two draw
PUSH, POP, NOTHING = 4, 5, 6
AXIOM = 4  # the words of a grammar are a rule for each letter, and then the axiom
DIRECTIONS = 120  # so that a turn by any common angle is a whole number of them
TERMS = 16  # the real and imaginary parts of Fourier terms 1 to 8
DEEPEST = 16
LONGEST = 40  # items in a word
MOST_STEPS = 200_000
CELLS = 28  # across the coarse grid on which cover is measured
TURNS_TRIED = 96

_ANGLES = np.arange(DIRECTIONS) * (2 * np.pi / DIRECTIONS)
COSINES, SINES = np.cos(_ANGLES).astype(np.float32), np.sin(_ANGLES).astype(np.float32)
BASIS = (np.exp(-1j * np.outer(_ANGLES, np.arange(1, 9))) / DIRECTIONS).view(float).astype(np.float32)
WAVES = np.exp(2j * np.pi / TURNS_TRIED * np.outer(np.arange(TURNS_TRIED), np.arange(1, 9)))
WEIGHTS = np.array([0, 0.1, 1, 1, 1, 1, 1, 1])  # the first term is place, and a stretch upsets the second


@allocating_kernel
def sift(
    turns: np.ndarray,
    letters: np.ndarray,
    spans: np.ndarray,
    angle: float,
    axiom_turns: np.ndarray,
    axiom_letters: np.ndarray,
    terms: np.ndarray,
    sizes: np.ndarray,
    depth: np.ndarray,
    cells: np.ndarray,
    best: np.ndarray,
) -> None:
    """Put the grammars that look most like the picture into `best`.

    Args:
        turns: For each grammar, the turn of each item, in angles.
        letters: For each grammar, the letter of each item.
        spans: For each letter, the first item of its rule and the one after the last. Equal if it has none.
        angle: In radians.
        axiom_turns: For each axiom to try, the turn of each item, in radians.
        axiom_letters: The letters of those items.
        terms: The Fourier terms of the picture's hull, from the first.
        sizes: The mean of its support function; its lines' radius, and their least and likely length; the
            cost of more length than that, and the most allowed.
        depth: How far each pixel is outside the ink.
        cells: The share of the ink in each cell of a coarse grid.
        best: Rows of cost, grammar, axiom, iterations, mirrored, scale and shift. Only a lower cost gets in.
    """
    hulls = np.zeros(DEEPEST * 5 * 2 * DIRECTIONS + 1, np.float32)  # each twice over, to save wrapping round
    moves, facings = np.zeros(DEEPEST * 5, np.complex128), np.ones(DEEPEST * 5, np.complex128)
    spins, lengths = np.zeros(DEEPEST * 5), np.zeros(DEEPEST * 5)
    # Each letter that draws, in each word: where it starts, how it faces, and which word it stands for.
    places = np.zeros((DEEPEST * 5, LONGEST, 2), np.complex128)
    children, counts = np.zeros((DEEPEST * 5, LONGEST), np.int64), np.zeros(DEEPEST * 5, np.int64)
    stack, own, errors = (
        np.zeros((LONGEST, 3), np.complex128),
        np.zeros(TERMS, np.float32),
        np.zeros(TURNS_TRIED),
    )
    rotations = np.exp(1j * angle * np.arange(-16, 17))
    axiom_rotations = np.exp(1j * axiom_turns)
    width, directions = np.uint64(2 * DIRECTIONS), np.uint64(DIRECTIONS)
    for letter in range(2):
        moves[letter], lengths[letter] = 1, 1
        for k in range(2 * DIRECTIONS):
            hulls[letter * 2 * DIRECTIONS + k] = max(COSINES[k % DIRECTIONS], 0)
    worst = 0
    for row in range(len(turns)):
        for level in range(1, DEEPEST):
            wanted, drawn = False, False
            for job in range(AXIOM + len(axiom_turns)):
                word, axiom = level * 5 + min(job, AXIOM), job - AXIOM
                if axiom < 0 and spans[job, 0] == spans[job, 1]:
                    continue
                first, last = (spans[job, 0], spans[job, 1]) if axiom < 0 else (0, axiom_turns.shape[1])
                at, facing, spin, length, count, open_ = 0j, 1 + 0j, 0.0, 0.0, 0, 0
                out = np.uint64(word) * width
                for item in range(first, last):
                    if axiom < 0:
                        letter, source = letters[row, item], level - 1
                        spin += turns[row, item] * angle
                        facing *= rotations[turns[row, item] + 16]
                    else:
                        letter, source = axiom_letters[axiom, item], level
                        spin += axiom_turns[axiom, item]
                        facing *= axiom_rotations[axiom, item]
                    if letter == PUSH:
                        stack[open_, 0], stack[open_, 1], stack[open_, 2] = at, facing, spin
                        open_ += 1
                    elif letter == POP:
                        open_ -= 1
                        at, facing, spin = stack[open_, 0], stack[open_, 1], stack[open_, 2].real
                    elif letter < PUSH:
                        child = letter + (source * 5 if spans[letter, 0] < spans[letter, 1] else 0)
                        if lengths[child] > 0:
                            back = -spin / (2 * np.pi)
                            back = min((back - np.floor(back)) * DIRECTIONS, DIRECTIONS - 1e-6)
                            start, part = (
                                np.uint64(child) * width + np.uint64(back),
                                np.float32(back - int(back)),
                            )
                            x, y = np.float32(at.real), np.float32(at.imag)
                            floor = np.float32(0 if count else -1e30)
                            for k in range(directions):
                                low = hulls[start + k]
                                value = low + part * (hulls[start + k + np.uint64(1)] - low)
                                value += x * COSINES[k] + y * SINES[k]
                                before = hulls[out + k] + floor
                                hulls[out + k] = value if value > before else before
                            places[word, count, 0], places[word, count, 1] = at, facing
                            children[word, count] = child
                            count += 1
                            length += lengths[child]
                        at += facing * moves[child]
                        facing *= facings[child]
                        spin += spins[child]
                moves[word], facings[word], spins[word] = at, facing, spin
                lengths[word], counts[word] = length, count
                if axiom < 0:
                    for k in range(directions):
                        hulls[out + directions + k] = hulls[out + k]
                    continue
                if length == 0:
                    continue
                drawn, mean = True, 0.0
                for k in range(0, DIRECTIONS, 5):
                    mean += hulls[word * 2 * DIRECTIONS + k] * (5 / DIRECTIONS)
                inked = length * sizes[0] / mean
                # More line than the ink needs is a scribble, unless it goes over itself.
                excess = sizes[4] * np.log(max(inked / sizes[3], 1))
                limit = best[worst, 0] - excess
                if length > MOST_STEPS or limit <= 0 or inked > sizes[5]:
                    continue
                wanted = wanted or sizes[0] / mean > 1
                if inked < sizes[2]:
                    continue
                own[:] = 0
                for k in range(directions):
                    for term in range(TERMS):
                        own[term] += hulls[out + k] * BASIS[k, term]
                error = 0.0
                for term in range(1, 8):
                    size = np.sqrt(own[2 * term] ** 2 + own[2 * term + 1] ** 2) / mean
                    theirs = np.sqrt(terms[term].real ** 2 + terms[term].imag ** 2) / sizes[0]
                    error += WEIGHTS[term] * (size - theirs) ** 2
                if error < limit**2:
                    tree = places, children, counts, lengths
                    found = _lay(own, mean, word, tree, terms, sizes, depth, cells, limit, errors)
                    if found[0] < limit:
                        cost, mirrored, scale, shift = found
                        best[worst, 0], best[worst, 1], best[worst, 2] = cost + excess, row, axiom
                        best[worst, 3], best[worst, 4] = level, mirrored
                        best[worst, 5], best[worst, 6] = scale.real, scale.imag
                        best[worst, 7], best[worst, 8] = shift.real, shift.imag
                        for other in range(len(best)):
                            worst = other if best[other, 0] > best[worst, 0] else worst
            if (drawn or level > 3) and not wanted:
                break


@allocating_kernel
def _lay(
    own: np.ndarray,
    mean: float,
    word: int,
    tree: tuple,
    terms: np.ndarray,
    sizes: np.ndarray,
    depth: np.ndarray,
    cells: np.ndarray,
    limit: float,
    errors: np.ndarray,
) -> tuple[float, float, complex, complex]:
    """The pose of least cost: the hull's error, plus the lines' distance from ink, plus ink left bare."""
    found = limit, 0.0, 0j, 0j
    height, width = depth.shape
    for mirrored in range(2):
        errors[:] = 0
        sign = 1 - 2 * mirrored
        for term in range(1, 8):
            ours, theirs = complex(own[2 * term], sign * own[2 * term + 1]) / mean, terms[term] / sizes[0]
            both = ours.real**2 + ours.imag**2 + theirs.real**2 + theirs.imag**2
            product = theirs * ours.conjugate()
            for turn in range(TURNS_TRIED):
                errors[turn] += WEIGHTS[term] * (both - 2 * (product * WAVES[turn, term]).real)
        for turn in range(TURNS_TRIED):
            before, here, after = errors[turn - 1], errors[turn], errors[(turn + 1) % TURNS_TRIED]
            if here > before or here >= after:
                continue
            aside = (before - after) / (2 * (before - 2 * here + after))
            cost = np.sqrt(max(here - (before - after) * aside / 4, 0))
            if cost >= found[0]:
                continue
            facing = np.exp(2j * np.pi * (turn + aside) / TURNS_TRIED)
            scale, centre = facing * sizes[0] / mean, 2 * complex(own[0], -sign * own[1])
            stretch = 2 * (
                terms[1].conjugate() / sizes[0] - facing**2 * complex(own[2], -sign * own[3]) / mean
            )
            stretch *= min(1, 0.02 / (abs(stretch) + 1e-12))
            off, reached = 0.0, np.zeros(0, np.bool_)
            for i in range(768):
                point = _point(tree, word, (0.3 + i * 0.6180339887) % 1)
                point = scale * ((point.conjugate() if mirrored else point) - centre)
                point += stretch * point.conjugate() + 2 * terms[0].conjugate()
                x, y = min(max(point.real + 0.5, 0), width - 1), min(max(point.imag + 0.5, 0), height - 1)
                off += min(max(depth[int(y), int(x)] + sizes[1] - 1, 0) / sizes[0], 0.1)
                if cost + off / (i + 4 + i // 8) >= found[0]:
                    break
                if i == 48:
                    reached = np.zeros(CELLS * CELLS, np.bool_)
                if i >= 48:
                    reached[int(y * CELLS / height) * CELLS + int(x * CELLS / width)] = True
            else:
                cost += off / 768
                for cell in range(CELLS * CELLS):
                    cost += 0.0 if reached[cell] else 0.04 * cells[cell]
                if cost < found[0]:
                    found = cost, float(mirrored), scale, 2 * terms[0].conjugate() - scale * centre
    return found


@allocating_kernel
def _point(tree: tuple, word: int, share: float) -> complex:
    """The point that is some share of the way along a word's drawing."""
    places, children, counts, lengths = tree
    at, facing, left = 0j, 1 + 0j, share * lengths[word]
    while word >= 5:
        item = 0
        while item < counts[word] - 1 and left > lengths[children[word, item]]:
            left -= lengths[children[word, item]]
            item += 1
        at += facing * places[word, item, 0]
        facing *= places[word, item, 1]
        word = children[word, item]
    return at + facing * left
