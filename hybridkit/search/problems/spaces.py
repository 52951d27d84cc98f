"""Gene spaces: which values the genes of a genome may take."""

import math
from abc import ABC, abstractmethod
from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from hybridkit._kernels import inner_kernel
from hybridkit.errors import HybridkitError
from hybridkit.rng import RandomSource
from hybridkit.search.problems.objective import as_floats

DRAWS_AT_ONCE = 1 << 17  # Sampling in pieces keeps the draws in the processor's cache.


def pick(draws: np.ndarray, count: int) -> np.ndarray:
    """Turn 32-bit draws into indices below `count`. It reads the top bits, which are a weak generator's best."""
    return (draws.astype(np.int64) * count) >> 32


def mirrored(points: np.ndarray, low: np.ndarray, high: np.ndarray) -> np.ndarray:
    """What lies outside the bounds is reflected in. Clipping would pile points up on the bounds."""
    outside = (points < low) | (points > high)
    if not outside.any():
        return points
    width = high - low
    return np.where(outside, high - np.abs((points - low) % (2 * np.where(width > 0, width, 1)) - width), points)


class GeneSpace(ABC):
    """Genomes of `length` genes, gene i lying from `low[i]` to `high[i]`, both included.

    `kind` is "real", "whole", "mixed" or "permutation". An operator names the kinds that it suits. `whole` says of
    each gene whether it is a whole number, and `integer` whether all are.
    """

    kind: str

    def __init__(self, low: np.ndarray, high: np.ndarray, dtype: type) -> None:
        self.low, self.high, self.dtype = low, high, np.dtype(dtype)
        self.length = len(low)
        self.integer = self.dtype.kind == "i"
        self.whole = np.full(self.length, self.integer)

    @property
    def width(self) -> np.ndarray:
        """`high - low` for each gene."""
        return self.high - self.low

    @abstractmethod
    def values(self, positions: np.ndarray, draws: np.ndarray) -> np.ndarray:
        """A random value for the gene at each of `positions`, from one draw each."""

    def sample(self, count: int, rng: RandomSource) -> np.ndarray:
        """`count` random genomes, one a row."""
        genes = np.empty((count, self.length), self.dtype)
        rows = max(1, DRAWS_AT_ONCE // self.length)
        for first in range(0, count, rows):
            piece = genes[first : first + rows]
            self._fill(piece, rng.draws(piece.size).reshape(piece.shape))
        return genes

    def repair(self, points: ArrayLike) -> np.ndarray:
        """The nearest legal genomes, as a new array: rounded if genes are whole, and clipped. NaN becomes `low`."""
        array = self._as_rows(points)
        if self.kind != "real":
            array = np.rint(array) if self.integer else np.where(self.whole, np.rint(array), array)
        return np.ascontiguousarray(np.fmin(np.fmax(array, self.low), self.high), dtype=self.dtype)

    def checked(self, name: str, points: ArrayLike) -> np.ndarray:
        """One genome or several from a user, as rows. What is not legal is refused, never repaired."""
        given = as_floats(points)
        rows = None if given is None else np.atleast_2d(given)
        if rows is None or rows.ndim != 2 or rows.shape[1] != self.length or not len(rows):
            raise HybridkitError(f"{name} must be {self.length} numbers, or rows of as many, not {points!r:.60}.")
        genes = self.repair(rows)
        for row, gene in np.argwhere(genes != rows)[:1]:
            raise HybridkitError(self._fault(name, rows[row], gene))
        return genes

    def _fault(self, name: str, genome: np.ndarray, gene: int) -> str:
        allowed = f"a {'whole ' * int(self.whole[gene])}number from {self.low[gene]:.15g} to {self.high[gene]:.15g}"
        return f"{name}[{gene}] must be {allowed}, not {genome[gene]:.15g}."

    def _as_rows(self, points: ArrayLike) -> np.ndarray:
        array = np.asarray(points, dtype=np.float64)
        if array.ndim != 2 or array.shape[1] != self.length:
            raise HybridkitError(f"Genomes must be rows of {self.length} genes, not an array of shape {array.shape}.")
        return array

    def _fill(self, genes: np.ndarray, draws: np.ndarray) -> None:
        genes[:] = self.values(np.arange(self.length), draws)


class Box(GeneSpace):
    """Real or whole genes, each uniform between bounds of its own. Beside real genes, whole ones are floats too."""

    def __init__(self, low: np.ndarray, high: np.ndarray, integer: bool | np.ndarray) -> None:
        super().__init__(low, high, np.int64 if np.all(integer) else np.float64)
        self.whole = np.full(self.length, integer, dtype=bool)
        self.kind = "whole" if self.integer else "mixed" if self.whole.any() else "real"

    def values(self, positions: np.ndarray, draws: np.ndarray) -> np.ndarray:
        low, high, share = self.low[positions], self.high[positions], draws / 2**32
        if self.integer:
            return (low + np.floor(share * (high - low + 1))).astype(np.int64)
        real = np.minimum(low + share * (high - low), high)
        if self.kind == "real":
            return real
        return np.where(self.whole[positions], low + np.floor(share * (high - low + 1)), real)


class Orderings(GeneSpace):
    """Genomes that hold each of the numbers below `length` once."""

    kind = "permutation"

    def __init__(self, length: int) -> None:
        super().__init__(np.zeros(length), np.full(length, length - 1.0), np.int64)

    def values(self, positions: np.ndarray, draws: np.ndarray) -> np.ndarray:
        raise HybridkitError("One gene of an ordering cannot be redrawn alone; swap, insert or invert instead.")

    def repair(self, points: ArrayLike) -> np.ndarray:
        """Each number becomes its rank in its row, which leaves an ordering as it is."""
        return np.argsort(np.argsort(self._as_rows(points), axis=1, kind="stable"), axis=1).astype(np.int64, order="C")

    def _fault(self, name: str, genome: np.ndarray, gene: int) -> str:
        missing = np.setdiff1d(np.arange(self.length), genome)[0]
        return f"{name} must hold each number from 0 to {self.length - 1} once, and it lacks {missing}."

    def _fill(self, genes: np.ndarray, draws: np.ndarray) -> None:
        genes[:] = np.argsort(draws, axis=1, kind="stable")


class Choices(GeneSpace):
    """Genes that each hold one of a few choices 0, 1, 2, ..., drawn from an urn with `weights[i]` balls marked i.

    A gene is one signed byte, so differences of genes do not wrap round. This is the space of the tuned kernels,
    which also count on its problem to score in whole numbers.
    """

    kind = "whole"

    def __init__(self, length: int, weights: Sequence[int]) -> None:
        super().__init__(np.zeros(length), np.full(length, len(weights) - 1.0), np.int8)
        self.choices, balls = len(weights), np.array(weights) // math.gcd(*weights)
        self.urn = np.repeat(np.arange(self.choices), balls).astype(np.int8)
        self._edges = np.cumsum(balls)[:-1] if max(balls) > 1 else np.empty(0, np.int64)

    def values(self, positions: np.ndarray, draws: np.ndarray) -> np.ndarray:
        return self.urn[pick(draws, len(self.urn))]

    def _fill(self, genes: np.ndarray, draws: np.ndarray) -> None:
        _fill_from_urn(genes.reshape(-1), draws.reshape(-1), len(self.urn), self._edges)


@inner_kernel
def _fill_from_urn(genes: np.ndarray, draws: np.ndarray, balls: int, edges: np.ndarray) -> None:
    """The twin of `Choices.values`. Counting the `edges` that a draw has passed vectorises; a look-up would not."""
    uniform = np.uint32(balls if len(edges) == 0 else 0)
    for index in range(len(genes)):
        genes[index] = (np.uint64(draws[index]) * np.uint64(uniform)) >> np.uint64(32)
    for edge in edges:
        last_draw_below = np.uint32(((edge << 32) - 1) // balls)
        for index in range(len(genes)):
            genes[index] += draws[index] > last_draw_below
