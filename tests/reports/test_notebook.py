"""What each result shows in Python and in a notebook."""

import html
import json
import pickle
import re
import subprocess
import sys

import pandas as pd
import pytest

import spiel_bai
from tests.support import after

MARKUP = "<img src=x onerror=alert(1)>$\\x$"
PLOTS = {
    "study": ["samples", "distribution", "leaves"],
    "results": ["scores", "samples", "time", "moves"],
    "decision": ["moves"],
    "selection": ["arms"],
    "optimum": ["history"],
}


@pytest.fixture(scope="module")
def shown(tmp_path_factory):
    state, folder = after("connect_four"), tmp_path_factory.mktemp("run")
    arms = [lambda rng, n, p=p: rng.random(n) < p for p in [0.1] * 29 + [0.9]]
    problem = tmp_path_factory.mktemp("problem") / "<img>.csv"
    problem.write_text("0.7,0.9\n0.2,0.8\n")
    bots = {MARKUP: "random", "other": "mcts"}
    return {
        "study": spiel_bai.study(problem, ["lucb", "racing"], 5, mcts="mcts", delta=[0.1, 0.01]),
        "results": spiel_bai.run_tournament(
            "tic_tac_toe", bots, pairs=2, samples=20, jobs=1, out=folder
        ),
        "decision": spiel_bai.make_bot("lucb", state.get_game(), 0, samples=500).search(state),
        "selection": spiel_bai.select(arms, seed=0),
        "optimum": spiel_bai.optimize(lambda x: len(x[0]) + x[1], [["a", MARKUP], [0, 1]], seed=0),
    }


@pytest.mark.parametrize(
    ("name", "count"), [("study", 4), ("results", 2), ("decision", 7), ("selection", 30)]
)
def test_rows_are_plain_and_pandas_takes_them(name, count, shown):
    rows = shown[name].rows()
    assert json.loads(json.dumps(rows)) == rows
    assert pd.DataFrame(rows).shape == (count, len(rows[0]))
    assert {type(value) for row in rows for value in row.values()} <= {
        *(str, int, float, bool, type(None))
    }


def test_rows_hold_the_results(shown):
    frames = {name: pd.DataFrame(result.rows()) for name, result in shown.items()}
    assert list(frames["study"].delta) == [0.1, 0.1, 0.01, 0.01]
    assert list(frames["results"].name) == [MARKUP, "other"]
    assert frames["results"].score.sum() == pytest.approx(1)
    assert frames["decision"].samples.sum() == 500
    assert list(frames["selection"].query("chosen").arm) == [29]
    assert frames["optimum"].sort_values("value").point.iloc[-1] == (MARKUP, 1)


@pytest.mark.parametrize("name", PLOTS)
def test_the_repr_is_one_line_and_the_html_has_only_our_own_tags(name, shown):
    result = shown[name]
    assert re.fullmatch(rf"<{type(result).__name__}\b.{{20,100}}>", repr(result))
    tags = set(re.findall(r"<(\w+)", result._repr_html_()))
    assert tags == {"div", "p", "strong", "table", "thead", "tr", "th", "td"}


def test_a_users_text_is_shown_as_it_was_typed(shown):
    assert f"<td>{html.escape(MARKUP)}</td>" in shown["results"]._repr_html_()
    assert "&lt;img&gt;" in shown["study"]._repr_html_()
    assert "&lt;img src" in shown["optimum"]._repr_html_()


def test_a_long_table_is_cut_and_says_so(shown):
    page = shown["selection"]._repr_html_()
    assert re.search(r"<td>(\d+)</td>", page)[1] == "29"
    assert (page.count("<tr>"), "best 20 of 30" in page) == (21, True)


@pytest.mark.parametrize(("name", "kind"), [(n, kind) for n in PLOTS for kind in PLOTS[n]])
def test_every_plot_has_a_title_and_a_named_axis(name, kind, shown):
    figure = shown[name].plot(kind)
    assert figure._repr_png_().startswith(b"\x89PNG")
    assert figure.get_suptitle()
    assert all(axes.get_xlabel() for axes in figure.axes)


def test_the_default_plot_is_the_first_and_a_misspelt_one_is_named(shown):
    assert shown["study"].plot().get_suptitle().startswith("Mean samples")
    with pytest.raises(spiel_bai.InputError, match="Did you mean leaves"):
        shown["study"].plot("leafs")


def test_nothing_that_plots_is_imported_until_it_is_needed():
    program = (
        "import sys, spiel_bai\n"
        "[getattr(spiel_bai, name) for name in spiel_bai.__all__]\n"
        "print(sorted({'matplotlib', 'pandas', 'jinja2', 'rich'} & sys.modules.keys()))"
    )
    assert subprocess.check_output([sys.executable, "-c", program], text=True) == "[]\n"


def test_showing_a_decision_imports_no_tournament_and_no_study(shown):
    program = (
        "import pickle, sys\n"
        "decision = pickle.load(sys.stdin.buffer)\n"
        "repr(decision), decision._repr_html_(), decision.plot()\n"
        "print(*sys.modules)"
    )
    given = pickle.dumps(shown["decision"])
    modules = subprocess.check_output([sys.executable, "-c", program], input=given).decode().split()
    assert "spiel_bai.reports.search_plots" in modules
    assert [name for name in modules if re.match(r"spiel_bai.*\.(tournament|stud)", name)] == []


def test_a_decision_names_its_moves_as_the_terminal_does():
    state = after("chess")
    decision = spiel_bai.make_bot("lucb(depth=1,samples=40)", state.get_game(), 0).search(state)
    state.apply_action(decision.action)
    assert ">Nf3<" in decision._repr_html_()
    assert " Nf3" in [label.get_text() for label in decision.plot().axes[0].get_yticklabels()]
    copy = pickle.loads(pickle.dumps(decision))
    assert (copy, f"Action {decision.action}:" in copy._repr_html_()) == (decision, True)
