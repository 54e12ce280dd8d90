"""The pilot that measures what each fidelity costs and how far it is off."""

import time

import numpy as np

from spiel_bai.budget import Budget
from spiel_bai.compiled.jit import Floats, Indices, Words, compiled
from spiel_bai.confidence.fidelity import COUNT, TOTAL
from spiel_bai.kernels.interface import FIRST_EVALUATOR
from spiel_bai.uct.mfuct import Tree, evaluate
from spiel_bai.uct.report import children_of, proved_range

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
            tree.rules.trace[0], began = 0, time.perf_counter()
            if not _sample_moves(tree, moves, batch, policy, fidelity):
                return None
            plies[fidelity] += tree.rules.trace[0]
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
def _sample_moves(tree: Tree, moves: Indices, batch: int, policy: int, fidelity: int) -> bool:
    for move in moves:
        tree.path[1] = tree.graph.child[move]
        for _ in range(batch):
            if not evaluate(tree, move, 2, policy, fidelity):
                return False
    return True
