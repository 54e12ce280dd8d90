"""Sums up each algorithm's samples and errors, and finds the budget that MCTS needs to match it."""

import dataclasses
import functools
from collections.abc import Callable
from typing import Any

import numpy as np
from scipy import stats

from spiel_bai.compiled.jit import Floats
from spiel_bai.core.errors import InputError
from spiel_bai.search.frontier.registry import METHODS
from spiel_bai.search.problems.lower_bound import risk_factor
from spiel_bai.studies.complexity.cells import Cell, Plan, cells_of
from spiel_bai.studies.complexity.results import Branch, MCTSBudget, Row, Rung, Study
from spiel_bai.studies.complexity.subjects import ProblemSubject, Subject, Trial, method_name
from spiel_bai.studies.complexity.trials import Outcomes, Trials

_MCTS_RUNS = 200
_MCTS_FIRST_BUDGET = 16

_TrialsByBudget = dict[int, list[Trial]]
"""The trials of MCTS, by their budget."""


def measure(trials: Trials, plan: Plan) -> Study:
    subject, branches = trials.subject, functools.cache(trials.subject.branches)
    cells = cells_of(subject, plan)
    outcomes = trials.run([(cell.algorithm.spec, cell.options) for cell in cells], plan.runs)
    rows = [
        (cell, _row(subject, cell, each, _moves(cell, len(each.leaf_samples), branches)))
        for cell, each in zip(cells, outcomes, strict=True)
    ]
    by_budget = _run_mcts(trials, plan, rows)
    return Study(
        results=tuple(
            dataclasses.replace(row, mcts=_mcts_budget(cell, row, by_budget) if by_budget else None)
            for cell, row in rows
        ),
        lower_bound=_lower_bound(subject, cells[0]),
        mcts=tuple(
            Rung(n, len(runs), cells[0].errors(runs) / len(runs)) for n, runs in by_budget.items()
        ),
        subject=subject.title,
        seed=plan.seed,
        leaf_means=tuple(subject.problem.means) if isinstance(subject, ProblemSubject) else (),
        allocation=_shares(cells[0].reference.allocation),
    )


def _moves(
    cell: Cell, leaves: int, branches: Callable[..., tuple[Branch, ...]]
) -> tuple[Branch, ...]:
    """The leaves below each move. Empty if an option such as `deepen` changed the graph."""
    if not leaves or (name := method_name(cell.algorithm.spec)) is None:
        return ()
    moves = branches(cell.depth, replies_only=METHODS[name].two_rounds_only)
    return moves if len({leaf for move in moves for leaf in move.leaves}) == leaves else ()


def _lower_bound(subject: Subject, cell: Cell) -> float | None:
    allocation = cell.reference.allocation
    if allocation is None or not isinstance(subject, ProblemSubject):
        return None
    return float(allocation.sum()) * risk_factor(subject.problem, cell.delta)


def _shares(allocation: Floats | None) -> tuple[float, ...]:
    if allocation is None or not allocation.any():
        return ()
    return tuple((allocation / allocation.sum()).tolist())


def _row(subject: Subject, cell: Cell, outcomes: Outcomes, moves: tuple[Branch, ...]) -> Row:
    runs, errors = len(outcomes.trials), cell.errors(outcomes.trials)
    interval = stats.binomtest(errors, runs).proportion_ci()
    bound = None if cell.epsilon else _lower_bound(subject, cell)
    return Row(
        algorithm=cell.algorithm.name,
        delta=cell.delta,
        epsilon=cell.epsilon,
        depth=cell.depth,
        runs=runs,
        errors=errors,
        error_rate=errors / runs,
        error_low=float(interval.low),
        error_high=float(interval.high),
        lower_bound=bound,
        reference_uncertainty=cell.reference.uncertainty,
        reference_samples_per_leaf=cell.reference.samples_per_leaf,
        leaf_samples=tuple((outcomes.leaf_samples / runs).tolist()),
        moves=moves,
        **_sample_figures(outcomes.trials, bound),
    )


def _sample_figures(trials: list[Trial], bound: float | None) -> dict[str, Any]:
    """A row's fields about samples, or none of them if the bot does not say how many it took."""
    samples = np.sort([trial.samples for trial in trials if trial.samples is not None])
    if len(samples) < len(trials):
        return {}
    return {
        "mean_samples": float(samples.mean()),
        "standard_error": float(samples.std() / np.sqrt(max(len(samples) - 1, 1))),
        "median_samples": float(np.median(samples)),
        "p95_samples": float(np.percentile(samples, 95)),
        "p99_samples": float(np.percentile(samples, 99)),
        "max_samples": int(samples.max()),
        "capped": sum(trial.capped for trial in trials),
        "ratio": float(samples.mean() / bound) if bound else None,
        "run_samples": tuple(samples.tolist()),
    }


def _run_mcts(trials: Trials, plan: Plan, rows: list[tuple[Cell, Row]]) -> _TrialsByBudget:
    """Double MCTS's budget until it errs as seldom as every row, or the work runs out."""
    by_budget: _TrialsByBudget = {}
    budget, runs = _MCTS_FIRST_BUDGET, min(plan.runs, _MCTS_RUNS)
    if plan.mcts is None or not _is_a_game(trials.subject):
        return by_budget
    while budget * runs <= plan.mcts_work:
        by_budget[budget] = trials.run([(plan.mcts, {"samples": budget})], runs)[0].trials
        if all(_mcts_budget(cell, row, by_budget).same_error for cell, row in rows):
            break
        budget *= 2
    return by_budget


def _is_a_game(subject: Subject) -> bool:
    try:
        subject.state()
    except InputError:
        return False
    return True


def _mcts_budget(cell: Cell, row: Row, by_budget: _TrialsByBudget) -> MCTSBudget:
    def first_within(rate: float) -> int | None:
        return next(
            (n for n, runs in by_budget.items() if cell.errors(runs) / len(runs) <= rate), None
        )

    return MCTSBudget(first_within(row.error_rate), first_within(cell.delta), max(by_budget))
