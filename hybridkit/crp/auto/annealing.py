"""Simulated annealing on a finished plan: send one blocker elsewhere, and keep the rest where it still makes sense.

Stack numbers mean little once a plan has changed. What lasts is which container a blocker was put above. So each later
move follows its *support*, the least number under it, to wherever that now is. For distinct priorities.
"""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from hybridkit.crp.auto import annealing_kernels as kernels
from hybridkit.crp.auto.annealing_kernels import AT, LEEWAY, LENGTH, SHORTEST
from hybridkit.crp.model.bay import Bay
from hybridkit.crp.model.bay_in_play import Yard
from hybridkit.crp.rules import minmax_order
from hybridkit.errors import HybridkitError
from hybridkit.rng import RandomSource

MEAN_RANK = 3.5  # before it is rounded down


class Step(NamedTuple):
    container: int
    target: int
    support: float  # infinity on an empty stack
    stack: int

    @property
    def blocks(self) -> bool:
        """Each such move costs one more later, so they are all that two plans of a bay differ by."""
        return self.support < self.container


def plain_annealing(bay: Bay, stacks: Sequence[int], ranks: Sequence[int], allowances: Sequence[int]) -> list[int]:
    """Change the moves in turn, again and again, once for each rank. Plans come and go as destinations, from 0."""
    yard, at = Yard(bay), 0
    plan = shortest = [_move(yard, stack) for stack in stacks]
    for rank, allowance in zip(ranks, allowances, strict=True):
        if not any(step.blocks for step in plan[at:]):  # Nothing is to be gained from here on.
            at = 0
        if any(step.blocks for step in plan):
            plan, at = _changed(bay, plan, at, rank, allowance), at + 1
            shortest = min(shortest, plan, key=len)
    return [step.stack for step in shortest]


def _changed(bay: Bay, plan: list[Step], at: int, rank: int, allowance: int) -> list[Step]:
    """With another stack for one move, if that adds at most `allowance` moves. Otherwise the plan as it was."""
    yard = Yard(bay)
    trial = [_move(yard, step.stack) for step in plan[:at]]
    others = [stack for stack in minmax_order(yard) if stack != plan[at].stack]
    if not others:
        return plan
    while not yard.done:
        step = _move(yard, others[rank % len(others)] if len(trial) == at else _follow(yard, plan))
        trial.append(step)
        behind = sum(new.blocks for new in trial) - sum(old.blocks for old in plan if old.target <= step.target)
        if step.blocks and behind > allowance + LEEWAY:
            return plan
    return trial if len(trial) <= len(plan) + allowance else plan


def _follow(yard: Yard, plan: list[Step]) -> int:
    """The stack of the blocker's old support, unless that has become a worse place. Then min–max chooses."""
    for old in plan:
        if (old.container, old.target) == (yard.blocker, yard.target):
            for stack in yard.options():
                holds_it = stack == old.stack if old.support == math.inf else old.support in yard.stacks[stack]
                if holds_it and yard.smallest(stack) >= min(old.support, old.container):
                    return stack
    return minmax_order(yard)[0]


def _move(yard: Yard, stack: int) -> Step:
    step = Step(yard.blocker, yard.target, yard.smallest(stack), stack)
    yard.relocate(stack)
    return step


def draw_changes(count: int, temperature: float, rng: RandomSource) -> tuple[np.ndarray, np.ndarray]:
    """Ranks, mostly low, and allowances. A loss of d moves is allowed with the chance exp(-d / temperature)."""
    if not 0 <= temperature < 1e15:
        raise HybridkitError(f"The temperature must be a finite number, 0 or more, not {temperature!r}.")
    for_ranks, for_allowances = -np.log1p(-rng.random(2 * count)).reshape(2, count)
    return (MEAN_RANK * for_ranks).astype(np.int64), (temperature * for_allowances).astype(np.int64)


def _whole_numbers(name: str, values: Sequence[int] | np.ndarray) -> np.ndarray:
    array = np.asarray(values)
    if array.ndim != 1 or (len(array) and (array.dtype.kind not in "iu" or array.min() < 0)):
        raise HybridkitError(f"{name} must be a list of whole numbers, 0 or more.")
    return array.astype(np.int64)


class Annealing:
    """`plain_annealing`, compiled, and run a little at a time."""

    def __init__(self, bay: Bay, stacks: Sequence[int]) -> None:
        if bay.repeats:
            raise HybridkitError('Annealing a plan needs distinct priorities. With repeats, use hk.solve(bay, "auto").')
        grid, _ = bay.as_arrays()
        self._rules = bay.containers, bay.tiers
        self._yards = np.zeros((3, bay.containers + 1 + len(grid), 4), np.int32)
        self._faces = np.zeros((3, 4, len(grid)), np.int32)
        self._plans = np.zeros((3, len(stacks) + 1, 4), np.int32)
        self._plans[0, :-1, kernels.STACK] = _whole_numbers("The plan's stacks", stacks).clip(max=len(grid))
        self._state = np.zeros(5, np.int64)
        self._state[[AT, LENGTH, SHORTEST]] = len(stacks)
        if not kernels.set_up(grid, self._yards, self._faces, self._plans, self._state, *self._rules):
            raise HybridkitError("This plan does not empty the bay. Give the stack, from 0, for each blocker in turn.")

    @property
    def least_length(self) -> int:
        return int(self._state[SHORTEST])

    def plan(self) -> list[int]:
        """The shortest so far."""
        return self._plans[kernels.BEST, : self.least_length, kernels.STACK].tolist()

    def moves(self) -> Iterator[tuple[int, int]]:
        """The same plan, as (source, destination)."""
        homes = self._yards[kernels.START, :, kernels.HOME].tolist()
        containers = self._plans[kernels.BEST, : self.least_length, kernels.CONTAINER].tolist()
        for container, stack in zip(containers, self.plan(), strict=True):
            yield homes[container], stack
            homes[container] = stack

    def go_on(self, ranks: np.ndarray, allowances: np.ndarray) -> None:
        ranks, longest = _whole_numbers("Ranks", ranks), math.prod(self._rules)  # No restricted plan is longer.
        allowances = _whole_numbers("Allowances", allowances).clip(max=longest)
        if len(ranks) != len(allowances):
            raise HybridkitError(f"Each of the {len(ranks)} ranks needs an allowance, but there are {len(allowances)}.")
        if (lacking := min(self._state[LENGTH] + allowances.sum(), longest) + 1 - self._plans.shape[1]) > 0:
            self._plans = np.pad(self._plans, ((0, 0), (0, 2 * lacking), (0, 0)))
        kernels.anneal(self._yards, self._faces, self._plans, self._state, *self._rules, ranks, allowances)
