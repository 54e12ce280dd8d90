"""The scale on which a person reads values."""

import math
from typing import NamedTuple

import pyspiel

from spiel_bai.adapters.rollouts import spread_of
from spiel_bai.adapters.scale import utility_range
from spiel_bai.adapters.support import has_constant_sum, is_two_player_zero_sum
from spiel_bai.games.spec.registry import spec_of

_DIGITS = 3
_EXPLANATIONS = {
    "equity": "Equity is the points that the mover can expect, with gammons.",
    "score": "A score is the final one, by the search and the rollouts after it.",
    "payoff": "A payoff is the mover's own, in the game's points.",
}
"""By the names of the units that are the game's own points."""


class Units(NamedTuple):
    name: str = "value"
    least: float = 0.0
    span: float = 1.0
    digits: int = _DIGITS
    rivals: int = 0
    """How many players a search takes to be against the mover, who may really seek other things."""

    @property
    def is_equity(self) -> bool:
        return self.name == "equity"

    @property
    def is_in_points(self) -> bool:
        return self.name in _EXPLANATIONS

    @property
    def is_a_score(self) -> bool:
        """Whether its ends are no loss and no win, but only the least and the most points."""
        return self.is_in_points and not self.is_equity

    def value(self, value: float) -> float:
        return self.least + self.span * value

    def value_text(self, value: float, fewer_digits: int = 0) -> str:
        digits = self.digits - fewer_digits * (not self.is_in_points)
        return f"{self.value(value):{'+' * self.is_equity},.{digits}f}"

    def loss_text(self, loss: float, lower: float, upper: float) -> list[str]:
        """A loss, and its interval."""
        rounded = (round(self.span * each, self.digits) + 0.0 for each in (loss, lower, upper))
        middle, *ends = (f"{each:,.{self.digits}f}" for each in rounded)
        return [middle, " to ".join(ends)]

    def explanation(self) -> str:
        usual = f"{self.name.capitalize()}s run from 0 (loss) to 1 (win)."
        return _EXPLANATIONS.get(self.name, usual)


def units_without_equity(game: pyspiel.Game) -> Units:
    """For bars and short verdicts, which keep backgammon on the scale from 0 to 1."""
    units = units_of(game)
    return Units() if units.is_equity else units


def units_of(game: pyspiel.Game) -> Units:
    """Backgammon's players speak of winning chances, or of equity where gammons count."""
    (low, high), rivals = utility_range(game), game.num_players() - 1
    if is_two_player_zero_sum(game):
        if not spec_of(game).is_rolled_out:
            return Units()
        return Units("equity", low, high - low) if high > 1 else Units("winning chance")
    if rivals and has_constant_sum(game) and spec_of(game).finish is not None:
        return Units(rivals=rivals)
    noise = spread_of(game) * (high - low) or 1.0
    digits = max(_DIGITS - math.floor(math.log10(noise)), 0)
    return Units("payoff" if rivals else "score", low, high - low, digits, rivals)
