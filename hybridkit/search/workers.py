"""Sharing out the rows of one population: among threads for kernels, and among processes for a Python function."""

import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from itertools import pairwise
from typing import Any, TypeVar

import numpy as np

from hybridkit._helpers import Helpers

R = TypeVar("R")

# With fewer genes each, waking a thread costs more than it saves.
GENES_TO_SHARE = 1_000_000
GENES_TO_SHARE_SCORING = 200_000
PARTS_A_JOB = 4  # Each thread takes the next part when it is free, as cores are seldom equally quick.


class Workers:
    """Each row's result depends on that row alone, so the number of jobs never changes a result."""

    def __init__(self, jobs: int) -> None:
        self.jobs = jobs
        self._pool = ThreadPoolExecutor(jobs - 1) if jobs > 1 else None
        self._helpers = Helpers(jobs - 1) if jobs > 1 else None

    def by_rows(
        self, function: Callable[..., R], rows: tuple[np.ndarray, ...], *shared: object, least: int = GENES_TO_SHARE
    ) -> list[R]:
        """Call `function(*rows, *shared)` in parts, with the arrays in `rows` cut alike."""
        if not self.shares(rows[0], least):
            return [function(*rows, *shared)]
        assert self._pool is not None
        count = len(rows[0])
        parts = min(PARTS_A_JOB * self.jobs, count, rows[0].size // least)
        spans = list(pairwise(count * part // parts for part in range(parts + 1)))
        waiting = iter(spans)  # Threads may share a list's iterator.
        results: dict[int, R] = {}

        def work() -> None:
            for first, last in waiting:
                results[first] = function(*(array[first:last] for array in rows), *shared)

        pending = [self._pool.submit(work) for _ in range(min(self.jobs, parts) - 1)]
        work()
        for future in pending:
            future.result()
        return [results[first] for first, _ in spans]

    def shares(self, genes: np.ndarray, least: int = GENES_TO_SHARE) -> bool:
        """Whether there are threads, and enough genes to be worth waking them."""
        return self._pool is not None and genes.size >= 2 * least

    def meanwhile(self, other: Callable[[], object], own: Callable[[], object]) -> None:
        """Do two jobs that touch nothing in common, the first on another thread."""
        assert self._pool is not None
        pending = self._pool.submit(other)
        try:
            own()
        finally:
            pending.result()

    def each(self, function: Callable[[Any], R], rows: np.ndarray, results: list[R], deadline: float) -> None:
        """Append `function(row)` to `results` for each row in turn, until the deadline has passed."""
        if self._helpers is not None:
            self._helpers.each(function, rows, results, deadline)
            return
        for row in rows:
            results.append(function(row))
            if time.perf_counter() >= deadline:
                return

    def close(self) -> None:
        if self._helpers is not None:
            self._helpers.close()
        if self._pool is not None:
            self._pool.shutdown()
