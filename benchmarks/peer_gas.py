"""The GAs of DEAP, pymoo and mealpy on our compiled decoder, each built from the parts that its own docs advise.

All get the paper's genome, one-point crossover and a mutation rate of 0.1 a gene where the library has them.
"""

import array
import random
from collections.abc import Callable

import numpy as np

import hybridkit as hk


class Finished(Exception):
    """Raised from the objective, to stop any library at the same point."""


class Objective:
    def __init__(self, bay: hk.Bay, budget: int, target: int = -1) -> None:
        self.problem = hk.BayProblem(bay, "paper")
        self.problem.prepare()
        self.length, self.highest = self.problem.space.length, self.problem.space.choices - 1
        self.budget, self.target, self.evaluations, self.best = budget, target, 0, np.inf

    def __call__(self, genes: np.ndarray) -> np.ndarray:
        counts = self.problem._evaluate_legal(np.ascontiguousarray(genes, np.int8))
        self.evaluations += len(counts)
        self.best = min(self.best, counts[0] if len(counts) == 1 else counts.min())
        if self.evaluations >= self.budget or self.best <= self.target:
            raise Finished
        return counts


def deap_ga(objective: Objective, population: int, seed: int) -> None:
    from deap import algorithms, base, creator, tools

    if not hasattr(creator, "Genome"):
        creator.create("Least", base.Fitness, weights=(-1.0,))
        creator.create("Genome", array.array, typecode="b", fitness=creator.Least)  # It copies faster than a list.
    toolbox = base.Toolbox()
    toolbox.register("evaluate", lambda genome: (objective(np.frombuffer(genome, np.int8)[np.newaxis])[0],))
    toolbox.register("mate", tools.cxOnePoint)
    toolbox.register("mutate", tools.mutUniformInt, low=0, up=objective.highest, indpb=0.1)
    toolbox.register("select", tools.selTournament, tournsize=3)
    random.seed(seed)
    genomes = [
        creator.Genome(random.choices(range(objective.highest + 1), k=objective.length)) for _ in range(population)
    ]
    algorithms.eaSimple(genomes, toolbox, cxpb=0.5, mutpb=0.2, ngen=10**6, verbose=False)


def pymoo_ga(objective: Objective, population: int, seed: int) -> None:
    from pymoo.algorithms.soo.nonconvex.ga import GA
    from pymoo.core.problem import Problem
    from pymoo.operators.crossover.pntx import SinglePointCrossover
    from pymoo.operators.mutation.pm import PM
    from pymoo.operators.repair.rounding import RoundingRepair
    from pymoo.operators.sampling.rnd import IntegerRandomSampling
    from pymoo.optimize import minimize

    class Bay(Problem):
        def _evaluate(self, genes: np.ndarray, out: dict[str, np.ndarray], *_: object, **__: object) -> None:
            out["F"] = objective(genes)

    algorithm = GA(
        pop_size=population,
        sampling=IntegerRandomSampling(),
        crossover=SinglePointCrossover(),
        mutation=PM(prob=1.0, prob_var=0.1, eta=3.0, vtype=float, repair=RoundingRepair()),
        eliminate_duplicates=False,  # Its default costs more than all the rest.
    )
    minimize(Bay(n_var=objective.length, xl=0, xu=objective.highest, vtype=int), algorithm, ("n_gen", 10**6), seed=seed)


def mealpy_ga(objective: Objective, population: int, seed: int) -> None:
    from mealpy import GA, IntegerVar

    problem = {
        "bounds": IntegerVar(lb=[0] * objective.length, ub=[objective.highest] * objective.length),
        "obj_func": lambda x: objective(np.clip(np.rint(x), 0, objective.highest)[np.newaxis])[0],
        "minmax": "min",
        "log_to": None,
    }
    GA.BaseGA(epoch=100_000, pop_size=population, pm=0.1, crossover="one_point").solve(problem, seed=seed)


PEERS: dict[str, Callable[[Objective, int, int], None]] = {"DEAP": deap_ga, "pymoo": pymoo_ga, "mealpy": mealpy_ga}
