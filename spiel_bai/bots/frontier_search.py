"""One search of a position at one depth: expand it, and run an algorithm on the frozen graph."""

import dataclasses
import time
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
import pyspiel

from spiel_bai.adapters.simulator import Simulator
from spiel_bai.bots.depth import expand_to, expand_within
from spiel_bai.compiled.interface import CAREFUL, CHANCE, GUIDED, UNIFORM
from spiel_bai.compiled.jit import Floats, Indices
from spiel_bai.core.budget import Budget
from spiel_bai.core.decision import Decision, Stop
from spiel_bai.core.plays import by_action
from spiel_bai.search.frontier.exact import ReadOnce
from spiel_bai.search.frontier.method import Method
from spiel_bai.search.graph.expansion import Expansion
from spiel_bai.search.graph.minimax import SAMPLED, Graph, expected_line, move_nodes
from spiel_bai.search.graph.sampler import Sampler
from spiel_bai.search.tree.report import root_twins

_EXPANSION_SHARE = 0.4
"""The share of the time cap for expanding. Freezing and reporting take about as long again."""


class Leaves(NamedTuple):
    """How the leaves are valued."""

    policy: int
    exact_batch: int | None = None
    """If each is read only once: how many at a time."""
    are_rollouts: bool = True


def leaf_sampler(simulator: Simulator, expansion: Expansion, policy: int = UNIFORM) -> Sampler:
    space, states = simulator.workspace, expansion.states
    flips = bool(states.mover[0] == 1)
    sampler = Sampler(space, states.position, policy, flips, shares_dice=policy == GUIDED)
    if policy == CAREFUL and not simulator.can.has_careful_policy:
        return sampler._replace(movers=states.mover)
    return sampler


@dataclasses.dataclass
class FrontierSearch:
    """An identification, with its answer put in the game's terms."""

    method: Method[Any] | ReadOnce
    expansion: Expansion
    edges: Indices
    """For each edge of the frozen graph, the expansion's."""
    cut_short: bool
    """Whether time ran out before the depth that was asked for, which voids the guarantee."""
    is_pruned: bool
    """Whether a rule for two rounds has left part of that depth out."""

    @property
    def samples(self) -> int:
        return self.method.samples

    def advance(self, until: int) -> Stop | None:
        stop = self.method.advance(until)
        return "time" if self.cut_short and stop == "confident" else stop

    def decision(self, stop: Stop) -> Decision:
        decision = self.method.decision(stop)
        method = self.method.method if isinstance(self.method, ReadOnce) else self.method
        graph, states = method.run.graph, self.expansion.states
        proved = self.expansion.best_edge() if stop == "solved" and not decision.shortlist else None
        edge = decision.action
        if proved is not None:
            edge = move_nodes(graph).tolist().index(states.child[proved])

        def actions(edges: Sequence[int]) -> tuple[int, ...]:
            return tuple(states.action[self.edges[list(edges)]].tolist())

        distinct = dataclasses.replace(
            decision,
            action=actions([edge])[0],
            certified=decision.certified and not (self.is_pruned and stop == "confident"),
            moves=tuple(
                dataclasses.replace(move, action=action)
                for move, action in zip(
                    decision.moves, actions(range(len(decision.moves))), strict=True
                )
            ),
            nodes=self.expansion.nodes,
            shortlist=actions(decision.shortlist),
            line=actions(expected_line(graph, method.estimates(), edge)),
        )
        return by_action(distinct, root_twins(states, 0))


def frontier_search(
    state: pyspiel.State,
    simulator: Simulator,
    leaves: Leaves,
    kind: type[Method[Any]],
    options: Any,
    budget: Budget,
    *,
    depth: int | None,
    affordable_moves: int,
    deepest: int,
    proof_moves: int = 0,
) -> FrontierSearch:
    """A search at this depth, or without one, at what so many moves reach, up to `deepest`.

    It looks as far as `proof_moves` for a proof, and drops the further plies if there is none.
    """
    root, mover = simulator.enter(state), simulator.root_mover(state)
    two_rounds = kind.two_rounds_only
    expansion = Expansion(
        simulator.workspace, root, mover, merges=simulator.can.merges, replies_only=two_rounds
    )
    deadline, reached = time.perf_counter() + _EXPANSION_SHARE * budget.seconds_left(), True
    if depth is not None:
        reached = expand_to(expansion, depth, simulator.can.move_limit, deadline)
    else:
        moves = max(affordable_moves, proof_moves)
        expand_within(expansion, moves, 1 if expansion.edges == 1 else deepest, deadline)
    simulator.raise_failure()
    began = time.perf_counter()
    is_too_deep = depth is None and proof_moves and expansion.best_edge() is None
    last_ply = (
        expansion.depth if reached and not is_too_deep else expansion.depth_within(affordable_moves)
    )
    edges = expansion.distinct_edges(last_ply)
    graph = expansion.frozen(last_ply, edges)
    sampler = leaf_sampler(simulator, expansion, leaves.policy)

    def method_on(graph: Graph) -> Method[Any]:
        return kind(graph, sampler, options, budget)

    def read(nodes: Indices) -> Floats:
        values = simulator.exact_values(sampler.positions[nodes])
        return 1 - values if sampler.flips else values

    method: Method[Any] | ReadOnce
    if leaves.exact_batch is None:
        method = method_on(graph)
    else:
        method = ReadOnce(graph, method_on, read, batch=leaves.exact_batch, cap=budget.samples)
    budget.deadline -= time.perf_counter() - began  # The answer takes as long to put together.
    is_pruned = two_rounds and (depth or expansion.depth) > 1 and _prunes(expansion, graph, leaves)
    return FrontierSearch(method, expansion, edges, cut_short=not reached, is_pruned=is_pruned)


def _prunes(expansion: Expansion, graph: Graph, leaves: Leaves) -> bool:
    """Whether a move that was left a leaf has another mean than its value at depth 2.

    A rollout from a chance node has the mean of its outcomes' rollouts. An evaluator may not.
    """
    moves = move_nodes(graph)
    movers = expansion.states.mover[moves[graph.kind[moves] == SAMPLED]]
    return bool(np.any(movers != CHANCE) or (len(movers) and not leaves.are_rollouts))
