"""The board of the page, on its own in a browser. Frames go in, and actions come out."""

import random
from pathlib import Path

import pytest

import spiel_bai.reports
from spiel_bai.adapters.game_strings import load_game
from spiel_bai.games.spec.registry import GAMES, spec_of
from spiel_bai.records.notation import apply_moves, parse_move
from spiel_bai.records.turns import last_turn
from spiel_bai.reports.frames import frame_after, frame_of

STATIC = Path(spiel_bai.reports.__file__).parent / "static"
PAGE = """<!doctype html><meta charset="utf-8">
<link rel="stylesheet" href="theme.css"><link rel="stylesheet" href="board.css">
<main></main><button id="after">after</button>"""
POLICY = "default-src 'none'; script-src 'self'; style-src 'self'"
PHONE = {"width": 360, "height": 900}
NO_BOARD = "gomoku(dims=3,size=12)"
WITH_BOARDS = [g for g in GAMES if spec_of(game := load_game(g)).board(game.new_initial_state())]
OTHERS = [
    "chess(chess960=true)",
    "havannah(board_size=4,swap=true)",
    "hex(num_rows=12,num_cols=3)",
    "nim(pile_sizes=40;0;2)",
    "yacht(num_dice=2,dice_sides=12)",
    "gomoku(dims=3,size=4)",
    "chinese_checkers(players=6)",
    "maedn(players=4)",
    "pig(players=10)",
    "quoridor(players=4)",
    "yacht(players=10,num_dice=2)",
]
PLIES, SAMPLES = (1, 14, 61), 3

MOUNT = """async () => {
  const { BoardView } = await import("./board.js");
  window.played = [];
  const onMove = (action) => played.push(action);
  window.view = new BoardView(document.querySelector("main"), { onMove });
}"""
# Each click goes to whatever is on top at the middle of its target, as a real one would. Those of
# the browser's driver would take a minute for all the games.
CLICK_MOVES = """([frame, seat, moves]) => {
  const click = (selector) => {
    const target = document.querySelector(selector);
    if (!target) throw new Error(`nothing is ${selector}`);
    target.scrollIntoView({ block: "nearest" });
    const { x, y, width, height } = target.getBoundingClientRect();
    const top = document.elementFromPoint(x + width / 2, y + height / 2);
    top.dispatchEvent(new MouseEvent("click", { bubbles: true }));
  };
  const estimates = frame.moves.map(({ action }) => ({ action, value: 0.5, lower: 0, upper: 1 }));
  return moves.map(({ action, cells }) => {
    view.show(frame, { seat, playable: true, names: ["You", "bai, level 3"] });
    view.annotate(estimates, action);
    view.highlight(action);
    for (const cell of cells) click(`.target[data-cell="${cell}"]`);
    if (!played.length) click(`[data-action="${action}"]`);
    return played.splice(0);
  });
}"""


@pytest.fixture(scope="module")
def tab(browser):
    def serve(route):
        if name := route.request.url.rpartition("/")[2]:
            route.fulfill(path=STATIC / name)
        else:
            headers = {"Content-Security-Policy": POLICY}
            route.fulfill(body=PAGE, content_type="text/html", headers=headers)

    tab = browser.new_page(viewport=PHONE, reduced_motion="reduce")
    tab.route("**/*", serve)
    tab.goto("http://127.0.0.1/")
    yield tab
    tab.close()


@pytest.fixture
def page(tab):
    errors = []

    def note(error):
        errors.append(error)

    tab.on("pageerror", note)
    tab.evaluate(MOUNT)
    yield tab
    tab.remove_listener("pageerror", note)
    assert not errors


def position(name, moves=""):
    state = load_game(name).new_initial_state()
    apply_moves(state, moves)
    return state


def show(page, state, **options):
    frame = frame_after(state, last_turn(state.get_game().new_initial_state(), state.history()))
    page.evaluate("(given) => view.show(...given)", [frame, {"playable": True, **options}])


def cell(page, name):
    return page.locator(f'[data-cell="{name}"]')


def click(page, *names):
    for name in names:
        cell(page, name).click()


def press(page, *keys):
    for key in keys:
        page.keyboard.press(key)


def names_of(page, selector):
    return set(page.locator(selector).evaluate_all("all => all.map((one) => one.dataset.cell)"))


def played(page):
    return page.evaluate("played")


def random_positions(name, generator):
    state, plies = load_game(name).new_initial_state(), 0
    while plies <= max(PLIES) and not state.is_terminal():
        if state.is_player_node():
            if plies in PLIES:
                yield state
            plies += 1
        state = state.child(generator.choice(state.legal_actions()))


