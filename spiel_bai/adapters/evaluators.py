"""Users' evaluators, as a source of leaf samples."""

from collections.abc import Callable
from typing import Any

import numpy as np
import pyspiel

from spiel_bai.errors import InputError, quoted

Evaluator = Callable[[pyspiel.State], Any]


def read_evaluator(given: Any) -> Evaluator:
    """Accepts an `mcts.Evaluator` or a plain callable."""
    evaluate = getattr(given, "evaluate", given)
    if not callable(evaluate):
        raise ValueError("a function of a state, or an open_spiel.python.algorithms.mcts.Evaluator")
    return evaluate  # type: ignore[no-any-return]


def first_utility(evaluator: Evaluator, state: pyspiel.State) -> float:
    """Player 0's utility, from an evaluator that gives both players' or only that one."""
    answer = evaluator(state)
    try:
        utilities = np.asarray(answer, dtype=float).ravel()
    except (TypeError, ValueError):
        utilities = np.empty(0)
    if answer is None or len(utilities) not in (1, 2):
        raise InputError(
            f"The evaluator gave {quoted(answer)}. Return both players' utilities, or player 0's."
        )
    return float(utilities[0])
