"""Simulated annealing on the genome of the best plan, a bay at a time."""

import math
import threading
import time
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor

import numpy as np

from hybridkit.crp.blocks import kernels as k
from hybridkit.crp.blocks.root import TimedRoot
from hybridkit.crp.blocks.trees import WORK_BETWEEN_CHECKS, TimedIncumbent
from hybridkit.rng import RandomSource

HOT, COLD = 0.5, 0.08  # temperatures, in lifts
RANKS = np.repeat(np.arange(8, dtype=np.int8), [24, 8, 4, 3, 2, 1, 1, 1])  # an urn


def anneal_side_by_side(best: TimedIncumbent, bay: int, rngs: Sequence[RandomSource], seconds: float) -> None:
    """A core for each of `rngs`, all on one bay: gains made apart in two bays seldom add up."""
    ended = threading.Event()
    with ThreadPoolExecutor(len(rngs)) as pool:  # Kernels release the GIL.
        try:
            others = [pool.submit(anneal, best, bay, rng, seconds=seconds, until=ended) for rng in rngs[1:]]
            anneal(best, bay, rngs[0], seconds=seconds)
        finally:
            ended.set()
    for other in others:
        other.result()


def anneal(
    best: TimedIncumbent,
    bay: int,
    rng: RandomSource,
    *,
    steps: int = 10**12,
    seconds: float = math.inf,
    until: threading.Event | None = None,
) -> None:
    """Change one gene, and keep the change if it loses less than a random allowance, which shrinks as the run goes on.

    The run lasts for `steps` changes or for `seconds`, whichever is less. On a further core it watches `until`, and
    leaves the clock to the first.
    """
    root = best.root.focused(bay, best.plan)
    genome = root.genome_of(best.plan)
    genes = _genes_of(root, bay)
    kept, totals = genome.copy(), np.full(2, root.finish(genome=genome)[1] - root.spent)
    lift = max(root.crane.handling, 10 * root.crane.per_row)
    chunk, done, started = 1 + min(WORK_BETWEEN_CHECKS // (10 * root.work), steps // 20, 1000), 0, time.perf_counter()
    while len(genes) and not best.settled:
        if until is None:
            best.check_clock()
        elif until.is_set():
            return
        if (share := max(done / steps, (time.perf_counter() - started) / max(seconds, 1e-9))) >= 1:
            return
        picks, ranks, allowances = rng.random(3 * chunk).reshape(3, chunk)
        changes = genes[(picks * len(genes)).astype(int)], RANKS[(ranks * len(RANKS)).astype(int)]
        allowances = -lift * HOT * (COLD / HOT) ** share * np.log1p(-allowances)
        tried = k.try_changes(root.start, root.site, root.times, genome, *changes, allowances, kept, totals)
        best.evaluations += tried
        if root.spent + totals[k.KEPT] < best.seconds - k.TOLERANCE:
            best.improve([], root, kept)
        done += chunk


def _genes_of(root: TimedRoot, bay: int) -> np.ndarray:
    """Rows of (gene, container, moves before it counts) for the blockers that start in a bay, and for the digs."""
    start, site, each = root.start, root.site, int(root.site[k.SIZE, k.GENES])
    containers = np.arange(1, root.bay.containers + 1)
    stacks = start[k.WHERE, containers]
    blocks = start[k.UNDER, containers] < site[k.TURN, containers]
    blockers = containers[(stacks >= 0) & (site[k.BAY_OF, stacks] == bay) & blocks]
    rows = [(int(site[k.SLOT, one]) * each + move, one, move) for one in blockers for move in range(each)]
    if root.bay.repeats and rows:
        first = int(site[k.SIZE, k.BLOCKERS]) * each
        rows += [(first + gone, 0, -1) for gone in range(bay, root.bay.containers, root.bays)]
    return np.array(rows, np.int64)
