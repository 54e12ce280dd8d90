"""Uniformly random play to the end of an OpenSpiel game."""

import math
import random
import time

import pyspiel

from spiel_bai.adapters.games import game_faults, is_native, silenced

_SHORTEST_LIMIT = 1_000
LONGEST_LIMIT = 10_000
_TRIALS = 20
_TRIAL_PLIES = 3_000
_trusted: dict[str, bool] = {}


def ply_limit(game: pyspiel.Game) -> int:
    """Where a game that will not end is cut short. Games do outrun their `max_game_length`."""
    return min(max(4 * int(game.max_game_length()), _SHORTEST_LIMIT), LONGEST_LIMIT)


def chance_action(state: pyspiel.State, generator: random.Random) -> int:
    actions, chances = zip(*state.chance_outcomes(), strict=True)
    return int(generator.choices(actions, chances)[0])


def play_out(
    state: pyspiel.State, generator: random.Random, plies: int, deadline: float = math.inf
) -> None:
    """Play on in Python, until the game ends, has no move, or runs out of plies or time."""
    for ply in range(plies):
        if state.is_terminal() or (ply % 8 == 7 and time.perf_counter() >= deadline):
            return
        actions = state.legal_actions()
        if not actions:
            return
        is_chance = state.is_chance_node()
        state.apply_action(
            chance_action(state, generator) if is_chance else generator.choice(actions)
        )


def plays_out_natively(game: pyspiel.Game) -> bool:
    """Whether OpenSpiel's C++ loop may play this game out.

    That loop cannot be stopped, and crashes on a live state with no move. So it gets only C++
    games whose trial rollouts all reach a proper end.
    """
    if not is_native(game):
        return False
    if str(game) not in _trusted:
        with game_faults(game), silenced():
            _trusted[str(game)] = _wraps_only_native_games(game) and _trials_end(game)
    return _trusted[str(game)]


def _wraps_only_native_games(game: pyspiel.Game) -> bool:
    inner = [dict(value) for value in game.get_parameters().values() if isinstance(value, dict)]
    games = [pyspiel.load_game(each.pop("name"), each) for each in inner if "name" in each]
    return all(is_native(each) and _wraps_only_native_games(each) for each in games)


def _trials_end(game: pyspiel.Game) -> bool:
    generator, plies = random.Random(0), 0
    for _ in range(_TRIALS):
        state = game.new_initial_state()
        play_out(state, generator, ply_limit(game))
        plies += state.move_number()
        if not state.is_terminal():
            return False
        if plies > _TRIAL_PLIES:
            break
    return True
