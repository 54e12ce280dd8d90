"""Puts leaves to a user's evaluator or network, sparing it chance nodes and repeats."""

import random
from collections.abc import Iterator, Sequence

import pyspiel

from spiel_bai.adapters.evaluators import Answer, Source
from spiel_bai.adapters.rollouts import chance_action, chance_outcomes
from spiel_bai.adapters.scale import Scale

_MOST_OUTCOMES = 1_000
"""Of an exact source's chance node. Chance that goes on beyond that is sampled."""


class Judge:
    def __init__(self, source: Source, game: pyspiel.Game, *, is_exact: bool) -> None:
        self.source, self.is_exact, self._scale = source, is_exact, Scale(game)
        self._known: dict[int, list[Answer]] = {}
        """By handle: the one answer of an exact source, or a noisy one's that are not yet used."""

    def forget(self) -> None:
        """The handles have new meanings."""
        self._known.clear()

    def answer(
        self, handle: int, state: pyspiel.State, generator: random.Random, *, priors: bool
    ) -> Answer:
        """One sample of a leaf. A noisy network fills its batch with later ones."""
        known = self._known.pop(handle, None)
        if not known:
            copies = 1 if self.is_exact else self.source.batch
            known = self.answers([state] * copies, generator, priors=priors)
        answer = known[0] if self.is_exact else known.pop()
        if known and handle >= 0:
            self._known[handle] = known
        return answer

    def answers(
        self, states: Sequence[pyspiel.State], generator: random.Random, *, priors: bool
    ) -> list[Answer]:
        if not any(state.is_chance_node() for state in states):
            return self.source.answers(states, priors=priors)
        if self.source.sees_chance:
            return self.source.answers(states, priors=False)
        spreads = [list(self._past_chance(state, 1.0, generator)) for state in states]
        live = [end for spread in spreads for end, _ in spread if not end.is_terminal()]
        given = iter(self.source.answers(live, priors=False))

        def value(end: pyspiel.State) -> float:
            return self._scale.value_of(end) if end.is_terminal() else next(given).value

        means = (sum(chance * value(end) for end, chance in spread) for spread in spreads)
        return [Answer(min(mean, 1.0)) for mean in means]

    def _past_chance(
        self, state: pyspiel.State, chance: float, generator: random.Random
    ) -> Iterator[tuple[pyspiel.State, float]]:
        """The next states with a player to move, or none; for a noisy source, one of them."""
        if self.is_exact and state.is_chance_node() and chance * _MOST_OUTCOMES > 1:
            for action, share in zip(*chance_outcomes(state), strict=True):
                yield from self._past_chance(state.child(action), chance * share, generator)
            return
        while state.is_chance_node():
            state = state.child(chance_action(state, generator))
        yield state, chance
