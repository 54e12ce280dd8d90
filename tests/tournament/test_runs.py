"""Whole tournaments, on real worker processes."""

import errno
import json
import linecache
import shutil
import signal
import subprocess
import sys
import time

import filelock
import psutil
import pyspiel
import pytest

from spiel_bai import InputError, read_tournament, run_tournament
from tests.apps.cli.runner import spiel_bai
from tests.support import after

TOY = "tests.toys:first_mover"
PIG = "pig(winscore=10)"


def stored(folder):
    return sorted(
        map(json.loads, (folder / "games.jsonl").read_text().splitlines()),
        key=lambda game: game["id"],
    )


def played(folder):
    return [
        (game["id"], game["players"], game["actions"], game["returns"]) for game in stored(folder)
    ]


def run(folder, game=PIG, bots=("random", "mcts", "random"), **options):
    return run_tournament(
        game, bots, out=folder, **{"pairs": 3, "samples": 20, "jobs": 1, **options}
    )


@pytest.fixture(scope="module")
def unbroken(tmp_path_factory):
    folder = tmp_path_factory.mktemp("unbroken")
    run(folder)
    return folder


def test_pairs_swap_seats_and_share_their_opening_and_dice(unbroken):
    games = stored(unbroken)
    assert [game["id"] for game in games] == list(range(18))
    openings = [tuple(game["actions"][: game["opening"]]) for game in games]
    assert openings == [opening for opening in dict.fromkeys(openings) for _ in range(2)]
    for first, second in zip(games[::2], games[1::2], strict=True):
        assert first["entries"] == second["entries"][::-1]
        dice = [
            [step.action for step in after(PIG, *g["actions"]).full_history() if step.player < 0]
            for g in (first, second)
        ]
        assert all(a == b for a, b in zip(*dice, strict=False))
    assert all(after(PIG, *game["actions"]).returns() == game["returns"] for game in games)


def test_standings_count_the_stored_games(unbroken):
    standings = read_tournament(unbroken).standings
    assert [each.name for each in standings] == ["random #1", "mcts", "random #2"]
    for entry, standing in enumerate(standings):
        own = [
            g["returns"][g["entries"].index(entry)]
            for g in stored(unbroken)
            if entry in g["entries"]
        ]
        assert (standing.games, standing.wins, standing.losses) == (12, own.count(1), own.count(-1))
        assert standing.score_low < standing.score == pytest.approx(own.count(1) / 12)
    assert standings[1].elo == 0
    assert 0 < standings[1].samples_per_move <= 20


