"""`study`, which the `complexity` command calls too."""

import os
import secrets
from collections.abc import Callable, Sequence
from typing import Any

import pyspiel

from spiel_bai.core.errors import InputError, quoted
from spiel_bai.core.options import (
    Reader,
    checked,
    fraction,
    function,
    one_or_several,
    risk,
    seed_number,
    whole,
)
from spiel_bai.search.frontier.rule_options import Rule
from spiel_bai.search.problems.problem import Problem
from spiel_bai.studies.complexity.cells import Plan, algorithms_of
from spiel_bai.studies.complexity.inputs import subject_of
from spiel_bai.studies.complexity.measure import measure
from spiel_bai.studies.complexity.results import Study
from spiel_bai.studies.complexity.subjects import ProblemSubject
from spiel_bai.studies.complexity.trials import open_trials

# The defaults of `runs` and `mcts_work`. A game's rollouts cost more than a problem's samples.
_PROBLEM_EFFORT = (1_000, 4_000_000)
_GAME_EFFORT = (100, 500_000)


def study(
    problem_or_state: Problem | pyspiel.State | pyspiel.Game | str | os.PathLike[str],
    specs: str | Rule | Sequence[str | Rule] = "lucb",
    runs: float | None = 100,
    seed: int | None = 0,
    mcts: str | None = None,
    jobs: int | None = 1,
    *,
    delta: float | Sequence[float] | None = None,
    epsilon: float | Sequence[float] | None = None,
    depth: int | Sequence[int] | None = None,
    samples: float | None = None,
    mcts_work: float | None = None,
    scheduler: str | None = None,
    watch: Callable[[int, int], object] | None = None,
) -> Study:
    """Measure how many samples each algorithm needs to choose a move, and how often it errs.

    It takes a Problem or an OpenSpiel state; or a game, a game string, a saved game or a problem
    file. Each spec, or rule of your own, is run `runs` times, where None means 1,000 on a problem
    and 100 on a game. A `seed` of None picks a new one, which the result keeps.

    `delta`, `epsilon` and `depth` are one value, or several to sweep, for each spec that has none
    of its own. `depth` is for games only, and is 2 by default. `samples` caps each run, by default
    at 1e7. `mcts` is a spec, such as "mcts", whose budget is doubled until it errs as seldom as the
    algorithms do, or until its runs at one budget would take over `mcts_work` simulations.

    Runs are shared among `jobs` processes (None is one a core), or sent to the Dask `scheduler` at
    that address. That changes no number. `watch` is told the runs done and the runs planned.
    """
    subject = subject_of(problem_or_state)
    usual_runs, usual_work = (
        _PROBLEM_EFFORT if isinstance(subject, ProblemSubject) else _GAME_EFFORT
    )
    plan = Plan(
        algorithms=checked("specs", specs, algorithms_of),
        runs=_given("runs", runs, whole(1, 10**7), usual_runs),
        deltas=_given("delta", delta, one_or_several(risk), ()),
        epsilons=_given("epsilon", epsilon, one_or_several(fraction), ()),
        depths=_given("depth", depth, one_or_several(whole(1)), ()),
        samples=_given("samples", samples, whole(1), None),
        mcts=_mcts_spec(mcts),
        mcts_work=_given("mcts_work", mcts_work, whole(), usual_work),
        seed=_given("seed", seed, seed_number, secrets.randbits(31)),
    )
    if not plan.algorithms:
        raise InputError("No algorithm is given. Name one, such as lucb.")
    progress = _given("watch", watch, function, lambda done, planned: None)
    with open_trials(subject, plan, jobs, scheduler, progress) as trials:
        return measure(trials, plan)


def _given(name: str, value: object, read: Reader[Any], otherwise: object) -> Any:
    return otherwise if value is None else checked(name, value, read)


def _mcts_spec(mcts: object) -> str | None:
    if not isinstance(mcts, str | None):
        raise InputError(f'mcts must be a spec such as "mcts", or None, not {quoted(mcts)}.')
    return None if mcts is None or mcts.lower() == "none" else mcts
