"""Results of bots whose strengths are known. bench/harness.py uses these too."""

import itertools

import numpy as np
from scipy import special

from spiel_bai.tournament.rounds import Pairs


def simulated_pairs(elo, rounds, generator, *, correlation=0.0, draws=0.0, gauntlet=False):
    """Each bot has some luck of its own on each opening, which decides `correlation` of a game.

    `draws` is the share of the most draws that leave the expected score as it is.
    """
    elo, pairings = np.array(elo), itertools.combinations(range(len(elo)), 2)
    pairings = [pairing for pairing in pairings if not (gauntlet and pairing[0])]
    first, second = np.tile(pairings, (rounds, 1)).T
    number = np.repeat(np.arange(rounds), len(pairings))
    luck = generator.normal(size=(rounds, len(elo)))
    shared = luck[number, 0] if gauntlet else (luck[number, first] - luck[number, second]) / 2**0.5
    own = generator.normal(size=(2, len(number)))
    rolls = special.ndtr(correlation**0.5 * shared + (1 - correlation) ** 0.5 * own)
    expected = 1 / (1 + 10 ** ((elo[second] - elo[first]) / 400))
    margin = draws * np.minimum(expected, 1 - expected)
    halves = np.add(rolls < expected - margin, rolls < expected + margin, dtype=float)
    return Pairs(number, first, second, halves.mean(axis=0) / 2)
