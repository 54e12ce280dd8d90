"""The board and notation of Mensch aergere dich nicht.

A piece is named by how far it has come: x0 is on x's start, and x40 to x43 are in its goal.
"""

import dataclasses
import functools
import itertools

import pyspiel

from spiel_bai.games.shared.grid import touches
from spiel_bai.games.spec.board import SEAT_MARKS, Board, Cell, Line, Piece, Side, Touch
from spiel_bai.games.spec.notation import Notation
from spiel_bai.games.spec.style import Icon, Style

Square = tuple[int, int]

_PASS, _ENTER, _FIRST_FIELD = 0, 1, 2
_LAST = 10
"""The index of the last row, and of the last column."""
_ARM = [(0, 4), (1, 4), (2, 4), (3, 4), (4, 4), (4, 3), (4, 2), (4, 1), (4, 0), (5, 0)]
_GOAL = [(1, 5), (2, 5), (3, 5), (4, 5)]
_YARD = [(0, 0), (1, 0), (1, 1), (0, 1)]
"""The squares of the top left yard. Pieces leave it from the last square."""
_ARROWS = ">v<^"
_ICONS: dict[str, Icon] = {">": "right", "v": "down", "<": "left", "^": "up"}
_STYLE = Style("paper", "holes", ("red", "yellow", "blue", "green"), "peg", dice_place=(5, 5))


def _turned(squares: list[Square], quarters: int) -> list[Square]:
    """A square, turned clockwise round the middle of the board."""
    for _ in range(quarters):
        squares = [(_LAST - y, x) for x, y in squares]
    return squares


_TRACK = [square for corner in range(4) for square in _turned(_ARM, corner)]


def _corner(state: pyspiel.State, player: int) -> int:
    is_opposite = state.get_game().get_parameters()["twoPlayersOpposite"]
    return player * (2 if is_opposite and state.num_players() == 2 else 1)


def _route(corner: int) -> list[Square]:
    return _turned(_TRACK + _GOAL, corner)


def _cell_name(square: Square) -> str:
    return f"column {square[0]} row {square[1]}"


def _standing(state: pyspiel.State, player: int, squares: list[Square]) -> list[Square]:
    """Those of the squares that have a piece of the player's."""
    rows = str(state).splitlines()
    return [(x, y) for x, y in squares if rows[y][2 * x] == str(player + 1)]


def _cells(state: pyspiel.State) -> list[Cell]:
    cells = {square: Cell(_cell_name(square), square, "point") for square in _TRACK}
    pieces = {}
    for player, mark in enumerate(SEAT_MARKS[: state.num_players()]):
        corner = _corner(state, player)
        route, yard = _route(corner), _turned(_YARD, corner)
        blanks = dict.fromkeys(yard, ".") | dict.fromkeys(_turned(_GOAL, corner), "#")
        for square, blank in (blanks | {route[0]: _ARROWS[corner]}).items():
            icon = _ICONS.get(blank, "")
            cells[square] = Cell(
                _cell_name(square), square, "point", None, blank, player, icon=icon
            )
        for square in _standing(state, player, route + yard):
            pieces[square] = Piece(
                mark if square in yard else f"{mark}{route.index(square)}", player
            )
    return [cell._replace(piece=pieces.get(square)) for square, cell in cells.items()]


def _lines(state: pyspiel.State) -> list[Line]:
    lines = [Line(*pair) for pair in itertools.pairwise([*_TRACK, _TRACK[0]])]
    for player in range(state.num_players()):
        route = _route(_corner(state, player))
        lines.append(Line(route[len(_TRACK) - 1], route[-1], player))
    return lines


def _die(state: pyspiel.State) -> int:
    return int(state.history()[-1]) + 1


def _touch(state: pyspiel.State, action: int) -> Touch:
    if action == _PASS:
        return Touch()
    player = state.current_player()
    corner, field = _corner(state, player), action - _FIRST_FIELD
    route = _route(corner)
    if action == _ENTER:
        start, end = _standing(state, player, _turned(_YARD, corner))[-1], route[0]
    else:
        start, end = route[field], route[field + _die(state)]
    return Touch((_cell_name(start), _cell_name(end)))


def _at_home(state: pyspiel.State, player: int) -> int:
    return len(_standing(state, player, _turned(_GOAL, _corner(state, player))))


def _side(state: pyspiel.State, player: int) -> Side:
    mark, corner, home = SEAT_MARKS[player], _corner(state, player), _at_home(state, player)
    goal = f"goes clockwise from {_ARROWS[corner]} to its goal #, and has {home} of 4 there"
    return Side(mark, [Piece(mark, player)], goal)


def _pictured(state: pyspiel.State, plain: Board) -> Board:
    homes = [_at_home(state, player) for player in range(state.num_players())]
    if len(homes) > 2:
        return plain.with_goals(*(f"{home} of 4 in its goal" for home in homes))
    goals = [f"goes clockwise, and has {home} of 4 in its goal" for home in homes]
    return dataclasses.replace(plain.with_goals(*goals), bottom=1)


def board(state: pyspiel.State) -> Board:
    mark = SEAT_MARKS[max(state.current_player(), 0)]
    return Board(
        sides=[_side(state, player) for player in range(state.num_players())],
        help=f"Type a piece as it is shown, as in {mark}12, or enter to bring one in with a 6.",
        cells=_cells(state),
        moves=touches(state, lambda action: _touch(state, action)),
        lines=_lines(state),
        dice=[_die(state)] if state.is_player_node() else [],
        pitch=(6, 2),
        style=_STYLE,
        relayout=functools.partial(_pictured, state),
    )


def _name(state: pyspiel.State, action: int) -> str:
    if state.is_chance_node():
        return str(action + 1)
    if action < _FIRST_FIELD:
        return "pass" if action == _PASS else "enter"
    return f"{SEAT_MARKS[state.current_player()]}{action - _FIRST_FIELD}"


def _spellings(state: pyspiel.State, action: int) -> list[str]:
    if state.is_chance_node() or action == _PASS:
        return []
    return ["in", "start"] if action == _ENTER else [f"field {action - _FIRST_FIELD}"]


NOTATION = Notation(name=_name, spellings=_spellings)
