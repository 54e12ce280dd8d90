"""The HTML report, opened from its file in a browser."""

import contextlib

import chess
import pytest

import tests.adapters.pile_game  # noqa: F401
from spiel_bai import read_tournament
from spiel_bai.reports.exports import write_page
from tests.apps.web.tab import chromium_only
from tests.reports.runs import write_lines, write_run
from tests.support import after

MARKUP = "</script><img src=x onerror=alert(1)><!--<script>"
GAMES = ["tic_tac_toe", "chess", "backgammon", "test_pile"]
LABELS = "cells => Object.fromEntries(cells.map(cell => [cell.dataset.cell, cell.ariaLabel]))"
PHONE = {"width": 360, "height": 800}


@contextlib.contextmanager
def opened(browser, path, **options):
    """A tab that must not report an error, or ask for anything but its own file."""
    tab, errors, requests = browser.new_page(reduced_motion="reduce", **options), [], []
    tab.on("pageerror", lambda error: errors.append(error))
    tab.on("request", lambda request: requests.append(request.url))
    tab.goto(path.as_uri())
    yield tab
    tab.close()
    assert errors == []
    assert [url for url in requests if not url.startswith(("data:", path.as_uri()))] == []


@pytest.fixture(scope="module")
def run(tmp_path_factory):
    """The lines of a run, and its report. Game 1 is forfeited, and game 7 has unknown rules."""
    folder = tmp_path_factory.mktemp("run")
    lines = write_run(folder, GAMES, [MARKUP, "plain"], plies=60)
    raised = {"kind": "Error", "location": None, "traceback": MARKUP}
    lines[1] |= {"ending": "forfeit", "forfeit": {"seat": 0, "cause": MARKUP}, "raised": raised}
    lines[7]["game"] = MARKUP
    write_lines(folder, lines)
    write_page(read_tournament(folder), folder / "report.html")
    return lines, folder / "report.html"


@pytest.fixture(scope="module")
def tab(browser, run):
    with opened(browser, run[1], viewport=PHONE) as tab:
        yield tab


def cells_of(tab):
    return tab.eval_on_selector_all(".board-picture [data-cell]", LABELS)


def marked(cells):
    return [name for name, label in cells.items() if "last move" in label]


def test_the_keys_step_through_a_game_with_its_comments(tab, run):
    tab.select_option("#games", "0")
    tab.focus("#games")
    played = []
    for number, action in enumerate(run[0][0]["actions"], 1):
        tab.keyboard.press("ArrowRight")
        cells = cells_of(tab)
        played.append(list(cells)[action])
        assert {name for name, label in cells.items() if "empty" not in label} == set(played)
        assert marked(cells) == played[-1:]
        assert tab.inner_text(".comment") == f"value 0.00{number}, samples {number}0, 2 ms"
    tab.click("[data-cell=b2]")
    tab.keyboard.press("ArrowLeft")
    assert marked(cells_of(tab)) == [played[-2]]


def test_the_buttons_show_the_boards_of_python_chess(tab, run):
    def check(plies):
        expected = chess.Board(str(after("chess", *run[0][3]["actions"][:plies])))
        cells = cells_of(tab)
        for square, name in enumerate(chess.SQUARE_NAMES):
            piece = expected.piece_at(square)
            words = ["empty"]
            if piece:
                words = [chess.COLOR_NAMES[piece.color], chess.piece_name(piece.piece_type)]
            assert all(word in cells[name].lower() for word in words)

    tab.select_option("#games", "3")
    for label, plies in ("Last position", 60), ("Previous move", 59), ("First position", 0):
        tab.get_by_label(label).click()
        check(plies)
    tab.locator(".turns button").nth(30).click()
    check(31)


def test_a_roll_of_the_dice_keeps_the_last_move_marked(tab):
    tab.select_option("#games", "4")
    roll = tab.locator(".turns .chance").last
    roll.click()
    after_roll = marked(cells_of(tab))
    tab.keyboard.press("ArrowLeft")
    assert marked(cells_of(tab)) == after_roll != []


def test_a_game_without_a_board_shows_its_text(tab, run):
    tab.select_option("#games", "6")
    assert tab.inner_text(".board-text") == "pile=6 mover=0"
    tab.get_by_label("Next move").click()
    assert tab.inner_text(".board-text") == f"pile={5 - run[0][6]['actions'][0]} mover=1"


def test_markup_stays_text_and_fits_a_phone(tab):
    tab.select_option("#games", "1")
    assert tab.inner_text("#result") == f"Result: plain forfeits: {MARKUP}"
    assert f"plain against {MARKUP} · tic_tac_toe" in tab.inner_text("option:checked")
    assert MARKUP in tab.locator(".board-player b").all_inner_texts()
    assert tab.text_content("details pre") == MARKUP
    assert "rules of '</script><img" in tab.inner_text("#included + .remark")
    assert tab.locator("img").count() == 3
    assert tab.evaluate("document.documentElement.scrollWidth") <= PHONE["width"]


@chromium_only
def test_the_tables_need_no_javascript(browser, run):
    with opened(browser, run[1], java_script_enabled=False) as tab:
        assert tab.locator("table").first.locator("td:nth-child(2)").all_inner_texts() == ["8"] * 2
        assert "replays 7 of 8 games" in tab.inner_text("#included")
        assert not tab.is_visible("#replay")
