"""A game as the searches see it, played by OpenSpiel through callbacks."""

import math
import random
import time
from collections.abc import Callable, Sequence

import numpy as np
import pyspiel

from spiel_bai.adapters.evaluators import Answer
from spiel_bai.adapters.game_checks import chance_outcomes, game_error
from spiel_bai.adapters.handles import Handles
from spiel_bai.adapters.keys import state_key
from spiel_bai.adapters.leaf_evaluator import LeafEvaluator
from spiel_bai.adapters.rollouts import (
    QuickRollouts,
    play_out,
    plays_out_natively,
    ply_limit,
    rollout_seconds,
    spread_of,
    takes_turns,
)
from spiel_bai.adapters.scale import scale_at, scale_for
from spiel_bai.adapters.simulator import Capabilities, Simulator
from spiel_bai.adapters.support import action_lister, has_rewards_along_the_way
from spiel_bai.compiled.callback_rules import NO_TURN, CallbackRules, Trace
from spiel_bai.compiled.interface import (
    CHANCE_TURN,
    FIRST_EVALUATOR,
    MARKS,
    PLIES,
    POOLED,
    PRIORS,
    TERMINAL,
    new_workspace,
)
from spiel_bai.compiled.jit import Floats, Words
from spiel_bai.core.native import PerGame, lasting_copy
from spiel_bai.games.spec.game_spec import Key
from spiel_bai.games.spec.kernel import WIDE_CHANCE

_LEAST_ROOM = 512

Reader = Callable[[pyspiel.State], tuple[Words, int]]
"""From a state to a learnt value's inputs and turn."""


@PerGame
def sealed_leaves(game: pyspiel.Game) -> Callable[[pyspiel.State], bool] | None:
    """A test for the states that a search may sample but not look below, if the game has any."""
    return None


