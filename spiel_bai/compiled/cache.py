"""Where compiled code is kept between runs.

numba notices an edit to a function's own file, but not to a callee in another. So each module is
cached in a folder named after its source and that of everything it imports from this package.
"""

import functools
import hashlib
import os
import re
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import numba

_SOURCES = Path(__file__).parents[2]
_IMPORT = re.compile(rb"^from (spiel_bai[\w.]*) import", re.MULTILINE)


@contextmanager
def cache_folder(module: str) -> Iterator[bool]:
    """Point numba at the folder for `module`, and say whether there is one to write to."""
    home, users_own = _home(), numba.config.CACHE_DIR
    if home is None or not module.startswith("spiel_bai."):
        yield False
        return
    numba.config.CACHE_DIR = str(home / _fingerprint(module))
    try:
        yield True
    finally:
        numba.config.CACHE_DIR = users_own


@functools.cache
def _home() -> Path | None:
    try:
        base = numba.config.CACHE_DIR or os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache"
        home = Path(base) / "spiel_bai"
        home.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=home).close()
    except (OSError, RuntimeError):
        return None
    return home


@functools.cache
def _fingerprint(module: str) -> str:
    modules = [module]
    for name in modules:
        imported = sorted({match.decode() for match in _IMPORT.findall(_source(name))})
        modules.extend(other for other in imported if other not in modules)
    return hashlib.sha256(b"".join(map(_source, modules))).hexdigest()[:16]


@functools.cache
def _source(module: str) -> bytes:
    path = _SOURCES.joinpath(*module.split("."))
    return (path / "__init__.py" if path.is_dir() else path.with_suffix(".py")).read_bytes()
