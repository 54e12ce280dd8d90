"""What one entry's games add up to."""

import collections
import itertools
import math
from dataclasses import dataclass, field
from typing import Final

from spiel_bai.tournament.results import Standing
from spiel_bai.tournament.rounds import Score
from spiel_bai.tournament.statistics import Estimate
from spiel_bai.tournament.stored_game import StoredCertificate, StoredGame, move_certificates

_WORK: Final = ("samples", "cost", "nodes")


@dataclass
class Totals:
    """One entry's totals, in a section or in several."""

    games: int = 0
    returns: float = 0
    wins: int = 0
    draws: int = 0
    losses: int = 0
    forfeits: int = 0
    cut_short: int = 0
    moves: int = 0
    seconds: float = 0
    certificates: collections.Counter[StoredCertificate | None] = field(
        default_factory=collections.Counter
    )
    work: dict[str, float] = field(default_factory=lambda: dict.fromkeys(_WORK, 0.0))
    """NaN where the bot does not say."""

    def add_result(self, score: float) -> None:
        self.wins += score == 1
        self.draws += score == 0.5
        self.losses += score == 0

    def add_game(self, stored: StoredGame, entry: int, own_return: float) -> None:
        is_own = [each == entry for each in stored["entries"]]
        self.games += 1
        self.returns += own_return
        self.forfeits += stored["forfeit"] is not None and is_own[int(stored["forfeit"]["seat"])]
        self.cut_short += stored["ending"] == "cut_short" and stored.get("scoring") != "pair"
        figures = stored["moves"]
        own = [is_own[int(seat)] for seat in figures["seat"]]
        self.moves += sum(own)
        self.seconds += sum(itertools.compress(figures["seconds"], own))
        self.certificates.update(itertools.compress(move_certificates(figures), own))
        for name in _WORK:
            try:
                self.work[name] += sum(itertools.compress(figures[name], own))  # type: ignore[arg-type]
            except TypeError:
                self.work[name] = math.nan

    def __add__(self, other: "Totals") -> "Totals":
        sums = {name: x + getattr(other, name) for name, x in vars(self).items() if name != "work"}
        return Totals(**sums, work={name: x + other.work[name] for name, x in self.work.items()})

    def standing(
        self,
        bot: str,
        name: str,
        pairs: tuple[int, ...],
        scored: Score,
        rating: Estimate,
        interval: tuple[float, float] | None,
    ) -> Standing:
        score, independent_pairs = scored
        moves, mean_return = max(self.moves, 1), self.returns / max(self.games, 1)
        elo, elo_low, elo_high = (x if math.isfinite(x) else None for x in rating)
        samples, cost, nodes = (x / moves if math.isfinite(x) else None for x in self.work.values())
        return Standing(
            bot=bot,
            name=name,
            games=self.games,
            wins=self.wins,
            draws=self.draws,
            losses=self.losses,
            forfeits=self.forfeits,
            cut_short=self.cut_short,
            pairs=pairs,
            score=score.value,
            score_low=score.low,
            score_high=score.high,
            elo=elo,
            elo_low=elo_low,
            elo_high=elo_high,
            samples_per_move=samples,
            cost_per_move=cost,
            nodes_per_move=nodes,
            seconds_per_move=self.seconds / moves,
            certified_share=(self.moves - self.certificates[None]) / moves,
            proved_share=self.certificates["proved"] / moves,
            certified_by_rollouts_share=self.certificates["rollouts"] / moves,
            certified_by_estimates_share=self.certificates["estimates"] / moves,
            certified_unrecorded_share=self.certificates["unrecorded"] / moves,
            independent_pairs=independent_pairs,
            mean_return=mean_return,
            mean_return_low=None if interval is None else min(interval[0], mean_return),
            mean_return_high=None if interval is None else max(interval[1], mean_return),
        )
