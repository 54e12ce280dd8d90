"""A chess engine that speaks UCI, through OpenSpiel's client."""

import os
import shutil
from dataclasses import dataclass

import pyspiel

from spiel_bai.bots.base import BaseBot, budget_of
from spiel_bai.budget import UNLIMITED
from spiel_bai.errors import InputError, quoted
from spiel_bai.options import Caps, option, several


@dataclass(frozen=True, kw_only=True)
class UCIOptions(Caps):
    path: str = option("stockfish", str, "the engine's program")
    options: tuple[str, ...] = option((), several(str), "UCI options, as Hash:16;Skill Level:3")


class UCIBot(BaseBot):
    """A UCI chess engine. `samples` is its limit on nodes, and wins if both caps are given."""

    _name = "uci"
    _Options = UCIOptions
    _unpicklable = ("_game", "_engine")

    def _bind(self, game: pyspiel.Game) -> None:
        super()._bind(game)
        if game.get_type().short_name != "chess":
            raise InputError(f"A UCI engine plays chess, not {game}. Choose another bot.")
        if not hasattr(pyspiel, "make_uci_bot"):
            raise InputError("OpenSpiel has no UCI client on this system. Use a factory.")
        # Debian keeps its engines in a folder that is not on everyone's PATH.
        search_path = os.pathsep.join([*os.get_exec_path(), "/usr/games"])
        program = shutil.which(os.path.expanduser(self._options.path), path=search_path)  # noqa: PTH111
        if program is None:
            raise InputError(
                f"There is no program {quoted(self._options.path)}. Give uci(path=...)."
            )
        settings = {}
        for setting in self._options.options:
            name, colon, value = setting.partition(":")
            if not (colon and setting.isprintable()):
                raise InputError(f"Cannot read the UCI option {quoted(setting)}. Write name:value.")
            settings[name.strip()] = value.strip()
        if game.get_parameters()["chess960"]:
            settings.setdefault("UCI_Chess960", "true")
        budget, limits = budget_of(self._options), pyspiel.SearchLimitType
        by_nodes = budget.samples != UNLIMITED
        limit = budget.samples if by_nodes else round(1000 * budget.seconds)
        self._engine = pyspiel.make_uci_bot(
            program,
            min(max(limit, 1), 2**31 - 1),
            ponder=False,
            options=settings,
            search_limit_type=limits.NODES if by_nodes else limits.MOVETIME,
            use_game_history_for_position=True,
        )

    def step(self, state: pyspiel.State) -> int:
        self._checked_actions(state)
        return int(self._engine.step(state))
