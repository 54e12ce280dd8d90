"""Accuracy against the budget."""

import csv
import functools
import json

import pyspiel
import pytest
from hypothesis import given
from hypothesis import strategies as st

from spiel_bai import InputError, Problem, accuracy, study
from spiel_bai.studies.accuracy.cases import right_moves
from tests.apps.cli.runner import spiel_bai
from tests.support import after, exact_value
from tests.toys import Counting

TIC_TAC_TOE = pyspiel.load_game("tic_tac_toe")
WIN_AT_2, BLOCK_AT_5 = after(TIC_TAC_TOE, 0, 3, 1, 4), after(TIC_TAC_TOE, 0, 3, 8, 4)


def test_rows_count_right_moves_and_reported_samples():
    pairs = [(WIN_AT_2, [2]), (BLOCK_AT_5, 5), (after(TIC_TAC_TOE), {0: 0.4, 4: 0.5})]
    steps = []
    found = accuracy(
        pairs, {"first": Counting}, [100, 10], tolerance=0.1, watch=lambda *step: steps.append(step)
    )
    assert [(r["bot"], r["budget"], r["positions"], r["right"]) for r in found.rows()] == [
        ("first", 10, 3, 2),
        ("first", 100, 3, 2),
    ]
    assert [(row.mean_samples, row.mistakes) for row in found.results] == [(5, (1,)), (50, (1,))]
    assert found.results[0].share_high == pytest.approx(0.975 ** (1 / 3))
    assert steps[-1] == (6, 6)
    assert "<table" in found._repr_html_()
    for kind, points in (("budgets", [10, 100]), ("samples", [5, 50])):
        (line,) = found.plot(kind).axes[0].lines
        assert line.get_xydata().tolist() == [[x, 2 / 3] for x in points]


def test_certificates_are_counted_by_kind_and_so_are_the_wrong_ones():
    """The centre has the best rollouts from the start. Two of the answers given here are lies."""
    start = after(TIC_TAC_TOE)
    pairs = [(WIN_AT_2, "c3"), (WIN_AT_2, lambda play: play == (2,)), (start, 4), (start, 1)]
    (row,) = accuracy(pairs, "lucb(depth=1,epsilon=0.01,samples=1e5)", [1, 2]).results
    assert (row.budget, row.mistakes) == (None, (0, 3))
    assert (row.proved, row.proved_wrong) == (2, 1)
    assert (row.certified_by_rollouts, row.certified_by_rollouts_wrong) == (2, 1)


def test_on_a_problem_it_agrees_with_a_study():
    problem = Problem.from_means([[0.4, 0.5], [0.3, 0.6]])
    for row in accuracy(problem, ["lucb", "mcts"], [30], count=40).results:
        (theirs,) = study(problem, row.bot, 40, samples=30).results
        assert (40 - row.right, row.mean_samples) == (theirs.errors, theirs.mean_samples)
        assert 0 < theirs.errors < 40


@pytest.mark.parametrize(
    "name",
    [
        "tic_tac_toe",
        "dots_and_boxes(num_rows=1,num_cols=2,utility_margin=true)",
        "pig(winscore=4,horizon=6,diceoutcomes=3)",
    ],
)
def test_drawn_positions_have_the_right_moves_of_plain_minimax(name):
    found, known = accuracy(name, "random", 1, count=4), {0: {}, 1: {}}
    assert len(set(found.positions)) == 4
    for position in found.positions:
        state = after(name, *position.actions)
        mover, actions = state.current_player(), state.legal_actions()
        table = known[mover] if name == "tic_tac_toe" else None
        values = [exact_value(state.child(action), mover, table) for action in actions]
        best = [a for a, value in zip(actions, values, strict=True) if value > max(values) - 1e-9]
        assert list(position.right) == best != actions


@given(st.lists(st.lists(st.integers(0, 4), min_size=3, max_size=3), min_size=1), st.integers(0, 2))
def test_bounds_settle_only_what_holds_for_all_values_within_them(triples, tolerance):
    lowers, values, uppers = zip(*map(sorted, triples), strict=True)
    truth = {action for action, x in enumerate(values) if x >= max(values) - tolerance}
    assert right_moves(dict(enumerate(zip(lowers, uppers, strict=True))), tolerance) in (
        truth,
        None,
    )
    assert right_moves(dict(enumerate(zip(values, values, strict=True))), tolerance) == truth


def read(tmp_path, game, text, **options):
    (tmp_path / "positions").write_text(text)
    found = accuracy(game, "random", 1, positions=tmp_path / "positions", **options)
    return [(each.actions, each.right) for each in found.positions], found


SCORES = "moves,score,c1,c2,c3,c4,c5,c6,c7\n"
FULL_COLUMN = f"{SCORES}111111,3,,-2,0,3,1,-1,-1\n44,1,1,2,3,1,1,1,1\n"


