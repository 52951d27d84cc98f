"""Searches that take turns on one or more cores, and share the best plan and the best bound."""

import copy
import threading
import time
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor

from hybridkit.crp.trees.incumbent import Incumbent

OPENING_TURNS = 4  # These go round in order on one core, so that an easy bay always gets the same answer.


class Member(Incumbent):
    """One search. To it, this is the incumbent, but the plan and the bound are those of the whole team.

    A subclass has a `name`, and `steps` that pause every few milliseconds. It gets time in proportion to its `share`.
    """

    name: str

    def __init__(self, team: "Team") -> None:
        self.team, self.target, self.evaluations = team, team.best.target, 0
        self.root = copy.copy(team.best.root)
        self.root.work = self.root.work.copy()  # Kernels write to it.
        self.seconds, self.clock, self.turns = 0.0, 0.0, self.steps()

    def steps(self) -> Iterator[None]:
        raise NotImplementedError

    @property
    def share(self) -> float:
        return 1.0

    @property
    def is_resting(self) -> bool:
        return False

    @property
    def plan(self) -> list[int]:
        return self.team.best.plan

    @plan.setter
    def plan(self, plan: list[int]) -> None:
        with self.team.lock:
            if len(plan) < len(self.plan):
                self.team.best.plan, self.team.finder = plan, self.name
                self.team.best.note(self.name)

    @property
    def bound(self) -> int:
        return self.team.best.bound

    @bound.setter
    def bound(self, bound: int) -> None:
        with self.team.lock:
            if bound > self.bound:
                self.team.best.bound = bound
                self.team.best.note(self.name)

    @property
    def seconds_left(self) -> float:
        return self.team.best.seconds_left


class Team:
    def __init__(self, best: Incumbent) -> None:
        self.best, self.lock = best, threading.Lock()
        self.finder = "minmax"  # of the best plan
        self._waiting: list[Member] = []
        self._is_called_off = False

    def run(self, members: Sequence[Member], cores: int) -> None:
        """Until the plan is settled. A time limit or Ctrl-C ends it as they end any tree search."""
        try:
            self._waiting = [*members]
            for member in [*members] * OPENING_TURNS:
                if member in self._waiting and not member.is_resting and not self.best.settled:
                    self.best.check_clock()
                    self._waiting.remove(member)
                    self._give_turn(member)
            if not self.best.settled:
                self._share_out(min(cores, len(self._waiting)))
        finally:
            self.best.evaluations += sum(member.evaluations for member in members)

    def _share_out(self, cores: int) -> None:
        with ThreadPoolExecutor(max(1, cores - 1)) as pool:  # Kernels release the GIL.
            try:
                others = [pool.submit(self._work, False) for _ in range(cores - 1)]
                for other in others:  # If one fails, all stop.
                    other.add_done_callback(lambda _: setattr(self, "_is_called_off", True))
                self._work(True)
            finally:
                self._is_called_off = True
        for other in others:
            other.result()

    def _work(self, is_main: bool) -> None:
        while not (self.best.settled or self._is_called_off or self.best.seconds_left <= 0):
            with self.lock:
                if is_main:
                    self.best.check_clock()
                member = self._next()
            if member is None:
                time.sleep(0.002)
            else:
                self._give_turn(member)

    def _next(self) -> Member | None:
        """Whoever has had the least of its share. A member saves up no time while it rests."""
        member = min((each for each in self._waiting if not each.is_resting), key=lambda each: each.clock, default=None)
        if member is not None:
            self._waiting.remove(member)
            for other in self._waiting:
                other.clock = max(other.clock, member.clock)
        return member

    def _give_turn(self, member: Member) -> None:
        started = time.perf_counter()
        goes_on = next(member.turns, False) is None
        seconds = time.perf_counter() - started
        member.seconds, member.clock = member.seconds + seconds, member.clock + seconds / member.share
        with self.lock:
            self._waiting += [member] * goes_on
