"""Who may play games of hidden information, and OpenSpiel's searches beyond two players."""

import pickle

import pyspiel
import pytest

from spiel_bai import InputError, make_bot
from spiel_bai.adapters import resampling
from spiel_bai.adapters.game_strings import load_game
from spiel_bai.core.native import played_on

THREE_AT_POKER = "universal_poker(numPlayers=3,blind=100 100 0,stack=1200 1200 1200)"


def kuhn(*actions):
    return played_on(pyspiel.load_game("kuhn_poker").new_initial_state(), actions)


@pytest.mark.parametrize("spec", ["bai", "lucb", "racing", "mfuct", "mcts", "uci", "gtp"])
def test_a_bot_that_would_see_the_cards_is_refused(spec):
    with pytest.raises(InputError, match=f"{spec} would see the hidden cards. Use ismcts, random"):
        make_bot(spec, pyspiel.load_game("kuhn_poker"))


@pytest.mark.parametrize("caps", [{"samples": 200}, {"samples": 200, "seconds": 60}])
def test_ismcts_calls_with_the_king_and_folds_the_jack(caps):
    bot = make_bot("ismcts", kuhn().get_game(), 0, **caps)
    for _ in range(5):
        assert (bot.step(kuhn(0, 2, 1)), bot.step(kuhn(2, 0, 1))) == (1, 0)
        assert bot.last_samples == 200
        bot = pickle.loads(pickle.dumps(bot))


def test_ismcts_does_not_depend_on_the_other_players_card():
    """With the queen, a cheat would always call the jack, and never the king."""
    bot = make_bot("ismcts(samples=6)", kuhn().get_game(), 0)
    for card in (0, 2):
        assert 40 < sum(bot.step(kuhn(card, 1, 1)) for _ in range(200)) < 160


@pytest.mark.parametrize("caps", [{"samples": 0}, {"samples": 1}, {"seconds": 1e-9}])
def test_ismcts_moves_with_no_budget_to_speak_of(caps):
    assert make_bot("ismcts", kuhn().get_game(), 0, **caps).step(kuhn(0, 1)) in (0, 1)


@pytest.mark.parametrize(
    ("game", "reason"),
    [
        ("liars_dice", "cannot resample"),
        ("hearts", "no legal move"),
        ("oh_hell", "gives away"),
        ("euchre", "gives away"),
        ("gin_rummy", "gives away"),
        (THREE_AT_POKER, "crashes"),
        ("tic_tac_toe", "no hidden information"),
    ],
)
def test_ismcts_is_refused_where_it_would_crash_or_cheat(game, reason):
    with pytest.raises(InputError, match=f"ismcts cannot play .*{reason}"):
        make_bot("ismcts", pyspiel.load_game(game))


@pytest.mark.slow
@pytest.mark.parametrize("game", ["hearts", "oh_hell", "euchre", "colored_trails"])
def test_the_check_finds_faults_that_it_was_not_told_of(game, monkeypatch):
    monkeypatch.setattr(resampling, "_RARE_FAULTS", {})
    monkeypatch.setattr(resampling, "_refusals", {})
    monkeypatch.setattr(resampling, "_SECONDS", 3.0)
    assert "its resampler" in resampling.ismcts_refusal(pyspiel.load_game(game))


@pytest.mark.parametrize("game", ["leduc_poker(players=3)", "blackjack", "bargaining"])
def test_the_check_passes_honest_resamplers(game):
    assert resampling.ismcts_refusal(pyspiel.load_game(game)) is None


def test_mcts_holds_a_winning_total_in_the_third_seat():
    game = pyspiel.load_game("pig(players=3,winscore=6)")
    state = played_on(game.new_initial_state(), [1, 1, 0, 5])
    decision = make_bot("mcts(samples=100)", game, 0).search(state)
    assert (state.current_player(), decision.action) == (2, 1)


def test_mcts_plays_alone_unless_there_are_rewards_along_the_way():
    game = pyspiel.load_game("catch(rows=4)")
    state, bot = game.new_initial_state().child(0), make_bot("mcts(samples=200)", game, 0)
    while not state.is_terminal():
        state.apply_action(bot.step(state))
    assert state.returns() == [1]
    with pytest.raises(InputError, match="2048 gives rewards along the way"):
        make_bot("mcts", load_game("2048"))
