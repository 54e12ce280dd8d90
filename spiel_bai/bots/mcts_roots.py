"""From the tree that OpenSpiel's MCTS leaves to a Decision."""

import json
import math
import mmap
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from spiel_bai.adapters.scale import Scale
from spiel_bai.core.budget import Budget
from spiel_bai.core.decision import Decision, Move, Stop
from spiel_bai.core.isolation import Note, isolated

_RISK = 0.05
"""That of Hoeffding's radius round a move's mean, which is only a guide."""
_LONGEST_LINE = 100
_BYTES_AN_ITEM = 128


class Root(NamedTuple):
    """What is kept of a search, as data that JSON can carry out of a fork."""

    simulations: int
    line: Sequence[int] = ()
    """Empty if there were too few simulations to give the root children."""
    children: Sequence[tuple[int, int, float, bool]] = ()
    """For each that was visited: its action, its visits, its value, and whether it is solved."""
    is_solved: bool = False


def root_of(node: Any, scale: Scale, *, proves: bool) -> Root:
    """From a SearchNode, of the C++ MCTS or of the Python one."""
    line: list[int] = []
    below = node
    while below.explore_count > 1 and below.children and len(line) < _LONGEST_LINE:
        below = below.best_child()
        line.append(int(below.action))
    children = [
        (
            int(child.action),
            child.explore_count,
            _value_of(child, scale),
            proves and _is_solved(child),
        )
        for child in node.children
        if child.explore_count
    ]
    # OpenSpiel ranks an unsolved child as worth 0, so where 0 is a win it may pass the proof over.
    is_solved = proves and bool(line) and _is_solved(node) and _is_solved(node.best_child())
    return Root(node.explore_count, line, children, is_solved)


def _is_solved(node: Any) -> bool:
    return node.outcome is not None and len(node.outcome) > 0


def _value_of(child: Any, scale: Scale) -> float:
    """From 0 to 1. A child's rewards are for the player who moved there."""
    if scale.high == scale.low:
        return 0.5
    mean = child.total_reward / child.explore_count
    utility = child.outcome[child.player] if _is_solved(child) else mean
    return min(max(float(utility - scale.low) / (scale.high - scale.low), 0.0), 1.0)


def root_from_a_fork(
    search: Callable[[], Root], moves: int, seconds: float = math.inf
) -> Root | None:
    """None if the fork failed. The answer may be too long for a note, so it has its own page."""
    with mmap.mmap(-1, _BYTES_AN_ITEM * (moves + _LONGEST_LINE)) as page:

        def work(note: Note) -> None:
            note(str(page.write(json.dumps(search()).encode())))

        ending = isolated(work, seconds=seconds)
        return Root(*json.loads(page[: int(ending.note)])) if ending and ending.note else None


def decision_of(root: Root, actions: Sequence[int], samples: int, budget: Budget) -> Decision:
    """OpenSpiel does not count its tree's nodes, and walking it would be on the bot's clock."""
    moves = {action: Move(action, 0.5, 0.0, 1.0, 0) for action in actions}
    for action, visits, value, is_solved in root.children:
        radius = 0.0 if is_solved else math.sqrt(math.log(2 / _RISK) / (2 * visits))
        lower, upper = max(value - radius, 0.0), min(value + radius, 1.0)
        moves[action] = Move(action, value, lower, upper, visits)
    stop: Stop = "samples" if samples >= budget.samples or budget.seconds == math.inf else "time"
    stop = "forced" if len(actions) == 1 else "solved" if root.is_solved else stop
    return Decision(
        action=root.line[0],
        stop=stop,
        certified=stop in ("forced", "solved"),
        moves=tuple(moves.values()),
        samples=samples,
        seconds=budget.elapsed(),
        leaves=0,
        nodes=0,
        depth=len(root.line),
        cost=samples,
        fidelity_samples=(samples,),
        line=tuple(root.line),
    )
