"""A hex engine with HexGui's conventions. It logs its board, as OpenSpiel prints one, at each move.

Its arguments are the log, and any answers to give before it turns to the first empty cell.
"""

import sys
from pathlib import Path

log, answers = Path(sys.argv[1]), sys.argv[2:]
stones, cells = {}, []
for line in sys.stdin:
    command, *words = line.split()
    response = "="
    if command == "boardsize":
        columns, rows = map(int, words)
        cells = [f"{chr(97 + x)}{y + 1}" for y in range(rows) for x in range(columns)]
    elif command == "clear_board":
        stones = {}
    elif command == "play" and words[1] in cells and words[1] not in stones:
        stones[words[1]] = words[0]
    elif command == "genmove":
        marks = ({"black": "x", "white": "o", None: "."}[stones.get(cell)] for cell in cells)
        log.write_text(f"{words[0]} {''.join(marks)}")
        move = answers.pop(0) if answers else next(c for c in cells if c not in stones)
        stones[move] = words[0]
        response = f"= {move.upper()}"
    elif command not in ("protocol_version", "quit"):
        response = "? illegal"
    print(response, end="\n\n", flush=True)
