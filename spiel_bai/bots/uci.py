"""A chess engine that speaks UCI, as a bot."""

import math
from dataclasses import dataclass

import pyspiel

from spiel_bai.bots.base import budget_of
from spiel_bai.bots.engine import STARTING_SECONDS, EngineBot
from spiel_bai.budget import UNLIMITED, patience
from spiel_bai.engines.uci import UCIEngine
from spiel_bai.errors import InputError, quoted
from spiel_bai.options import Caps, option, positive, several

_SLOWEST_NODES_A_SECOND = 10_000
_LARGEST_LIMIT = 2**31 - 1


@dataclass(frozen=True, kw_only=True)
class UCIOptions(Caps):
    path: str = option("stockfish", str, "the engine's program")
    options: tuple[str, ...] = option((), several(str), "UCI options, as Hash:16;Skill Level:3")
    timeout: float | None = option(None, positive, "seconds after which the engine counts as hung")


class UCIBot(EngineBot[UCIEngine]):
    """A UCI chess engine. `samples` is its limit on nodes, and wins if both caps are given."""

    _name = "uci"
    _Options = UCIOptions

    def _bind(self, game: pyspiel.Game) -> None:
        super()._bind(game)
        if game.get_type().short_name != "chess":
            raise InputError(f"A UCI engine plays chess, not {game}. Choose another bot.")
        self._is_960, budget = game.get_parameters()["chess960"], budget_of(self._options)
        if budget.samples == UNLIMITED:
            kind, amount, wait = "movetime", round(1000 * budget.seconds), patience(budget.seconds)
        else:
            kind, amount = "nodes", budget.samples
            wait = patience(math.inf) + amount // _SLOWEST_NODES_A_SECOND
        self._limit = f"{kind} {min(max(amount, 1), _LARGEST_LIMIT)}"
        self.timeout = self._options.timeout or wait
        self.close()
        self._running_engine()

    def _start(self, program: str) -> UCIEngine:
        settings = {"UCI_Chess960": "true"} if self._is_960 else {}
        for setting in self._options.options:
            name, colon, value = setting.partition(":")
            if not (colon and setting.isprintable()):
                raise InputError(f"Cannot read the UCI option {quoted(setting)}. Write name:value.")
            settings[name.strip()] = value.strip()
        return UCIEngine([program], settings, self._options.timeout or STARTING_SECONDS)

    def step(self, state: pyspiel.State) -> int:
        actions, board = self._checked_actions(state), state.board()
        by_name = {self._name_of(pyspiel.chess.action_to_move(a, board), board): a for a in actions}
        engine = self._running_engine()
        move = engine.best_move(state.start_fen(), self._moves_to(state), self._limit, self.timeout)
        return self._action_named(move, by_name)

    def _name_of(self, move: pyspiel.chess.Move, board: pyspiel.chess.ChessBoard) -> str:
        return str(move.to_lan(self._is_960, board))

    def _moves_to(self, state: pyspiel.State) -> list[str]:
        """All of them, so that the engine knows of repetitions."""
        if not self._is_960:
            return [move.to_lan() for move in state.moves_history()]
        # There, castling is written by its rook, which only the board of the time shows.
        replay, names = self._game.new_initial_state(state.start_fen()), []
        for move in state.moves_history():
            names.append(self._name_of(move, replay.board()))
            replay.apply_action(pyspiel.chess.move_to_action(move))
        return names
