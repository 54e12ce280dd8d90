import json
import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

from spiel_bai.records.notation import labels_of
from spiel_bai.records.saved import read_saved_game, saved_text
from tests.apps.cli.runner import spiel_bai
from tests.support import SUPPORTED, after

TOY = "tests.toys:first_mover"


def test_a_whole_game_with_a_slip_and_a_change_of_mind():
    typed = "help\nz9\nmoves\na1\nundo\nC1\nc2\nc3\n"
    status, shown, _ = spiel_bai("play", "tic_tac_toe", "--bot", TOY, typed=typed)
    assert status == 0
    for words in (
        "take back",
        "'z9' is not a legal move here. Nearest:",
        "a1  b1  c1",
        " 3 . .[x]",
        "You win!",
    ):
        assert words in shown


def test_the_bot_says_how_sure_it_was_and_hints():
    shown = spiel_bai(
        "play",
        "connect_four",
        "--moves",
        "0 1 0 1 0",
        "--level",
        2,
        "--seed",
        0,
        typed="hint\nquit\n",
    ).stdout
    assert "o plays 0  (proved" in shown
    assert "Hint: " in shown
    assert shown.endswith("--moves: 0 1 0 1 0 0\n")


def test_a_saved_game_resumes_and_can_be_analysed(tmp_path):
    path = tmp_path / "mine.json"
    spiel_bai(
        "play",
        "connect_four",
        "--seat",
        1,
        "--bot",
        "random",
        "--seed",
        0,
        typed=f"3\nsave {path}\n",
    )
    assert len(json.loads(path.read_text())["actions"]) == 3
    assert "You are o, against random" in spiel_bai("play", path).stdout
    assert "o to move" in spiel_bai("analyze", path, "--samples", 100).stdout


def test_saving_overwrites_nothing_else(tmp_path):
    (tmp_path / "notes").write_text("precious")
    assert (
        "exists, and is not"
        in spiel_bai("play", "nim", "--bot", "random", typed=f"save {tmp_path}/notes\n").stdout
    )
    assert (tmp_path / "notes").read_text() == "precious"


def test_a_saved_game_cannot_name_code_to_run(tmp_path):
    spiel_bai("play", "nim", "--bot", TOY, typed=f"save {tmp_path}/game.json\n")
    outcome = spiel_bai("play", tmp_path / "game.json")
    assert (outcome.status, "--bot" in outcome.stderr) == (2, True)


def test_the_stored_sample_of_version_1_opens():
    shown = spiel_bai("play", "tests/samples/saved_game_v1.json").stdout
    actions = json.loads(Path("tests/samples/saved_game_v1.json").read_text())["actions"]
    assert shown.endswith(f"--moves: {' '.join(map(str, actions))}\n")


def test_two_bots_with_dice():
    shown = spiel_bai(
        "play", "pig(winscore=8)", "--watch", "mcts", "--level", 1, "--seed", 0
    ).stdout
    assert "Chance: Roll" in shown
    assert shown.endswith("wins.\n")


@pytest.mark.parametrize("name", SUPPORTED)
def test_every_game_in_a_narrow_terminal(name):
    first = "" if after(name).is_chance_node() else next(iter(labels_of(after(name)).values()))
    status, shown, _ = spiel_bai(
        "play", name, "--bot", "random", "--seed", 0, typed=f"{first}\n", columns=30
    )
    assert status == 0
    assert "Your move" in shown
    assert "not a legal" not in shown
    assert "\x1b" not in shown


@pytest.mark.parametrize(
    ("game", "moves", "rows"),
    [
        ("othello", "d3 c3", ["   a b c d e f g h", " 3 . .[o]x . . . .", " 4 . . . o x . . ."]),
        ("breakthrough(rows=4,columns=3)", "a4a3 b1b2", [" 4 . b b", " 2 .[w]."]),
        ("clobber(rows=2,columns=3)", "a1a2", [" 2[o]o x", " 1 . x o"]),
        ("hex(board_size=3)", "a1 c2", [" 1 x . .", "  2 . .[o]"]),
    ],
)
def test_boards_have_the_coordinates_that_moves_use(game, moves, rows):
    lines = [
        line.rstrip()
        for line in spiel_bai("analyze", game, "--moves", moves, "--samples", 1).stdout.splitlines()
    ]
    assert set(rows) <= set(lines)


@pytest.mark.parametrize(
    ("version", "message"), [("1", ""), (1.0, ""), (5, "Upgrade"), ("one", "a whole number")]
)
def test_a_saved_games_version_is_read_however_it_is_spelt(version, message, tmp_path):
    saved = json.loads(Path("tests/samples/saved_game_v1.json").read_text())
    (tmp_path / "game.json").write_text(
        json.dumps(saved | {"format_version": version, "seat": "0", "actions": [3.0]})
    )
    done = spiel_bai("play", tmp_path / "game.json")
    assert (done.status, message in done.stderr) == (2 if message else 0, True)


def test_a_saved_game_that_was_resigned_stays_over():
    path = Path("tests/samples/resigned_game_v3.json")
    assert json.loads(saved_text(read_saved_game(path)))["result"]["ending"] == "resigned"
    assert "You win!" in spiel_bai("play", path, typed="3\n").stdout
    assert "ended by resignation" in spiel_bai("play", path, "--moves", "3").stderr


