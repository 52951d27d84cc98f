"""The tuned twin of `ABO.move` and the repair after it, for genes of one byte: passes that vectorise."""

from typing import Any

import numpy as np

from hybridkit._kernels import inner_kernel
from hybridkit.search.population import Legal, Population

BOUNDARIES = ("clip", "wrap", "reflect", "redraw")
GENES_IN_A_PASS = 2048


def move_bytes(abo: Any, population: Population) -> Legal:
    space: Any = population.space
    moved = np.empty(population.genes.shape, np.int8)
    best = np.empty((GENES_IN_A_PASS // space.length + 1, space.length), np.float32)
    best[:] = population.best_genes
    rows = moved, abo.momentum, population.genes, population.personal_genes
    outside = population._workers.by_rows(_move_rows, rows, best.ravel(), abo, space.choices - 1)
    if abo.boundary == "redraw":
        _redraw(moved.ravel(), abo._rng.draws(sum(outside)), space.urn)
    return Legal(moved)


def _move_rows(
    moved: np.ndarray,
    momentum: np.ndarray,
    genes: np.ndarray,
    personal: np.ndarray,
    best: np.ndarray,
    abo: Any,
    highest: int,
) -> int:
    """Returns how many genes are to be redrawn. The kernels see the rows end to end."""
    herd, shrink = (moved.ravel(), momentum.ravel(), genes.ravel()), 1 / float(abo.lam)
    _move(*herd, personal.ravel(), best, float(abo.lp1), float(abo.lp2), shrink, highest)
    if abo.boundary == "redraw":
        return _mark_outside(*herd, shrink)
    if abo.boundary != "clip":
        _fold(*herd, shrink, highest, abo.boundary == "reflect")
    return 0


@inner_kernel
def _move(
    moved: np.ndarray,
    momentum: np.ndarray,
    genes: np.ndarray,
    personal: np.ndarray,
    best: np.ndarray,
    lp1: float,
    lp2: float,
    shrink: float,
    highest: int,
) -> None:
    """Move and clip, in single precision as the plain move does.

    `best` repeats the global best several times over, as a vector loop is slow to start and to finish.
    """
    pull_best, pull_own, scale = np.float32(lp1), np.float32(lp2), np.float32(shrink)
    low, high = np.float32(0), np.float32(highest)
    for first in range(0, len(genes), len(best)):
        left = len(genes) - first
        for place in range(left if left < len(best) else len(best)):
            gene = np.uint64(first + place)  # An unsigned index spares Numba its test for negative ones.
            x = np.float32(genes[gene])
            m = momentum[gene] + (pull_best * (best[place] - x) + pull_own * (np.float32(personal[gene]) - x))
            momentum[gene] = m
            x = (x + m) * scale
            x = x if x > low else low
            moved[gene] = np.int32(np.rint(x if x < high else high))


@inner_kernel
def _fold(
    moved: np.ndarray, momentum: np.ndarray, genes: np.ndarray, shrink: float, highest: int, reflect: bool
) -> None:
    """Wrap or reflect the genes that `_move` clipped."""
    scale, period = np.float32(shrink), float(2 * max(1, highest) if reflect else highest + 1)
    for gene in range(len(genes)):
        far = np.float64(np.rint((np.float32(genes[gene]) + momentum[gene]) * scale))
        far -= period * np.floor(np.divide(far, period))
        far = min(far, period - far) if reflect else far
        moved[gene] = max(0, min(np.int32(far), highest))


@inner_kernel
def _mark_outside(moved: np.ndarray, momentum: np.ndarray, genes: np.ndarray, shrink: float) -> int:
    """Put -1 in the genes that `_move` clipped, and count them."""
    scale, outside = np.float32(shrink), 0
    for gene in range(len(genes)):
        is_outside = np.rint((np.float32(genes[gene]) + momentum[gene]) * scale) != np.float32(moved[gene])
        moved[gene] = -1 if is_outside else moved[gene]
        outside += is_outside
    return outside


@inner_kernel
def _redraw(genes: np.ndarray, draws: np.ndarray, urn: np.ndarray) -> None:
    """Without a branch on each gene, which would be mispredicted as often as not."""
    used = index = 0
    while used < len(draws):
        is_marked = genes[index] < 0
        genes[index] = max(genes[index], urn[(draws[used] * len(urn)) >> 32] if is_marked else -1)
        used += is_marked
        index += 1
