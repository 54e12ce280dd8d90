"""A tournament's results, as tables."""

import dataclasses
import operator
from collections.abc import Callable, Iterator
from typing import NamedTuple

from rich.console import Group

from spiel_bai.core.shown import counted
from spiel_bai.core.tracebacks import located
from spiel_bai.reports.text import Block, Grid, as_table, duration, figure, plain
from spiel_bai.reports.tournament_measures import (
    RETURN_HEADING,
    FittedTable,
    has_one_unit,
    has_other_games,
    leads_with_returns,
    ranked,
    return_text,
    score_text,
)
from spiel_bai.tournament.results import Results, SequentialTest, Standing

_MOST_FAULTS = 20


class _Share(NamedTuple):
    field: str
    heading: str
    meaning: str


_PROVED = _Share(
    "proved_share", "moves\nproved", "A proved move is forced, or best under perfect play."
)
_BY_ROLLOUTS = _Share(
    "certified_by_rollouts_share",
    "certified\nby rollouts",
    "One certified by rollouts is near-best by their means at the depth searched, and may lose.",
)
_BY_ESTIMATES = _Share(
    "certified_by_estimates_share",
    "certified\nby estimates",
    "One certified by estimates is near-best by the bot's values for the leaves, and may lose.",
)
_UNRECORDED = _Share(
    "certified_unrecorded_share",
    "certified,\nkind not\nrecorded",
    "Games stored by an earlier release do not say whether a move was proved, or only near-best "
    "by rollouts or other estimates.",
)


def _elo_text(standing: Standing, anchor: str) -> str:
    if standing.name == anchor or standing.elo is None:
        return "anchor" if standing.name == anchor else "-"
    low = "-inf" if standing.elo_low is None else f"{standing.elo_low:+z.0f}"
    high = "+inf" if standing.elo_high is None else f"{standing.elo_high:+z.0f}"
    return f"{standing.elo:+z.0f} ({low}, {high})"


def standings_grid(results: Results) -> Grid:
    returns = {RETURN_HEADING: return_text} if has_one_unit(results) else {}
    columns: dict[str, Callable[[Standing], str]] = {
        "bot": lambda each: each.name,
        **(returns if leads_with_returns(results) else {}),
        "games": lambda each: str(each.games),
        "won-drawn-lost": lambda each: f"{each.wins}-{each.draws}-{each.losses}",
        "score\n(95% interval)": score_text,
        "Elo\n(95% interval)": lambda each: _elo_text(each, results.anchor),
        **returns,
    }
    return [list(columns), *([text(each) for text in columns.values()] for each in ranked(results))]


def interval_note(results: Results) -> str:
    counts = {each.name: _independent_pairs(each) for each in ranked(results)}
    if len(distinct := set(counts.values())) == 1:
        return f"Each score rests on {distinct.pop()}. {results.interval_note}"
    listed = "; ".join(f"{count} for {name}" for name, count in counts.items())
    return f"The scores rest on {listed}. {results.interval_note}"


def _independent_pairs(standing: Standing) -> str:
    text, played = counted(standing.independent_pairs, "independent pair"), sum(standing.pairs)
    return text if standing.independent_pairs == played else f"{text}, of {played:,} played"


def _shares_shown(results: Results) -> list[_Share]:
    """The kinds of certificate that occur. An old run must not seem to have proved nothing."""
    shares = [
        share
        for share in (_BY_ROLLOUTS, _BY_ESTIMATES, _UNRECORDED)
        if any(getattr(each, share.field) for each in results.standings)
    ]
    if shares == [_UNRECORDED] and not any(each.proved_share for each in results.standings):
        return shares
    return [_PROVED, *(shares or [_BY_ROLLOUTS])]


def certificate_note(results: Results) -> str:
    return " ".join(share.meaning for share in _shares_shown(results))


def effort_grid(results: Results) -> Grid:
    shares = _shares_shown(results)
    per_move = (f"{what}\na move" for what in ("samples", "cost", "new states", "time"))
    return [["bot", *per_move, *(share.heading for share in shares)]] + [
        [
            each.name,
            figure(each.samples_per_move),
            figure(each.cost_per_move),
            figure(each.nodes_per_move),
            duration(each.seconds_per_move),
            *(f"{getattr(each, share.field):.0%}" for share in shares),
        ]
        for each in ranked(results)
    ]


def _place(game: str | None, budget: int | None) -> str:
    return (f" in {game}" if game else "") + (f"\nat {counted(budget, 'sample')}" if budget else "")


def _cross_grid(results: Results, game: str | None, budget: int | None = None) -> Grid:
    """The score of each row against each column."""
    names = [standing.name for standing in ranked(results)]
    cells = {
        (match.name, match.opponent): score_text(match)
        for match in results.matches
        if (match.game, match.budget) == (game, budget) and any(match.pairs)
    }
    ranks = (f"#{rank}" for rank in range(1, len(names) + 1))
    return [[f"score{_place(game, budget)} against", *ranks]] + [
        [f"#{rank} {name}", *(cells.get((name, other), "") for other in names)]
        for rank, name in enumerate(names, 1)
    ]


