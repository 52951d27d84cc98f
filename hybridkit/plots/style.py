"""One look for every figure, and one colour for each algorithm, from palettes that colour-blind readers can tell."""

from collections.abc import Callable, Iterable
from contextvars import ContextVar
from itertools import cycle
from typing import Any

import matplotlib.pyplot as plt
from matplotlib.axes import Axes

BLUE, ORANGE, GREEN, PINK, SKY, RED, GREY, INK = (
    "#0072B2", "#E69F00", "#009E73", "#CC79A7", "#56B4E9", "#D55E00", "#808080", "#222222",
)  # fmt: skip
_ALGORITHMS = {
    "ga": ("GA", BLUE),
    "abo": ("ABO", ORANGE),
    "hybrid": ("Hybrid", GREEN),
    "pso": ("PSO", PINK),
    "de": ("DE", SKY),
    "local search": ("Local search", "#882255"),
    "random": ("Random search", GREY),
    "random search": ("Random search", GREY),
    "beam": ("Beam", "#332288"),
}
_OTHERS = (RED, "#332288", "#999933", "#AA4499", "#44AA99", "#661100", "#6699CC", INK)
MARKERS = "osD^vP*X"
DASHES = (
    "-",
    (0, (6, 1.5)),
    (0, (1, 1)),
    (0, (5, 1.2, 1, 1.2)),
    (0, (2.5, 1.2)),
    (0, (4, 1, 1, 1, 1, 1)),
    (0, (1, 2.5)),
)
HATCHES = ("", "//", "..", "\\\\", "xx", "--")
# An explorer sets this to lend a plot its own axes, in place of a new figure of pyplot's.
lender: ContextVar[Callable[..., list[Any]] | None] = ContextVar("lender", default=None)


def plain(text: Any) -> str:
    """Text that Matplotlib shows as it is: not as mathematics, and not hidden from a legend by a leading underscore."""
    shown = str(text).replace("$", r"\$")
    return " " + shown if shown.startswith("_") else shown


def looks(names: Iterable[Any]) -> dict[Any, dict[str, Any]]:
    """The label and colour of each series. Any that is not one of the kit's algorithms takes a spare colour."""
    names = list(dict.fromkeys(names))
    others = [name for name in names if str(name).lower() not in _ALGORITHMS]
    pairs = {name: (plain(name), _OTHERS[index % len(_OTHERS)]) for index, name in enumerate(others)}
    pairs = {name: pairs.get(name) or _ALGORITHMS[str(name).lower()] for name in names}
    return {name: {"label": label, "color": colour} for name, (label, colour) in pairs.items()}


def lines(names: Iterable[Any]) -> dict[Any, dict[str, Any]]:
    """`looks` for curves, each with its own dashes too, so that they can be told apart without colour."""
    dashed = zip(looks(names).items(), cycle(DASHES))
    return {name: {**look, "linestyle": dashes} for (name, look), dashes in dashed}


def panels(rows: int = 1, columns: int = 1, size: tuple[float, float] = (7.5, 3.6), **options: Any) -> list[Any]:
    if lend := lender.get():
        return lend(rows, columns, size, options)
    _, axes = plt.subplots(rows, columns, figsize=size, layout="constrained", squeeze=False, **options)
    return list(axes.flat)


def axes_or_new(ax: Axes | None, size: tuple[float, float] = (7.5, 3.6)) -> Axes:
    return panels(size=size)[0] if ax is None else ax


def dress(ax: Axes, x: str, y: str, title: str = "", *, legend: bool = False) -> Axes:
    ax.set(xlabel=plain(x), ylabel=plain(y), axisbelow=True)
    ax.set_title(plain(title), loc="left", fontsize=11, y=1)  # A given y spares a slow search for a free place.
    ax.spines[["top", "right"]].set_visible(False)
    ax.grid(axis="y", color="#e8e8e8")
    if legend:
        ax.legend(frameon=False, fontsize=9, handlelength=2.8, loc="upper left", bbox_to_anchor=(1, 1))
    return ax


def mark_optimum(ax: Axes, value: float | None, label: str = "optimum") -> None:
    if value is not None:
        ax.axhline(value, color=INK, linestyle=(0, (4, 3)), linewidth=1, label=label)
