"""How a game ended, in words."""

from collections.abc import Sequence

import pyspiel

from spiel_bai.adapters.support import has_rewards_along_the_way
from spiel_bai.games.spec.registry import spec_of
from spiel_bai.records.game_record import Result, winners_of


def is_contest(game: pyspiel.Game) -> bool:
    """Whether the highest return is a win. Without a fixed sum, a player seeks only their own."""
    return game.num_players() > 1 and game.utility_sum() is not None


def points(value: float) -> str:
    """A return, in the game's own units."""
    return f"{value + 0.0:,.0f}" if value == round(value) else f"{value:g}"


def listed(words: Sequence[str]) -> str:
    return " and ".join(filter(None, [", ".join(words[:-1]), *words[-1:]]))


def score_so_far(state: pyspiel.State) -> str:
    """A lone player's, in a game with rewards along the way and no board to show them."""
    game = state.get_game()
    has_rewards = has_rewards_along_the_way(game)
    if game.num_players() > 1 or not has_rewards or spec_of(game).board(state) is not None:
        return ""
    return f"Score: {points(state.returns()[0])}"


def ending_text(result: Result, names: Sequence[str], game: pyspiel.Game | None = None) -> str:
    """`names` are by seat. Given the game, it calls nobody the winner of a general-sum one."""
    if result.forfeit is not None:
        return f"{names[result.forfeit.seat]} forfeits: {result.forfeit.cause}"
    if len(result.returns) == 1:
        return _solitaire_text(result)
    has_winners = game is None or is_contest(game)
    winners = listed([names[seat] for seat in result.winners])
    wins = f"{winners} {'share the win' if result.winner is None else 'wins'}."
    if result.quitter is not None:
        return f"{names[result.quitter]} resigns" + (f", and {wins}" if has_winners else ".")
    if result.ending == "cut_short" and has_winners and not winners:
        return "Cut short, and counted as a draw."
    if has_winners and result.ending == "finished":
        return wins if winners else "A draw."
    return scores_text(result, names)


def scores_text(result: Result, names: Sequence[str]) -> str:
    scores = [f"{name} scores {points(r)}" for name, r in zip(names, result.returns, strict=True)]
    return f"{'Cut short: ' * (result.ending == 'cut_short')}{listed(scores)}."


def _solitaire_text(result: Result) -> str:
    if result.ending == "resigned":
        return "The game was given up."
    how = "Cut short" if result.ending == "cut_short" else "The game is over"
    return f"{how}, with a score of {points(result.returns[0])}."


def reason_of(result: Result, end: pyspiel.State, sides: Sequence[str]) -> str:
    """Why, where `ending_text` does not say. A file's result need not be that of the rules."""
    if result.ending == "cut_short":
        return "It has no legal move, or has reached the move limit."
    if result.ending != "finished":
        return ""
    if result.reason:
        return f"The record says: {result.reason}."
    if not end.is_terminal() or winners_of(end.returns(), None) != result.winners:
        return "That is the record's result, and it gives no reason."
    finish, is_alone = spec_of(end.get_game()).finish, len(result.returns) == 1
    if finish is None:
        returns = listed([points(each) for each in end.returns()])
        return "" if is_alone else f"The game's rules end it with returns of {returns}."
    reason = finish.win if result.winners or is_alone else finish.draw
    text = reason if isinstance(reason, str) else reason(end)
    winners = result.winners or [0]
    text = text.format(
        winner=listed([sides[seat] for seat in winners]),
        loser=listed([side for seat, side in enumerate(sides) if seat not in winners]),
    )
    return text if is_alone else text + _score(end, sides)


def _score(end: pyspiel.State, sides: Sequence[str]) -> str:
    board = spec_of(end.get_game()).board(end)
    scores = [side.score for side in board.sides if side.score is not None] if board else []
    if len(sides) == 2:
        return f" The score is {max(scores)} to {min(scores)}." if scores else ""
    what, figures = ("scores", scores) if len(scores) == len(sides) else ("returns", end.returns())
    each = [f"{points(figure)} for {side}" for side, figure in zip(sides, figures, strict=True)]
    return f" The {what} are {listed(each)}."
