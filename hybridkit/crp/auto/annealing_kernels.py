"""The tuned twin of `annealing.plain_annealing`.

A position is a `yard`, with a row for each container, and a `face`, with a column for each stack. The floor of stack s
counts as container `last + 1 + s`, so a support always names one stack. There are three positions: at the start, before
the move to be changed, and in the trial. A plan has a row for each move, and then one with a target that never comes.
"""

import numpy as np

from hybridkit._kernels import IS_COMPILING, copy_genes, helper, inner_kernel

BELOW, LEAST_BELOW, HOME = range(3)  # the columns of a yard
TOP, LEAST, HEIGHT, OFFER = range(4)  # the rows of a face. A stack offers its least number, or 0 if it is full.
CONTAINER, TARGET, SUPPORT, STACK = range(4)  # the columns of a plan
START, BEFORE, TRIAL = range(3)  # the positions
CURRENT, BEST = 0, 1  # With TRIAL, the plans
AT, LENGTH, SHORTEST, BLOCKING, PASSED = range(5)  # `state`. The last two count moves that block: all, and before AT.
LEEWAY = 3  # A trial that falls this much further behind than it is allowed to end seldom catches up.
FAR = 1 << 20  # above any number


@helper
def _push(yard: np.ndarray, face: np.ndarray, tiers: int, stack: int, container: int) -> None:
    row, column = np.uint64(container), np.uint64(stack)  # Unsigned indices spare Numba its test for negative ones.
    yard[row, BELOW], yard[row, LEAST_BELOW], yard[row, HOME] = face[TOP, column], face[LEAST, column], stack
    least, height = min(face[LEAST, column], container), face[HEIGHT, column] + 1
    face[TOP, column], face[LEAST, column], face[HEIGHT, column] = container, least, height
    face[OFFER, column] = least if height < tiers else 0


@helper
def _lift(yard: np.ndarray, face: np.ndarray, target: int) -> tuple[int, int]:
    """Retrieve what can leave, and take up the next blocker. Returns that, and its target."""
    while True:
        column = np.uint64(yard[np.uint64(target), HOME])
        container, row = face[TOP, column], np.uint64(face[TOP, column])
        face[TOP, column], face[HEIGHT, column] = yard[row, BELOW], face[HEIGHT, column] - 1
        face[LEAST, column] = face[OFFER, column] = yard[row, LEAST_BELOW]
        if container != target:
            return int(np.int64(container)), target
        target += 1


