"""One player, three or more, and general sums. Values come from plain recursion on OpenSpiel."""

import pickle
import random

import pyspiel
import pytest

import spiel_bai
from spiel_bai.adapters.game_strings import load_game
from spiel_bai.adapters.rollouts import chance_action, spread_of
from spiel_bai.adapters.scale import utility_range
from spiel_bai.adapters.support import action_lister
from tests.games.positions import play_moves
from tests.support import after, exact_value, random_state
from tests.trees import maximin_below, random_tree

BOTS = ["bai", "lucb", "racing", "mfuct"]
# Left pays the mover 4 if the second player helps, as it would, and 0 if not. Right pays 1.
TRUST = """EFG 2 R "" { "A" "B" } ""
p "" 1 1 "" { "trust" "keep" } 0
p "" 2 1 "" { "share" "spite" } 0
t "" 1 "" { 4 4 }
t "" 2 "" { 0 1 }
t "" 3 "" { 1 2 }
"""


def efg(tmp_path, text):
    (path := tmp_path / "game.efg").write_text(text)
    return load_game(str(path))


@pytest.mark.parametrize("name", BOTS)
def test_the_move_is_maximin_and_not_the_equilibrium(name, tmp_path):
    game = efg(tmp_path, TRUST)
    bot, state = spiel_bai.make_bot(name, game, 0), game.new_initial_state()
    decision = bot.search(state)
    assert (state.action_to_string(decision.action), decision.certified) == ("keep", True)
    trusted = state.child(state.legal_actions()[0])
    assert trusted.action_to_string(bot.step(trusted)) == "share"


@pytest.mark.parametrize("name", ["bai(epsilon=0)", "lucb(depth=9)", "racing(depth=9)", "mfuct"])
@pytest.mark.parametrize("players", [1, 2, 3])
def test_one_bot_proves_maximin_moves_in_every_seat(name, players):
    game = pyspiel.load_efg_game(random_tree(players, 4, random.Random(players)))
    bot, generator = spiel_bai.make_bot(name, game, 0, samples=20_000), random.Random(0)
    for _ in range(4):
        state = game.new_initial_state()
        while not state.is_terminal():
            if state.is_player_node():
                decision, seat = bot.search(state), state.current_player()
                values = {a: exact_value(state.child(a), seat) for a in state.legal_actions()}
                assert decision.certified
                assert values[decision.action] == pytest.approx(max(values.values()))
            state.apply_action(generator.choice(state.legal_actions()))


@pytest.mark.parametrize("name", ["lucb", "racing"])
@pytest.mark.parametrize("players", [2, 3])
def test_intervals_hold_the_maximin_of_the_rollouts(name, players):
    game = pyspiel.load_efg_game(random_tree(players, 5, random.Random(7)))
    bot = spiel_bai.make_bot(f"{name}(depth=2,epsilon=0.03,delta=0.01)", game, 0)
    for plies in range(3):
        state = random_state(game, plies, seed=plies)
        decision, seat = bot.search(state), state.current_player()
        values = [maximin_below(state.child(a), seat, 1) for a in state.legal_actions()]
        assert decision.certified
        assert values[state.legal_actions().index(decision.action)] >= max(values) - 0.03
        for move, value in zip(decision.moves, values, strict=True):
            assert move.lower - 1e-9 <= value <= move.upper + 1e-9


@pytest.mark.parametrize("kernel", [True, False])
@pytest.mark.parametrize("name", ["bai(epsilon=0)", "lucb(depth=20)"])
def test_pig_for_three_is_valued_for_the_seat_to_move(name, kernel):
    game = pyspiel.load_game("pig(players=3,winscore=4,diceoutcomes=2,horizon=7)")
    bot = spiel_bai.make_bot(name, game, 0, samples=20_000, kernel=kernel)
    for history in ([], [0, 1], [0, 1, 1], [0, 1, 1, 0, 0]):
        state = after(game, *history)
        for move in bot.search(state).moves:
            declared = exact_value(state.child(move.action), state.current_player())
            assert move.lower - 1e-9 <= (declared - 0.25) / 0.75 <= move.upper + 1e-9


def test_an_evaluator_gives_each_seat_its_own_utility():
    game = pyspiel.load_game("pig(players=3)")
    bot = spiel_bai.make_bot("lucb(depth=1,exact=true)", game, evaluator=lambda _: [1, -0.5, 0.25])
    values = [bot.search(after(game, *[1] * seat)).moves[0].value for seat in range(3)]
    assert values == pytest.approx([1, 0, 0.5])
    with pytest.raises(spiel_bai.InputError, match="a utility for each player"):
        spiel_bai.make_bot("bai", game, evaluator=lambda _: 0.0).search(after(game, 1))


def test_mcts_claims_no_proof_where_each_seeks_their_own(tmp_path):
    game = efg(tmp_path, TRUST)
    decision = spiel_bai.make_bot("mcts(samples=100)", game, 0).search(game.new_initial_state())
    assert (decision.action, decision.certified) == (0, False)


