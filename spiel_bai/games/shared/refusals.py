"""Reasons to refuse a game's parameters that several games have."""

import pyspiel


def number_of_players(game: pyspiel.Game) -> str | None:
    """For a game that loads with any number of players, and breaks later."""
    kind, players = game.get_type(), game.num_players()
    if kind.min_num_players <= players <= kind.max_num_players:
        return None
    return (
        f"{kind.short_name} cannot have players={players}. "
        f"Give from {kind.min_num_players} to {kind.max_num_players}."
    )
