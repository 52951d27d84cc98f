"""A bay as the tree kernels take it."""

import numpy as np

from hybridkit.crp import tree_kernels
from hybridkit.crp.bay import Bay
from hybridkit.crp.decode_kernels import decode_rows
from hybridkit.crp.yard import Yard


class Position:
    """The bay once everything that can leave at the start has left. `tree_kernels` describes the arrays."""

    def __init__(self, bay: Bay) -> None:
        self.bay, self.none = bay, bay.containers + 1
        self.grid, _ = bay.as_arrays()
        self.height = np.array([len(stack) for stack in Yard(bay).stacks], np.int16)
        stacks, tiers = self.grid.shape
        self.low = np.empty((stacks, tiers + 1), np.int16)
        self.work = np.empty((stacks + 4, max(stacks, tiers)), np.int32)
        self.blocking = tree_kernels.survey(self.grid, self.height, self.low, self.none)

    def bound(self) -> int:
        return tree_kernels.strong_bound(self.grid, self.height, self.low, self.blocking, 1 << 30, self.work)


def decoded(bay: Bay, genes: np.ndarray, *, ranked: bool = False) -> list[int]:
    """The stack that each move of one genome goes to. The paper's encoding follows the genes, and then min–max."""
    plan, count = np.empty(bay.containers * bay.tiers, np.int8), np.empty(1)
    decode_rows(np.array([genes], np.int8), ranked, *bay.as_arrays(), count, plan)
    return plan[: int(count[0])].tolist()
