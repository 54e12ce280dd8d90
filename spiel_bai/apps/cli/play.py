"""spiel-bai play"""

from typing import Annotated

import typer

from spiel_bai.apps.cli import common
from spiel_bai.core.errors import InputError
from spiel_bai.core.options import checked, seed_number


def play(
    game: Annotated[str, typer.Argument(help="A game string, a saved game or a record.")],
    bot: Annotated[
        str | None,
        typer.Option(metavar="SPEC", help=f"Your opponent; by default {common.DEFAULT_BOT}."),
    ] = None,
    seat: Annotated[
        int | None, typer.Option(min=0, max=1, help="Your seat; by default the first to move.")
    ] = None,
    level: Annotated[int | None, typer.Option(min=1, max=5, help="From 1, weak, to 5.")] = None,
    watch: Annotated[
        str | None, typer.Option(metavar="SPEC", help="Let this bot take your seat, and watch.")
    ] = None,
    moves: common.Moves = "",
    fen: common.Fen = None,
    record: common.Record = None,
    number: common.Number = None,
    imports: common.Imports = None,
    seed: common.Seed = None,
) -> None:
    """Play against a bot, or watch two."""
    import random

    from spiel_bai.apps.cli.play_loop import PlayLoop
    from spiel_bai.bots.registry import at_level, make_bot
    from spiel_bai.records.start import starting_point, stopped_reading

    loaded, start = starting_point(
        game, moves, fen, imports, record=record, number=number, up_to_fault=True
    )
    saved = [player.bot for player in start.players]
    # Where a file could not be followed, the person chooses how the game goes on.
    ply = len(start.position.actions) if stopped_reading(loaded, start) else 0
    opener = max(start.line(loaded, ply)[0].current_player(), 0)
    if seat is None:
        seat = saved.index(None) if saved.count(None) == 1 else opener
        watch = watch or _vetted(saved[seat], "--watch")
    opponent = bot or _vetted(saved[1 - seat] or saved[seat], "--bot") or common.DEFAULT_BOT
    specs = {1 - seat: opponent, seat: watch}
    if level is not None:
        specs = {player: spec and at_level(spec, level) for player, spec in specs.items()}
    generator = random.Random(None if seed is None else checked("seed", seed, seed_number))
    bots = {
        player: make_bot(spec, loaded, generator.getrandbits(31), player=player)
        for player, spec in specs.items()
        if spec is not None
    }
    PlayLoop(loaded, start.seated([specs[0], specs[1]]), seat, bots, generator).run()


def _vetted(saved_spec: str | None, flag: str) -> str | None:
    from spiel_bai.bots.registry import names_outside_code

    if saved_spec is not None and names_outside_code(saved_spec):
        raise InputError(
            f"This game was saved against an outside program. Name it again with {flag}."
        )
    return saved_spec
