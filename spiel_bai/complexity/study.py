"""Runs each algorithm many times, and sums up its samples and its errors."""

import dataclasses
import itertools
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from scipy import stats

from spiel_bai.complexity.results import MCTSBudget, Row, Rung, Study
from spiel_bai.complexity.subjects import ProblemSubject, Reference, Subject, Trial, method_name
from spiel_bai.errors import InputError
from spiel_bai.identification.method import Guarantee
from spiel_bai.identification.registry import METHODS
from spiel_bai.options import checked, fraction, risk, whole
from spiel_bai.problems.lower_bound import risk_factor
from spiel_bai.problems.problem import require_one_best
from spiel_bai.specs import parse_spec
from spiel_bai.workers.pool import Pool
from spiel_bai.workers.process import Worker, WorkerLostError
from spiel_bai.workers.seeds import derived_seed

DEFAULT_CAP = 10_000_000
_UNSTOPPING_CAP = 10_000
"""For bots that have no stopping rule to measure."""
_DEPTH = 2
_CHUNKS = 20
_ROUNDING = 1e-12
_MCTS_RUNS = 200
_MCTS_FIRST_BUDGET = 16


@dataclass(frozen=True, kw_only=True)
class Plan:
    """Each listed delta, epsilon and depth is tried with each spec that has none of its own."""

    specs: Sequence[str]
    runs: int
    deltas: Sequence[float] = ()
    epsilons: Sequence[float] = ()
    depths: Sequence[int] = ()
    samples: int | None = None
    mcts: str | None = "mcts"
    mcts_work: int = 2_000_000
    """The most simulations that all runs of MCTS at one budget may take together."""
    seed: int = 0


class _Cell(NamedTuple):
    spec: str
    options: dict[str, Any]
    delta: float
    epsilon: float
    depth: int | None
    reference: Reference


class _Chunk(NamedTuple):
    cell: int
    subject: Subject
    spec: str
    options: dict[str, Any]
    seed: int
    runs: range


class _Outcomes(NamedTuple):
    trials: list[Trial]
    leaf_samples: Any
    """Summed over the trials, which do not keep their own."""


