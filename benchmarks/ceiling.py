"""How much any method could gain on a low, wide bay: a lower bound by integer programming, too slow for the kit.

With restricted moves it is known in advance when each blocker first moves, and what is left of every first stack by
then. That move is its last only if it lands above larger numbers alone, and it then stays until its own turn. The
program finds the most blockers that can land so. The others move at least twice, and are taken to be in nobody's way.
"""

import math

import numpy as np
from scipy.optimize import Bounds, LinearConstraint, milp
from scipy.sparse import lil_array

import hybridkit as hk


def lower_bound(bay: hk.Bay, seconds: float = 120) -> int:
    """For distinct priorities. It holds however soon the solver is stopped."""
    stacks, blockers = [list(stack) for stack in bay.stacks], 0
    landings: list[int] = []  # The program has a variable for each blocker and stack that suits it.
    on_stack: list[list[int]] = [[] for _ in stacks]
    limits: list[tuple[list[int], int]] = []  # Of these variables, at most so many are 1.
    for target in bay.order:
        source = next((stack for stack in stacks if target in stack), [target])
        while (blocker := source.pop()) != target:
            blockers, first = blockers + 1, len(landings)
            for stack, earlier in zip(stacks, on_stack, strict=True):
                if min(stack, default=math.inf) > blocker and len(stack) < bay.tiers:
                    staying, new = [each for each in earlier if landings[each] > target], len(landings)
                    limits += [([each, new], 1) for each in staying if landings[each] < blocker]
                    limits.append(([*staying, new], bay.tiers - len(stack)))
                    earlier.append(new)
                    landings.append(blocker)
            limits.append(([*range(first, len(landings))], 1))
    if not landings:
        return 2 * blockers
    rows = lil_array((len(limits), len(landings)))
    for row, (variables, _) in enumerate(limits):
        rows[row, variables] = 1
    ones, constraints = np.ones(len(landings)), LinearConstraint(rows, ub=[most for _, most in limits])
    result = milp(
        -ones, integrality=ones, bounds=Bounds(0, 1), constraints=constraints, options={"time_limit": seconds}
    )
    return 2 * blockers - math.floor(1e-6 - result.mip_dual_bound)
