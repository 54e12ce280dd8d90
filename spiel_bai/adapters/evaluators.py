"""Users' evaluators and networks: how they are named and called, and what they may answer."""

import contextlib
import inspect
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
import pyspiel

from spiel_bai.adapters.observations import Observer
from spiel_bai.adapters.scale import scale_for
from spiel_bai.adapters.support import is_two_player_zero_sum
from spiel_bai.compiled.jit import Floats
from spiel_bai.core.errors import InputError, quoted
from spiel_bai.core.imports import import_named
from spiel_bai.core.tracebacks import blamed_on

Evaluator = Any
"""A function of a state, an object with `evaluate`, or the `module:name` of either."""


def read_evaluator(given: Any) -> Evaluator:
    if not (_is_name(given) or callable(getattr(given, "evaluate", given))):
        raise ValueError("a function of a state, an mcts.Evaluator, or its name as module:name")
    return given


def read_network(given: Any) -> Any:
    if not (_is_name(given) or callable(given)):
        raise ValueError("a function of observations and masks, or its name as module:name")
    return given


def _is_name(given: Any) -> bool:
    return isinstance(given, str) and ":" in given


class Answer(NamedTuple):
    value: float
    """Side 0's, from 0 to 1."""
    priors: Sequence[float] = ()
    """For the legal actions in order, adding up to 1. Empty if there are none."""


class Source:
    """A user's code that evaluates non-terminal states."""

    batch = 1
    """How many states it likes to be given at once."""
    sees_chance = False
    """Whether it may be given a chance node."""

    def __init__(self, kind: str, given: Any, game: pyspiel.Game) -> None:
        name = given if _is_name(given) else getattr(given, "__name__", type(given).__name__)
        self.title, self.scale = f"The {kind} {quoted(name)}", scale_for(game)
        self._counts = (1, 2) if is_two_player_zero_sum(game) else (game.num_players(),)
        """How many utilities it may give for a state."""
        self._code = import_named(given) if _is_name(given) else given
        takes_the_game = _takes_the_game(self._code)
        if _is_name(given) and (takes_the_game or inspect.isclass(self._code)):
            with self._blamed():
                self._code = self._code(game) if takes_the_game else self._code()
        if not callable(getattr(self._code, "evaluate", self._code)):
            raise InputError(f"{self.title} is {quoted(self._code)}. Name a function.")

    def answers(self, states: Sequence[pyspiel.State], *, priors: bool) -> list[Answer]:
        raise NotImplementedError

    @contextlib.contextmanager
    def _blamed(self) -> Iterator[None]:
        try:
            yield
        except Exception as error:
            raise blamed_on(self.title, error) from error

    def _refusal(self, answer: object, fix: str) -> InputError:
        return InputError(f"{self.title} gave {quoted(answer)}. {fix}")

    def _answer_of(self, utilities: list[float], priors: Sequence[float] = ()) -> Answer:
        values = [self.scale.value(utility, self.title) for utility in utilities]
        return Answer(values[self.scale.seat], priors)

    def _normalised(self, weights: Floats) -> list[float]:
        """Priors that add up to 1, or none if all of the weight was on illegal moves."""
        total = weights.sum()
        if not (np.isfinite(total) and weights.min() >= 0):
            raise self._refusal(weights.tolist(), "Give priors that are finite and not negative.")
        shares: list[float] = (weights / total).tolist() if total else []
        return shares


def _takes_the_game(code: Any) -> bool:
    """A name may be that of a class or function whose first parameter is called `game`."""
    try:
        return next(iter(inspect.signature(code).parameters), "") == "game"
    except (TypeError, ValueError):
        return False


def _numbers(given: Any) -> Floats:
    """`given` as an array of floats, which is empty if it cannot be converted."""
    try:
        return np.asarray([] if given is None else given, dtype=float)
    except (TypeError, ValueError, RuntimeError):
        return np.empty(0)


