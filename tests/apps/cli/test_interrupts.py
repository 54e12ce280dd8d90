"""Signals end real commands, in the middle of work that would otherwise take minutes."""

import json
import os
import signal
import subprocess
import sys

import pytest

from spiel_bai.values.files import read_value
from tests.apps.cli.runner import spiel_bai

pytestmark = pytest.mark.slow

PATIENCE = 60
"""Only tells a command that stops from one that does not."""
HOOKS = """
import ctypes, os, signal, threading, time
import pyspiel
from spiel_bai.bots import opponents
from spiel_bai.values import training

def send_soon():
    if os.fork() == 0:
        time.sleep(0.3)
        os.kill(os.getppid(), int(os.environ["SIGNAL"]))
        os._exit(0)

def on_call(owner, name, number):
    original, calls = getattr(owner, name), []
    def wrapper(*arguments):
        calls.append(1)
        if len(calls) == number:
            send_soon()
        return original(*arguments)
    setattr(owner, name, wrapper)

on_call(opponents.MCTSBot, "step", 1)
on_call(training.Training, "_learn", 2)

def slow(state, calls=[]):
    calls.append(1)
    if len(calls) == 8:
        send_soon()
        time.sleep(600)
    return 0.0

def native(state):
    send_soon()
    lock = ctypes.create_string_buffer(128)
    for _ in range(2):
        ctypes.CDLL(None).pthread_mutex_lock(lock)

def dropped(state):
    class Careless:
        def __del__(self):
            send_soon()
            time.sleep(600)
    Careless()
    time.sleep(600)

def compiling(state):
    from numba.core import event
    import numba
    class Slow(event.Listener):
        on_end = print
        def on_start(self, compilation):
            send_soon()
            try:
                time.sleep(600)
            finally:
                ctypes.string_at(0)
    event.register("numba:compile", Slow())
    numba.njit(lambda: 0)()

DOMAINS = [range(9)] * 9

def score(point):
    return slow(None)
"""


@pytest.fixture
def signalled(tmp_path):
    (tmp_path / "hooks.py").write_text(HOOKS)

    def run(*arguments, number=signal.SIGINT):
        done = subprocess.run(
            [sys.executable, "-m", "spiel_bai", *arguments],
            cwd=tmp_path,
            env=os.environ | {"SIGNAL": str(int(number))},
            input="3\n",
            capture_output=True,
            text=True,
            timeout=PATIENCE,
        )
        assert "Traceback" not in done.stderr
        return done

    return run


@pytest.mark.parametrize("cap", ["seconds=600", "samples=1e9"])
def test_a_long_move_of_mcts_is_stopped_and_the_game_is_kept(signalled, cap):
    done = signalled("play", "connect_four", "--bot", f"mcts({cap})", "--import", "hooks.py")
    assert "Moves so far, for --moves: 3" in done.stdout


def test_a_review_stops_in_the_middle_of_a_search_and_shows_what_it_has(signalled):
    bot = "mfuct(evaluator=hooks.py:slow,samples=2)"
    done = signalled(
        "analyze", "connect_four", "--moves", "0 1 2 3 4 5 6", "--review", "--bot", bot, "--json"
    )
    document = json.loads(done.stdout)
    assert (0 < len(document["review"]) < 7, document["complete"]) == (True, False)


@pytest.mark.parametrize("trouble", ["native", "dropped", "compiling"])
def test_what_compiling_does_to_an_interrupt_cannot_hold_it_up(signalled, trouble):
    bot = f"mfuct(evaluator=hooks.py:{trouble})"
    done = signalled("play", "connect_four", "--bot", bot)
    assert "Moves so far, for --moves: 3" in done.stdout


@pytest.mark.parametrize("number", [signal.SIGTERM, signal.SIGHUP])
def test_training_is_written_when_the_process_is_told_to_end(signalled, tmp_path, number):
    flags = "--seconds", "600", "--out", "value.npz", "--import", "hooks.py"
    signalled("train", "connect_four", *flags, number=number)
    assert read_value(tmp_path / "value.npz").games > 0


def test_so_is_the_history_of_an_optimisation(signalled, tmp_path):
    signalled("optimize", "hooks.py", "--history", "calls.csv", number=signal.SIGTERM)
    assert len((tmp_path / "calls.csv").read_text().splitlines()) == 1 + 7


@pytest.mark.parametrize(
    "command",
    [
        "complexity no_such_game lucb --out",
        "complexity no_such_game lucb --csv",
        "analyze no_such_game --plot",
        "optimize no_such_module --history",
    ],
)
def test_a_path_that_cannot_be_written_is_refused_before_any_work(command, tmp_path):
    (tmp_path / "file").touch()
    done = spiel_bai(*command.split(), tmp_path / "file" / "out.png")
    assert (done.status, "Cannot write" in done.stderr) == (2, True)
