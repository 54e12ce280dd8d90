"""Why a game of go has ended."""

import pyspiel

from spiel_bai.games.go.stones import scoring_board, stones_of, whites_bonus
from spiel_bai.games.spec.finish import Finish


def margin(state: pyspiel.State) -> float:
    game = state.get_game()
    board, _ = scoring_board(stones_of(state), game.get_parameters()["board_size"])
    return float(abs(board.area_score() - whites_bonus(game)))


def _cause(state: pyspiel.State) -> str | None:
    game = state.get_game()
    if state.history()[-2:] == 2 * [game.num_distinct_actions() - 1]:
        return "Both sides passed."
    if len(state.history()) >= game.max_game_length():
        return f"The game has reached OpenSpiel's move limit, {game.max_game_length():,}."
    return None


def _win(state: pyspiel.State) -> str:
    return (
        f"{_cause(state)} By area, with every stone alive, the margin is {margin(state):g} points."
    )


def _draw(state: pyspiel.State) -> str:
    if margin(state) or _cause(state) is None:
        return "A position has come back, which OpenSpiel counts as a draw."
    return f"{_cause(state)} The areas are level."


FINISH = Finish(_win, _draw)
