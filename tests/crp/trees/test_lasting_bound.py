"""The descent's second bound. A rule of `may_fit` that skipped one place too many would give a false proof."""

import numba
import numpy as np
import pytest
from helpers import bays, brute_force
from hypothesis import given, settings

import hybridkit as hk
from hybridkit.crp.trees import exact, kernels, root
from hybridkit.crp.trees.bounds import lasting_bound, plain_bound
from hybridkit.crp.trees.incumbent import Incumbent


@numba.njit
def may_fit(*arguments):
    return kernels.may_fit(*arguments)[0]


def tuned_bound(bay, patience=10**9):
    start = root.Root(bay)
    if not start.blocking:
        return 0
    position = start.grid, start.height, start.low, start.blocking
    queue, under = np.empty((start.blocking, 4), np.int64), np.empty(start.none, np.int16)
    offers = np.empty((start.blocking + 2, len(bay.stacks)), np.int16)
    joint = kernels.strong_bound(*position, kernels.NO_SCORE, start.work, queue)
    return joint + next(slack for slack in range(99) if may_fit(*position, slack, queue, offers, under, patience))


@settings(max_examples=200, deadline=None)
@given(bays(4, 4) | bays(3, 6) | bays(5, 3))
def test_it_equals_its_twin_and_lies_between_the_joint_bound_and_the_optimum(bay):
    assert plain_bound(bay, "joint") <= tuned_bound(bay) == lasting_bound(bay) <= brute_force(bay.stacks, bay.tiers)


@pytest.mark.parametrize(("tiers", "stacks", "seeds"), [(5, 4, [100, 216, 243, 943]), (4, 5, [97, 216, 538, 646])])
def test_it_equals_its_twin_where_going_back_is_delicate(tiers, stacks, seeds):
    """On these seeds, an error of one in `_is_wanted` changes the bound. Few bays are like that."""
    for seed in [*seeds, *range(20)]:
        bay = hk.draw_bay(tiers, stacks, seed=seed)
        assert tuned_bound(bay) == lasting_bound(bay), bay


def test_the_tightest_place_is_not_always_the_best():
    """3 must go on 9, so that 5 goes on 6 and leaves 9 for 8."""
    bay = hk.Bay([[2, 5, 1, 3], [6], [9], [7, 4, 8]], tiers=4)
    assert tuned_bound(bay) == lasting_bound(bay) == brute_force(bay.stacks, bay.tiers) == 3


@pytest.mark.parametrize("patience", [0, 8, 30])
def test_running_out_of_patience_loses_no_plan(monkeypatch, patience):
    monkeypatch.setattr(root, "PATIENCE", patience)
    for bay in hk.bundled_bays("5x5"):
        best = Incumbent(bay)
        assert exact.plan_within(best, bay.optimum - 1) is None
        assert len(exact.plan_within(best, bay.optimum)) == bay.optimum