def sample_of(moves, generator):
    """Some at random, and one of each kind and length."""
    shuffled = generator.sample(moves, len(moves))
    kinds = {(move["kind"], len(move["cells"])): move for move in shuffled}
    return [*shuffled[:SAMPLES], *kinds.values()]


def outcome(state, action):
    """Hive has several actions for one move."""
    return state.child(action).observation_tensor(0)


@pytest.mark.parametrize("name", [*WITH_BOARDS, *OTHERS])
def test_clicks_reach_legal_moves_on_a_phone(page, name):
    generator = random.Random(0)
    states = list(random_positions(name, generator))
    assert states
    for index, state in enumerate(states):
        frame = frame_of(state)
        moves = sample_of(frame["moves"], generator)
        made = page.evaluate(CLICK_MOVES, [frame, index % state.num_players(), moves])
        for move, (action,) in zip(moves, made, strict=True):
            if action != move["action"]:
                assert outcome(state, action) == outcome(state, move["action"]), move
        assert page.evaluate("document.documentElement.scrollWidth") <= PHONE["width"]


def test_a_pick_shows_where_it_can_go_and_can_be_changed(page):
    show(page, position("chess"))
    assert names_of(page, ".target") == {f"{file}2" for file in "abcdefgh"} | {"b1", "g1"}
    click(page, "g1")
    assert names_of(page, ".target") == {"f3", "h3"}
    click(page, "e2")
    assert names_of(page, ".target") == {"e3", "e4"}
    click(page, "e2")
    assert not names_of(page, ".picked")
    click(page, "e2")
    press(page, "Escape")
    click(page, "e4")
    assert played(page) == []


def test_a_board_that_is_not_playable_takes_no_clicks(page):
    show(page, position("tic_tac_toe"), playable=False)
    cell(page, "b2").click()
    assert not names_of(page, ".target")
    assert played(page) == []


def test_a_promotion_is_chosen_by_name(page):
    state = position("chess", "a4 b5 axb5 a6 bxa6 Bb7 axb7 Nc6")
    show(page, state)
    click(page, "b7", "a8")
    assert page.locator("[data-action]").count() == 4
    page.get_by_role("button", name="bxa8=N").click()
    assert played(page) == [parse_move(state, "bxa8=N")]


def test_a_piece_in_hand_is_dropped(page):
    state = position("crazyhouse", "e4 d5 exd5 Qxd5")
    show(page, state)
    click(page, "hand P", "e4")
    assert played(page) == [parse_move(state, "P@e4")]


def test_a_disc_is_dropped_from_anywhere_in_its_column(page):
    show(page, position("connect_four", "3 3"))
    for square in ("d6", "d1"):
        box = cell(page, square).bounding_box()
        page.mouse.click(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2)
    assert played(page) == [3, 3]


def test_dice_are_held_in_any_order(page):
    state = position("yacht", "12345")
    show(page, state)
    click(page, "e", "b", "a", "b", "reroll")
    assert played(page) == [parse_move(state, "reroll bcd")]


def test_a_half_made_backgammon_move_shows_its_checker(page):
    state = position("backgammon").child(0)
    show(page, state)
    move = next(move for move in frame_of(state)["moves"] if move["cells"][0] == "24")
    start, end = (cell(page, name).bounding_box() for name in move["cells"][:2])
    middles = """all => all.map((piece) => piece.getBoundingClientRect())
        .map((box) => [box.x + box.width / 2, box.y + box.height / 2])"""

    def checkers_in(box):
        return sum(
            0 < x - box["x"] < box["width"] and 0 < y - box["y"] < box["height"]
            for x, y in page.locator(".pieces .piece").evaluate_all(middles)
        )

    assert (checkers_in(start), checkers_in(end)) == (2, 0)
    click(page, *move["cells"][:2])
    assert (checkers_in(start), checkers_in(end)) == (1, 1)
    press(page, "Escape")
    assert (checkers_in(start), checkers_in(end)) == (2, 0)


def test_a_hit_checker_is_on_the_bar_at_once_and_its_die_is_marked(page):
    show(page, position("backgammon", "26 24/18 13/11 61"))
    click(page, "13", "7")
    boxes = [piece.bounding_box() for piece in page.locator(".pieces .piece.black").all()]
    bar = cell(page, "bar x").bounding_box()
    assert (len(boxes), sum(abs(box["x"] - bar["x"]) < 5 for box in boxes)) == (15, 1)
    assert page.locator(".dice .used .pip").count() == 6
    assert page.locator(".board-goal").all_inner_texts() == ["161 pips to go", "166 pips to go"]


