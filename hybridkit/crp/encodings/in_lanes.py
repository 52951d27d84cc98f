"""`plain.decode_ranked` for 32 or 128 genomes at once, one in each vector lane, with no branch on any one genome.

A lane cannot index an array by a number of its own. So the bay is stored the other way round: row SLOT + c says
where container c is in each lane, and row TOP + s gives the slot on top of stack s. To look something up, the code
walks down the rows and keeps, in each lane, the one that matches. Everything is one byte, which limits the bay.
"""

from collections.abc import Callable

import numpy as np

from hybridkit._kernels import helper, inner_kernel
from hybridkit.crp.encodings.lane_type import (
    WIDTH,
    add_to,
    any_lane,
    first_aligned,
    largest,
    load,
    smallest,
    splat,
    store,
    turn_sideways,
    where,
)

NOWHERE = 255
NO_SLOTS = np.empty(0, np.uint8)

# One table holds them all, each a block of rows. `under` is the least number beneath each container and `low` the
# least in each stack. A container's four genes wait in `soon` and `later`, at four bits each.
SLOT, UNDER, SOON, LATER, TOP, LOW, KEYS, SCRATCH = range(0, 8 * 263, 263)


def fits_lanes(stacks: int, tiers: int, length: int, ranked: bool) -> bool:
    return length >= 8 and (stacks * tiers < NOWHERE if ranked else max(stacks, tiers) < 16)


def opening_rows(grid: np.ndarray, heights: np.ndarray, stride: int) -> np.ndarray:
    """The table before the first move, as pairs of a row and its value. A slot is `stride` * stack + tier."""
    pairs, none = [], sum(heights.tolist()) + 1
    for stack, (tiers, height) in enumerate(zip(grid.tolist(), heights.tolist(), strict=True)):
        least = none
        for slot, container in enumerate(tiers[:height], stride * stack + 1):
            pairs += [SLOT + container, slot, UNDER + container, least]
            least = min(least, container)
        pairs += [TOP + stack, stride * stack + height, LOW + stack, least]
    return np.array(pairs, np.int16).reshape(-1, 2)


def counts_by(decoder: Callable[..., None], genes: np.ndarray, *arguments: object) -> np.ndarray:
    """The relocations of each genome. A decoder is given memory for its table, and a total for every lane."""
    totals = np.zeros(len(genes) + WIDTH, np.int32)
    decoder(np.empty((SCRATCH + 9) * WIDTH, np.uint8), totals, genes, *arguments)
    return totals[: len(genes)].astype(np.float64)


def ranked_plan(genome: np.ndarray, opening: np.ndarray, stacks: int, tiers: int) -> list[int]:
    """The stack that each move of one genome goes to. It spares a first run the compiling of `decode_rows`."""
    plan = np.empty(len(genome) // 4 * tiers, np.uint8)
    count = int(counts_by(ranked_lanes, genome[np.newaxis], opening, stacks, tiers, plan)[0])
    return [(slot - 1) // tiers for slot in plan[:count].tolist()]


@inner_kernel
def ranked_lanes(
    memory: np.ndarray,
    totals: np.ndarray,
    genes: np.ndarray,
    opening: np.ndarray,
    stacks: int,
    tiers: int,
    plan: np.ndarray,
) -> None:
    """The stride of `opening` is `tiers`."""
    containers, table = genes.shape[1] // 4, memory[first_aligned(memory) :]
    for first in range(0, len(genes), WIDTH):
        for entry in range(len(opening)):
            store(table, opening[entry, 0], opening[entry, 1])
        for pair in range(0, containers, 2):
            start = pair if pair + 1 < containers else pair - 1
            turn_sideways(table, SCRATCH, genes, first, 4 * start, splat(0))
            for half in range(4):
                packed = load(table, SCRATCH + 2 * half) | (load(table, SCRATCH + 2 * half + 1) << 4)
                store(table, (LATER if half % 2 else SOON) + start + half // 2 + 1, packed)
        _dig(table, stacks, tiers, tiers, 1, containers, totals[first:], plan)


@helper
def _dig(
    table: np.ndarray, stacks: int, tiers: int, stride: int, first: int, last: int, totals: np.ndarray, plan: np.ndarray
) -> None:
    """Empty the bay by ranks. All lanes dig for the same target, and those that reach it first wait.

    `plan` is empty, unless all lanes hold one genome. Then it gets the slot that each move goes to.
    """
    none, moves = last + 1, 0
    for target in range(first, none):
        home, source_top = load(table, SLOT + target), splat(0)
        for stack in range(stacks):  # The source gets its new top at once, and a low of 0 keeps blockers off it.
            is_source = load(table, LOW + stack) == target
            source_top = where(is_source, load(table, TOP + stack), source_top)
            store(table, TOP + stack, where(is_source, home - 1, load(table, TOP + stack)))
            store(table, LOW + stack, where(is_source, 0, load(table, LOW + stack)))
        add_to(totals, 0, source_top - home)

        while any_lane(source_top > home):
            digging = source_top > home
            old, blocker, soon, later = where(digging, source_top, NOWHERE), splat(0), splat(0), splat(0)
            for container in range(target + 1, none):
                found = load(table, SLOT + container) == old
                blocker = where(found, container, blocker)
                soon = where(found, load(table, SOON + container), soon)
                later = where(found, load(table, LATER + container), later)

            chosen = splat(none)  # The keys are those of `compiled._ranked_stack`.
            for stack in range(stacks):
                offer = where(load(table, TOP + stack) == stride * stack + tiers, 0, load(table, LOW + stack))
                key = where(offer > blocker, offer - blocker, splat(none) - offer)
                store(table, KEYS + stack, key)
                chosen = where(key < chosen, key, chosen)
            rank = soon & 15
            while any_lane(rank != 0):
                best = splat(none)
                for stack in range(stacks):
                    key = where(load(table, KEYS + stack) > chosen, load(table, KEYS + stack), none)
                    best = where(key < best, key, best)
                chosen, rank = where((rank != 0) & (best != none), best, chosen), rank + (rank != 0)

            chosen, new, under = where(digging, chosen, 0), splat(0), splat(0)
            for stack in range(stacks):
                takes, low = load(table, KEYS + stack) == chosen, load(table, LOW + stack)
                top = load(table, TOP + stack) - takes
                chosen = where(takes, 0, chosen)  # Empty stacks share a key, and the first takes the blocker.
                new, under = where(takes, top, new), where(takes, low, under)
                store(table, TOP + stack, top)
                store(table, LOW + stack, where(takes & (blocker < low), blocker, low))
            if moves < len(plan):
                plan[moves] = largest(new)
                moves += 1
            soon, later = (soon >> 4) | (later << 4), later >> 4
            for container in range(smallest(where(digging, blocker, NOWHERE)), largest(blocker) + 1):
                moved = blocker == container
                store(table, SLOT + container, where(moved, new, load(table, SLOT + container)))
                store(table, UNDER + container, where(moved, under, load(table, UNDER + container)))
                store(table, SOON + container, where(moved, soon, load(table, SOON + container)))
                store(table, LATER + container, where(moved, later, load(table, LATER + container)))
            source_top = source_top + digging

        for stack in range(stacks):
            low = load(table, LOW + stack)
            store(table, LOW + stack, where(low == 0, load(table, UNDER + target), low))
