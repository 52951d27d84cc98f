"""The decoders of `encodings` for 128 genomes at once, one in each vector lane, with no branch on any one genome.

A lane cannot index an array by a number of its own. So the bay is stored the other way round: row c of `slot` says
where container c is in each lane, and row s of `top` gives the slot on top of stack s. To look something up, the code
walks down the rows and keeps, in each lane, the one that matches. Everything is one byte, which limits the bay.
"""

import numpy as np

from hybridkit._kernels import kernel
from hybridkit.crp.lanes import (
    WIDTH,
    any_lane,
    largest,
    load,
    new_table,
    smallest,
    splat,
    store,
    turn_sideways,
    where,
)

NOWHERE = 255


def fits_lanes(stacks: int, tiers: int, length: int, ranked: bool) -> bool:
    return length >= 8 and (stacks * tiers < NOWHERE if ranked else max(stacks, tiers) < 16)


@kernel
def paper_lanes(genes: np.ndarray, grid: np.ndarray, heights: np.ndarray, counts: np.ndarray) -> bool:
    """In each step a lane retrieves its target if it can, and otherwise reads a gene. A slot is 16 * stack + tier.

    So a lane's next gene is number `step - retrieved`. A lane that may run out of genes, or whose count fills its
    byte, gets -1 and is left to `decode_rows`. Returns whether all lanes finished.
    """
    stacks, tiers = grid.shape
    slot, top, containers = new_table(NOWHERE), new_table(stacks), 0
    columns, answer = new_table(genes.shape[1]), new_table(1)
    finished = True
    for stack in range(stacks):
        containers += heights[stack]

    for first in range(0, len(genes), WIDTH):
        for stack in range(stacks):
            store(top, stack, 16 * stack + heights[stack])
            for tier in range(heights[stack]):
                store(slot, grid[stack, tier] - 1, 16 * stack + tier + 1)
        retrieved, count = splat(0), splat(0)

        for eight in range(0, genes.shape[1] - 7, 8):
            earliest = smallest(retrieved)
            if earliest == containers:
                break
            latest = min(largest(retrieved) + 7, containers - 1)
            turn_sideways(columns, eight, genes, first, eight)
            for step in range(eight, eight + 8):
                home, gene = splat(NOWHERE), splat(NOWHERE)
                for target in range(earliest, min(latest, step) + 1):
                    is_target = retrieved == target
                    home = where(is_target, load(slot, target), home)
                    gene = where(is_target, load(columns, step - target), gene)

                source, source_top, gene_top = home >> 4, splat(0), splat(tiers)
                for stack in range(stacks):
                    source_top = where(source == stack, load(top, stack), source_top)
                    gene_top = where(gene == stack, load(top, stack), gene_top)
                leaves = source_top == home
                moves = (source_top != home) & (gene != source) & ((gene_top & 15) < tiers)

                old, new = where(moves, source_top, NOWHERE), gene_top + 1
                for container in range(earliest, containers):
                    place = load(slot, container)
                    store(slot, container, where(place == old, new, place))
                shrinks, grows = where(leaves | moves, source, NOWHERE), where(moves, gene, NOWHERE)
                for stack in range(stacks):  # True is 255, so adding it takes one away.
                    store(top, stack, load(top, stack) + (shrinks == stack) - (grows == stack))
                retrieved, count = retrieved - leaves, count - (moves & (count != NOWHERE))

        store(answer, 0, where(retrieved == containers, count, NOWHERE))
        for lane in range(min(WIDTH, len(genes) - first)):
            counts[first + lane] = -1 if answer[lane] == NOWHERE else np.int64(answer[lane])
        finished &= not any_lane(load(answer, 0) == NOWHERE)
    return finished


