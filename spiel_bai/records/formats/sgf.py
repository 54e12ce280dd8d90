"""The Smart Game Format, for go and hex. docs/formats.md says what is read."""

import re

import pyspiel

from spiel_bai.core.errors import InputError
from spiel_bai.core.shown import counted
from spiel_bai.games.spec.sgf import COLOURS, SET_UP, MainLine, Properties, SGFDialect, Step
from spiel_bai.records.formats.format import (
    Format,
    LineError,
    Reading,
    WrittenMove,
    heading_of,
    other_game,
)
from spiel_bai.records.formats.sgf_nodes import main_line, moves_of
from spiel_bai.records.formats.sgf_trees import as_file, main_nodes, root_node, trees
from spiel_bai.records.game_record import Result
from spiel_bai.records.positions import Position

_RESULT = re.compile(r"(?i)([BW])\s*\+\s*(.*)|0|draw|jigo")
_REASONS = {"R": "won by resignation", "T": "won on time", "F": "won by forfeit"}


def _recognises(text: str) -> bool:
    start = r"(?m)^[ \t]*+\(\s*+(?:;[\s;]*+(?:[A-Za-z]++\s*+\[|[()])|[A-Z]{2,10}\[(?!%))"
    return re.search(start, text) is not None


def _game_string(text: str) -> str:
    dialect, record = main_line(main_nodes(text))
    return dialect.game_string(record)


def _read(game: pyspiel.Game, text: str) -> Reading:
    dialect, record = main_line(nodes := main_nodes(text))
    _require_game(game, dialect, record)
    reading, plies = _played(game, dialect, record)
    first_comment, *comments = _comments(nodes)
    names = [str(move) for node in nodes for move in moves_of(node)]
    return reading._replace(
        names=(_name(record, "PB"), _name(record, "PW")),
        result=_result(record.info.get("RE", "")),
        first_comment=first_comment,
        moves=list(map(WrittenMove, names, comments, map(plies.get, range(len(names))))),
        handicap=dialect.handicap(game, record),
    )


def _require_game(game: pyspiel.Game, dialect: SGFDialect, record: MainLine) -> None:
    if dialect.name != game.get_type().short_name:
        raise other_game(f"{dialect.name} on a {record.size} board", game)
    if record.size != dialect.size_of(game):
        raise InputError(
            f"This is a record of {dialect.name} on a {record.size} board, not "
            f"{dialect.size_of(game)}. Name the game as "
            f"{dialect.game_string(record._replace(info={}))}."
        )


def _played(
    game: pyspiel.Game, dialect: SGFDialect, record: MainLine
) -> tuple[Reading, dict[int, int]]:
    """The position, and the ply after each move that is played, by its index."""
    steps, left_out, fault = _playable(game, list(dialect.steps(game, record)))
    if record.edit and not fault:
        fault = LineError(
            f"{record.edit} changes the board after move {len(record.moves)}, which OpenSpiel "
            "cannot do. Set up the stones before the first move."
        )
    position = Position(tuple(step.action for step in steps))
    set_up = sum(step.name == SET_UP for step in steps)
    plies = {s.move: max(ply, set_up) for ply, s in enumerate(steps, 1) if s.move is not None}
    if steps and steps[-1].is_put_in and not (end := position.state(game)).is_terminal():
        # One more pass would end the game.
        position, set_up, plies = Position(fen=dialect.afresh(end)), 0, dict.fromkeys(plies, 0)
        if plies:
            left_out = "The record's last PL skips a turn, so only its last position is kept."
    return Reading(position, set_up=set_up, left_out=left_out, fault=fault), plies


def _playable(game: pyspiel.Game, steps: list[Step]) -> tuple[list[Step], str, LineError | None]:
    """The first steps, and what stops the others: a Reading's `left_out` and `fault`."""
    state = game.new_initial_state()
    for played, step in enumerate(steps):
        if state.is_terminal():
            moves = counted(len(steps) - played, "move")
            ends = (
                f"OpenSpiel ends the game before the record's {step.name} and leaves out {moves}."
            )
            return steps[:played], ends, None
        if step.action not in state.legal_actions():
            cause = step.fault or "is not legal. Fix it, or end the game there."
            fault = LineError(f"The record's {step.name} {cause}")
            if step.name == SET_UP:
                raise fault
            # A pass that was put in for this move has its name.
            return [each for each in steps[:played] if each.name != step.name], "", fault
        state.apply_action(step.action)
    return steps, "", None


def _comments(nodes: list[Properties]) -> list[str]:
    """Before the first move, and then after each."""
    comments: list[list[str]] = [[]]
    for node in nodes:
        comments += ([] for _ in moves_of(node))
        comments[-1] += node.get("C", ())
    return [" ".join(each) for each in comments]


def _name(record: MainLine, key: str) -> str:
    name = record.info.get(key, "")
    return name if name.strip("?") else ""


def _result(written: str) -> Result | None:
    if (result := _RESULT.fullmatch(written)) is None:
        return None
    if result[1] is None:
        return Result.recorded(None)
    by = result[2]
    reason = (
        f"won by {by} points" if re.fullmatch(r"[\d.,]+", by) else _REASONS.get(by[:1].upper(), by)
    )
    return Result.recorded(COLOURS.index(result[1].upper()), reason)


def _heading(text: str) -> str:
    root = root_node(text)
    return heading_of(*(root.get(name, [""])[0] for name in ("PB", "PW", "DT", "RE")))


SGF = Format(
    _recognises, trees, _read, _game_string, suffix="sgf", as_file=as_file, heading=_heading
)
