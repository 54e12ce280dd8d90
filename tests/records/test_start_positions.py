import functools
import json
import pickle
import random

import chess
import chess.variant
import pyspiel
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from spiel_bai import make_bot
from spiel_bai.adapters.game_strings import load_game
from spiel_bai.adapters.observations import Observer
from spiel_bai.core.errors import InputError
from spiel_bai.core.silence import silenced
from spiel_bai.records.game_record import GameRecord
from spiel_bai.records.positions import Position, parse_position
from spiel_bai.records.saved import saved_text
from spiel_bai.records.start import starting_point
from tests.adapters.pile_game import PileGame
from tests.apps.cli.runner import spiel_bai
from tests.support import SUPPORTED, after, exact_value

ROOK_ENDING = "4k3/8/8/8/8/8/8/R3K3 b Q - 3 40"
SFEN = "4k4/9/4P4/9/9/9/9/9/4K4 b G2p 7"
NOUGHTS = '{"board": ["x", "x", ".", "o", ".", ".", ".", ".", "."], "current_player": "o"}'
FOURS = json.dumps(
    {"board": [list(row) for row in ("xoxo", "xoxo", "x...", "....")], "current_player": "o"}
)
STARTS = [  # A game, a start, its mover, and a legal move.
    ("chess", ROOK_ENDING, 0, "Kd7"),
    ("chess(chess960=true)", "1r2k3/8/8/8/8/8/8/1R3K2 w Bb - 0 1", 1, "O-O-O"),
    ("antichess", "8/8/8/8/8/1p6/8/R7 w - - 0 1", 1, "Ra2"),
    ("crazyhouse", "4k3/8/8/8/8/8/8/Q~3K3[Nn] b - - 0 1", 0, "N@f3+"),
    ("shogi", SFEN, 0, "G*5h"),
    ("clobber(rows=5,columns=6)", "1..xoox..xx..oxoxox....xoooox..", 1, "c5d5"),
    ("dots_and_boxes", "101000100000", 0, "b1-b2"),
    ("gomoku(size=3,connect=3)", "Wbb.......", 1, "c3"),
    ("tic_tac_toe", NOUGHTS, 1, "c1"),
    ("connect_four(rows=4,columns=4)", FOURS, 1, "0"),
]


game_of = functools.cache(load_game)


def state_of(name, text):
    game = game_of(name)
    return parse_position(game, text).state(game)


@pytest.mark.parametrize(("name", "start", "mover", "move"), STARTS)
def test_a_start_alone_and_with_moves(name, start, mover, move):
    game = load_game(name)
    alone = parse_position(game, start)
    assert alone.state(game).current_player() == mover
    assert str(alone.state(game)) != str(game.new_initial_state())
    played = parse_position(game, move, fen=start)
    assert (played.start(), len(played.actions)) == (alone, 1)
    for text in (f"{start} {move}", f"{start} moves {move}", f"position fen {start} moves {move}"):
        assert parse_position(game, text) == played


@pytest.mark.parametrize("name", [name for name in SUPPORTED if name != "go"])  # It has SGF's.
def test_a_game_has_no_start_position_only_if_openspiel_has_none(name):
    game, openspiels = load_game(name), ""
    try:
        with silenced():
            game.new_initial_state(json.dumps("?" * 20))
    except (RuntimeError, ValueError) as error:
        openspiels = str(error)
    with pytest.raises(InputError) as ours:
        parse_position(game, "", fen="?")
    assert ("has no FEN" in str(ours.value)) == ("not implemented" in openspiels)


@pytest.mark.parametrize(
    ("name", "text", "same"),
    [
        ("chess", "position startpos moves e2e4", "e4"),
        ("hex", "startpos moves a1", "a1"),
        ("chess", f"{ROOK_ENDING}\nKd7", f"{ROOK_ENDING} Kd7"),
        ("shogi", f"sfen {SFEN} moves 5c5b+", f"{SFEN} 5c5b+"),
        ("shogi", f"{SFEN[:-2]} 5c5b+", f"{SFEN[:-2]} 1 5c5b+"),
        ("gomoku(size=3,connect=3)", '"Wbb ......" c3', "Wbb./.../... c3"),
        ("gomoku(size=3,connect=3)", "W\nbb.\n...\n...\nb2", "Wbb....... b2"),
        ("clobber", "1. a1a2", "a1a2"),
        ("dots_and_boxes", "10 1", "b2-b3 b1-c1"),
    ],
)
def test_other_ways_to_write_a_position(name, text, same):
    assert parse_position(load_game(name), text) == parse_position(load_game(name), same)


def test_breakthroughs_start_is_a_serialized_game():
    game = load_game("breakthrough")
    text = after(game, 98, 584).serialize()
    assert str(parse_position(game, "", fen=text).state(game)) == str(game.new_initial_state(text))


