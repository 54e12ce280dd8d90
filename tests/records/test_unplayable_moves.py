"""A game with a move that we cannot play opens up to that move, and loses nothing."""

import json

import pytest
from sgfmill import sgf

from spiel_bai.apps.web import records
from spiel_bai.apps.web.menu import Menu
from spiel_bai.core.errors import InputError
from spiel_bai.records.start import starting_point
from spiel_bai.records.writing.files import text_as
from tests.apps.cli.runner import spiel_bai
from tests.records.test_round_trips import moves_of, opened, pgn_game, played_on

MATCH = " 1 point match\n\n Game 1\n Ann : 0    Bo : 0\n  1) 31: 8/5 6/5                 42: 24/2\n"
GAMES = [
    ("pgn", '[White "A"]\n\n1. d4 d5 2. c4 Ke6 {slip} 3. e3 1-0\n', "d4 d5 c4", "Black's move 2"),
    ("pgn", "1. d4 -- 2. c4 *\n", "d4", "null move"),
    ("pgn", '[White "A"]\n\n1. Z0 e5 *\n', "", "null move"),
    ("pgn", '[Red "A"]\n\n1. C2.5 R1+9 2. H2+3 *\n', "h2e2", "R1+9"),
    ("sgf", "(;SZ[5];B[ab];W[ee];B[ba];W[aa];B[cc])\n", "a4 e1 b5", "move 4, 'W[aa]'"),
    ("sgf", "(;SZ[5];B[ab];B[ab])\n", "a4", "move 2"),
    ("sgf", "(;SZ[5];B[ab];W[kk])\n", "a4", "5x5"),
    ("sgf", "(;SZ[5];B[ab];AW[cc]PL[B];B[dd])\n", "a4", "AW changes the board after move 1"),
    ("sgf", "(;GM[11]SZ[4];B[a1];W[pass];B[b2])\n", "a1", "move 2"),
    ("mat", MATCH, None, "line 5"),
]


@pytest.mark.parametrize(("suffix", "text", "moves", "cause"), GAMES)
def test_it_is_told_and_saved_unchanged(suffix, text, moves, cause, tmp_path):
    table = records.opened(Menu(), text.encode(), 1, None)
    assert cause in table["caveat"]
    again = records.opened(Menu(), json.dumps(table["opened"]).encode(), 1, None)
    assert "cannot be played" in again["caveat"]
    game, record = opened(text)
    assert moves in (None, moves_of(game, record))

    (path := tmp_path / f"in.{suffix}").write_text(text)
    spiel_bai("play", str(path), "--bot", "random", typed=f"save {tmp_path}/out.{suffix}\nquit\n")
    assert (tmp_path / f"out.{suffix}").read_text() == text
    with pytest.raises(InputError, match=r"line \d"):
        starting_point(str(path), "", None, None)


@pytest.mark.parametrize("text", ["1. Buy milk {and eggs} *", '[Event "a"]\n\nDear reader *'])
def test_what_is_no_game_is_refused(text):
    with pytest.raises(InputError, match="Move 1"):
        opened(text)


def test_playing_on_makes_the_unplayable_moves_a_variation():
    game, record = opened("1. d4 -- {idle} 2. c4 *")
    tree = pgn_game(text_as("pgn", game, played_on(game, record, 1, "f5")))
    assert [node.san() for node in tree.next().variations] == ["f5", "--"]

    game, record = opened("(;SZ[5];B[ab];AW[cc];B[dd])")
    tree = sgf.Sgf_game.from_string(text_as("sgf", game, played_on(game, record, 1, "e1")))
    assert [node.properties() for node in tree.root[0]] == [["W"], ["AW"]]
