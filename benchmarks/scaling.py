"""More cores, more individuals, more containers."""

import json
import subprocess
import sys
import tracemalloc
from functools import partial
from statistics import mean, median
from typing import Any

import hybridkit as hk
from benchmarks.tools import Rows, seconds

# Linux only. The portable `ru_maxrss` would start from the peak of the parent process.
BIG_RUN = """
import json
import hybridkit as hk
peak = lambda: int(open("/proc/self/status").read().split("VmHWM:")[1].split()[0]) * 1024 / 1e6
bare = peak()
run = hk.minimize(hk.BayProblem(hk.bundled_bays("6x7")[0], "paper"), population=15_000, iterations=500, seed=1, jobs={})
print(json.dumps([run.seconds, peak() - bare, run.history.mean.tolist() + run.x.tolist()]))
"""


def cores() -> Rows:
    study = hk.study.Study("6x7", encoding="paper", population=1000, iterations=500, runs=6)
    hk.solve(hk.bundled_bays("6x7")[0], encoding="paper", iterations=1)
    one, two = (seconds(partial(study.run, jobs=jobs)) for jobs in (1, 2))
    yield (
        f"{len(study)} runs on two cores, start-up included",
        f"{one:.1f} s to {two:.1f} s: {one / two:.2f} times",
        "1.8 times",
    )

    yield from one_run()


def _big_runs(jobs: int, at_once: int) -> list[Any]:
    command = [sys.executable, "-c", BIG_RUN.format(jobs)]
    processes = [subprocess.Popen(command, stdout=subprocess.PIPE) for _ in range(at_once)]
    return [json.loads(process.communicate()[0]) for process in processes]


def one_run() -> Rows:
    """Medians of seven rounds. Two separate runs at once show how much of a second core the machine has to give."""
    rounds = [_big_runs(1, 1) + _big_runs(2, 1) + _big_runs(1, 2) for _ in range(7)]
    one, two, *pair = (median(run[0] for run in runs) for runs in zip(*rounds, strict=True))
    (_, _, first), (_, memory, second) = rounds[0][:2]
    same = "the same result" if first == second else "DIFFERENT RESULTS"
    yield (
        "500 × 15,000 on 6×7, one core and two",
        f"{one:.2f} s and {two:.2f} s: {one / two:.2f} times, {same}",
        "1.7 times",
    )
    yield "Two one-core runs at once", f"{mean(pair):.2f} s each: {2 * one / mean(pair):.2f} times", ""
    yield "The two-core run's peak memory above the bare import, NumPy and Numba included", f"{memory:.0f} MB", "300 MB"


def _cost(bay: hk.Bay, encoding: str, population: int) -> tuple[float, int, int]:
    """Seconds, peak bytes of arrays, and the work: relocations in all the plans decoded, times stacks."""
    hybrid = hk.Hybrid(switch=hk.FixedSwitch(10))
    run = partial(hk.minimize, hk.BayProblem(bay, encoding), hybrid, population=population, iterations=20, seed=1)
    time = min(run().seconds for _ in range(3))
    tracemalloc.start()
    history = run().history
    memory = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return time, memory, int(history.mean.sum() * population * len(bay.stacks))


def growth() -> Rows:
    paper_bay, wide, wider = (
        hk.bundled_bays("6x7")[0],
        *(hk.draw_bay(tiers, stacks, height=tiers - 2, seed=1) for tiers, stacks in ((12, 22), (22, 110))),
    )
    steps = {
        "Population 1,000 to 10,000": ((paper_bay, 1000), (paper_bay, 10_000)),
        "Population 10,000 to 100,000": ((paper_bay, 10_000), (paper_bay, 100_000)),
        "220 to 2,200 containers": ((wide, 100), (wider, 100)),
        "22 to 220 containers, leaving the vector lanes": ((hk.draw_bay(4, 11, height=2, seed=1), 1000), (wide, 1000)),
    }
    for name, sides in steps.items():
        for encoding in "paper", "ranked":
            small, large = (_cost(bay, encoding, population) for bay, population in sides)
            time, memory, work = (after / before for before, after in zip(small, large, strict=True))
            yield f"{name}, {encoding}", f"time × {time:.1f}, memory × {memory:.1f}", f"time × {work:.0f}, memory × 10"
