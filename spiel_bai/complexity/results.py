"""A study's results, as the Python function returns them and `--json` prints them."""

from dataclasses import dataclass
from typing import Any

from spiel_bai.helptext import with_fields
from spiel_bai.shown import Shown, counted, single_values


@with_fields
@dataclass(frozen=True)
class MCTSBudget:
    """The first of the doubling budgets at which MCTS erred as seldom. None if none did."""

    same_error: int | None
    """As seldom as the algorithm was seen to."""
    error_delta: int | None
    """As seldom as delta allows."""
    tried_up_to: int
    """The largest budget that was tried."""


@with_fields
@dataclass(frozen=True)
class Rung:
    """MCTS at one budget, judged as the first row is."""

    simulations: int
    """In each run."""
    runs: int
    """At this budget."""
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
    """One algorithm at one setting."""

    algorithm: str
    """Its spec, as typed."""
    delta: float
    """The chance of a wrong move that was accepted."""
    epsilon: float
    """A move is wrong if it is more than this below the best."""
    depth: int | None
    """Of the graph, in plies. None on a Problem."""
    runs: int
    """How often the algorithm was run."""
    mean_samples: float
    """Of a run."""
    standard_error: float
    """Of that mean."""
    median_samples: float
    """Half of the runs took no more."""
    p95_samples: float
    """The 95th percentile."""
    max_samples: int
    """Of the longest run."""
    errors: int
    """The runs that chose a wrong move."""
    error_rate: float
    """Their share."""
    error_low: float
    """The lower end of Clopper and Pearson's 95% interval for that share."""
    error_high: float
    """The upper end of that interval."""
    capped: int
    """The runs that a cap ended."""
    lower_bound: float | None
    """On the mean samples of any algorithm. None unless epsilon is 0, on a Problem that has one."""
    ratio: float | None
    """Of the mean to the lower bound."""
    reference_uncertainty: float
    """The values that errors are counted against are within this of the truth (95%)."""
    reference_samples_per_leaf: int
    """The rollouts behind those values, or 0 if they are exact."""
    leaf_samples: tuple[float, ...]
    """The mean draws of each sampled leaf. Empty unless all runs had one fixed graph."""
    mcts: MCTSBudget | None = None
    """None if MCTS was not run."""
    p99_samples: float
    """The 99th percentile."""
    run_samples: tuple[int, ...]
    """The samples of each run, fewest first."""
    moves: tuple[Branch, ...]
    """Groups `leaf_samples`. Empty if they are, or if the spec's options changed the graph."""


@with_fields
@dataclass(frozen=True, kw_only=True)
class Study(Shown):
    """How many samples each algorithm needed, and how often it erred.

    Its plots are "samples", "distribution" and "leaves".
    """

    results: tuple[Row, ...]
    """One for each algorithm and setting."""
    lower_bound: float | None
    """For finding the very best move, at the first row's delta."""
    mcts: tuple[Rung, ...]
    """MCTS at each budget that was tried."""
    subject: str
    """The problem or position, in words."""
    seed: int
    """The one that repeats this study."""
    leaf_means: tuple[float, ...]
    """Of a Problem's leaves. Empty on a game."""
    allocation: tuple[float, ...]
    """Each leaf's share of the samples in the lower bound. Empty if there is no bound."""

    def rows(self) -> list[dict[str, Any]]:
        """`results` without their lists. If MCTS ran, `mcts` is `mcts_same_error` and so on."""
        rows = [single_values(row) for row in self.results]
        for row in rows:
            if budget := row.pop("mcts"):
                row |= {f"mcts_{name}": value for name, value in single_values(budget).items()}
        return rows

    def __repr__(self) -> str:
        rows, runs = counted(len(self.results), "row"), counted(self.results[0].runs, "run")
        return f"<Study of {self.subject!r}: {rows} of {runs}>"
