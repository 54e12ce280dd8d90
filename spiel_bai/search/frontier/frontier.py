"""What a user's rule is given: a graph whose leaves it may sample, and nothing of their laws."""

import functools
import numbers
from typing import Any, Literal, NamedTuple, Protocol

import numpy as np
from numpy.typing import ArrayLike

from spiel_bai.compiled.jit import Floats, Indices, Words, compiled
from spiel_bai.core.errors import InputError, quoted
from spiel_bai.search.frontier.direct import direct
from spiel_bai.search.graph.minimax import (
    AVERAGE,
    EXACT,
    VALUE,
    Graph,
    children,
    edges_of,
    is_inner,
    move_count,
    refresh_all,
)

Kind = Literal["max", "min", "chance", "leaf", "exact"]
_KINDS: tuple[Kind, ...] = ("max", "min", "chance", "leaf", "exact")


class Node(NamedTuple):
    kind: Kind
    children: tuple[int, ...]
    chances: tuple[float, ...]
    """Those of a chance node's children."""
    leaf: int | None
    """Its index among the leaves, if it is one."""
    value: float | None
    """That of an exact node."""


class Host(Protocol):
    """The side of a search that a rule cannot see. Each call may end the rule at a cap."""

    def sample(self, leaves: Indices, count: int) -> Floats: ...

    def certified_move(self) -> int | None: ...

    def sums(self) -> tuple[Floats, Floats]:
        """The count and the total of each leaf's samples."""

    def attend(self) -> None:
        """Look at the clock."""