@pytest.mark.parametrize(
    ("game", "text", "options", "expected"),
    [
        ("connect_four", FULL_COLUMN, {}, [((0,) * 6, (3, 4))]),
        ("connect_four", FULL_COLUMN, {"tolerance": 0}, [((0,) * 6, (3,)), ((3, 3), (2,))]),
        ("connect_four", "moves;0;1;2;3;4;5;6\n3 3;0;0;0,5;0,7;0;0;0", {}, [((3, 3), (3,))]),
        ("connect_four", "moves,best\n3 3,2 4\n,[3]", {}, [((3, 3), (2, 4)), ((), (3,))]),
        ("othello", "moves,d3,c4,f5,e6,a1\n,1,0,-1,2,", {}, [((), (19, 44))]),
    ],
)
def test_tables_are_read(tmp_path, game, text, options, expected):
    assert read(tmp_path, game, text, **options)[0] == expected


def test_epd_gives_best_moves_or_those_to_avoid(tmp_path):
    fen = "k6r/8/8/8/8/8/8/K7 w - -"
    text = f'{fen} id "a; bm Kb2"; bm Ka2 Kb1;\n{fen} am Ka2;\n{fen} id "none";\n'
    positions, found = read(tmp_path, "chess", text)
    state = pyspiel.load_game("chess").new_initial_state(f"{fen} 0 1")
    names = [set(map(state.action_to_string, right)) for _, right in positions]
    assert names == [{"Ka2", "Kb1"}, {"Kb1", "Kb2"}]
    assert found.notes == ("Left out: 1 position with no right move given.",)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (f"{SCORES}111111,0,0,0,0,0,0,0,1", "line 2: 'c1' has a score, but"),
        (f"{SCORES}44,0,0,0,0,,0,0,1", "line 2: The legal move '3' has no score"),
        (f"{SCORES}44,0,0,0,0,x,0,0,1", "'x' under 'c4' is no score"),
        (f"{SCORES}44,0,0,0,0,0,0,0,1,1", "more cells"),
        (f"{SCORES}44,1,1,2,3,1,1,1,1", "every move is right. Give a smaller tolerance"),
        (f"{SCORES}44,0,0,0,0,0,0,0,1\n4,0,0,0,0,0,0,0,1", "line 3: '4' could count from 0"),
        ("moves,best\n4453,4", "'4' could count from 0"),
        ("moves,best\n0 1 0 1 0 1 0,3", "game is over"),
        ("3 3\n4 4\n", "neither EPD nor a table"),
    ],
)
def test_a_bad_table_is_refused_with_its_line(tmp_path, text, message):
    with pytest.raises(InputError, match=message):
        read(tmp_path, "connect_four", text)


@pytest.mark.parametrize(
    ("subject", "bots", "message"),
    [
        ([(WIN_AT_2, 0)], "lucb", "Position 0: 0 is not a legal action"),
        ([(WIN_AT_2, [])], "lucb", "no right move"),
        ([WIN_AT_2], "lucb", "Item 0"),
        ([], "lucb", "No position"),
        (WIN_AT_2, "lucb", "Cannot test"),
        ("chess", "lucv", "Did you mean lucb"),
        ([(WIN_AT_2, 2)], lambda game: 1 / 0, "in position 0: It raised ZeroDivisionError"),
        ([(WIN_AT_2, 2)], functools.partial(Counting, says=-1), "last_samples must be"),
    ],
)
def test_bad_input_is_named(subject, bots, message):
    with pytest.raises(InputError, match=message):
        accuracy(subject, bots, 10)


@pytest.mark.slow
def test_workers_change_nothing_and_drawn_positions_can_be_given_again(tmp_path):
    def rows(*more):
        done = spiel_bai("accuracy", "tic_tac_toe", "mcts", "--budgets", "5,50", "--json", *more)
        return [row | {"mean_seconds": 0} for row in json.loads(done.stdout)["results"]]

    drawn = rows("--count", 4, "--jobs", 2, "--out", tmp_path)
    assert drawn == rows("--count", 4, "--jobs", 1)
    assert drawn == rows("--positions", tmp_path / "positions.csv", "--jobs", 1)
    table = list(csv.DictReader((tmp_path / "accuracy.csv").read_text().splitlines()))
    assert [int(row["right"]) for row in table] == [row["right"] for row in drawn]
    assert (tmp_path / "accuracy.png").read_bytes().startswith(b"\x89PNG")
    kept = tmp_path / "positions.csv"
    refused = spiel_bai("accuracy", "tic_tac_toe", "mcts", "--positions", kept, "--csv", kept)
    assert "overwrite" in refused.stderr
