"""Writes the files that users ask for."""

import contextlib
import dataclasses
import json
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any, TextIO

from spiel_bai.core.atomic_write import atomic_write
from spiel_bai.core.shown import builtin
from spiel_bai.reports.text import write_csv


@contextlib.contextmanager
def text_file(path: Path) -> Iterator[TextIO]:
    with (
        atomic_write(path) as temporary,
        temporary.open("w", encoding="utf-8", errors="replace") as file,
    ):
        yield file


def write_rows(rows: Sequence[dict[str, Any]], path: Path) -> None:
    """A result's `rows()`, as CSV."""
    with text_file(path) as file:
        write_csv(file, list(rows[0]), (list(row.values()) for row in rows))


def json_text(document: Any) -> str:
    return json.dumps(document, indent=2, allow_nan=False, default=_plain_data)


def _plain_data(value: Any) -> Any:
    if dataclasses.is_dataclass(value):
        return {field.name: getattr(value, field.name) for field in dataclasses.fields(value)}
    return str(value) if builtin(value) is value else builtin(value)
