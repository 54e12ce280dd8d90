"""One search, selection or optimisation, in pictures."""

import itertools
import math
from collections.abc import Sequence
from typing import TYPE_CHECKING

from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.figure import Figure

from spiel_bai.core.decision import Decision, Play, known_value
from spiel_bai.core.plays import plays_of
from spiel_bai.reports import plots, summaries
from spiel_bai.reports.analysis import Namer, short_verdict, units_in

if TYPE_CHECKING:
    from spiel_bai.studies.bandits.choice import Selection
    from spiel_bai.studies.blackbox.optimize import Optimum

_MOST_PANELS = 8
_COLUMNS = 4
_NARROW = 0.2
_FIRST_SHARE = 0.01
"""A plot begins at this share of the samples. A logarithmic axis would stretch the noise before."""


def _best_of(shown: int, count: int, what: str) -> str:
    return f"the best {shown} of {count:,} {what}" if count > shown else f"the {what}"


def _values(moves: Sequence[Play]) -> list[float]:
    return [math.nan if known_value(move) is None else move.value for move in moves]


def _in_points(axis: Axis, decision: Decision) -> str | None:
    """Label the ticks in the game's own points, if it has any, and return their name."""
    if not (units := units_in(decision)).is_in_points:
        return None
    axis.set_major_formatter(lambda value, place: units.value_text(value))
    return units.name


def over_time(history: Sequence[Decision], name: Namer, subject: str, basis: str) -> Figure:
    """A panel for each move, since intervals that overlap cannot be told apart in one."""
    final = history[-1]
    plays = plays_of(final)
    best = plays[:_MOST_PANELS]
    title = (
        f"{subject}: how the values of {_best_of(len(best), len(plays), 'moves')} settled\n"
        f"It chose {name(best[0])}: {short_verdict(final, basis)}"
    )
    columns = min(len(best), _COLUMNS)
    panels = plots.new_panels(title, len(best), 1.8 + 2.2 * -(-len(best) // columns), columns)
    history = [each for each in history if each.samples >= _FIRST_SHARE * final.samples]
    samples = [each.samples for each in history]
    answers = [{play.actions: play for play in plays_of(each)} for each in history]
    paths = [[answer[play.actions] for answer in answers] for play in best]
    low, high = min(play.lower for play in best), max(play.upper for play in best)
    # Narrow intervals could not be seen on the whole scale.
    limits = (2 * low - high, 2 * high - low) if 0 < high - low < _NARROW else (-0.02, 1.02)
    floor = [move.lower for move in paths[0]]
    for axes, path in zip(panels, paths, strict=True):
        values = _values(path)
        lows, highs = [move.lower for move in path], [move.upper for move in path]
        axes.plot(samples, values, "o-", markersize=3, markevery=[-1], label="value")
        axes.fill_between(samples, lows, highs, alpha=0.25, linewidth=0, label="interval")
        axes.plot(samples, floor, "k--", linewidth=0.8, label="lower end for the chosen move")
        axes.set_title(f"move{plots.label(name(path[-1]), 24)}", size="medium")
        axes.set(ylim=limits, xscale="log" if samples[0] else "linear")
        plots.plain_numbers(axes.xaxis, widest=30)
        axes.tick_params(labelsize="small")
        if not final.samples:
            axes.set_xticks([0])
    for axes in panels[-columns:]:
        axes.set_xlabel("samples of all moves", size="small")
    figure = plots.figure_of(panels[0])
    what = _in_points(panels[0].yaxis, final) or "value for the mover, from 0 (loss) to 1 (win)"
    figure.supylabel(what, size="medium")
    keys = panels[0].get_legend_handles_labels()
    figure.legend(*keys, loc="outside lower center", ncols=3, frameon=False)
    return figure


def _beside_samples(
    title: str, what: str, names: Sequence[object], samples: Sequence[int], colors: Sequence[str]
) -> Axes:
    """A row for each name: its samples on the right, and the axes to fill on the left."""
    left, right = plots.new_panels(title, 2, height=1.8 + 0.25 * len(names), columns=2)
    bars = right.barh(range(len(names)), samples, color=colors)
    right.bar_label(bars, [f"{count:,}" for count in samples], padding=3, size="small")
    right.set(xlabel="samples", xticks=[], xlim=(0, 1.25 * max(*samples, 1)))
    left.set_yticks(range(len(names)), map(str, names))
    left.set(ylabel=what, ylim=(len(names) - 0.5, -0.5))
    return left


def moves(decision: Decision) -> Figure:
    plays, chosen = plays_of(decision), len(decision.shortlist) or 1
    best = plays[: summaries.MOST_ROWS]
    colors = ["C0" if place < chosen else "0.6" for place in range(len(best))]
    title = (
        f"Values and intervals of {_best_of(len(best), len(plays), 'moves')}, with the "
        f"choice in blue\n{summaries.decision_heading(decision)}"
    )
    (what, name), samples = summaries.naming_of(decision), [move.samples for move in best]
    names = [plots.label(name(play), 24) for play in best]
    axes, places = _beside_samples(title, what, names, samples, colors), range(len(best))
    axes.hlines(places, [move.lower for move in best], [move.upper for move in best], colors)
    axes.scatter(_values(best), places, c=colors)
    axes.set_xlabel(_in_points(axes.xaxis, decision) or "value for the mover")
    return plots.finished(axes)


def arms(selection: "Selection") -> Figure:
    best = summaries.ranked_arms(selection)[: summaries.MOST_ROWS]
    colors = ["C0" if arm in selection.arms else "0.6" for arm in best]
    title = (
        f"Means of {_best_of(len(best), len(selection.means), 'arms')}, with the choice in blue\n"
        f"{summaries.selection_heading(selection)}"
    )
    axes = _beside_samples(title, "arm", best, [selection.arm_samples[arm] for arm in best], colors)
    for place, arm in enumerate(best):
        if (mean := selection.means[arm]) is not None:
            axes.plot(mean, place, "o", color=colors[place])
    axes.set_xlabel("mean of its samples")
    return plots.finished(axes)


def history(optimum: "Optimum") -> Figure:
    title = f"The function's values as the search went on\n{summaries.optimum_heading(optimum)}"
    axes = plots.new_axes(title, "cost so far, in calls of the function", "value")
    costs, values = zip(
        *((e.cost, e.value) for e in optimum.history if not e.fidelity), strict=True
    )
    axes.plot(costs, values, ".", color="0.6", markersize=4, label="a call")
    maxima = list(itertools.accumulate(values, max))
    axes.step([*costs, optimum.cost], [*maxima, maxima[-1]], where="post", label="best so far")
    plots.plain_numbers(axes.xaxis)
    return plots.finished(axes)


DECISION_PLOTS = {"moves": moves}
SELECTION_PLOTS = {"arms": arms}
OPTIMUM_PLOTS = {"history": history}
