"""Who played a stored game and how it ended, in words. Neither needs the game's rules."""

from collections.abc import Sequence

from spiel_bai.reports.endings import ending_text, scores_text
from spiel_bai.tournament.stored_game import StoredGame, lone_seat, record_of


def matchup_text(stored: StoredGame, names: Sequence[str]) -> str:
    """`names` are by seat."""
    if len(names) <= 2:
        return " against ".join(names)
    lone = lone_seat(stored)
    return f"{names[lone]} in seat {lone} against {names[lone - 1]}"


def result_text(stored: StoredGame, names: Sequence[str]) -> str:
    result = record_of(stored).result
    assert result is not None
    if names[2:]:
        names = [f"{name} in seat {seat}" for seat, name in enumerate(names)]
    if stored.get("scoring") != "pair" or result.forfeit is not None or not names[1:]:
        return ending_text(result, names)
    return scores_text(result, names)


def own_dice_text(stored: StoredGame) -> str:
    """Why a game that rolls its own dice is not shown on a board."""
    if stored.get("game_seed") is None:
        return "It rolled its own dice, which were not recorded."
    return (
        "It rolled its own dice, so it can only be played again from its seed: "
        f"`spiel-bai report DIR --replay {stored['id']}` does that."
    )
