"""What algorithms, switches and operators have in common: they are their settings."""

import functools
import inspect
from collections.abc import Callable
from dataclasses import field, fields
from typing import Any, Self

from hybridkit._checks import known_keywords


class Settings:
    """A base whose misspelt keywords are answered with the right ones."""

    def __new__(cls, *args: Any, **keywords: Any) -> Self:
        if keywords and (allowed := _keywords_of(cls.__init__)) is not None:
            known_keywords(cls.__name__, keywords, allowed)
        return super().__new__(cls)


@functools.lru_cache(maxsize=128)
def _keywords_of(constructor: Callable[..., None]) -> list[str] | None:
    """None if it takes any keyword. Reading a signature is slow beside a study's shortest runs."""
    parameters = list(inspect.signature(constructor).parameters.values())[1:]
    if any(parameter.kind is parameter.VAR_KEYWORD for parameter in parameters):
        return None
    return [parameter.name for parameter in parameters if parameter.kind is not parameter.VAR_POSITIONAL]


def optional(default: Any) -> Any:
    """A keyword that goes unmentioned at its default, so that a study stored without it is still the same study."""
    return field(default=default, kw_only=True, metadata={"optional": True})


def stated(settings: Any) -> dict[str, Any]:
    """A dataclass's fields, but for the `optional` ones that are at their defaults."""
    own = getattr(settings, "__dict__", {})
    return {
        entry.name: getattr(settings, entry.name)
        for entry in fields(settings)
        if "optional" not in entry.metadata or own.get(entry.name, entry.default) != entry.default
    }


def as_call(settings: Any) -> str:
    """A dataclass's `repr`, with what is `stated`."""
    return f"{type(settings).__name__}({', '.join(f'{name}={value!r}' for name, value in stated(settings).items())})"
