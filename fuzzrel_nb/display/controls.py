"""One declaration of a control: ipywidgets in a live kernel, prerendered frames elsewhere."""

import json
import os
from collections.abc import Callable, Iterable, Mapping
from html import escape
from itertools import product
from math import prod
from numbers import Real
from typing import Any

from IPython.display import display

from fuzzrel_nb.core.errors import InputError
from fuzzrel_nb.display.figures import FRAME_DPI, canvas, figure_html

MAX_FRAMES = 48  # frames multiply across sliders, and each weighs tens of kilobytes

# Inline, so that the sliders work wherever the output goes: the book, a report, a saved notebook.
SCRUB = """
let frame = 0;
for (const slider of this.querySelectorAll('input')) {
  const text = JSON.parse(slider.dataset.values)[slider.value];
  slider.nextElementSibling.value = slider.ariaValueText = text;
  frame = frame * (Number(slider.max) + 1) + Number(slider.value);
}
this.querySelector('img').src = JSON.parse(this.dataset.frames)[frame];
"""


class Slider:
    """A control over a sequence of numbers or words.

    Args:
        label: with its unit.
        values: all that a live slider offers.
        start: the slider opens at this value, or at the nearest number; by default, the first.
        every: the built book keeps one value in this many, the opening one among them.
    """

    def __init__(
        self, label: str, values: Iterable[Any], *, start: Any = None, every: int = 1
    ) -> None:
        self.label, self.values = label, list(values)
        if isinstance(start, Real):
            start = min(self.values, key=lambda value: abs(value - start))
        self.start = self.values[0] if start is None else start
        if self.start not in self.values:
            raise InputError(f"slider {label!r} cannot start at {start!r}: it has no such value")
        self.frames = self.values[self.values.index(self.start) % every :: every]


def explore(
    draw: Callable[..., object],
    sliders: Mapping[str, Slider],
    *,
    caption: str,
    alt: str,
    **layout: Any,
) -> None:
    """Show ``draw(axes, **values)`` under one slider for each of its named arguments.

    The other arguments are those of `figure`. Setting ``FUZZREL_CONTROLS=static``, as the book's
    build and ``fuzzrel run`` do, gives prerendered frames in place of widgets.
    """
    if (count := prod(len(slider.frames) for slider in sliders.values())) > MAX_FRAMES:
        raise InputError(f"these sliders need {count} frames, over {MAX_FRAMES}: raise `every`")

    def render(values: Iterable[Any]) -> str:
        with canvas(FRAME_DPI, **layout) as drawing:
            draw(drawing.axes, **dict(zip(sliders, values, strict=True)))
        return drawing.url

    def dress(url: str) -> str:
        return figure_html(url, caption, alt)

    show = _prerendered if os.environ.get("FUZZREL_CONTROLS") == "static" else _live
    display(show(list(sliders.values()), render, dress) | {"text/plain": alt}, raw=True)


def _prerendered(
    sliders: list[Slider], render: Callable[..., str], dress: Callable[[str], str]
) -> dict[str, Any]:
    frames = {values: render(values) for values in product(*(s.frames for s in sliders))}
    ranges = "".join(
        f'<label><span>{escape(s.label)}</span><input type="range" min="0" '
        f'max="{len(s.frames) - 1}" value="{s.frames.index(s.start)}" '
        f'aria-valuetext="{escape(_text(s.start))}" '
        f'data-values="{escape(json.dumps([_text(value) for value in s.frames]))}">'
        f"<output>{escape(_text(s.start))}</output></label>"
        for s in sliders
    )
    opening = dress(frames[tuple(s.start for s in sliders)])
    return {
        "text/html": f'<form class="fuzzrel-controls" autocomplete="off" oninput="{escape(SCRUB)}" '
        f'data-frames="{escape(json.dumps(list(frames.values())))}">{ranges}{opening}</form>'
    }


def _live(
    sliders: list[Slider], render: Callable[..., str], dress: Callable[[str], str]
) -> dict[str, Any]:
    import ipywidgets  # only here: a page that makes any widget asks a CDN for its scripts

    widgets = [
        ipywidgets.SelectionSlider(
            options=[(_text(value), value) for value in s.values],
            value=s.start,
            description=s.label,
            style={"description_width": "15em"},
            layout={"width": "42em", "max_width": "98%"},
        )
        for s in sliders
    ]
    picture = ipywidgets.HTML()

    def redraw(_: object = None) -> None:
        try:
            picture.value = dress(render([widget.value for widget in widgets]))
        except InputError as error:  # or the old picture would stand under the new values
            picture.value = f"<p><strong>No picture here:</strong> {escape(str(error))}</p>"

    picture.value = dress(render([s.start for s in sliders]))
    for widget in widgets:
        widget.observe(redraw, "value")
    # A viewer with no kernel falls back on the opening picture.
    opening = ", ".join(f"{s.label}: {_text(s.start)}" for s in sliders)
    still = {"text/html": f"<p>{escape(opening)}</p>{picture.value}"}
    return ipywidgets.VBox([*widgets, picture])._repr_mimebundle_() | still


def _text(value: Any) -> str:
    return f"{round(value, 12) + 0:g}" if isinstance(value, float) else str(value)
