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
