"""A Numba type for WIDTH bytes side by side, so that one operation serves as many genomes.

`Lanes` is an LLVM vector, which LLVM fits to whatever the processor has: AVX-512, AVX2, SSE2 or NEON. Bytes are
unsigned and wrap round. `+ - & | << >>` work lane by lane, and `== != < >` give 255 where true and 0 where false. A
plain number on the right stands for itself in every lane. A table is a flat byte array, read as rows of WIDTH.

Numba's cache does not notice edits to this file: after one, save the kernels' files again too.
"""

import operator
from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils, codegen, config
from numba.extending import intrinsic, lower_builtin, models, register_model, type_callable

# With narrower registers, 128 lanes spill to memory: under AVX2 they take half as long again as 32.
_FEATURES = config.CPU_FEATURES if config.CPU_FEATURES is not None else codegen.get_host_cpu_features()
WIDTH = 128 if "+avx512bw" in _FEATURES else 32
_BYTE = ir.IntType(8)
_VECTOR = ir.VectorType(_BYTE, WIDTH)
_WORD = ir.IntType(64)


class LanesType(types.Type):
    def __init__(self) -> None:
        super().__init__(name="Lanes")


lanes = LanesType()


@register_model(LanesType)
class _LanesModel(models.PrimitiveModel):
    def __init__(self, manager: Any, numba_type: Any) -> None:
        super().__init__(manager, numba_type, _VECTOR)


def _vector(builder: Any, value: Any) -> Any:
    if value.type == _VECTOR:
        return value
    byte = value if value.type == _BYTE else builder.trunc(value, _BYTE)
    first = builder.insert_element(ir.Constant(_VECTOR, None), byte, ir.IntType(32)(0))
    return builder.shuffle_vector(first, first, ir.Constant(ir.VectorType(ir.IntType(32), WIDTH), None))


