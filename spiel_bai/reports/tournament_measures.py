"""The two figures that rank a tournament's bots: the score, and the mean return."""

import math
from dataclasses import dataclass

from rich.console import Console, ConsoleOptions, RenderResult

from spiel_bai.reports.text import Grid, as_table, percentages
from spiel_bai.tournament.results import Match, Results, Standing

RETURN_HEADING = "mean return\n(95% interval)"


@dataclass(frozen=True)
class FittedTable:
    """For a terminal. If the grid is too wide for it, the mean returns get a table of their own."""

    grid: Grid

    def __rich_console__(self, console: Console, options: ConsoleOptions) -> RenderResult:
        whole = as_table(self.grid)
        width = console.measure(whole, options=options.update_width(2 * options.max_width)).maximum
        if width <= options.max_width or RETURN_HEADING not in self.grid[0]:
            yield whole
            return
        column = self.grid[0].index(RETURN_HEADING)
        returns = as_table([[row[0], row[column]] for row in self.grid])
        others = as_table([row[:column] + row[column + 1 :] for row in self.grid])
        yield from (returns, "", others) if column == 1 else (others, "", returns)


def has_one_unit(results: Results) -> bool:
    """The returns of different games cannot be added, so they are shown only for each game."""
    return len(set(results.game_names)) == 1


def has_other_games(results: Results) -> bool:
    """Whether any game is not two-player zero-sum."""
    return not all(section.two_player_zero_sum for section in results.sections)


def leads_with_returns(results: Results) -> bool:
    return has_one_unit(results) and has_other_games(results)


def ranked(results: Results) -> list[Standing]:
    """Best first: by mean return, or by rating, since in a gauntlet the scores would mislead."""
    by_rating = sorted(
        results.standings,
        key=lambda each: (each.elo is None, -round(each.elo or 0, 3), -each.score),
    )
    if not leads_with_returns(results):
        return by_rating
    return sorted(by_rating, key=lambda each: (not each.games, -each.mean_return))


def score_text(each: Standing | Match) -> str:
    return percentages(each.score, each.score_low, each.score_high) if any(each.pairs) else "-"


def has_return(each: Standing) -> bool:
    return bool(each.games) and math.isfinite(each.mean_return)


def return_text(each: Standing) -> str:
    """With enough decimals to show the interval's width to two digits."""
    mean, low, high = each.mean_return, each.mean_return_low, each.mean_return_high
    if not has_return(each):
        return "-"
    if low is None or high is None:
        return f"{mean:z,.0f}" if abs(mean) >= 100 else f"{mean:z.3g}"
    form = f"z,.{max(1 - math.floor(math.log10((high - low) / 2 or 1)), 0)}f"
    return f"{mean:{form}} ({low:{form}}, {high:{form}})"
