"""Tournaments of games and factories that no module holds, as in a notebook."""

import functools
import json
import os
import shutil
import subprocess
import sys
import threading
from pathlib import Path

import pyspiel
import pytest

from spiel_bai import (
    BAIBot,
    InputError,
    LUCBMinMaxBot,
    Problem,
    problem_game,
    read_tournament,
    study,
)
from spiel_bai.tournament.fingerprints import fingerprint_of
from tests import toys
from tests.apps.cli.runner import spiel_bai
from tests.support import after
from tests.tournament.test_runs import played, run, stored

GAME_CELL = Path("games/subtraction.py").read_text().replace('"subtraction"', '"test_notebook"')
BOT_CELL = """
import functools, numpy as np, pyspiel

MOST, WEIGHTS, WORDS = 3, np.ones(3), {"a", "set", "has", "no", "order"}

@functools.cache
def wins(counters):
    return any(not wins(counters - take) for take in range(1, min(counters, MOST) + 1))

class Perfect(pyspiel.Bot):
    def step(self, state):
        return min(state.legal_actions(), key=lambda take: wins(state.counters - take))

def factory(game):
    return Perfect() if WEIGHTS.all() and WORDS else None
"""
TREE = Problem.from_means([[1, 0.5], [0, 0.3]])


def notebook(*cells):
    names = {"__name__": "__main__"}
    for number, cell in enumerate(cells):
        exec(compile(cell, f"<cell {number}>", "exec"), names)
    return names


def run_notebook(folder, bot_cell=BOT_CELL, **options):
    names = notebook(GAME_CELL, bot_cell)
    game, bots = names["SubtractionGame"]({"counters": 14}), {"mine": names["factory"]}
    return run(folder, game, bots | {"chance": "random"}, **options)


@pytest.fixture(scope="module")
def finished(tmp_path_factory):
    return run_notebook(tmp_path_factory.mktemp("notebook"), jobs=2)


def test_a_notebooks_game_and_bot_play_on_several_workers(finished):
    assert [each.name for each in finished.standings] == ["mine", "chance"]
    assert (finished.games_played, finished.faults) == (6, ())
    for game in finished.games():
        assert sum(game["actions"]) == 14
        for ply, take in list(enumerate(game["actions"]))[game["opening"] :]:
            winning = sum(game["actions"][ply:]) % 4
            assert game["entries"][ply % 2] == 1 or winning in (0, take)


@pytest.mark.slow
def test_another_process_resumes_with_the_same_cells_on_other_lines(finished, tmp_path):
    run_notebook(tmp_path, pairs=1)
    program = (
        "import sys; from tests.tournament.test_objects import BOT_CELL, run_notebook\n"
        "run_notebook(sys.argv[1], '# A note\\n' + BOT_CELL)"
    )
    environment = os.environ | {"PYTHONHASHSEED": "1"}
    subprocess.run([sys.executable, "-c", program, tmp_path], check=True, env=environment)
    assert played(tmp_path) == played(Path(finished.folder))


def test_an_edited_factory_does_not_resume(finished):
    with pytest.raises(InputError, match="'mine' is not what it was"):
        run_notebook(finished.folder, BOT_CELL.replace("return min", "return max"), pairs=4)
    assert read_tournament(finished.folder).games_played == 6


@pytest.mark.parametrize(
    ("old", "new"),
    [("= 3,", "= 2,"), ("ones", "zeros"), ("order", "end"), ("not wins", "wins"), ("and", "or")],
)
def test_a_fingerprint_covers_the_code_and_data_that_a_factory_uses(old, new):
    first, again, edited = (
        fingerprint_of(notebook(cell)["factory"])
        for cell in (BOT_CELL, BOT_CELL, BOT_CELL.replace(old, new))
    )
    assert first == again != edited


