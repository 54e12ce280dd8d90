"""From a study's plan to its cells: one algorithm at one setting, with its reference values."""

import functools
import itertools
import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from spiel_bai.core.errors import InputError
from spiel_bai.core.options import checked, fraction, risk, whole
from spiel_bai.core.specs import has_cap, parse_spec
from spiel_bai.core.workers.pool import derived_seed
from spiel_bai.search.frontier.method import Guarantee
from spiel_bai.search.frontier.registry import METHODS
from spiel_bai.search.frontier.rule_options import Rule, rule_name
from spiel_bai.search.problems.problem import require_one_best
from spiel_bai.studies.complexity.reference import Reference
from spiel_bai.studies.complexity.subjects import (
    DEFAULT_DEPTH,
    ProblemSubject,
    Subject,
    Trial,
    method_name,
)
from spiel_bai.tournament.settings import numbered

_CAP = 10_000_000
_UNSTOPPING_CAP = 10_000
"""The default cap for bots that have no stopping rule to measure."""
_ROUNDING = 1e-12


class Algorithm(NamedTuple):
    name: str
    """What its rows are called."""
    spec: str
    rule: Rule | None = None
    """The function, if it was given as one."""


def algorithms_of(given: object) -> list[Algorithm]:
    """From a spec or a rule, or a list of them."""
    items: Sequence[Any] = given if isinstance(given, list | tuple) else [given]
    if not all(isinstance(each, str) or callable(each) for each in items):
        raise ValueError("a spec or a rule, or a list of them")
    names = iter(numbered([rule_name(each) for each in items if callable(each)]))
    return [
        Algorithm(next(names), "rule", each) if callable(each) else Algorithm(each, each)
        for each in items
    ]


@dataclass(frozen=True, kw_only=True)
class Plan:
    """Each listed delta, epsilon and depth is tried with each spec that has none of its own."""

    algorithms: Sequence[Algorithm]
    runs: int
    deltas: Sequence[float]
    epsilons: Sequence[float]
    depths: Sequence[int]
    samples: int | None
    mcts: str | None
    mcts_work: int
    """The most simulations that all runs of MCTS at one budget may take together."""
    seed: int


class _Setting(NamedTuple):
    algorithm: Algorithm
    delta: float
    epsilon: float
    depth: int | None


class Cell(NamedTuple):
    algorithm: Algorithm
    delta: float
    epsilon: float
    depth: int | None
    options: dict[str, Any]
    reference: Reference

    def errors(self, trials: Sequence[Trial]) -> int:
        values = self.reference.values
        good_enough = max(values.values()) - self.epsilon - _ROUNDING
        return sum(values.get(trial.action, -math.inf) < good_enough for trial in trials)


def cells_of(subject: Subject, plan: Plan) -> list[Cell]:
    is_problem = isinstance(subject, ProblemSubject)
    if is_problem and plan.depths:
        raise InputError("A problem has its own depth. Leave out depth, or give a game.")
    depths: Sequence[int | None] = [None] if is_problem else plan.depths or [DEFAULT_DEPTH]
    axes: list[Sequence[Any]] = [depths, plan.epsilons, plan.deltas, plan.algorithms]
    sweep = itertools.product(*(axis or [None] for axis in axes))
    settings = {(s.algorithm.name, *s[1:]): s for s in itertools.starmap(_setting, sweep)}.values()
    reference_at = functools.cache(lambda depth: subject.reference(depth, derived_seed(plan.seed)))
    return [_cell(subject, plan, setting, reference_at) for setting in settings]


def _setting(
    depth: int | None, epsilon: float | None, delta: float | None, algorithm: Algorithm
) -> _Setting:
    """The spec's own values come first, then the sweep's, and then the algorithm's defaults."""
    own, name = parse_spec(algorithm.spec).options, method_name(algorithm.spec)
    if own.keys() & {"tau", "top"}:
        raise InputError("A study counts errors by epsilon, for one move. Leave out tau and top.")
    defaults = Guarantee() if name is None else METHODS[name].Options()
    epsilon = defaults.epsilon if epsilon is None else epsilon
    return _Setting(
        algorithm,
        checked("delta", own.get("delta", delta or defaults.delta), risk),
        checked("epsilon", own.get("epsilon", epsilon), fraction),
        depth and checked("depth", own.get("depth", depth), whole(1)),
    )


def _cell(
    subject: Subject, plan: Plan, setting: _Setting, reference_at: Callable[[int | None], Reference]
) -> Cell:
    (_, spec, rule), delta, epsilon, depth = setting
    name = method_name(spec)
    options: dict[str, Any] = {"delta": delta, "epsilon": epsilon} if name else {}
    if rule is not None:
        options["function"] = rule
    if name and depth:
        options["depth"] = depth
    if not has_cap(spec):
        options["samples"] = plan.samples or (_CAP if name else _UNSTOPPING_CAP)
    subject.check(spec, options)
    reference = reference_at(depth)
    if not epsilon:
        _require_a_gap(reference)
    return Cell(*setting, options, reference)


def _require_a_gap(reference: Reference) -> None:
    values = reference.values
    require_one_best(list(values.values()))
    best, *others = sorted(values, key=lambda action: -values[action])
    if others and values[best] - values[others[0]] <= reference.uncertainty:
        raise InputError(
            f"Moves {best} and {others[0]} are tied, as far as the reference can tell, so with "
            "epsilon 0 errors cannot be counted. Give an epsilon above 0."
        )
