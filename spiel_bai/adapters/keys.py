"""When two OpenSpiel states may share a node."""

import functools
from collections.abc import Hashable
from typing import Any

import pyspiel

from spiel_bai.adapters.support import has_rewards_along_the_way
from spiel_bai.core.errors import InputError, quoted
from spiel_bai.core.imports import import_named
from spiel_bai.core.native import is_native
from spiel_bai.core.tracebacks import described
from spiel_bai.games.shared.keys import position
from spiel_bai.games.spec.game_spec import Key
from spiel_bai.games.spec.registry import spec_of


def _unmerged(state: pyspiel.State) -> Hashable:
    """The history, and whatever tells one start position from another."""
    game = state.get_game()
    history = tuple(state.history())
    if is_native(game):
        kind = game.get_type()
        serializable = (
            kind.chance_mode != pyspiel.GameType.ChanceMode.SAMPLED_STOCHASTIC
            and kind.dynamics != pyspiel.GameType.Dynamics.MEAN_FIELD
        )
        return history, position(state), state.serialize() if serializable else None
    # A Python state serializes by pickling, which may fail or differ between clones.
    if type(state).__str__ is pyspiel.State.__str__:
        return history, state.serialize()
    return history, position(state)


def state_key(state: pyspiel.State) -> Hashable:
    """Return a picklable key such that, within one game, equal keys mean equal futures.

    Equal futures are the same mover, legal actions, chance probabilities, terminality and final
    returns under every continuation. A game that has no key merges nothing: states share one
    only if they share their start position and history. A game written in Python that has
    several start positions must show what sets them apart in `str(state)`.
    """
    return (spec_of(state.get_game()).key or _unmerged)(state)


def read_key(given: Any) -> Any:
    """A name is imported only when a bot is built."""
    if not (callable(given) or (isinstance(given, str) and ":" in given)):
        raise ValueError("a function of a state, or its name as file.py:name")
    return given


def users_key(given: Key | str, game: pyspiel.Game) -> Key:
    """With the mover and any returns so far added, since those are easily forgotten."""
    key = import_named(given) if isinstance(given, str) else given
    if not callable(key):
        raise InputError(f"The key {quoted(given)} is {quoted(key)}. Name a function of a state.")
    return functools.partial(_with_mover, key, has_rewards_along_the_way(game))


def _with_mover(key: Key, has_rewards: bool, state: pyspiel.State) -> Hashable:
    try:
        own = key(state)
    except Exception as error:
        raise InputError(f"The key raised {described(error)}. Fix its code.") from error
    is_paid = has_rewards or state.is_terminal()
    return own, state.current_player(), tuple(state.returns()) if is_paid else ()
