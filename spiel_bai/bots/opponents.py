"""OpenSpiel's MCTS and a random mover, behind the same interface as the other bots."""

import contextlib
import math
import signal
import threading
import time
from dataclasses import dataclass
from typing import Any

import numpy as np
import pyspiel
from open_spiel.python.algorithms import mcts

from spiel_bai.adapters.faults import game_faults, left_unchanged
from spiel_bai.adapters.python_mcts import DrawnWhenStuck, MCTSEvaluator
from spiel_bai.adapters.rollouts import plays_out_natively, ply_limit, rollout_seconds
from spiel_bai.adapters.scale import Scale
from spiel_bai.adapters.support import (
    has_dead_ends,
    has_rewards_along_the_way,
    is_two_player_zero_sum,
    require_sequential,
    require_two_player_zero_sum,
)
from spiel_bai.bots.game_options import EvaluatorOptions
from spiel_bai.bots.interface import BaseBot, budget_of
from spiel_bai.bots.mcts_roots import Root, decision_of, root_from_a_fork, root_of
from spiel_bai.bots.searching import SearchingBot
from spiel_bai.core.budget import UNLIMITED, Budget, Watcher
from spiel_bai.core.decision import Claims, Decision
from spiel_bai.core.errors import InputError
from spiel_bai.core.native import game_name
from spiel_bai.core.options import Caps, boolean, non_negative, option

_MOST_SIMULATIONS = 2**31 - 1
_MEGABYTES = 2_000
_FIRST_SIMULATIONS = 8
_LONG_SECONDS = 0.5
"""OpenSpiel's C++ cannot be interrupted, so a search that may take longer runs in a fork."""
_TRIES, _SLOWEST_RATE = 3, 50
"""Where the game may crash or hang that search, it has so many tries, each at this rate or more."""


class _CrashedError(Exception):
    pass


class RandomBot(BaseBot):
    """Plays each legal move with the same chance."""

    _name = "random"

    def _require_playable(self, game: pyspiel.Game) -> None:
        require_sequential(game)

    def step(self, state: pyspiel.State) -> int:
        actions = self._checked_actions(state)
        return actions[self._generator.integers(len(actions))]

    def step_with_policy(self, state: pyspiel.State) -> tuple[list[tuple[int, float]], int]:
        actions = self._checked_actions(state)
        return [(action, 1 / len(actions)) for action in actions], self.step(state)


@dataclass(frozen=True, kw_only=True)
class MCTSOptions(EvaluatorOptions):
    uct_c: float = option(1.4, non_negative, "the exploration constant, in the game's utilities")
    solve: bool = option(True, boolean, "back up solved positions")


def _heeds_interrupts() -> bool:
    is_main = threading.current_thread() is threading.main_thread()
    return is_main and callable(signal.getsignal(signal.SIGINT))


