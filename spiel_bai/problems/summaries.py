"""Spots the totals and averages that a spreadsheet adds to a table."""

import re
from collections.abc import Sequence

import numpy as np

_SURE = (
    "averages?|avg|(sub|grand )?totals?|std|stdev|std dev|standard deviation|variance|"
    "mittelwert|durchschnitt|summe|gesamt(ergebnis)?|moyenne|somme|promedio|totale|gemiddelde"
)
_POSSIBLE = f"{_SURE}|means?|median|media|sums?|min(imum)?|max(imum)?|best|worst|overall|all|value"
_ROUNDING = 0.0051


def is_surely_a_summary(label: str) -> bool:
    """Whether no move would be called this."""
    return (
        re.fullmatch(rf"\W*((col|column)\W*)?({_SURE}|mean|sum|median)\W*", label, re.I) is not None
    )


def summary_among(labels: Sequence[str], lines: Sequence[Sequence[float]]) -> int | None:
    """The first row or column that is named like a summary, and is one of the unnamed others."""
    named = {n for n, label in enumerate(labels) if re.search(rf"\b({_POSSIBLE})\b", label, re.I)}
    others = [line for n, line in enumerate(lines) if n not in named]
    if not named or len(others) < 2 or len({len(line) for line in lines}) > 1:
        return None
    summaries = [sum_up(others, axis=0) for sum_up in (np.mean, np.median, np.sum, np.min, np.max)]
    summaries += [np.std(others, axis=0, ddof=ddof) for ddof in (0, 1)]
    return next(
        (
            n
            for n in sorted(named)
            if any(np.allclose(lines[n], each, 0, _ROUNDING) for each in summaries)
        ),
        None,
    )
