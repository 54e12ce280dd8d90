"""Renders a position in a terminal."""

import math
import re
from collections.abc import Collection, Iterable, Sequence

import pyspiel
from rich.cells import cell_len
from rich.text import Text

from spiel_bai.games.go.display import komi_words
from spiel_bai.games.shared.keys import state_text
from spiel_bai.games.spec.board import STACK_HEIGHT, Board, Cell, Piece, Place, Side
from spiel_bai.games.spec.registry import spec_of
from spiel_bai.records.game_record import GameRecord
from spiel_bai.records.notation import steps_of
from spiel_bai.records.turns import last_turn
from spiel_bai.reports.canvas import Canvas, Spot
from spiel_bai.reports.text import plain

_COLOURS = (
    *("red", "cyan", "yellow", "green", "magenta"),
    *("dodger_blue1", "dark_orange", "medium_purple", "hot_pink", "grey58"),
)
"""By seat. Each shows on a light background and on a dark one."""
_MARGIN = 3
"""Left of the first cell: a row's number and a bracket."""


def _strong(owner: int | None) -> str:
    return "bold" if owner is None else f"bold {_faint(owner)}"


def _faint(owner: int | None) -> str:
    return "dim" if owner is None else _COLOURS[owner % len(_COLOURS)]


def board_of(state: pyspiel.State, handicap: int = 0) -> Board | None:
    """`handicap` is a record's, whose own komi is then shown."""
    board, game = spec_of(state.get_game()).board(state), state.get_game()
    if board is None or not handicap or "komi" not in game.get_parameters():
        return board
    return board.with_goals("", komi_words(game.get_parameters()["komi"] - handicap, handicap))


def player_name(state: pyspiel.State, player: int) -> Text:
    return Text(side_names(state)[player], _strong(player))


def side_names(state: pyspiel.State) -> list[str]:
    if board := board_of(state):
        return [side.name for side in board.sides]
    return [f"player {player}" for player in range(state.num_players())]


def last_move(start: pyspiel.State, actions: Sequence[int]) -> list[str]:
    """The cells that show the last turn of a line that was a player's."""
    turn = None if board_of(start) is None else last_turn(start, actions)
    boards = ((board_of(before), action) for before, action in (steps_of(*turn) if turn else ()))
    return [cell for board, action in boards if board for cell in board.moves[action].marked()]


def winning_line(state: pyspiel.State, board: Board, last: Collection[str]) -> list[str]:
    """The cells of the row or the chain that has won, if any. `last` are the last move's."""
    finish = spec_of(state.get_game()).finish
    is_won = state.is_terminal() and len(set(state.returns())) > 1
    return sorted(finish.line(state, board.pictured(), last)) if finish and is_won else []


def record_view(
    game: pyspiel.Game, record: GameRecord, *, seat: int | None = None, ascii_only: bool
) -> Text:
    """The board at the record's end, with its last move."""
    marked, state = last_move(*record.line(game)), record.position.state(game)
    return board_view(state, marked, seat=seat, ascii_only=ascii_only, handicap=record.handicap)


def board_view(
    state: pyspiel.State,
    marked: Collection[str] = (),
    *,
    seat: int | None = None,
    ascii_only: bool = True,
    handicap: int = 0,
) -> Text:
    """The board as the player in `seat` sees it, with a winning line or `marked` in brackets."""
    board = board_of(state, handicap)
    if board is None:
        return _openspiels_text(state, ascii_only)
    picture = _Picture(board, seat, ascii_only)
    winning = {cell.name for cell in board.cells} & {*winning_line(state, board, marked)}
    lines = [*picture.lines(sorted(winning) or [*marked, *board.fresh]), *picture.legend()]
    if board.dice:
        lines.append(Text(f"Dice: {' '.join(map(str, board.dice))}", "bold"))
    if board.status:
        lines.append(Text(board.status))
    return Text("\n", no_wrap=True).join(lines)


def _openspiels_text(state: pyspiel.State, ascii_only: bool) -> Text:
    text = state_text(state)
    text = text.decode("latin-1") if isinstance(text, bytes) else text
    text = re.sub(r"\x1b\[[\d;]*m", "", text).expandtabs().rstrip()
    if ascii_only:  # Such as dots and boxes inside a wrapper.
        text = re.sub("[\u2500-\u257f]", "+", re.sub("[│╵╷]", "|", re.sub("[─╴╶]", "-", text)))
    return Text(plain(text).plain, no_wrap=True)


