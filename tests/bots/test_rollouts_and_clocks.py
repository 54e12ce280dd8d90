"""Careful rollouts in the frontier bots, and what the bots do differently against a clock."""

import dataclasses
import math

import pytest

import spiel_bai
from spiel_bai.bots.deepening import Deepening
from spiel_bai.core.budget import Budget, spend
from tests.support import after, exact_value

# x has two in the top row, and o must block at 2.
THREAT = after("tic_tac_toe", 0, 4, 1)


@pytest.mark.parametrize("spec", ["lucb", "racing", "lucb(threads=2)", "lucb(kernel=false)"])
def test_a_careful_rollout_punishes_a_missed_block_every_time(spec):
    def values(rollout):
        bot = spiel_bai.make_bot(spec, THREAT.get_game(), 0, depth=1, epsilon=0, rollout=rollout)
        return [move.value for move in bot.search(THREAT, samples=3000).moves if move.action != 2]

    assert max(values("careful")) == 0 < min(values("uniform"))


def test_a_kernels_own_careful_rollout_is_used():
    state = after("nim(pile_sizes=3;5;9)")
    bot = spiel_bai.make_bot("lucb(depth=1,rollout=careful)", state.get_game(), 0)
    decision = bot.search(state)
    assert decision.certified
    assert exact_value(state.child(decision.action), 0, {}) == 1


def test_an_evaluator_and_a_careful_rollout_are_refused_together():
    with pytest.raises(spiel_bai.InputError, match="only one of the two"):
        spiel_bai.make_bot("lucb(rollout=careful)", THREAT.get_game(), evaluator=lambda state: 0)


class _Scripted:
    """Meets its rule at depth 1, for move 0. At depth 2 it never does."""

    def __init__(self, depth, favourite):
        self.samples, self._depth, self._favourite = 0, depth, favourite

    def advance(self, until):
        self.samples += 1000
        return "confident" if self._depth == 1 else "time"

    def decision(self, stop):
        blank = spiel_bai.make_bot("lucb(samples=1)", THREAT.get_game(), 0).search(THREAT)
        return dataclasses.replace(
            blank,
            action=self._favourite,
            certified=stop == "confident",
            depth=self._depth,
            samples=self.samples,
            leaves=3**self._depth,
        )


@pytest.mark.parametrize(
    ("plays_the_clock", "deeper_move", "answer"),
    [(True, 0, (0, True, 1)), (True, 1, (1, False, 2)), (False, 1, (0, True, 1))],
)
def test_a_deeper_search_that_overrules_is_not_certified(plays_the_clock, deeper_move, answer):
    def begin(depth, share, rest):
        return _Scripted(2, deeper_move) if depth else _Scripted(1, 0)

    budget = Budget(None, 1e6)
    search = Deepening(begin, None, budget, plays_the_clock=plays_the_clock)
    decision = search.decision(spend(search, budget))
    assert (decision.action, decision.certified, decision.depth) == answer
    assert decision.samples == 2000


@pytest.mark.parametrize("text", ["mancala", "clobber"])
def test_under_a_small_sample_cap_mfuct_goes_on_with_the_careful_rollout(text):
    state = after(text)
    default, both = (
        spiel_bai.make_bot(spec, state.get_game(), 0, samples=5000).search(state).fidelity_samples
        for spec in ("mfuct(value=none)", "mfuct(fidelities=uniform;careful,mixing=thesis)")
    )
    assert sum(default) == sum(both) == 5000
    assert 0 < default[0] <= 100 < both[0]


@pytest.mark.parametrize(("text", "kept"), [("mancala", 1), ("clobber", 0)])
def test_under_a_large_one_it_does_so_only_where_the_kernel_has_a_good_one(text, kept):
    state = after(text)
    decision = spiel_bai.make_bot("mfuct(value=none,samples=1e5)", state.get_game(), 0).search(
        state
    )
    assert decision.fidelity_samples[kept] > 0.97 * decision.samples


def test_against_a_clock_mfuct_costs_a_fidelity_by_its_time(monkeypatch):
    """On this clock, only a careful sample takes long."""
    from spiel_bai.search.tree.mfuct import pilot

    now, sample_moves = [0.0], pilot._sample_moves

    def timed(tree, moves, batch, policy, fidelity):
        now[0] += 1e-3 + len(moves) * batch * (36e-3 if fidelity else 1e-3)
        return sample_moves(tree, moves, batch, policy, fidelity)

    monkeypatch.setattr(pilot, "_sample_moves", timed)
    monkeypatch.setattr(pilot, "time", type("Clock", (), {"perf_counter": lambda: now[0]}))
    state = after("clobber")
    bot = spiel_bai.make_bot("mfuct", state.get_game(), 0)
    decision = bot.search(state, samples=5000, seconds=1e6)
    cheap, dear = decision.fidelity_samples
    assert math.isclose(decision.cost, cheap + 36 * dear)
    assert 0 < dear <= 100


def test_a_deeper_search_starts_with_short_slices():
    """Its samples may take far longer than those that the slice was sized by."""
    state = after("connect_four")
    bot = spiel_bai.make_bot("lucb(depth=1,deepen=true,epsilon=0.01)", state.get_game(), 0)
    search = bot._begun(state, Budget(10**7, 1000))
    assert search.advance(10**7) is None
    first = search.samples
    assert search.advance(10**7) is None
    assert 0 < search.samples - first < 1000
