"""The members of `auto`, and which of them suit a bay."""

import math
import time
from collections.abc import Generator, Iterator

import numpy as np

from hybridkit.crp.auto.annealer import Annealer
from hybridkit.crp.auto.annealing import Annealing, draw_changes
from hybridkit.crp.auto.forecast import Weights, jittered, weights_for
from hybridkit.crp.auto.forecast_beam import ForecastBeam, most_moves, widest
from hybridkit.crp.auto.team import Member, Team
from hybridkit.crp.model.bay import Bay
from hybridkit.crp.settings import Settings
from hybridkit.crp.trees.beam import beam_in_steps, widening_in_steps
from hybridkit.crp.trees.exact import plan_within, plan_within_in_steps
from hybridkit.crp.trees.incumbent import MOST_CORES, Incumbent
from hybridkit.crp.trees.kernels import STACK
from hybridkit.rng import make_rng

RATINGS_IN_A_TURN = 200_000  # a few milliseconds
WIDENING = 6
LARGE = 150  # containers, from which the weights are fitted to the bay in hand


def auto(best: Incumbent, settings: Settings) -> None:
    team, bay, cores = Team(best), best.root.bay, min(best.cores, MOST_CORES)
    if not best.settled:
        share = roll_out_share(bay)
        main, other = (RollOutBeam, Forecaster) if share > 0.5 else (Forecaster, RollOutBeam)
        members: list[Member] = [main(team, max(share, 1 - share), twin) for twin in range(cores)]
        members += [other(team, min(share, 1 - share))] if share else []
        members.sort(key=lambda member: member.name != Forecaster.name)  # It has a good plan soonest.
        members += [Annealer(team, twin) for twin in range(cores)] if Annealer.suits(bay) else []
        team.run([*members, Prover(team)], cores)


def roll_out_share(bay: Bay) -> float:
    """Of the time for finding plans. Roll-outs win where the rule is good: on low bays, and with a free crane."""
    height = bay.containers / len(bay.stacks)
    if bay.moves == "unrestricted":
        return 0.97
    return 0.35 if height < 9 else 0.0


class Forecaster(Member):
    """The forecast beam, wider each time. The last one changes its width as it goes, to end just in time.

    On a large bay, better weights gain more than a wider beam. There, narrow beams first try others, and keep the best.
    """

    name = "forecast"

    def __init__(self, team: Team, share: float, twin: int = 0) -> None:
        super().__init__(team)
        self._least_share, self._twin = share, twin
        self._found = 0  # the length of the last plan that it gave the team
        self._lifts = 0  # in its latest plan

    @property
    def share(self) -> float:
        """More until its first plan, and while that is the best: on a very tall bay it beats even a free crane."""
        return max(self._least_share, 0.65 * (not self._lifts or self._found == len(self.plan)))

    def steps(self) -> Iterator[None]:
        bay, rng = self.root.bay, np.random.default_rng(self._twin)
        weights, most = jittered(weights_for(bay), 0.1 * bool(self._twin), rng), widest(bay)
        width = 12 if bay.containers < LARGE else max(1, min(4, 200_000 // (bay.containers * most_moves(bay))))
        length, seconds = yield from self._search(weights, width)
        if bay.containers >= LARGE:
            trial, until = weights_for(bay, "wide"), 0.4 * self.seconds_left
            while self.seconds_left > until:
                tried, seconds = yield from self._search(trial, width)
                weights, length = (trial, tried) if tried <= length else (weights, length)
                trial = jittered(weights, 0.5, rng)
        while True:
            affordable = width * self.seconds_left / max(seconds, 1e-6)
            is_last = affordable < min(most, 5 * WIDENING * width)
            if width == most or affordable < width:
                weights = jittered(weights, 0.1, rng)
            width = max(1, min(most, int(1.5 * affordable) if is_last else WIDENING * width))
            _, seconds = yield from self._search(weights, width, int(affordable) if is_last else None)

    def _search(
        self, weights: Weights, width: int, paced: int | None = None
    ) -> Generator[None, None, tuple[int, float]]:
        """Returns the plan's length, and the seconds by the clock. A `paced` search starts at that width."""
        started, beam = time.perf_counter(), ForecastBeam(self.root.bay, weights, width)
        beam.width, done = width if paced is None else max(1, paced), 0.0  # `done` is in lifts x width.
        while True:
            before = beam.lifts
            self.evaluations += beam.go_on(RATINGS_IN_A_TURN)
            if beam.done:
                break
            done += beam.width * max(0, beam.lifts - before)
            yield
            if paced is not None and beam.lifts > self._lifts / 10:
                rate, lifts_left = done / (time.perf_counter() - started), max(self._lifts - beam.lifts, 1)
                beam.width = max(1, min(width, int(rate * (0.9 * self.seconds_left - 0.005) / lifts_left)))
        plan, self._lifts = beam.plan(), beam.lifts
        if len(plan) < len(self.plan):
            self._found = len(plan)
            self.improve(plan if self.root.bay.variant else [move & STACK for move in plan])
        yield
        return len(plan), time.perf_counter() - started


class RollOutBeam(Member):
    """`beam`. A twin on another core tries fewer moves, and so can be wider."""

    name = "beam"

    def __init__(self, team: Team, share: float, twin: int = 0) -> None:
        super().__init__(team)
        self._share, self.root.branches = share, math.ceil(self.root.branches * 0.6**twin)

    @property
    def share(self) -> float:
        return self._share

    def steps(self) -> Iterator[None]:
        return widening_in_steps(self)


class Prover(Member):
    """The descent of `exact`. It rests while a proof is out of reach, and a shorter plan may wake it."""

    name = "exact"
    GROWTH = 2.0  # Each move that a plan is allowed makes the descent at least about this much longer.

    def steps(self) -> Iterator[None]:
        while True:
            limit = self.bound
            if (moves := (yield from plan_within_in_steps(self, limit))) is None:
                self.bound = limit + 1
            else:
                self.improve(moves)
            yield

    @property
    def share(self) -> float:
        return 1.0 if self.root.bay.variant else 5.0  # about as much as the others together

    @property
    def is_resting(self) -> bool:
        gap = min(len(self.plan) - self.bound, 100)
        return gap > 1 and max(self.seconds, 1e-4) * self.GROWTH ** (gap - 1) > self.seconds_left


def rehearse(best: Incumbent) -> None:
    """Compile or load the kernels of every member."""
    beam = ForecastBeam(best.root.bay, weights_for(best.root.bay), 1)
    beam.sweep()
    beam.run()
    for _ in beam_in_steps(best, 1):
        pass
    plan_within(best, best.bound)
    Annealing(Bay([[1]]), []).go_on(*draw_changes(1, 1.0, make_rng("sfmt", 1)))
