"""The conditions of docs/proofs.md, one by one. Simulation is too blunt to miss any of them."""

import itertools
import math

import numba
import numpy as np
import pyspiel
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import optimize, special

import spiel_bai
from spiel_bai import Problem, identify
from spiel_bai.core.budget import Budget, spend
from spiel_bai.search.confidence.betting import stakes_for
from spiel_bai.search.frontier import lucb_method
from spiel_bai.search.frontier.evidence import SPLITS
from spiel_bai.search.frontier.lucb_method import LUCB, LUCBOptions
from spiel_bai.search.frontier.race_pairs import misleading_pairs
from spiel_bai.search.frontier.run import COUNT, NOBODY, TOTAL
from spiel_bai.search.frontier.stopping import failing_split
from spiel_bai.search.graph.minimax import (
    AVERAGE,
    EXACT,
    MAX,
    MIN,
    SAMPLED,
    children,
    move_nodes,
    node_values,
)
from spiel_bai.search.problems.problem import sampler_of
from tests.support import after

RESERVE, DELTA = 0.1, 0.05


def random_graph(seed):
    """Max, min and chance nodes over sampled and exact leaves, with much sharing."""
    generator = np.random.default_rng(seed)
    nodes = {f"leaf{n}": generator.random() for n in range(generator.integers(3, 12))}
    nodes["end"] = {"exact": generator.random()}
    for number in range(generator.integers(1, 8)):
        below = generator.choice(list(nodes), generator.integers(1, 4)).tolist()
        kind = str(generator.choice(["max", "min", "chance"]))
        body = [[1 / len(below), name] for name in below] if kind == "chance" else below
        nodes[f"node{number}"] = {kind: body}
    moves = [name for name in nodes if f"'{name}'" not in str(list(nodes.values()))]
    return Problem.from_nodes(nodes, [*moves, generator.random()])


def lucb_on(problem, **options):
    sampler = sampler_of(problem, np.random.default_rng(0))
    settings = LUCBOptions.read("lucb", {"delta": DELTA, **options})
    return LUCB(problem._built.graph, sampler, settings, Budget(10**7, None))


def kept_sets(graph, node, one_kind):
    """Every set of leaves that keeps one child at nodes of one kind, and all children elsewhere."""
    if graph.kind[node] in (SAMPLED, EXACT):
        return {frozenset([node] if graph.kind[node] == SAMPLED else [])}
    below = [kept_sets(graph, child, one_kind) for child in children(graph, node).tolist()]
    if graph.kind[node] == one_kind:
        return set().union(*below)
    return {frozenset().union(*parts) for parts in itertools.product(*below)}


@pytest.mark.parametrize("threshold", ["proved", "practical"])
@given(st.integers(0, 10**6))
def test_leaf_weights_add_up_to_at_most_1_over_every_proof_set(threshold, seed):
    problem = random_graph(seed) if seed % 4 else Problem.random([2, 3, 2, 2], seed=seed)
    method, graph = lucb_on(problem, threshold=threshold), problem._built.graph
    weights = np.exp(-method._state.evidence.penalties)
    for move, (side, one_kind) in itertools.product(
        move_nodes(graph).tolist(), enumerate((MIN, MAX))
    ):
        for leaves in kept_sets(graph, move, one_kind):
            assert weights[list(leaves), side].sum() <= 1 + 1e-12


@given(
    st.lists(st.tuples(st.floats(0, 1), st.floats(0.01, 1)), min_size=1, max_size=5),
    st.sampled_from([0, 0.01, 0.05, 1]),
)
def test_a_bets_exact_expectation_is_at_most_1(law, epsilon):
    """Alone, and times any bet the other way on the same leaf."""
    stakes, (samples, chances) = stakes_for(epsilon), np.array(law).T
    chances /= chances.sum()

    def factors(values):
        return (1 + np.outer(stakes.size, values)) / (1 + chances @ values * stakes.size[:, None])

    up, down = factors(samples), factors(1 - samples)
    assert max((up @ chances).max(), (down @ chances).max()) <= 1 + 1e-12
    assert ((up * chances) @ down.T).max() <= 1 + 1e-12