@kernel
def ranked_lanes(genes: np.ndarray, grid: np.ndarray, heights: np.ndarray, counts: np.ndarray) -> None:
    """All lanes dig for the same target, and those that reach it first wait. A slot is tiers * stack + tier.

    `low` is the least number in each stack, and `under` the least beneath each container. A container's four genes wait in
    two bytes, `soon` and `later`, at four bits each, and move up by one at each of its relocations.
    """
    (stacks, tiers), containers = grid.shape, genes.shape[1] // 4
    slot, under = new_table(containers + 1), new_table(containers + 1)
    soon, later = new_table(containers + 1), new_table(containers + 1)
    top, low, keys, scratch = new_table(stacks), new_table(stacks), new_table(stacks), new_table(8)
    none = containers + 1

    for first in range(0, len(genes), WIDTH):
        for pair in range(0, containers, 2):
            start = min(pair, containers - 2)
            turn_sideways(scratch, 0, genes, first, 4 * start)
            for half in range(2):
                store(soon, start + half + 1, load(scratch, 4 * half) | (load(scratch, 4 * half + 1) << 4))
                store(later, start + half + 1, load(scratch, 4 * half + 2) | (load(scratch, 4 * half + 3) << 4))
        for stack in range(stacks):
            least = none
            for tier in range(heights[stack]):
                store(slot, grid[stack, tier], tiers * stack + tier + 1)
                store(under, grid[stack, tier], least)
                least = min(least, grid[stack, tier])
            store(top, stack, tiers * stack + heights[stack])
            store(low, stack, least)
        totals = np.zeros(WIDTH, np.int32)

        for target in range(1, none):
            home, source_top = load(slot, target), splat(0)
            for stack in range(stacks):  # The source gets its new top at once, and a low of 0 keeps blockers off it.
                is_source = load(low, stack) == target
                source_top = where(is_source, load(top, stack), source_top)
                store(top, stack, where(is_source, home - 1, load(top, stack)))
                store(low, stack, where(is_source, 0, load(low, stack)))
            store(scratch, 0, source_top - home)
            for lane in range(WIDTH):
                totals[lane] += scratch[lane]

            while any_lane(source_top > home):
                digging = source_top > home
                old, blocker, its_soon, its_later = where(digging, source_top, NOWHERE), splat(0), splat(0), splat(0)
                for container in range(target + 1, none):
                    found = load(slot, container) == old
                    blocker = where(found, container, blocker)
                    its_soon = where(found, load(soon, container), its_soon)
                    its_later = where(found, load(later, container), its_later)

                chosen = splat(none)  # The keys are those of `decode_kernels._ranked_stack`.
                for stack in range(stacks):
                    offer = where(load(top, stack) == tiers * stack + tiers, 0, load(low, stack))
                    key = where(offer > blocker, offer - blocker, splat(none) - offer)
                    store(keys, stack, key)
                    chosen = where(key < chosen, key, chosen)
                rank = its_soon & 15
                while any_lane(rank != 0):
                    best = splat(none)
                    for stack in range(stacks):
                        key = where(load(keys, stack) > chosen, load(keys, stack), none)
                        best = where(key < best, key, best)
                    chosen, rank = where((rank != 0) & (best != none), best, chosen), rank + (rank != 0)

                chosen, new, new_under = where(digging, chosen, 0), splat(0), splat(0)
                for stack in range(stacks):
                    takes, its_low = load(keys, stack) == chosen, load(low, stack)
                    its_top = load(top, stack) - takes
                    chosen = where(takes, 0, chosen)  # Empty stacks share a key, and the first takes the blocker.
                    new, new_under = where(takes, its_top, new), where(takes, its_low, new_under)
                    store(top, stack, its_top)
                    store(low, stack, where(takes & (blocker < its_low), blocker, its_low))
                for container in range(smallest(where(digging, blocker, NOWHERE)), largest(blocker) + 1):
                    moved = blocker == container
                    store(slot, container, where(moved, new, load(slot, container)))
                    store(under, container, where(moved, new_under, load(under, container)))
                    store(soon, container, where(moved, (its_soon >> 4) | (its_later << 4), load(soon, container)))
                    store(later, container, where(moved, its_later >> 4, load(later, container)))
                source_top = source_top + digging

            for stack in range(stacks):
                store(low, stack, where(load(low, stack) == 0, load(under, target), load(low, stack)))
        for lane in range(min(WIDTH, len(genes) - first)):
            counts[first + lane] = totals[lane]
