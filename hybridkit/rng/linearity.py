"""Tests that look for bits which are XORs of other bits."""

import math

import numpy as np
from numpy.typing import ArrayLike

from hybridkit._kernels import kernel
from hybridkit.errors import HybridkitError
from hybridkit.rng.outcomes import Outcome, chi_square


def matrix_rank(bits: np.ndarray) -> Outcome:
    """Do 32 × 32 matrices of bits have full rank as often as they should? NIST SP 800-22, test 2.5."""
    matrices = np.packbits(bits[: len(bits) // 1024 * 1024]).view(np.uint32).reshape(-1, 32)
    full, one_short = _chance_of_rank(32), _chance_of_rank(31)
    counts = np.bincount(np.minimum(32 - ranks(matrices), 2), minlength=3)
    return chi_square(counts, [full, one_short, 1 - full - one_short], both_tails=False)


def _chance_of_rank(rank: int, size: int = 32) -> float:
    product = math.prod((1 - 2.0 ** (row - size)) ** 2 / (1 - 2.0 ** (row - rank)) for row in range(rank))
    return 2.0 ** -((size - rank) ** 2) * product


@kernel
def ranks(matrices: np.ndarray) -> np.ndarray:
    """Gaussian elimination over GF(2), each row one word. It overwrites `matrices`."""
    found = np.zeros(len(matrices), np.int64)
    for index in range(len(matrices)):
        rows = matrices[index]
        for row in range(len(rows)):
            pivot = np.int64(rows[row]) & -np.int64(rows[row])
            found[index] += pivot != 0
            for later in range(row + 1, len(rows)):
                if rows[later] & pivot:
                    rows[later] ^= rows[row]
    return found


def block_complexity(bits: np.ndarray, block: int = 500) -> Outcome:
    """Is the linear complexity of short blocks about half their even length? NIST SP 800-22, test 2.10."""
    blocks = bits[: len(bits) // block * block].reshape(-1, block)
    excess = np.array([_berlekamp_massey(piece)[-1] for piece in blocks]) - block // 2
    chances = [1 / 96, 1 / 32, 1 / 8, 1 / 2, 1 / 4, 1 / 16, 1 / 48]
    return chi_square(np.bincount(np.clip(excess, -3, 3) + 3, minlength=7), chances, both_tails=False)


def long_complexity(bits: np.ndarray) -> Outcome:
    """The linear complexity of one long sequence. Its likeliest values have chances 1/2, 1/4, 1/8 and so on."""
    size, complexity = len(bits), int(complexity_profile(bits)[-1])
    log_chance = min(2 * size - 2 * complexity, 2 * complexity - 1) - size
    return Outcome(complexity, min(1.0, 2.0 ** (log_chance + 1)))


def complexity_profile(bits: ArrayLike) -> np.ndarray:
    """After each bit, the length of the shortest XOR recurrence that gives all the bits so far (Berlekamp–Massey).

    For random bits it keeps close to half their number. For a linear generator it stops at the size of the state.

    >>> complexity_profile([1, 1, 0, 1, 1, 0, 1, 1, 0]).tolist()
    [1, 1, 2, 2, 2, 2, 2, 2, 2]
    """
    array = np.asarray(bits)
    if array.ndim != 1 or not np.isin(array, (0, 1)).all():
        raise HybridkitError(f"bits must be a flat list of zeros and ones, not {bits!r:.60}.")
    return _berlekamp_massey(np.ascontiguousarray(array, np.uint8))


@kernel
def _berlekamp_massey(bits: np.ndarray) -> np.ndarray:
    size = len(bits)
    backwards, profile = bits[::-1].copy(), np.zeros(size, np.int64)
    taps, fallback = np.zeros(size + 2, np.uint8), np.ones(1, np.uint8)
    taps[0], length, last_change = 1, 0, -1
    for index in range(size):
        if _parity(taps[: length + 1], backwards[size - 1 - index :]):  # The recurrence so far mispredicts this bit.
            before = np.zeros(length + 1, np.uint8)
            _add(before, taps[: length + 1])
            _add(taps[index - last_change :], fallback)
            if 2 * length <= index:
                length, last_change, fallback = index + 1 - length, index, before
        profile[index] = length
    return profile


@kernel
def _parity(taps: np.ndarray, bits: np.ndarray) -> int:
    parity = np.uint8(0)
    for lag in range(len(taps)):
        parity = np.uint8(parity ^ (taps[lag] & bits[lag]))
    return int(parity)


@kernel
def _add(total: np.ndarray, term: np.ndarray) -> None:
    for lag in range(len(term)):
        total[lag] ^= term[lag]
