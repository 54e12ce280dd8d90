"""The papers' own figures. bench/papers.py has the full tables."""

import numpy as np
import pytest

from spiel_bai import Problem, identify
from spiel_bai.search.frontier.registry import BUILT_IN

MU1 = Problem.from_means([[0.4, 0.5], [0.3, 0.35]])
MU3 = Problem.from_means([[0.4, 0.5], [0.3, 0.6]])
THREE_BY_THREE = Problem.from_means([[0.45, 0.5, 0.55], [0.35, 0.4, 0.6], [0.3, 0.47, 0.52]])


def mean_draws(problem, spec, runs=400):
    decisions = [identify(problem, spec, seed, delta=0.1, epsilon=0) for seed in range(runs)]
    assert sum(decision.action != 0 for decision in decisions) <= 0.1 * runs
    return np.mean([decision.leaf_samples for decision in decisions], axis=0)


@pytest.mark.parametrize(
    ("spec", "published"),
    [
        ("m_lucb", [1755, 197, 1755, 36]),
        ("m_kl_lucb", [735, 93, 740, 16]),
        ("m_chernoff", [321, 61, 326, 13]),
        ("m_racing", [322, 159, 323, 35]),
        ("kl_lucb", [684, 88, 774, 32]),
    ],
)
def test_table_1_leaf_by_leaf(spec, published):
    assert mean_draws(MU3, spec) == pytest.approx(published, rel=0.1, abs=10)


def test_the_radius_of_equation_3_halves_the_table():
    assert mean_draws(MU1, "m_lucb(radius=equation)").sum() == pytest.approx(2031, rel=0.1)


def test_lucb_beats_the_published_rules():
    assert mean_draws(THREE_BY_THREE, "lucb_micro", 200).sum() == pytest.approx(7444, rel=0.06)
    assert mean_draws(THREE_BY_THREE, "lucb").sum() < 3000
    assert mean_draws(THREE_BY_THREE, "lucb(threshold=practical)", 2000).sum() < 1900


@pytest.mark.parametrize(
    "spec",
    [
        "m_lucb",
        "m_chernoff",
        "m_racing",
        "lucb(threshold=practical)",
        "m_chernoff(threshold=proved,epsilon=0.1)",
    ],
)
def test_unproved_thresholds_are_not_certified(spec):
    decision = identify(MU1, spec, 0)
    assert (decision.stop, decision.certified) == ("confident", False)


@pytest.mark.parametrize("name", BUILT_IN)
@pytest.mark.parametrize("cap", [0, 1, 3, 101])
def test_the_cap_is_kept_and_every_sample_is_accounted_for(name, cap):
    decision = identify(THREE_BY_THREE, name, 0, samples=cap)
    assert (decision.stop, decision.certified) == ("samples", False)
    assert (
        decision.samples
        == sum(decision.leaf_samples)
        == sum(m.samples for m in decision.moves)
        == cap
    )
    assert all(0 <= move.lower <= move.value <= move.upper <= 1 for move in decision.moves)


@pytest.mark.parametrize("name", BUILT_IN)
def test_exact_leaves_cost_nothing(name):
    solved = identify(Problem.from_means([[{"exact": 0.2}, 0.9], {"exact": 0.6}]), name, 0)
    assert (solved.action, solved.stop, solved.samples) == (1, "solved", 0)
    mixed = identify(
        Problem.from_means([{"exact": 0.5}, [{"exact": 0}, 0.9], [0.8, {"exact": 1}]]), name, 0
    )
    assert (mixed.action, mixed.stop, mixed.leaf_samples[0]) == (2, "confident", 0)


def test_ties_need_an_epsilon_or_a_cap():
    tied = Problem.from_means([0.5, 0.5])
    with pytest.raises(ValueError, match="tied"):
        identify(tied, "lucb(epsilon=0)")
    assert identify(tied, "lucb(epsilon=0,samples=5000)", 0).stop == "samples"
    assert identify(tied, "racing(epsilon=0.1)", 0).certified
    assert identify(tied, "lucb(tau=0.2)", 0).certified


@pytest.mark.parametrize("name", BUILT_IN)
def test_moves_that_turn_out_to_tie_exactly_end_the_search(name):
    problem = Problem.from_means([[{"exact": 0.5}, 0.9], [{"exact": 0.5}, 0.9]])
    assert identify(problem, name, 0, epsilon=0, samples=10_000).stop == "confident"


@pytest.mark.parametrize("spec", ["lucb_micro", "ugape", "uniform"])
def test_gaussian_leaves(spec):
    problem = Problem.from_means([[3.0, 5.0], [-2.0, 9.0], [2.0, 4.0]], sigma=1)
    decision = identify(problem, spec, 0, epsilon=0)
    assert (decision.action, decision.certified) == (0, True)
    assert decision.moves[0].lower < 3 < decision.moves[0].upper


@pytest.mark.parametrize("sigma", [None, 0.3])
def test_a_users_reward_map(sigma):
    problem = Problem.from_reward_map(
        [0.2, 0.5, 0.9], lambda x: [min(x[0], x[2]), np.median(x), (x[1] + x[2]) / 2], sigma=sigma
    )
    assert problem.values == pytest.approx([0.2, 0.5, 0.7])
    decision = identify(problem, "lucb_micro(epsilon=0)", 0)
    assert (decision.action, decision.certified) == (2, True)


@pytest.mark.parametrize(
    ("problem", "spec", "message"),
    [
        (Problem.from_means([1.0, 2.0], sigma=1), "lucb", "use lucb_micro"),
        (Problem.random([2, 2, 2], seed=0), "m_chernoff", "two rounds"),
        (Problem.from_reward_map([0.2, 0.5], lambda x: x), "racing", "reward map"),
        (Problem.from_reward_map([0.2, 0.5], lambda x: -x), "lucb_micro", "monotone"),
        (MU1, "lucb_mikro", "Did you mean lucb_micro"),
    ],
)
def test_what_an_algorithm_cannot_take_is_refused(problem, spec, message):
    with pytest.raises(ValueError, match=message):
        identify(problem, spec)
