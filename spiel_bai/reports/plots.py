"""What every plot shares."""

import io
from pathlib import Path

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from spiel_bai.drafts import replacing
from spiel_bai.errors import InputError
from spiel_bai.reports.text import printable

_FORMATS = (".png", ".svg", ".pdf")


def new_axes(x_label: str, y_label: str) -> Axes:
    axes = Figure(figsize=(7, 4), layout="constrained").subplots()
    axes.set(xlabel=x_label, ylabel=y_label)
    axes.spines[["top", "right"]].set_visible(False)
    axes.grid(alpha=0.25)
    return axes


def label(text: str) -> str:
    """A legend entry that matplotlib neither typesets as mathematics nor hides."""
    short = text if len(text) <= 40 else f"{text[:39]}…"
    return " " + printable(short).replace("$", r"\$")


def _finished(axes: Axes) -> Figure:
    figure = axes.get_figure(root=True)
    assert figure is not None
    if axes.get_legend_handles_labels()[0]:
        figure.legend(loc="outside right upper", frameon=False, fontsize="small")
    return figure


def check_plot_path(path: Path) -> None:
    if path.suffix.lower() not in _FORMATS:
        raise InputError(f"Cannot plot to {path}. End its name with {', '.join(_FORMATS)}.")


def save(axes: Axes, path: Path) -> None:
    check_plot_path(path)
    with replacing(path) as draft:
        _finished(axes).savefig(draft, dpi=150)


def svg_bytes(axes: Axes) -> bytes:
    image = io.BytesIO()
    _finished(axes).savefig(image, format="svg", metadata={"Date": None, "Creator": None})
    return image.getvalue()
