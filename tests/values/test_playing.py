"""The bots with a learnt value."""

import pickle
from pathlib import Path

import numpy as np
import pyspiel
import pytest

import spiel_bai
from spiel_bai import InputError
from spiel_bai.bots.searching import claims_of
from spiel_bai.values.choice import SHIPPED
from spiel_bai.values.files import read_value
from tests.support import after, exact_value, random_state

CONNECT_FOUR = pyspiel.load_game("connect_four")
VALUE = read_value(SHIPPED / "connect_four.npz")


def minimax(state, depth):
    """Player 0's utility."""
    if state.is_terminal() or not depth:
        return VALUE.evaluate(state)[0]
    values = [minimax(state.child(action), depth - 1) for action in state.legal_actions()]
    return min(values) if state.current_player() else max(values)


@pytest.mark.parametrize("spec", ["lucb", "racing", "lucb(kernel=false)"])
@pytest.mark.parametrize("moves", [(), (3,), (3, 3, 2)])
def test_a_frontier_certifies_the_best_move_by_the_values_minimax(spec, moves):
    state = after(CONNECT_FOUR, *moves)
    bot = spiel_bai.make_bot(spec, CONNECT_FOUR, 0, value=VALUE, depth=3)
    decision, sign = bot.search(state), 1 - 2 * state.current_player()
    truths = [(1 + sign * minimax(state.child(action), 2)) / 2 for action in range(7)]
    assert [move.value for move in decision.moves] == pytest.approx(truths, abs=1e-5)
    assert truths[decision.action] == pytest.approx(max(truths), abs=1e-5)
    assert decision.certified
    assert claims_of(bot).basis == "the learnt value"


@pytest.mark.parametrize("options", [{}, {"threads": 2}, {"kernel": False}, {"memory": 0.05}])
@pytest.mark.parametrize("text", ["connect_four(rows=4,columns=4)", "pig(winscore=5,horizon=6)"])
def test_proofs_come_from_finished_games_and_not_from_a_poor_value(text, options):
    game, solved = pyspiel.load_game(text), 0
    value = spiel_bai.train(game, games=3)
    for seed in range(12):
        state, known = random_state(game, 8, seed), None if "pig" in text else {}
        bot = spiel_bai.BAIBot(game, seed=seed, samples=3_000, value=value, **options)
        decision, mover = bot.search(state), state.current_player()
        assert decision.certified == (decision.stop in ("solved", "forced"))
        if decision.stop == "solved":
            solved += 1
            chosen = exact_value(state.child(decision.action), mover, known)
            assert chosen == pytest.approx(exact_value(state, mover, known))
    assert solved


def test_a_sure_value_proves_nothing():
    decision = spiel_bai.BAIBot(CONNECT_FOUR, seed=0, samples=30).search(after(CONNECT_FOUR, 3, 0))
    assert max(move.value for move in decision.moves) > 0.7
    assert not decision.certified


@pytest.mark.parametrize("samples", [0, 1, 2, 100])
def test_the_samples_add_up_to_the_cap(samples):
    decision = spiel_bai.BAIBot(CONNECT_FOUR, seed=0, samples=samples).search(after(CONNECT_FOUR))
    assert decision.samples == sum(move.samples for move in decision.moves) == samples


def test_in_chess_it_takes_a_free_queen():
    game = pyspiel.load_game("chess")
    state = game.new_initial_state(
        "rnb1kbnr/pppp1ppp/8/4p1q1/4P3/5N2/PPPP1PPP/RNBQKB1R w KQkq - 2 3"
    )
    action = spiel_bai.BAIBot(game, seed=0, samples=100).step(state)
    assert state.action_to_string(action) == "Nxg5"


def test_a_copy_plays_alike_without_the_file(tmp_path):
    VALUE.save(tmp_path / "v.npz")
    bot = spiel_bai.BAIBot(CONNECT_FOUR, seed=0, samples=200, value=tmp_path / "v.npz")
    (tmp_path / "v.npz").unlink()
    copies = bot.clone(), pickle.loads(pickle.dumps(bot)), bot
    assert len({each.search(after(CONNECT_FOUR)).moves for each in copies}) == 1


@pytest.mark.skipif(np.__version__ < "2", reason="the sample holds generators of numpy 2")
def test_a_bot_pickled_by_the_first_release_goes_on_without_a_value():
    bots = pickle.loads(Path("tests/samples/bots_v1.pickle").read_bytes())
    (bot,) = [each for each, _ in bots if isinstance(each, spiel_bai.BAIBot)]
    bot.search(after(CONNECT_FOUR), samples=1)
    assert bot._value is None


@pytest.mark.parametrize(
    ("spec", "text", "words"),
    [
        ("mfuct(fidelities=value;uniform)", "nim", "No value is shipped"),
        ("mfuct(value=auto,fidelities=uniform)", "connect_four", "among the fidelities"),
        ("lucb(value=auto,rollout=careful)", "connect_four", "only one of the two"),
    ],
)
def test_options_that_do_not_go_together_are_named(spec, text, words):
    with pytest.raises(InputError, match=words):
        spiel_bai.make_bot(spec, pyspiel.load_game(text))


def test_in_hex_a_value_gives_the_rollouts_their_priors():
    game = pyspiel.load_game("hex(board_size=5)")
    value, state = spiel_bai.train(game, games=5_000), after(game, 0)
    replies = {a: value.evaluate(state.child(a))[1] for a in state.legal_actions()}
    favourites = sorted(replies, key=replies.get)[-8:]

    def share(choice):
        bots = (spiel_bai.BAIBot(game, seed=seed, samples=30, value=choice) for seed in range(20))
        moves = [move for bot in bots for move in bot.search(state).moves]
        return sum(move.samples for move in moves if move.action in favourites) / (20 * 30)

    assert share(value) > share("none") + 0.2


def test_the_guided_graph_is_kept_along_a_game_and_dropped_by_a_restart():
    def second_search(restarts):
        bot = spiel_bai.BAIBot(CONNECT_FOUR, seed=0, samples=2000)
        line = bot.search(after(CONNECT_FOUR)).line[:2]
        if restarts:
            bot.restart()
        return bot.search(after(CONNECT_FOUR, *line), samples=1).depth

    assert second_search(restarts=False) > second_search(restarts=True) + 2
