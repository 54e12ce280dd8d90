"""SGF gives the stones that sgfmill's own board has, or is refused by name."""

import itertools
import json
import random

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from sgfmill import boards, sgf, sgf_moves

from spiel_bai.adapters.game_strings import load_game
from spiel_bai.core.errors import InputError
from spiel_bai.core.textfiles import read_text
from spiel_bai.games.go.gtp import GTP
from spiel_bai.records.formats.sgf import SGF
from spiel_bai.records.start import starting_point
from spiel_bai.records.writing.sgf import new_sgf
from tests.apps.cli.runner import spiel_bai as command


def state_of(text, game=None):
    assert SGF.recognises(text)
    entry = SGF.entries(text)[0].text
    game = load_game(game or SGF.game_string(entry))
    return SGF.position(game, entry).state(game)


def moves_of(text, game=None):
    state = state_of(text, game)
    return " ".join(state.action_to_string(0, a).split()[-1].lower() for a in state.history())


def stones_of(state):
    size = state.get_game().get_parameters()["board_size"]
    planes = np.reshape(state.observation_tensor(0), (4, size, size))
    return {("bw"[plane], (row, column)) for plane, row, column in np.argwhere(planes[:2])}


@pytest.mark.parametrize(
    ("text", "moves"),
    [
        ("(;FF[4]GM[1]SZ[9];B[ee];W[cc])", "e5 c7"),
        ("From a mail\n( ; SiZe[9:9] C[\\] ;B[aa\\] ) \\\\] ;\nBlack [ee]\n;W[cc] ;)", "e5 c7"),
        ("(;SZ[9](;B[ee](;W[cc])(;W[dd];B[aa]))(;B[aa]))", "e5 c7"),
        ("(;SZ[9];B[];W[ia];B[tt];W[ai])", "pass j9 pass a1"),
        ("(;SZ[9];B[ee];B[cc])", "e5 pass c7"),
        ("(;SZ[9];B[ee];W[];W[cc];B[dd])", "e5 c7 d6"),
        ("(;SZ[9];W[ee])", "pass e5"),
        ("(;SZ[9]AB[aa:ab][ee]AW[cc];AE[ee]PL[W])", "a8 c7 a9"),
        ("(;SZ[9]HA[2]AB[cg][gc])", "c3 pass g7"),
        ("(;GM[11]SZ[5];B[A2];W[c3];B[resign])", "a2 c3"),
        ("(;GM[11]SZ[5:3]AB[e1]AW[a3];B[b2])", "e1 a3 b2"),
        ("(;GM[11]SZ[5];B[a2];W[swap-pieces];B[c3])", "a2 swap c3"),
        ("(;GM[11]SZ[5];B[a2];W[swap-sides];W[c3])", "a2 c3"),
        ("(;GM[11]AP[HexGui:0.9]SZ[5];B[a2];W[swap-pieces];W[c3])", "a2 c3"),
        ("(;EV[hex.ch.1]SZ[5]SO[http://www.littlegolem.com];W[ab];B[swap];W[cc])", "a2 swap c3"),
    ],
)
def test_the_main_line_is_played(text, moves):
    assert moves_of(text) == moves


@pytest.mark.parametrize(
    ("text", "game"),
    [
        ("(;SZ[9]KM[6.50])", "go(board_size=9,komi=6.5)"),
        ("(;KM[375])", "go(board_size=19,komi=7.5)"),
        ("(;KM[650])", "go(board_size=19,komi=6.5)"),
        ("(;KM[50]AP[GNU Go:3.8]AP[foxwq])", "go(board_size=19,komi=0.5)"),
        ("(;KM[50])", "go(board_size=19,komi=50)"),
        ("(;KM[])", "go(board_size=19)"),
        ("(;KM[0,5]HA[2]AB[dp][pd];W[dd])", "go(board_size=19,komi=0.5,handicap=2)"),
        ("(;KM[0.5]HA[2]AB[dd][pp];W[dp])", "go(board_size=19,komi=2.5)"),
        ("(;GM[11])", "hex(board_size=11)"),
        ("(;GM[11]SZ[5:3])", "hex(num_cols=5,num_rows=3)"),
        ("(;GM[11]SZ[5];B[a2];W[swap-pieces])", "hex(board_size=5,swap=true)"),
    ],
)
def test_a_record_tells_its_game(text, game):
    assert SGF.game_string(text) == game


def test_a_fixed_handicap_gives_the_same_board_in_a_game_without_one():
    text = "(;HA[2]AB[dp][pd];W[dd])"
    assert (moves_of(text), moves_of(text, "go")) == ("d16", "d4 pass q16 d16")


