"""What learnt values are worth: against the search without one, and against MCTS."""

from pathlib import Path

import pyspiel

import spiel_bai
from bench.common import print_table, run_parts
from bench.opponent import SECONDS, play
from bench.strength import pooled, score_text
from spiel_bai.values.choice import SHIPPED
from spiel_bai.values.files import read_value

PAIRS = 20
CLOSE_GAMES = {
    "einstein_wurfelt_nicht": 750,
    "hive": 100,
    "maedn": 40,
    "mancala": 100,
    "pentago": 100,
    "pig": 150,
}
"""The pairs to play where a few do not settle the matter."""
LONGEST = 300
WITHOUT_KERNEL = """antichess banqi chess chinese_checkers crazyhouse cursor_go hive
lines_of_action maedn quoridor shogi twixt xiangqi yacht""".split()  # noqa: SIM905
UNTUNED = (
    "breakthrough(rows=9,columns=7)",
    "breakthrough(rows=7,columns=10)",
    "checkers(rows=10,columns=10)",
    "clobber(rows=7,columns=6)",
    "connect_four(rows=7,columns=8)",
    "dots_and_boxes(num_rows=4,num_cols=5)",
    "hex(board_size=8)",
    "mnk(m=10,n=8,k=5)",
)


def training_text(name: str) -> str:
    if not (path := SHIPPED / f"{name}.npz").exists():
        return "none is shipped"
    return f"{read_value(path).games:,} games"


def record_text(standing) -> str:
    return f"{score_text(standing)} {standing.wins}-{standing.draws}-{standing.losses}"


def shipped_row(name: str) -> list[str]:
    has_kernel = name not in WITHOUT_KERNEL
    pairs = CLOSE_GAMES.get(name, PAIRS if has_kernel else PAIRS // 2)
    limit = {} if has_kernel else {"max_plies": LONGEST}
    game = read_value(SHIPPED / f"{name}.npz").game if "-" in name else name
    ours, _ = play(game, ["bai", "bai(value=none)"], pairs, seconds=SECONDS, **limit)
    return [game, training_text(name), record_text(ours)]


def shipped() -> None:
    """Each shipped value against `value=none`, at 20 ms a move."""
    names = sorted(path.stem for path in SHIPPED.glob("*.npz"))
    print_table(["game", "training", "score"], map(shipped_row, names))


def without_kernel() -> None:
    """The games without a kernel, against MCTS at 50 ms a move."""

    def match(name: str, spec: str):
        has_value = spec == "bai" and (SHIPPED / f"{name}.npz").exists()
        bots, pairs = ([spec, "mcts"], 10) if has_value else (["bai(value=none)", "mcts"], 4)
        return play(name, bots, pairs, seconds=0.05, max_plies=LONGEST)[0]

    def rows():
        specs = "bai", "bai(value=none)"
        for name in WITHOUT_KERNEL:
            yield [name, training_text(name), *(record_text(match(name, spec)) for spec in specs)]
        yield ["mean", "", *(pooled(match(n, spec) for n in WITHOUT_KERNEL) for spec in specs)]

    print_table(["game", "training", "`bai`", "`bai(value=none)`"], rows())


def untuned() -> None:
    """Boards that nothing was tuned on, after 40 s of training, against `value=none` at 20 ms."""

    def match(text: str):
        path = Path("runs/values") / f"{''.join(filter(str.isalnum, text))}.npz"
        if not path.exists():
            spiel_bai.train(pyspiel.load_game(text), 40).save(path)
        bots = [f"bai(value={path})", "bai(value=none)"]
        return read_value(path).games, play(text, bots, PAIRS, seconds=SECONDS)[0]

    games, scores = zip(*map(match, UNTUNED), strict=True)
    rows = zip(UNTUNED, (f"{count:,}" for count in games), map(record_text, scores), strict=True)
    print_table(["board", "training games", "score"], [*rows, ["mean", "", pooled(scores)]])


if __name__ == "__main__":
    run_parts(__doc__, shipped, without_kernel, untuned)
