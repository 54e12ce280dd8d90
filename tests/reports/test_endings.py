"""Every ending says why, and a winning line is marked."""

import random
import re

import pytest

from spiel_bai.adapters.game_strings import load_game
from spiel_bai.games.spec.registry import GAMES, spec_of
from spiel_bai.records.game_record import Result
from spiel_bai.records.positions import parse_position
from spiel_bai.records.turns import last_turn
from spiel_bai.reports.boards import board_view
from spiel_bai.reports.endings import reason_of
from spiel_bai.reports.frames import frame_after


def reason(end):
    return reason_of(Result("finished", end.returns()), end, ["One", "Two"])


def frame(name, text):
    game = load_game(name)
    position = parse_position(game, text)
    last = last_turn(position.start().state(game), position.actions)
    return frame_after(position.state(game), last)


@pytest.mark.parametrize("name", GAMES)
def test_each_game_says_why_it_ended(name):
    game, generator = load_game(name), random.Random(0)
    assert spec_of(game).finish is not None
    state = game.new_initial_state()
    while not state.is_terminal():
        state.apply_action(generator.choice(state.legal_actions()))
    assert reason(state).endswith(".")
    assert not re.search("returns|, or | or no ", reason(state))


@pytest.mark.parametrize(
    ("name", "moves", "words"),
    [
        ("chess", "k7/8/8/2Q5/8/8/8/K7 w - - 0 1 Qb6", "Stalemate"),
        ("chess", "k7/8/8/8/8/8/1q6/K7 w - - 0 1 Kxb2", "material"),
        ("chess", "k7/8/8/8/8/8/7R/K7 w - - 99 90 Rh3", "Fifty"),
        ("chess", "Nc3 Nc6 Nb1 Nb8 Nc3 Nc6 Nb1 Nb8", "three times"),
        ("go(board_size=3,komi=1.5)", "b2 pass pass", "Both sides passed. By area"),
        ("go(board_size=3,komi=1.5,max_game_length=3)", "b2 pass a1", "move limit, 3"),
        ("gomoku(size=5,connect=3,anti=true)", "a1 e5 a2 e3 a3", "One has 3 in a row"),
        ("mnk(m=2,n=2,k=3)", "a1 a2 b1 b2", "full"),
        ("antichess", "8/8/8/8/8/8/p7/R7 w - - 0 1 Rxa2", "no piece"),
        ("antichess", "8/8/8/8/p7/8/P7/8 w - - 0 1 a3", "no move"),
        ("shogi", 3 * "2h3h 8b7b 3h2h 7b8b ", "four times"),
        ("havannah(board_size=3)", "a1 c3 b1 d3 c1", "bridge"),
        ("havannah(board_size=3)", "a2 c3 b2 e5 b1 d4 c2 c4 d2", "fork"),
        ("havannah(board_size=3)", "b2 a1 c2 e5 d3 c1 d4 a3 c4 e3 b3", "ring"),
        ("cursor_go(board_size=3,komi=0.0)", "pass pass", "level"),
    ],
)
def test_the_reason_is_the_rule_that_applied(name, moves, words):
    game = load_game(name)
    assert words in reason(parse_position(game, moves).state(game))


@pytest.mark.parametrize(
    ("name", "moves", "line"),
    [
        ("connect_four", "0 0 1 1 2 2 6 2 3", "a1 b1 c1 d1"),
        ("tic_tac_toe", "b1 a1 c1 b2 a2 c3", "a1 b2 c3"),
        ("gomoku(size=5,connect=3,wrap=true)", "a1 c3 e1 c4 b1", "a1 b1 e1"),
        ("hex(board_size=3)", "a3 a1 c1 a2 c2 b1 c3", "c1 c2 c3"),
        ("y(board_size=2)", "a1 a2 b1", "a1 b1"),
        ("connect_four", "0 1", ""),
    ],
)
def test_the_winning_line_is_marked(name, moves, line):
    assert frame(name, moves)["winning"] == line.split()


def test_a_terminal_has_the_winning_line_in_brackets():
    game = load_game("connect_four")
    end = parse_position(game, "0 0 1 1 2 2 6 2 3").state(game)
    assert "[x x x x]" in board_view(end, ["d1"]).plain


@pytest.mark.parametrize(
    ("name", "moves", "origin"),
    [("chess", "e4 e5 Nf3 Nc6 Bc4 Bc5 O-O", "e1"), ("quoridor", "e8", "e9"), ("go", "d4", None)],
)
def test_a_frame_knows_where_the_last_move_came_from(name, moves, origin):
    assert frame(name, moves)["origin"] == origin
