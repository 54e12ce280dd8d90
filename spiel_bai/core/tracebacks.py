"""What an exception in users' code says: what happened, and where."""

import os
import sysconfig
import traceback
from pathlib import Path
from typing import Any

from spiel_bai.core.errors import InputError

_PACKAGE = Path(__file__).parents[1]
_LIBRARIES = {Path(sysconfig.get_path(name)) for name in ("stdlib", "purelib", "platlib")}
_LONGEST = 8_000


def is_ours(filename: str) -> bool:
    return Path(filename).is_relative_to(_PACKAGE)


def _folder() -> str:
    """The working folder, as a prefix to take off the paths that are shown."""
    try:
        return f"{Path.cwd()}{os.sep}"
    except OSError:
        return ""


def summary(error: BaseException) -> str:
    """The error's `repr`, or the name of its class if a user's `__repr__` raises."""
    try:
        return repr(error)
    except Exception:
        return type(error).__name__


def location(error: BaseException) -> str | None:
    """The file and line of the innermost code that is the user's, or else a library's."""
    places = [
        (frame.f_code.co_filename, line)
        for frame, line in traceback.walk_tb(error.__traceback__)
        if not is_ours(frame.f_code.co_filename) and frame.f_globals.get("__name__") != "contextlib"
    ]
    own = [each for each in places if not any(map(Path(each[0]).is_relative_to, _LIBRARIES))]
    return "{}, line {}".format(*(own or places)[-1]).removeprefix(_folder()) if places else None


def located(cause: str, where: str | None) -> str:
    return cause if where is None else f"{cause} ({where})"


def described(error: BaseException) -> str:
    return located(summary(error), location(error))


def blamed_on(title: str, error: Exception) -> Exception:
    """An InputError that is also of `error`'s class, so that callers can still catch their own."""
    message = f"{title} raised {described(error)}. Fix its code."
    members = {"__str__": lambda self: message, "__reduce__": lambda self: (InputError, (message,))}
    try:
        both: Any = type("InputError", (InputError, type(error)), members)
        twin: Exception = both.__new__(both)
    except TypeError:
        twin = error if isinstance(error, InputError) else InputError(message)
    else:
        twin.args = error.args
        vars(twin).update(vars(error))
    return twin


def traceback_text(error: BaseException) -> str:
    """The traceback from the first frame outside this package. A long one loses its middle."""
    report = traceback.TracebackException.from_exception(error)
    while report.stack and (
        is_ours(report.stack[0].filename) or report.stack[0].filename.endswith("contextlib.py")
    ):
        del report.stack[0]
    text, half = "".join(report.format()).replace(f'File "{_folder()}', 'File "'), _LONGEST // 2
    return text if len(text) <= _LONGEST else f"{text[:half]}\n...\n{text[-half:]}"
