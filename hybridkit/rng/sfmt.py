"""SFMT19937, the SIMD-oriented Fast Mersenne Twister of Saito and Matsumoto.

Its output is one sequence of 128-bit words, each made from four earlier ones by `next_word`. The first 156 come from
the seed. SFMT-32 and SFMT-64 are this same sequence, cut into pieces of 32 or of 64 bits.
"""

from collections.abc import Sequence
from functools import partial
from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic

from hybridkit._kernels import IS_COMPILING, inner_kernel, kernel
from hybridkit.rng.generator import Generator, extended, round_up

LONG_LAG, SHORT_LAG = 156, 34
STATE_SIZE = 4 * LONG_LAG  # in 32-bit words
MASK = (0xDFFFFFEF, 0xDDFECB7F, 0xBFFAFFFF, 0xBFFFFFF6)
PARITY = (0x00000001, 0x00000000, 0x00000000, 0x13C9E684)

Seed = int | Sequence[int]


def next_word(earlier: Sequence[int]) -> int:
    """The recurrence in plain Python. It only shifts, masks and XORs, so it is linear over GF(2)."""
    a, b, c, d = earlier[-LONG_LAG], earlier[-SHORT_LAG], earlier[-2], earlier[-1]
    word = (a ^ (a << 8) ^ (c >> 8)) % 2**128
    for quarter, mask in enumerate(MASK):
        b_part, d_part = (b >> 32 * quarter) % 2**32, (d >> 32 * quarter) % 2**32
        word ^= ((b_part >> 11) & mask ^ (d_part << 18) % 2**32) << 32 * quarter
    return word


