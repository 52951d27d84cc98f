"""The runs behind the reproduction: doing them, the copy that ships with the kit, and checking that copy."""

import functools
import lzma
import os
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import pandas as pd

from hybridkit._checks import strict_keywords, whole
from hybridkit._console import notice
from hybridkit._files import make_folder, write_whole
from hybridkit.rng import make_rng
from hybridkit.study.paper.protocol import FULL, PARTS, QUICK, studies
from hybridkit.study.run import perform

STORED = Path(__file__).parent / "stored"
# fmt: off
KEPT = [
    "study", "instance", "size", "method", "encoding", "rng", "population", "mci", "lp1", "lp2", "mutation_rate", "run",
    "relocations", "optimum", "target", "evaluations", "trace",
]
# fmt: on


@dataclass(frozen=True, eq=False, repr=False)
class Results:
    """A table of runs for each experiment.

    table2:   the three methods at Table 1's budget, and our beam search
    budgets:  Tables 3 to 6; populations of 100, 500 and 1000 for 500 iterations
    crossed:  method x generator x encoding at equal evaluations
    sweeps:   one of mutation_rate, mci, lp1 and lp2 at a time, named in the column `study`
    timing:   Table 7

    >>> stored_results().crossed["rng"].nunique()
    6
    """

    table2: pd.DataFrame
    budgets: pd.DataFrame
    crossed: pd.DataFrame
    sweeps: pd.DataFrame
    timing: pd.DataFrame
    quick: bool = False

    def __repr__(self) -> str:
        return f"<Results of {sum(len(getattr(self, part)) for part in PARTS):,} runs>"


@strict_keywords
def reproduce(
    out: str | os.PathLike[str], *, quick: bool = False, jobs: int | None = None, scheduler: Any = None
) -> Results:
    """Run every experiment, saving to `out`/runs so that the same call goes on after a stop.

    `quick` uses a few bays of each size, fewer runs, and a population of 3,000 for Table 2.

    >>> reproduce("paper", quick=True)  # doctest: +SKIP
    """
    parts: dict[str, pd.DataFrame] = {}
    for number, part in enumerate(PARTS, 1):
        notice(f"Experiment {number} of {len(PARTS)}: {part}")
        tables = [
            study.run(
                Path(out) / ("quick-runs" if quick else "runs") / f"{part}-{name}", jobs=jobs, scheduler=scheduler
            ).assign(study=name)
            for name, study in studies(part, QUICK if quick else FULL, parts.get("budgets")).items()
        ]
        parts[part] = pd.concat(tables, ignore_index=True)[KEPT + ["seconds"] * (part == "timing")]
    return Results(**parts, quick=quick)


def save_compactly(results: Results, folder: Path) -> None:
    """In the form that `stored_results` reads."""
    make_folder(folder)
    for part in PARTS:
        text = getattr(results, part).to_csv(index=False, lineterminator="\n", float_format="%.10g")
        write_whole(folder / f"{part}.csv.xz", lzma.compress(text.encode()))


def stored_results() -> Results:
    """The results of one full `hybridkit paper`, which ship with the kit.

    >>> stored_results().table2["instance"].nunique()
    800
    """
    return Results(**{part: _stored(part).copy() for part in PARTS})


@functools.cache
def _stored(part: str) -> pd.DataFrame:
    return pd.read_csv(STORED / f"{part}.csv.xz")


@strict_keywords
def recompute_sample(results: Results, count: int = 3, *, seed: int | None = None) -> pd.DataFrame:
    """Do `count` random runs of each experiment again. `equal` says whether every step of the search was the same.

    >>> bool(recompute_sample(stored_results(), 1, seed=1)["equal"].all())
    True
    """
    count, source, rows = whole("count", count, 1), make_rng("pcg64", seed), []
    for part in PARTS:
        table = getattr(results, part)
        plans = studies(part, QUICK if results.quick else FULL, results.budgets).values()
        runs = [run for study in plans for run in study._runs()]
        for index in source.choice(len(runs), min(count, len(runs)), replace=False):
            before, again = table.iloc[index], perform(runs[index])
            checked = "instance", "method", "rng", "run", "relocations", "evaluations", "trace"
            equal = len(table) == len(runs) and all(before[name] == again[name] for name in checked)
            rows.append((part, again["instance"], again["method"], before["relocations"], again["relocations"], equal))
    return pd.DataFrame(rows, columns=["experiment", "instance", "method", "stored", "recomputed", "equal"])
