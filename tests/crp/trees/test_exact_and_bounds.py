import filecmp
import subprocess
import sys

from helpers import ROOT, bays, brute_force
from hypothesis import given, settings

import hybridkit as hk
from hybridkit.crp.model.bay_in_play import moves_to
from hybridkit.crp.rules import finish_by_minmax
from hybridkit.crp.trees import exact, incumbent
from hybridkit.crp.trees.bounds import KINDS, plain_bound
from hybridkit.crp.trees.root import Root


@settings(max_examples=300)
@given(bays(4, 4) | bays(3, 6) | bays(5, 3))
def test_exact_and_the_bounds_against_brute_force(bay):
    optimum, solution = brute_force(bay.stacks, bay.tiers), hk.solve(bay, "exact")
    assert (solution.relocations, solution.lower_bound, solution.optimal) == (optimum, optimum, True)
    bounds = [hk.lower_bound(bay, kind) for kind in KINDS]
    assert [*bounds, optimum] == sorted([*bounds, optimum])
    assert hk.solve(bay, "beam", width=1).lower_bound <= optimum == hk.solve(bay, "beam", width=10_000).relocations


@settings(max_examples=200)
@given(bays(4, 4) | bays(3, 6) | bays(5, 3))
def test_the_descent_alone_finds_the_optimum_and_nothing_shorter(bay):
    """The beam usually finds the optimum first, which would hide a dominance rule that cuts too much."""
    best, optimum = incumbent.Incumbent(bay), brute_force(bay.stacks, bay.tiers)
    if optimum:
        assert exact.plan_within(best, optimum - 1) is None
        best.improve(exact.plan_within(best, optimum))
    assert hk.replay(bay, moves_to(bay, best.plan)) == optimum


def test_the_descent_alone_reaches_other_peoples_optima(public, public_optima):
    for file, (tiers, optimum) in public_optima.items():
        if file.startswith(("zhu/6-6", "zhu/5-7", "caserta/5x5")):
            assert len(exact.plan_within(incumbent.Incumbent(hk.read_bay(public / file, tiers)), optimum)) == optimum


@settings(max_examples=300)
@given(bays(9, 9))
def test_the_bound_and_minmax_kernels_equal_their_twins(bay):
    assert Root(bay).bound() == plain_bound(bay, "joint")
    assert hk.solve(bay, "minmax").moves == finish_by_minmax(hk.Yard(bay)).moves


def test_exact_equals_other_peoples_optima(public, public_optima):
    files = [file for file in public_optima if not file.startswith(("caserta/5x8", "caserta/6x6"))]
    assert len(files) > 900
    for file in files:
        solution = hk.solve(hk.read_bay(public / file), "exact")
        assert (solution.bay.tiers, solution.relocations, solution.optimal) == (*public_optima[file], True), file


def test_the_bundled_bays_and_optima_are_what_the_command_draws_and_proves(tmp_path):
    subprocess.run([sys.executable, ROOT / "instances" / "draw.py", tmp_path], check=True)
    names = [path.relative_to(tmp_path) for path in tmp_path.rglob("*.*")]
    assert len(names) == 821
    assert filecmp.cmpfiles(tmp_path, ROOT / "instances", names, shallow=False)[1:] == ([], [])
    assert all(bay.containers == len(bay.stacks) * bay.tiers - bay.tiers + 1 for bay in hk.bundled_bays())


def test_the_first_search_of_a_small_bay_compiles_no_tree_kernel():
    program = """
import hybridkit as hk
from hybridkit.crp.trees import kernels
hk.solve(hk.bundled_bays("6x7")[0], iterations=1)
assert not any(getattr(item, "signatures", ()) for item in vars(kernels).values())
"""
    subprocess.run([sys.executable, "-c", program], check=True)
