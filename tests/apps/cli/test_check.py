"""spiel-bai check, and keys that are given by name."""

import json

import pyspiel
import pytest

from spiel_bai import InputError, make_bot
from tests.apps.cli.runner import spiel_bai
from tests.support import after

HERE = "tests.apps.cli.test_check"
SUBTRACTION = ("subtraction(counters=9)", "--import", "games/subtraction.py")


def counters(state):
    return state.counters


def halved(state):
    return state.counters // 2


def history(state):
    return tuple(state.history())


def listed(state):
    return [state.counters]


def text(state):
    return str(state)


def checked(*arguments):
    done = spiel_bai("check", *arguments, "--seconds", 0.1, "--json")
    found = {each["check"]: each for each in json.loads(done.stdout)["checks"]}
    assert done.status == any(each["status"] == "failed" for each in found.values())
    return found


@pytest.mark.parametrize(
    ("key", "status", "words"),
    [
        ("counters", "passed", "played on alike"),
        ("halved", "failed", "merges the histories"),
        ("history", "lacking", "merged no two"),
        ("listed", "failed", "not hashable"),
    ],
)
def test_a_key_is_tried(key, status, words):
    found = checked(*SUBTRACTION, "--key", f"{HERE}:{key}")
    assert (found["rules"]["status"], found["train"]["status"]) == ("passed", "passed")
    assert found["merging"]["status"] == status
    assert words in found["merging"]["detail"]


def test_a_sound_game_is_told_what_it_lacks():
    found = checked("test_broken", "--import", "tests.broken_games")
    assert [each["status"] for each in found.values()] == ["passed", "lacking", "lacking"]
    assert "--key" in found["merging"]["detail"]
    assert "make_py_observer" in found["train"]["detail"]


@pytest.mark.parametrize(("fault", "words"), [("shared", "share"), ("stuck", "no legal move")])
def test_faulty_rules_end_the_checks(fault, words):
    (rules,) = checked(f"test_broken(fault={fault})", "--import", "tests.broken_games").values()
    assert rules["status"] == "failed"
    assert words in rules["detail"]


def test_a_key_in_a_spec_merges_what_it_should():
    """Three plies of tic-tac-toe give 1 + 9 + 72 + 252 positions, and 504 histories at the last."""
    game = pyspiel.load_game("tic_tac_toe")
    for key, nodes in (("text", 334), ("history", 586)):
        bot = make_bot(f"lucb(depth=3,key={HERE}:{key},samples=1)", game, 0)
        assert bot.search(after(game)).nodes == nodes
    with pytest.raises(InputError, match="Name a function"):
        make_bot(f"lucb(key={HERE}:HERE)", game)