@given(st.integers(2, 30), st.integers(1, 5), st.floats(1e-6, 0.9), st.floats(0, 1))
def test_some_split_covers_any_two_wealths_whose_product_is_below_the_threshold(
    rest, top, delta, place
):
    problem = Problem.from_means([0.5] * (top + rest - 1))
    splits = lucb_on(problem, delta=delta, top=top)._state.evidence.splits
    threshold = top * (rest - 1) / delta
    first = RESERVE * (threshold / RESERVE**2) ** place
    bets = (np.array([first, threshold / first]) - RESERVE) / (1 - RESERVE)
    assert (np.exp(splits) >= bets * (1 - 1e-9)).all(axis=1).any()


def log_sum_exp(logs):
    """As scipy's, which takes twenty times as long on arrays as short as these."""
    largest = logs.max()
    return largest + math.log(np.exp(logs - largest).sum())


def bound_by_hand(wins, count, weight, level, epsilon, combine=log_sum_exp):
    """The greatest mean against which the weighted wealth has reached the level."""
    stakes = stakes_for(epsilon)
    stake, shares = stakes.size, np.exp(-stakes.price)
    assert math.isclose(shares.sum(), 1)
    log_winnings = np.log(weight * shares) + wins * np.log1p(stake)

    def surplus(mean):
        return combine(log_winnings - count * np.log1p(stake * mean)) - level

    if not count or surplus(0) <= 0:
        return 0.0
    return wins / count if surplus(wins / count) >= 0 else optimize.brentq(surplus, 0, 1)


def minimax(graph, node, leaves):
    if graph.kind[node] in (SAMPLED, EXACT):
        return leaves.get(node, graph.exact[node])
    values = [minimax(graph, child, leaves) for child in children(graph, node).tolist()]
    chances = graph.chance[graph.first[node] : graph.first[node + 1]]
    return {MAX: max(values), MIN: min(values), AVERAGE: chances @ values}[graph.kind[node]]


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.parametrize(
    "options",
    [{"epsilon": 0.05}, {"tau": 0.1}, {"epsilon": 0.05, "top": 2}, {"epsilon": 0.02, "threads": 2}],
    ids=str,
)
def test_lucb_stops_only_when_every_split_is_met(options, seed):
    problem = random_graph(seed) if seed % 2 else Problem.random([3, 3, 2], seed=seed)
    method, graph = lucb_on(problem, **options), problem._built.graph
    decision = method.decision(spend(method, method.budget))
    assert decision.stop == "confident"
    evidence, moves = method._state.evidence, move_nodes(graph)
    is_short = options.get("top", len(moves)) < len(moves)
    leaders = moves[list(decision.shortlist) if is_short else [decision.action]]
    epsilon, share = options.get("epsilon", 0), 1 - options.get("tau", 0)
    weights = np.exp(-evidence.penalties)
    for low_level, high_level in evidence.splits:
        lower, upper = {}, {}
        for leaf in graph.sampled.tolist():
            count, wins = method.run.leaves[leaf, [COUNT, TOTAL]]
            lower[leaf] = bound_by_hand(wins, count, weights[leaf, 0], low_level, epsilon)
            shortfall = bound_by_hand(count - wins, count, weights[leaf, 1], high_level, epsilon)
            upper[leaf] = 1 - shortfall
        worst_leader = min(minimax(graph, move, lower) for move in leaders)
        best_rival = max(minimax(graph, move, upper) for move in moves if move not in leaders)
        assert worst_leader + epsilon >= share * best_rival - 1e-9


def test_settling_stretches_of_splits_at_once_misses_none():
    method = lucb_on(Problem.from_means([0.2, 0.8]))
    assert method.advance(10**6) == "confident"
    evidence, claim, *_ = method._state
    find = numba.njit(lambda a, b, c, d: failing_split(a, b, c, d), _nrt=False)
    for failing, side in itertools.product(range(SPLITS), (0, 1)):
        # Lower bounds' levels rise with the split, and upper ones' fall. So these fail from
        # `failing` to one end, and one split alone where that is the end.
        splits = np.zeros((SPLITS, 2))
        splits[slice(failing, None) if side == 0 else slice(failing + 1), side] = 1e6
        for start in (0, 1, 17, SPLITS - 1):
            found = find(method.run, evidence._replace(splits=splits), claim, start)
            assert found != NOBODY
            assert splits[found, side] == 1e6