def run_study(
    subject: Subject, plan: Plan, pool: Pool, progress: Callable[[int, int], None]
) -> Study:
    """`progress` is told the runs done and the runs planned."""
    cells = list(_cells(subject, plan))
    done, planned = 0, len(cells) * plan.runs

    def measure(jobs: Sequence[tuple[str, dict[str, Any]]], runs: int) -> list[_Outcomes]:
        nonlocal done, planned
        size, planned = -(-runs // _CHUNKS), max(planned, done + len(jobs) * runs)
        chunks = [
            _Chunk(index, subject, spec, options, plan.seed, range(start, min(start + size, runs)))
            for start in range(0, runs, size)
            for index, (spec, options) in enumerate(jobs)
        ]
        outcomes = [_Outcomes([], 0) for _ in jobs]
        progress(done, planned)
        for index, part in pool.run(_send, chunks):
            trials, leaf_samples = outcomes[index]
            outcomes[index] = _Outcomes(trials + part.trials, leaf_samples + part.leaf_samples)
            done += len(part.trials)
            progress(done, planned)
        return outcomes

    outcomes = measure([(cell.spec, cell.options) for cell in cells], plan.runs)
    rows = [_row(subject, *pair) for pair in zip(cells, outcomes, strict=True)]
    climbed: list[Rung] = []
    ladder: dict[int, list[Trial]] = {}
    if plan.mcts is not None:
        for budget in _budgets(subject, plan):
            if all(_mcts_budget(c, r, ladder).same_error for c, r in zip(cells, rows, strict=True)):
                break
            ladder[budget] = measure(
                [(plan.mcts, {"samples": budget})], min(plan.runs, _MCTS_RUNS)
            )[0].trials
        climbed = [
            Rung(n, len(trials), _errors(cells[0], trials) / len(trials))
            for n, trials in ladder.items()
        ]
    if ladder:
        rows = [
            dataclasses.replace(r, mcts=_mcts_budget(c, r, ladder))
            for c, r in zip(cells, rows, strict=True)
        ]
    return Study(
        results=tuple(rows), lower_bound=_lower_bound(subject, cells[0]), mcts=tuple(climbed)
    )


def _cells(subject: Subject, plan: Plan) -> Iterator[_Cell]:
    is_problem, seen = isinstance(subject, ProblemSubject), []
    if is_problem and plan.depths:
        raise InputError("A problem has its own depth. Leave out --depth, or give a game.")
    axes: list[Sequence[Any]] = [plan.depths, plan.epsilons, plan.deltas, plan.specs]
    sweep = itertools.product(*(axis or [None] for axis in axes))
    for depth, epsilon, delta, spec in sweep:
        own, name = parse_spec(spec).options, method_name(spec)
        if own.keys() & {"tau", "top"}:
            raise InputError(
                "A study counts errors by epsilon, for one move. Leave out tau and top."
            )
        defaults = Guarantee() if name is None else METHODS[name].Options()
        delta = checked("delta", own.get("delta", delta or defaults.delta), risk)
        epsilon = checked(
            "epsilon",
            own.get("epsilon", defaults.epsilon if epsilon is None else epsilon),
            fraction,
        )
        depth = (
            None if is_problem else checked("depth", own.get("depth", depth or _DEPTH), whole(1))
        )
        options = {"delta": delta, "epsilon": epsilon, "depth": depth} if name else {}
        options = {key: value for key, value in options.items() if value is not None}
        if not own.keys() & {"samples", "seconds"}:
            options["samples"] = plan.samples or (DEFAULT_CAP if name else _UNSTOPPING_CAP)
        if (spec, delta, epsilon, depth) not in seen:
            seen.append((spec, delta, epsilon, depth))
            subject.check(spec, options)
            two_rounds = name is not None and METHODS[name].two_rounds_only
            reference = subject.reference(
                depth, two_rounds=two_rounds, seed=derived_seed(plan.seed)
            )
            if not epsilon:
                _require_a_gap(reference)
            yield _Cell(spec, options, delta, epsilon, depth, reference)


def _require_a_gap(reference: Reference) -> None:
    require_one_best(list(reference.values.values()))
    best = sorted(reference.values, key=lambda action: -reference.values[action])[:2]
    if (
        len(best) > 1
        and reference.values[best[0]] - reference.values[best[1]] <= reference.uncertainty
    ):
        raise InputError(
            f"Moves {best[0]} and {best[1]} are tied, as far as the reference can tell, so with "
            "epsilon 0 errors cannot be counted. Give an epsilon above 0."
        )


def _send(worker: Worker, chunk: _Chunk) -> tuple[int, _Outcomes]:
    try:
        return chunk.cell, worker.call(_run_chunk, chunk)
    except WorkerLostError as lost:
        raise InputError(f"A worker {lost} while running {chunk.spec}. Check that bot.") from None


def _run_chunk(chunk: _Chunk) -> _Outcomes:
    trials = []
    leaf_samples: Any = 0
    for run in chunk.runs:
        trial = chunk.subject.trial(chunk.spec, derived_seed(chunk.seed, run), chunk.options)
        leaf_samples = leaf_samples + np.array(trial.leaf_samples, np.int64)
        trials.append(trial._replace(leaf_samples=()))
    return _Outcomes(trials, leaf_samples)


def _errors(cell: _Cell, trials: Sequence[Trial]) -> int:
    values = cell.reference.values
    good_enough = max(values.values()) - cell.epsilon - _ROUNDING
    return sum(values.get(trial.action, -np.inf) < good_enough for trial in trials)


def _lower_bound(subject: Subject, cell: _Cell) -> float | None:
    time = cell.reference.characteristic_time
    if time is None or not isinstance(subject, ProblemSubject):
        return None
    return time * risk_factor(subject.problem, cell.delta)


def _row(subject: Subject, cell: _Cell, outcomes: _Outcomes) -> Row:
    samples, runs = np.sort([trial.samples for trial in outcomes.trials]), len(outcomes.trials)
    errors = _errors(cell, outcomes.trials)
    interval = stats.binomtest(errors, runs).proportion_ci()
    bound = None if cell.epsilon else _lower_bound(subject, cell)
    return Row(
        algorithm=cell.spec,
        delta=cell.delta,
        epsilon=cell.epsilon,
        depth=cell.depth,
        runs=runs,
        mean_samples=float(samples.mean()),
        standard_error=float(samples.std() / np.sqrt(max(runs - 1, 1))),
        median_samples=float(np.median(samples)),
        p95_samples=float(np.percentile(samples, 95)),
        max_samples=int(samples.max()),
        errors=errors,
        error_rate=errors / runs,
        error_low=float(interval.low),
        error_high=float(interval.high),
        capped=sum(trial.capped for trial in outcomes.trials),
        lower_bound=bound,
        ratio=float(samples.mean() / bound) if bound else None,
        reference_uncertainty=cell.reference.uncertainty,
        reference_samples_per_leaf=cell.reference.samples_per_leaf,
        leaf_samples=tuple((outcomes.leaf_samples / runs).tolist()),
    )


def _budgets(subject: Subject, plan: Plan) -> Iterator[int]:
    """Doubling budgets for MCTS, if it can play the subject at all."""
    try:
        subject.state()
    except InputError:
        return
    budget = _MCTS_FIRST_BUDGET
    while budget * min(plan.runs, _MCTS_RUNS) <= plan.mcts_work:
        yield budget
        budget *= 2


def _mcts_budget(cell: _Cell, row: Row, ladder: dict[int, list[Trial]]) -> MCTSBudget:
    rates = {budget: _errors(cell, trials) / len(trials) for budget, trials in ladder.items()}
    same, within = (
        next((n for n in rates if rates[n] <= goal), None) for goal in (row.error_rate, cell.delta)
    )
    return MCTSBudget(same_error=same, error_delta=within, tried_up_to=max(rates, default=0))
