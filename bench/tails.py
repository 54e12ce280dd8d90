"""How far the slowest searches lie from the usual ones, on trees with a clear best move."""

import functools
import itertools

import numpy as np

from bench.common import print_table, run_parts
from bench.papers import each_run
from spiel_bai import Problem

RUNS, TREES, CLEAR_GAP = 2_000, 5, 0.05
SHAPES = ([2, 2], [3, 3], [10, 10], [2, 2, 2], [3, 3, 3], [5, 5, 5], [2, 2, 2, 2], [3, 3, 3, 3])
NEAR_MISS = Problem.from_means(
    [
        [[0.55, 0.56, 0.82], [0.34, 0.11, 0.28], [0.47, 0.22, 0.32]],
        [[0.69, 0.40, 0.37], [0.29, 0.53, 0.90], [0.24, 0.77, 0.72]],
        [[0.58, 0.53, 0.52], [0.18, 0.56, 0.89], [0.68, 0.47, 0.45]],
    ]
)


def clear_trees(widths: list[int], top: int = 1) -> list[Problem]:
    """The first random trees whose best `top` moves lie clear of the rest."""
    trees = (Problem.random(widths, seed=seed) for seed in itertools.count(1_000))
    clear = (tree for tree in trees if np.diff(sorted(tree.values))[-top] >= CLEAR_GAP)
    return list(itertools.islice(clear, TREES))


def samples_of(tree: Problem, spec: str) -> np.ndarray:
    return each_run(tree, spec, RUNS, delta=0.1, epsilon=0)[0]


def over_median(samples: np.ndarray, quantile: float) -> float:
    return np.quantile(samples, quantile) / np.median(samples)


def span(figures) -> str:
    low, high = (f"{end(figures):.1f}" for end in (min, max))
    return low if low == high else f"{low}-{high}"


def tails_of(runs: list[np.ndarray]) -> list[str]:
    return [span([over_median(each, quantile) for each in runs]) for quantile in (0.99, 1)]


def lucb() -> None:
    """`lucb` at delta 0.1 and epsilon 0. A cell spans the trees of its row."""

    def row(name: str, trees: list[Problem]) -> list[str]:
        ours, theirs = (
            [samples_of(tree, spec) for tree in trees] for spec in ("lucb", "lucb_micro")
        )
        savings = np.mean(theirs, axis=1) / np.mean(ours, axis=1)
        return [name, *tails_of(ours), span(savings)]

    cases = {" x ".join(map(str, widths)): clear_trees(widths) for widths in SHAPES}
    print_table(
        ["trees", "99th percentile over median", "slowest over median", "saving over `lucb_micro`"],
        itertools.starmap(row, (cases | {"near miss": [NEAR_MISS]}).items()),
    )


def variants() -> None:
    """The other rules of our own, on the near miss and the trees that are three wide."""

    @functools.cache
    def trees(top: int) -> list[Problem]:
        return [NEAR_MISS, *(tree for depth in (2, 3, 4) for tree in clear_trees([3] * depth, top))]

    def row(spec: str, top: int = 1) -> list[str]:
        return [f"`{spec}`", *tails_of([samples_of(tree, spec) for tree in trees(top)])]

    specs = ("racing", "lucb(threads=2)", "lucb(tau=0.05)", "lucb(threshold=practical)")
    print_table(
        ["rule", "99th percentile over median", "slowest over median"],
        itertools.starmap(row, [*zip(specs), ("lucb(top=2)", 2)]),
    )


if __name__ == "__main__":
    run_parts(__doc__, lucb, variants)
