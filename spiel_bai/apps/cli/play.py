"""spiel-bai play"""

from typing import Annotated

import typer

from spiel_bai.apps.cli import common
from spiel_bai.core.options import checked, seed_number


def play(
    game: Annotated[str, typer.Argument(help="A game string, a saved game or a record.")],
    bot: Annotated[
        str | None,
        typer.Option(
            metavar="SPEC", help=f"The other seats' bot; by default {common.DEFAULT_BOT}."
        ),
    ] = None,
    seat: Annotated[
        int | None, typer.Option(min=0, help="Your seat, from 0; by default the first to move.")
    ] = None,
    level: Annotated[int | None, typer.Option(min=1, max=5, help="From 1, weak, to 5.")] = None,
    watch: Annotated[
        str | None, typer.Option(metavar="SPEC", help="Let this bot take your seat, and watch.")
    ] = None,
    players: Annotated[
        list[str] | None,
        typer.Option(
            "--player",
            metavar="SPEC",
            help="A bot, or `human`. Repeat it for each seat in order; --bot has any left.",
        ),
    ] = None,
    moves: common.Moves = "",
    fen: common.Fen = None,
    record: common.Record = None,
    number: common.Number = None,
    imports: common.Imports = None,
    seed: common.Seed = None,
) -> None:
    """Play with bots or other people, or watch bots play."""
    import random

    from spiel_bai.apps.cli.play_loop import PlayLoop
    from spiel_bai.apps.cli.seating import SeatFlags, seating
    from spiel_bai.bots.registry import at_level, make_bot
    from spiel_bai.records.start import names_a_game, starting_point, stopped_reading

    loaded, start = starting_point(
        game, moves, fen, imports, record=record, number=number, up_to_fault=True
    )
    saved = [player.bot for player in start.players]
    # Where a file could not be followed, the person chooses how the game goes on.
    ply = len(start.position.actions) if stopped_reading(loaded, start) else 0
    opener = max(start.line(loaded, ply)[0].current_player(), 0)
    # A saved game may be between people alone. A record's players are not at this keyboard.
    is_own = not (names_a_game(game) or start.source or start.run_game)
    is_seated = any(saved) or (is_own and not (bot or level or watch))
    people = [each for each, spec in enumerate(saved) if is_seated and spec is None]
    specs = seating(SeatFlags(players or (), seat, bot, watch), saved, people or [opener])
    if level is not None:
        specs = {player: spec and at_level(spec, level) for player, spec in specs.items()}
    generator = random.Random(None if seed is None else checked("seed", seed, seed_number))
    bots = {
        player: make_bot(spec, loaded, generator.getrandbits(31), player=player)
        for player, spec in specs.items()
        if spec is not None
    }
    seated = start.seated([specs[player] for player in sorted(specs)])
    PlayLoop(loaded, seated, bots, generator).run()
