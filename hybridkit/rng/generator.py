"""What every generator is: a stream of words of a known width, made in bulk."""

from abc import ABC, abstractmethod

import numpy as np

from hybridkit._checks import whole


class Generator(ABC):
    """A stream of whole numbers below 2**`bits`. How the stream is cut into calls never changes it.

    >>> from hybridkit.rng import make_generator
    >>> rand = make_generator("rand", seed=1)
    >>> rand.bits, rand.words(2).tolist()
    (31, [1103527590, 377401575])
    """

    _smallest_refill = 4096

    def __init__(self, bits: int) -> None:
        self.bits = bits
        self._buffer = np.empty(0, np.uint64 if bits > 32 else np.uint32)
        self._used = self._last_count = 0

    def words(self, count: int) -> np.ndarray:
        """The next `count` outputs."""
        return self._take(whole("count", count))

    def _take(self, count: int) -> np.ndarray:
        if self._used + count > len(self._buffer):
            # A GA asks for few and many in turn. A refill for the few would be mostly copied into the next one.
            spare = self._last_count if 2 * self._last_count < count else 0
            self._buffer = self._refill(self._buffer[self._used :], max(count + spare, self._smallest_refill))
            self._used = 0
        self._used, self._last_count = self._used + count, count
        return self._buffer[self._used - count : self._used]

    def _stock(self, count: int) -> None:  # noqa: B027
        """A hint that `count` words will soon be taken, and that now is a good time to make them."""

    @abstractmethod
    def _refill(self, unread: np.ndarray, count: int) -> np.ndarray:
        """A new array: the `unread` words and then fresh ones, at least `count` in all."""


def extended(head: np.ndarray, extra: int) -> np.ndarray:
    """A new array that starts with `head` and has room for `extra` more."""
    array = np.empty(len(head) + extra, head.dtype)
    array[: len(head)] = head
    return array


def round_up(count: int, block: int) -> int:
    return -(-count // block) * block
