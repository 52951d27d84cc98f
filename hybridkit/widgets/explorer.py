"""The explorer: controls, one picture, and the line of Python that draws it."""

import base64
from collections.abc import Callable
from typing import Any

import ipywidgets as widgets
import matplotlib.pyplot as plt

from hybridkit.widgets.calls import Call
from hybridkit.widgets.drawing.easel import Easel
from hybridkit.widgets.panel import Panel, button, code_html, row


class Explorer(Panel):
    """`plot` turns the controls' values into a call that draws. With `pinning` it also gets the `pinned` values.

    Sliders report only when they are let go, and each new picture replaces the last, so no stale run piles up.
    """

    def __init__(self, plot: Callable[..., Call], controls: dict[str, Any], *, pinning: bool = False) -> None:
        super().__init__()
        self.controls, self.code = controls, ""
        self.picture = widgets.Image(format="png", layout={"max_width": "100%", "align_self": "flex-start"})
        self._plot, self._code_view, self._paused = plot, widgets.HTML(), False
        self._defaults = self.values
        self._easel = Easel()
        self._extra: dict[str, Any] = {"pinned": None} if pinning else {}
        self._buttons = row(button("Reset", self.reset), *([button("Pin this run", self.pin)] if pinning else []))
        self.children = [row(*controls.values()), self._buttons, self.message, self.picture, self._code_view]
        for control in controls.values():
            control.observe(lambda _: self._refresh(), "value")
        self._refresh()

    @property
    def values(self) -> dict[str, Any]:
        """What the controls say. A slider's 0.30000000000000004 is 0.3."""
        values = {name: control.value for name, control in self.controls.items()}
        return {name: round(value, 6) if isinstance(value, float) else value for name, value in values.items()}

    def update(self, **values: Any) -> None:
        """Set several controls, and draw once."""
        self._paused = True
        try:
            for name, value in values.items():
                self.controls[name].value = value
        finally:
            self._paused = False
        self._refresh()

    def reset(self) -> None:
        self._extra = dict.fromkeys(self._extra)
        self.update(**self._defaults)

    def pin(self) -> None:
        self._extra["pinned"] = self.values
        self._refresh()

    def animate(self, name: str) -> None:
        """Add a play button for a slider."""
        slider = self.controls[name]
        clock = widgets.Play(min=0, max=10**6, interval=350, show_repeat=False)
        playing = "playing" if clock.has_trait("playing") else "_playing"  # its name in ipywidgets 7

        def tick(change: Any) -> None:
            if change.new == 0:
                slider.value = slider.min
            elif getattr(clock, playing):
                slider.value = slider.value + 1 if slider.value < slider.max else slider.min
                if slider.value == slider.max:
                    setattr(clock, playing, False)

        clock.observe(tick, "value")
        self._buttons.children = [*self._buttons.children, clock]

    def _refresh(self) -> None:
        if not self._paused:
            is_drawn = self._attempt(self._draw)
            self.picture.layout.visibility = self._code_view.layout.visibility = "visible" if is_drawn else "hidden"

    def _draw(self) -> None:
        call, open_before = self._plot(**self.values, **self._extra), set(plt.get_fignums())
        try:
            picture = self._easel.png_of(call.bound())
        finally:  # A figure left open would be shown a second time, below the cell.
            for number in set(plt.get_fignums()) - open_before:
                plt.close(number)
        self.code = repr(call)
        self.picture.value, self._code_view.value = picture, code_html(self.code)

    def _still(self) -> dict[str, Any]:
        return {"image/png": base64.b64encode(self.picture.value).decode()}
