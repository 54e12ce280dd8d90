"""Lanes give what plain words give, on any processor."""

import os
import platform
import subprocess
import sys

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from spiel_bai.compiled.jit import compiled
from spiel_bai.compiled.machine import count_bits, nth_bit
from spiel_bai.compiled.rng import random_below
from spiel_bai.compiled.simd import SIMD_WIDTH, in_every_lane, last_lane
from tests.games.kernels.driver import Driver
from tests.support import after


@compiled
def _bit_and_count(word, rank):
    lanes = in_every_lane(word)
    return last_lane(nth_bit(lanes, rank)), last_lane(count_bits(lanes))


@given(st.integers(1, 2**64 - 1), st.integers(0, 63))
def test_bits_are_counted_and_found(word, rank):
    bits = [1 << bit for bit in range(64) if word >> bit & 1]
    rank %= len(bits)
    bit, count = _bit_and_count(int(np.uint64(word).view(np.int64)), rank)
    assert (bit % 2**64, count) == (bits[rank], len(bits))


@compiled
def _last_draws(first, second, count):
    last = 0
    for _ in range(SIMD_WIDTH):
        last = random_below(first, count)
    return last, last_lane(random_below(second, in_every_lane(count)))


@given(st.integers(0, 2**63 - 1), st.integers(1, 2**32 - 1))
def test_lanes_take_the_next_numbers_of_a_stream(seed, count):
    first, second = np.full((2, 1), seed)
    one_by_one, at_once = _last_draws(first, second, count)
    assert (one_by_one, first) == (at_once, second)


def seeded_values():
    drivers = map(Driver, ("connect_four", "clobber", "nine_mens_morris"))
    return [driver.values(driver.enter(after(driver.game)), 99) for driver in drivers]


@pytest.mark.skipif(platform.machine() != "x86_64", reason="names an x86 processor")
@pytest.mark.slow
def test_a_processor_without_avx_or_bmi2_gets_the_same_rollouts():
    code = "from tests.compiled.test_simd import seeded_values; print(seeded_values())"
    oldest = os.environ | {"NUMBA_CPU_NAME": "x86-64", "NUMBA_CPU_FEATURES": ""}
    theirs = subprocess.check_output([sys.executable, "-c", code], text=True, env=oldest)
    assert theirs.strip() == str(seeded_values())
