"""Runs code in a fork of this process, where it can harm nothing, and can be stopped."""

import contextlib
import math
import mmap
import os
import signal
import warnings
from collections.abc import Callable
from typing import NamedTuple

Note = Callable[[str], None]
"""Leaves a text for the parent, in place of the last. It also counts as a sign of life."""

_BUSY_SECONDS, _IDLE_SECONDS = 5.0, 10
_ROOM = 2**14
_FINISHED = 86


class Ending(NamedTuple):
    note: str
    """The last note that the code left."""
    death: str | None = None
    """How the code ended, in words, if it did not return."""


def isolated(work: Callable[[Note], None], *, seconds: float | None = None) -> Ending | None:
    """Run `work` in a fork, and say how it ended. Where there is no fork, it runs here.

    With `seconds`, it has that much processor time in all. Without, it must keep leaving notes.
    Returns None if the fork hung without using the processor, or was killed. That proves nothing
    about the code, since a library's threads do not survive a fork.
    """
    with mmap.mmap(-1, _ROOM) as page:

        def write(text: str) -> None:
            data = text.encode(errors="backslashreplace")[: _ROOM - 1] + b"\0"
            page[: len(data)] = data

        try:
            with warnings.catch_warnings(action="ignore"):  # Python warns of threads in a fork.
                child = os.fork()
        except (AttributeError, OSError):
            work(write)
            status: int | None = _FINISHED
        else:
            if not child:
                _run_and_exit(work, write, seconds)
            status = _status_of(child)
        note = page[:].partition(b"\0")[0].decode(errors="replace")
    if status == _FINISHED:
        return Ending(note)
    if status in (None, -signal.SIGALRM, -signal.SIGKILL):
        return None
    if status == -signal.SIGPROF:
        return Ending(note, f"ran for over {_BUSY_SECONDS:g} s")
    return Ending(note, f"ended the process with status {status}")


def _run_and_exit(work: Callable[[Note], None], write: Note, seconds: float | None) -> None:
    def note(text: str) -> None:
        write(text)
        if seconds is None:
            signal.setitimer(signal.ITIMER_PROF, _BUSY_SECONDS)
            signal.alarm(_IDLE_SECONDS)

    try:
        # These end it even in a native call, and even if its parent has gone.
        for number in (signal.SIGPROF, signal.SIGALRM, signal.SIGTERM):
            signal.signal(number, signal.SIG_DFL)
        for descriptor in (1, 2):
            os.dup2(os.open(os.devnull, os.O_WRONLY), descriptor)
        if seconds is not None and seconds < math.inf:
            signal.setitimer(signal.ITIMER_PROF, seconds)
        note("")
        work(note)
    finally:
        os._exit(_FINISHED)


def _status_of(child: int) -> int | None:
    try:
        return os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
    except ChildProcessError:  # The program reaps its children itself.
        return None
    except BaseException:
        with contextlib.suppress(OSError):
            os.kill(child, signal.SIGKILL)
        raise
