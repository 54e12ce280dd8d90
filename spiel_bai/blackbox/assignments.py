"""A black box as a one-player game: each move sets the next variable (the thesis's section 4.4)."""

from collections.abc import Callable, Sequence

import numpy as np

from spiel_bai.blackbox.objective import Objective, Point
from spiel_bai.compiled.callback import Callback
from spiel_bai.compiled.rng import new_stream
from spiel_bai.kernels.interface import FIRST_EVALUATOR, OVER, new_rules
from spiel_bai.kernels.relay import (
    ARGUMENT,
    HANDLE,
    ITEMS,
    LIST,
    SAMPLE,
    VALUE,
    new_mailbox,
    relay_functions,
    views_of,
)

Completion = Callable[[dict[int, int]], Point]
"""From the indices chosen so far, by variable, to a whole point."""


class Assignments:
    """The Python end of the relay kernel. Policy FIRST_EVALUATOR + i samples at level i."""

    def __init__(
        self,
        objective: Objective,
        order: Sequence[int],
        complete: Completion,
        generator: np.random.Generator,
    ) -> None:
        self._objective, self._order, self._complete = objective, order, complete
        self._steps = [(0, 0, 0)]
        """For each handle: its parent, the index that it chose, and how many variables are set."""
        self.callback = Callback(self._answer)
        self._mailbox = new_mailbox(self.callback, max(objective.sizes))
        self._words, self._floats = views_of(self._mailbox)
        self.rules = new_rules(
            relay_functions(), self._mailbox, width=1, most_actions=max(objective.sizes)
        )
        self.rules.stream[:] = new_stream(generator)

    def _answer(self, request: int) -> int:
        words, floats = self._words, self._floats
        handle, argument = int(words[HANDLE]), int(words[ARGUMENT])
        depth = self._steps[handle][2]
        if request == SAMPLE:
            floats[VALUE] = self._objective(
                self._complete(self._chosen(handle)), argument - FIRST_EVALUATOR
            )
            return 0
        if request == LIST:
            size = self._objective.sizes[self._order[depth]]
            self._mailbox[ITEMS : ITEMS + size] = range(size)
            return size
        words[HANDLE] = len(self._steps)
        self._steps.append((handle, argument, depth + 1))
        floats[VALUE] = 0.0  # A whole point is closed, like a lost game: there is no more to gain.
        return OVER if depth + 1 == len(self._order) else 0

    def _chosen(self, handle: int) -> dict[int, int]:
        chosen = {}
        while handle:
            handle, index, depth = self._steps[handle]
            chosen[self._order[depth - 1]] = index
        return chosen
