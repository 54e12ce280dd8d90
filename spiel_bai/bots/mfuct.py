"""The bot that searches with several fidelities."""

import math
from collections.abc import Hashable
from typing import Any, Unpack

import numpy as np
import pyspiel

from spiel_bai.bots.mfuct_options import POLICIES, MFUCTOptions, is_ours
from spiel_bai.bots.searching import SearchingBot
from spiel_bai.compiled.interface import FIRST_EVALUATOR
from spiel_bai.compiled.jit import Words
from spiel_bai.core.budget import Budget, Search
from spiel_bai.core.decision import Claims
from spiel_bai.core.helptext import with_options
from spiel_bai.core.keywords import MFUCTKeywords
from spiel_bai.games.spec.registry import spec_of
from spiel_bai.search.graph.states import new_state_graph
from spiel_bai.search.tree.guided.statistics import LAYOUT
from spiel_bai.search.tree.mfuct.search import FidelityOptions, MFUCTSearch
from spiel_bai.search.tree.mixing.account import new_account
from spiel_bai.search.tree.mixing.learnt import MixedGuidedSearch
from spiel_bai.search.tree.mixing.mixer import Mixer
from spiel_bai.search.tree.mixing.residuals import RESIDUAL_BYTES
from spiel_bai.search.tree.mixing.uct import MixedUCT
from spiel_bai.search.tree.search import GrowingSearch
from spiel_bai.search.tree.tree import FIDELITY_BYTES, Tree, new_tree, room_for, samples_in
from spiel_bai.values.value import blank_value

_EDGE_BYTES = 8
_CHANCE_BYTES = 8
"""A node's allowance for probabilities, which only a chance node's edges have."""


@with_options(MFUCTOptions)
class MFUCTBot(SearchingBot):
    """Multi-fidelity UCT: cheap samples grow the graph, and costly ones correct its values."""

    _name = "mfuct"
    _Options = MFUCTOptions
    _unpicklable = ("_levels",)

    def __init__(
        self, game: pyspiel.Game, *, seed: int | None = None, **options: Unpack[MFUCTKeywords]
    ) -> None:
        """With a seed and no cap on time it repeats exactly, unless it has to time evaluators."""
        super().__init__(game, seed=seed, **options)

    def _bind(self, game: pyspiel.Game) -> None:
        self._levels = self._options.levels(game)
        super()._bind(game)

    def _budget(self) -> Budget:
        options = self._options
        if options.cost is None:
            return super()._budget()
        return Budget(options.samples, options.seconds, options.cost)

    def _claims(self) -> Claims:
        names = (
            each if isinstance(each, str) else getattr(each, "__name__", type(each).__name__)
            for each in self._levels
        )
        return super()._claims()._replace(fidelities=tuple(names))

    def _picks_a_rollout(self) -> bool:
        return bool(self._options.is_default and self._value is None)

    def _search_kind(self) -> type[GrowingSearch]:
        if len(self._levels) == 1 or self._picks_a_rollout() or self._options.mixing == "thesis":
            return MFUCTSearch
        return MixedGuidedSearch if self._levels[0] == "value" else MixedUCT

    def _variant(self) -> Hashable:
        return super()._variant(), self._search_kind()

    def _warm_up_bot(self, game: pyspiel.Game, **options: Any) -> SearchingBot:
        if self._search_kind() is MixedGuidedSearch:
            options["value"] = self._value if game is self._game else blank_value(game)
        elif self._search_kind() is MixedUCT:
            options["fidelities"] = "uniform", "uniform"
        return super()._warm_up_bot(game, **options)

    def _begin(self, state: pyspiel.State, budget: Budget) -> Search:
        options, can, levels = self._options, self._simulator.can, self._levels
        own = iter(range(FIRST_EVALUATOR, FIRST_EVALUATOR + len(levels)))
        policies = np.array([POLICIES[each] if is_ours(each) else next(own) for each in levels])
        tree = self._new_tree(state, budget)
        if self._search_kind() is not MFUCTSearch:
            return self._begin_mixing(tree, policies, budget)
        time_matters = self._time_matters(budget)
        counts_samples = budget.seconds == math.inf and not time_matters
        return MFUCTSearch(
            tree,
            policies,
            options,
            budget,
            single_fidelity=self._picks_a_rollout(),
            prefers_careful=can.has_careful_policy or counts_samples,
            batches=can.is_compiled and options.cost is None and time_matters,
        )

    def _begin_mixing(self, tree: Tree, policies: Words, budget: Budget) -> Search:
        options, is_compiled = self._options, self._simulator.can.is_compiled
        is_timed = not is_compiled and bool(self._evaluators or budget.seconds < math.inf)
        account = new_account(budget, len(policies), options.costs, is_timed=is_timed)
        mixer = Mixer(tree, policies, self._trust(), account)
        if self._search_kind() is MixedUCT:
            return MixedUCT(tree, mixer, options.exploration, options.delta, budget)
        exploration = options.exploration / FidelityOptions.exploration
        return MixedGuidedSearch(tree, mixer, exploration, options.delta, budget)

    def _trust(self) -> list[float]:
        """A fidelity is the truth for those below it, but a random rollout is not for a value.

        It gets the weight that `bai` gives it.
        """
        is_slow = self._options.is_default and not self._simulator.can.is_compiled
        weight = 0.0 if is_slow else spec_of(self._game).rollout_share
        return [
            weight if each in ("uniform", "careful") and "value" in self._levels[:place] else 1.0
            for place, each in enumerate(self._levels)
        ]

    def _new_tree(self, state: pyspiel.State, budget: Budget) -> Tree:
        options, simulator, levels = self._options, self._simulator, len(self._levels)
        samples = samples_in(budget, simulator.can.typical_rate)
        samples = min(samples, budget.cost / min(options.costs or (1.0,)))
        moves = simulator.branching(state)
        width, edge_bytes = max(moves, simulator.can.typical_moves), _EDGE_BYTES
        node_bytes = simulator.can.node_bytes + _CHANCE_BYTES + FIDELITY_BYTES * levels
        if self._search_kind() is not MFUCTSearch:
            node_bytes += RESIDUAL_BYTES * levels
        if self._search_kind() is MixedGuidedSearch:
            width, edge_bytes = LAYOUT.planned_moves(width), LAYOUT.edge_bytes
            node_bytes += LAYOUT.node_bytes
        room = room_for(
            samples, width, megabytes=options.memory, node_bytes=node_bytes, edge_bytes=edge_bytes
        )
        root, mover = simulator.enter(state), simulator.root_mover(state)
        return new_tree(
            new_state_graph(root, mover, merges=simulator.can.merges, **room._asdict()),
            simulator.workspace,
            moves=moves,
            depth=options.longest_path,
            fidelities=levels,
            backs_up_bounds=True,
        )
