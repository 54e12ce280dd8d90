"""Where the samples of a fixed graph's leaves come from."""

from typing import NamedTuple

from spiel_bai.compiled.jit import Words, spliced
from spiel_bai.confidence.betting import draw_share
from spiel_bai.kernels.interface import LARGEST_BATCH, UNIFORM, Outputs, Request, Rules, evaluate


class Sampler(NamedTuple):
    """A game's rules, a position for each node to start from, and one thread's buffers."""

    rules: Rules
    positions: Words
    stream: Words
    outputs: Outputs
    policy: int = UNIFORM
    flips: bool = False
    """Whether the root's mover is player 1, who sees 1 - value."""
    sigma: float = 0.0
    """The deviation of Gaussian samples, or 0 for samples that lie in [0, 1]."""


@spliced
def sample_leaf(sampler: Sampler, node: int, count: int) -> tuple[int, float, float]:
    """Returns how many samples could be drawn, their total for the root's mover, and the draws."""
    drawn, total, draws = 0, 0.0, 0.0
    while drawn < count:
        request = Request(min(count - drawn, LARGEST_BATCH), sampler.policy, 0)
        position, outputs = sampler.positions[node], sampler.outputs
        given, _ = evaluate(sampler.rules, position, request, sampler.stream, outputs)
        for index in range(given):
            value = 1.0 - outputs.values[index] if sampler.flips else outputs.values[index]
            total, draws = total + value, draws + draw_share(value)
        drawn += given
        if given < request.samples:
            break
    return drawn, total, draws
