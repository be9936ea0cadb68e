"""Reading rules off a grid by walking it with the turtle, and deciding each symbol only when it is needed.

A wrong decision soon sends the turtle where there is no line. The walk begins inside the last iteration, and
each time that it finishes a word, it decides which rule that word began. Every decision has a price in bits,
and a search tries all that come within a budget.

Rules are of two kinds. With edges, every letter draws. With nodes, no letter does, and between each two is a
step that stays as it is, as in Hilbert's curve.
"""

import numpy as np

from lsys_gen.compiled import allocating_kernel

MOST_LETTERS, MOST_ITEMS, MOST_LEVELS = 4, 36, 16
UNKNOWN, NO_LETTER = -1, MOST_LETTERS
OPEN, STRAIGHT, BENT = range(3)  # a rule may still grow, or ends facing as it began, or as its last step does

# A state is one row of numbers. These are the places in it.
POINT, COVERED, WALKED, LEVEL, TOP, LETTERS, PRICE = range(7)
RULE = 7  # for each level: which rule is being walked, how far, its heading now, and its heading at first
INDEX, BASE, ENTRY = RULE + MOST_LEVELS, RULE + 2 * MOST_LEVELS, RULE + 3 * MOST_LEVELS
LENGTH = RULE + 4 * MOST_LEVELS  # for each rule
ENDING = LENGTH + MOST_LETTERS
HEADING = ENDING + MOST_LETTERS  # for each item of each rule
LETTER = HEADING + MOST_LETTERS * MOST_ITEMS
STATE = LETTER + MOST_LETTERS * MOST_ITEMS
BIT = 10  # prices are in tenths of a bit


def first_state(nodes: bool) -> np.ndarray:
    """The state before any decision, but for its point, its heading and its price."""
    state = np.zeros(STATE, np.int32)
    state[HEADING:] = UNKNOWN
    state[[LEVEL, TOP, LETTERS]] = 1
    state[LENGTH], state[HEADING + nodes] = 1 + 2 * nodes, 0
    return state


