"""A bay as a problem for the search: genomes in, relocations out."""

import functools

import numpy as np
from numpy.typing import ArrayLike

from hybridkit._checks import one_of, strict_keywords, whole
from hybridkit._kernels import IS_COMPILING
from hybridkit.crp.encodings.compiled import AGAIN, NEXT, PENALTY, STACKS_IN_A_BYTE, decode_rows, decoded
from hybridkit.crp.encodings.in_lanes import NO_SLOTS, counts_by, fits_lanes, opening_rows, ranked_lanes, ranked_plan
from hybridkit.crp.encodings.lane_type import WIDTH
from hybridkit.crp.encodings.paper_in_lanes import paper_lanes
from hybridkit.crp.encodings.plain import ENCODINGS, RANKED_GENES, check_reading, check_variant
from hybridkit.crp.model.bay import Bay, as_bay
from hybridkit.crp.model.bay_in_play import moves_to
from hybridkit.crp.model.plan import Move
from hybridkit.crp.trees.variant_root import VariantRoot
from hybridkit.errors import HybridkitError
from hybridkit.search.problems.problem import Problem
from hybridkit.search.problems.spaces import Choices

WORK_IN_A_BATCH = 20_000_000  # in containers x stacks of decoded genomes: some tens of milliseconds at most
FEWEST_FOR_LANES = 8
_NO_PLAN = np.empty(0, np.int16)


