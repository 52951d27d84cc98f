"""The compiled half of the tree searches: the lower bounds, one level of the beam, and the exact solver's descent.

A position is three arrays. `grid[s, t]` holds containers 1..N, `height[s]` how many are in stack s, and `low[s, h]`
the least of its bottom h, with N + 1 for none. `blocking` counts the containers that lie above a smaller one.

`queue` has a row for each of those, in the order of their first moves, and a row's index is its turn. It holds the
BLOCKER, the target DUG out from under it, how many blockers up to the end of that dig must block again and so have
WASTED a move, and the PLACE being tried for it. `strong_bound` writes the first three, and `may_fit` works from them.

Numba compiles a `helper` again for each kind of caller, and any function for each type of argument. So what several
kernels call is an `inner_kernel`, and its arguments are cast to one type.
"""

import numpy as np

from hybridkit._kernels import helper, inner_kernel, kernel

PAUSED, EXHAUSTED, FOUND = 0, 1, 2
NO_SCORE = 1 << 30
BITS = 10  # A number and a stack are packed as number << BITS | stack, so that one `min` finds both.
STACK = (1 << BITS) - 1
DEPTH, TARGET, BLOCKING, FINGERPRINT, TRIED, SOURCE, DESTINATION, MOVED_BEFORE, SLACK, TOUCHED = range(10)
BLOCKER, DUG, WASTED, PLACE = range(4)  # the columns of `queue`


@helper
def _survey(grid: np.ndarray, height: np.ndarray, low: np.ndarray, none: int) -> int:
    """Fill `low`, and return `blocking`."""
    blocking = 0
    for stack in range(len(height)):
        low[stack, 0] = none
        for tier in range(height[stack]):
            blocking += grid[stack, tier] > low[stack, tier]
            low[stack, tier + 1] = min(low[stack, tier], grid[stack, tier])
    return blocking


@inner_kernel
def _push(grid: np.ndarray, height: np.ndarray, low: np.ndarray, stack: int, container: int) -> bool:
    """Returns whether the container blocks another."""
    tier = height[stack]
    grid[stack, tier], low[stack, tier + 1], height[stack] = container, min(low[stack, tier], container), tier + 1
    return container > low[stack, tier]


@inner_kernel
def _source(height: np.ndarray, low: np.ndarray) -> int:
    least = NO_SCORE
    for stack in range(len(height)):
        least = min(least, low[stack, height[stack]] << BITS | stack)
    return least & STACK


@inner_kernel
def _next_option(height: np.ndarray, low: np.ndarray, source: int, blocker: int, after: int) -> int:
    """The stack that follows option `after` in min–max order (0 for the best), as key << BITS | stack, or NO_SCORE."""
    best = NO_SCORE
    for stack in range(len(height)):
        least = low[stack, height[stack]]
        key = least - blocker if least > blocker else low[0, 0] - least
        is_open = (stack != source) & (height[stack] < low.shape[1] - 1) & (key > after >> BITS)
        best = min(best, key << BITS | stack if is_open else NO_SCORE)
    return best


@inner_kernel
def _link(grid: np.ndarray, height: np.ndarray, stack: int) -> int:
    """A hash of a stack's top container and the one it rests on. Their XOR ignores the order of the stacks."""
    tier = height[stack] - 1
    pair = np.int64(grid[stack, tier]) << 16 | (grid[stack, tier - 1] if tier else 0)
    for multiplier in (0x5851F42D4C957F2D, 0x2545F4914F6CDD1D, 0x27BB2EE687B0B0FD):
        pair = np.int64((np.uint64(pair) ^ (np.uint64(pair) >> np.uint64(29))) * np.uint64(multiplier))
    return int(pair)


