"""Users' evaluators and networks: priors, batches, exactness, names, and what they get wrong."""

import pickle
import zlib

import numpy as np
import pyspiel
import pytest
from open_spiel.python.algorithms import mcts

import spiel_bai
from spiel_bai.adapters.evaluators import NetworkSource, StateSource
from spiel_bai.adapters.leaf_evaluator import LeafEvaluator
from spiel_bai.bots.registry import names_outside_code
from tests.apps.cli.runner import spiel_bai as command
from tests.support import after, exact_value, random_state

CONNECT_FOUR = pyspiel.load_game("connect_four")
PIG = pyspiel.load_game("pig(winscore=12)")
ALL = ["bai", "lucb", "racing", "mfuct", "mcts"]


def hashed(state):
    return zlib.crc32(str(state).encode()) / 2**31 - 1


def minimax(state, depth):
    """Player 0's utility."""
    if state.is_terminal():
        return state.returns()[0]
    if state.is_chance_node():
        return sum(p * minimax(state.child(a), depth - 1) for a, p in state.chance_outcomes())
    if depth <= 0:
        return hashed(state)
    values = [minimax(state.child(action), depth - 1) for action in state.legal_actions()]
    return min(values) if state.current_player() else max(values)


class Favours(mcts.Evaluator):
    def __init__(self, column):
        self.column = column

    def evaluate(self, state):
        return np.zeros(2)

    def prior(self, state):
        return [(a, 0.94 if a == self.column else 0.01) for a in state.legal_actions()]


FAVOURS_SIX = Favours(6)


class Recorder:
    def __init__(self):
        self.batches = []

    def __call__(self, observations, masks):
        self.batches.append((observations.copy(), masks.copy()))
        return np.array([zlib.crc32(row.tobytes()) / 2**33 for row in observations]), None


@pytest.mark.parametrize("spec", ["bai", "mcts"])
@pytest.mark.parametrize(
    "guide",
    [
        {"evaluator": Favours(5)},
        {"evaluator": lambda state: (0.0, {5: 0.9, 1: 0.1})},
        {"evaluator": lambda state: ([0, 0], [(5, 9), (1, 1)])},
        {"evaluator": lambda state: (0.0, np.eye(7)[5])},
        {"network": lambda seen, masks: (np.zeros(len(seen)), 0.01 + np.eye(7)[[5] * len(seen)])},
    ],
)
def test_priors_decide_between_equal_moves(spec, guide):
    options = {"batch": 2} if "network" in guide and spec == "bai" else {}
    bot = spiel_bai.make_bot(spec, CONNECT_FOUR, 0, samples=30, **guide, **options)
    assert bot.step(after(CONNECT_FOUR)) == 5


def test_values_overrule_a_wrong_prior():
    def evaluator(state):
        return (0.8 if state.history()[:1] == [2] else -0.8), {5: 1.0}

    bot = spiel_bai.BAIBot(CONNECT_FOUR, seed=0, samples=5000, evaluator=evaluator)
    assert bot.step(after(CONNECT_FOUR)) == 2


def test_an_evaluator_without_a_prior_needs_none():
    class Plain(mcts.Evaluator):
        def evaluate(self, state):
            return [1, -1] if state.history()[:1] == [4] else [-1, 1]

    assert (
        spiel_bai.BAIBot(CONNECT_FOUR, samples=200, evaluator=Plain()).step(after(CONNECT_FOUR))
        == 4
    )


@pytest.mark.parametrize("spec", ["lucb", "racing", "lucb_micro", "m_lucb"])
@pytest.mark.parametrize("moves", [(), (3,)])
def test_exact_leaves_are_read_once_and_give_the_minimax_values(spec, moves):
    calls, state = [], after(CONNECT_FOUR, *moves)
    bot = spiel_bai.make_bot(
        f"{spec}(depth=2,exact=true)",
        CONNECT_FOUR,
        evaluator=lambda s: calls.append(s) or hashed(s),
    )
    decision, sign = bot.search(state), 1 - 2 * len(moves)
    values = [0.5 + sign * minimax(state.child(action), 1) / 2 for action in range(7)]
    assert len(calls) == decision.samples == sum(move.samples for move in decision.moves) == 49
    assert [move.value for move in decision.moves] == pytest.approx(values)
    assert (decision.action, decision.stop, decision.certified) == (
        np.argmax(values),
        "confident",
        True,
    )


