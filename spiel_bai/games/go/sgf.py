"""Go in the Smart Game Format. Stones that OpenSpiel cannot set up are played, between passes."""

import contextlib
import itertools
import re

import pyspiel

from spiel_bai.core.errors import InputError, quoted
from spiel_bai.games.go.finish import margin
from spiel_bai.games.go.setup import start_text
from spiel_bai.games.go.stones import (
    between_passes,
    point_of,
    scoring_board,
    stones_of,
    value_of,
)
from spiel_bai.games.spec.sgf import (
    BLACK,
    COLOURS,
    SET_UP,
    WHITE,
    MainLine,
    Move,
    Properties,
    SGFDialect,
    Size,
    Step,
    faulty_step,
)

_FULL = Size(19, 19)
_PASSES = ("", "tt", "pass")
_FOX_KOMI = {
    "275": 5.5,
    "325": 6.5,
    "350": 7,
    "375": 7.5,
    "550": 5.5,
    "650": 6.5,
    "700": 7,
    "750": 7.5,
}
"""The Fox server gives komi in hundredths of a point, or under Chinese rules in hundredths of a
stone, which is worth two points."""


def _size_of(game: pyspiel.Game) -> Size:
    return Size(*2 * [game.get_parameters()["board_size"]])


def _cell(value: str, size: Size) -> int | None:
    return point_of(value, size.rows)


def _value(action: int, size: Size) -> str:
    return value_of(action, size.rows)


def _number(record: MainLine, name: str, most: int) -> float | None:
    if not (text := record.info.get(name)):
        return None
    is_number = re.fullmatch(r"[-+]?[0-9]*[.,]?[0-9]+", text)
    if not is_number or abs(number := float(text.replace(",", "."))) > most:
        raise InputError(
            f"{name} is {quoted(text)}, which is not a number of points on this board. Fix it, "
            "or name the game and give the file to --record."
        )
    return number


def _komi(record: MainLine) -> float | None:
    text = record.info.get("KM", "")
    if text == "50" and "foxwq" in record.info.get("AP", ""):  # Elsewhere 50 may be the real komi.
        return 0.5
    return _FOX_KOMI.get(text) or _number(record, "KM", _FULL.rows**2)


def _handicap(record: MainLine) -> int:
    return int(_number(record, "HA", record.size.rows**2) or 0)


def _is_fixed_handicap(record: MainLine, handicap: int) -> bool:
    """Whether the stones and the turn are those of OpenSpiel's own handicap."""
    if record.size != _FULL or not 2 <= handicap <= 9 or _first_mover(record) != WHITE:
        return False
    start = pyspiel.load_game("go", {"handicap": handicap}).new_initial_state()
    return stones_of(start) == record.stones


def _game_string(record: MainLine) -> str:
    columns, rows = record.size
    if columns != rows or not 2 <= rows <= _FULL.rows:
        raise InputError(
            f"This is a record of go on a {record.size} board. Give one on a square board of 2 "
            "to 19 lines, which is what OpenSpiel plays."
        )
    komi, handicap = _komi(record), _handicap(record)
    if _is_fixed_handicap(record, handicap):
        return f"go(board_size={rows},komi={komi or 0:g},handicap={handicap})"
    if handicap >= 2:  # White gets a point a stone, as OpenSpiel's own handicap gives.
        komi = (komi or 0) + handicap
    return f"go(board_size={rows})" if komi is None else f"go(board_size={rows},komi={komi:g})"


def _added_to_komi(game: pyspiel.Game, record: MainLine) -> int:
    """None are added if the user has named the game, with another komi."""
    with contextlib.suppress(InputError):
        if game.get_parameters()["komi"] == (_komi(record) or 0) + (points := _handicap(record)):
            return points if points >= 2 else 0
    return 0


def _first_mover(record: MainLine) -> int:
    if record.moves:
        return record.moves[0].colour
    if record.to_play is not None:
        return record.to_play
    has_handicap = record.stones[BLACK] and record.info.get("HA", "") not in ("", "0", "1")
    return WHITE if has_handicap else BLACK


