"""Accuracy against the budget, as a table and as files."""

from collections.abc import Sequence
from pathlib import Path

from spiel_bai.reports.files import json_text, text_file, write_rows
from spiel_bai.reports.text import Block, Grid, figure, percentages, write_csv
from spiel_bai.studies.accuracy.results import Accuracy, AccuracyRow

_FILES = ("accuracy.json", "accuracy.csv", "accuracy.png")
_CERTIFICATES = {
    "proved": "proved",
    "certified_by_rollouts": "certified\nby rollouts",
    "certified_by_estimates": "certified\nby estimates",
}


def _certified(row: AccuracyRow, kind: str) -> str:
    count, wrong = getattr(row, kind), getattr(row, f"{kind}_wrong")
    return f"{count:,} ({wrong:,})" if count else "0"


def _grid(rows: Sequence[AccuracyRow]) -> Grid:
    kinds = list(_CERTIFICATES)[: 3 if any(row.certified_by_estimates for row in rows) else 2]
    headings = ["bot", "budget", "right moves\n(95% interval)", "samples\nused", "ms"]
    return [[*headings, *(f"{_CERTIFICATES[kind]}\n(wrong)" for kind in kinds)]] + [
        [
            row.bot,
            "own" if row.budget is None else f"{row.budget:,}",
            percentages(row.share, row.share_low, row.share_high),
            figure(row.mean_samples),
            figure(round(1000 * row.mean_seconds, 1)),
            *(_certified(row, kind) for kind in kinds),
        ]
        for row in rows
    ]


def accuracy_blocks(found: Accuracy) -> list[Block]:
    rows, notes = found.results, list(found.notes)
    if any(row.certified_by_rollouts_wrong or row.certified_by_estimates_wrong for row in rows):
        notes.append(
            "A certified move is within the bot's epsilon of the best by its own leaves, at the "
            "depth searched. So it can be wrong here without breaking the guarantee."
        )
    if silent := dict.fromkeys(row.bot for row in rows if row.mean_samples is None):
        notes.append(f"We cannot count the samples of {' and '.join(silent)}.")
    return [found.subject, _grid(rows), *notes]


def accuracy_files(folder: Path, is_drawn: bool) -> list[Path]:
    """Drawn positions are kept, so that they can be given as a file next time."""
    return [folder / name for name in (*_FILES, *["positions.csv"] * is_drawn)]


def write_accuracy(found: Accuracy, folder: Path, is_drawn: bool) -> None:
    from spiel_bai.reports import plots

    json_path, csv_path, picture, *positions = accuracy_files(folder, is_drawn)
    with text_file(json_path) as file:
        file.write(json_text(found) + "\n")
    write_rows(found.rows(), csv_path)
    plots.save(found.plot(), picture)
    if positions and found.positions:
        with text_file(positions[0]) as file:
            rows = ([_ids(each.actions), _ids(each.right)] for each in found.positions)
            write_csv(file, ["moves", "best"], rows)


def _ids(actions: Sequence[int]) -> str:
    return f"[{' '.join(map(str, actions))}]"
