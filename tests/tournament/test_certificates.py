"""A proof and a certificate about estimates are told apart wherever a run is stored or shown."""

import csv
import json
import re
import shutil
from pathlib import Path

import pyspiel
import pytest

from spiel_bai import make_bot, read_tournament, run_tournament
from spiel_bai.apps.web.runs import WatchedRun
from spiel_bai.bots.effort import last_effort
from spiel_bai.tournament.stored_game import is_stored_game
from tests.apps.cli.runner import spiel_bai
from tests.reports.runs import write_lines, write_run
from tests.support import after

SAMPLE = Path("tests/samples/tournament_v6")
WORDS = {
    "proved": "proved",
    "rollouts": "certified by rollouts",
    "estimates": "certified by estimates",
}
UNRECORDED = "certified (kind not recorded)"
BARE = re.compile(r"certified(?! by | \(kind not|, kind not)")


def shares(standing):
    return (
        standing.proved_share,
        standing.certified_by_rollouts_share,
        standing.certified_by_estimates_share,
        standing.certified_unrecorded_share,
    )


@pytest.mark.parametrize(
    ("spec", "actions", "stop", "certificate"),
    [
        ("lucb(depth=1,epsilon=0.2)", (), "confident", "rollouts"),
        ("lucb(depth=1,value=auto)", (), "confident", "estimates"),
        ("lucb(depth=1,value=auto)", (0, 1, 0, 1, 0, 1), "solved", "proved"),
        ("lucb(depth=1,epsilon=0.2,threshold=practical)", (), "confident", None),
        ("lucb(depth=1,samples=10)", (), "samples", None),
    ],
)
def test_a_move_gets_the_certificate_that_it_has_earned(spec, actions, stop, certificate):
    game = pyspiel.load_game("connect_four")
    bot = make_bot(spec, game, seed=0, samples=10_000)
    assert bot.search(after(game, *actions)).stop == stop
    assert last_effort(bot).certificate == certificate


def test_the_shares_split_the_stored_moves():
    results = read_tournament(SAMPLE)
    for entry, standing in enumerate(results.standings):
        own = [
            kind
            for game in results.games()
            for seat, kind in zip(game["moves"]["seat"], game["moves"]["certificate"], strict=True)
            if game["entries"][seat] == entry
        ]
        assert shares(standing) == (*(own.count(kind) / len(own) for kind in WORDS), 0)
        assert standing.certified_share == pytest.approx(sum(shares(standing)))


def test_every_view_of_the_standings_has_the_split(tmp_path):
    files = ["--html", tmp_path / "page.html", "--csv", tmp_path / "standings.csv"]
    terminal = spiel_bai("report", SAMPLE, *files, columns=400).stdout
    summary, results = WatchedRun(SAMPLE).summary(0), read_tournament(SAMPLE)
    page = " ".join((tmp_path / "page.html").read_text().split())
    for text in (terminal, page, summary["certificate_note"], results._repr_html_()):
        assert all(words in text for words in WORDS.values())
    assert not BARE.search(page)
    headings, *rows = summary["effort"]
    assert [each.replace("\n", " ") for each in headings[-3:]] == [
        "moves proved",
        *[*WORDS.values()][1:],
    ]
    first = results.standings[0]
    assert [f"{share:.0%}" for share in shares(first)[:3]] in [row[-3:] for row in rows]
    row = next(csv.DictReader((tmp_path / "standings.csv").read_text().splitlines()))
    assert float(row["certified_by_rollouts_share"]) == first.certified_by_rollouts_share > 0


@pytest.mark.parametrize(("game", "flag"), [("chess", "--pgn"), ("hex", "--sgf")])
def test_records_and_replays_name_each_kind(game, flag, tmp_path):
    new, old = write_run(tmp_path, [game], plies=4)
    new["moves"] |= {"certified": [True, True, True, False], "certificate": [*WORDS, None]}
    old["moves"]["certified"] = [False, True, False, False]
    write_lines(tmp_path, [new, old])
    replays = [spiel_bai("report", tmp_path, "--replay", n).stdout for n in (0, 1)]
    spiel_bai("report", tmp_path, flag, tmp_path / "records")
    for text in ("".join(replays), (tmp_path / "records").read_text()):
        said = re.findall(r"2 ms(?:, ([a-z ]+(?:\(.*?\))?))?", " ".join(text.split()))
        assert said == [*WORDS.values(), "", "", UNRECORDED, "", ""]


def test_an_old_run_does_not_guess_and_a_resumed_one_has_both(tmp_path):
    def headings():
        return [" ".join(each.split()) for each in WatchedRun(tmp_path).summary(0)["effort"][0][5:]]

    shutil.copytree("tests/samples/tournament_v2", tmp_path, dirs_exist_ok=True)
    lucb = read_tournament(tmp_path).standings[0]
    assert shares(lucb) == (0, 0, 0, lucb.certified_share) != (0, 0, 0, 0)
    assert headings() == ["certified, kind not recorded"]
    bots = ["lucb", "mcts", "tests.toys:first_mover(fault=raise)"]
    results = run_tournament("connect_four", bots, pairs=4, samples=100, jobs=1, out=tmp_path)
    lucb = results.standings[0]
    assert min(lucb.proved_share, lucb.certified_unrecorded_share) > 0
    assert lucb.certified_share == pytest.approx(sum(shares(lucb)))
    assert (headings()[0], headings()[-1]) == ("moves proved", "certified, kind not recorded")


def test_a_damaged_list_of_certificates_is_noticed():
    stored = json.loads((SAMPLE / "games.jsonl").read_text().splitlines()[0])
    kinds = stored["moves"]["certificate"]
    assert is_stored_game(stored, 3)
    for damaged in (kinds[1:], [None] * len(kinds), [each and "sure" for each in kinds], None):
        stored["moves"]["certificate"] = damaged
        assert not is_stored_game(stored, 3)
