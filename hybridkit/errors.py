"""The errors that the kit raises for bad input. Each message is one sentence that names the cause."""


class HybridkitError(ValueError):
    """Input that the kit cannot accept.

    >>> import hybridkit as hk
    >>> hk.GA(mutation_rate=2)
    Traceback (most recent call last):
    hybridkit.errors.HybridkitError: mutation_rate must be a number from 0 to 1, not 2.
    """


class BayError(HybridkitError):
    """A bay that is not valid. `stack` and `tier` give the place at fault, counted from 1, when there is one."""

    def __init__(self, message: str, stack: int | None = None, tier: int | None = None) -> None:
        super().__init__(message)
        self.stack, self.tier = stack, tier


class KeywordError(HybridkitError, TypeError):
    """An unknown keyword argument. It is a TypeError too, as Python's own would be."""