def _budget_grids(results: Results) -> Iterator[Grid]:
    """For each game, each bot's score at each budget, after its mean return if that leads."""
    names = [standing.name for standing in results.standings]
    for game in dict.fromkeys(results.game_names) if results.budgets else ():
        sections = [section for section in results.sections if section.game == game]
        is_duel = all(section.two_player_zero_sum for section in sections)
        for what, text in [("mean return", return_text), ("score", score_text)][is_duel:]:
            yield [[f"{what} in {game},\nby samples a move", *names]] + [
                [f"{section.budget:,}", *map(text, section.standings)] for section in sections
            ]


def cross_grids(results: Results) -> Iterator[Grid]:
    """Bots against budgets; and against each other, in all games and then in each."""
    yield from _budget_grids(results)
    for game in dict.fromkeys(match.game for match in results.matches if match.budget is None):
        yield _cross_grid(results, game)


def section_grids(results: Results) -> Iterator[Grid]:
    """The standings in each game at each budget, unless they are those of the whole run."""
    for section in results.sections if results.sections[1:] else ():
        alone = dataclasses.replace(
            results, standings=section.standings, game_names=(section.game,), sections=(section,)
        )
        (_, *headings), *rows = standings_grid(alone)
        efforts = ([figure(each.samples_per_move)] for each in ranked(alone))
        corner = f"bot{_place(section.game, section.budget)}"
        yield [[corner, *headings, "samples\na move"], *map(operator.add, rows, efforts)]
        if section.budget is not None and len(section.standings) > 2:
            yield _cross_grid(alone, section.game, section.budget)


def remarks(results: Results) -> list[str]:
    faults = sorted(results.faults, key=lambda fault: -len(fault.games))
    lines = [
        f"{fault.name} forfeited {len(fault.games)} (the first was game {fault.games[0]}): "
        + located(fault.cause, fault.location)
        for fault in faults[:_MOST_FAULTS]
    ]
    if len(faults) > _MOST_FAULTS:
        lines.append(f"{len(faults) - _MOST_FAULTS} more kinds of fault are listed by --json.")
    if traced := next((fault for fault in faults if fault.traceback), None):
        lines.append(f"`spiel-bai report DIR --replay {traced.games[0]}` ends with the traceback.")
    if cut_short := sum(standing.cut_short for standing in results.standings) // 2:
        lines.append(
            f"{cut_short} games were cut short, and count as draws."
            if cut_short > 1
            else "1 game was cut short, and counts as a draw."
        )
    return [*lines, *results.warnings, *_value_lines(results)]


def _value_lines(results: Results) -> Iterator[str]:
    for value in results.values:
        name, game = results.standings[value.entry].name, results.game_names[value.game]
        kind = "shipped" if value.shipped else "learnt"
        yield (
            f"{name} played {game} with the {kind} value {value.fingerprint}, "
            f"from {value.training_games:,} games."
        )


def verdict_text(results: Results, test: SequentialTest) -> str:
    name = results.standings[0].name
    open_or_ended = (
        "no verdict" if results.games_played >= results.games_planned else "no verdict yet"
    )
    verdicts = {
        "H1": f"H1 accepted: {name} is nearer {test.elo1:g} than {test.elo0:g} normalised Elo",
        "H0": f"H0 accepted: {name} is nearer {test.elo0:g} than {test.elo1:g} normalised Elo",
        None: open_or_ended,
    }
    return f"SPRT: LLR {test.llr:.2f} of ±{test.bound:.2f}, {verdicts[test.verdict]}."


def live_view(results: Results) -> Group:
    sprt = [] if results.sprt is None else [plain(verdict_text(results, results.sprt))]
    return Group(FittedTable(standings_grid(results)), *sprt)


def heading(results: Results) -> str:
    games = ", ".join(results.game_names)
    if results.budgets:
        games += f", at {counted(len(results.budgets), 'budget')}"
    return f"{games}: {results.games_played:,} of {results.games_planned:,} games"


def _cross_tables(results: Results) -> list[Grid]:
    is_one_match = len(results.standings) == 2 and len(results.game_names) == 1
    return list(_budget_grids(results) if is_one_match else cross_grids(results))


def _tables_by_game(results: Results, *, is_asked: bool = False) -> list[Grid]:
    return list(section_grids(results)) if is_asked or needs_tables_by_game(results) else []


def needs_tables_by_game(results: Results) -> bool:
    """Whether mean returns should lead, but are of several games."""
    return has_other_games(results) and not has_one_unit(results)


def full_view(results: Results, *, by_game: bool = False) -> Group:
    grids = [*_cross_tables(results), *_tables_by_game(results, is_asked=by_game)]
    return Group(
        plain(heading(results) + "\n", "bold"),
        live_view(results),
        plain(interval_note(results), "dim"),
        "",
        as_table(effort_grid(results)),
        plain(certificate_note(results), "dim"),
        *(part for grid in grids for part in ("", FittedTable(grid))),
        *(plain("\n" + line, "yellow") for line in remarks(results)),
    )


def results_blocks(results: Results) -> list[Block]:
    sprt = [] if results.sprt is None else [verdict_text(results, results.sprt)]
    return [
        heading(results),
        standings_grid(results),
        *sprt,
        interval_note(results),
        effort_grid(results),
        certificate_note(results),
        *_cross_tables(results),
        *_tables_by_game(results),
        *remarks(results),
    ]
