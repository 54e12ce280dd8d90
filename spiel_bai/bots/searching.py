"""What the bots that search have in common: a simulator, a clock, and a Decision to return."""

import abc
import contextlib
import dataclasses
import functools
from collections.abc import Hashable
from typing import Any, ClassVar

import pyspiel

from spiel_bai.adapters.faults import game_faults, left_unchanged
from spiel_bai.adapters.kernel_simulator import UncoveredStateError
from spiel_bai.adapters.repeatability import Repeatability
from spiel_bai.adapters.rollouts import spread_of
from spiel_bai.adapters.scale import scale_for
from spiel_bai.bots.game_options import simulator_for
from spiel_bai.bots.interface import BaseBot, budget_of
from spiel_bai.core.budget import Budget, CloseWatcher, Search, Watcher, spend
from spiel_bai.core.decision import Claims, Decision, in_state
from spiel_bai.core.errors import InputError
from spiel_bai.core.native import lasting_copy
from spiel_bai.core.options import Caps
from spiel_bai.core.plays import Routes, by_action
from spiel_bai.search.tree.tree import samples_in
from spiel_bai.values.choice import AUTO, NONE, missing_value, value_name
from spiel_bai.values.guided_rollouts import add_guided_rollouts
from spiel_bai.values.value import LearntValue

_MANY_SAMPLES = 100_000
"""From this cap on samples up, a bot is tuned for its time, which is what the user will notice."""
_CHECK_OVERRUN = 0.1
"""The share of a time cap that checking a network for a certificate may add to it."""


