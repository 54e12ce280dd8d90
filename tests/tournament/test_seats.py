"""Tournaments in games that are not two-player zero-sum, or that hide something."""

import csv
import json
import shutil
from pathlib import Path

import pyspiel
import pytest

from spiel_bai import InputError, read_tournament, run_tournament
from spiel_bai.apps.web.runs import WatchedRun
from spiel_bai.reports.page_replays import Replays
from spiel_bai.reports.standings import section_grids, standings_grid
from spiel_bai.tournament.plan import planned
from spiel_bai.tournament.stored_game import is_stored_game
from tests.apps.cli.runner import spiel_bai

BOTS = "tests.tournament.seat_bots"
FIRST, LAST = f"{BOTS}:Seated", f"{BOTS}:Seated(move=-1)"
SAMPLE = Path("tests/samples/tournament_v8")
PIG = "pig(players=3,winscore=6,horizon=12)"
GAMES = [PIG, "catch", "kuhn_poker", "tiny_hanabi", "negotiation", "cliff_walking(horizon=8)"]
# The first seat always gets more than the second, but each gets more by its last move.
TRADE = """EFG 2 R "" { "A" "B" } ""
p "" 1 1 "" { "a" "b" } 0
p "" 2 1 "" { "c" "d" } 0
t "" 1 "" { 10, 1 }
t "" 2 "" { 10, 3 }
p "" 2 2 "" { "c" "d" } 0
t "" 3 "" { 14, 1 }
t "" 4 "" { 14, 3 }
"""


@pytest.fixture(scope="module")
def results(tmp_path_factory):
    folder = tmp_path_factory.mktemp("seats")
    (folder / "trade.efg").write_text(TRADE)
    games = [*GAMES, str(folder / "trade.efg")]
    return run_tournament(games, {"a": FIRST, "b": LAST}, pairs=6, jobs=1, out=folder / "run")


def games_of(results, name):
    return sorted((g for g in results.games() if g["game"] == name), key=lambda g: g["id"])


def standings_in(results, name):
    return next(each.standings for each in results.sections if each.game.endswith(name))


def test_the_lone_seat_rotates_and_each_seat_has_its_own_bot(results):
    assert results.faults == ()
    seatings = [[0, 1, 1], [1, 0, 0], [1, 0, 1], [0, 1, 0], [1, 1, 0], [0, 0, 1]]
    assert [game["entries"] for game in games_of(results, PIG)] == 2 * seatings
    assert [game["lone_seat"] for game in games_of(results, PIG)] == 2 * [0, 0, 1, 1, 2, 2]


def test_a_mean_return_is_that_of_the_bots_seats_in_its_games(results):
    for name in GAMES:
        for entry, standing in enumerate(standings_in(results, name)):
            seats = [
                [r for r, e in zip(game["returns"], game["entries"], strict=True) if e == entry]
                for game in games_of(results, name)
            ]
            means = [sum(own) / len(own) for own in seats if own]
            assert standing.mean_return == pytest.approx(sum(means) / len(means))
            assert standing.games == len(means) == standing.wins + standing.draws + standing.losses


def test_both_games_of_a_pair_have_one_deal_and_no_random_moves(results):
    for name, dealt in (("catch", 1), ("kuhn_poker", 2), ("tiny_hanabi", 2)):
        deals = [tuple(game["actions"][:dealt]) for game in games_of(results, name)]
        assert deals[::2] == deals[1::2]
        assert len(set(deals)) > 1
    assert {game["opening"] for game in results.games()} == {0}


def test_one_players_pair_goes_to_the_higher_return(results):
    returns = [game["returns"][0] for game in games_of(results, "catch")]
    pairs = list(zip(returns[::2], returns[1::2], strict=True))
    won, lost = sum(a > b for a, b in pairs), sum(a < b for a, b in pairs)
    assert won + lost
    assert standings_in(results, "catch")[0].pairs == (lost, 0, 6 - won - lost, 0, won)


def test_general_sum_bots_are_compared_in_the_same_seats(results):
    first, last = standings_in(results, "trade.efg")
    assert (first.mean_return, last.mean_return) == ((10 + 1) / 2, (14 + 3) / 2)
    assert (first.score, last.score, last.independent_pairs) == (0, 1, 1)
    assert any("trade.efg, 5 pairs only repeated" in each for each in results.warnings)


def test_partners_draw_and_the_report_says_why(results):
    assert [each.draws for each in standings_in(results, "tiny_hanabi")] == [12, 12]
    assert any("tiny_hanabi all seats" in each for each in results.warnings)
    assert not any("kuhn_poker" in each or "are distinct" in each for each in results.warnings)


def test_a_game_that_rolls_its_own_dice_is_dealt_and_replayed_by_its_seed(results):
    games = games_of(results, "negotiation")
    seeds = [game["game_seed"] for game in games]
    assert (seeds[::2], len(set(seeds))) == (seeds[1::2], 6)
    for game in games:
        state = pyspiel.load_game(
            "negotiation", {"rng_seed": game["game_seed"]}
        ).new_initial_state()
        for action in game["actions"]:
            state.apply_action(action)
        assert state.returns() == game["returns"]
    shown = spiel_bai("report", results.folder, "--replay", game["id"]).stdout
    assert next(line for line in str(state).splitlines() if "Item pool" in line) in shown
    with pytest.raises(InputError, match="own dice"):
        planned("negotiation", [FIRST, LAST], {"opening_plies": 2}, None)


def test_tables_lead_with_the_mean_return_unless_the_game_is_a_duel(results):
    assert not any("mean return" in heading for heading in standings_grid(results)[0])
    leads = ["mean return" in grid[0][1] for grid in section_grids(results)]
    assert leads == [True, True, False, True, True, True, True]
    assert [row[:2] for row in list(section_grids(results))[-1][1:]] == [["b", "8.5"], ["a", "5.5"]]