def test_a_torn_and_extended_run_on_two_jobs_is_the_unbroken_one(unbroken, tmp_path):
    run(tmp_path, pairs=2)
    text = (tmp_path / "games.jsonl").read_text()
    (tmp_path / "games.jsonl").write_text(text[: len(text) // 2])
    assert 0 < read_tournament(tmp_path).games_played < 12
    run(tmp_path, jobs=2)
    assert played(tmp_path) == played(unbroken)


def ends(process, polls=3000):
    """A zombie has ended too: in a container, nothing may ever reap an orphan."""
    for _ in range(polls):
        try:
            if process.status() == psutil.STATUS_ZOMBIE:
                return True
        except psutil.NoSuchProcess:
            return True
        time.sleep(0.02)
    return False


@pytest.mark.parametrize("how", [signal.SIGINT, signal.SIGKILL])
@pytest.mark.slow
def test_a_killed_run_leaves_no_worker_and_resumes(how, tmp_path):
    bots = [f"{TOY}(pause=0.02)", "random"]
    command = [
        sys.executable,
        "-m",
        "spiel_bai",
        "tournament",
        "tic_tac_toe",
        *bots,
        "--pairs",
        "12",
        "--jobs",
        "1",
        "--out",
        tmp_path,
    ]
    with subprocess.Popen(
        command, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True
    ) as process:
        while (process.poll() is None and not (tmp_path / "games.jsonl").exists()) or not stored(
            tmp_path
        ):
            time.sleep(0.02)
        children = psutil.Process(process.pid).children(recursive=True)
        process.send_signal(how)
        assert "Traceback" not in process.communicate(timeout=60)[1]
    assert children
    assert all(map(ends, children))
    before = played(tmp_path)
    results = run(tmp_path, "tic_tac_toe", bots, pairs=12, samples=None)
    assert len(before) < results.games_played == len(stored(tmp_path)) == 24
    assert played(tmp_path)[: len(before)] == before
    assert results.faults == ()


@pytest.mark.parametrize(
    ("fault", "cause"),
    [
        ("raise", "ZeroDivisionError"),
        ("segfault", "SIGSEGV"),
        ("exit", "status 7"),
        ("sys_exit", "SystemExit"),
        ("hang", "hung"),
        ("illegal", "illegal move 99"),
        ("array", "illegal move array"),
    ],
)
@pytest.mark.slow
def test_a_faulty_bot_forfeits_and_the_run_goes_on(fault, cause, tmp_path):
    bots, limit = ["random", f"{TOY}(fault={fault})"], 1 if fault == "hang" else None
    results = run(tmp_path, "tic_tac_toe", bots, pairs=1, move_timeout=limit)
    assert [(each.wins, each.forfeits) for each in results.standings] == [(2, 0), (0, 2)]
    assert [(cause in each.cause, each.games) for each in results.faults] == [(True, (0, 1))]
    assert [len(game["actions"]) for game in stored(tmp_path)] == [3, 2]


def test_tracebacks_are_stored_and_grouped_by_the_line_that_raised(tmp_path, capfd):
    results = run(tmp_path, "tic_tac_toe", ["tests.toys:forgetful", "random"])
    assert "RestartAt" not in capfd.readouterr().err
    assert len({game["forfeit"]["cause"] for game in stored(tmp_path)}) == 6
    assert sorted(fault.games for fault in results.faults) == [(0, 2, 4), (1, 3, 5)]
    for fault in read_tournament(tmp_path).faults:
        path, line = fault.location.split(", line ")
        source = linecache.getline(path, int(line)).strip()
        assert source.startswith("return {}[")
        assert source in fault.traceback
        assert "referee" not in fault.traceback
    report = spiel_bai("report", tmp_path, "--html", tmp_path / "page.html", columns=300).stdout
    assert fault.location in report
    assert "Traceback" in (tmp_path / "page.html").read_text()
    assert "Traceback" in spiel_bai("report", tmp_path, "--replay", 0).stdout


def test_a_bot_that_cannot_be_built_fails_before_game_one(tmp_path):
    with pytest.raises(InputError, match=r"Cannot build 'tests\.toys:unbuildable'.*no weights"):
        run(tmp_path / "run", bots=["random", "random", "tests.toys:unbuildable"])
    assert not (tmp_path / "run").exists()


def test_a_gauntlet_over_several_games_tells_bots_of_every_move(tmp_path):
    bots = ["tests.toys:stateful", "random", TOY]
    results = run(tmp_path, ["tic_tac_toe", "connect_four"], bots, gauntlet=True)
    assert [each.games for each in results.standings] == [24, 12, 12]
    assert results.faults == ()
    assert results.standings[1].elo is not None
    assert {match.game for match in results.matches} == {None, "tic_tac_toe", "connect_four"}


def test_an_imported_game_that_never_ends_is_cut_short(tmp_path):
    results = run(
        tmp_path, "test_treadmill", [TOY, TOY], imports=["tests.toys"], max_plies=9, pairs=9
    )
    assert results.standings[0].cut_short == results.standings[0].draws == 18
    assert {game["ending"] for game in stored(tmp_path)} == {"cut_short"}


def test_too_few_openings_and_too_many_jobs_are_said(tmp_path):
    (tmp_path / "book.txt").write_bytes(
        "Openings\r\n# two\r\ncentre: 3 3\r\n\r\n2,\t4,,\r\n".encode("utf-16")
    )
    options = {"openings": tmp_path / "book.txt", "samples": None, "jobs": psutil.cpu_count() + 1}
    results = run(tmp_path / "run", "connect_four", [TOY, TOY], opening_order="file", **options)
    assert [game["actions"][:2] for game in stored(tmp_path / "run")[::2]] == [
        [3, 3],
        [2, 4],
        [3, 3],
    ]
    for warning, words in zip(
        results.warnings, ("cores", "2 for 3 pairs", "4 of the 6 games"), strict=True
    ):
        assert words in warning


def test_sprt_stops_at_the_same_game_on_any_jobs(tmp_path):
    runs = [
        run(tmp_path / str(n), "tic_tac_toe", ["mcts", "random"], sprt=(0, 50), pairs=500, jobs=n)
        for n in (1, 2)
    ]
    assert runs[0].sprt.verdict == "H1"
    assert runs[0].games_played < 200
    assert played(tmp_path / "1") == played(tmp_path / "2")


def test_a_folder_is_not_shared(unbroken):
    before = played(unbroken)
    with pytest.raises(InputError, match="other settings: seed is 0 there, not 1"):
        run(unbroken, seed=1)
    with (
        filelock.FileLock(unbroken / ".lock"),
        pytest.raises(InputError, match="Another tournament"),
    ):
        run(unbroken)
    assert played(unbroken) == before


def test_a_full_disk_is_reported(tmp_path, monkeypatch):
    def fail(descriptor):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr("os.fsync", fail)
    with pytest.raises(InputError, match="No space left on device"):
        run(tmp_path)


def test_a_damaged_line_is_named(unbroken, tmp_path):
    shutil.copytree(unbroken, tmp_path, dirs_exist_ok=True)
    lines = (tmp_path / "games.jsonl").read_text().splitlines()
    (tmp_path / "games.jsonl").write_text("\n".join([lines[0], '{"id": 1}', *lines[2:]]))
    with pytest.raises(InputError, match="line 2 is not a whole game"):
        read_tournament(tmp_path)


@pytest.mark.parametrize("version", [1, 2])
def test_the_stored_sample_of_each_version_opens_and_resumes(version, tmp_path):
    shutil.copytree(f"tests/samples/tournament_v{version}", tmp_path, dirs_exist_ok=True)
    before = played(tmp_path)
    assert read_tournament(tmp_path).games_played == len(before) == 12
    run(tmp_path, "connect_four", ["lucb", "mcts", f"{TOY}(fault=raise)"], pairs=3, samples=100)
    assert played(tmp_path)[:12] == before
    assert len(stored(tmp_path)) == 18
    assert sum(len(fault.games) for fault in read_tournament(tmp_path).faults) == 12


@pytest.mark.skipif(
    not (shutil.which("stockfish") or shutil.which("/usr/games/stockfish")), reason="no stockfish"
)
def test_stockfish_beats_a_random_mover(tmp_path):
    results = run(tmp_path, "chess", ["uci(options=Hash:1)", "random"], pairs=1, samples=500)
    assert (results.standings[0].wins, results.faults) == (2, ())
    assert after(pyspiel.load_game("chess"), *stored(tmp_path)[0]["actions"]).is_terminal()
