"""What a study measures on: a problem or a game position."""

import abc
import functools
import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, NamedTuple

import pyspiel

from spiel_bai.adapters.faults import game_faults
from spiel_bai.adapters.problem_games import sampled_problem_game
from spiel_bai.bots.effort import certificate_of, last_decision, last_effort
from spiel_bai.bots.registry import make_bot, replaces_rollouts, without_shipped_value
from spiel_bai.core.decision import Certificate, Decision
from spiel_bai.core.errors import InputError, quoted
from spiel_bai.core.specs import parse_spec, spec_key
from spiel_bai.records.notation import labels_of
from spiel_bai.search.frontier.registry import METHODS
from spiel_bai.search.problems.identify import checked_method, identify
from spiel_bai.search.problems.lower_bound import allocation_if_any
from spiel_bai.search.problems.problem import Problem, graph_of, leaves_of, reward_map_of
from spiel_bai.studies.complexity.frontiers import branches_of, expanded
from spiel_bai.studies.complexity.reference import Reference, position_reference
from spiel_bai.studies.complexity.results import Branch

DEFAULT_DEPTH = 2


class Trial(NamedTuple):
    action: int
    samples: int | None
    """None for a bot that does not say."""
    capped: bool
    leaf_samples: tuple[int, ...]
    certificate: Certificate | None = None


def _trial_of(decision: Decision) -> Trial:
    capped = decision.stop in ("samples", "time")
    certificate = certificate_of(decision)
    return Trial(decision.action, decision.samples, capped, decision.leaf_samples, certificate)


def method_name(spec: str) -> str | None:
    name = spec_key(parse_spec(spec).name)
    return name if name in METHODS else None


class Subject(abc.ABC):
    """A problem or position. It must be small enough to send to a worker."""

    title: str

    @abc.abstractmethod
    def state(self) -> pyspiel.State: ...

    @abc.abstractmethod
    def reference(self, depth: int | None, seed: int) -> Reference: ...

    @abc.abstractmethod
    def branches(self, depth: int | None, *, replies_only: bool) -> tuple[Branch, ...]:
        """The moves of the graph that an algorithm gets, if they have leaves of their own."""

    def check(self, spec: str, options: dict[str, Any]) -> None:
        """Refuse a spec that cannot run here, if that is quick to tell."""
        if replaces_rollouts(spec):
            raise InputError(
                f"Errors are counted against rollout values, which {quoted(spec)} does not "
                "search. Leave its evaluator, network, value or guided rollouts out."
            )

    def trial(self, spec: str, seed: int, options: dict[str, Any]) -> Trial:
        state = self.state()
        spec, mover = without_shipped_value(spec), state.current_player()
        bot = make_bot(spec, state.get_game(), seed, player=mover, **options)
        action = bot.step(state.clone())
        if (decision := last_decision(bot)) is not None:
            return _trial_of(decision)
        samples = last_effort(bot).samples
        is_capped = samples is not None and samples >= options.get("samples", math.inf)
        return Trial(action, samples, is_capped, ())


@dataclass(frozen=True)
class ProblemSubject(Subject):
    problem: Problem
    title: str

    def state(self) -> pyspiel.State:
        return self._game.new_initial_state()

    @functools.cached_property
    def _game(self) -> pyspiel.Game:
        return sampled_problem_game(self.problem)

    def __reduce__(self) -> tuple[Any, ...]:
        return ProblemSubject, (self.problem, self.title)

    def reference(self, depth: int | None, seed: int) -> Reference:
        return self._reference

    @functools.cached_property
    def _reference(self) -> Reference:
        values = dict(enumerate(self.problem.values))
        return Reference(values, allocation=allocation_if_any(self.problem))

    def branches(self, depth: int | None, *, replies_only: bool) -> tuple[Branch, ...]:
        if reward_map_of(self.problem) is not None:
            return ()
        labels = [(move, str(move)) for move in range(len(self.problem.values))]
        return branches_of(graph_of(self.problem), leaves_of(self.problem), labels)

    def check(self, spec: str, options: dict[str, Any]) -> None:
        super().check(spec, options)
        if method_name(spec):
            checked_method(self.problem, spec, options)

    def trial(self, spec: str, seed: int, options: dict[str, Any]) -> Trial:
        if method_name(spec) is None:
            return super().trial(spec, seed, options)
        return _trial_of(identify(self.problem, spec, seed, **options))


@dataclass(frozen=True)
class PositionSubject(Subject):
    start: Callable[[], pyspiel.State]
    title: str

    def state(self) -> pyspiel.State:
        return self._state

    @functools.cached_property
    def _state(self) -> pyspiel.State:
        return self.start()

    def __reduce__(self) -> tuple[Any, ...]:
        return PositionSubject, (self.start, self.title)

    def reference(self, depth: int | None, seed: int) -> Reference:
        return position_reference(self.state(), depth or DEFAULT_DEPTH, seed)

    def branches(self, depth: int | None, *, replies_only: bool) -> tuple[Branch, ...]:
        state = self.state()
        with game_faults(state.get_game()):
            depth = depth or DEFAULT_DEPTH
            simulator, expansion = expanded(state, depth, 0, replies_only=replies_only)
            graph, labels = expansion.frozen(expansion.depth), labels_of(state)
            moves = expansion.states.action[: graph.first[1]].tolist()
            if routes := simulator.routes(state):
                moves = [routes.actions[play][0] for play in moves]
            return branches_of(graph, graph.sampled, [(move, labels[move]) for move in moves])
