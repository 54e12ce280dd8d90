"""`bai` on several threads. Such searches do not repeat, so these are facts about every run."""

import threading

import pyspiel
import pytest

import spiel_bai
from spiel_bai.adapters.kernel_simulator import covering_kernel
from spiel_bai.games.spec.registry import GAMES
from tests.support import after, exact_value, random_state

WITH_A_KERNEL = [name for name in GAMES if covering_kernel(pyspiel.load_game(name))]


@pytest.mark.parametrize("name", WITH_A_KERNEL)
def test_the_cap_is_kept_and_every_sample_is_counted(name):
    state = random_state(pyspiel.load_game(name), 2, seed=0)
    decision = spiel_bai.make_bot("bai(threads=2,samples=3001)", state.get_game(), 0).search(state)
    assert decision.action in state.legal_actions()
    assert decision.samples == sum(move.samples for move in decision.moves) <= 3001
    assert decision.samples == 3001 or decision.stop != "samples"


@pytest.mark.parametrize("text", ["tic_tac_toe", "clobber(rows=3,columns=4)", "hex(board_size=3)"])
def test_what_two_threads_prove_is_true(text):
    game, known = pyspiel.load_game(text), {}
    bot = spiel_bai.make_bot("bai(threads=2,samples=1e6,epsilon=0,delta=1e-300)", game, 0)
    solved = 0
    for seed in range(60):
        state = random_state(game, 2 + seed % 3, seed)
        decision, mover = bot.search(state), state.current_player()
        if decision.certified:
            solved += 1
            best = exact_value(state, mover, known.setdefault(mover, {}))
            assert exact_value(state.child(decision.action), mover, known[mover]) == best
    assert solved > 30


def test_no_thread_outlives_a_search_that_is_interrupted():
    def interrupt(_):
        raise KeyboardInterrupt

    state, before = after("hex"), threading.active_count()
    bot = spiel_bai.make_bot("bai(threads=2,seconds=600)", state.get_game(), 0)
    with pytest.raises(KeyboardInterrupt):
        bot.search(state, interrupt)
    assert threading.active_count() <= before
    assert bot.search(state, samples=500).samples == 500


def test_without_a_kernel_there_is_one_thread():
    state = after("connect_four")
    one, two = (
        spiel_bai.make_bot(f"bai(threads={n},kernel=false,samples=200)", state.get_game(), 0)
        for n in (1, 2)
    )
    assert one.search(state).moves == two.search(state).moves
