"""`train`, from Python and as a command."""

import json
import runpy
import signal

import numpy as np
import pyspiel
import pytest

import spiel_bai
from spiel_bai import InputError
from spiel_bai.adapters.game_strings import supported_game, untried_game
from spiel_bai.adapters.kernel_simulator import covering_kernel
from spiel_bai.values.files import read_value
from spiel_bai.values.training import Training
from spiel_bai.values.value import fingerprint
from tests.apps.cli.runner import spiel_bai as command
from tests.support import SUPPORTED, after, exact_value, random_state

TIC_TAC_TOE = pyspiel.load_game("tic_tac_toe")


@pytest.mark.parametrize(("text", "games"), [("tic_tac_toe", 60_000), ("pig(winscore=6)", 60_000)])
def test_it_learns_the_true_values_of_a_small_game(text, games):
    game, known = pyspiel.load_game(text.replace("=6", "=6,horizon=40")), {}
    value = spiel_bai.train(game, games=games)
    states = [random_state(game, seed % 6, seed) for seed in range(60)]
    solve = pig_value if text.startswith("pig") else lambda state: exact_value(state, 0, known)
    truths = 2 * np.array([solve(state) for state in states]) - 1
    errors = np.array([value.evaluate(state)[0] for state in states]) - truths
    assert np.abs(errors).mean() < 0.4 * np.abs(truths - truths.mean()).mean()


def pig_value(state, goal=6):
    """Player 0's chance in an endless game, by value iteration."""
    wins = np.ones((goal, goal, 2 * goal + 1))
    for _ in range(40):
        for own, other in np.ndindex(goal, goal):
            for turn in reversed(range(goal - own)):
                roll = (1 - wins[other, own, 0] + wins[own, other, turn + 2 : turn + 7].sum()) / 6
                wins[own, other, turn] = max(roll, 1 - wins[other, own + turn, 0])
    words = str(state).replace(",", "").split()
    scores, mover = (int(words[1]), int(words[2])), state.current_player()
    chance = wins[scores[mover], scores[1 - mover], int(words[5])]
    return 1 - chance if mover else chance


def test_it_learns_a_users_own_game_from_its_tensor():
    runpy.run_path("games/subtraction.py")
    game = pyspiel.load_game("subtraction(counters=7)")
    value = spiel_bai.train(game, games=8_000)
    for taken in range(7):
        state = after(game, *[1] * taken)
        assert (value.evaluate(state)[taken % 2] > 0) == (state.counters % 4 != 0)


@pytest.mark.parametrize(("text", "games"), [("clobber", 3_000), ("quoridor(board_size=3)", 200)])
def test_a_seed_and_a_number_of_games_repeat_exactly(text, games):
    values = [spiel_bai.train(pyspiel.load_game(text), games=games, seed=s) for s in (1, 1, 2)]
    first, again, other = map(fingerprint, values)
    assert (values[0].games, first == again, first == other) == (games, True, False)


@pytest.mark.parametrize("name", [n for n in SUPPORTED if not covering_kernel(untried_game(n))])
def test_every_game_without_a_kernel_trains_and_plays(name):
    game = supported_game(name)
    bot = spiel_bai.BAIBot(game, seed=0, samples=8, value=spiel_bai.train(game, games=1))
    state = random_state(game, 9, 0)
    assert bot.step(state) in state.legal_actions()


def test_a_game_without_a_tensor_is_refused():
    with pytest.raises(InputError, match="no observation tensor"):
        spiel_bai.train(supported_game("test_treadmill", ["tests.toys"]), games=1)


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"seconds": 1, "games": 1}, "not both"),
        ({"seconds": 0}, "seconds must be"),
        ({"games": 0.5}, "games must be"),
        ({"seed": -1}, "seed must be"),
    ],
)
def test_bad_caps_are_named(options, words):
    with pytest.raises(InputError, match=words):
        spiel_bai.train(TIC_TAC_TOE, **options)


@pytest.fixture
def ctrl_c_in_the_third_round(monkeypatch):
    learn = Training._learn

    def interrupted(self, played, share):
        if len(self._rounds) == 2:
            signal.raise_signal(signal.SIGINT)
        return learn(self, played, share)

    monkeypatch.setattr(Training, "_learn", interrupted)


@pytest.mark.usefixtures("ctrl_c_in_the_third_round")
def test_ctrl_c_keeps_the_work(tmp_path):
    assert 1_000 < spiel_bai.train(TIC_TAC_TOE, 600).games < 10_000
    done = command("train", "tic_tac_toe", "--seconds", 600, "--out", tmp_path / "v.npz")
    assert 1_000 < read_value(tmp_path / "v.npz").games < 10_000
    assert f"bai(value={tmp_path}/v.npz)" in done.stdout.replace("\n", "")


def test_the_command_trains_as_python_does_and_ends_with_a_match(tmp_path):
    arguments = "train", "tic_tac_toe", "--games", 500, "--seed", 4, "--out", tmp_path / "v.npz"
    document = json.loads(command(*arguments, "--pairs", 2, "--json").stdout)
    assert document["fingerprint"] == fingerprint(spiel_bai.train(TIC_TAC_TOE, games=500, seed=4))
    assert document["fingerprint"] == fingerprint(read_value(tmp_path / "v.npz"))
    assert document["match"]["wins"] == document["match"]["losses"]  # Both solve the game.
    assert "it scored 50" in command(*arguments, "--pairs", 2).stdout


def test_a_place_that_cannot_be_written_is_refused_before_training(tmp_path):
    done = command("train", "tic_tac_toe", "--seconds", 600, "--out", tmp_path)
    assert (done.status, "Cannot write" in done.stderr) == (2, True)
