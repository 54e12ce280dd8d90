import shutil
import subprocess
import sys
from pathlib import Path

import spiel_bai

PROBE = "from spiel_bai.caller import answer; print(answer())"
CALLER = """from spiel_bai.callee import part
from spiel_bai.compiled.jit import compiled
@compiled
def answer():
    return part()
"""
CALLEE = """from spiel_bai.compiled.jit import inlined
@inlined
def part():
    return {}
"""


def test_an_edit_to_a_callee_in_another_file_is_noticed(tmp_path):
    package = tmp_path / "spiel_bai"
    shutil.copytree(Path(spiel_bai.__file__).parent, package)
    (package / "caller.py").write_text(CALLER)

    def run(value):
        (package / "callee.py").write_text(CALLEE.format(value))
        environment = {"NUMBA_CACHE_DIR": str(tmp_path / "cache")}
        done = subprocess.run(
            [sys.executable, "-B", "-c", PROBE],
            cwd=tmp_path,
            env=environment,
            capture_output=True,
            text=True,
            check=True,
        )
        return int(done.stdout), "compiling" in done.stderr

    assert [run(1), run(1), run(2)] == [(1, True), (1, False), (2, True)]


def python(code, **environment):
    return subprocess.run(
        [sys.executable, "-B", "-c", code], env=environment, capture_output=True, text=True
    )


KL = "from spiel_bai.confidence.divergence import kl; print(kl(0.5, 0.5))"


def test_a_cache_that_can_take_no_more_is_done_without(tmp_path):
    limit = "import resource; resource.setrlimit(resource.RLIMIT_FSIZE, (4096, 4096))"
    noise = "from spiel_bai.problems.noise import *; noise_function(is_gaussian=True)"
    done = python(f"{limit}; {noise}; {KL}", NUMBA_CACHE_DIR=str(tmp_path))
    assert (done.returncode, done.stdout, done.stderr.count("cannot keep")) == (0, "0.0\n", 1)


def test_a_damaged_cache_is_replaced(tmp_path):
    python(KL, NUMBA_CACHE_DIR=str(tmp_path))
    for path in tmp_path.rglob("*.nb?"):
        path.write_bytes(path.read_bytes()[:20])
    runs = [python(KL, NUMBA_CACHE_DIR=str(tmp_path)) for _ in range(2)]
    assert [(run.stdout, "compiling" in run.stderr) for run in runs] == [
        ("0.0\n", True),
        ("0.0\n", False),
    ]


def test_running_uncompiled_is_refused_in_one_line():
    command = "import sys, spiel_bai.cli.app as a; sys.argv[1:] = ['analyze', 'hex']; a.main()"
    done = python(command, NUMBA_DISABLE_JIT="1")
    assert (done.returncode, done.stderr.count("\n")) == (2, 1)
    assert "Unset NUMBA_DISABLE_JIT" in done.stderr
