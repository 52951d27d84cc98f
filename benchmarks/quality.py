"""How good the plans are. Every run has seed 1, and none is told the optimum."""

from functools import partial
from statistics import mean
from typing import Any

import hybridkit as hk
from benchmarks.tools import Rows, public_bays
from hybridkit._pool import in_parallel

CASERTA_TARGETS = {"6x10": "45.90", "10x6": "77.00", "10x10": "110.00"}


def _solve_all(bays: list[hk.Bay], jobs: int | None = None, **settings: Any) -> list[hk.Solution]:
    return list(in_parallel(partial(hk.solve, seed=1, **settings), bays, jobs))


def _above(solutions: list[hk.Solution]) -> str:
    return f"{sum(s.gap or 0 for s in solutions) / sum(s.bay.optimum or 0 for s in solutions):.2%} above the optimum"


def small_bays() -> Rows:
    hardest = public_bays("zhu/6-7-37/*")
    for encoding, iterations, population, target in ("paper", 500, 1000, "1.5%"), ("ranked", 100, 100, "0.8%"):
        solutions = _solve_all(hardest, encoding=encoding, iterations=iterations, population=population)
        yield f"Hybrid, `{encoding}`, {iterations} × {population}, Zhu's 6-7-37", _above(solutions), target
    for name, bays in {"bundled": hk.bundled_bays(), "Zhu": public_bays("zhu/*/*")}.items():
        solutions = _solve_all(bays)
        times = f"mean {mean(s.seconds for s in solutions):.2f} s, worst {max(s.seconds for s in solutions):.2f} s"
        measured = f"{sum(s.optimal for s in solutions)} optimal; {times}"
        yield f"No flags, {len(bays)} {name} bays", measured, "99%, well under a second"
    yield "Beam, default width, bundled bays", _above(_solve_all(hk.bundled_bays(), method="beam")), "0.3%"
    yield "Min–max, bundled bays", _above(_solve_all(hk.bundled_bays(), method="minmax")), ""


def exact() -> Rows:
    times = [1e3 * s.seconds for s in _solve_all(public_bays("zhu/6-7-37/*"), jobs=1, method="exact")]
    yield "Proving a bay of Zhu's 6-7-37", f"mean {mean(times):.1f} ms, worst {max(times):.0f} ms", "15 ms"


def big_bays() -> Rows:
    """5 s a bay, each on one core. It takes 40 minutes of processor time."""
    for size, target in CASERTA_TARGETS.items():
        bays = public_bays(f"caserta/{size}/*")
        for method in "hybrid", "ga", "abo", "beam":
            solutions = _solve_all(bays, method=method, time_limit=5)
            yield (
                f"Caserta {size}, {method}",
                f"{mean(s.relocations for s in solutions):.2f}",
                target * (method == "hybrid"),
            )