def _define(operation: Callable[..., Any], emit: Callable[[Any, Any, Any], Any]) -> None:
    @type_callable(operation)
    def result_type(context: Any) -> Any:
        return lambda left, right: lanes if left == lanes and isinstance(right, LanesType | types.Integer) else None

    @lower_builtin(operation, LanesType, LanesType)
    @lower_builtin(operation, LanesType, types.Integer)
    def lower(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return emit(builder, arguments[0], _vector(builder, arguments[1]))


def _comparison(symbol: str) -> Callable[[Any, Any, Any], Any]:
    return lambda builder, left, right: builder.sext(builder.icmp_unsigned(symbol, left, right), _VECTOR)


for _operation, _emit in {
    operator.add: ir.IRBuilder.add,
    operator.sub: ir.IRBuilder.sub,
    operator.and_: ir.IRBuilder.and_,
    operator.or_: ir.IRBuilder.or_,
    operator.lshift: ir.IRBuilder.shl,
    operator.rshift: ir.IRBuilder.lshr,
    operator.eq: _comparison("=="),
    operator.ne: _comparison("!="),
    operator.lt: _comparison("<"),
    operator.gt: _comparison(">"),
}.items():
    _define(_operation, _emit)


def _is_set(builder: Any, mask: Any) -> Any:
    return builder.icmp_signed("<", mask, ir.Constant(_VECTOR, None))


def _pointer(context: Any, builder: Any, array_type: Any, array: Any, offset: Any, target: Any, size: int) -> Any:
    """The address of `size` items at `offset`, checked like any other index when NUMBA_BOUNDSCHECK is set."""
    contents = context.make_array(array_type)(context, builder, array)
    if context.enable_boundscheck:
        for edge in offset, builder.add(offset, offset.type(size - 1)):
            cgutils.do_boundscheck(context, builder, edge, contents.nitems)
    return builder.bitcast(builder.gep(contents.data, [offset]), target.as_pointer())


def _row_pointer(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    offset = builder.mul(arguments[1], arguments[1].type(WIDTH))
    return _pointer(context, builder, signature.args[0], arguments[0], offset, _VECTOR, WIDTH)


@intrinsic
def splat(typing: Any, value: Any) -> Any:
    """One number in every lane."""
    return lanes(value), lambda context, builder, signature, arguments: _vector(builder, arguments[0])


@intrinsic
def load(typing: Any, table: Any, row: Any) -> Any:
    def lower(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.load(_row_pointer(context, builder, signature, arguments), align=1)

    return lanes(table, types.intp), lower


@intrinsic
def store(typing: Any, table: Any, row: Any, value: Any) -> Any:
    def lower(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        builder.store(_vector(builder, arguments[2]), _row_pointer(context, builder, signature, arguments), align=1)
        return context.get_dummy_value()

    return types.none(table, types.intp, value), lower


@intrinsic
def where(typing: Any, mask: Any, then: Any, otherwise: Any) -> Any:
    """As `np.where`, for a mask that came from comparisons."""

    def lower(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.select(_is_set(builder, arguments[0]), *(_vector(builder, value) for value in arguments[1:]))

    return lanes(lanes, then, otherwise), lower


def _reduction(name: str) -> Any:
    def reduce(typing: Any, value: Any) -> Any:
        def lower(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
            function_type = ir.FunctionType(_BYTE, [_VECTOR])
            symbol = f"llvm.vector.reduce.{name}.v{WIDTH}i8"
            function = cgutils.get_or_insert_function(builder.module, function_type, symbol)
            return builder.zext(builder.call(function, arguments), _WORD)

        return types.int64(lanes), lower

    return intrinsic(reduce)


smallest, largest = _reduction("umin"), _reduction("umax")


@intrinsic
def any_lane(typing: Any, mask: Any) -> Any:
    def lower(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        flags = builder.bitcast(_is_set(builder, arguments[0]), ir.IntType(WIDTH))
        return builder.icmp_unsigned("!=", flags, flags.type(0))

    return types.boolean(lanes), lower


def _interleave(builder: Any, one: Any, other: Any, half: int) -> Any:
    """Of every 16 bytes, the first or second half of `one` and of `other`, in turn. Every processor can do this."""
    order = [byte // 16 * 16 + 8 * half + byte % 16 // 2 + WIDTH * (byte % 2) for byte in range(WIDTH)]
    return builder.shuffle_vector(one, other, ir.Constant(ir.VectorType(ir.IntType(32), WIDTH), order))


@intrinsic
def turn_sideways(typing: Any, table: Any, row: Any, genes: Any, first: Any, column: Any, lag: Any) -> Any:
    """Copy 8 columns of `genes` into 8 rows of `table`, from `row`: one genome a lane, from `first`.

    Each lane starts at `column`, less its own `lag`. Lanes past the last genome repeat it.
    """

    def lower(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        table, row, genes, first, column, lag = arguments
        count, length = cgutils.unpack_tuple(
            builder, context.make_array(signature.args[2])(context, builder, genes).shape
        )
        lags = cgutils.alloca_once_value(builder, lag)
        last, words = builder.sub(count, _WORD(1)), cgutils.alloca_once(builder, _WORD, size=WIDTH)
        with cgutils.for_range(builder, _WORD(WIDTH // 16)) as sixteen:
            for index in range(16):  # Each vector gets two genomes of every sixteen.
                lane = builder.add(builder.mul(sixteen.index, _WORD(16)), _WORD(index))
                genome = builder.add(first, lane)
                genome = builder.select(builder.icmp_signed("<", genome, last), genome, last)
                behind = builder.load(builder.gep(builder.bitcast(lags, _BYTE.as_pointer()), [lane]))
                offset = builder.add(builder.mul(genome, length), builder.sub(column, builder.zext(behind, _WORD)))
                word = builder.load(_pointer(context, builder, signature.args[2], genes, offset, _WORD, 8), align=1)
                place = builder.add(builder.mul(sixteen.index, _WORD(2)), _WORD(index // 2 * WIDTH // 8 + index % 2))
                builder.store(word, builder.gep(words, [place]))
        block = builder.bitcast(words, _VECTOR.as_pointer())
        vectors = [builder.load(builder.gep(block, [_WORD(index)]), align=8) for index in range(8)]
        for _ in range(4):  # Four perfect shuffles turn 16 rows of 8 into 8 rows of 16.
            vectors = [_interleave(builder, vectors[k // 2], vectors[k // 2 + 4], k % 2) for k in range(8)]
        for index, vector in enumerate(vectors):
            pointer = _row_pointer(context, builder, signature, (table, builder.add(row, _WORD(index))))
            builder.store(vector, pointer, align=1)
        return context.get_dummy_value()

    return types.none(table, types.intp, genes, types.intp, types.intp, lanes), lower


@intrinsic
def add_to(typing: Any, totals: Any, first: Any, value: Any) -> Any:
    """`totals[first : first + WIDTH] += value`, where `totals` holds 32-bit numbers."""
    wide = ir.VectorType(ir.IntType(32), WIDTH)

    def lower(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        pointer = _pointer(context, builder, signature.args[0], arguments[0], arguments[1], wide, WIDTH)
        builder.store(builder.add(builder.load(pointer, align=4), builder.zext(arguments[2], wide)), pointer, align=4)
        return context.get_dummy_value()

    return (types.none(totals, types.intp, lanes), lower) if totals.dtype == types.int32 else None


@intrinsic
def first_aligned(typing: Any, memory: Any) -> Any:
    """The index of the first byte whose address is a multiple of WIDTH. Rows that start there load fastest."""

    def lower(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        address = builder.ptrtoint(context.make_array(signature.args[0])(context, builder, arguments[0]).data, _WORD)
        return builder.and_(builder.neg(address), _WORD(WIDTH - 1))

    return types.int64(memory), lower