@pytest.mark.parametrize(
    ("text", "game", "cause"),
    [
        ("(;SZ[9];B[ee])", "go", r"on a 9x9 board, not 19x19. .* as go\(board_size=9\)"),
        ("(;GM[11]SZ[5:3])", "hex", r"not 11x11. .* as hex\(num_cols=5,num_rows=3\)"),
        ("(;GM[11]SZ[9])", "go(board_size=9)", "record of hex on a 9x9 board"),
        ("(;SZ[9])", "chess", "record of go on a 9x9 board, not of chess"),
        ("(;GM[2]SZ[8])", "othello", "record of othello"),
        ("(;GM[11];B[a1];W[resign];W[b2])", None, "move after a resignation"),
        ("(;SZ[25])", None, "25x25 board"),
        ("(;SZ[9:13])", None, "9x13 board"),
        ("(;SZ[1000])", None, "SZ is '1000'"),
        ("(;SZ[9]KM[760])", None, "KM is '760'"),
        ("(;B[dd])", "go(handicap=2)", "lacks the game's handicap"),
        ("(;SZ[9];B[ee];W[ee])", None, r"move 2, 'W\[ee\]', is not legal"),
        ("(;SZ[9];B[pp])", None, "not on a 9x9 board"),
        ("(;SZ[9];B[ee];AW[cc])", None, "AW changes the board after move 1"),
        ("(;SZ[9]AB[aa]AW[ab][ba])", None, "no liberty"),
        ("(;SZ[9];B[ee];w[cc])", None, "no capital"),
        ("(;SZ[9];B[ee]);W[cc])", None, "Properties follow"),
        ("(;SZ[9];B[ee]C[open;W[cc)", None, "damaged"),
        ("(;SZ[9];B[ee]", None, "damaged"),
        ("(;SZ[9]PL[W])", None, r"Add ;B\[\] if Black did pass"),
        ("(;SZ[9]" + ";C[]" * 100_001 + ")", None, "over 200,000 nodes and values"),
        ("(;" * 1001 + ")" * 1001, None, "nested over 1,000"),
        ("(;GM[11];B[a2];W[swap-pieces])", "hex", "swap=true"),
        ("(;GM[11];B[a2];B[a3])", None, "out of turn"),
        ("(;GM[11]AB[a2][a3])", None, "2 black and 0 white"),
    ],
    ids=lambda value: str(value)[:30],
)
def test_what_cannot_be_played_is_refused_by_name(text, game, cause):
    with pytest.raises(InputError, match=cause):
        state_of(text, game)


def test_moves_after_two_passes_are_left_out_and_told():
    assert moves_of(text := "(;SZ[9];B[ee];W[];B[];W[cc];B[dd])") == "e5 pass pass"
    assert "leaves out 2 moves" in SGF.read(load_game("go(board_size=9)"), text).left_out


def test_a_collection_is_parted_outside_values():
    text = "(;SZ[9]C[)\n(;B[aa\\]];B[ee])\n\n(;SZ[9]\n(;B[cc])(;B[dd]))"
    entries = SGF.entries(text)
    assert [(each.line, moves_of(each.text)) for each in entries] == [(1, "e5"), (4, "c7")]


@pytest.mark.parametrize(("charset", "name"), [("Shift_JIS", "能"), ("GBK", "乚"), ("Big5", "功")])
def test_a_character_that_ends_in_the_byte_of_a_backslash_or_bracket_hides_no_move(
    charset, name, tmp_path
):
    assert name.encode(charset).endswith((b"\\", b"]"))
    (tmp_path / "a.sgf").write_text(f"(;CA[{charset}]SZ[9]PB[{name}];B[ee];W[cc])", charset)
    assert moves_of(read_text(tmp_path / "a.sgf")) == "e5 c7"


@pytest.mark.parametrize("named", ["", "CA[UTF-8]"])
@pytest.mark.parametrize(("charset", "name"), [("Shift_JIS", "能"), ("GBK", "乚"), ("Big5", "功")])
@pytest.mark.parametrize("record", ["PB[{}]SZ[9];B[ee];W[cc]", "SZ[9];B[ee]C[a {} b];W[cc]"])
def test_nor_does_it_where_the_character_set_is_not_named(record, charset, name, named, tmp_path):
    (tmp_path / "a.sgf").write_text(f"(;{named}{record.format(name)})", charset)
    assert moves_of(read_text(tmp_path / "a.sgf")) == "e5 c7"


