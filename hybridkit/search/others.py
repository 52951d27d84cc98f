"""Algorithms beyond the paper's two. Each is written as a student's own would be, in plain NumPy."""

from dataclasses import dataclass

import numpy as np

from hybridkit._checks import number
from hybridkit.rng import RandomSource
from hybridkit.search.algorithm import Algorithm
from hybridkit.search.population import Population


@dataclass
class RandomSearch(Algorithm):
    """Fresh random genomes in every iteration: the baseline that any claim must beat.

    >>> import hybridkit as hk
    >>> hk.minimize(hk.landscape("sphere"), hk.RandomSearch(), evaluations=1000, seed=1).evaluations
    1000
    """

    name = "Random search"

    def step(self, population: Population, rng: RandomSource) -> None:
        population.scatter(rng)


@dataclass
class PSO(Algorithm):
    """Particle swarm optimisation. With r1 and r2 uniform from 0 to 1, drawn afresh for every gene:

        v = inertia * v + social * r1 * (global best - x) + cognitive * r2 * (personal best - x)
        x = x + v

    >>> import hybridkit as hk
    >>> hk.minimize(hk.landscape("sphere"), hk.PSO(), iterations=100, seed=1).fun < 1e-6
    True
    """

    inertia: float = 0.7298
    cognitive: float = 1.49618
    social: float = 1.49618

    def __post_init__(self) -> None:
        number("inertia", self.inertia, 0, 2)
        number("cognitive", self.cognitive, 0, 100)
        number("social", self.social, 0, 100)

    def start(self, population: Population, rng: RandomSource) -> None:
        self.velocity = np.zeros(population.genes.shape)

    def step(self, population: Population, rng: RandomSource) -> None:
        x, width = population.genes, population.space.width
        to_best = self.social * rng.random(x.shape) * (population.best_genes - x)
        to_own = self.cognitive * rng.random(x.shape) * (population.personal_genes - x)
        self.velocity = np.clip(self.inertia * self.velocity + to_best + to_own, -width, width)
        aim = x + self.velocity
        population.move_to(aim)
        # A particle that kept its speed at a wall would stick there.
        self.velocity[(aim < population.space.low) | (aim > population.space.high)] *= -0.5


@dataclass
class DE(Algorithm):
    """Differential evolution, rand/1/bin. For each individual, with three others a, b and c:

        mutant = a + weight * (b - c)
        trial takes each gene from the mutant with probability `crossover_rate`, and one gene for certain
        trial replaces the individual unless it is worse

    >>> import hybridkit as hk
    >>> hk.minimize(hk.landscape("sphere"), hk.DE(), iterations=100, seed=1).fun < 1e-6
    True
    """

    weight: float = 0.5
    crossover_rate: float = 0.9

    def __post_init__(self) -> None:
        number("weight", self.weight, 0, 2, above=True)
        number("crossover_rate", self.crossover_rate, 0, 1)

    def step(self, population: Population, rng: RandomSource) -> None:
        x = population.genes.astype(float)
        size, length = x.shape
        # Seated in a random circle, each uses the next three: all distinct, in a population of four or more.
        circle = rng.permutation(size)
        seat = np.argsort(circle)
        a, b, c = (x[circle[(seat + ahead) % size]] for ahead in (1, 2, 3))
        from_mutant = rng.random(x.shape) < self.crossover_rate
        from_mutant[np.arange(size), rng.integers(0, length, size)] = True
        population.keep_better(np.where(from_mutant, a + self.weight * (b - c), x))
