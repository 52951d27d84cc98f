"""What the search needs of a problem."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from typing import Any

import numpy as np

from hybridkit.errors import HybridkitError
from hybridkit.search.problems.objective import Constraint, Objective
from hybridkit.search.problems.spaces import GeneSpace


class Problem(ABC):
    """A gene space and a way to score a whole population."""

    space: GeneSpace
    maximize = False
    constraints: tuple[Constraint, ...] = ()
    batch = 1 << 30  # Genomes scored in one go. The clock and Ctrl-C get their turn between batches.

    @abstractmethod
    def evaluate(self, genes: np.ndarray) -> np.ndarray:
        """The objective for each row of `genes`, as a new float64 array. `genes` is left as it is."""

    def _evaluate_legal(self, genes: np.ndarray) -> np.ndarray:
        """What the search calls. Its genomes are legal and contiguous, so a problem may skip its checks here."""
        return self.evaluate(genes)

    def violations(self, genes: np.ndarray) -> np.ndarray:
        """By how much each row breaks the constraints in all: 0 where it is feasible."""
        return np.zeros(len(genes))

    def _python_function(self) -> Objective | None:
        """The Python function behind `evaluate`, if it takes one point at a time. Processes can share those calls."""
        return None

    def _picture(self, x: np.ndarray) -> Any:
        """What draws the solution `x` in a notebook, if anything does."""
        return None

    def _on_start(self, result: Callable[[str], Any]) -> None:  # noqa: B027
        """Called as a run starts, with a function that gives its result so far."""

    def prepare(self) -> None:  # noqa: B027
        """Compile whatever `evaluate` needs, before the clock starts."""

    def _prepare_for(self, rows: int) -> None:
        """`prepare`, for a run that always scores `rows` genomes at a time, and so may need less."""
        self.prepare()


def check_problem(problem: Any) -> Problem:
    if not isinstance(problem, Problem):
        raise HybridkitError(
            "problem must be a Function(f, bounds), a Permutation(f, size), a TSP or a BayProblem(bay), "
            f"not {problem!r:.60}."
        )
    return problem