def test_exact_leaves_that_were_not_all_read_certify_nothing():
    bot = spiel_bai.make_bot("lucb(depth=2,exact=true,samples=48)", CONNECT_FOUR, evaluator=hashed)
    decision = bot.search(after(CONNECT_FOUR))
    assert (decision.samples, decision.stop, decision.certified) == (48, "samples", False)


def test_exact_leaves_go_as_deep_as_the_budget_allows():
    bot = spiel_bai.make_bot("lucb(exact=true,samples=500)", CONNECT_FOUR, evaluator=hashed)
    decision, state = bot.search(after(CONNECT_FOUR)), after(CONNECT_FOUR)
    assert (decision.depth, decision.certified) == (3, True)  # 7 + 49 + 238 leaves, and then 1,120.
    assert decision.action == np.argmax([minimax(state.child(action), 2) for action in range(7)])


@pytest.mark.parametrize("spec", ["bai", "bai(depth=2)", "mfuct(depth=2)"])
def test_a_growing_search_reads_an_exact_leaf_once(spec):
    seen = []
    evaluator = lambda state: seen.append(str(state)) or hashed(state)  # noqa: E731
    spiel_bai.make_bot(spec, CONNECT_FOUR, 0, samples=400, exact=True, evaluator=evaluator).step(
        after(CONNECT_FOUR)
    )
    assert len(seen) == len(set(seen)) > 7


def test_an_exact_chance_leaf_is_the_mean_of_its_outcomes():
    bot = spiel_bai.make_bot("lucb(depth=1,exact=true,chance_nodes=false)", PIG, evaluator=hashed)
    state = after(PIG, 0, 3)
    values = [0.5 + minimax(state.child(action), 0) / 2 for action in state.legal_actions()]
    assert [move.value for move in bot.search(state).moves] == pytest.approx(values)


@pytest.mark.parametrize("spec", [*ALL, "bai(depth=1)", "lucb(depth=1)"])
def test_chance_nodes_are_spared_on_request_and_for_alpha_zero(spec):
    class AlphaZeroEvaluator(mcts.Evaluator):
        calls = 0

        def evaluate(self, state):
            assert state.is_player_node()
            self.calls += 1
            return [0, 0]

    first, second = AlphaZeroEvaluator(), AlphaZeroEvaluator()
    for options in ({"evaluator": first}, {"evaluator": second.evaluate, "chance_nodes": False}):
        spiel_bai.make_bot(spec, PIG, 0, samples=100, **options).step(after(PIG, 0, 3))
    assert min(first.calls, second.calls) > 0


@pytest.mark.parametrize(
    "spec",
    ["bai", "lucb(depth=4)", "racing(depth=4)", "lucb(depth=1,exact=false,independent=true)"],
)
def test_batches_are_full(spec):
    network = Recorder()
    bot = spiel_bai.make_bot(spec, CONNECT_FOUR, 0, samples=1500, network=network, batch=32)
    decision, sizes = bot.search(after(CONNECT_FOUR)), [len(masks) for _, masks in network.batches]
    assert max(sizes) == 32
    assert np.mean(sizes) > 29
    assert decision.samples <= 1500


@pytest.mark.parametrize("spec", [*ALL, "bai(depth=1)", "lucb(depth=1)"])
@pytest.mark.parametrize("name", ["othello", "einstein_wurfelt_nicht"])
def test_a_network_sees_the_movers_observations_and_moves(spec, name):
    game, network = pyspiel.load_game(name), Recorder()
    state = random_state(game, 8, 1)
    expected, layer = set(), [state]
    for _ in range(6):
        deciding = [each for each in layer if each.is_player_node()]
        expected |= {
            (np.float32(s.observation_tensor()).tobytes(), bytes(s.legal_actions_mask()))
            for s in deciding
        }
        layer = [each.child(a) for each in layer[:400] for a in each.legal_actions()]
    spiel_bai.make_bot(spec, game, 0, samples=4, network=network).step(state)
    seen = {
        (o.tobytes(), m.tobytes()) for batch in network.batches for o, m in zip(*batch, strict=True)
    }
    assert seen
    assert seen <= expected
    assert network.batches[0][0].shape[1:] == tuple(game.observation_tensor_shape())


