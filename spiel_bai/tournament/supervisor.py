"""Gives the referee's work to a worker, and deals with the loss of that worker."""

from spiel_bai.core.errors import InputError
from spiel_bai.core.workers.process import Worker, WorkerLostError
from spiel_bai.tournament.blame import actions_before, fault_of_loss, suspect_of
from spiel_bai.tournament.fixture_games import forfeited_game, rule_out_the_game
from spiel_bai.tournament.referee import name_in_seat, play_fixture, try_building
from spiel_bai.tournament.schedule import Fixture
from spiel_bai.tournament.stored_game import StoredGame


def play_game(worker: Worker, fixture: Fixture) -> StoredGame:
    """Play a game on a worker. If the worker is lost through no bot's fault, try once more."""
    try:
        try:
            return worker.call(play_fixture, fixture)
        except WorkerLostError as lost:
            if suspect_of(lost) is not None and not lost.from_outside:
                raise
        return worker.call(play_fixture, fixture)
    except WorkerLostError as lost:
        fault = fault_of_loss(lost, fixture)
        played = actions_before(lost)
        if not lost.hung:
            worker.call(rule_out_the_game, fixture, played)
        return forfeited_game(fixture, played, fault)


def check_bot(worker: Worker, seated: tuple[Fixture, int]) -> None:
    """Build the bot in one side of a fixture, and refuse the run if it cannot be built."""
    fixture, side = seated
    seat = fixture.seat_of(side)
    try:
        forfeit = worker.call(try_building, fixture, seat)
    except WorkerLostError as lost:
        forfeit = fault_of_loss(lost, fixture).forfeit
    if forfeit is not None:
        raise InputError(f"Cannot build {name_in_seat(fixture, seat)}: {forfeit.cause}")