class SearchingBot(BaseBot):
    """A bot that can say how sure it is."""

    _unpicklable: ClassVar[tuple[str, ...]] = (
        "_simulator",
        "_evaluators",
        "_value",
        "_offset_scale",
        "_is_searching",
    )
    _warm: ClassVar[set[Hashable]] = set()
    _is_searching = False
    last_decision: Decision | None = None
    """The Decision behind the latest move."""

    def __init__(self, game: pyspiel.Game, *, seed: int | None = None, **options: Any) -> None:
        super().__init__(game, seed=seed, **options)
        chosen = self._given_options()
        if options.get("epsilon") is None and "epsilon" in chosen and spread_of(game) < 1:
            epsilon = float(f"{spread_of(game) * chosen['epsilon']:.2g}")
            self._options = self._read_options(chosen | {"epsilon": epsilon})

    def search(
        self,
        state: pyspiel.State,
        watch: Watcher | None = None,
        *,
        samples: float | None = None,
        seconds: float | None = None,
    ) -> Decision:
        """Choose a move, and say how sure the choice is.

        If `samples` or `seconds` is given, they are the caps for this move, in place of all of the
        bot's own. `watch` is shown the answer so far, often at first and then about ten times a
        second. It can end the search by returning True.
        """
        with self._turns:
            if self._is_searching:
                raise InputError("This bot was asked for a move in its own search. Make another.")
            try:
                self._is_searching = True
                decision = self._search(state, watch, samples, seconds)
                return in_state(decision, lasting_copy(state))
            finally:
                self._is_searching = False

    def _search(
        self, state: pyspiel.State, watch: Watcher | None, samples: object, seconds: object
    ) -> Decision:
        self._checked_actions(state)
        if samples is None and seconds is None:
            budget = self._budget()
        else:
            budget = budget_of(Caps.read("search", {"samples": samples, "seconds": seconds}))
        with game_faults(self._game), left_unchanged(state), self._guarded():
            try:
                search = self._begun(state, budget)
                report = functools.partial(self._reported, self._simulator.routes(state))
                show = None if watch is None else lambda so_far: watch(report(so_far))
                closely = isinstance(watch, CloseWatcher)
                decision = search.decision(spend(search, budget, show, closely=closely))
            finally:
                self._simulator.raise_failure()
        self._check_networks(decision, budget)
        self.last_decision = report(decision)
        return self.last_decision

    def step(self, state: pyspiel.State) -> int:
        """The action that `search` chooses."""
        return self.search(state).action

    def _guarded(self) -> contextlib.AbstractContextManager[None]:
        """A context around each search, for a bot that must tidy up after one that fails."""
        return contextlib.nullcontext()

    def _begun(self, state: pyspiel.State, budget: Budget) -> Search:
        """Begin a search. If the kernel cannot hold this state, use OpenSpiel from now on."""
        self._simulator.prepare(self._generator, budget.deadline)
        try:
            return self._begin(state, budget)
        except UncoveredStateError:
            self._options = dataclasses.replace(self._options, kernel=False)
            self._bind(self._game)
            return self._begun(state, budget)

    @abc.abstractmethod
    def _begin(self, state: pyspiel.State, budget: Budget) -> Search: ...

    def _budget(self) -> Budget:
        return budget_of(self._options)

    def _time_matters(self, budget: Budget) -> bool:
        """Whether to be strong for the time taken, and not for the count of samples."""
        affordable = samples_in(budget, self._simulator.can.typical_rate)
        return budget.samples > min(affordable, _MANY_SAMPLES - 1)

    def _claims(self) -> Claims:
        wants_value = self._options.value == AUTO and not self._evaluators
        return Claims(
            "samples",
            guarantee="",
            caveat=missing_value(self._game) if wants_value else None,
            value=value_name(self._value) if self._value else None,
            horizon=self._options.guided_horizon(self._game),
        )

    def _bind(self, game: pyspiel.Game) -> None:
        super()._bind(game)
        self._offset_scale = scale_for(game)
        self._evaluators, self._value = (
            self._options.evaluators(game),
            self._options.learnt_value(game),
        )
        self._simulator = simulator_for(game, self._options, self._evaluators, self._value)
        if horizon := self._options.guided_horizon(game):
            add_guided_rollouts(self._simulator, game, horizon)
        if (key := self._variant()) not in self._warm:
            self._warm.add(key)
            self._warm_up(game)

    def _variant(self) -> Hashable:
        """A key that is equal for bots that run the same compiled search."""
        return self._name, self._threads() > 1

    def _threads(self) -> int:
        return 1

    def _warm_up_bot(self, game: pyspiel.Game, **options: Any) -> "SearchingBot":
        """A new bot with the same search, which runs none of the code of a user's subclass."""
        kind: type[SearchingBot] = next(k for k in type(self).__mro__ if "_name" in vars(k))
        return kind(game, seed=0, **{"value": NONE} | options)

    def _warm_up(self, game: pyspiel.Game) -> None:
        """Load or compile the search now. It is the same code for every game, so any will do.

        A game whose rules are compiled already comes first, so that no others need to be.
        """
        options: dict[str, Any] = {"threads": 2} if self._threads() > 1 else {}
        own = [(game, True)] if self._simulator.can.is_compiled else []
        for each, kernel in [*own, (pyspiel.load_game("tic_tac_toe"), bool(options))]:
            bot, state = self._warm_up_bot(each, kernel=kernel, **options), each.new_initial_state()
            while state.is_chance_node():
                state.apply_action(state.legal_actions()[0])
            if state.is_player_node() and bot.search(state, samples=200).samples:
                return

    def _checks(self) -> list[Repeatability]:
        return [
            evaluator.repeatability for evaluator in self._evaluators if evaluator.repeatability
        ]

    def _check_networks(self, decision: Decision, budget: Budget) -> None:
        needs_it = decision.certified and decision.stop == "confident"
        deadline = budget.deadline + (_CHECK_OVERRUN * budget.seconds if needs_it else 0)
        for each in self._checks():
            each.check(deadline, for_certificate=needs_it)

    def _reported(self, routes: Routes | None, decision: Decision) -> Decision:
        """In the game's actions and on its scale, and not certified by a single read of noise."""
        decision = by_action(decision, routes)
        if decision.stop == "confident" and any(each.is_noisy for each in self._checks()):
            decision = dataclasses.replace(decision, certified=False)
        scale = self._offset_scale
        if not scale.offset:
            return decision

        def shifted(entry: Any) -> Any:
            ends = {name: getattr(entry, name) for name in ("value", "lower", "upper")}
            return dataclasses.replace(entry, **{k: scale.reported(v) for k, v in ends.items()})

        moves, plays = tuple(map(shifted, decision.moves)), tuple(map(shifted, decision.plays))
        return dataclasses.replace(decision, moves=moves, plays=plays)


def claims_of(bot: SearchingBot) -> Claims:
    """The bot must be bound to a game, as a new one is, and one that has searched."""
    return bot._claims()


def learnt_value_of(bot: SearchingBot) -> LearntValue | None:
    value: LearntValue | None = bot._value
    return value
