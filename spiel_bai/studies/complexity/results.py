"""A study's results, as the Python function returns them and `--json` prints them."""

from dataclasses import dataclass
from typing import Any

from spiel_bai.core.helptext import with_fields
from spiel_bai.core.shown import Shown, counted, single_values


@with_fields
@dataclass(frozen=True)
class MCTSBudget:
    """The simulations that MCTS needed to match an algorithm, found by doubling its budget."""

    same_error: int | None
    """The first budget at which it erred no more often than the algorithm did, or None."""
    error_delta: int | None
    """The first budget at which its error rate was at most delta, or None."""
    tried_up_to: int
    """The largest budget that was tried."""


@with_fields
@dataclass(frozen=True)
class Rung:
    """MCTS at one budget. Its errors are counted at the first row's epsilon and depth."""

    simulations: int
    """The budget of each run."""
    runs: int
    """How often it was run at this budget."""
    error_rate: float
    """The share of them that chose a wrong move."""


@with_fields
@dataclass(frozen=True)
class Branch:
    """A move, and the sampled leaves below it."""

    action: int
    """OpenSpiel's id, or on a Problem the move's index."""
    label: str
    """The move as it is shown."""
    leaves: tuple[int, ...]
    """Indices into a row's `leaf_samples`, depth first. Moves may share a leaf."""


@with_fields
@dataclass(frozen=True, kw_only=True)
class Row:
    """One algorithm at one setting. The figures on samples are None if the bot does not say."""

    algorithm: str
    """Its spec, as typed."""
    delta: float
    """The accepted risk of a wrong move."""
    epsilon: float
    """A move is wrong if it is more than this below the best."""
    depth: int | None
    """The depth of the graph, in plies. None on a Problem."""
    runs: int
    """How often the algorithm was run."""
    mean_samples: float | None = None
    """The mean samples of a run."""
    standard_error: float | None = None
    """The standard error of that mean."""
    median_samples: float | None = None
    """The median samples of a run."""
    p95_samples: float | None = None
    """The 95th percentile of a run's samples."""
    max_samples: int | None = None
    """The samples of the longest run."""
    errors: int
    """The runs that chose a wrong move."""
    error_rate: float
    """The share of runs that chose a wrong move."""
    error_low: float
    """The lower end of Clopper and Pearson's 95% interval for that share."""
    error_high: float
    """The upper end of that interval."""
    capped: int | None = None
    """The runs that a cap ended."""
    lower_bound: float | None
    """The least mean samples of any algorithm. None unless epsilon is 0 and the bound is known."""
    ratio: float | None = None
    """The mean samples divided by the lower bound."""
    reference_uncertainty: float
    """The values that errors are counted against are within this of the truth (95%)."""
    reference_samples_per_leaf: int
    """The rollouts of each leaf behind those values, or 0 if they are exact."""
    leaf_samples: tuple[float, ...]
    """The mean samples of each sampled leaf. Empty unless all runs had one fixed graph."""
    mcts: MCTSBudget | None = None
    """The budgets at which MCTS matched this row. None if MCTS was not run."""
    p99_samples: float | None = None
    """The 99th percentile of a run's samples."""
    run_samples: tuple[int, ...] = ()
    """The samples of each run, fewest first."""
    moves: tuple[Branch, ...]
    """The leaves below each move. Empty if `leaf_samples` is, or if an option changed the graph."""


@with_fields
@dataclass(frozen=True, kw_only=True)
class Study(Shown):
    """How many samples each algorithm needed, and how often it erred.

    Its plots are "samples", "distribution" and "leaves".
    """

    results: tuple[Row, ...]
    """One for each algorithm and setting."""
    lower_bound: float | None
    """The least mean samples that finding the very best move takes, at the first row's delta."""
    mcts: tuple[Rung, ...]
    """MCTS at each budget that was tried."""
    subject: str
    """The problem or position, in words."""
    seed: int
    """The seed that repeats this study."""
    leaf_means: tuple[float, ...]
    """The means of a Problem's leaves. Empty on a game."""
    allocation: tuple[float, ...]
    """Each leaf's share of the samples in the lower bound. Empty if there is no bound."""

    def rows(self) -> list[dict[str, Any]]:
        """`results` as plain dicts, without their lists.

        If MCTS ran, `mcts` is spread out as `mcts_same_error` and so on.
        """
        rows = [single_values(row) for row in self.results]
        for row in rows:
            if budget := row.pop("mcts"):
                row |= {f"mcts_{name}": value for name, value in single_values(budget).items()}
        return rows

    def __repr__(self) -> str:
        rows, runs = counted(len(self.results), "row"), counted(self.results[0].runs, "run")
        return f"<Study of {self.subject!r}: {rows} of {runs}>"
