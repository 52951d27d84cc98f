import json
import sys
from unittest.mock import Mock

import nbformat
import pytest
from click.testing import CliRunner
from IPython.core.inputtransformer2 import TransformerManager

from hybridkit import HybridkitError
from hybridkit.cli import main
from hybridkit.course.copies import lessons
from hybridkit.course.install_cell import with_install_cell

TOUR = lessons()[0].read_text(encoding="utf-8")


def pip_calls(lesson):
    shell = Mock()
    code = TransformerManager().transform_cell("".join(json.loads(lesson)["cells"][1]["source"]))
    exec(code, {"get_ipython": lambda: shell})
    return [call.args for call in shell.run_line_magic.call_args_list]


@pytest.mark.parametrize("path", lessons(), ids=lambda path: path.stem)
def test_a_lesson_has_the_cell_as_it_is_set(path):
    lesson = path.read_text(encoding="utf-8")
    assert json.loads(with_install_cell(lesson)) == json.loads(lesson), "run python -m hybridkit.course.install_cell"


def test_the_cell_installs_only_where_the_kit_is_missing(monkeypatch):
    lesson = with_install_cell(TOUR, "git+https://example.org/kit.git@v1")
    monkeypatch.setenv("COLAB_RELEASE_TAG", "any")
    assert pip_calls(lesson) == []
    monkeypatch.setitem(sys.modules, "hybridkit", None)
    assert pip_calls(lesson)[:-1] == [("pip", 'install --quiet "jupyterlab<4.6"')]
    monkeypatch.delenv("COLAB_RELEASE_TAG")
    assert pip_calls(lesson) == [("pip", 'install --quiet "git+https://example.org/kit.git@v1"')]


def test_a_new_source_replaces_the_old_cell_and_nothing_else():
    lesson = with_install_cell(TOUR)
    nbformat.validate(json.loads(lesson))
    assert with_install_cell(with_install_cell(lesson, "other.whl")) == lesson


@pytest.mark.parametrize("source", ["", "--user", 'a"b', "$HOME/kit", "{kit}", "a\nb"])
def test_a_source_that_a_shell_would_change_is_refused(source):
    with pytest.raises(HybridkitError, match="no source for pip"):
        with_install_cell(TOUR, source)


def test_lab_writes_a_source_into_the_copies(tmp_path):
    arguments = ["lab", str(tmp_path), "--copy-only", "--no-solutions", "--source", "https://example.org/kit.whl"]
    assert CliRunner().invoke(main, arguments).exit_code == 0
    assert all("example.org/kit.whl" in (tmp_path / path.name).read_text(encoding="utf-8") for path in lessons())
