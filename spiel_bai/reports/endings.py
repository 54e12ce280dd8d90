"""How a game ended, in words."""

from collections.abc import Sequence

import pyspiel

from spiel_bai.games.spec.registry import spec_of
from spiel_bai.records.game_record import Result, winner_of


def ending_text(result: Result, names: Sequence[str]) -> str:
    if result.forfeit is not None:
        return f"{names[result.forfeit.seat]} forfeits: {result.forfeit.cause}"
    if result.ending == "resigned" and result.winner is not None:
        return f"{names[1 - result.winner]} resigns, and {names[result.winner]} wins."
    if result.ending == "cut_short":
        return "Cut short, and counted as a draw."
    return "A draw." if result.winner is None else f"{names[result.winner]} wins."


def reason_of(result: Result, end: pyspiel.State, sides: Sequence[str]) -> str:
    """Why, where `ending_text` does not say. A file's result need not be that of the rules."""
    if result.ending == "cut_short":
        return "It has no legal move, or has reached the move limit."
    if result.ending != "finished":
        return ""
    if result.reason:
        return f"The record says: {result.reason}."
    if not end.is_terminal() or winner_of(end.returns(), None) != result.winner:
        return "That is the record's result, and it gives no reason."
    spec, winner = spec_of(end.get_game()), result.winner
    if spec.finish is None:
        return "The game's rules end it with returns of {:g} and {:g}.".format(*end.returns())
    reason = spec.finish.draw if winner is None else spec.finish.win
    text = reason if isinstance(reason, str) else reason(end)
    return text.format(winner=sides[winner or 0], loser=sides[1 - (winner or 0)]) + _score(end)


def _score(end: pyspiel.State) -> str:
    board = spec_of(end.get_game()).board(end)
    scores = [side.score for side in board.sides if side.score is not None] if board else []
    return f" The score is {max(scores)} to {min(scores)}." if scores else ""
