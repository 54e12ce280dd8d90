"""A tournament records its learnt values, and resumes with the same."""

import json
import shutil

import pyspiel
import pytest

import spiel_bai
from spiel_bai import InputError, read_tournament
from spiel_bai.tournament.settings import Settings
from spiel_bai.tournament.values import spec_to_play
from spiel_bai.values.choice import SHIPPED
from spiel_bai.values.files import read_value
from spiel_bai.values.value import fingerprint
from tests.apps.cli.runner import spiel_bai as command
from tests.tournament.test_runs import played, run


def edit_run(folder, change):
    document = json.loads((folder / "run.json").read_text())
    change(document)
    (folder / "run.json").write_text(json.dumps(document))


def test_the_values_that_played_are_stored_and_reported(tmp_path):
    results = run(tmp_path, ["nim", "connect_four"], ["bai(value=none)", "bai"], pairs=1)
    shipped = fingerprint(read_value(SHIPPED / "connect_four.npz"))
    (used,) = results.values
    assert (used.entry, used.game, used.shipped, used.fingerprint) == (1, 1, True, shipped)
    assert read_tournament(tmp_path).values == results.values
    assert shipped in command("report", tmp_path).stdout
    assert json.loads(command("report", tmp_path, "--json").stdout)["values"][0]["entry"] == 1


def test_a_run_does_not_go_on_with_a_changed_file(tmp_path):
    game, path = pyspiel.load_game("tic_tac_toe"), tmp_path / "v.npz"
    arguments = tmp_path / "run", "tic_tac_toe", [f"bai(value={path})", "random"]
    spiel_bai.train(game, games=10).save(path)
    assert [each.shipped for each in run(*arguments, pairs=1).values] == [False]
    spiel_bai.train(game, games=11).save(path)
    with pytest.raises(InputError, match="Put the old file back"):
        run(*arguments, pairs=2)
    spiel_bai.train(game, games=10).save(path)
    assert run(*arguments, pairs=2).games_played == 4


def test_a_run_from_before_there_were_values_goes_on_without(tmp_path):
    def moves(folder):
        return [actions for _, _, actions, _ in played(folder)]

    old, pure = tmp_path / "old", tmp_path / "pure"
    run(pure, "connect_four", ["bai(value=none)", "mcts"], pairs=2)
    shutil.copytree("tests/samples/bai_tournament_v1", old)
    assert run(old, "connect_four", ["bai", "mcts"], pairs=2).values == ()
    assert moves(old)[2:] == moves(pure)[2:]


def test_mfuct_goes_on_with_rollouts_alone_in_a_run_that_it_began_so():
    settings = Settings.read("tournament", {"games": ["connect_four"], "bots": ["mfuct", "mcts"]})
    assert spec_to_play(settings, 0, 0, None) == "mfuct"
    assert spec_to_play(settings, 0, 0, ()) == "mfuct(value=none)"


def test_the_stored_sample_with_a_value_opens_and_resumes(tmp_path):
    shutil.copytree("tests/samples/tournament_v3", tmp_path, dirs_exist_ok=True)
    (stored,) = read_tournament(tmp_path).values
    results = run(tmp_path, "connect_four", ["bai", "mcts"], pairs=2)
    assert (results.games_played, results.values[0]) == (4, stored)


@pytest.mark.parametrize("damage", [{"entry": 9}, {"shipped": "yes"}, {"other": 1}])
def test_damaged_values_are_named(damage, tmp_path):
    shutil.copytree("tests/samples/tournament_v3", tmp_path, dirs_exist_ok=True)
    edit_run(tmp_path, lambda document: document["values"][0].update(damage))
    with pytest.raises(InputError, match=r"values in .* are damaged"):
        read_tournament(tmp_path)
