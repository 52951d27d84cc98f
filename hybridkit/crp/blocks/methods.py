"""The tree searches as methods of `solve` for crane time. Each improves `best`, which starts with the rule's plan."""

import functools
import itertools
import math

from hybridkit.crp.blocks.annealing import anneal, anneal_side_by_side
from hybridkit.crp.blocks.trees import TimedIncumbent, beam_search, branch_and_bound, widest
from hybridkit.crp.model.bay import Bay
from hybridkit.crp.model.crane import Crane
from hybridkit.crp.settings import Settings
from hybridkit.crp.trees.incumbent import MOST_CORES
from hybridkit.rng import make_rng

DEFAULT_WORK = 400_000_000  # in relocations x stacks looked at: about a second
SMALL = 40  # relocations, beyond which a proof is out of reach
SHARE = 0.3  # of the time that is left, for each stage of `auto` but the last
SWEEPS = 2  # of annealing, through all the bays


def minmax(best: TimedIncumbent, settings: Settings) -> None:
    """The plan that `best` starts with is the answer."""


def beam(best: TimedIncumbent, settings: Settings) -> None:
    if settings.width is None and settings.time_limit is not None:
        widening_beam(best)
    else:
        bay_by_bay(best, 1)
        bay_by_bay(best, settings.width or default_width(best))


def exact(best: TimedIncumbent, settings: Settings) -> None:
    beam(best, Settings(width=default_width(best)))
    branch_and_bound(best)


def auto(best: TimedIncumbent, settings: Settings) -> None:
    """Use a time limit: on a small block a try at a proof, then the beam, and then annealing from its plan."""
    if len(best.plan) <= SMALL:
        bay_by_bay(best, 8)
        best.working = "exact"
        branch_and_bound(best, until_left=(1 - SHARE) * best.seconds_left)
        best.note(best.working)
        best.working = "beam"
    widening_beam(best, until_left=(1 - SHARE) * best.seconds_left)
    best.working = "annealing"
    rngs, bays = [make_rng("sfmt", 1 + core) for core in range(min(best.cores, MOST_CORES))], best.root.bays
    for turn in itertools.count():
        if best.settled:
            return
        best.check_clock()
        anneal_side_by_side(best, turn % bays, rngs, best.seconds_left / max(1, SWEEPS * bays - turn))


def default_width(best: TimedIncumbent) -> int:
    """100, or less on a block so large that this would take more than a second or so."""
    return min(100, max(1, DEFAULT_WORK // (4 * best.root.work * (1 + len(best.plan)))))


def bay_by_bay(best: TimedIncumbent, width: int) -> None:
    """Few moves leave their bay, so each bay gets a beam to itself while the others keep to the best plan."""
    for bay in range(best.root.bays):
        beam_search(best, best.root.focused(bay, best.plan), min(width, widest(best.root)))


def widening_beam(best: TimedIncumbent, until_left: float = -math.inf) -> None:
    """Twice as wide each time, for as long as the next search should leave `until_left` seconds."""
    width, last_took = 1, 0.0
    while not best.settled and (before := best.seconds_left) - 2 * last_took > until_left:
        best.check_clock()
        bay_by_bay(best, width)
        if width >= widest(best.root):
            return
        width, last_took = 2 * width, before - best.seconds_left


@functools.cache
def rehearse(method: str) -> None:
    """Compile or load a method's kernels before its clock starts."""
    best = TimedIncumbent(Bay([[9, 1, 7, 11], [3, 13, 2, 10], [5, 12, 4, 8], [6]], tiers=4), Crane())
    if method != "minmax":
        bay_by_bay(best, 1)
    if method in ("exact", "auto"):
        branch_and_bound(best, until_left=math.inf)
    if method == "auto":
        anneal(best, 0, make_rng("sfmt", 1), steps=1)
