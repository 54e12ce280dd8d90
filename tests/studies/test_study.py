"""`study` from Python: the command's numbers, and what its rows say."""

import csv
import dataclasses
import json
import statistics

import pyspiel
import pytest

from spiel_bai import InputError, Problem, study
from tests.apps.cli.runner import spiel_bai
from tests.support import after

FILE = "games/papers/maximin_3x3.csv"
EASY = Problem.from_means([[0.7, 0.9], [0.2, 0.8, 0.6]])
RELEASED_COLUMNS = """algorithm delta epsilon depth runs mean_samples standard_error median_samples
p95_samples max_samples errors error_rate error_low error_high capped lower_bound ratio
reference_uncertainty reference_samples_per_leaf mcts_same_error mcts_error_delta"""


def printed(*arguments):
    return json.loads(spiel_bai("complexity", *arguments, "--json").stdout)


def as_json(found):
    return json.loads(json.dumps(dataclasses.asdict(found)))


def test_a_problem_gives_the_commands_numbers_on_any_jobs():
    flags = ("--runs", 12, "--seed", 5, "--delta", "0.1,0.01", "--mcts-work", 800, "--jobs", 2)
    command = printed(FILE, "lucb", "m_chernoff", *flags)
    arguments = (Problem.from_file(FILE), ["lucb", "m_chernoff"], 12, 5, "mcts")
    found = as_json(study(*arguments, delta=[0.1, 0.01], mcts_work=800))
    assert found | {"subject": "maximin_3x3.csv"} == command
    assert len(command["mcts"]) == 3


def test_a_state_gives_the_commands_numbers():
    flags = ("--moves", "b2", "--runs", 5, "--depth", "1,2", "--mcts", "none", "--jobs", 1)
    found = study(after("tic_tac_toe", 4), "lucb", runs=5, depth=[1, 2])
    assert as_json(found) == printed("tic_tac_toe", "lucb", *flags)


def test_a_fresh_seed_is_kept_and_repeats_the_study():
    first, second = (study(EASY, runs=20, seed=None) for _ in range(2))
    assert first.results != second.results
    assert study(EASY, runs=20, seed=first.seed) == first


def test_the_summaries_are_those_of_the_runs():
    (row,) = study(EASY, runs=150).results
    percentiles = statistics.quantiles(row.run_samples, n=100, method="inclusive")
    assert (row.median_samples, row.p95_samples, row.p99_samples) == pytest.approx(
        (percentiles[49], percentiles[94], percentiles[98])
    )
    assert row.standard_error == pytest.approx(statistics.stdev(row.run_samples) / 150**0.5)
    assert sum(row.leaf_samples) == pytest.approx(statistics.mean(row.run_samples))


def test_leaves_are_grouped_by_move():
    assert [move.leaves for move in study(EASY, runs=1).results[0].moves] == [(0, 1), (2, 3, 4)]
    state = after("tic_tac_toe", 4, 0)
    (row,) = study(state, runs=1, depth=3, samples=10).results
    assert [move.action for move in row.moves] == state.legal_actions()
    open_boards = [
        {
            str(reply.child(third))
            for reply in map(state.child(first).child, state.child(first).legal_actions())
            for third in reply.legal_actions()
            if not reply.child(third).is_terminal()
        }
        for first in state.legal_actions()
    ]
    assert [len(move.leaves) for move in row.moves] == list(map(len, open_boards))
    assert len(row.leaf_samples) == len(set.union(*open_boards))


def test_a_state_that_no_move_list_reaches_goes_to_the_workers():
    state = pyspiel.load_game("chess").new_initial_state("7k/8/8/8/8/8/R7/K7 w - - 98 80")
    here, there = (study(state, runs=2, depth=1, samples=10, jobs=jobs) for jobs in (1, 2))
    assert here == there
    assert [move.action for move in there.results[0].moves] == state.legal_actions()


def test_the_csv_keeps_its_released_columns_in_their_places(tmp_path):
    found = printed(FILE, "lucb", "--runs", 3, "--jobs", 1, "--mcts", "none", "--out", tmp_path)
    (row,) = csv.DictReader((tmp_path / "study.csv").read_text().splitlines())
    assert list(row) == [*RELEASED_COLUMNS.split(), "p99_samples"]
    assert (row["max_samples"], row["mcts_same_error"]) == (
        str(found["results"][0]["max_samples"]),
        "",
    )


@pytest.mark.parametrize(
    ("subject", "options", "message"),
    [
        ([[0.5, 0.6]], {}, "Give a Problem"),
        (EASY, {"specs": []}, "No algorithm"),
        (EASY, {"specs": ["lucbb"]}, "Did you mean lucb"),
        (EASY, {"runs": 0}, "runs must be"),
        (EASY, {"delta": [0.1, 2]}, "delta must be"),
        (EASY, {"depth": 2}, "its own depth"),
        (EASY, {"mcts": True}, "mcts must be a spec"),
        (pyspiel.load_game("kuhn_poker"), {}, "perfect information"),
        (after("tic_tac_toe", 0, 3, 1, 4, 2), {}, "over"),
    ],
)
def test_bad_input_is_named(subject, options, message):
    with pytest.raises(InputError, match=message):
        study(subject, **options)


def test_a_growing_search_cannot_read_the_means_of_a_problems_leaves():
    problem = Problem.from_means([[0.45, 0.5], [0.4, 0.6], [1.0, 0.0]])
    specs = ["mfuct", "mfuct(fidelities=uniform)", "bai(epsilon=0)"]
    found = study(problem, specs, runs=3, epsilon=0, samples=300)
    assert [(row.mean_samples, row.capped) for row in found.results] == 3 * [(300, 3)]


def test_the_samples_of_a_users_bot_are_unknown(tmp_path):
    specs = "tests/toys.py:first_mover", "random"
    flags = "--runs", 2, "--jobs", 1, "--mcts", "none", "--out", tmp_path
    done = spiel_bai("complexity", "games/papers/maximin_mu1.csv", *specs, *flags)
    theirs, random = json.loads((tmp_path / "study.json").read_text())["results"]
    assert done.stdout.count("unknown") == 6
    assert (theirs["mean_samples"], theirs["capped"], theirs["errors"]) == (None, None, 0)
    assert (random["mean_samples"], random["capped"]) == (0, 0)


def test_a_users_bot_may_report_its_samples():
    (row,) = study("tic_tac_toe", "tests.toys:Counting", runs=2, depth=1, samples=14).results
    assert (row.run_samples, row.capped) == ((7, 7), 0)
