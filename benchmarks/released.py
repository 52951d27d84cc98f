"""This tree against the released commit, timed in turn. It needs git, and a clone that has that commit.

HYBRIDKIT_RELEASED may name a checkout of it instead, which then keeps its compiled kernels.
"""

import io
import os
import subprocess
import sys
import tarfile
import tempfile
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from statistics import median
from unittest.mock import patch

import pandas as pd

from benchmarks.tools import Rows
from hybridkit.study.paper.protocol import FULL, PARTS, studies
from hybridkit.study.paper.results import stored_results

RELEASED = "96025bd"
ROOT = Path(__file__).parents[1]
ROUNDS = 121
_SERVE = """
import sys, time
import hybridkit as hk

def seconds(action):
    started = time.perf_counter()
    action()
    return time.perf_counter() - started

runs = {}

def experiment(part):
    # One of the protocol's five, in full but for the bays: the first two of each size's 40.
    import pandas
    from hybridkit.study.paper.protocol import Scale, studies

    own = studies(part, Scale(2, 2, 10, 5, 15_000), runs.get("budgets"))
    runs[part] = pandas.concat([study.run(jobs=1) for study in own.values()])

for expression in sys.stdin:
    print(eval(expression), flush=True)
"""


@contextmanager
def released_and_ours() -> Iterator[list[subprocess.Popen[str]]]:
    """An interpreter in each tree, which answers each line that it is sent with that expression's value."""
    with tempfile.TemporaryDirectory() as folder, ExitStack() as stack:
        if "HYBRIDKIT_RELEASED" in os.environ:
            folder = os.environ["HYBRIDKIT_RELEASED"]
        else:
            archive = subprocess.run(["git", "archive", RELEASED], cwd=ROOT, capture_output=True, check=True).stdout
            with tarfile.open(fileobj=io.BytesIO(archive)) as files:
                files.extractall(folder, filter="data")
        command, pipe = [sys.executable, "-c", _SERVE], subprocess.PIPE
        yield [
            stack.enter_context(
                subprocess.Popen(
                    command, cwd=tree, env={**os.environ, "PYTHONPATH": tree}, stdin=pipe, stdout=pipe, text=True
                )
            )
            for tree in (folder, str(ROOT))
        ]


def ask(interpreter: subprocess.Popen[str], expression: str) -> float:
    assert interpreter.stdin and interpreter.stdout
    print(expression, file=interpreter.stdin, flush=True)
    return float(interpreter.stdout.readline())


def time_ratio(interpreters: list[subprocess.Popen[str]], seconds: str, rounds: int = ROUNDS) -> float:
    """Our time over the released time: the median of rounds in which they take turns, after one to compile."""
    pairs = [[ask(interpreter, seconds) for interpreter in interpreters] for _ in range(rounds + 1)]
    return median(ours / released for released, ours in pairs[1:])


def default_parts() -> Rows:
    with released_and_ours() as interpreters:
        for method in "GA", "ABO", "Hybrid":
            for encoding, population in ("paper", 100), ("paper", 1000), ("ranked", 256):
                problem = f"hk.BayProblem(hk.bundled_bays('6x7')[0], '{encoding}')"
                budget = f"population={population}, iterations={10_000 // population}, seed=1"
                ratio = time_ratio(interpreters, f"hk.minimize({problem}, hk.{method}(), {budget}).seconds")
                measure = f"{method}, `{encoding}`, population {population}: time over {RELEASED}'s"
                yield measure, f"{ratio:.3f}", "At most 1.05"


def speed() -> Rows:
    with released_and_ours() as interpreters:
        ratio = time_ratio(interpreters, "sum(hk.solve(b, 'exact').seconds for b in hk.bundled_bays('6x7'))", 5)
        yield f"`exact` on the 40 bundled 6×7 bays: time over {RELEASED}'s", f"{ratio:.2f}", "0.5"
        for interpreter in interpreters:
            ask(interpreter, "seconds(lambda: globals().update(tour=hk.widgets.hybrid_explorer()))")
        slides = [f"seconds(lambda: tour.update(mci={mci}))" for mci in range(5, 50, 3)]
        before, now = map(median, zip(*([ask(side, slide) for side in interpreters] for slide in slides), strict=True))
        yield f"The tour's MCI slider, in {RELEASED} and now", f"{1e3 * before:.0f} ms and {1e3 * now:.0f} ms", "70 ms"


def protocol() -> Rows:
    """A twentieth of it, on one core. The two versions take turns, an experiment at a time."""
    compile_all = (
        "seconds(lambda: hk.study.Study('6x7/01', method=['ga', 'abo', 'random', 'beam'], runs=1, iterations=20,"
        " rng=['sfmt', 'java', 'random'], encoding=['paper', 'ranked']).run(jobs=1))"
    )
    with released_and_ours() as interpreters:
        for interpreter in interpreters:
            ask(interpreter, compile_all)
        times = {part: [ask(side, f"seconds(lambda: experiment('{part}'))") for side in interpreters] for part in PARTS}
    times["all five"] = [sum(column) for column in zip(*times.values(), strict=True)]
    for part, (before, now) in times.items():
        measured = f"{before:.0f} s and {now:.0f} s: {now / before:.2f}"
        yield f"{part}, in {RELEASED} and now", measured, f"{10 / 19:.2f}" * (part not in PARTS)


def whole_protocol() -> Rows:
    """This tree alone, on two cores, with its store. Each run must take the steps of the one that ships."""
    checked, runs = ["instance", "method", "relocations", "evaluations", "trace"], {}
    started = time.perf_counter()
    with tempfile.TemporaryDirectory() as folder:
        for part in PARTS:
            own = studies(part, FULL, runs.get("budgets"))
            runs[part] = pd.concat([study.run(Path(folder, part + name), jobs=2) for name, study in own.items()])
    yield "The five experiments", f"{(time.perf_counter() - started) / 60:.1f} minutes", "10 minutes"
    stored = stored_results()
    now, before = (pd.concat(tables)[checked] for tables in (runs.values(), [getattr(stored, part) for part in PARTS]))
    same = (now.fillna("").to_numpy() == before.fillna("").to_numpy()).all(axis=1)
    yield "Runs equal to the stored ones", f"{same.sum():,} of {len(same):,}", "All"


def first_solve() -> Rows:
    call = "seconds(lambda: hk.solve(hk.bundled_bays('6x7')[0], seed=1))"
    with (
        tempfile.TemporaryDirectory() as cache,
        patch.dict(os.environ, NUMBA_CACHE_DIR=cache),
        released_and_ours() as two,
    ):
        before, now = (ask(interpreter, call) for interpreter in two)
    yield f"The first `solve` with its imports, in {RELEASED} and now", f"{before:.1f} s and {now:.1f} s", "5 s"
