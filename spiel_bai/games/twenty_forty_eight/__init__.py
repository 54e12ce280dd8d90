"""2048, which ends as soon as its `max_tile` is made."""

from collections.abc import Hashable

import pyspiel

from spiel_bai.games.spec.finish import AT_THE_LIMIT, by_score
from spiel_bai.games.spec.game_spec import GameSpec
from spiel_bai.games.twenty_forty_eight.display import board, goal_of
from spiel_bai.games.twenty_forty_eight.notation import NOTATION
from spiel_bai.games.twenty_forty_eight.scores import score_range
from spiel_bai.games.twenty_forty_eight.tiles import tiles_of


def _key(state: pyspiel.State) -> Hashable:
    """Which tiles were just merged bears on the next legal moves, and shows nowhere else."""
    if state.is_chance_node():
        return tuple(state.history())
    return tuple(tiles_of(state)), state.move_number(), *state.returns(), *state.legal_actions()


def _reason(state: pyspiel.State) -> str:
    largest = max(tiles_of(state))
    if largest == goal_of(state):
        return f"The {largest} tile is made."
    is_at_limit = state.move_number() >= state.get_game().max_game_length()
    return f"{AT_THE_LIMIT if is_at_limit else 'No move is left.'} The largest tile is {largest}."


def _refusal(game: pyspiel.Game) -> str | None:
    goal = game.get_parameters()["max_tile"]
    if goal > 2:
        return None
    return f"2048 is over as it is dealt with max_tile={goal}. Give a larger tile, such as 2048."


SPEC = GameSpec(
    kernel=f"{__name__}.kernel",
    key=_key,
    suits_amaf=False,
    utility_range=score_range,
    notation=NOTATION,
    board=board,
    finish=by_score(_reason),
    refusal=_refusal,
)
