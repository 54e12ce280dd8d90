"""The intervals against exact references, and a short form of bench/coverage.py."""

import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import special, stats

from spiel_bai.tournament.ratings import ratings
from spiel_bai.tournament.rounds import entry_score
from spiel_bai.tournament.statistics import log_wealth, mean_interval, score_of
from tests.tournament.simulated import (
    PAIR_SCORES,
    RETURNS,
    exact_chance_of_ever_missing,
    exact_miss_rates,
    expected_score,
    field_intervals,
    laws_on,
    match_of,
    misses,
    return_misses,
    simulated_pairs,
)

pytestmark = pytest.mark.slow


@given(st.integers(0, 10**6), st.integers(0, 10**6), st.floats(0.001, 0.999))
def test_the_wealth_from_wins_and_losses_is_a_beta_function(wins, losses, mean):
    mixture = special.betaln(wins + 0.5, losses + 0.5) - math.log(math.pi)
    exact = mixture - wins * math.log(mean) - losses * math.log(1 - mean)
    counts = np.array([losses, 0, 0, 0, wins], float)
    assert log_wealth(PAIR_SCORES, counts, mean) == pytest.approx(exact, abs=1e-6)


def test_the_wealth_from_any_scores_is_the_mean_over_the_jeffreys_prior():
    counts, mean = np.array([1.0, 4, 9, 2, 7]), 0.4

    def wealth(share):
        gains = share * PAIR_SCORES / mean + (1 - share) * (1 - PAIR_SCORES) / (1 - mean)
        return np.prod(gains**counts)

    exact = math.log(stats.beta(0.5, 0.5).expect(wealth))
    assert log_wealth(PAIR_SCORES, counts, mean) == pytest.approx(exact, abs=1e-6)


@pytest.mark.parametrize(("wins", "pairs"), [(8, 8), (1, 1), (9, 10), (5, 10), (3, 200)])
def test_pairs_that_go_2_0_or_0_2_get_clopper_and_pearsons_elo_interval(wins, pairs):
    _, low, high = expected_score(ratings(match_of([pairs - wins, 0, 0, 0, wins]), 2, 1)[0])
    exact = stats.binomtest(wins, pairs).proportion_ci()
    assert (low, high) == pytest.approx(exact, abs=0.002)
    assert low <= exact.low < exact.high <= high


@pytest.mark.parametrize(
    ("outcomes", "pairs"), [([0, 4], 8), ([0, 4], 30), ([2, 4], 12), ([0, 2, 4], 8), (range(5), 3)]
)
def test_a_short_match_misses_at_most_5_percent_of_the_time_under_any_law(outcomes, pairs):
    assert np.max(exact_miss_rates(pairs, list(outcomes), laws_on(list(outcomes), 1000))) <= 0.05


@pytest.mark.parametrize("means", [[0.5], [0.95], [0.99, 0.9, 0.7, 0.3]])
def test_the_score_holds_for_someone_who_looks_after_every_round(means):
    assert 0 < exact_chance_of_ever_missing(means, 150 // len(means)) <= 0.05


@pytest.mark.parametrize(
    ("elo", "rounds", "options"),
    [
        ([400, 100, 0], 8, {"correlation": 1}),
        ([60, 30, 0], 40, {"correlation": 0.5, "draws": 0.8}),
        ([60, 40, 20, 0, 0, 0, 0], 30, {"correlation": 1, "shared": True}),
    ],
)
def test_a_round_robin_is_covered_and_not_by_much_more_than_it_must_be(elo, rounds, options):
    rating, score = field_intervals(elo, rounds, 60, **options)
    assert stats.binomtest(misses(*rating), 60, 0.05, alternative="greater").pvalue > 0.05
    assert misses(*score) <= 3
    value, low, high = rating[0].T
    assert np.median(high - low) < 1.7 * 2 * 1.96 * value.std()


def test_a_score_is_covered_when_its_pairings_share_their_luck():
    generator, options = np.random.default_rng(0), {"gauntlet": True, "shared": True}
    runs = (
        simulated_pairs([0] * 11, 10, generator, correlation=0.9, **options) for _ in range(200)
    )
    assert misses(np.array([entry_score(each, 0, 10).estimate for each in runs]), 0.5) <= 10


@given(st.lists(st.integers(0, 300), min_size=5, max_size=5).filter(any))
def test_both_intervals_mirror_with_the_point_of_view(counts):
    ours, theirs = score_of(counts), score_of(counts[::-1])
    assert (ours.low, ours.high) == pytest.approx((1 - theirs.high, 1 - theirs.low), abs=1e-6)
    ours, theirs = ratings(match_of(counts), 2, 1)[0], ratings(match_of(counts), 2, 0)[1]
    assert (ours.low, ours.high) == pytest.approx((-theirs.high, -theirs.low), abs=0.1)


@pytest.mark.parametrize(("wins", "games"), [(8, 8), (9, 10), (5, 10), (3, 200)])
def test_wins_and_losses_get_clopper_and_pearsons_interval_for_the_mean_return(wins, games):
    exact = stats.binomtest(wins, games).proportion_ci()
    found = mean_interval(np.array([-1.0, 1.0]), np.array([games - wins, wins], float), -1, 1)
    assert found == pytest.approx([2 * exact.low - 1, 2 * exact.high - 1], abs=0.005)


@pytest.mark.parametrize("law", RETURNS)
def test_the_interval_of_a_mean_return_covers(law):
    missed, runs = return_misses(law, pairs=50, runs=400)
    assert stats.binomtest(missed, runs, 0.05, alternative="greater").pvalue > 0.01
