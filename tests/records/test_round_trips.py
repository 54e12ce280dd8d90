"""A game that is opened and saved is the same game to sgfmill and python-chess."""

import io
import json
from pathlib import Path

import chess.pgn
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from sgfmill import sgf

from spiel_bai.adapters.game_strings import load_game
from spiel_bai.core.errors import InputError
from spiel_bai.core.textfiles import decode_text
from spiel_bai.records.formats.archives import TextFile
from spiel_bai.records.formats.books import Book
from spiel_bai.records.game_in_progress import GameInProgress
from spiel_bai.records.game_record import GameRecord, Player
from spiel_bai.records.notation import apply_moves, line_names
from spiel_bai.records.positions import Position
from spiel_bai.records.saved import read_saved_game, record_from, saved_text
from spiel_bai.records.start import record_in
from spiel_bai.records.writing.files import text_as, texts_of

SAMPLES = Path("tests/samples")
WORDS = st.text(st.characters(exclude_categories=["C"]) | st.sampled_from("\n[]\\%;()"), max_size=9)


def opened(data, index=0):
    """By way of a saved game."""
    text = data if isinstance(data, str) else decode_text(data, "file")
    book = Book([TextFile("file", text)], Path("file"))
    game = load_game(name := book.game_string(index))
    record = GameInProgress(game, record_in(book, index, game, name)).record()
    return game, record_from(json.loads(saved_text(record)), Path("saved"))


def played_on(game, record, plies, moves=""):
    kept = record.position.actions[:plies]
    further = apply_moves(record.continued(kept).position.state(game), moves)
    return GameInProgress(game, record.continued([*kept, *further])).record()


def moves_of(game, record):
    return " ".join(line_names(*record.line(game)))


def pgn_tree(node):
    return node.move, node.comments, node.nags, list(map(pgn_tree, node.variations))


def pgn_game(text):
    game = chess.pgn.read_game(io.StringIO(text))
    assert game.errors == []
    return game


def pgn_lines(node):
    """Each move of the tree, by the moves that lead to it."""
    own = {(tuple(node.board().move_stack), tuple(node.comments), frozenset(node.nags))}
    return own.union(*map(pgn_lines, node.variations))


def sgf_tree(node):
    return {name: node.get_raw_list(name) for name in node.properties()}, list(map(sgf_tree, node))


def sgf_lines(node, before=()):
    line = (*before, node.get_move()) if node.get_move()[0] else before
    own = {(line, node.get("C") if node.has_property("C") else None)}
    return own.union(*(sgf_lines(child, line) for child in node))


def random_pgn(generator, words):
    game = node = chess.pgn.Game({"Annotator": " ".join(words.split()), "Result": "0-1"})
    game.comment = words
    for _ in range(generator.randrange(1, 7)):
        first, other = generator.sample(list(node.board().legal_moves) * 2, 2)
        parent, node = node, node.add_variation(first, nags=generator.choice(((), (3, 18))))
        node.comment = generator.choice(("", words, "[%clk 0:00:09]"))
        if other != first and generator.random() < 0.4:
            parent.add_variation(other, comment=words)
        if node.board().is_game_over():
            break
    return str(game)


def random_sgf(generator, words):
    game = sgf.Sgf_game(7)
    node, points = game.root, generator.sample([(r, c) for r in (0, 2, 4) for c in (1, 3, 5)], 9)
    for name, value in {"PB": words, "C": words, "RE": "W+11", "RU": "AGA", "KM": 0.5}.items():
        node.set(name, value)
    for number in range(generator.randrange(1, 7)):
        parent, node = node, node.new_child()
        node.set_move("bw"[number % 2], points[number])
        node.set(*generator.choice((("C", words), ("TR", {points[0]}))))
        if generator.random() < 0.4:
            parent.new_child().set_move("bw"[number % 2], points[-1])
    return game.serialise()


@settings(max_examples=25, deadline=None)
@given(st.randoms(use_true_random=True), WORDS, st.integers(0, 7))
def test_python_chess_finds_all_of_a_pgn_again(generator, words, plies):
    before = pgn_game(text := random_pgn(generator, words))
    game, record = opened(text)
    after = pgn_game(text_as("pgn", game, record))
    assert (after.headers, pgn_tree(after)) == (before.headers, pgn_tree(before))

    board = [before, *before.mainline()][: plies + 1][-1].board()
    known = {line for line, *_ in pgn_lines(before)}
    new = [move for move in board.legal_moves if (*board.move_stack, move) not in known][:1]
    branched = played_on(game, record, plies, " ".join(move.uci() for move in new))
    after = pgn_game(text := text_as("pgn", game, branched))
    assert list(after.mainline_moves()) == [*board.move_stack, *new]
    assert pgn_lines(after) >= pgn_lines(before)
    assert after.headers["Annotator"] == before.headers["Annotator"]
    assert opened(text)[1].position == branched.position


