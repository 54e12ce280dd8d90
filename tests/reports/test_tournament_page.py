"""Which games the HTML report holds, and that every run gets one."""

import collections
import html
import itertools
import json
import re
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from spiel_bai import read_tournament
from spiel_bai.reports import page_replays
from spiel_bai.reports.page_replays import Replays, changes_between
from spiel_bai.reports.sampled_pairs import sampled_pairs
from spiel_bai.reports.tournament_page import tournament_page
from tests.reports.runs import write_lines, write_run

SAMPLES = sorted((Path(__file__).parents[1] / "samples").glob("*tournament_v*"))
JSON = st.recursive(
    st.none() | st.integers(0, 2) | st.sampled_from("xy"),
    lambda parts: st.lists(parts, max_size=2) | st.dictionaries(st.sampled_from("ab"), parts),
)


def replays_of(folder):
    return Replays(read_tournament(folder))


def ids_of(replays):
    return [game["id"] for game in replays.games]


def page_of(folder):
    return html.unescape(tournament_page(read_tournament(folder)))


def changed(old, changes):
    if isinstance(changes, list):
        return changes[0]
    new = old.copy()
    for key, change in changes.items():
        new[key] = changed(old[key], change)
    return new


@given(JSON, JSON)
def test_changes_lead_from_the_old_to_the_new(old, new):
    assert changed(old, changes_between(old, new)) == new


def test_a_move_on_a_large_board_takes_few_bytes(tmp_path):
    write_run(tmp_path, ["go(board_size=19)"], plies=10)
    changes = [change for game in replays_of(tmp_path).games for change in game["changes"]]
    assert len(changes) == 22
    assert max(len(json.dumps(change)) for change in changes) < 300


def test_pairs_are_whole_and_spread_over_games_pairings_and_bots(tmp_path):
    lines = write_run(tmp_path, ["nim", "tic_tac_toe"], "abcd", pairs=5, plies=1)
    write_lines(tmp_path, lines[1:])
    pairs = sampled_pairs(read_tournament(tmp_path), 12)
    assert all(first["id"] ^ 1 == second["id"] for first, second in pairs)
    matches = [(first["game"], *sorted(first["entries"])) for first, _ in pairs]
    assert len(set(matches)) == 12
    assert sorted(bot for _, *bots in matches[:2] for bot in bots) == [0, 1, 2, 3]
    assert collections.Counter(game for game, *_ in matches[:6]) == {"nim": 3, "tic_tac_toe": 3}


def test_a_long_run_gets_a_hundred_games_and_says_so(tmp_path):
    write_run(tmp_path, ["tic_tac_toe"], "abc", pairs=200, plies=1)
    page = page_of(tmp_path)
    assert "replays 100 of 1,200 games" in page
    assert "spiel-bai web DIR" in page
    data = re.search(r'id="replays">(.*?)</script>', page)[1]
    assert len(json.loads(data)["games"]) == 100


def test_a_short_run_gets_every_game_with_or_without_its_partner(tmp_path):
    write_lines(tmp_path, write_run(tmp_path, ["tic_tac_toe"], pairs=2)[:3])
    assert ids_of(replays_of(tmp_path)) == [0, 1, 2]


def test_a_large_board_leaves_room_for_the_others(tmp_path, monkeypatch):
    monkeypatch.setattr(page_replays, "MOST_BYTES", 150_000)
    write_run(tmp_path, ["go(board_size=19)", "tic_tac_toe"], pairs=3, plies=4)
    games = collections.Counter(game["game"] for game in replays_of(tmp_path).games)
    assert games == {"go(board_size=19)": 2, "tic_tac_toe": 6}


def test_a_game_is_cut_off_at_the_limit_on_bytes(tmp_path, monkeypatch):
    monkeypatch.setattr(page_replays, "MOST_BYTES", 20_000)
    write_run(tmp_path, ["chess"], plies=200)
    replays = replays_of(tmp_path)
    (game,) = replays.games
    assert not game["is_whole"]
    assert 1 < len(game["changes"]) == len(game["turns"]) + 1
    assert len(json.dumps([replays.starts, game["changes"]], separators=",:")) < 20_100


def test_a_game_is_cut_off_at_the_limit_on_time(tmp_path, monkeypatch):
    write_run(tmp_path, ["chess"], plies=200)
    monkeypatch.setattr(page_replays.time, "process_time", itertools.count().__next__)
    (game,) = replays_of(tmp_path).games
    assert 0 < len(game["turns"]) < 20


def test_a_game_is_cut_off_at_the_limit_on_actions(tmp_path, monkeypatch):
    monkeypatch.setattr(page_replays, "MOST_ACTIONS", 3)
    write_run(tmp_path, ["tic_tac_toe"])
    games = replays_of(tmp_path).games
    assert [(len(game["turns"]), game["is_whole"]) for game in games] == [(3, False)] * 2


@pytest.mark.parametrize("damage", [{"actions": [4, 4]}, {"actions": [0.5]}, {"fen": "x"}])
def test_a_damaged_game_is_left_out_with_the_reason(tmp_path, damage):
    first, *others = write_run(tmp_path, ["tic_tac_toe"], pairs=2)
    write_lines(tmp_path, [first | damage, *others])
    replays = replays_of(tmp_path)
    assert ids_of(replays) == [1, 2, 3]
    assert "Game 0 is damaged" in replays.problems["tic_tac_toe"]


def test_rules_that_cannot_be_loaded_cost_only_their_own_replays(tmp_path):
    write_run(tmp_path, ["nim", "tic_tac_toe"])
    for path in tmp_path.iterdir():
        path.write_text(path.read_text().replace('"nim"', '"my_game"'))
    page = page_of(tmp_path)
    assert "replays 2 of 4 games" in page
    assert re.search("rules of 'my_game' could not be loaded.*--import", page)


def test_a_run_without_games_gets_its_tables(tmp_path):
    write_run(tmp_path, ["tic_tac_toe"])
    (tmp_path / "games.jsonl").unlink()
    page = page_of(tmp_path)
    assert "No game has ended yet" in page
    assert "<td>0-0-0</td>" in page
    assert "<script" not in page


@pytest.mark.parametrize("folder", SAMPLES, ids=lambda folder: folder.name)
def test_the_old_formats_are_replayed(folder, monkeypatch):
    monkeypatch.chdir(folder.parent)
    replays, games = replays_of(folder), read_tournament(folder).games()
    # Version 4's game was given as an object, whose rules are not stored.
    # One of version 8's rolls its own dice.
    left_out = {"tournament_v4": ["efg_game"], "tournament_v8": ["negotiation"]}.get(
        folder.name, []
    )
    assert list(replays.problems) == left_out
    assert ids_of(replays) == sorted(game["id"] for game in games if game["game"] not in left_out)
