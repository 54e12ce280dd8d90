"""Where the samples of a fixed graph's leaves come from."""

from typing import NamedTuple

from spiel_bai.compiled.jit import Words, inlined
from spiel_bai.compiled.machine import call_for_float


class Sampler(NamedTuple):
    """A kernel's rollout function, and a position for each node to start it from."""

    rollout: int
    constants: Words
    positions: Words
    stream: Words
    trace: Words
    policy: int
    flips: bool
    """Whether the root's mover is player 1, who sees 1 - value."""
    sigma: float = 0.0
    """The deviation of Gaussian samples, or 0 for samples that lie in [0, 1]."""


@inlined
def sample_leaf(sampler: Sampler, node: int) -> float:
    """One sample for the root's mover. NaN if none could be drawn."""
    position = sampler.positions[node]
    arguments = (sampler.constants, position, sampler.stream, sampler.policy, sampler.trace)
    value = call_for_float(sampler.rollout, arguments)
    return 1.0 - value if sampler.flips else value
