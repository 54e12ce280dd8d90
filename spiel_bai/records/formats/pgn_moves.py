"""Plays a chess record's moves, where OpenSpiel may call a draw that the players did not claim."""

import pyspiel

from spiel_bai.core.errors import InputError
from spiel_bai.records.notation import parse_move
from spiel_bai.records.positions import Position


def played(
    game: pyspiel.Game, start: Position, moves: list[str]
) -> tuple[Position, list[int | None], str]:
    """The position; each move's ply, as in a WrittenMove; and which moves are left out, if any.

    A repetition is cut out. After any other draw, the rest of the moves are left out.
    """
    state, actions, causes = start.state(game), list(start.actions), []
    plies: list[int | None] = []
    for number, move in enumerate(moves, 1):
        if state.is_terminal() and not any(state.returns()):
            repeated = _last_occurrence(game, start._replace(actions=tuple(actions)))
            if repeated is None:
                causes.append(f"those after move {number - 1}")
                break
            causes = ["those that repeat a position"]
            del actions[repeated:]
            plies = [ply if ply and ply <= repeated else None for ply in plies]
            state = start._replace(actions=tuple(actions)).state(game)
        try:
            actions.append(parse_move(state, move))
        except InputError as error:
            raise InputError(f"Move {number}: {error}") from None
        state.apply_action(actions[-1])
        plies.append(len(actions))
    plies += [None] * (len(moves) - len(plies))
    return start._replace(actions=tuple(actions)), plies, " and ".join(causes)


def _last_occurrence(game: pyspiel.Game, position: Position) -> int | None:
    """The latest earlier ply at which the final position stood on the board, if there is one."""
    state, earlier = position.start().state(game), {}
    for ply, action in enumerate(position.actions):
        earlier[_without_counters(state)] = ply
        state.apply_action(action)
    return earlier.get(_without_counters(state))


def _without_counters(state: pyspiel.State) -> str:
    return str(state).rsplit(" ", 2)[0]
