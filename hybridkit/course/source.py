"""Showing the library's real code in a lesson."""

import inspect
import re
import textwrap
from typing import Any

from IPython.display import Markdown


def show_source(*definitions: Any) -> Markdown:
    """The source of functions or classes, read from the installed files, without their docstrings.

    >>> print(show_source(hk.RandomSearch.step).data)
    ```python
    def step(self, population: Population, rng: RandomSource) -> None:
        population.scatter(rng)
    ```
    """
    sources = (textwrap.dedent(inspect.getsource(definition)) for definition in definitions)
    bare = (re.sub(r'(?<=:\n) *""".*?"""\n+', "", source, flags=re.DOTALL) for source in sources)
    return Markdown("```python\n" + "\n\n".join(bare) + "```")
