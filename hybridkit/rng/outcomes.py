"""From a test's counts to its p-value."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy import stats


class Outcome(NamedTuple):
    statistic: float
    p_value: float


def chi_square(counts: ArrayLike, chances: ArrayLike | None = None, *, both_tails: bool = True) -> Outcome:
    """With `both_tails`, a fit that is too good counts against a generator too. NIST's tests use the upper tail."""
    observed = np.asarray(counts)
    expected = observed.sum() * (1 / len(observed) if chances is None else np.asarray(chances))
    statistic = float(((observed - expected) ** 2 / expected).sum())
    if both_tails:
        return two_sided(statistic, stats.chi2, len(observed) - 1)
    return Outcome(statistic, float(stats.chi2.sf(statistic, len(observed) - 1)))


def two_sided(statistic: float, law: stats.rv_continuous | stats.rv_discrete, *parameters: float) -> Outcome:
    at_least = law.sf(statistic - isinstance(law, stats.rv_discrete), *parameters)
    return Outcome(statistic, float(min(1, 2 * min(law.cdf(statistic, *parameters), at_least))))