@pytest.mark.parametrize(
    ("moves", "cells", "play"),
    [
        ("13 8/5 6/5 62", ("24", "16"), "24/16"),
        ("26 24/18 13/11 62", ("13", "5"), "13/11 11/5"),  # By way of 7 it would hit.
    ],
)
def test_a_checker_goes_by_both_dice_at_once_in_its_players_numbers(page, moves, cells, play):
    state = position("backgammon", moves)
    assert state.current_player() == 1
    show(page, state, seat=1)
    assert cell(page, cells[0]).get_attribute("aria-label").startswith(f"{cells[0]}, ")
    click(page, *cells)
    expected = state.clone()
    apply_moves(expected, play)
    assert [str(state.child(action)) for action in played(page)] == [str(expected)]


def test_the_queen_is_the_first_promotion_and_all_are_in_view(page):
    show(page, load_game("chess").new_initial_state("8/1P5k/8/8/8/8/8/K7 w - - 0 1"))
    click(page, "b7", "b8")
    buttons = page.locator(".board-buttons button")
    assert buttons.all_inner_texts() == ["b8=Q", "b8=R", "b8=B", "b8=N", "Cancel"]
    boxes = [button.bounding_box() for button in buttons.all()]
    assert {box["y"] for box in boxes} == {boxes[0]["y"]}
    assert boxes[-1]["x"] + boxes[-1]["width"] <= PHONE["width"]


@pytest.mark.parametrize(
    ("name", "middle", "neighbours"),
    [
        ("hex(board_size=5)", "c3", "b3 d3 c2 d2 b4 c4"),
        ("y(board_size=7)", "c3", "b3 d3 c2 d2 b4 c4"),
        ("havannah(board_size=3)", "c3", "b3 d3 b2 c2 c4 d4"),
    ],
)
def test_a_key_reaches_each_neighbour_of_a_hexagon(page, name, middle, neighbours):
    show(page, position(name))
    reached = set()
    for key in ("Left", "Right", "Up", "Down"):
        for shift in ("", "Shift+"):
            cell(page, middle).focus()
            press(page, f"{shift}Arrow{key}")
            reached |= names_of(page, ":focus")
    assert reached == set(neighbours.split())


@pytest.mark.parametrize(("seat", "lower", "upper"), [(1, "e1", "e8"), (0, "e8", "e1")])
def test_the_seat_is_at_the_bottom(page, seat, lower, upper):
    show(page, position("chess"), seat=seat, names=["first", "second"])
    assert cell(page, lower).bounding_box()["y"] > cell(page, upper).bounding_box()["y"]
    assert page.locator(".near b").inner_text() == ["first", "second"][seat]


def test_the_last_move_is_marked_from_where_it_came(page):
    show(page, position("chess", "Nf3 d5 Nd4 e5 Nb3"))
    show(page, position("chess", "e4"))
    marks = [mark.bounding_box() for mark in page.locator(".last-move").all()]
    for mark, name in zip(marks, ("e4", "e2"), strict=True):
        assert mark == pytest.approx(cell(page, name).bounding_box(), abs=2)
    assert cell(page, "e4").get_attribute("aria-label") == "e4, White pawn, last move"


def test_keys_play_a_move_and_the_focus_stays(page):
    state = position("chess")
    show(page, state)
    page.focus("#after")
    press(page, "Shift+Tab")
    assert names_of(page, ":focus") == {"a2"}
    press(page, "ArrowRight", "Enter", "ArrowUp", "ArrowUp", " ")
    assert played(page) == [parse_move(state, "b4")]
    show(page, position("chess", "b4"))
    assert names_of(page, ":focus") == {"b4"}
    press(page, "Tab")
    assert page.evaluate("document.activeElement.id") == "after"


@pytest.mark.parametrize(
    "name",
    [
        "go(board_size=5)",
        "quoridor(board_size=4)",
        "pentago",
        "yacht",
        "hive",
        "backgammon",
        "y(board_size=6)",
        "connect_four",
        "ultimate_tic_tac_toe",
        "dots_and_boxes",
    ],
)
def test_arrow_keys_reach_every_target(page, name):
    explore = """() => {
      const seen = new Set([document.querySelector("main [tabindex='0']")]);
      for (const stop of seen) {
        for (const key of ["ArrowLeft", "ArrowRight", "ArrowUp", "ArrowDown"]) {
          stop.focus();
          const event = new KeyboardEvent("keydown", { key, bubbles: true, cancelable: true });
          if (stop.dispatchEvent(event)) throw new Error(`${key} was left to the page`);
          seen.add(document.activeElement);
        }
      }
      const targets = [...document.querySelectorAll(".target, [data-action]")];
      return targets.map((target) => seen.has(target));
    }"""
    show(page, next(random_positions(name, random.Random(0))))
    assert set(page.evaluate(explore)) == {True}


