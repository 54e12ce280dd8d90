"""Runs a fixed-confidence algorithm on a Problem."""

import dataclasses
import functools
from typing import Any, Unpack

from spiel_bai.core.budget import Budget, spend
from spiel_bai.core.decision import Decision
from spiel_bai.core.errors import InputError
from spiel_bai.core.helptext import with_options_by_spec
from spiel_bai.core.keywords import IdentifyKeywords
from spiel_bai.core.options import new_generator, read_options
from spiel_bai.core.specs import look_up
from spiel_bai.search.frontier.lucb_micro import LUCBMicro, MappedLUCBMicro
from spiel_bai.search.frontier.method import Guarantee, Method
from spiel_bai.search.frontier.registry import METHODS
from spiel_bai.search.frontier.rule import UserRule
from spiel_bai.search.frontier.rule_options import Rule, RuleOptions
from spiel_bai.search.frontier.run import COUNT
from spiel_bai.search.graph.minimax import is_two_rounds
from spiel_bai.search.problems.problem import (
    Problem,
    graph_of,
    leaves_of,
    mapped,
    require_one_best,
    require_problem,
    reward_map_of,
    sampler_of,
)

DEFAULT_SAMPLES = 100_000_000


@with_options_by_spec({name: method.Options for name, method in METHODS.items()})
def identify(
    problem: Problem,
    spec: str | Rule = "lucb",
    seed: int | None = None,
    **options: Unpack[IdentifyKeywords],
) -> Decision:
    """Find the best move of a problem. Keywords add to the spec's options.

    In place of a spec it takes a rule of your own: a function of a Frontier and a generator.
    """
    kind, settings = checked_method(problem, spec, dict(options))
    if settings.samples is None and settings.seconds is None:
        if not settings.epsilon and settings.needs_one_best:
            require_one_best(problem.values, "Give an epsilon above 0, or a cap on samples.")
        settings = dataclasses.replace(settings, samples=DEFAULT_SAMPLES)
    if settings.seconds is not None:
        _warm_up(kind)
    graph, leaves = graph_of(problem), leaves_of(problem)
    sampler = sampler_of(problem, new_generator(seed))
    budget = Budget(settings.samples, settings.seconds)
    method: Method[Any]
    if (given_map := reward_map_of(problem)) is not None:
        reward_map = functools.partial(mapped, given_map)
        method = MappedLUCBMicro(graph, sampler, settings, budget, leaves, reward_map)
    elif isinstance(settings, RuleOptions):
        method = UserRule(graph, sampler, settings, budget, leaves)
    else:
        method = kind(graph, sampler, settings, budget)
    decision = method.decision(spend(method, budget, first_step=2_000))
    counts = method.run.leaves[leaves, COUNT].astype(int)
    return dataclasses.replace(decision, leaf_samples=tuple(counts.tolist()))


def checked_method(
    problem: Problem, spec: str | Rule, options: dict[str, Any]
) -> tuple[type[Method[Any]], Guarantee]:
    """The algorithm that a spec names and its options, if it can take this problem."""
    require_problem(problem)
    if callable(spec):
        spec, options = "rule", options | {"function": spec}
    name, kind, given = look_up(spec, METHODS, "algorithm")
    if reward_map_of(problem) is not None and kind is not LUCBMicro:
        raise InputError(f"{name} needs a graph, not a reward map. Use lucb_micro.")
    if problem.sigma is not None and not kind.takes_gaussians:
        raise InputError(f"{name} needs samples from 0 to 1. For Gaussian leaves, use lucb_micro.")
    if kind.two_rounds_only and not is_two_rounds(graph_of(problem)):
        raise InputError(f"{name} is defined for two rounds, max then min. Use m_kl_lucb or lucb.")
    (settings,) = read_options(name, given | options, kind.Options)
    assert isinstance(settings, Guarantee)
    return kind, settings


@functools.cache
def _warm_up(kind: type[Method[Any]]) -> None:
    name = next(name for name, each in METHODS.items() if each is kind)
    identify(
        Problem.from_means([[0.2, 0.4], [0.7, 0.8]]), name, 0, samples=100, **kind.warm_up_options
    )