@settings(max_examples=40, deadline=None)
@given(st.randoms(use_true_random=True), WORDS, st.integers(0, 7), st.sampled_from(["", "g7 a7"]))
def test_sgfmill_finds_all_of_an_sgf_again(generator, words, plies, moves):
    before = sgf.Sgf_game.from_bytes(data := random_sgf(generator, words))
    game, record = opened(data)
    after = sgf.Sgf_game.from_bytes(text_as("sgf", game, record).encode())
    assert sgf_tree(after.root) == sgf_tree(before.root)

    branched = played_on(game, record, plies, moves)
    after = sgf.Sgf_game.from_bytes((text := text_as("sgf", game, branched)).encode())
    assert sgf_lines(after.root) >= sgf_lines(before.root)
    assert after.get_player_name("b") == before.get_player_name("b")
    assert (after.get_winner() == "w") == (branched.position == record.position)
    assert opened(text)[1].position == branched.position


@pytest.mark.parametrize(("plies", "moves"), [(9, "Nf6"), (8, ""), (7, "e6"), (2, "c4")])
def test_a_repetition_that_is_not_played_is_told_and_stays_when_play_goes_on(plies, moves, caplog):
    text = "1. d4 d5 2. Nc3 Nc6 3. Nb1 Nb8 4. Nc3 {again} Nc6 5. Nb1 Nb8 6. Nf3 h6 7. e3 {on} *"
    game, record = opened(text)
    assert "Left out: 4 of its 13 moves" in caplog.text
    assert record.comments == {6: "Not played here: Nc3 (again) Nc6 Nb1 Nb8", 9: "on"}
    branched = played_on(game, record, plies, moves)
    written = text_as("pgn", game, branched)
    assert pgn_lines(pgn_game(written)) >= pgn_lines(pgn_game(text))
    assert opened(written)[1].position == branched.position


@pytest.mark.parametrize(
    ("text", "plies", "moves", "line"),
    [
        ("(;SZ[5]B[aa];W[bb])", 0, "c3", "c3"),
        ("(;SZ[5];B[aa]W[bb];B[dd])", 1, "c3", "a5 c3"),
        ("(;SZ[5]HA[2]AB[bb][dd];W[aa])", 3, "c3", "c3"),
        ("(;SZ[5]HA[2];B[bb];B[dd];W[aa])", 3, "c3", "c3"),
        ("(;SZ[5];B[aa];B[bb])", 2, "c3", "a5 pass c3"),
        ("(;GM[11]SZ[4];B[a1];W[resign])", 1, "c3", "a1 c3"),
        ("(;EV[hex.x]SZ[4]SO[littlegolem];W[aa];B[bb])", 2, "c3", "a1 b2 c3"),
    ],
)
def test_an_odd_sgf_can_be_played_on(text, plies, moves, line):
    game, record = opened(text)
    assert moves_of(*opened(text_as("sgf", game, played_on(game, record, plies, moves)))) == line


@pytest.mark.parametrize(
    ("charset", "named", "name"),
    [
        ("euc_kr", "CA[euc-kr]", "이세돌"),
        ("euc_jp", "CA[EUC-JP]", "本因坊"),
        ("koi8_r", "CA[KOI8-R]", "Иван"),
        ("cp1251", "CA[windows-1251]", "Ольга"),
        ("iso8859_2", "CA[ISO-8859-2]", "Łukasz"),
        ("gbk", "CA[gb2312]", "柯洁"),
        ("latin-1", "", "Åke Öberg"),
        ("euc_kr", "", "박정환"),
        ("gbk", "", "聂卫平 马晓春"),
        ("cp932", "", "井山裕太"),
    ],
)
def test_a_name_survives_its_character_set(charset, named, name):
    game, record = opened(f"(;{named}SZ[9]PB[{name}];B[ee])".encode(charset))
    saved = sgf.Sgf_game.from_bytes(text_as("sgf", game, record).encode())
    assert (record.names[0], saved.get_player_name("b")) == (name, name)


@pytest.mark.parametrize(
    ("charset", "name"),
    [
        ("cp1251", "Карпов"),
        ("gbk", "丁立人 侯逸凡"),
        ("cp1252", "Väänänen Þórðarson"),
        ("utf-8", "¡¡a ¡¡b"),
    ],
)
def test_a_name_in_a_pgn_survives_its_character_set(charset, name):
    game, record = opened(f'[White "{name}"]\n\n1. e4 *'.encode(charset))
    assert pgn_game(text_as("pgn", game, record)).headers["White"] == name