@pytest.mark.parametrize(
    ("losers", "combine", "margin"), [(0, log_sum_exp, 0.005), (600, max, 1e-9)]
)
def test_the_reported_intervals_are_at_the_level_that_covers_every_move(losers, combine, margin):
    problem = Problem.from_means([0.3, 0.5, 0.6] + [0.0] * losers)
    for spec in ("lucb", "lucb(threshold=practical)", "racing"):
        decision = identify(problem, spec, 0, epsilon=0, delta=DELTA)
        for move in decision.moves[:4]:
            wins, level = move.value * move.samples, math.log(2 * (3 + losers) / DELTA)
            lower = bound_by_hand(wins, move.samples, 1, level, 0, combine)
            upper = 1 - bound_by_hand(move.samples - wins, move.samples, 1, level, 0, combine)
            assert lower - margin <= move.lower <= lower + 1e-9
            assert upper - 1e-9 <= move.upper <= upper + margin


def suspects(graph, values, node, free_kind):
    """The leaves under a node when all but `free_kind` choose by the true values."""
    if graph.kind[node] in (SAMPLED, EXACT):
        return {node if graph.kind[node] == SAMPLED else "exact"}
    below = children(graph, node).tolist()
    if graph.kind[node] not in (free_kind, AVERAGE):
        below = [(max if graph.kind[node] == MAX else min)(below, key=values.__getitem__)]
    return set().union(*(suspects(graph, values, child, free_kind) for child in below))


@given(st.integers(0, 10**6))
def test_a_races_union_bound_counts_every_pair_that_could_mislead_it(seed):
    graph = (random_graph(seed) if seed % 4 else Problem.random([2, 3, 2], seed=seed))._built.graph
    values, pairs = (
        node_values(graph, np.random.default_rng(seed).random(len(graph.sampled))),
        set(),
    )
    for node in np.flatnonzero(graph.kind <= MIN).tolist():
        is_max = graph.kind[node] == MAX
        best = (max if is_max else min)(children(graph, node).tolist(), key=values.__getitem__)
        for other in set(children(graph, node).tolist()) - {best}:
            high, low = (other, best) if is_max else (best, other)
            flattered = suspects(graph, values, high, MAX)
            pairs |= set(itertools.product(flattered, suspects(graph, values, low, MIN)))
    assert len(pairs) <= misleading_pairs(graph)


def test_the_union_bound_of_a_race_on_three_moves_with_three_replies():
    # At the root, two wrong moves' worst replies meet the best move's three. Each move adds two.
    assert misleading_pairs(Problem.random([3, 3], seed=0)._built.graph) == 2 * 3 + 3 * 2


def test_the_depths_of_a_deepening_search_share_delta(monkeypatch):
    risks, proved = [], lucb_method.evidence_for
    bot = spiel_bai.make_bot(
        "lucb(depth=1,deepen=true,epsilon=0.2,samples=1e5)", pyspiel.load_game("connect_four"), 0
    )
    monkeypatch.setattr(
        lucb_method, "evidence_for", lambda *given: risks.append(given[1].delta) or proved(*given)
    )
    assert bot.search(after("connect_four")).depth > 2
    assert len(risks) > 2
    assert sum(risks) <= 0.05


# Leaves that always win, against a known 0.95: every rule then stops at a time that is known too.
LEAVES = 3
SURE = Problem.from_means([[1.0] * LEAVES, {"exact": 0.95}])


def least(is_enough):
    return next(n for n in itertools.count(LEAVES) if is_enough(n))


def huang(count):
    odds = math.log(2 * LEAVES / DELTA)
    return odds + 3 * math.log(odds) + 1.5 * math.log(math.log(math.e * count))


def corollary_2_constant():
    times = np.arange(1.0, 1e6)
    logs, squares = (
        -special.zeta(2) * -0.569961,
        1.989280,
    )  # The sums of log t / t^2, log^2 t / t^2.
    assert np.sum(np.log(times) / times**2) == pytest.approx(logs, abs=1e-4)
    assert np.sum(np.log(times) ** 2 / times**2) == pytest.approx(squares, abs=1e-3)
    return optimize.brentq(
        lambda c: math.e * LEAVES * (logs * math.log(c) + 2 * squares) - c, 9, 1e4
    )