class StateSource(Source):
    """A function of a state, or an object with `evaluate` and perhaps `prior`."""

    def __init__(self, given: Any, game: pyspiel.Game, chance_nodes: bool | None) -> None:
        super().__init__("evaluator", given, game)
        code, self._actions = self._code, game.num_distinct_actions()
        self._evaluate = getattr(code, "evaluate", code)
        self._prior: Callable[[pyspiel.State], Any] | None = getattr(code, "prior", None)
        is_alpha_zero = any(kind.__name__ == "AlphaZeroEvaluator" for kind in type(code).__mro__)
        self.sees_chance = not is_alpha_zero if chance_nodes is None else chance_nodes

    def answers(self, states: Sequence[pyspiel.State], *, priors: bool) -> list[Answer]:
        return [self._answer(state, priors and not state.is_chance_node()) for state in states]

    def _answer(self, state: pyspiel.State, wants_priors: bool) -> Answer:
        try:
            utilities, policy = _split(self._evaluate(state.clone()))
            if wants_priors and policy is None and callable(self._prior):
                with contextlib.suppress(NotImplementedError):
                    policy = self._prior(state.clone())
        except Exception as error:
            where = " at a chance node (chance_nodes=false spares it those)"
            raise blamed_on(self.title + where * state.is_chance_node(), error) from error
        numbers = _numbers(utilities).ravel().tolist()
        if len(numbers) not in self._counts:
            whose = "a utility for each player"
            if len(self._counts) > 1:
                whose = "both players' utilities, or player 0's"
            raise self._refusal(utilities, f"Return {whose}.")
        if not wants_priors or policy is None:
            return self._answer_of(numbers)
        weights = self._weights(policy, state.legal_actions())
        return self._answer_of(numbers, self._normalised(weights))

    def _weights(self, policy: Any, legal: list[int]) -> Floats:
        rows = _numbers(list(policy.items()) if isinstance(policy, Mapping) else policy)
        if rows.ndim == 2 and rows.shape[1] == 2:
            by_action = dict(rows.tolist())
            return np.array([by_action.get(action, 0.0) for action in legal])
        if rows.shape in ((self._actions,), (len(legal),)):
            return rows if len(rows) == len(legal) else rows[legal]
        if isinstance(policy, Sequence | Mapping) and not policy:
            return np.zeros(len(legal))
        raise self._refusal(policy, "Give a policy as pairs of an action and its probability.")


def _split(answer: Any) -> tuple[Any, Any]:
    """The utilities, and the policy or None. A pair of numbers is both players' utilities."""
    if isinstance(answer, tuple | list) and len(answer) == 2:
        second = answer[1]
        is_policy = second is None or isinstance(second, Mapping | list | tuple)
        if (
            is_policy
            or _numbers(second).size > 1
            or _numbers(second).ndim > _numbers(answer[0]).ndim
        ):
            return answer[0], second
    return answer, None


class NetworkSource(Source):
    """A function from a batch of observations and masks to values and priors."""

    def __init__(self, given: Any, game: pyspiel.Game, batch: int) -> None:
        super().__init__("network", given, game)
        self.batch, self._observer = batch, Observer(game)
        self._actions = game.num_distinct_actions()

    def answers(self, states: Sequence[pyspiel.State], *, priors: bool) -> list[Answer]:
        parts = (states[at : at + self.batch] for at in range(0, len(states), self.batch))
        return [answer for part in parts for answer in self._batch(part, priors)]

    def _batch(self, states: Sequence[pyspiel.State], wants_priors: bool) -> list[Answer]:
        count, legal = len(states), [state.legal_actions() for state in states]
        observations = np.empty((count, self._observer.size), np.float32)
        masks = np.zeros((count, self._actions), bool)
        for row, state in enumerate(states):
            observations[row] = self._observer.tensor(state, state.current_player())
            masks[row, legal[row]] = True
        with self._blamed():
            answer = self._code(observations.reshape(count, *self._observer.shape), masks)
        if not (isinstance(answer, tuple | list) and len(answer) == 2):
            raise self._refusal(answer, "Return the values and the priors, which may be None.")
        shapes = [(count,)] * (1 in self._counts) + [(count, self._counts[0])]
        utilities = self._shaped("values", answer[0], *shapes).reshape(count, -1).tolist()
        priors = None if answer[1] is None else self._shaped("priors", answer[1], masks.shape)
        if priors is None or not wants_priors:
            return list(map(self._answer_of, utilities))
        rows = zip(utilities, priors, legal, strict=True)
        return [self._answer_of(each, self._normalised(row[moves])) for each, row, moves in rows]

    def _shaped(self, what: str, given: Any, *shapes: tuple[int, ...]) -> Floats:
        numbers = _numbers(given)
        if numbers.shape not in shapes:
            raise InputError(
                f"{self.title} gave {what} of shape {numbers.shape}. Return an array of numbers, "
                f"of shape {shapes[0]}."
            )
        return numbers