@pytest.mark.slow
def test_a_folder_holds_only_json_and_opens_without_the_notebook(finished):
    folder = Path(finished.folder)
    assert {path.name for path in folder.iterdir()} - {".lock"} == {"run.json", "games.jsonl"}
    settings = json.loads((folder / "run.json").read_text())["settings"]
    assert settings["bots"] == ["__main__:factory", "random"]
    report = [sys.executable, "-m", "spiel_bai", "report", folder]
    assert "mine" in subprocess.check_output(report, text=True)
    replay = subprocess.run([*report, "--replay", "0"], capture_output=True, text=True)
    assert (replay.returncode, "are not stored" in replay.stderr) == (2, True)


def test_a_notebooks_state_is_studied_on_several_workers():
    state = after(notebook(GAME_CELL)["SubtractionGame"]({"counters": 9}), 2)
    assert study(state, runs=4, jobs=2) == study(state, runs=4)


def test_results_give_the_games_that_they_counted(tmp_path):
    early = run(tmp_path, "tic_tac_toe", ["random", "random"], pairs=1)
    late = run(tmp_path, pyspiel.load_game("tic_tac_toe"), ["random", "random"], pairs=2)
    assert sorted(late.games(), key=lambda game: game["id"]) == stored(tmp_path)
    assert sorted(game["id"] for game in early.games()) == [0, 1]
    assert spiel_bai("report", tmp_path, "--replay", 3).status == 0


def test_bot_classes_get_the_runs_cap_unless_they_have_their_own(tmp_path):
    bots = [LUCBMinMaxBot, functools.partial(BAIBot, samples=7, value="none")]
    games = list(run(tmp_path, "connect_four", bots, pairs=1, samples=30, max_plies=2).games())
    assert {
        (game["entries"][seat], samples)
        for game in games
        for seat, samples in zip(game["moves"]["seat"], game["moves"]["samples"], strict=True)
    } == {(0, 30), (1, 7)}


def test_a_fault_names_the_cell_and_the_line(tmp_path):
    cell = "import pyspiel\nclass Broken(pyspiel.Bot):\n    def step(self, state):\n        1 / 0"
    broken = notebook(cell)["Broken"]
    (fault,) = run(tmp_path, "tic_tac_toe", [lambda game: broken(), "random"], pairs=1).faults
    assert fault.location == "<cell 0>, line 4"


def test_the_stored_sample_of_objects_resumes_with_its_own_tree_alone(tmp_path):
    shutil.copytree("tests/samples/tournament_v4", tmp_path, dirs_exist_ok=True)
    before, bots = played(tmp_path), {"first": toys.first_mover, "chance": "random"}
    with pytest.raises(InputError, match="is not what it was"):
        run(tmp_path, problem_game(Problem.from_means([[1, 0.5], [0, 0.4]])), bots)
    game = problem_game(TREE)
    games = list(run(tmp_path, game, bots).games())
    assert (len(before), len(games), played(tmp_path)[:4]) == (4, 6, before)
    assert all(after(game, *each["actions"]).returns() == each["returns"] for each in games)


LOCK = threading.Lock()


@pytest.mark.parametrize(
    ("game", "bots", "message"),
    [
        (3, ["random", "random"], "game strings or OpenSpiel games"),
        (pyspiel.load_game("matrix_rps"), ["random", "random"], "game of turns"),
        ("hex", {}, "at least two"),
        ("hex", {1: "random", 2: "random"}, "Make each key a name"),
        ("hex", [pyspiel.make_uniform_random_bot(0, 0), "random"], "A bot is built many times"),
        ("hex", {"mine": lambda game: LOCK, "b": "random"}, "Cannot send 'mine' to a worker"),
        ("hex", {"mine": lambda game: 1, "b": "random"}, "Cannot build 'mine'.*Return a pyspiel"),
    ],
)
def test_bad_input_is_named_and_leaves_no_folder(game, bots, message, tmp_path):
    with pytest.raises(InputError, match=message):
        run(tmp_path / "run", game, bots)
    assert not (tmp_path / "run").exists()
