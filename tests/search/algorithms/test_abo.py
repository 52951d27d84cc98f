"""Single steps against numbers worked out by hand, and the tuned move against its plain twin."""

import numpy as np
import pytest
from hypothesis import example, given
from hypothesis import strategies as st
from populations import Sum, population_of, seeds, weights

import hybridkit as hk
from hybridkit.search.algorithms.abo_tuned import BOUNDARIES, move_bytes
from hybridkit.search.problems.spaces import Choices


def test_two_abo_steps_on_real_genes():
    population = population_of(hk.Function(lambda x: abs(x[0]) + abs(x[1]), [(-9, 9)] * 2), [[1, 0], [5, -4]])
    population.personal_genes[1], population.personal_fitness[1] = (3, 1), 0
    abo = hk.ABO(lp1=0.5, lp2=0.3)
    abo.start(population, None)
    abo.step(population, None)  # m = 0.5 * (-4, 4) + 0.3 * (-2, 5) = (-2.6, 3.5)
    assert population.genes == pytest.approx(np.array([[1, 0], [2.4, -0.5]]))
    abo.step(population, None)  # m += 0.5 * (-1.4, 0.5) + 0.3 * (0.6, 1.5), so m = (-3.12, 4.2)
    assert population.genes == pytest.approx(np.array([[1, 0], [-0.72, 3.7]]))


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ({}, [3, 2, 0]),  # 6 - 3, 4 - 1.8, 1 - 0.6
        ({"lp1": 2}, [0, 0, 0]),
        ({"lp1": 2, "boundary": "wrap"}, [3, 5, 6]),  # -4, -2 and -1, modulo 7
        ({"lp1": 2, "boundary": "reflect"}, [4, 2, 1]),
        ({"lam": 2.2}, [1, 1, 0]),
    ],
)
def test_one_abo_step_on_whole_genes(options, expected):
    population = population_of(Sum(Choices(3, [1] * 7)), [[1, 1, 0], [6, 4, 1]])
    abo = hk.ABO(**{"lp1": 0.6, **options})
    abo.start(population, None)
    abo.step(population, None)
    assert population.genes[1].tolist() == expected


def test_a_stalled_herd_scatters_and_keeps_its_bests():
    flat = hk.Function(lambda x: 0, [(0, 1)])
    history = hk.minimize(flat, hk.ABO(0, 0, stall_limit=2), iterations=7, record="population", seed=1).history
    assert (np.flatnonzero(np.diff(history.population, axis=0).any(axis=(1, 2))) + 1).tolist() == [3, 6]


@pytest.mark.parametrize(
    ("on_stall", "momentum", "forgets"),
    [("scatter", 0, False), ("restart", 0, True), ("halt", -2, False), ("nothing", -3, False)],
)
def test_what_the_stall_limit_does(on_stall, momentum, forgets):
    population = population_of(hk.Function(lambda x: abs(x[0]), [(-9, 9)]), [[0], [4]])
    abo, rng = hk.ABO(on_stall=on_stall), hk.make_rng(seed=1)
    abo.start(population, rng)
    abo.stalled, abo.momentum[1] = 5, -1
    abo.step(population, rng)
    assert (abo.momentum[1, 0], population.best_fitness > 0) == (momentum, forgets)


def test_only_a_gene_that_left_is_redrawn():
    abo, space = hk.ABO(boundary="redraw"), hk.Function(sum, [(0, 1), (5, 6)]).space
    abo._rng = hk.make_rng(seed=1)
    x = abo.bring_back(np.tile([0.25, 7.0], (500, 1)), space)
    assert (x[:, 0] == 0.25).all()
    assert np.quantile(x[:, 1], [0, 0.5, 1]) == pytest.approx([5, 5.5, 6], abs=0.06)


@pytest.mark.parametrize("boundary", BOUNDARIES)
@given(seeds, st.integers(2, 40), st.integers(1, 70), weights, st.floats(0, 3), st.floats(0, 3), st.floats(0.5, 2))
@example(seed=1, size=37, length=445, urn=[1] * 7, lp1=1.5, lp2=0.3, lam=0.7)  # several passes, and part of one
@example(seed=1, size=3, length=2051, urn=[1] * 7, lp1=1.5, lp2=0.3, lam=0.7)
def test_the_abo_kernel_equals_its_twin(boundary, seed, size, length, urn, lp1, lp2, lam):
    space, rng = Choices(length, urn), hk.make_rng(seed=seed)
    population = population_of(Sum(space), space.sample(size, rng))
    population.personal_genes = space.sample(size, rng)
    plain, tuned = hk.ABO(lp1, lp2, 5, lam, boundary), hk.ABO(lp1, lp2, 5, lam, boundary)
    plain.start(population, hk.make_rng(seed=seed))
    tuned.start(population, hk.make_rng(seed=seed))
    for _ in range(3):
        assert np.array_equal(space.repair(plain.move(population)), move_bytes(tuned, population).genes)
