"""The board of the chess family. White, who is player 1, has the capitals."""

import collections

import pyspiel

from spiel_bai.games.shared.fen import (
    PLAYER_NAMES,
    PROMOTED,
    board_and_pockets,
    is_in_check,
    pieces_of,
)
from spiel_bai.games.shared.grid import Grid
from spiel_bai.games.shared.lan import is_chess960
from spiel_bai.games.shared.san import FIGURINES, Move, UCIMove, moves_of
from spiel_bai.games.spec.board import Board, Piece, Side, Touch, held
from spiel_bai.games.spec.style import CHEQUERED, Chessman, Figure

_GRID = Grid.from_the_bottom(8, 8)
_LETTERS = ("kqrbnp", "KQRBNP")
_PROMOTIONS = "QRBNK"
_CHESSMEN: tuple[Chessman, ...] = ("king", "queen", "rook", "bishop", "knight", "pawn")
_FIGURES = {
    letter + promoted: Figure(chessman, label=promoted)
    for letters in _LETTERS
    for letter, chessman in zip(letters, _CHESSMEN, strict=True)
    for promoted in ("", "~")
}
_HELP = {
    "chess": "Type a move, as in e4, Nf3, O-O or e8=Q, or its two squares, as in g1f3.",
    "antichess": "Type a move, as in e3, Nf3 or g1f3. If you can capture, you must.",
    "crazyhouse": "Type a move, as in e4, Nf3, O-O or g1f3, or drop a piece, as in N@f3.",
}


def _piece(letter: str, count: int = 1) -> Piece:
    mark = PROMOTED.get(letter, letter)
    return Piece(mark, int(letter.isupper()), FIGURINES[mark[0]] + mark[1:], count)


def _side(player: int, pockets: str, goal: str) -> Side:
    counts, letters = collections.Counter(pockets), _LETTERS[player]
    hand = [_piece(letter, counts[letter]) for letter in letters if counts[letter]]
    return Side(PLAYER_NAMES[player], [_piece(letter) for letter in letters], goal, hand)


def _touch(state: pyspiel.State, move: Move) -> Touch:
    if not move.source:
        mark = move.piece if state.current_player() else move.piece.lower()
        return Touch((held(mark), move.target), "drop")
    if move.rook and is_chess960(state.get_game()):
        return Touch((move.source, move.rook), lands=(move.target,))
    return Touch((move.source, move.target), rank=_PROMOTIONS.index(move.promotion.upper()))


def _goal(game: pyspiel.Game) -> str:
    if game.get_type().short_name == "antichess":
        return "wins by losing every piece"
    return "king to the centre wins" if game.get_parameters().get("king_of_hill") else ""


def _status(state: pyspiel.State, ranks: str) -> str:
    if state.is_chance_node():
        return "The order of the pieces is about to be picked at random."
    side, notes = str(state).split()[1], []
    if state.get_game().get_type().short_name != "antichess" and is_in_check(ranks, side):
        plight = "in check" if state.board().has_legal_moves() else "checkmated"
        notes.append(f"{PLAYER_NAMES[side == 'w']} is {plight}.")
    if PROMOTED.keys() & ranks:
        notes.append("A piece with ~ was promoted, and is a pawn again once it is taken.")
    return " ".join(notes)


def board(uci_move: UCIMove, state: pyspiel.State) -> Board:
    game, (ranks, pockets) = state.get_game(), board_and_pockets(str(state))
    letters = pieces_of(ranks)
    if state.is_chance_node():
        letters = {square: letter for square, letter in letters.items() if letter in "Pp"}
    pieces = {square: _piece(letter) for square, letter in letters.items()}
    has_drops = game.get_type().short_name == "crazyhouse"
    return Board(
        sides=(_side(0, pockets, _goal(game)), _side(1, pockets, _goal(game))),
        help=_HELP[game.get_type().short_name],
        cells=_GRID.cells([[pieces.get(_GRID.name(r, c)) for c in range(8)] for r in range(8)]),
        moves={action: _touch(state, move) for action, move in moves_of(uci_move, state).items()},
        captions=_GRID.captions(),
        status=_status(state, ranks),
        bottom=1,
        pitch=(3, 1),
        style=CHEQUERED._replace(figures=_FIGURES, hand_size=5 if has_drops else 0),
    )
