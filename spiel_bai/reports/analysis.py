"""A Decision in words, and as a table."""

from collections.abc import Callable, Iterable, Sequence

import pyspiel
from rich.console import Group
from rich.text import Text

from spiel_bai.bots.frontier import FrontierBot
from spiel_bai.bots.interface import options_of
from spiel_bai.bots.searching import SearchingBot
from spiel_bai.core.decision import (
    Claims,
    Decision,
    Move,
    Play,
    chosen_move,
    is_proved,
    known_value,
    state_of,
    sureness,
)
from spiel_bai.core.plays import plays_of
from spiel_bai.core.shown import counted
from spiel_bai.games.spec.registry import spec_of
from spiel_bai.reports.text import duration, figure, plain, table_of
from spiel_bai.reports.units import Units, units_without_equity

Namer = Callable[[Play], str]

WHY_IT_ENDED = {
    "confident": "its rule was satisfied",
    "solved": "it solved the position",
    "forced": "there is one move",
    "samples": "it ran out of samples",
    "cost": "it reached its cap on cost",
    "time": "it ran out of time",
    "stopped": "it was stopped",
    "expanding": "expanding took its share of the time",
}
"""By `Decision.stop`, and for two more causes that a Decision calls time."""
_AFTERWORDS = {
    "confident": ", but no theorem covers that rule here",
    "expanding": ", and reached only depth {depth}. Raise the seconds, or lower the depth",
}
_CAVEAT = "That is not perfect play, and it may still be a mistake."
_FIGURES_WIDTH, _NARROWEST_BAR, _WIDEST_BAR = 36, 8, 40
"""In characters. The figures are a row's value, interval and samples."""


def value_text(move: Move | Play, units: Units) -> str:
    return "-" if known_value(move) is None else units.value_text(move.value)


def units_in(decision: Decision) -> Units:
    """The scale from 0 to 1, unless its game has a score or payoffs and is still known."""
    state = state_of(decision)
    return Units() if state is None else units_without_equity(state.get_game())


def _proved_result(move: Move, units: Units) -> str:
    if move.lower != move.upper:
        return "no other move is better"
    results = {1.0: "a win", 0.0: "a loss"} | ({} if units.rivals else {0.5: "an even game"})
    worth = f"worth {units.value_text(move.value)}"
    return worth if units.is_a_score else results.get(move.value, worth)


def short_verdict(decision: Decision, basis: str = "samples") -> str:
    """How sure a bot was, and what that took. `basis` is as for `sureness`."""
    move, sure, units = chosen_move(decision), sureness(decision, basis), units_in(decision)
    sure += " (maximin)" * bool(decision.certified and units.rivals)
    effort = f"{decision.samples:,} samples, {duration(decision.seconds)}"
    if len(decision.shortlist) > 1:
        return f"one of a shortlist of {len(decision.shortlist)}; {effort}"
    if decision.stop == "forced":
        return "the only move"
    if is_proved(decision):
        return f"{sure}, {_proved_result(move, units)}; {effort}"
    if known_value(move) is None:
        return f"{sure}; {effort}"
    value, *ends = (units.value_text(each, 1) for each in (move.value, move.lower, move.upper))
    if units.is_in_points:
        return f"{units.name} {value} ({' to '.join(ends)}), {sure}; {effort}"
    return f"value {value} ({'-'.join(ends)}), {sure}; {effort}"


def _promise(decision: Decision, claims: Claims, units: Units) -> str:
    """It completes 'the move is ...'."""
    guarantee, points = claims.guarantee, float(f"{units.span * claims.epsilon:.2g}")
    if units.is_a_score:
        guarantee = guarantee.replace(f" {claims.epsilon:g} of", f" {points:,g} points of")
    sentences = [f"{guarantee}, judged by {claims.basis} at depth {decision.depth}."]
    if units.is_equity and claims.epsilon:
        sentences.append(f"That is {points:.2g} in equity.")
    if claims.horizon:
        sentences.append(
            f"A rollout plays {counted(claims.horizon, 'move')} by the learnt value, ends at that "
            "value, has the luck of any dice taken out, and is clipped to the range of results."
        )
    sentences.append(_CAVEAT)
    if claims.could_be_guided:
        sentences.append("Guided rollouts play far better: try rollout=guided,epsilon=0.005.")
    return " ".join(sentences)


def cause_of(bot: SearchingBot, decision: Decision, *, was_stopped: bool) -> str:
    """A key of WHY_IT_ENDED."""
    if decision.stop != "time":
        return decision.stop
    if was_stopped:
        return "stopped"
    asked = getattr(options_of(bot), "depth", None) if isinstance(bot, FrontierBot) else None
    return "expanding" if decision.depth < (asked or 0) else "time"


def meaning(decision: Decision, name: Namer, claims: Claims, units: Units, cause: str) -> str:
    """What is certified, in plain words, or else why the search ended."""
    verdict = _verdict(decision, name, claims, units, cause)
    if not (units.rivals and claims.is_maximin) or decision.stop == "forced":
        return verdict
    others = "the other player plays" if units.rivals == 1 else "all of the others play"
    return f"{verdict} These are maximin values: what the mover gets if {others} against it."


