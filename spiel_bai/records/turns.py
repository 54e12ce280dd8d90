"""A line of play, cut into turns."""

import collections
import contextlib
import functools
import itertools
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

import pyspiel

from spiel_bai.core.decision import Play
from spiel_bai.core.errors import InputError
from spiel_bai.core.native import played_on
from spiel_bai.games.spec.registry import spec_of
from spiel_bai.records.notation import apply_moves, line_names, names_of, steps_of


class Turn(NamedTuple):
    """The actions that one player takes in a row, or one outcome of chance.

    In a one-player game each action is a turn, or the whole game might be only one.
    """

    state: pyspiel.State
    """The state before the actions."""
    actions: tuple[int, ...]

    def name(self) -> str:
        names = line_names(self.state, self.actions)
        join = spec_of(self.state.get_game()).notation.join_turn
        return join(self.state, names) if names[1:] else names[0]

    def play_name(self) -> str:
        """As a player would say it. Unlike `name`, it need not read back as these very actions."""
        name = spec_of(self.state.get_game()).notation.play_name
        return name(self.state, self.actions) if name and self.actions[1:] else self.name()

    def after(self) -> pyspiel.State:
        return played_on(self.state.clone(), self.actions)


def has_long_turns(game: pyspiel.Game) -> bool:
    """Whether a player's actions in a row count as one turn."""
    return bool(game.num_players() > 1)


def each_turn(start: pyspiel.State, actions: Sequence[int]) -> Iterator[Turn]:
    """Yields the turns one at a time, since each state holds the whole history before it."""
    joins = has_long_turns(start.get_game())
    for player, run in itertools.groupby(steps_of(start, actions), lambda s: s[0].current_player()):
        if player >= 0 and joins:
            states, taken = zip(*run, strict=True)
            yield Turn(states[0], taken)
        else:
            yield from (Turn(state, (action,)) for state, action in run)


def turns_of(start: pyspiel.State, actions: Sequence[int]) -> list[Turn]:
    return list(each_turn(start, actions))


def last_turn(start: pyspiel.State, actions: Sequence[int]) -> Turn | None:
    """The last that was a player's."""
    turns = (turn for turn in each_turn(start, actions) if turn.state.is_player_node())
    return next(iter(collections.deque(turns, maxlen=1)), None)


def play_names(start: pyspiel.State, actions: Sequence[int]) -> list[str]:
    return [turn.play_name() for turn in each_turn(start, actions)]


def play_namer(state: pyspiel.State) -> Callable[[Play], str]:
    """Names the plays of one state, each only once."""
    names = names_of(state)

    @functools.cache
    def name(actions: tuple[int, ...]) -> str:
        return Turn(state, actions).play_name() if actions[1:] else names[actions[0]]

    return lambda play: name(play.actions)


def turn_names(start: pyspiel.State, actions: Sequence[int]) -> list[str]:
    return [turn.name() for turn in each_turn(start, actions)]


def typed_moves(start: pyspiel.State, actions: Sequence[int]) -> str:
    """A text for --moves. It has the actions' ids if their names would be read as other moves."""
    text = " ".join(turn_names(start, actions))
    with contextlib.suppress(InputError):
        if str(played_on(start.clone(), actions)) == str(_after(start, text)):
            return text
    return str(list(actions))


def _after(start: pyspiel.State, moves: str) -> pyspiel.State:
    apply_moves(state := start.clone(), moves)
    return state
