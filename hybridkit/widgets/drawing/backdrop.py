"""Blitting: what seldom changes is drawn once, and its pixels are put back under each new picture."""

from typing import Any

import matplotlib as mpl
from matplotlib.artist import Artist
from matplotlib.backends.backend_agg import FigureCanvasAgg, RendererAgg

from hybridkit.widgets.drawing.axes import KeptAxes, ticks_in_view


class Backdrop:
    """The backgrounds, x axes, y axes' labels and legends, in a figure where drawing those first changes no pixel."""

    def __init__(self, canvas: FigureCanvasAgg, axes: list[KeptAxes]) -> None:
        self._canvas, self._axes = canvas, axes
        self._key: list[Any] = []
        self._pixels: Any = None

    def draw_figure(self, layout_key: str) -> None:
        """The layout's key covers all of the backdrop but what the legends say."""
        canvas, figure, renderer = self._canvas, self._canvas.figure, self._canvas.get_renderer()
        if not all(map(_has_backdrop, self._axes)):
            canvas.draw()
            return
        key = [layout_key, *((ax.bbox.bounds, ax.legend_key) for ax in self._axes)]
        if key == self._key:
            canvas.restore_region(self._pixels)
        else:
            self._draw(renderer)
            self._key, self._pixels = key, canvas.copy_from_bbox(figure.bbox)
        parts: list[Artist | None] = [figure.patch]
        for ax in self._axes:
            _draw_y_ticks(ax, renderer)
            parts += [ax.patch, ax.xaxis, ax.yaxis, ax.get_legend()]
        drawn = [part for part in parts if part and part.get_visible()]
        for artist in drawn:
            artist.set_visible(False)
        figure.draw(renderer)
        for artist in drawn:
            artist.set_visible(True)

    def _draw(self, renderer: RendererAgg) -> None:
        renderer.clear()
        self._canvas.figure.patch.draw(renderer)
        for ax in self._axes:
            ax.yaxis.get_tightbbox(renderer)  # This puts its label in place.
            for artist in filter(None, (ax.patch, ax.xaxis, ax.yaxis.label, ax.get_legend())):
                artist.draw(renderer)


def _has_backdrop(ax: KeptAxes) -> bool:
    """As `plots.style.dress` leaves it: the grid is under all that is plotted, and any legend is to the right."""
    if ax.name != "rectilinear" or not ax.get_frame_on() or mpl.rcParams["ytick.labelright"]:
        return False
    legend = ax.get_legend()
    is_clear = legend is None or legend.get_bbox_to_anchor().x0 > ax.bbox.x1 - 1
    is_under = all(artist.get_zorder() > ax.xaxis.get_zorder() for artist in ax.plotted())
    has_only_ticks = not len(ax.yaxis.get_minorticklocs()) and not ax.yaxis.get_major_formatter().get_offset()
    return is_clear and is_under and has_only_ticks and ax.get_xscale() == ax.get_yscale() == "linear"


def _draw_y_ticks(ax: KeptAxes, renderer: RendererAgg) -> None:
    """`Axis.draw` would also measure every label twice, to place a label that the backdrop already has."""
    labels = ticks_in_view(ax.yaxis)
    for tick, (value, label) in zip(ax.yaxis.get_major_ticks(len(labels)), labels.items(), strict=True):
        tick.update_position(value)
        tick.label1.set_text(label)
        tick.draw(renderer)
