"""Which openings a run takes from a book, and that it keeps them when it resumes."""

import collections
import itertools
import json
import shutil
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from spiel_bai import InputError, read_tournament, run_tournament
from spiel_bai.tournament import book_openings
from spiel_bai.tournament.book_openings import shuffled
from spiel_bai.tournament.plan import planned
from spiel_bai.tournament.settings import read_settings_file
from tests.apps.cli.runner import spiel_bai

SAMPLES = Path("tests/samples").resolve()
BOTS = ["random", "random"]
SORTED = list(itertools.product(range(7), repeat=2))
LARGE = list(itertools.product(range(7), repeat=5))
WON = (0, 1, 0, 1, 0, 1, 0)
OLD_FOLDER = Path("runs/connect_four-01b3c6ad")
OLD_OPENINGS = [(3, 3), (2,), (0, 6), (5,), (3, 3), (2,)]
"""Where release 0.1.0 put the sample, and what it played when it was left to finish."""


@pytest.fixture(autouse=True)
def _in_a_new_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def book_of(openings):
    path = Path("book.txt")
    path.write_text("".join(" ".join(map(str, each)) + "\n" for each in openings))
    return path


def scheduled(book, pairs, game="connect_four", out=None, **options):
    schedule = planned(game, BOTS, {"openings": book, **options}, out).schedule
    return [schedule.fixture(2 * pair).opening.actions for pair in range(pairs)]


def played(results):
    games = sorted(results.games(), key=lambda game: game["id"])
    return [tuple(game["actions"][: game["opening"]]) for game in games[::2]]


def run(**options):
    return run_tournament("connect_four", BOTS, **{"openings": "book.txt", "jobs": 1, **options})


@given(st.integers(0, 50), st.integers(0, 2**128))
def test_a_shuffle_has_each_item_once(size, seed):
    assert sorted(shuffled(size, seed)) == list(range(size))


def test_all_orders_are_as_likely():
    counts = collections.Counter(tuple(shuffled(4, seed)) for seed in range(2400))
    assert len(counts) == 24
    assert stats.chisquare(list(counts.values())).pvalue > 0.001


def test_a_book_is_sampled_by_the_seed_until_it_is_used_up():
    book = book_of(SORTED + SORTED[:5])
    taken = scheduled(book, 60)
    assert sorted(taken[:49]) == SORTED != taken[:49]
    assert taken[49:] == taken[:11]
    assert len({tuple(scheduled(book, 2, seed=seed)) for seed in range(4)}) == 4


def test_file_order_and_lists():
    lines = [f"{first} {second}" for first, second in SORTED]
    Path("run.toml").write_text('openings = "book.txt"\nopening-order = "file"')
    from_toml = read_settings_file(Path("run.toml"))
    assert scheduled(book_of(SORTED), 49, opening_order=from_toml["opening_order"]) == SORTED
    assert scheduled(lines, 49) == SORTED
    assert scheduled(lines, 49, opening_order="random") == scheduled(book_of(SORTED), 49)
    with pytest.raises(InputError, match="opening_order needs openings"):
        scheduled(None, 1, opening_order="file")


def test_a_small_book_is_checked_before_the_first_game():
    book_of([*SORTED, (3, 9)])
    with pytest.raises(InputError, match=r"book\.txt, line 50: Move 2"):
        run(pairs=1)
    assert not Path("runs").exists()


def test_whole_games_are_cut_or_refused_and_a_stray_one_is_skipped():
    book = book_of([(3, 3, 3), WON, (0, 1, 5)])
    assert scheduled(book, 3, opening_plies=2, opening_order="file") == [(3, 3), (0, 1), (3, 3)]
    with pytest.raises(InputError, match=r"line 2: this opening ends the game.*opening_plies"):
        scheduled(book, 1)
    plan = planned("connect_four", BOTS, {"openings": book_of([*SORTED, WON])}, None)
    assert ["line 50: this opening ends" in each.cause for each in plan.skipped] == [True]


def test_a_cut_does_not_count_the_dice():
    assert scheduled(["roll 3 roll 4 stop"], 1, "pig", opening_plies=2) == [(0, 2, 0)]


