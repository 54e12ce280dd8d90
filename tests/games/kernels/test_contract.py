"""The one contract that every kernel must meet, with OpenSpiel as the oracle."""

import random
import subprocess
import sys

import numpy as np
import pyspiel
import pytest
from scipy import stats

import spiel_bai
from spiel_bai.adapters.kernel_simulator import covering_kernel
from spiel_bai.adapters.scale import utility_range
from spiel_bai.adapters.support import action_lister
from spiel_bai.compiled.interface import MARKS, PLIES, TERMINAL
from spiel_bai.games.spec.registry import GAMES
from tests.games.kernels.driver import Driver, moves_of
from tests.support import after, exact_value, random_state

VARIANTS = [
    *(name for name in GAMES if covering_kernel(pyspiel.load_game(name))),
    "2048(max_tile=8)",
    "2048(max_tile=32)",
    "2048(max_tile=32768)",
    "amazons(board_size=6)",
    "amazons(board_size=8)",
    "backgammon(scoring_type=full_scoring)",
    "backgammon(scoring_type=enable_gammons,max_player_turns=3)",
    "breakthrough(rows=6,columns=6)",
    "breakthrough(rows=3,columns=2)",
    "breakthrough(rows=10,columns=5)",
    "checkers(rows=10,columns=10)",
    "checkers(rows=7,columns=7)",
    "checkers(rows=9,columns=4)",
    "chinese_checkers(players=4,max_moves=40)",
    "clobber(rows=8,columns=8)",
    "clobber(rows=2,columns=3)",
    "connect_four(rows=7,columns=8)",
    "connect_four(rows=6,columns=9)",
    "connect_four(rows=4,columns=5)",
    "connect_four(rows=3,columns=4)",
    "dots_and_boxes(num_rows=1,num_cols=3)",
    "dots_and_boxes(num_rows=3,num_cols=2,utility_margin=true)",
    "dots_and_boxes(num_rows=6,num_cols=7)",
    "go(board_size=2,komi=0.0,max_game_length=60)",
    "go(board_size=3,komi=-1.0,max_game_length=99)",
    "go(board_size=5,komi=2.0)",
    "go(board_size=9)",
    "go(handicap=5,komi=0.5,max_game_length=40)",
    "gomoku(size=4,connect=4)",
    "gomoku(size=19,connect=6)",
    "havannah(board_size=2,swap=true)",
    "havannah(board_size=4,swap=true)",
    "havannah(board_size=10)",
    "hex(board_size=2)",
    "hex(board_size=2,swap=true)",
    "hex(board_size=5,string_rep=explicit)",
    "hex(board_size=9,swap=true)",
    "hex(board_size=8)",
    "hex(board_size=19)",
    "hex(num_rows=4,num_cols=20)",
    "hex(num_rows=9,num_cols=3)",
    "maedn(players=3)",
    "maedn(players=4)",
    "mnk(m=30,n=2,k=3)",
    "mnk(m=3,n=7,k=4)",
    "nim(pile_sizes=9;0;20;2;6,is_misere=false)",
    "oware(num_houses_per_player=2,num_seeds_per_house=2)",
    "oware(num_houses_per_player=3,num_seeds_per_house=9)",
    "oware(num_houses_per_player=8,num_seeds_per_house=2)",
    "pig(winscore=12,horizon=15)",
    "pig(winscore=4,diceoutcomes=3,piglet=true)",
    "pig(players=3,winscore=20)",
    "pig(players=4,winscore=6,horizon=20,piglet=true)",
    "pig(players=10)",
    "quoridor(players=3)",
    "quoridor(players=4,board_size=5,wall_count=4)",
    "quoridor(players=3,board_size=4,wall_count=3)",
    "quoridor(players=4,board_size=14,wall_count=30)",
    "y(board_size=3)",
    "y(board_size=12)",
    "yacht(players=3,dice_sides=3)",
    "yacht(players=10,num_dice=1,dice_sides=15,rolls_per_turn=1)",
]


def _value(state):
    game, own = state.get_game(), state.returns()[0]
    if game.num_players() == 1:
        return own / utility_range(game)[1]
    if game.num_players() > 2 and game.get_type().short_name != "yacht":
        return 1 / game.num_players() if own == 0 else float(own > 0)
    return 0.5 + own / (game.max_utility() - game.min_utility())


