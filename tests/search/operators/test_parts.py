"""Each part against the distribution that defines it, and the tuned generation against the plain one."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from populations import Sum, population_of, seeds, weights
from scipy import stats

import hybridkit as hk
from hybridkit.search.operators.catalogue import ROLES, suited_names
from hybridkit.search.operators.generation import Generation
from hybridkit.search.operators.tuned import MAX_SPREAD, TunedGeneration, _ranking
from hybridkit.search.problems.spaces import Choices

ops = hk.operators
WIDE = hk.Function(sum, [(-500, 500)] * 4).space
BYTES = Choices(4, [1] * 9)


@pytest.fixture
def rng():
    return hk.make_rng(seed=1)


@pytest.mark.parametrize(
    ("part", "fitness", "odds"),
    [
        (ops.Truncation(), [30, 10, 40, 20], [1, 1, 0, 1]),
        (ops.Tournament(2), [30, 10, 40, 20], [3, 7, 1, 5]),
        (ops.Tournament(3), [30, 10, 40, 20], [7, 37, 1, 19]),
        (ops.Roulette(), [-70, -90, -60, -80], [1, 3, 0, 2]),
        (ops.Roulette(), [5, 5, np.inf, 5], [1, 1, 0, 1]),
        (ops.Roulette(), [np.inf] * 4, [1, 1, 1, 1]),
        (ops.Roulette(), [-np.inf, 1, 2, 3], [1, 0, 0, 0]),
        (ops.Roulette(), [-1.7e308, 1.7e308, 0, np.inf], [2, 0, 1, 0]),
        (ops.Rank(2), [30, 1, np.inf, 20], [1, 3, 0, 2]),
        (ops.Rank(1.5), [7, 7, 9, 9], [2, 2, 1, 1]),
        (ops.RandomParents(), [30, 10, 40, 20], [1, 1, 1, 1]),
    ],
)
def test_a_selection_gives_each_its_chance(part, fitness, odds, rng):
    shares = np.bincount(part.select(np.array(fitness, float), 40_000, 0.75, rng), minlength=4) / 40_000
    assert shares == pytest.approx(np.divide(odds, sum(odds)), abs=0.01)
    assert ((shares == 0) == np.equal(odds, 0)).all()


@pytest.mark.parametrize(
    ("part", "patterns"),
    [
        (ops.OnePoint(), "0111 0011 0001"),
        (ops.TwoPoint(), "0111 0011 0001 0100 0110 0010"),
        (ops.Uniform(), " ".join(f"{bits:04b}" for bits in range(16))),
    ],
)
@pytest.mark.parametrize("generator", ["sfmt", "rand"])
def test_a_crossover_makes_its_patterns_equally_often(part, patterns, generator):
    children = part.cross(np.zeros((9000, 4), int), np.ones((9000, 4), int), BYTES, hk.make_rng(generator, 1))
    found, counts = np.unique(children, axis=0, return_counts=True)
    assert ["".join(map(str, row)) for row in found] == sorted(patterns.split())
    assert stats.chisquare(counts).pvalue > 1e-3


def test_the_crossovers_for_reals_follow_their_formulas(rng):
    mothers, fathers = np.full((5000, 4), -1.0), np.ones((5000, 4))
    assert stats.kstest(ops.Blend(0.5).cross(mothers, fathers, WIDE, rng).ravel(), "uniform", (-2, 4)).pvalue > 1e-3
    children = ops.SBX(eta=2).cross(mothers, fathers, WIDE, rng).ravel()
    assert stats.kstest(abs(children), lambda b: np.where(b <= 1, b**3 / 2, 1 - b**-3.0 / 2)).pvalue > 1e-3
    assert (children > 0).mean() == pytest.approx(0.5, abs=0.02)


@pytest.mark.parametrize(
    ("part", "cdf"),
    [
        (ops.Redraw(), stats.uniform(-500, 1000).cdf),
        (ops.Creep(0.01), stats.uniform(-10, 20).cdf),
        (ops.Gaussian(0.02), stats.norm(0, 20).cdf),
        (ops.Polynomial(20), lambda x: 0.5 + np.sign(x) * (1 - (1 - abs(x) / 1000) ** 21) / 2),
    ],
)
def test_a_mutation_strikes_at_its_rate_with_its_steps(part, cdf, rng):
    mutants = part.mutate(np.zeros((10_000, 4)), 0.3, WIDE, rng)
    assert (mutants != 0).mean() == pytest.approx(0.3, abs=0.01)
    assert stats.kstest(mutants[mutants != 0], cdf).pvalue > 1e-3


def test_one_gene_has_its_rate_by_the_child_and_a_whole_gene_creeps(rng):
    changed = np.count_nonzero(ops.OneGene().mutate(np.zeros((10_000, 4)), 0.3, WIDE, rng), axis=1)
    assert np.bincount(changed) / 10_000 == pytest.approx([0.7, 0.3], abs=0.015)
    assert set(ops.Creep(0.25).mutate(np.full((99, 4), 7, np.int8), 1, BYTES, rng).ravel()) == {5, 6, 8}


@pytest.mark.parametrize(
    ("survival", "scored"), [("best", 20), ("generational", 20), ("elitist", 19), ("replace_worst", 5), ("jgap", 34)]
)
def test_only_the_children_that_are_needed_are_scored(survival, scored):
    calls = []
    problem = hk.Function(lambda x: calls.append(x) or abs(x).sum(), [(-1, 1)] * 3)
    result = hk.minimize(problem, hk.GA(survival=survival), population=20, iterations=10, seed=1)
    assert result.evaluations == len(calls) == 20 + 10 * scored


def test_the_best_share_stay_in_their_slots_and_worse_children_replace_the_rest(rng):
    assert ops.ReplaceWorst().survive(np.array([9, 1, 5, 7]), np.array([80, 90]), 0.5, rng).tolist() == [4, 1, 2, 5]


def test_a_default_generation_worked_by_hand(rng):
    population = population_of(Sum(BYTES), np.array([4, 1, 2, 3]).repeat(4).reshape(4, 4))
    (ga := hk.GA())._prepare(BYTES)
    generation, low, high = Generation(ga._parts, population, 4, rng), 0, 2**32 - 1  # The two best are rows 1 and 2.
    generation.draws[:] = [[low, high, low, high], [high, low, high, high], [low, low, low, 0], [high, high, low, 0]]
    children = generation.cross(*generation.select(0.5), 1)
    assert children.tolist() == [[1, 2, 2, 2], [2, 2, 2, 1], [1, 1, 1, 1], [2, 2, 2, 2]]
    generation.survive(children, 0.5)
    assert population.fitness.tolist() == [4, 4, 8, 8]  # the best child, the best parent, the last child twice by lot


def test_a_child_is_crossed_or_else_mutated(rng):
    population = population_of(Sum(WIDE), np.arange(4000).reshape(1000, 4) / 10)
    (ga := hk.GA(crossover=lambda mother, father: 0 * mother - 1, mutation=lambda genome: -genome - 2))._prepare(WIDE)
    generation = Generation(ga._parts, population, 1000, rng)
    mothers, fathers = generation.select(1)
    children = generation.mutate(generation.cross(mothers, fathers, 0.3), 0.1, False)
    crossed = children[:, 0] == -1
    assert crossed.mean() == pytest.approx(0.3, abs=0.04)
    assert np.array_equal(children[~crossed], -population.genes[mothers[~crossed]] - 2)


@settings(max_examples=200)
@given(
    st.fixed_dictionaries({role: st.sampled_from(suited_names(role, BYTES)) for role in ROLES}),
    *(seeds, st.integers(2, 60), st.integers(1, 70), weights, st.floats(0.01, 1), st.sampled_from([0, 0.6, 1])),
)
def test_the_tuned_generation_equals_the_plain_one(parts, seed, size, length, urn, rate, other_rate):
    space, outcomes = Choices(length, urn), []
    (ga := hk.GA(**parts))._prepare(space)
    for kind in Generation, TunedGeneration:
        rng = hk.make_rng(seed=seed)
        population = population_of(Sum(space), space.sample(size, rng))
        generation = kind(ga._parts, population, ga._parts.survival.children_needed(size, rate), rng)
        children = generation.cross(*generation.select(rate), other_rate)
        generation.survive(generation.mutate(children, other_rate, seed % 2 == 0), rate)
        assert np.array_equal(space.repair(population.genes), population.genes)
        assert np.array_equal(population.genes.sum(axis=1), population.fitness)
        outcomes.append([population.genes.tolist(), population.genes.dtype, rng.random()])
    assert outcomes[0] == outcomes[1]


@pytest.mark.parametrize("highest", [0, 255, 256, 2**16 - 1, 2**16, MAX_SPREAD - 1, np.inf])
def test_the_tuned_ranking_is_a_stable_sort(highest, rng):
    fitness = np.minimum(rng.choice([0, 1, 200, 255, 256, 300, 2**16, highest], 101), highest).astype(float)
    for ranked in _ranking(fitness), _ranking(fitness[:40], fitness[40:]):
        assert np.array_equal(ranked, np.argsort(fitness, kind="stable"))


@given(seeds, st.integers(2, 60), st.integers(1, 70), weights, st.floats(0.01, 1), st.floats(0, 1) | st.just(1))
def test_the_default_step_equals_the_step_that_the_lesson_shows(seed, size, length, urn, selection_rate, mutation_rate):
    class Shown(hk.GA):
        pass

    options = {"population": size, "iterations": 3, "seed": seed, "record": "population"}
    problem = Sum(Choices(length, urn))
    runs = [hk.minimize(problem, kind(selection_rate, mutation_rate), **options) for kind in (hk.GA, Shown)]
    assert np.array_equal(runs[0].history.population, runs[1].history.population)


@pytest.mark.parametrize(("role", "name"), [(role, name) for role in ROLES for name in suited_names(role, WIDE)])
def test_every_part_works_at_the_smallest_sizes_and_beats_chance(role, name):
    ga, bowl = hk.GA(**{role: name}), hk.landscape("sphere", 8)
    for bounds in [(0, 1)], [(2, 2), (0, 1)]:
        assert 0 <= hk.minimize(hk.Function(lambda x: x[-1], bounds), ga, population=2, iterations=5, seed=1).fun <= 1
    ours, chance = (hk.minimize(bowl, one, population=40, evaluations=6000, seed=1) for one in (ga, hk.RandomSearch()))
    assert ours.fun < chance.fun
