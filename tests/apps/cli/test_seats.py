"""Games of one player, and of three or more, at the terminal."""

import json
import re
from pathlib import Path

import pytest

from spiel_bai.records.saved import read_saved_game, saved_text
from tests.apps.cli.runner import spiel_bai

SAMPLES = Path(__file__).parents[2] / "samples"
TOY = "tests.toys:first_mover"
PIG = "pig(players=3,winscore=10)"
SHARES = """EFG 2 R "Shares" { "A" "B" } ""
p "" 1 1 "" { "keep" "share" } 0
t "" 1 "" { 2, 0 }
t "" 2 "" { 3, 5 }
"""


def players(*specs):
    return [word for spec in specs for word in ("--player", spec)]


def seated(path):
    return [player["bot"] for player in json.loads(path.read_text())["players"]]


@pytest.mark.parametrize(
    ("flags", "bots"),
    [
        (["--bot", "random"], [None, "random", "random"]),
        (["--bot", "random", "--seat", 2], ["random", "random", None]),
        (players("random", "human", TOY), ["random", None, TOY]),
        ([*players("human", "human"), "--bot", "random"], [None, None, "random"]),
    ],
)
def test_the_flags_fill_the_seats(flags, bots, tmp_path):
    path = tmp_path / "game.json"
    spiel_bai("play", "pig(players=3)", *flags, "--seed", 0, typed=f"save {path}\n")
    assert seated(path) == bots


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ([PIG, "--seat", 3], "no seat 3"),
        (["catch", "--seat", 1], "has 1 player"),
        (["pig", *players("human", "human", "human")], "pig(players=3)"),
        ([PIG, *players("human"), "--seat", 0], "Leave out --seat"),
        (["catch", "--bot", "random", "--watch", "random"], "one seat"),
    ],
)
def test_a_seating_that_cannot_be_is_refused(arguments, words):
    status, _, error = spiel_bai("play", *arguments)
    assert (status, words in error) == (2, True)


def test_people_share_a_keyboard_and_resume_so(tmp_path):
    path = tmp_path / "game.json"
    typed = f"a1\nb1\nundo\nb2\nsave {path}\n"
    spiel_bai("play", "tic_tac_toe", *players("human", "human"), typed=typed)
    shown = spiel_bai("play", path, typed="a2\nc1\na3\n").stdout
    assert re.findall(r"Your move, (\w)", shown) == ["x", "o", "x"]
    assert shown.endswith("x wins.\n")


def test_the_others_share_the_win_when_one_resigns():
    shown = spiel_bai("play", PIG, "--bot", "random", typed="resign\n").stdout
    assert shown.endswith("player 0 resigns, and player 1 and player 2 share the win.\n")


def test_three_scores_are_named():
    moves = "hold roll 3 hold roll 6 roll 5"
    shown = spiel_bai("play", PIG, "--moves", moves, "--seat", 2, "--bot", TOY, typed="hold\n")
    scores = "0 for player 0, 3 for player 1 and 11 for player 2"
    assert scores in " ".join(shown.stdout.split())
    assert shown.stdout.endswith("You win!\n")


def test_a_lone_player_takes_back_one_move_and_has_no_opponent():
    typed = "help\nup\nup\nundo\nright\nright\ndown\n"
    shown = spiel_bai("play", "cliff_walking(width=3)", typed=typed).stdout
    assert re.findall(r"Score: (\S+)", shown) == ["0", "-1", "-2", "-1", "-2", "-3"]
    assert shown.endswith("The game is over, with a score of -4.\n")
    assert not re.search("against|opponent|reply|win|draw", shown)


@pytest.mark.parametrize("game", ["catch", "cliff_walking", "morpion_solitaire"])
def test_a_watched_game_is_printed_as_moves_that_replay_it(game):
    shown = spiel_bai("play", game, "--bot", "random", "--seed", 0).stdout
    moves = re.search("--moves: (.*)", shown)[1]
    assert spiel_bai("play", game, "--moves", moves).stdout.split()[-1] == shown.split()[-1]
    assert not moves.startswith("[") or " [" in moves  # They are names, and not a list of ids.


def test_a_general_sum_game_has_scores_and_no_winner(tmp_path):
    (path := tmp_path / "shares.efg").write_text(SHARES)
    shown = spiel_bai("play", path, "--bot", "random", typed="share\n").stdout
    assert shown.endswith("player 0 scores 3 and player 1 scores 5.\n")


@pytest.mark.parametrize(
    ("name", "bots"),
    [("four_seats", [None, "random", None, "random"]), ("one_seat", [None])],
)
def test_the_samples_resume_and_only_a_saved_game_holds_them(name, bots, tmp_path):
    sample, path = SAMPLES / f"saved_{name}_v4.json", tmp_path / "game.json"
    assert saved_text(read_saved_game(sample)) == sample.read_text()
    saves = "".join(f"save {path.with_suffix(end)}\n" for end in (".pgn", ".sgf", ".mat", ".json"))
    shown = spiel_bai("play", sample, typed=saves).stdout
    assert shown.count("End the name with .json") == 3
    assert (seated(path), [*tmp_path.iterdir()]) == (bots, [path])
