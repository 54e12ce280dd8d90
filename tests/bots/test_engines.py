"""Engines that run as programs, sound and faulty. The scripts here speak just enough UCI."""

import pickle
import shutil

import psutil
import pyspiel
import pytest

from spiel_bai import InputError, make_bot, run_tournament
from spiel_bai.core.specs import with_caps
from tests.support import after, random_state

CHESS = pyspiel.load_game("chess")
STOCKFISH = shutil.which("stockfish") or shutil.which("/usr/games/stockfish")
SCRIPT = """#!/bin/sh
while read line; do
  echo "$line" >> "$0.log"
  case "$line" in
    uci) echo 'option name Skill Level type spin default 1 min 0 max 20'; {uci};;
    isready) echo readyok;;
    go*) {go};;
    quit) {quit};;
  esac
done
{end}
"""
SOUND = {"uci": "echo uciok", "go": "echo bestmove e2e4", "quit": "exit", "end": ""}


@pytest.fixture
def engine(tmp_path):
    """Writes a script, and checks afterwards that nothing that it started is left."""

    def write(text=SCRIPT, **changes):
        path = tmp_path / "engine"
        path.write_text(text.format(**SOUND | changes))
        path.chmod(0o755)
        return path

    yield write
    left = [each for each in psutil.process_iter(["cmdline"]) if str(tmp_path) in str(each.info)]
    assert all(each.status() == psutil.STATUS_ZOMBIE for each in psutil.wait_procs(left, 2)[1])


def test_the_conversation(engine):
    path = engine()
    bot = make_bot(f"uci(path={path},options=skill level:3,samples=7)", CHESS)
    state = after(CHESS)
    for move in ("a3", "a6"):
        state.apply_action(state.parse_move_to_action(move))
    assert state.action_to_string(bot.step(state)) == "e4"
    bot.restart()
    bot.close()
    assert path.with_suffix(".log").read_text().splitlines() == [
        "uci",
        "setoption name Skill Level value 3",
        "ucinewgame",
        "isready",
        f"position fen {after(CHESS)} moves a2a3 a7a6",
        "go nodes 7",
        "ucinewgame",
        "isready",
        "quit",
    ]


@pytest.mark.parametrize(
    ("go", "message"),
    [
        ("echo out of memory >&2; exit 3", "exited with status 3.*out of memory"),
        ("echo info string no network; exit 1", "status 1.*no network"),
        ("sleep 600 & exit 3", "exited with status 3"),
        ("kill -SEGV $$", "crashed"),
        ("sleep 600", "hung"),
        ("while :; do echo info depth 1; done", "hung"),
        ("yes | tr -d '\\n'", "hung"),
        ("echo bestmove e2e5", "illegal move 'e2e5'"),
        ("echo bestmove resign", "resigned"),
        ("echo bestmove", "named no move"),
        ("echo 'bestmove (none)'", "named no move"),
        ("echo info string a; echo info string no net; echo bestmove 0000", "said 'no net'"),
        ("printf 'bestmove \\377\\n'", "illegal move"),
    ],
)
@pytest.mark.slow
def test_an_engine_that_fails_raises(engine, go, message):
    bot = make_bot(f"uci(path={engine(go=go)},timeout=1)", CHESS)
    with pytest.raises(InputError, match=message):
        bot.step(after(CHESS))
    bot.close()


def test_arguments_reach_the_program_and_older_pickles_have_none(engine):
    path = engine(go='echo bestmove "${2:-e2e4}"')
    bot = make_bot(f"uci(path={path},args='two words' d2d4)", CHESS)
    assert after(CHESS).action_to_string(bot.step(after(CHESS))) == "d4"
    bot.close()
    del vars(bot._options)["args"]
    older = pickle.loads(pickle.dumps(bot))
    assert after(CHESS).action_to_string(older.step(after(CHESS))) == "e4"
    older.close()


@pytest.mark.parametrize(
    ("typed", "words"),
    [
        (r"-model C:\k\n.gz", ["-model", r"C:\k\n.gz"]),
        ("\\\\host\\nets ..\\a\\", [r"\\host\nets", "..\\a\\"]),
        (r""""C:\a b\c" 'D:\\e'""", [r"C:\a b\c", r"D:\\e"]),
        ('"a b" "c d"', ["a b", "c d"]),
        ('-config "a=1,b=2" ":)"', ["-config", "a=1,b=2", ":)"]),
        (r"C:\\k a\ b \"c \$d", [r"C:\k", "a b", '"c', "$d"]),
        ('"-a b"', ["-a", "b"]),
    ],
)
def test_arguments_keep_their_backslashes_and_what_is_quoted(engine, typed, words):
    path = engine(uci='printf "%s\\n" "$@" > "$0.args"; echo uciok')
    make_bot(with_caps(f"uci(path={path},args={typed})", {"samples": 1}), CHESS).close()
    assert path.with_suffix(".args").read_text().splitlines() == words


