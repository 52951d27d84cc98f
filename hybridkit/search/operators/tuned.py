"""Tuned twins of the commonest parts, for genes of one byte and fitness in whole numbers.

Whole numbers can be ranked by counting, with no comparisons to mispredict, and runs of genes are copied whole.
"""

from typing import Any

import numpy as np

from hybridkit._kernels import copy_genes, inner_kernel, prefetch
from hybridkit.rng import RandomSource
from hybridkit.search.operators.crossover import OnePoint, TwoPoint, Uniform, coins, two_cuts
from hybridkit.search.operators.generation import Dealt, Generation, Parts
from hybridkit.search.operators.mutation import Redraw
from hybridkit.search.operators.part import share_of
from hybridkit.search.operators.selection import Truncation
from hybridkit.search.operators.strikes import draw_strikes, redraw
from hybridkit.search.operators.survival import Best, Generational
from hybridkit.search.population import Population

MAX_SPREAD = 1 << 22  # More than any bay's relocations. Fitness beyond it, or not a number, ranks last.
CACHE_BYTES = 1 << 19  # Beyond about this many genes, a parent is seldom in the core's own cache.
_NO_MORE = np.empty(0)


class TunedGeneration(Generation):
    """The same generation, gene for gene. A part with no twin here runs as it is written."""

    def select(self, rate: float) -> Any:
        if type(self.parts.selection) is not Truncation:
            return super().select(rate)
        parents = np.empty((2, self.count), np.int64)
        _truncation(parents, self.draws, _ranking(self.population.fitness), share_of(self.population.size, rate))
        return parents[0], parents[1]

    def survive(self, children: np.ndarray, rate: float) -> None:
        population, kind = self.population, type(self.parts.survival)
        if kind is Best:
            _best(population, children, population._score(children), share_of(population.size, rate), self.draws)
        elif kind is Generational:
            population._move_to(children)
        else:
            super().survive(children, rate)

    def _crossed(self, mothers: np.ndarray, fathers: np.ndarray) -> np.ndarray:
        genes, by_rows, kind = self.population.genes, self.population._workers.by_rows, type(self.parts.crossover)
        children = np.empty((self.count, genes.shape[1]), np.int8)
        if kind is OnePoint:
            by_rows(_one_point, (children, mothers, fathers, self.draws), genes)
        elif kind is TwoPoint:
            cuts = two_cuts(self.count, genes.shape[1], Dealt(self.draws[:, 2], self.rng))
            by_rows(_two_point, (children, mothers, fathers, *cuts), genes)
        elif kind is Uniform:
            heads = coins(children.shape, Dealt(self.draws[:, 2], self.rng)).view(np.int8)
            children = genes[fathers] + heads * (genes[mothers] - genes[fathers])  # np.where branches on each gene.
        else:
            children = super()._crossed(mothers, fathers)
        return children

    def _mutated(self, children: np.ndarray, rate: float) -> np.ndarray:
        if type(self.parts.mutation) is not Redraw:
            return super()._mutated(children, rate)
        redraw(children, rate, self.population.space, self.rng, self.population._workers)
        return children


DEFAULT_PARTS = Parts(Truncation(), OnePoint(), Redraw(), Best())


def default_step(ga: Any, population: Population, rng: RandomSource) -> None:
    """`GA.step` with the default parts, in the fewest calls: in a small population, they are much of the time."""
    if ga.mutation_rate == 1:  # No number of strikes would hit every gene.
        ga.__class__.step(ga, population, rng)
        return
    space: Any = population.space
    genes, size, workers = population.genes, population.size, population._workers
    elite, children = share_of(size, ga.selection_rate), np.empty_like(genes)
    draws = rng.draws(4 * size).reshape(size, 4)
    spans, strikes = draw_strikes(size, space.length, ga.mutation_rate, rng)
    workers.by_rows(_breed, (children, draws, spans), genes, _ranking(population.fitness), elite, strikes, space.urn)
    scores = population._score(children)
    if workers.shares(genes):  # Neither survival nor drawing can be shared out, but each can have a core.
        about_as_many = 5 * size + len(strikes) + len(strikes) // 50
        workers.meanwhile(lambda: rng._stock(about_as_many), lambda: _best(population, children, scores, elite, draws))
    else:
        _best(population, children, scores, elite, draws)


