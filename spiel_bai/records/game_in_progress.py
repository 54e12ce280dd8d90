"""A game that is being played or replayed."""

import dataclasses
import random
from collections.abc import Sequence

import pyspiel

from spiel_bai.adapters.game_checks import checked_returns
from spiel_bai.adapters.rollouts import chance_action, ply_limit
from spiel_bai.adapters.support import action_lister, has_rewards_along_the_way
from spiel_bai.core.errors import InputError
from spiel_bai.core.native import runs_python
from spiel_bai.records.game_record import GameRecord, Result
from spiel_bai.records.positions import require_legal
from spiel_bai.records.turns import has_long_turns


class GameInProgress:
    state: pyspiel.State
    """It changes in place, so clone it to keep it."""
    legal_actions: list[int]
    actions: list[int]
    _resignation: Result | None

    def __init__(
        self,
        game: pyspiel.Game,
        record: GameRecord,
        dice: random.Random | None = None,
        max_plies: int | None = None,
    ) -> None:
        """Go on from a record. The game is cut short `max_plies` after the record's opening."""
        self.game, self._dice = game, dice or random.Random()
        self._start = record.with_seats(game.num_players())
        self._last_ply = record.opening + (max_plies or ply_limit(game))
        self._undone: list[tuple[int, ...]] = []
        self._replay(record.position.actions)
        if record.is_resigned:
            self._resignation = record.result

    def _replay(self, actions: tuple[int, ...]) -> None:
        self.state, self.actions = self._start.position.start().state(self.game), []
        self.legal_actions = action_lister(self.game)(self.state)
        self._movers: list[int] = []
        self._resignation = None
        for action in actions:
            self._apply(action)

    @property
    def is_over(self) -> bool:
        is_at_limit = len(self.actions) >= self._last_ply
        return not self.legal_actions or is_at_limit or self._resignation is not None

    def roll(self) -> int:
        """The dice's outcome at a chance node. It is not played yet."""
        return chance_action(self.state, self._dice)

    def play(self, action: int) -> None:
        if self._resignation is not None:
            raise InputError("The game has ended by resignation. Take a move back to play on.")
        self._apply(action)
        self._undone.clear()

    def _apply(self, action: int) -> None:
        require_legal(self.game, action, self.legal_actions, len(self.actions) + 1)
        self._movers.append(self.state.current_player())
        self.actions.append(action)
        self.state.apply_action(action)
        self.legal_actions = action_lister(self.game)(self.state)

    def resign(self) -> None:
        """The player to move gives up."""
        if self.is_over:
            raise InputError("The game is over, so nobody can resign.")
        self._resignation = Result.resigned(self.game, self.state.current_player())

    def undo(self, seat: int) -> None:
        """Take back this seat's last move, and all that followed."""
        self._take_back_to(self._last_move_of([seat]))

    def undo_turn(self, *seats: int) -> None:
        """Take back the last turn of any of these seats, with all its actions in a row."""
        ply = self._last_move_of(seats)
        earliest = self._start.set_up if has_long_turns(self.game) else ply
        while ply > earliest and self._movers[ply - 1] == self._movers[ply]:
            ply -= 1
        self._take_back_to(ply)

    def redo(self) -> None:
        """Put back what was last taken back, with the same replies and dice."""
        if not self._undone:
            raise InputError("There is nothing to redo. It follows an undo.")
        self._replay(self._undone.pop())

    def _last_move_of(self, seats: Sequence[int]) -> int:
        plies = range(self._start.set_up, len(self._movers))
        if not (own := [ply for ply in plies if self._movers[ply] in seats]):
            raise InputError("You have no move to take back.")
        return own[-1]

    def _take_back_to(self, ply: int) -> None:
        self._undone.append(tuple(self.actions))
        self._replay(tuple(self.actions[:ply]))

    def result(self) -> Result | None:
        """A game that has no legal move, or reaches its limit, is cut short."""
        if self._resignation is not None:
            return self._resignation
        if not self.state.is_terminal():
            return self._cut_short() if self.is_over else None
        returns = checked_returns(self.state) if runs_python(self.game) else self.state.returns()
        return Result("finished", returns)

    def _cut_short(self) -> Result:
        has_rewards = has_rewards_along_the_way(self.game)
        return Result.cut_short(self.game, self.state.returns() if has_rewards else None)

    def record(self) -> GameRecord:
        """A file's own result stands for as long as its moves do."""
        record = self._start.continued(self.actions)
        recorded = None if record.is_resigned else record.result
        return dataclasses.replace(record, result=self._resignation or recorded or self.result())
