"""One run at several budgets, and each game's standings apart."""

import csv
import json
import shutil
from pathlib import Path

import pytest

from spiel_bai import InputError, read_tournament, run_tournament
from spiel_bai.tournament.plan import planned
from spiel_bai.tournament.run_file import default_folder, read_settings
from tests.apps.cli.runner import spiel_bai
from tests.reports.runs import write_run
from tests.tournament.test_independence import lower_end_of_a_sweep, sweeps

SAMPLE = Path("tests/samples/tournament_v7")
GAMES, BOTS = ["tic_tac_toe", "pig(winscore=8)"], ["mcts", "tests.toys:Counting", "random"]


@pytest.fixture(scope="module")
def results(tmp_path_factory):
    out = tmp_path_factory.mktemp("budgets")
    return run_tournament(GAMES, BOTS, budgets="40,8", pairs=2, jobs=1, out=out)


def test_each_budget_is_dealt_as_a_run_with_that_cap_is(tmp_path):
    def fixtures(**caps):
        plan = planned(GAMES, BOTS, {"pairs": 2, **caps}, tmp_path)
        every = map(plan.schedule.fixture, range(plan.settings.game_count))
        return [each._replace(id=0, budget=None) for each in every]

    together = fixtures(budgets=[8, 40])
    for cap in (8, 40):
        assert [f for f in together if f.conditions.samples == cap] == fixtures(samples=cap)


def test_a_section_counts_its_own_games_alone(results):
    assert (results.budgets, results.games_played, results.faults) == ((8, 40), 48, ())
    for row in results.rows():
        entry = BOTS.index(row["bot"])
        own = [
            each["returns"][each["entries"].index(entry)]
            for each in results.games()
            if (each["game"], each["budget"]) == (row["game"], row["budget"])
            and entry in each["entries"]
        ]
        assert (row["games"], row["score"]) == (8, (sum(own) / 8 + 1) / 2)
        assert row["samples_per_move"] <= row["budget"]
        assert entry != 1 or row["samples_per_move"] == row["budget"] // 2
    assert len(results.rows()) == 12


def test_pairs_with_one_opening_count_once_over_all_budgets(tmp_path):
    found = sweeps(tmp_path, bots=2, pairs=6, budgets=[1, 2, 3])
    assert (sum(found.standings[0].pairs), found.warnings) == (18, ())
    for each in (found, *found.sections):
        assert each.standings[0].score_low == lower_end_of_a_sweep(6)
    assert [(match.budget, match.games) for match in found.matches[::2]] == [
        (None, 36),
        *((budget, 12) for budget in (1, 2, 3)),
    ]


def test_the_plot_has_a_panel_for_each_game_and_a_line_for_each_bot(results):
    panels = results.plot("budgets").axes
    assert [axes.get_title() for axes in panels] == GAMES
    for axes, game in zip(panels, GAMES, strict=True):
        rows = [row for row in results.rows() if row["game"] == game]
        assert [line.get_xydata().tolist() for line in axes.lines] == [
            [[row["budget"], row["score"]] for row in rows if row["bot"] == bot] for bot in BOTS
        ]


def test_a_report_gives_each_game_apart_if_asked(tmp_path):
    lines = write_run(tmp_path, ["tic_tac_toe", "connect_four"], pairs=2)
    done = spiel_bai("report", tmp_path, "--by-game", "--csv", tmp_path / "apart.csv")
    assert "bot in connect_four" in done.stdout
    rows = list(csv.DictReader((tmp_path / "apart.csv").read_text().splitlines()))
    for row in rows:
        games = [each for each in lines if each["game"] == row["game"]]
        wins = sum(
            each["returns"][each["entries"].index("ab".index(row["name"]))] > 0 for each in games
        )
        assert (row["games"], row["wins"], row["budget"]) == ("4", str(wins), "")
    assert len(rows) == 4


def test_the_sample_of_version_7_resumes_with_the_same_budgets_only(tmp_path):
    shutil.copytree(SAMPLE, tmp_path, dirs_exist_ok=True)
    command = ("tournament", "tic_tac_toe", "mcts", "mcts(samples=20)", "--pairs", 2, "--jobs", 1)
    assert "budgets is (10, 100)" in spiel_bai(*command, "--out", tmp_path, "--budgets", 10).stderr
    done = spiel_bai(*command, "--out", tmp_path, "--budgets", "100,10", "--json")
    assert [s["standings"][0]["games"] for s in json.loads(done.stdout)["sections"]] == [4, 4]
    assert list(read_tournament(tmp_path).games())[:5] == list(read_tournament(SAMPLE).games())


def test_a_run_without_budgets_keeps_its_default_folder():
    """The name is the one that format version 6 gave these settings."""
    assert (
        default_folder(read_settings(Path("tests/samples/tournament_v6"))).name
        == "connect_four-147fff53"
    )


@pytest.mark.parametrize(
    ("bots", "options", "message"),
    [
        (BOTS, {"samples": 5}, "budgets and samples"),
        (BOTS[:2], {"sprt": [0, 5]}, "budgets and sprt"),
        (BOTS, {"budgets": "1,000"}, "whole number from 1"),
        (["mcts(samples=5)", "bai(seconds=1)"], {}, "change nothing"),
    ],
)
def test_settings_that_do_not_suit_budgets_are_refused(tmp_path, bots, options, message):
    with pytest.raises(InputError, match=message):
        run_tournament(GAMES, bots, out=tmp_path, **{"budgets": [10]} | options)
