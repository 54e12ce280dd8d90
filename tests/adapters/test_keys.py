import pickle
import random

import pyspiel
import pytest
from hypothesis import Phase, given, settings
from hypothesis import strategies as st

from spiel_bai.adapters.keys import state_key
from spiel_bai.games.spec.registry import GAMES as HOMES
from spiel_bai.games.spec.registry import spec_of

VARIANTS = {
    "2048": ["max_tile=16"],
    "amazons": ["board_size=6", "board_size=8"],
    "backgammon": ["scoring_type=full_scoring", "max_player_turns=4"],
    "breakthrough": ["", "rows=4,columns=3", "rows=6,columns=2"],
    "catch": [""],
    "checkers": ["", "rows=8,columns=4", "rows=7,columns=7"],
    "cliff_walking": ["horizon=12"],
    "clobber": ["", "rows=3,columns=3", "rows=2,columns=5"],
    "connect_four": ["", "rows=3,columns=3,x_in_row=3", "rows=2,columns=3"],
    "dots_and_boxes": ["", "num_rows=1,num_cols=3,utility_margin=true"],
    "einstein_wurfelt_nicht": [""],
    "gomoku": [
        "size=5,connect=4",
        "size=3,connect=3,wrap=true",
        "size=3,dims=3,connect=3,anti=true",
    ],
    "havannah": ["board_size=2,swap=true", "board_size=3", "board_size=4,ansi_color_output=true"],
    "hex": [
        "board_size=5",
        "board_size=3,swap=true",
        "num_rows=4,num_cols=2,swap=true",
        "num_rows=2,num_cols=4,string_rep=explicit",
    ],
    "mancala": [""],
    "mnk": ["m=4,n=3,k=3", "m=2,n=3,k=4"],
    "morpion_solitaire": [""],
    "nim": ["", "pile_sizes=2;3;4,is_misere=false"],
    "nine_mens_morris": [""],
    "othello": [""],
    "pentago": ["", "ansi_color_output=true"],
    "pig": [
        "winscore=10,horizon=12",
        "winscore=3,horizon=9,piglet=true",
        "winscore=6,horizon=14,diceoutcomes=3,players=3",
        "winscore=4,horizon=24,diceoutcomes=2,players=10",
    ],
    "quoridor": [
        "board_size=3",
        "board_size=3,players=3,wall_count=0",
        "board_size=4,players=4,wall_count=0",
        "board_size=4,wall_count=1,ansi_color_output=true",
    ],
    "tic_tac_toe": [""],
    "ultimate_tic_tac_toe": [""],
    "xiangqi": [""],
    "y": ["board_size=4", "board_size=6,ansi_color_output=true"],
    "yacht": [
        "num_dice=2,dice_sides=2",
        "num_dice=2,dice_sides=2,players=1",
        "num_dice=1,dice_sides=2,players=3",
        "num_dice=3,dice_sides=3,rolls_per_turn=2,sort_dice=true",
    ],
}
GAMES = [f"{name}({variant})" for name, variants in VARIANTS.items() for variant in variants]


def play(game, actions, start=None):
    game = pyspiel.load_game(game) if isinstance(game, str) else game
    state = game.new_initial_state() if start is None else game.new_initial_state(start)
    for action in actions:
        action = state.string_to_action(action) if isinstance(action, str) else action
        assert action in state.legal_actions()
        state.apply_action(action)
    return state


def outlook(state):
    return (
        state.current_player(),
        state.legal_actions(),
        state.chance_outcomes() if state.is_chance_node() else None,
        state.returns() if state.is_terminal() else None,
    )


def assert_same_future(first, second, rng):
    histories = first.history(), second.history()
    first, second = first.clone(), second.clone()
    while True:
        seen = outlook(first)
        assert seen == outlook(second), f"futures differ after {histories}"
        if first.is_terminal():
            return
        action = rng.choice(seen[1])
        first.apply_action(action)
        second.apply_action(action)


def random_history(game, rng):
    state = game.new_initial_state()
    while not state.is_terminal():
        state.apply_action(rng.choice(state.legal_actions()))
    return state.history()


