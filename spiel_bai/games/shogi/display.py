"""Shogi's board and notation. Moves are shown as in USI, and can be typed in Western notation."""

import functools
import itertools
import re
from collections.abc import Iterator

import pyspiel

from spiel_bai.games.shared.grid import Grid, touches
from spiel_bai.games.shogi.finish import SKIP_DROPS
from spiel_bai.games.shogi.sfen import FILES, RANKS, hands_of, rows_of
from spiel_bai.games.spec.board import Board, Line, Piece, Side, Touch, held
from spiel_bai.games.spec.notation import Notation
from spiel_bai.games.spec.style import Figure, Style

_GRID = Grid(RANKS, FILES)
_NAMES, _LETTERS = ("Black", "White"), ("KRBGSNLP", "krbgsnlp")
_RANK_NUMBERS = str.maketrans(RANKS, "123456789")
_NICKNAMES = {"+R": "D", "+B": "H", "+P": "T"}
"""Dragon, horse and tokin."""
_ZONES = [Line((-0.5, y), (8.5, y)) for y in (2.5, 5.5)]
"""A piece may promote in the three far ranks."""
_KINDS = {
    "K": ("king", "玉"),
    "R": ("rook", "飛"),
    "B": ("bishop", "角"),
    "G": ("gold general", "金"),
    "S": ("silver general", "銀"),
    "N": ("knight", "桂"),
    "L": ("lance", "香"),
    "P": ("pawn", "歩"),
    "+R": ("dragon", "龍"),
    "+B": ("horse", "馬"),
    "+S": ("promoted silver", "全"),
    "+N": ("promoted knight", "圭"),
    "+L": ("promoted lance", "杏"),
    "+P": ("tokin", "と"),
}
_FIGURES = {
    mark: Figure("wedge", name, letter, character)
    for letter, (name, character) in _KINDS.items()
    for mark in (letter, letter.lower())
}
_NUMBER_OR_REMARK = re.compile(r"(?<!\S)\d+\.+(?=\d[a-i])|[!?]+")


def _piece(mark: str, count: int = 1) -> Piece:
    return Piece(mark, int(mark.islower()), number=count)


def _side(player: int, hands: dict[str, int]) -> Side:
    letters = _LETTERS[player]
    hand = [_piece(letter, hands[letter]) for letter in letters if letter in hands]
    return Side(_NAMES[player], [_piece(letter) for letter in letters], hand=hand)


def _touch(state: pyspiel.State, action: int) -> Touch:
    usi = state.action_to_string(action)
    if usi[1] != "*":
        return Touch((usi[:2], usi[2:4]))
    return Touch((held(usi[0].lower() if state.current_player() else usi[0]), usi[2:]), "drop")


def _status(state: pyspiel.State) -> str:
    if not state.in_check():
        return ""
    plight = "in check" if state.board().has_legal_moves(SKIP_DROPS) else "checkmated"
    return f"{_NAMES[str(state).split()[1] == 'w']} is {plight}."


def board(state: pyspiel.State) -> Board:
    sfen = str(state)
    rows = [[_piece(mark) if mark else None for mark in row] for row in rows_of(sfen)]
    return Board(
        sides=(_side(0, hands_of(sfen)), _side(1, hands_of(sfen))),
        help="Type two squares, as in 7g7f, and add + to promote. Drop a piece as in P*5e.",
        cells=_GRID.cells(rows),
        moves=touches(state, functools.partial(_touch, state)),
        lines=_ZONES,
        captions=_GRID.captions(),
        status=_status(state),
        bottom=0,
        pitch=(4, 2),
        style=Style(figures=_FIGURES, hand_size=7),
    )


@functools.lru_cache(maxsize=8)
def _pieces(sfen: str) -> dict[str, str]:
    rows = rows_of(sfen)
    return {_GRID.name(r, c): rows[r][c].upper() for r in range(9) for c in range(9)}


def _western(state: pyspiel.State, action: int) -> Iterator[str]:
    """Such as P-7f, Bx88+ and G6i-5h. Only punctuation tells some apart, so each is exact."""
    usi = state.action_to_string(action)
    source, target = usi[:2], usi[2:4]
    targets = (target, target.translate(_RANK_NUMBERS))
    if source[1] == "*":
        for letter in (source[0], source[0].lower()):
            yield f"{letter}{target}"
            yield from (f"{letter}{sign}{square}" for sign in "*'@" for square in targets)
        return
    pieces = _pieces(str(state))
    piece = pieces[source]
    letters = {piece, piece.lower(), _NICKNAMES.get(piece, piece)}
    signs = ("x", "-", "") if pieces[target] else ("-", "")
    endings = ("+",) if usi.endswith("+") else ("=", "")
    squares = zip((source, source.translate(_RANK_NUMBERS)), targets, strict=True)
    for (origin, square), sign, ending in itertools.product(squares, signs, endings):
        for letter in letters:
            yield f"{letter}{origin}{sign}{square}{ending}"
            if sign or square.isdigit():  # S5e is the drop, if there is one.
                yield f"{letter}{sign}{square}{ending}"
        if not square.isdigit():
            yield f"{origin}{sign}{square}{ending}"


NOTATION = Notation(
    drop_mark="*",
    spellings=_western,
    transcript=lambda state, text: _NUMBER_OR_REMARK.sub("", text),
)
