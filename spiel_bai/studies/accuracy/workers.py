"""Runs tasks here or on workers, and gives their results in order."""

import contextlib
from collections.abc import Callable, Iterable, Iterator
from typing import Any, NamedTuple

from spiel_bai.core.errors import InputError
from spiel_bai.core.workers.pool import Pool, job_count, open_pool
from spiel_bai.core.workers.process import Worker, WorkerLostError
from spiel_bai.tournament.pickled_objects import PickledObject, pickled


class Task(NamedTuple):
    doing: str
    """It completes 'while ...'."""
    work: Callable[[], Any]


Map = Callable[[Iterable[Task]], Iterator[Any]]
"""Tasks are taken only as room comes free."""
_Sent = tuple[int, str, PickledObject[Callable[[], Any]]]


@contextlib.contextmanager
def open_map(jobs: object, scheduler: str | None, *, may_crash: bool) -> Iterator[Map]:
    """With one job, tasks run in this process, unless they could crash it."""
    if scheduler is None and job_count(jobs) == 1 and not may_crash:
        yield lambda tasks: (task.work() for task in tasks)
        return
    with open_pool(jobs, scheduler) as pool:
        yield lambda tasks: _in_order(pool, tasks)


def _in_order(pool: Pool, tasks: Iterable[Task]) -> Iterator[Any]:
    fix = "Use one job, and no scheduler."
    sent = (
        (number, doing, pickled(work, "a bot or a position", fix))
        for number, (doing, work) in enumerate(tasks)
    )
    early, awaited = {}, 0
    for number, result in pool.run(_send, sent):
        early[number] = result
        while awaited in early:
            yield early.pop(awaited)
            awaited += 1


def _send(worker: Worker, sent: _Sent) -> tuple[int, Any]:
    number, doing, work = sent
    try:
        return number, worker.call(_run, work)
    except WorkerLostError as lost:
        raise InputError(f"A worker {lost} while {doing}. Check the code that it ran.") from None


def _run(work: PickledObject[Callable[[], Any]]) -> Any:
    return work.copy()()
