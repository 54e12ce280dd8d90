import pytest

from spiel_bai.adapters.game_strings import load_game
from spiel_bai.records.notation import apply_moves, line_names, parse_move
from spiel_bai.reports.boards import board_of
from tests.support import after, random_state

GAME = load_game("lines_of_action")


def owners(state):
    return {cell.name: cell.piece.owner for cell in board_of(state).cells if cell.piece}


def test_black_starts_on_the_ranks_and_white_on_the_files():
    black = {file + rank: 0 for file in "bcdefg" for rank in "18"}
    white = {file + rank: 1 for file in "ah" for rank in "234567"}
    assert owners(after(GAME)) == black | white


def test_an_opening_is_read():
    state = after(GAME)
    apply_moves(state, "1.c8-c6 a2-c2 2. d8-b6 a6-c4")
    assert [owners(state)[square] for square in ("c6", "c2", "b6", "c4")] == [0, 1, 0, 1]


@pytest.mark.parametrize("text", ["f8xh6", "f8:h6", "f8-h6", "f8h6"])
def test_a_capture_has_several_forms(text):
    assert line_names(after(GAME), [parse_move(after(GAME), text)]) == ["f8xh6"]


def test_a_move_touches_the_squares_that_it_changes():
    state = random_state(GAME, 20, seed=0)
    before, moves = owners(state), board_of(state).moves
    assert {touch.kind for touch in moves.values()} == {"move", "capture"}
    for action, ((source, target), kind, *_) in moves.items():
        expected = {square: owner for square, owner in before.items() if square != source}
        assert owners(state.child(action)) == expected | {target: state.current_player()}
        assert (kind == "capture") == (target in before)
