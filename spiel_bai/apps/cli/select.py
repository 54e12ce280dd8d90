"""spiel-bai select"""

import dataclasses
from typing import Annotated, Any

import typer
from rich.console import Group

from spiel_bai.apps.cli import common
from spiel_bai.apps.cli.common import flag, number
from spiel_bai.apps.cli.interrupts import stoppable
from spiel_bai.core.options import Caps, checked, whole
from spiel_bai.core.tracebacks import located
from spiel_bai.reports.text import as_table, percentages, plain
from spiel_bai.studies.bandits.choice import Selection, TopOptions


def select(
    game: Annotated[str, typer.Argument(help="A game string.")],
    specs: Annotated[
        list[str], typer.Argument(metavar="SPEC...", help="The bots or settings to rank.")
    ],
    top: Annotated[str, flag(TopOptions, "m", "--top", "--m", "-m")] = str(TopOptions.m),
    against: Annotated[
        str | None,
        typer.Option(
            metavar="SPEC", help="The reference opponent; by default mcts, if it can play."
        ),
    ] = None,
    epsilon: Annotated[str, flag(TopOptions, "epsilon")] = str(TopOptions.epsilon),
    delta: Annotated[str, flag(TopOptions, "delta")] = str(TopOptions.delta),
    max_games: Annotated[str, number("Stop after this many games; by default 20000.")] = "20000",
    samples: common.Samples = None,
    seconds: common.Seconds = None,
    imports: common.Imports = None,
    jobs: common.Jobs = None,
    scheduler: common.Scheduler = None,
    seed: common.Seed = None,
    as_json: common.Json = False,
) -> None:
    """Find the best of many bots, playing only where the ranking is still open."""
    from spiel_bai.adapters.game_strings import sequential_game
    from spiel_bai.bots.registry import usual_opponent
    from spiel_bai.core.workers.pool import open_pool
    from spiel_bai.studies.bandits.select import select as select_arms
    from spiel_bai.studies.contenders import Contenders
    from spiel_bai.tournament.schedule import Conditions

    pairs = checked("max-games", max_games, whole(2)) // 2
    caps = Caps.read("select", {"samples": samples, "seconds": seconds})
    conditions = Conditions(caps.samples, caps.seconds, None, None, tuple(imports or ()))
    with common.working(), open_pool(jobs, scheduler) as pool:
        rules = sequential_game(game, imports)
        against = against or usual_opponent(rules)
        contenders = Contenders(game, specs, against, conditions, pool)
        result: Selection | None = None
        with stoppable() as interrupted, common.progress("games at most") as progress:

            def watch(so_far: Selection) -> bool:
                nonlocal result
                result = so_far
                progress(2 * so_far.samples, 2 * pairs)
                return interrupted.is_set()

            options: dict[str, Any] = {
                "m": top,
                "epsilon": epsilon,
                "delta": delta,
                "samples": pairs,
            }
            watch(select_arms(contenders.arms(), seed=seed or 0, watch=watch, **options))
    if result is None:
        raise KeyboardInterrupt
    document = dataclasses.asdict(result) | {
        "chosen": [specs[arm] for arm in result.arms],
        "games": 2 * result.samples,
        "bots": contenders.standings(),
        "forfeits": contenders.forfeits(),
    }
    common.show(document, lambda: _view(document, against, epsilon, delta), as_json)


def _view(document: dict[str, Any], against: str, epsilon: str, delta: str) -> Group:
    rows = [
        [
            bot["bot"],
            f"{bot['games']:,}",
            percentages(bot["score"], bot["score_low"], bot["score_high"]),
        ]
        for bot in sorted(document["bots"], key=lambda bot: -bot["score"])
    ]
    verdict = "Not certified: the games ran out, or were stopped, first."
    if document["certified"]:
        verdict = (
            f"Certified to within {epsilon} of the best scores. "
            f"The chance of an error is at most {delta}."
        )
    return Group(
        as_table([["bot", "games", f"score against {against} (95% interval)"], *rows]),
        plain(
            f"\nChosen after {document['games']:,} games: {', '.join(document['chosen'])}", "bold"
        ),
        plain(verdict),
        *(
            plain(
                f"{f['bot']} forfeited {f['games']}: {located(f['cause'], f['location'])}", "yellow"
            )
            for f in document["forfeits"]
        ),
    )
