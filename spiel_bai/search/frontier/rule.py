"""Runs a user's rule: takes and counts its samples, holds it to its caps, and tests its claim."""

import math
from collections.abc import Mapping
from typing import Any, ClassVar

import numpy as np

from spiel_bai.compiled.interface import CONFIDENT, HALTED, LARGEST_BATCH
from spiel_bai.compiled.jit import Floats, Indices, Words, compiled
from spiel_bai.core.budget import Budget, Throttle
from spiel_bai.core.errors import InputError, quoted
from spiel_bai.core.tracebacks import blamed_on
from spiel_bai.search.confidence.sums import of_sample
from spiel_bai.search.frontier.any_time import stopping_test
from spiel_bai.search.frontier.direct import direct
from spiel_bai.search.frontier.evidence import leaf_penalties, reported_bounds
from spiel_bai.search.frontier.frontier import Frontier, checked_move
from spiel_bai.search.frontier.method import Method
from spiel_bai.search.frontier.rule_options import RuleOptions, rule_name
from spiel_bai.search.frontier.run import CHOICE, COUNT, NOBODY, SAMPLES, TOTAL, Run, add_sums
from spiel_bai.search.graph.minimax import VALUE, Graph, first_moves
from spiel_bai.search.graph.sampler import Sampler, output_of, sample_into_outputs

_TIMED_BATCH = 64
"""The samples between two looks at a clock."""


class _Ended(BaseException):
    """Unwinds a rule at a cap. A rule's `except Exception` lets it pass."""


def _warm_up(frontier: Frontier, rng: np.random.Generator) -> int:
    """A rule that reaches all of the compiled code."""
    frontier.sample(0)
    frontier.weights(0, frontier.means)
    return frontier.certified_move() or 0


class UserRule(Method[RuleOptions]):
    """Your own sampling and stopping rule, as a Python function of a Frontier."""

    Options = RuleOptions
    takes_gaussians = True
    warm_up_options: ClassVar[Mapping[str, Any]] = {"function": _warm_up}
    greatest_rate = 1e5

    def __init__(
        self,
        graph: Graph,
        sampler: Sampler,
        options: RuleOptions,
        budget: Budget,
        leaves: Indices | None = None,
    ) -> None:
        """`leaves` are the sampled nodes, in the order in which the rule should see them."""
        super().__init__(graph, sampler, options, budget)
        self._leaves = graph.sampled if leaves is None else leaves
        self._certified: set[int] = set()
        self._is_capped = self._has_ended = False

    def _prepare(self) -> None:
        self._moves, self._draw = first_moves(self.run.graph), direct(_draw)
        self._test = stopping_test(self.run, self.options)
        self._throttle = Throttle()

    def _loop(self, until: int) -> int:
        """A rule cannot pause, so it runs to its end, and `attend` does what a pause is for."""
        options, sampler = self.options, self.run.sampler
        frontier = Frontier(
            self.run.graph, self._leaves, self, options.epsilon, options.delta, sampler.sigma
        )
        generator = np.random.default_rng(sampler.space.stream.view(np.uint64).tolist())
        title = f"The rule {quoted(rule_name(options.function))}"
        try:
            answer = options.bound_rule()(frontier, generator)
        except _Ended:
            return HALTED
        except InputError:
            raise
        except Exception as error:
            raise blamed_on(title, error) from error
        finally:
            self._has_ended = True
        if self._is_capped:
            return HALTED
        self.run.tally[CHOICE] = checked_move(answer, frontier.moves, f"{title} returned")
        return CONFIDENT

    @property
    def is_proved(self) -> bool:
        """Only our test certifies. What it has once shown stays true, whatever is sampled later."""
        return super().is_proved and int(self.run.tally[CHOICE]) in self._certified

    def _reported_bounds(self) -> Floats:
        if self.run.sampler.sigma:
            return self._hoeffding_bounds()
        return reported_bounds(self.run, leaf_penalties(self.run.graph), self.options.delta)

    def estimates(self) -> Floats:
        return self._hoeffding_bounds()[:, VALUE]

    def attend(self) -> None:
        if self._has_ended:
            raise InputError("This Frontier's search is over. Use it only while its rule runs.")
        is_called_off = self._throttle.is_due() and self.budget.is_called_off()
        if self._is_capped or is_called_off or self.budget.seconds_left() <= 0:
            self._end()

    def _end(self) -> None:
        self._is_capped = True
        raise _Ended

    def sums(self) -> tuple[Floats, Floats]:
        if not self._has_ended:
            self.attend()
        return self.run.leaves[self._leaves, COUNT], self.run.leaves[self._leaves, TOTAL]

    def certified_move(self) -> int | None:
        self.attend()
        if (move := self._test()) == NOBODY:
            return None
        self._certified.add(move)
        return move

    def sample(self, leaves: Indices, count: int) -> Floats:
        """A request that would pass the cap gets what is left, shared evenly, and ends the rule."""
        self.attend()
        nodes, left = self._leaves[leaves], self.budget.samples - self.samples
        if len(nodes) * count > left:
            self._take(nodes, left // len(nodes))
            self._take(nodes[: left % len(nodes)], 1)
            self._end()
        return self._take(nodes, count)

    def _take(self, nodes: Indices, count: int) -> Floats:
        wanted, parts = len(nodes) * count, [np.empty(0)]
        step = LARGEST_BATCH if self.budget.seconds == math.inf else _TIMED_BATCH
        for done in range(0, wanted, step):
            if done:
                self.attend()
            parts.append(np.empty(min(step, wanted - done)))
            if not self._draw(self.run, self._moves, nodes, count, done, parts[-1]):
                self._end()
        return np.concatenate(parts)


@compiled
def _draw(run: Run, moves: Words, nodes: Indices, count: int, start: int, samples: Floats) -> bool:
    """Fill `samples`, going on from number `start` of `count` for each node. False if it cannot."""
    done = 0
    while done < len(samples):
        node = nodes[(start + done) // count]
        wanted = min(count - (start + done) % count, len(samples) - done)
        asked, given = sample_into_outputs(run.sampler, run.sampler.movers, node, wanted)
        for index in range(given):
            samples[done + index] = output_of(run.sampler, index)
            add_sums(run.leaves, node, of_sample(samples[done + index]))
        done += given
        run.move_samples[moves[node]] += given
        run.tally[SAMPLES] += given
        if given < asked:
            return False
    return True
