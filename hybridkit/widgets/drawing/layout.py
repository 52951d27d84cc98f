"""Constrained layout, worked out again only when something that it measures has another size."""

from typing import Any

from matplotlib.figure import Figure
from matplotlib.layout_engine import ConstrainedLayoutEngine
from matplotlib.text import Text
from matplotlib.transforms import Bbox

from hybridkit.widgets.drawing.axes import KeptAxes, axis_key, ticks_in_view

MOST_KEPT = 64
SPARE_PIXELS = 1  # The engine measures before its last step, when the axes are not quite their final height.


class Layout:
    """Puts a figure's axes where constrained layout would put them on a new figure."""

    def __init__(self, figure: Figure, axes: list[KeptAxes]) -> None:
        self._figure, self._axes = figure, axes
        self._start = self._positions()
        self._known: dict[str, list[Bbox]] = {}
        self._sizes: dict[Any, list[float]] = {}

    def apply(self) -> str:
        """Returns a key, which differs between figures that differ in their margins, x axes or y axes' labels."""
        if self._known and (key := self._key()) in self._known:
            known = self._known[key]
            if [box.bounds for box in known] == [box.bounds for box in self._positions()]:
                return key
            self._move_to(known)
            if self._key() == key:  # Axes of another size may have other ticks.
                return key
        self._move_to(self._start)  # The engine takes two steps from where the axes stand, so the start matters.
        ConstrainedLayoutEngine().execute(self._figure)
        self._move_to(self._positions())
        if len(self._known) > MOST_KEPT or len(self._sizes) > 10 * MOST_KEPT:
            self._known, self._sizes = {}, {}
        key = self._key()
        if all(ax.get_xscale() == ax.get_yscale() == "linear" for ax in self._axes):
            self._known[key] = self._positions()
        return key

    def _positions(self) -> list[Bbox]:
        return [ax.get_position(original=True) for ax in self._axes]

    def _move_to(self, positions: list[Bbox]) -> None:
        for ax, position in zip(self._axes, positions, strict=True):
            ax.set_position(position)
            ax.set_in_layout(True)  # set_position opts out
            ax.apply_aspect()

    def _key(self) -> str:
        return repr([self._around(ax) for ax in self._axes])

    def _around(self, ax: KeptAxes) -> list[Any]:
        """All that can reach beyond the axes."""
        titles = [text for text in ax.get_children() if isinstance(text, Text) and text.get_text()]
        titles = [text for text in titles if text not in ax.texts]
        unclipped = set(ax.get_default_bbox_extra_artists())
        boxes = [artist.get_tightbbox() for artist in ax.plotted() if artist in unclipped]
        return [
            ax.get_xscale(),
            ax.get_yscale(),
            axis_key(ax.xaxis),
            self._beside(ax, titles),
            [_title_reach(title, ax.bbox) for title in titles],
            self._legend_size(ax),
            [box and box.bounds for box in boxes],
        ]

    def _beside(self, ax: KeptAxes, titles: list[Text]) -> Any:
        """The y axis has a new range at most moves, but only its widest label and any that stick out set margins."""
        ticks = ticks_in_view(ax.yaxis)
        if not ticks or ax.get_aspect() != "auto" or ax.get_box_aspect() is not None:
            return axis_key(ax.yaxis)
        (bottom, top), height = ax.get_ylim(), ax.bbox.height
        # The x axis's label and a title are at least their font's size further out than the axes.
        below = float(ax.xaxis.label.get_fontsize()) if ax.get_xlabel() else 0
        above = max((float(title.get_fontsize()) for title in titles), default=0)
        widest, ends = 0.0, []
        for value, label in ticks.items():
            place, (width, down, up) = (value - bottom) / (top - bottom), self._label_reach(ax, label)
            widest = max(widest, width)
            if place * height + below < down + SPARE_PIXELS or (1 - place) * height + above < up + SPARE_PIXELS:
                ends.append((place, down, up))
        return ax.get_ylabel(), ax.yaxis.get_major_formatter().get_offset(), widest, ends

    def _label_reach(self, ax: KeptAxes, label: str) -> list[float]:
        """A y tick label's width, and how far it goes below and above its tick."""
        if (ax, label) not in self._sizes:
            like = ax.yaxis.get_major_ticks(1)[0].label1
            text = Text(0, 0, label, fontproperties=like.get_fontproperties(), figure=self._figure)
            text.set_verticalalignment(like.get_verticalalignment())
            box = text.get_window_extent()
            self._sizes[ax, label] = _rounded(box.width, -box.y0, box.y1)
        return self._sizes[ax, label]

    def _legend_size(self, ax: KeptAxes) -> list[float] | None:
        if ax.legend_key is None or (legend := ax.get_legend()) is None:
            return None
        if ax.legend_key not in self._sizes:
            self._sizes[ax.legend_key] = _rounded(*legend.get_window_extent().size)
        return self._sizes[ax.legend_key]


def _title_reach(title: Text, frame: Bbox) -> list[float]:
    """The engine counts a title's height, and of its width only the middle."""
    box = title.get_window_extent()
    return _rounded(box.y1 - frame.y1, max(0, (box.x0 + box.x1) / 2 + 1 - frame.x1))


def _rounded(*lengths: float) -> list[float]:
    return [round(float(length), 6) for length in lengths]
