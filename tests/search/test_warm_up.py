"""Each case needs a process of its own, in which no kernel has been loaded yet."""

import subprocess
import sys

import pytest

import hybridkit as hk

PROGRAM = """
import gc, numba
import hybridkit as hk

def loaded():
    kernels = (one for one in gc.get_objects() if issubclass(type(one), numba.core.dispatcher.Dispatcher))
    return {{(one.__name__, types) for one in kernels if "hybridkit" in one.__module__ for types in one.signatures}}

at_start = []
hk.BayProblem._on_start = lambda problem, result: at_start.extend(loaded())
solution = hk.solve(hk.bundled_bays("6x7")[0], seed=1, iterations=60, mci=1, **{settings})
assert loaded() == set(at_start), loaded() - set(at_start)
print(any(name == "decode_rows" for name, _ in at_start), solution.moves)
"""


@pytest.mark.parametrize(
    ("settings", "decodes_singly"),
    [
        ({}, False),
        ({"population": 5}, True),
        ({"evaluations": 257}, True),
        ({"preset": "fitted", "population": 20}, True),
    ],
)
def test_a_run_loads_the_kernels_that_it_needs_before_its_clock_starts(settings, decodes_singly):
    done = subprocess.run([sys.executable, "-c", PROGRAM.format(settings=settings)], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    moves = hk.solve(hk.bundled_bays("6x7")[0], seed=1, iterations=60, mci=1, **settings).moves
    assert done.stdout.strip() == f"{decodes_singly} {moves}"
