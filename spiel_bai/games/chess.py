"""Chess. It has no key, since a repetition can depend on the whole history."""

import functools

import pyspiel

from spiel_bai.games.shared.chess_finish import FINISH
from spiel_bai.games.shared.chessboard import board
from spiel_bai.games.shared.fen import SETUP, uci_start
from spiel_bai.games.shared.lan import fen_to_play_on, lan_move, lan_position
from spiel_bai.games.shared.san import algebraic
from spiel_bai.games.spec.game_spec import GameSpec, in_pairs
from spiel_bai.games.spec.protocols import UCIDialect

_uci_move = functools.partial(lan_move, pyspiel.chess)


def _uci_actions(state: pyspiel.State) -> list[int]:
    """OpenSpiel's chess lists no moves without mating material. Its crazyhouse has no such draw."""
    if not state.is_terminal():
        return list(state.legal_actions())
    twin = pyspiel.load_game("crazyhouse").new_initial_state(fen_to_play_on(state))
    names = (lan_move(pyspiel.crazyhouse, twin, action) for action in twin.legal_actions())
    return list(map(state.parse_move_to_action, names))


_UCI = UCIDialect(
    lambda game: None,
    functools.partial(lan_position, pyspiel.chess),
    _uci_move,
    uci_start,
    fen_to_play_on,
    _uci_actions,
)

SPEC = GameSpec(
    piece_values=in_pairs(0, 9, 5, 3.2, 3, 1),  # King, queen, rook, bishop, knight, pawn.
    notation=algebraic(_uci_move),
    board=functools.partial(board, _uci_move),
    finish=FINISH,
    setup=SETUP,
    uci=_UCI,
)
