"""Opening and saving on the page loses nothing, in a real browser."""

import io
import json

import chess.pgn
from playwright.sync_api import expect
from sgfmill import sgf

from tests.apps.web.server import FIRST_MOVER, serving

TWO_GAMES = """[White "Vera"]
[Black "Max"]
[Date "1931.08.30"]
[Result "0-1"]
[ECO "A10"]
[Termination "abandoned"]

{ A cold day. } 1. c4 { [%clk 1:59:58] } g6 $6 ( 1... e5 2. g3 ( 2. Nc3 ) ) 2. d4 0-1

[White "Sonja"]
[Black "Paul"]
[Date "1939.??.??"]

1. Nc3 Nc6 2. Nb1 Nb8 3. Nc3 { again } Nc6 4. Nb1 Nb8 5. e4 { at last } *
"""
HANDICAP = "(;SZ[13]HA[2]KM[0.5]RU[Korean]PB[Kim]AB[dd][jj]RE[W+3.5];W[dj]C[low];B[];W[];B[jd])"


def test_a_pgn_is_saved_as_it_came_also_by_way_of_a_saved_game(tab):
    first = TWO_GAMES[: TWO_GAMES.index('\n[White "Sonja')]
    tab.open("two.pgn", TWO_GAMES)
    assert tab.status() == "Max wins. The record says: abandoned."
    assert tab.saved("PGN") == first
    saved = json.loads(text := tab.saved("Saved game"))
    assert [player["name"] for player in saved["players"]] == ["Max", "Vera"]
    assert saved["result"]["returns"] == [1, 0]
    tab.new_game("nim")
    tab.open("game.json", text)
    assert tab.saved("PGN") == first
    tab.do("First position")
    assert tab.page.inner_text(".comment") == "A cold day."


def test_playing_on_keeps_the_names_and_makes_the_old_moves_a_variation(tab):
    tab.open("two.pgn", TWO_GAMES)
    tab.do("Undo", "Undo")
    assert tab.page.inner_text(".comment") == "[%clk 1:59:58]"
    tab.click("c7", "c5")
    assert tab.page.locator(".board-player b").all_inner_texts() == ["Max", "Vera"]
    game = chess.pgn.read_game(io.StringIO(tab.saved("PGN")))
    assert [game.headers[tag] for tag in ("White", "ECO", "Result")] == ["Vera", "A10", "*"]
    assert [node.san() for node in game.next().variations] == ["c5", "g6", "e5"]


def test_a_handicap_game_shows_its_stones_and_komi_and_keeps_what_cannot_be_played(tab):
    page = tab.page
    tab.open("a.sgf", HANDICAP)
    assert "leaves out 1 move" in page.inner_text("#notice")
    assert (tab.moves(), page.inner_text(".comment")) == (
        ["d4", "pass", "pass"],
        "Not played here: B[jd]",
    )
    assert ("komi=0.5" in page.inner_text("#title"), "2.5" in page.inner_text("body")) == (
        True,
        False,
    )
    assert tab.saved("SGF") == f"{HANDICAP}\n"
    tab.do("First position")
    assert page.locator(".pieces .piece").count() == 2
    assert page.inner_text(".mover .board-player small").startswith("komi 0.5")
    tab.do("Play on from here")
    assert page.is_disabled("#undo")
    tab.search()
    tab.wait()
    assert "Its komi includes 2 points for the handicap." in page.inner_text(".command")
    tab.click("g7")
    game = sgf.Sgf_game.from_string(tab.saved("SGF"))
    assert (game.get_komi(), game.root.get("RU")) == (0.5, "Korean")
    assert [node.get_move() for node in game.root] == [("w", (6, 6)), ("w", (3, 3))]


def test_a_file_on_the_command_line_opens_as_an_upload_does(tabs, tmp_path):
    (tmp_path / "two.pgn").write_text(TWO_GAMES)
    with serving(tmp_path / "two.pgn", "--number", 2) as server:
        page = (tab := tabs(server)).page
        tab.wait()
        assert "Left out: 4 of its 9 moves" in page.inner_text("#notice")
        assert page.inner_text(".comment") == "at last"
        page.reload()
        listed = ["1. Vera - Max, 1931.08.30, 0-1", "2. Sonja - Paul, 1939"]
        expect(page.locator("#chooser option")).to_have_text(listed)
        page.select_option("#chooser select", "1")
        expect(page.locator(".board-player b")).to_have_text(["Max", "Vera"])


def test_a_game_of_two_bots_is_saved_with_both(tab):
    tab.new_game("hex", "neither", [FIRST_MOVER, "random"], waits=False)
    tab.do("Pause")
    text = tab.saved("Saved game")
    assert [player["bot"] for player in json.loads(text)["players"]] == [FIRST_MOVER, "random"]
    tab.new_game("nim")
    tab.open("game.json", text)
    assert (tab.status(), tab.saved("Saved game")) == ("Paused.", text)


def test_a_game_with_an_illegal_move_opens_up_to_it_and_is_saved_whole(tabs, tmp_path):
    (tmp_path / "slip.pgn").write_text(text := "{Blitz.} 1. d4 d5 2. Kd3 Nf6 0-1\n")
    with serving(tmp_path / "slip.pgn") as server:
        page = (tab := tabs(server)).page
        tab.wait()
        assert "White's move 2" in page.inner_text("#notice")
        assert page.inner_text(".comment") == "Not played here: Kd3 Nf6"
        assert tab.saved("PGN") == text
