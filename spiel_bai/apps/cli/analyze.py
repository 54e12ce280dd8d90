"""spiel-bai analyze"""

from pathlib import Path
from typing import Annotated, Any

import typer

from spiel_bai.apps.cli import common
from spiel_bai.core.errors import InputError
from spiel_bai.core.specs import parse_spec, spec_key

_REVIEW_EFFORT = {"seconds": 0.25}
"""The default for each search of a review. A move takes one or two searches."""
_ROLLOUT_EFFORT = {"seconds": 10, "least_samples": 30_000}
"""The default for guided rollouts. Choosing a play takes far fewer samples than measuring each."""


def analyze(
    game: Annotated[str, typer.Argument(help="A game string, a saved game or a record.")],
    moves: common.Moves = "",
    fen: common.Fen = None,
    record: common.Record = None,
    number: common.Number = None,
    review: Annotated[
        bool, typer.Option("--review", help="Value each move so far, and find the mistakes.")
    ] = False,
    bot: Annotated[
        str | None,
        typer.Option(
            metavar="SPEC",
            help=f"The bot that searches; by default {common.DEFAULT_BOT}, or in backgammon lucb "
            "with guided rollouts.",
        ),
    ] = None,
    top: Annotated[
        int | None, typer.Option(min=1, metavar="M", help="Shortlist the M best moves, with lucb.")
    ] = None,
    samples: common.Samples = None,
    seconds: common.Seconds = None,
    plot: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Plot the intervals, or the review.")
    ] = None,
    imports: common.Imports = None,
    seed: common.Seed = None,
    as_json: common.Json = False,
) -> None:
    """Show each move's value and interval. Ctrl-C gives the answer so far."""
    from spiel_bai.apps.cli.best_move import analyze_position, require_choice
    from spiel_bai.apps.cli.review import review_game
    from spiel_bai.bots.analysts import rollout_analyst
    from spiel_bai.bots.registry import make_searching_bot
    from spiel_bai.records.start import position_title, starting_point
    from spiel_bai.reports.analysis import remarks

    if plot is not None:
        from spiel_bai.reports import plots

        plots.check_plot_path(plot)
    if top is not None and bot is not None and spec_key(parse_spec(bot).name) != "lucb":
        raise InputError("Only lucb certifies a shortlist. Leave out --bot, or give lucb(...).")
    options: dict[str, Any] = {"samples": samples, "seconds": seconds}
    options |= {} if top is None else {"top": top}
    with common.working():
        loaded, start = starting_point(game, moves, fen, imports, record=record, number=number)
        state = start.position.state(loaded)
        # A file that ends with the game, or before a roll, has no move to choose: review it.
        is_over = state.is_terminal() or (state.is_chance_node() and not moves)
        review |= is_over and (record is not None or game != start.game)
        analyst = None if bot else rollout_analyst(loaded)
        spec = bot or analyst or (common.DEFAULT_BOT if top is None else "lucb")
        if not review:
            require_choice(state)
        elif top is not None:
            raise InputError("A review has no shortlist. Leave out --top.")
        if samples is None and seconds is None:
            options |= _REVIEW_EFFORT if review else _ROLLOUT_EFFORT if analyst else {}
        searcher = make_searching_bot(spec, loaded, seed, **options)
        title = f"{spec} on {position_title(state, start.title(loaded), start.set_up)}"
    if review:
        claims = review_game(loaded, start, searcher, plot, as_json)
    else:
        claims = analyze_position(loaded, start, searcher, title, plot, as_json)
    for remark in remarks(claims, loaded):
        common.tell(remark, stderr=as_json)