def _verdict(decision: Decision, name: Namer, claims: Claims, units: Units, cause: str) -> str:
    plays, promise = plays_of(decision), _promise(decision, claims, units)
    label, sure = name(plays[0]), sureness(decision, claims.basis).capitalize()
    why = WHY_IT_ENDED[cause] + _AFTERWORDS.get(cause, "").format(depth=decision.depth)
    if len(decision.shortlist) > 1:
        listed = ", ".join(map(name, plays[: len(decision.shortlist)]))
        if is_proved(decision):
            return f"{sure}: under perfect play, no other move is better than any of {listed}."
        if decision.certified:
            return f"{sure}: the shortlist is {listed}. Each is {promise}"
        best = f"the {len(decision.shortlist)} best"
        return f"{sure}: {listed} looked {best} when the search ended; {why}."
    if decision.stop == "forced":
        return f"{label} is the only legal move."
    if is_proved(decision):
        result = _proved_result(chosen_move(decision), units)
        return f"{sure}: {label} is a best move under perfect play ({result})."
    if decision.certified:
        return f"{sure}: {label} is {promise}"
    return f"{sure}: {label} looked best when the search ended; {why}."


def fidelities_view(decision: Decision, claims: Claims) -> Group:
    """What each fidelity was used for, if the bot has several."""
    if len(claims.fidelities) < 2:
        return Group()
    table = table_of("fidelity", "samples", "cost of one", "share of the cost", "measured bias")
    columns = decision.fidelity_samples, decision.fidelity_costs, decision.fidelity_biases
    for name, samples, cost, bias in zip(claims.fidelities, *columns, strict=True):
        share = f"{samples * (cost or 0) / decision.cost:.0%}" if decision.cost else "-"
        shown = "-" if bias is None else f"{bias:.3f}"
        table.add_row(plain(name), f"{samples:,}", figure(cost), share, shown)
    return Group(plain(""), table)


def remarks(claims: Claims, game: pyspiel.Game) -> list[str]:
    """Which learnt value was used, and what else a person should know of the figures."""
    spec = spec_of(game)
    used = f"It used {claims.value}." if claims.value else "It used no learnt value."
    value = claims.caveat or (used if claims.value or spec.is_rolled_out else None)
    return [remark for remark in (value, spec.remark(game)) if remark]


def loss_against(best: Play, play: Play) -> tuple[float, float, float] | None:
    """How much less a play is worth, and the interval that follows from the two plays' own."""
    if play is best:
        return 0.0, 0.0, 0.0
    if known_value(best) is None or known_value(play) is None:
        return None
    return best.value - play.value, best.lower - play.upper, best.upper - play.lower


def _bar(move: Play, width: int) -> Text:
    low, middle, high = (
        min(int(x * width), width - 1) for x in (move.lower, move.value, move.upper)
    )
    bar = Text("·" * low, "dim")
    mark = "=" if known_value(move) is None else "|"
    bar.append("=" * (middle - low) + mark + "=" * (high - middle), "not dim cyan")
    return bar.append("·" * (width - 1 - high))


def moves_view(decision: Decision, name: Namer, width: int, most: int) -> Group:
    """The best plays first, each with a bar for its interval. `width` is the terminal's."""
    plays = plays_of(decision)[:most]
    bar_width = min(width - _FIGURES_WIDTH - max(len(name(play)) for play in plays), _WIDEST_BAR)
    scale = [f"{'0':<{bar_width - 1}}1"] if bar_width >= _NARROWEST_BAR else []
    rows: Iterable[list[str | Text]] = (
        [
            value_text(play, Units()),
            f"{play.lower:.2f}-{play.upper:.2f}",
            *(_bar(play, bar_width) for _ in scale),
        ]
        for play in plays
    )
    return _table(decision, name, ["move", "value", "interval", *scale], rows)


def losses_view(
    decision: Decision, name: Namer, units: Units, most: int, *, is_guide: bool
) -> Group:
    """The best plays first, each with its loss. It is for intervals too narrow for a bar."""
    best, *others = plays_of(decision)[:most]

    def row(play: Play) -> list[str]:
        # A proved score and a mean of random play are far apart, even for moves that are as good.
        is_unlike = units.is_a_score and is_proved(decision) and play.lower < play.upper
        loss = None if play is best or is_unlike else loss_against(best, play)
        return [value_text(play, units), *(units.loss_text(*loss) if loss else ["", ""])]

    what = "move" if units.is_a_score else "play"
    headings = [what, units.name, "loss", "a rough guide" if is_guide else "its interval"]
    return _table(decision, name, headings, map(row, [best, *others]))


def _table(
    decision: Decision, name: Namer, headings: list[str], rows: Iterable[Sequence[str | Text]]
) -> Group:
    plays, table = plays_of(decision), table_of(*headings, "samples")
    for play, row in zip(plays, rows, strict=False):
        style = "bold" if play is plays[0] else ""
        table.add_row(plain(name(play)), *row, f"{play.samples:,}", style=style)
    hidden = len(plays) - table.row_count
    leaves = f"{decision.leaves:,} {'leaf' if decision.leaves == 1 else 'leaves'}, "
    effort = (
        f"{f'{hidden} more {headings[0]}s. ' if hidden else ''}"
        f"{counted(decision.samples, 'sample')}, {leaves if decision.leaves else ''}"
        f"depth {decision.depth}, {duration(decision.seconds)}."
    )
    return Group(table, plain(effort, "dim"))
