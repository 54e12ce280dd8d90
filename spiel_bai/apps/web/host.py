"""What the page's bots do in their processes. They send the page's JSON.

A search's events have a `phase`, which is in turn `starting`, `compiling` (on a first run),
`searching` (again with each answer so far), and one of `done`, `stopped` and `failed`.
"""

import random
import secrets
from multiprocessing.connection import Connection
from typing import NamedTuple

import pyspiel

from spiel_bai.adapters.faults import game_faults
from spiel_bai.adapters.support import require_decision
from spiel_bai.apps.bot_process.host import Host
from spiel_bai.apps.bot_process.seat import Seat, legal_step
from spiel_bai.apps.web.answers import answer_of
from spiel_bai.apps.web.commands import analyze_command, command_note
from spiel_bai.apps.web.menu import Menu
from spiel_bai.apps.web.tables import rules_of
from spiel_bai.bots.analysts import guided_if_it_pays
from spiel_bai.bots.engines.bot import EngineBot
from spiel_bai.bots.frontier import FrontierBot
from spiel_bai.bots.searching import SearchingBot, claims_of
from spiel_bai.core.budget import CloseWatcher, Throttle
from spiel_bai.core.decision import Decision, sureness
from spiel_bai.core.errors import InputError
from spiel_bai.records.game_record import GameRecord
from spiel_bai.records.turns import play_namer
from spiel_bai.reports.analysis import WHY_IT_ENDED, cause_of, meaning, remarks
from spiel_bai.reports.frames import Json
from spiel_bai.reports.units import units_of

_GROWTH = 1.4
"""An answer is sent whenever the samples have grown so much, and at least ten times a second."""


class Job(NamedTuple):
    spec: str
    record: GameRecord
    is_play: bool
    """A bot that plays keeps its graph. An analysis gets a new bot, so comparisons are fair."""
    is_warm_up: bool = False
    """The bot is only built, which compiles it while the person thinks."""


class PageHost(Host):
    def __init__(self, connection: Connection, menu: Menu) -> None:
        super().__init__(connection)
        self._menu = menu
        self._seats: dict[tuple[str, str, int], Seat] = {}

    def answer(self, job: Job) -> Json:
        rules = rules_of(self._menu, job.record.game)
        with game_faults(rules):
            return self._answer(job, rules)

    def _answer(self, job: Job, rules: pyspiel.Game) -> Json:
        position = job.record.position
        state = position.state(rules)
        player, is_ours = max(state.current_player(), 0), job.spec not in self._menu.own_bots
        spec = guided_if_it_pays(job.spec, rules) if is_ours and not job.is_play else job.spec
        seed = self._seed(player)
        seat = self._seat(job._replace(spec=spec), rules, player, seed)
        if job.is_warm_up or self.must_stop():
            return {"phase": "stopped"}
        require_decision(state)
        self.send({"phase": "searching"})
        seat.catch_up(position, position.start().state(rules))
        if isinstance(seat.bot, SearchingBot):
            # A bot that plays has kept its graph and its random stream, so no seed repeats it.
            repeated = None if job.is_play else seed
            command = analyze_command(self._menu, rules, job.record, spec, repeated)
            repeat = {"command": command, "command_note": command_note(job.record)}
            return self._search(seat.bot, state) | repeat
        if not job.is_play:
            raise InputError("This bot gives no values for moves. Choose one such as lucb.")
        action = legal_step(seat.bot, state)
        seat.note_choice(action)
        return {"phase": "done", "action": action}

    def _seed(self, player: int) -> int:
        if self._menu.seed is None:
            return secrets.randbits(31)
        return random.Random(f"{self._menu.seed} {player}").getrandbits(31)

    def _seat(self, job: Job, rules: pyspiel.Game, player: int, seed: int) -> Seat:
        """The seats that play are kept in a cache, which drops the least recently used."""
        key = (job.record.game, job.spec, player)
        seat = self._seats.pop(key, None) if job.is_play else None
        if seat is None:
            seat = self.new_seat(job.spec, rules, seed, player=player)
        if job.is_play and not job.is_warm_up:
            self._seats[key] = seat
        if len(self._seats) > max(rules.num_players(), 2):
            oldest = self._seats.pop(next(iter(self._seats))).bot
            if isinstance(oldest, EngineBot):
                oldest.close()
        return seat

    def _search(self, bot: SearchingBot, state: pyspiel.State) -> Json:
        name, throttle, next_samples = play_namer(state), Throttle(), 0.0
        claims, game = claims_of(bot), state.get_game()

        def answer(decision: Decision) -> Json:
            return answer_of(decision, state, name, fewer_digits=not claims.horizon) | {
                "sureness": sureness(decision, claims.basis),
                "is_guide": not isinstance(bot, FrontierBot),
            }

        def watch(so_far: Decision) -> bool:
            nonlocal next_samples
            if so_far.samples >= next_samples or throttle.is_due():
                next_samples = max(_GROWTH * so_far.samples, len(so_far.moves))
                self.send({"phase": "searching", "answer": answer(so_far)})
            return self.must_stop()

        decision = bot.search(state, CloseWatcher(watch))
        cause = cause_of(bot, decision, was_stopped=self.must_stop())
        verdict = meaning(decision, name, claims, units_of(game), cause)
        words = {"meaning": " ".join([verdict, *remarks(claims, game)]), "why": WHY_IT_ENDED[cause]}
        last = answer(decision) | words
        return {"phase": "done", "action": decision.action, "answer": last}
