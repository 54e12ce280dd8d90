"""The building of every bot before the first game."""

import json
import os
import subprocess
import sys
from unittest import mock

import numpy as np
import pytest

from spiel_bai import InputError, run_tournament
from spiel_bai.bots.registry import make_bot
from spiel_bai.search.confidence.divergence import kl
from spiel_bai.tournament import runner
from spiel_bai.tournament.plan import planned

HERE = "tests.tournament.test_bot_checks"


def compiling(game):
    """A bot that needs a little of the package's compiled code."""
    kl(np.float32(0.5), np.float32(0.5))
    return make_bot("random", game)


def crashing(game):
    os._exit(3)


def builds(games, bots, **options):
    """The game and the bot of each build, in the order in which workers would take them."""
    plan, pool = planned(games, bots, options, None), mock.Mock(**{"run.return_value": []})
    runner._check_bots(pool, plan.schedule, plan.settings)
    return [(fixture.game, fixture.players[seat]) for fixture, seat in pool.run.call_args.args[1]]


@pytest.mark.parametrize("gauntlet", [False, True])
def test_each_bot_is_built_once_for_each_game(gauntlet):
    games, bots = ["hex", "tic_tac_toe"], ["bai", "lucb", "racing", "mcts"]
    assert builds(games, bots, gauntlet=gauntlet) == [(game, bot) for game in games for bot in bots]


def test_bots_that_share_their_code_are_not_built_side_by_side():
    bots = ["lucb(depth=1)", "LUCB(depth=2)", "bai", "racing"]
    order = [bot for _, bot in builds("hex", bots)]
    assert order == ["lucb(depth=1)", "bai", "racing", "LUCB(depth=2)"]


@pytest.mark.parametrize("entry", [0, 2])
def test_a_bot_that_crashes_as_it_is_built_is_named_and_leaves_no_folder(tmp_path, entry):
    bots = ["random", "random"]
    bots.insert(entry, f"{HERE}:crashing")
    with pytest.raises(InputError, match=r"Cannot build '.*:crashing': exited with status 3"):
        run_tournament("tic_tac_toe", bots, out=tmp_path / "run", pairs=1, jobs=1)
    assert not (tmp_path / "run").exists()


@pytest.mark.slow
def test_a_first_run_names_its_waits_and_compiles_a_bot_on_one_worker(tmp_path):
    command = [sys.executable, "-m", "spiel_bai", "tournament", "tic_tac_toe", f"{HERE}:compiling"]
    command += ["random", "random", "--pairs", "2", "--jobs", "2", "--json"]
    done = subprocess.run(
        [*command, "--out", tmp_path / "run"],
        env=os.environ | {"NUMBA_CACHE_DIR": str(tmp_path / "cache")},
        capture_output=True,
        text=True,
        check=True,
    )
    assert json.loads(done.stdout)["games_played"] == 12
    assert done.stderr.splitlines()[:-1] == [
        f"spiel_bai: compiling the bot '{HERE}:compiling' for 'tic_tac_toe', for this first run "
        "only.",
        f"Games are stored in {tmp_path / 'run'}",
        "Playing the games...",
    ]
