"""2048's board and notation. OpenSpiel's own next state is what a slide is checked against."""

import collections
import random

import pytest
from rich.color import Color

from spiel_bai import InputError
from spiel_bai.adapters.game_strings import load_game, supported_game
from spiel_bai.games.spec.registry import spec_of
from spiel_bai.records.notation import line_names
from spiel_bai.reports.boards import board_of, board_view
from tests.games.positions import marks, play_moves

GAME = load_game("2048")


def random_states(game):
    generator, state = random.Random(0), game.new_initial_state()
    while not state.is_terminal():
        yield (state := state.child(generator.choice(state.legal_actions())))


@pytest.mark.parametrize(
    "text",
    [
        "2@a1 2@c1 right 4@b3 down 2@a1",
        "2a1 2C1 R 4b3 d 2a1",
        "a1=2, c1=2, →, b3=4, ↓, a1=2",
        "2 added to row 1, column 1; 2@c1; Right; 4@b3; Down; 2@a1",
    ],
)
def test_moves_and_new_tiles_give_a_position(text):
    state = play_moves(GAME, text)
    assert marks(state) == {"a1": "2", "b4": "4", "d4": "4"}
    assert board_of(state).sides[0].score == 4
    written = line_names(GAME.new_initial_state(), state.history())
    assert " ".join(written) == "2@a1 2@c1 right 4@b3 down 2@a1"


def test_the_new_tile_is_marked_until_the_next_move():
    assert "[4]" in board_view(play_moves(GAME, "2a1 2c1 right 4b3")).plain
    assert "[" not in board_view(play_moves(GAME, "2a1 2c1 right 4b3 down")).plain


def test_slides_lead_to_openspiels_next_position():
    for state in random_states(GAME):
        for action, touch in board_of(state).moves.items():
            ends, after = dict(touch.slides), collections.Counter()
            for name, mark in marks(state).items():
                after[ends.get(name, name)] += int(mark)
            assert {name: str(sum_) for name, sum_ in after.items()} == marks(state.child(action))
            assert touch.direction == state.action_to_string(action).lower()


def test_a_slide_that_openspiel_wrongly_bars_is_explained():
    state = play_moves(GAME, "2a1 2b1 left 4b1")
    assert "Left" not in map(state.action_to_string, state.legal_actions())
    assert "bars left:" in board_view(state).plain
    assert "bars" not in board_view(play_moves(GAME, "4a1 4b1")).plain


def luminance(colour):
    """As WCAG 2 defines it."""
    parts = Color.parse(colour).get_truecolor().normalized
    linear = [c / 12.92 if c <= 0.04045 else ((c + 0.055) / 1.055) ** 2.4 for c in parts]
    return 0.2126 * linear[0] + 0.7152 * linear[1] + 0.0722 * linear[2]


def test_each_tile_has_its_own_legible_paint():
    figures = board_of(GAME.new_initial_state()).style.figures
    paints = [figures[str(2**power)].paint for power in range(1, 18)]
    assert len({fill for fill, _ in paints}) == 17
    for paint in paints:
        dark, light = sorted(map(luminance, paint))
        assert (light + 0.05) / (dark + 0.05) >= 4.5, paint


def test_the_ending_says_whether_the_goal_was_made():
    won = play_moves(load_game("2048(max_tile=8)"), "4a1 4b1 left")
    *_, lost = random_states(GAME)
    reason = spec_of(GAME).finish.win
    assert reason(won) == "The 8 tile is made."
    assert not board_of(won).fresh
    *_, at_limit = random_states(load_game("2048(max_tile=3)"))
    assert "limit on its length" in reason(at_limit)
    assert (
        reason(lost) == f"No move is left. The largest tile is {max(map(int, str(lost).split()))}."
    )


@pytest.mark.parametrize("goal", [2, 0, -8])
def test_a_goal_that_leaves_no_game_is_refused(goal):
    with pytest.raises(InputError, match="Give a larger tile"):
        supported_game(f"2048(max_tile={goal})")
