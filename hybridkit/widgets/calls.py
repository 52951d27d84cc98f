"""A call to the kit that can be both run and printed, so that an explorer's line of Python is what it really ran."""

import functools
import inspect
import sys
from typing import Any

import hybridkit
from hybridkit.crp.settings import TABLE
from hybridkit.search.problems.landscapes import Landscape
from hybridkit.search.problems.problem import Problem


class Call:
    """`Call("solve", bay, seed=1)` stands for `hk.solve(bay, seed=1)`. Arguments may be calls, or hold them."""

    def __init__(self, name: str, /, *args: Any, **keywords: Any) -> None:
        self.name, self.args, self.keywords = name, args, keywords
        self.index: int | None = None

    def at(self, index: int) -> "Call":
        self.index = index
        return self

    def bound(self) -> functools.partial[Any]:
        """The function with its arguments, of which any that are calls have been run."""
        function: Any = functools.reduce(getattr, self.name.split("."), hybridkit)
        return functools.partial(function, *map(_value, self.args), **_value(self.keywords))

    def run(self) -> Any:
        result = self.bound()()
        return result if self.index is None else result[self.index]

    def __repr__(self) -> str:
        arguments = [*map(repr, self.args), *(f"{name}={_as_code(value)}" for name, value in self.keywords.items())]
        return f"hk.{self.name}({', '.join(arguments)})" + ("" if self.index is None else f"[{self.index}]")


class Named:
    """A user's object, which the line of Python calls by its name in the notebook."""

    def __init__(self, thing: Any, otherwise: str) -> None:
        known = vars(sys.modules["__main__"]).items()
        self.thing = thing
        self.name = next((name for name, value in known if value is thing and name[0] != "_"), otherwise)

    def run(self) -> Any:
        return self.thing

    def __repr__(self) -> str:
        return self.name


def _as_code(value: Any) -> str:
    """A student's function goes by its name, and one of the kit's parts by its full one."""
    if isinstance(value, functools.partial):
        return f"functools.partial({_as_code(value.func)}, **{value.keywords!r})"
    if type(value).__module__.startswith("hybridkit.search.operators."):
        return f"hk.operators.{value!r}"
    return value.__name__ if inspect.isfunction(value) else repr(value)


def _value(argument: Any) -> Any:
    if isinstance(argument, dict):
        return {name: _value(item) for name, item in argument.items()}
    if isinstance(argument, list):
        return [_value(item) for item in argument]
    return argument.run() if isinstance(argument, Call | Named) else argument


def search_call(subject: Any, method: str, **settings: Any) -> Call:
    """The paper's "hybrid" or its "ga", on a bay or on any other problem."""
    if not isinstance(subject, Problem):
        return Call("solve", bay_call(subject), *[method] * (method != "hybrid"), preset="paper", **settings)
    own = {
        owner: {name: settings.pop(name) for name in list(settings) if TABLE.get(name, {}).get("goes_to") == owner}
        for owner in ("ga", "abo", "hybrid")
    }
    ga = Call("GA", **own["ga"])
    algorithm = ga if method == "ga" else Call("Hybrid", ga, Call("ABO", **own["abo"]), **own["hybrid"])
    return Call("minimize", problem_call(subject), algorithm, **settings)


def problem_call(problem: Problem) -> Call | Named:
    if type(problem) is Landscape:
        return Call("landscape", problem.name, problem.space.length)
    return Named(problem, "problem")


def bay_call(bay: "hybridkit.Bay | None") -> Call:
    """By default the first 6x7 bay. A bundled bay is called by its name, which brings its optimum with it."""
    from hybridkit.crp.model.bay import as_bay

    bay = hybridkit.bundled_bays("6x7")[0] if bay is None else as_bay(bay)
    size, _, number = bay.name.partition("/")
    if isinstance(bay, hybridkit.Block):
        return _block_call(bay)
    if bay.moves != "restricted":
        return Call("Bay", [list(stack) for stack in bay.stacks], tiers=bay.tiers, moves=bay.moves)
    if bay.optimum is not None and number.isdigit() and size == bay.size:
        return Call("bundled_bays", size).at(int(number) - 1)
    return Call("Bay", [list(stack) for stack in bay.stacks], tiers=bay.tiers)


def _block_call(block: "hybridkit.Block") -> Call:
    from hybridkit.crp.files.bundled import BLOCK_SIZES

    if block.size in BLOCK_SIZES and block in (bundled := hybridkit.bundled_blocks(block.size)):
        return Call("bundled_blocks", block.size).at(bundled.index(block))
    rule = {} if block.moves == "restricted" else {"moves": block.moves}
    return Call("Block", [list(stack) for stack in block.stacks], tiers=block.tiers, bays=block.bays, **rule)
