"""Gambit's .efg files."""

import contextlib
import json
from fractions import Fraction

import pyspiel
import pytest
from hypothesis import given
from hypothesis import strategies as st

import spiel_bai
from spiel_bai import InputError
from spiel_bai.adapters import efg_games
from spiel_bai.adapters.game_strings import load_game
from spiel_bai.adapters.support import require_supported
from spiel_bai.records.notation import labels_of, parse_move
from tests.apps.cli.runner import spiel_bai as command
from tests.support import exact_value

HEADING = 'EFG 2 R "title" { "A" "B" }\n'
WIN, LOSS = 't "" 1 "win" { 1, -1 }\n', 't "" 2 "loss" { -1 1 }\n'
TWINS = f'p "" 1 1 "" {{ "go" "go" "wait" }} 0\n{LOSS}{WIN}t "" 3 "" {{ 0 0 }}\n'


def game_of(text, folder, encoding="utf-8"):
    (folder / "game.efg").write_bytes(text.encode(encoding))
    return load_game(str(folder / "game.efg"))


def move_values(game):
    state = game.new_initial_state()
    return [exact_value(state.child(action), 0) for action in state.legal_actions()]


@pytest.mark.parametrize(
    ("body", "values"),
    [
        (TWINS, [0, 1, 0.5]),
        (f'p "" 1 1 "" {{ "/" "\\" }} 0 {LOSS}{WIN}', [0, 1]),
        (f'p "" 1 1 "" {{ "a" "b" }} 0 t "" 3 "" {{ 0.333333 -1/3 }} {LOSS}', [0.6666665, 0]),
        (f'p "" 1 7 "" {{ "" "" "1" }} 0 {LOSS}{WIN}t "" 0', [0, 1, 0.5]),
        (
            f'p "" 1 1 "" {{ "a" "b" }} 0 c "" 1 "" {{ "" 1/4 "" .75 }} 0 {LOSS}{WIN}'
            'c "" 1 0 t "" 1 t "" 2',
            [0.75, 0.25],
        ),
        (
            'p "" 1 1 "" { "toll" "free" } 0 p "" 2 1 "" { "l" "r" } 1 "" { -5, 5 } '
            't "" 2 "" {2,-2} t "" 3 "" {3,-3} t "" 4 "" {1e0,-1}',
            [0, 2 / 3],
        ),
        (f'p "a \\"b\\"" 1 1 "" {{ "\\"" "x\ny" }} 0\t{WIN}{LOSS}', [1, 0]),
        (
            'p "" 1 1 "" { "a" "b" } 1 "" {0.1 -0.1} t "" 2 "" {0.2 -0.2} '
            'p "" 2 1 "" {"z"} 1 t "" 0',
            [1, 5 / 6],
        ),
        ('p "" 1 1 { "a" "b" } 9 t "" 1 { 1 -1 } t "" 1 { -1 1 }', [1, 0]),
    ],
)
def test_values_by_hand(body, values, tmp_path):
    game = game_of(HEADING + body, tmp_path)
    assert move_values(game) == pytest.approx(values)
    state = game.new_initial_state()
    decision = spiel_bai.make_bot("bai", game, 0).search(state)
    assert decision.certified
    assert state.legal_actions().index(decision.action) == values.index(max(values))
    assert all(parse_move(state, label) == action for action, label in labels_of(state).items())


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-32", "cp1252"])
def test_any_encoding(encoding, tmp_path):
    text = f'{HEADING}p "" 1 1 "" {{ "café" "b" }} 0\n{WIN}{LOSS}'.replace("\n", "\r\n")
    assert labels_of(game_of(text, tmp_path, encoding).new_initial_state()) == {0: "café", 1: "b"}


labels = st.sampled_from(["", "a", "b", "0", "a@1"])
payoffs = st.none() | st.fractions(-9, 9, max_denominator=7)
trees = st.recursive(
    st.tuples(st.just("t"), payoffs, st.just([])),
    lambda below: st.tuples(
        st.sampled_from("c12"), payoffs, st.lists(st.tuples(labels, below), min_size=1, max_size=3)
    ),
    max_leaves=12,
)


def written(tree, outcomes, sets):
    """With every outcome described once, and then named by its number."""
    kind, payoff, branches = tree
    outcome = "0" if payoff is None else str(outcomes.get(payoff, ""))
    if not outcome:
        outcome = f'{outcomes.setdefault(payoff, 90 - len(outcomes))} "" {{{payoff}, {-payoff}}}'
    sets.append(kind)
    moves = " ".join(f'"{label}"' + f" 1/{len(branches)}" * (kind == "c") for label, _ in branches)
    start = {"t": 't ""', "c": 'c ""'}.get(kind, f'p "" {kind}')
    line = (
        f"{start} {outcome}\n"
        if kind == "t"
        else f'{start} {3 * len(sets)} "" {{{moves}}} {outcome}\n'
    )
    return line + "".join(written(child, outcomes, sets) for _, child in branches)


def utility(tree):
    kind, payoff, branches = tree
    values = [utility(child) for _, child in branches] or [Fraction(0)]
    return (payoff or 0) + {"1": max(values), "2": min(values)}.get(kind, sum(values) / len(values))


