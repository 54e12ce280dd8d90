"""Learns a value by self-play: a round of games, then a pass over it and some earlier ones."""

import collections
import dataclasses
import logging
import math
import random
import time
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import pyspiel

from spiel_bai.adapters.faults import game_faults
from spiel_bai.adapters.kernel_simulator import covering_kernel, input_words
from spiel_bai.adapters.rollouts import ply_limit
from spiel_bai.adapters.support import has_dice, require_supported, require_two_player_zero_sum
from spiel_bai.compiled.interface import CHANCE_TURN
from spiel_bai.core.budget import UNLIMITED
from spiel_bai.core.errors import InputError
from spiel_bai.core.options import checked, positive, seed_number, whole
from spiel_bai.games.spec.registry import spec_of
from spiel_bai.values.fitting import (
    NO_MATERIAL,
    AdamSettings,
    Material,
    new_fit,
    set_targets,
    train_epoch,
)
from spiel_bai.values.model import new_weights
from spiel_bai.values.self_play import Experience, SelfPlaySettings, new_experience, play_games
from spiel_bai.values.tensor_inputs import Thresholds, input_values, survey
from spiel_bai.values.value import LearntValue, canonical_name, simulator_with

DEFAULT_SECONDS = 60.0
_LAST_RATE = 0.03
"""The learning rate falls linearly to this share of its first value."""
_KEPT_BYTES = 250e6
_LOGIT_PER_PAWN, _MATERIAL_PULL = 0.25, 0.1


class _Plan(NamedTuple):
    round_positions: int
    rounds_replayed: int
    """How many rounds each pass learns from, the newest included."""
    rounds_kept: int
    """The size of the replay buffer. With few rounds, the model overfits its last games."""
    traces: tuple[float, float]
    """The lambda of the lambda-returns, where a player is to move and at a chance node."""
    self_play: SelfPlaySettings
    adam: AdamSettings


# A kernel's positions cost less to make than to learn from. OpenSpiel's are slow to make, so each
# is replayed many times.
_WITH_KERNEL = _Plan(
    16_384,
    3,
    3,
    (0.85, 0.85),
    SelfPlaySettings(128, 8, 0.03, 1_000),
    AdamSettings(1024, 6e-3, 0.25, 0.03),
)
_WITH_TENSOR = _Plan(
    2_048,
    24,
    500,
    (0.8, 0.8),
    SelfPlaySettings(12, 8, 0.05, 300),
    AdamSettings(512, 3e-3, 0.5, 0.5),
)
# Where material decides most games, single squares' weights are mostly noise, so they decay fast.
_WITH_MATERIAL = _WITH_TENSOR._replace(
    traces=(0.6, 0.6), adam=_WITH_TENSOR.adam._replace(decay=10.0)
)
# With a kernel and dice. The value of a roll before it is played measures luck, but is no target.
_WITH_DICE = _Plan(
    round_positions=16_384,
    rounds_replayed=2,
    rounds_kept=30,
    traces=(1.0, 0.7),
    self_play=SelfPlaySettings(UNLIMITED, 4, 0.02, 1_000, measures_luck=True),
    adam=AdamSettings(1024, 8e-4, 0.0, 0.0),
)


class Progress(NamedTuple):
    share: float
    games: int
    error: float
    """The root mean square error in the latest pass."""


