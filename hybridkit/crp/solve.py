"""One call that solves a bay by any method."""

import functools
import inspect
import pkgutil
import time
from collections.abc import Callable, Collection
from dataclasses import replace
from typing import Any

from hybridkit._checks import number, strict_keywords, whole
from hybridkit._kernels import plain_interrupts
from hybridkit.crp.assembly import algorithm_for, check, problem_for
from hybridkit.crp.auto import members
from hybridkit.crp.blocks import methods as timed
from hybridkit.crp.blocks.block_problem import BlockProblem
from hybridkit.crp.blocks.trees import TimedIncumbent
from hybridkit.crp.encodings.compiled import STACKS_IN_A_BYTE
from hybridkit.crp.model.bay import Bay, as_bay
from hybridkit.crp.model.crane import as_crane
from hybridkit.crp.presets import completed
from hybridkit.crp.settings import AUTO_SECONDS, TABLE, TIMED_SEARCHES, TREE_SEARCHES, Settings
from hybridkit.crp.solution import Solution
from hybridkit.crp.trees.bounds import lower_bound
from hybridkit.crp.trees.exact import plan_within
from hybridkit.crp.trees.incumbent import Incumbent, OutOfTime
from hybridkit.search.algorithms.algorithm import Algorithm
from hybridkit.search.loop import minimize


def _with_settings(function: Callable[..., Solution]) -> Callable[..., Solution]:
    """Spell out `**given` in the signature and the docstring, for `help` and for completion in a notebook."""
    signature, keyword = inspect.signature(function), inspect.Parameter.KEYWORD_ONLY
    bay, method, *own, _ = signature.parameters.values()
    table = {name: facts for name, facts in TABLE.items() if name != "method"}
    settings = [inspect.Parameter(name, keyword, default=facts["default"]) for name, facts in table.items()]
    vars(function)["__signature__"] = signature.replace(parameters=[bay, method, *settings, *own])
    lines = "\n    ".join(f"{name + ':':16}{facts['about']}" for name, facts in table.items())
    function.__doc__ = (function.__doc__ or "").replace("{settings}", lines)
    return function


@strict_keywords
@_with_settings
def solve(
    bay: Bay,
    method: str | Algorithm = "hybrid",
    *,
    target: float | None = None,
    seed: int | None = None,
    record: Collection[str] = (),
    jobs: int = 1,
    progress: bool = True,
    **given: Any,
) -> Solution:
    """Find a short plan for a bay, a `Block`, or a list of stacks.

    method:         "hybrid", "ga", "abo", "pso", "de", "random" or an `Algorithm`; "minmax", "beam" or "exact";
                    or "auto", which finds the shortest plans, and ends with a proof or else after 3 s
    {settings}
    target:         Stop at a plan this short, in the objective's unit. A run always stops at the lower bound.

    The rest are as in `minimize`; a method ignores settings that it has no use for. Naming "paper" as only one of
    `encoding` and `preset` chooses it for both. With `time_limit` or `evaluations` and no `iterations`, the search uses
    all of that. Ctrl-C returns the best so far.

    >>> import hybridkit as hk
    >>> solution = solve(hk.bundled_bays("4x4")[0], seed=1)
    >>> solution.optimal, solution.relocations == hk.replay(solution.bay, solution.moves)
    (True, True)
    """
    bay, settings = as_bay(bay, given.get("moves")), Settings(method, **given)
    check(settings, bay)
    seed = None if seed is None else whole("seed", seed)
    target = 0 if target is None else (number if settings.is_timed else whole)("target", target, 0)
    if not settings.is_search:
        cores = whole("jobs", jobs, 1, 1024) if method == "auto" else 1
        return _by_tree_search(bay, settings, target, seed, cores, progress)

    settings = completed(settings, bay)
    problem, bound = problem_for(settings, bay), lower_bound(bay, objective=settings.objective, crane=settings.crane)
    result = minimize(
        problem,
        algorithm_for(settings, bay),
        population=settings.population or 0,
        iterations=settings.iterations,
        evaluations=settings.evaluations,
        time_limit=settings.time_limit,
        target=max(bound, target),
        rng=settings.rng,
        seed=seed,
        record=record,
        jobs=jobs,
        progress=progress,
    )
    name, interrupted = method if isinstance(method, str) else method.name, result.stop == "interrupted"
    moves = problem.decode(problem._or_the_rule(result.x) if isinstance(problem, BlockProblem) else result.x)
    return _solution(
        settings, bay, moves, bound, name, result.seed, result.evaluations, result.seconds, interrupted, result
    )


def _by_tree_search(bay: Bay, settings: Settings, target: Any, seed: int | None, jobs: int, progress: bool) -> Solution:
    best: Incumbent
    is_auto = settings.method == "auto"
    if is_auto and settings.time_limit is None:
        settings = replace(settings, time_limit=AUTO_SECONDS)
    if settings.is_timed:
        timed.rehearse(str(settings.method))
        best = TimedIncumbent(bay, as_crane(settings.crane), settings.time_limit, target, progress)
    else:
        _rehearse(str(settings.method), bool(bay.variant), len(bay.stacks) > STACKS_IN_A_BYTE)
        best = Incumbent(bay, settings.time_limit, target, progress)
    best.cores, interrupted = jobs, False
    best.note("minmax")
    try:
        with plain_interrupts():
            _tree_search(best, settings)
    except OutOfTime:
        pass
    except KeyboardInterrupt:
        interrupted = True
    finally:
        if best.bar is not None:
            best.bar.close()
    seconds = time.perf_counter() - best.started
    moves = best.root.spell_out(best.plan)
    run = settings.method, seed, best.evaluations, seconds, interrupted
    return _solution(settings, bay, moves, best.bound, *run, milestones=tuple(best.milestones) if is_auto else ())


def _solution(settings: Settings, bay: Bay, moves: Any, bound: Any, *run: Any, **more: Any) -> Solution:
    """`bound` is in the objective's unit, and a solution's `lower_bound` is always in relocations."""
    more["crane"] = None if settings.crane is None else as_crane(settings.crane)
    if settings.is_timed:
        bound, more = lower_bound(bay), {**more, "objective": "time", "lower_bound_seconds": bound}
    return Solution(bay, moves, bound, *run, **more)


def _tree_search(best: Incumbent, settings: Settings) -> None:
    pkgutil.resolve_name((TIMED_SEARCHES if settings.is_timed else TREE_SEARCHES)[settings.method])(best, settings)


@functools.cache
def _rehearse(method: str, is_variant: bool, is_wide: bool = False) -> None:
    """Compile or load a method's kernels before its clock starts, on a bay that needs them all."""
    bay = Bay([[9, 1, 7, 11], [3, 13, 2, 10], [5, 12, 4, 8], [6]], tiers=4)
    best = Incumbent(bay.with_moves("unrestricted") if is_variant else bay)
    best.bound = 0  # Or a first plan that meets the bound would leave nothing to do.
    if is_wide and not is_variant:  # Its moves take two bytes.
        Incumbent(Bay([[]] * (STACKS_IN_A_BYTE + 1)))
    if method == "auto":
        members.rehearse(best)
        return
    _tree_search(best, Settings(method, width=1))
    if method == "exact":
        plan_within(best, best.bound)
