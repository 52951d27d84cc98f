"""The generators by name, each with the seeding that its makers gave it."""

from collections.abc import Callable, Iterable, Sequence
from typing import Any

import numpy as np

from hybridkit._checks import one_of, strict_keywords, whole
from hybridkit.errors import HybridkitError
from hybridkit.rng.adapters import FromNumPy, FromPython
from hybridkit.rng.classic import JAVA, RAND, RANDU, TINY, Additive, Congruential
from hybridkit.rng.generator import Generator
from hybridkit.rng.sfmt import SFMT

# For each name: how to seed it, and how many bits a seed may have.
_CATALOGUE: dict[str, tuple[Callable[[int], Generator], int]] = {
    "sfmt": (lambda seed: SFMT(seed, (seed + 1) % 2**32), 32),
    "sfmt32": (SFMT, 32),
    "sfmt64": (lambda seed: SFMT(seed, bits=64), 32),
    "rand": (lambda seed: Congruential(RAND, seed or 1), 32),
    "random": (Additive, 32),
    "java": (lambda seed: Congruential(JAVA, seed ^ JAVA.multiplier), 64),
    "randu": (lambda seed: Congruential(RANDU, seed % 2**31 or 1), 32),
    "tiny": (lambda seed: Congruential(TINY, seed), 32),
    "mt19937": (lambda seed: FromNumPy(np.random.MT19937(seed)), 128),
    "pcg64": (lambda seed: FromNumPy(np.random.PCG64(seed)), 128),
}
_KEYED = {"sfmt32": 32, "sfmt64": 64}


def generator_names() -> list[str]:
    """The names that `rng=` and `--rng` accept.

    >>> generator_names()
    ['sfmt', 'sfmt32', 'sfmt64', 'rand', 'random', 'java', 'randu', 'tiny', 'mt19937', 'pcg64']
    """
    return list(_CATALOGUE)


@strict_keywords
def make_generator(generator: Any, seed: int | Sequence[int] = 1, *, bits: int | None = None) -> Generator:
    """A generator under its own seeding, so that its words equal the original's. Searches use `make_rng` instead.

    `generator` is a name; a NumPy bit generator, or its class; a Python iterator of whole numbers or of floats below 1;
    or a function from a seed to such an iterator. `bits` is an iterator's width, read from its outputs if not given.
    "sfmt32" and "sfmt64" also take a key, a list of 32-bit numbers, as `seed`.

    >>> make_generator("sfmt32", seed=1234).words(2).tolist()
    [3440181298, 1564997079]
    """
    if isinstance(generator, str):
        name = one_of("The generator", generator, _CATALOGUE)
        if name in _KEYED and isinstance(seed, list | tuple | np.ndarray):
            return SFMT([whole("Each part of a key", part, 0, 2**32 - 1) for part in seed], bits=_KEYED[name])
        make, seed_bits = _CATALOGUE[name]
        return make(whole(f"A seed for {name}", seed, 0, 2**seed_bits - 1))
    if callable(generator):
        generator = generator(whole("seed", seed))
    if isinstance(generator, np.random.Generator):
        generator = generator.bit_generator
    if isinstance(generator, Generator):
        return generator
    if isinstance(generator, np.random.BitGenerator):
        return FromNumPy(generator)
    if isinstance(generator, Iterable):
        return FromPython(generator, bits)
    raise HybridkitError(
        f"The generator must be one of {', '.join(_CATALOGUE)}, a NumPy bit generator or a Python generator, "
        f"not {generator!r:.60}."
    )
