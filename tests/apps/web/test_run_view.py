"""Following a tournament on the page, in a real browser."""

import json
import shutil

import pyspiel
import pytest
from playwright.sync_api import expect

from spiel_bai import read_tournament, run_tournament
from spiel_bai.apps.web.runs import WatchedRun
from spiel_bai.reports.exports import write_page
from tests.apps.web.server import ROOT, serving
from tests.reports.runs import write_run
from tests.support import after

HOSTILE = "<img src=x onerror=alert(1)>"
LONG_NAMES = ["lucb(depth=2,epsilon=0.05,samples=20000)", "mcts(samples=100000,seconds=0.5)"]
CUT_OFF = """(selector) => [...document.querySelectorAll(selector)]
  .map((each) => each.scrollWidth - each.clientWidth)"""


def test_standings_follow_a_growing_run_and_any_game_is_replayed(tabs, tmp_path):
    run_tournament(
        "tic_tac_toe", {HOSTILE: "random", "b": "random"}, pairs=12, jobs=1, out=tmp_path
    )
    path = tmp_path / "games.jsonl"
    lines = path.read_text().splitlines(keepends=True)
    games = list(map(json.loads, lines))
    path.write_text("".join(lines[:2]) + lines[2][:30])
    with serving(tmp_path) as server:
        tab = tabs(server)
        page = tab.page
        expect(page.locator("#run")).to_contain_text("2 of 24 games")
        path.write_text("".join(lines))
        expect(page.locator("#run")).to_contain_text("24 of 24 games")
        scores = [game["returns"][game["entries"].index(0)] for game in games]
        row = page.locator("#run table").first.locator("tr", has_text=HOSTILE)
        assert "-".join(str(scores.count(score)) for score in (1, 0, -1)) in row.inner_text()
        assert HOSTILE in page.locator("#run table").nth(1).inner_text()

        tab.press("Older")
        tab.press(f"Replay {games[0]['id']}")
        expect(page.locator("#status")).to_have_text("Before the first move.")
        assert HOSTILE in page.inner_text("#board")
        tab.press("Next move")
        expect(page.locator("#status")).to_contain_text("After turn 1 of")
        tab.press("Last position")
        tab.wait()
        returns = after(pyspiel.load_game("tic_tac_toe"), *games[0]["actions"]).returns()
        winner = (HOSTILE, "b")[games[0]["entries"][returns.index(max(returns))]]
        assert tab.status().startswith(f"{winner} wins." if any(returns) else "A draw.")
        assert tab.actions() == games[0]["actions"]
        assert page.locator("main img").count() == 0

        page.reload()
        tab.wait()
        assert len(tab.moves()) == len(games[0]["actions"])
        page.click("#to-run")
        expect(page.locator("#run")).to_be_visible()
        assert "No game 99" in server.refusal("run/99")


def test_a_restarted_server_clears_its_notice_and_shows_no_game_of_another_run(tabs, tmp_path):
    for name in ("spring", "autumn"):
        run_tournament("nim", {name: "random", "b": "random"}, pairs=1, jobs=1, out=tmp_path / name)
    with serving(tmp_path / "spring") as server:
        page = (tab := tabs(server)).page
        tab.press("Replay 1")
        expect(page.locator("#title")).to_contain_text("game 1 of spring")
        page.click("#to-run")
    expect(page.locator("#notice")).to_contain_text("does not answer")
    with serving(tmp_path / "spring", "--port", server.port):
        expect(page.locator("#notice")).to_be_empty()
        expect(page.locator("#to-game")).to_be_visible()
    with serving(tmp_path / "autumn", "--port", server.port):
        expect(page.locator("#run")).to_contain_text("autumn")
        expect(page.locator("#to-game")).to_be_hidden()
        assert "another run" in server.refusal("run/1?run=0")


def test_the_standings_and_results_are_in_view_on_a_phone(tabs, tmp_path):
    write_run(tmp_path, ["connect_four(rows=5,columns=6)"], LONG_NAMES, plies=60)
    write_page(read_tournament(tmp_path), tmp_path / "report.html")
    with serving(tmp_path) as server:
        page = tabs(server).page
        page.set_viewport_size({"width": 390, "height": 740})
        page.wait_for_selector(".games")
        assert page.evaluate(CUT_OFF, "#run .scroll") == [0] * 4
    report = page.context.new_page()
    report.set_viewport_size({"width": 390, "height": 740})
    report.goto((tmp_path / "report.html").as_uri())
    assert report.evaluate(CUT_OFF, ".scroll, #result") == [0] * 4


@pytest.mark.parametrize("version", range(1, 6))
def test_every_stored_format_is_shown(tmp_path, version):
    folder = shutil.copytree(ROOT / f"tests/samples/tournament_v{version}", tmp_path / "run")
    ids = [json.loads(line)["id"] for line in (folder / "games.jsonl").read_text().splitlines()]
    run = WatchedRun(folder)
    assert [game["id"] for game in run.summary(0)["games"]] == ids[::-1][:20]
    assert run.game(ids[0]).record.position.actions
