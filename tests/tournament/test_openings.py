import contextlib

import pyspiel
import pytest
from hypothesis import given
from hypothesis import strategies as st

from spiel_bai import InputError
from spiel_bai.tournament.openings import listed_openings, random_openings, read_openings
from spiel_bai.tournament.settings import Settings, read_settings_file

GAME = pyspiel.load_game("connect_four")


@pytest.fixture(scope="module")
def path(tmp_path_factory):
    return tmp_path_factory.mktemp("openings") / "file"


def actions_in(path, text):
    path.write_text(text)
    return [list(each.actions) for each in listed_openings(GAME, read_openings(path, GAME))]


@pytest.mark.parametrize(
    "text",
    [
        "1. 3 3\n2. 4 0",
        "1\t3 3\n2\t4 0",
        "id,moves\n7,3 3\n9,4 0",
        'My favourite openings\nname;moves\ncentre;"3,3"\nside;"4,0"',
        "centre: x3 o3\nside: 4,0,,",
    ],
)
def test_labels_are_not_played(path, text):
    assert actions_in(path, text) == [[3, 3], [4, 0]]


@given(
    st.lists(st.lists(st.integers(0, 6), min_size=1, max_size=5), min_size=1, unique_by=tuple),
    st.sampled_from(" ,;\t"),
)
def test_any_list_survives_saving(path, openings, delimiter):
    assert (
        actions_in(path, "\n".join(delimiter.join(map(str, each)) for each in openings)) == openings
    )


@pytest.mark.parametrize(
    ("text", "message"),
    [("3\n3 9\n", "line 2: Move 2"), ("0 1 0 1 0 1 0\n", "ends the game"), ("#\n", "no openings")],
)
def test_a_bad_file(path, text, message):
    with pytest.raises(InputError, match=message):
        actions_in(path, text)


def test_random_openings_are_distinct_until_they_run_out():
    assert len(set(random_openings(GAME, 2, seed=0))) == 49
    tic_tac_toe = pyspiel.load_game("tic_tac_toe")
    openings = list(random_openings(tic_tac_toe, 8, 0))
    assert openings
    assert not any(each.state(tic_tac_toe).is_terminal() for each in openings)


_KEYS = st.sampled_from(["game", "bots", "pairs", "sprt", "seconds", "gauntlet", "anchor", "typo"])
_VALUES = st.sampled_from(
    ['"nim"', '["a", "b"]', "[0, 5]", "1e4", "-1", "true", "{a = 1}", "nan", '"(']
)


@given(st.lists(st.tuples(_KEYS, _VALUES)))
def test_any_settings_file_is_settings_or_an_input_error(path, lines):
    path.write_text("\n".join(f"{key} = {value}" for key, value in lines))
    with contextlib.suppress(InputError):
        assert (
            Settings.read(
                "tournament", {"games": "nim", "bots": ["a", "b"], **read_settings_file(path)}
            ).game_count
            > 0
        )
