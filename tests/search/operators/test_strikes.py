import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from populations import seeds, weights
from scipy import stats

import hybridkit as hk
from hybridkit.search.operators import strikes as mutation
from hybridkit.search.problems.spaces import Choices
from hybridkit.search.workers import Workers


@given(seeds, st.integers(1, 20), st.integers(1, 50), weights, st.floats(0, 0.99))
def test_the_mutation_and_sampling_kernels_equal_their_twins(seed, size, length, urn, rate):
    space, rng = Choices(length, urn), hk.make_rng(seed=seed)
    genes = space.sample(size, hk.make_rng(seed=seed))
    assert np.array_equal(genes, space.values(None, rng.draws(size * length)).reshape(size, length))
    limits, guide = mutation.poisson_table(-length * np.log1p(-rate))
    spans = np.empty((size, 2), np.int64)
    strikes = mutation.share_out(spans, tickets := rng.draws(size), limits, guide)
    assert np.array_equal(spans[:, 1] - spans[:, 0], np.searchsorted(limits, tickets, "right"))
    draws, twin = rng.draws(2 * strikes), genes.copy()
    mutation.strike(genes, spans, draws, space)
    mutation.strike_bytes(twin, spans, draws, space.urn)
    assert np.array_equal(genes, twin)


@pytest.mark.parametrize("rate", [0.01, 0.1, 0.6])
def test_mutation_is_a_coin_for_every_gene(rate):
    genes = np.full((20_000, 30), 9, np.int8)
    mutation.redraw(genes, rate, Choices(30, [1, 1]), hk.make_rng(seed=1), Workers(1))
    struck = genes != 9
    assert stats.binomtest(int(struck.sum()), struck.size, rate).pvalue > 1e-3
    assert stats.chisquare(struck.sum(axis=0)).pvalue > 1e-3
    assert struck.sum(axis=1).var() == pytest.approx(30 * rate * (1 - rate), rel=0.06)
