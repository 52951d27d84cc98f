"""How long a person waits."""

import os
import subprocess
import sys
import tempfile
from functools import partial
from statistics import median

import hybridkit as hk
from benchmarks.tools import Rows, seconds
from hybridkit._paths import INSTANCES


def start() -> Rows:
    with tempfile.TemporaryDirectory() as cache:

        def wait(*arguments: object) -> float:
            command = [sys.executable, "-m", "hybridkit", *map(str, arguments)]
            environment = {**os.environ, "NUMBA_CACHE_DIR": cache}
            return seconds(partial(subprocess.run, command, env=environment, check=True, capture_output=True))

        solve = partial(wait, "solve", INSTANCES / "6x7" / "01.txt", "--seed", 1)
        yield "The first solve, with nothing compiled", f"{solve():.1f} s", "20 s"
        yield "A later solve, from start to plan", f"{median(solve() for _ in range(5)):.2f} s", "2 s"
        yield "`--help`", f"{median(wait('--help') for _ in range(5)):.2f} s", "0.5 s"
        yield "`rngtest sfmt`, the first time", f"{wait('rngtest', 'sfmt'):.1f} s", "10 s"
        slowest = max(wait("rngtest", name) for name in hk.rng.generator_names())
        yield "`rngtest`, the slowest generator", f"{slowest:.1f} s", "10 s"


def explorer() -> Rows:
    """From a slider's new value to the finished PNG, in the kernel. Sending it to the browser is not counted."""
    tour = hk.widgets.hybrid_explorer()
    moves = {"mci": (1, 5, 40, 100, 15), "lp1": (0, 0.2, 0.8, 1, 0.5), "lp2": (0, 0.2, 0.8, 1, 0.3)}
    moves["population"] = (10, 300, 600, 1000, 100)
    for name, values in moves.items():
        times = [1e3 * seconds(partial(tour.update, **{name: value})) for value in values]
        yield (
            f"The tour's {name} slider, over its range",
            f"median {median(times):.0f} ms, worst {max(times):.0f} ms",
            "300 ms",
        )
