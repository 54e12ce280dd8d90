"""What `accuracy` returns, and `--json` prints."""

from dataclasses import dataclass
from typing import Any

from spiel_bai.core.helptext import with_fields
from spiel_bai.core.shown import Shown, counted, single_values


@with_fields
@dataclass(frozen=True, kw_only=True)
class AccuracyRow:
    """One bot at one budget. It searched each position once."""

    bot: str
    """Its key in a dict of bots, its `name` option or its spec; numbered where they repeat."""
    budget: int | None
    """The cap on samples, or None for a bot whose spec has a cap of its own."""
    positions: int
    """How many it searched. On a Problem, how often it searched that."""
    right: int
    """In how many of them it chose a right move."""
    share: float
    """`right` divided by `positions`."""
    share_low: float
    """The lower end of Clopper and Pearson's 95% interval for that share."""
    share_high: float
    """The upper end of that interval."""
    mean_samples: float | None
    """The samples that a search really took. None for a bot that does not say."""
    mean_seconds: float
    """The time that a search took."""
    proved: int
    """Moves that were forced, or that the bot proved best under perfect play."""
    proved_wrong: int
    """Those of them that were not right moves."""
    certified_by_rollouts: int
    """Moves that were near-best by the rollouts at the depth searched, which is no proof."""
    certified_by_rollouts_wrong: int
    """Those of them that were not right moves."""
    certified_by_estimates: int
    """The same, by a learnt value, an evaluator or a network."""
    certified_by_estimates_wrong: int
    """Those of them that were not right moves."""
    mistakes: tuple[int, ...]
    """The positions in which it chose a wrong move, by their indices."""


@with_fields
@dataclass(frozen=True)
class KnownPosition:
    """A position whose right moves are known."""

    actions: tuple[int, ...]
    """The actions that lead to it. For a state from Python, its history."""
    fen: str | None
    """Where they begin, if a file gave another start than the usual one."""
    right: tuple[int, ...]
    """The right actions. Empty if a function judged the moves."""


@with_fields
@dataclass(frozen=True, kw_only=True)
class Accuracy(Shown):
    """How often each bot chose a right move. Its plots are "budgets" and "samples"."""

    results: tuple[AccuracyRow, ...]
    """One for each bot and budget."""
    subject: str
    """The positions, in words."""
    notes: tuple[str, ...]
    """What counted as right, and what was left out."""
    budgets: tuple[int, ...]
    """The caps on samples, in rising order."""
    seed: int
    """The seed that repeats this study."""
    positions: tuple[KnownPosition, ...]
    """Those that were searched. Empty on a Problem."""

    def rows(self) -> list[dict[str, Any]]:
        """`results`, as plain dicts without `mistakes`."""
        return [single_values(row) for row in self.results]

    def __repr__(self) -> str:
        bots = counted(len({row.bot for row in self.results}), "bot")
        return f"<Accuracy of {bots} at {counted(len(self.budgets), 'budget')}: {self.subject}>"
