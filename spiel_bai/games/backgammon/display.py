"""Backgammon's board. Cells are named by x's point numbers, and a person sees the mover's."""

import dataclasses
import functools

import pyspiel

from spiel_bai.games.backgammon.steps import (
    BAR,
    OFF,
    POINTS,
    Step,
    checkers_on,
    dice_of,
    opposite,
    steps_in,
)
from spiel_bai.games.backgammon.writing import word_for
from spiel_bai.games.shared.grid import touches
from spiel_bai.games.spec.board import Board, Caption, Cell, Halfway, Line, Piece, Side, Touch
from spiel_bai.games.spec.style import Style

_MARKS = "xo"
_TOP, _BOTTOM = 0, 10
_MIDDLE_ROW = (_TOP + _BOTTOM) / 2
_CHECKERS, _HYPER_CHECKERS = 15, 3
_QUADRANT = 6
"""The points in a home board, or in an outer board."""
_ROW = 2 * _QUADRANT
_LAST_OUTER_POINT = 3 * _QUADRANT
_HALF_COLUMN, _HALF_TRAY = 0.5, 0.75
"""Half the width of a point or the bar, and of the tray for checkers that are borne off."""
_BAR_COLUMN = _QUADRANT
_OFF_COLUMN = _ROW + _HALF_COLUMN + _HALF_TRAY
_OUTER_MIDDLE = (_QUADRANT - 1) / 2
_HOME_MIDDLE = _BAR_COLUMN + 1 + _OUTER_MIDDLE
_FRAME_GAP, _CAPTION_GAP = 1, 2
"""In rows, from the base of the points."""
_PITCH = (4, 1)


def _cell_name(player: int, point: int) -> str:
    if point in (BAR, OFF):
        return f"{word_for(point)} {_MARKS[player]}"
    return str(point if player == 0 else opposite(point))


def _column(point: int) -> float:
    """A point's column, which is the same in both players' numbers."""
    if point in (BAR, OFF):
        return _BAR_COLUMN if point == BAR else _OFF_COLUMN
    from_left = _ROW - point if point <= _ROW else point - _ROW - 1
    return from_left + (from_left >= _BAR_COLUMN)


def _is_at_top(player: int, point: int) -> bool:
    return (point > _ROW) == (player == 0)


def _owner(player: int, point: int) -> int | None:
    """Whose home board, bar or tray holds this point of the player's."""
    if point <= _QUADRANT or point not in POINTS:
        return player
    return 1 - player if point > _LAST_OUTER_POINT else None


def _stack(player: int, point: int, count: int) -> Cell:
    is_at_top, is_point = _is_at_top(player, point), point in POINTS
    return Cell(
        _cell_name(player, point),
        (_column(point), _TOP if is_at_top else _BOTTOM),
        "stack_down" if is_at_top else "stack_up",
        Piece(_MARKS[player], player, number=count) if count else None,
        blank="." if is_point else "",
        owner=_owner(player, point),
    )


def _counts(state: pyspiel.State, player: int) -> list[int]:
    """The player's checkers on each point, from off to the bar."""
    in_play = [checkers_on(state, player, point) for point in (*POINTS, BAR)]
    is_hyper = state.get_game().get_parameters()["hyper_backgammon"]
    total = _HYPER_CHECKERS if is_hyper else _CHECKERS
    return [total - sum(in_play), *in_play]


def _cells(counts: list[list[int]]) -> list[Cell]:
    cells: dict[str, Cell] = {}
    for player, own in enumerate(counts):
        for point, count in enumerate(own):
            if count or _cell_name(player, point) not in cells:
                cells[_cell_name(player, point)] = _stack(player, point, count)
    return list(cells.values())


def _captions(player: int) -> list[Caption]:
    above, below = _TOP - _CAPTION_GAP, _BOTTOM + _CAPTION_GAP
    return [
        Caption(word_for(point), (_column(point), above if _is_at_top(player, point) else below))
        for point in (OFF, *POINTS, BAR)
    ]


def _frame() -> list[Line]:
    top, bottom = _TOP - _FRAME_GAP, _BOTTOM + _FRAME_GAP
    columns = (
        -_HALF_COLUMN,
        _BAR_COLUMN - _HALF_COLUMN,
        _BAR_COLUMN + _HALF_COLUMN,
        _OFF_COLUMN - _HALF_TRAY,
        _OFF_COLUMN + _HALF_TRAY,
    )
    across = [Line((columns[0], y), (columns[-1], y)) for y in (top, bottom)]
    return across + [Line((x, top), (x, bottom)) for x in columns]


