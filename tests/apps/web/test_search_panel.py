"""Watching a search on the page, in a real browser."""

import json
import re
import shlex

from playwright.sync_api import expect

from tests.apps.cli.runner import spiel_bai
from tests.apps.web.server import CRASHES, FIRST_MOVER, HANGS

WIDTH = "row => row.querySelector('.span').getBoundingClientRect().width"
VERDICT = """verdict => {
  const { borderLeftStyle: line, borderLeftColor: colour } = getComputedStyle(verdict);
  return { text: verdict.textContent, line, colour };
}"""


def test_a_search_narrows_and_says_what_it_certifies(tab):
    page = tab.page
    tab.new_game("connect_four")
    page.emulate_media(reduced_motion="no-preference")
    tab.search(epsilon=0.025, delta=0.01, depth=2, seconds=60)
    tab.wait()
    page.emulate_media(reduced_motion="reduce")
    # The centre is the best first move, and the best for random play too.
    assert re.match(
        r"Certified by rollouts: 3 is within 0.025 .* 99% confidence.* depth 2",
        page.inner_text(".verdict"),
    )
    assert page.inner_text(".line").startswith("Expected line: 3, ")
    shares = [int(text.replace(",", "")) for text in page.locator(".share").all_inner_texts()]
    assert len(shares) == 7
    assert page.inner_text(".effort").startswith(f"{sum(shares):,} samples, 49 leaves")

    row = page.locator(".bars tbody tr").nth(3)
    assert row.locator(".value").inner_text() in page.locator("#board").text_content()
    last_width = row.evaluate(WIDTH)
    page.locator(".rewind input").press("Home")
    assert row.evaluate(WIDTH) > 2 * last_width > 0
    assert "Certified" not in page.inner_text(".verdict")


def test_a_search_is_shown_live_and_can_be_stopped(tab):
    page = tab.page
    tab.new_game("go", board_size=9)
    tab.search(epsilon=0, depth=1, samples=1e8, seconds=60)
    expect(page.locator(".verdict")).to_contain_text("leads so far")
    first = page.inner_text(".effort")
    expect(page.locator(".effort")).not_to_have_text(first)
    tab.press("Stop")
    tab.wait()
    assert re.fullmatch(r"Not certified: .* stopped\.", page.inner_text(".verdict"))
    assert page.is_enabled("#search")


def test_four_bots_are_compared_and_a_hint_finds_the_win(tab):
    page = tab.page
    tab.new_game("tic_tac_toe")
    tab.click("a1", "a2", "b1", "b2")
    tab.search("Compare", samples=2000)
    tab.wait()
    texts = page.locator(".comparison tbody").all_inner_texts()
    assert page.locator(".why").all_inner_texts() == 4 * ["proved: it solved the position"]
    rows = [text.split() for text in texts]
    bots = ("bai", "lucb", "racing", "mfuct")
    assert [(row[0], row[1]) for row in rows] == [(bot, "c1") for bot in bots]
    tab.press("Hint")
    tab.wait()
    assert tab.status() == "Hint: c1"
    for setting in ({"delta": "o.05"}, {"delta": 0.05, "seconds": 0}):
        tab.search(**setting)
        tab.wait()
        assert "must be" in page.inner_text("#notice")
        assert page.locator(".comparison tbody").all_inner_texts() == texts


def test_a_comparison_says_which_cap_ended_a_search(tab):
    tab.new_game("connect_four")
    for settings, why in (
        ({"samples": "1.000"}, "samples"),
        ({"samples": 1e8, "seconds": 0.005}, "time"),
    ):
        tab.search("Compare", epsilon=0, delta=1e-9, depth="auto", **settings)
        tab.wait()
        assert (
            tab.page.locator(".why").all_inner_texts()[1] == f"not certified: it ran out of {why}"
        )


def test_a_depth_that_was_not_reached_says_what_to_raise(tab):
    tab.new_game("connect_four")
    tab.search(depth=9, seconds=0.01)
    tab.wait()
    assert re.search(
        "expanding took its share .* Raise the seconds", tab.page.inner_text(".verdict")
    )


def test_an_answer_for_another_position_is_marked_at_the_top(tab):
    page = tab.page
    page.set_viewport_size({"width": 1366, "height": 650})
    tab.new_game("tic_tac_toe")
    tab.click("a1", "a2", "b1", "b2")
    tab.search()
    tab.wait()
    assert (page.is_visible(".elsewhere"), page.is_visible(".verdict.proved")) == (False, True)
    tab.do("Undo")
    tab.click("c3")  # The same number of moves, and another position.
    assert (
        page.locator(".elsewhere").bounding_box()["y"]
        < page.locator(".answer").bounding_box()["y"]
        < 300
    )
    assert page.inner_text(".verdict").startswith("In that other position")
    assert page.locator(".verdict.proved, #board .badge").count() == 0


