"""Several threads growing one graph: Enzenberger and Mueller, "A Lock-free Multithreaded
Monte-Carlo Tree Search Algorithm", 2010.

As there, statistics are updated without a lock, and now and then an update is lost. Unlike there,
nodes, edges and proofs are written under one, so that what is proved stays true.
"""

from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor

import numpy as np

from spiel_bai.compiled.status import PAUSED, SOLVED
from spiel_bai.kernels.interface import workspace_like
from spiel_bai.uct.tree import CALLED_OFF, Tree

Loop = Callable[[Tree, int, int], int]
"""One thread's: grows its view of the tree until so many samples, and never beyond a cap."""


class TreeThreads:
    """The helpers never pause, since waking a thread can take milliseconds."""

    def __init__(self, tree: Tree, loops: list[Loop], cap: int) -> None:
        generator = np.random.default_rng(int(tree.space.stream[0]) % 2**63)
        self._tree, self._loop, self._cap, self._share = tree, loops[0], cap, cap // len(loops)
        self._views = [
            tree._replace(
                space=workspace_like(tree.space, generator),
                path=tree.path.copy(),
                path_edges=tree.path_edges.copy(),
                move_samples=np.zeros_like(tree.move_samples),
                samples=np.zeros(16, np.int64)[:1],  # A cache line to itself.
            )
            for _ in loops
        ]
        self._pool = ThreadPoolExecutor(len(loops) - 1)
        self._others = list(zip(loops, self._views, strict=True))[1:]
        self._helpers: list[Future[int]] = []
        self._is_alone = False

    def grow(self, until: int) -> int:
        """The calling thread's part of the way. Past its share of the cap, it goes on alone."""
        tree, own = self._tree, self._views[0]
        if own.samples[0] >= self._share:
            self.stop()
        if self._is_alone:
            return self._loop(tree, until, self._cap)
        self._helpers = self._helpers or [
            self._pool.submit(loop, view, self._share, self._share) for loop, view in self._others
        ]
        more = -(-(until - int(tree.samples[0])) // len(self._views))
        status = self._loop(own, min(int(own.samples[0]) + more, self._share), self._share)
        self._add_up()
        is_solved = any(helper.done() and helper.result() == SOLVED for helper in self._helpers)
        return SOLVED if is_solved and status == PAUSED else status

    def stop(self) -> None:
        if not self._is_alone:
            self._is_alone, self._tree.signals[CALLED_OFF] = True, 1
            self._pool.shutdown()
            self._tree.signals[CALLED_OFF] = 0
            self._add_up()

    def _add_up(self) -> None:
        self._tree.samples[:] = sum(view.samples for view in self._views)
        self._tree.move_samples[:] = sum(view.move_samples for view in self._views)
