"""`plain.decode_paper` in vector lanes, on the table of `in_lanes`. A slot is 16 * stack + tier.

In each step a lane reads a gene, unless its target is free already, and then retrieves the target if it can. So the
lanes drift apart. To spare them any looking up, each keeps two queues of its own: row SLOT + 1 always has its target,
and row GENES its next gene.

In a crowded bay most genes name a full stack. Some steps then only skip such genes, which is much quicker than a whole
step, and a lane with anything else to do waits.

Numba's cache does not notice edits to `in_lanes`: after one, save this file again too.
"""

from typing import Any

import numpy as np

from hybridkit._kernels import helper, inner_kernel
from hybridkit.crp.encodings.in_lanes import (
    KEYS,
    LATER,
    LOW,
    NOWHERE,
    SCRATCH,
    SLOT,
    SOON,
    TOP,
    UNDER,
    _dig,
)
from hybridkit.crp.encodings.lane_type import (
    WIDTH,
    add_to,
    first_aligned,
    largest,
    load,
    smallest,
    splat,
    store,
    turn_sideways,
    where,
)

GENES = KEYS  # nine rows, which `_dig` needs only afterwards
MAX_LAG = 240  # It must fit a byte, with a block of steps to spare.


@inner_kernel
def paper_lanes(
    memory: np.ndarray,
    totals: np.ndarray,
    genes: np.ndarray,
    opening: np.ndarray,
    stacks: int,
    tiers: int,
    next_legal: bool | None,
    penalty: bool,
) -> None:
    """`lag` counts the steps in which a lane read no gene. Past its last one it reads NOWHERE, and waits for min–max.

    `next_legal` is None or True: for None, Numba compiles a version without that branch.
    """
    length, containers = genes.shape[1], len(opening) // 2 - stacks  # It has two rows a container, and two a stack.
    table = memory[first_aligned(memory) :]

    for first in range(0, len(genes), WIDTH):
        for entry in range(len(opening)):
            store(table, opening[entry, 0], opening[entry, 1])
        for spare in range(4):  # The loops below take four rows at a time, which is quicker.
            store(table, SLOT + containers + 1 + spare, NOWHERE)
            store(table, TOP + stacks + spare, load(table, TOP))  # a copy of the first stack
        retrieved, lag, count = splat(0), splat(0), splat(0)
        for step in range(0, length + MAX_LAG + 1, 8):
            most_left, most_lag = containers - smallest(retrieved), largest(lag)
            if most_left == 0 or step - most_lag > length:
                break
            _next_genes(table, genes, first, step, lag)
            only_skip = 0
            if next_legal is None and most_lag + 8 + most_left <= MAX_LAG:
                only_skip = _skipping_steps(most_left, stacks, tiers)

            for steps_left in range(7, -1, -1):
                home, gene = load(table, SLOT + 1), load(table, GENES)
                if next_legal is not None:
                    gene = _next_legal(table, gene, home >> 4, stacks, tiers)
                # Less the floor of one stack, its own top is under 16, and every other wraps round to more.
                source, destination = home & 240, gene << 4
                source_height, height = splat(NOWHERE), splat(NOWHERE)
                for four in range(TOP, TOP + stacks, 4):
                    for row in range(4):
                        source_height = _lesser(source_height, load(table, four + row) - source)
                        height = _lesser(height, load(table, four + row) - destination)
                source_top, top = source + source_height, destination + height
                is_free = source_top == home
                moves = (source_top > home) & (destination != source) & (height < tiers)
                if steps_left & only_skip:
                    _advance(table, is_free | moves, steps_left)
                    lag = lag - (is_free | moves)
                    continue
                leaves = source_top + moves == home  # True is 255, so adding it takes one away.

                change, grows = moves + leaves, where(moves, top, NOWHERE)
                for four in range(TOP, TOP + stacks, 4):
                    for row in range(4):
                        slot = load(table, four + row)
                        store(table, four + row, slot + ((slot == source_top) & change) - (slot == grows))
                _advance(table, is_free, steps_left)
                old, shift, slot = where(moves, source_top, 0), top + 1 - source_top, home
                for four in range(SLOT + 1, SLOT + most_left + 1, 4):
                    for row in range(4):
                        following = load(table, four + row + 1)
                        following = following + ((following == old) & shift)
                        store(table, four + row, where(leaves, following, slot))
                        slot = following
                retrieved, lag, count = retrieved - leaves, lag - is_free, count - moves
            if step % 128 == 120:  # before a byte can overflow
                add_to(totals, first, count)
                count = splat(0)
        add_to(totals, first, count)

        if penalty:
            store(table, SCRATCH, retrieved)
            for lane in range(WIDTH):
                left = containers - table[SCRATCH * WIDTH + lane]
                totals[first + lane] = containers * tiers + left if left else totals[first + lane]
        elif smallest(retrieved) < containers:
            _prepare_minmax(table, retrieved, stacks, containers)
            _dig(table, stacks, tiers, 16, smallest(retrieved) + 1, containers, totals[first:], table[:0])