class SFMT(Generator):
    """One SFMT read in words of `bits`, or, given two seeds, two that take turns to serve 128 bits.

    The second is the paper's 50/50 mix: four 32-bit words of one generator, then two 64-bit words of the other.
    """

    _smallest_refill = 1 << 16  # It fills so fast that a smaller refill is mostly Python's overhead.

    def __init__(self, *seeds: Seed, bits: int = 32) -> None:
        super().__init__(bits)
        self._extend = _extend_one if len(seeds) == 1 else _extend_two
        if not IS_COMPILING:
            self._extend = partial(_extend_plainly, generators=len(seeds))
        self._state = np.hstack([initial_state(seed).reshape(-1, 4) for seed in seeds]).reshape(-1)

    def _stock(self, count: int) -> None:
        if self._used + count > len(self._buffer):
            self._buffer, self._used = self._refill(self._buffer[self._used :], count), 0

    def _refill(self, unread: np.ndarray, count: int) -> np.ndarray:
        # The unread words are the latest made, so they overlap the state and need no copy of their own.
        kept = unread.view(np.uint32)
        head = kept if len(kept) > len(self._state) else self._state
        stream = extended(head, round_up(count * self.bits // 32 - len(kept), 8))
        self._extend(stream[len(head) - len(self._state) :])
        self._state = stream[-len(self._state) :].copy()
        return stream[len(head) - len(kept) :].view(unread.dtype)


def initial_state(seed: Seed) -> np.ndarray:
    """The 624 words that an integer or a key array gives, certified to lie on the long period."""
    state = np.empty(STATE_SIZE, np.uint32)
    if isinstance(seed, int):
        _from_integer(state, seed)
    else:
        _from_key(state, np.array(seed, np.int64))
    if sum((int(word) & parity).bit_count() for word, parity in zip(state[:4], PARITY, strict=True)) % 2 == 0:
        state[0] ^= 1
    return state


@inner_kernel
def _from_integer(state: np.ndarray, seed: int) -> None:
    for index in range(len(state)):
        state[index] = seed
        seed = (1812433253 * (seed ^ (seed >> 30)) + index + 1) & 0xFFFFFFFF


@kernel
def _from_key(state: np.ndarray, key: np.ndarray) -> None:
    """Two sweeps round the state: the first adds the key in, and the second stirs with XOR."""
    state[:] = 0x8B8B8B8B
    first_sweep = max(len(key) + 1, STATE_SIZE)
    for step in range(first_sweep + STATE_SIZE):
        here, before = step % STATE_SIZE, (step - 1) % STATE_SIZE
        middle, beyond = (step + 306) % STATE_SIZE, (step + 317) % STATE_SIZE
        if step < first_sweep:
            mixed = np.int64(state[here] ^ state[middle] ^ state[before])
            mixed = (mixed ^ (mixed >> 27)) * 1664525
            state[middle] += mixed
            mixed += len(key) if step == 0 else here + (key[step - 1] if step <= len(key) else 0)
            state[beyond] += mixed
        else:
            mixed = np.int64(state[here] + state[middle] + state[before]) & 0xFFFFFFFF
            mixed = (mixed ^ (mixed >> 27)) * 1566083941
            state[middle] ^= mixed
            mixed -= here
            state[beyond] ^= mixed
        state[here] = mixed


def _extend_plainly(stream: np.ndarray, generators: int) -> None:
    """Fill `stream` from the state at its head. It holds one 128-bit word of each generator in turn."""
    for quarters in stream.reshape(-1, generators, 4).swapaxes(0, 1):
        words = [int.from_bytes(word.tobytes(), "little") for word in quarters[:LONG_LAG]]
        while len(words) < len(quarters):
            words.append(next_word(words))
        quarters[:] = np.frombuffer(b"".join(word.to_bytes(16, "little") for word in words), "<u4").reshape(-1, 4)


def _recurrence(generators: int) -> Any:
    """The tuned twin of `next_word`, as a loop over LLVM vectors that hold one 128-bit word of each generator.

    LLVM turns it into SSE2, AVX or NEON. The two latest words stay in registers. A word need not wait for the last
    one to be finished: that one's own `d << 18` would be shifted by 36 bits in all, which leaves nothing.
    """
    quarters, octets = ir.VectorType(ir.IntType(32), 4 * generators), ir.VectorType(ir.IntType(8), 16 * generators)

    def shift_bytes(builder: Any, word: Any, by: int) -> Any:
        zero = octets.count
        picks = [byte - by if 0 <= byte % 16 - by < 16 else zero for byte in range(octets.count)]
        order = ir.Constant(ir.VectorType(ir.IntType(32), octets.count), picks)
        return builder.bitcast(builder.shuffle_vector(builder.bitcast(word, octets), octets(None), order), quarters)

    def lower(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        stream = context.make_array(signature.args[0])(context, builder, arguments[0])
        words, index_type = builder.bitcast(stream.data, quarters.as_pointer()), stream.nitems.type

        def earlier(index: Any, lag: int) -> Any:
            return builder.load(builder.gep(words, [builder.sub(index, index_type(lag))]), align=4)

        first, end = index_type(LONG_LAG), builder.udiv(stream.nitems, index_type(quarters.count))
        c, d, unfinished_d = (cgutils.alloca_once_value(builder, earlier(first, lag)) for lag in (2, 1, 1))
        with cgutils.for_range_slice(builder, first, end, index_type(1)) as (index, _):
            a, b = earlier(index, LONG_LAG), earlier(index, SHORT_LAG)
            word = builder.xor(a, shift_bytes(builder, a, 1))
            word = builder.xor(word, builder.and_(builder.lshr(b, quarters(11)), quarters(list(MASK) * generators)))
            unfinished = builder.xor(word, shift_bytes(builder, builder.load(c), -1))
            word = builder.xor(unfinished, builder.shl(builder.load(unfinished_d), quarters(18)))
            builder.store(word, builder.gep(words, [index]), align=4)
            builder.store(builder.load(d), c)
            builder.store(word, d)
            builder.store(unfinished, unfinished_d)
        return context.get_dummy_value()

    return intrinsic(lambda typing, stream: (types.none(stream), lower))


_one_generator, _two_generators = _recurrence(1), _recurrence(2)


@inner_kernel
def _extend_one(stream: np.ndarray) -> None:
    _one_generator(stream)


@inner_kernel
def _extend_two(stream: np.ndarray) -> None:
    _two_generators(stream)
