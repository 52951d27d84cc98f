"""Settings shared by the tests, the docstrings' examples and the notebooks."""

import os

import pytest

os.environ["HYBRIDKIT_QUIET"] = "1"


@pytest.fixture(autouse=True)
def _examples_and_figures(request):
    """An example runs in an empty folder, with `hk` imported. No test leaves a figure open."""
    if not isinstance(request.node, pytest.DoctestItem | pytest.Function):
        yield
        return
    import matplotlib.pyplot as plt

    import hybridkit

    plt.switch_backend("agg")
    if isinstance(request.node, pytest.DoctestItem):
        request.getfixturevalue("doctest_namespace")["hk"] = hybridkit
        request.getfixturevalue("monkeypatch").chdir(request.getfixturevalue("tmp_path"))
    yield
    plt.close("all")
