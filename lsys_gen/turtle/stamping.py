"""Drawing a long plain word by walking each of its repeated parts once, and setting down copies."""

from collections.abc import Callable

import numpy as np

from lsys_gen.growth.word import Folded
from lsys_gen.turtle import kernels as k
from lsys_gen.turtle.meanings import Instructions, is_one_of

Walked = tuple[
    np.ndarray, np.ndarray, int
]  # segments, the bracket depth of each, and a depth that none passes

# With any of these, what a part draws depends on more than where it starts and which way it faces.
_REMEMBERED = (k.DRAW_SECOND, k.MOVE_SECOND, k.TURN_SECOND, k.TURN_UNSWAPPED, k.SWAP, k.SCALE)


def stamped(
    folded: Folded, instructions: Instructions, heading: int, walk: Callable[[Instructions], Walked]
) -> Walked | None:
    """What a flat turtle draws, or None if the word does not suit. `walk` starts with a heading of 0."""
    _, actions, amounts = instructions
    probe = np.flatnonzero(actions == k.DRAW)[:1].astype(np.uint8).tobytes()  # shows where a part ends
    turns = (amounts * (actions == k.TURN) * k.DEGREE).astype(np.int64).tolist()
    stamps, ends = np.zeros((len(actions), 4), np.int64), np.zeros((len(actions), 2))
    pieces, count, deepest = [], 0, 0
    for code in set(folded.outline):
        codes = np.frombuffer(folded.parts[code], np.uint8)
        nesting = (actions[codes] == k.PUSH).astype(int) - (actions[codes] == k.POP)
        depths = np.cumsum(nesting)
        if len(codes) == 1 and nesting[0]:
            stamps[code, 3] = nesting[0]
            continue
        if not probe or nesting.sum() or (depths < 0).any() or is_one_of(actions[codes], *_REMEMBERED).any():
            return None
        segments, levels, depth = walk(
            Instructions(np.frombuffer(folded.parts[code] + probe, np.uint8), actions, amounts)
        )
        uses = np.bincount(codes[depths == 0]).tolist()
        turn = sum(times * each for times, each in zip(uses, turns, strict=False)) % k.CIRCLE
        stamps[code, :3], ends[code] = (count, count + len(segments) - 1, turn), segments[-1, :2]
        pieces.append((segments[:-1], levels[:-1]))
        count, deepest = count + len(segments) - 1, max(deepest, depth)
    outline = np.frombuffer(folded.outline, np.uint8)
    total = int((stamps[outline, 1] - stamps[outline, 0]).sum())
    segments, levels = np.empty((total, 4)), np.empty(total, np.int32)
    own_segments, own_levels = (np.concatenate(some) for some in zip(*pieces, strict=True))
    outer = k.stamp(
        outline, stamps, ends, own_segments.ravel(), own_levels, heading, segments.ravel(), levels
    )
    return segments, levels, deepest + outer
