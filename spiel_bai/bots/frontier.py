"""Bots that expand a position to a fixed depth, and identify the best move on that graph."""

import dataclasses
from collections.abc import Hashable
from typing import Any, Unpack

import numpy as np
import pyspiel

from spiel_bai.adapters.support import has_dice
from spiel_bai.bots.deepening import Deepening
from spiel_bai.bots.depth import TooDeepError, affordable_moves
from spiel_bai.bots.frontier_options import FrontierOptions, option_sets
from spiel_bai.bots.frontier_search import FrontierSearch, Leaves, frontier_search
from spiel_bai.bots.searching import SearchingBot
from spiel_bai.compiled.interface import FIRST_EVALUATOR, ROLLOUTS
from spiel_bai.core.budget import UNLIMITED, Budget, Search
from spiel_bai.core.decision import Claims
from spiel_bai.core.errors import InputError
from spiel_bai.core.helptext import with_options
from spiel_bai.core.keywords import LUCBKeywords, RacingKeywords
from spiel_bai.core.options import Options, read_options
from spiel_bai.search.frontier.exact import ReadOnce
from spiel_bai.search.frontier.method import Method
from spiel_bai.search.frontier.registry import METHODS
from spiel_bai.values.choice import has_shipped_value

_FEWEST_TO_TIME = 100
"""A search of fewer samples says little of their rate."""
_DEEPEST_UNASKED = 64
_PUZZLE_MOVES = 1_000
"""With one player, so many moves are tried for a proof: random play may never find the goal."""
_VALUES_PER_ROLLOUT = 10
"""About how many positions a learnt value reads in the time of one uniform rollout."""