@allocating_kernel
def walk(
    stack: np.ndarray,
    height: int,
    neighbours: np.ndarray,
    edges: np.ndarray,
    order: np.ndarray,
    enough: int,
    nodes: bool,
    budget: int,
    effort: int,
) -> tuple[int, bool]:
    """Search on from a stack of states, for some effort or until a walk has covered the edges.

    Args:
        stack: The states still to be tried.
        height: How many there are.
        neighbours: Of the lattice.
        edges: Of the lattice.
        order: Room for the edges in the order first walked, and for each edge's place in that order.
        enough: How many edges an answer covers.
        nodes: Which kind of rule to look for.
        budget: The highest price of a state.
        effort: The most moves to make.

    Returns:
        The stack's height, and whether the state just above it is an answer.
    """
    ways = edges.shape[1]
    state, prices = np.empty(STATE, np.int32), np.empty(8, np.int64)
    while height and effort > 0:
        height -= 1
        for k in range(STATE):
            state[k] = stack[height, k]
        if height > len(stack) - 40:
            continue
        effort -= 8
        while True:
            effort -= 1
            level = state[LEVEL]
            rule, index, base = state[RULE + level], state[INDEX + level], state[BASE + level]
            item = rule * MOST_ITEMS + index
            if index == state[LENGTH + rule]:
                if level == state[TOP] and state[COVERED] >= enough and level > 1:
                    stack[height] = state
                    return height, True
                last = state[HEADING + item - 1 - nodes]
                if state[ENDING + rule] == OPEN:
                    if index > 1 and last:
                        height = _push(stack, height, state, ENDING + rule, BENT, 4 * BIT, budget)
                    if index > 1:
                        height = _push(stack, height, state, ENDING + rule, STRAIGHT, 2 * BIT, budget)
                    if index + 1 + nodes <= MOST_ITEMS:
                        height = _push(stack, height, state, LENGTH + rule, index + 1 + nodes, 3, budget)
                    break
                spin = base + (last if state[ENDING + rule] == BENT else 0) - state[ENTRY + level]
                if level == state[TOP]:
                    if level + 1 < MOST_LEVELS:
                        height = _rise(stack, height, state, spin, ways, nodes, budget)
                    break
                state[LEVEL] = level + 1
                state[BASE + level + 1] = (state[BASE + level + 1] + spin) % ways
                state[INDEX + level + 1] += 1
                continue
            heading, letter = state[HEADING + item], state[LETTER + item]
            if index % 2 == 1 if nodes else level == 1:  # it draws
                point = state[POINT]
                if heading == UNKNOWN:
                    back = (state[HEADING + item - 1 - nodes] + ways // 2) % ways if index > nodes else -1
                    fresh = 0
                    for way in range(ways):
                        edge = edges[point, (base + way) % ways]
                        prices[way] = -1 if edge < 0 else 7 * BIT if way == back else 2 * BIT
                        if edge >= 0 and not (
                            order[1, edge] < state[COVERED] and order[0, order[1, edge]] == edge
                        ):
                            prices[way] = 0
                            fresh += 1
                    share = int(BIT * np.log2(fresh)) if fresh else -BIT
                    for way in range(ways):
                        if prices[way] >= 0:
                            height = _push(
                                stack, height, state, HEADING + item, way, prices[way] + share, budget
                            )
                    break
                way = (base + heading) % ways
                edge = edges[point, way]
                state[WALKED] += 1
                if edge < 0 or state[WALKED] > 12 * state[COVERED] + 40:
                    break
                if not (order[1, edge] < state[COVERED] and order[0, order[1, edge]] == edge):
                    order[0, state[COVERED]], order[1, edge] = edge, state[COVERED]
                    state[COVERED] += 1
                state[POINT] = neighbours[point, way]
                state[INDEX + level] += 1
            elif level == 1 or letter == NO_LETTER:
                state[INDEX + level] += 1
            elif letter == UNKNOWN:
                known = state[LETTERS]
                if nodes:
                    height = _push(stack, height, state, LETTER + item, NO_LETTER, 3 * BIT, budget)
                if known < MOST_LETTERS:
                    state[LETTERS] += 1
                    height = _push(stack, height, state, LETTER + item, known, (1 + known) * BIT, budget)
                    state[LETTERS] -= 1
                for other in range(known):
                    height = _push(stack, height, state, LETTER + item, other, 3 * (known - 1), budget)
                break
            elif heading == UNKNOWN:
                # A new node's rule can be written at any turn, so one is enough.
                for way in range(1 if nodes and state[LENGTH + letter] == 0 else ways):
                    height = _push(stack, height, state, HEADING + item, way, BIT // 2, budget)
                break
            else:
                state[LEVEL] = level - 1
                state[RULE + level - 1], state[INDEX + level - 1] = letter, 0
                state[BASE + level - 1] = state[ENTRY + level - 1] = (base + heading) % ways
                state[LENGTH + letter] = max(state[LENGTH + letter], 1 + 2 * nodes)
    return height, False


@allocating_kernel
def _push(
    stack: np.ndarray, height: int, state: np.ndarray, place: int, value: int, price: int, budget: int
) -> int:
    """Stack a copy of a state with one decision made, if that is within the budget."""
    if state[PRICE] + price > budget:
        return height
    for k in range(STATE):
        stack[height, k] = state[k]
    stack[height, place] = value
    stack[height, PRICE] += price
    return height + 1


@allocating_kernel
def _rise(
    stack: np.ndarray, height: int, state: np.ndarray, spin: int, ways: int, nodes: bool, budget: int
) -> int:
    """Stack a state for each rule that could begin with the word that was just finished."""
    level, known = state[LEVEL] + 1, state[LETTERS]
    child = state[RULE + level - 1]
    for rule in range(min(known + 1, MOST_LETTERS)):
        first = rule * MOST_ITEMS
        letter, heading = state[LETTER + first], state[HEADING + first]
        if letter != UNKNOWN and letter != child:
            continue
        for way in range(1 if nodes and rule == known else ways):
            if heading != UNKNOWN and way != heading:
                continue
            price = (1 + known) * BIT * (rule == known) + 3 * BIT * (
                heading == UNKNOWN and way > 0 and not nodes
            )
            if _push(stack, height, state, LETTER + first, child, price, budget) > height:
                new = stack[height]
                new[HEADING + first], new[LETTERS] = way, max(known, rule + 1)
                new[LENGTH + rule] = max(new[LENGTH + rule], 1 + 2 * nodes)
                new[LEVEL], new[TOP], new[RULE + level], new[INDEX + level] = level, level, rule, 1
                new[ENTRY + level] = (state[ENTRY + level - 1] - way) % ways
                new[BASE + level] = (new[ENTRY + level] + spin) % ways
                height += 1
    return height
