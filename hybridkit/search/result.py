"""What a run returns, and the recorder that gathers it."""

import time
from collections.abc import Collection
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

from hybridkit.search.population import Population, fitness_sum
from hybridkit.search.scorer import Scorer

RECORDABLE = ("diversity", "population")


@dataclass(frozen=True, eq=False, repr=False)
class History:
    """Arrays with one entry an iteration. Entry 0 is the first, random population.

    best:         the best objective value so far
    mean:         the population's mean, over its finite values
    active:       the name of the algorithm that made the iteration
    stall:        the switch's stall counter after it (ABO's own, when ABO runs alone)
    evaluations:  individuals scored so far
    seconds:      time so far
    diversity:    if recorded, the mean standard deviation of a gene, as a share of its range
    population:   if recorded, every genome: iteration x slot x gene

    >>> import hybridkit as hk
    >>> history = hk.minimize(hk.landscape("sphere"), population=10, iterations=3, seed=1).history
    >>> history.evaluations, history.active.tolist()
    (array([10, 20, 30, 40]), ['GA', 'GA', 'GA', 'GA'])
    """

    best: np.ndarray
    mean: np.ndarray
    active: np.ndarray
    stall: np.ndarray
    evaluations: np.ndarray
    seconds: np.ndarray
    diversity: np.ndarray | None = None
    population: np.ndarray | None = None

    def __len__(self) -> int:
        return len(self.best)

    @property
    def handovers(self) -> np.ndarray:
        """The iterations in which another algorithm took over."""
        return np.flatnonzero(self.active[1:] != self.active[:-1]) + 1

    def to_frame(self) -> Any:
        """A pandas table with one row an iteration."""
        import pandas as pd

        columns = {name: values for name, values in vars(self).items() if values is not None and name != "population"}
        return pd.DataFrame(columns).rename_axis("iteration")

    def __repr__(self) -> str:
        return f"<History of {len(self) - 1} iterations>"


class Contribution(NamedTuple):
    """What one algorithm spent, how often it improved on the best so far, and by how much in all."""

    iterations: int
    evaluations: int
    new_bests: int
    improvement: float


@dataclass(frozen=True, eq=False)
class Result:
    """The best point `x` of a run and its objective value `fun`, as in `scipy.optimize`.

    `stop` says what ended it: "iterations", "evaluations", "time", "target", "callback" or "interrupted".
    Passing `seed` again repeats the run.

    >>> import hybridkit as hk
    >>> sphere = hk.landscape("sphere")
    >>> result = hk.minimize(sphere, population=20, iterations=10, seed=1)
    >>> result.fun == sphere(result.x), result.evaluations, result.stop
    (True, 220, 'iterations')
    """

    x: np.ndarray
    fun: float
    evaluations: int
    iterations: int
    stop: str
    seed: int
    algorithm: str
    seconds: float = field(repr=False)
    history: History = field(repr=False)

    @property
    def contributions(self) -> dict[str, Contribution]:
        """For each algorithm that ran: its `iterations`, `evaluations`, `new_bests` and `improvement`."""
        best, active, spent = self.history.best, self.history.active[1:], np.diff(self.history.evaluations)
        with np.errstate(invalid="ignore"):
            gains = np.nan_to_num(np.abs(np.diff(best)), posinf=0.0)
        shares = {name: active == name for name in dict.fromkeys(active.tolist())}
        return {
            name: Contribution(
                int(own.sum()), int(spent[own].sum()), int((gains[own] > 0).sum()), float(gains[own].sum())
            )
            for name, own in shares.items()
        }


class Recorder:
    """Takes one note an iteration."""

    def __init__(self, scorer: Scorer, population: Population, record: Collection[str]) -> None:
        self._scorer, self._population, self._record = scorer, population, record
        self._notes: list[tuple[Any, ...]] = []

    def note(self, active: str, stall: int) -> None:
        scorer, population = self._scorer, self._population
        failed, total = fitness_sum(population.fitness)
        mean = total / (population.size - failed) if failed < population.size else np.nan
        diversity = self._diversity() if "diversity" in self._record else None
        genes = population.genes.copy() if "population" in self._record else None
        seconds = time.perf_counter() - scorer.started
        self._notes.append((scorer.record[0], mean, active, stall, scorer.evaluations, seconds, diversity, genes))

    def is_behind(self) -> bool:
        """Whether anything was scored since the last note, as when a run ends in the middle of a step."""
        return not self._notes or self._notes[-1][4] < self._scorer.evaluations

    def history(self) -> History:
        best, mean, *others = (
            None if column[0] is None else np.array(column) for column in zip(*self._notes, strict=True)
        )
        columns: list[Any] = [np.multiply(self._scorer.sign, values) for values in (best, mean) if values is not None]
        return History(*columns, *others)

    def _diversity(self) -> float:
        width = self._population.space.width
        return float(np.mean(self._population.genes.std(axis=0) / np.where(width > 0, width, 1)))
