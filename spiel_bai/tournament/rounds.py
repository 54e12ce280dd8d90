"""A tournament's evidence, in independent units.

A round is every pairing's pair from one opening of one game. Its pairs share that opening and the
dice, so only whole rounds are independent of each other.
"""

from typing import NamedTuple

import numpy as np

from spiel_bai.compiled.jit import Floats, Words
from spiel_bai.tournament.statistics import Estimate, mean_score


class Pairs(NamedTuple):
    """Parallel arrays, with an item for each pair of games that is complete."""

    round: Words
    """Numbered from 0, without gaps."""
    first: Words
    second: Words
    """The two entries, the lower one first."""
    score: Floats
    """Of the first, from 0 to 1."""

    def by_round(self, entries: int, of_first: Floats, of_second: Floats) -> Floats:
        """Sums an amount for each side of each pair, into a table of rounds by entries."""
        sums = np.zeros((self.round.max(initial=-1) + 1, entries))
        np.add.at(sums, (self.round, self.first), of_first)
        np.add.at(sums, (self.round, self.second), of_second)
        return sums


def overall_scores(pairs: Pairs, opponents: list[int]) -> list[Estimate]:
    """Each entry's mean score. Its interval counts a round once all its opponents are in it."""
    ones, entries = np.ones(len(pairs.score)), len(opponents)
    totals = pairs.by_round(entries, pairs.score, 1 - pairs.score).T
    scores = []
    for total, count, due in zip(
        totals, pairs.by_round(entries, ones, ones).T, opponents, strict=True
    ):
        whole = count >= due
        _, low, high = mean_score(total[whole] / count[whole], np.ones(whole.sum()))
        value = float(total.sum() / count.sum()) if count.any() else 0.5
        scores.append(Estimate(value, min(low, value), max(high, value)))
    return scores