class OpenSpielSimulator(Simulator):
    def __init__(
        self,
        game: pyspiel.Game,
        key: Key | None,
        evaluators: Sequence[LeafEvaluator] = (),
        reader: Reader | None = None,
        *,
        seals_wide_chance: bool = False,
    ) -> None:
        super().__init__(game)
        self._game, self._key, self._evaluators, self._reader = game, key, evaluators, reader
        self._scale, self._ply_limit = scale_for(game), ply_limit(game)
        self._is_sealed, self._actions_of = sealed_leaves(game), action_lister(game)
        self._seals_wide_chance = seals_wide_chance and game.max_chance_outcomes() > WIDE_CHANCE
        self._is_native = plays_out_natively(game)
        self._alternates = self._is_native and takes_turns(game)
        self._pools = self._is_native and not has_rewards_along_the_way(game)
        self.can = Capabilities(
            merges=key is not None,
            is_compiled=False,
            has_cheap_marks=self._alternates,
            pooled_seconds=rollout_seconds(game) if self._pools else math.inf,
            typical_rate=1e4,
            move_limit=1_000_000,
            node_bytes=600,  # Mostly its key.
        )
        self._room = max(game.num_distinct_actions(), game.max_chance_outcomes(), _LEAST_ROOM)
        self._callbacks = CallbackRules(
            self._evaluate, self._legal, self._play, self._room, self._read, self._is_late
        )
        rules = self._callbacks.rules._replace(spread=spread_of(game))
        self.workspace = new_workspace(rules, width=1, most_actions=self._room)

    def prepare(self, generator: np.random.Generator, deadline: float) -> None:
        super().prepare(generator, deadline)
        seats = self._game.num_players()
        *seat_seeds, own_seed = generator.integers(2**31, size=seats + 1).tolist()
        self._players = [pyspiel.make_uniform_random_bot(*seat) for seat in enumerate(seat_seeds)]
        self._random = random.Random(own_seed)
        self._quick = QuickRollouts(self._game, self._random)
        self._deadline = deadline

    def enter(self, state: pyspiel.State) -> Words:
        self._handles, self._scale = Handles(lasting_copy(state), self._key), scale_at(state)
        self._too_wide: set[int] = set()
        for evaluator in self._evaluators:
            evaluator.begin(self._scale)
        return np.zeros(1, np.int64)

    def stands_for(self, position: Words, state: pyspiel.State) -> bool:
        key = self._key or state_key
        is_same_side = self._scale.side(state.current_player()) == self.root_mover(state)
        return bool(is_same_side and key(self._handles.state(int(position[0]))) == key(state))

    def raise_failure(self) -> None:
        self._callbacks.raise_failure()

    def answers(self, positions: Words, *, priors: bool) -> list[Answer]:
        states = [self._handles.state(handle) for handle in positions[:, 0].tolist()]
        return self._evaluators[0].answers(states, self._random, priors=priors)

    def exact_values(self, positions: Words) -> Floats:
        if not self._evaluators:
            return super().exact_values(positions)
        states = map(self._handles.state, positions[:, 0].tolist())
        evaluator, deadline = self._evaluators[0], self._deadline
        answers = evaluator.answers(states, self._random, priors=False, deadline=deadline)
        return np.array([answer.value for answer in answers])

    def _is_late(self) -> bool:
        return time.perf_counter() >= self._deadline

    def _read(self, handle: int) -> tuple[Words, int]:
        assert self._reader is not None
        bits, turn = self._reader(self._handles.state(handle))
        return bits, turn if turn >= 0 else CHANCE_TURN + self._handles.last_seat(handle)

    def _legal(self, handle: int) -> tuple[list[int], list[float]] | None:
        state = self._handles.state(handle)
        if self._is_sealed is not None and self._is_sealed(state):
            return None
        if self._seals_wide_chance and self._is_too_wide(handle, state):
            return None
        if handle >= 0:
            self._handles.drop_peeked()
        actions, chances = (
            chance_outcomes(state) if state.is_chance_node() else (self._actions_of(state), [])
        )
        if len(actions) > self._room:
            cause = f"it has {len(actions)} legal moves. Raise its num_distinct_actions"
            raise game_error(self._game, state.history(), cause)
        return actions, chances

    def _is_too_wide(self, handle: int, state: pyspiel.State) -> bool:
        is_new = handle not in self._too_wide
        if is_new and state.is_chance_node() and len(state.legal_actions()) > WIDE_CHANCE:
            self._too_wide.add(handle)
        return handle in self._too_wide

    def _play(self, handle: int, action: int, peeks: bool) -> tuple[int, int, float]:
        handles = self._handles
        state = handles.state(handle)
        child = state.child(action)
        if peeks:
            handle = handles.peek(handle, child)
        else:
            handles.drop_peeked()
            handle = handles.add(handle, action, child)
        mover: int = child.current_player()
        if (mover < 0 or not self._is_native) and child.is_terminal():
            return handle, TERMINAL, self._scale.value_of(child)
        # A search gives 1/2 to a state with no move, which is a draw only between two players.
        if not (self._keeps_seats or self._is_native or self._actions_of(child)):
            return handle, TERMINAL, self._scale.value_so_far(child)
        return handle, self._scale.side(mover), 0.0

    def _evaluate(
        self, handle: int, count: int, policy: int, wants: int
    ) -> tuple[list[float], int, Trace | None]:
        start = self._handles.state(handle)
        values: list[float] = []
        self._handles.drop_peeked()
        if policy >= FIRST_EVALUATOR:
            evaluator, priors = self._evaluators[policy - FIRST_EVALUATOR], bool(wants & PRIORS)
            trace = None
            while len(values) < count and not self._is_late():
                answer = evaluator.answer(handle, start, self._random, priors=priors)
                values.append(answer.value)
                trace = Trace(priors=answer.priors) if answer.priors else None
            return values, len(values), trace
        mover = start.current_player()
        # A quick rollout gives only the mover's return.
        tells_ours = mover >= 0 if self._keeps_seats else mover == self._scale.seat
        if not (self._pools and tells_ours) or wants & (PLIES | MARKS):
            return self._roll_out(start, count, bool(wants & MARKS))
        pool = count if wants & POOLED else 1
        while len(values) < count and not self._is_late():
            value = self._scale.value(self._quick[pool](start).total_reward)
            values += [1 - value if self._scale.side(mover) else value] * pool
        return values, len(values), None

    def _roll_out(
        self, start: pyspiel.State, count: int, traces: bool
    ) -> tuple[list[float], int, Trace | None]:
        """Rollouts that report their plies and moves, which `QuickRollouts` cannot."""
        values: list[float] = []
        turns: list[int] = []
        plies, first = 0, self._scale.side(start.current_player()) if self._alternates else 0
        while len(values) < count and not self._is_late():
            state = start.clone()
            if (value := self._play_to_the_end(state)) is not None:
                values.append(value)
                length = state.move_number() - start.move_number()
                plies += length
                if traces and length:
                    turns += [NO_TURN] * (len(turns) % 2) + self._turns(state, length, first)
        return values, plies, Trace(turns, max(first, 0)) if turns else None

    def _play_to_the_end(self, state: pyspiel.State) -> float | None:
        """The value of one rollout, or None if time runs out first."""
        if self._is_native:
            returns = pyspiel.evaluate_bots(state, self._players, self._random.getrandbits(31))
            return self._scale.value(returns[self._scale.seat])
        play_out(state, self._random, self._ply_limit, self._deadline)
        if state.is_terminal():
            return self._scale.value_of(state)
        return None if self._is_late() else self._scale.value_so_far(state)

    def _turns(self, end: pyspiel.State, length: int, first: int) -> list[int]:
        """The last actions of a game, as a Trace lists them."""
        if self._alternates and first >= 0:
            return list(end.history()[-length:])
        turns: list[int] = []
        for step in end.full_history()[-length:]:
            if (player := self._scale.side(step.player)) >= 0:
                turns += [step.action] if player == len(turns) % 2 else [NO_TURN, step.action]
        return turns
