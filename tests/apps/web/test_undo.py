"""Undo, Redo, changing sides and stepping, in a real browser."""

import pytest
from playwright.sync_api import expect

from tests.apps.web.server import FIRST_MOVER
from tests.apps.web.tab import PERSON

MATCH = " 1 point match\n\n Game 1\n a : 0     b : 0\n  1) 31: 8/5 6/5                     {}:\n"
PIECES = "all => all.map((piece) => piece.closest('[transform]').getAttribute('transform')).sort()"


def pieces(tab):
    return tab.page.locator(".pieces .piece").evaluate_all(PIECES)


def test_undo_takes_back_one_checker_of_a_half_made_turn_and_redo_brings_it_back(tab):
    tab.open("a.mat", MATCH.format(44))
    boards = [pieces(tab)]
    for step in (("13", "9"), ("13", "9"), ("8", "4")):
        tab.click(*step)
        boards.append(pieces(tab))
    assert len(set(map(tuple, boards))) == 4
    assert tab.page.locator(".dice .used").count() == 3
    for button, order in (("Undo", boards[-2::-1]), ("Redo", boards[1:])):
        for board in order:
            tab.do(button)
            assert pieces(tab) == board
    assert tab.page.is_disabled("#redo")


def test_a_whole_turn_comes_back_with_the_same_dice(tab):
    tab.open("a.mat", MATCH.format(22))
    before = tab.moves()
    tab.click("13", "5")
    expect(tab.page.locator(".turns button")).to_have_count(len(before) + 2)
    after = tab.moves()
    assert after[-2] == "13/5"
    tab.do("Undo")
    assert tab.moves() == before
    tab.do("Redo")
    assert tab.moves() == after
    tab.do("Undo")
    tab.click("6", "2", "6", "2")
    assert tab.moves()[-2:] == ["6/2(2)", after[-1]]


def test_undo_takes_back_one_move_of_a_player_who_moves_again(tab):
    tab.new_game("mancala")
    tab.open("moves.txt", "1. 3 1")  # The first move earns another.
    assert (len(tab.moves()), tab.actions()) == (1, [3, 1])
    tab.do("Undo")
    assert tab.actions() == [3]


@pytest.mark.parametrize(
    ("button", "moves", "status"),
    [
        ("#undo", ["a1"], "o to move."),
        ("[title='Previous move']", ["a1", "b2"], "After turn 1 of 2."),
    ],
)
def test_what_is_asked_while_a_move_is_on_its_way_comes_after_it(tab, button, moves, status):
    tab.new_game("tic_tac_toe")
    tab.click("a1")
    held = []
    tab.page.route("**/api/view", lambda route: held.append(route), times=1)
    tab.page.click('[data-cell="b2"]')
    tab.page.click(button)
    held[0].continue_()
    tab.wait()
    assert (tab.moves(), tab.status()) == (moves, status)


@pytest.mark.parametrize("by_the_dialog", [False, True])
def test_taking_over_a_side_leaves_the_other_its_bot(tab, by_the_dialog):
    tab.new_game("hex", "neither", ["random", FIRST_MOVER], waits=False)
    if by_the_dialog:
        tab.press("New game")
        tab.seat(PERSON)
        tab.press("Change players only")
    else:
        tab.press("Take over")
        tab.press("Black, from random")
    expect(tab.page.locator("#status")).to_have_text("Your move.")
    assert tab.page.locator(".board-player b").all_inner_texts() == [FIRST_MOVER, "You"]


def test_earlier_games_are_those_that_a_person_played(tab):
    for cell in ("a1", "b2"):
        tab.new_game("tic_tac_toe")
        tab.click(cell)
    tab.new_game("nim", "second", [FIRST_MOVER])
    tab.new_game("nim")
    for cell in ("b2", "a1", "b2"):
        tab.do("Earlier game")
        assert tab.moves() == [cell]


def test_a_pass_is_announced(tab):
    tab.new_game("go", board_size=5)
    tab.do("pass")
    assert tab.status() == "Black passes. White to move."


@pytest.mark.parametrize(
    "text", [MATCH.format(44), "(;SZ[5];B[aa]C[one];W[bb];B[];W[])", "1. f4 e6 2. g4 Qh4# 0-1"]
)
def test_the_buttons_stay_under_the_finger_on_a_phone(tab, text):
    tab.page.set_viewport_size({"width": 390, "height": 900})
    tab.open("record", text)
    back, undo = (tab.page.locator(name) for name in ("[title='Previous move']", "#undo"))
    back.scroll_into_view_if_needed()
    box, undo_box, count = back.bounding_box(), undo.bounding_box(), len(tab.moves())
    for _ in range(3):
        tab.page.mouse.click(box["x"] + 5, box["y"] + box["height"] / 2)
        tab.wait()
        assert (back.bounding_box(), undo.bounding_box()) == (box, undo_box)
    assert (
        tab.page.locator(".turns [aria-current]").all_inner_texts() == tab.moves()[: count - 3][-1:]
    )
