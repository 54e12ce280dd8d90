"""What random games of yacht seldom show: each box's points, and a turn that decides the game."""

import itertools
import re

import numpy as np
import pytest

import spiel_bai
from spiel_bai.compiled.interface import PLIES
from spiel_bai.games.yacht.kernel import CARDS
from tests.games.kernels.driver import Driver
from tests.support import after

KEEP_ALL, FIRST_BOX, BOXES = 0, 32, 12


def _roll(faces, sides=6):
    return sum((face - 1) * sides**die for die, face in enumerate(faces))


@pytest.mark.parametrize(("dice", "sides"), [(5, 6), (6, 4), (5, 7)])
def test_every_roll_scores_as_in_openspiel(dice, sides):
    driver = Driver(f"yacht(players=3,num_dice={dice},dice_sides={sides})")
    for faces in itertools.combinations_with_replacement(range(sides, 0, -1), dice):
        state = after(driver.game, _roll(faces, sides), KEEP_ALL)
        kept = driver.enter(state)
        for box in state.legal_actions():
            driver.play(position := kept.copy(), box)
            total = re.search(r"total: (\d+)", str(state.child(box)))[1]
            assert position[CARDS] >> BOXES == int(total)


def _last_turn(game):
    """All have rolled the same, and the last player wins only by a yacht."""
    turn = _roll([1, 2, 3, 4, 6]), KEEP_ALL
    moves = [move for box in range(BOXES) for move in (*turn, FIRST_BOX + box) * 3]
    return after(game, *moves[:-3], _roll([6, 6, 6, 6, 6]))


@pytest.mark.parametrize("moves", [(), (1,), (1, 5)])
def test_a_rollout_goes_on_from_the_middle_of_a_turn(moves):
    driver = Driver("yacht(players=3)")
    state = _last_turn(driver.game)
    for move in moves:
        state.apply_action(move)
    position = driver.enter(state)
    ours, theirs = (
        driver.values(position, 20_000, wants=PLIES),
        driver.random_games(position, 20_000),
    )
    assert set(ours) == set(theirs) != {0.5}
    assert np.mean(ours) == pytest.approx(np.mean(theirs), abs=0.006)


@pytest.mark.parametrize("spec", ["bai", "mfuct"])
def test_a_growing_search_rolls_out_from_a_roll_of_five_dice(spec):
    state = after("yacht(players=3)", _roll([6, 6, 6, 6, 6]), KEEP_ALL)
    decision = spiel_bai.make_bot(spec, state.get_game(), 0, samples=3000).search(state)
    assert state.action_to_string(decision.action) == "Score in Yacht"
    assert decision.nodes == 1 + BOXES
