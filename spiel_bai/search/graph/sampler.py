"""Where the samples of a fixed graph's leaves come from."""

from typing import NamedTuple

import numpy as np

from spiel_bai.compiled.careful import sample_once
from spiel_bai.compiled.interface import (
    ABSENT,
    CAREFUL,
    LARGEST_BATCH,
    UNIFORM,
    Request,
    Workspace,
    evaluate,
    workspace_like,
)
from spiel_bai.compiled.jit import Codes, Words, inlined
from spiel_bai.compiled.references import by_reference
from spiel_bai.search.confidence.sums import NO_SAMPLES, Sums, merged, of_sample


@by_reference
class Sampler(NamedTuple):
    """One thread's workspace, and a position for each node to start from."""

    space: Workspace
    positions: Words
    policy: int = UNIFORM
    flips: bool = False
    """Whether the root's mover is player 1, who sees 1 - value."""
    sigma: float = 0.0
    """The standard deviation of Gaussian samples, or 0 for samples that lie in [0, 1]."""
    movers: Codes | None = None
    """Who moves at each node, for careful rollouts in a game that has none of its own.

    Searches are compiled separately for samplers that have them, so the others omit that code.
    """
    shares_dice: bool = False
    """Whether `racing` gives rival leaves the same dice, by starting the stream at one word."""

    def for_thread(self, generator: np.random.Generator) -> "Sampler":
        return self._replace(space=workspace_like(self.space, generator))


@inlined
def has_simd_rollouts(sampler: Sampler) -> bool:
    """Whether SIMD_WIDTH samples of a leaf cost little more than a few."""
    return sampler.space.rules.simd_rollouts != ABSENT and sampler.policy == UNIFORM


@inlined
def sample_into_outputs(
    sampler: Sampler, movers: Codes | None, node: int, count: int
) -> tuple[int, int]:
    """Take up to `count` samples. Returns how many were asked for, and given."""
    position = sampler.positions[node]
    if movers is not None:
        return 1, sample_once(sampler.space, position, movers[node], CAREFUL, 0)[0]
    request = Request(min(count, LARGEST_BATCH), sampler.policy, 0)
    given, _ = evaluate(sampler.space, position, request)
    return request.samples, given


@inlined
def output_of(sampler: Sampler, index: int) -> float:
    """One of the samples that were last taken, for the root's mover."""
    value = float(sampler.space.outputs.values[index])
    return 1.0 - value if sampler.flips else value


@inlined
def sample_leaf(sampler: Sampler, node: int, count: int) -> Sums:
    """Take up to `count` samples of a leaf, for the root's mover."""
    sums = NO_SAMPLES
    while sums.samples < count:
        asked, given = sample_into_outputs(sampler, sampler.movers, node, count - int(sums.samples))
        for index in range(given):
            sums = merged(sums, of_sample(output_of(sampler, index)))
        if given < asked:
            break
    return sums
