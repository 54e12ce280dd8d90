import random

import pyspiel
import pytest

from spiel_bai import InputError
from spiel_bai.records.formats.books import read_book
from spiel_bai.records.game_in_progress import GameInProgress
from spiel_bai.records.game_record import Forfeit, GameRecord, Result
from spiel_bai.records.positions import Position
from spiel_bai.records.saved import read_saved_game, saved_text
from spiel_bai.records.turns import typed_moves
from spiel_bai.tournament.stored_game import no_figures, record_of, stored_game
from tests.support import after


def begun(text, *actions, **options):
    record = GameRecord(text, Position(actions), opening=len(actions))
    return GameInProgress(pyspiel.load_game(text), record, random.Random(0), **options)


def test_a_game_with_dice_ends_as_openspiel_says_and_survives_storing():
    game = begun("pig(winscore=10)", 1)
    while not game.is_over:
        assert game.result() is None
        game.play(game.roll() if game.state.is_chance_node() else game.legal_actions[0])
    record = game.record()
    returns = after(record.game, *record.position.actions).returns()
    assert (record.opening, record.result) == (1, Result("finished", returns))
    assert record.result.winner == returns.index(1)
    details = {"players": "ab", "entries": (0, 1), "figures": no_figures(), "raised": None}
    assert record_of(stored_game(record, game_id=0, **details)) == record


def test_undo_takes_back_a_seats_last_move_and_what_followed():
    game = begun("mancala", 3, 1, 8)  # The first move earns another.
    game.undo(0)
    assert game.actions == game.state.history() == [3]
    with pytest.raises(InputError, match="no move to take back"):
        game.undo(1)


def test_an_illegal_action_changes_nothing():
    game = begun("tic_tac_toe", 4)
    with pytest.raises(InputError, match="Action 2, 4, is not legal"):
        game.play(4)
    assert game.record().position.actions == (4,)


def test_nothing_follows_a_resignation_until_a_move_is_taken_back():
    game = begun("tic_tac_toe", 4)
    game.resign()
    for resigned in (game, GameInProgress(game.game, game.record())):
        with pytest.raises(InputError, match="ended by resignation"):
            resigned.play(0)
        with pytest.raises(InputError, match="game is over"):
            resigned.resign()
        assert (resigned.actions, resigned.result()) == ([4], Result("resigned", [1, -1]))
    game.undo(0)
    game.play(0)
    assert (game.actions, game.result()) == ([0], None)


def test_the_limit_counts_from_the_opening():
    game = begun("connect_four", 3, 3, max_plies=1)
    assert not game.is_over
    game.play(0)
    assert game.result() == Result("cut_short", [0, 0])


def test_a_forfeit_gets_the_lowest_utility():
    result = Result.forfeited(
        pyspiel.load_game("dots_and_boxes(utility_margin=true)"), Forfeit(1, "")
    )
    assert (result.returns, result.winner) == ([4, -4], 0)


@pytest.mark.parametrize(
    ("returns", "winners", "winner"),
    [
        ([-1, 2, -1], [1], 1),
        ([0.5, -1, 0.5], [0, 2], None),
        ([0, 0, 0], [], None),
        ([1076], [], None),
    ],
)
def test_a_win_may_be_shared_and_needs_a_loser(returns, winners, winner):
    result = Result("finished", returns)
    assert (result.winners, result.winner) == (winners, winner)


def test_the_others_share_what_a_resigning_player_loses():
    game = begun("pig(players=3)", 1)
    game.resign()
    record = game.record()
    assert record.result == Result("resigned", [0.25, -0.5, 0.25])
    assert (record.result.quitter, record.result.winners, len(record.players)) == (1, [0, 2], 3)


def test_a_lone_player_keeps_the_score_when_cut_short_but_not_by_forfeit():
    game = begun("morpion_solitaire", max_plies=2)
    while not game.is_over:
        game.play(game.legal_actions[0])
    assert game.result() == Result("cut_short", [2])
    assert Result.forfeited(pyspiel.load_game("cliff_walking"), Forfeit(0, "")).returns == [-199]


@pytest.mark.parametrize("name", ["leduc_poker(players=3)", "hearts", "phantom_ttt", "blackjack"])
def test_a_game_with_hidden_information_is_recorded_saved_and_read_as_a_book(name, tmp_path):
    game, generator = begun(name), random.Random(0)
    while not game.is_over:
        game.play(generator.choice(game.legal_actions))
    record, path = game.record(), tmp_path / "game"
    path.write_text(saved_text(record))
    assert read_saved_game(path) == record
    path.write_text(typed_moves(game.game.new_initial_state(), game.actions))
    assert read_book(path).read(game.game, 0).position == record.position
