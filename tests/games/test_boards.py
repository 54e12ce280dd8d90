"""What every game's board and notation promise. A game's own tests check what its pieces are."""

import contextlib
import functools
import json
import random
from typing import get_args

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from spiel_bai import InputError
from spiel_bai.adapters.game_strings import load_game
from spiel_bai.games.spec.board import held
from spiel_bai.games.spec.style import Colour
from spiel_bai.records.notation import apply_moves, line_names, parse_move
from spiel_bai.records.positions import Position
from spiel_bai.records.spellings import Spellings
from spiel_bai.records.turns import turn_names
from spiel_bai.reports.boards import board_of, board_view, last_move
from spiel_bai.reports.frames import frame_of
from tests.support import SUPPORTED

OTHER_SIZES = [
    "amazons(board_size=6)",
    "backgammon(hyper_backgammon=true)",
    "banqi(max_no_progress=2)",
    "breakthrough(rows=12,columns=3)",
    "checkers(rows=10,columns=10)",
    "checkers(rows=7,columns=7)",
    "chess(chess960=true)",
    "chinese_checkers(max_moves=7)",
    "clobber(rows=11,columns=25)",
    "connect_four(rows=5,columns=12)",
    "crazyhouse(chess960=true,king_of_hill=true,insanity=3)",
    "cursor_go(board_size=5,max_cursor_moves=2)",
    "dots_and_boxes(num_rows=10,num_cols=3)",
    "go(board_size=19,handicap=4)",
    "go(board_size=5,komi=0.5)",
    "havannah(board_size=4,swap=true,ansi_color_output=true)",
    "hex(board_size=3,swap=true,string_rep=explicit)",
    "hex(num_rows=12,num_cols=3)",
    "hive(board_size=3,uses_mosquito=false,uses_pillbug=false)",
    "lines_of_action(max_game_length=5)",
    "maedn(twoPlayersOpposite=false)",
    "mnk(m=28,n=2,k=4)",
    "nim(pile_sizes=40;0;2,is_misere=false)",
    "oware(num_houses_per_player=28)",
    "pig(piglet=true,winscore=5)",
    "quoridor(board_size=4,wall_count=0)",
    "y(board_size=28)",
    "yacht(num_dice=2,dice_sides=12,sort_dice=true)",
]
OTHER_SEATS = [
    "2048",
    *(f"chinese_checkers(players={players})" for players in (3, 4, 6)),
    *(f"maedn(players={players})" for players in (3, 4)),
    *(f"pig(players={players})" for players in (3, 10)),
    *(f"quoridor(players={players},board_size={size})" for players, size in ((3, 4), (4, 9))),
    *(f"yacht(players={players},num_dice=2)" for players in (1, 3, 10)),
]
DEFAULTS = [*SUPPORTED, "python_tic_tac_toe", *OTHER_SEATS]
GAMES = [*DEFAULTS, *OTHER_SIZES]
PLIES, CHECKED_STATES = 120, 10


