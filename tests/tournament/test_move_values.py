"""Stored games hold what each move seemed worth to the bot that chose it."""

import dataclasses
import json
from pathlib import Path

import pyspiel
import pytest

from spiel_bai import make_bot, run_tournament
from spiel_bai.bots.effort import last_effort
from spiel_bai.core.decision import Move
from spiel_bai.tournament.stored_game import is_stored_game, move_values
from tests.support import after

OLD_LINE = Path("tests/samples/tournament_v3/games.jsonl").read_text().splitlines()[0]


@pytest.mark.parametrize("spec", ["bai", "lucb", "mcts"])
@pytest.mark.parametrize(
    ("actions", "value"),
    [((0, 3, 1, 4), 1), ((0, 3, 1, 4, 8), 1), ((0, 1, 4, 2, 3, 5, 7, 6), 1), ((0, 1, 4, 8, 6), 0)],
)
def test_a_won_or_lost_position_has_that_value_in_either_seat(spec, actions, value):
    game = pyspiel.load_game("tic_tac_toe")
    bot = make_bot(spec, game, seed=0, samples=2000)
    bot.step(after(game, *actions))
    assert last_effort(bot).value == value


def test_a_forced_move_that_was_not_searched_has_no_value():
    game = pyspiel.load_game("othello")
    state = after(game, 19, 18, 17, 9, 37, 16, 0, 2)  # Black must pass.
    bot = make_bot("lucb", game, seed=0, samples=100, kernel=False)
    assert bot.search(state).stop == "forced"
    assert last_effort(bot).value is None


@pytest.mark.parametrize(
    ("move", "value"),
    [
        (Move(0, 0.5, 0, 1, samples=0), None),
        (Move(0, 0.7, 0, 1, samples=1), 0.7),
        (Move(0, 1, 1, 1, samples=0), 1),
    ],
)
def test_a_move_without_samples_has_no_value_even_if_others_have_some(move, value):
    game = pyspiel.load_game("tic_tac_toe")
    bot = make_bot("lucb", game, seed=0, samples=100)
    decision = bot.search(game.new_initial_state())
    assert decision.samples
    bot.last_decision = dataclasses.replace(decision, action=0, moves=(move,))
    assert last_effort(bot).value == value


def test_a_run_stores_the_values_of_the_bots_that_have_them(tmp_path):
    bots = ["mcts", "random"]
    results = run_tournament("tic_tac_toe", bots, out=tmp_path, pairs=1, samples=500, jobs=1)
    for stored in results.games():
        seat, moves = stored["players"].index("mcts"), stored["moves"]
        assert [value is not None for value in moves["value"]] == [s == seat for s in moves["seat"]]
        last = [value for value in moves["value"] if value is not None][-1]
        assert last == (stored["returns"][seat] + 1) / 2


def test_an_older_line_has_no_values_and_a_damaged_list_is_noticed():
    stored = json.loads(OLD_LINE)
    count = len(stored["moves"]["seat"])
    assert is_stored_game(stored, 2)
    assert move_values(stored["moves"]) == [None] * count
    for damaged in ([0.5] * (count + 1), ["1"] * count, [2] * count, None):
        stored["moves"]["value"] = damaged
        assert not is_stored_game(stored, 2)
