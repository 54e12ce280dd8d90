"""Every searching bot plays a whole game of every supported game, against a random mover."""

import sys
import tempfile

import spiel_bai
from spiel_bai.adapters.catalogue import catalogue
from spiel_bai.bots.registry import BOTS

MORE_PLAYERS = ("chinese_checkers", "maedn", "pig", "quoridor", "yacht")
LEFT_OUT = ("rule", "mcts", "ismcts")
"""Each needs something that not all games or specs have."""


def main() -> None:
    games = [game.name for game in catalogue() if game.supported]
    games += [f"{name}(players=3)" for name in MORE_PLAYERS]
    bots = sys.argv[1:] or [
        name for name, bot in BOTS.items() if bot.searches and name not in LEFT_OUT
    ]
    with tempfile.TemporaryDirectory() as folder:
        results = spiel_bai.run_tournament(
            games, ["random", *bots], gauntlet=True, pairs=1, samples=2, out=folder
        )
    cut_short = results.standings[0].cut_short
    print(f"{len(games)} games, {len(bots)} bots: {results.games_played} played, {cut_short} cut.")
    sys.exit("\n".join(map(str, results.faults)) or None)


if __name__ == "__main__":
    main()