@inner_kernel
def strong_bound(
    grid: np.ndarray,
    height: np.ndarray,
    low: np.ndarray,
    blocking: int,
    enough: int,
    work: np.ndarray,
    queue: np.ndarray,
) -> int:
    """The tuned twin of `bounds.plain_bound(bay, "joint")`. It fills `queue`, but stops once it passes `enough`.

    The fewest of one target's blockers that must block again are counted without trying their placements. Each open
    stack is a decreasing row that starts below its least number, the largest first. A blocker joins the first row and
    bumps the first smaller entry on to the next; whatever fits no row counts. This is Schensted's insertion, and by
    Greene's theorem the rows hold as many blockers as any placement can. `work` is (stacks + 4) x max(stacks, tiers).
    """
    stacks, tiers = grid.shape
    left, lows, caps, lengths = stacks, stacks + 1, stacks + 2, stacks + 3  # rows of `work`, below the tableau
    roomiest = 0  # The largest least number of an open stack, packed with the stack. It can only grow.
    for stack in range(stacks):
        work[left, stack], work[lows, stack] = height[stack], low[stack, height[stack]] << BITS | stack
        roomiest = max(roomiest, work[lows, stack] * (height[stack] < tiers))
    bound, queued = blocking, 0
    while queued < blocking and bound <= enough:
        least = NO_SCORE
        for stack in range(stacks):
            least = min(least, work[lows, stack])
        source, target = least & STACK, least >> BITS
        top = tier = work[left, source] - 1
        hopeful = 0
        while grid[source, tier] != target:
            hopeful += grid[source, tier] < roomiest >> BITS
            tier -= 1
        bound += top - tier - hopeful
        if hopeful > 1:
            rows, work[caps, 0], work[lengths, 0] = 1, roomiest, 0
            for above in range(top, tier, -1):
                entry, row = grid[source, above], 0
                if entry > roomiest >> BITS:
                    continue
                while entry and entry < work[caps, row] >> BITS:
                    column = 0
                    while column < work[lengths, row] and work[row, column] > entry:
                        column += 1
                    bumped = work[row, column] if column < work[lengths, row] else 0
                    work[row, column], work[lengths, row] = entry, max(work[lengths, row], column + 1)
                    entry, row = bumped, row + 1
                    if entry and row == rows:  # Open the next row only now: most targets need one or two.
                        cap = 0
                        for stack in range(stacks):
                            is_next = (work[left, stack] < tiers) & (work[lows, stack] < work[caps, row - 1])
                            cap = max(cap, work[lows, stack] * is_next)
                        rows, work[caps, row], work[lengths, row] = rows + 1, cap, 0
                bound += entry != 0
        for above in range(top, tier, -1):
            queue[queued, BLOCKER], queue[queued, DUG] = grid[source, above], target
            queue[queued, WASTED], queued = bound - blocking, queued + 1
        work[left, source], work[lows, source] = tier, low[source, tier] << BITS | source
        roomiest = max(roomiest, work[lows, source])
    return bound


@helper
def _next_place(offers: np.ndarray, turn: int, above: int) -> int:
    """The open stack with the least offer over `above`, as offer << BITS | stack, or NO_SCORE."""
    best = NO_SCORE
    for stack in range(offers.shape[1]):
        offer = offers[turn, stack]
        best = min(best, offer << BITS | stack if (offer > above) & (offer != offers[-1, stack]) else NO_SCORE)
    return best


@helper
def _is_wanted(queue: np.ndarray, turn: int, furthest: int, since: int, least: int, most: int) -> bool:
    """Whether a later blocker between `least` and `most` moves after `since` has left and before `least` has."""
    for later in range(turn + 1, furthest + 1):
        blocker, dug = queue[later, BLOCKER], queue[later, DUG]
        if dug >= least:
            break
        if (dug > since) & (least < blocker) & (blocker < most):
            return True
    return False


@helper
def may_fit(
    grid: np.ndarray,
    height: np.ndarray,
    low: np.ndarray,
    blocking: int,
    slack: int,
    queue: np.ndarray,
    offers: np.ndarray,
    under: np.ndarray,
    patience: int,
) -> tuple[bool, int]:
    """Whether `bounds.lasting_bound` is within `slack` of the `strong_bound` that filled `queue`, and the tries made.

    It backtracks over the blockers' places, the tightest first and a wasted move last. After `patience` tries it says
    yes, which is always safe. `offers[turn, s]` is the least number in stack s at a turn, so going back undoes nothing,
    and `under[c]` takes over when c has left. The last row holds the offers of full stacks, which are void.
    """
    stacks, tiers = grid.shape
    for stack in range(stacks):
        offers[0, stack] = low[stack, height[stack]]
        offers[-1, stack] = offers[0, stack] * (height[stack] == tiers)
        for tier in range(height[stack]):
            under[grid[stack, tier]] = low[stack, tier]
    turn = wasted = furthest = 0  # No try has got past `furthest`, so later blockers are not to blame.
    for tries in range(patience):
        if wasted + blocking - turn <= queue[blocking - 1, WASTED] + slack:
            return True, tries
        for stack in range(stacks):
            while offers[turn, stack] < queue[turn, DUG]:
                offers[turn, stack] = under[offers[turn, stack]]
        blocker, furthest = queue[turn, BLOCKER], max(furthest, turn)
        place = _next_place(offers, turn, blocker)
        while place == NO_SCORE and wasted >= queue[turn, WASTED] + slack:
            while True:  # Go back to a blocker that was in another's way.
                turn -= 1
                if turn < 0:
                    return False, tries
                blocker, place = queue[turn, BLOCKER], queue[turn, PLACE]
                if place == NO_SCORE:
                    wasted -= 1
                elif _is_wanted(queue, turn, furthest, 0, blocker, place >> BITS):
                    break
            while place != NO_SCORE:  # A looser place helps only a blocker that needs it once this one has left.
                tighter, place = place >> BITS, _next_place(offers, turn, place >> BITS)
                if place != NO_SCORE and _is_wanted(queue, turn, furthest, blocker, tighter, place >> BITS):
                    break
        for stack in range(stacks):
            offers[turn + 1, stack] = offers[turn, stack]
        if place == NO_SCORE:
            wasted += 1
        else:
            under[blocker], offers[turn + 1, place & STACK] = place >> BITS, blocker
        queue[turn, PLACE], turn = place, turn + 1
    return True, patience


