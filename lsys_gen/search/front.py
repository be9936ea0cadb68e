"""The finds that stand nearest to a place on the sheet.

The archive's cells do not compete, but a sheet takes few of any look, line, theme or family. So most elites
could not get on it however they improved, while a modest one with an unusual outline is already there.
"""

from collections import Counter
from collections.abc import Sequence
from itertools import chain

import numpy as np

from lsys_gen.features.descriptors import SAME_LOOK, distances
from lsys_gen.search.themes import themes_of

# About half as much room again as a sheet has: in all, and for one family, theme, line and look.
PLACES, FAMILY_PLACES, THEME_PLACES, LINE_PLACES, LOOK_PLACES = 90, 30, 6, 3, 4


def front(looks: Sequence[tuple[int, ...]], lines: Sequence[str], families: Sequence[int]) -> list[int]:
    """The numbers of those finds, given best first, that a roomy sheet would take."""
    if not looks:
        return []
    prints = np.frombuffer(bytes(chain.from_iterable(looks)), np.uint8).reshape(len(looks), -1)
    points, names = np.asfortranarray(prints, np.float32), np.unique(lines, return_inverse=True)[1]
    alike, counts, chosen = np.zeros(len(looks), int), Counter[tuple[str, str]](), list[int]()
    for at, (line, family) in enumerate(zip(lines, families, strict=True)):
        room = {("theme", theme): THEME_PLACES for theme in themes_of(line)}
        room |= {("line", line): LINE_PLACES, ("family", str(family)): FAMILY_PLACES}
        if alike[at] < LOOK_PLACES and all(counts[group] < places for group, places in room.items()):
            chosen.append(at)
            if len(chosen) == PLACES:
                break
            counts.update(room.keys())
            alike += (distances(points, points[at]) < SAME_LOOK) * np.where(
                names == names[at], LOOK_PLACES, 1
            )
    return chosen
