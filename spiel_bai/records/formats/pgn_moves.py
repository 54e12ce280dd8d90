"""Plays a chess record's moves, where OpenSpiel may call a draw that the players did not claim."""

from typing import NamedTuple

import pyspiel

from spiel_bai.core.errors import InputError, quoted
from spiel_bai.records.formats.format import LineError
from spiel_bai.records.formats.movetext import NULL_MOVES
from spiel_bai.records.notation import parse_move
from spiel_bai.records.positions import Position


class Played(NamedTuple):
    position: Position
    plies: list[int | None]
    """Each move's, as in a WrittenMove."""
    drawn: dict[str, int]
    """How many moves are left out because of a draw, by a description of them."""
    fault: LineError | None


def played(game: pyspiel.Game, start: Position, moves: list[str]) -> Played:
    """A repetition is cut out. After any other draw, or a fault, the rest is left out."""
    state, actions, fault = start.state(game), list(start.actions), None
    plies: list[int | None] = []
    drawn = {}
    for number, move in enumerate(moves, 1):
        if state.is_terminal() and not any(state.returns()):
            repeated = _last_occurrence(game, start._replace(actions=tuple(actions)))
            if repeated is None:
                drawn[f"those after move {number - 1}"] = len(moves) - len(plies)
                break
            del actions[repeated:]
            plies = [ply if ply and ply <= repeated else None for ply in plies]
            drawn["those that repeat a position"] = plies.count(None)
            state = start._replace(actions=tuple(actions)).state(game)
        try:
            actions.append(_action(state, move))
        except InputError as error:
            fault = LineError(f"Move {number}: {error} {_turn(state, plies.count(None))}")
            break
        state.apply_action(actions[-1])
        plies.append(len(actions))
    plies += [None] * (len(moves) - len(plies))
    return Played(start._replace(actions=tuple(actions)), plies, drawn, fault)


def _turn(state: pyspiel.State, left_out: int) -> str:
    """As a score sheet counts, where a move is a pair."""
    _, side, *_, number = str(state).split()
    return f"That is {'White' if side == 'w' else 'Black'}'s move {int(number) + left_out // 2}."


def _action(state: pyspiel.State, move: str) -> int:
    if move in NULL_MOVES:
        raise InputError(f"{quoted(move)} is a null move, which is not legal. End the game there.")
    return parse_move(state, move)


def _last_occurrence(game: pyspiel.Game, position: Position) -> int | None:
    """The latest earlier ply at which the final position stood on the board, if there is one."""
    state, earlier = position.start().state(game), {}
    for ply, action in enumerate(position.actions):
        earlier[_without_counters(state)] = ply
        state.apply_action(action)
    return earlier.get(_without_counters(state))


def _without_counters(state: pyspiel.State) -> str:
    return str(state).rsplit(" ", 2)[0]
