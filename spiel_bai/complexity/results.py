"""A study's results, as `--json` prints them."""

from dataclasses import dataclass


@dataclass(frozen=True)
class MCTSBudget:
    """The first of the doubling budgets at which MCTS erred as seldom. None if none did."""

    same_error: int | None
    """As seldom as the algorithm was seen to."""
    error_delta: int | None
    """As seldom as delta allows."""
    tried_up_to: int


@dataclass(frozen=True)
class Rung:
    """MCTS at one budget, judged as the first row is."""

    simulations: int
    runs: int
    error_rate: float


@dataclass(frozen=True, kw_only=True)
class Row:
    algorithm: str
    delta: float
    epsilon: float
    depth: int | None
    runs: int
    mean_samples: float
    standard_error: float
    median_samples: float
    p95_samples: float
    max_samples: int
    errors: int
    error_rate: float
    error_low: float
    error_high: float
    """Clopper and Pearson's 95% interval."""
    capped: int
    lower_bound: float | None
    ratio: float | None
    """Of the mean to the lower bound, which is for epsilon 0."""
    reference_uncertainty: float
    reference_samples_per_leaf: int
    leaf_samples: tuple[float, ...]
    mcts: MCTSBudget | None = None


@dataclass(frozen=True, kw_only=True)
class Study:
    results: tuple[Row, ...]
    lower_bound: float | None
    """For finding the very best move, at the first row's delta."""
    mcts: tuple[Rung, ...]
