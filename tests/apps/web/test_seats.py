"""Games of one player, and of three or more, on the page."""

import json

import pyspiel
import pytest
from playwright.sync_api import expect

from tests.apps.web.server import FIRST_MOVER, ROOT
from tests.apps.web.tab import PERSON
from tests.support import after

FOUR_SEATS = (ROOT / "tests/samples/saved_four_seats_v4.json").read_text()


def test_the_menu_offers_the_numbers_of_players_that_a_game_has(server):
    games = {game["name"]: game for game in server.ask("menu")["games"]}
    for name in ("chinese_checkers", "maedn", "pig", "quoridor", "yacht"):
        most = games[name]["sizes"][0]["of"][-1]
        assert most == pyspiel.load_game(name).get_type().max_num_players
    assert len(server.ask("new", {"game": "pig(players=10)"})["sides"]) == 10
    assert "players" in server.refusal("new", {"game": "chinese_checkers(players=5)"})


def test_a_saved_game_must_have_a_player_for_each_seat(server):
    saved = json.loads(FOUR_SEATS)
    assert server.ask("open", saved)["bots"][1]["spec"] == "random"
    assert "lists 4 players" in server.refusal("open", saved | {"game": "pig(players=3)"})


def test_two_people_and_two_bots_undo_reload_resign_and_save(tab):
    tab.new_game("quoridor", players=4, board_size=5)
    tab.press("New game")
    tab.seat(PERSON, PERSON, FIRST_MOVER, "random")  # They move in the order 0, 2, 1, 3.
    tab.do("Change players only")
    for _ in range(3):
        tab.click_any_move()
    moves = tab.moves()
    assert len(moves) == 6
    lefts = [turn.bounding_box()["x"] for turn in tab.page.locator(".turns button").all()]
    assert lefts[:4] == sorted(set(lefts))
    assert lefts[4:] == lefts[:2]
    tab.do("Undo")
    tab.page.reload()
    tab.wait()
    assert tab.moves() == moves[:4]
    tab.do("Resign")
    assert "share the win" in tab.status()
    saved = json.loads(text := tab.saved())
    assert [player["bot"] for player in saved["players"]] == [None, None, FIRST_MOVER, "random"]
    assert saved["result"]["returns"] == pytest.approx([-1 / 3, 1 / 9, 1 / 9, 1 / 9])
    tab.new_game("nim")
    tab.open("game.json", text)
    assert "resigns" in tab.status()
    tab.do("Undo")
    assert (tab.moves(), tab.status()[-8:]) == (moves[:4], "to move.")


def walk(tab, *steps):
    for step in steps:
        tab.page.click(f"#board [data-action]:text-is('{step}')")
        tab.wait()


def test_a_person_walks_along_the_cliff_alone(tab):
    tab.new_game("cliff_walking", width=3)
    walk(tab, "UP", "UP")
    tab.do("Undo")
    walk(tab, "RIGHT")
    assert tab.moves() == ["UP", "RIGHT"]
    assert "Score: -2" in tab.page.inner_text("#board")
    walk(tab, "RIGHT", "DOWN")
    assert tab.status().startswith("The game is over, with a score of -4.")


def test_a_bot_is_watched_alone(tab):
    tab.new_game("catch", "neither", ["random"], rows=4, waits=False)
    expect(tab.page.locator("#status")).to_contain_text("The game is over")
    (score,) = after(pyspiel.load_game("catch(rows=4)"), *tab.actions()).returns()
    assert f"score of {score:g}." in tab.status()
