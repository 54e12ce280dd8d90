"""PGN is read as python-chess reads it, or refused by name."""

import io
import random

import chess.pgn
import chess.variant
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from spiel_bai.adapters.game_strings import load_game
from spiel_bai.core.errors import InputError
from spiel_bai.records.formats.pgn import PGN
from spiel_bai.records.positions import parse_position

CHESS = load_game("chess")
SICILIAN = "rnbqkbnr/pp1ppppp/8/2p5/4P3/5N2/PPPP1PPP/RNBQKB1R b"


def board_of(text, game=None):
    """The pieces and the mover."""
    game = game or load_game(PGN.game_string(text))
    return " ".join(str(PGN.position(game, text).state(game)).split()[:2])


def boards_in(text):
    assert PGN.recognises(text)
    return [board_of(entry.text) for entry in PGN.entries(text)]


def after_san(moves):
    board = chess.Board()
    for move in moves.split():
        board.push_san(move)
    return " ".join(board.fen().split()[:2])


@pytest.mark.parametrize(
    "text",
    [
        "1. e4 c5 2. Nf3 *",
        "1. e4 {best}\nc5 2. Nf3",
        '50 games: my e4 repertoire\n=====\n\n[Event "a"]\n1. e4 c5 2. Nf3 *',
        "1. e4 c5 (1... e5 2. Nf3 1-0 (2. c3)) 2. Nf3 *",
        "1. e4 c5 (1... e5 1-0 $1) 2. Nf3 1-0 (on time)",
        "1.e4 1...c5 2.Nf3 1-0",
        "1 . e4 1. ... c5 2 Nf3 ½-½",
        "1. e4\n1… c5\n2.\nNf3 0\u20131 {White resigns}",
        "1. e4!? c5?! $6 2. Nf3!$1 N +/- ± 1/2-1/2",
        "1. e4{1-0 ; ( [x]}c5 ; 2. d4 { *\n% 2. c3\n2. Nf3 *",
        "1. e4 (\n1. d4 (1. c4 -- {)}) 1... d5 1-0) c5 (1... e5 *) 2. Nf3 *",
        '[Event "a \\"b\\" ] \\\\"] [Site "{"]\n[White "O"Neill"]\n1. e4 c5 2. Nf3',
        '; a title\n{and more}\n# more\n[Event "a"]\n\n[Site "b"]\n\n1. e4 c5 2. Nf3 *\n{end}\n',
        '[SetUp "1"]\n[FEN "rnbqkbnr/pppppppp/8/8/4P3/8/PPPP1PPP/RNBQKBNR b KQkq -"]\n1...c5 2.Nf3',
        '[Event "a"]\n1. e4 {[%clk 0:01:00]\n[%eval 0.3]} c5 2. Nf3 *',
    ],
)
def test_every_spelling_of_one_game_gives_its_position(text):
    assert boards_in(text) == [SICILIAN]


@pytest.mark.parametrize(
    ("text", "line"),
    [
        ('[Event "a"]\n\n1. e4 c5\n2. Nf3 *\n\n[Event "b"]\n\n1. d4 Nf6 *\n', 6),
        ('[Event "a"]\n1. e4 c5 2. Nf3\n[Event "b"]\n1. d4 Nf6', 3),
        ('[Event "a"] 1. e4 c5 2. Nf3 1-0 [Event "b"] 1. d4 Nf6 0-1', 1),
        ("1. e4 c5 2. Nf3 * 1. d4 Nf6 1/2-1/2", 1),
        ("1. e4 c5 2. Nf3\n\n1. d4 Nf6 *", 3),
        ("1. e4 c5 2. Nf3 1-0 White wins on time\n1. d4 Nf6 0-1 White resigns", 2),
        ('[Event "a"]\n1. e4 c5 2. Nf3 1-0 on time\n\nRound 2\n[Event "b"]\n1. d4 Nf6 *', 5),
    ],
)
def test_games_are_parted_by_results_tags_or_a_first_move(text, line):
    assert boards_in(text) == [SICILIAN, after_san("d4 Nf6")]
    assert [entry.line for entry in PGN.entries(text)] == [1, line]


