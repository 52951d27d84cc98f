"""How results grow with effort, read from each run's `trace`."""

import os
from collections.abc import Mapping

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from hybridkit._checks import strict_keywords
from hybridkit.errors import HybridkitError
from hybridkit.study.spreadsheet import write_csv
from hybridkit.study.statistics import By, columns_of

GRID_POINTS = 50
_SETTINGS = ("encoding", "preset", "rng", "population", "iterations", "evaluation_limit", "time_limit", "width")
_RATES = ("mci", "lp1", "lp2", "selection_rate", "mutation_rate")

Target = int | Mapping[str, int] | None


def steps(trace: str) -> list[tuple[int, int]]:
    """(relocations, evaluations) at each new best."""
    return [(int(best), int(spent)) for best, _, spent in (step.partition("@") for step in trace.split())]


def best_after(trace: str, evaluations: float) -> float:
    return min((best for best, spent in steps(trace) if spent <= evaluations), default=np.nan)


def hitting_times(runs: pd.DataFrame, target: Target) -> pd.Series:
    """The evaluations at which each run first reached its target, or infinity."""
    if target is None:
        best_found = runs.groupby("instance")["relocations"].transform("min")
        goals = runs["optimum"].fillna(best_found)
    else:
        goals = runs["instance"].map(target) if isinstance(target, Mapping) else pd.Series(target, runs.index)
    if goals.isna().any():
        raise HybridkitError(f"target has no number for the instance {runs['instance'][goals.isna()].iloc[0]!r}.")
    times = [
        min((spent for best, spent in steps(trace) if best <= goal), default=np.inf)
        for trace, goal in zip(runs["trace"], goals, strict=True)
    ]
    return pd.Series(times, runs.index, dtype=float)


def shared_grid(runs: pd.DataFrame, start: int) -> np.ndarray:
    return np.unique(np.geomspace(start, max(start, runs["evaluations"].max()), GRID_POINTS).round().astype(int))


@strict_keywords
def ecdf(runs: pd.DataFrame, by: By = "method", *, target: Target = None, at: ArrayLike | None = None) -> pd.DataFrame:
    """The share of each group's runs that have reached the target, by number of evaluations.

    `target` is a number, {instance: number}, or by default the bay's optimum (the best of any run, if none is known).

    >>> from hybridkit.study import Study
    >>> ecdf(Study("3x3", method="exact").run(), at=[10**6])["exact"].tolist()
    [1.0]
    """
    runs = runs.reset_index(drop=True)
    times = hitting_times(runs, target)
    grid = shared_grid(runs, min(steps(trace)[0][1] for trace in runs["trace"])) if at is None else np.atleast_1d(at)
    shares = {
        key[0] if len(key) == 1 else ", ".join(map(str, key)): [(times[group.index] <= count).mean() for count in grid]
        for key, group in runs.groupby(columns_of(runs, by), sort=False, dropna=False)
    }
    return pd.DataFrame(shares, index=pd.Index(grid, name="evaluations"))


@strict_keywords
def expected_running_time(runs: pd.DataFrame, by: By = "method", *, target: Target = None) -> pd.DataFrame:
    """`ert`: all evaluations spent before reaching the target, failed runs' too, divided by the runs that reached it.

    Runs are pooled within each group; add "instance" to `by` for one figure a bay. `target` is as in `ecdf`.

    >>> from hybridkit.study import Study
    >>> expected_running_time(Study("3x3", method="exact").run()).success.tolist()
    [1.0]
    """
    runs = runs.reset_index(drop=True)
    times = hitting_times(runs, target)
    table = runs.assign(spent=np.minimum(times, runs["evaluations"]), hit=np.isfinite(times))
    groups = table.groupby(columns_of(runs, by), sort=False, dropna=False)
    return pd.DataFrame({"ert": groups["spent"].sum() / groups["hit"].sum(), "success": groups["hit"].mean()})


def export_iohanalyzer(runs: pd.DataFrame, path: str | os.PathLike[str]) -> None:
    """Write a CSV for IOHanalyzer's custom format, with every run on one grid of evaluation counts.

    A bay is a function, and its containers are the dimension. An algorithm is a method with the settings that vary.

    >>> from hybridkit.study import Study
    >>> export_iohanalyzer(Study("3x3/01", method="ga", runs=2).run(), "ioh.csv")
    >>> open("ioh.csv").readline().strip()
    'evaluations,value,function,algorithm,dimension,run'
    """
    grid = shared_grid(runs, max(steps(trace)[0][1] for trace in runs["trace"]))
    by_method = runs.groupby(["method", "instance"])
    varying = [name for name in (*_SETTINGS, *_RATES) if by_method[name].nunique(dropna=False).max() > 1]
    rows = []
    for run in runs.to_dict("records"):
        algorithm = " ".join([run["method"], *(f"{name}={run[name]}" for name in varying)])
        identity = run["instance"], algorithm, run["containers"], run["run"]
        rows += [(count, best_after(run["trace"], count), *identity) for count in grid]
    write_csv(pd.DataFrame(rows, columns=["evaluations", "value", "function", "algorithm", "dimension", "run"]), path)
