"""Where the bundled bays and notebooks are: inside an installed package, or beside it in a checkout."""

from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent
_ROOT = _PACKAGE / "_bundled" if (_PACKAGE / "_bundled").is_dir() else _PACKAGE.parent

INSTANCES = _ROOT / "instances"
NOTEBOOKS = _ROOT / "notebooks"
