"""MF-UCT: Algorithm 5 of Hallberg Szabadvary, "Single- and Multi-Fidelity Bandits in Monte Carlo
Tree Search", 2022. With one fidelity it is UCT, Algorithm 4.

    MF-UCTSearch      `mf_uct` below, which is the loop `growth.grow`
    TreePolicy        `growth._descend`
    BestChild's v_t   `selection.MFUCB`, equation 4.6
    BestChild's m_t   `leaves.fidelity_of_path`, equation 3.21
    DefaultPolicy     `leaves.default_policy`
    Backup            `growth.back_up`
    BestChild(v_0, 0) `stopping.FinalCheck.choice`, which departs from it

The thesis has no opponent. Here each node takes its own mover's view, chance nodes are sampled, and
finished games are backed up as proofs.
"""

import numpy as np

from spiel_bai.compiled.interface import HALTED, SPENT
from spiel_bai.compiled.jit import compiled
from spiel_bai.search.confidence.fidelity import COUNT
from spiel_bai.search.tree.growth import grow
from spiel_bai.search.tree.mfuct.leaves import Fidelities, FidelityChoice
from spiel_bai.search.tree.mfuct.selection import MFUCB
from spiel_bai.search.tree.tree import Tree

ROOT = 0


def mf_uct(
    tree: Tree,
    fidelities: Fidelities,
    *,
    exploration: float,
    sigma: float,
    least: int,
    until: int,
    capital: float,
    batches_until: int = 0,
) -> int:
    """Search at fidelity `least` or above, up to `until` samples or a cost of `capital`."""
    spent = np.array([sum(fidelities.cost * tree.results[ROOT, :, COUNT])])
    selection = MFUCB(exploration, sigma, fidelities.bias)
    leaves = FidelityChoice(fidelities, sigma, least, capital, spent, batches_until)
    status = _grow(tree, selection, leaves, until)
    return SPENT if status == HALTED and spent[0] > capital else status


@compiled
def _grow(tree: Tree, selection: MFUCB, leaves: FidelityChoice, until: int) -> int:
    return grow(tree, selection, leaves, until)
