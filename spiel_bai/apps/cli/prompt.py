"""Where a player types a move or a command."""

import contextlib
import itertools
import os
import sys
from collections.abc import Callable, Sequence
from pathlib import Path

from spiel_bai.apps.cli import common
from spiel_bai.bots.registry import make_searching_bot
from spiel_bai.core.errors import GameError, InputError, quoted
from spiel_bai.records.game_in_progress import GameInProgress
from spiel_bai.records.notation import distinct_names, names_of, parse_turn
from spiel_bai.records.saved import is_saved_game
from spiel_bai.records.turns import play_names, turns_of
from spiel_bai.records.writing.files import HOLDS, SAVED, text_as
from spiel_bai.reports.analysis import short_verdict
from spiel_bai.reports.boards import board_of, player_name
from spiel_bai.reports.files import text_file
from spiel_bai.reports.move_lists import all_moves, move_summary
from spiel_bai.reports.text import plain

_HELP = """\
Type a move as `moves` lists it, or just Enter if there is only one. Or type:
  hint         what the default bot would play
  undo         take back your last turn
  redo         put it back, with the same moves and dice after it
  moves [all]  list the legal moves
  save [FILE]  save the game; as PGN or SGF if the name ends so
  resign       give up, which ends the game
  quit         leave"""


class Prompt:
    def __init__(self, game: GameInProgress, people: Sequence[int], hint_seed: int) -> None:
        with contextlib.suppress(ImportError):
            import readline  # noqa: F401  It gives input() its history and editing keys.
        self._game, self._hint_seed = game, hint_seed
        self._is_shared = len(people) > 1
        self._screen = common.console()
        self._help_given: set[str] = set()
        self._written: set[Path] = set()
        self._commands: dict[str, Callable[[str], None]] = {
            "help": self._help,
            "?": self._help,
            "hint": self._hint,
            "moves": self._list_moves,
            "save": self._save,
            "undo": lambda _: game.undo_turn(*people),
            "redo": lambda _: game.redo(),
            "resign": lambda _: game.resign(),
        }

    def ask(self) -> list[int]:
        """The actions to play, or none after undo, redo or resign. To leave, it raises EOFError."""
        board, plies = board_of(self._game.state), len(self._game.actions)
        if board is not None and board.help not in self._help_given:
            self._help_given.add(board.help)
            self._screen.print(plain(board.help, "dim"))
        while len(self._game.actions) == plies and not self._game.is_over:
            try:
                if actions := self._obey(self._read()):
                    return actions
            except GameError:
                raise
            except InputError as error:
                self._screen.print(plain(error), soft_wrap=True)
        return []

    def _say(self, text: str) -> None:
        self._screen.print(plain(text))

    def _read(self) -> str:
        names = list(distinct_names(self._game.state).values())
        state = self._game.state
        are_few = len(names) <= (4 if state.num_players() == 1 else 3)  # The four directions.
        example = ", ".join(names) if are_few else f"such as {names[len(names) // 2]}"
        mover = player_name(state, state.current_player()).plain
        whose = f"Your move, {mover}" if self._is_shared else "Your move"
        typed = input(plain(f"{whose} ({example}): ").plain)
        if not sys.stdin.isatty():
            self._say(typed)
        return typed.strip()

    def _obey(self, typed: str) -> list[int]:
        state, legal = self._game.state, self._game.legal_actions
        if not typed:
            return legal if len(legal) == 1 else []
        word, _, rest = typed.partition(" ")
        if typed not in names_of(state).values():
            if typed.lower() in ("quit", "exit"):
                raise EOFError
            if word.lower() in self._commands:
                self._commands[word.lower()](rest.strip())
                return []
        actions = parse_turn(state, typed)
        if len(turns_of(state, actions)) > 1:
            raise InputError(f"{quoted(typed)} is more than your own turn. Type only that.")
        return actions

    def _help(self, _: str) -> None:
        board = board_of(self._game.state)
        self._say(_HELP if board is None else f"{board.help}\n{_HELP}")

    def _list_moves(self, which: str) -> None:
        names = distinct_names(self._game.state)
        board, width = board_of(self._game.state), self._screen.width
        self._say(all_moves(names, width) if which else move_summary(names, board, width))

    def _hint(self, _: str) -> None:
        bot = make_searching_bot(common.DEFAULT_BOT, self._game.game, self._hint_seed)
        decision = bot.search(self._game.state)
        turn = play_names(self._game.state, decision.line or [decision.action])[0]
        self._say(f"Hint: {turn}  ({short_verdict(decision)})")

    def _save(self, name: str) -> None:
        stem = self._game.game.get_type().short_name
        unused = (
            path for n in itertools.count(1) if not (path := Path(f"{stem}-{n}.json")).exists()
        )
        path = Path(name.strip("\"'")).expanduser() if name else next(unused)
        suffix = path.suffix.lower().removeprefix(".")
        suffix = suffix if suffix in HOLDS else SAVED
        if (text := text_as(suffix, self._game.game, self._game.record())) is None:
            raise InputError(f"{HOLDS[suffix]}. End the name with .json, for a saved game.")
        self._require_replaceable(path, suffix)
        with text_file(path) as file:
            file.write(text)
        self._written.add(path)
        self._say(f"Saved as {path}. Give that to `play` or `analyze` in place of a game.")

    def _require_replaceable(self, path: Path, suffix: str) -> None:
        """Another program's file may hold more games than this one."""
        if path in self._written or not os.path.exists(path):  # noqa: PTH110
            return
        if suffix != SAVED or not is_saved_game(path):
            raise InputError(f"{path} exists, and is not a saved game. Choose another name.")