def _touch(state: pyspiel.State, action: int) -> Touch:
    player, steps = state.current_player(), steps_in(state, action)
    starts = [step.start for step in steps]
    return Touch(
        tuple(_cell_name(player, point) for step in steps for point in step),
        lands=tuple(_cell_name(player, step.end) for step in steps if step.end not in starts),
    )


def _mover(state: pyspiel.State) -> int:
    """Before a roll, the player who is about to make it."""
    if state.is_player_node():
        return int(state.current_player())
    return int("Previous player: 0" in str(state))


def _is_second_half(state: pyspiel.State) -> bool:
    return state.is_player_node() and "Extra turn: 1" in str(state)


def _numbering(state: pyspiel.State) -> str:
    return f"Points are numbered for {_MARKS[_mover(state)]}, who moves from 24 down to 1."


def _status(state: pyspiel.State) -> str:
    numbering = _numbering(state)
    if len(set(dice_of(state))) != 1:
        return numbering
    return f"{numbering} {'Two more' if _is_second_half(state) else 'Four'} moves to play."


def _side(player: int, counts: list[int]) -> Side:
    pips = sum(point * count for point, count in enumerate(counts))
    return Side(_MARKS[player], [Piece(_MARKS[player], player)], f"{pips} pips to go")


def _halfway(counts: list[list[int]], player: int, step: Step, die: int) -> Halfway:
    after = [list(own) for own in counts]
    after[player][step.start] -= 1
    after[player][step.end] += 1
    if step.end != OFF and after[1 - player][opposite(step.end)]:
        after[1 - player][opposite(step.end)] = 0
        after[1 - player][BAR] += 1
    unchanged = set(_cells(counts))
    changed = [cell for cell in _cells(after) if cell not in unchanged]
    return Halfway(changed, (_side(0, after[0]).goal, _side(1, after[1]).goal), die)


def _onward(state: pyspiel.State, action: int, point: int) -> list[tuple[str, ...]]:
    """How the checker on a point can go on, in the second half of a double."""
    player, after = state.current_player(), state.child(action)
    if after.current_player() != player:
        return []
    routes = set()
    for steps in (steps_in(after, each) for each in after.legal_actions()):
        if steps and steps[0].start == point:
            routes.add(tuple(steps[0]))
            if steps[1:] and steps[1].start == steps[0].end:
                routes.add((*steps[0], *steps[1]))
    return [tuple(_cell_name(player, each) for each in route) for route in sorted(routes)]


def _in_steps(state: pyspiel.State, counts: list[list[int]], plain: Board) -> dict[int, Touch]:
    """The moves, with what a picture needs to follow each as it is made."""
    player, moves = state.current_player(), dict(plain.moves)
    halfway = functools.cache(functools.partial(_halfway, counts, player))
    for action, touch in plain.moves.items():
        if (steps := steps_in(state, action))[1:]:
            die = state.spiel_move_to_checker_moves(player, action)[0].num
            onward = _onward(state, action, steps[-1].end)
            moves[action] = touch._replace(halfway=halfway(steps[0], die), onward=onward)
    return moves


def _pictured(state: pyspiel.State, counts: list[list[int]], plain: Board) -> Board:
    size = (_QUADRANT, _BOTTOM - _TOP + 1)
    halves = [
        Cell(name, (x, _MIDDLE_ROW), "panel", size=size)
        for name, x in (("outer", _OUTER_MIDDLE), ("home", _HOME_MIDDLE))
    ]
    return dataclasses.replace(
        plain,
        cells=[*halves, *plain.cells],
        moves=_in_steps(state, counts, plain),
        lines=(),
        dice=[*plain.dice] * (2 if len(set(plain.dice)) == 1 else 1),
        status=_numbering(state),
        used_dice=2 * _is_second_half(state),
        renamed={_cell_name(_mover(state), point): str(point) for point in POINTS},
    )


def board(state: pyspiel.State) -> Board:
    counts = [_counts(state, player) for player in (0, 1)]
    return Board(
        sides=(_side(0, counts[0]), _side(1, counts[1])),
        help="Type from/to for each checker, as in 24/18 13/11, 13/7(2), bar/20 or 6/off.",
        cells=_cells(counts),
        moves=touches(state, lambda action: _touch(state, action)),
        lines=_frame(),
        captions=_captions(_mover(state)),
        dice=dice_of(state),
        status=_status(state),
        bottom=0,
        pitch=_PITCH,
        style=Style(
            "felt", gesture="steps", has_synonyms=True, dice_place=(_HOME_MIDDLE, _MIDDLE_ROW)
        ),
        relayout=functools.partial(_pictured, state.clone(), counts),
    )
