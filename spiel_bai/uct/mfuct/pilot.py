"""The pilot that measures what each fidelity costs and how far it is off."""

import time

import numpy as np

from spiel_bai.budget import Budget
from spiel_bai.compiled.callback import FAILED
from spiel_bai.compiled.jit import Floats, Indices, Words, compiled
from spiel_bai.confidence.fidelity import COUNT, TOTAL
from spiel_bai.kernels.interface import FIRST_EVALUATOR
from spiel_bai.uct.growth import back_up
from spiel_bai.uct.mfuct.leaves import default_policy
from spiel_bai.uct.report import children_of, proved_range
from spiel_bai.uct.tree import Tree

_SHARE = 0.1
_MOVES = 8
_ROUNDS = 256
_LEAST_BIAS, _MOST_BIAS = 0.02, 0.5


def pilot(
    tree: Tree, policies: Words, budget: Budget, most_samples: int
) -> tuple[Floats, Floats] | None:
    """Sample a few moves at every fidelity, and return the costs and the bias bounds.

    The samples stay in the tree. A rollout's cost is the positions that it plays through, which
    repeats exactly; users' evaluators have to be timed. Returns None if the budget is too small.
    """
    lower, upper = proved_range(tree.graph, 0)
    moves = np.flatnonzero(lower < upper).astype(np.int32)
    affordable = int(_SHARE * most_samples) // len(policies)
    moves = moves[:: -(-len(moves) // max(min(_MOVES, affordable // 4), 1))].copy()
    rounds, done = min(affordable // len(moves), _ROUNDS), 0
    plies, seconds = np.zeros(len(policies)), np.zeros(len(policies))
    while done < rounds and budget.elapsed() < _SHARE * budget.seconds:
        batch = min(1 + done, rounds - done)
        for fidelity, policy in enumerate(policies.tolist()):
            began = time.perf_counter()
            if (played := _sample_moves(tree, moves, batch, policy, fidelity)) == FAILED:
                return None
            plies[fidelity] += played
            seconds[fidelity] += time.perf_counter() - began
        done += batch
    if not done:
        return None
    work = seconds if policies.max() >= FIRST_EVALUATOR else np.maximum(plies, 1)
    results = tree.results[children_of(tree.graph, 0)[moves]]
    means = results[:, :, TOTAL] / results[:, :, COUNT]
    bias = np.abs(means - means[:, -1:]).max(axis=0).clip(_LEAST_BIAS, _MOST_BIAS)
    bias[-1] = 0
    return np.maximum.accumulate(work / work[0]), np.maximum.accumulate(bias[::-1])[::-1].copy()


@compiled
def _sample_moves(tree: Tree, moves: Indices, batch: int, policy: int, fidelity: int) -> int:
    """Returns the plies played, or FAILED."""
    played = 0
    for move in moves:
        tree.path_edges[0], tree.path[1] = move, tree.graph.child[move]
        for _ in range(batch):
            count, value, plies = default_policy(tree, tree.path[1], policy)
            if not count:
                return FAILED
            back_up(tree, 1, count, value, fidelity)
            played += plies
    return played