@helper
def _lesser(one: Any, other: Any) -> Any:
    return where(one < other, one, other)


@helper
def _skipping_steps(most_left: int, stacks: int, tiers: int) -> int:
    """A mask of a step's number that makes none, every other or three in four of the steps only skip.

    That pays while many stacks are full, and the queue of containers that a whole step must update is long.
    """
    room = stacks * tiers - most_left
    if most_left < 12 or room >= 3 * stacks:
        return 0
    return 3 if most_left >= 20 and room < 2 * stacks else 1


@helper
def _advance(table: np.ndarray, waits: Any, rows: int) -> None:
    """Move the queue of genes on by one, except in the lanes that wait."""
    for row in range(GENES, GENES + rows):
        store(table, row, where(waits, load(table, row), load(table, row + 1)))


@helper
def _next_genes(table: np.ndarray, genes: np.ndarray, first: int, step: int, lag: Any) -> None:
    """Queue eight genes in each lane. One with fewer left takes its last eight, and passes over those it has read."""
    beyond = max(0, step + 8 - genes.shape[1])
    further_back = where(lag < beyond, beyond, lag)
    turn_sideways(table, GENES, genes, first, step, further_back)
    if beyond:
        store(table, GENES + 8, NOWHERE)
        for passed in range(min(8, largest(further_back - lag))):
            _advance(table, further_back - lag < passed + 1, 8)


@helper
def _next_legal(table: np.ndarray, gene: Any, source: Any, stacks: int, tiers: int) -> Any:
    """The first legal stack from the gene on, or failing that the first of all."""
    onward, lowest = splat(NOWHERE), splat(NOWHERE)
    for stack in range(stacks - 1, -1, -1):
        is_legal = (source != stack) & ((load(table, TOP + stack) & 15) < tiers)
        onward = where(is_legal & (gene < stack + 1), stack, onward)
        lowest = where(is_legal, stack, lowest)
    return where(gene == NOWHERE, gene, where(onward == NOWHERE, lowest, onward))


@helper
def _prepare_minmax(table: np.ndarray, retrieved: Any, stacks: int, containers: int) -> None:
    """Give each container its own row again, or slot 0 if it has left, and work out what else `_dig` needs."""
    earliest = smallest(retrieved) + 1
    for stack in range(stacks):
        store(table, LOW + stack, containers + 1)
    store(table, SCRATCH, retrieved)
    for lane in range(WIDTH):
        gone = table[SCRATCH * WIDTH + lane]
        for container in range(containers, earliest - 1, -1):
            place = table[(SLOT + container - gone) * WIDTH + lane] if container > gone else 0
            table[(SLOT + container) * WIDTH + lane] = place
    for container in range(containers, earliest - 1, -1):
        place, under = load(table, SLOT + container), splat(containers + 1)
        for other in range(containers, earliest - 1, -1):
            is_beneath = (load(table, SLOT + other) > (place & 240)) & (load(table, SLOT + other) < place)
            under = where(is_beneath, other, under)
        store(table, UNDER + container, under)
        store(table, SOON + container, 0)
        store(table, LATER + container, 0)
        for stack in range(stacks):
            store(table, LOW + stack, where((place != 0) & (place >> 4 == stack), container, load(table, LOW + stack)))
