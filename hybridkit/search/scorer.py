"""The only way to the objective: it keeps the budget exactly, and the best point ever scored."""

import math
import time
from typing import NamedTuple

import numpy as np

from hybridkit._kernels import inner_kernel
from hybridkit.search.problems.objective import Objective
from hybridkit.search.problems.problem import Problem
from hybridkit.search.workers import GENES_TO_SHARE_SCORING, Workers

INFEASIBLE = 1e200  # Under constraints, fitness from here up stands for a violation, and so loses to any feasible one.


class OutOfBudget(BaseException):
    """Ends a run in the middle of a step. Like KeyboardInterrupt, it passes through a step's `except Exception`."""


class Record(NamedTuple):
    """The best point so far. It is one tuple, so that Ctrl-C cannot land between a new fitness and its genome."""

    fitness: float
    genes: np.ndarray | None
    value: float
    violation: float = 0.0


class Scorer:
    """Scores genomes as fitness, where lower is always better and NaN has become infinity."""

    def __init__(self, problem: Problem, workers: Workers, budget: float = math.inf, time_limit: float = math.inf):
        self.problem, self.workers, self.budget = problem, workers, budget
        self.sign = -1.0 if problem.maximize else 1.0
        self.constrained = bool(problem.constraints)
        self.evaluations = 0
        self.record = Record(math.inf, None, self.sign * math.inf, math.inf if self.constrained else 0.0)
        self.failure: tuple[Exception, np.ndarray] | None = None  # what the function raised, and what it was given
        self._objective = problem._python_function()
        self._stopped = False
        self.started = time.perf_counter()
        self._deadline = self.started + time_limit

    def spent(self) -> str | None:
        """Which limit has been reached, if any."""
        if self._stopped:
            return "function"
        if self.evaluations >= self.budget:
            return "evaluations"
        return "time" if self.evaluations and time.perf_counter() >= self._deadline else None

    def has_reached(self, target: float) -> bool:
        return self.record.fitness <= self.sign * target and not self.record.violation

    def score(self, genes: np.ndarray) -> tuple[np.ndarray, int]:
        """The fitness of each legal genome, and the row of the best. Raises OutOfBudget if not all could be scored."""
        batch = self.problem.batch * self.workers.jobs
        if len(genes) <= batch or self._objective:
            return self._score_batch(genes)
        fitness = np.concatenate(
            [self._score_batch(genes[row : row + batch])[0] for row in range(0, len(genes), batch)]
        )
        return fitness, int(fitness.argmin())

    def _score_batch(self, genes: np.ndarray) -> tuple[np.ndarray, int]:
        if self.spent():
            raise OutOfBudget
        affordable = (
            genes if self.evaluations + len(genes) <= self.budget else genes[: int(self.budget) - self.evaluations]
        )
        fitness, row = self._one_by_one(self._objective, affordable) if self._objective else self._at_once(affordable)
        if len(fitness) < len(genes):
            raise OutOfBudget
        return fitness, row

    def _at_once(self, genes: np.ndarray) -> tuple[np.ndarray, int]:
        try:
            parts = self.workers.by_rows(self.problem._evaluate_legal, (genes,), least=GENES_TO_SHARE_SCORING)
            violations = self.problem.violations(genes) if self.constrained else None
        except Exception as error:
            self._blame(error, genes[0] if self.problem.batch == len(genes) == 1 else genes)
            raise
        return self._book(genes, parts[0] if len(parts) == 1 else np.concatenate(parts), violations)

    def _one_by_one(self, objective: Objective, genes: np.ndarray) -> tuple[np.ndarray, int]:
        """The clock is read after every call, and whatever ends the calls, those before it count."""
        outcomes: list[tuple[float, float]] = []
        try:
            self.workers.each(objective, genes, outcomes, self._deadline)
        except Exception as error:
            self._blame(error, genes[min(len(outcomes), len(genes) - 1)])
            raise
        finally:
            values, violations = np.array(outcomes, dtype=np.float64).reshape(-1, 2).T.copy()
            booked = self._book(genes, values, violations if self.constrained else None)
        return booked

    def _blame(self, error: Exception, given: np.ndarray) -> None:
        if isinstance(error, StopIteration):
            self._stopped = True
            raise OutOfBudget from None
        self.failure = error, given.copy()

    def _book(self, genes: np.ndarray, values: np.ndarray, violations: np.ndarray | None) -> tuple[np.ndarray, int]:
        self.evaluations += len(values)
        if violations is None:
            fitness = values
            row, least = to_fitness(fitness, self.sign)
        else:
            fitness = feasible_first(self.sign * values, violations)
            row, least = to_fitness(fitness, 1.0)
        if row >= 0 and (least < self.record.fitness or self.record.genes is None):
            outcome = (self.sign * least,) if violations is None else (float(values[row]), float(violations[row]))
            self.record = Record(least, genes[row].copy(), *outcome)
        return fitness, max(row, 0)


def feasible_first(fitness: np.ndarray, violations: np.ndarray) -> np.ndarray:
    """One number that ranks feasible points by their fitness, and after them the others by their violation."""
    penalty = 2 * INFEASIBLE * np.clip(violations, 1e-50, 1e49) * 1e50
    return np.where(violations > 0, penalty, np.minimum(fitness, INFEASIBLE / 2))


@inner_kernel
def to_fitness(values: np.ndarray, sign: float) -> tuple[int, float]:
    """Turn objective values into fitness, in place. Returns the first best row (-1 if all were NaN) and its fitness."""
    best, least = -1, math.inf
    for row in range(len(values)):
        value = sign * values[row]
        if math.isnan(value):
            value = math.inf
        elif best < 0 or value < least:
            best, least = row, value
        values[row] = value
    return best, least
