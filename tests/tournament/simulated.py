"""Results of bots whose strengths are known. bench/coverage.py uses these too."""

import itertools

import numpy as np
from scipy import special, stats

from spiel_bai.tournament.ratings import ratings
from spiel_bai.tournament.rounds import Pairs, entry_score, return_interval
from spiel_bai.tournament.statistics import RISK, log_wealth, score_of

PAIR_SCORES = np.linspace(0, 1, 5)


def expected_score(elo):
    return special.expit(np.asarray(elo) * np.log(10) / 400)


def simulated_pairs(
    elo, rounds, generator, *, correlation=0.0, draws=0.0, gauntlet=False, shared=False
):
    """Each bot has some luck of its own on each opening, which decides `correlation` of a game.

    `draws` is the share of the most draws that leave the expected score as it is. If openings are
    `shared`, a bot takes its luck into all of its pairings.
    """
    elo, pairings = np.array(elo), itertools.combinations(range(len(elo)), 2)
    pairings = [pairing for pairing in pairings if not (gauntlet and pairing[0])]
    first, second = np.tile(pairings, (rounds, 1)).T
    number = np.repeat(np.arange(rounds), len(pairings))
    cluster = number if shared else np.arange(len(number))
    luck = generator.normal(size=(len(number), len(elo)))
    common = (
        luck[cluster, 0] if gauntlet else (luck[cluster, first] - luck[cluster, second]) / 2**0.5
    )
    own = generator.normal(size=(2, len(number)))
    rolls = special.ndtr(correlation**0.5 * common + (1 - correlation) ** 0.5 * own)
    expected = expected_score(elo[first] - elo[second])
    margin = draws * np.minimum(expected, 1 - expected)
    halves = np.add(rolls < expected - margin, rolls < expected + margin, dtype=float)
    return Pairs(number, cluster, first, second, halves.mean(axis=0) / 2, number < 0)


def field_intervals(elo, rounds, runs, **options):
    """The first bot's Elo above the last and its score, by run, and the true values of both."""
    generator, opponents = np.random.default_rng(0), len(elo) - 1
    played = [simulated_pairs(elo, rounds, generator, **options) for _ in range(runs)]
    return (
        (np.array([ratings(each, len(elo), opponents)[0] for each in played]), elo[0] - elo[-1]),
        (
            np.array([entry_score(each, 0, opponents).estimate for each in played]),
            expected_score(elo[0] - np.array(elo[1:])).mean(),
        ),
    )


def misses(estimates, truth):
    return int(np.sum((truth < estimates[:, 1]) | (estimates[:, 2] < truth)))


def match_of(counts):
    """Two bots' independent pairs, of which `counts[k]` gave the first k half-points."""
    scores = np.repeat(PAIR_SCORES, counts)
    number = np.arange(len(scores))
    return Pairs(number, number, 0 * number, 0 * number + 1, scores, number < 0)


def laws_on(outcomes, count):
    """Chances of a pair's five scores, with all of their mass on `outcomes`. Many are lopsided."""
    generator, laws = np.random.default_rng(0), np.zeros((count, 5))
    shapes = generator.choice([0.15, 0.5, 2], (count, 1)).repeat(len(outcomes), axis=1)
    laws[:, outcomes] = generator.gamma(shapes) + 1e-9
    return laws / laws.sum(axis=1, keepdims=True)


def exact_miss_rates(pairs, outcomes, laws):
    """For each law, the chance that the Elo interval misses, and that the score's does.

    Every result that a match of this many pairs can have is counted with its chance.
    """
    combinations = itertools.combinations_with_replacement(outcomes, pairs)
    results = np.array([np.bincount(each, minlength=5) for each in combinations])
    ways = special.gammaln(pairs + 1) - special.gammaln(results + 1).sum(axis=1)
    chances = np.exp(ways + np.log(laws[:, outcomes]) @ results[:, outcomes].T)
    by_elo = expected_score([ratings(match_of(each), 2, 1)[0] for each in results])
    by_score, truth = np.array(list(map(score_of, results))), laws @ PAIR_SCORES[:, None]
    return [
        np.sum(chances * ((truth < each[:, 1]) | (each[:, 2] < truth)), axis=1)
        for each in (by_elo, by_score)
    ]


def exact_chance_of_ever_missing(means, rounds):
    """For someone who looks after every round, at pairs that go 2-0 or 0-2.

    A round has one pair against each opponent, which the bot wins with the chance in `means`.
    """
    one_round, alive = np.ones(1), np.ones(1)
    for mean in means:
        one_round = np.convolve(one_round, stats.bernoulli.pmf([0, 1], mean))
    for _ in range(rounds):
        alive = np.convolve(alive, one_round)
        for wins in np.flatnonzero(alive):
            counts = np.array([len(alive) - 1 - wins, wins], float)
            alive[wins] *= log_wealth(PAIR_SCORES[::4], counts, np.mean(means)) < -np.log(RISK)
    return 1 - alive.sum()


RETURNS = {
    "won or lost": (lambda rng, size: rng.choice([-1, 1], size), 0.0),
    "won once in ten": (lambda rng, size: rng.choice([-1, 1], size, p=[0.9, 0.1]), -0.8),
    "normal": (lambda rng, size: rng.normal(size=size), 0.0),
    "exponential": (lambda rng, size: rng.exponential(size=size), 1.0),
    "lognormal": (lambda rng, size: rng.lognormal(size=size), np.exp(0.5)),
}
"""Laws of a lone player's return, each with its mean."""


def return_misses(law, pairs, runs):
    """How many intervals missed the mean return, and how many runs gave one."""
    generator, (draw, mean) = np.random.default_rng(0), RETURNS[law]
    played, intervals = match_of([0, 0, pairs, 0, 0]), []
    for returns in draw(generator, (runs, pairs, 2)):
        intervals.append(return_interval(played, returns, 0, 1, (returns.min(), returns.max())))
    given = list(filter(None, intervals))
    return sum(not low <= mean <= high for low, high in given), len(given)
