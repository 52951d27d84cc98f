import numpy as np
import pytest
from helpers import bays
from hypothesis import given, settings
from hypothesis import strategies as st

import hybridkit as hk
from hybridkit.crp.encodings.compiled import decoded
from hybridkit.crp.encodings.plain import ILLEGAL_GENE, OUT_OF_GENES, decode_paper, decode_ranked, follow_genes
from hybridkit.crp.rules import minmax_order

PLAIN = {"paper": decode_paper, "ranked": decode_ranked}
every_encoding = pytest.mark.parametrize("encoding", PLAIN)


def check_twins(problem, genes, plain_rows):
    """Lanes (many rows), the scalar kernel (one row) and plain Python all agree."""
    counts = problem.evaluate(genes)
    assert counts.tolist() == [problem._evaluate_legal(genome[np.newaxis])[0] for genome in genes]
    for genome, count in zip(genes[-plain_rows:], counts[-plain_rows:], strict=True):
        moves = problem.decode(genome)
        assert moves == PLAIN[problem.encoding](problem.bay, genome.tolist())
        assert hk.replay(problem.bay, moves) == count
        assert decoded(problem.bay, genome, ranked=problem._ranked) == [move.destination - 1 for move in moves]


def any_genes(problem, rows, seed):
    """Each row favours its own range of values, so that some run out of usable genes."""
    source = np.random.default_rng(seed)
    highs = source.integers(0, problem.space.choices, (rows, 1))
    return source.integers(0, highs + 1, (rows, problem.space.length)).astype(np.int8)


def test_minmax_order_worked_by_hand():
    yard = hk.Yard(hk.Bay([[1, 5], [9], [2], [], [6], [4], [], [7, 8, 3]], tiers=3))
    assert minmax_order(yard) == [4, 1, 3, 5, 2]


def test_both_encodings_worked_by_hand():
    bay = hk.Bay([[1, 5, 4], [6, 3, 2], [7], []], tiers=3)
    assert decode_paper(bay, [0, 1, 3, 3]) == [(4, 1, 4), (5, 1, 4), (5, 4, 2)]  # two skips, and min–max ends it
    genes = [0] * 28
    assert decode_ranked(bay, genes) == [(4, 1, 3), (5, 1, 4)]
    genes[4 * 3] = 7  # Container 4 takes the last of its two options.
    assert decode_ranked(bay, genes) == [(4, 1, 4), (5, 1, 3)]


@every_encoding
@settings(max_examples=150)
@given(bays(9, 7), st.sampled_from([8, 127, 128, 129, 300]), st.sampled_from([1, 3, 12]), st.integers(0, 999))
def test_kernels_equal_the_plain_decoders(encoding, bay, rows, genes_per_container, seed):
    problem = hk.BayProblem(bay, encoding, genes_per_container=genes_per_container)
    check_twins(problem, any_genes(problem, rows, seed), 3)


def test_the_readings_worked_by_hand():
    bay = hk.Bay([[1, 5, 4], [6, 3, 2], [7], []], tiers=3)
    assert decode_paper(bay, [0, 1], illegal_gene="next") == [(4, 1, 3), (5, 1, 3), (5, 3, 2)]  # 2 is full at first
    assert decode_paper(bay, [3], out_of_genes="again") == [(4, 1, 4), (5, 1, 4), (5, 4, 2)]
    problem = hk.BayProblem(bay, "paper", genes_per_container=1, out_of_genes="penalty")
    assert problem.evaluate([[3] * 7, [2, 3, 0, 0, 0, 0, 0]]).tolist() == [7 * 3 + 4, 2]  # 4 to 7 are left


@pytest.mark.parametrize("illegal_gene", ILLEGAL_GENE)
@pytest.mark.parametrize("out_of_genes", OUT_OF_GENES)
@settings(max_examples=60)
@given(bays(9, 7), st.sampled_from([8, 129]), st.sampled_from([1, 2, 12]), st.integers(0, 999))
def test_kernels_equal_the_plain_decoder_under_every_reading(illegal_gene, out_of_genes, bay, rows, length, seed):
    reading = {"illegal_gene": illegal_gene, "out_of_genes": out_of_genes}
    problem = hk.BayProblem(bay, "paper", genes_per_container=length, **reading)
    genes = any_genes(problem, rows, seed)
    counts = problem.evaluate(genes)
    assert counts.tolist() == [problem._evaluate_legal(genome[np.newaxis])[0] for genome in genes]
    for genome, count in zip(genes[-4:], counts[-4:], strict=True):
        moves, yard = problem.decode(genome), follow_genes(bay, genome, **reading)
        assert moves == decode_paper(bay, genome, **reading)
        left = sum(map(len, yard.stacks)) if out_of_genes == "penalty" else 0
        assert count == (bay.containers * bay.tiers + left if left else hk.replay(bay, moves))


@every_encoding
@pytest.mark.parametrize(
    ("tiers", "stacks", "height"),
    [
        *[(15, 15, None), (16, 15, None), (15, 16, None), (15, 3, None)],  # four bits a stack and four a tier
        *[(2, 127, None), (5, 51, None), (2, 128, None), (23, 11, None), (84, 3, None)],  # one byte a slot
        *[(3, 64, 2), (3, 43, None), (9, 32, 8), (100, 2, 50), (22, 100, 20)],  # 127, 128, 256 and 2,000 containers
    ],
)
def test_sizes_on_both_sides_of_every_packed_layout(encoding, tiers, stacks, height):
    problem = hk.BayProblem(hk.draw_bay(tiers, stacks, height=height, seed=1), encoding)
    check_twins(problem, any_genes(problem, 20, 1), 1)


@pytest.mark.parametrize("out_of_genes", ["minmax", "penalty"])
@pytest.mark.parametrize("genes_per_container", [1, 3, 7, 40])
@pytest.mark.parametrize(("tiers", "stacks"), [(5, 5), (6, 7), (9, 11), (15, 15)])
def test_lanes_that_drift_far_apart_in_a_crowded_bay(tiers, stacks, genes_per_container, out_of_genes):
    bay = hk.draw_bay(tiers, stacks, seed=2)
    problem = hk.BayProblem(bay, "paper", genes_per_container=genes_per_container, out_of_genes=out_of_genes)
    genes = np.concatenate([any_genes(problem, 45, 1), problem.space.sample(150, hk.make_rng(seed=1))])
    assert problem.evaluate(genes).tolist() == problem._one_by_one(genes).tolist()


@every_encoding
def test_the_largest_bay_with_more_relocations_than_sixteen_bits_count(encoding):
    problem = hk.BayProblem(hk.draw_bay(100, 128, height=78, seed=1), encoding)
    genome = np.full(problem.space.length, problem.space.high[0])
    genome = np.arange(len(genome)) % 128 if encoding == "paper" else genome
    assert problem.evaluate([genome])[0] == hk.replay(problem.bay, problem.decode(genome)) > 2**15


@pytest.mark.parametrize("genome", [[0, 1, 2, 3], [0, 1, 2, -1], [0, 1, 2, 0.5], [0, 1, 2, 256], [0, 1]])
def test_a_genome_outside_the_space_never_reaches_a_kernel(genome):
    with pytest.raises(hk.HybridkitError, match=r"from 0 to 2|rows of 4 genes"):
        hk.BayProblem([[1, 4], [3, 2], []], "paper", genes_per_container=1).evaluate([genome])
