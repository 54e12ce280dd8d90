"""The default bot."""

import contextlib
import functools
import math
from collections.abc import Hashable, Iterator
from dataclasses import dataclass
from typing import Any, Unpack

import numpy as np
import pyspiel

from spiel_bai.adapters.support import has_dice
from spiel_bai.bots.game_options import GrowthOptions
from spiel_bai.bots.kept_tree import KeptTree
from spiel_bai.bots.searching import SearchingBot
from spiel_bai.compiled.interface import CAREFUL, UNIFORM
from spiel_bai.core.budget import Budget, Search, cores
from spiel_bai.core.helptext import with_options
from spiel_bai.core.keywords import BAIKeywords
from spiel_bai.core.options import option, whole
from spiel_bai.games.spec.registry import spec_of
from spiel_bai.search.tree.bai.amaf import NO_REGRESSION
from spiel_bai.search.tree.bai.parameters import NO_AMAF, SearchParameters
from spiel_bai.search.tree.bai.search import BAISearch
from spiel_bai.search.tree.bai.statistics import LAYOUT
from spiel_bai.search.tree.bai.stopping import StoppingOptions
from spiel_bai.search.tree.guided.search import BatchedSearch, evaluated_search, learnt_search
from spiel_bai.search.tree.guided.statistics import LAYOUT as GUIDED_LAYOUT
from spiel_bai.search.tree.tree import samples_in
from spiel_bai.values.choice import AUTO, read_choice
from spiel_bai.values.value import LearntValue, blank_value

_KERNEL_BATCH, _KERNEL_AMAF_STRIDE, _KERNEL_LOOKAHEADS_PER_WIN = 4, 8, 25
_THREADED_BATCH = 6
"""Threads take larger batches, since a descent costs more on a path that another core wrote to."""
_SUITED_AMAF_RANGE = (0.0, 0.115)
"""For games that are known to suit AMAF.

On a large empty board it explains little at first, and must not be turned off for that.
"""
_ROLLOUTS_PER_EXPANSION = 2
_THREADED_AMAF_RANGE = (0.038, 0.098)
"""With threads, the same statistics explain a seventh less, since each takes others' best moves."""
_POOL_SECONDS, _LARGEST_POOL = 40e-6, 8
"""Rollouts are pooled until they take about this long, to outweigh the call to Python."""
_POOLED_EXPANSION_THRESHOLD = 3
_POOLED_AMAF_RANGE = (0.055, 0.08)
"""AMAF must explain more to beat pooling, which it prevents by needing each rollout's moves."""


@dataclass(frozen=True, kw_only=True)
class BAIOptions(StoppingOptions, GrowthOptions):
    threads: int = option(
        1, whole(1, 256), "threads to grow the graph on, where the game has a kernel"
    )
    value: str | LearntValue = option(
        AUTO,
        read_choice,
        "a learnt value: auto (the shipped one, if the game has one), none, or a file",
        also="PathLike[str]",
    )


