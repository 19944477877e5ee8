"""A figure with a slider, which needs neither a running kernel nor a network."""

import base64
import io
from collections.abc import Callable, Iterable
from html import escape
from typing import TypeVar

import matplotlib.pyplot as plt
from matplotlib.figure import Figure
from PIL import Image

from .._display.frontend import notebook_display

Value = TypeVar("Value")
# Inline, so that a page may hold any number of sliders with no ids between them.
ON_INPUT = (
    "const box = this.closest('.course-slider');"
    "box.querySelectorAll('img').forEach((frame, i) => {"
    "frame.style.display = i == this.value ? 'block' : 'none';"
    "if (i == this.value) box.querySelector('b').textContent = frame.title; });"
    "this.setAttribute('aria-valuetext', box.querySelector('b').textContent);"
)


def slider(
    draw: Callable[[Value], object],
    values: Iterable[Value],
    label: str,
    alt: str,
    *,
    start: Value | None = None,
) -> None:
    """Show the figure that `draw(value)` makes, with a slider that runs over `values`.

    `draw` starts a figure and draws on it, but does not call `show`. Fix its axis
    limits, so that only the data move. Every frame is drawn now, so keep to a dozen.
    `start` is the value shown first, and the one that is printed.
    """
    values = list(values)
    if len(values) < 2:
        raise ValueError("A slider needs two or more values.")
    if start is not None and start not in values:
        raise ValueError(f"start must be one of the values, but it is {start!r}.")
    first = 0 if start is None else values.index(start)
    display = notebook_display()
    if display is None:
        draw(values[first])
        add_legends(plt.gcf())
        plt.show()
        return
    frames, titles = [], [f"{v:g}" if isinstance(v, float) else str(v) for v in values]
    for i, value in enumerate(values):
        draw(value)
        width = round(96 * plt.gcf().get_figwidth())
        data = base64.b64encode(_small_png(plt.gcf())).decode()
        frames.append(
            f'<img src="data:image/png;base64,{data}" width="{width}" '
            f'title="{escape(titles[i])}" '
            f'alt="{escape(f"{alt} Shown for {label} = {titles[i]}.")}" '
            f'style="display: {"block" if i == first else "none"}; max-width: 100%">'
        )
    control = (
        f'<label><input type="range" min="0" max="{len(values) - 1}" value="{first}" '
        f'autocomplete="off" oninput="{escape(ON_INPUT)}" '
        'style="width: 16em; max-width: 50%; vertical-align: middle"> '
        f"{escape(label)} = <b>{escape(titles[first])}</b></label>"
    )
    html = f'<div class="course-slider">{control}{"".join(frames)}</div>'
    display({"text/html": html, "text/plain": f"Slider: {alt}"}, raw=True)


def add_legends(figure: Figure) -> None:
    """Give a legend to each panel that has labels and no legend yet."""
    for ax in figure.axes:
        if ax.get_legend() is None and ax.get_legend_handles_labels()[0]:
            ax.legend()


def _small_png(figure: Figure) -> bytes:
    """Close the figure, and return it with a palette, at a third of the usual size."""
    add_legends(figure)
    full, small = io.BytesIO(), io.BytesIO()
    figure.savefig(full, format="png", dpi=120, pil_kwargs={"compress_level": 0})
    plt.close(figure)
    picture = Image.open(full).convert("RGB")
    picture.quantize(128, Image.Quantize.MAXCOVERAGE).save(small, format="png")
    return small.getvalue()