def test_the_command_that_is_shown_repeats_the_search(tab):
    tab.new_game("connect_four", columns=6)
    tab.click("column 2", "column 5")
    tab.search(depth=2, samples=3000, seconds=60)
    tab.wait()
    program, *arguments = shlex.split(tab.page.inner_text(".command code"))
    moves = json.loads(spiel_bai(*arguments, "--json").stdout)["moves"]
    assert program == "spiel-bai"
    assert tab.page.locator(".share").all_inner_texts() == [f"{m['samples']:,}" for m in moves]


def test_a_position_that_cannot_be_searched_says_why(tab):
    tab.new_game("backgammon")
    assert not tab.page.is_visible(".obstacle")
    tab.do("Previous move")
    assert tab.page.is_disabled("#search")
    assert "Chance moves next" in tab.page.inner_text(".obstacle")


def test_a_proof_and_a_certificate_by_rollouts_differ_in_words_colour_and_line(tab):
    def verdict():
        tab.search(epsilon=0.5, depth=1)
        tab.wait()
        return tab.page.locator(".verdict").evaluate(VERDICT)

    tab.new_game("tic_tac_toe")
    by_rollouts = verdict()
    tab.click("a1", "a2", "b1", "b2")
    proved = verdict()
    assert by_rollouts["text"].startswith("Certified by rollouts: ")
    assert proved["text"].startswith("Proved: c1 ")
    assert (by_rollouts["line"], proved["line"]) == ("dashed", "solid")
    assert by_rollouts["colour"] != proved["colour"]


def test_a_move_without_a_sample_shows_no_value(tab):
    tab.new_game("connect_four")
    tab.search(depth=1, samples=3)
    tab.wait()
    shown = {
        (
            row.locator(".share").inner_text() != "0",
            bool(re.search(r"\d", row.locator(".value").inner_text())),
            row.locator(".mean").is_visible(),
        )
        for row in tab.page.locator(".bars tbody tr").all()
    }
    assert shown == {(True, True, True), (False, False, False)}


def test_a_bots_thinking_is_kept_with_its_position(tab):
    page = tab.page
    tab.new_game("connect_four", "second", ["lucb"])
    assert page.inner_text(".answer h3").startswith("lucb, level 4")
    assert [page.inner_text(".bars [aria-current] th")] == tab.moves()
    tab.press("Go back to it")
    expect(page.locator("#status")).to_have_text("Before the first move.")
    expect(page.locator(".elsewhere")).to_be_hidden()


def test_an_opponent_plays_by_the_settings_which_a_reload_keeps(tab):
    page = tab.page
    tab.new_game("connect_four")
    for name, value in {"depth": "1", "epsilon": "0.3", "samples": "10,000"}.items():
        page.fill(f"#settings [name={name}]", value)
    tab.press("New game")
    tab.seat("a person", "lucb")
    page.select_option("[name=level1]", "settings")
    tab.press("Change players only")
    tab.wait()
    page.reload()
    tab.wait()
    tab.click("column 3")
    assert re.search(r"within 0.3 .* depth 1\.", page.inner_text(".verdict"))
    text = tab.saved()
    page.fill("#settings [name=epsilon]", "0.2")
    tab.new_game("nim")
    tab.open("game.json", text)
    tab.click("column 3")
    assert re.search(r"within 0.3 .* depth 1\.", page.inner_text(".verdict"))
    assert json.loads(tab.saved())["players"] == json.loads(text)["players"]


def test_the_game_goes_on_after_a_bot_crashes_or_hangs(tab):
    page = tab.page
    tab.new_game("tic_tac_toe", "second", [CRASHES])
    assert ("SIGSEGV" in page.inner_text("#notice"), tab.status()) == (True, "Paused.")
    tab.new_game("tic_tac_toe", "second", [HANGS], waits=False)
    expect(page.locator(".verdict")).to_have_text("Searching…")
    tab.press("Stop")
    tab.wait()
    assert (tab.status(), tab.moves()) == ("Paused.", [])
    tab.press("New game")
    tab.seat(FIRST_MOVER)
    tab.press("Change players only")
    expect(page.locator("#status")).to_have_text("Your move.")
    assert tab.actions() == [0]


def test_a_search_with_dice_plays_guided_rollouts_and_shows_each_whole_play_once(tab):
    page = tab.page
    tab.new_game("backgammon")
    tab.open(
        "game.mat",
        " 1 point match\n\n Game 1\n a : 0     b : 0\n  1) 65: 24/13                       66:\n",
    )
    tab.wait()
    page.keyboard.press("End")
    tab.wait()
    tab.search(epsilon=0.01, seconds=60)
    tab.wait()
    verdict = page.inner_text(".verdict")
    assert verdict.startswith("Certified by guided rollouts: 24/18(2) 13/7(2) is within 0.01")
    names = page.locator(".bars tbody th").all_inner_texts()
    assert len(names) == len(set(names)) > 5
    assert page.locator(".bars [aria-current]").count() == 1
