"""The server lets nobody else in, and goes on answering whatever it is sent."""

import contextlib
import json
import socket
import time

import psutil
import pyspiel
import pytest
from hypothesis import given
from hypothesis import strategies as st

from spiel_bai.apps.web import bot_choices, records
from spiel_bai.apps.web.menu import Menu
from spiel_bai.apps.web.searches import MOST_SEARCHES
from spiel_bai.core.errors import InputError
from spiel_bai.core.specs import parse_spec
from spiel_bai.games.spec.registry import GAMES
from tests.apps.cli.runner import spiel_bai
from tests.apps.web.server import CHEATS, CRASHES, FIRST_MOVER, HANGS, RAISES, ROOT
from tests.apps.web.tab import chromium_only

NIM = {"game": "nim", "actions": []}
EFG = str(ROOT / "tests/samples/twins.efg")
SAVED = {"format": "spiel_bai saved game", "format_version": 1, "actions": []}


def playing(bot):
    return NIM | {"player": {"bot": bot, "level": 1}}


def test_it_listens_on_the_loopback_address_alone(server):
    process = psutil.Process(server.process.pid)
    connections = process.connections() if psutil.version_info < (6,) else process.net_connections()
    assert [each.laddr for each in connections if each.status == "LISTEN"] == [
        ("127.0.0.1", server.port)
    ]


@pytest.mark.parametrize(
    ("header", "value", "status"),
    [
        ("Host", "127.0.0.1:{}", 200),
        ("Host", "localhost:{}", 200),
        ("Origin", "http://127.0.0.1:{}", 200),
        ("Host", "example.invalid:{}", 403),
        ("Host", "127.0.0.1.example.invalid:{}", 403),
        ("Host", "127.0.0.1:1{}", 403),
        ("Host", "127.0.0.1", 403),
        ("Host", "", 403),
        ("Origin", "http://example.invalid", 403),
        ("Origin", "http://127.0.0.1:1{}", 403),
        ("Origin", "http://127.0.0.1:{}.example.invalid", 403),
        ("Origin", "https://127.0.0.1:{}", 403),
        ("Origin", "null", 403),
    ],
)
def test_another_host_or_origin_is_refused(server, header, value, status):
    for path, body in (("/", None), ("/static/main.js", None), ("/api/view", NIM)):
        response = server.send(path, body, **{header: value.format(server.port)})
        assert response.status == status
        assert response.getheader("access-control-allow-origin") is None


@chromium_only
def test_a_page_of_another_origin_can_neither_ask_nor_frame_ours(browser, server):
    page, statuses = browser.new_page(), []
    # The browser hides the answer from the other page, so its status is read from the network.
    network = page.context.new_cdp_session(page)
    network.send("Network.enable")
    network.on("Network.responseReceivedExtraInfo", lambda got: statuses.append(got["statusCode"]))
    # The same server under its other name is another origin.
    page.goto(f"http://localhost:{server.port}/static/icon.svg")
    network.send("Page.setBypassCSP", {"enabled": True})
    page.reload()
    ask = """async (address) => {
      const options = { method: "POST", mode: "no-cors", body: '{"game": "nim"}' };
      await fetch(address + "api/view", options).catch(() => {});
      await fetch(address + "api/menu", { mode: "no-cors" }).catch(() => {});
    }"""
    page.evaluate(ask, server.address)
    page.evaluate("fetch('/api/menu')")
    assert statuses[-3:] == [403, 403, 200]
    assert "frame-ancestors 'none'" in server.send("/").getheader("content-security-policy")


@pytest.mark.parametrize("path", ["../menu.py", "..%2Fmenu.py", "%2Fetc%2Fhostname", "x.js"])
def test_only_the_pages_own_files_are_served(server, path):
    assert server.send(f"/static/{path}").status == 404


