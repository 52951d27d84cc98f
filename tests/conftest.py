import os
from pathlib import Path

import pytest
from hypothesis import settings

os.environ["HYBRIDKIT_QUIET"] = "1"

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
