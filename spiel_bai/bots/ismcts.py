"""OpenSpiel's information-set MCTS, the opponent in games of hidden information."""

import math
import time
from dataclasses import dataclass

import pyspiel

from spiel_bai.adapters.faults import game_faults
from spiel_bai.adapters.resampling import ismcts_refusal
from spiel_bai.adapters.support import hides_information, require_sequential
from spiel_bai.bots.interface import BaseBot, budget_of
from spiel_bai.core.budget import UNLIMITED, Budget
from spiel_bai.core.errors import InputError
from spiel_bai.core.native import game_name
from spiel_bai.core.options import Caps, non_negative, option
from spiel_bai.core.silence import silenced

_FEWEST_SIMULATIONS, _MOST_SIMULATIONS = 2, 2**31 - 1
"""The first simulation only expands the root, and OpenSpiel fails if no move has a visit."""
_FIRST_SIMULATIONS = 8


@dataclass(frozen=True, kw_only=True)
class ISMCTSOptions(Caps):
    uct_c: float = option(1.4, non_negative, "the exploration constant, in the game's utilities")


class ISMCTSBot(BaseBot):
    """OpenSpiel's information-set MCTS in C++, for games of hidden information.

    It plays its most visited move. OpenSpiel breaks ties in the order of a hash table, so a seed
    does not make it repeat.
    """

    _name = "ismcts"
    _Options = ISMCTSOptions
    _rate: float | None = None
    last_samples: int | None = 0
    """The latest move's simulations. None if the clock ended them, since OpenSpiel does not say."""

    def _require_playable(self, game: pyspiel.Game) -> None:
        require_sequential(game)
        if reason := ismcts_refusal(game):
            is_hidden = hides_information(game.get_type())
            others = "random, or a bot of your own" if is_hidden else "mcts or bai"
            raise InputError(f"ismcts cannot play {game_name(game)}: {reason}. Use {others}.")

    def step(self, state: pyspiel.State) -> int:
        with self._turns:
            actions = self._checked_actions(state)
            budget, self.last_samples = budget_of(self._options), 0
            with game_faults(self._game):
                action = self._search_within(state, budget) if actions[1:] else None
            return actions[self._generator.integers(len(actions))] if action is None else action

    def _search_within(self, state: pyspiel.State, budget: Budget) -> int | None:
        if budget.samples < _FEWEST_SIMULATIONS or not budget.seconds:
            return None
        if budget.seconds == math.inf:
            return self._counted(state, budget.samples)
        if budget.samples == UNLIMITED:
            return self._timed(state, budget.seconds)
        # OpenSpiel takes one cap, so time becomes a count at the last rate seen.
        action, spent = None, 0
        if self._rate is None:
            action = self._counted(state, spent := min(_FIRST_SIMULATIONS, budget.samples))
        count = min(int((self._rate or 0) * budget.seconds_left()), budget.samples - spent)
        if action is not None and count <= spent:
            return action
        return self._counted(state, max(count, _FEWEST_SIMULATIONS))

    def _counted(self, state: pyspiel.State, simulations: int) -> int:
        simulations, began = min(simulations, _MOST_SIMULATIONS), time.perf_counter()
        action = self._run(state, simulations)
        self._rate = simulations / (time.perf_counter() - began)
        self.last_samples = (self.last_samples or 0) + simulations
        return action

    def _timed(self, state: pyspiel.State, seconds: float) -> int | None:
        self.last_samples = None
        try:
            with silenced():
                return self._run(state, _MOST_SIMULATIONS, seconds)
        except pyspiel.SpielError as error:
            if "total_visits" not in str(error):
                raise
        return None  # The time ran out before any move had a visit.

    def _run(self, state: pyspiel.State, simulations: int, seconds: float = -1.0) -> int:
        seed = int(self._generator.integers(2**31 - 2))
        bot = pyspiel.ISMCTSBot(
            seed,
            pyspiel.RandomRolloutEvaluator(1, seed + 1),
            self._options.uct_c,
            simulations,
            final_policy_type=pyspiel.ISMCTSFinalPolicyType.MAX_VISIT_COUNT,
            use_observation_string=not self._game.get_type().provides_information_state_string,
            max_wall_clock_time=seconds,
        )
        return int(bot.step(state))
