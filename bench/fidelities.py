"""`mfuct` with two fidelities against each alone, at equal cost. Results are kept under runs/."""

import os
import sys
from typing import NamedTuple

import numpy as np
from scipy import stats

import spiel_bai
from bench import judge
from bench.backgammon import POSITIONS, SEED, answer
from bench.common import mean_text, print_table, remembered, run_parts, share, trained
from bench.opponent import play
from bench.strength import score_text

_OURS = ("value", "uniform", "careful", "guided")
_NEVER = 10**9


class Pair(NamedTuple):
    cheap: str
    costly: str
    ratio: int
    """The cost of the costly one."""
    cost: int
    """The cap on a move."""
    more: str = ""

    def spec(self, names: tuple[str, ...], costs: tuple[int, ...], more: str = "") -> str:
        levels = (name if name in _OURS else f"bench.evaluators:{name}" for name in names)
        prices = ";".join(map(str, costs))
        return f"mfuct(fidelities={';'.join(levels)},costs={prices},cost={self.cost},{more})"

    def mixed(self, more: str = "") -> str:
        return self.spec((self.cheap, self.costly), (1, self.ratio), self.more + more)

    def rivals(self) -> list[str]:
        """Each alone, and the mixture's own search with a costly one that it cannot afford."""
        return [
            self.spec((self.cheap,), (1,), self.more),
            self.spec((self.costly,), (self.ratio,), self.more),
            self.spec((self.cheap, self.costly), (1, _NEVER), self.more),
        ]

    def cells(self) -> list[object]:
        return [self.cheap, self.costly, self.ratio, f"{self.cost:,}"]


_PAIR = ["cheap", "costly", "its cost", "cost a move"]
_RIVALS = ["cheap alone", "costly alone", "unpaid"]


def _difference(ours: np.ndarray, theirs: np.ndarray, digits: int) -> str:
    """In percentage points, with a normal 95% interval from the paired differences."""
    gaps = 100 * (ours - theirs)
    return f"{gaps.mean():+.{digits}f} ± {1.96 * stats.sem(gaps):.{digits}f}"


def solved() -> None:
    """Right moves in the solved connect_four positions of the table that $SOLVED names."""
    path = os.environ.get("SOLVED") or sys.exit("Set SOLVED to a table of connect_four positions.")

    def are_right(spec: str) -> np.ndarray:
        def measure() -> list[bool]:
            (row,) = spiel_bai.accuracy("connect_four", spec, _NEVER, SEED, positions=path).results
            return [index not in row.mistakes for index in range(row.positions)]

        return np.array(remembered("fidelities", (spec, path), measure), float)

    def row(pair: Pair) -> list[object]:
        ours, alone = are_right(pair.mixed()), list(map(are_right, pair.rivals()[:2]))
        thesis = are_right(pair.mixed("mixing=thesis")).mean()
        shares = [f"{each.mean():.1%}" for each in alone]
        gain = _difference(ours, max(alone, key=np.mean), 1)
        return [*pair.cells(), *shares, f"{thesis:.1%}", share(ours.sum(), len(ours)), gain]

    pairs = [
        Pair("heuristic", "search", 20, 1000),
        *(Pair(cheap, "large", 20, 1000) for cheap in ("small", "useless", "misleading", "large")),
        Pair("large", "search", 20, 1000),
        Pair("value", "careful", 4, 1000),
        Pair("value", "guided", 20, 1000),
        *(Pair("uniform", "careful", ratio, 1000) for ratio in (2, 20)),
    ]
    headings = [*_PAIR, *_RIVALS[:2], "`thesis`", "mixed", "over the better one"]
    print_table(headings, map(row, pairs))


def backgammon() -> None:
    """The winning chance that a play gives up, by GNU Backgammon."""
    states = judge.positions(SEED, POSITIONS)[:400]

    def row(name: str, more: str) -> list[object]:
        pair = Pair("value", "guided", 60, 30_000, more)
        *rivals, ours = (
            np.array([answer(spec, state)["loss"] for state in states])
            for spec in (*pair.rivals(), pair.mixed())
        )
        return [name, *map(mean_text, (*rivals, ours)), _difference(ours, rivals[-1], 3)]

    values = {"shipped": "", "5,000 games": f"value={trained(judge.GAME, 5000)},"}
    print_table(["value", *_RIVALS, "mixed", "over unpaid"], map(row, values, values.values()))


def matches() -> None:
    """The mixture's score against each rival, and the games of each match."""

    def row(game: str, pair: Pair, pairs: tuple[int, ...]) -> list[object]:
        played = (
            play(game, [pair.mixed(), x], n)[0] for x, n in zip(pair.rivals(), pairs, strict=False)
        )
        cells = [f"{score_text(each)} of {each.games}" for each in played]
        return [game, *pair.cells(), *cells, *[""] * (len(_RIVALS) - len(cells))]

    cases = [
        ("backgammon", Pair("value", "guided", 60, 3000), (100, 100, 100)),
        ("pig", Pair("value", "guided", 200, 2000), (100, 100, 100)),
        *(
            (game, Pair("value", "careful", 4, 2000), (50, 50, 50))
            for game in ("connect_four", "mancala")
        ),
        ("connect_four", Pair("small", "large", 40, 1200), (30, 700)),
        *(
            ("connect_four", Pair("uniform", "careful", ratio, 2000), (100, 100))
            for ratio in (2, 20)
        ),
    ]
    headings = ["game", *_PAIR, *(f"against {each}" for each in _RIVALS)]
    print_table(headings, (row(*case) for case in cases))


def defaults() -> None:
    """`mfuct` with no options, at 10 ms a move."""
    rivals = ("mfuct(value=none)", "mfuct(fidelities=value)")

    def row(game: str) -> list[str]:
        return [game, *(score_text(play(game, ["mfuct", x], 20, seconds=0.01)[0]) for x in rivals)]

    games = ("connect_four", "othello", "pentago", "backgammon", "einstein_wurfelt_nicht")
    print_table(["game", "against rollouts alone", "against the value alone"], map(row, games))


if __name__ == "__main__":
    run_parts(__doc__, solved, backgammon, matches, defaults)
