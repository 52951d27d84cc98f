"""How `auto` closed in on a bay, second by second."""

from itertools import pairwise

from matplotlib.axes import Axes
from matplotlib.ticker import LogLocator, MaxNLocator, NullFormatter

from hybridkit._checks import strict_keywords
from hybridkit.crp.solution import Solution
from hybridkit.errors import HybridkitError
from hybridkit.plots.style import BLUE, GREEN, GREY, INK, MARKERS, ORANGE, RED, axes_or_new, dress

_MEMBERS = {"minmax": GREY, "forecast": BLUE, "beam": ORANGE, "exact": RED, "annealing": GREEN}


@strict_keywords
def plan_and_bound(solution: Solution, *, ax: Axes | None = None) -> Axes:
    """The best plan and the lower bound of "auto" against time, with a mark for the member that made each step.

    >>> _ = plan_and_bound(hk.solve(hk.bundled_bays("6x7")[1], "auto"))
    """
    if not isinstance(solution, Solution) or not solution.milestones:
        raise HybridkitError(f'This needs what hk.solve(bay, "auto") returns, not {solution!r:.80}.')
    ax, steps = axes_or_new(ax), solution.milestones
    times = [*(step.seconds for step in steps), max(solution.seconds, steps[-1].seconds)]
    costs, bounds = [step.cost for step in (*steps, steps[-1])], [step.bound for step in (*steps, steps[-1])]
    ax.fill_between(times, bounds, costs, step="post", color="#f0f0f0", label="the optimum is here")
    ax.step(times, costs, where="post", color=INK, linewidth=1.5, label="best plan")
    ax.step(times, bounds, where="post", color=INK, linewidth=1.5, linestyle="--", label="lower bound")
    marks = [(steps[0], steps[0].cost)]
    marks += [(step, step.cost if step.cost < before.cost else step.bound) for before, step in pairwise(steps)]
    for marker, (name, colour) in zip(MARKERS, _MEMBERS.items(), strict=False):
        if own := [(step.seconds, value) for step, value in marks if step.by == name]:
            ax.plot(*zip(*own, strict=True), marker, color=colour, label=name)
    ax.set(xscale="log")
    is_short = times[-1] < 50 * times[0]  # It may hold no power of ten, and labels on every minor tick would collide.
    ax.xaxis.set_major_locator(LogLocator(subs=(1, 2, 5) if is_short else (1,)))
    ax.xaxis.set_major_formatter("{x:g}")
    ax.xaxis.set_minor_formatter(NullFormatter())
    ax.yaxis.set_major_locator(MaxNLocator(7, integer=True))
    proof = f"proved by {solution.proved_by}" if solution.proved_by else "not proved"
    quantity = "crane seconds" if solution.objective == "time" else "relocations"
    return dress(ax, "seconds", quantity, f"{costs[-1]:,g}: found by {solution.found_by}, {proof}", legend=True)
