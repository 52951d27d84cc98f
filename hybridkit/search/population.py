"""The one population that all algorithms of a run share."""

import copy
import math
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from hybridkit._kernels import copy_genes, inner_kernel
from hybridkit.errors import HybridkitError
from hybridkit.rng import RandomSource
from hybridkit.search.scorer import Scorer

_ARRAYS = ("genes", "fitness", "personal_genes", "personal_fitness", "best_genes")


@dataclass(slots=True)
class Legal:
    """One genome a slot from a tuned kernel, which `move_to` need not repair."""

    genes: np.ndarray


class Population:
    """Individuals in fixed slots. An algorithm reads the arrays, and changes them by `move_to` or `keep_better`.

    genes, fitness:                     one row and one number a slot; lower is better, even when maximising
    personal_genes, personal_fitness:   the best that each slot has held, brought up to date after every iteration
    best_genes, best_fitness:           the global best
    space:                              `low`, `high`, `width`, `length`, `integer` and `sample(count, rng)`

    Candidates are rounded and clipped into the space before they are scored.

    >>> import hybridkit as hk
    >>> shapes = []
    >>> _ = hk.minimize(hk.landscape("sphere", 3), population=8, iterations=1, seed=1,
    ...                 callback=lambda iteration, population: shapes.append(population.genes.shape))
    >>> shapes
    [(8, 3), (8, 3)]
    """

    best_fitness: float

    def __init__(self, size: int, scorer: Scorer) -> None:
        self.size, self.space = size, scorer.problem.space
        self._scorer, self._workers = scorer, scorer.workers
        self.genes = np.zeros((size, self.space.length), self.space.dtype)
        self.fitness = np.full(size, math.inf)
        self._forget()

    def __len__(self) -> int:
        return self.size

    @property
    def evaluations(self) -> int:
        """How many individuals the run has scored."""
        return self._scorer.evaluations

    def evaluate(self, candidates: ArrayLike) -> np.ndarray:
        """Score any number of candidates, one a row, without giving them slots. They count against the budget."""
        return self._score(self.space.repair(candidates))

    def move_to(self, candidates: ArrayLike | Legal) -> None:
        """Score one candidate a slot and put it there, better or worse."""
        self._move_to(candidates.genes if isinstance(candidates, Legal) else self._one_a_slot(candidates))

    def keep_better(self, candidates: ArrayLike) -> None:
        """Score one candidate a slot, and put it there unless it is worse than what the slot holds."""
        self._keep_better(self._one_a_slot(candidates))

    def scatter(self, rng: RandomSource) -> None:
        """Fill every slot with a random genome. The personal and global bests stay."""
        self._move_to(self.space.sample(self.size, rng))

    def restart(self, rng: RandomSource) -> None:
        """Scatter, and forget the personal and global bests. The run's result still keeps the best ever scored."""
        self._begin(rng, None)

    def _begin(self, rng: RandomSource, first: np.ndarray | None) -> None:
        genes = self.space.sample(self.size, rng)
        if first is not None:
            genes[: len(first)] = first
        self._forget()
        self.best_genes, self.personal_genes = genes[0].copy(), genes.copy()
        self._move_to(genes)

    # The kit's own operators make legal genomes only, so they skip the repair and call these.

    def _score(self, genes: np.ndarray) -> np.ndarray:
        if len(genes) == 0:
            return np.empty(0)
        fitness, row = self._scorer.score(genes)
        if fitness[row] < self.best_fitness:
            self.best_genes, self.best_fitness = genes[row].copy(), float(fitness[row])
        return fitness

    def _move_to(self, genes: np.ndarray) -> None:
        self.genes, self.fitness = genes, self._score(genes)

    def _keep_better(self, genes: np.ndarray) -> None:
        _take_better(self.genes, self.fitness, genes, self._score(genes), True)

    def _remember(self) -> None:
        """Bring the personal bests up to date, after checking what a user's algorithm left: kernels check no bounds."""
        _check_like("genes", self.genes, self.personal_genes)
        _check_like("fitness", self.fitness, self.personal_fitness)
        self.genes = np.ascontiguousarray(self.genes)
        _take_better(self.personal_genes, self.personal_fitness, self.genes, self.fitness, False)

    @contextmanager
    def _lent(self) -> Iterator[None]:
        """A callback sees copies, which it may keep. The run then goes on with whatever it made of them."""
        own = {name: getattr(self, name) for name in _ARRAYS}
        vars(self).update({name: array.copy() for name, array in own.items()})
        try:
            yield
        finally:
            for name, array in own.items():
                lent = getattr(self, name)
                setattr(self, name, array if np.array_equal(lent, array) else copy.copy(lent))

    def _forget(self) -> None:
        self.personal_genes, self.personal_fitness = self.genes, np.full(self.size, math.inf)
        self.best_genes, self.best_fitness = self.genes[0], math.inf

    def _one_a_slot(self, candidates: ArrayLike) -> np.ndarray:
        genes = self.space.repair(candidates)
        if len(genes) != self.size:
            raise HybridkitError(f"There must be one candidate for each of the {self.size} slots, not {len(genes)}.")
        return genes


def _check_like(name: str, array: object, like: np.ndarray) -> None:
    if not isinstance(array, np.ndarray) or array.shape != like.shape or array.dtype != like.dtype:
        raise HybridkitError(
            f"population.{name} must stay a {like.dtype} array of shape {like.shape}; "
            "change it with population.move_to or population.keep_better."
        )


@inner_kernel
def _take_better(genes: np.ndarray, fitness: np.ndarray, rivals: np.ndarray, scores: np.ndarray, on_tie: bool) -> None:
    """`genes[better], fitness[better] = rivals[better], scores[better]`, without NumPy's temporary copies."""
    for slot in range(len(genes)):
        if scores[slot] < fitness[slot] or (on_tie and scores[slot] == fitness[slot]):
            fitness[slot] = scores[slot]
            copy_genes(genes[slot], rivals[slot], 0, genes.shape[1])


@inner_kernel
def fitness_sum(fitness: np.ndarray) -> tuple[int, float]:
    """How many individuals have no finite fitness, and the sum over the rest. As a pair, lower is better."""
    failed, total = 0, 0.0
    for value in fitness:
        if math.isfinite(value):
            total += value
        else:
            failed += 1
    return failed, total