@with_options(BAIOptions)
class BAIBot(SearchingBot):
    """The default and strongest bot: it grows its graph, and proves what it can."""

    _name = "bai"
    _Options = BAIOptions
    _unpicklable = ("_kept_tree",)
    _kept_tree: Any = None
    _regression: Any = NO_REGRESSION
    """How well AMAF predicts in this game."""

    def __init__(
        self, game: pyspiel.Game, *, seed: int | None = None, **options: Unpack[BAIKeywords]
    ) -> None:
        """With a seed and only a cap on samples, one thread repeats exactly."""
        super().__init__(game, seed=seed, **options)

    def restart(self) -> None:
        """Drop the graph that is kept from move to move."""
        with self._turns:
            if self._kept_tree is not None:
                self._kept_tree.forget()

    def restart_at(self, state: pyspiel.State) -> None:
        """As `restart`."""
        self.restart()

    def _kept(self) -> dict[str, Any]:
        self.restart()  # A copy has no graph, so this bot drops its own, and the two play alike.
        return super()._kept() | {"_regression": tuple(map(float, self._regression))}

    def _bind(self, game: pyspiel.Game) -> None:
        super()._bind(game)
        layout = GUIDED_LAYOUT if self._guide() else LAYOUT
        is_alone = game.num_players() == 1  # Then one good line is a proof for all of its moves.
        self._kept_tree = KeptTree(self._simulator, self._options, layout, backs_up_bounds=is_alone)

    @contextlib.contextmanager
    def _guarded(self) -> Iterator[None]:
        """A search that fails may leave leaves waiting for a network, and their paths closed."""
        try:
            yield
        except BaseException:
            self._kept_tree.forget()
            raise

    def _guide(self) -> str | None:
        """The name of the option that takes the place of rollouts, if any does."""
        if self._evaluators:
            return "evaluator" if self._options.network is None else "network"
        return None if self._value is None or self._rollout_share() == 1 else "value"

    def _rollout_share(self) -> float:
        """A rollout's weight in a leaf's value: 0 without a kernel, where rollouts are slow."""
        return float(spec_of(self._game).rollout_share) if self._simulator.can.is_compiled else 0.0

    def _variant(self) -> Hashable:
        return super()._variant(), self._guide()

    def _warm_up_bot(self, game: pyspiel.Game, **options: Any) -> SearchingBot:
        guide = self._guide()
        if guide == "value" and self._value is not None and game is not self._game:
            options[guide] = blank_value(game)
        elif guide is not None:
            options[guide] = {"value": self._value, "evaluator": _even, "network": _all_even}[guide]
        return super()._warm_up_bot(game, **options)

    def _begin(self, state: pyspiel.State, budget: Budget) -> Search:
        can = self._simulator.can
        # A thread without a core of its own would keep the others waiting for the lock.
        threads = min(self._options.threads, cores()) if can.is_compiled else 1
        if self._guide():
            return self._begin_guided(state, budget, threads)
        parameters = self._parameters(budget, threads)
        nodes = samples_in(budget, threads * can.typical_rate) / parameters.expansion_threshold
        tree, statistics, known = self._kept_tree.move_to(state, nodes)
        self._regression = np.array(self._regression)
        return BAISearch(
            tree, statistics, self._regression, parameters, self._options, budget, known, threads
        )

    def _begin_guided(self, state: pyspiel.State, budget: Budget, threads: int) -> Search:
        simulator, options = self._simulator, self._options
        rate = threads * simulator.can.typical_rate / _ROLLOUTS_PER_EXPANSION
        tree, statistics, known = self._kept_tree.move_to(state, samples_in(budget, rate))
        rest = options, budget, known
        if not self._evaluators:
            policy = CAREFUL if simulator.can.grows_with_care else UNIFORM
            return learnt_search(tree, statistics, policy, self._rollout_share(), *rest, threads)
        is_exact = self._evaluators[0].is_exact
        if options.network is None:
            return evaluated_search(tree, statistics, is_exact, *rest)
        ask = functools.partial(simulator.answers, priors=True)
        return BatchedSearch(tree, statistics, ask, *rest, batch=options.batch, is_exact=is_exact)

    def _parameters(self, budget: Budget, threads: int) -> SearchParameters:
        """The parameters that play best on this budget.

        Under a cap on samples, each sample gets a node. Under a clock, batches save descents.
        """
        can = self._simulator.can
        policy = CAREFUL if can.grows_with_care else UNIFORM
        thorough = SearchParameters(policy, has_dice(self._game))
        if (suits_amaf := spec_of(self._game).suits_amaf) is not None:
            thorough = thorough._replace(amaf_range=_SUITED_AMAF_RANGE if suits_amaf else NO_AMAF)
        elif threads > 1:
            thorough = thorough._replace(amaf_range=_THREADED_AMAF_RANGE)
        if not self._time_matters(budget):
            return thorough
        if can.is_compiled:
            batch = _KERNEL_BATCH if threads == 1 else _THREADED_BATCH
            return thorough._replace(
                batch=batch,
                expansion_threshold=batch,
                amaf_stride=_KERNEL_AMAF_STRIDE,
                lookaheads_per_win=_KERNEL_LOOKAHEADS_PER_WIN,
            )
        # Timings may be used only under a clock, since a cap on samples must repeat exactly.
        if math.inf in (budget.seconds, can.pooled_seconds):
            return thorough
        batch = min(1 + int(_POOL_SECONDS / can.pooled_seconds), _LARGEST_POOL)
        return thorough._replace(
            batch=batch,
            pools=True,
            expansion_threshold=min(batch + 1, _POOLED_EXPANSION_THRESHOLD),
            amaf_range=_POOLED_AMAF_RANGE if can.has_cheap_marks else NO_AMAF,
        )


def _even(state: pyspiel.State) -> float:
    return 0.0


def _all_even(observations: Any, masks: Any) -> tuple[Any, None]:
    return np.zeros(len(masks)), None
