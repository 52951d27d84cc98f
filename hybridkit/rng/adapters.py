"""Other people's generators, made to look like ours."""

from collections.abc import Iterable
from itertools import islice
from numbers import Integral, Real
from typing import Any

import numpy as np

from hybridkit._checks import whole
from hybridkit.errors import HybridkitError
from hybridkit.rng.generator import Generator

FEWEST_BITS = 8
PREVIEW = 1000


class FromNumPy(Generator):
    def __init__(self, bit_generator: np.random.BitGenerator) -> None:
        super().__init__(32 if isinstance(bit_generator, np.random.MT19937) else 64)
        self._source = np.random.Generator(bit_generator)

    def _refill(self, unread: np.ndarray, count: int) -> np.ndarray:
        return np.concatenate([unread, self._source.integers(2**self.bits, size=count, dtype=unread.dtype)])


class FromPython(Generator):
    """An iterator of whole numbers, or of floats from 0 up to 1. Without `bits`, its first outputs give the width."""

    def __init__(self, outputs: Iterable[Any], bits: int | None) -> None:
        self._outputs = iter(outputs)
        preview = list(islice(self._outputs, PREVIEW))
        if bits is None:
            bits = max((int(value).bit_length() if isinstance(value, Integral) else 32 for value in preview), default=0)
        super().__init__(whole("The generator's width in bits", bits, FEWEST_BITS, 64))
        self._buffer = self._as_words(preview)

    def _take(self, count: int) -> np.ndarray:
        words = super()._take(count)
        if len(words) < count:
            raise HybridkitError("The generator ran out of numbers; it must go on for ever, as with `while True`.")
        return words

    def _refill(self, unread: np.ndarray, count: int) -> np.ndarray:
        return np.concatenate([unread, self._as_words(list(islice(self._outputs, count - len(unread))))])

    def _as_words(self, values: list[Any]) -> np.ndarray:
        limit = 2**self.bits
        words = [value if type(value) is int and 0 <= value < limit else self._as_word(value) for value in values]
        return np.array(words, self._buffer.dtype)

    def _as_word(self, value: Any) -> int:
        if isinstance(value, Integral):
            if 0 <= int(value) < 2**self.bits:
                return int(value)
        elif isinstance(value, Real) and 0 <= float(value) < 1:
            return int(float(value) * 2**self.bits)
        raise HybridkitError(
            f"The generator must give whole numbers from 0 below 2**{self.bits}, or floats from 0 below 1, "
            f"not {value!r:.60}."
        )
