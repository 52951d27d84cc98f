"""The random numbers of one run: any generator, served as 32-bit draws."""

import math
import secrets
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from hybridkit._checks import flag, strict_keywords, whole
from hybridkit.errors import HybridkitError
from hybridkit.rng.catalogue import make_generator
from hybridkit.rng.generator import Generator

Size = int | tuple[int, ...] | None


class RandomSource:
    """What an algorithm's `step` gets as `rng`. Its methods are named as in NumPy, and all rest on `draws`.

    >>> rng = make_rng("rand", seed=1)
    >>> rng.random((2, 3)).shape, sorted(rng.permutation(3).tolist())
    ((2, 3), [0, 1, 2])
    """

    def __init__(self, generator: Generator, seed: int) -> None:
        self.seed = seed
        self._generator = generator
        self._half = np.empty(0, np.uint32)

    def draws(self, count: int) -> np.ndarray:
        """32-bit draws. A narrower generator fills the top bits of each, and a 64-bit word serves two."""
        bits, count = self._generator.bits, count if type(count) is int and count >= 0 else whole("count", count)
        if bits == 32:
            return self._generator._take(count)
        if bits < 32:
            return self._generator._take(count) << (32 - bits)
        if bits < 64:
            return (self._generator._take(count) >> (bits - 32)).astype(np.uint32)
        halves = self._generator._take((count - len(self._half) + 1) // 2).view(np.uint32)
        if len(self._half):
            halves = np.concatenate([self._half, halves])
        self._half = halves[count:]
        return halves[:count]

    def _stock(self, count: int) -> None:
        """Have `count` draws ready, if the generator can. The stream stays the same."""
        self._generator._stock(count // 2 if self._generator.bits == 64 else count)

    def random(self, size: Size = None) -> Any:
        """Uniform from 0 up to 1."""
        if size is None:
            return float(self.draws(1)[0]) / 2**32
        return self.draws(math.prod(size) if isinstance(size, tuple | list) else size).reshape(size) / 2**32

    def uniform(self, low: ArrayLike = 0.0, high: ArrayLike = 1.0, size: Size = None) -> Any:
        """Uniform from `low` up to `high`."""
        return low + np.subtract(high, low) * self.random(_shape(size, low, high))

    def integers(self, low: ArrayLike, high: ArrayLike | None = None, size: Size = None) -> Any:
        """Whole numbers from `low` up to but not including `high`; or below `low`, if that is the only bound."""
        low, high = (0, low) if high is None else (low, high)
        width = np.subtract(high, low)
        if np.any(width < 1) or np.any(width > 2**32):
            raise HybridkitError(f"high must exceed low by 1 to 2**32, not low={low} and high={high}.")
        return low + np.floor(width * self.random(_shape(size, low, high))).astype(np.int64)

    def normal(self, loc: ArrayLike = 0.0, scale: ArrayLike = 1.0, size: Size = None) -> Any:
        """Gaussian, by the Box–Muller transform."""
        size = _shape(size, loc, scale)
        radius, angle = np.sqrt(-2 * np.log1p(-self.random(size))), 2 * np.pi * self.random(size)
        return loc + np.multiply(scale, radius * np.cos(angle))

    def permutation(self, items: int | ArrayLike) -> np.ndarray:
        """The items, or the numbers below `items`, in random order."""
        pool = _pool(items)
        return pool[np.argsort(self.draws(len(pool)), kind="stable")]

    def choice(self, items: int | ArrayLike, size: Size = None, replace: bool = True) -> Any:
        """Random picks from the items, or from the numbers below `items`."""
        pool = _pool(items)
        if flag("replace", replace) or size is None:
            return pool[self.integers(len(pool), size=size)]
        count = whole("The number of picks without replacement", int(np.prod(size)), 0, len(pool))
        return pool[self.permutation(len(pool))[:count].reshape(size)]


def _shape(size: Size, *parameters: ArrayLike) -> Size:
    return (np.broadcast(*parameters).shape or None) if size is None else size


def _pool(items: Any) -> np.ndarray:
    return np.arange(items) if np.ndim(items) == 0 else np.asarray(items)


def fresh_seed() -> int:
    """A seed for a run that was given none, short enough to type again."""
    return secrets.randbelow(10**9)


@strict_keywords
def make_rng(rng: Any = "sfmt", seed: int | None = None) -> RandomSource:
    """The stream of one run. `rng` is a name, a NumPy bit generator or a function from a seed to a Python generator.

    The seed is hashed first, so seeds 1 and 2 are unrelated even in a congruential generator. Without one, a seed is
    drawn and kept in `.seed`: from the NumPy generator if one was passed, and otherwise from the system.

    >>> make_rng("sfmt", seed=0).random() == make_rng("sfmt", seed=0).random()
    True
    """
    if isinstance(rng, np.random.Generator):
        rng = rng.bit_generator
    if isinstance(rng, np.random.BitGenerator):
        rng, seed = type(rng), int(np.random.Generator(rng).integers(10**9)) if seed is None else seed
    if not isinstance(rng, str) and not callable(rng):
        raise HybridkitError(
            f"rng must be a generator's name, a NumPy bit generator or a function of a seed, not {rng!r:.60}."
        )
    seed = fresh_seed() if seed is None else whole("seed", seed)
    hashed = int(np.random.SeedSequence(seed).generate_state(1)[0])
    # RANDU reaches its full period from odd states only.
    return RandomSource(make_generator(rng, hashed | 1 if rng == "randu" else hashed), seed)
