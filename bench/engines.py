"""`bai` against real engines, with and without its shipped values. docs/engines.md names them."""

from bench.common import print_table, run_parts
from bench.opponent import play
from bench.values import LONGEST, record_text

BOTH = ("bai(seconds=0.1)", "bai(seconds=0.1,value=none)")
GNU_GO = "gtp(path=gnugo,args=--mode gtp --level 1 --chinese-rules --capture-all-dead)"


def rhino(level: int) -> tuple[str, str]:
    return f"gtp-rhino, level {level}", f"gtp(path=gtp-rhino,args=-l {level} -b 0)"


def fairy(nodes: int) -> tuple[str, str]:
    return f"Fairy-Stockfish, {nodes:,} nodes", f"uci(path=fairy-stockfish,samples={nodes})"


MATCHES = (
    # The game, the engine, and the pairs with and without the value.
    ("othello", *rhino(3), 20, 10),
    ("othello", *rhino(4), 10, 0),
    ("breakthrough", *fairy(1_000), 20, 10),
    ("breakthrough", *fairy(20_000), 20, 0),
    ("clobber", *fairy(20_000), 0, 50),
    ("go(board_size=9)", "GNU Go, level 1", GNU_GO, 0, 20),
)


def table() -> None:
    """At 0.1 s a move for `bai`."""

    def row(game: str, name: str, engine: str, *pairs: int) -> list[str]:
        played = [
            play(game, [ours, engine], count) if count else None
            for ours, count in zip(BOTH, pairs, strict=True)
        ]
        theirs = next(match[1] for match in played if match)
        cells = (record_text(match[0]) if match else "" for match in played)
        return [game, name, f"{1000 * theirs.seconds_per_move:.0f}", *cells]

    headings = ["game", "engine", "its ms", "with the value", "without"]
    print_table(headings, (row(*match) for match in MATCHES))


def chess() -> None:
    """At 0.5 s a move, against Stockfish's lowest skill levels."""

    def row(level: int) -> list[object]:
        bots = ["bai(seconds=0.5)", f"uci(path=stockfish,samples=1e4,options=Skill Level:{level})"]
        return [level, record_text(play("chess", bots, 10, max_plies=LONGEST)[0])]

    print_table(["`Skill Level`", "score"], map(row, (0, 2)))


if __name__ == "__main__":
    run_parts(__doc__, table, chess)
