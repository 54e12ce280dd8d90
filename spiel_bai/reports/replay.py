"""A stored game, move by move."""

from collections.abc import Sequence

import pyspiel
from rich.console import Group
from rich.text import Text

from spiel_bai.adapters.notation import labels_of
from spiel_bai.adapters.positions import Position
from spiel_bai.reports.boards import board_view
from spiel_bai.reports.text import duration, figure, plain
from spiel_bai.tournament.record import Record, first_seat_score


def replay_view(game: pyspiel.Game, record: Record, names: Sequence[str]) -> Group:
    Position(tuple(record["actions"]), record["fen"]).state(game)  # Checks every action.
    state, figures = Position(fen=record["fen"]).state(game), record["moves"]
    efforts = zip(figures["samples"], figures["seconds"], figures["certified"], strict=True)
    parts: list[Text] = [plain(f"Game {record['id']}: {names[0]} against {names[1]}", "bold")]
    for ply, action in enumerate(record["actions"]):
        who, note = "chance" if state.is_chance_node() else names[state.current_player()], ""
        if ply < record["opening"]:
            who = "opening"
        elif not state.is_chance_node() and (effort := next(efforts, None)):
            note = (
                f"  ({figure(effort[0])} samples, {duration(effort[1])}{', certified' * effort[2]})"
            )
        parts.append(plain(f"\n{ply + 1}. {who}: {labels_of(state)[action]}{note}"))
        before, state = state, state.child(action)
        parts.append(board_view(state, before))
    parts.append(plain(f"\n{_ending(record, names)}", "bold"))
    if record["raised"] is not None:
        parts.append(plain(record["raised"]["traceback"].rstrip()))
    return Group(*parts)


def _ending(record: Record, names: Sequence[str]) -> str:
    if (forfeit := record["forfeit"]) is not None:
        return f"{names[forfeit['seat']]} forfeits: {forfeit['cause']}"
    if record["ending"] == "cut_short":
        return "Cut short, and counted as a draw."
    score = first_seat_score(record)
    return "A draw." if score == 0.5 else f"{names[1 - int(score)]} wins."