def test_exports_and_replays_have_every_seat(results, tmp_path):
    spiel_bai("report", results.folder, "--games-csv", tmp_path / "games.csv")
    rows = csv.DictReader((tmp_path / "games.csv").read_text().splitlines())
    for row, game in zip(rows, results.games(), strict=True):
        seat = int(row["first_seat"])
        assert (row["first"], row["second"]) == (("b", "a") if game["id"] % 2 else ("a", "b"))
        assert json.loads(row["returns"]) == game["returns"]
        assert float(row["first_return"]) == game["returns"][seat]
    replays = Replays(results)
    assert list(replays.problems) == ["negotiation"]
    assert {game["matchup"] for game in replays.games} >= {"a", "b in seat 2 against a"}
    with pytest.raises(InputError, match="hidden information"):
        WatchedRun(Path(results.folder)).game(games_of(results, "kuhn_poker")[0]["id"])


@pytest.mark.parametrize(
    "damage",
    [
        {"lone_seat": 3},
        {"lone_seat": 1},
        {"pairing": [0, 0]},
        {"scoring": "x"},
        {"returns": [0, 0]},
    ],
)
def test_a_line_whose_seats_do_not_fit_is_not_counted(results, damage):
    stored = games_of(results, PIG)[0]
    assert is_stored_game(stored, 2)
    assert not is_stored_game(stored | damage, 2)


def test_an_old_run_has_mean_returns():
    old = read_tournament("tests/samples/tournament_v1")
    own = (game for game in old.games() if 0 in game["entries"])
    returns = [game["returns"][game["entries"].index(0)] for game in own]
    assert old.standings[0].mean_return == pytest.approx(sum(returns) / len(returns))


def test_the_sample_of_version_8_resumes_in_the_middle_of_a_pair(tmp_path):
    shutil.copytree(SAMPLE, tmp_path / "run")
    games = [PIG, "catch", "negotiation"]
    resumed = run_tournament(games, ["random", "random"], pairs=3, jobs=1, out=tmp_path / "run")
    stored = list(resumed.games())
    assert stored[:9] == list(read_tournament(SAMPLE).games())
    assert [game["id"] for game in stored] == list(range(18))
    assert stored[9]["actions"][0] == stored[8]["actions"][0]  # The ball of catch.


def failing(game, how, out, **options):
    bots = [f"{BOTS}:Failing(how={how})", "random"]
    return run_tournament(game, bots, jobs=1, out=out, **options)


@pytest.mark.slow
@pytest.mark.parametrize("how", ["raise", "resign", "crash"])
def test_a_bots_own_fault_loses_the_pair_and_does_not_flatter_the_other(how, tmp_path):
    results = failing(["catch", "sheriff", "kuhn_poker(players=3)"], how, tmp_path, pairs=1)
    assert [section.standings[0].score for section in results.sections] == [0, 0, 0]
    assert {fault.name for fault in results.faults} == {results.standings[0].name}
    least = pyspiel.load_game("sheriff").min_utility()
    assert [each.mean_return for each in results.sections[1].standings] == [least, 0]


@pytest.mark.slow
def test_a_bots_own_exception_is_a_forfeit_even_where_the_resampler_is_broken(tmp_path):
    assert failing("hearts", "raise", tmp_path, pairs=1).standings[0].forfeits == 2


@pytest.mark.slow
@pytest.mark.parametrize("bot", ["raw_ismcts", "Resampling"])
def test_a_broken_resampler_stops_the_run_and_nobody_forfeits(bot, tmp_path):
    with pytest.raises(InputError, match=r"hearts.* is at fault.*resampl"):
        run_tournament("hearts", [f"{BOTS}:{bot}", "random"], pairs=4, jobs=1, out=tmp_path)
    assert read_tournament(tmp_path).faults == ()


@pytest.mark.slow
@pytest.mark.parametrize("game", ["catch", PIG, "first_sealed_auction(players=3)"])
def test_equal_bots_score_half(game, tmp_path):
    first = run_tournament(game, ["random", "random"], pairs=600, jobs=1, out=tmp_path).standings[0]
    assert first.score_low < 0.5 < first.score_high < first.score_low + 0.15


@pytest.mark.slow
def test_the_default_bots_suit_the_game_and_a_sequential_test_ends(tmp_path):
    command = ("--samples", 100, "--jobs", 1, "--sprt", "0,100", "--json", "--out", tmp_path)
    found = json.loads(spiel_bai("tournament", "blackjack", *command).stdout)
    assert [each["bot"] for each in found["standings"]] == ["ismcts", "random"]
    assert found["sprt"]["verdict"] == "H1"
    assert "only random can play" in spiel_bai("tournament", "hearts").stderr


@pytest.mark.slow
def test_budgets_are_plotted_by_the_mean_return(tmp_path):
    results = run_tournament("catch", ["mcts", "random"], budgets="2,200", jobs=1, out=tmp_path)
    axes = results.plot("budgets").axes[0]
    assert axes.get_ylabel() == results.plot().axes[0].get_xlabel() == "mean return"
    assert list(axes.lines[0].get_ydata()) == [s.standings[0].mean_return for s in results.sections]
    assert results.sections[1].standings[0].mean_return > 0.9


@pytest.mark.slow
@pytest.mark.parametrize("game", ["catch", "pig(players=3,winscore=20)"])
def test_select_finds_the_bot_that_searches(game):
    options = ("--against", "random", "--epsilon", 0.1, "--jobs", 1, "--json")
    found = json.loads(spiel_bai("select", game, "random", "mcts(samples=100)", *options).stdout)
    assert (found["chosen"], found["certified"]) == (["mcts(samples=100)"], True)
