"""From a game's players and utilities to two sides, and values between 0 and 1."""

import pyspiel

from spiel_bai.adapters.game_checks import checked_returns
from spiel_bai.adapters.support import has_rewards_along_the_way, is_two_player_zero_sum
from spiel_bai.core.errors import GameError, InputError
from spiel_bai.core.native import PerGame, wrapped_games
from spiel_bai.games.spec.registry import spec_of

_ROUNDING = 1e-6


def _declared_range(game: pyspiel.Game) -> tuple[float, float]:
    return float(game.min_utility()), float(game.max_utility())


@PerGame
def utility_range(game: pyspiel.Game) -> tuple[float, float]:
    """The least and the greatest return. A wrapper, such as misere, may pass its game's on."""
    declared = _declared_range(game)
    if own := spec_of(game).utility_range:
        return own(game)
    wrapper = game.get_type().short_name
    for inner in wrapped_games(game):
        low, high = utility_range(inner)
        if wrapper == "misere":
            return 0.0 - high, 0.0 - low
        if _declared_range(inner) == declared and (low == -high or wrapper == "start_at"):
            return low, high
    return declared


class Scale:
    """The scale of a two-player, zero-sum game: the values add up to 1, and an even game is 1/2.

    That is the game's own range mapped to [0, 1], unless the range lies to one side of an even
    result. Then `offset` is what to add to a searched value to get the reported one.
    """

    seat = 0
    """Whose values they are. A search calls that player side 0."""

    def __init__(self, game: pyspiel.Game) -> None:
        self.low, self.high = utility_range(game)
        total = game.utility_sum()
        self._even = (self.low + self.high if total is None else float(total)) / 2
        self._span = (self.high - self.low) or 1.0
        self.offset = (self._even - self.low) / self._span - 0.5 if self.high > self.low else 0.0
        self.stretch = float(game.max_utility() - game.min_utility()) / self._span or 1.0
        """How many times wider the range is that the game declares."""

    def side(self, mover: int) -> int:
        """What a search calls this player. Chance and the end of the game keep their codes."""
        return mover

    def value_of(self, finished: pyspiel.State) -> float:
        """Side 0's value in a game that is over."""
        try:
            return self.value(finished.returns()[self.seat])
        except (GameError, LookupError, TypeError):
            checked_returns(finished)  # Its message is the better one.
            raise

    def value_so_far(self, unfinished: pyspiel.State) -> float:
        """Side 0's value in a game that is cut short."""
        return 0.5

    def value(self, utility: float, source: str = "") -> float:
        """Side 0's value, from its utility. That is the game's, if no source is named."""
        value = 0.5 + (utility - self._even) / self._span
        if 0.0 <= value <= 1.0:
            return value
        if abs(value - 0.5) <= self.stretch / 2 + _ROUNDING:
            return float(value > 0.5)
        raise self._out_of_range(utility, source, f", adding up to {2 * self._even}")

    def _out_of_range(self, utility: float, source: str, more: str = "") -> Exception:
        return (InputError if source else GameError)(
            f"{source or 'The game'} gave a utility of {utility}. Keep utilities from {self.low} "
            f"to {self.high}{more}."
        )

    def reported(self, value: float) -> float:
        return min(max(value + self.offset, 0.0), 1.0)

    def utilities(self, value: float) -> list[float]:
        """Both players', from player 0's value."""
        lead = (value - 0.5) * self._span
        return [self._even + lead, self._even - lead]


class MaximinScale(Scale):
    """The scale of any other game, for one seat: a value is that seat's own return.

    All other seats make up side 1, which plays against it. So the minimax value of the two sides
    is the seat's maximin value, and no search needs to know how many players there are.
    """

    def __init__(self, game: pyspiel.Game, seat: int) -> None:
        super().__init__(game)
        self.seat, self.offset = seat, 0.0
        ends, slack = (self.low, self.high, *_declared_range(game)), _ROUNDING * self._span
        self._allowed = min(ends) - slack, max(ends) + slack

    def side(self, mover: int) -> int:
        return mover if mover < 0 else int(mover != self.seat)

    def value_so_far(self, unfinished: pyspiel.State) -> float:
        is_paid = has_rewards_along_the_way(unfinished.get_game())
        return self._clipped(unfinished.returns()[self.seat] if is_paid else 0.0)

    def value(self, utility: float, source: str = "") -> float:
        if not self._allowed[0] <= utility <= self._allowed[1]:
            raise self._out_of_range(utility, source)
        return self._clipped(utility)

    def _clipped(self, utility: float) -> float:
        return min(max(float(utility - self.low) / self._span, 0.0), 1.0)


def scale_for(game: pyspiel.Game, seat: int = 0) -> Scale:
    """The scale of a search for the player in this seat."""
    return Scale(game) if is_two_player_zero_sum(game) else MaximinScale(game, seat)


def scale_at(root: pyspiel.State) -> Scale:
    return scale_for(root.get_game(), max(root.current_player(), 0))
