"""Backgammon's match files, as GNU Backgammon exports them. docs/formats.md says what is read."""

import pyspiel

from spiel_bai.core.errors import InputError, quoted
from spiel_bai.core.native import game_name, played_on
from spiel_bai.core.shown import counted
from spiel_bai.games.backgammon.reading import recorded_play
from spiel_bai.records.formats.format import Format, Reading, heading_of, other_game
from spiel_bai.records.formats.mat_games import (
    LEFT,
    MatchGame,
    Turn,
    as_file,
    games_in,
    is_mat,
    read_game,
)
from spiel_bai.records.game_record import Result
from spiel_bai.records.notation import parse_move
from spiel_bai.records.positions import Position

_WITHOUT_GAMMONS, _WITH_GAMMONS = "backgammon", "backgammon(scoring_type=full_scoring)"
_COLUMNS = ("left", "right")
"""By seat."""
_IF_SET_UP = "If the board was set up or edited, the file lacks that position: give another game."


def _game_string(text: str) -> str:
    return _WITHOUT_GAMMONS if read_game(text).length == 1 else _WITH_GAMMONS


def _read(game: pyspiel.Game, text: str) -> Reading:
    record = read_game(text)
    if game.get_type().short_name != "backgammon" or game.get_parameters()["hyper_backgammon"]:
        raise other_game("backgammon", game)
    state, actions, left_out, fault = game.new_initial_state(), [], "", None
    for number, turn in enumerate(record.turns):
        if state.is_terminal() and not any(state.returns()):
            turns = counted(len(record.turns) - number, "turn")
            left_out = f"OpenSpiel ends game {record.number} at its limit, and leaves out {turns}."
            break
        try:
            _roll(state, turn)
            actions = state.history()
            _play(state, turn, is_last=number == len(record.turns) - 1)
            actions = state.history()
        except InputError as error:
            fault = record.error(turn.line, str(error))
            break
    result = None if record.winner is None else Result.recorded(record.winner)
    position, caveat = Position(tuple(actions)), _caveat(game, record)
    return Reading(position, record.names, result, left_out=left_out, caveat=caveat, fault=fault)


def _roll(state: pyspiel.State, turn: Turn) -> None:
    if state.is_terminal():
        raise InputError(f"the game is over before {_shown(turn)}. Leave out the turns from there.")
    roll = turn.roll
    if not state.history():
        if roll[0] == roll[1]:
            raise InputError(f"an opening roll cannot be {roll}. Fix it. {_IF_SET_UP}")
        # OpenSpiel's first roll has a die for each seat, and the lower one starts.
        roll = "".join(sorted(roll, reverse=turn.column != LEFT))
    state.apply_action(parse_move(state, roll))
    if state.is_player_node() and state.current_player() != turn.column:
        raise InputError(
            f"{_shown(turn)} is in the {_COLUMNS[turn.column]} column, and the other side is to "
            f"roll. Add the missing turn. {_IF_SET_UP}"
        )


def _play(state: pyspiel.State, turn: Turn, *, is_last: bool) -> None:
    """A record may end on a roll that has not been played."""
    if state.is_terminal():
        return
    if actions := recorded_play(state, turn.play):
        played_on(state, actions)
    elif turn.play:
        raise InputError(f"{_shown(turn)} is not a legal play. Fix it. {_IF_SET_UP}")
    elif not is_last:
        raise InputError(f"the roll {turn.roll} can be played, and is not. Fix it. {_IF_SET_UP}")


def _shown(turn: Turn) -> str:
    return quoted(f"{turn.roll}: {turn.play}".strip())


def _caveat(game: pyspiel.Game, record: MatchGame) -> str:
    caveats = []
    if record.has_cube:
        caveats.append("The record's doubles, takes and drops are skipped: OpenSpiel has none.")
    if record.length != 1:
        caveats.append(f"The match score is ignored, and the game is scored as {game_name(game)}.")
    return " ".join(caveats)


def _heading(text: str) -> str:
    record = read_game(text)
    return heading_of(*record.names, f"game {record.number}")


MAT = Format(is_mat, games_in, _read, _game_string, suffix="mat", as_file=as_file, heading=_heading)
