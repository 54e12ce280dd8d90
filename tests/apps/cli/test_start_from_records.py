"""`play`, `analyze` and `complexity` start from a record."""

import gzip
import json
from pathlib import Path

import pytest

from spiel_bai.core.errors import InputError
from spiel_bai.records.notation import line_names
from spiel_bai.records.start import starting_point
from spiel_bai.studies.complexity.inputs import subject_named
from tests.apps.cli.runner import spiel_bai

FILES = {
    "go.sgf": "(;FF[4]GM[1]SZ[9]KM[6.5];B[ee];W[cc])",
    "game": "(;GM[11]SZ[2];B[b1];W[a1])",
    "two.pgn": '[Event "a"]\n\n1. e4 c5 *\n\n[Event "b"]\n\n1. d4 {main} Nf6 *\n',
    "named.tsv": "eco\tname\tpgn\nB20\tOne\t1. e4 c5\nA45\tTwo\t1. d4 Nf6\n",
    "list.txt": "3 3 4\n",
    "saved": Path("tests/samples/saved_game_v1.json").read_text(),
}


@pytest.fixture(autouse=True)
def _files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name, text in FILES.items():
        Path(name).write_text(text)
    Path("two.pgn.gz").write_bytes(gzip.compress(FILES["two.pgn"].encode()))


def started(argument, moves="", fen=None, record=None, number=None):
    game, start = starting_point(
        argument, moves, fen, None, record=record and Path(record), number=number
    )
    position = start.position
    return start.game, " ".join(line_names(position.start().state(game), position.actions))


@pytest.mark.parametrize(
    ("given", "game", "moves"),
    [
        ({"argument": "go.sgf", "moves": "g3"}, "go(board_size=9,komi=6.5)", "e5 c7 g3"),
        ({"argument": "game"}, "hex(board_size=2)", "b1 a1"),
        ({"argument": "two.pgn.gz", "number": 2}, "chess", "d4 nf6"),
        ({"argument": "chess", "record": "named.tsv", "number": 2}, "chess", "d4 nf6"),
        ({"argument": "go(board_size=9)", "record": "go.sgf"}, "go(board_size=9)", "e5 c7"),
    ],
)
def test_a_record_gives_the_game_and_its_moves(given, game, moves, caplog):
    found = started(**given)
    assert (found[0], found[1].lower(), caplog.text) == (game, moves, "")


def test_the_first_of_many_is_taken_with_a_notice(caplog):
    assert started("two.pgn") == ("chess", "e4 c5")
    assert "first of 2" in caplog.text


@pytest.mark.parametrize(
    ("given", "cause"),
    [
        ({"argument": "two.pgn", "number": 3}, "from 1 to 2"),
        ({"argument": "chess", "number": 1}, "--number picks"),
        ({"argument": "two.pgn", "fen": "8/8"}, "Leave out --fen"),
        ({"argument": "go.sgf", "record": "two.pgn"}, "name the game"),
        ({"argument": "list.txt"}, "give the file to --record"),
        ({"argument": "named.tsv"}, "book of openings, name the game and .* --record"),
        ({"argument": "missing.tsv"}, "Check the path.$"),
        ({"argument": "connect_four", "record": "saved"}, "is a saved game"),
        ({"argument": "go", "record": "go.sgf"}, "go.sgf, line 1: .* go on a 9x9 board"),
        ({"argument": "missing.pgn"}, "Cannot read 'missing.pgn'"),
    ],
)
def test_a_start_that_makes_no_sense_is_refused(given, cause):
    with pytest.raises(InputError, match=cause):
        started(**given)


def test_analyze_finds_the_win_in_a_record():
    flags = "--record", "game", "--number", 1, "--bot", "lucb(kernel=false)", "--json"
    found = json.loads(spiel_bai("analyze", "hex(board_size=2)", *flags).stdout)
    assert (found["stop"], [move["label"] for move in found["moves"]]) == ("solved", ["a2", "b2"])


def test_a_game_that_was_begun_from_a_record_is_saved_with_its_rules():
    spiel_bai("play", "go.sgf", "--bot", "random", typed="save on.json\nquit\n")
    saved = json.loads(Path("on.json").read_text())
    assert (saved["game"], saved["actions"]) == ("go(board_size=9,komi=6.5)", [40, 56])


def test_a_record_is_a_subject_of_complexity():
    assert subject_named("go.sgf").title == "go(board_size=9,komi=6.5) after 2 moves"


@pytest.mark.parametrize(
    ("text", "set_up", "played"),
    [
        ("(;GM[1]SZ[9]HA[2]KM[0.5]AB[cg][gc];W[ee];B[gg])", 3, 2),  # A stone, a pass, a stone.
        ("(;HA[2]AB[dp][pd];W[dd])", 0, 1),  # OpenSpiel's own handicap.
        ("(;GM[11]SZ[5]AB[e1]AW[a3];B[b2])", 2, 1),
        ("1. e4 c5 *", 0, 2),
    ],
)
def test_the_actions_that_set_the_board_up_are_the_opening(text, set_up, played):
    Path("record").write_text(text)
    record = starting_point("record", "a4", None, None)[1]
    assert (record.opening, len(record.position.actions)) == (set_up, set_up + played + 1)