@pytest.mark.parametrize(
    ("typed", "value"),
    [
        (r"Path:C:\a;D:\b;Skill Level:3", r"C:\a;D:\b"),
        ('Path:"a;b,c";Skill Level:3', "a;b,c"),
        ("Skill Level:3;'Path:a;b)'", "a;b)"),
        (r"Skill Level:3;Path:C:\Files (x86)", r"C:\Files (x86)"),
        ('"Path:a;Skill Level:3"', "a"),
        ("[Path:Bob's,Skill Level:3]", "Bob's"),
        ('Path:"a";Skill Level:3', '"a"'),
    ],
)
def test_an_options_value_may_be_quoted(engine, typed, value):
    script = SCRIPT.replace("read line", "read -r line").replace('echo "$l', 'printf "%s\\n" "$l')
    path = engine(script, uci="echo option name Path type string; echo uciok")
    make_bot(with_caps(f"uci(options={typed},path={path})", {"samples": 1}), CHESS).close()
    assert set(path.with_suffix(".log").read_text().splitlines()[1:3]) == {
        f"setoption name Path value {value}",
        "setoption name Skill Level value 3",
    }


def test_an_engine_without_chess960_is_not_told_of_its_castling(engine):
    path, state = engine(), CHESS.new_initial_state("rk5r/8/8/8/8/8/4P3/RK5R w HAha - 0 1")
    state.apply_action(state.string_to_action("O-O"))
    state.apply_action(state.string_to_action("Rh7"))
    bot = make_bot(f"uci(path={path})", CHESS)
    assert state.action_to_string(bot.step(state)) == "e4"
    bot.close()
    assert "position fen rk6/7r/8/8/8/8/4P3/R4RK1 w - - " in path.with_suffix(".log").read_text()


def test_an_engine_that_died_is_started_again(engine):
    go = '[ -e "$0.died" ] && echo bestmove e2e4 || { touch "$0.died"; exit; }'
    bot = make_bot(f"uci(path={engine(go=go)})", CHESS)
    with pytest.raises(InputError, match="exited"):
        bot.step(after(CHESS))
    assert bot.step(after(CHESS)) == pickle.loads(pickle.dumps(bot)).step(after(CHESS))
    bot.close()


@pytest.mark.parametrize(
    ("changes", "options", "message"),
    [
        ({"text": "#!/no/such/interpreter\n"}, "", "interpreter"),
        ({"uci": ":"}, "timeout=0.3", "no answer to uci"),
        ({}, "options=Skil Level:3", "Did you mean Skill Level"),
        ({}, "options=Skill Level:21", "from 0 to 20"),
    ],
)
def test_an_engine_that_cannot_be_set_up_gives_one_error(engine, changes, options, message, capfd):
    with pytest.raises(InputError, match=message):
        make_bot(f"uci(path={engine(**changes)},{options})", CHESS)
    assert capfd.readouterr() == ("", "")


def test_dropping_a_bot_ends_an_engine_that_will_not_quit_and_its_children(engine):
    bot = make_bot(f"uci(path={engine(quit=':', end='(sleep 600; :) & sleep 600')})", CHESS)
    assert bot.step(after(CHESS)) in after(CHESS).legal_actions()


def test_an_engine_that_dies_forfeits_and_the_tournament_goes_on(engine, tmp_path_factory):
    bots, folder = [f"uci(path={engine(go='exit 3')})", "random"], tmp_path_factory.mktemp("run")
    results = run_tournament("chess", bots, pairs=3, out=folder, jobs=1)
    assert [len(fault.games) for fault in results.faults] == [6]


@pytest.mark.skipif(not STOCKFISH, reason="no stockfish")
def test_stockfish_behind_a_pipe_follows_castling_in_chess960(engine):
    game, path = pyspiel.load_game("chess(chess960=true)"), engine(f'tee "$0.log" | {STOCKFISH}\n')
    bot = make_bot(f"uci(path={path},samples=100)", game)
    states = (random_state(game, 60, seed) for seed in range(40))
    castled = [s for s in states if any(move.is_castling() for move in s.moves_history())]
    assert castled
    assert all(bot.step(state) in state.legal_actions() for state in castled)
    bot.close()
