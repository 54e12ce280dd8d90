"""Evaluates leaves with a user's evaluator or network, resolving chance and caching answers."""

import math
import random
import time
from collections.abc import Iterable, Iterator
from typing import NamedTuple

import pyspiel

from spiel_bai.adapters.evaluators import Answer, NetworkSource, Source
from spiel_bai.adapters.game_checks import chance_outcomes
from spiel_bai.adapters.repeatability import Repeatability
from spiel_bai.adapters.rollouts import chance_action
from spiel_bai.adapters.scale import Scale
from spiel_bai.core.errors import InputError

_MOST_OUTCOMES = 100_000
_ROOT = 0


class _Part(NamedTuple):
    """A leaf itself, or one of the states that chance leads to from it, with its probability."""

    state: pyspiel.State
    chance: float
    is_whole: bool
    """Whether it is the leaf itself."""
    is_last: bool
    """Whether it is the last part of its leaf."""


class LeafEvaluator:
    def __init__(self, source: Source, *, is_exact: bool, is_independent: bool = False) -> None:
        """`is_independent` says that the answers of one call have no noise in common."""
        self.source, self.is_exact = source, is_exact
        self._copies = source.batch if is_independent and not is_exact else 1
        is_checked = is_exact and isinstance(source, NetworkSource)
        self.repeatability = Repeatability(source) if is_checked else None
        self._known: dict[int, list[Answer]] = {}
        """By handle: the one answer of an exact source, or a noisy one's that are not yet used."""

    def begin(self, scale: Scale) -> None:
        """Drop the cached answers, because the handles now stand for other states."""
        self.source.scale = scale
        self._known.clear()

    def answer(
        self, handle: int, state: pyspiel.State, generator: random.Random, *, priors: bool
    ) -> Answer:
        """One sample of a leaf. Where a batch of them is taken, the rest is kept for later."""
        if handle == _ROOT:
            return self._root_answer(state, generator, priors)
        known = self._known.pop(handle, None)
        if not known:
            known = self.answers([state] * self._copies, generator, priors=priors)
        answer = known[0] if self.is_exact else known.pop()
        if known and handle >= 0:
            self._known[handle] = known
        return answer

    def _root_answer(self, root: pyspiel.State, generator: random.Random, priors: bool) -> Answer:
        """The root counts as even if the evaluator fails on it.

        An evaluator may assume that a move has been made. A real fault shows at the next leaf.
        """
        try:
            return self.answers([root], generator, priors=priors)[0]
        except InputError:
            return Answer(0.5)

    def answers(
        self,
        states: Iterable[pyspiel.State],
        generator: random.Random,
        *,
        priors: bool,
        deadline: float = math.inf,
    ) -> list[Answer]:
        """An answer for each state, in order. If time runs out, only for the first ones."""
        parts = (part for state in states for part in self._parts(state, generator))
        answers, mean, scale = [], 0.0, self.source.scale
        while time.perf_counter() < deadline and (batch := self._batch_of(parts)):
            live = [part.state for part in batch if not part.state.is_terminal()]
            given = iter(self._read(live, priors))
            for state, chance, is_whole, is_last in batch:
                answer = Answer(scale.value_of(state)) if state.is_terminal() else next(given)
                mean += chance * answer.value
                if is_last:
                    answers.append(answer if is_whole else Answer(min(mean, 1.0)))
                    mean = 0.0
        return answers

    def _read(self, states: list[pyspiel.State], priors: bool) -> list[Answer]:
        answers = self.source.answers(states, priors=priors)
        if self.repeatability is not None:
            for state, answer in zip(states, answers, strict=True):
                self.repeatability.note(state, answer.value)
        return answers

    def _batch_of(self, parts: Iterator[_Part]) -> list[_Part]:
        batch, live = [], 0
        while live < self.source.batch and (part := next(parts, None)):
            batch.append(part)
            live += not part.state.is_terminal()
        return batch

    def _parts(self, leaf: pyspiel.State, generator: random.Random) -> Iterator[_Part]:
        """The states to evaluate for a leaf: all chance outcomes, or for a noisy source one."""
        if self.source.sees_chance or not leaf.is_chance_node():
            yield _Part(leaf, 1.0, is_whole=True, is_last=True)
            return
        waiting: list[tuple[pyspiel.State, int | None, float]] = [(leaf, None, 1.0)]
        for _ in range(_MOST_OUTCOMES):
            parent, action, chance = waiting.pop()
            state = parent if action is None else parent.child(action)
            if not state.is_chance_node():
                yield _Part(state, chance, is_whole=False, is_last=not waiting)
            elif self.is_exact:
                outcomes = zip(*chance_outcomes(state), strict=True)
                waiting += [(state, action, chance * share) for action, share in outcomes]
            else:
                waiting.append((state, chance_action(state, generator), chance))
            if not waiting:
                return
        raise InputError(
            f"Over {_MOST_OUTCOMES:,} states follow a chance node before a player moves. Give "
            "exact=false, which samples them."
        )
