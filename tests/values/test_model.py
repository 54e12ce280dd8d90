"""The compiled network, its gradient and its inputs."""

import json
import random
import re
import zlib
from pathlib import Path

import numpy as np
import pyspiel
import pytest

from spiel_bai.adapters.kernel_simulator import KernelReader, covering_kernel
from spiel_bai.compiled.interface import value_children
from spiel_bai.compiled.jit import compiled
from spiel_bai.games.spec.registry import spec_of
from spiel_bai.values.fitting import NO_MATERIAL, AdamSettings, new_fit, set_targets, train_epoch
from spiel_bai.values.self_play import Experience
from spiel_bai.values.tensor_inputs import TensorReader, input_values, survey
from spiel_bai.values.value import LearntValue, canonical_name, simulator_with
from tests.games.kernels.test_contract import VARIANTS
from tests.support import SUPPORTED, after, random_state
from tests.values import reference

INPUTS = Path("tests/samples/value_inputs_v1.json")
KERNEL_GAMES = [name for name in SUPPORTED if covering_kernel(pyspiel.load_game(name))]


@compiled
def _children(space, position, count, values):
    return value_children(space, position, count, values)


def with_random_weights(game):
    """A kernel's simulator, its weights, and the reader of its inputs."""
    read = KernelReader(game, *covering_kernel(game))
    rows = 64 * len(read(game.new_initial_state())[0]) + 8
    weights = np.random.default_rng(0).normal(0, 0.1, (rows, 128)).astype(np.float32)
    facts = {"game": canonical_name(game), "games": 0, "seconds": 0, "seed": 0}
    value = LearntValue(**facts, _weights=weights, _thresholds=None)
    return simulator_with(value, game, None, (), kernel=True), weights, read


@pytest.mark.parametrize("text", ["othello", "einstein_wurfelt_nicht", "go(board_size=9)", "pig"])
def test_children_valued_together_have_the_values_that_numpy_gives_each(text):
    game = pyspiel.load_game(text)
    simulator, weights, read = with_random_weights(game)

    def expected(state):
        if state.is_terminal():
            return (1 + state.returns()[0]) / 2
        bits, turn = read(state)
        return reference.value(weights, reference.set_bits(bits), turn)

    for plies in range(0, 70, 3):
        state = random_state(game, plies, plies)
        position, actions = simulator.enter(state), state.legal_actions()
        assert simulator.exact_values(position[None])[0] == pytest.approx(expected(state), abs=1e-5)
        simulator.workspace.actions[: len(actions)] = actions
        _children(simulator.workspace, position, len(actions), values := np.zeros(len(actions)))
        assert values == pytest.approx([expected(state.child(a)) for a in actions], abs=1e-5)


def test_the_gradient_is_that_of_finite_differences():
    game = pyspiel.load_game("tic_tac_toe")
    simulator, weights, read = with_random_weights(game)
    bits, turn = read(random_state(game, 5, 0))
    inputs, network = reference.set_bits(bits), simulator.value_model
    fit = new_fit(
        np.arange(64 * len(bits)) // 64, for_mover=True, generator=np.random.default_rng()
    )
    records = Experience(bits[None].copy(), np.array([turn]), np.zeros(1), np.zeros(1))
    adam, order = AdamSettings(1, 0.0, 0.0, 0.0), np.zeros(1, np.int64)
    train_epoch(network.model, network.weights, fit, adam, records, np.array([0.9]), order)

    def loss(row, unit, step):
        moved = weights.astype(float)
        moved[row, unit] += step
        value = reference.value(moved, inputs, turn)
        return -0.9 * np.log(value) - 0.1 * np.log(1 - value)

    for row in (*inputs, 63, len(weights) - 8 + turn, len(weights) - 4 + turn):
        slopes = [(loss(row, unit, 1e-6) - loss(row, unit, -1e-6)) / 2e-6 for unit in range(128)]
        assert 10 * fit.means[row] == pytest.approx(slopes, abs=1e-5)  # Adam's first mean.