def test_a_large_book_skips_and_names_a_bad_entry_and_resumes_past_it():
    book_of([*LARGE[:2], (9,), WON, *LARGE[2:]])
    command = ["tournament", "connect_four", *BOTS, "--openings", "book.txt", "--out", "run"]
    outcome = spiel_bai(*command, "--opening-order", "file", "--pairs", 4, "--jobs", 1)
    assert outcome.status == 0
    assert outcome.stderr.count("book.txt, line 3: Move 1") == 1
    assert Path("run/run.json").stat().st_size < 2000
    assert played(run(out="run", opening_order="file", pairs=6)) == LARGE[:6]
    first, second = read_tournament("run").warnings
    assert "line 3: Move 1" in first
    assert "line 4: this opening ends the game" in second


def test_a_large_book_with_too_many_bad_entries(monkeypatch):
    with pytest.raises(InputError, match=r"book\.txt, line \d+: Move 1"):
        scheduled(book_of([("e4", *each) for each in LARGE]), 0)
    monkeypatch.setattr(book_openings, "MOST_SKIPPED", 2)
    with pytest.raises(InputError, match=r"line 33: .* 2 entries were skipped"):
        scheduled(book_of([*LARGE[:30], *[(9,)] * 3, *LARGE]), 31, opening_order="file")


def test_a_large_book_is_sampled_without_repeats():
    taken = scheduled(book_of(LARGE), 300)
    assert len(set(taken)) == 300
    assert {each[0] for each in taken} == set(range(7))


def test_a_changed_book_is_refused():
    book_of(SORTED)
    run(out="run", pairs=1)
    book_of(SORTED[1:])
    with pytest.raises(InputError, match="the book has changed"):
        run(out="run", pairs=2)


def copy_sample(name, folder):
    shutil.copytree(SAMPLES / name, folder)
    shutil.copy(SAMPLES / name / "book.txt", ".")
    return Path(folder, "games.jsonl").read_text().rpartition("\n")[0]


@pytest.mark.parametrize("out", [None, "elsewhere"])
def test_an_unfinished_run_of_version_1_keeps_its_openings(out):
    folder = Path(out or OLD_FOLDER)
    before = copy_sample("book_tournament_v1", folder)
    assert played(run(out=out, pairs=6)) == OLD_OPENINGS
    assert (folder / "games.jsonl").read_text().startswith(before)
    assert json.loads((folder / "run.json").read_text())["format_version"] == 8
    assert scheduled("book.txt", 6, out=out) == OLD_OPENINGS


def test_an_old_run_is_not_taken_for_another():
    copy_sample("book_tournament_v1", OLD_FOLDER)
    with pytest.raises(InputError, match="'4453' could be moves"):
        scheduled("book.txt", 1, seed=1)
    with pytest.raises(InputError, match="opening_order is 'file' there, not 'random'"):
        run(out=OLD_FOLDER, opening_order="random")
    book_of(SORTED)
    with pytest.raises(InputError, match="the book has changed"):
        run(out=OLD_FOLDER)


def test_an_old_list_keeps_its_reading_of_bare_numbers():
    stored = json.loads((SAMPLES / "book_tournament_v1/run.json").read_text())
    stored["settings"] |= {"games": ["tic_tac_toe"], "openings": ["0 1 4"]}
    Path("run.json").write_text(json.dumps(stored))
    assert scheduled(["0 1 4"], 1, "tic_tac_toe", out=".") == [(1, 4)]
    assert scheduled(["0 1 4"], 1, "tic_tac_toe") == [(0, 1, 4)]


def test_a_run_without_a_book_keeps_the_folder_that_release_0_1_0_gave_it():
    assert planned("connect_four", BOTS, {}, None).folder == Path("runs/connect_four-e54cc6e5")


def test_the_sample_of_version_5_resumes_with_the_same_sequence():
    copy_sample("tournament_v5", "run")
    before = played(read_tournament("run"))
    assert len(before) == 3
    options = {"openings": "book.txt", "out": "run", "samples": 50, "jobs": 1}
    results = run_tournament("connect_four", ["mcts", "random"], pairs=4, **options)
    assert played(results)[:3] == before
    assert played(results) == scheduled("book.txt", 4)
    assert "ends the game" in results.warnings[0]
