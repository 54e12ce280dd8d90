"""A tournament, in pictures."""

import collections
from collections.abc import Callable, Iterable

from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from spiel_bai.reports import plots
from spiel_bai.reports.standings import heading, ranked
from spiel_bai.tournament.results import Results, Standing
from spiel_bai.tournament.stored_game import StoredGame

_LONGEST_CURVE = 300
_UNCOUNTED = "No bot here has said how many samples it took."


def _errors(each: Standing) -> list[list[float]]:
    return [[max(each.score - each.score_low, 0)], [max(each.score_high - each.score, 0)]]


def scores(results: Results) -> Figure:
    order, title = ranked(results), f"Scores, with 95% intervals\n{heading(results)}"
    axes = plots.new_axes(title, "share of the points", "", height=1.8 + 0.4 * len(order))
    for place, each in enumerate(order):
        color = plots.color(results.standings.index(each))
        axes.errorbar(each.score, place, xerr=_errors(each), fmt="o", capsize=3, color=color)
    axes.set_yticks(range(len(order)), [plots.label(each.name) for each in order])
    axes.set(xlim=(-0.02, 1.02), ylim=(len(order) - 0.5, -0.5))
    axes.axvline(0.5, color="0.5", linewidth=0.7)
    plots.percent_ticks(axes.xaxis)
    return plots.finished(axes)


def scores_by_budget(results: Results) -> Figure:
    title = f"Scores, with 95% intervals, against the budget\n{heading(results)}"
    games = list(dict.fromkeys(results.game_names)) if results.budgets else [""]
    columns = min(len(games), 2)
    panels = plots.new_panels(title, len(games), 1.3 + 3 * -(-len(games) // columns), columns)
    if not results.budgets:
        plots.say_empty(panels[0], "This run has one budget. Play another, with budgets.")
        return plots.figure_of(panels[0])
    for axes, game in zip(panels, games, strict=True):
        sections = [section for section in results.sections if section.game == game]
        for entry, bot in enumerate(results.standings):
            points = [
                (section.budget, each.score, each.score_low, each.score_high)
                for section in sections
                if section.budget and any((each := section.standings[entry]).pairs)
            ]
            plots.share_curve(axes, points, entry, bot.name)
        axes.set_title(plots.label(game).strip(), size="medium")
        axes.set(xlabel="cap on samples a move", ylim=(-0.02, 1.02))
        plots.budget_ticks(axes, results.budgets)
        plots.percent_ticks(axes.yaxis)
    for axes in panels[::columns]:
        axes.set_ylabel("share of the points")
    return plots.finished(panels[columns - 1])


def _score_against(results: Results, unit: str) -> Figure:
    title = f"Scores, with 95% intervals, against the {unit} taken\n{heading(results)}"
    axes = plots.new_axes(title, f"{unit} a move", "share of the points")
    axes.set(ylim=(-0.02, 1.02))
    plots.percent_ticks(axes.yaxis)
    known = []
    for entry, each in enumerate(results.standings):
        if (effort := getattr(each, f"{unit}_per_move")) is not None:
            known.append(effort)
            color, name = plots.color(entry), plots.label(each.name)
            axes.errorbar(
                effort, each.score, _errors(each), fmt="o", capsize=3, color=color, label=name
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
        turns = [0, 0]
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
    "scores": scores,
    "budgets": scores_by_budget,
    "samples": lambda results: _score_against(results, "samples"),
    "time": lambda results: _score_against(results, "seconds"),
    "moves": samples_by_move,
}
