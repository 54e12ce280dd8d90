"""Python 3.11.2 misreads a possessive repeat of a group, unless that group is atomic."""

import importlib
import pkgutil
import re
from re import _parser

from spiel_bai.records import formats

SAFE = {"ANY", "ATOMIC_GROUP", "IN", "LITERAL", "NOT_LITERAL"}


def _is_safe(node):
    if not isinstance(node, list | tuple | _parser.SubPattern):
        return True
    if len(node) and node[0] is _parser.POSSESSIVE_REPEAT:
        body = node[1][2]
        if len(body) > 1 or str(body[0][0]) not in SAFE:
            return False
    return all(map(_is_safe, node))


def test_possessive_repeats_are_of_atomic_groups():
    assert not _is_safe(_parser.parse("a|(?:b(?:cd)*+)?"))
    patterns = [
        value
        for module in pkgutil.iter_modules(formats.__path__, f"{formats.__name__}.")
        for value in vars(importlib.import_module(module.name)).values()
        if isinstance(value, re.Pattern)
    ]
    assert patterns
    assert [
        each for each in patterns if not _is_safe(_parser.parse(each.pattern, each.flags))
    ] == []
