"""A small value and policy network in plain numpy, to show what `network=` takes.

    spiel-bai tournament connect_four "bai(network=games/network.py:trained)" mcts --samples 200

It learns from random games, so it is weak. A PyTorch or JAX model goes in the same place.
"""

import random

import numpy as np
import pyspiel


class Network:
    """One hidden layer, and two heads."""

    def __init__(self, game: pyspiel.Game, hidden: int = 64, seed: int = 0) -> None:
        generator, inputs = np.random.default_rng(seed), game.observation_tensor_size()
        self.first = generator.normal(0, inputs**-0.5, (inputs, hidden))
        self.value_head = np.zeros(hidden)
        self.policy_head = np.zeros((hidden, game.num_distinct_actions()))

    def __call__(
        self, observations: np.ndarray, masks: np.ndarray
    ) -> tuple[np.ndarray, np.ndarray]:
        """Player 0's utilities, from -1 to 1, and a row of priors for each position."""
        hidden = self._hidden(observations)
        logits = np.where(masks, hidden @ self.policy_head, -np.inf)
        weights = np.exp(logits - logits.max(axis=1, keepdims=True))
        return np.tanh(hidden @ self.value_head), weights / weights.sum(axis=1, keepdims=True)

    def _hidden(self, observations: np.ndarray) -> np.ndarray:
        return np.maximum(observations.reshape(len(observations), -1) @ self.first, 0)

    def learn(
        self,
        observations: np.ndarray,
        masks: np.ndarray,
        actions: np.ndarray,
        won: np.ndarray,
        results: np.ndarray,
    ) -> None:
        """One step of gradient descent, towards these results and the actions of those who won."""
        hidden, (values, policy_errors) = self._hidden(observations), self(observations, masks)
        value_errors, rate = values - results, 0.1 / len(results)
        policy_errors[np.arange(len(actions)), actions] -= 1
        policy_errors[~won] = 0
        errors = np.outer(value_errors, self.value_head) + policy_errors @ self.policy_head.T
        self.first -= rate * observations.T @ (errors * (hidden > 0))
        self.value_head -= rate * hidden.T @ value_errors
        self.policy_head -= rate * hidden.T @ policy_errors


def trained(game: pyspiel.Game, games: int = 2_000) -> Network:
    """A spec that names this calls it with the game, since its first parameter is `game`."""
    generator, rows = random.Random(0), []
    for _ in range(games):
        state, turns = game.new_initial_state(), []
        while not state.is_terminal():
            action = generator.choice(state.legal_actions())
            if state.is_player_node():
                turn = state.observation_tensor(), state.legal_actions_mask(), action
                turns.append((state.current_player(), turn))
            state.apply_action(action)
        returns = np.sign(state.returns())
        rows += [(*turn, returns[mover] > 0, returns[0]) for mover, turn in turns]
    generator.shuffle(rows)
    network, columns = Network(game), [np.array(column) for column in zip(*rows, strict=True)]
    for start in range(0, len(rows), 32):
        network.learn(*(column[start : start + 32] for column in columns))
    return network