class Training:
    def __init__(self, game: pyspiel.Game, seed: int) -> None:
        require_supported(game)
        require_two_player_zero_sum(game, "Learning a value")
        self._game, self._generator = game, np.random.default_rng(seed)
        covering, thresholds = covering_kernel(game), None
        if covering and (words := input_words(*covering)):
            self._plan = _WITH_DICE if has_dice(game) else _WITH_KERNEL
            groups = np.arange(64 * words) // 64
        else:
            with game_faults(game):
                thresholds, groups = survey(game, random.Random(seed))
            self._plan = _WITH_MATERIAL if spec_of(game).piece_values else _WITH_TENSOR
            words = thresholds.words
        self._fit = new_fit(groups, for_mover=thresholds is None, generator=self._generator)
        self._material = _material(game, thresholds)
        weights = new_weights(words)
        weights[:] = self._fit.parts[: len(weights)]
        self._blank = LearntValue(
            game=canonical_name(game),
            games=0,
            seconds=0,
            seed=seed,
            _weights=weights,
            _thresholds=thresholds,
        )
        self._simulator = simulator_with(self._blank, game, None, (), kernel=True)
        self._simulator.prepare(self._generator, math.inf)
        room = max(int(_KEPT_BYTES / (8 * words * self._plan.round_positions)), 3)
        self._rounds: collections.deque[Experience] = collections.deque(
            maxlen=min(self._plan.rounds_kept, room)
        )
        self.games, self._seconds = 0, 0.0
        self._learn(self._play(0), 0.0)  # Compiles, before the clock starts.

    def rounds(self, seconds: float, games: float) -> Iterator[Progress]:
        """Train until either limit is reached. Stopping between rounds loses nothing."""
        start, share = time.perf_counter(), 0.0
        while share < 1:
            with game_faults(self._game):
                played = self._play(games - self.games, start + seconds)
            error = self._learn(played, share)
            self._seconds = time.perf_counter() - start
            share = min(max(self._seconds / seconds, self.games / games), 1.0)
            yield Progress(share, self.games, math.sqrt(error))

    def value(self) -> LearntValue:
        """The value so far, with its weights rounded as in a file, so saving changes nothing."""
        weights = self._simulator.value_model.weights.astype(np.float16).astype(np.float32)
        effort = {"games": self.games, "seconds": round(self._seconds, 1)}
        return dataclasses.replace(self._blank, _weights=weights, **effort)  # type: ignore[arg-type]

    def _play(self, most_games: float, deadline: float = math.inf) -> Experience:
        plan, simulator, start = self._plan, self._simulator, self._game.new_initial_state()
        self_play = plan.self_play._replace(
            longest=min(plan.self_play.longest, ply_limit(self._game))
        )
        space, model = simulator.workspace, simulator.value_model.model
        experience = new_experience(
            plan.round_positions + self_play.longest, len(self._fit.groups) // 64
        )
        # Through OpenSpiel, one game at a time, so that its states are dropped.
        step = plan.round_positions if simulator.can.is_compiled else 1
        count = 0
        while True:
            setting = simulator.enter(start), start.current_player(), self_play
            games, count = play_games(
                space, model, *setting, int(min(step, most_games)), experience, count
            )
            simulator.raise_failure()
            self.games, most_games = self.games + games, most_games - games
            if games < step or time.perf_counter() >= deadline:
                return Experience._make(column[:count] for column in experience)

    def _replayed(self) -> list[Experience]:
        rounds, count = list(self._rounds), self._plan.rounds_replayed
        if len(rounds) <= count:
            return rounds
        earlier = self._generator.choice(len(rounds) - 1, count - 1, replace=False)
        return [*(rounds[index] for index in earlier), rounds[-1]]

    def _learn(self, played: Experience, share: float) -> float:
        plan, value_model = self._plan, self._simulator.value_model
        self._rounds.append(played)
        experience = Experience(*map(np.concatenate, zip(*self._replayed(), strict=True)))
        targets = np.zeros(len(experience.turns))
        traces = np.repeat(plan.traces, CHANCE_TURN)
        set_targets(value_model.model, experience, traces, self._material, targets)
        adam = plan.adam._replace(rate=plan.adam.rate * (1 - (1 - _LAST_RATE) * share))
        order = self._generator.permutation(len(targets))
        return train_epoch(
            value_model.model, value_model.weights, self._fit, adam, experience, targets, order
        )


def _material(game: pyspiel.Game, thresholds: Thresholds | None) -> Material:
    if thresholds is None or not spec_of(game).piece_values:
        return NO_MATERIAL
    values, offset = input_values(game, thresholds)
    return Material(_LOGIT_PER_PAWN * values, _LOGIT_PER_PAWN * offset, _MATERIAL_PULL)


def read_caps(seconds: object, games: object) -> tuple[float, float]:
    if seconds is None and games is None:
        return DEFAULT_SECONDS, math.inf
    if seconds is not None and games is not None:
        raise InputError("Give seconds or games, but not both.")
    if games is None:
        return checked("seconds", seconds, positive), math.inf
    return math.inf, checked("games", games, whole(1))


def train(
    game: pyspiel.Game, seconds: float | None = None, *, games: float | None = None, seed: int = 0
) -> LearntValue:
    """Learn a value by self-play, for `seconds` (60 by default) or for a number of `games`.

    With `games`, a seed repeats exactly. Ctrl-C ends the training, and gives what it has learnt.
    """
    caps = read_caps(seconds, games)
    training = Training(game, checked("seed", seed, seed_number))
    try:
        collections.deque(training.rounds(*caps), maxlen=0)
    except KeyboardInterrupt:
        logging.getLogger("spiel_bai").warning("spiel_bai: stopped after %d games.", training.games)
    return training.value()
