"""Small seeded runs that between them reach each family of kernels. NUMBA_DISABLE_JIT=1 must not change them."""

import hashlib
import json

import numpy as np

import hybridkit as hk
from hybridkit.crp.auto.annealing import Annealing, draw_changes
from hybridkit.crp.auto.forecast import weights_for
from hybridkit.crp.auto.forecast_beam import ForecastBeam
from hybridkit.crp.blocks.annealing import anneal
from hybridkit.crp.blocks.trees import TimedIncumbent
from hybridkit.crp.settings import METHODS

SMALL = {"population": 12, "iterations": 4, "seed": 5}
BAY = hk.bundled_bays("5x4")[3]
GROUPED = hk.Bay([[(container + 1) // 2 for container in stack] for stack in hk.bundled_bays("4x4")[22].stacks], 4)


def digest(*arrays):
    return hashlib.sha256(b"".join(np.asarray(array, float).tobytes() for array in arrays)).hexdigest()[:12]


def solved(bay, method, **settings):
    solution = hk.solve(bay, method, **settings)
    return digest(solution.moves, solution.lower_bound, solution.evaluations)


def searched(problem, algorithm, **options):
    result = hk.minimize(problem, algorithm, record="population", **SMALL | options)
    return digest(result.x, result.history.population)


def runs():
    for name in hk.rng.generator_names():
        yield name, digest(hk.rng.make_generator(name, 7).words(700))
    yield "complexity", digest(hk.rng.complexity_profile(hk.make_rng(seed=1).integers(2, size=200)))
    for name, bay in {"plain": BAY, "grouped": GROUPED, "free": GROUPED.with_moves("unrestricted")}.items():
        for method in sorted({*METHODS} - {"auto"}):
            settings = {"minmax": {}, "exact": {}, "beam": {"width": 3}}.get(method, SMALL)
            yield f"{name}; {method}", solved(bay, method, **settings)
    yield "proof", solved(hk.bundled_bays("6x7")[1], "exact")  # `may_fit` has to go back here
    yield "auto", solved(hk.bundled_bays("4x4")[22], "auto", time_limit=600)  # settled before the clock has a say
    block = hk.Block([[2, 6], [4, 7], [1, 5, 8], [3]], tiers=3, bays=2)
    for method, settings in {"minmax": {}, "exact": {}, "beam": {"width": 3}, "hybrid": SMALL}.items():
        yield f"block; {method}", solved(block, method, objective="time", **settings)
    annealed = TimedIncumbent(hk.draw_block(2, 3, 3, seed=1), hk.Crane())
    anneal(annealed, 0, hk.make_rng(seed=1), steps=60)
    yield "block; annealing", digest(annealed.plan, annealed.evaluations)
    yield "forecast", digest(*(ForecastBeam(bay, weights_for(bay), 6).run() for bay in (BAY, GROUPED)))
    annealing = Annealing(BAY, [move.destination - 1 for move in hk.solve(BAY, "minmax").moves])
    annealing.go_on(*draw_changes(80, 1.0, hk.make_rng(seed=1)))
    yield "annealing", digest(annealing.plan(), annealing._plans.tolist())
    operators = hk.operators
    for name, algorithm in {
        "ga": hk.GA(),
        "two points": hk.GA(crossover=operators.TwoPoint(), selection=operators.Tournament()),
        "uniform": hk.GA(crossover=operators.Uniform(), survival="generational"),
        "crossed or not": hk.GA(crossover_rate=0.5),
        "abo": hk.ABO(),
        "abo, wrap": hk.ABO(1.5, 0.7, 2, 0.7, "wrap"),
        "abo, redraw": hk.ABO(1.5, 0.7, boundary="redraw"),
    }.items():
        yield name, searched(hk.BayProblem(BAY, "paper"), algorithm)
    yield "real", searched(hk.landscape("rastrigin", 3), hk.Hybrid(mci=1))
    cities = hk.TSP(hk.make_rng(seed=1).random((14, 2)))
    yield "edges", searched(cities, hk.GA(crossover=operators.Edge()))
    yield "tour", searched(cities, hk.TourSearch(), iterations=2)


if __name__ == "__main__":
    print(json.dumps(dict(runs())))
