"""A game as the searches see it, played by OpenSpiel: the Python end of the relay kernel."""

import math
import random
import time
from collections.abc import Sequence

import numpy as np
import pyspiel

from spiel_bai.adapters.evaluators import Evaluator, first_utility
from spiel_bai.adapters.handles import Handles, Key
from spiel_bai.adapters.keys import state_key
from spiel_bai.adapters.rollouts import (
    QuickRollouts,
    has_quick_rollouts,
    play_out,
    plays_out_natively,
    ply_limit,
    rollout_seconds,
    takes_turns,
)
from spiel_bai.adapters.scale import Scale
from spiel_bai.adapters.simulator import Simulator
from spiel_bai.adapters.trial_games import game_error
from spiel_bai.compiled.callback import FAILED, Callback
from spiel_bai.compiled.jit import Words
from spiel_bai.kernels.interface import (
    CHANCE,
    FIRST_EVALUATOR,
    OVER,
    POOLED,
    TRACED,
    UNIFORM,
    new_rules,
)
from spiel_bai.kernels.relay import (
    ARGUMENT,
    FIRST_MOVER,
    HANDLE,
    ITEMS,
    LIST,
    PEEK,
    POOL,
    SAMPLE,
    VALUE,
    new_mailbox,
    relay_functions,
    views_of,
)

_LEAST_ROOM = 512
_CHANCE_PLAYER = int(pyspiel.PlayerId.CHANCE)


class HostedSimulator(Simulator):
    move_limit = 1_000_000
    typical_rate = 1e4
    node_bytes = 600  # Mostly its key.

    def __init__(
        self, game: pyspiel.Game, key: Key | None, evaluators: Sequence[Evaluator]
    ) -> None:
        self._key, self._evaluators, self.merges = key, evaluators, key is not None
        self._scale, self._ply_limit = Scale(game), ply_limit(game)
        self._is_native = plays_out_natively(game)
        self._game, self.alternates = game, self._is_native and takes_turns(game)
        self.pools = self._is_native and has_quick_rollouts(game)
        """Whether it offers the POOLED policy."""
        self.rollout_seconds = rollout_seconds(game) if self.pools else math.inf
        self._deadline = math.inf
        self._callback = Callback(self._answer)
        room = max(game.num_distinct_actions(), game.max_chance_outcomes(), _LEAST_ROOM)
        self._mailbox = new_mailbox(self._callback, room)
        self._words, self._floats = views_of(self._mailbox)
        self.rules = new_rules(relay_functions(), self._mailbox, width=1, most_actions=room)

    def prepare(self, generator: np.random.Generator, deadline: float) -> None:
        super().prepare(generator, deadline)
        *seat_seeds, own_seed = generator.integers(2**31, size=3).tolist()
        self._players = [pyspiel.make_uniform_random_bot(*seat) for seat in enumerate(seat_seeds)]
        self._random = random.Random(own_seed)
        self._quick = QuickRollouts(self._game, self._random) if self.pools else None
        self._deadline = deadline

    def enter(self, state: pyspiel.State) -> Words:
        self._handles = Handles(state.clone(), self._key)
        return np.zeros(1, np.int64)

    def stands_for(self, position: Words, state: pyspiel.State) -> bool:
        key = self._key or state_key
        return key(self._handles.state(int(position[0]))) == key(state)

    def raise_failure(self) -> None:
        self._callback.raise_failure()

    def _answer(self, request: int) -> int:
        words = self._words
        state = self._handles.state(words[HANDLE])
        if request == SAMPLE:
            return self._sample(state, words[ARGUMENT])
        if request == LIST:
            return self._list(state)
        child = state.child(words[ARGUMENT])
        if request == PEEK:
            words[HANDLE] = self._handles.peek(child)
        else:
            self._handles.peeked.clear()
            words[HANDLE] = self._handles.add(words[HANDLE], words[ARGUMENT], child)
        mover: int = child.current_player()
        if (mover < 0 or not self._is_native) and child.is_terminal():
            self._floats[VALUE] = self._scale.value_of(child)
            return OVER
        return CHANCE if mover == _CHANCE_PLAYER else mover

    def _list(self, state: pyspiel.State) -> int:
        if state.is_chance_node():
            outcomes = [outcome for outcome in state.chance_outcomes() if outcome[1] > 0]
            actions, weights = [action for action, _ in outcomes], [p for _, p in outcomes]
        else:
            actions, weights = state.legal_actions(), []
        count = len(actions)
        if count > len(self.rules.actions):
            cause = f"it has {count} legal moves. Raise its num_distinct_actions"
            raise game_error(self._game, state.history(), cause)
        self._mailbox[ITEMS : ITEMS + count] = actions
        if weights:
            total = sum(weights)
            for slot, weight in enumerate(weights, ITEMS + count):
                self._floats[slot] = weight / total
        return count

    def _sample(self, start: pyspiel.State, policy: int) -> int:
        """Put one sample in the mailbox, and return the plies that it took."""
        if time.perf_counter() >= self._deadline:
            return FAILED
        if self._handles.peeked:
            self._handles.peeked.clear()
        if policy >= FIRST_EVALUATOR:
            utility = first_utility(self._evaluators[policy - FIRST_EVALUATOR], start.clone())
            self._floats[VALUE] = self._scale.value(utility, "The evaluator")
            return 1
        if self._quick is not None and (
            policy == POOLED or (policy == UNIFORM and not self.counts_plies)
        ):
            mover = start.current_player()
            if mover >= 0:
                search = self._quick[self._words[POOL] if policy == POOLED else 1]
                value = self._scale.value(search(start).total_reward)
                self._floats[VALUE] = 1 - value if mover else value
                return 1
        state = start.clone()
        if self._is_native:
            returns = pyspiel.evaluate_bots(state, self._players, self._random.getrandbits(31))
            self._floats[VALUE] = self._scale.value(returns[0])
        else:
            play_out(state, self._random, self._ply_limit, self._deadline)
            if state.is_terminal():
                self._floats[VALUE] = self._scale.value_of(state)
            elif time.perf_counter() >= self._deadline:
                return FAILED
            else:
                self._floats[VALUE] = 0.5
        plies: int = state.move_number() - start.move_number()
        return self._post_actions(start, state, plies) if policy == TRACED and plies else plies

    def _post_actions(self, start: pyspiel.State, end: pyspiel.State, plies: int) -> int:
        """List a rollout's actions for the relay, and return the length of the list."""
        first = start.current_player()
        if self.alternates and first >= 0:
            actions = end.history()[-plies:]
        else:
            actions, first = [], 0
            for step in end.full_history()[-plies:]:
                player = step.player
                if player >= 0:
                    actions += [step.action] if player == len(actions) % 2 else [-1, step.action]
        actions = actions[: len(self._mailbox) - ITEMS]
        self._words[FIRST_MOVER] = first
        self._mailbox[ITEMS : ITEMS + len(actions)] = actions
        return len(actions)
