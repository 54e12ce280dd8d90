"""The Decision of OpenSpiel's MCTS."""

import pyspiel
import pytest

from spiel_bai import make_bot
from spiel_bai.bots import opponents
from tests.support import after, exact_value, random_state


@pytest.mark.parametrize("options", [{}, {"evaluator": lambda state: 0.0}], ids=["C++", "Python"])
def test_what_it_calls_proved_is_so(options):
    game, stops = pyspiel.load_game("tic_tac_toe"), set()
    for seed in range(12):
        state = random_state(game, 4 + seed % 5, seed)
        decision = make_bot("mcts", game, seed, **options).search(state, samples=30)
        mover = state.current_player()
        values = {a: exact_value(state.child(a), mover) for a in state.legal_actions()}
        assert [move.action for move in decision.moves] == list(values)
        assert sum(move.samples for move in decision.moves) == decision.samples - 1
        assert all(m.value == values[m.action] for m in decision.moves if m.lower == m.upper)
        assert not decision.certified or values[decision.action] == max(values.values())
        stops.add((decision.stop, decision.certified))
    assert stops >= {("solved", True), ("samples", False)}


def test_a_search_in_a_fork_gives_the_same_moves_however_many(monkeypatch):
    state = after("gomoku(size=19)")
    here = make_bot("mcts(samples=400)", state.get_game(), 0).search(state)
    monkeypatch.setattr(opponents, "_LONG_SECONDS", 0)
    forked = make_bot("mcts(samples=400)", state.get_game(), 0).search(state)
    assert (forked.moves, forked.line) == (here.moves, here.line)
    assert all(move.samples for move in forked.moves)


def test_without_simulations_it_still_decides():
    state = after("connect_four")
    bot = make_bot("mcts(samples=50)", state.get_game(), 0)
    decision = bot.search(state, seconds=0)
    assert (decision.stop, decision.samples, decision.line) == ("time", 0, (decision.action,))
    assert bot.step(state) == bot.last_decision.action
    assert bot.last_decision.samples == 50
