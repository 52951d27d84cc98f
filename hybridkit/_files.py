"""Writing files so that a failure half-way leaves the old one whole."""

import os
from pathlib import Path

from hybridkit.errors import HybridkitError


def write_whole(path: str | os.PathLike[str], content: str | bytes) -> None:
    """Text is written as UTF-8, with the same line ends on every system."""
    target = Path(path)
    draft = target.with_name(f".{target.name}.part")
    try:
        draft.write_bytes(content.encode() if isinstance(content, str) else content)
        draft.replace(target)
    except OSError as error:
        if draft.is_file():
            draft.unlink()
        raise HybridkitError(f"{path}: The file cannot be written: {error.strerror}.") from None


def make_folder(folder: Path) -> None:
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise HybridkitError(f"The folder {folder} cannot be made: {error.strerror}.") from None