@pytest.mark.parametrize("line", ["e4 c5", "Sicilian: e4 c5", "Sicilian 1. e4 c5", "3 4", SICILIAN])
def test_moves_above_the_tags_are_not_skipped_as_a_title(line):
    assert PGN.entries(f'{line}\n[Event "a"]\n1. d4 *')[0].text.strip() == line


def test_positions_without_any_movetext_stay_apart():
    boards = [after_san("e4"), after_san("d4")]
    assert boards_in("".join(f'[FEN "{board} KQkq - 0 1"]\n\n' for board in boards)) == boards


@pytest.mark.parametrize(
    "text", ["1. e4 e5\n2. d4 d5\n", "e4 e5\n", "1. 3 3 4 *", "1. e4 *\ne4\ne5", "1. e4 # *", ""]
)
def test_a_list_of_openings_is_not_taken_for_pgn(text):
    assert not PGN.recognises(text)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("1. e4 -- 2. d4 *", "null move"),
        ("1. e4 e5 {open game}\nd4 d5\n1. c4", "PGN or a list"),
        ("1. e4 e5 {open game}\n2. d4 d5\n3. c4", "PGN or a list"),
        ("1. e4 e5\nd4 d5 *", "PGN or a list"),
        ("1. e4 {best}; e5; Nf3 *", "PGN or a list"),
        ("1. e4 1...Z0 *", "null move"),
        ('1. e4 {a\n\n[Event "b"]\n\n1. d4 {main} Nf6 *', "comment '{a' is not closed"),
        ("1. e4 (1. d4 c5 *", "variation is not closed"),
        ("1. e4 " + "1-0 (a) " * 5_000 + "\ne5", "'e5' follows the result"),
        ("1. e4 ) c5 *", "closes nothing"),
        ("1. e4 " + "(" * 1001 + ")" * 1001, "nested over 1,000"),
        ("1. e4 e5 2. Nf3 Nc6 1. d4 *", "number 1 follows 2"),
        ("1. e4 [%clk 1] e5 *", "Move 2"),
        ("1. e4 e5 2. Ke3 *", "Move 3: 'Ke3' is not a legal move"),
        ("1. f3 e5 2. g4 Qh4# 3. a3 *", "game is over before 'a3'"),
        ("Nf3 Nf6 Ng1 Ng8 " * 1251, "over 5,000 moves"),
        ('[Event "a]\n1. e4 *', "is not a tag"),
        ('[SetUp "1"]\n1. e4 *', "FEN tag"),
        ('[Variant "Atomic"]\n1. e4 *', "variant 'Atomic'"),
        ('[Variant "Crazyhouse"]\n1. e4 *', "record of crazyhouse, not of chess"),
        ('[Variant "Chess 960"]\n1. e4 *', r"record of chess\(chess960=true\)"),
    ],
    ids=lambda value: value[:30],
)
def test_what_cannot_be_played_is_refused_by_name(text, cause):
    with pytest.raises(InputError, match=cause):
        PGN.position(CHESS, PGN.entries(text)[0].text)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ('[Event "a"]\n1. e4 c5 *', "record of chess, not of othello"),
        ('[Variant "Standard"]\n1. d3 c5 *', "record of chess, not of othello"),
        (f'[FEN "{SICILIAN} KQkq - 1 2"]\n*', "record of chess, not of othello"),
        ('[Event "a"]\n1. F5 A1 *', "Move 2: 'a1' is not a legal move"),
    ],
)
def test_only_a_record_of_chess_is_named_as_such_in_another_game(text, cause):
    with pytest.raises(InputError, match=cause):
        PGN.position(load_game("othello"), text)