def test_a_turn_of_several_actions_is_typed_told_and_taken_back_as_one():
    typed = "d1-d7/g7\nundo\ng1\ng4\nundo\nquit\n"
    shown = spiel_bai("play", "amazons", "--bot", "random", "--seed", 0, typed=typed).stdout
    assert len(re.findall(r" plays \w+-\w+/\w+\n", shown)) == 1
    assert "not a legal" not in shown
    assert "Moves so far" not in shown


def test_nobody_types_the_opponents_move():
    shown = spiel_bai("play", "othello", "--bot", "random", typed="f5d6\n").stdout
    assert "more than your own turn" in shown
    assert "Moves so far" not in shown


def test_a_long_list_of_moves_is_summarised():
    shown = spiel_bai("play", "quoridor", "--bot", "random", typed="moves\n").stdout
    assert "128 walls, such as" in shown
    everything = spiel_bai("play", "quoridor", "--bot", "random", typed="moves all\n").stdout
    assert len(re.findall(r"\b[a-h][1-8][hv]\b", everything.partition("moves all")[2])) >= 128


def test_a_terminal_without_unicode_gets_an_ascii_board():
    command = [sys.executable, "-m", "spiel_bai", "play", "dots_and_boxes", "--bot", "random"]
    environment = os.environ | {"PYTHONIOENCODING": "cp1252"}
    shown = subprocess.run(command, input=b"0\n", capture_output=True, env=environment).stdout
    assert shown.isascii()
    assert b"-" in shown
    assert b"?" not in shown


def test_a_move_is_listed_once_and_the_only_one_needs_no_typing():
    shown = spiel_bai(
        "play", "backgammon", "--moves", "65", "--seat", 1, "--bot", "random", typed="moves\n"
    )
    assert "[24/18 13/8]" in shown.stdout
    assert " then " not in shown.stdout
    moves = "d3 c3 b3 b2 f5 a3 a1 c1"
    shown = spiel_bai("play", "othello", "--moves", moves, "--bot", "random", typed="\n")
    assert f"--moves: {moves} pass " in shown.stdout


def test_a_finished_game_leaves_its_start_and_moves_for_a_review():
    fen = "6k1/5ppp/8/8/8/8/8/R3K3 w - - 0 1"
    shown = spiel_bai("play", "chess", "--fen", fen, "--bot", "random", typed="Ra8\n").stdout
    assert f"--review --moves: {fen} Ra8#\n" in shown


def test_save_writes_the_format_that_the_name_ends_in_and_replaces_only_its_own_file(tmp_path):
    (given := tmp_path / "in.pgn").write_text(text := '[White "Ann"]\n\n1. c4 {flank} c5 *\n')
    typed = f"save {given}\nsave {tmp_path}/a.sgf\n" + 2 * f"save {tmp_path}/out.PGN\n"
    shown = spiel_bai("play", given, "--bot", "random", typed=typed).stdout
    assert ("exists, and is not" in shown, "SGF holds go and hex" in shown) == (True, True)
    assert (shown.count("Saved as"), "White: Ann" in shown) == (2, True)
    assert given.read_text() == (tmp_path / "out.PGN").read_text() == text


def test_redo_brings_back_the_same_dice():
    def line(typed):
        flags = "--moves", "31", "--seat", 1, "--bot", "random", "--seed", 0
        return spiel_bai("play", "backgammon", *flags, typed=typed).stdout.splitlines()[-1]

    assert line("8/5 6/5\nundo\nredo\n") == line("8/5 6/5\n") != line("8/5 6/5\nundo\n")


def test_a_handicap_game_shows_its_own_komi_and_no_passes(tmp_path):
    (path := tmp_path / "a.sgf").write_text("(;SZ[9]HA[2]KM[0.5]AB[cc][gg];W[ee])")
    shown = spiel_bai("play", path, "--bot", "random", "--seat", 0, typed="undo\n").stdout
    assert "komi 0.5, and 2 for the handicap" in shown
    assert "no move to take back" in shown
    assert shown.endswith("--moves: AB[gg][cc]PL[W] e5\n")


def test_a_file_of_many_games_lists_them(tmp_path, caplog):
    text = "(;SZ[5]PB[Ann]PW[Bo]DT[2001-02-03])(;SZ[5]PB[Cy\x1b]PW[Di]DT[2004-05-06]RE[B+R])"
    (tmp_path / "a.sgf").write_text(text)
    spiel_bai("play", tmp_path / "a.sgf", "--bot", "random")
    assert "1  Ann - Bo, 2001-02-03\n   2  Cy - Di, 2004-05-06, B+R" in caplog.text


def test_another_move_after_an_undo_meets_the_same_dice():
    flags = ["--moves", "13", "--seat", 0, "--bot", "random", "--seed", 1]
    shown = spiel_bai("play", "backgammon", *flags, typed="8/5 6/5\nundo\n24/20\n").stdout
    rolls = re.findall(r"Chance: (\d\d)", shown)
    assert (len(rolls), rolls[:2]) == (4, rolls[2:])