def _set_up(start: pyspiel.State, record: MainLine) -> list[int]:
    given, wanted = stones_of(start), record.stones
    if not set(given[BLACK]) <= set(wanted[BLACK]):
        raise InputError("This record lacks the game's handicap stones. Leave out the handicap.")
    _, has_liberties = scoring_board(wanted, record.size.rows)
    if not has_liberties:  # Otherwise, no stone is taken on the way.
        raise InputError("A group that is set up has no liberty. Take it off the board.")
    opener = start.current_player()
    first, second = (sorted({*wanted[each]} - {*given[each]}) for each in (opener, 1 - opener))
    return between_passes(first, second, int(_first_mover(record) != opener), record.size.rows)


def _step(move: Move, number: int, size: Size) -> Step:
    name = f"move {number}, {quoted(str(move))},"
    action = size.rows**2 if move.value.lower() in _PASSES else _cell(move.value, size)
    if action is None:
        return faulty_step(name, f"is not on a {size} board. Check the move and SZ.")
    return Step(action, name, move=number - 1)


def _free_handicap(record: MainLine) -> int:
    """How many of the first moves are handicap stones, where a server writes those as moves."""
    first = list(itertools.takewhile(lambda move: move.colour == BLACK, record.moves))
    are_stones = len(first) > 1 and all(move.value.lower() not in _PASSES for move in first)
    return len(first) if are_stones and record.info.get("HA") == str(len(first)) else 0


def _steps(game: pyspiel.Game, record: MainLine) -> list[Step]:
    """A pass is put in where the record skips a turn.

    Beside another pass it would end the game, so then the two are left out together.
    """
    steps = [Step(action, SET_UP) for action in _set_up(game.new_initial_state(), record)]
    mover, pass_ = _first_mover(record), record.size.rows**2
    if steps and steps[-1].action == pass_:
        steps[-1] = steps[-1]._replace(is_put_in=True)

    def add(step: Step) -> None:
        last = steps[-1] if steps else None
        if last and last.action == step.action == pass_ and (last.is_put_in or step.is_put_in):
            steps.pop()
        else:
            steps.append(step)

    placed = _free_handicap(record)
    for number, move in enumerate(record.moves, 1):
        step = _step(move, number, record.size)
        step = step._replace(name=SET_UP) if number <= placed else step
        if move.colour != mover:
            add(Step(pass_, step.name, is_put_in=True))
        add(step)
        mover = 1 - move.colour
    if record.to_play not in (None, mover):
        add(Step(pass_, "last PL", is_put_in=True))
    return steps


def _afresh(state: pyspiel.State) -> str:
    """The same stones and mover as a start position, in which nobody has passed."""
    stones = stones_of(state)
    if not any(stones):
        raise InputError(
            "OpenSpiel gives White the move on an empty board only after Black's pass. Add ;B[] "
            "if Black did pass, or else take PL out."
        )
    return start_text(stones, state.current_player(), _size_of(state.get_game()).rows)


def _rules(start: pyspiel.State) -> Properties:
    """Chinese rules count the area, and give White a point for each handicap stone."""
    game = start.get_game()
    rules = {"RU": ["Chinese"], "KM": [f"{game.get_parameters()['komi']:g}"]}
    if handicap := stones_of(game.new_initial_state())[BLACK]:
        rules["HA"] = [str(len(handicap))]
    elif any(stones_of(start)):
        rules["PL"] = [COLOURS[start.current_player()]]
    for colour, own in zip(COLOURS, stones_of(start), strict=True):
        if own:
            rules[f"A{colour}"] = [_value(cell, _size_of(game)) for cell in own]
    return rules


def _margin(state: pyspiel.State) -> str:
    return f"{margin(state):g}"


SGF = SGFDialect(
    "go",
    1,
    _FULL,
    _size_of,
    _cell,
    _game_string,
    _steps,
    _value,
    _rules,
    _margin,
    _afresh,
    _added_to_komi,
)