class Frontier:
    """A position's moves, and the noisy leaves on which their values rest.

    Moves and leaves go by their indices. Values are for the player to move.
    """

    def __init__(
        self, graph: Graph, leaves: Indices, host: Host, epsilon: float, delta: float, sigma: float
    ) -> None:
        """You never make one: a search gives it to your rule."""
        self.moves = int(graph.first[1])
        """How many there are."""
        self.leaves = len(leaves)
        """How many there are. Finished games are not among them."""
        self.epsilon = epsilon
        """How far below the best the move may be."""
        self.delta = delta
        """The accepted risk that it is worse than that."""
        self.sigma = sigma or None
        """The standard deviation of Gaussian leaves, or None if samples lie from 0 to 1."""
        # A Problem keeps its true means where a finished game has its value.
        self._graph = graph._replace(exact=np.where(graph.kind == EXACT, graph.exact, 0.0))
        self._nodes_of_leaves, self._host = leaves, host
        self._table = np.repeat(self._graph.exact[:, None], 3, axis=1)
        self._evaluate, self._weigh = direct(_evaluate), direct(_weigh)

    def __repr__(self) -> str:
        return f"<Frontier: {self.moves:,} moves, {self.leaves:,} leaves, {self.samples:,} samples>"

    def sample(self, leaf: "ArrayLike", count: int = 1) -> Floats:
        """An array of `count` new samples of a leaf; or for several leaves, a row for each.

        At a cap it does not return: the rule ends, and the best move by the means is taken.
        """
        leaves = np.asarray(leaf)
        if leaves.size and leaves.dtype.kind not in "iu":
            raise InputError(f"Cannot sample {quoted(leaf)}. Give an index, or a list of indices.")
        if leaves.size and not 0 <= leaves.min() <= leaves.max() < self.leaves:
            raise InputError(f"There is no leaf {quoted(leaf)}. Give 0 to {self.leaves - 1}.")
        if not (isinstance(count, numbers.Integral) and int(count) >= 0):
            raise InputError(f"Cannot take {quoted(count)} samples. Give one int, for every leaf.")
        samples = self._host.sample(leaves.ravel().astype(np.int32), int(count))
        return samples.reshape(*leaves.shape, int(count))

    def certified_move(self) -> int | None:
        """The move that the samples so far certify, if there is one. It may be asked at any time.

        Return that move, and the Decision is certified.
        """
        return self._host.certified_move()

    @property
    def samples(self) -> int:
        """How many have been taken in all."""
        return int(self.counts.sum())

    @property
    def counts(self) -> Words:
        """The samples of each leaf so far."""
        return self._host.sums()[0].astype(np.int64)

    @property
    def totals(self) -> Floats:
        """The sum of each leaf's samples."""
        return self._host.sums()[1]

    @property
    def means(self) -> Floats:
        """The mean of each leaf's samples, or 1/2 if it has none."""
        counts, totals = self._host.sums()
        return np.where(counts > 0, totals / np.maximum(counts, 1), 0.5)

    def values(self, leaf_values: "ArrayLike") -> Floats:
        """Each move's minimax value, if the leaves had these values. It takes rows of them too."""
        given = self._checked(leaf_values)
        rows = given.reshape(-1, self.leaves)
        values = np.empty((len(rows), self.moves))
        self._evaluate(self._graph, self._nodes_of_leaves, self._table, rows, values)
        return values.reshape(*given.shape[:-1], self.moves)

    def weights(self, move: int, leaf_values: "ArrayLike") -> Floats:
        """For each leaf, the chance that best play by these values leads to it from a move.

        Without chance nodes, that is 1 for the leaf that decides the move's value. What is missing
        from a total of 1 ends in finished games.
        """
        if self.values(leaf_values).ndim > 1:
            raise InputError("weights takes one value for each leaf. Give it one row at a time.")
        reach = np.zeros(len(self._table))
        reach[self._graph.child[checked_move(move, self.moves, "weights was given")]] = 1
        self._weigh(self._graph, self._table, reach)
        return reach[self._nodes_of_leaves]

    @functools.cached_property
    def nodes(self) -> tuple[Node, ...]:
        """The graph, with parents before their children. Node 0's children are the moves."""
        graph = self._graph
        leaf_of = {node: leaf for leaf, node in enumerate(self._nodes_of_leaves.tolist())}

        def described(node: int, kind: int) -> Node:
            chances = graph.chance[graph.first[node] : graph.first[node + 1]]
            return Node(
                _KINDS[kind],
                tuple(children(graph, node).tolist()),
                tuple(chances.tolist()) if kind == AVERAGE else (),
                leaf_of.get(node),
                float(graph.exact[node]) if kind == EXACT else None,
            )

        return tuple(described(*each) for each in enumerate(graph.kind.tolist()))

    def _checked(self, leaf_values: ArrayLike) -> Floats:
        self._host.attend()
        try:
            given = np.array(leaf_values, float, order="C")
        except (TypeError, ValueError):
            given = np.zeros(())
        if np.isnan(given).any():
            raise InputError("A leaf's value is NaN. Give a number for each, even without samples.")
        if given.shape[-1:] != (self.leaves,):
            raise InputError(
                f"Cannot take {quoted(leaf_values)} as the leaves' values. Give {self.leaves} "
                "numbers, or rows of that many."
            )
        return given


def checked_move(move: Any, moves: int, whence: str) -> int:
    if isinstance(move, bool) or not (
        isinstance(move, numbers.Integral) and 0 <= int(move) < moves
    ):
        raise InputError(f"{whence} {quoted(move)}. A move is an index from 0 to {moves - 1}.")
    return int(move)


@compiled
def _evaluate(graph: Graph, leaves: Indices, table: Floats, rows: Floats, values: Floats) -> None:
    for row in range(len(rows)):
        for index, leaf in enumerate(leaves):
            table[leaf, VALUE] = rows[row, index]
        refresh_all(graph, table)
        for move in range(move_count(graph)):
            values[row, move] = table[graph.child[move], VALUE]


@compiled
def _weigh(graph: Graph, table: Floats, reach: Floats) -> None:
    """Pass each node's chance of being reached on to its children."""
    for node in range(len(reach)):
        if not (reach[node] and is_inner(graph, node)):
            continue
        for edge in edges_of(graph, node):
            child = graph.child[edge]
            if graph.kind[node] == AVERAGE:
                reach[child] += reach[node] * graph.chance[edge]
            elif table[child, VALUE] == table[node, VALUE]:
                reach[child] += reach[node]
                break
