"""spiel-bai analyze --review"""

from pathlib import Path

import pyspiel

from spiel_bai.adapters.faults import game_faults
from spiel_bai.adapters.support import require_two_player_zero_sum
from spiel_bai.apps.cli import common
from spiel_bai.apps.cli.interrupts import stoppable
from spiel_bai.bots.review import ReviewedMove, Reviewer
from spiel_bai.bots.rollout_review import rollout_reviewer
from spiel_bai.bots.searching import SearchingBot, claims_of
from spiel_bai.core.decision import Claims
from spiel_bai.core.errors import InputError
from spiel_bai.records.game_record import GameRecord
from spiel_bai.records.turns import turns_of
from spiel_bai.reports.boards import player_name
from spiel_bai.reports.review import costliest_view, review_view
from spiel_bai.reports.text import one_line
from spiel_bai.reports.units import units_of


def review_game(
    game: pyspiel.Game, record: GameRecord, bot: SearchingBot, plot: Path | None, as_json: bool
) -> Claims:
    """Returns what its figures rest on. After Ctrl-C, the moves reviewed so far are shown."""
    moves = list[ReviewedMove]()
    with common.working(), game_faults(game):
        require_two_player_zero_sum(game, "A review")
        steps = turns_of(*record.line(game, record.opening))
        turns = [turn for turn in steps if turn.state.is_player_node()]
        if not turns:
            raise InputError("There is no move to review. Give a game's record, or --moves.")
        by_rollouts = rollout_reviewer(bot, game)
        with stoppable() as interrupted, common.progress("moves") as advance:
            for move in map((by_rollouts or Reviewer(bot, game)).review, turns):
                moves.append(move)
                advance(len(moves), len(turns))
                if interrupted.is_set():
                    break
        if not moves:
            raise KeyboardInterrupt
        end = record.position.state(game)
        sides = [
            one_line(record.players[seat].name) or player_name(end, seat).plain for seat in (0, 1)
        ]
        units = units_of(game)
        if by_rollouts:
            rolls = {
                len(t.state.history()) + 2: t.name() for t in steps if t.state.is_chance_node()
            }
            view = costliest_view(moves, sides, rolls, units)
        else:
            view = review_view(moves, sides)
    document = {"review": moves, "complete": len(moves) == len(turns)}
    common.show(document, lambda: view, as_json)
    if plot is not None:
        from spiel_bai.reports import plots, review_plots

        plots.save(review_plots.values(moves, sides, record.title(game), units), plot)
    return by_rollouts.claims if by_rollouts else claims_of(bot)
