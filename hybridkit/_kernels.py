"""The one way that the kit compiles a function with Numba."""

import multiprocessing
from collections.abc import Callable
from typing import Any

import numba
from numba.core import event

from hybridkit._console import notice


def kernel(function: Callable[..., Any]) -> Any:
    """Compile on first use, cache on disk and release the GIL. No fastmath: a seed gives one result on any machine.

    The cache misses edits to a callee in another file, so a kernel lives in one file with the kernels that it calls.
    """
    try:
        return numba.njit(cache=True, nogil=True)(function)
    except RuntimeError:  # Neither the install nor the user's cache folder can be written.
        return numba.njit(nogil=True)(function)


class _CompileNotice(event.Listener):
    """Explains the pause of a first run, once."""

    told = False

    def on_start(self, compilation: Any) -> None:
        is_ours = compilation.data["dispatcher"].py_func.__module__.startswith("hybridkit.")
        if is_ours and not self.told and multiprocessing.parent_process() is None:
            self.told = True
            notice("hybridkit is compiling its kernels. This takes some seconds, the first time only.")

    def on_end(self, compilation: Any) -> None:
        pass


event.register("numba:compile", _CompileNotice())