@given(trees)
def test_any_tree_keeps_its_value(tmp_path_factory, tree):
    game = game_of(HEADING + written(tree, {}, []), tmp_path_factory.mktemp("efg"))
    low, high = game.min_utility(), game.max_utility()
    value = low + (high - low) * exact_value(game.new_initial_state(), 0) if low < high else low
    assert value == pytest.approx(float(utility(tree)), abs=1e-9)


@given(
    st.lists(
        st.sampled_from(
            ["p", "c", "t", '""', '"', "{", "}", "0", "1", "2", "-1", "1/0", "1e999", ","]
        ),
        max_size=25,
    )
)
def test_any_text_is_a_game_or_an_input_error(tmp_path_factory, words):
    with contextlib.suppress(InputError):
        assert game_of(HEADING + " ".join(words), tmp_path_factory.mktemp("efg")).num_players() == 2


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (
            HEADING + f'p "" 1 1 "" {{ "a" "b" }} 0\np "" 2 1 "" {{ "x" "y" }} 0\n'
            f'{WIN}{LOSS}p "" 2 1 0\n{LOSS}{WIN}',
            "hidden information.*line 3 from line 6",
        ),
        (
            HEADING + f'p "" 1 1 "" {{ "a" "b" }} 0\nt "" 5\n{WIN}',
            "line 3: outcome 5 is described nowhere",
        ),
        (
            HEADING + f'p "" 1 1 "" {{ "a" "b" }} 0\n{WIN}',
            "line 3: expected a node.*the end of the file",
        ),
        (HEADING + WIN + LOSS, "line 3: expected the end of the file"),
        (HEADING + f'c "" 1 "" {{ "a" 0.5 "b" 0.6 }} 0\n{WIN}{LOSS}', "line 2: probabilities"),
        (HEADING + 'p "" 3 1 "" { "a" } 0', "a player from 1 to 2"),
        (HEADING + 't "" 1 "" { 1 }', "1 payoffs. Give 2"),
        ('NFG 1 R "" { "A" "B" }', "line 1: expected the heading"),
        (HEADING + 'p "" 1 1 "" { "a" } 0\n' * 10_001 + WIN, "10,000 moves deep"),
    ],
    ids=lambda value: value[:20],
)
def test_a_refusal_gives_the_true_reason(text, message, tmp_path, capfd):
    with pytest.raises(InputError, match=message):
        require_supported(game_of(text, tmp_path))
    assert capfd.readouterr() == ("", "")


def test_three_players_keep_their_own_payoffs(tmp_path):
    text = 'EFG 2 R "" { "A" "B" "C" } p "" 3 1 "" { "a" "b" } 1 "" { 1 0 0 }'
    text += ' t "" 0 t "" 2 "" { 1 2 4 }'
    game = game_of(text, tmp_path)
    for each in (game, efg_games.game_of(efg_games.tree_of(game))):
        start = each.new_initial_state()
        assert start.current_player() == 2
        assert [start.child(a).returns() for a in start.legal_actions()] == [[1, 0, 0], [2, 2, 4]]


def test_information_sets_are_kept_for_a_tournament(tmp_path):
    second = f'p "" 2 7 "" {{ "x" "y" }} 0\n{WIN}{LOSS}'
    game = game_of(HEADING + 'p "" 1 1 "" { "a" "b" } 0\n' + 2 * second, tmp_path)
    for each in (game, efg_games.game_of(efg_games.tree_of(game))):
        start = each.new_initial_state()
        assert len({start.child(a).information_state_string() for a in start.legal_actions()}) == 1


def test_the_deepest_game_loads(tmp_path):
    game = game_of(HEADING + 'p "" 1 1 "" { "a" } 0\n' * 10_000 + WIN, tmp_path)
    assert game.max_game_length() == 10_000


def test_ids_are_openspiels_wherever_it_reads_the_file_rightly(tmp_path):
    text = f'{HEADING}p "" 1 1 "" {{ "l" "" }} 0\np "" 2 1 "" {{ "m" "l" }} 0\n{WIN}{LOSS}{WIN}'
    ours, theirs = (
        game.new_initial_state() for game in (game_of(text, tmp_path), pyspiel.load_efg_game(text))
    )
    assert ours.child(0).legal_actions() == theirs.child(0).legal_actions() == [0, 2]
    assert ours.child(0).child(2).returns() == theirs.child(0).child(2).returns()


def test_a_game_that_openspiel_misread_is_refused():
    with pytest.raises(InputError, match="equal labels"):
        spiel_bai.make_bot("bai", pyspiel.load_efg_game(HEADING + TWINS))


@pytest.mark.parametrize(("version", "result"), [(1, "A draw."), (2, "You win!")])
def test_a_saved_game_keeps_its_moves_where_labels_repeat(version, result, monkeypatch):
    monkeypatch.chdir("tests/samples")
    assert result in command("play", f"saved_efg_game_v{version}.json").stdout


def test_a_tournament_of_version_1_keeps_its_moves_where_labels_repeat(monkeypatch):
    monkeypatch.chdir("tests/samples")
    for game in range(4):
        record = json.loads(
            command("report", "efg_tournament_v1", "--replay", game, "--json").stdout
        )
        state = load_game(record["game"]).new_initial_state().child(*record["actions"])
        assert state.returns() == record["returns"]
