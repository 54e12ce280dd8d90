"""What is particular to `bai` and `mfuct`."""

import math

import pyspiel
import pytest

import spiel_bai
from tests.support import after, exact_value

CONNECT_FOUR = pyspiel.load_game("connect_four")


@pytest.mark.parametrize("spec", ["bai", "mfuct", "lucb(depth=4)"])
@pytest.mark.parametrize("kernel", [True, False])
def test_a_proved_loss_is_put_off(spec, kernel):
    """x threatens the top row. Blocking loses to a fork, but two plies later than anything else."""
    state = after("tic_tac_toe", 0, 3, 1)
    decision = spiel_bai.make_bot(spec, state.get_game(), 0, samples=5000, kernel=kernel).search(
        state
    )
    assert (decision.action, decision.stop) == (2, "solved")


@pytest.mark.parametrize("kernel", [True, False])
def test_bai_reuses_its_graph_only_along_the_same_game(kernel):
    def samples_from_before(*moves):
        decision = bot.search(after(CONNECT_FOUR, *moves))
        move = decision.moves[decision.action]
        return round(math.log(2 * 7 / 0.05) / (2 * (move.upper - move.value) ** 2)) - move.samples

    bot = spiel_bai.BAIBot(CONNECT_FOUR, samples=2000, seed=0, kernel=kernel, value="none")
    assert samples_from_before(*bot.search(after(CONNECT_FOUR)).line[:2]) > 0
    assert samples_from_before(6, 6, 6) == 0


@pytest.mark.parametrize("kernel", [True, False])
def test_bai_is_not_fooled_by_another_start_with_the_same_history(kernel):
    bot = spiel_bai.BAIBot(CONNECT_FOUR, samples=500, seed=0, kernel=kernel)
    bot.search(after(CONNECT_FOUR))
    state = CONNECT_FOUR.new_initial_state(after(CONNECT_FOUR, 0, 6, 0, 6, 0, 5).to_json())
    state.apply_action(3)
    assert state.history() == [3]
    assert bot.step(state) == 0


def test_bai_stops_early_when_the_choice_is_settled():
    decision = spiel_bai.BAIBot(CONNECT_FOUR, samples=5_000_000, seed=0).search(after(CONNECT_FOUR))
    assert (decision.action, decision.stop, decision.certified) == (3, "confident", False)
    assert decision.samples < 1_000_000


@pytest.mark.parametrize("name", ["bai", "mfuct"])
@pytest.mark.parametrize("text", ["hex(board_size=5)", "mancala", "quoridor(board_size=4)"])
def test_a_full_graph_stops_growing_but_plays_on(name, text):
    game = pyspiel.load_game(text)
    bot, state = (
        spiel_bai.make_bot(name, game, 0, samples=600, memory=0.01),
        game.new_initial_state(),
    )
    while not state.is_terminal():
        decision = bot.search(state)
        assert decision.nodes < 300
        assert decision.action in state.legal_actions()
        state.apply_action(decision.action)


def test_bai_beats_mcts_at_equal_samples():
    game, wins = pyspiel.load_game("hex(board_size=6)"), 0
    for seed in range(20):
        bots = [spiel_bai.make_bot(spec, game, seed, samples=300) for spec in ("bai", "mcts")][
            :: (-1) ** seed
        ]
        wins += pyspiel.evaluate_bots(game.new_initial_state(), bots, seed)[seed % 2] > 0
    assert wins >= 14


def test_a_careful_rollout_takes_a_win_in_any_game():
    """x has three in column 0, so after any other move of o's, x wins."""
    bot = spiel_bai.MFUCTBot(
        CONNECT_FOUR, fidelities=["careful"], depth=1, samples=100, kernel=False, seed=0
    )
    decision = bot.search(after(CONNECT_FOUR, 0, 6, 0, 6, 0))
    assert [move.value for move in decision.moves[1:]] == [0] * 6
    assert decision.moves[0].value > 0


@pytest.mark.parametrize("spec", ["bai", "mfuct"])
def test_bounds_meet_only_at_a_moves_true_value(spec):
    game = pyspiel.load_game("dots_and_boxes(num_rows=2,num_cols=3,utility_margin=true)")
    bot, state = spiel_bai.make_bot(spec, game, 1, samples=5000), game.new_initial_state()
    known, solved = {0: {}, 1: {}}, 0
    while not state.is_terminal():
        decision, mover = bot.search(state), state.current_player()
        for move in decision.moves:
            assert move.lower <= move.value <= move.upper
            if move.lower == move.upper:
                truth = exact_value(state.child(move.action), mover, known[mover])
                assert move.value == pytest.approx(truth)
                solved += 1
        state.apply_action(decision.action)
    assert solved
