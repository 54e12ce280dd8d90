"""A Decision in words, and as a table."""

from collections.abc import Mapping

from rich.console import Group
from rich.text import Text

from spiel_bai.decision import Decision, Move, chosen_move
from spiel_bai.reports.text import duration, plain, table_of
from spiel_bai.shown import sureness


def ranked_moves(decision: Decision) -> list[Move]:
    """The chosen move, and then the others from the best down."""
    return sorted(decision.moves, key=lambda move: (move.action != decision.action, -move.value))


def _proved_result(move: Move) -> str:
    if move.lower != move.upper:
        return "no other move is better"
    return {1.0: "a win", 0.0: "a loss", 0.5: "an even game"}.get(
        move.value, f"worth {move.value:.3f}"
    )


def short_verdict(decision: Decision) -> str:
    """How sure a bot was, and what that took."""
    move = chosen_move(decision)
    effort = f"{decision.samples:,} samples, {duration(decision.seconds)}"
    if len(decision.shortlist) > 1:
        return f"one of a shortlist of {len(decision.shortlist)}; {effort}"
    if decision.stop == "forced":
        return "the only move"
    if decision.stop == "solved":
        return f"solved, {_proved_result(move)}; {effort}"
    sure = sureness(decision.certified)
    return f"value {move.value:.2f} ({move.lower:.2f}-{move.upper:.2f}), {sure}; {effort}"


def meaning(
    decision: Decision, labels: Mapping[int, str], guarantee: str, *, was_stopped: bool
) -> str:
    """What is certified, in plain words. `guarantee` is what the bot promises."""
    label = labels[decision.action]
    if 1 < len(decision.shortlist) < len(decision.moves):
        return _shortlist_meaning(decision, labels, guarantee)
    if decision.stop == "forced":
        return f"{label} is the only legal move."
    if decision.stop == "solved":
        result = _proved_result(chosen_move(decision))
        return f"Certified: {label} is a best move under perfect play ({result})."
    if decision.certified:
        return (
            f"Certified: {label} is {guarantee} at depth {decision.depth}. "
            "That is near-best for those values, which is not perfect play."
        )
    reasons = {
        "confident": "its rule was satisfied, but no theorem covers that rule here",
        "samples": "it ran out of samples",
        "time": "it was stopped" if was_stopped else "it ran out of time",
    }
    return f"Not certified: {label} looked best when the search ended; {reasons[decision.stop]}."


def _shortlist_meaning(decision: Decision, labels: Mapping[int, str], guarantee: str) -> str:
    listed, size = (
        ", ".join(labels[action] for action in decision.shortlist),
        len(decision.shortlist),
    )
    if not decision.certified:
        return f"Not certified: {listed} looked the {size} best when the search ended."
    if decision.stop != "confident":
        return f"Certified: no other move is better than any of {listed}."
    return (
        f"Certified shortlist: {listed}. Each is {guarantee} at depth "
        f"{decision.depth}. That is near-best for those values, which is not perfect play."
    )


def _bar(move: Move, width: int) -> Text:
    low, middle, high = (
        min(int(x * width), width - 1) for x in (move.lower, move.value, move.upper)
    )
    bar = Text("·" * low, "dim")
    bar.append("=" * (middle - low) + "|" + "=" * (high - middle), "not dim cyan")
    return bar.append("·" * (width - 1 - high))


def moves_view(decision: Decision, labels: Mapping[int, str], width: int, most: int) -> Group:
    """The best moves first. `width` is the terminal's."""
    order = ranked_moves(decision)
    bar_width = min(width - 36 - max(len(labels[move.action]) for move in order[:most]), 40)
    scale = [f"{'0':<{bar_width - 1}}1"] if bar_width >= 8 else []
    table = table_of("move", "value", "interval", *scale, "samples")
    for move in order[:most]:
        table.add_row(
            plain(labels[move.action]),
            f"{move.value:.3f}",
            f"{move.lower:.2f}-{move.upper:.2f}",
            *(_bar(move, bar_width) for _ in scale),
            f"{move.samples:,}",
            style="bold" if move.action == decision.action else "",
        )
    hidden = f"{len(order) - most} more moves. " if len(order) > most else ""
    effort = (
        f"{hidden}{decision.samples:,} samples, {decision.leaves:,} leaves, "
        f"depth {decision.depth}, {duration(decision.seconds)}."
    )
    return Group(table, plain(effort, "dim"))