class _Picture:
    def __init__(self, board: Board, seat: int | None, ascii_only: bool) -> None:
        self._board, self._seat, self._ascii_only = board, seat, ascii_only
        self._sign = -1 if None not in (seat, board.bottom) and seat != board.bottom else 1
        self._canvas = Canvas(ascii_only=ascii_only)

    def _spot(self, place: Place, text: str = " ") -> Spot:
        """Where text begins, if its middle is to be at a place."""
        x, y = (
            math.floor(self._sign * a * b + 0.5)
            for a, b in zip(place, self._board.pitch, strict=True)
        )
        return x - len(text) // 2, y

    def _mark(self, piece: Piece) -> str:
        fits = not self._ascii_only and cell_len(piece.symbol) == len(piece.symbol) > 0
        return piece.symbol if fits else piece.mark

    def lines(self, marked: Collection[str]) -> list[Text]:
        board, canvas = self._board, self._canvas
        for line in board.lines:
            canvas.line(self._spot(line.start), self._spot(line.end), _faint(line.owner))
        for text, place, align in board.captions:
            canvas.write(self._spot(place, text if align == "centre" else " "), text, "dim")
        extents = {cell.name: self._paint(cell) for cell in board.cells}
        for name in marked:
            if name in extents:
                (column, row), width = extents[name]
                canvas.bracket((column - 1, row), (column + width, row))
        left = min((self._spot(cell.place)[0] for cell in board.cells), default=0)
        return canvas.lines(left - _MARGIN)

    def _paint(self, cell: Cell) -> tuple[Spot, int]:
        """Returns the start and the width of the cell's text, or of the top of its stack."""
        (x, y), piece = cell.place, cell.piece
        texts = [cell.blank] if piece is None else [self._mark(piece)]
        figure = self._board.style.figures.get(piece.mark) if piece else None
        if figure and figure.paint:
            return self._paint_block(cell.place, texts[0], *figure.paint)
        if piece is not None and cell.shape in ("stack_up", "stack_down"):
            texts *= min(piece.number, STACK_HEIGHT)
            texts[-1] = str(piece.number) if piece.number > STACK_HEIGHT else texts[-1]
        style = _faint(cell.owner) if piece is None else _strong(piece.owner)
        for level, text in enumerate(texts):
            spot = self._spot(
                (x, y - level if cell.shape == "stack_up" else y + level), text or " "
            )
            self._canvas.write(spot, text, style)
        return spot, len(text) or 1

    def _paint_block(self, place: Place, text: str, fill: str, ink: str) -> tuple[Spot, int]:
        """It fills all of its cell but the lines round it."""
        across, down = (units // 2 - 1 for units in self._board.pitch)
        (column, row), style = self._spot(place), f"{ink} on {fill}"
        for line in range(row - down, row + down + 1):
            self._canvas.write((column - across, line), " " * (2 * across + 1), style)
        self._canvas.write(spot := self._spot(place, text), text, style)
        return spot, len(text)

    def legend(self) -> list[Text]:
        """A line for each side, if there is more to say than its name."""
        rows = [self._about(side) for side in self._board.sides]
        if not any(rows):
            return []
        names = [
            f"{side.name}{' (you)' * (player == self._seat)}"
            for player, side in enumerate(self._board.sides)
        ]
        width = max(map(len, names)) + 2
        return [
            Text.assemble((name.ljust(width) if row else name, _strong(player)), "   ".join(row))
            for player, (name, row) in enumerate(zip(names, rows, strict=True))
        ]

    def _about(self, side: Side) -> list[str]:
        pieces = self._listed(side.pieces)
        parts = [
            "" if pieces == side.name else pieces,
            side.goal,
            "" if side.score is None else f"score {side.score}",
            f"in hand: {self._listed(side.hand)}" if side.hand else "",
        ]
        return [part for part in parts if part]

    def _listed(self, pieces: Iterable[Piece]) -> str:
        return " ".join(f"{self._mark(p)}{f'({p.number})' * (p.number > 1)}" for p in pieces)
