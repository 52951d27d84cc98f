"""The loop that runs any algorithm on any problem."""

import itertools
from collections.abc import Callable, Collection, Iterator
from contextlib import closing, suppress
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from hybridkit._checks import one_of, strict_keywords, whole
from hybridkit._kernels import plain_interrupts
from hybridkit.errors import HybridkitError
from hybridkit.rng import RandomSource, make_rng
from hybridkit.search.algorithms.algorithm import Algorithm
from hybridkit.search.auto import algorithm_for
from hybridkit.search.limits import Limits, ProgressBar, check_population
from hybridkit.search.population import Population
from hybridkit.search.problems.problem import Problem, check_problem
from hybridkit.search.result import RECORDABLE, Recorder, Result
from hybridkit.search.scorer import OutOfBudget, Scorer
from hybridkit.search.warm_up import warm_up
from hybridkit.search.workers import Workers

Callback = Callable[[int, Population], Any]


@strict_keywords
def minimize(
    problem: Problem,
    algorithm: Algorithm | str | None = None,
    *,
    x0: ArrayLike | None = None,
    population: int = 100,
    iterations: int | None = None,
    evaluations: int | None = None,
    time_limit: float | None = None,
    target: float | None = None,
    rng: Any = "sfmt",
    seed: int | None = None,
    record: Collection[str] = (),
    callback: Callback | None = None,
    jobs: int = 1,
    progress: bool = True,
) -> Result:
    """Run `algorithm` on a `Function`, a `Permutation`, a `TSP` or a `BayProblem`.

    algorithm:   an object, or "auto", "hybrid" (the paper's), "ga", "abo", "pso", "de", "random", "local", "cmaes",
                 "adaptive_de", "quasi_newton" or "axis". By default: the paper's hybrid on whole genes, its GA and
                 ABO together with the members of "auto" on real ones, and "auto" on orderings
    x0:          a point to put into the first population, or several, one a row
    population:  its size (the paper's PS)
    iterations, evaluations, time_limit:  the first one reached ends the run; with none, 500 iterations (ITN)
    target:      end after the iteration that reaches this value
    rng, seed:   a generator's name, or anything that `make_rng` takes; without a seed, one is drawn and reported
    record:      "diversity" and "population" add those to the history
    callback:    called as callback(iteration, population) after each iteration; a true result ends the run
    jobs:        processes for a slow function, threads for a large population; the result is the same with any number
    progress:    show a bar if the run takes more than two seconds

    Ctrl-C, or StopIteration from the function or the callback, ends the run and returns the best so far. Any other
    exception comes through, with the `result` so far and, if the function raised it, the point `x` that it was given.

    >>> import hybridkit as hk
    >>> result = hk.minimize(hk.Function(lambda x: abs(x[0] - 3), [(0, 10)], integer=True), iterations=5, seed=1)
    >>> result.x, result.fun
    (array([3]), 0.0)
    """
    space = check_problem(problem).space
    size = check_population(population, space.length)
    algorithm = algorithm_for(space, algorithm, size)
    first = None if x0 is None else space.checked("x0", x0)
    if first is not None and len(first) > size:
        raise HybridkitError(f"x0 has {len(first):,} rows, and the population only {size:,} slots.")
    if callback and not callable(callback):
        raise HybridkitError(f"callback must be a function of (iteration, population), not {callback!r:.60}.")
    limits = Limits.checked(iterations, evaluations, time_limit, target)
    record = [one_of("record", name, RECORDABLE) for name in ([record] if isinstance(record, str) else record)]
    jobs = whole("jobs", jobs, 1, 1024)
    source = make_rng(rng, seed)
    warm_up(problem, rng, algorithm, size if evaluations is None else None)

    with closing(Workers(jobs)) as workers, closing(ProgressBar(limits, algorithm.name, progress)) as bar:
        scorer = Scorer(problem, workers, limits.evaluations, limits.seconds)
        individuals = Population(size, scorer)
        recorder = Recorder(scorer, individuals, record)

        def result(stop: Any) -> Result:
            return recorder.result(stop, source.seed, algorithm.name, algorithm._status(), limits.target)

        problem._on_start(result)
        try:
            with plain_interrupts():
                for iteration in _iterate(algorithm, individuals, source, first):
                    recorder.note(*algorithm._status())
                    is_called_off = callback and _asks_to_stop(callback, iteration, individuals)
                    if stop := "callback" if is_called_off else limits.reached(iteration, scorer):
                        break
                    bar.show(iteration, scorer)
        except OutOfBudget:
            stop = scorer.spent()
        except KeyboardInterrupt:
            if scorer.record.genes is None:
                raise
            stop = "interrupted"
        except Exception as error:
            _attach(error, scorer, result)
            raise
    return result(stop)


def _iterate(
    algorithm: Algorithm, population: Population, rng: RandomSource, first: np.ndarray | None
) -> Iterator[int]:
    """The search itself. It pauses after each iteration, and its caller decides when to stop."""
    population._begin(rng, first)
    population._remember()
    algorithm.start(population, rng)
    yield 0
    for iteration in itertools.count(1):
        algorithm.step(population, rng)
        population._remember()
        yield iteration


def _asks_to_stop(callback: Callback, iteration: int, population: Population) -> bool:
    try:
        with population._lent():
            return bool(callback(iteration, population))
    except StopIteration:
        return True


def _attach(error: Exception, scorer: Scorer, result: Callable[[str], Result]) -> None:
    """An attribute that the exception has of its own stays, so each is also there under a name of the kit's."""
    attached: dict[str, Any] = {"x": None, "result": None}
    if scorer.failure is not None and scorer.failure[0] is error:
        attached["x"] = scorer.failure[1]
        error.add_note(f"The function was given x = {np.array2string(attached['x'], threshold=40, separator=', ')}.")
    with suppress(Exception):  # There may be no best yet, or the population may be what is broken.
        attached["result"] = best = result("error")
        error.add_note(f"The best of {best.evaluations:,} evaluations, {best.fun:g}, is in this exception's `result`.")
    with suppress(AttributeError):
        for name, value in attached.items():
            if getattr(error, name, None) is getattr(error, f"hybridkit_{name}", None):
                setattr(error, name, value)
            setattr(error, f"hybridkit_{name}", value)
