"""A match file gives the board that GNU Backgammon had, or is refused with its game and line."""

import json
import re
from pathlib import Path

import pyspiel
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import spiel_bai
from spiel_bai.apps.web.menu import Menu
from spiel_bai.apps.web.records import opened
from spiel_bai.core.errors import InputError
from spiel_bai.records.formats.archives import TextFile
from spiel_bai.records.formats.books import Book
from spiel_bai.records.start import starting_point
from spiel_bai.records.turns import turns_of
from tests.apps.cli.runner import spiel_bai as command
from tests.games.test_backgammon_board import checkers

# Exports of GNU Backgammon 1.07. The boards below are those that it showed when it wrote them.
SAMPLES = Path(__file__).parents[1] / "samples"
MATCH, ONE_POINT, SESSION = (
    SAMPLES / f"gnubg_{name}.mat" for name in ("match", "one_point", "session")
)
DROPPED = [{6: 5, 8: 4, 13: 4, 23: 1, 24: 1}, {6: 5, 8: 3, 10: 1, 13: 4, 15: 1, 22: 1}]
GAMMON = [{}, {1: 1, 2: 1, 3: 3, 6: 1, 9: 2, 11: 1, 15: 4, 16: 1, 18: 1}]
FULL = "backgammon(scoring_type=full_scoring)"
HEADING = " 1 point match\n\n Game 1\n Ann : 0                        Bo : 0\n"
FIRST_ROW = "  1) 21: 13/11 6/5               41: 24/20* 24/23\n"
"""The left player is now on the bar, and cannot enter with a 6."""
RIGHT = " " * 28


def book_of(text):
    return Book([TextFile("m.mat", text)], Path("m.mat"))


def scores_of(reading):
    return reading.result and tuple(reading.result.returns)


def read(text, index=0, game=None):
    book = book_of(text)
    game = pyspiel.load_game(game or book.game_string(index))
    return book.position(game, index).state(game), book.read(game, index)


def board(state):
    return [checkers(state, 0), checkers(state, 1)]


@pytest.mark.parametrize(
    ("path", "number", "game", "expected", "returns", "scores"),
    [
        (MATCH, 1, FULL, DROPPED, [0, 0], (1, 0)),
        (MATCH, 2, FULL, GAMMON, [2, -2], (1, 0)),
        (ONE_POINT, 1, "backgammon", [{1: 2, 2: 2}, {}], [-1, 1], (0, 1)),
        (SESSION, 1, FULL, [{1: 1, 2: 2, 5: 2}, {}], [-1, 1], (0, 1)),
        (SESSION, 2, FULL, [{1: 1, 3: 1, 5: 1}, {1: 6}], [0, 0], None),
    ],
)
def test_real_exports_end_on_gnu_backgammons_board(path, number, game, expected, returns, scores):
    state, notes = read(text := path.read_text(encoding="utf-8"), number - 1)
    assert book_of(text).game_string(number - 1) == game
    assert (board(state), state.returns(), scores_of(notes)) == (expected, returns, scores)


@pytest.mark.parametrize(
    "change",
    [
        lambda text: text.replace("25/", "bar/").replace("/0", "/off"),
        lambda text: text.replace("*", ""),
        lambda text: re.sub(r"(?m)(\d\d:) $", r"\1 Cannot Move", text),
        lambda text: re.sub(r"(?<=[\d*]) (?=\d\d:)", "", text),
        lambda text: re.sub(r" +", " ", text),
        lambda text: re.sub(r" {20,}", "\t\t\t", text).replace(" ", "\xa0"),
        lambda text: text.replace("\n", "\n\n; aside\n"),
        lambda text: f"Club night\n```\n{text}```\nWell played!\n",
    ],
    ids=["words", "no hits", "passes", "no gap", "squeezed", "tabs", "comments", "title"],
)
def test_other_spellings_of_a_match(change):
    state, notes = read(change(MATCH.read_text(encoding="utf-8")), 1)
    assert board(state) == GAMMON
    assert notes.names[1] == "a:b"


@pytest.mark.parametrize(
    ("line", "names"),
    [
        (" Zoë de Wit : 10                R2 D2 : 3", ("Zoë de Wit", "R2 D2")),
        (" x : 3 : 0                      12 : 0", ("x : 3", "12")),
        (" ; semi : 0                     Fan #1 : 0", ("; semi", "Fan #1")),
        (" #1 : 0                         Wins : 0", ("#1", "Wins")),
        (f" {'n' * 31} : 0x : 3 : 0", ("n" * 31, "x : 3")),
    ],
)
def test_names(line, names):
    assert read(f" Game 1\n{line}\n{FIRST_ROW}")[1].names == names


