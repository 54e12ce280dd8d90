"""Playing on the page, in a real browser."""

import io
import json

import chess.pgn
import pyspiel
import pytest
from playwright.sync_api import expect
from sgfmill import sgf

from spiel_bai.games.spec.registry import GAMES
from tests.apps.cli.runner import spiel_bai
from tests.apps.web.server import FIRST_MOVER, ROOT, STATEFUL, serving
from tests.apps.web.tab import PERSON, chromium_only
from tests.support import after

HOSTILE = "<img src=x onerror=alert(1)></script>"


def test_a_whole_game_on_a_square_board(tab):
    tab.new_game("chess")
    tab.click("f2", "f3", "e7", "e5", "g2", "g4", "d8", "h4")
    assert tab.moves() == ["f3", "e5", "g4", "Qh4#"]
    assert tab.status() == "Black wins. Checkmate."
    assert tab.page.locator("#board .target").count() == 0
    game = chess.pgn.read_game(io.StringIO(tab.saved("PGN")))
    assert (game.end().board().is_checkmate(), game.headers["Result"]) == (True, "0-1")


def test_a_whole_game_on_a_hex_board_against_a_bot(tab):
    tab.new_game("hex", "first", [FIRST_MOVER], board_size=3)
    tab.click("c1", "c2", "c3")
    assert tab.moves() == ["c1", "a1", "c2", "b1", "c3"]
    assert tab.status() == "You win! Black has joined its two edges."
    assert tab.page.locator("#board .winning").count() == 3
    actions = json.loads(tab.saved("Saved game"))["actions"]
    assert after(pyspiel.load_game("hex(board_size=3)"), *actions).returns() == [1, -1]


def test_a_whole_game_with_dice(tab):
    tab.new_game("pig", winscore=10)
    for _ in range(60):
        if "wins" in tab.status():
            break
        tab.click("hold" if tab.moves() and tab.moves()[-1][-1] in "23456" else "roll")
    end = after(pyspiel.load_game("pig(winscore=10)"), *tab.actions())
    assert end.is_terminal()
    assert tab.status().startswith(f"player {end.returns().index(1)} wins.")


def test_one_move_in_each_game(tab):
    tab.page.set_viewport_size({"width": 360, "height": 740})
    for game in GAMES:
        tab.new_game(game)
        tab.click_any_move()
        assert tab.page.inner_text("#notice") == "", game
        assert tab.page.evaluate("document.documentElement.scrollWidth") <= 360, game


def test_undo_and_stepping_through_the_moves(tab):
    tab.new_game("tic_tac_toe", "second", [FIRST_MOVER])
    tab.click("b2", "c1")
    moves = tab.moves()
    assert len(moves) == 5
    tab.page.locator(".turns button").nth(0).click()
    expect(tab.page.locator("#status")).to_have_text("After turn 1 of 5.")
    assert tab.page.locator("#board .target").count() == 0
    tab.page.keyboard.press("ArrowRight")
    expect(tab.page.locator("#status")).to_have_text("After turn 2 of 5.")
    tab.press("Last position")
    tab.wait()
    tab.press("Undo")
    tab.wait()
    assert (tab.moves(), tab.status()) == (moves[:3], "Your move.")
    tab.press("First position")
    tab.press("Play on from here")
    tab.wait()
    assert tab.moves() == moves[:1]


def test_two_bots_play_each_other_and_can_be_paused(tab):
    tab.new_game("tic_tac_toe", "neither", [STATEFUL, "random"], waits=False)
    expect(tab.page.locator(".turns button").first).to_be_visible()
    tab.press("Pause")
    tab.wait()
    assert (tab.status(), len(tab.moves()) < 5) == ("Paused.", True)
    tab.press("Go on")
    tab.wait()
    assert after(pyspiel.load_game("tic_tac_toe"), *tab.actions()).is_terminal()


def test_changing_the_players_keeps_the_moves_that_bots_made_meanwhile(tab):
    tab.new_game("nim", "neither", ["random", "random"], waits=False)
    tab.press("New game")
    tab.seat(PERSON, PERSON)
    tab.wait()
    moves = tab.moves()
    tab.press("Change players only")
    tab.wait()
    assert tab.moves() == moves
    assert "wins" in tab.status()


