"""On a real Dask scheduler with two workers, all on loopback."""

import contextlib
import json
import os
import signal
import subprocess
import sys

import pytest

from spiel_bai import InputError, run_tournament
from spiel_bai.core.workers.pool import ClusterPool
from tests.apps.cli.runner import spiel_bai
from tests.tournament.test_objects import run_notebook
from tests.tournament.test_runs import TOY, played

pytestmark = pytest.mark.slow

distributed = pytest.importorskip("distributed")


@contextlib.contextmanager
def cluster_of(workers, **scheduler):
    """Its workers have no nannies, since Dask sometimes fails to restart one that was killed."""
    options = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "silence_logs": 50}
    command = [sys.executable, "-m", "distributed.cli.dask_worker", "--no-nanny", "--no-dashboard"]
    with contextlib.ExitStack() as stack:
        cluster = distributed.LocalCluster(n_workers=0, scheduler_kwargs=scheduler, **options)
        address = stack.enter_context(cluster).scheduler_address
        for _ in range(workers):
            worker = subprocess.Popen(
                [*command, "--nthreads=1", "--host=127.0.0.1", address], stderr=subprocess.DEVNULL
            )
            stack.callback(stack.enter_context(worker).kill)
        cluster.wait_for_workers(workers, timeout=120)
        yield cluster


@pytest.fixture(scope="module")
def cluster():
    with cluster_of(2) as cluster:
        yield cluster


def test_the_same_games_as_a_local_run_even_when_a_worker_is_killed(cluster, tmp_path):
    with distributed.Client(cluster) as client:
        victims = list(client.run(os.getpid).values())[:1]

    def kill_one(results):
        if results.games_played and victims:
            os.kill(victims.pop(), signal.SIGKILL)

    arguments, options = (
        ("connect_four", [f"{TOY}(pause=0.01)", "mcts"]),
        {"pairs": 15, "samples": 20},
    )
    run_tournament(*arguments, out=tmp_path / "local", **options)
    run_tournament(
        *arguments,
        out=tmp_path / "far",
        scheduler=cluster.scheduler_address,
        watch=kill_one,
        **options,
    )
    assert not victims
    assert played(tmp_path / "far") == played(tmp_path / "local")


def test_a_notebooks_game_and_bot_play_as_in_a_local_run(cluster, tmp_path):
    run_notebook(tmp_path / "local")
    assert run_notebook(tmp_path / "far", scheduler=cluster.scheduler_address).games_played == 6
    assert played(tmp_path / "far") == played(tmp_path / "local")


def test_the_same_study_as_a_local_run(cluster):
    study = (
        "complexity",
        "games/papers/maximin_mu1.csv",
        "lucb",
        "--runs",
        "30",
        "--mcts",
        "none",
        "--json",
    )
    far, local = spiel_bai(*study, "--scheduler", cluster.scheduler_address), spiel_bai(*study)
    assert json.loads(far.stdout) == json.loads(local.stdout)


def test_a_task_that_keeps_killing_its_worker_gets_one_line():
    with (
        cluster_of(1, allowed_failures=0) as cluster,
        ClusterPool(cluster.scheduler_address) as pool,
        pytest.raises(InputError, match="kept dying"),
    ):
        list(pool.run(lambda worker, item: os._exit(1), [0]))
