import math
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import spiel_bai
from spiel_bai.compiled import sources

pytestmark = pytest.mark.slow

KL = "import numpy as np; from spiel_bai.search.confidence.divergence import kl"
ZERO = f"{KL}; print(kl(0.5, 0.5))"


def run(code, cache, cwd=None, **environment):
    """What a new process prints, and whether it compiled."""
    done = subprocess.run(
        [sys.executable, "-c", code],
        cwd=cwd,
        env={"NUMBA_CACHE_DIR": str(cache), **environment},
        capture_output=True,
        text=True,
    )
    run.stderr = done.stderr
    return done.stdout.strip(), "compiling" in done.stderr


@pytest.fixture(scope="module")
def filled(tmp_path_factory):
    cache = tmp_path_factory.mktemp("cache")
    assert run(ZERO, cache) == ("0.0", True)
    return cache


@pytest.fixture
def full(filled, tmp_path):
    """A copy, so its files have another path and another date."""
    return shutil.copytree(filled, tmp_path / "cache", copy_function=shutil.copy)


CALLER = """from . import callee
from spiel_bai.compiled.jit import compiled
@compiled
def answer():
    return callee.part()
"""
CALLEE = """from spiel_bai.compiled.jit import inlined
@inlined
def part():
    return {}
"""


def test_an_edit_to_a_callee_in_another_file_is_noticed(tmp_path):
    package, source = tmp_path / "spiel_bai", Path(spiel_bai.__file__).parent
    shutil.copytree(source, package, ignore=shutil.ignore_patterns("games", "values", "apps"))
    (package / "caller.py").write_text(CALLER)

    def answer(value):
        (package / "callee.py").write_text(CALLEE.format(value))
        probe = "from spiel_bai.caller import answer; print(answer())"
        return run(probe, tmp_path / "cache", tmp_path, PYTHONDONTWRITEBYTECODE="1")

    assert [answer(1), answer(1), answer(2)] == [("1", True), ("1", False), ("2", True)]


@pytest.mark.parametrize(
    "statement",
    [
        "from spiel_bai.inner.callee import part",
        "from spiel_bai.inner import callee",
        "from spiel_bai.inner import (\n    other,  # A (remark).\n    callee as c,\n)",
        "from spiel_bai.inner import other, \\\n    callee",
        "from spiel_bai.inner.callee import *",
        "import spiel_bai.inner.callee",
        "import math, spiel_bai.inner.callee as c",
        "import math; from . import callee",
        "from .callee import part",
        "from ..inner.callee import part",
        "from .other import part",
        "if True:\n    from spiel_bai.inner.callee import part",
        "try: from .callee import part\nexcept ImportError: pass",
        "callee = importlib.import_module('spiel_bai.inner.callee')",
    ],
)
def test_every_form_of_import_is_followed_and_nothing_else(statement, tmp_path, monkeypatch):
    monkeypatch.setattr(sources, "_FOLDER", tmp_path)
    (folder := tmp_path / "spiel_bai" / "inner").mkdir(parents=True)
    other = "from .callee import part" if statement == "from .other import part" else ""
    files = {"__init__": "", "caller": statement, "other": other, "callee": "", "unrelated": ""}

    def hash_after(**edits):
        for name, text in (files | edits).items():
            (folder / f"{name}.py").write_text(text)
        try:
            forget()
            return sources.source_hash("spiel_bai.inner.caller")
        finally:
            forget()

    def forget():
        for each in vars(sources).values():
            getattr(each, "cache_clear", lambda: None)()

    assert hash_after() == hash_after(unrelated="x = 1") != hash_after(callee="x = 1")


def test_a_full_cache_serves_without_being_written_or_loading_the_compiler(full):
    """Root may write anywhere, so every write is made to fail."""
    refuse = (
        "import os, sys\n"
        "def hook(event, given):\n"
        "    writes = event == 'open' and given[2] & (os.O_WRONLY | os.O_RDWR)\n"
        f"    if (writes or event == 'os.mkdir') and {str(full)!r} in str(given[0]):\n"
        "        raise PermissionError(13, 'Permission denied')\n"
        "sys.addaudithook(hook)\n"
    )
    assert run(f"{refuse}{ZERO}; print('numba.np.linalg' in sys.modules)", full) == (
        "0.0\nFalse",
        False,
    )
    assert run.stderr == ""
    assert run(f"{refuse}{KL}; print(kl(np.float32(1), np.float32(1)))", full) == ("0.0", True)
    assert run.stderr.count("cannot keep compiled code (Permission denied)") == 1


def test_a_cache_that_can_take_no_more_is_done_without(tmp_path):
    limit = "import resource; resource.setrlimit(resource.RLIMIT_FSIZE, (4096, 4096))"
    assert run(f"{limit}; {ZERO}", tmp_path, PYTHONDONTWRITEBYTECODE="1") == ("0.0", True)
    assert run.stderr.count("cannot keep") == 1
    assert [path for path in tmp_path.rglob("*") if path.is_file()] == []


def cut_short(data):
    return data[:20]


def with_zeros(data):
    start = data.index(b"\x7fELF") + 64 if b"\x7fELF" in data else len(data) // 2
    return data[:start] + bytes(512) + data[start + 512 :]


@pytest.mark.parametrize("damage", [cut_short, with_zeros])
def test_a_damaged_file_is_replaced(full, damage):
    (path,) = full.rglob("*.nbc")
    path.write_bytes(damage(path.read_bytes()))
    assert [run(ZERO, full), run(ZERO, full)] == [("0.0", True), ("0.0", False)]


def test_one_function_is_kept_for_each_type(full):
    calls = [f"print(kl(np.{kind}(0.5), np.{kind}(0.25)))" for kind in ("float32", "float64")]
    assert run(f"{KL}; {calls[0]}", full)[1]
    printed, compiled = run("; ".join([KL, *calls]), full)
    assert list(map(float, printed.split())) == pytest.approx(2 * [math.log(4 / 3) / 2])
    assert not compiled


def test_running_uncompiled_is_refused_in_one_line():
    done = subprocess.run(
        [sys.executable, "-m", "spiel_bai", "analyze", "hex"],
        env=os.environ | {"NUMBA_DISABLE_JIT": "1"},
        capture_output=True,
        text=True,
    )
    assert (done.returncode, done.stderr.count("\n")) == (2, 1)
    assert "Unset NUMBA_DISABLE_JIT" in done.stderr