@pytest.mark.parametrize("left", ["Ann Lee", "n" * 31])
def test_a_game_file_has_only_names_and_rows(left):
    state, notes = read(f" {left:31}Bo\n{FIRST_ROW}")
    assert (notes.names, checkers(state, 0)[25]) == ((left, "Bo"), 1)
    with pytest.raises(InputError, match=r"line 3: Game 1: '66: 13/7'"):
        read(f" {left:31}Bo\n{FIRST_ROW}  2) 66: 13/7\n")


@pytest.mark.parametrize("roll", ["31", "13"])
@pytest.mark.parametrize(("gap", "seat"), [("", 0), (RIGHT, 1)])
def test_the_column_is_the_seat(roll, gap, seat):
    state, _ = read(f"{HEADING}  1) {gap}{roll}: 8/5 6/5\n")
    assert (checkers(state, seat)[5], checkers(state, 1 - seat)[5]) == (2, 0)


@pytest.mark.parametrize(
    ("rows", "mover", "scores"),
    [
        ("  2) 31: ", 0, None),
        ("  2) 66:                         31: ", 1, None),
        ("  2) 31:                         Wins 2 points", 0, (0, 1)),
        ("  2) 66:                         31: \n      Wins 2 points", 1, (1, 0)),
        (f"  2)  Doubles => 2    Beavers => 4\n  3)  Beavers => 8\n  4) 66:{RIGHT}31:", 1, None),
    ],
)
def test_a_game_may_end_on_a_roll(rows, mover, scores):
    state, notes = read(HEADING + FIRST_ROW + rows)
    assert (state.current_player(), scores_of(notes)) == (mover, scores)
    assert "Dice: 13" in str(state)


def test_a_play_hits_on_its_way_only_if_it_says_so():
    row = HEADING + "  1) 21: 13/11 6/5               42: "
    assert checkers(read(row + "24/18")[0], 0)[25] == 0
    assert checkers(read(row + "24/20*/18")[0], 0)[25] == 1


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        ("  2) 31: 8/5 6/5", "line 6: Game 1: '31: 8/5 6/5' is not a legal play. Fix it."),
        ("  2) 11: 25/24 24/23", "line 6: Game 1: '11: 25/24 24/23' is not a legal play"),
        ("  2) 31: 25/22", "not a legal play"),
        ("  2) 31: Cannot Move", "not a legal play"),
        ("  2) 31:        42: 8/4 6/4", "the roll 31 can be played, and is not. Fix it. If the"),
        (f"  2) {RIGHT}42: 8/4 6/4", "in the right column, and the other side is to roll"),
        ("  2) 66:\n\n  3) 31: 25/22 6/5", "line 8: Game 1: '31: 25/22 6/5' is in the left"),
        ("  3) 66:", "row 3 stands where row 2 is due"),
        ("  2) 71: 25/24", "'71: 25/24' is not a turn"),
        ("  2)  Takes    31 8/5 6/5", "is not a turn"),
        ("  2) 66:    66:    66:", "is not a row"),
        ("garbage", "'garbage' is not a turn"),
        ("      Wins 1 point\n  2) 66:", "follows the result"),
        ("; Set Pos=abc", "a position is set up"),
        ("  2) " + "8/5 " * 99, "over 300 characters"),
    ],
    ids=lambda each: each[:24],
)
def test_a_fault_is_refused_with_its_game_and_line(rows, words):
    with pytest.raises(InputError, match=re.escape(words)):
        read(HEADING + FIRST_ROW + rows)


def test_a_fault_spoils_only_its_own_game():
    text = MATCH.read_text(encoding="utf-8").replace("7) 54: 25/21", "7) 54: 25/22")
    assert board(read(text, 0)[0]) == DROPPED
    with pytest.raises(InputError, match=r"^m\.mat, line 20: Game 2: "):
        read(text, 1)


def test_an_opening_double_and_a_turn_after_the_end_are_refused():
    with pytest.raises(InputError, match="opening roll cannot be 33"):
        read(f"{HEADING}  1) 33: 8/5 8/5 6/3 6/3")
    with pytest.raises(InputError, match="the game is over before '21: 3/0'"):
        read(MATCH.read_text(encoding="utf-8").replace("44: 3/0 2/0", "44: 3/0 2/0  21: 3/0"), 1)


