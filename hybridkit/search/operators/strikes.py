"""A quick way to redraw each gene with a given probability.

Tossing a coin for every gene would spend most of a run on random numbers. Instead each genome is struck a Poisson
number of times, at random places. If the mean number of strikes a gene is m, each gene is missed with probability
exp(-m), independently of the others, so m = -log(1 - rate) is the same thing as a coin for every gene.
"""

import functools
import math

import numpy as np

from hybridkit._kernels import inner_kernel
from hybridkit.rng import RandomSource
from hybridkit.search.problems.spaces import Choices, GeneSpace, pick
from hybridkit.search.workers import Workers


def redraw(genes: np.ndarray, rate: float, space: GeneSpace, rng: RandomSource, workers: Workers | None = None) -> None:
    """Redraw each gene of `genes` with probability `rate`, in place. With `workers`, bytes go to the tuned twin."""
    if rate == 1:
        genes[:] = space.sample(len(genes), rng)
        return
    spans, draws = draw_strikes(len(genes), space.length, rate, rng)
    if workers is not None and isinstance(space, Choices):
        workers.by_rows(strike_bytes, (genes, spans), draws, space.urn)
    else:
        strike(genes, spans, draws, space)


def draw_strikes(genomes: int, length: int, rate: float, rng: RandomSource) -> tuple[np.ndarray, np.ndarray]:
    """Each genome's span of the strikes, and two draws for each strike: a position and a value."""
    spans = np.empty((genomes, 2), np.int64)
    strikes = share_out(spans, rng.draws(genomes), *poisson_table(-length * math.log1p(-rate)))
    return spans, rng.draws(2 * strikes)


def strike(genes: np.ndarray, spans: np.ndarray, draws: np.ndarray, space: GeneSpace) -> None:
    """Genome i takes the strikes from `spans[i, 0]` up to `spans[i, 1]`."""
    rows = np.repeat(np.arange(len(genes)), spans[:, 1] - spans[:, 0])
    positions = pick(draws[0::2], space.length)
    genes[rows, positions] = space.values(positions, draws[1::2])


@inner_kernel
def strike_bytes(genes: np.ndarray, spans: np.ndarray, draws: np.ndarray, urn: np.ndarray) -> None:
    """The tuned twin of `strike`. Unsigned indices spare Numba its test for negative ones."""
    length, balls = np.uint64(genes.shape[1]), np.uint64(len(urn))
    one, top = np.uint64(1), np.uint64(32)
    for row in range(len(genes)):
        genome = genes[row]
        for index in range(np.uint64(spans[row, 0]), np.uint64(spans[row, 1])):
            genome[(draws[index + index] * length) >> top] = urn[(draws[index + index + one] * balls) >> top]


@functools.lru_cache(maxsize=64)
def poisson_table(mean: float) -> tuple[np.ndarray, np.ndarray]:
    """`limits[k]` is the first 32-bit draw that means more than k strikes; `guide` says where to start looking."""
    counts = range(int(mean + 8 * math.sqrt(mean)) + 16)
    chances = [math.exp(k * math.log(mean) - mean - math.lgamma(k + 1)) for k in counts] if mean else [1.0]
    limits = np.rint(np.minimum(np.cumsum(chances), 1) * 2**32).astype(np.int64)
    limits[-1] = 2**32
    return limits, np.searchsorted(limits, np.arange(1024, dtype=np.int64) << 22, side="right")


@inner_kernel
def share_out(spans: np.ndarray, draws: np.ndarray, limits: np.ndarray, guide: np.ndarray) -> int:
    """Give genome i `np.searchsorted(limits, draws[i], "right")` strikes. Fills `spans`, and returns the total."""
    total = 0
    for row in range(len(draws)):
        count = guide[draws[row] >> 22]
        while draws[row] >= limits[count]:
            count += 1
        spans[row, 0], spans[row, 1] = total, total + count
        total += count
    return total
