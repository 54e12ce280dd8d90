"""Looks for two states that a transposition key merges, though their futures differ."""

import random
import time
from collections.abc import Hashable, Iterator
from typing import NamedTuple

import pyspiel

from spiel_bai.adapters.game_checks import chance_outcomes, outlook
from spiel_bai.adapters.rollouts import ply_limit
from spiel_bai.core.errors import InputError, quoted
from spiel_bai.core.native import initial_state
from spiel_bai.games.spec.game_spec import Key

_MOST_STATES = 20_000
_BURST = 4
"""Moves tried at a time from a state already seen. Transpositions lie close to each other."""


class KeyReport(NamedTuple):
    merges: int
    """The pairs of different histories that had equal keys, and were played on side by side."""
    fault: str | None


def tried_key(game: pyspiel.Game, key: Key, seconds: float) -> KeyReport:
    """States are compared within a ply, since the searches merge no others."""
    generator, deadline = random.Random(0), time.monotonic() + seconds
    first: dict[Hashable, pyspiel.State] = {}
    compared: set[tuple[int, ...]] = set()
    for count, state in enumerate(_states(game, generator)):
        if count >= _MOST_STATES or time.monotonic() >= deadline:
            break
        history = tuple(state.history())
        try:
            twin = first.setdefault((len(history), _steady_key(key, state)), state)
        except InputError as error:
            return KeyReport(len(compared), str(error))
        if tuple(twin.history()) != history:
            compared.add(history)
            if (moves := _parting_moves(twin, state, generator)) is not None:
                where = f"after the further moves {moves}" if moves else "at once"
                fault = (
                    f"It merges the histories {twin.history()} and {list(history)}, which differ "
                    f"{where}. Add to the key whatever the rules look at."
                )
                return KeyReport(len(compared), fault)
    return KeyReport(len(compared), None)


def _steady_key(key: Key, state: pyspiel.State) -> Hashable:
    found = key(state)
    try:
        hash(found)
    except TypeError:
        raise InputError(f"The key {quoted(found)} is not hashable. Use a tuple.") from None
    if key(state.clone()) != found:
        raise InputError("It differs between a state and its clone. Build it from plain values.")
    return found


def _states(game: pyspiel.Game, generator: random.Random) -> Iterator[pyspiel.State]:
    """Random games. Each few moves are also played in other orders, where that is legal."""
    while True:
        line = [initial_state(game)]
        yield line[0]
        while (actions := line[-1].legal_actions()) and len(line) <= ply_limit(game):
            line.append(line[-1].child(generator.choice(actions)))
            yield line[-1]
            latest = line[-1].history()[-_BURST:]
            state = line[-1 - min(len(latest), len(line) - 1)]
            for action in generator.sample(latest, len(latest)):
                if action not in state.legal_actions():
                    break
                yield (state := state.child(action))


def _parting_moves(
    one: pyspiel.State, other: pyspiel.State, generator: random.Random
) -> list[int] | None:
    """The random moves after which the two states differ, or None if they end alike."""
    one, other, moves = one.clone(), other.clone(), list[int]()
    while _future(one) == _future(other):
        if not (actions := one.legal_actions()) or len(moves) >= ply_limit(one.get_game()):
            return None
        moves.append(generator.choice(actions))
        one.apply_action(moves[-1])
        other.apply_action(moves[-1])
    return moves


def _future(state: pyspiel.State) -> object:
    chances = zip(*chance_outcomes(state), strict=True) if state.is_chance_node() else ()
    return outlook(state), {action: round(chance, 9) for action, chance in chances}
