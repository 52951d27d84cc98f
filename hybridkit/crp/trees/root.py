"""The root of the tree of moves: all that the searches need to know of a variant, and the kernels that serve it."""

from collections.abc import Callable, Sequence

import numpy as np

from hybridkit.crp.encodings.compiled import decoded
from hybridkit.crp.model.bay import Bay
from hybridkit.crp.model.bay_in_play import Yard, moves_to
from hybridkit.crp.model.plan import Move
from hybridkit.crp.trees import kernels

MOST_BRANCHES = 8
PATIENCE = 100_000  # tries of `may_fit` at one position: some milliseconds
PATIENT_SIZE = 1000  # containers x stacks. A larger bay gets fewer tries, as they seldom settle anything there.

# Takes so many steps, and returns the status, the steps taken and, once the status is FOUND, the plan.
Descent = Callable[[int], tuple[int, int, list[int]]]


class Root:
    """The bay once everything that can leave at the start has left. `kernels` describes the arrays.

    This one is for restricted moves and distinct priorities, where a move is just its destination.
    """

    def __init__(self, bay: Bay) -> None:
        self.bay, self.none = bay, bay.containers + 1
        self.grid, _ = bay.as_arrays()
        self.height = np.array([len(stack) for stack in Yard(bay).stacks], np.int16)
        stacks, tiers = self.grid.shape
        floor = np.full((stacks, 1), self.none, np.int16)
        self.low = np.minimum.accumulate(np.concatenate([floor, self.grid], axis=1), axis=1)
        self.blocking = int(np.count_nonzero(self.grid > self.low[:, :-1]))
        self.work = np.empty((stacks + 4, max(stacks, tiers)), np.int32)
        self.most_moves = stacks - 1  # from any position
        self.branches = min(self.most_moves, MOST_BRANCHES)  # of them, those that the beam tries

    def bound(self) -> int:
        position, queue = (self.grid, self.height, self.low), np.empty((self.blocking, 4), np.int64)
        return kernels.strong_bound(*position, self.blocking, kernels.NO_SCORE, self.work, queue)

    def finish(self, moves: Sequence[int]) -> list[int]:
        """The plan that starts with these moves and ends by the rule."""
        return decoded(self.bay, np.array(moves))

    def spell_out(self, plan: Sequence[int]) -> list[Move]:
        return moves_to(self.bay, plan)

    def branch(self, grids: np.ndarray, heights: np.ndarray, depth: int, enough: int) -> np.ndarray:
        """A row for each position and branch: the rule's count from there, the bound, a hash, the move, and a rating.

        The count is NO_SCORE where there is no such move, or no use in it, as when its bound passes `enough`.
        """
        children = np.full((len(grids), self.branches, 5), kernels.NO_SCORE, np.int64)
        kernels.branch(grids, heights, self.none, enough, children, self.work)
        rows = children.reshape(-1, 5)
        rows[:, 4] = rows[:, 0] + rows[:, 1]
        return rows

    def advance(self, grids: np.ndarray, heights: np.ndarray, moves: np.ndarray) -> None:
        """Make one move in each position."""
        kernels.advance(grids, heights, self.none, moves)

    def descent(self, limit: int, seen: np.ndarray) -> Descent:
        """A depth-first search for a plan of at most `limit` moves. `seen` is an empty hash table."""
        grid, height, low = self.grid.copy(), self.height.copy(), self.low.copy()
        lows = low[np.arange(len(height)), height]
        path = np.zeros((limit + 1, kernels.TOUCHED + len(height)), np.int64)
        start = [kernels.TARGET, kernels.SOURCE, kernels.BLOCKING, kernels.DESTINATION]
        path[0, start] = lows.min(), lows.argmin(), self.blocking, -1
        notes = np.zeros((self.none, 2), np.int64)
        queue, under = np.empty((self.blocking, 4), np.int64), np.empty(self.none, np.int16)
        offers = np.empty((self.blocking + 2, len(height)), np.int16)
        patience = PATIENCE * PATIENT_SIZE // max(PATIENT_SIZE, self.none * len(height))
        arguments = grid, height, low, path, notes, seen, self.work, queue, offers, under, patience

        def go_on(steps: int) -> tuple[int, int, list[int]]:
            status, taken = kernels.descend(*arguments, steps)
            return status, taken, path[: path[0, kernels.DEPTH], kernels.DESTINATION].tolist()

        return go_on
