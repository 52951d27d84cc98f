"""What the kit tells a waiting person. HYBRIDKIT_QUIET=1 silences it."""

import os
import sys
from typing import Any


def is_quiet() -> bool:
    return os.environ.get("HYBRIDKIT_QUIET", "") not in ("", "0") or sys.stderr is None


def notice(message: str) -> None:
    if not is_quiet():
        print(message, file=sys.stderr, flush=True)


def progress_bar(total: float | None, description: str, *, unit: str, show: bool = True, **options: Any) -> Any:
    """A tqdm bar that appears only once the work has taken two seconds, and only where a person can see it."""
    from tqdm import tqdm

    in_notebook = "ipykernel" in sys.modules
    watched = not is_quiet() and (sys.stderr.isatty() or in_notebook)
    # A notebook shows standard error in red, and keeps the red band when the bar is gone.
    options = {"delay": 2, "leave": False, "file": sys.stdout if in_notebook else sys.stderr, **options}
    return tqdm(total=total, desc=description, unit=unit, disable=not (show and watched), **options)