def test_each_match_of_a_file_has_its_own_length_and_variant():
    one = HEADING + FIRST_ROW
    book = book_of(f'{one}; [Variation "NackGammon"]\n{one}{one.replace("1 point", "5 point")}')
    assert [book.game_string(index) for index in (0, 2)] == ["backgammon", FULL]
    with pytest.raises(InputError, match=r"variant 'NackGammon'\. Give one of standard"):
        book.game_string(1)


@pytest.mark.parametrize("game", ["chess", "backgammon(hyper_backgammon=true)"])
def test_another_game_is_refused(game):
    with pytest.raises(InputError, match="a record of backgammon, not of"):
        read(HEADING + FIRST_ROW, game=game)


def test_openspiels_limit_on_turns_is_told(caplog):
    state, _ = read(MATCH.read_text(encoding="utf-8"), 1, "backgammon(max_player_turns=6)")
    assert state.is_terminal()
    assert "at its limit" in caplog.text


@pytest.mark.parametrize("title", ["", "Openings\n", " No   Opening moves of the club\n"])
def test_numbered_openings_are_still_a_list(title):
    book = book_of(f"{title}  1) 31: 8/5 6/5 42: 8/4 6/4\n  2) 61: 13/7 8/7\n")
    assert (len(book), book.game_string(0)) == (2, None)


def test_what_is_left_out_is_told_once_and_the_names_are_kept(caplog):
    _, start = starting_point(str(MATCH), "31", None, None, number=1)
    assert (start.game, start.names) == (FULL, ["李 小龙", "a:b"])
    (told,) = caplog.messages
    assert "doubles, takes and drops are skipped" in told
    assert "match score is ignored" in told
    caplog.clear()
    starting_point(str(ONE_POINT), "", None, None)
    assert not caplog.messages


def test_a_named_game_decides_the_scoring():
    game, start = starting_point("backgammon", "", None, None, record=MATCH, number=2)
    assert start.position.state(game).returns() == [1, -1]


def test_a_review_has_each_play_once():
    game, start = starting_point(str(MATCH), "", None, None, number=1)
    turns = turns_of(game.new_initial_state(), start.position.actions)
    plays = [(t.state.current_player(), t.name()) for t in turns if t.state.is_player_node()]
    assert plays == [(1, "24/22 24/20"), (0, "24/23 13/8"), (1, "20/15 13/10")]
    outcome = command("analyze", MATCH, "--review", "--samples", 20, "--json")
    assert len(json.loads(outcome.stdout)["review"]) == len(plays)


def test_the_page_opens_a_match():
    table = opened(Menu(), MATCH.read_bytes(), 1, "chess")
    assert (table["title"], table["games"]["count"], table["names"]) == (
        FULL,
        2,
        ["李 小龙", "a:b"],
    )
    assert "doubles, takes and drops are skipped" in table["caveat"]


def test_a_match_is_a_book(tmp_path, caplog):
    results = spiel_bai.run_tournament(
        ["backgammon"],
        {"a": "random", "b": "random"},
        out=tmp_path,
        jobs=1,
        openings=MATCH,
        opening_plies=2,
        pairs=2,
    )
    assert len({tuple(game["actions"][:4]) for game in results.games()}) == 2
    assert not caplog.messages


_PIECES = st.sampled_from(
    [" ", "\n", "\t", RIGHT, "2)", "66:", "31:", "25/22", "6/5", "(2)", "Wins", "Drops", ";", "#"]
) | st.sampled_from(["\n Game 2\n", "\n0 point match\n", " : 0", '\n; [Variation "', "٣", ","])


@settings(max_examples=100)
@given(
    st.lists(
        st.tuples(st.integers(0, 330), st.integers(0, 30), _PIECES | st.text(max_size=4)),
        max_size=4,
    )
)
def test_a_damaged_file_gives_legal_actions_or_an_input_error(edits):
    text = MATCH.read_text(encoding="utf-8").partition("  3) 65")[0]
    for start, length, piece in edits:
        text = text[:start] + piece + text[start + length :]
    for index in range(2):
        try:
            book, game = book_of(text), pyspiel.load_game(FULL)
            position = book.position(game, index % len(book))
        except InputError:
            continue
        position.state(game)  # It raises at an illegal action.
        assert len(book.read(game, index % len(book)).names) == 2