def test_a_hint_does_not_abort_a_move_that_is_on_its_way(tab):
    tab.new_game("tic_tac_toe")
    held = []
    tab.page.route("**/api/view", lambda route: held.append(route), times=1)
    tab.page.click('[data-cell="b2"]')
    tab.press("Hint")
    held[0].continue_()
    tab.wait()
    assert tab.moves() == ["b2"]


def test_a_game_by_keyboard_alone(tab):
    tab.new_game("tic_tac_toe")
    keys = tab.page.keyboard
    while not tab.page.evaluate("Boolean(document.activeElement.dataset.cell)"):
        keys.press("Tab")
    for key in ("ArrowUp", "ArrowUp", "ArrowLeft", "ArrowLeft"):
        keys.press(key)
    # The first player fills the top row, and the second plays below.
    for steps in ([], ["Down"], ["Up", "Right"], ["Down"], ["Up", "Right"]):
        for step in steps:
            keys.press(f"Arrow{step}")
        keys.press("Enter")
        tab.wait()
    assert tab.actions() == [0, 3, 1, 4, 2]
    tab.page.focus("#undo")
    for _ in range(5):
        keys.press("Enter")
        tab.wait()
    assert (tab.moves(), tab.page.evaluate("document.activeElement.id")) == ([], "status")


def test_reloading_loses_no_game_and_two_tabs_keep_their_own(tabs, server):
    one = tabs(server)
    one.new_game("backgammon")
    other = tabs(server)
    other.new_game("tic_tac_toe")
    other.click("b2")
    one.wait()
    one.click_any_move()
    before = one.moves()
    for tab in (one, other):
        tab.page.reload()
        tab.wait()
    assert (one.moves(), other.moves()) == (before, ["b2"])
    other.new_game("nim")
    other.press("Earlier game")
    expect(other.page.locator(".turns button")).to_have_count(1)


def test_a_saved_game_opens_again_here_and_in_the_terminal(tab, tmp_path):
    tab.new_game("connect_four", "second", [FIRST_MOVER], columns=5)
    tab.click_any_move()
    moves, text = tab.moves(), tab.saved()
    tab.new_game("nim")
    tab.open("game.json", text)
    expect(tab.page.locator(".turns button")).to_have_count(3)
    assert (tab.moves(), tab.saved()) == (moves, text)
    (tmp_path / "game.json").write_text(text)
    outcome = spiel_bai("play", tmp_path / "game.json", "--bot", "random")
    assert f"--moves: {' '.join(moves)}" in outcome.stdout


def test_records_are_opened_and_an_unfinished_one_is_saved(tab):
    tab.new_game("nim")
    tab.open("two.sgf", "(;GM[1]SZ[99];B[ee])(;GM[1]SZ[7]KM[0.5];B[ab];W[gg])", waits=False)
    expect(tab.page.locator("#chooser")).to_contain_text("holds 2 games")
    expect(tab.page.locator("#notice")).to_contain_text("SZ is")
    tab.page.select_option("#chooser select", "2")
    expect(tab.page.locator(".turns button")).to_have_count(2)
    game = sgf.Sgf_game.from_string(tab.saved("SGF"))
    moves = [node.get_move() for node in game.get_main_sequence()[1:]]
    assert (game.get_size(), game.get_komi(), game.get_winner()) == (7, 0.5, None)
    assert moves == [("b", (5, 0)), ("w", (0, 6))]


