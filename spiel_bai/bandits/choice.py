"""What the selection algorithms take and give."""

from dataclasses import dataclass
from typing import Literal, NamedTuple

from spiel_bai.helptext import with_fields
from spiel_bai.options import Caps, non_negative, option, risk, whole


@dataclass(frozen=True, kw_only=True)
class TopOptions(Caps):
    m: int = option(1, whole(1), "how many to choose")
    epsilon: float = option(
        0.05, non_negative, "a mean this much below the m-th best is good enough"
    )
    delta: float = option(0.05, risk, "the chance of a worse choice that is accepted")


class Choice(NamedTuple):
    arms: list[int]
    certified: bool


@with_fields
@dataclass(frozen=True, kw_only=True)
class Selection:
    """The arms that `select` chose, how sure it is, and what that took."""

    arms: tuple[int, ...]
    """The chosen arms' indices, best first."""
    certified: bool
    """True only if a proved rule ended the sampling."""
    stop: Literal["confident", "samples", "time"]
    """Why the sampling ended: its rule was met, or a cap was reached."""
    samples: int
    """Drawn in all."""
    arm_samples: tuple[int, ...]
    """Drawn from each arm."""
    means: tuple[float | None, ...]
    """Of each arm's samples. None for an arm that was never pulled."""
    seconds: float
    """Taken in all."""