@pytest.mark.parametrize(
    "game",
    [
        EFG,
        f"efg_game(filename={EFG})",
        f"misere(game=efg_game(filename={EFG}))",
        str(ROOT / "games/shared_and_chance.json"),
        "test_treadmill",
        "go(board_size=25)",
        "hex(num_rows=1000)",
        "gomoku(dims=6)",
        "nim(pile_sizes=1000000)",
        "yacht(num_dice=12)",
    ],
)
def test_a_game_cannot_name_a_file_or_be_huge(server, game):
    assert "command line" in server.refusal("view", {"game": game})
    assert "command line" in server.refusal("search", playing("random") | {"game": game})
    assert "command line" in server.refusal("open", json.dumps(SAVED | {"game": game}).encode())


def test_a_file_that_a_saved_game_names_is_not_even_read(monkeypatch):
    monkeypatch.setattr("spiel_bai.records.migration.efg_game", lambda path: pytest.fail("read"))
    with pytest.raises(InputError, match="command line"):
        records.opened(Menu(), json.dumps(SAVED | {"game": EFG}).encode(), 1, None)


def test_a_bot_cannot_name_a_module_or_a_program(server, tmp_path):
    (module := tmp_path / "mine.py").write_text(f"open({str(tmp_path / 'ran')!r}, 'w')")
    for bot in (
        f"{module}:make",
        f"bai(evaluator={module}:f)",
        f"uci(path={module})",
        "gtp",
        "rule",
        f"rule(function={module}:f,samples=9)",
    ):
        assert "The bot must be" in server.refusal("search", playing(bot))
        assert "The bot must be" in server.refusal("search", NIM | {"settings": {"bot": bot}})
        table = server.ask("open", json.dumps(SAVED | NIM | {"bot": bot}).encode())
        assert table["bots"] == [None, {"spec": bot, "choice": None}]
    settings = {"bot": "lucb", "depth": f"1,evaluator={module}:f"}
    assert "Depth must be" in server.refusal("search", NIM | {"settings": settings})
    assert not (tmp_path / "ran").exists()


@pytest.mark.parametrize(
    ("path", "body", "words"),
    [
        ("search", NIM | {"settings": {"bot": "bai", "seconds": 61}}, "at most 60"),
        ("search", NIM | {"settings": {"bot": "bai", "samples": 1e9}}, "to 100,000,000"),
        ("search", NIM | {"settings": {"bot": "bai", "depth": 13}}, "to 12"),
        ("search", NIM | {"player": {"bot": "bai", "level": 6}}, "to 5"),
        ("view", NIM | {"actions": [0] * 20_001}, "at most 20,000"),
        ("view", NIM | {"actions": [1000]}, "not legal"),
        ("view", NIM | {"actions": [[]]}, "whole number"),
        ("open?game=chess", b"1. e4 " + b"{" * 1_000_000, "not closed"),
        ("view", {"game": "chess", "fen": "8/8/8/8/8/8/8/8 w - - 0 1"}, "8/8"),
        ("view", b"[" * 100_000, "nested"),
        ("view", b"[]", "object"),
        ("open", b"PK\x03\x04", "Unpack"),
        ("open?game=nim", b"\x00\x01\n\x02", "not a text file"),
        ("open?number=2", b"(;GM[1]SZ[9])", "from 1 to 1"),
        ("save", NIM | {"players": []}, "one for each seat"),
    ],
    ids=lambda each: each if isinstance(each, str) else "",
)
def test_limits_and_bad_requests_are_named(server, path, body, words):
    assert words in server.refusal(path, body)


def test_a_large_upload_is_refused(server):
    assert "2 MB" in server.refusal("open", b" " * (2 * 2**20 + 1), status=413)


@pytest.mark.parametrize(
    ("bot", "words"), [(CRASHES, "SIGSEGV"), (RAISES, "ZeroDivisionError"), (CHEATS, "illegal")]
)
def test_a_failing_bot_is_reported_and_the_next_search_works(server, bot, words):
    assert words in server.search(playing(bot))[-1]["error"]
    first = pyspiel.load_game("nim").new_initial_state().legal_actions()[0]
    assert server.search(playing(FIRST_MOVER))[-1] == {"phase": "done", "action": first}