@inner_kernel
def _relocate(grid: np.ndarray, height: np.ndarray, low: np.ndarray, source: int, stack: int) -> int:
    """Move the top of `source`, retrieve what can leave, and return the new source (-1 if the bay is empty)."""
    height[source] -= 1
    _push(grid, height, low, stack, grid[source, height[source]])
    while grid[source, height[source] - 1] == low[source, height[source]]:
        height[source] -= 1
        source = _source(height, low)
        if height[source] == 0:
            return -1
    return source


@helper
def _roll_out(grid: np.ndarray, height: np.ndarray, low: np.ndarray, source: int, blocking: int) -> int:
    """How many relocations min–max needs from here."""
    count = 0
    while blocking:
        blocker = grid[source, height[source] - 1]
        stack = _next_option(height, low, source, blocker, np.int64(0)) & STACK
        blocking -= blocker < low[stack, height[stack]]
        source = _relocate(grid, height, low, source, stack)
        count += 1
    return count


@kernel
def branch(
    grids: np.ndarray, heights: np.ndarray, none: int, enough: int, children: np.ndarray, work: np.ndarray
) -> None:
    """Rate the best moves from each position: `children[position, move]` = min–max's count, bound, hash, stack.

    Counts start after the move. A child whose bound passes `enough` is left as it was.
    """
    stacks, tiers = grids.shape[1:]
    grid, height = np.empty((stacks, tiers), np.int16), np.empty(stacks, np.int16)
    low, queue = np.empty((stacks, tiers + 1), np.int16), np.empty((none, 4), np.int64)
    for parent in range(len(grids)):
        option = np.int64(0)
        for move in range(children.shape[1]):
            for stack in range(stacks):
                height[stack] = heights[parent, stack]
                for tier in range(height[stack]):
                    grid[stack, tier] = grids[parent, stack, tier]
            blocking, source = _survey(grid, height, low, none), _source(height, low)
            blocker = grid[source, height[source] - 1]
            option = _next_option(height, low, source, blocker, option)
            if option == NO_SCORE:
                break
            blocking -= blocker < low[option & STACK, height[option & STACK]]
            source = _relocate(grid, height, low, source, option & STACK)
            bound = strong_bound(grid, height, low, blocking, enough, work, queue)
            if bound <= enough:
                children[parent, move, 1], children[parent, move, 3] = bound, option & STACK
                children[parent, move, 2] = _fingerprint(grid, height)
                children[parent, move, 0] = _roll_out(grid, height, low, source, blocking)


@helper
def _fingerprint(grid: np.ndarray, height: np.ndarray) -> int:
    fingerprint = 0
    for stack in range(len(height)):
        full_height = height[stack]
        while height[stack]:
            fingerprint ^= _link(grid, height, stack)
            height[stack] -= 1
        height[stack] = full_height
    return fingerprint


@kernel
def advance(grids: np.ndarray, heights: np.ndarray, none: int, destinations: np.ndarray) -> None:
    """Make one move in each position."""
    low = np.empty((grids.shape[1], grids.shape[2] + 1), np.int16)
    for index in range(len(grids)):
        _survey(grids[index], heights[index], low, none)
        _relocate(grids[index], heights[index], low, _source(heights[index], low), destinations[index])


