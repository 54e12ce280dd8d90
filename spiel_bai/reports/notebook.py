"""Which tables and plots each kind of result has."""

import pkgutil
from typing import TYPE_CHECKING, Any, NamedTuple

from spiel_bai.core.errors import unknown
from spiel_bai.reports.pages import rendered

if TYPE_CHECKING:
    from matplotlib.figure import Figure


class _Views(NamedTuple):
    """Named as module:name in this package, so that a result imports no other kind's code."""

    blocks: str
    plots: str


_VIEWS = {
    "Accuracy": _Views("accuracy:accuracy_blocks", "accuracy_plots:PLOTS"),
    "Decision": _Views("summaries:decision_blocks", "search_plots:DECISION_PLOTS"),
    "Optimum": _Views("summaries:optimum_blocks", "search_plots:OPTIMUM_PLOTS"),
    "Results": _Views("standings:results_blocks", "tournament_plots:PLOTS"),
    "Selection": _Views("summaries:selection_blocks", "search_plots:SELECTION_PLOTS"),
    "Study": _Views("complexity:study_blocks", "study_plots:PLOTS"),
}


def _views_of(result: object) -> _Views:
    """A user's subclass has those of our class, whatever its own name is."""
    ours = (kind for kind in type(result).__mro__ if kind.__module__.startswith("spiel_bai."))
    return _VIEWS[next(ours).__name__]


def _imported(name: str) -> Any:
    return pkgutil.resolve_name(f"spiel_bai.reports.{name}")


def html_of(result: object) -> str:
    return rendered("notebook.html", blocks=_imported(_views_of(result).blocks)(result))


def plot_of(result: object, name: str | None) -> "Figure":
    plots = _imported(_views_of(result).plots)
    name = next(iter(plots)) if name is None else str(name)
    if name not in plots:
        raise unknown("plot", name, plots)
    figure: Figure = plots[name](result)
    return figure