def merged_pairs(root, key, rng):
    """Search below `root` with a few favoured actions, so that lines meet even in wide games."""
    salt = rng.getrandbits(32)
    seen, layer, pairs = {key(root): root}, [root], []
    for _ in range(12):
        following = []
        for state in layer[:24]:
            for action in sorted(set(state.legal_actions()), key=lambda a: hash((salt, a)))[:3]:
                child = state.child(action)
                twin = seen.setdefault(key(child), child)
                if twin is child:
                    following.append(child)
                else:
                    pairs.append((twin, child))
        layer = following
    return pairs


def count_checked_merges(game, key):
    checked = []

    @settings(
        derandomize=True,
        deadline=None,
        max_examples=8,
        phases=[Phase.generate],
        report_multiple_bugs=False,
    )
    @given(seed=st.integers(0, 2**32))
    def check(seed):
        rng = random.Random(seed)
        history = random_history(game, rng)
        # Openings hold the swap rules, and endings the move limits and final positions.
        for ply in (0, rng.randrange(len(history)), max(0, len(history) - 8)):
            root = play(game, history[:ply])  # Morpion's clones point into it, so it must live.
            pairs = merged_pairs(root, key, rng)
            for first, second in pairs:
                assert outlook(first) == outlook(second), "futures differ at once"
                assert first.history() != second.history()[: len(first.history())], "a cycle"
            for first, second in rng.sample(pairs, min(len(pairs), 4)):
                assert_same_future(first, second, rng)
                checked.append(first)

    check()
    return len(checked)


def test_every_key_has_a_case():
    assert VARIANTS.keys() == {name for name in HOMES if spec_of(pyspiel.load_game(name)).key}


@pytest.mark.parametrize(
    "spec", [pytest.param(g, marks=[pytest.mark.slow] * ("morpion" in g)) for g in GAMES]
)
def test_equal_keys_have_equal_futures(spec):
    game = pyspiel.load_game(spec)
    assert count_checked_merges(game, spec_of(game).key) > 0


@pytest.mark.parametrize(
    "spec",
    [
        "amazons(board_size=6)",
        "checkers(rows=8,columns=4)",
        "einstein_wurfelt_nicht",
        "pig(winscore=10,horizon=12)",
        "quoridor(board_size=3)",
        "yacht(num_dice=2,dice_sides=2)",
    ],
)
def test_the_search_exposes_a_naive_key(spec):
    with pytest.raises(AssertionError, match=r"futures differ|a cycle"):
        count_checked_merges(pyspiel.load_game(spec), lambda s: (str(s), s.current_player()))


@pytest.mark.parametrize(
    ("spec", "first", "second"),
    [
        ("dots_and_boxes", [11, 4, 3, 10, 2, 8, 9, 5], [9, 11, 4, 2, 3, 5, 10, 8]),
        ("amazons", [60, 15, 5, 30, 10, 0, 15], [60, 65, 5, 30, 10, 0, 65]),
        ("einstein_wurfelt_nicht", [28, 0, 1], [28, 0, 0]),
        ("banqi", [0], [1]),
        ("2048", [0, 2, 3, 3], [2, 10, 0, 1]),  # Only the 4 on a1 or that on b1 was just merged.
        ("go(board_size=3)", [9, 8, 1], [1, 8, 9]),
        ("pig(winscore=10,horizon=12)", [0, 0, 0, 0], [1, 1, 1, 1]),
        (
            "chess",
            ["Nf3", "Nf6", "Ng1", "Ng8", "Nf3", "Nf6", "Ng1", "Ng8"],
            ["Nf3", "Nf6", "Nd4", "Nd5", "Nf3", "Nf6", "Ng1", "Ng8"],
        ),
        ("pig(winscore=10)", [], [1, 1]),
    ],
)
def test_lookalikes_stay_apart(spec, first, second):
    first, second = play(spec, first), play(spec, second)
    assert str(first) == str(second)
    assert state_key(first) != state_key(second)


@pytest.mark.parametrize(
    ("spec", "first", "second"),
    [
        ("tic_tac_toe", [0, 4, 8], [8, 4, 0]),
        ("y(board_size=4)", [0, 1, 2], [2, 1, 0]),
        ("havannah(board_size=3,swap=true)", [0, 0, 1, 2, 6], [0, 0, 6, 2, 1]),
        ("pig(winscore=10)", [0, 0, 1], [1, 1]),
    ],
)
def test_transpositions_merge(spec, first, second):
    assert state_key(play(spec, first)) == state_key(play(spec, second))


