import threading
from contextlib import closing

import numpy as np
import pytest

from hybridkit.search.workers import Workers


@pytest.mark.parametrize("jobs", [1, 2, 3])
@pytest.mark.parametrize("count", [1, 2, 5, 101])
def test_each_row_is_done_once_and_results_keep_their_order(jobs, count):
    def visit(rows, visits, step):
        visits += step
        return rows

    rows, visits = np.arange(count), np.zeros(count, int)
    with closing(Workers(jobs)) as workers:
        parts = workers.by_rows(visit, (rows, visits), 1, least=1)
    assert np.concatenate(parts).tolist() == rows.tolist() and (visits == 1).all()


def test_a_slow_thread_leaves_the_other_parts_to_the_quick_one():
    last_done = threading.Event()

    def slow_at_first(rows):
        if rows[0] == 0:
            assert last_done.wait(30)
        if rows[-1] == 79:
            last_done.set()
        return threading.get_ident()

    with closing(Workers(2)) as workers:
        slow, *others = workers.by_rows(slow_at_first, (np.arange(80),), least=1)
    assert len(others) > 2 and slow not in others[:-1]


@pytest.mark.parametrize("bad", [0, 79])
def test_an_error_in_any_part_is_raised(bad):
    def refuse(rows):
        if bad in rows:
            raise ValueError(f"row {bad}")

    with closing(Workers(2)) as workers, pytest.raises(ValueError, match=f"row {bad}"):
        workers.by_rows(refuse, (np.arange(80),), least=1)
