"""Caps on a search, and the loop that holds a search to them."""

import contextlib
import functools
import math
import time
from collections.abc import Callable
from dataclasses import dataclass
from typing import Protocol

from spiel_bai.core.decision import Decision, Stop

UNLIMITED = 2**62
_SLICE_SECONDS = 0.02
_WATCH_SECONDS = 0.1
_CLOSE_GROWTH = 1 / 16
"""The most that the samples grow, as a share, between two answers shown to a CloseWatcher."""
_CHEAP_LOOK_SECONDS = 0.001
"""A CloseWatcher that is quicker than this is called after every slice."""

Watcher = Callable[[Decision], object]
"""Is called with the answer so far, every now and then. A true result ends the search."""


@dataclass
class CloseWatcher:
    """A watcher that is shown enough answers to plot a curve, even of a very short search."""

    watch: Watcher

    def __call__(self, so_far: Decision) -> object:
        return self.watch(so_far)


class Budget:
    """The samples and the time that one search may take. Its clock starts when it is made."""

    def __init__(
        self, samples: int | None, seconds: float | None, cost: float | None = None
    ) -> None:
        self.cost = math.inf if cost is None else cost
        self.samples = UNLIMITED if samples is None else samples
        self.seconds = math.inf if seconds is None else seconds
        self.start = time.perf_counter()
        self.deadline = self.start + self.seconds
        self.at_the_end = contextlib.ExitStack()
        """Background work, such as helper threads, is registered here to stop when `spend` does."""
        self.is_called_off: Callable[[], object] = bool
        """For a search that cannot pause: what any watcher says to the answer so far."""

    def elapsed(self) -> float:
        return time.perf_counter() - self.start

    def seconds_left(self) -> float:
        return self.deadline - time.perf_counter()


class Throttle:
    """Says when it is time to show a watcher the answer so far."""

    def __init__(self) -> None:
        self.wait()

    def wait(self, seconds: float = _WATCH_SECONDS) -> None:
        self._due = time.perf_counter() + seconds

    def is_due(self) -> bool:
        """Whether the wait is over. If it is, the next one starts."""
        if is_due := time.perf_counter() >= self._due:
            self.wait()
        return is_due


def patience(seconds: float) -> float:
    """How long to wait for code from outside that was given this time, before it counts as hung."""
    return 60.0 if seconds == math.inf else 10 + 5 * seconds


class Search(Protocol):
    """A search that can pause. Where it pauses must not change what it does."""

    @property
    def samples(self) -> int: ...

    def advance(self, until: int) -> Stop | None:
        """Sample until `until` samples are taken in all, or say why the search is over."""

    def decision(self, stop: Stop) -> Decision: ...


def spend(
    search: Search,
    budget: Budget,
    watch: Watcher | None = None,
    first_step: int = 0,
    *,
    closely: bool = False,
) -> Stop:
    """Run a search in short slices, so that deadlines, progress and Ctrl-C are attended to."""
    if watch is not None:
        budget.is_called_off = lambda: watch(search.decision("time"))
    with budget.at_the_end:
        return _spend(search, budget, watch, first_step, closely)


def _spend(search: Search, budget: Budget, watch: Watcher | None, step: int, closely: bool) -> Stop:
    """The loop of `spend`. `step` is the samples in a slice, and `look` a watcher call's time."""
    watched = now = time.perf_counter()
    look = last_look = 0.0
    while True:
        before, began = search.samples, now
        stop = search.advance(min(before + step, budget.samples))
        now = time.perf_counter()
        if stop is not None:
            return stop
        if search.samples >= budget.samples:
            return "samples"
        if now >= budget.deadline:
            return "time"
        rate = (search.samples - before) / max(now - began, 1e-9)
        pause = min(_WATCH_SECONDS, (now - budget.start) / 3)
        if closely:
            pause = 0 if look < _CHEAP_LOOK_SECONDS else min(pause, 4 * look)
        if watch is not None and now - watched >= pause:
            if watch(search.decision("time")):
                return "time"
            took = time.perf_counter() - now
            # One slow call, as when garbage is collected, must not leave a gap in the curve.
            look, last_look = min(took, last_look), took
            watched = now = now + took
        affordable = rate * min(_SLICE_SECONDS, (budget.deadline - now) / 2)
        most = _CLOSE_GROWTH * search.samples if closely else (16 if watch is None else 2) * step
        step = max(1, int(min(affordable, most)))


@functools.cache
def cores() -> int:
    """How many this process may use."""
    import loky

    return int(loky.cpu_count())
