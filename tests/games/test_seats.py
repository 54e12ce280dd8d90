"""Boards with other numbers of players than two. `test_boards.py` has what all boards promise."""

import collections

import pytest

from spiel_bai import InputError
from spiel_bai.adapters.game_strings import load_game, supported_game
from spiel_bai.games.spec.registry import spec_of
from spiel_bai.records.notation import names_of
from spiel_bai.reports.boards import board_of, player_name
from spiel_bai.reports.frames import frame_of
from tests.games.positions import marks, play_moves
from tests.support import random_state


def played(name, text=""):
    return play_moves(load_game(name), text)


@pytest.mark.parametrize("name", ["catch", "kuhn_poker(players=3)", "pig(players=10)"])
def test_each_seat_has_its_own_name_and_colour(name):
    state = played(name)
    names = [player_name(state, seat) for seat in range(state.num_players())]
    assert frame_of(state)["sides"] == [f"player {seat}" for seat in range(len(names))]
    assert frame_of(state)["sides"] == [name.plain for name in names]
    assert len({name.style for name in names}) == len(names)


@pytest.mark.parametrize("name", ["yacht(players=0)", "yacht(players=11)", "quoridor(players=1)"])
def test_a_number_of_players_that_the_rules_lack_is_refused(name):
    with pytest.raises(InputError, match=r"cannot have players=\d+. Give from \d to \d+"):
        supported_game(name)


def test_pig_shows_every_score():
    state = played("pig(players=3)", "roll 4 hold roll 1 roll 6 roll 2 hold")
    assert [side.score for side in board_of(state).sides] == [4, 0, 8]


def test_yacht_fills_the_movers_column():
    state = played("yacht(players=3,num_dice=2)", "roll 11 ones roll 23 threes roll 66 sixes")
    assert [side.score for side in board_of(state).sides] == [2, 3, 12]
    assert marks(state) == {"player 0 ones": "2", "player 1 threes": "3", "player 2 sixes": "12"}


@pytest.mark.parametrize("players", [3, 4])
def test_maedn_has_its_pieces_where_openspiel_has(players):
    state = random_state(load_game(f"maedn(players={players})"), 300, 0)
    rows = str(state).splitlines()[:11]
    theirs = {
        (x // 2, y): int(mark) - 1
        for y, row in enumerate(rows)
        for x, mark in enumerate(row)
        if mark.isdigit()
    }
    assert {cell.place: cell.piece.owner for cell in board_of(state).cells if cell.piece} == theirs


@pytest.mark.parametrize("players", [2, 3, 4, 6])
def test_a_goal_in_chinese_checkers_faces_its_owners_home(players):
    cells = board_of(played(f"chinese_checkers(players={players})")).cells
    homes = {cell.place: cell.piece.owner for cell in cells if cell.piece}
    goals = {cell.place: cell.owner for cell in cells if cell.owner is not None}
    assert collections.Counter(homes.values()) == dict.fromkeys(range(players), 10)
    assert goals == {(10 - x, 16 - y): owner for (x, y), owner in homes.items()}


def test_a_chain_of_hops_stops_when_the_next_of_three_players_moves():
    game, before = "chinese_checkers(players=3)", "d5-e5 m14-m13 m8-m9 b5-d5-"
    assert played(game, before).current_player() == 0
    short, full = (played(game, f"{before} {stop} m15-m14") for stop in ("", "stop"))
    assert short.history() == full.history()


def test_quoridors_pawns_move_clockwise():
    state = played("quoridor(players=4)", "e8 b5 e2 h5 a1h")
    assert marks(state).items() >= {"e8": "x", "b5": "y", "e2": "o", "h5": "z"}.items()
    sides = board_of(state).sides
    assert [side.goal.split()[-1] for side in sides] == ["1", "9", "i", "a"]
    assert [side.hand[0].number for side in sides] == [9, 10, 10, 10]


def test_in_quoridor_the_ending_says_that_openspiel_pays_another_player():
    state = played("quoridor(players=3,board_size=3)", "a3 b2 a1 b3 c2")
    assert state.full_history()[-1].player == 2
    assert state.returns() == [-0.5, 1, -0.5]
    assert "for each other" in spec_of(state.get_game()).finish.win(state)


def test_a_pawn_that_is_shut_in_is_shown_to_pass():
    state = played("quoridor(players=3,board_size=3)", "b2v b2 a2v")
    assert list(names_of(state).values()) == ["pass"]
    assert [move["cells"] for move in frame_of(state)["moves"]] == [[]]


def test_a_square_that_two_jumps_reach_is_one_move():
    state = played("quoridor(players=3,board_size=3)", "b2 b1v b2h")
    assert state.legal_actions() == [0, 0, 20]
    assert sorted(move["name"] for move in frame_of(state)["moves"]) == ["a1", "a3"]
