"""The tree searches for crane time: beam search, and branch and bound."""

import math
import threading
from collections.abc import Callable, Iterable
from typing import Any, NamedTuple

import numpy as np

from hybridkit.crp.blocks import kernels
from hybridkit.crp.blocks.bound import time_bound
from hybridkit.crp.blocks.kernels import TOLERANCE
from hybridkit.crp.blocks.root import NO_GENOME, TimedRoot
from hybridkit.crp.model.bay import Bay
from hybridkit.crp.model.crane import DECIMALS, Crane
from hybridkit.crp.trees.incumbent import Incumbent

WORK_BETWEEN_CHECKS = 5_000_000  # in stacks looked at: some milliseconds
MEMORY = 100_000_000  # bytes of positions that a search may hold
SOURCES, STACKS, SLACK = 3, 6, 2.0  # The beam tries so many of each, if within SLACK lifts of the rule's choice.
TABLE_SIZE = 1 << 21


class TimedIncumbent(Incumbent):
    """The quickest plan so far, its `seconds`, and a lower bound in seconds. It starts from the rule's plan."""

    root: Any
    bound: Any
    target: Any
    working = "beam"  # the search that is credited with a quicker plan

    def __init__(
        self, bay: Bay, crane: Crane, time_limit: float | None = None, target: float = 0, progress: bool = False
    ) -> None:
        self._start_clock(time_limit, progress)
        self.root, self.target, self._lock = TimedRoot(bay, crane), target, threading.Lock()
        (self.plan, self.seconds), self.bound = self.root.finish(), time_bound(self.root)

    @property
    def cost(self) -> float:
        return round(self.seconds, DECIMALS)

    def improve(self, moves: Iterable[int], root: TimedRoot | None = None, genome: np.ndarray = NO_GENOME) -> None:
        """Take the plan that starts with these moves and ends by the genome or the rule, if it is quicker."""
        plan, seconds = (root or self.root).finish(list(moves), genome)
        with self._lock:
            if seconds < self.seconds:
                self.plan, self.seconds = plan, seconds
                self.note(self.working)


class Positions(NamedTuple):
    """Positions at one depth, with the seconds spent and the moves made on the way to each."""

    states: np.ndarray
    spent: np.ndarray
    paths: np.ndarray

    @classmethod
    def first(cls, root: TimedRoot) -> "Positions":
        return cls(*root.first_position(), np.empty((1, 0), np.int32))

    def after(self, root: TimedRoot, moves: np.ndarray) -> "Positions":
        """The positions that rows of (position, move) lead to."""
        parents, made = moves.T
        states = self.states[parents]
        spent = self.spent[parents] + root.advance(states, made)
        return Positions(states, spent, np.column_stack([self.paths[parents], made]))


def widest(root: TimedRoot) -> int:
    return max(1, MEMORY // (2 * root.start.nbytes + 1000))


def beam_search(best: TimedIncumbent, root: TimedRoot, width: int) -> None:
    """Go one relocation deeper at a time, and keep the `width` positions from which the rule does best."""
    level = Positions.first(root)
    slack = SLACK * max(root.crane.handling, 10 * root.crane.per_row)
    while not best.settled and len(moves := root.list_moves(level.states, SOURCES, STACKS, slack)):
        hashes, _, totals = _rate(best, root, level, moves, root.roll_out, root.work)
        order = np.argsort(totals, kind="stable")
        order = order[np.sort(np.unique(hashes[order], return_index=True)[1])]
        level = level.after(root, moves[order[:width]])
        if totals[order[0]] < best.seconds - TOLERANCE:
            best.improve(level.paths[0], root)


def branch_and_bound(best: TimedIncumbent, until_left: float = -math.inf) -> None:
    """Try every move, depth first and the least bound first. Drop a position if its bound is no better than the plan,
    or if it was reached as quickly before. Positions go in batches, so that the kernels do the work.

    It gives up when only `until_left` seconds of the time limit remain.
    """
    root, stacks = best.root, len(best.root.bay.stacks)
    batch = max(1, min(1024, widest(root) // (1 + len(best.plan)), 20_000 // root.most_moves))
    keys, times = np.zeros(TABLE_SIZE, np.int64), np.zeros(TABLE_SIZE)
    waiting: list[tuple[Positions, np.ndarray, np.ndarray]] = []

    def branch(level: Positions) -> None:
        if len(moves := root.list_moves(level.states, root.most_sources, stacks, math.inf)):
            hashes, spent, bounds = _rate(best, root, level, moves, root.bounds, root.bay.containers * stacks)
            alive = np.flatnonzero(bounds < best.seconds - TOLERANCE)
            alive = alive[np.argsort(bounds[alive], kind="stable")]
            alive = alive[kernels.first_or_quicker(hashes[alive], spent[alive], keys, times)]
            waiting.append((level, moves[alive], bounds[alive]))

    branch(Positions.first(root))
    while waiting:
        if best.settled or best.seconds_left <= until_left:
            return
        parents, moves, bounds = waiting.pop()
        if not (count := min(batch, int(np.searchsorted(bounds, best.seconds - TOLERANCE)))):
            continue
        waiting.append((parents, moves[count:], bounds[count:]))
        level = parents.after(root, moves[:count])
        emptied = np.flatnonzero(level.states[:, kernels.NOW, kernels.GONE] == root.bay.containers)
        if len(emptied):
            best.improve(level.paths[emptied[level.spent[emptied].argmin()]])
        branch(level)
    best.bound = best.cost


def _rate(
    best: TimedIncumbent,
    root: TimedRoot,
    level: Positions,
    moves: np.ndarray,
    rest: Callable[[np.ndarray], np.ndarray],
    work: int,
) -> list[np.ndarray]:
    """For each (position, move): a hash of where it leads, the seconds by then, and those plus the `rest`."""
    parts, chunk = [], 1 + min(WORK_BETWEEN_CHECKS // work, 1_000_000 // root.start.nbytes)
    for first in range(0, len(moves), chunk):
        best.check_clock()
        parents, made = moves[first : first + chunk].T
        children = level.states[parents]
        spent = level.spent[parents] + root.advance(children, made)
        parts.append((kernels.fingerprints(children, root.site), spent, spent + rest(children)))
        best.evaluations += len(made)
    return [np.concatenate(column) for column in zip(*parts, strict=True)]