@pytest.mark.parametrize(
    ("data", "moves"),
    [
        ("(TE[Cup]\nSZ[9]\n;B[cc];W[gg])", "c7 g3"),
        ("(;SZ[2]KM[7.5];B[aa])", "a2"),
        ("[Site „Bonn“]\n\n1. d4 ( $2 $14\n1. a3 ) Nf6!N 2. c4TN ∞ e6= *", "d4 Nf6 c4 e6"),
        ('[FEN "8/P6k/8/8/8/8/7P/K7 w - - 0 1"]\n1. a8N Kg6N *', "a8=N Kg6"),
        ("4k3/8/8/8/8/8/8/R3K3 w - - c1;", ""),
        ("4k3/8/8/8/8/8/8/R3K3 w - - bm Ra8; c3; c4 quiet;", ""),
        ("4k3/8/8/8/8/8/8/R3K3 w - - 3 9 [1.0]", ""),
        ("4k3/8/8/8/8/8/8/R3K3 b - - [1/2-1/2];", ""),
        ('[Red "甲"]\n1. 炮二平五 馬８進７ *'.encode("big5"), "h2e2 h9g7"),
        ('[Red "甲"]\n1. 炮二平五 马８进７ *'.encode("gbk"), "h2e2 h9g7"),
        (
            '[Game "Chinese Chess"]\n[FEN "rheakaehr/9/1c5c1/p1p1p1p1p/9/9/P1P1P1P1P/1C5C1/9/'
            'RHEAKAEHR r"]\n1. C2.5 *',
            "h2e2",
        ),
    ],
    ids=lambda each: ascii(each)[:24],
)
def test_other_programs_habits_are_read_and_read_again_once_saved(data, moves):
    game, record = opened(data)
    assert moves_of(game, record) == moves
    assert opened(texts_of(game, record)[record.source.format])[1] == record


def test_one_game_of_a_match_keeps_its_cube():
    game, record = opened(text := (SAMPLES / "gnubg_match.mat").read_text(encoding="utf-8"))
    written = text_as("mat", game, record)
    assert "Doubles" in written
    assert written.split() == text[text.index(" point match") - 1 : text.index("Game 2")].split()
    assert opened(written)[1] == record
    assert texts_of(game, played_on(game, record, 2)).keys() == {"json"}


def test_our_own_pgn_has_its_further_tags_in_ascii_order():
    game = load_game("crazyhouse")
    record = GameRecord("crazyhouse", Position(fen="k7/8/1K6/8/8/8/8/7R[] w - - 0 1"))
    lines = text_as("pgn", game, played_on(game, record, 0, "Rh8")).splitlines()
    tags = [line[1:].split()[0] for line in lines if line.startswith("[")]
    assert tags[7:] == ["FEN", "SetUp", "Termination", "Variant"]


def test_the_sample_of_version_4_holds_its_players_result_and_file():
    record = read_saved_game(path := SAMPLES / "saved_game_v4.json")
    game = load_game(record.game)
    assert record.players == (Player("Honinbo"), Player("Inoue", "random"))
    assert (record.result.winner, record.result.reason) == (1, "won by resignation")
    assert (moves_of(game, record), record.handicap) == ("e5 g3 c7", 2)
    assert record.title(game) == "go(board_size=9,komi=0.5,handicap=2)"
    assert len(sgf.Sgf_game.from_string(text_as("sgf", game, record)).root[0]) == 2
    assert saved_text(record) == path.read_text()


_JSON = st.recursive(
    st.none() | st.integers(-1, 9) | st.text(max_size=3),
    lambda inner: (
        st.lists(inner, max_size=2)
        | st.dictionaries(st.sampled_from(["name", "text", "format", "1", "returns"]), inner)
    ),
    max_leaves=4,
)


@settings(max_examples=60, deadline=None)
@given(st.data())
def test_a_damaged_saved_game_is_refused_or_saved_again(data):
    document = json.loads((SAMPLES / "saved_game_v4.json").read_text())
    key = data.draw(st.sampled_from(sorted(document.keys() - {"game", "fen", "actions"})))
    try:
        record = record_from(document | {key: data.draw(_JSON)}, Path("saved"))
    except InputError:
        return
    assert "json" in texts_of(load_game(record.game), record)


@pytest.mark.parametrize("tags", ['[White "A"]\n\n', ""])
def test_a_comment_above_a_pgn_is_kept(tags):
    game, record = opened(text := f"; by post\n{{Rain.}}\n{tags}1. d4 d5 *\n")
    assert (record.comments, text_as("pgn", game, record)) == ({0: "Rain."}, text)
    branched = text_as("pgn", game, played_on(game, record, 1, "f5"))
    assert (opened(branched)[1].comments, "; by post" in branched) == ({0: "Rain."}, True)


def test_comments_between_two_games_are_parted_at_a_blank_line():
    text = '[Round "1"]\n1. d4 * {Dull.}\n\n{Sharp.}\n[Round "2"]\n1. g4 *'
    saved = [text_as("pgn", *opened(text, index)) for index in (0, 1)]
    assert saved == [f"{game}\n" for game in text.split("\n\n")]


def test_the_roll_after_an_unfinished_match_game_does_not_stop_it_being_saved():
    text = " 1 point match\n\n Game 1\n Ann : 0    Bo : 0\n  1) 31: 8/5 6/5\n"
    game, record = opened(text)
    assert text_as("mat", game, played_on(game, record, 2, "42")) == text
