"""The public API explains itself: to `help()`, and to a type checker."""

import dataclasses
import inspect
import os
import pydoc
import re
import subprocess
import sys
import typing

import pyspiel
import pytest

import spiel_bai
from spiel_bai.core.helptext import field_docs
from tests import keywords
from tests.support import after

CONNECT_FOUR = pyspiel.load_game("connect_four")


def test_the_keywords_types_are_those_of_the_options():
    assert keywords.PATH.read_text() == keywords.source(), "Run python -m tests.keywords"


@pytest.mark.parametrize("name", keywords.OPTIONS)
def test_every_option_is_shown_by_help(name):
    fields = keywords.public_fields(keywords.OPTIONS[name][1])
    shown = " ".join(
        pydoc.plain(pydoc.render_doc(getattr(spiel_bai, name))).replace("|", "").split()
    )
    for option, field in fields.items():
        assert re.search(rf"\b{option}(=\S+)?: {re.escape(field.metadata['meaning'])}", shown)


def result_classes(hint):
    if dataclasses.is_dataclass(hint) and hint.__module__.startswith("spiel_bai"):
        yield hint
        for name, inner in typing.get_type_hints(hint).items():
            yield from () if name.startswith("_") else result_classes(inner)
    for inner in typing.get_args(hint):
        yield from result_classes(inner)


@pytest.mark.parametrize("name", spiel_bai.__all__)
def test_every_public_name_method_and_field_has_a_docstring(name):
    public = getattr(spiel_bai, name)
    assert public.__doc__
    members = inspect.getmembers(public, inspect.isfunction) if inspect.isclass(public) else []
    assert [n for n, each in members if not n.startswith("_") and not each.__doc__] == []
    hint = public if inspect.isclass(public) else typing.get_type_hints(public)["return"]
    for kind in result_classes(hint):
        names = {field.name for field in dataclasses.fields(kind) if field.name[0] != "_"}
        assert field_docs(kind).keys() == names
        assert not kind.__doc__.startswith(f"{kind.__name__}(")
        shown = pydoc.render_doc(kind)
        assert all(f"{each}: " in shown for each in names)


PROGRAM = """import pyspiel  # type: ignore
import spiel_bai
game = pyspiel.load_game("hex")
spiel_bai.BAIBot(game, samples=1e4, seed=0).search(game, seconds=0.1)
spiel_bai.run_tournament("hex", ["bai", "mcts"], pairs=3, sprt=[0, 5], openings=["a1"])
spiel_bai.make_bot("mcts", game, player=0).step(game)
spiel_bai.BAIBot(game, sampels=3)
spiel_bai.run_tournament("hex", ["bai", "mcts"], piars=3)
spiel_bai.LUCBMinMaxBot(game, depth="deep")
spiel_bai.make_bot("lucb(depth=2)", game).search(game).acton
spiel_bai.make_bott
reveal_type(spiel_bai.make_bot("lucb", game).search(game))
"""
# The program uses no type of these libraries, and reading them takes half of mypy's time.
MYPY_INI = """[mypy]
follow_imports = silent
[mypy-distributed.*,filelock.*,jinja2.*,matplotlib.*,numba.*]
follow_imports = skip
follow_imports_for_stubs = true
"""


@pytest.mark.slow
def test_a_type_checker_finds_slips_and_knows_what_a_search_returns(tmp_path):
    (tmp_path / "mypy.ini").write_text(MYPY_INI)
    options = ["--config-file", tmp_path / "mypy.ini", "--cache-dir", os.devnull]
    done = subprocess.run(
        [sys.executable, "-m", "mypy", *options, "-c", PROGRAM], capture_output=True, text=True
    )
    assert set(re.findall(r"<string>:(\d+): error", done.stdout)) == {"7", "8", "9", "10", "11"}
    assert 'Revealed type is "spiel_bai.core.decision.Decision"' in done.stdout


@pytest.mark.parametrize("spec", ["bai", "lucb", "racing", "m_lucb", "mfuct(costs=1;2,cost=30)"])
def test_caps_for_one_move_replace_the_bots_own(spec):
    bot, state = (
        spiel_bai.make_bot(spec, CONNECT_FOUR, 0, samples=20, seconds=100),
        after(CONNECT_FOUR),
    )
    assert bot.search(state, samples=200).samples == 200
    assert bot.search(state, seconds=0).stop == "time"
    assert 0 < bot.search(state).samples <= 20
    with pytest.raises(spiel_bai.InputError, match="samples must be a whole number"):
        bot.search(state, samples=-1)


def test_a_users_subclass_is_built_once():
    class Counting(spiel_bai.LUCBMinMaxBot):
        def __init__(self, log):
            log.append("built")
            super().__init__(CONNECT_FOUR, samples=9)

    Counting._warm.clear()
    assert Counting(log := []).search(after(CONNECT_FOUR)).samples == 9
    assert log == ["built"]