def test_targets_are_lambda_returns_less_the_luck_that_stop_at_the_end_of_a_game():
    simulator, weights, _ = with_random_weights(pyspiel.load_game("tic_tac_toe"))
    bits = np.zeros((4, len(weights) // 64), np.int64)
    bits[:, 0] = 1, 2, 4, 8
    results, luck = np.array([np.nan, np.nan, 1.0, 0.0]), np.array([0, 0.1, 0, 0])
    records, traces = Experience(bits, np.zeros(4, np.int64), results, luck), np.full(4, 0.8)
    set_targets(simulator.value_model.model, records, traces, NO_MATERIAL, targets := np.zeros(4))
    _, second, third = (reference.value(weights, [index], 0) for index in range(3))
    returns = [0.2 * second + 0.2 * 0.8 * third + 0.8**2 - 0.08, 0.2 * third + 0.8 - 0.1, 1, 0]
    assert targets == pytest.approx(returns)


def inputs_in_a_game(text):
    """For each position of a seeded game: its state, its inputs with a word to spare, its turn."""
    game, generator = pyspiel.load_game(text), random.Random(0)
    read, state = KernelReader(game, *covering_kernel(game)), game.new_initial_state()
    words = len(read._bits)
    while not state.is_terminal() and state.move_number() < 120:
        read._bits = np.full(words + 1, -12345)
        yield state, *read(state)
        state = state.child(generator.choice(state.legal_actions()))


@pytest.mark.parametrize("text", [t for t in VARIANTS if pyspiel.load_game(t).num_players() == 2])
def test_a_kernel_writes_all_of_its_inputs_and_no_more(text):
    for state, bits, turn in inputs_in_a_game(text):
        assert (bits == -12345).tolist() == [False] * (len(bits) - 1) + [True]
        assert turn in ((2, 3) if state.is_chance_node() else (state.current_player(),))


def digest(text):
    return zlib.crc32(str([(b.tolist(), turn) for _, b, turn in inputs_in_a_game(text)]).encode())


@pytest.mark.parametrize("text", KERNEL_GAMES)
def test_inputs_are_those_that_stored_values_were_trained_on(text):
    assert digest(text) == json.loads(INPUTS.read_text())[text]


def test_hex_shows_player_one_the_board_that_player_zero_would_have():
    game = pyspiel.load_game("hex(board_size=9)")
    read, state = KernelReader(game, *covering_kernel(game)), random_state(game, 31, 0)
    mirrored = [9 * (cell % 9) + cell // 9 for cell in state.history()]
    expected = sorted(mirrored[1::2] + [128 + cell for cell in mirrored[::2]])
    assert reference.set_bits(read(state)[0]).tolist() == expected


def test_banqi_shows_player_zeros_pieces_first_whatever_their_colour():
    game, planes = pyspiel.load_game("banqi"), spec_of(pyspiel.load_game("banqi")).planes
    red, black = (after(game, 5, piece, 6, 9 - piece) for piece in (1, 8))
    assert red.observation_tensor(0) != black.observation_tensor(0)
    shown = [planes(state, np.array(state.observation_tensor(0))) for state in (red, black)]
    assert (shown[0] == shown[1]).all()


@pytest.mark.parametrize(
    ("name", "worth"),
    [
        ("chess", {"p": 1, "n": 3, "b": 3.2, "r": 5, "q": 9}),
        ("crazyhouse", {"p": 1, "n": 2, "b": 2, "r": 2.5, "q": 4.5}),
        ("shogi", {"P": 0.5, "L": 1.5, "N": 1.5, "S": 2.5, "G": 3, "B": 4, "R": 5}),
        ("xiangqi", {"A": 1.5, "E": 1.5, "H": 3.5, "R": 8, "C": 4, "S": 1}),
    ],
)
def test_material_is_counted_as_the_states_text_shows_it(name, worth):
    game, leads = pyspiel.load_game(name), []
    thresholds, _ = survey(game, random.Random(0))
    (values, offset), read = input_values(game, thresholds), TensorReader(game, thresholds)
    for state in (random_state(game, 30, seed) for seed in range(30)):
        text = str(state) if name == "xiangqi" else str(state).split()[0]
        if name == "shogi":
            held = re.findall(r"(\d*)([A-Za-z])", str(state).split()[2])
            text += "".join(piece * int(count or 1) for count, piece in held)
        has_promoted = re.search("[HACEhace]" if name == "crazyhouse" else r"\+", text)
        if not has_promoted:
            leads.append(
                sum(v * (text.count(p) - text.count(p.swapcase())) for p, v in worth.items())
            )
            counted = offset + values[reference.set_bits(read(state)[0])].sum()
            assert counted == pytest.approx(leads[-1])
    assert len(set(leads)) > 3
