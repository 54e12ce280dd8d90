"""What PGN and SGF both write of a record."""

from collections.abc import Iterator, Sequence

import pyspiel

from spiel_bai.records.formats.format import single_line
from spiel_bai.records.game_record import GameRecord, Result
from spiel_bai.records.positions import Position


def moves_from(
    ply: int, game: pyspiel.Game, record: GameRecord
) -> Iterator[tuple[pyspiel.State, int, str]]:
    """Each move of a player, with its comment and the state before it, which then changes."""
    actions, fen = record.position
    state = Position(actions[:ply], fen).state(game)
    for played, action in enumerate(actions[ply:], ply + 1):
        if not state.is_chance_node():
            yield state, action, single_line(record.comments.get(played, ""))
        state.apply_action(action)


def last_word(result: Result | None, colours: Sequence[str]) -> str:
    """Why the game ended, if its rules did not end it."""
    if result is None:
        return ""
    if result.forfeit is not None:
        return f"{colours[result.forfeit.seat]} forfeits: {single_line(result.forfeit.cause)}"
    if result.quitter is not None:
        return f"{colours[result.quitter]} resigns"
    return "Cut short, and counted as a draw" if result.ending == "cut_short" else ""


def names_of(record: GameRecord) -> list[str]:
    return [single_line(name) or "?" for name in record.names]
