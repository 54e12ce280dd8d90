import math

import numpy as np
import pytest

from spiel_bai.tournament.statistics import elo_of, log_likelihood_ratio, score_of, wald_bound

EVEN = [0.1, 0.2, 0.4, 0.2, 0.1]


def test_the_ratio_matches_fastchess():
    assert log_likelihood_ratio([379, 10170, 21828, 10640, 343], 0, 2) == pytest.approx(
        2.946, abs=1e-3
    )


def test_elo_by_hand():
    assert elo_of([0, 0, 50, 0, 50]).value == pytest.approx(400 * math.log10(3))


@pytest.mark.parametrize(
    "pairs", [[0, 0, 0, 0, 50], [0, 0, 50, 0, 0], [0, 1, 0, 0, 0], [144, 3, 1, 0, 0], [0] * 5]
)
def test_extreme_counts_stay_sane(pairs):
    score = score_of(pairs)
    assert 0 <= score.low <= score.value <= score.high <= 1
    assert score.high - score.low > 0.01
    assert math.isfinite(elo_of(pairs).value)
    assert math.isfinite(log_likelihood_ratio(pairs, 0, 5))


@pytest.mark.parametrize(
    ("shape", "sign"),
    [([0, 0, 0, 0, 1], 1), ([0, 0, 1, 0, 0], -1), ([144, 3, 1, 0, 0], -1), ([1, 0, 0, 0, 0], -1)],
)
def test_extreme_matches_end(shape, sign):
    pairs = np.array(shape) * 20_000 // sum(shape)
    assert sign * log_likelihood_ratio(pairs.tolist(), 0, 5) > wald_bound(0.05)


def looks(seed, length):
    outcomes = np.random.default_rng(seed).choice(5, length, p=EVEN)
    return np.cumsum(np.eye(5, dtype=int)[outcomes], axis=0).tolist()


def test_the_interval_holds_for_someone_who_looks_after_every_pair():
    fooled = sum(
        any(not s.low <= 0.5 <= s.high for s in map(score_of, looks(seed, 300)))
        for seed in range(100)
    )
    assert fooled <= 5


def test_equal_bots_seldom_pass_the_sequential_test():
    def passes(seed):
        ratios = (log_likelihood_ratio(pairs, 0, 100) for pairs in looks(seed, 1000))
        return next(ratio for ratio in ratios if abs(ratio) >= wald_bound(0.05)) > 0

    assert sum(map(passes, range(60))) <= 7
