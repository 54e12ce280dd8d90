import csv
import dataclasses
import json
import os
import re
import signal
import subprocess
import sys

import pytest

from spiel_bai import BAIBot, Decision
from tests.apps.cli.runner import spiel_bai

NAMES = ("<b>x", "[red]", "=1+1", "$^$\x1bc")


def printed_then_modules(*arguments):
    """The words that the program prints, and the names of the modules that it has imported."""
    program = (
        "import atexit, runpy, sys\n"
        "atexit.register(lambda: print(*sys.modules))\n"
        "runpy.run_module('spiel_bai', run_name='__main__')"
    )
    return subprocess.check_output([sys.executable, "-c", program, *arguments], text=True).split()


def document(*arguments):
    outcome = spiel_bai(*arguments, "--json")
    assert outcome.status == 0, outcome.stderr
    return json.loads(outcome.stdout)


def test_help_loads_nothing_heavy():
    words = printed_then_modules("--help")
    assert "spiel_bai.apps.cli.tournament" in words
    assert not {"numpy", "pyspiel"}.intersection(words)
    assert spiel_bai("--version").stdout.startswith("spiel-bai 0.")


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("analyze conect_four", "Did you mean connect_four?"),
        ("analyze connect_four --bot lucb(dpth=2)", "Did you mean depth?"),
        ("analyze connect_four --bot random", "gives no values"),
        ("analyze connect_four --moves 9", "not a legal move"),
        ("analyze backgammon", "Chance moves next"),
        ("analyze connect_four --plot x.doc", ".png"),
        ("analyze connect_four(rows=0)", "rows=0"),
        ("analyze clobber(rows=1,columns=5)", "OpenSpiel failed"),
        ("analyze chess --fen 8/8", "not a FEN"),
        ("play kuhn_poker", "hidden information"),
        ("play missing.json", "Cannot read"),
        ("tournament connect_four random", "at least two"),
        ("tournament connect_four random random --pairs 0", "pairs must be"),
        ("report nowhere", "no run.json"),
        ("complexity tic_tac_toe lucb --moves b2 --epsilon 0", "tied"),
        ("complexity games/papers/maximin_mu1.csv lucb --depth 3", "its own depth"),
        ("optimize json", "must define score"),
        ("list colours", "games or bots"),
    ],
)
def test_bad_input_is_one_line_and_status_2(arguments, message):
    status, shown, complaint = spiel_bai(*arguments.split())
    assert (status, shown) == (2, "")
    assert message in complaint
    assert len(complaint.strip().splitlines()) == 1


def test_analyze(tmp_path):
    arguments = ("analyze", "connect_four", "--bot", "lucb(depth=2)", "--seed", 0)
    found = document(*arguments, "--plot", tmp_path / "plot.png")
    assert found.keys() >= {field.name for field in dataclasses.fields(Decision)}
    assert (found["action"], found["certified"], found["leaves"]) == (3, True, 49)
    assert (tmp_path / "plot.png").read_bytes().startswith(b"\x89PNG")
    shown = " ".join(spiel_bai(*arguments).stdout.split())
    for words in (
        "=|=",
        "Expected line: 3,",
        "within 0.05 of the best with at least 95% confidence",
        "not perfect play",
    ):
        assert words in shown


def test_analyze_a_shortlist_and_a_fen():
    found = document(
        "analyze", "connect_four", "--top", 3, "--bot", "lucb(depth=1,epsilon=0.01)", "--seed", 0
    )
    assert (sorted(found["shortlist"]), found["certified"]) == ([2, 3, 4], True)
    mate = document("analyze", "chess", "--fen", "6k1/5ppp/8/8/8/8/8/R3K3 w - - 0 1")
    assert (mate["label"], mate["stop"]) == ("Ra8#", "solved")


def test_ctrl_c_prints_the_answer_so_far(monkeypatch):
    def interrupted(self, state, watch, search=BAIBot.search):
        os.kill(os.getpid(), signal.SIGINT)
        return search(self, state, watch)

    spiel_bai("analyze", "hex", "--samples", 1)
    monkeypatch.setattr(BAIBot, "search", interrupted)
    found = document("analyze", "hex", "--samples", "1e12")
    assert (found["stop"], found["certified"], len(found["moves"])) == ("time", False, 121)


def test_list():
    games = {game["name"]: game for game in document("list", "games")["games"]}
    assert (games["2048"]["supported"], games["2048"]["players"]) == (True, [1, 1])
    uses = {name: (games[name]["tournaments"], games[name]["ismcts"]) for name in games}
    assert (uses["leduc_poker"], uses["hearts"]) == ((True, True), (True, False))
    assert uses["goofspiel"] == (False, False)
    assert (games["hex"]["kernel"], games["chess"]["transpositions"]) == (True, False)
    assert games["kuhn_poker"]["reason"] == "has hidden information"
    assert "uct_c=1.4" in spiel_bai("list", "bots").stdout


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("named")
    bots = json.dumps(
        [f"tests.toys:first_mover(name={name})" for name in NAMES[:2]]
        + [f"random(name={n})" for n in NAMES[2:]]
    )
    (folder / "match.toml").write_bytes(
        f'# Mine\r\ngame = "tic_tac_toe"\r\nbots = {bots}\r\npairs = 9\r\nout = "run"'.encode(
            "utf-16"
        )
    )
    standings = document(
        "tournament", "--config", folder / "match.toml", "--pairs", 2, "--jobs", 1
    )["standings"]
    assert [(each["bot"], each["games"]) for each in standings] == [
        (bot, 12) for bot in json.loads(bots)
    ]
    return folder / "run"


