"""The default bot."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
import pyspiel

from spiel_bai.adapters.hosted import HostedSimulator
from spiel_bai.bots.kept_tree import KeptTree
from spiel_bai.bots.searching import GrowthOptions, SearchingBot
from spiel_bai.budget import Budget, Search
from spiel_bai.kernels.interface import CAREFUL, FIRST_EVALUATOR, POOLED, UNIFORM
from spiel_bai.uct.bai import Pace, Turn
from spiel_bai.uct.bai_search import BAISearch, SettlingOptions
from spiel_bai.uct.growth import samples_in

_PLENTY = 100_000
"""With this many samples, time is what the user will notice."""
_KERNEL_BATCH = 4
_CALL_SECONDS, _LARGEST_POOL = 40e-6, 8
"""Rollouts are pooled until they take about this long, to outweigh the call to Python."""


@dataclass(frozen=True, kw_only=True)
class BAIOptions(SettlingOptions, GrowthOptions):
    pass


class BAIBot(SearchingBot):
    """The default and strongest bot: it grows its graph, and proves what it can."""

    _name = "bai"
    _Options = BAIOptions
    _unpicklable = (*SearchingBot._unpicklable, "_kept_tree")
    _evidence: Any = (0.0, 0.0, 0.0)
    """How well all-moves-as-first records predict in this game."""

    def restart(self) -> None:
        if self._kept_tree is not None:
            self._kept_tree.forget()

    def restart_at(self, state: pyspiel.State) -> None:
        self.restart()

    def _kept(self) -> dict[str, Any]:
        self.restart()  # A copy has no graph, so this bot drops its own, and the two play alike.
        return super()._kept()

    def _bind(self, game: pyspiel.Game) -> None:
        super()._bind(game)
        self._kept_tree = KeptTree(self._simulator, self._options)

    def _begin(self, state: pyspiel.State, budget: Budget) -> Search:
        pace, samples = self._pace(budget), samples_in(budget, self._simulator.typical_rate)
        tree, known = self._kept_tree.move_to(state, samples / pace.opens_after)
        self._evidence = np.array(self._evidence)
        tally = np.array([0, budget.samples, 0], np.int64)
        move_samples = np.zeros(len(state.legal_actions()), np.int64)
        turn = Turn(self._kept_tree.root, pace, self._evidence, tally, move_samples)
        return BAISearch(tree, turn, self._options, budget, known)

    def _pace(self, budget: Budget) -> Pace:
        """Against a count of samples, a node for each is strongest. Against a clock, fewer are."""
        simulator = self._simulator
        policy = CAREFUL if simulator.rules.has_careful_policy else UNIFORM
        thorough = Pace(policy, batch=1, opens_after=1, record_range=(0.045, 0.115), win_worth=100)
        if self._evaluators():
            return thorough._replace(policy=FIRST_EVALUATOR)
        if budget.samples <= min(samples_in(budget, simulator.typical_rate), _PLENTY - 1):
            return thorough
        if simulator.is_compiled:
            return thorough._replace(batch=_KERNEL_BATCH, opens_after=_KERNEL_BATCH, win_worth=25)
        # Only a clock may bring timings in: a count of samples must repeat exactly.
        if (
            budget.seconds == math.inf
            or not isinstance(simulator, HostedSimulator)
            or not simulator.pools
        ):
            return thorough
        batch = min(1 + int(_CALL_SECONDS / simulator.rollout_seconds), _LARGEST_POOL)
        # Tracing a rollout is dear, and dearer still where turns do not alternate.
        records = (0.055, 0.08) if simulator.alternates else (math.inf, math.inf)
        return Pace(
            POOLED, batch, opens_after=min(batch + 1, 3), record_range=records, win_worth=100
        )
