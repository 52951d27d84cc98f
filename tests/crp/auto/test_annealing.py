import itertools
import math

import numpy as np
import pytest
from helpers import brute_force_variant, seeded_layouts

import hybridkit as hk
from hybridkit.crp.auto.annealing import Annealing, draw_changes, plain_annealing
from hybridkit.crp.model.bay_in_play import moves_to


def random_plan(bay, rng):
    yard = hk.Yard(bay)
    while not yard.done:
        yard.relocate(int(rng.choice(yard.options())))
    return [move.destination - 1 for move in yard.moves]


def odd_bays(rng):
    """Uneven, often with empty stacks or as full as can be, and with gaps in the numbers."""
    for stacks, tiers in [(2, 5), (3, 3), (3, 7), (4, 4), (6, 5), (9, 3), (19, 4)] * 6:
        layout = [[] for _ in range(stacks)]
        for container in rng.permutation(min(rng.integers(2 * stacks * tiers), stacks * tiers - tiers + 1)):
            layout[rng.choice([s for s in range(stacks) if len(layout[s]) < tiers])].append(3 * int(container) + 2)
        if any(layout):
            yield hk.Bay(layout, tiers)


@pytest.mark.parametrize("temperature", [0.1, 2.0])
def test_the_kernel_is_the_plain_annealing_however_it_is_paused(temperature):
    rng, gained = np.random.default_rng(1), 0
    for bay in odd_bays(rng):
        start, (ranks, allowances) = random_plan(bay, rng), draw_changes(60, temperature, rng)
        annealing = Annealing(bay, start)
        for part in np.split(np.arange(60), [0, 1, 25]):
            annealing.go_on(ranks[part], allowances[part])
        assert annealing.plan() == plain_annealing(bay, start, ranks, allowances), bay.stacks
        moves = moves_to(bay, annealing.plan())
        assert hk.replay(bay, moves) == annealing.least_length
        assert [*annealing.moves()] == [(move.source - 1, move.destination - 1) for move in moves]
        gained += annealing.least_length < len(start)
    assert gained > 20


def test_from_a_random_plan_it_reaches_what_brute_force_finds():
    rng, tried = np.random.default_rng(2), 0
    for stacks, tiers in seeded_layouts(200, [(2, 5), (3, 3), (3, 4), (4, 3)], seed=4):
        if not (bay := _solvable(stacks, tiers)) or bay.repeats:
            continue
        annealing, tried = Annealing(bay, random_plan(bay, rng)), tried + 1
        annealing.go_on(*draw_changes(2000, 1.0, rng))
        assert annealing.least_length == brute_force_variant(stacks, tiers, "restricted"), stacks
    assert tried > 20


def _solvable(stacks, tiers):
    return brute_force_variant(stacks, tiers, "restricted") < math.inf and hk.Bay(stacks, tiers)


def test_a_loss_is_allowed_as_often_as_metropolis_says():
    _, allowances = draw_changes(100_000, 0.8, hk.make_rng(seed=3))
    for loss in (1, 2, 3):
        assert (allowances >= loss).mean() == pytest.approx(math.exp(-loss / 0.8), abs=0.005)


def test_it_takes_just_the_plans_that_empty_the_bay():
    bay, taken = hk.Bay([[1, 5, 3], [2, 6], [4]], 3), 0
    for plan in (plan for length in range(7) for plan in itertools.product(range(4), repeat=length)):
        try:
            hk.replay(bay, moves_to(bay, plan))
        except hk.HybridkitError:
            with pytest.raises(hk.HybridkitError, match="does not empty"):
                Annealing(bay, plan)
        else:
            assert Annealing(bay, plan).plan() == [*plan]
            taken += 1
    assert taken > 2


def test_other_input_is_refused_by_its_cause_or_served():
    bay, rng = hk.draw_bay(6, 4, height=4, seed=1), hk.make_rng(seed=1)
    annealing = Annealing(bay, random_plan(bay, np.random.default_rng(1)))
    for cause, call in {
        "distinct": lambda: Annealing(hk.Bay([[1, 1], []], 2), []),
        "stacks must": lambda: Annealing(bay, hk.solve(bay, "minmax").moves),
        "Ranks must": lambda: annealing.go_on([0.5], [0]),
        "Allowances must": lambda: annealing.go_on([0], [-1]),
        "needs an allowance": lambda: annealing.go_on([0, 1], [0]),
        "temperature": lambda: draw_changes(5, math.nan, rng),
    }.items():
        with pytest.raises(hk.HybridkitError, match=cause):
            call()
    for temperature in (0, 1e14):
        annealing.go_on(*draw_changes(500, temperature, rng))
        assert hk.replay(bay, moves_to(bay, annealing.plan())) == annealing.least_length
