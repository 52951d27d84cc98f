"""Compile or load the kernels before a run's clock starts, so that a time limit is spent on searching."""

import functools
from typing import Any

import numpy as np

from hybridkit.rng import make_rng
from hybridkit.search.algorithms.abo import ABO
from hybridkit.search.algorithms.algorithm import Algorithm
from hybridkit.search.algorithms.ga import GA
from hybridkit.search.hybrid.hybrid import Hybrid
from hybridkit.search.population import Population, fitness_sum
from hybridkit.search.problems.problem import Problem
from hybridkit.search.problems.spaces import Box, Choices
from hybridkit.search.scorer import Scorer
from hybridkit.search.workers import Workers


class _Flat(Problem):
    def __init__(self, dtype: np.dtype) -> None:
        self.space = Choices(2, [1, 1]) if dtype == np.int8 else Box(np.zeros(2), np.ones(2), dtype.kind == "i")

    def evaluate(self, genes: np.ndarray) -> np.ndarray:
        return np.zeros(len(genes))


def warm_up(problem: Problem, rng: Any, algorithm: Algorithm | None = None, rows: int | None = None) -> None:
    """Given the algorithm, and `rows` if no population will be cut short, it leaves out what the run cannot need."""
    is_default = algorithm is None or _has_default_parts(algorithm)
    if is_default and rows:
        problem._prepare_for(rows)
    else:
        problem.prepare()
    _rehearse(problem.space.dtype, rng if isinstance(rng, str) else "pcg64", is_default)


def _has_default_parts(algorithm: Algorithm) -> bool:
    if type(algorithm) is Hybrid:
        return all(map(_has_default_parts, algorithm.algorithms))
    if type(algorithm) is GA:
        return "step" in vars(algorithm) and algorithm.mutation_rate < 1  # It has taken `default_step`.
    return type(algorithm) is ABO and algorithm.boundary == "clip"


@functools.cache
def _rehearse(dtype: np.dtype, generator: str, is_default: bool) -> None:
    """A tiny run on a stand-in problem, so that the user's function is never called outside its budget."""
    rng = make_rng(generator, 0)
    population = Population(2, Scorer(_Flat(dtype), Workers(1)))
    population.restart(rng)
    for algorithm in (GA(), ABO()) if is_default else (GA(), GA(crossover_rate=0.5), ABO(boundary="wrap")):
        algorithm._prepare(population.space)
        algorithm.start(population, rng)
        algorithm.step(population, rng)
    population._remember()
    fitness_sum(population.fitness)
