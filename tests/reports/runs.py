"""Tournament folders of random games, written without playing a tournament."""

import itertools
import json
import random
from pathlib import Path

import pyspiel

SAMPLE = Path(__file__).parents[1] / "samples/tournament_v5/run.json"


def random_line(game, seed, plies):
    """The actions, the seat of each that a player chose, and the returns."""
    generator, state, seats = random.Random(seed), pyspiel.load_game(game).new_initial_state(), []
    while not state.is_terminal() and len(state.history()) < plies:
        if not state.is_chance_node():
            seats.append(state.current_player())
        state.apply_action(generator.choice(state.legal_actions()))
    return state.history(), seats, state.returns() if state.is_terminal() else None


def stored_line(game_id, game, entries, plies):
    """Move n of the players has the value n / 1000, from 10 n samples."""
    actions, seats, returns = random_line(game, game_id, plies)
    numbers = range(1, len(seats) + 1)
    return {
        "id": game_id,
        "game": game,
        "players": ["random", "random"],
        "entries": entries,
        "fen": None,
        "opening": 0,
        "actions": actions,
        "returns": returns or [0, 0],
        "ending": "finished" if returns else "cut_short",
        "forfeit": None,
        "raised": None,
        "moves": {
            "seat": seats,
            "seconds": [0.002 for _ in numbers],
            "samples": [10 * n for n in numbers],
            "cost": [None for _ in numbers],
            "certified": [False for _ in numbers],
            "nodes": [None for _ in numbers],
            "value": [min(n / 1000, 1) for n in numbers],
        },
    }


def write_run(folder, games, names=("a", "b"), pairs=1, plies=1000):
    """Returns the lines of games.jsonl, in the order of a round robin's schedule."""
    run = json.loads(SAMPLE.read_text()) | {"skipped_openings": []}
    bots = ["random"] * len(names)
    run["settings"] |= {"games": games, "bots": bots, "labels": list(names), "pairs": pairs}
    run["settings"] |= {"openings": None, "opening_order": None, "book_fingerprint": None}
    folder.mkdir(exist_ok=True)
    (folder / "run.json").write_text(json.dumps(run))
    pairings = itertools.combinations(range(len(names)), 2)
    schedule = itertools.product(range(pairs), games, pairings, (1, -1))
    lines = [
        stored_line(game_id, game, pairing[::order], plies)
        for game_id, (_, game, pairing, order) in enumerate(schedule)
    ]
    write_lines(folder, lines)
    return lines


def write_lines(folder, lines):
    (folder / "games.jsonl").write_text("".join(json.dumps(line) + "\n" for line in lines))