@functools.cache
def random_game(name):
    """The actions of a game, and some of its states, the first few and the last among them."""
    generator, states = random.Random(0), [load_game(name).new_initial_state()]
    while len(states) <= PLIES and not states[-1].is_terminal():
        states.append(states[-1].child(generator.choice(states[-1].legal_actions())))
    return states[-1].history(), [
        *states[:3],
        *states[3 :: 1 + len(states) // CHECKED_STATES],
        states[-1],
    ]


@pytest.mark.parametrize("name", GAMES)
def test_each_moves_name_and_label_read_back_as_that_move(name):
    for state in random_game(name)[1]:
        spellings = Spellings(state)
        for action in state.legal_actions():
            for text in (spellings.names[action], spellings.labels[action]):
                assert spellings.matches(text) == [action], (state.history(), text)
        if shown := list(spellings.names.items())[-1:]:
            assert parse_move(state, shown[0][1]) == shown[0][0]


@pytest.mark.parametrize("name", GAMES)
def test_a_written_game_reads_back(name):
    actions, (start, *_) = random_game(name)
    for text in {" ".join(written(start, actions[:24])) for written in (line_names, turn_names)}:
        assert apply_moves(start.clone(), text) == actions[:24], text


@pytest.mark.parametrize("name", GAMES)
def test_each_move_touches_cells_of_the_board(name):
    for state in random_game(name)[1]:
        board = board_of(state)
        names = {cell.name for cell in board.cells}
        assert len(names) == len({cell.place for cell in board.cells}) == len(board.cells)
        assert list(board.moves) == (state.legal_actions() if state.is_player_node() else [])
        for touch in board.moves.values():
            hand = board.sides[state.current_player()].hand
            assert set(touch.cells) <= names | {held(piece.mark) for piece in hand}
        assert len({side.name for side in board.sides}) == len(board.sides) == state.num_players()
        assert 0 < len(board.help) <= 80


@pytest.mark.parametrize("name", GAMES)
def test_a_picture_has_the_moves_and_pieces_of_the_text(name):
    for state in random_game(name)[1]:
        board, frame = board_of(state), json.loads(json.dumps(frame_of(state)))
        cells = {cell["name"]: cell for cell in frame["board"]["cells"]}
        assert len(cells) == len(frame["board"]["cells"])
        assert [move["action"] for move in frame["moves"]] == sorted(
            board.moves, key=lambda action: board.moves[action].rank
        )
        for move in frame["moves"]:
            hand = {held(piece.mark) for piece in board.sides[frame["mover"]].hand}
            assert {*move["cells"], *(move["lands"] or ())} <= cells.keys() | hand
        renamed = board.pictured().renamed
        for cell in board.cells:
            assert (
                cell.piece is None
                or cells[renamed.get(cell.name, cell.name)]["piece"]["owner"] == cell.piece.owner
            )
        assert len(set(frame["sides"])) == state.num_players()
        colours = frame["board"]["style"]["colours"]
        assert len(colours) == state.num_players()
        assert len(set(colours)) == len(colours) or set(colours) == {"grey"}  # Banqi's, at first.


@pytest.mark.parametrize("name", DEFAULTS)
def test_a_side_that_is_called_by_a_colour_has_it(name):
    board = board_of(random_game(name)[1][-1]).pictured()
    for side, colour in zip(board.sides, board.style.colours, strict=True):
        assert side.name.lower() == colour or side.name.lower() not in get_args(Colour)


@pytest.mark.parametrize("name", GAMES)
def test_the_last_move_is_marked(name):
    start = random_game(name)[1][0]
    for state in random_game(name)[1]:
        marked = last_move(start, state.history())
        if not state.is_terminal():
            assert set(marked) <= {cell.name for cell in board_of(state).cells}
            assert not marked or board_view(state, marked).plain != board_view(state).plain


@pytest.mark.parametrize("name", DEFAULTS)
def test_a_default_board_fits_80_columns_and_falls_back_to_ascii(name):
    for index, state in enumerate(random_game(name)[1]):
        view = board_view(state, seat=index % state.num_players(), ascii_only=index % 3 > 0)
        assert max(line.cell_len for line in view.split()) <= 80
        assert view.plain.isascii() or index % 3 == 0


@pytest.mark.parametrize("name", [*SUPPORTED, "2048", "chinese_checkers(players=3)"])
@settings(max_examples=6)
@given(data=st.data())
def test_a_mistyped_game_is_legal_moves_or_an_input_error(name, data):
    actions, (start, *_) = random_game(name)
    text = " ".join(turn_names(start, actions[: 1 if name == "yacht" else 6]))
    at, length = data.draw(st.integers(0, len(text))), data.draw(st.integers(0, 3))
    slip = data.draw(st.text(text + "0-/x*@():.²", max_size=4))
    with contextlib.suppress(InputError):
        played = apply_moves(start.clone(), text[:at] + slip + text[at + length :])
        assert Position(tuple(played)).state(start.get_game()).history() == played
