"""The generators that C and Java come with, and two deliberately bad relatives."""

import functools
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from hybridkit._kernels import kernel
from hybridkit.rng.generator import Generator, extended, round_up

LEAP = 64


class Rule(NamedTuple):
    """x = (multiplier * x + increment) mod 2**state_bits. The output is the top `bits` of x."""

    multiplier: int
    increment: int
    state_bits: int
    bits: int

    def outputs(self, x: int) -> Iterator[int]:
        """The plain twin of `Congruential`."""
        while True:
            x = (self.multiplier * x + self.increment) % 2**self.state_bits
            yield x >> (self.state_bits - self.bits)


RAND = Rule(1103515245, 12345, 31, 31)
RANDU = Rule(65539, 0, 31, 31)
TINY = Rule(25173, 13849, 16, 16)
JAVA = Rule(0x5DEECE66D, 11, 48, 32)


class Congruential(Generator):
    """Keeps 64 consecutive states and moves each 64 steps at a time, so that no product waits for the one before."""

    _smallest_refill = 1 << 15  # A smaller refill is mostly Python's overhead.

    def __init__(self, rule: Rule, x: int) -> None:
        super().__init__(rule.bits)
        multipliers, increments = _jumps(rule)
        self._states = multipliers * np.uint64(x % 2**rule.state_bits) + increments
        self._leap = multipliers[-1], increments[-1], np.uint64(64 - rule.state_bits), np.uint64(64 - rule.bits)

    def _refill(self, unread: np.ndarray, count: int) -> np.ndarray:
        words = extended(unread, round_up(count - len(unread), LEAP))
        _leapfrog(words[len(unread) :].reshape(-1, LEAP), self._states, *self._leap)
        return words


@functools.cache
def _jumps(rule: Rule) -> np.ndarray:
    """k steps are again a multiplication and an addition. These are their constants, for k from 1 to 64."""
    jumps = [(rule.multiplier, rule.increment)]
    while len(jumps) < LEAP:
        multiplier, increment = jumps[-1]
        jumps.append((rule.multiplier * multiplier % 2**64, (rule.multiplier * increment + rule.increment) % 2**64))
    return np.array(jumps, np.uint64).T


@kernel
def _leapfrog(words: np.ndarray, states: np.ndarray, multiplier: int, increment: int, up: int, down: int) -> None:
    for row in range(len(words)):
        for lane in range(len(states)):
            words[row, lane] = (states[lane] << up) >> down
            states[lane] = multiplier * states[lane] + increment


class Additive(Generator):
    """glibc's `random`: r[i] = r[i - 3] + r[i - 31] mod 2**32, with the lowest bit dropped from the output."""

    def __init__(self, seed: int) -> None:
        super().__init__(31)
        start = [(seed or 1) - (2**32 if seed >= 2**31 else 0)]  # glibc reads the seed as a signed number
        while len(start) < 31:
            start.append(16807 * start[-1] % (2**31 - 1))
        self._recent = np.array([word % 2**32 for word in start[3:] + start[:3]], np.uint32)
        self._take(310)

    def _refill(self, unread: np.ndarray, count: int) -> np.ndarray:
        stream = extended(self._recent, count - len(unread))
        _add_lagged(stream)
        self._recent = stream[-31:]
        return np.concatenate([unread, stream[31:] >> 1])


@kernel
def _add_lagged(stream: np.ndarray) -> None:
    for index in range(len(stream) - 31):
        stream[index + 31] = stream[index + 28] + stream[index]
