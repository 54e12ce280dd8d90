"""What every plot shares."""

import io
import textwrap
import warnings
from collections.abc import Sequence
from pathlib import Path

from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, LogLocator, NullFormatter

from spiel_bai.core.atomic_write import atomic_write, require_writable
from spiel_bai.core.errors import InputError
from spiel_bai.reports.text import printable

_FORMATS = (".png", ".svg", ".pdf")
_WIDTH_INCHES, _DOTS_AN_INCH = 8, 150
_LONGEST_TITLE, _TITLE_COLUMNS = 170, 90
_MARKERS = "os^Dv<>"
_NUMBERS = FuncFormatter(lambda number, _: f"{number:,.9f}".rstrip("0").rstrip("."))


class _Figure(Figure):
    def _repr_png_(self) -> bytes:
        """A notebook shows a plain Figure only once pyplot has been used."""
        image = io.BytesIO()
        self.savefig(image, format="png")
        return image.getvalue()


def new_panels(title: str, count: int, height: float, columns: int = 1) -> list[Axes]:
    """The panels of a new figure, row by row. Those of a row share their y axis."""
    figure = _Figure(figsize=(_WIDTH_INCHES, height), layout="constrained")
    lines = (
        textwrap.shorten(line, _LONGEST_TITLE, placeholder="…") for line in title.split("\n", 1)
    )
    figure.suptitle(
        _literal("\n".join(textwrap.fill(line, _TITLE_COLUMNS) for line in lines)), size="medium"
    )
    grid = figure.subplots(-(-count // columns), columns, squeeze=False, sharey="row")
    for spare in grid.flat[count:]:
        spare.remove()
    panels: list[Axes] = list(grid.flat[:count])
    for axes in panels:
        axes.spines[["top", "right"]].set_visible(False)
        axes.grid(alpha=0.25)
        axes.set_axisbelow(True)
    return panels


def new_axes(title: str, x_label: str, y_label: str, height: float = 4.5) -> Axes:
    (axes,) = new_panels(title, 1, height)
    axes.set(xlabel=x_label, ylabel=y_label)
    return axes


def _literal(text: str) -> str:
    return printable(text).replace("$", r"\$")


def label(text: str, longest: int = 44) -> str:
    """A user's text, which matplotlib neither typesets as mathematics nor hides from a legend."""
    half = longest // 2
    return " " + _literal(text if len(text) <= longest else f"{text[: half - 1]}…{text[-half:]}")


def plain_numbers(axis: Axis, widest: float = 300) -> None:
    """Ticks such as 2,000. Plot the data first.

    A logarithmic axis gets ticks between the powers of ten, if it spans at most a factor `widest`.
    """
    if axis.get_scale() == "log":
        low, high = sorted(axis.get_view_interval())
        span = high / low
        steps = (1,) if span > widest else (1, 2, 5) if span > 8 else tuple(range(1, 10))
        axis.set_major_locator(LogLocator(subs=steps))
        axis.set_minor_formatter(NullFormatter())
    axis.set_major_formatter(_NUMBERS)


def color(index: int) -> str:
    """From matplotlib's cycle, which wraps round by itself."""
    return f"C{index}"


def share_curve(
    axes: Axes, points: Sequence[tuple[float, float, float, float]], index: int, name: str
) -> None:
    """A line in a band. Each point is x, a share, and the two ends of that share's interval."""
    x, shares, lows, highs = zip(*points, strict=True) if points else [()] * 4
    marker = _MARKERS[index % len(_MARKERS)]
    axes.plot(x, shares, marker=marker, markersize=5, color=color(index), label=label(name))
    axes.fill_between(x, lows, highs, color=color(index), alpha=0.1, linewidth=0)
    axes.vlines(x, lows, highs, color=color(index), alpha=0.4, linewidth=1)


def budget_ticks(axes: Axes, budgets: Sequence[int]) -> None:
    axes.set_xscale("log")
    axes.set_xticks(budgets, [f"{budget:,}" for budget in budgets])
    axes.set_xlim(budgets[0] / 1.3, budgets[-1] * 1.3)
    axes.minorticks_off()


def percent_ticks(axis: Axis) -> None:
    axis.set_major_formatter(lambda share, _: f"{100 * share:g}%")


def say_empty(axes: Axes, reason: str) -> None:
    axes.text(0.5, 0.5, reason, ha="center", transform=axes.transAxes)
    axes.set_axis_off()


def figure_of(axes: Axes) -> Figure:
    figure = axes.get_figure(root=True)
    assert figure is not None
    return figure


def legend(axes: Axes, title: str | None = None) -> None:
    if axes.get_legend_handles_labels()[0]:
        axes.legend(
            loc="upper left", bbox_to_anchor=(1, 1), frameon=False, fontsize="small", title=title
        )


def finished(axes: Axes, legend_title: str | None = None) -> Figure:
    legend(axes, legend_title)
    return figure_of(axes)


def check_plot_path(path: Path) -> None:
    if path.suffix.lower() not in _FORMATS:
        raise InputError(f"Cannot plot to {path}. End its name with {', '.join(_FORMATS)}.")
    require_writable(path)


def save(figure: Figure, path: Path) -> None:
    check_plot_path(path)
    with atomic_write(path) as temporary, warnings.catch_warnings():
        # A player's name may be in a script that the font lacks, which the picture shows by itself.
        warnings.filterwarnings("ignore", "Glyph .* missing")
        figure.savefig(temporary, dpi=_DOTS_AN_INCH)


def svg_bytes(figure: Figure) -> bytes:
    image = io.BytesIO()
    figure.savefig(image, format="svg", metadata={"Date": None, "Creator": None})
    return image.getvalue()