@pytest.mark.parametrize("guide", [{"evaluator": hashed}, {"network": Recorder()}])
@pytest.mark.parametrize("seed", range(4))
def test_what_a_guided_search_solves_is_true(guide, seed):
    game = pyspiel.load_game("tic_tac_toe")
    state = random_state(game, 4, seed)
    decision = spiel_bai.BAIBot(game, seed=seed, samples=3000, epsilon=0, **guide).search(state)
    values = [
        exact_value(state.child(move.action), state.current_player()) for move in decision.moves
    ]
    assert (
        values[state.legal_actions().index(decision.action)] == max(values)
        or not decision.certified
    )
    for move, value in zip(decision.moves, values, strict=True):
        assert move.lower < move.upper or move.value == value


def test_a_proved_win_beats_the_evaluators_advice():
    advice = 0.0, [0.7, *[0.05] * 6]
    bot = spiel_bai.BAIBot(CONNECT_FOUR, seed=0, samples=3000, evaluator=lambda state: advice)
    decision = bot.search(after(CONNECT_FOUR, 3, 3, 4, 4))
    assert (decision.action in (2, 5), decision.stop) == (True, "solved")


@pytest.mark.parametrize("spec", ALL)
@pytest.mark.parametrize(
    ("option", "answer", "words"),
    [
        ("evaluator", float("nan"), "nan"),
        ("evaluator", 3.0, "from -1.0 to 1.0"),
        ("evaluator", [0, 0, 0], "both players"),
        ("network", None, "values and the priors"),
        ("network", (np.zeros(99), None), r"shape \(99,\)"),
    ],
)
def test_a_wrong_answer_names_its_giver(spec, option, answer, words):
    def sloppy(*given):
        return answer

    with pytest.raises(spiel_bai.InputError, match=f"The {option} 'sloppy'.*{words}"):
        spiel_bai.make_bot(spec, CONNECT_FOUR, samples=50, **{option: sloppy}).step(
            after(CONNECT_FOUR)
        )


@pytest.mark.parametrize("policy", [{0: -1.0}, {0: float("nan")}, [0.5] * 3, ["a", "b"]])
def test_a_wrong_policy_names_the_evaluator(policy):
    bot = spiel_bai.BAIBot(CONNECT_FOUR, samples=50, evaluator=lambda state: (0.0, policy))
    with pytest.raises(spiel_bai.InputError, match="The evaluator '<lambda>' gave"):
        bot.step(after(CONNECT_FOUR))


@pytest.mark.parametrize("spec", ALL)
def test_an_exception_names_the_evaluator_and_keeps_its_class(spec):
    def misreads(state):
        return state.observation_tensor(7)

    with pytest.raises(spiel_bai.InputError, match="The evaluator 'misreads' raised") as raised:
        spiel_bai.make_bot(spec, CONNECT_FOUR, samples=50, evaluator=misreads).step(
            after(CONNECT_FOUR)
        )
    assert isinstance(raised.value, pyspiel.SpielError)
    assert str(pickle.loads(pickle.dumps(raised.value))) == str(raised.value)


@pytest.mark.parametrize("name", ["bai", "mcts"])
def test_a_spec_names_an_evaluator(name):
    spec = f"{name}(samples=30,evaluator={__file__}:FAVOURS_SIX)"
    assert (
        pickle.loads(pickle.dumps(spiel_bai.make_bot(spec, CONNECT_FOUR))).step(after(CONNECT_FOUR))
        == 6
    )
    assert names_outside_code(spec)
    assert not names_outside_code(f"{name}(samples=30)")


