"""One game at the terminal."""

import contextlib
import dataclasses
import itertools
import os
import random
import sys
from collections.abc import Callable, Mapping
from pathlib import Path

import pyspiel
from rich.text import Text

from spiel_bai.adapters.faults import game_faults
from spiel_bai.adapters.notation import labels_of, line_labels, parse_move
from spiel_bai.adapters.positions import Position
from spiel_bai.adapters.rollouts import chance_action, ply_limit
from spiel_bai.adapters.saved import SavedGame, read_saved_game
from spiel_bai.bots.registry import make_searching_bot, restart_bot
from spiel_bai.bots.searching import SearchingBot
from spiel_bai.cli import common
from spiel_bai.errors import InputError, quoted
from spiel_bai.reports.analysis import short_verdict
from spiel_bai.reports.boards import board_view, player_name
from spiel_bai.reports.files import text_file
from spiel_bai.reports.text import plain

_HELP = """\
Type a move as `moves` lists it, or one of:
  hint         what the default bot would play
  undo         take back your last move
  moves        list the legal moves
  save [FILE]  save, to resume or analyze later
  quit         leave"""


class PlayLoop:
    def __init__(
        self,
        game: pyspiel.Game,
        start: SavedGame,
        bots: Mapping[int, pyspiel.Bot],
        dice: random.Random,
    ) -> None:
        self._game, self._start, self._bots, self._dice = game, start, bots, dice
        self._screen = common.console()
        self._hint_seed = dice.getrandbits(31)
        self._commands: dict[str, Callable[[str], None]] = {
            "help": lambda _: self._say(_HELP),
            "?": lambda _: self._say(_HELP),
            "hint": self._hint,
            "moves": lambda _: self._say(
                "  ".join(map(self._listed, labels_of(self._state).values()))
            ),
            "save": self._save,
            "undo": self._undo,
        }
        self._set_up(start.position.actions)

    def _set_up(self, actions: tuple[int, ...]) -> None:
        self._state = Position(fen=self._start.position.fen).state(self._game)
        self._before: pyspiel.State | None = None
        self._actions: list[int] = []
        self._movers: list[int] = []
        for action in actions:
            self._advance(action)
        for bot in self._bots.values():
            restart_bot(bot, self._state.clone())

    def _advance(self, action: int) -> None:
        self._actions.append(action)
        self._movers.append(self._state.current_player())
        self._before, self._state = self._state, self._state.child(action)

    def _play(self, action: int) -> None:
        mover = self._state.current_player()
        for seat, bot in self._bots.items():
            if seat != mover and hasattr(bot, "inform_action"):
                bot.inform_action(self._state.clone(), mover, action)
        self._advance(action)

    def _say(self, text: str | Text) -> None:
        self._screen.print(plain(text) if isinstance(text, str) else text)

    def _show_board(self) -> None:
        self._screen.print(Text("\n") + board_view(self._state, self._before), soft_wrap=True)

    @staticmethod
    def _listed(label: str) -> str:
        return f"[{label}]" if " " in label else label

    def run(self) -> None:
        with contextlib.suppress(ImportError):
            import readline  # noqa: F401  It gives input() its history and editing keys.
        if len(self._bots) == 1:
            you = player_name(self._game, self._start.seat or 0)
            self._say(
                Text.assemble(
                    "You are ", you, plain(f", against {self._start.bot}. Type help for help.")
                )
            )
        try:
            with game_faults(self._game):
                while self._state.legal_actions() and len(self._actions) < ply_limit(self._game):
                    self._turn()
        except (EOFError, KeyboardInterrupt):
            self._leave()
            return
        self._show_board()
        self._say(self._result())

    def _turn(self) -> None:
        state, mover = self._state, self._state.current_player()
        if state.is_chance_node():
            action = chance_action(state, self._dice)
            self._say(f"Chance: {labels_of(state)[action]}")
            self._play(action)
        elif mover in self._bots:
            if len(self._bots) == 2:
                self._show_board()
            self._bot_turn(self._bots[mover])
        else:
            self._show_board()
            while self._state is state:
                try:
                    self._obey(self._read())
                except InputError as error:
                    self._screen.print(plain(error), soft_wrap=True)

    def _bot_turn(self, bot: pyspiel.Bot) -> None:
        action, labels = bot.step(self._state.clone()), labels_of(self._state)
        if action not in list(labels):
            raise InputError(
                f"The bot played the illegal move {quoted(action)}. Choose another bot."
            )
        decision = bot.last_decision if isinstance(bot, SearchingBot) else None
        verdict = "" if decision is None else f"  ({short_verdict(decision)})"
        name = player_name(self._game, self._state.current_player())
        self._say(Text.assemble(name, plain(f" plays {labels[action]}"), plain(verdict, "dim")))
        self._play(int(action))

    def _read(self) -> str:
        examples = list(labels_of(self._state).values())
        example = plain(
            ", ".join(examples) if len(examples) <= 3 else f"such as {examples[len(examples) // 2]}"
        )
        typed = input(f"Your move ({example.plain}): ")
        if not sys.stdin.isatty():
            self._say(typed)
        return typed.strip()

    def _obey(self, typed: str) -> None:
        word, _, rest = typed.partition(" ")
        is_a_move = typed in labels_of(self._state).values()
        if not is_a_move and typed.lower() in ("quit", "exit"):
            raise EOFError
        if not is_a_move and word.lower() in self._commands:
            self._commands[word.lower()](rest.strip())
        elif typed:
            self._play(parse_move(self._state, typed))

    def _hint(self, _: str) -> None:
        decision = make_searching_bot(common.DEFAULT_BOT, self._game, self._hint_seed).search(
            self._state
        )
        self._say(f"Hint: {labels_of(self._state)[decision.action]}  ({short_verdict(decision)})")

    def _undo(self, _: str) -> None:
        own = [ply for ply, mover in enumerate(self._movers) if mover == self._start.seat]
        if not own:
            raise InputError("You have no move to take back.")
        self._set_up(tuple(self._actions[: own[-1]]))

    def _save(self, name: str) -> None:
        stem = self._game.get_type().short_name
        unused = (
            path for n in itertools.count(1) if not (path := Path(f"{stem}-{n}.json")).exists()
        )
        path = Path(name.strip("\"'")).expanduser() if name else next(unused)
        if os.path.exists(path):  # noqa: PTH110
            try:
                read_saved_game(path)
            except InputError:
                raise InputError(
                    f"{path} exists, and is not a saved game. Choose another name."
                ) from None
        position = self._start.position._replace(actions=tuple(self._actions))
        with text_file(path) as file:
            file.write(dataclasses.replace(self._start, position=position).text())
        self._say(f"Saved as {path}. Give that to `play` or `analyze` in place of a game.")

    def _leave(self) -> None:
        origin = Position(fen=self._start.position.fen).state(self._game)
        played = " ".join(line_labels(origin, tuple(self._actions)))
        self._screen.print(
            plain(f"\nMoves so far, for --moves: {played}" if played else ""), soft_wrap=True
        )

    def _result(self) -> Text:
        first, second = self._state.returns()
        if not self._state.is_terminal():
            return Text("A draw: the game has no legal move, or has reached the move limit.")
        if first == second:
            return Text("A draw.", "bold")
        winner = int(second > first)
        if winner not in self._bots:
            return Text("You win!", "bold")
        return Text.assemble(player_name(self._game, winner), (" wins.", "bold"))
