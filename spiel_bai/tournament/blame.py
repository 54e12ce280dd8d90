"""Which bot is at fault, when its code raises or its worker is lost."""

import contextlib
import math
from collections.abc import Iterator

from spiel_bai.bots.registry import names_outside_code
from spiel_bai.core.errors import InputError
from spiel_bai.core.tracebacks import location, summary, traceback_text
from spiel_bai.core.workers.process import NOTES, WorkerLostError, beat, own_heartbeat
from spiel_bai.records.game_record import Forfeit
from spiel_bai.tournament.schedule import Fixture
from spiel_bai.tournament.stored_game import Raised

# The notes in the heartbeat: one more than the seat whose code is running, and the actions played.
_SUSPECT, _PLAYED, _ACTIONS = range(3)
_LONGEST_CAUSE = 500


class FaultError(Exception):
    """A bot forfeits the game."""

    def __init__(self, seat: int, cause: str, raised: Raised | None = None) -> None:
        self.forfeit, self.raised = Forfeit(seat=seat, cause=cause[:_LONGEST_CAUSE]), raised


def fault_of(seat: int, error: BaseException) -> FaultError:
    cause = str(error) if isinstance(error, InputError) else f"raised {summary(error)}"
    if (where := location(error)) is None and isinstance(error, InputError):
        return FaultError(seat, cause)
    raised = Raised(kind=type(error).__name__, location=where, traceback=traceback_text(error))
    return FaultError(seat, cause, raised)


class Trail:
    """Inside a worker: notes in its heartbeat, which the parent can read if the worker is lost."""

    def __init__(self) -> None:
        self._heartbeat = own_heartbeat()
        self._heartbeat[NOTES + _PLAYED] = 0

    @contextlib.contextmanager
    def running(self, seat: int, seconds: float) -> Iterator[None]:
        """Meanwhile, a crash is this seat's fault, and so is taking longer than `seconds`."""
        self._heartbeat[NOTES + _SUSPECT] = seat + 1
        beat(self._heartbeat, seconds)
        try:
            yield
        finally:
            self._heartbeat[NOTES + _SUSPECT] = 0
            self.lift_limit()

    def lift_limit(self) -> None:
        beat(self._heartbeat, math.inf)

    def add(self, action: int) -> None:
        self._heartbeat[NOTES + _ACTIONS + self._heartbeat[NOTES + _PLAYED]] = action
        self._heartbeat[NOTES + _PLAYED] += 1


def suspect_of(lost: WorkerLostError) -> int | None:
    """The seat whose code was running, if any."""
    return lost.notes[_SUSPECT] - 1 if lost.notes and lost.notes[_SUSPECT] else None


def actions_before(lost: WorkerLostError) -> list[int]:
    return lost.notes[_ACTIONS : _ACTIONS + lost.notes[_PLAYED]]


def fault_of_loss(lost: WorkerLostError, fixture: Fixture) -> FaultError:
    """Our own bots may be too slow for a limit, but only a faulty game can crash them."""
    seat = suspect_of(lost)
    if seat is None or not (
        lost.hung or names_outside_code(fixture.players[fixture.side_of(seat)])
    ):
        raise InputError(
            f"A worker {lost} in {fixture.game}, while no bot of yours was to move. Check the "
            "game's rules and the machine's memory, then repeat the command."
        )
    return FaultError(seat, str(lost))