@inner_kernel
def _breed(
    children: np.ndarray,
    draws: np.ndarray,
    spans: np.ndarray,
    genes: np.ndarray,
    best_first: np.ndarray,
    elite: int,
    strikes: np.ndarray,
    urn: np.ndarray,
) -> None:
    """`_truncation`, `_one_point` and `strike_bytes` in one pass, so that a child is struck while it is in cache."""
    length, top = genes.shape[1], np.uint64(32)
    for row in range(len(children)):
        if len(genes) * length > CACHE_BYTES and row + 3 < len(children):  # Send for a later child's parents.
            cut = 1 + ((draws[row + 3, 2] * (length - 1)) >> 32)
            mother, father = (
                best_first[(draws[row + 3, 0] * elite) >> 32],
                best_first[(draws[row + 3, 1] * elite) >> 32],
            )
            for gene in range(0, length + 63, 64):
                prefetch(genes, (mother if gene < cut else father) * length + gene)
        child, cut = children[row], 1 + ((draws[row, 2] * (length - 1)) >> 32)
        copy_genes(child, genes[best_first[(draws[row, 0] * elite) >> 32]], 0, cut)
        copy_genes(child, genes[best_first[(draws[row, 1] * elite) >> 32]], cut, length)
        for index in range(spans[row, 0], spans[row, 1]):
            place, ball = strikes[np.uint64(2 * index)], strikes[np.uint64(2 * index + 1)]
            child[(place * np.uint64(length)) >> top] = urn[(ball * np.uint64(len(urn))) >> top]


@inner_kernel
def _truncation(parents: np.ndarray, draws: np.ndarray, best_first: np.ndarray, elite: int) -> None:
    for child in range(len(draws)):
        parents[0, child] = best_first[(draws[child, 0] * elite) >> 32]
        parents[1, child] = best_first[(draws[child, 1] * elite) >> 32]


@inner_kernel
def _one_point(
    children: np.ndarray, mothers: np.ndarray, fathers: np.ndarray, draws: np.ndarray, genes: np.ndarray
) -> None:
    length = genes.shape[1]
    for child in range(len(children)):
        cut = 1 + ((draws[child, 2] * (length - 1)) >> 32)
        copy_genes(children[child], genes[mothers[child]], 0, cut)
        copy_genes(children[child], genes[fathers[child]], cut, length)


@inner_kernel
def _two_point(
    children: np.ndarray,
    mothers: np.ndarray,
    fathers: np.ndarray,
    first: np.ndarray,
    end: np.ndarray,
    genes: np.ndarray,
) -> None:
    for child in range(len(children)):
        copy_genes(children[child], genes[mothers[child]], 0, genes.shape[1])
        copy_genes(children[child], genes[fathers[child]], first[child], end[child])


def _best(population: Population, children: np.ndarray, scores: np.ndarray, elite: int, draws: np.ndarray) -> None:
    best_first = _ranking(scores, population.fitness)
    lists = np.zeros((3, len(best_first)), np.int32)
    _seat(population.genes, population.fitness, children, scores, best_first, elite, draws, lists)


@inner_kernel
def _seat(
    genes: np.ndarray,
    fitness: np.ndarray,
    children: np.ndarray,
    scores: np.ndarray,
    best_first: np.ndarray,
    elite: int,
    draws: np.ndarray,
    lists: np.ndarray,
) -> None:
    """`best_first` counts through the children and then the parents. `lists` is zeros to work in."""
    size, stays, newcomers, vacant = len(genes), lists[0], lists[1], lists[2]

    # Both lists grow without a branch: an entry is always written, and kept only if its count moves on.
    arrivals = vacancies = 0
    for place in range(elite):
        one = best_first[place]
        stays[one], newcomers[arrivals] = 1, one
        arrivals += one < size
    for slot in range(size):
        vacant[vacancies] = slot
        vacancies += 1 - stays[size + slot]

    for index in range(vacancies):
        slot = vacant[index]
        child = newcomers[index] if index < arrivals else (draws[index - arrivals, 3] * size) >> 32
        fitness[slot] = scores[child]
        copy_genes(genes[slot], children[child], 0, genes.shape[1])


def _ranking(fitness: np.ndarray, more: np.ndarray = _NO_MORE) -> np.ndarray:
    """The stable `np.argsort` of both end to end. NumPy sorts numbers of two bytes by counting."""
    levels = np.empty(len(fitness) + len(more), np.uint16)
    if _as_levels(levels, fitness, more):
        return levels.argsort(kind="stable")
    both = np.concatenate((fitness, more))
    return np.where((both >= 0) & (both < MAX_SPREAD), both, MAX_SPREAD).astype(np.int32).argsort(kind="stable")


@inner_kernel
def _as_levels(levels: np.ndarray, fitness: np.ndarray, more: np.ndarray) -> bool:
    """Copy both into `levels`, unless a value does not fit."""
    for index in range(len(levels)):
        value = fitness[index] if index < len(fitness) else more[np.uint64(index - len(fitness))]
        if not 0 <= value < 2**16:
            return False
        levels[index] = np.int32(value)
    return True
