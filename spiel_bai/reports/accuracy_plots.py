"""Accuracy against the budget, in pictures."""

from collections.abc import Callable, Iterator

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from spiel_bai.reports import plots
from spiel_bai.studies.accuracy.results import Accuracy, AccuracyRow


def _axes(found: Accuracy, x_label: str) -> Axes:
    title = f"Right moves, with 95% intervals\n{found.subject}"
    axes = plots.new_axes(title, x_label, "right moves")
    plots.percent_ticks(axes.yaxis)
    return axes


def _by_bot(found: Accuracy) -> Iterator[tuple[int, str, list[AccuracyRow]]]:
    for index, bot in enumerate(dict.fromkeys(row.bot for row in found.results)):
        yield index, bot, [row for row in found.results if row.bot == bot]


def _point(x: float, row: AccuracyRow) -> tuple[float, float, float, float]:
    return x, row.share, row.share_low, row.share_high


def by_budget(found: Accuracy) -> Figure:
    """A bot with a cap of its own is a dashed level line."""
    axes = _axes(found, "cap on samples a move")
    for index, bot, rows in _by_bot(found):
        if points := [_point(row.budget, row) for row in rows if row.budget]:
            plots.share_curve(axes, points, index, bot)
        else:
            color = plots.color(index)
            axes.axhline(rows[0].share, color=color, linestyle="--", label=plots.label(bot))
            axes.axhspan(rows[0].share_low, rows[0].share_high, color=color, alpha=0.1, linewidth=0)
    plots.budget_ticks(axes, found.budgets)
    return plots.finished(axes)


def by_samples(found: Accuracy) -> Figure:
    axes = _axes(found, "samples really used, a move")
    for index, bot, rows in _by_bot(found):
        if points := [_point(row.mean_samples, row) for row in rows if row.mean_samples]:
            plots.share_curve(axes, points, index, bot)
    if axes.lines:
        axes.set_xscale("log")
        plots.plain_numbers(axes.xaxis)
    else:
        plots.say_empty(axes, "No bot here has said that it took a sample.")
    return plots.finished(axes)


PLOTS: dict[str, Callable[[Accuracy], Figure]] = {"budgets": by_budget, "samples": by_samples}