def test_labels_beyond_ascii():
    game = pyspiel.load_game("breakthrough(rows=4,columns=40)")
    root = game.new_initial_state()
    keys = {state_key(root.child(action)) for action in root.legal_actions()}
    assert len(keys) == len(root.legal_actions())


@pytest.mark.parametrize(
    ("spec", "first", "second"),
    [
        ("chess", "4k3/8/8/8/8/8/8/R3K3 w - - 0 1", "4k3/8/8/8/8/8/8/Q3K3 w - - 0 1"),
        ("clobber(rows=2,columns=2)", "0xo..", "1xo.."),
        ("clobber(rows=2,columns=2)", "0x..o", "1x..o"),  # One final board, opposite winners.
        ("dots_and_boxes", "100000000000", "010000000000"),
    ],
)
def test_start_positions_stay_apart(spec, first, second):
    first, second = play(spec, [], first), play(spec, [], second)
    assert state_key(first) != state_key(second)
    assert state_key(first) == state_key(first.clone())


def test_start_positions_stay_apart_once_their_difference_is_captured():
    first, second = (play("chess", ["Rxa2"], f"4k3/8/8/8/8/8/{p}7/R3K3 w - - 0 1") for p in "nb")
    assert (str(first), first.history()) == (str(second), second.history())
    assert state_key(first) != state_key(second)


class Tally(pyspiel.State):
    def __init__(self, game, total):
        super().__init__(game)
        self.total = total

    def current_player(self):
        return self.move_number() % 2

    def is_terminal(self):
        return False

    def _legal_actions(self, player):
        return list(range(9))

    def _apply_action(self, action):
        self.total += action


class ShownTally(Tally):
    def __str__(self):
        return str(self.total)


class Namesake(pyspiel.Game):
    def __init__(self, state_type):
        info = pyspiel.GameInfo(9, 0, 2, -1.0, 1.0, 0.0, 9)
        super().__init__(pyspiel.load_game("tic_tac_toe").get_type(), info, {})
        self.state_type = state_type

    def new_initial_state(self, start="0"):
        return self.state_type(self, int(start))


@pytest.mark.parametrize("state_type", [Tally, ShownTally])
def test_a_python_game_with_a_borrowed_name_merges_nothing(state_type):
    game = Namesake(state_type)
    state = play(game, [0, 4, 8])
    assert spec_of(game).key is None
    assert state_key(state) != state_key(play(game, [8, 4, 0]))
    assert state_key(play(game, [], "1")) != state_key(play(game, [], "2"))
    assert pickle.loads(pickle.dumps(state_key(state))) == state_key(state.clone())


@pytest.mark.parametrize(
    "spec",
    [
        "misere(game=tic_tac_toe())",
        "zerosum(game=tic_tac_toe())",
        "cached_tree(game=tic_tac_toe())",
        "add_noise(epsilon=0.1,seed=1,game=tic_tac_toe())",
        "start_at(history=1;2,game=tic_tac_toe())",
    ],
)
def test_a_wrapper_merges_nothing(spec):
    game = pyspiel.load_game(spec)
    assert spec_of(game).key is None
    assert state_key(play(game, [0, 4, 8])) != state_key(play(game, [8, 4, 0]))


def test_efg_and_matrix_games_cannot_borrow_a_key():
    efg = pyspiel.load_efg_game(
        'EFG 2 R "nim" { "A" "B" } ""\n'
        'p "" 1 1 "" { "l" "r" } 0\n'
        't "" 1 "" { 1, -1 }\n'
        't "" 2 "" { -1, 1 }\n'
    )
    assert spec_of(efg).key is None
    assert state_key(play(efg, [0])) != state_key(play(efg, [1]))
    assert spec_of(pyspiel.create_matrix_game("nim", "", ["a"], ["b"], [[1]], [[-1]])).key is None


@pytest.mark.parametrize("spec", [*VARIANTS, "backgammon", "chess", "go", "hive", "negotiation"])
def test_keys_survive_cloning_and_pickling(spec):
    state = play(spec, [])
    for _ in range(4):
        key = state_key(state)
        assert {key} == {state_key(state.clone()), pickle.loads(pickle.dumps(key))}
        if not state.is_terminal():
            state.apply_action(state.legal_actions()[0])