@pytest.mark.slow
def test_hanging_searches_are_limited_and_end_with_their_tabs(server):
    with contextlib.ExitStack() as tabs:
        for number in range(MOST_SEARCHES):
            response = server.send("/api/search", playing(HANGS))
            tabs.callback(response.hang_up)
            assert json.loads(response.readline())["phase"] == "starting"
            if number == 0:
                assert json.loads(response.readline())["phase"] == "searching"
        assert "Stop one" in server.refusal("search", playing(FIRST_MOVER), status=429)
        assert server.ask("view", NIM)["frame"]["mover"] == 0
    for _ in range(600):
        if (response := server.send("/api/search", playing(FIRST_MOVER))).status != 429:
            break
        time.sleep(0.1)
    assert json.loads(response.readlines()[-1])["phase"] == "done"


_JSON = st.recursive(
    st.none() | st.booleans() | st.integers() | st.floats() | st.text(max_size=8),
    lambda inner: st.lists(inner, max_size=2) | st.dictionaries(st.text(max_size=2), inner),
    max_leaves=3,
)
_WORDS = st.sampled_from(["bai", "lucb", "mfuct", "0.1", "3", "1,value=x.npz", "a:b"])


@given(st.dictionaries(st.sampled_from(["bot", "epsilon", "depth", "value"]), _WORDS | _JSON))
def test_any_settings_give_a_refusal_or_a_capped_spec_of_numbers(settings):
    with contextlib.suppress(InputError):
        name, options = parse_spec(bot_choices.analysis_spec({"bot": "lucb"} | settings, Menu()))
        assert name in ("bai", "lucb", "racing", "mfuct")
        assert {"samples", "seconds"} <= set(options) <= {"samples", "seconds", "epsilon", "depth"}
        assert all(0 <= float(value) <= 1e8 for value in options.values())


@pytest.mark.parametrize(
    ("key", "typed", "meant"),
    [
        *(("samples", each, "20000") for each in ("20.000", "20,000 ", "20 000", "20'000", "2e4")),
        ("samples", "2.5e3", "2500"),
        ("epsilon", " 0,125", "0.125"),
        ("seconds", "1.500", "1.5"),
        ("depth", "Auto", None),
    ],
)
def test_a_setting_is_read_as_people_type_it(key, typed, meant):
    spec = bot_choices.analysis_spec({"bot": "lucb", key: typed}, Menu())
    assert parse_spec(spec).options.get(key) == meant


@given(st.sampled_from(GAMES), st.data())
def test_any_parameter_gives_a_refusal_or_a_small_plain_value(game, data):
    defaults = pyspiel.load_game(game).get_type().parameter_specification
    key = data.draw(st.sampled_from([*defaults, "filename"]))
    numbers = st.integers(-2, 60) | st.integers(60, 10**6)
    value = data.draw(numbers | st.sampled_from(["true", EFG, "a(b=c)", "7.5"]))
    with contextlib.suppress(InputError):
        (kept,) = parse_spec(Menu().game_string(f"{game}({key}={value})")).options.values()
        most = {"max_game_length": 10_000, "komi": 400, "winscore": 200}.get(key, 40)
        assert kept in ("True", "False", str(defaults[key])) or float(kept) <= most


def test_the_command_names_what_is_wrong(tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        cases = {
            ("--port", taken.getsockname()[1]): "--port 0",
            ("conect_four",): "Did you mean connect_four",
            ("--bot", "lucb(dept=2)"): "Did you mean depth",
            (tmp_path,): "run.json",
            (tmp_path / "missing",): "run.json",
        }
        for arguments, words in cases.items():
            outcome = spiel_bai("web", "--no-browser", *arguments)
            assert (outcome.status, words in outcome.stderr) == (2, True), outcome.stderr


def test_a_game_that_the_first_release_saved_opens_with_its_level(server):
    table = server.ask("open", (ROOT / "tests/samples/saved_game_v1.json").read_bytes())
    assert (table["actions"], table["bots"][1]["choice"]) == (
        [3, 1, 2, 1],
        {"bot": "bai", "level": 3},
    )
