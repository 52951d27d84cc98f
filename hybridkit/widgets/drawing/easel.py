"""An explorer's figure, lent to its plot at every move."""

from collections.abc import Callable
from functools import partial
from typing import Any

import matplotlib as mpl
import matplotlib.pyplot as plt
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure

from hybridkit.plots import cranes, histories, paper, populations, randomness, readings
from hybridkit.plots.style import lender
from hybridkit.widgets.drawing.axes import KeptAxes, KeptAxes3D
from hybridkit.widgets.drawing.backdrop import Backdrop
from hybridkit.widgets.drawing.layout import Layout
from hybridkit.widgets.drawing.png import as_png

DPI = 100


def _is_redrawn(plot: Callable[..., Any]) -> bool:
    """These draw only on their axes, and leave nothing there that the next call or `KeptAxes.wipe` does not replace."""
    of_runs = histories.convergence, histories.timeline, histories.curves, populations.herd, cranes.trade_off
    of_generators = randomness.lattice, randomness.bit_diagram, randomness.verdicts
    return plot in (*of_runs, *of_generators, paper.per_bay, paper.crossed, readings.specification)


class _Sheet:
    """A figure for many pictures by one plot. It is not pyplot's, so no notebook shows it a second time."""

    def __init__(self, key: str, rows: int, columns: int, size: tuple[float, float], options: dict[str, Any]) -> None:
        figure = Figure(size, DPI, frameon=True)  # as pyplot makes it
        figure.set_layout_engine("none")
        kind = {None: KeptAxes, "3d": KeptAxes3D}[options.get("subplot_kw", {}).get("projection")]
        options = {**options, "subplot_kw": {"axes_class": kind}}
        self.key, self._canvas = key, FigureCanvasAgg(figure)
        self.axes: list[Any] = list(figure.subplots(rows, columns, squeeze=False, **options).flat)
        self._layout, self._backdrop = Layout(figure, self.axes), Backdrop(self._canvas, self.axes)

    def png(self) -> bytes:
        self._backdrop.draw_figure(self._layout.apply())
        return as_png(self._canvas)


class Easel:
    """Keeps the last figure while the plot, its panels and Matplotlib's settings stay the same."""

    def __init__(self) -> None:
        self._sheet: _Sheet | None = None

    def png_of(self, plot: partial[Any]) -> bytes:
        """A plot that is not known to be safe on a used figure, such as a user's own, gets a new one."""
        if not _is_redrawn(plot.func):
            return _on_a_new_figure(plot)
        token = lender.set(partial(self._lend, plot.func))
        try:
            plot()
            assert self._sheet is not None
            return self._sheet.png()
        except BaseException:
            self._sheet = None  # It may be half drawn.
            raise
        finally:
            lender.reset(token)

    def _lend(self, plot: Callable[..., Any], *panels: Any) -> list[Any]:
        lender.set(None)  # Any later figure is a user's own, made by a function that the plot calls.
        key = repr((plot, panels, dict(mpl.rcParams)))
        if self._sheet is None or self._sheet.key != key:
            self._sheet = _Sheet(key, *panels)
        else:
            for ax in self._sheet.axes:
                ax.wipe()
        return list(self._sheet.axes)


def _on_a_new_figure(plot: Callable[[], Any]) -> bytes:
    plot()
    figure = plt.gcf()
    figure.set_dpi(DPI)
    canvas = FigureCanvasAgg(figure)
    canvas.draw()  # plt.savefig would draw the figure three times.
    return as_png(canvas)
