"""Settings shared by the tests, the docstrings' examples and the notebooks."""

import os

import pytest

os.environ["HYBRIDKIT_QUIET"] = "1"


def pytest_configure(config):
    """nbval keeps no history of cells, and without one IPython ignores the semicolon that hides a cell's value."""
    if config.getoption("nbval", default=False):
        from nbval.kernel import RunningKernel

        def execute_as_jupyter_does(kernel, cell_input, allow_stdin=None):
            return kernel.kc.execute(cell_input, allow_stdin=allow_stdin, stop_on_error=False)

        RunningKernel.execute_cell_input = execute_as_jupyter_does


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
