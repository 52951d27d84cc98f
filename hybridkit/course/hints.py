"""What the checks of the exercises are written with."""

from numbers import Real
from typing import Any


class Hint(Exception):
    """The answer is wrong, and this says where to look."""


class NotAttempted(Exception):
    """The starter cell is as it was."""


def attempted(value: Any) -> Any:
    if value is None or value is ...:
        raise NotAttempted
    return value


def require(condition: Any, hint: str) -> None:
    if not condition:
        raise Hint(hint)


def near(answer: Any, right: float, hint: str, within: float = 1e-9) -> None:
    require(isinstance(answer, Real), f"The answer is a number, not {answer!r:.40}.")
    require(abs(answer - right) <= within, hint)
