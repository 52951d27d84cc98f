"""The one way that the kit compiles a function with Numba, and what kernels share."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

import numba
from llvmlite import ir
from numba import types
from numba.core import cgutils, event
from numba.extending import intrinsic, register_jitable

from hybridkit._console import notice
from hybridkit._uncompiled import as_python

# With NUMBA_DISABLE_JIT=1 kernels run as Python. What is written in LLVM's terms then gives way to its plain twin.
IS_COMPILING = not numba.config.DISABLE_JIT


@contextmanager
def plain_interrupts() -> Iterator[None]:
    """Ctrl-C that lands while Numba hands back an array comes out as a SystemError. This makes it Ctrl-C again."""
    try:
        yield
    except SystemError as error:
        cause: BaseException | None = error
        while isinstance(cause, SystemError):
            cause = cause.__cause__
        if isinstance(cause, KeyboardInterrupt):
            raise KeyboardInterrupt from None
        raise


def kernel(function: Callable[..., Any], **options: Any) -> Any:
    """Compile on first use, cache on disk and release the GIL. No fastmath: a seed gives one result on any machine.

    The cache misses edits to a callee in another file, so a kernel lives in one file with the kernels that it calls.
    """
    if not IS_COMPILING:
        return as_python(function)
    options["no_cfunc_wrapper"] = True  # No kernel is passed to another, and the wrapper is slow to compile.
    try:
        return numba.njit(cache=True, nogil=True, **options)(function)
    except RuntimeError:  # Neither the install nor the user's cache folder can be written.
        return numba.njit(nogil=True, **options)(function)


def inner_kernel(function: Callable[..., Any]) -> Any:
    """A kernel that makes no array, and so need not count references, which can cost more than its work."""
    return kernel(function, _nrt=False, error_model="numpy")


def helper(function: Callable[..., Any]) -> Any:
    """An `inner_kernel` that only kernels call. It needs no way in from Python and no cache, so it compiles sooner."""
    return register_jitable(_nrt=False, error_model="numpy")(function) if IS_COMPILING else as_python(function)


def _copy_slice(into: Any, source: Any, first: int, end: int) -> None:
    into[first:end] = source[first:end]


@intrinsic
def _memmove(typing: Any, into: Any, source: Any, first: Any, end: Any) -> Any:
    """The tuned twin of `_copy_slice`. Numba's own slice assignment goes gene by gene."""

    def lower(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        arrays = [context.make_array(signature.args[index])(context, builder, arguments[index]) for index in (0, 1)]
        if context.enable_boundscheck:
            for array in arrays:
                cgutils.do_boundscheck(context, builder, arguments[3], builder.add(array.nitems, array.nitems.type(1)))
        pointers = (builder.gep(array.data, [arguments[2]]) for array in arrays)
        cgutils.raw_memmove(builder, *pointers, builder.sub(arguments[3], arguments[2]), arrays[0].itemsize)
        return context.get_dummy_value()

    is_plain = into.layout == source.layout == "C" and into.dtype == source.dtype
    return (types.none(into, source, types.intp, types.intp), lower) if is_plain else None


copy_genes = _memmove if IS_COMPILING else _copy_slice


@intrinsic
def _prefetch(typing: Any, array: Any, index: Any) -> Any:
    """A hint that `array.flat[index]` will soon be read. It changes nothing, and is safe for any index."""

    def lower(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        data = context.make_array(signature.args[0])(context, builder, arguments[0]).data
        address, word = builder.bitcast(builder.gep(data, [arguments[1]]), cgutils.voidptr_t), ir.IntType(32)
        kind = ir.FunctionType(ir.VoidType(), [address.type, word, word, word])
        hint = builder.module.declare_intrinsic("llvm.prefetch", [address.type], kind)
        builder.call(hint, [address, word(0), word(3), word(1)])  # to read, into every cache, as data
        return context.get_dummy_value()

    return types.none(array, types.intp), lower


prefetch = _prefetch if IS_COMPILING else lambda array, index: None


class _CompileNotice(event.Listener):
    """Explains the pause of a first run, once."""

    told = False

    def on_start(self, compilation: Any) -> None:
        is_ours = compilation.data["dispatcher"].py_func.__module__.startswith("hybridkit.")
        if is_ours and not self.told:
            self.told = True
            notice("hybridkit is compiling its kernels. This takes some seconds, the first time only.")

    def on_end(self, compilation: Any) -> None:
        pass


event.register("numba:compile", _CompileNotice())
