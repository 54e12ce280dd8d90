"""Has every bot search every position, and counts its right moves and its certificates."""

import collections
import functools
import statistics
from collections.abc import Callable, Sequence

from scipy import stats

from spiel_bai.core.errors import quoted
from spiel_bai.studies.accuracy.answers import Answer, Entry, answers
from spiel_bai.studies.accuracy.cases import Case
from spiel_bai.studies.accuracy.results import AccuracyRow
from spiel_bai.studies.accuracy.workers import Map, Task

_CHUNKS, _LARGEST_CHUNK = 20, 25


def measured(
    cases: Sequence[Case],
    entries: Sequence[Entry],
    seed: int,
    run: Map,
    progress: Callable[[int], object],
) -> tuple[AccuracyRow, ...]:
    """The entries take turns, so that a faulty one shows early, and the bar moves evenly."""
    starts = list(enumerate(case.start for case in cases))
    size = min(-(-len(cases) // _CHUNKS), _LARGEST_CHUNK)
    tasks = (
        Task(
            f"running {quoted(entry.name)}",
            functools.partial(answers, entry, starts[first : first + size], seed),
        )
        for first in range(0, len(cases), size)
        for entry in entries
    )
    found: list[list[Answer]] = [[] for _ in entries]
    progress(0)
    for number, chunk in enumerate(run(tasks)):
        found[number % len(entries)] += chunk
        progress(sum(map(len, found)))
    return tuple(_row(entry, each, cases) for entry, each in zip(entries, found, strict=True))


def _row(entry: Entry, found: Sequence[Answer], cases: Sequence[Case]) -> AccuracyRow:
    mistakes = tuple(n for n, answer in enumerate(found) if not cases[n].is_right(answer.play))
    right = len(cases) - len(mistakes)
    interval = stats.binomtest(right, len(cases)).proportion_ci()
    certified = collections.Counter(answer.certificate for answer in found)
    wrong = collections.Counter(found[n].certificate for n in mistakes)
    samples = [answer.samples for answer in found if answer.samples is not None]
    return AccuracyRow(
        bot=entry.name,
        budget=entry.budget,
        positions=len(cases),
        right=right,
        share=right / len(cases),
        share_low=float(interval.low),
        share_high=float(interval.high),
        mean_samples=statistics.fmean(samples) if len(samples) == len(found) else None,
        mean_seconds=statistics.fmean(answer.seconds for answer in found),
        proved=certified["proved"],
        proved_wrong=wrong["proved"],
        certified_by_rollouts=certified["rollouts"],
        certified_by_rollouts_wrong=wrong["rollouts"],
        certified_by_estimates=certified["estimates"],
        certified_by_estimates_wrong=wrong["estimates"],
        mistakes=mistakes,
    )