def test_annotations_follow_a_search_and_leave_a_pick_alone(page):
    def annotate(lower, upper):
        move = {"action": parse_move(state, "e4"), "value": 0.62, "lower": lower, "upper": upper}
        page.evaluate("(move) => view.annotate([move], move.action)", move)
        return page.locator(".badge.chosen .interval").bounding_box()["width"]

    state = position("chess")
    show(page, state)
    click(page, "e2")
    assert annotate(0.5, 0.7) == pytest.approx(annotate(0.2, 1) / 4, rel=0.05)
    assert page.locator(".badge.chosen").text_content() == "0.62"
    assert names_of(page, ".picked") == names_of(page, ":focus") == {"e2"}
    show(page, state)
    assert page.locator(".badge").count() == 0


def test_a_game_without_a_board_has_its_text_and_a_list_to_search(page):
    state = position(NO_BOARD)
    show(page, state)
    assert page.locator("pre").text_content() == str(state).rstrip()
    page.locator("input").fill("11,10,9")
    page.locator("[data-action]:visible").click()
    assert played(page) == [parse_move(state, "11,10,9")]


@pytest.mark.parametrize("name", ["go(board_size=5)", "gomoku(dims=3,size=2)"])
def test_hostile_text_stays_text(page, name):
    hostile = '<img src=x onerror="played.push(1)">'
    frame = frame_of(position(name))
    frame |= {"text": hostile, "sides": [hostile] * 2}
    frame["moves"][-1]["name"] = hostile
    if board := frame["board"]:
        board["status"] = board["captions"][0]["text"] = board["cells"][0]["name"] = hostile
    page.evaluate("(given) => view.show(...given)", [frame, {"names": [hostile] * 2}])
    assert page.locator("img").count() == 0
    assert page.locator("main").text_content().count(hostile) == (8 if board else 6)


OPEN = "2@b2 2@c3"
"""In 2048, tiles that can slide every way."""
UP, RIGHT, DOWN, LEFT = range(4)


def test_quick_keys_wait_for_their_positions(page):
    show(page, position("2048", OPEN))
    press(page, "ArrowLeft", "ArrowLeft", "ArrowDown", "ArrowRight")
    assert played(page) == [LEFT]
    show(page, position("2048", "2@a1 4@a2"))  # Nothing can slide left here.
    page.wait_for_function("() => played.length === 2")
    show(page, position("2048", OPEN))
    page.wait_for_function("() => played.length === 3")
    assert played(page) == [LEFT, DOWN, RIGHT]


def test_a_click_elsewhere_drops_the_keys_that_wait(page):
    show(page, position("2048", OPEN))
    press(page, "ArrowLeft", "ArrowDown")
    page.click("#after")
    show(page, position("2048", OPEN))
    press(page, "ArrowUp")
    assert played(page) == [LEFT, UP]


@pytest.mark.parametrize(("key", "playable"), [("Shift+ArrowLeft", True), ("ArrowLeft", False)])
def test_arrows_that_do_not_play_are_left_for_stepping(page, key, playable):
    show(page, position("2048", OPEN), playable=playable)
    page.evaluate("() => { onkeydown = (event) => (window.isTaken = event.defaultPrevented) }")
    press(page, key)
    assert (played(page), page.evaluate("isTaken")) == ([], False)


@pytest.mark.parametrize(
    ("start", "right", "down", "move"), [("b2", 9, -60, UP), ("up", 60, 0, RIGHT)]
)
def test_a_drag_is_one_move_even_along_a_button(page, start, right, down, move):
    show(page, position("2048", OPEN))
    box = cell(page, start).bounding_box()
    x, y = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
    page.mouse.move(x, y)
    page.mouse.down()
    page.mouse.move(x + right, y + down, steps=4)
    page.mouse.up()
    show(page, position("2048", OPEN))
    click(page, "down")
    assert played(page) == [move, DOWN]


@pytest.mark.parametrize("players", [1, 3, 10])
def test_each_seat_has_a_bar(page, players):
    show(page, position(f"yacht(players={players})", "roll 12345"), seat=players - 1)
    seats = page.locator(".board-side").evaluate_all("all => all.map((bar) => +bar.dataset.player)")
    assert sorted(seats) == list(range(players))
    assert page.locator(".near").first.get_attribute("data-player") == str(players - 1)
    numbers = page.locator(".board-side .seat").all_text_contents()
    assert numbers == [str(seat) for seat in seats if players > 2]
