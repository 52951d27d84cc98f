"""CSV in which text stays text: a spreadsheet would run a cell that starts with = + - or @ as a formula."""

import os
import re
from typing import Any

import pandas as pd

from hybridkit._files import write_whole

_RISKY = re.compile(r"'*(\s*[=+\-@]|[\t\r])")


def guarded(value: Any) -> Any:
    """Put an apostrophe before risky text, and before text that looks guarded already, so that it can be undone."""
    return "'" + value if isinstance(value, str) and _RISKY.match(value) else value


def unguarded(text: str) -> str:
    return text[1:] if text.startswith("'") and _RISKY.match(text) else text


def write_csv(table: pd.DataFrame, path: str | os.PathLike[str]) -> None:
    safe = table.rename(columns=guarded).apply(
        lambda column: column if column.dtype.kind in "biuf" else column.map(guarded)
    )
    write_whole(path, safe.to_csv(index=False, lineterminator="\n"))
