"""Runs specs many times on a pool of workers."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

from spiel_bai.complexity.subjects import Subject, Trial
from spiel_bai.errors import InputError
from spiel_bai.workers.pool import Pool
from spiel_bai.workers.process import Worker, WorkerLostError
from spiel_bai.workers.seeds import derived_seed

_CHUNKS = 20

Job = tuple[str, dict[str, Any]]
"""A spec, and options to add to it."""


@dataclass
class Outcomes:
    trials: list[Trial] = field(default_factory=list)
    leaf_samples: Any = 0
    """Summed over the trials, which do not keep their own."""

    def add(self, trials: list[Trial], leaf_samples: Any) -> None:
        self.trials += trials
        self.leaf_samples = self.leaf_samples + leaf_samples


class _Chunk(NamedTuple):
    number: int
    job: Job
    subject: Subject
    seed: int
    runs: range


@dataclass
class Trials:
    subject: Subject
    seed: int
    pool: Pool
    progress: Callable[[int, int], None]
    """Is told the runs done and the runs planned."""
    _done: int = 0

    def run(self, jobs: Sequence[Job], runs: int) -> list[Outcomes]:
        size, planned = -(-runs // _CHUNKS), self._done + len(jobs) * runs
        chunks = [
            _Chunk(number, job, self.subject, self.seed, range(runs)[start : start + size])
            for start in range(0, runs, size)
            for number, job in enumerate(jobs)
        ]
        outcomes = [Outcomes() for _ in jobs]
        self.progress(self._done, planned)
        for number, part in self.pool.run(_send, chunks):
            outcomes[number].add(part.trials, part.leaf_samples)
            self._done += len(part.trials)
            self.progress(self._done, planned)
        return outcomes


def _send(worker: Worker, chunk: _Chunk) -> tuple[int, Outcomes]:
    try:
        return chunk.number, worker.call(_run_chunk, chunk)
    except WorkerLostError as lost:
        raise InputError(f"A worker {lost} while running {chunk.job[0]}. Check that bot.") from None


def _run_chunk(chunk: _Chunk) -> Outcomes:
    outcomes, (spec, options) = Outcomes(), chunk.job
    for run in chunk.runs:
        trial = chunk.subject.trial(spec, derived_seed(chunk.seed, run), options)
        outcomes.add([trial._replace(leaf_samples=())], np.array(trial.leaf_samples, np.int64))
    return outcomes