@pytest.mark.parametrize(
    ("name", "board"),
    [
        ("crazyhouse", chess.variant.CrazyhouseBoard("r3k3/8/8/8/8/8/8/Q~3K3[PPn] w q - 0 1")),
        ("chess(chess960=true)", chess.Board("4k3/8/8/8/8/8/8/1K1R1R2 w K - 0 1", chess960=True)),
        ("chess", chess.Board("4k3/8/8/3pP3/8/8/8/4K2R w K d6 0 9")),
    ],
)
def test_a_fen_has_the_moves_that_python_chess_finds(name, board):
    assert len(state_of(name, board.fen()).legal_actions()) == board.legal_moves.count()


def test_crazyhouse_pockets_as_a_ninth_rank_and_promoted_pieces():
    state = state_of("crazyhouse", "r3k3/8/8/8/8/8/8/Q~3K3/Pn b - - 0 1 Rxa1+")
    assert str(state).startswith("4k3/8/8/8/8/8/8/r3K3[Ppn] w")


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("chess", "4k3/8/8/8/8/8/8/4K3", "Give a FEN, with the board"),
        ("chess", "4k3/8/8/8/8/8/8/4K3/Q w - -", "only crazyhouse has pockets"),
        ("chess", "4k3/8/8/8/8/8/8/4K3R w - -", "over eight squares"),
        ("chess", "4k3/8/8/8/8/8/8/4KZ2 w - -", "'Z' is no piece"),
        ("chess", "4k3/8/8/8/8/8/4K2R/8 w K -", "castling right K needs"),
        ("chess", "4k3/8/8/4P3/8/8/8/4K3 w - d6", "no pawn has just passed d6"),
        ("chess", "4k3/8/8/8/8/8/8/4K3 w - e4", "en passant field"),
        ("chess", "8/8/8/8/8/8/8/3kK3 w - -", "just moved is in check"),
        ("chess", "4k3/8/8/8/8/8/8/4K3 w - - 0 99999999999", "out of range"),
        ("antichess", chess.STARTING_FEN, "no castling"),
        ("crazyhouse", "4k3/8/8/8/8/8/8/4K3[Z] w - -", "pocket cannot hold 'Z'"),
        ("shogi", "4k4/9/9/9/9/9/9/9/9 b G 1", "one king a side"),
        ("shogi", "4k4/9/9/9/9/9/9/9/4K3 b - 1", "nine squares"),
        ("shogi", "4k4/9/9/9/9/9/9/9/+G3K4 b - 1", "stray '\\+'"),
        ("shogi", "4k4/9/9/9/9/9/9/9/4K4 b 999999999P 1", "hands are written"),
        ("shogi", "4k4/4G4/9/9/9/9/9/9/4K4 b - 1", "just moved is in check"),
        ("clobber", "0xo", "30 squares, not 2"),
        ("dots_and_boxes", "10100", "12 lines, not 5"),
        ("gomoku(size=2,connect=3)", "Bbwbw", "no point is empty"),
        ("tic_tac_toe", NOUGHTS.replace('": "o"', '": "x"'), "Invalid current player"),
        ("tic_tac_toe", NOUGHTS[:-1], "JSON is faulty"),
        ("tic_tac_toe", '{"board":' + "[" * 5000, "nested too deeply"),
        ("connect_four", FOURS, "row count"),
    ],
    ids=lambda value: value[:40],
)
def test_a_faulty_position_is_explained(name, text, message, capfd):
    with pytest.raises(InputError, match=message):
        parse_position(load_game(name), text)
    assert capfd.readouterr().err == ""


@pytest.mark.parametrize("name", ["chess", "crazyhouse"])
@pytest.mark.parametrize(
    "fen",
    [
        "4k3/8/8/8/8/8/8/3K3R w K - 0 1",
        "4k1r1/8/8/8/8/8/8/4K2R w Kk - 0 1",
        "4k3/8/8/8/8/8/8/4KR1R w F - 0 1",
    ],
)
def test_chess960s_castling_is_refused_in_other_games_unless_it_was_saved(name, fen, tmp_path):
    assert chess.Board(fen).has_chess960_castling_rights()
    record, saved = tmp_path / "game.pgn", tmp_path / "game.json"
    record.write_text(f'[Variant "{name}"]\n[FEN "{fen}"]\n*')
    for moves, start, path in (("", fen, None), (fen, None, None), ("", None, record)):
        with pytest.raises(InputError, match=rf"{name}\(chess960=true\)"):
            starting_point(name, moves, start, None, record=path)
    assert starting_point(str(record), "", None, None)[1].game == f"{name}(chess960=true)"
    saved.write_text(saved_text(GameRecord(name, Position(fen=fen))))
    assert starting_point(str(saved), "", None, None)[1].position.fen == fen


def test_a_stored_start_cannot_carry_moves():
    with pytest.raises(InputError, match="goes on with '17'"):
        Position(fen=f"{ROOK_ENDING}\n17").state(load_game("chess"))


