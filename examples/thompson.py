"""Top-two Thompson sampling as a rule of your own, beside `lucb` and the lower bound.

Russo, "Simple Bayesian Algorithms for Best Arm Identification", 2016, here on a minimax graph.
Run it as `python examples/thompson.py [RUNS]`, or name it: rule(function=thompson.py:top_two).
"""

import sys

import numpy as np

import spiel_bai


def top_two(frontier, rng, batch=16, draws=200, proved=True):
    """Sample where the leader and a challenger disagree, in a posterior draw that it wins."""
    frontier.sample(range(frontier.leaves))
    while not proved or (move := frontier.certified_move()) is None:
        wins, counts = frontier.totals, frontier.counts
        worlds = rng.beta(1 + wins, 1 + counts - wins, (draws, frontier.leaves))
        values = frontier.values(worlds)
        leader = int(frontier.values(frontier.means).argmax())
        regret = np.delete(values, leader, axis=1).max(axis=1) - values[:, leader]
        if not proved and np.mean(regret > frontier.epsilon) < frontier.delta:
            return leader
        world = rng.choice(np.flatnonzero(regret >= min(regret.max(), frontier.epsilon)))
        challenger = np.where(np.arange(frontier.moves) == leader, -1, values[world]).argmax()
        weights = frontier.weights(leader, worlds[world]) + frontier.weights(
            challenger, worlds[world]
        )
        weights = (weights + 1e-9) / (counts + 1)
        frontier.sample(rng.choice(frontier.leaves, p=weights / weights.sum()), batch)
    return move


def unproved(frontier, rng):
    """It stops by its own posterior, and so is never certified."""
    return top_two(frontier, rng, proved=False)


if __name__ == "__main__":
    tree = spiel_bai.Problem.from_means([[0.45, 0.5, 0.55], [0.35, 0.4, 0.6], [0.3, 0.47, 0.52]])
    runs = int(sys.argv[1]) if sys.argv[1:] else 200
    found = spiel_bai.study(tree, [top_two, unproved, "lucb"], runs, delta=0.1, epsilon=0)
    print(f"No rule can average under {found.lower_bound:,.0f} samples on every such tree.")
    for row in found.results:
        print(f"{row.algorithm:10}{row.mean_samples:7,.0f} samples, {row.errors} errors in {runs}")
