import json

import pytest

from tests.signature import PATH, cases

CASES = dict(cases())


@pytest.mark.parametrize("name", CASES)
def test_a_search_does_what_it_did(name):
    assert CASES[name]() == json.loads(PATH.read_text())[name]
