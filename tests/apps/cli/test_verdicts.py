"""What a person is told about a move: its kind of certificate, and a value only if it has one."""

import json
import random

import pyspiel
import pytest

from spiel_bai import make_bot
from spiel_bai.adapters.scale import Scale
from spiel_bai.values.choice import chosen_value
from tests.apps.cli.runner import spiel_bai
from tests.support import after

CONNECT_FOUR, MAEDN = pyspiel.load_game("connect_four"), pyspiel.load_game("maedn")


def words(*arguments, **options):
    done = spiel_bai(*arguments, "--seed", 0, **options)
    assert done.status == 0
    return " ".join(done.stdout.split())


def test_a_proof_and_a_certificate_by_rollouts_share_no_word():
    proof = words("analyze", "connect_four", "--bot", "lucb(depth=2)", "--moves", "0 1 0 1 0 1")
    sampled = words("analyze", "connect_four", "--bot", "lucb(depth=2)")
    assert ("Proved: 0 is a best" in proof, "certified" in proof.lower()) == (True, False)
    assert ("Certified by rollouts: 3 is" in sampled, "proved" in sampled.lower()) == (True, False)


def test_analyze_shows_each_fidelity_and_a_cap_on_cost():
    bot = "mfuct(fidelities=value;careful,costs=1;4,cost=2000)"
    found = json.loads(words("analyze", "connect_four", "--bot", bot, "--json"))
    assert (found["stop"], found["fidelities"]) == ("cost", ["value", "careful"])
    shown, (_, paid) = words("analyze", "connect_four", "--bot", bot), found["fidelity_samples"]
    assert f"{found['fidelity_biases'][0]:.3f} careful {paid} 4 " in shown
    assert "it reached its cap on cost" in shown


def test_a_game_and_a_decision_tell_the_two_apart_too():
    played = words("play", "tic_tac_toe", "--bot", "lucb(depth=2)", "--watch", "lucb(depth=9)")
    assert ("certified by rollouts;" in played, "(proved, " in played) == (True, True)
    bot = make_bot("lucb(depth=2)", CONNECT_FOUR, 0)
    assert "certified by samples" in repr(bot.search(after(CONNECT_FOUR)))
    assert "proved" in repr(bot.search(after(CONNECT_FOUR, 0, 1, 0, 1, 0, 1)))


@pytest.mark.parametrize("bot", ["bai", "bai(value=none)", "lucb", "racing", "mfuct"])
def test_a_move_without_samples_shows_no_value(bot):
    command = "analyze", "connect_four", "--bot", bot, "--samples", 0
    text = words(*command)
    assert (text.count(" - 0.00-1.00 "), "0.500" in text) == (7, False)
    assert {type(move["value"]) for move in json.loads(words(*command, "--json"))["moves"]} == {
        float
    }


def test_a_forced_move_shows_no_value_in_a_notebook():
    game = pyspiel.load_game("connect_four(columns=1)")
    assert "0.500" not in make_bot("lucb(samples=0)", game).search(after(game))._repr_html_()


def test_a_board_without_its_learnt_value_says_so():
    def says_so(game, *more):
        return "no learnt value" in words("analyze", game, "--samples", 20, *more)

    assert says_so("backgammon(scoring_type=enable_gammons)", "--moves", "31")
    assert says_so("connect_four(rows=5)")
    assert not says_so("connect_four")
    assert not says_so("connect_four(rows=5)", "--bot", "bai(value=none)")


def random_maedn(seed):
    """Every state of a game, the last one included."""
    states, rng = [MAEDN.new_initial_state()], random.Random(seed)
    while not states[-1].is_terminal():
        states.append(states[-1].child(rng.choice(states[-1].legal_actions())))
    return states


@pytest.mark.parametrize("spec", ["bai", "lucb", "mfuct"])
def test_a_win_in_maedn_is_worth_one(spec):
    decision = make_bot(spec, MAEDN, 0, samples=20).search(random_maedn(0)[-2])
    assert max(move.value for move in decision.moves) == 1


def test_maedns_true_range_holds_through_a_wrapper_and_takes_an_evaluators_wider_one():
    scale = Scale(pyspiel.load_game("misere(game=maedn())"))
    assert [scale.value(utility, "The evaluator") for utility in (-3, -1, 0.5, 2)] == [
        0,
        0,
        0.75,
        1,
    ]


def test_maedns_stored_value_still_gives_expected_utilities():
    value, games = chosen_value("auto", MAEDN), map(random_maedn, range(10))
    leads = [value.evaluate(game[-2])[0] * game[-1].returns()[0] for game in games]
    assert 0.6 < sum(leads) / len(leads) <= 1


def test_a_depth_that_was_not_reached_says_what_to_raise():
    told = spiel_bai("analyze", "connect_four", "--bot", "lucb(depth=9)", "--seconds", 0.001).stdout
    assert "expanding took its share" in " ".join(told.split())


def test_a_verdict_for_three_players_says_that_it_is_maximin():
    shown = spiel_bai("analyze", "pig(players=3,winscore=10)", "--bot", "lucb", "--seed", "0")
    assert "maximin values: what the mover gets if all of the others" in " ".join(
        shown.stdout.split()
    )


def test_a_score_is_shown_in_the_games_own_points():
    """The shortest way along a cliff of four cells takes five steps."""
    arguments = "analyze", "cliff_walking(width=4)", "--bot", "lucb(depth=5)"
    assert "(worth -5.00)" in " ".join(spiel_bai(*arguments).stdout.split())
    assert json.loads(spiel_bai(*arguments, "--json").stdout)["plays"][0]["score"] == -5
