"""What an engine's bot does in its process."""

from collections.abc import Mapping
from multiprocessing.connection import Connection

from spiel_bai.adapters.game_strings import load_game
from spiel_bai.apps.bot_process.host import Host
from spiel_bai.apps.bot_process.seat import Seat
from spiel_bai.apps.engine.messages import Choose, Entrant, Prepare, Report
from spiel_bai.apps.engine.searches import search
from spiel_bai.bots.interface import BaseBot
from spiel_bai.bots.registry import BOTS
from spiel_bai.core.imports import import_users
from spiel_bai.core.native import played_on
from spiel_bai.core.options import fields_of
from spiel_bai.core.specs import parse_spec, spec_key
from spiel_bai.games.spec.registry import spec_of
from spiel_bai.records.positions import Position


class EngineHost(Host):
    def __init__(self, connection: Connection, entrant: Entrant) -> None:
        super().__init__(connection)
        self._entrant = entrant
        self._prepared: Prepare | None = None
        self._seats: list[Seat] = []

    def answer(self, request: Prepare | Choose) -> None:
        if isinstance(request, Prepare):
            self._prepare(request)
        else:
            self._choose(request)

    def _prepare(self, request: Prepare) -> None:
        request = request._replace(resources=_usable(request.resources, self._entrant.spec))
        if request != self._prepared:
            for module in self._entrant.imports:
                import_users(module)
            self._prepared, self._game = None, load_game(request.game)
            first = self._seat(0, request.resources)
            is_for_both = isinstance(first.bot, BaseBot)
            self._seats = [first, first if is_for_both else self._seat(1, request.resources)]
            self._prepared = request
        for seat in self._seats:
            seat.new_game()

    def _seat(self, player: int, resources: Mapping[str, int]) -> Seat:
        spec, seed, caps, _ = self._entrant
        return self.new_seat(spec, self._game, seed, player=player, **caps, **resources)

    def _choose(self, request: Choose) -> None:
        uci = spec_of(self._game).uci
        start = uci.state_at(self._game, request.fen) if uci else self._game.new_initial_state()
        state = played_on(start.clone(), request.history)
        seat, reports = self._seats[state.current_player()], list[Report]()

        def watch(report: Report) -> bool:
            if [report] != reports[-1:]:
                reports[:] = [report]
                self.send(report)
            return self.must_stop()

        seat.catch_up(Position(request.history, request.fen), start)
        search(seat.bot, state, request.allowed, request.limits, watch)
        seat.note_choice(reports[-1].line[0])


def _usable(resources: Mapping[str, int], spec: str) -> dict[str, int]:
    name, given = parse_spec(spec)
    kind = BOTS.get(spec_key(name))
    left_open = fields_of(*kind.option_sets).keys() - given.keys() if kind else set()
    return {option: amount for option, amount in resources.items() if option in left_open}
