"""Maximin-Racing: Garivier, Kaufmann and Koolen, "Maximin Action Identification", section 3.

At depth two, dropping a min node's worst child is their high-arm elimination, and dropping the
root's is their action elimination. Deeper, every max and min node does the same. docs/guarantee.md
shows that their threshold covers this, with shared leaves and chance nodes too.
"""

import math
from dataclasses import dataclass
from typing import ClassVar, NamedTuple

import numpy as np

from spiel_bai.compiled.jit import compiled, inlined, spliced
from spiel_bai.compiled.lanes import LANES
from spiel_bai.compiled.status import PAUSED
from spiel_bai.confidence.divergence import chernoff_information, separation
from spiel_bai.confidence.thresholds import Rate, beta, experimental_rate
from spiel_bai.graph.minimax import MEAN, ROOT, SAMPLED, is_inner
from spiel_bai.identification.method import Guarantee, Parallel, Published
from spiel_bai.identification.race import (
    CURSOR,
    LIVE,
    ROUND,
    ROUND_DONE,
    Race,
    RacingMethod,
    extreme_edge,
    is_decided,
    list_live,
    sample_round,
    sign_of,
)
from spiel_bai.identification.run import COUNT, Run, recommend
from spiel_bai.identification.threads import SMALLEST_BATCH, ThreadPool
from spiel_bai.kernels.interface import ABSENT, UNIFORM
from spiel_bai.options import one_of, option

ELIMINATIONS = ("divergence", "chernoff", "squared")
DIVERGENCE, CHERNOFF, SQUARED = range(3)
_LARGEST_BATCH = 200_000


class Rule(NamedTuple):
    elimination: int
    rate: Rate
    last_round: float


@compiled
def maximin_racing(run: Run, race: Race, rule: Rule, until: int) -> int:
    while True:
        rounds = race.progress[ROUND]
        status = sample_round(run, race, rounds, until)
        if status != ROUND_DONE:
            return status
        stride = _rounds_at_once(run, rounds)
        for _ in range(stride):
            if not _eliminate(run, race, rule.elimination, beta(rule.rate, rounds) / rounds):
                break
            list_live(run, race)
        if is_decided(run, race) or rounds >= rule.last_round:
            return recommend(run, extreme_edge(run, race, ROOT, 1.0))
        race.progress[ROUND] = min(rounds + stride, np.ceil(rule.last_round))


@inlined
def _rounds_at_once(run: Run, rounds: int) -> int:
    """One, or enough to fill a game's lanes. The guarantee holds whichever rounds are looked at."""
    has_lanes = run.sampler.rules.lanes != ABSENT and run.sampler.policy == UNIFORM
    return LANES if has_lanes and rounds >= LANES else 1


@spliced
def _eliminate(run: Run, race: Race, elimination: int, level: float) -> bool:
    """Equation 7 at every node. Returns whether any edge was dropped."""
    graph, dropped = run.graph, False
    for index in range(race.progress[LIVE]):
        node = race.live[index]
        if is_inner(graph, node) and graph.kind[node] != MEAN:
            worst = extreme_edge(run, race, node, -sign_of(run, node))
            x, y = race.value[node], race.value[graph.child[worst]]
            if x != y and _gap(elimination, max(x, y), min(x, y)) >= level:
                race.active[worst], dropped = False, True
    return dropped


@inlined
def _gap(elimination: int, high: float, low: float) -> float:
    """The elimination functions of section 3.2. None exceeds the first, I of equation 8."""
    if elimination == DIVERGENCE:
        return separation(high, 1.0, low, 1.0)
    return chernoff_information(high, low) if elimination == CHERNOFF else (high - low) ** 2


@dataclass(frozen=True, kw_only=True)
class RacingOptions(Parallel):
    elimination: str = option(
        "divergence", one_of(*ELIMINATIONS), "divergence (equation 8), chernoff or squared"
    )


@dataclass(frozen=True, kw_only=True)
class PublishedRacingOptions(Published, RacingOptions):
    pass


class MaximinRacing(RacingMethod[RacingOptions]):
    Options: ClassVar[type[Guarantee]] = RacingOptions

    def _prepare(self) -> None:
        super()._prepare()
        leaves, epsilon, delta = len(self.run.graph.sampled), self.run.epsilon, self.options.delta
        proposition_7 = Rate(math.log(4 * leaves**2 / delta), per_log=1.0)
        self._rule = Rule(
            ELIMINATIONS.index(self.options.elimination),
            proposition_7 if self.is_proved else experimental_rate(delta),
            2 * math.log(4 * leaves / delta) / epsilon / epsilon if epsilon else math.inf,
        )

        self._threads = None
        if self.options.threads > 1:
            self._threads = ThreadPool(self.run.sampler, self.options.threads)
            # With no leaves, this only compiles it and starts the threads.
            self._threads.top_up(self.run, self.race, self.race.live[:0], 0)

    def _loop(self, until: int) -> int:
        if self._threads is None:
            return maximin_racing(self.run, self.race, self._rule, until)
        # Threads draw several rounds at once. The guarantee holds whichever rounds are looked at.
        run, race = self.run, self.race
        live = race.live[: race.progress[LIVE]]
        leaves, now = live[run.graph.kind[live] == SAMPLED], int(race.progress[ROUND])
        limit = self.budget.samples if self.budget.seconds == math.inf else until
        behind = max(now - int(run.leaves[leaves, COUNT].min()), 1)
        affordable = (limit - self.samples) // len(leaves) - behind
        further = min(now // 16, _LARGEST_BATCH // len(leaves), affordable)
        rounds = math.ceil(min(now + further, self._rule.last_round))
        if further * len(leaves) < SMALLEST_BATCH:
            return maximin_racing(run, race, self._rule, min(limit, self.samples + SMALLEST_BATCH))
        self._threads.top_up(run, race, leaves, rounds)
        status, edges = PAUSED, -1
        while status == PAUSED and edges != (edges := race.active.sum()):
            race.progress[ROUND], race.progress[CURSOR] = rounds, 0
            status = maximin_racing(run, race, self._rule, 0)
        return status


class PublishedRacing(MaximinRacing):
    """Maximin-Racing with the threshold of the paper's experiments."""

    Options = PublishedRacingOptions
