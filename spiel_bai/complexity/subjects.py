"""What a study measures on: a problem or a game position, and the truth about its moves."""

import abc
import functools
import math
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
import pyspiel

from spiel_bai.adapters.faults import game_faults
from spiel_bai.adapters.loading import supported_game
from spiel_bai.adapters.positions import Position
from spiel_bai.adapters.problem_games import problem_game
from spiel_bai.adapters.rollouts import LONGEST_LIMIT
from spiel_bai.adapters.support import require_decision
from spiel_bai.bots.frontier import expand_to, leaf_sampler
from spiel_bai.bots.game_options import GameOptions, simulator_for
from spiel_bai.bots.registry import last_effort, make_bot, replaces_rollouts, without_shipped_value
from spiel_bai.bots.searching import SearchingBot
from spiel_bai.compiled.jit import Floats, compiled
from spiel_bai.decision import Decision
from spiel_bai.errors import InputError, quoted
from spiel_bai.graph.expansion import Expansion
from spiel_bai.graph.minimax import MEAN, SAMPLED, Graph, children, move_nodes, node_values
from spiel_bai.graph.sampler import Sampler, sample_leaf
from spiel_bai.identification.registry import METHODS
from spiel_bai.options import new_generator
from spiel_bai.problems.identify import checked_method, identify
from spiel_bai.problems.lower_bound import allocation_if_any
from spiel_bai.problems.problem import Problem
from spiel_bai.specs import parse_spec, spec_key

_SMALL_GAME = 100_000
"""In moves played, transpositions merged."""
_REFERENCE_SECONDS = 20
"""At the simulator's typical rate, so that the count does not depend on the machine."""
_LEAST_PER_LEAF, _MOST_PER_LEAF = 100, 1_000_000


class Trial(NamedTuple):
    action: int
    samples: int
    capped: bool
    leaf_samples: tuple[int, ...]


def _trial_of(decision: Decision) -> Trial:
    capped = decision.stop in ("samples", "time")
    return Trial(decision.action, decision.samples, capped, decision.leaf_samples)


@dataclass(frozen=True)
class Reference:
    """The moves' true values, which errors are counted against."""

    values: dict[int, float]
    uncertainty: float = 0.0
    """Every value is within this of the truth, with 95% confidence. 0 if they are exact."""
    samples_per_leaf: int = 0
    characteristic_time: float | None = None


def method_name(spec: str) -> str | None:
    name = spec_key(parse_spec(spec).name)
    return name if name in METHODS else None


class Subject(abc.ABC):
    """Small enough to send to a worker."""

    @abc.abstractmethod
    def state(self) -> pyspiel.State: ...

    @abc.abstractmethod
    def reference(self, depth: int | None, seed: int) -> Reference: ...

    def check(self, spec: str, options: dict[str, Any]) -> None:
        """Refuse a spec that cannot run here, if that is quick to tell."""
        if replaces_rollouts(spec):
            raise InputError(
                f"Errors are counted against rollout values, which {quoted(spec)} does not "
                "search. Leave its evaluator, network or value out."
            )

    def trial(self, spec: str, seed: int, options: dict[str, Any]) -> Trial:
        state = self.state()
        spec, mover = without_shipped_value(spec), state.current_player()
        bot = make_bot(spec, state.get_game(), seed, player=mover, **options)
        action = bot.step(state.clone())
        if isinstance(bot, SearchingBot) and (decision := bot.last_decision) is not None:
            return _trial_of(decision)
        return Trial(action, last_effort(bot).samples or 0, True, ())


@dataclass(frozen=True)
class ProblemSubject(Subject):
    problem: Problem

    def state(self) -> pyspiel.State:
        return self._game.new_initial_state()

    @functools.cached_property
    def _game(self) -> pyspiel.Game:
        return problem_game(self.problem)

    def __reduce__(self) -> tuple[Any, ...]:
        return ProblemSubject, (self.problem,)

    def reference(self, depth: int | None, seed: int) -> Reference:
        return self._reference

    @functools.cached_property
    def _reference(self) -> Reference:
        samples = allocation_if_any(self.problem)
        time = None if samples is None else float(samples.sum())
        return Reference(dict(enumerate(self.problem.values)), characteristic_time=time)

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
    game: str
    position: Position = Position()
    imports: tuple[str, ...] = ()

    def state(self) -> pyspiel.State:
        return _state(self)

    def reference(self, depth: int | None, seed: int) -> Reference:
        return _position_reference(self, depth or 2, seed)


@functools.lru_cache(maxsize=8)
def _state(subject: PositionSubject) -> pyspiel.State:
    return subject.position.state(supported_game(subject.game, subject.imports))


@functools.lru_cache(maxsize=32)
def _position_reference(subject: PositionSubject, depth: int, seed: int) -> Reference:
    state = subject.state()
    actions = require_decision(state)
    simulator = simulator_for(state.get_game(), GameOptions())
    simulator.prepare(new_generator(seed), math.inf)
    root, mover = simulator.enter(state), state.current_player()
    with game_faults(state.get_game()):
        expansion = Expansion(simulator.workspace, root, mover, merges=simulator.can.merges)
        expand_to(expansion, depth, simulator.can.move_limit)
        simulator.raise_failure()
        graph = expansion.frozen(expansion.depth)
        means = _exact_means(
            graph, Expansion(simulator.workspace, root, mover, merges=simulator.can.merges)
        )
        each, uncertainty = 0, 0.0
        if means is None:
            share = _REFERENCE_SECONDS * simulator.can.typical_rate / len(graph.sampled)
            each = int(min(max(share, _LEAST_PER_LEAF), _MOST_PER_LEAF))
            sampler = leaf_sampler(simulator, expansion)
            means = np.array([_mean_of(sampler, leaf, each) for leaf in graph.sampled.tolist()])
            uncertainty = math.sqrt(math.log(2 * len(means) / 0.05) / (2 * each))
        simulator.raise_failure()
    values = node_values(graph, means)[move_nodes(graph)].tolist()
    return Reference(dict(zip(actions, values, strict=True)), uncertainty, each)


def _exact_means(graph: Graph, whole: Expansion) -> Floats | None:
    """The leaves' rollout means, if the rest of the game is small enough to go through."""
    if not len(graph.sampled):
        return np.empty(0)
    while not whole.is_complete:
        if whole.depth > LONGEST_LIMIT or not whole.deepen(_SMALL_GAME, or_fail=True):
            return None
    full = whole.frozen(whole.depth)
    degree = np.diff(full.first)
    chance = np.where(
        np.repeat(full.kind == MEAN, degree), full.chance, 1 / np.repeat(degree, degree)
    )
    kind = np.where(full.kind < SAMPLED, MEAN, full.kind).astype(np.int8)
    values = node_values(full._replace(kind=kind, chance=chance), np.empty(0))
    # Both list a node's moves in the same order, which pairs their nodes off from the root down.
    twin = np.zeros(len(graph.kind), int)
    for node in np.flatnonzero(graph.kind < SAMPLED).tolist():
        twin[children(graph, node)] = children(full, twin[node])
    return values[twin[graph.sampled]]


@compiled
def _mean_of(sampler: Sampler, leaf: int, count: int) -> float:
    return sample_leaf(sampler, leaf, count)[1] / count