@pytest.mark.parametrize("charset", ["UTF-8", "cp1252"])
def test_an_accent_at_the_end_of_a_name_is_not_taken_for_half_a_character(charset, tmp_path):
    (tmp_path / "a.sgf").write_text("(;PB[José]SZ[9]PW[Zoë];B[ee];W[cc])", charset)
    (entry,) = SGF.entries(read_text(tmp_path / "a.sgf"))
    assert (moves_of(entry.text), SGF.read(load_game("go(board_size=9)"), entry.text).names) == (
        "e5 c7",
        ("José", "Zoë"),
    )


@settings(max_examples=40)
@given(st.integers(5, 19), st.integers(0, 2**32), st.text(max_size=10), st.sampled_from("bw"))
def test_what_sgfmill_writes_gives_its_board_and_mover(size, seed, comment, colour):
    generator, record, board = random.Random(seed), sgf.Sgf_game(size), boards.Board(size)
    points = generator.sample(board.board_points, 20)
    black, white = points[: generator.randrange(5)], points[5 : 5 + generator.randrange(5)]
    board.apply_setup(black, white, [])
    sgf_moves.set_initial_position(record, board)
    for point in points[10:]:
        board.play(*point, colour)
        if board.get(*point) is None:  # A suicide, which OpenSpiel forbids.
            return
        node = record.extend_main_sequence()
        node.set_move(colour, point)
        node.set("C", comment)
        node.parent.new_child().set_move(colour, None)
        colour = "w" if colour == "b" else "b"
    state = state_of(record.serialise().decode())
    assert stones_of(state) == set(board.list_occupied_points())
    assert "bw"[state.current_player()] == colour


_PIECES = [*"()[];\\: \n", ";B[aa]", ";W[b2]", ";W[]", "AB[aa:cc]", "AW[bb]", "PL[W]", "GM[11]"]
_PIECES += ["SZ[3]", "SZ[1]", "SZ[2:3]", "HA[2]", "KM[", ";W[swap]", "CA[gbk]"]


@settings(max_examples=150)
@given(st.lists(st.sampled_from(_PIECES) | st.text(max_size=1), max_size=10).map("".join))
def test_any_text_gives_a_legal_position_or_is_refused(text):
    for entry in SGF.entries(f"(;{text})"):
        try:
            game = load_game(SGF.game_string(entry.text))
            position = SGF.position(game, entry.text)
        except InputError:
            continue
        state = position.state(game)
        assert position.fen or state.history() == list(position.actions)


@given(
    st.sampled_from(["", "AB[aa][ab]", "AW[ea]", "AB[aa]AW[ea][eb]"]),
    st.lists(st.tuples(st.sampled_from("BW"), st.booleans()), max_size=4),
    st.sampled_from("BW"),
)
@settings(max_examples=200)
def test_only_passes_that_were_made_end_a_game(set_up, moves, mover):
    nodes = [f";{c}[{'c' + 'abcd'[n] if plays else ''}]" for n, (c, plays) in enumerate(moves)]
    passes = [colour if not plays else None for colour, plays in moves]
    if {("B", "W"), ("W", "B")} & set(itertools.pairwise(passes)):
        return
    text = f"(;SZ[5]{set_up}{''.join(nodes)};PL[{mover}])"
    board, plays = sgf_moves.get_setup_and_moves(sgf.Sgf_game.from_string(text))
    for colour, point in plays:
        if point:
            board.play(*point, colour)
    if board.is_empty():
        return
    state = state_of(text)
    assert stones_of(state) == set(board.list_occupied_points())
    assert "BW"[state.current_player()] == mover
    assert not state.child(25).is_terminal() or any(passes)
    assert state.child(25).is_terminal() or state.child(25).child(25).is_terminal()


@pytest.mark.parametrize("set_up", ["AB[cc][gg]PL[B]", "AW[cc][gg]PL[W]"])
def test_a_set_up_for_one_side_is_searched_saved_and_told_to_an_engine(set_up, tmp_path):
    (tmp_path / "a.sgf").write_text(text := f"(;SZ[9]KM[-6.5]{set_up})")
    done = command("analyze", tmp_path / "a.sgf", "--samples", 100, "--json")
    assert json.loads(done.stdout)["stop"] == "samples"
    command("play", tmp_path / "a.sgf", "--bot", "random", typed=f"save {tmp_path / 'a.json'}\n")
    game, saved = starting_point(str(tmp_path / "a.json"), "e5", None, None)
    state, colour = saved.position.state(game), "black" if "AB" in set_up else "white"
    assert sorted(GTP.moves(state)) == [(colour, point) for point in ("c7", "e5", "g3")]
    written = new_sgf(game, saved)
    assert stones_of(state_of(written)) == stones_of(state) > stones_of(state_of(text))
