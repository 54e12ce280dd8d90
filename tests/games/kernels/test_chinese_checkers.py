"""The ends of chinese checkers, which random games do not reach."""

import functools

import numpy as np
import pytest

import spiel_bai
from spiel_bai.compiled.interface import CAREFUL, TERMINAL
from tests.games.kernels.driver import Driver
from tests.support import after


@functools.cache
def _race(players):
    """The moves of a game of `bai` against itself."""
    state = after(f"chinese_checkers(players={players})")
    bot = spiel_bai.make_bot("bai(samples=30)", state.get_game(), 0)
    while not state.is_terminal():
        state.apply_action(bot.step(state))
    return state.history()


@pytest.mark.parametrize("players", [3, 4, 6])
def test_a_race_is_won_as_in_openspiel(players):
    driver = Driver(f"chinese_checkers(players={players})")
    state = after(driver.game)
    position = driver.enter(state)
    for action in _race(players):
        assert driver.legal(position) == state.legal_actions()
        mover, last = state.current_player(), driver.enter(state)
        state.apply_action(action)
        next_mover = driver.play(position, action)
    assert max(state.returns()) == players - 1
    assert next_mover == TERMINAL
    assert driver.space.outcome[0] == (mover == 0)
    assert driver.play(last, action) == TERMINAL
    assert driver.space.outcome[0] == 1


def test_rollouts_near_the_goal_have_the_law_of_random_moves():
    driver = Driver("chinese_checkers(players=3)")
    position = driver.enter(after(driver.game, *_race(3)[:-1]))
    ours, theirs = (
        np.array(values) == 1
        for values in (driver.values(position, 2000), driver.random_games(position, 2000))
    )
    assert 0.01 < theirs.mean() < 0.9
    assert ours.mean() == pytest.approx(theirs.mean(), abs=4 * (theirs.mean() / 1000) ** 0.5)


@pytest.mark.parametrize("players", [3, 6])
def test_careful_rollouts_end_with_a_winner(players):
    driver = Driver(f"chinese_checkers(players={players})")
    values = driver.values(driver.enter(after(driver.game)), 200, CAREFUL)
    assert values.count(1 / players) < 10
    assert 0 < values.count(1) < 200