@pytest.mark.parametrize(
    ("name", "text", "moves"),
    [
        ("othello", '[Result "33-31"]\n1. F5 {usual} D6 (1... F6)\n2. C3 33-31', "f5 d6 c3"),
        ("checkers", '[GameType "21"]\n1. 11-15 23-19 2. 8-11 1-0', "11-15 23-19 8-11"),
        ("xiangqi", '[Game "Chinese Chess"]\n1. H2-E2 H9-G7 *', "h2e2 h9g7"),
        ("connect_four", '[Event "a"]\n1. 3 4 2. 2 *', "3 4 2"),
    ],
)
def test_tagged_moves_are_played_in_the_game_that_is_named(name, text, moves):
    game = load_game(name)
    assert [PGN.position(game, entry.text) for entry in PGN.entries(text)] == [
        parse_position(game, moves)
    ]


def test_a_number_is_not_skipped_in_a_game_where_it_is_a_move():
    assert PGN.position(load_game("connect_four"), "1. x3 4 2. x2 *").actions == (3, 4, 2)


def test_play_goes_on_after_a_repetition_that_nobody_claimed():
    moves = "e4 c5 " + "Nf3 Nf6 Ng1 Ng8 " * 3 + "Nf3 d6 d4"
    assert board_of(moves) == after_san(moves)
    assert "Left out: 8 of its 17 moves, those that repeat" in PGN.read(CHESS, moves).left_out


def test_a_game_ends_with_a_notice_where_no_mate_is_possible():
    text = '[FEN "4k3/8/8/8/8/8/4p3/4K3 w - - 0 1"]\n1. Kxe2 Ke7 2. Ke3 1/2-1/2'
    assert board_of(text) == "4k3/8/8/8/8/8/4K3/8 b"
    assert "Left out: 2 of its 3 moves, those after move 1" in PGN.read(CHESS, text).left_out


def random_game(board, generator, comment):
    game = node = chess.pgn.Game.from_board(board)
    game.headers["Event"] = "a"
    for _ in range(generator.randrange(30)):
        moves = list(node.board().legal_moves)
        if not moves:
            break
        first, *others = generator.sample(moves, min(len(moves), generator.choice((1, 1, 3))))
        parent, node = node, node.add_variation(first, nags=generator.choice(((), (1,), (14, 40))))
        node.comment = generator.choice(("", comment))
        for other in others:
            parent.add_variation(other, starting_comment=generator.choice(("", comment)))
    return game


@settings(max_examples=15)
@given(
    st.lists(st.sampled_from(["chess", "960", "crazyhouse", "antichess"]), min_size=1, max_size=3),
    st.randoms(use_true_random=True),
    st.text("ab1-0*/2 \n;%()[]{$.#", max_size=20),
    st.sampled_from([None, 20, 80]),
)
def test_what_python_chess_writes_is_read_back(variants, generator, comment, columns):
    file, expected = io.StringIO(), []
    for variant in variants:
        if variant == "960":
            board = chess.Board.from_chess960_pos(generator.randrange(960))
        else:
            board = chess.variant.find_variant(variant)()
        game = random_game(board, random.Random(generator.random()), comment)
        game.accept(chess.pgn.FileExporter(file, columns=columns))
        expected.append(game.end().board().board_fen())
    assert [board.split()[0].split("[")[0] for board in boards_in(file.getvalue())] == expected


_PIECES = [
    *'{}()[]";%$*\\\n .#-!',
    "1.",
    "1-0",
    "e4",
    "e5",
    "Nf3",
    '[FEN "',
    '[Event "a"]',
    "9" * 30,
]


@settings(max_examples=150)
@given(st.lists(st.sampled_from(_PIECES) | st.text(max_size=2), max_size=20).map("".join))
def test_any_text_is_all_read_or_refused(text):
    text = f"1. e4 {text}"
    entries = PGN.entries(text)
    assert "".join(entry.text for entry in entries) == text
    for entry in entries:
        try:
            PGN.position(CHESS, entry.text).state(CHESS)
        except InputError as error:
            assert len(str(error)) < 400  # noqa: PT017