def test_names_stay_text_everywhere(folder, tmp_path):
    files = {flag: tmp_path / flag for flag in ("html", "csv", "games-csv")}
    shown = spiel_bai(
        "report", folder, *(part for flag, path in files.items() for part in (f"--{flag}", path))
    ).stdout
    assert all(name in shown for name in (*NAMES[:3], r"$^$\x1bc"))
    page = files["html"].read_text()
    assert "&lt;b&gt;x" in page
    assert "<b>" not in page
    assert (page.count("data:image/svg+xml"), page.count("http")) == (3, 0)
    rows = list(csv.DictReader(files["csv"].read_text().splitlines()))
    assert [row["name"] for row in rows][:3] == ["<b>x", "[red]", "'=1+1"]
    assert len(files["games-csv"].read_text().splitlines()) == 25


def test_replay_shows_every_move(folder):
    record = document("report", folder, "--replay", 3)
    shown = spiel_bai("report", folder, "--replay", 3).stdout
    assert shown.count("a b c") == len(record["actions"])
    assert "1. opening" in shown


def test_without_out_a_folder_is_chosen_and_named(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    outcome = spiel_bai("tournament", "nim", "random", "random", "--pairs", 1, "--jobs", 1)
    (chosen,) = (tmp_path / "runs").iterdir()
    assert f"runs/{chosen.name}" in outcome.stderr
    assert "2 of 2 games" in outcome.stdout


def test_complexity_on_a_problem(tmp_path):
    study = document(
        *("complexity", "games/papers/maximin_3x3.csv", "m_chernoff", "lucb(samples=50)"),
        *("--epsilon", 0, "--delta", "0.1,0.01", "--runs", 60, "--out", tmp_path),
    )
    first, capped, stricter, _ = study["results"]
    assert study["lower_bound"] == pytest.approx(456.9, rel=0.01)
    assert first["mean_samples"] == pytest.approx(1249, rel=0.2)
    assert first["ratio"] == pytest.approx(first["mean_samples"] / study["lower_bound"])
    assert stricter["mean_samples"] > first["mean_samples"]
    assert (first["capped"], capped["capped"]) == (0, 60)
    assert capped["error_low"] < capped["error_rate"] > 0.1
    assert first["mcts"]["same_error"] > capped["mcts"]["same_error"]
    assert {path.name for path in tmp_path.iterdir()} == {
        "study.json",
        "study.csv",
        "samples.png",
        "distribution.png",
        "leaves.png",
    }


def test_complexity_on_games():
    common = ("lucb", "--runs", 4, "--jobs", 1, "--mcts-work", 200)
    small = " ".join(
        spiel_bai(
            "complexity", "tic_tac_toe", *common, "--moves", "b2", "--depth", "1,2"
        ).stdout.split()
    )
    for words in (
        "at depth 1 are exact",
        "MCTS has no stopping rule",
        "searches past our frontier",
    ):
        assert words in small
    (large,) = document("complexity", "connect_four", *common, "--depth", 1)["results"]
    assert 0 < large["reference_uncertainty"] < 0.002
    assert (large["errors"], len(large["leaf_samples"])) == (0, 7)


def test_select_spends_games_where_the_ranking_is_open():
    bots = ("mcts(samples=60)", "random", "mcts(samples=8)")
    found = document(
        "select", "tic_tac_toe", *bots, "--against", "mcts(samples=10)", "--epsilon", 0.1
    )
    assert (found["chosen"], found["certified"]) == ([bots[0]], True)
    assert found["bots"][1]["games"] < found["bots"][2]["games"]


def test_optimize(tmp_path):
    found = document(
        "optimize",
        "games/antennas.py",
        "mfuct",
        "--budget",
        60,
        "--seed",
        0,
        "--history",
        tmp_path / "h.csv",
    )
    assert (len(found["best"]), found["stop"]) == (21, "budget")
    assert found["value"] == max(
        each["value"] for each in found["history"] if each["fidelity"] == 0
    )
    assert len((tmp_path / "h.csv").read_text().splitlines()) == len(found["history"]) + 1 > 100


def test_analyze_imports_no_tournament_and_no_study(tmp_path):
    plot = tmp_path / "plot.svg"
    arguments = ["analyze", "tic_tac_toe", "--bot", "lucb", "--samples", "50", "--plot", plot]
    words = printed_then_modules(*arguments)
    assert "spiel_bai.reports.search_plots" in words
    assert [name for name in words if re.match(r"spiel_bai.*\.(tournament|stud)", name)] == []
