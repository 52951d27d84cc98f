import csv
import os
from pathlib import Path

import pytest
from hypothesis import settings

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def public():
    """The folder of other people's benchmark files and reference outputs."""
    folder = os.environ.get("HYBRIDKIT_PUBLIC")
    if not folder:
        pytest.skip("needs other people's benchmark files: set HYBRIDKIT_PUBLIC to their folder")
    assert Path(folder).is_dir(), f"HYBRIDKIT_PUBLIC is {folder}, which is not a folder"
    return Path(folder).resolve()


@pytest.fixture(scope="session")
def public_optima(public):
    """{file: (tier limit, proven optimum)}, from other people's exact solvers."""
    with (public / "optima.csv").open(encoding="utf-8") as file:
        return {row["file"]: (int(row["tiers"]), int(row["optimum"])) for row in csv.DictReader(file)}
