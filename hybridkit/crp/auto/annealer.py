"""Annealing as a member of `auto`."""

import math
from collections.abc import Iterator

from hybridkit.crp.auto.annealing import Annealing, draw_changes
from hybridkit.crp.auto.team import OPENING_TURNS, Member, Team
from hybridkit.crp.model.bay import Bay
from hybridkit.crp.trees.kernels import BITS, STACK
from hybridkit.rng import RandomSource, make_rng

SWEEPS = 1000  # through the plan, in one cooling
HOT, COLD = 1.2, 0.1  # in moves. HOT is divided by the root of the number of stacks.
MOVES_IN_A_TURN = 200_000  # A change replays up to the whole plan, so this is a few milliseconds.
MOST_CONTAINERS = 5000  # With more, a minute is too short for a few sweeps, and does more for the forecast.


class Annealer(Member):
    """It cools again and again from the team's plan. The last cooling is hurried, to end with the time."""

    name = "annealing"

    def __init__(self, team: Team, twin: int = 0) -> None:
        super().__init__(team)
        self._twin, self._is_free = twin, self.root.bay.moves == "unrestricted"

    @staticmethod
    def suits(bay: Bay) -> bool:
        return not bay.repeats and bay.containers <= MOST_CONTAINERS

    @property
    def share(self) -> float:
        return 0.65 if self._is_free else 4.0

    @property
    def is_resting(self) -> bool:
        """It can only work on restricted moves."""
        return self._is_free and self.team.finder not in ("forecast", self.name)

    def steps(self) -> Iterator[None]:
        yield from [None] * OPENING_TURNS  # The others first find it a fair plan.
        rng = make_rng("sfmt", 1 + self._twin)
        while True:
            yield from self._cool(rng)

    def _cool(self, rng: RandomSource) -> Iterator[None]:
        hot, seconds = max(HOT / math.sqrt(len(self.root.bay.stacks)), COLD), self.seconds_left
        changes = 1 + min(MOVES_IN_A_TURN // len(self.plan), 2000)
        annealing, turns = None, math.ceil(SWEEPS * len(self.plan) / changes)
        for turn in range(turns):
            with self.team.lock:
                plan, is_restricted = self.plan, not self.is_resting
            if is_restricted and (annealing is None or len(plan) < annealing.least_length):
                annealing = Annealing(self.root.bay, [move & STACK for move in plan])
            if annealing is not None:
                progress = min(1, max(turn / turns, 1 - self.seconds_left / seconds))
                annealing.go_on(*draw_changes(changes, hot * (COLD / hot) ** progress, rng))
                self.evaluations += changes
                if annealing.least_length < len(self.plan):
                    self._hand_in(annealing)
            yield

    def _hand_in(self, annealing: Annealing) -> None:
        moves = (source << BITS | stack for source, stack in annealing.moves())
        self.plan = [*moves] if self._is_free else annealing.plan()
