"""A tournament, in pictures."""

import collections
from collections.abc import Callable, Iterable
from typing import Literal, NamedTuple

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from spiel_bai.reports import plots
from spiel_bai.reports.standings import heading, needs_tables_by_game
from spiel_bai.reports.tournament_measures import (
    has_one_unit,
    has_return,
    leads_with_returns,
    ranked,
)
from spiel_bai.tournament.results import Results, Standing
from spiel_bai.tournament.statistics import Estimate
from spiel_bai.tournament.stored_game import StoredGame

_LONGEST_CURVE = 300
_UNCOUNTED = "No bot here has said how many samples it took."


class _Measure(NamedTuple):
    title: str
    label: str
    estimate: Callable[[Standing], Estimate | None]
    """None for a bot that has none yet."""
    is_share: bool

    def scale(self, axes: Axes, axis: Literal["x", "y"]) -> None:
        if self.is_share:
            axes.set(**{f"{axis}lim": (-0.02, 1.02)})
            plots.percent_ticks(axes.xaxis if axis == "x" else axes.yaxis)


def _mean_return(each: Standing) -> Estimate | None:
    mean, low, high = each.mean_return, each.mean_return_low, each.mean_return_high
    if not has_return(each):
        return None
    return Estimate(mean, mean if low is None else low, mean if high is None else high)


_SCORE = _Measure(
    "Scores",
    "share of the points",
    lambda each: Estimate(each.score, each.score_low, each.score_high),
    is_share=True,
)
_RETURN = _Measure("Mean returns", "mean return", _mean_return, is_share=False)


def _leading(results: Results) -> _Measure:
    return _RETURN if leads_with_returns(results) else _SCORE


def _errors(each: Estimate) -> list[list[float]]:
    return [[max(each.value - each.low, 0)], [max(each.high - each.value, 0)]]


def _ranking(results: Results, measure: _Measure) -> Figure:
    order, title = ranked(results), f"{measure.title}, with 95% intervals\n{heading(results)}"
    axes = plots.new_axes(title, measure.label, "", height=1.8 + 0.4 * len(order))
    if not (measure.is_share or has_one_unit(results)):
        plots.say_empty(axes, "The returns of several games have no common unit.")
        return plots.finished(axes)
    for place, each in enumerate(order):
        if (found := measure.estimate(each)) is not None:
            color = plots.color(results.standings.index(each))
            axes.errorbar(found.value, place, xerr=_errors(found), fmt="o", capsize=3, color=color)
    axes.set_yticks(range(len(order)), [plots.label(each.name) for each in order])
    axes.set(ylim=(len(order) - 0.5, -0.5))
    if measure.is_share:
        axes.axvline(0.5, color="0.5", linewidth=0.7)
    measure.scale(axes, "x")
    return plots.finished(axes)


def by_budget(results: Results) -> Figure:
    what = "Results" if needs_tables_by_game(results) else _leading(results).title
    title = f"{what}, with 95% intervals, against the budget\n{heading(results)}"
    games = list(dict.fromkeys(results.game_names)) if results.budgets else [""]
    columns = min(len(games), 2)
    panels = plots.new_panels(title, len(games), 1.3 + 3 * -(-len(games) // columns), columns)
    if not results.budgets:
        plots.say_empty(panels[0], "This run has one budget. Play another, with budgets.")
        return plots.figure_of(panels[0])
    for place, (axes, game) in enumerate(zip(panels, games, strict=True)):
        sections = [section for section in results.sections if section.game == game]
        measure = _SCORE if all(each.two_player_zero_sum for each in sections) else _RETURN
        for entry, bot in enumerate(results.standings):
            points = [
                (section.budget, *found)
                for section in sections
                if section.budget
                and any((each := section.standings[entry]).pairs)
                and (found := measure.estimate(each))
            ]
            plots.share_curve(axes, points, entry, bot.name)
        axes.set_title(plots.label(game).strip(), size="medium")
        axes.set(xlabel="cap on samples a move")
        plots.budget_ticks(axes, results.budgets)
        measure.scale(axes, "y")
        if place % columns == 0 or needs_tables_by_game(results):
            axes.set_ylabel(measure.label)
    return plots.finished(panels[columns - 1])


def _by_effort(results: Results, unit: str) -> Figure:
    measure = _leading(results)
    title = f"{measure.title}, with 95% intervals, against the {unit} taken\n{heading(results)}"
    axes = plots.new_axes(title, f"{unit} a move", measure.label)
    measure.scale(axes, "y")
    known = []
    for entry, each in enumerate(results.standings):
        effort, found = getattr(each, f"{unit}_per_move"), measure.estimate(each)
        if effort is not None and found is not None:
            known.append(effort)
            color, name = plots.color(entry), plots.label(each.name)
            axes.errorbar(
                effort, found.value, _errors(found), fmt="o", capsize=3, color=color, label=name
            )
    if not known:
        plots.say_empty(axes, _UNCOUNTED)
    elif 0 < 10 * min(known) < max(known):
        axes.set_xscale("log")
    elif most := max(known):
        axes.set_xlim(-0.03 * most, 1.1 * most)
    plots.plain_numbers(axes.xaxis)
    return plots.finished(axes)


def samples_by_move(results: Results) -> Figure:
    title = f"Samples over the course of a game\n{heading(results)}"
    axes = plots.new_axes(title, "the bot's move number", "mean samples")
    curves = _mean_samples(results.games())
    for entry, curve in sorted(curves.items()):
        name = plots.label(results.standings[entry].name)
        axes.plot(range(1, len(curve) + 1), curve, ".-", color=plots.color(entry), label=name)
    if not curves:
        plots.say_empty(axes, _UNCOUNTED)
    axes.xaxis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1))
    plots.plain_numbers(axes.yaxis)
    return plots.finished(axes)


def _mean_samples(games: Iterable[StoredGame]) -> dict[int, list[float]]:
    sums: dict[int, list[list[float]]] = collections.defaultdict(list)
    for stored in games:
        turns = [0] * len(stored["entries"])
        for seat, samples in zip(stored["moves"]["seat"], stored["moves"]["samples"], strict=True):
            if samples is not None and turns[seat] < _LONGEST_CURVE:
                curve = sums[stored["entries"][seat]]
                if len(curve) == turns[seat]:
                    curve.append([0, 0])
                curve[turns[seat]][0] += samples
                curve[turns[seat]][1] += 1
                turns[seat] += 1
    return {entry: [total / count for total, count in curve] for entry, curve in sums.items()}


PLOTS: dict[str, Callable[[Results], Figure]] = {
    "standings": lambda results: _ranking(results, _leading(results)),
    "scores": lambda results: _ranking(results, _SCORE),
    "returns": lambda results: _ranking(results, _RETURN),
    "budgets": by_budget,
    "samples": lambda results: _by_effort(results, "samples"),
    "time": lambda results: _by_effort(results, "seconds"),
    "moves": samples_by_move,
}
