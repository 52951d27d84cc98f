"""The battery: which test sees which part of a generator's output, and the verdicts."""

from collections.abc import Callable, Sequence
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from hybridkit._checks import one_of, strict_keywords
from hybridkit.rng import linearity, uniformity
from hybridkit.rng.catalogue import make_generator
from hybridkit.rng.generator import Generator
from hybridkit.rng.outcomes import Outcome

WORDS, BITS = 1 << 20, 1 << 20
LONG_BITS, LONG_STRIDE = 50_000, 8  # Every eighth word comes from one quarter of one SFMT, even in the 50/50 mix.
FAIL_BELOW, SUSPECT_BELOW = 1e-6, 1e-3


class Sample:
    """One stretch of a generator's output, in the forms that the tests take. Only its true bits are read."""

    def __init__(self, generator: Generator) -> None:
        self.words, self.width = generator.words(WORDS), generator.bits

    def top(self, bits: int, count: int = WORDS) -> np.ndarray:
        return (self.words[:count] >> (self.width - bits)).astype(np.int64)

    def bottom(self, bits: int) -> np.ndarray:
        return (self.words & (2**bits - 1)).astype(np.int64)

    def cells(self, bits: int, count: int) -> tuple[np.ndarray, int]:
        """`count` points among 2**`bits` cells, each made from the top 16 or 8 bits of consecutive words."""
        each = 16 if self.width >= 16 and bits % 16 == 0 else 8
        points = uniformity.cells(self.top(each, count * bits // each), 2**each, bits // each)
        return points, 2**bits

    @cached_property
    def bits(self) -> np.ndarray:
        """All the bits of each word, highest first."""
        shifts = np.arange(self.width, dtype=self.words.dtype)[::-1]
        return ((self.words[: BITS // self.width + 1, np.newaxis] >> shifts) & 1).astype(np.uint8).reshape(-1)[:BITS]


TESTS: dict[str, Callable[[Sample], Outcome]] = {
    "frequency": lambda sample: uniformity.frequency(sample.bits),
    "runs": lambda sample: uniformity.runs(sample.bits),
    "uniformity": lambda sample: uniformity.serial(sample.top(8), 256, 1),
    "serial pairs": lambda sample: uniformity.serial(sample.top(6), 64, 2),
    "serial triples": lambda sample: uniformity.serial(sample.top(5), 32, 3),
    "gap": lambda sample: uniformity.gap(sample.top(3) == 0, 1 / 8),
    "poker": lambda sample: uniformity.poker(sample.top(3), 8),
    "autocorrelation": lambda sample: uniformity.autocorrelation(sample.words.astype(float)),
    "birthday spacings": lambda sample: uniformity.birthday_spacings(*sample.cells(48, 1 << 18)),
    "collisions": lambda sample: uniformity.collisions(*sample.cells(32, 1 << 19)),
    "low bits": lambda sample: uniformity.serial(sample.bottom(4), 16, 2),
    "matrix rank": lambda sample: linearity.matrix_rank(sample.bits),
    "linear complexity, blocks": lambda sample: linearity.block_complexity(sample.bits[:500_000]),
    "linear complexity, long": lambda sample: linearity.long_complexity(sample.bottom(1)[::LONG_STRIDE][:LONG_BITS]),
}


def verdict(p_value: float) -> str:
    return "pass" if p_value >= SUSPECT_BELOW else "suspect" if p_value >= FAIL_BELOW else "fail"


@strict_keywords
def run_battery(
    generator: Any, seed: int = 1, *, bits: int | None = None, tests: Sequence[str] | None = None
) -> pd.DataFrame:
    """Test the first 2**20 outputs of anything that `make_generator` takes, with all the tests or the named ones.

    The table has a row a test: `test`, `statistic`, `p_value` and `verdict`, which is "fail" below p = 0.000001,
    "suspect" below 0.001 and otherwise "pass".

    >>> run_battery("randu", tests=["uniformity", "serial triples"]).verdict.tolist()
    ['pass', 'fail']
    """
    wanted = [tests] if isinstance(tests, str) else TESTS if tests is None else tests
    names = [one_of("A test", name, TESTS) for name in wanted]
    sample = Sample(make_generator(generator, seed, bits=bits))
    outcomes = [(name, *TESTS[name](sample)) for name in names]
    table = pd.DataFrame(outcomes, columns=["test", "statistic", "p_value"])
    return table.assign(verdict=table["p_value"].map(verdict))