class MCTSBot(SearchingBot):
    """OpenSpiel's MCTS with one rollout a leaf: in C++, or in Python where that is needed.

    It cannot pause, so `search` never calls its `watch`.
    """

    _name = "mcts"
    _Options = MCTSOptions
    _unpicklable = ("_source",)
    _value = None
    _rate: float | None = None
    simulations = 0
    """The simulations that the latest move took. MCTS stops early on a solved position."""

    def _bind(self, game: pyspiel.Game) -> None:
        BaseBot._bind(self, game)  # It needs none of our simulators.
        if has_rewards_along_the_way(game):
            raise InputError(
                f"OpenSpiel's MCTS needs terminal rewards, and {game_name(game)} gives rewards "
                "along the way. Use bai, lucb or random."
            )
        options = self._options
        given = options.network if options.evaluator is None else options.evaluator
        if given is not None:
            require_two_player_zero_sum(game, "mcts with an evaluator or a network")
        self._source = None if given is None else options.source(given, game, 1)
        self._is_native = given is None and plays_out_natively(game)

    def _claims(self) -> Claims:
        return Claims("samples", guarantee="", caveat=None, is_maximin=False)

    def _search(
        self, state: pyspiel.State, watch: Watcher | None, samples: object, seconds: object
    ) -> Decision:
        actions = self._checked_actions(state)
        caps = Caps.read("search", {"samples": samples, "seconds": seconds})
        caps = self._options if caps == Caps() else caps
        budget = budget_of(caps)
        self.simulations = 0
        with game_faults(self._game), left_unchanged(state):
            if has_dead_ends(self._game):
                root = self._search_until_it_survives(state, caps)
            else:
                root = self._search_within(state, budget)
        if root is None or not root.line:
            root = Root(0, [actions[self._generator.integers(len(actions))]])
        self.last_decision = decision_of(root, actions, self.simulations, budget)
        return self.last_decision

    def _search_until_it_survives(self, state: pyspiel.State, caps: Caps) -> Root | None:
        """Each try has the whole budget. The last is in Python, which stops at a dead end."""
        self._is_native = True
        for _ in range(_TRIES):
            with contextlib.suppress(_CrashedError):
                return self._search_within(state, budget_of(caps))
        self._is_native, self._rate = False, None
        return self._search_within(state, budget_of(caps))

    def _search_within(self, state: pyspiel.State, budget: Budget) -> Root | None:
        if budget.seconds == math.inf:
            return self._simulate(state, budget.samples)
        if not budget.seconds:
            return None
        if self._is_native and budget.samples == UNLIMITED:
            return self._simulate(state, _MOST_SIMULATIONS, budget.seconds)
        # OpenSpiel's bots take one cap, so time becomes a count at the last rate seen.
        root = None
        if self._rate is None:
            first = _FIRST_SIMULATIONS if self._source is None else 2
            root = self._simulate(state, min(first, budget.samples))
        affordable = int((self._rate or 0) * budget.seconds_left())
        count = min(affordable, budget.samples - self.simulations)
        return self._simulate(state, count) if count > self.simulations else root

    def _simulate(
        self, state: pyspiel.State, simulations: int, seconds: float = -1.0
    ) -> Root | None:
        if simulations < 2:
            return None
        game, options, seed = self._game, self._options, int(self._generator.integers(2**31 - 1))
        simulations, began = min(simulations, _MOST_SIMULATIONS), time.perf_counter()
        if self._is_native:
            bot = pyspiel.MCTSBot(
                game,
                pyspiel.RandomRolloutEvaluator(1, seed + 1),
                uct_c=options.uct_c,
                max_simulations=simulations,
                max_memory_mb=_MEGABYTES,
                solve=options.solve,
                seed=seed,
                verbose=False,
                max_wall_clock_time=seconds,
            )
        elif self._source is not None:
            state, random = DrawnWhenStuck(state), np.random.RandomState(seed)
            bot = mcts.MCTSBot(
                game,
                options.uct_c,
                simulations,
                MCTSEvaluator(self._source, game),
                options.solve,
                random,
                child_selection_fn=mcts.SearchNode.puct_value,
                dont_return_chance_node=True,
            )
        else:
            state = DrawnWhenStuck(state)
            random = np.random.RandomState(seed)
            rollouts = mcts.RandomRolloutEvaluator(1, random, max_length=ply_limit(game))
            bot = mcts.MCTSBot(game, options.uct_c, simulations, rollouts, options.solve, random)
        found = self._run(bot, state, simulations, seconds)
        self.simulations += found.simulations
        if found.simulations >= min(simulations, _FIRST_SIMULATIONS):
            self._rate = found.simulations / (time.perf_counter() - began)
        return found

    def _run(self, bot: Any, state: Any, simulations: int, seconds: float) -> Root:
        game = self._game

        def search() -> Root:
            # With other players, its solver has each seek their own return, which proves nothing.
            proves = game.num_players() == 1 or is_two_player_zero_sum(game)
            return root_of(bot.mcts_search(state), Scale(game), proves=proves)

        moves = len(state.legal_actions())
        if self._is_native and has_dead_ends(self._game):
            limit = 2 * seconds + 0.1 if seconds > 0 else 0.1 + simulations / _SLOWEST_RATE
            if (root := root_from_a_fork(search, moves, limit)) is None:
                raise _CrashedError
            return root
        if self._is_native and _heeds_interrupts():
            rate = self._rate or 1 / rollout_seconds(self._game)
            if (seconds if seconds > 0 else simulations / rate) > _LONG_SECONDS:
                return root_from_a_fork(search, moves) or search()
        return search()
