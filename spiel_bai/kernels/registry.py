"""Which games have a kernel."""

import functools
import importlib
from typing import Any, cast

from spiel_bai.compiled.jit import exported
from spiel_bai.kernels.interface import LEGAL, PLAY, ROLLOUT, Functions, Kernel

GAMES = ("breakthrough", "clobber", "connect_four", "hex", "othello", "tic_tac_toe")
"""OpenSpiel's short names. Each has a module of that name here, with a `KERNEL` in it."""


def kernel_for(name: str) -> Kernel | None:
    if name not in GAMES:
        return None
    return cast(Kernel, importlib.import_module(f"spiel_bai.kernels.{name}").KERNEL)


def functions_of(kernel: Kernel) -> Functions:
    legal, play, rollout = (function.address for function in _compile(kernel))
    return Functions(legal, play, play, rollout)


@functools.cache
def _compile(kernel: Kernel) -> tuple[Any, ...]:
    return (
        exported(kernel.legal, LEGAL),
        exported(kernel.play, PLAY),
        exported(kernel.rollout, ROLLOUT),
    )