def corollary_3_level():
    def error(level):
        spread = (math.sqrt(level) + math.sqrt(8)) ** 3 / 8**1.5
        return LEAVES * math.sqrt(math.e) * math.pi**2 / 3 * spread * math.exp(-level) - DELTA

    return optimize.brentq(error, 1, 100)


C, LEVEL, KL = corollary_2_constant(), corollary_3_level(), math.log(1 / 0.95)
RACING_I = math.log(1 / 0.975) + special.rel_entr([0.95, 0.05], [0.975, 0.025]).sum()
HUANG = LEAVES * least(lambda n: math.sqrt(huang(n) / (2 * n)) <= 0.05)
COROLLARY_2_KL = least(lambda t: t // LEAVES * KL >= math.log(C * t**2 / DELTA))


@pytest.mark.parametrize(
    ("spec", "samples"),
    [
        ("lucb_micro", HUANG),
        ("ugape", HUANG),
        ("uniform", HUANG),
        (
            "racing(elimination=divergence)",
            LEAVES * least(lambda r: r * RACING_I >= math.log(4 * LEAVES**2 * r / DELTA)),
        ),
        ("find_top_winner", LEAVES * math.ceil(2**11 * math.log(2**7 * LEAVES / DELTA))),
        (
            "m_lucb(radius=equation)",
            least(lambda t: 2 * (t // LEAVES) * 0.05**2 >= math.log(C * t**2 / DELTA)),
        ),
        (
            "m_lucb(radius=equation,rate=corollary3)",
            least(lambda t: 2 * (t // LEAVES) * 0.05**2 >= LEVEL + 3 * math.log(1 + math.log(t))),
        ),
        ("m_kl_lucb", COROLLARY_2_KL),
        ("kl_lucb", COROLLARY_2_KL),
        ("m_chernoff", least(lambda t: t // LEAVES * KL > math.log(2 * LEAVES * t / DELTA))),
    ],
)
def test_proved_thresholds_equal_hand_calculations(spec, samples):
    decision = identify(SURE, spec, 0, epsilon=0, delta=DELTA, threshold="proved")
    assert (decision.action, decision.certified) == (0, True)
    assert samples <= decision.samples <= 1.002 * samples


def test_a_race_between_equals_ends_at_the_round_that_hoeffding_needs():
    equals = Problem.from_means([[1.0, 1.0], 1.0])
    decision = identify(equals, "racing(elimination=divergence)", 0, epsilon=0.1, delta=DELTA)
    assert decision.samples == 3 * math.ceil(200 * math.log(4 * 3 / DELTA))


def round_by_hand(rival, epsilon, pairs):
    """When bets on nothing but wins first rule out every theta, against a rival's sure value."""
    stakes, thetas = stakes_for(epsilon), np.linspace(0, 1 - epsilon, 4001)[:, None]

    def log_wealth(rounds, value, means):
        each = rounds * (np.log1p(stakes.size * value) - np.log1p(stakes.size * means))
        return special.logsumexp(each - stakes.price, axis=1)

    def is_enough(rounds):
        both = log_wealth(rounds, 1, thetas) + log_wealth(rounds, 1 - rival, 1 - thetas - epsilon)
        return both.min() >= math.log(pairs / DELTA)

    return least(is_enough)


def test_a_race_with_bets_drops_a_move_at_the_round_found_by_hand():
    # Three pairs at the root, and two between the replies.
    decision = identify(SURE, "racing", 0, epsilon=0, delta=DELTA)
    assert (decision.certified, decision.samples) == (True, LEAVES * round_by_hand(0.95, 0, 5))


def test_a_race_with_bets_between_equals_ends_at_the_round_found_by_hand():
    equals = Problem.from_means([[1.0, 1.0], 1.0])
    decision = identify(equals, "racing", 0, epsilon=0.1, delta=DELTA)
    assert (decision.certified, decision.samples) == (True, 3 * round_by_hand(1, 0.1, 3))
