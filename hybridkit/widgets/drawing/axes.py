"""Axes that are plotted on again and again. `Axes.clear` would throw away the ticks, which are slow to make."""

from typing import Any

from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.ticker import AutoLocator, ScalarFormatter
from mpl_toolkits.mplot3d import Axes3D

_LOOKS = ("color", "facecolor", "edgecolor", "alpha", "hatch", "linestyle", "linewidth", "marker", "markersize")


class KeptAxes(Axes):
    """Axes that can be wiped, and that keep their legend while it would be made the same."""

    _legend_key = ""

    @property
    def legend_key(self) -> str | None:
        """Tells one legend from another. None while none is shown."""
        legend = self.get_legend()
        return self._legend_key if legend and legend.get_visible() else None

    def plotted(self) -> list[Artist]:
        return [*self.lines, *self.collections, *self.patches, *self.texts, *self.images, *self.artists, *self.tables]

    def wipe(self) -> None:
        """Undo all that the easel's plots do for some arguments and not for others."""
        for artist in self.plotted():
            artist.remove()
        self.containers.clear()
        if legend := self.get_legend():
            legend.set_visible(False)
        self.set_prop_cycle(None)
        self.relim()
        for axis, set_scale in (self.xaxis, self.set_xscale), (self.yaxis, self.set_yscale):
            if (type(axis.get_major_locator()), type(axis.get_major_formatter())) != (AutoLocator, ScalarFormatter):
                set_scale("linear")  # This restores the locators and formatters too.
        self.set_xlim(0, 1, auto=True)
        self.set_ylim(0, 1, auto=True)

    def legend(self, *args: Any, **options: Any) -> Any:
        handles, labels = self.get_legend_handles_labels()
        key = repr((args, options, labels, [_look(handle) for handle in handles]))
        if key != self._legend_key or (legend := self.get_legend()) is None:
            self._legend_key, legend = key, super().legend(*args, **options)
        legend.set_visible(True)
        return legend


class KeptAxes3D(KeptAxes, Axes3D):
    """The same, for a cube."""


def _look(handle: Any) -> list[Any]:
    if isinstance(handle, tuple):  # bars, or a line with error bars
        return [_look(part) for part in handle]
    values = [getter() for name in _LOOKS if (getter := getattr(handle, f"get_{name}", None))]
    return [value.tolist() if hasattr(value, "tolist") else value for value in values]


def ticks_in_view(axis: Axis) -> dict[float, str]:
    """The major ticks' labels, by their values."""
    (low, high), ticks = sorted(axis.get_view_interval()), list(map(float, axis.get_majorticklocs()))
    labels = axis.get_major_formatter().format_ticks(ticks)
    slack = 1e-10 * (high - low)  # Matplotlib's own
    return {tick: label for tick, label in zip(ticks, labels, strict=True) if low - slack <= tick <= high + slack}


def axis_key(axis: Axis) -> str:
    """What a plot can vary in how a linear axis looks."""
    ticks, offset = ticks_in_view(axis), axis.get_major_formatter().get_offset()
    return repr((list(map(float, axis.get_view_interval())), ticks, offset, axis.get_label_text()))