def _games_for(game, plies):
    """As many games as have at most about so many plies in all."""
    length = min(game.max_game_length(), 200) if game.num_players() == 1 else game.max_game_length()
    return min(max(plies // length, 3), 300)


@pytest.mark.parametrize("text", VARIANTS)
def test_plays_in_lockstep_with_openspiel(text):
    driver, generator, positions = Driver(text), random.Random(1), {}
    actions_of = action_lister(driver.game)
    for _ in range(_games_for(driver.game, 3000)):
        state = driver.game.new_initial_state()
        position = driver.enter(state)
        while actions_of(state):
            is_same_view = driver.game.num_players() <= 2 or state.current_player() <= 0
            if generator.random() < 0.2 and is_same_view:
                assert position.tolist() == driver.enter(state).tolist()
            key = spiel_bai.state_key(state)
            if not text.startswith("2048"):  # Its kernel tells apart some states that play alike.
                assert positions.setdefault(key, position.tobytes()) == position.tobytes()
            assert driver.legal(position) == moves_of(state)
            action = generator.choice(state.legal_actions())
            state.apply_action(action)
            expected = min(state.current_player(), 1) if actions_of(state) else TERMINAL
            assert driver.play(position, action) == expected
        assert driver.space.outcome[0] == _value(state)


def _have_one_law(first, second):
    if len({*first, *second}) > 30:
        return stats.ks_2samp(first, second).pvalue > 1e-5
    counts = np.array([[each.count(v) for v in {*first, *second}] for each in (first, second)])
    return stats.chi2_contingency(counts).pvalue > 1e-5


@pytest.mark.parametrize("text", VARIANTS)
def test_rollouts_have_the_law_of_random_moves(text):
    """Those moves are made by the kernel's `legal` and `play`, which the lockstep has checked."""
    driver = Driver(text)
    count = {"go": 30, "go(board_size=9)": 400}.get(text, 500 if "backgammon" in text else 3000)
    count = 300 if driver.game.num_distinct_actions() > 100 and "havannah" in text else count
    count = min(10**7 // driver.game.max_game_length() ** 2, 1000) if "quoridor" in text else count
    for plies in (0, 1, 16, 40, 90):
        position = driver.enter(state := random_state(driver.game, plies, seed=plies))
        theirs = driver.random_games(position, count)
        assert _have_one_law(driver.values(position, 2 * count), theirs)
        assert _have_one_law(driver.values(position, 2 * count, wants=PLIES), theirs)
        assert position.tolist() == driver.enter(state).tolist()


def _continuations(state):
    """Every way to the end: the moves as pairs of player and action, and player 0's value."""
    if state.is_terminal():
        yield (), (state.returns()[0] + 1) / 2
    for action in state.legal_actions():
        move = [(state.current_player(), action)] * state.is_player_node()
        for moves, value in _continuations(state.child(action)):
            yield (*move, *moves), value


@pytest.mark.parametrize("kernel", [True, False])
@pytest.mark.parametrize(
    ("text", "plies"),
    [
        ("tic_tac_toe", 3),
        ("clobber(rows=3,columns=3)", 1),
        ("breakthrough(rows=4,columns=2)", 1),
        ("othello", 54),
    ],
)
def test_marks_and_plies_are_those_of_a_real_game(text, plies, kernel):
    """A kernel need not mark or count a pass."""
    driver = Driver(text, kernel=kernel)
    state = random_state(driver.game, plies, seed=3)
    real = set()
    for moves, value in _continuations(state):
        moves = [move for move in moves if not kernel or (text, move[1]) != ("othello", 64)]
        real.add((frozenset(moves), len(moves), value))
    position = driver.enter(state)
    seen = {driver.rollout(position, MARKS | PLIES) for _ in range(200)}
    assert len(seen) > 2
    assert seen <= real


def test_marks_go_to_the_right_player_where_turns_do_not_alternate():
    driver = Driver("pig(winscore=4,horizon=5,diceoutcomes=2)", kernel=False)
    state = after(driver.game, 1)
    real = {(frozenset(moves), value) for moves, value in _continuations(state)}
    position = driver.enter(state)
    assert {driver.rollout(position, MARKS)[::2] for _ in range(500)} == real


@pytest.mark.parametrize("plies", [4, 5])
def test_hex_marks_and_counts_the_whole_fill(plies):
    driver = Driver("hex(board_size=9)")
    state = random_state(driver.game, plies, seed=0)
    marks, count, value = driver.rollout(driver.enter(state), MARKS | PLIES)
    assert sorted(action for _, action in marks) == state.legal_actions()
    assert count == len(marks)
    left = [[action for player, action in marks if player == seat] for seat in (0, 1)]
    while not state.is_terminal():
        state.apply_action(left[state.current_player()].pop())
    assert value == (state.returns()[0] + 1) / 2


def test_connect_four_counts_its_plies():
    driver, players = (
        Driver("connect_four"),
        [pyspiel.make_uniform_random_bot(n, n) for n in (0, 1)],
    )
    position, ends = (
        driver.enter(after(driver.game)),
        [after(driver.game) for _ in range(2000)],
    )
    ours = [driver.rollout(position, PLIES) for _ in ends]
    for seed, state in enumerate(ends):
        pyspiel.evaluate_bots(state, players, seed)
    assert all(value == plies % 2 or (value, plies) == (0.5, 42) for _, plies, value in ours)
    assert (
        stats.ttest_ind([each[1] for each in ours], [s.move_number() for s in ends]).pvalue > 1e-3
    )


def _uniform_mean(state):
    if state.is_terminal():
        return (state.returns()[0] + 1) / 2
    return np.mean([_uniform_mean(state.child(action)) for action in state.legal_actions()])


@pytest.mark.parametrize(
    ("text", "plies"),
    [
        ("tic_tac_toe", 2),
        ("hex(board_size=3)", 2),
        ("hex(board_size=3)", 3),
        ("clobber(rows=3,columns=3)", 0),
        ("breakthrough(rows=4,columns=2)", 0),
        ("connect_four(rows=4,columns=4)", 7),
        ("othello", 53),
        ("hex(board_size=2,swap=true)", 0),
        ("havannah(board_size=2,swap=true)", 1),
        ("go(board_size=2,komi=0.0,max_game_length=7)", 0),
        ("nim(pile_sizes=1;2;4)", 0),
        ("pig(winscore=4,horizon=6,diceoutcomes=3)", 0),
        ("y(board_size=3)", 1),
    ],
)
def test_rollout_means_equal_the_exact_ones(text, plies):
    driver = Driver(text)
    state = random_state(driver.game, plies, seed=3)
    position = driver.enter(state)
    mean = np.mean(driver.values(position, 20_000))
    assert mean == pytest.approx(_uniform_mean(state), abs=4 * 0.5 / 20_000**0.5)


@pytest.mark.parametrize(
    "text",
    [
        "connect_four(x_in_row=5)",
        "connect_four(rows=9,columns=9)",
        "gomoku(size=4,dims=3,connect=4)",
        "gomoku(size=7,wrap=true)",
        "go(board_size=4,max_game_length=-1)",
        "oware(num_houses_per_player=9)",
        "pig(players=10,winscore=129)",
        "clobber(rows=9,columns=9)",
        "chinese_checkers(players=3,max_moves=10001)",
    ],
)
def test_other_parameters_fall_back_to_openspiel(text):
    game = pyspiel.load_game(text)
    assert covering_kernel(game) is None
    assert (
        spiel_bai.make_bot("lucb(samples=20)", game).search(game.new_initial_state()).samples == 20
    )


@pytest.mark.parametrize("spec", ["bai", "lucb", "mfuct"])
def test_go_stones_that_were_set_up_by_hand_are_seen(spec):
    ((_, state),) = pyspiel.go.load_games_from_sgf_string("(;GM[1]SZ[5]KM[0.5]AB[aa][bb]AW[cc])")
    assert len(state.legal_actions()) == 23
    decision = spiel_bai.make_bot(spec, state.get_game(), 0, samples=300).search(state)
    assert [move.action for move in decision.moves] == state.legal_actions()


def test_a_history_with_an_illegal_move_is_left_to_openspiel():
    state = after("mancala", 9)  # It is the other player's house, and OpenSpiel does not mind.
    decision = spiel_bai.make_bot("bai(samples=50)", state.get_game(), 0).search(state)
    assert [move.action for move in decision.moves] == state.legal_actions()


@pytest.mark.parametrize("spec", ["lucb(depth=20)", "bai(epsilon=0)", "mfuct(exploration=3)"])
def test_searches_tell_apart_states_that_differ_only_in_history(spec):
    pig = "pig(diceoutcomes=2,winscore=4,horizon=7)"
    early, late = after(pig), after(pig, 1, 1, 1, 1)
    assert str(early) == str(late)
    for state in (early, late):
        decision = spiel_bai.make_bot(spec, state.get_game(), 0, samples=20_000).search(state)
        for move in decision.moves:
            exact = exact_value(state.child(move.action), 0)
            assert move.lower - 1e-9 <= exact <= move.upper + 1e-9


def test_a_kernel_is_imported_only_for_its_own_game():
    code = (
        "import sys, pyspiel, spiel_bai; spiel_bai.make_bot('bai', pyspiel.load_game('nim'));"
        "print(*(name for name in sys.modules if name.endswith('.kernel')))"
    )
    imported = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert sorted(imported) == ["spiel_bai.games.nim.kernel", "spiel_bai.games.spec.kernel"]
