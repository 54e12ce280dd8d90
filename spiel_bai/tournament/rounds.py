"""A tournament's evidence, and how much of it is independent."""

from typing import NamedTuple

import numpy as np

from spiel_bai.compiled.jit import Flags, Floats, Words
from spiel_bai.tournament.statistics import Estimate, mean_interval, mean_score

_FEWEST_FOR_RETURNS = 5
"""Fewer pairs say too little of the range that returns can have."""


class Pairs(NamedTuple):
    """Parallel arrays, with an item for each pair of games that is complete."""

    round: Words
    """Round n is every pairing's nth pair of every game."""
    cluster: Words
    """Pairs that were dealt one opening and its dice together. Clusters are independent."""
    first: Words
    second: Words
    """The two entries, the lower one first."""
    score: Floats
    """The first entry's score, from 0 to 1."""
    is_repeat: Flags
    """Whether its pairing had played this opening before, and always with the same moves."""

    def where(self, chosen: Flags) -> "Pairs":
        return Pairs._make(column[chosen] for column in self)

    def have(self, entry: int) -> Flags:
        return np.asarray((self.first == entry) | (self.second == entry))

    def of(self, entry: int) -> "Pairs":
        return self.where(self.have(entry))


def repeats(starts: Words, moves: Words) -> Flags:
    """Flags all but the first of the pairs with one start, if they all have the same moves.

    Deterministic bots play like that. Once the moves from a start have varied, equal ones are a
    coincidence, which a small game makes often, and they count.
    """
    _, earliest, start = np.unique(starts, return_index=True, return_inverse=True)
    has_varied = np.bincount(start, moves != moves[earliest][start]) > 0
    return np.asarray(~has_varied[start] & (np.arange(len(starts)) != earliest[start]))


class Score(NamedTuple):
    estimate: Estimate
    independent_pairs: int


def entry_score(pairs: Pairs, entry: int, round_size: int) -> Score:
    """An entry's mean score in these pairs, of which a whole round gives it `round_size`.

    Opponents and games differ in difficulty, so the interval counts only whole rounds. Over one
    of those, the expected product of a bettor's gains is at most that of equal pairs with the same
    mean, and so the interval is still valid at all times. Repeats scale all counts down alike,
    which keeps the mean, and can only widen the interval.
    """
    own = pairs.of(entry)
    scores = np.where(own.first == entry, own.score, 1 - own.score)
    value = float(scores.mean()) if len(scores) else 0.5
    means, counts = _independent(own, scores, round_size)
    if not len(means):
        return Score(Estimate(value, 0.0, 1.0), 0)
    _, low, high = mean_score(means, counts)
    return Score(Estimate(value, min(low, value), max(high, value)), round(counts.sum()))


def return_interval(
    pairs: Pairs, returns: Floats, entry: int, round_size: int, span: tuple[float, float]
) -> tuple[float, float] | None:
    """For an entry's mean return, from the same evidence as its score. None if that is too little.

    `returns` has a row for each pair. `span` is the range of the returns that any game has had.
    """
    own = np.where(pairs.first == entry, returns[:, 0], returns[:, 1])[pairs.have(entry)]
    means, counts = _independent(pairs.of(entry), own, round_size)
    if round(counts.sum()) < _FEWEST_FOR_RETURNS or span[0] == span[1]:
        return None
    return mean_interval(means, counts, *span)


def _independent(pairs: Pairs, values: Floats, round_size: int) -> tuple[Floats, Floats]:
    """The distinct means of the clusters in whole rounds, and how often each counts."""
    _, rounds, sizes = np.unique(pairs.round, return_inverse=True, return_counts=True)
    if not (whole := sizes[rounds] >= round_size).any():
        return np.zeros(0), np.zeros(0)
    clusters = np.unique(pairs.cluster[whole], return_inverse=True)[1]
    means = np.bincount(clusters, values[whole]) / np.bincount(clusters)
    distinct, counts = np.unique(means, return_counts=True)
    return distinct, counts * (1 - pairs.is_repeat[whole].mean())
