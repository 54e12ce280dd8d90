"""Other sampling rules under `lucb`'s stopping test. Results are kept under runs/."""

import functools
import runpy

import numpy as np
from scipy import stats

import spiel_bai
from bench.common import PAPER_TREES, ROOT, print_table, remembered, run_parts
from bench.tails import clear_trees, over_median
from spiel_bai import InputError, Problem
from spiel_bai.search.problems.lower_bound import unit_allocation

RUNS, RUNS_ON_OTHERS, BATCH, SIDE = 200, 40, 8, 3
EXAMPLE = runpy.run_path(str(ROOT / "examples" / "thompson.py"))


def _smoothed(frontier) -> np.ndarray:
    return ((frontier.totals + 0.5) / (frontier.counts + 1)).reshape(SIDE, SIDE)


def _starved(frontier) -> int | None:
    counts = frontier.counts
    return counts.argmin() if counts.min() < max(np.sqrt(counts.mean()), 1) else None


def _tracked(frontier, shares: np.ndarray) -> int:
    """D-Tracking, of Garivier and Kaufmann, 2016."""
    starved = _starved(frontier)
    behind = shares / shares.sum() * frontier.samples - frontier.counts
    return behind.argmax() if starved is None else starved


def track_and_stop(frontier, rng):
    """It solves for the best shares anew each time that its samples have grown by a third."""
    shares, due = np.ones(frontier.leaves), 100
    while (move := frontier.certified_move()) is None:
        if frontier.samples >= due:
            due = frontier.samples * 4 / 3
            try:
                shares = unit_allocation(Problem.from_means(_smoothed(frontier).tolist()))
            except InputError:  # The best moves are tied.
                shares = np.ones(frontier.leaves)
        frontier.sample(_tracked(frontier, shares), BATCH)
    return move


def oracle(frontier, rng, shares):
    while (move := frontier.certified_move()) is None:
        frontier.sample(_tracked(frontier, shares), BATCH)
    return move


def closest_pair(frontier, rng):
    """Samples one of the leader's leaves, or the rival's reply that it is least surely above."""
    while (move := frontier.certified_move()) is None:
        if (leaf := _starved(frontier)) is None:
            counts, means = frontier.counts.reshape(SIDE, SIDE), _smoothed(frontier)
            leader = means.min(axis=1).argmax()
            errors = np.sqrt(1 / counts[leader, :, None, None] + 1 / counts)
            margins = ((means[leader, :, None, None] - means) / errors).max(axis=2)
            margins[:, leader] = np.inf
            own, rival = np.unravel_index(margins.argmin(), margins.shape)
            bonus = 0.5 * np.sqrt(np.log(counts[rival].sum()) / counts[rival])
            pair = SIDE * leader + own, SIDE * rival + (means[rival] - bonus).argmin()
            leaf = min(pair, key=frontier.counts.__getitem__)
        frontier.sample(leaf, BATCH)
    return move


def _samples(name: str, rule, tree: Problem, runs: int, delta: float = 0.1) -> np.ndarray:
    if rule is oracle:
        rule = functools.partial(oracle, shares=unit_allocation(tree))

    def measure() -> list[int]:
        return list(
            spiel_bai.study(tree, rule, runs, delta=delta, epsilon=0).results[0].run_samples
        )

    return np.array(remembered("rules", (name, tree.means, runs, delta), measure))


def sampling() -> None:
    """Mean samples at delta 0.1 and epsilon 0, on the paper's 3 x 3 tree and on five others."""
    paper, others = Problem.from_means(PAPER_TREES["3x3"]), clear_trees([SIDE, SIDE])
    ours = np.array([_samples("lucb", "lucb", tree, 2000).mean() for tree in others])

    def row(name: str, rule) -> list[str]:
        more = 10 if rule == "lucb" else 1
        samples = _samples(name, rule, paper, more * RUNS)
        means = [_samples(name, rule, tree, RUNS_ON_OTHERS).mean() for tree in others]
        ratio = 1 if rule == "lucb" else np.mean(means / ours)
        mean = f"{samples.mean():,.0f} ± {1.96 * stats.sem(samples):.0f}"
        return [name, mean, f"{over_median(samples, 0.99):.1f}", f"{ratio:.2f}"]

    rules = {
        "`lucb`": "lucb",
        "top-two Thompson": EXAMPLE["top_two"],
        "Track-and-Stop": track_and_stop,
        "tracking the true shares": oracle,
        "the closest pair": closest_pair,
    }
    headings = ["rule", "samples", "99th percentile over median", "other trees, over `lucb`"]
    print_table(headings, map(row, rules, rules.values()))


def risks() -> None:
    """`lucb` on the paper's tree, as the threshold falls."""
    paper, deltas = Problem.from_means(PAPER_TREES["3x3"]), (0.1, 0.3, 0.5, 0.7)
    rows = ([d, f"{_samples('lucb', 'lucb', paper, 2000, d).mean():,.0f}"] for d in deltas)
    print_table(["delta", "samples"], rows)


if __name__ == "__main__":
    run_parts(__doc__, sampling, risks)
