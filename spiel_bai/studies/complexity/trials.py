"""Runs specs many times, here or on a pool of workers."""

import contextlib
import functools
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

from spiel_bai.bots.registry import names_outside_code
from spiel_bai.compiled.jit import Words
from spiel_bai.core.errors import InputError, quoted
from spiel_bai.core.workers.pool import derived_seed, job_count, open_pool
from spiel_bai.core.workers.process import Worker, WorkerLostError
from spiel_bai.studies.complexity.cells import Plan
from spiel_bai.studies.complexity.subjects import Subject, Trial
from spiel_bai.tournament.pickled_objects import PickledObject, pickled

_CHUNKS = 20

Job = tuple[str, dict[str, Any]]
"""A spec, and options to add to it."""


@dataclass
class Outcomes:
    trials: list[Trial] = field(default_factory=list)
    leaf_samples: Words = field(default_factory=lambda: np.empty(0, np.int64))
    """Summed over the trials, which do not keep their own. Empty if their graphs differ."""

    def add(self, trials: list[Trial], leaf_samples: Words) -> None:
        if not self.trials:
            self.leaf_samples = leaf_samples
        elif len(leaf_samples) == len(self.leaf_samples):
            self.leaf_samples = self.leaf_samples + leaf_samples
        else:
            self.leaf_samples = leaf_samples[:0]
        self.trials += trials


class _Chunk(NamedTuple):
    number: int
    job: Job
    seed: int
    runs: range


_Part = tuple[int, Outcomes]
"""A job's number, and some of its runs."""


@dataclass
class Trials:
    subject: Subject
    seed: int
    work: Callable[[Iterable[_Chunk]], Iterable[_Part]]
    progress: Callable[[int, int], object]
    """Is told the runs done and the runs planned."""
    _done: int = 0

    def run(self, jobs: Sequence[Job], runs: int) -> list[Outcomes]:
        size, planned = -(-runs // _CHUNKS), self._done + len(jobs) * runs
        chunks = [
            _Chunk(number, job, self.seed, range(runs)[start : start + size])
            for start in range(0, runs, size)
            for number, job in enumerate(jobs)
        ]
        outcomes = [Outcomes() for _ in jobs]
        self.progress(self._done, planned)
        for number, part in self.work(chunks):
            outcomes[number].add(part.trials, part.leaf_samples)
            self._done += len(part.trials)
            self.progress(self._done, planned)
        return outcomes


@contextlib.contextmanager
def open_trials(
    subject: Subject,
    plan: Plan,
    jobs: object,
    scheduler: str | None,
    progress: Callable[[int, int], object],
) -> Iterator[Trials]:
    """Where trials run: with one job, in this process, unless a user's bot could crash it."""
    specs = [*(each.spec for each in plan.algorithms), *filter(None, [plan.mcts])]
    if scheduler is None and job_count(jobs) == 1 and not any(map(names_outside_code, specs)):
        run = functools.partial(_run, subject)
        yield Trials(subject, plan.seed, lambda chunks: map(run, chunks), progress)
        return
    pickled_object = pickled(subject, quoted(subject.title), "Use one job, and no scheduler.")
    with open_pool(jobs, scheduler) as pool:
        send = functools.partial(_send, pickled_object)
        yield Trials(subject, plan.seed, lambda chunks: pool.run(send, chunks), progress)


def _send(pickled_object: PickledObject[Subject], worker: Worker, chunk: _Chunk) -> _Part:
    try:
        sent = pickled(chunk, "a rule", "Use one job, and no scheduler.")
        return worker.call(_unpack_and_run, pickled_object, sent)
    except WorkerLostError as lost:
        raise InputError(f"A worker {lost} while running {chunk.job[0]}. Check that bot.") from None


def _unpack_and_run(pickled_object: PickledObject[Subject], chunk: PickledObject[_Chunk]) -> _Part:
    return _run(pickled_object.shared(), chunk.copy())


def _run(subject: Subject, chunk: _Chunk) -> _Part:
    outcomes, (spec, options) = Outcomes(), chunk.job
    for run in chunk.runs:
        trial = subject.trial(spec, derived_seed(chunk.seed, run), options)
        outcomes.add([trial._replace(leaf_samples=())], np.array(trial.leaf_samples, np.int64))
    return chunk.number, outcomes