def test_a_records_names_result_and_comments_are_shown_as_text_and_saved_again(tab):
    tab.new_game("tic_tac_toe")
    tab.click("b2")
    tags = f'[White "{HOSTILE}"]\n[Black "engine b"]\n[Result "1-0"]'
    one = f"{tags}\n\n1. e4 (1. d4 {{aside}}) e5 {{<b>bold</b>}} 1-0\n\n"
    tab.open("two.pgn", 2 * one)
    expect(tab.page.locator("#status")).to_contain_text(f"{HOSTILE} wins.")
    assert tab.page.inner_text(".comment") == "<b>bold</b>"
    assert tab.page.locator("main img, .comment b").count() == 0
    game = chess.pgn.read_game(io.StringIO(tab.saved("PGN")))
    assert [game.headers[tag] for tag in ("White", "Black", "Result")] == [
        HOSTILE,
        "engine b",
        "1-0",
    ]
    assert str(game).endswith("1. e4 ( 1. d4 { aside } ) 1... e5 { <b>bold</b> } 1-0")

    tab.open("go.sgf", "(;GM[1]SZ[9]PB[engine a]RE[W+2.5];B[ee]C[a \\] b];W[cc])")
    expect(tab.page.locator("#status")).to_have_text(
        "White wins. The record says: won by 2.5 points."
    )
    record = sgf.Sgf_game.from_string(tab.saved("SGF"))
    assert (record.get_player_name("b"), record.get_winner()) == ("engine a", "w")
    assert record.get_main_sequence()[1].get("C") == "a ] b"
    tab.press("Earlier game")
    expect(tab.page.locator(".turns button")).to_have_text(["b2"])


def test_a_backgammon_match_opens_and_says_what_is_left_out(tab):
    tab.new_game("tic_tac_toe")
    tab.open("match.mat", (ROOT / "tests/samples/gnubg_match.mat").read_text(encoding="utf-8"))
    expect(tab.page.locator("#status")).to_contain_text("李 小龙 wins.")
    expect(tab.page.locator("#notice")).to_contain_text("doubles, takes and drops are skipped")


def test_a_bad_file_loses_nothing_and_its_words_stay_text(tab):
    tab.new_game("tic_tac_toe")
    tab.click("b2")
    tab.open(f"{HOSTILE}.pgn", "<b>no game</b>", waits=False)
    expect(tab.page.locator("#notice")).to_contain_text("<img src=x onerror=alert(1)>")
    tab.open("large.pgn", "1. e4 " * 2**20, waits=False)
    expect(tab.page.locator("#notice")).to_contain_text("larger than 2 MB")
    assert tab.moves() == ["b2"]
    saved = {"format": "spiel_bai saved game", "format_version": 1, "game": "nim", "actions": []}
    tab.open("game.json", json.dumps(saved | {"seat": 0, "bot": HOSTILE}))
    expect(tab.page.locator("#notice")).to_contain_text(f"saved against {HOSTILE}")
    assert tab.page.locator("#notice img, #notice b").count() == 0
    tab.open("game.pgn", f'[White "{HOSTILE}"]\n\n1. e4 <b>bold</b> *')
    expect(tab.page.locator("#notice")).to_contain_text("'<b>bold</b>' is not a legal move")
    assert tab.page.locator("#notice b").count() == 0


@chromium_only
@pytest.mark.parametrize(("scheme", "is_dark"), [("light", False), ("dark", True)])
def test_the_theme_follows_the_system_until_it_is_switched(tab, scheme, is_dark):
    script = "Number(getComputedStyle(document.body).backgroundColor.match(/\\d+/)[0]) < 128"
    tab.page.emulate_media(color_scheme=scheme)
    tab.new_game("nim")
    assert tab.page.evaluate(script) == is_dark
    tab.page.click("#theme")
    assert tab.page.evaluate(script) != is_dark


def test_a_users_game_opens_at_once_with_its_text_and_moves(tabs):
    game, module = "subtraction(counters=3)", ROOT / "games" / "subtraction.py"
    with serving(game, "--import", module, "--bot", "random") as server:
        tab = tabs(server)
        tab.wait()
        assert not tab.page.is_visible("#setup")
        assert "3" in tab.page.inner_text("#board pre")
        assert tab.page.locator("#board [data-action]").count() == 3
        tab.click_any_move()
        assert tab.status() == "You win! The game's rules end it with returns of 1 and -1."
    tab.press("Undo")
    expect(tab.page.locator("#notice")).to_contain_text("does not answer")
    assert len(tab.moves()) == 1