class FrontierBot(SearchingBot):
    """Runs the algorithm of METHODS that has its name."""

    _Options = FrontierOptions
    _unpicklable = ("_rule",)
    _measured_rate: float | None = None

    @property
    def _method(self) -> type[Method[Any]]:
        return METHODS[self._name]

    def _read_options(self, given: dict[str, Any]) -> Options:
        """Returns the frontier's options, and keeps the algorithm's own in `_rule`."""
        frontier, rule = read_options(self._name, given, *option_sets(self._name))
        self._rule: Any = rule
        return frontier

    def _given_options(self) -> dict[str, Any]:
        return super()._given_options() | dict(vars(self._rule))

    def _warm_up_bot(self, game: pyspiel.Game, **options: Any) -> SearchingBot:
        rollout = "careful" if self._options.rollout == "careful" else "uniform"
        options |= self._method.warm_up_options
        return NamedFrontierBot(self._name, game, seed=0, rollout=rollout, **options)

    def _variant(self) -> Hashable:
        looks_ahead = (
            self._options.rollout == "careful" and not self._simulator.can.has_careful_policy
        )
        return super()._variant(), looks_ahead

    def _threads(self) -> int:
        return getattr(self._rule, "threads", 1)

    def _is_exact(self) -> bool:
        return self._evaluators[0].is_exact if self._evaluators else self._reads_the_value()

    def _reads_the_value(self) -> bool:
        return self._value is not None and not self._options.is_guided

    def _claims(self) -> Claims:
        claims, plays_at_random = super()._claims(), not (self._evaluators or self._value)
        return claims._replace(
            basis=self._basis(),
            guarantee=self._guarantee(),
            epsilon=0.0 if self._is_exact() else self._rule.epsilon,
            could_be_guided=plays_at_random and has_shipped_value(self._game),
        )

    def _basis(self) -> str:
        if self._evaluators:
            return "the evaluator" if self._options.network is None else "the network"
        if self._reads_the_value():
            return "the learnt value"
        return f"{self._options.rollout} rollouts".removeprefix("uniform ")

    def _guarantee(self) -> str:
        if self._is_exact():
            return "the best"
        confidence = 100 * (1 - max(self._rule.delta, 1e-10))  # Never rounded up to 100.
        return f"{self._rule.tolerance()} with at least {confidence:.10g}% confidence"

    def _bind(self, game: pyspiel.Game) -> None:
        super()._bind(game)
        if self._reads_the_value():
            self._simulator.exact_values(np.zeros((0, 1), np.int64))  # Compiles it.
        if self._is_exact() and ReadOnce not in self._warm:
            self._warm.add(ReadOnce)
            small = pyspiel.load_game("tic_tac_toe")
            bot = self._warm_up_bot(small, depth=1, exact=True, evaluator=lambda state: 0.0)
            bot.search(small.new_initial_state())

    def _begin(self, state: pyspiel.State, budget: Budget) -> Search:
        options = self._options
        if self._method.two_rounds_only and ((options.depth or 0) > 2 or options.deepen):
            raise InputError(f"{self._name} is defined for two rounds only. Use depth=2, or lucb.")
        plays_the_clock = self._plays_the_clock(budget)
        first_depth = options.depth
        if self._is_exact() and first_depth is None and not self._method.two_rounds_only:
            first_depth, plays_the_clock = 1, False
        elif not (options.deepen or plays_the_clock):
            return self._search_at(state, first_depth, 1.0, budget)

        def begin(depth: int | None, share: float, rest: Budget) -> Search | None:
            try:
                search = self._search_at(state, depth, share, rest)
            except TooDeepError:
                if rest is budget:
                    raise
                return None
            return None if search.cut_short and rest is not budget else search

        return Deepening(begin, first_depth, budget, plays_the_clock=plays_the_clock)

    def _plays_the_clock(self, budget: Budget) -> bool:
        """Whether time is the only cap, and the depth is the bot's to choose."""
        is_free = self._options.depth is None and not self._method.two_rounds_only
        return is_free and not self._options.is_guided and budget.samples == UNLIMITED

    def _search_at(
        self, state: pyspiel.State, depth: int | None, share: float, budget: Budget
    ) -> FrontierSearch:
        """A search at this depth, or at one that suits the budget, with this share of delta."""
        can = self._simulator.can
        rule = dataclasses.replace(self._rule, delta=share * self._rule.delta)
        if self._threads() > 1 and not can.is_compiled:
            rule = dataclasses.replace(rule, threads=1)
        moves = affordable_moves(
            min(budget.samples, self._samples_a_second(state) * budget.seconds),
            rule.epsilon / self._simulator.workspace.rules.spread,
            getattr(rule, "top", 1),
            can.move_limit,
            plays_the_clock=self._plays_the_clock(budget),
        )
        parts = self._simulator, self._leaves(), self._method, rule, budget
        proof_moves = _PUZZLE_MOVES * (self._game.num_players() == 1 and can.merges)
        return frontier_search(
            state,
            *parts,
            depth=depth,
            affordable_moves=moves,
            deepest=self._deepest(state),
            proof_moves=proof_moves,
        )

    def _deepest(self, state: pyspiel.State) -> int:
        """The most plies that it expands unasked.

        Guided rollouts play well themselves, so a deeper graph only spreads their samples. Without
        dice they choose among good moves at random, and the first reply is better searched. Nor
        does a score that luck decides repay depth: each leaf needs thousands of samples.
        """
        if self._game.num_players() == 1 and _luck_follows(state) and not self._is_exact():
            return 1
        if self._options.is_guided and has_dice(self._game):
            return 1
        return 2 if self._options.is_guided or self._method.two_rounds_only else _DEEPEST_UNASKED

    def _leaves(self) -> Leaves:
        if self._evaluators:
            batch = self._evaluators[0].source.batch if self._is_exact() else None
            return Leaves(FIRST_EVALUATOR, batch, are_rollouts=False)
        policy = ROLLOUTS[self._options.rollout]
        if self._reads_the_value():
            return Leaves(policy, 1, are_rollouts=False)
        return Leaves(policy)

    def _samples_a_second(self, state: pyspiel.State) -> float:
        last = self.last_decision
        if last is not None and last.samples >= _FEWEST_TO_TIME:
            self._measured_rate = last.samples / last.seconds
        rate = self._simulator.can.typical_rate
        if horizon := self._options.guided_horizon(self._game):
            rate *= _VALUES_PER_ROLLOUT / horizon / len(state.legal_actions())
        return self._measured_rate or min(rate, self._method.greatest_rate)


def _luck_follows(state: pyspiel.State) -> bool:
    return any(state.child(action).is_chance_node() for action in state.legal_actions())


class NamedFrontierBot(FrontierBot):
    """For the algorithms that have no public class."""

    def __init__(self, name: str, game: pyspiel.Game, /, **options: Any) -> None:
        self._name = name
        super().__init__(game, **options)


@with_options(*option_sets("lucb"))
class LUCBMinMaxBot(FrontierBot):
    """LUCB on a minimax graph: of the proved rules here, it needs the fewest samples."""

    _name = "lucb"

    def __init__(
        self, game: pyspiel.Game, *, seed: int | None = None, **options: Unpack[LUCBKeywords]
    ) -> None:
        """With a seed and only a cap on samples, the bot repeats exactly."""
        super().__init__(game, seed=seed, **options)


@with_options(*option_sets("racing"))
class MaximinRacingBot(FrontierBot):
    """Maximin-Racing: samples all leaves in rounds, and drops those that fall behind."""

    _name = "racing"

    def __init__(
        self, game: pyspiel.Game, *, seed: int | None = None, **options: Unpack[RacingKeywords]
    ) -> None:
        """With a seed and only a cap on samples, the bot repeats exactly."""
        super().__init__(game, seed=seed, **options)
