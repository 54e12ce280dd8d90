"""The options' types, for type checkers. `python -m tests.keywords` writes this file."""

from collections.abc import Callable, Mapping, Sequence
from os import PathLike
from typing import TYPE_CHECKING, Any, TypedDict

if TYPE_CHECKING:
    from spiel_bai.values.value import LearntValue


class BAIKeywords(TypedDict, total=False):
    samples: float | None
    seconds: float | None
    evaluator: Any | None
    network: Any | None
    chance_nodes: bool | None
    depth: float | None
    kernel: bool | None
    transpositions: bool | None
    key: Any | None
    value: "str | LearntValue | PathLike[str] | None"
    exact: bool | None
    batch: float | None
    independent: bool | None
    memory: float | None
    epsilon: float | None
    delta: float | None
    threads: float | None


class MFUCTKeywords(TypedDict, total=False):
    samples: float | None
    seconds: float | None
    evaluator: Any | None
    network: Any | None
    chance_nodes: bool | None
    depth: float | None
    kernel: bool | None
    transpositions: bool | None
    key: Any | None
    value: "str | LearntValue | PathLike[str] | None"
    exact: bool | None
    batch: float | None
    independent: bool | None
    horizon: float | None
    memory: float | None
    costs: Sequence[float] | None
    biases: Sequence[float] | None
    cost: float | None
    exploration: float | None
    delta: float | None
    fidelities: Sequence[str | Any] | None


class LUCBKeywords(TypedDict, total=False):
    samples: float | None
    seconds: float | None
    evaluator: Any | None
    network: Any | None
    chance_nodes: bool | None
    depth: float | None
    kernel: bool | None
    transpositions: bool | None
    key: Any | None
    value: "str | LearntValue | PathLike[str] | None"
    exact: bool | None
    batch: float | None
    independent: bool | None
    horizon: float | None
    deepen: bool | None
    rollout: str | None
    epsilon: float | None
    delta: float | None
    threshold: str | None
    threads: float | None
    tau: float | None
    top: float | None
    least_samples: float | None


class RacingKeywords(TypedDict, total=False):
    samples: float | None
    seconds: float | None
    evaluator: Any | None
    network: Any | None
    chance_nodes: bool | None
    depth: float | None
    kernel: bool | None
    transpositions: bool | None
    key: Any | None
    value: "str | LearntValue | PathLike[str] | None"
    exact: bool | None
    batch: float | None
    independent: bool | None
    horizon: float | None
    deepen: bool | None
    rollout: str | None
    epsilon: float | None
    delta: float | None
    threshold: str | None
    threads: float | None
    elimination: str | None


class TournamentKeywords(TypedDict, total=False):
    samples: float | None
    seconds: float | None
    pairs: float | None
    budgets: Sequence[int] | float | str | None
    gauntlet: bool | None
    seed: float | None
    openings: Sequence[str] | PathLike[str] | None
    opening_order: str | None
    opening_plies: float | None
    max_plies: float | None
    move_timeout: float | None
    sprt: Sequence[float] | str | None
    sprt_error: float | None
    anchor: str | None
    imports: Sequence[str] | None


class IdentifyKeywords(TypedDict, total=False):
    samples: float | None
    seconds: float | None
    epsilon: float | None
    delta: float | None
    threshold: str | None
    threads: float | None
    tau: float | None
    top: float | None
    least_samples: float | None
    elimination: str | None
    draws: float | None
    radius: str | None
    rate: str | None


class SelectKeywords(TypedDict, total=False):
    samples: float | None
    seconds: float | None
    m: float | None
    epsilon: float | None
    delta: float | None
    policy: float | None
    n0: float | None
    rounds: float | None
    tau: float | None
    gamma: Sequence[float] | float | None
    p: float | None
    batch: float | None


class BanditKeywords(TypedDict, total=False):
    alpha: float | None
    sigma: float | None
    inverted: bool | None


class OptimizeKeywords(TypedDict, total=False):
    order: str | None
    interactions: Sequence[Any] | None
    heuristic: bool | None
    rollout: Callable[[Mapping[int, Any], Any], Sequence[Any]] | None
    exploration: float | None
    shrink: bool | None
    fidelities: Sequence[Any] | None
    costs: Sequence[float] | None
    biases: Sequence[float] | None
    surrogate: bool | None
    training: float | None
    surrogate_cost: float | None
    gamma_factor: float | None
    population: float | None
    elite: float | None
    step: float | None