@helper
def _next_support(face: np.ndarray, container: int, after: int) -> int:
    """The first in min–max order that comes after the support `after`. That is the target, or 0, if there is none."""
    least, passed = np.int32(FAR), np.int32(after if after > container or after == 0 else FAR - after)
    for stack in range(face.shape[1]):
        offer = face[OFFER, stack]
        place = offer if offer > np.int32(container) else np.int32(FAR - offer)
        least = min(least, place if place > passed else np.int32(FAR))
    return int(least if least < FAR // 2 else FAR - least)


@helper
def _other_support(face: np.ndarray, container: int, target: int, last: int, old: int, rank: int) -> int:
    """The one of that rank among those that are not `old`, or 0."""
    support, others = int(np.int64(0)), 0
    while others <= rank:
        support = _next_support(face, container, last + face.shape[1] if support > last else support)
        if support > target:
            others += support != old
        elif others == 0:
            return 0
        else:
            support, rank, others = 0, rank % others, 0
    return support


@helper
def _copy(arrays: np.ndarray, into: int, source: int, first: int, end: int) -> None:
    """Some rows of one position or plan, to another."""
    columns = arrays.shape[2] if IS_COMPILING else 1  # The compiled copy counts numbers, and a slice counts rows.
    copy_genes(arrays[into], arrays[source], first * columns, end * columns)


@inner_kernel
def set_up(
    grid: np.ndarray, yards: np.ndarray, faces: np.ndarray, plans: np.ndarray, state: np.ndarray, last: int, tiers: int
) -> bool:
    """Make the first position, and fill in a plan of which only the stacks are given. Returns whether it is legal."""
    yard, face, plan, target, blockers = yards[BEFORE], faces[BEFORE], plans[CURRENT], int(np.int64(1)), 0
    for stack in range(len(grid)):
        face[LEAST, stack] = face[OFFER, stack] = last + 1 + stack
        yard[last + 1 + stack, HOME] = stack
        for tier in range(tiers):
            if grid[stack, tier]:
                blockers += grid[stack, tier] > face[LEAST, stack]
                _push(yard, face, tiers, stack, np.int64(grid[stack, tier]))
    _copy(yards, START, BEFORE, 0, len(yard))
    _copy(yards, TRIAL, BEFORE, 0, len(yard))
    _copy(faces, START, BEFORE, 0, len(face))
    for move in range(state[LENGTH]):
        stack = int(np.int64(plan[move, STACK]))
        if move == blockers + state[BLOCKING] or not 0 <= stack < len(grid):
            return False
        container, target = _lift(yard, face, target)
        if face[OFFER, stack] <= target:
            return False
        plan[move, CONTAINER], plan[move, TARGET], plan[move, SUPPORT] = container, target, face[LEAST, stack]
        state[BLOCKING] += face[LEAST, stack] < container
        _push(yard, face, tiers, stack, container)
    plan[state[LENGTH], TARGET], state[PASSED] = FAR, state[BLOCKING]
    _copy(plans, BEST, CURRENT, 0, state[LENGTH])
    return state[LENGTH] == blockers + state[BLOCKING]


@helper
def _replay(
    yard: np.ndarray,
    face: np.ndarray,
    plans: np.ndarray,
    state: np.ndarray,
    last: int,
    tiers: int,
    support: int,
    allowance: int,
) -> int:
    """Put the container in hand on `support`, and follow the plan from there. Returns the length, or 0 to reject it."""
    plan, trial, move = plans[CURRENT], plans[TRIAL], state[AT]
    container, target = np.int64(plan[move, CONTAINER]), np.int64(plan[move, TARGET])
    stack, length = np.int64(yard[support, HOME]), state[LENGTH] - state[BLOCKING] + state[PASSED]
    # Old moves before `first` are used up, and those before `counted` are in `behind`.
    first, counted, behind = move + 1, move, 0
    while True:
        row, support = np.uint64(move), face[LEAST, np.uint64(stack)]
        if support < container:
            while plan[np.uint64(counted), TARGET] <= target:
                behind -= plan[np.uint64(counted), SUPPORT] < plan[np.uint64(counted), CONTAINER]
                counted += 1
            length, behind = length + 1, behind + 1
            if length > state[LENGTH] + allowance or behind > allowance + LEEWAY:
                return 0
        trial[row, CONTAINER], trial[row, TARGET] = container, target
        trial[row, SUPPORT], trial[row, STACK] = support, stack
        move += 1
        if move == length:
            return length
        _push(yard, face, tiers, stack, container)
        container, target = _lift(yard, face, target)

        while plan[np.uint64(first), TARGET] < target:
            first += 1
        old = first
        while plan[np.uint64(old), TARGET] == target and plan[np.uint64(old), CONTAINER] != container:
            old += 1
        if plan[np.uint64(old), TARGET] == target:
            support, first = plan[np.uint64(old), SUPPORT], first + (old == first)
            stack = np.int64(yard[np.uint64(support), HOME])
            if face[OFFER, np.uint64(stack)] >= min(support, container):
                continue
        stack = np.int64(yard[np.uint64(_next_support(face, container, np.int64(0))), HOME])


@inner_kernel
def anneal(
    yards: np.ndarray,
    faces: np.ndarray,
    plans: np.ndarray,
    state: np.ndarray,
    last: int,
    tiers: int,
    ranks: np.ndarray,
    allowances: np.ndarray,
) -> None:
    """`plans` needs room for all the allowances together."""
    yard, face, plan = yards[BEFORE], faces[BEFORE], plans[CURRENT]
    for change in range(len(ranks)):
        if state[BLOCKING] == 0:
            return
        if state[PASSED] == state[BLOCKING]:
            state[AT] = state[PASSED] = 0
            _copy(yards, BEFORE, START, 0, len(yard))
            _copy(faces, BEFORE, START, 0, len(face))
        at = state[AT]
        target = np.int64(plan[at - 1, TARGET] if at else 1)
        container, target = _lift(yard, face, target)
        support = _other_support(face, container, target, last, np.int64(plan[at, SUPPORT]), ranks[change])
        if support:
            _copy(yards, TRIAL, BEFORE, target, last + 1)
            _copy(faces, TRIAL, BEFORE, 0, len(face))
            length = _replay(yards[TRIAL], faces[TRIAL], plans, state, last, tiers, support, allowances[change])
            if length:
                _copy(plans, CURRENT, TRIAL, at, length)
                plan[length, TARGET] = FAR
                state[BLOCKING], state[LENGTH] = state[BLOCKING] + length - state[LENGTH], length
                if length < state[SHORTEST]:
                    state[SHORTEST] = length
                    _copy(plans, BEST, CURRENT, 0, length)
        _push(yard, face, tiers, np.int64(plan[at, STACK]), container)
        state[AT], state[PASSED] = at + 1, state[PASSED] + (plan[at, SUPPORT] < container)
