"""A sample-complexity study, as a table and as files."""

import dataclasses
from collections.abc import Sequence
from pathlib import Path

from rich.console import Group

from spiel_bai.complexity.results import MCTSBudget, Row, Study
from spiel_bai.reports.files import json_text, text_file
from spiel_bai.reports.text import as_table, figure, plain, write_csv

_SWEPT = ("delta", "epsilon", "depth")
_MCTS_NOTE = (
    "MCTS has no stopping rule: these budgets were found with hindsight, by doubling, and it "
    "cannot tell when it has had enough."
)
_FRONTIER_NOTE = (
    " On a game it searches past our frontier, so it may be right where it counts as wrong."
)


def _varied(rows: Sequence[Row]) -> list[str]:
    return [name for name in _SWEPT if len({getattr(row, name) for row in rows}) > 1]


def _title(row: Row, settings: Sequence[str]) -> str:
    return ", ".join([row.algorithm, *(f"{name} {getattr(row, name):g}" for name in settings)])


def _budget_text(budget: int | None, mcts: MCTSBudget) -> str:
    return f">{mcts.tried_up_to:,}" if budget is None else f"{budget:,}"


def study_view(study: Study) -> Group:
    rows, first, varied = study.results, study.results[0], _varied(study.results)
    fixed = [
        f"{n} {getattr(first, n):g}"
        for n in _SWEPT
        if n not in varied and getattr(first, n) is not None
    ]
    samples = [["samples", "mean", "median", "95%", "most", "/ bound", "capped"]]
    errors = [
        ["errors", "rate (95% interval)", *(["MCTS: as few", "at delta"] if study.mcts else [])]
    ]
    for row in rows:
        figures = (
            row.mean_samples,
            row.median_samples,
            row.p95_samples,
            row.max_samples,
            row.ratio,
            row.capped,
        )
        samples.append([_title(row, varied), *map(figure, figures)])
        errors.append(
            [
                _title(row, varied),
                f"{row.error_rate:.1%} ({100 * row.error_low:.1f}-{100 * row.error_high:.1f})",
            ]
        )
        if (mcts := row.mcts) is not None:
            errors[-1] += [
                _budget_text(mcts.same_error, mcts),
                _budget_text(mcts.error_delta, mcts),
            ]
    heading = plain(", ".join([f"{first.runs:,} runs each", *fixed]) + "\n", "bold")
    return Group(heading, as_table(samples), "", as_table(errors), "", *map(plain, _notes(study)))


def _notes(study: Study) -> list[str]:
    first, notes = study.results[0], []
    if study.lower_bound is not None:
        notes.append(
            f"Lower bound at delta {first.delta:g} and epsilon 0: {study.lower_bound:,.1f} samples."
        )
    references = {
        (r.depth, r.reference_uncertainty, r.reference_samples_per_leaf) for r in study.results
    }
    for depth, uncertainty, each in sorted(references) if first.depth else ():
        how = (
            f"within {uncertainty:.4f} (95%), from {each:,} separate rollouts a leaf"
            if each
            else "exact"
        )
        notes.append(f"The reference values at depth {depth} are {how}.")
    if study.mcts:
        notes.append(_MCTS_NOTE + (_FRONTIER_NOTE if first.depth else ""))
    return notes


def write_study_csv(study: Study, path: Path) -> None:
    names = [
        field.name
        for field in dataclasses.fields(Row)
        if field.name not in ("leaf_samples", "mcts")
    ]
    rows = (
        [
            *(getattr(row, name) for name in names),
            *(dataclasses.astuple(row.mcts)[:2] if row.mcts else ("", "")),
        ]
        for row in study.results
    )
    with text_file(path) as file:
        write_csv(file, [*names, "mcts_same_error", "mcts_error_delta"], rows)


def write_study(study: Study, folder: Path) -> None:
    with text_file(folder / "study.json") as file:
        file.write(json_text(study) + "\n")
    write_study_csv(study, folder / "study.csv")
    _plot_samples(study, folder / "samples.png")
    _plot_leaves(study, folder / "leaves.png")


def _plot_samples(study: Study, path: Path) -> None:
    """Against the first setting that is swept."""
    from spiel_bai.reports import plots

    across, *others = _varied(study.results) or ["delta"]
    axes = plots.new_axes(across, "mean samples")
    curves: dict[str, dict[float, float]] = {}
    for row in study.results:
        curves.setdefault(_title(row, others), {})[getattr(row, across)] = row.mean_samples
    for name, curve in curves.items():
        axes.plot(*zip(*sorted(curve.items()), strict=True), marker="o", label=plots.label(name))
    if bounds := {
        getattr(row, across): row.lower_bound for row in study.results if row.lower_bound
    }:
        axes.plot(*zip(*sorted(bounds.items()), strict=True), "k_--", label="lower bound")
    axes.set(xscale="log" if across == "delta" else "linear")
    axes.set(yscale="log" if all(row.mean_samples for row in study.results) else "linear")
    plots.save(axes, path)


def _plot_leaves(study: Study, path: Path) -> None:
    """For the first row of each algorithm."""
    from spiel_bai.reports import plots

    axes = plots.new_axes("leaf", "mean draws")
    rows = list(
        {row.algorithm: row for row in reversed(study.results) if row.leaf_samples}.values()
    )[::-1]
    for index, row in enumerate(rows):
        places = [
            leaf + 0.8 * ((index + 0.5) / len(rows) - 0.5) for leaf in range(len(row.leaf_samples))
        ]
        if len(places) <= 60:
            axes.bar(places, row.leaf_samples, 0.8 / len(rows), label=plots.label(row.algorithm))
        else:
            axes.plot(places, row.leaf_samples, ".", markersize=3, label=plots.label(row.algorithm))
    axes.xaxis.get_major_locator().set_params(integer=True)  # type: ignore[call-arg]
    plots.save(axes, path)