@pytest.mark.slow
def test_the_worked_network_plays_a_tournament(tmp_path):
    bots = ["bai(network=games/network.py:trained,samples=300)", "random"]
    results = spiel_bai.run_tournament("connect_four", bots, pairs=1, jobs=1, out=tmp_path)
    assert results.standings[0].wins == 2


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"exact": True}, "Rollouts are not exact"),
        ({"evaluator": hashed, "network": hashed}, "only one"),
        ({"evaluator": "hashed"}, "module:name"),
        ({"evaluator": "math:pi"}, "Name a function"),
        ({"network": "math:absent"}, "no function"),
    ],
)
def test_bad_options_name_the_fix(options, words):
    with pytest.raises(spiel_bai.InputError, match=words):
        spiel_bai.LUCBMinMaxBot(CONNECT_FOUR, **options)


def test_a_shortlist_from_exact_leaves_has_the_best_moves():
    bot = spiel_bai.make_bot("lucb(depth=2,exact=true,top=3)", CONNECT_FOUR, evaluator=hashed)
    ranked = sorted(range(7), key=lambda action: -minimax(after(CONNECT_FOUR, action), 1))
    assert bot.search(after(CONNECT_FOUR)).shortlist == tuple(ranked[:3])


def test_chance_that_follows_chance_is_read_whole():
    game = pyspiel.load_game("einstein_wurfelt_nicht")
    source = StateSource(lambda state: state.history()[-1] / 6, game, chance_nodes=False)
    (answer,) = LeafEvaluator(source, is_exact=True).answers([after(game, 0)], None, priors=False)
    assert answer.value == pytest.approx(0.5 + np.mean(range(6)) / 12, abs=1e-9)


def test_the_outcomes_of_chance_leaves_fill_batches_and_heed_the_clock(monkeypatch):
    game, network = pyspiel.load_game("yacht"), Recorder()
    bot = spiel_bai.make_bot("lucb(depth=1,seconds=1000)", game, network=network)
    monkeypatch.setattr("time.perf_counter", lambda: 100.0 * len(network.batches))
    assert bot.search(after(game, 0)).stop == "time"
    assert [len(masks) for _, masks in network.batches] == [32] * 10


def test_a_chance_leaf_costs_its_batch_no_priors():
    evaluator = LeafEvaluator(
        NetworkSource(lambda o, m: (np.zeros(len(m)), m), PIG, 8), is_exact=True
    )
    answers = evaluator.answers([after(PIG), after(PIG, 0), after(PIG, 0, 3)], None, priors=True)
    assert [list(answer.priors) for answer in answers] == [[0.5, 0.5], [], [0.5, 0.5]]


@pytest.mark.parametrize("error", [RuntimeError, KeyboardInterrupt])
def test_a_failed_batch_hides_no_move_from_the_next_search(error):
    calls = []

    def network(observations, masks):
        calls.append(1)
        if len(calls) == 4:
            raise error
        return np.zeros(len(masks)), None

    bot = spiel_bai.BAIBot(CONNECT_FOUR, seed=0, samples=300, network=network)
    with pytest.raises(error):
        bot.search(after(CONNECT_FOUR))
    assert all(move.samples for move in bot.search(after(CONNECT_FOUR, 3), samples=5000).moves)


@pytest.mark.parametrize("second", [np.nan, 7])
def test_the_second_utility_is_checked_too(second):
    bot = spiel_bai.BAIBot(CONNECT_FOUR, samples=9, evaluator=lambda state: [0, second])
    with pytest.raises(spiel_bai.InputError, match=r"evaluator .* gave a utility"):
        bot.step(after(CONNECT_FOUR))


def test_a_spec_may_name_openspiels_own_class():
    spec = "bai(samples=9,evaluator=open_spiel.python.algorithms.mcts:RandomRolloutEvaluator)"
    assert spiel_bai.make_bot(spec, CONNECT_FOUR).search(after(CONNECT_FOUR)).samples == 9


def test_a_study_refuses_leaves_that_its_reference_knows_nothing_of():
    done = command("complexity", "connect_four", "lucb(value=auto)", "--runs", 2, "--jobs", 1)
    assert (done.status, "against rollout values" in done.stderr) == (2, True)


def test_an_evaluator_need_not_know_the_root():
    def likes_the_edge(state):
        return 0.5 if state.history()[0] == 0 else -0.5

    bot = spiel_bai.BAIBot(CONNECT_FOUR, seed=0, samples=100, evaluator=likes_the_edge)
    assert bot.step(after(CONNECT_FOUR)) == 0
