"""What a Decision says of each fidelity."""

import dataclasses
from collections.abc import Sequence

import numpy as np

from spiel_bai.compiled.jit import Floats, Words
from spiel_bai.core.decision import Decision


def measured_biases(means: Floats, counts: Floats) -> list[float | None]:
    """Each fidelity's distance from the highest that was sampled, averaged over the moves.

    The arrays have a row for each move, and a column for each fidelity.
    """
    biases: list[float | None] = [None] * counts.shape[1]
    used = np.flatnonzero(counts.any(axis=0))
    for level in used if len(used) > 1 else ():
        if (weights := np.minimum(counts[:, level], counts[:, used[-1]])).any():
            distances = np.abs(means[:, level] - means[:, used[-1]])
            biases[level] = float(np.average(distances, weights=weights))
    return biases


def with_fidelities(
    decision: Decision,
    samples: Floats | Words,
    costs: Floats,
    biases: Sequence[float | None],
    *,
    costs_are_given: bool,
) -> Decision:
    known = zip(costs.tolist(), samples, strict=True)
    return dataclasses.replace(
        decision,
        cost=float(samples @ costs),
        fidelity_samples=tuple(map(int, samples)),
        fidelity_costs=tuple(cost if costs_are_given or count else None for cost, count in known),
        fidelity_biases=tuple(biases),
    )
