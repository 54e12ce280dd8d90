"""A game gets a kernel by its home alone, even one with chance and with rules that read history."""

import dataclasses
import random

import pytest

import spiel_bai
from spiel_bai.games import pig
from tests.kernels.driver import Driver, moves_of
from tests.support import after, exact_value

PIG = "pig(diceoutcomes=2,winscore=4,horizon=7)"


@pytest.fixture(autouse=True)
def home_with_a_kernel(monkeypatch):
    monkeypatch.setattr(
        pig, "HOME", dataclasses.replace(pig.HOME, kernel="tests.kernels.toy_kernel")
    )


def test_its_moves_and_chances_are_openspiels():
    driver, generator = Driver(PIG), random.Random(0)
    assert driver.simulator.can.is_compiled
    for _ in range(50):
        state = after(driver.game)
        position = driver.simulator.enter(state)
        while not state.is_terminal():
            assert driver.legal(position) == moves_of(state)
            state.apply_action(action := generator.choice(state.legal_actions()))
            assert driver.play(position, action) == state.current_player()
        assert driver.space.outcome[0] == (state.returns()[0] + 1) / 2


@pytest.mark.parametrize("spec", ["lucb(depth=20)", "bai(epsilon=0)", "mfuct(exploration=3)"])
def test_searches_tell_apart_states_that_differ_only_in_history(spec):
    early, late = after(PIG), after(PIG, 1, 1, 1, 1)
    assert str(early) == str(late)
    for state in (early, late):
        decision = spiel_bai.make_bot(spec, state.get_game(), 0, samples=20_000).search(state)
        for move in decision.moves:
            assert (
                move.lower - 1e-9 <= exact_value(state.child(move.action), 0) <= move.upper + 1e-9
            )
