"""Imports the user's own modules, which the user names."""

import functools
import importlib
import sys
from pathlib import Path
from types import ModuleType
from typing import Any

from spiel_bai.core.errors import InputError, quoted
from spiel_bai.core.tracebacks import located, location


@functools.cache
def import_users(name: str) -> ModuleType:
    """Import a module by its dotted name, also from the current folder, or by its file's path."""
    folder, module = Path.cwd(), name
    if name.endswith(".py"):
        path = Path(name).resolve()
        if not path.is_file():
            raise InputError(f"There is no file {quoted(name)}. Check the path.")
        folder, module = path.parent, path.stem
    if str(folder) not in sys.path:
        sys.path.append(str(folder))
    try:
        imported = importlib.import_module(module)
    except Exception as error:
        where = None if isinstance(error, ImportError | SyntaxError) else location(error)
        cause = located(f"{type(error).__name__}: {error}", where)
        raise InputError(f"Cannot import {quoted(name)}: {cause}") from error
    if name.endswith(".py") and Path(imported.__file__ or "").resolve() != path:
        raise InputError(f"Python already has a module named {module}. Rename {quoted(name)}.")
    return imported


def import_named(reference: str) -> Any:
    """What `package.module:name` or `file.py:name` stands for."""
    module, _, attribute = (part.strip() for part in reference.rpartition(":"))
    try:
        return functools.reduce(getattr, attribute.split("."), import_users(module))
    except AttributeError:
        raise InputError(f"{quoted(module)} has no function {quoted(attribute)}.") from None
