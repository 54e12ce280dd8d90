"""Uniformly random play to the end of an OpenSpiel game."""

import itertools
import math
import random
import statistics
import time
from typing import Any, NamedTuple

import pyspiel

from spiel_bai.adapters.faults import game_faults
from spiel_bai.adapters.game_checks import chance_outcomes
from spiel_bai.adapters.scale import scale_for
from spiel_bai.adapters.support import action_lister, has_dead_ends
from spiel_bai.core.native import PerGame, is_efg, runs_python
from spiel_bai.core.silence import silenced

_SHORTEST_LIMIT = 1_000
LONGEST_LIMIT = 10_000
_PROBES = 20
_PROBE_PLIES = 3_000
_SPREAD_GAMES, _SPREAD_PLIES = range(8, 101), 6_000
"""The spread comes from as many random games as these plies allow, within that range."""
_QUICK_SHARE = 0.5
"""The time that `QuickRollouts` takes, as a share of what `evaluate_bots` takes."""
_probes: dict[str, "_Probe"] = {}


def ply_limit(game: pyspiel.Game) -> int:
    """Where a game that will not end is cut short. Games do outrun their `max_game_length`."""
    return min(max(4 * int(game.max_game_length()), _SHORTEST_LIMIT), LONGEST_LIMIT)


def chance_action(state: pyspiel.State, generator: random.Random) -> int:
    return int(generator.choices(*chance_outcomes(state))[0])


def play_out(
    state: pyspiel.State, generator: random.Random, plies: int, deadline: float = math.inf
) -> None:
    """Play on in Python, until the game ends, has no move, or runs out of plies or time."""
    actions_of = action_lister(state.get_game())
    for ply in range(plies):
        if state.is_terminal() or (ply % 8 == 7 and time.perf_counter() >= deadline):
            return
        actions = actions_of(state)
        if not actions:
            return
        is_chance = state.is_chance_node()
        state.apply_action(
            chance_action(state, generator) if is_chance else generator.choice(actions)
        )


@PerGame
def spread_of(game: pyspiel.Game) -> float:
    """As `Rules.spread`. It is measured only with one player, where a return is a score.

    The range of a score must allow for the best and the worst play, so most of it is never seen.
    """
    if game.num_players() > 1:
        return 1.0
    scale, generator, values, plies = scale_for(game), random.Random(0), list[float](), 0
    with game_faults(game), silenced():
        while len(values) < (max if plies < _SPREAD_PLIES else min)(_SPREAD_GAMES):
            play_out(state := game.new_initial_state(), generator, ply_limit(game))
            values.append((scale.value_of if state.is_terminal() else scale.value_so_far)(state))
            plies += state.move_number()
    return min(2 * statistics.pstdev(values), 1.0) or 1.0


class _Probe(NamedTuple):
    all_end: bool
    alternate: bool
    seconds: float = math.inf


def plays_out_natively(game: pyspiel.Game) -> bool:
    """Whether OpenSpiel's C++ loops may play this game out.

    They cannot be stopped, and crash on a live state with no move. So they get only C++ games whose
    probe rollouts all reach a proper end.
    """
    return not (runs_python(game) or has_dead_ends(game)) and _probe_of(game).all_end


def takes_turns(game: pyspiel.Game) -> bool:
    """Whether the two players strictly alternate in probe rollouts. Good for heuristics only."""
    return _probe_of(game).alternate


def rollout_seconds(game: pyspiel.Game) -> float:
    """About how long a native rollout from the start takes."""
    return _probe_of(game).seconds


class QuickRollouts(dict[int, Any]):
    """For each count, a function from a state to the mean of that many rollouts.

    This is OpenSpiel's RandomRolloutEvaluator, which is faster than `evaluate_bots`, but which
    Python can reach only as a search of one simulation. The game must pay only at its end, the
    state must not be a chance node, and the result's `total_reward` is for its mover.
    """

    def __init__(self, game: pyspiel.Game, generator: random.Random) -> None:
        self._game, self._generator = game, generator

    def __missing__(self, count: int) -> Any:
        evaluator = pyspiel.RandomRolloutEvaluator(count, self._generator.getrandbits(31))
        search = pyspiel.MCTSBot(
            self._game, evaluator, 0.0, 1, 1, solve=False, seed=0, verbose=False
        )
        return self.setdefault(count, search.mcts_search)


@PerGame
def _probe_of(game: pyspiel.Game) -> _Probe:
    if str(game) not in _probes or is_efg(game):
        with game_faults(game), silenced():
            _probes[str(game)] = _probed(game)
    return _probes[str(game)]


def _probed(game: pyspiel.Game) -> _Probe:
    generator, plies, alternate = random.Random(0), 0, True
    for _ in range(_PROBES):
        state = game.new_initial_state()
        play_out(state, generator, ply_limit(game))
        movers = [step.player for step in state.full_history()]
        alternate &= all(first + second == 1 for first, second in itertools.pairwise(movers))
        plies += len(movers)
        if not state.is_terminal():
            return _Probe(False, False)
        if plies > _PROBE_PLIES:
            break
    seats = range(game.num_players())
    players, times = [pyspiel.make_uniform_random_bot(seat, seat) for seat in seats], []
    for seed in range(5):
        state, began = game.new_initial_state(), time.perf_counter()
        pyspiel.evaluate_bots(state, players, seed)
        times.append(time.perf_counter() - began)
    return _Probe(True, alternate, _QUICK_SHARE * statistics.median(times) + 1e-9)
