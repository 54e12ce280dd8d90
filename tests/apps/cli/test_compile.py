"""What the command leaves in an empty cache is checked by .ci/check-wheel, since that is slow."""

from pathlib import Path

import numba

from spiel_bai import games
from spiel_bai.adapters.game_strings import load_game
from spiel_bai.adapters.kernel_simulator import covering_kernel
from spiel_bai.apps.precompilation import games_with_kernels
from spiel_bai.games.spec.registry import spec_of
from tests.apps.cli.runner import spiel_bai


def test_the_default_games_reach_every_kernel():
    folders = {path.parent.name for path in Path(games.__file__).parent.glob("*/kernel.py")}
    covered = filter(covering_kernel, map(load_game, games_with_kernels()))
    assert {spec_of(game).kernel.split(".")[-2] for game in covered} == folders - {"spec"}


def test_an_unknown_game_is_refused_before_anything_is_compiled(tmp_path, monkeypatch):
    monkeypatch.setattr(numba.config, "CACHE_DIR", str(tmp_path))
    outcome = spiel_bai("compile", "connect_four", "conect_four")
    assert outcome.status == 2
    assert "Did you mean connect_four?" in outcome.stderr
    assert not list(tmp_path.iterdir())


def test_a_cache_that_cannot_be_written_is_refused(tmp_path, monkeypatch):
    (tmp_path / "file").touch()
    monkeypatch.setattr(numba.config, "CACHE_DIR", str(tmp_path / "file"))
    outcome = spiel_bai("compile", "connect_four")
    assert outcome.status == 2
    assert "Set NUMBA_CACHE_DIR" in outcome.stderr
