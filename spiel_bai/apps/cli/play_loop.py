"""One game at the terminal."""

import functools
import random
from collections.abc import Mapping
from typing import Any

import pyspiel
from rich.text import Text

from spiel_bai.adapters.faults import game_faults
from spiel_bai.adapters.support import is_two_player_zero_sum
from spiel_bai.apps.cli import common
from spiel_bai.apps.cli.interrupts import if_abandoned
from spiel_bai.apps.cli.prompt import Prompt
from spiel_bai.bots.registry import restart_bot
from spiel_bai.bots.searching import SearchingBot, claims_of
from spiel_bai.core.errors import InputError, ResignedError, quoted
from spiel_bai.games.spec.registry import spec_of
from spiel_bai.records.formats.sgf_nodes import dialect_of
from spiel_bai.records.game_in_progress import GameInProgress
from spiel_bai.records.game_record import GameRecord
from spiel_bai.records.notation import name_of
from spiel_bai.records.turns import has_long_turns, play_names, typed_moves
from spiel_bai.reports.analysis import short_verdict
from spiel_bai.reports.boards import player_name, record_view, side_names
from spiel_bai.reports.endings import ending_text, is_contest, reason_of, score_so_far
from spiel_bai.reports.text import one_line, plain


class PlayLoop:
    def __init__(
        self,
        game: pyspiel.Game,
        start: GameRecord,
        bots: Mapping[int, pyspiel.Bot],
        dice: random.Random,
    ) -> None:
        self._start, self._bots = start, bots
        self._people = [seat for seat in range(game.num_players()) if seat not in bots]
        self._you = self._people[0] if len(self._people) == 1 else None
        self._game = GameInProgress(game, start, dice)
        self._dice, self._dice_states = dice, dict[int, tuple[Any, ...]]()
        self._screen = common.console()
        self._prompt = Prompt(self._game, self._people, dice.getrandbits(31))
        self._restart_bots()

    @property
    def _state(self) -> pyspiel.State:
        return self._game.state

    def _restart_bots(self) -> None:
        for bot in self._bots.values():
            restart_bot(bot, self._state.clone())

    def _play(self, action: int) -> None:
        mover = self._state.current_player()
        for seat, bot in self._bots.items():
            if seat != mover and hasattr(bot, "inform_action"):
                bot.inform_action(self._state.clone(), mover, action)
        self._game.play(action)

    def _say(self, text: str | Text) -> None:
        self._screen.print(plain(text) if isinstance(text, str) else text)

    def _show_board(self) -> None:
        board = record_view(
            self._game.game,
            self._game.record(),
            seat=self._you if self._bots else None,
            ascii_only=self._screen.options.ascii_only,
        )
        self._screen.print(Text("\n") + board, soft_wrap=True)
        if not self._game.is_over and (score := score_so_far(self._state)):
            self._say(score)

    def _introduce(self) -> None:
        if any(player.name for player in self._start.players):
            sides = zip(side_names(self._state), self._start.players, strict=True)
            self._say("   ".join(f"{side}: {one_line(each.name) or '?'}" for side, each in sides))
        bots = [player.bot for player in self._start.players]
        if self._you is not None and len(bots) == 2:
            against = plain(f", against {bots[1 - self._you]}. Type help for help.")
            self._say(Text.assemble("You are ", player_name(self._state, self._you), against))
            return
        if len(bots) > 2:
            for seat, bot in enumerate(bots):
                sitter = bot or ("you" if seat == self._you else "a person")
                self._say(Text.assemble(player_name(self._state, seat), plain(f": {sitter}")))
        if self._people:
            self._say("Type help for help.")

    def run(self) -> None:
        searchers = (bot for bot in self._bots.values() if isinstance(bot, SearchingBot))
        common.tell(next(filter(None, (claims_of(bot).caveat for bot in searchers)), None))
        if self._game.game.num_players() > 2:
            common.tell(spec_of(self._game.game).remark(self._game.game))
        self._introduce()
        show_moves = functools.partial(self._show_moves, "Moves so far, for --moves")
        try:
            with if_abandoned(show_moves), game_faults(self._game.game):
                while not self._game.is_over:
                    self._turn()
                review = "--review " * is_two_player_zero_sum(self._game.game)
                self._show_moves(f"The game, for analyze {review}--moves")
                self._show_board()
        except (EOFError, KeyboardInterrupt):
            show_moves()
            return
        self._show_result()

    def _turn(self) -> None:
        state, mover = self._state, self._state.current_player()
        if state.is_chance_node():
            action = self._roll()
            self._say(f"Chance: {name_of(state, action)}")
            self._play(action)
        elif mover in self._bots:
            if not self._people:
                self._show_board()
            self._bot_turn(self._bots[mover])
        else:
            self._show_board()
            self._human_turn()

    def _roll(self) -> int:
        """The dice go back with an undo, so taking a move back does not change them."""
        rolls = sum(step.player == pyspiel.PlayerId.CHANCE for step in self._state.full_history())
        self._dice.setstate(self._dice_states.setdefault(rolls, self._dice.getstate()))
        return self._game.roll()

    def _human_turn(self) -> None:
        actions = self._prompt.ask()
        for action in actions:
            self._play(action)
        if not actions:
            self._restart_bots()

    def _bot_turn(self, bot: pyspiel.Bot) -> None:
        """The bot's actions in a row are shown as one move, with its first unforced verdict."""
        before, plies, verdicts = self._state.clone(), len(self._game.actions), []
        mover = before.current_player()
        while not self._game.is_over and self._state.current_player() == mover:
            self._bot_action(bot)
            if isinstance(bot, SearchingBot) and (decision := bot.last_decision) is not None:
                verdict = f"  ({short_verdict(decision, claims_of(bot).basis)})"
                verdicts.append((decision.stop == "forced", verdict))
            if not has_long_turns(self._game.game):
                break
        if actions := self._game.actions[plies:]:
            verdict = min(verdicts, key=lambda each: each[0], default=(False, ""))[1]
            played = plain(f" plays {' '.join(play_names(before, actions))}")
            self._say(Text.assemble(player_name(self._state, mover), played, plain(verdict, "dim")))

    def _bot_action(self, bot: pyspiel.Bot) -> None:
        try:
            action = bot.step(self._state.clone())
        except ResignedError as resignation:
            self._say(str(resignation))
            self._game.resign()
            return
        if action not in self._game.legal_actions:
            raise InputError(
                f"The bot played the illegal move {quoted(action)}. Choose another bot."
            )
        self._play(int(action))

    def _show_moves(self, heading: str) -> None:
        game, record = self._game.game, self._game.record()
        start, actions = record.line(game)
        dialect = dialect_of(game) if record.set_up else None
        if not (set_up := dialect and dialect.afresh(start)):
            start, actions = record.position.start().state(game), record.position.actions
        words = filter(None, [set_up or record.position.fen, typed_moves(start, actions)])
        line = f"\n{heading}: {' '.join(words)}" if actions else ""
        self._screen.print(plain(line), soft_wrap=True)

    def _show_result(self) -> None:
        record, sides = self._game.record(), side_names(self._state)
        assert record.result is not None
        if reason := reason_of(record.result, self._state, sides):
            self._say(reason)
        game, you = self._game.game, self._you
        is_yours = you is not None and record.result.winner == you and not record.players[you].name
        if is_yours and is_contest(game):
            self._say(Text("You win!", "bold"))
        else:
            self._say(plain(ending_text(record.result, sides, game), "bold"))