@pytest.mark.parametrize(("name", "start"), [each[:2] for each in STARTS if "960" not in each[0]])
@settings(max_examples=20)
@given(data=st.data())
def test_a_damaged_start_is_refused_or_can_be_played(name, start, data):
    at, cut = data.draw(st.integers(0, len(start))), data.draw(st.integers(0, 2))
    text = (
        start[:at] + data.draw(st.text(start + '\n\0\udcff٣[~+/"', max_size=2)) + start[at + cut :]
    )
    try:
        state = state_of(name, text)
    except InputError as error:
        message = str(error)
        assert message.isprintable()
        return
    generator = random.Random(0)
    while not state.is_terminal() and state.move_number() < 8:
        state.apply_action(generator.choice(state.legal_actions()))


def test_a_users_game_takes_its_own_text():
    game, expected = PileGame(), Position((1,), "pile=4 mover=1")
    assert parse_position(game, "two", fen="pile=4 mover=1") == expected
    assert parse_position(game, "pile=4 mover=1 moves two") == expected
    assert str(expected.state(game)) == "pile=2 mover=0"
    with pytest.raises(InputError, match="Move 2: 'three' is not a legal move"):
        parse_position(game, "one three")
    with pytest.raises(InputError, match=r"raised KeyError\('mover'\) \(.*pile_game.py, line"):
        parse_position(game, "", fen="pile=4")


def test_a_slip_is_no_start_for_a_game_that_ignores_its_text():
    class Deaf(PileGame):
        def new_initial_state(self, text=None):
            return super().new_initial_state()

    with pytest.raises(InputError, match="'thre' is not a legal move"):
        parse_position(Deaf(), "thre")


def test_the_tensor_that_openspiel_would_overrun_is_not_asked_for():
    observer = Observer(load_game("dots_and_boxes"))
    assert observer.tensor(state_of("dots_and_boxes", "a1-b1"), 0).sum() == 27
    with pytest.raises(InputError, match="no observation tensor"):
        observer.tensor(state_of("dots_and_boxes", "100000000000"), 0)


SOLVABLE = [
    ("tic_tac_toe", [json.dumps({"board": list("xo..x...o"), "current_player": "x"})]),
    ("connect_four(rows=4,columns=4)", [FOURS]),
    ("gomoku(size=3,connect=3)", ["Wbb..w....", "Bbb..w....", "Wb.b.w.w.b"]),
    ("clobber(rows=2,columns=4)", ["0oxxo.xo.", "1oxxo.xo.", "1xxo.ox.o"]),
    ("dots_and_boxes(utility_margin=true)", ["101000110100", "111100100110"]),
]


@pytest.mark.parametrize(("name", "starts"), SOLVABLE)
@pytest.mark.parametrize("spec", ["bai", "bai(kernel=false)", "lucb(depth=9)", "mcts"])
def test_bots_search_the_position_that_was_set_up(name, starts, spec):
    bot = make_bot(spec, load_game(name), samples=20_000, seed=0)
    for start in starts:
        state = state_of(name, start)
        mover, known = state.current_player(), {}
        best = exact_value(state, mover, known)
        bot = pickle.loads(pickle.dumps(bot))
        assert exact_value(state.child(bot.step(state)), mover, known) == best
        if spec != "mcts":
            assert max(move.value for move in bot.search(state).moves) == pytest.approx(best)


@pytest.mark.parametrize(
    ("name", "start", "imports"),
    [
        ("clobber(rows=2,columns=4)", "1oxxo.xo.", []),
        ("test_pile", "pile=1 mover=1", ["--import", "tests.adapters.pile_game"]),
    ],
)
def test_a_start_reaches_the_workers_and_the_replay(name, start, imports, tmp_path):
    book, out = tmp_path / "book.txt", tmp_path / "run"
    book.write_text(start)
    bots = ("random", "tests.toys:first_mover")
    flags = ("--openings", book, "--pairs", 1, "--jobs", 1, "--out", out, *imports)
    assert spiel_bai("tournament", name, *bots, *flags).status == 0
    games = [json.loads(line) for line in (out / "games.jsonl").read_text().splitlines()]
    for game in games:
        state = pyspiel.load_game(name).new_initial_state(start)
        for action in game["actions"]:
            assert action in state.legal_actions()
            state.apply_action(action)
        assert (game["fen"], game["returns"]) == (start, state.returns())
    assert len(games) == 2
    assert spiel_bai("report", out, "--replay", games[0]["id"], *imports).status == 0


def test_a_saved_game_keeps_its_start(tmp_path):
    saved, flags = tmp_path / "game.json", ("--bot", "tests.toys:first_mover")
    typed = f"c1\nsave {saved}\nquit\n"
    spiel_bai("play", "tic_tac_toe", "--fen", NOUGHTS, *flags, typed=typed)
    shown = spiel_bai("play", saved, *flags, typed="quit\n").stdout
    assert " 1 x x o" in shown
    assert " 2 o[x]." in shown
