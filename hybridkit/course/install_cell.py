"""Each lesson's first code cell, which installs the kit where it is missing, as on Colab.

After changing `SOURCE`, run `python -m hybridkit.course.install_cell`. It rewrites that cell, and runs no lesson.
"""

import json
import re
from collections.abc import Mapping
from typing import Any

from hybridkit._files import write_whole
from hybridkit._paths import NOTEBOOKS
from hybridkit.errors import HybridkitError

# Anything that pip takes: a git URL, the address of a wheel, or a file beside the lesson. The kit is not on PyPI.
SOURCE = "./hybridkit.zip"
TAG = "install"


def is_install_cell(cell: Mapping[str, Any]) -> bool:
    return TAG in cell["metadata"].get("tags", [])


def _code(source: str) -> list[str]:
    if not re.fullmatch(r"[\w@%+=:,./#~?&\[\] ][-\w@%+=:,./#~?&\[\] ]*", source):  # The line goes through a shell.
        raise HybridkitError(f"{source!r:.80} is no source for pip; give a URL, or a path with forward slashes.")
    advice = "" if "://" in source else f" There, first upload the kit as {source.removeprefix('./')}."
    return [
        f"# Installs the kit only where it is missing, as on Colab.{advice}\n",
        "from importlib.util import find_spec\n",
        "from os import environ\n",
        "\n",
        'if not getattr(find_spec("hybridkit"), "origin", None):\n',
        '    if "COLAB_RELEASE_TAG" in environ:  # A later JupyterLab would replace the server of Colab.\n',
        '        %pip install --quiet "jupyterlab<4.6"\n',
        f'    %pip install --quiet "{source}"',
    ]


def with_install_cell(lesson: str, source: str = SOURCE) -> str:
    """A notebook's text, with that cell under its title."""
    notebook = json.loads(lesson)
    title, *rest = (cell for cell in notebook["cells"] if not is_install_cell(cell))
    head = {"cell_type": "code", "execution_count": None, "id": TAG, "metadata": {"tags": [TAG]}}
    notebook["cells"] = [title, {**head, "outputs": [], "source": _code(source)}, *rest]
    return json.dumps(notebook, indent=1, ensure_ascii=False) + "\n"


if __name__ == "__main__":
    for path in sorted(NOTEBOOKS.glob("[0-9][0-9]-*.ipynb")):
        write_whole(path, with_install_cell(path.read_text(encoding="utf-8")))
