"""The Smart Game Format, for go and hex. docs/formats.md says what is read."""

import re

import pyspiel

from spiel_bai.core.errors import InputError
from spiel_bai.core.shown import counted
from spiel_bai.games.spec.sgf import COLOURS, SET_UP, MainLine, Properties, SGFDialect
from spiel_bai.records.formats.format import Format, Reading, WrittenMove, heading_of, other_game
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
    return reading._replace(
        names=(_name(record, "PB"), _name(record, "PW")),
        result=_result(record.info.get("RE", "")),
        first_comment=first_comment,
        moves=list(map(WrittenMove, map(str, record.moves), comments, plies)),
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
) -> tuple[Reading, list[int | None]]:
    """The position, and for each of the record's moves its ply, as in a WrittenMove."""
    state, steps = game.new_initial_state(), list(dialect.steps(game, record))
    plies: list[int | None] = [None] * len(record.moves)
    left_out = ""
    for played, step in enumerate(steps):
        if state.is_terminal():
            moves = counted(len(steps) - played, "move")
            left_out = (
                f"OpenSpiel ends the game before the record's {step.name} and leaves out {moves}."
            )
            break
        if step.action not in state.legal_actions():
            raise InputError(
                f"The record's {step.name} is not legal. Fix it, or end the game there."
            )
        state.apply_action(step.action)
        if step.move is not None:
            plies[step.move] = played + 1
    if steps and steps[-1].is_put_in and not state.is_terminal():  # One pass would end the game.
        if record.moves:
            left_out = "The record's last PL skips a turn, so only its last position is kept."
        return Reading(Position(fen=dialect.afresh(state)), left_out=left_out), [0] * len(plies)
    actions = tuple(state.history())
    set_up = min(sum(step.name == SET_UP for step in steps), len(actions))
    return Reading(Position(actions), set_up=set_up, left_out=left_out), plies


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