@inner_kernel
def descend(
    grid: np.ndarray,
    height: np.ndarray,
    low: np.ndarray,
    path: np.ndarray,
    notes: np.ndarray,
    seen: np.ndarray,
    work: np.ndarray,
    queue: np.ndarray,
    offers: np.ndarray,
    under: np.ndarray,
    patience: int,
    steps: int,
) -> tuple[int, int]:
    """Search depth first for a plan of at most `len(path) - 1` moves. After `steps` it pauses, and can go on later.

    `path[d]` describes the position after d moves, and the move being tried from it; `path[0, DEPTH]` is the depth.
    `notes[c]` holds the move that last relocated container c, and the stack from which it left. `seen` is a hash table
    of positions and the least depth at which each was met. Returns the status and the steps taken, where `may_fit`
    takes one, and another for as many tries as there are tiers.
    """
    depth, limit, stacks = path[0, DEPTH], len(path) - 1, len(height)
    step = 0
    while step < steps:
        step += 1
        source = path[depth, SOURCE]
        if path[depth, DESTINATION] >= 0:  # Take back the last move tried from here, and its retrievals.
            for container in range(path[depth + 1, TARGET] - 1, path[depth, TARGET] - 1, -1):
                _push(grid, height, low, notes[container, 1], np.int16(container))
            stack, path[depth, DESTINATION] = path[depth, DESTINATION], -1
            height[stack] -= 1
            notes[grid[stack, height[stack]], 0] = path[depth, MOVED_BEFORE]
            _push(grid, height, low, source, grid[stack, height[stack]])

        blocker = grid[source, height[source] - 1]
        option = path[depth, TRIED] = _next_option(height, low, source, blocker, path[depth, TRIED])
        stack = option & STACK
        blocking = path[depth, BLOCKING] - (blocker < low[stack, height[stack]])
        is_too_long = option == NO_SCORE or depth + 1 + blocking > limit
        if not is_too_long and path[depth, SLACK] == 0 and blocking == path[depth, BLOCKING]:
            # From this option on, the blocker blocks again. One bound with the blocker gone covers them all.
            height[source] -= 1
            spare = limit - depth - 2
            is_too_long = strong_bound(grid, height, low, blocking - 1, spare, work, queue) > spare
            height[source] += 1
            path[depth, SLACK] = 1  # Ask only once.
        if is_too_long:
            if depth == 0:
                return EXHAUSTED, step
            depth -= 1
            continue
        # Dominance: a stack untouched since the blocker last moved could have taken it then, and saved this move.
        if path[depth, TOUCHED + stack] < notes[blocker, 0]:
            continue

        path[depth, DESTINATION], path[depth, MOVED_BEFORE] = stack, notes[blocker, 0]
        if blocking == 0:
            path[0, DEPTH] = depth + 1
            return FOUND, step
        child, target, fingerprint = depth + 1, path[depth, TARGET], path[depth, FINGERPRINT]
        for other in range(stacks):
            path[child, TOUCHED + other] = path[depth, TOUCHED + other]
        path[child, TOUCHED + source] = path[child, TOUCHED + stack] = notes[blocker, 0] = child
        fingerprint ^= _link(grid, height, source)
        height[source] -= 1
        _push(grid, height, low, stack, blocker)
        fingerprint ^= _link(grid, height, stack)
        while grid[source, height[source] - 1] == target:
            fingerprint ^= _link(grid, height, source)
            height[source] -= 1
            notes[target, 1], path[child, TOUCHED + source] = source, child
            target, source = target + 1, _source(height, low)
        path[child, TARGET] = target

        # Dominance: this position, or one with its stacks in another order, was met before in no more moves.
        entry = (fingerprint >> 32) & (len(seen) - 1)
        if seen[entry, 0] == fingerprint and seen[entry, 1] <= child:
            continue
        slack = limit - child - strong_bound(grid, height, low, blocking, limit - child, work, queue)
        if slack < 0:
            continue
        seen[entry, 0], seen[entry, 1] = fingerprint, child
        fits, tries = may_fit(grid, height, low, blocking, slack, queue, offers, under, patience)
        step += 1 + tries // grid.shape[1]
        if not fits:
            continue
        path[child, BLOCKING], path[child, FINGERPRINT], path[child, SOURCE] = blocking, fingerprint, source
        path[child, SLACK], path[child, TRIED], path[child, DESTINATION], depth = slack, 0, -1, child
    path[0, DEPTH] = depth
    return PAUSED, step