class Picking(pyspiel.Game):
    """Pick 0, 1 or 2 points twice. A first pick of 2 brings 4 more, and leaves no move."""

    def __init__(self, greatest=8.0):
        kind = pyspiel.load_game("cliff_walking").get_type()
        super().__init__(kind, pyspiel.GameInfo(3, 0, 1, 0.0, greatest, None, 2), {})

    def new_initial_state(self):
        return Picked(self)


class Picked(pyspiel.State):
    def __init__(self, game):
        super().__init__(game)
        self.picks = []

    def current_player(self):
        return pyspiel.PlayerId.TERMINAL if self.is_terminal() else 0

    def _legal_actions(self, player):
        return [] if self.picks == [2] else [0, 1, 2]

    def _apply_action(self, action):
        self.picks.append(action)

    def is_terminal(self):
        return len(self.picks) == 2

    def returns(self):
        return [sum(self.picks) + 4.0 * (self.picks == [2])]


def test_rewards_so_far_count_at_a_dead_end_and_in_a_key():
    bot = spiel_bai.make_bot("lucb(depth=2)", game := Picking(), key=lambda state: len(state.picks))
    assert [8 * move.value for move in bot.search(game.new_initial_state()).moves] == [2, 3, 6]


def test_a_score_needs_a_bound():
    with pytest.raises(spiel_bai.InputError, match="finite"):
        spiel_bai.make_bot("bai", Picking(float("inf")))


def played_alone(game, bot, seed=0):
    state, dice = game.new_initial_state(), random.Random(seed)
    while not state.is_terminal():
        state.apply_action(
            chance_action(state, dice) if state.is_chance_node() else bot.step(state)
        )
    return state.returns()[0]


@pytest.mark.parametrize("name", BOTS)
@pytest.mark.parametrize(("text", "best"), [("catch", 1), ("cliff_walking(width=5)", -6)])
def test_small_puzzles_are_played_perfectly(name, text, best):
    game = pyspiel.load_game(text)
    assert played_alone(game, spiel_bai.make_bot(name, game, 0, samples=20_000)) == best


@pytest.mark.parametrize("name", BOTS)
def test_2048_is_played_far_better_than_at_random(name):
    """Random play makes a 512 tile about once in 10,000 games. It takes over 4,000 points."""
    game = pyspiel.load_game("2048(max_tile=512)")
    assert played_alone(game, spiel_bai.make_bot(name, game, 0, samples=200)) > 3_800


def test_the_default_tolerance_fits_a_score_and_a_given_one_stands():
    game = pyspiel.load_game("2048")
    state, span = random_state(game, 40, seed=0), utility_range(game)[1]
    assert 700 < span * spread_of(game) < 1_800  # Random games score 1,090, give or take 530.
    fitted = pickle.loads(pickle.dumps(spiel_bai.make_bot("lucb", game, 0, samples=10**6)))
    given = spiel_bai.make_bot("lucb(epsilon=0.05)", game, 0)
    decision = fitted.search(state)
    assert decision.certified
    assert decision.samples > 20 * given.search(state).samples


def test_a_score_may_pass_the_greatest_that_openspiel_declares():
    game = pyspiel.load_game("2048(max_tile=8)")
    score = played_alone(game, spiel_bai.make_bot("bai(samples=200,kernel=false)", game, 0))
    assert game.max_utility() < score <= utility_range(game)[1]


def test_morpion_is_searched_after_its_first_state_is_gone():
    game = pyspiel.load_game("morpion_solitaire")
    bot, history = spiel_bai.make_bot("bai(samples=2)", game, 0), []
    for _ in range(3):
        history.append(bot.step(after(game, *history)))
    assert after(game, *history).returns() == [3]


def test_a_pawn_that_is_shut_in_has_no_move_and_one_in_a_corridor_has():
    game = load_game("quoridor(players=3,board_size=3)")
    assert action_lister(game)(play_moves(game, "b2v b2 a2v")) == []
    game, generator, lone = load_game("quoridor(players=4,board_size=5)"), random.Random(0), 0
    for _ in range(150):
        state = game.new_initial_state()
        while actions := action_lister(game)(state):
            lone += len(actions) == 1
            state.apply_action(generator.choice(actions))  # OpenSpiel would raise, or hang.
    assert lone > 100


@pytest.mark.parametrize("text", ["pig(players=3)", "catch"])
def test_learnt_values_need_two_players(text):
    game = pyspiel.load_game(text)
    for use in (
        lambda: spiel_bai.train(game),
        lambda: spiel_bai.make_bot("lucb(rollout=guided)", game),
    ):
        with pytest.raises(spiel_bai.InputError, match="two-player, zero-sum"):
            use()


def test_hangman_hides_its_word_whatever_it_declares():
    with pytest.raises(spiel_bai.InputError, match="hidden"):
        spiel_bai.make_bot("bai", load_game("python_hangman"))
