"""How a genome becomes a plan, in plain Python. The files beside this one hold the tuned twins."""

from collections import Counter
from collections.abc import Sequence

from hybridkit._checks import one_of
from hybridkit.crp.encodings.any_move import decode_any_move
from hybridkit.crp.model.bay import Bay
from hybridkit.crp.model.bay_in_play import Yard
from hybridkit.crp.model.plan import Move
from hybridkit.crp.rules import finish_by_minmax, minmax_order
from hybridkit.errors import HybridkitError

ENCODINGS = ("ranked", "paper")
ILLEGAL_GENE = ("skip", "next")
OUT_OF_GENES = ("minmax", "penalty", "again")
RANKED_GENES = 4  # for each container


def decode_paper(
    bay: Bay, genes: Sequence[int], *, illegal_gene: str = "skip", out_of_genes: str = "minmax"
) -> list[Move]:
    """Each gene in turn names a stack for the blocker, and min–max finishes the plan if it has to."""
    return finish_by_minmax(follow_genes(bay, genes, illegal_gene, out_of_genes)).moves


def follow_genes(bay: Bay, genes: Sequence[int], illegal_gene: str, out_of_genes: str) -> Yard:
    """A gene that names the source or a full stack is skipped, or means the next legal stack to the right."""
    check_reading("paper", illegal_gene, out_of_genes)
    check_variant("paper", bay)
    yard, stacks = Yard(bay), len(bay.stacks)
    while True:
        moves_before = len(yard.moves)
        for gene in map(int, genes):
            if not yard.done and (gene in yard.options() or illegal_gene == "next"):
                yard.relocate(min(yard.options(), key=lambda stack: (stack - gene) % stacks))
        if yard.done or out_of_genes != "again":
            return yard
        if len(yard.moves) == moves_before:  # No gene is legal, so going round again would never end.
            yard.relocate(minmax_order(yard)[0])


def check_reading(encoding: str, illegal_gene: str | None, out_of_genes: str | None) -> None:
    for name, value, allowed in (
        ("illegal_gene", illegal_gene, ILLEGAL_GENE),
        ("out_of_genes", out_of_genes, OUT_OF_GENES),
    ):
        if value is not None and one_of(name, value, allowed) != allowed[0] and encoding != "paper":
            raise HybridkitError(f"{name} is a reading of the paper encoding, and means nothing in {encoding}.")


def check_variant(encoding: str, bay: Bay) -> None:
    if encoding == "paper" and bay.variant:
        raise HybridkitError(
            f"The paper encoding, which the presets paper and fitted use, cannot choose a move's source, and so does "
            f"not take a bay with {bay.variant}; use the ranked encoding."
        )


def decode_ranked(bay: Bay, genes: Sequence[int]) -> list[Move]:
    """A container has a gene for each of its first four relocations: 0 takes the best stack, 1 the next best, ..."""
    if bay.variant:
        return decode_any_move(bay, genes)
    yard, relocated = Yard(bay), Counter[int]()
    while not yard.done:
        container, stacks = yard.blocker, minmax_order(yard)
        first_gene, times = RANKED_GENES * bay.order.index(container), relocated[container]
        rank = genes[first_gene + times] if times < RANKED_GENES else 0
        relocated[container] += 1
        yard.relocate(stacks[min(rank, len(stacks) - 1)])
    return yard.moves
