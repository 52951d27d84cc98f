"""What a tree search has so far, kept outside it so that a time limit or Ctrl-C loses nothing."""

import math
import time
from collections.abc import Sequence
from typing import NamedTuple

from hybridkit._console import progress_bar
from hybridkit.crp.model.bay import Bay
from hybridkit.crp.trees.variant_root import root_of

MOST_CORES = 4  # that `auto` uses


class OutOfTime(Exception):
    """Ends a tree search from within."""


class Milestone(NamedTuple):
    """The best cost and bound after so many seconds, and the search that had just moved one of them."""

    seconds: float
    cost: float
    bound: float
    by: str


class Incumbent:
    """The best plan, with moves as its root writes them, and the best lower bound. It starts from the min–max plan."""

    cores = 1  # that a search may use

    def __init__(self, bay: Bay, time_limit: float | None = None, target: int = 0, progress: bool = False) -> None:
        self._start_clock(time_limit, progress)
        self.root, self.target = root_of(bay), target
        self.plan, self.bound = self.root.finish([]), self.root.bound()

    def _start_clock(self, time_limit: float | None, progress: bool) -> None:
        self.started, self.evaluations = time.perf_counter(), 1
        self._time_limit = math.inf if time_limit is None else time_limit
        self._show, self.bar = progress, None
        self.milestones: list[Milestone] = []

    @property
    def cost(self) -> float:
        return len(self.plan)

    @property
    def settled(self) -> bool:
        return self.cost <= max(self.bound, self.target)

    @property
    def seconds_left(self) -> float:
        return self._time_limit - (time.perf_counter() - self.started)

    def improve(self, moves: Sequence[int]) -> None:
        """Take the plan that starts with these moves and ends by min–max."""
        self.plan = self.root.finish(moves)

    def note(self, by: str) -> None:
        """Credit a search with whatever has changed since the last milestone."""
        if not self.milestones or self.milestones[-1][1:3] != (self.cost, self.bound):
            self.milestones.append(Milestone(time.perf_counter() - self.started, self.cost, self.bound, by))

    def check_clock(self) -> None:
        elapsed = time.perf_counter() - self.started
        if elapsed >= self._time_limit:
            raise OutOfTime
        if self._show and elapsed > 2:
            if self.bar is None:
                self.bar = progress_bar(None, "Searching", unit="", delay=0, bar_format="{desc} {elapsed}{postfix}")
            self.bar.set_postfix_str(f"best {self.cost}, lower bound {self.bound}", refresh=False)
            self.bar.update()