class BayProblem(Problem):
    """A bay for `minimize`. The objective is the number of relocations in a genome's plan.

    "paper":   `genes_per_container` x N genes, read in order, each naming a stack (from 0) for the next blocker
    "ranked":  four genes a container, one for each relocation, each picking the best stack (0), or a later one

    With repeated priorities or unrestricted moves, a ranked gene picks a whole move, source and all, and the paper's
    encoding is refused. `moves`, if given, replaces the bay's own rule.

    The paper leaves two points open. An `illegal_gene`, which names the source or a full stack, is a "skip", or means
    the "next" legal stack to the right. When a plan is `out_of_genes`, "minmax" finishes it, or the genes are read
    "again", or it gets a "penalty": N x tiers, which is more than any plan, plus the containers left. `decode` still
    finishes such a plan by min–max.

    >>> problem = BayProblem(Bay([[1, 4], [3, 2], []], tiers=3), encoding="paper", genes_per_container=1)
    >>> [str(move) for move in problem.decode([0, 1, 2, 2])]
    ['move 4 from stack 1 to 2', 'move 4 from stack 2 to 3']
    """

    @strict_keywords
    def __init__(
        self,
        bay: Bay,
        encoding: str = "ranked",
        *,
        genes_per_container: int = 12,
        illegal_gene: str = "skip",
        out_of_genes: str = "minmax",
        moves: str | None = None,
    ) -> None:
        self.bay, self.encoding = as_bay(bay, moves), one_of("encoding", encoding, ENCODINGS)
        check_reading(encoding, illegal_gene, out_of_genes)
        check_variant(encoding, self.bay)
        self._root = VariantRoot(self.bay) if self.bay.variant else None
        self._reading = NEXT * (illegal_gene == "next") | {"penalty": PENALTY, "again": AGAIN}.get(out_of_genes, 0)
        self._grid, self._heights = self.bay.as_arrays()
        self._ranked = encoding == "ranked"
        (stacks, tiers), containers = self._grid.shape, max(1, self.bay.containers)
        paper_length = containers * whole("genes_per_container", genes_per_container, 1, 1000)
        if self._ranked:
            self.space = Choices(RANKED_GENES * containers, gene_weights(self.bay))
        elif stacks > STACKS_IN_A_BYTE:
            raise HybridkitError(
                f"A gene of the paper encoding names one of at most {STACKS_IN_A_BYTE} stacks, and this bay has "
                f"{stacks}; use the ranked encoding."
            )
        else:
            self.space = Choices(paper_length, [1] * stacks)
        is_plain = not self._root and self.bay.containers > 1
        self._in_lanes = IS_COMPILING and is_plain and fits_lanes(stacks, tiers, self.space.length, self._ranked)
        if self._in_lanes:
            self._opening = opening_rows(self._grid, self._heights, tiers if self._ranked else 16)
        batch = WORK_IN_A_BATCH // (containers * stacks)
        self.batch = WIDTH * max(1, batch // WIDTH) if self._in_lanes else max(1, batch // tiers)

    def evaluate(self, genes: np.ndarray) -> np.ndarray:
        """The relocations of each genome, one a row."""
        return self._evaluate_legal(self._legal(genes))

    def _evaluate_legal(self, genes: np.ndarray) -> np.ndarray:
        if self._root:
            return self._root.counts(genes)
        if not self._in_lanes or len(genes) < FEWEST_FOR_LANES:
            return self._one_by_one(genes)
        if self._ranked:
            return counts_by(ranked_lanes, genes, self._opening, *self._grid.shape, NO_SLOTS)
        next_legal = True if self._reading & NEXT else None
        counts = counts_by(paper_lanes, genes, self._opening, *self._grid.shape, next_legal, self._reading >= PENALTY)
        if self._reading & AGAIN:  # Lanes cannot go back. The penalty marks the genomes that would.
            unfinished = np.flatnonzero(counts > self.bay.containers * self.bay.tiers)
            counts[unfinished] = self._one_by_one(genes[unfinished])
        return counts

    def _one_by_one(self, genes: np.ndarray) -> np.ndarray:
        counts = np.empty(len(genes))
        decode_rows(genes, self._ranked, self._grid, self._heights, counts, _NO_PLAN, self._reading)
        return counts

    def decode(self, genome: ArrayLike) -> list[Move]:
        """The plan that one genome stands for."""
        genes = self._legal(np.asarray(genome)[np.newaxis])[0]
        if self._root:
            return self._root.spell_out(self._root.finish([], genes[np.newaxis]))
        if self._ranked and self._in_lanes:
            return moves_to(self.bay, ranked_plan(genes, self._opening, *self._grid.shape))
        return moves_to(self.bay, decoded(self.bay, genes, ranked=self._ranked, reading=self._reading))

    def prepare(self) -> None:
        _rehearse(self.encoding, "next" if self._reading & NEXT else "skip", bool(self._root), (1, WIDTH))

    def _prepare_for(self, rows: int) -> None:
        if type(self) is BayProblem and self._ranked and self._in_lanes and rows % self.batch >= FEWEST_FOR_LANES:
            _rehearse("ranked", "skip", False, (WIDTH,))
        else:
            self.prepare()

    def _legal(self, genes: ArrayLike) -> np.ndarray:
        legal = self.space.repair(genes)
        if (wrong := np.asarray(genes)[legal != genes]).size:
            raise HybridkitError(f"A gene must be a whole number from 0 to {self.space.high[0]:g}, not {wrong[0]}.")
        return legal


def gene_weights(bay: Bay) -> list[int]:
    """`rank_weights`, with a longer tail where there are more moves to choose from."""
    weights = rank_weights(bay.containers)
    if bay.moves == "unrestricted":
        return [weights[0], 26, 12, 7, 5, 3, 2, 2, 2, 1, 1, 1, 1, 1, 1, 1]
    return weights + [1, 1, 1, 1] * bay.repeats


def rank_weights(containers: int) -> list[int]:
    """How often each rank is drawn. On a large bay most genes must be 0, or the plan drowns in random choices."""
    return [max(70, min(containers**3 // 25_000, 10 * containers)), 26, 11, 6, 3, 2, 1, 1]


@functools.cache
def _rehearse(encoding: str, illegal_gene: str, is_variant: bool, batches: tuple[int, ...]) -> None:
    problem = BayProblem(Bay([[1, 2], [2] * is_variant]), encoding, illegal_gene=illegal_gene)
    for rows in batches:
        problem.evaluate(np.zeros((rows, problem.space.length)))
