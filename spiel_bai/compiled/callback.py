"""Lets compiled code call Python, and brings Python's exceptions back out."""

import ctypes
from collections.abc import Callable, Generator

FAILED = -9
"""What a callback returns from the time its function raises until `raise_failure`.

It differs from every count, and from every code for who moves.
"""

_SIGNATURE = ctypes.CFUNCTYPE(ctypes.c_int64, ctypes.c_int64)


class Callback:
    """A Python function from one integer to one integer, with an address to call it at."""

    def __init__(self, function: Callable[[int], int]) -> None:
        self._errors: list[BaseException] = []
        server = _serve(function, self._errors)
        next(server)
        self._thunk = _SIGNATURE(server.send)
        self.address = ctypes.cast(self._thunk, ctypes.c_void_p).value or 0

    def raise_failure(self) -> None:
        """Raise what the function raised, if anything."""
        if self._errors:
            error = self._errors[0]
            self._errors.clear()
            raise error


def _serve(
    function: Callable[[int], int], errors: list[BaseException]
) -> Generator[int, int, None]:
    # ctypes swallows exceptions, and Python raises a pending Ctrl-C on entering a function, before
    # its `try` begins. A generator is resumed inside the `try`.
    answer = 0
    while True:
        try:
            while True:
                request = yield answer
                answer = FAILED if errors else function(request)
        except GeneratorExit:
            return
        except BaseException as error:
            errors.append(error)
            answer = FAILED
