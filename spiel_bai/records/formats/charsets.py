"""Records in other character sets than UTF-8.

Such a file arrives here decoded one byte to a character, so its bytes can be had again.
"""

import codecs
import contextlib
import re

_TWO_BYTE_CHARSETS = ("cp932", "gb18030", "cp950")
"""In these, the second byte of a character may be that of a bracket or a backslash."""
_SUPERSETS = {
    "shift_jis": "cp932",
    "gb2312": "gb18030",
    "gbk": "gb18030",
    "big5": "cp950",
    "euc_kr": "cp949",
}
_ALIASES = {"windows31j": "cp932", "xsjis": "cp932", "windows949": "cp949", "ksc56011987": "cp949"}
_READ_AGAIN = re.compile(r"cp(874|9\d\d|125[^2]|866)|gb18030|euc_.*|koi8.*|iso8859-(?!1$).*|big5.*")
"""The sets that agree with ASCII, but for those that a text has been decoded in already."""
_COMMON_PAIRS = {
    "cp949": rb"[\xa1-\xa3\xb0-\xc8][\xa1-\xfe]",
    "gb18030": rb"[\xa1-\xa3\xb0-\xd7][\xa1-\xfe]",
    "cp932": rb"[\x81-\x83\x88-\x98][\x40-\xfc]",
    "cp950": rb"[\xa1-\xc6][\x40-\x7e\xa1-\xfe]",
}
"""Each set's punctuation and everyday characters. Korean's lie within those of Chinese."""
_CYRILLIC_WORD = rb"(?<![A-Za-z])[\xc0-\xff][\xe0-\xff]{2,}(?![A-Za-z])"
_LEAST_PAIRS, _LEAST_COMMON_SHARE = 2, 0.75
_SNIFFED_CHARACTERS = 2**16


def _bytes_of(text: str) -> bytes | None:
    """None for a text that needs no second reading: it is ASCII, or must have been Unicode."""
    for assumed in () if text.isascii() else ("cp1252", "latin-1"):
        with contextlib.suppress(UnicodeError):
            return text.encode(assumed)
    return None


def known_charset(name: str) -> str | None:
    """Python's codec for a name. Programs write the name of a set, and use its extensions."""
    try:
        codec = _ALIASES.get(re.sub(r"[\W_]", "", name).lower()) or codecs.lookup(name.strip()).name
    except (LookupError, ValueError):
        return None
    codec = _SUPERSETS.get(codec, codec)
    return codec if _READ_AGAIN.fullmatch(codec) else None


def redecoded(text: str, charset: str, errors: str = "replace") -> str | None:
    with contextlib.suppress(UnicodeError):
        if data := _bytes_of(text):
            return data.decode(charset, errors)
    return None


def sets_that_hide_syntax(text: str) -> list[str]:
    """Those in which one of the text's brackets or backslashes is half a character, best first."""
    if not re.search(rb"[\x80-\xff][\\\]]", _bytes_of(text) or b""):
        return []
    pairs = _pairs(text)
    return sorted(_TWO_BYTE_CHARSETS, key=lambda charset: -_common(pairs, charset))


def likely_charsets(text: str) -> list[str]:
    """The set that a text seems to be in, if any. Western accents seldom come in runs."""
    return _asian_charsets(_pairs(text)) or ["cp1251"] * _is_cyrillic(_sniffed(text))


def _is_cyrillic(data: bytes) -> bool:
    in_words = sum(map(len, re.findall(_CYRILLIC_WORD, data)))
    return in_words > _LEAST_COMMON_SHARE * sum(byte >= 0x80 for byte in data)


def _asian_charsets(pairs: list[bytes]) -> list[str]:
    # A doubled sign, such as Spanish's inverted exclamation mark, is no evidence.
    if sum(pair[0] != pair[1] >= 0x80 for pair in pairs) < max(_LEAST_PAIRS, len(pairs) / 3):
        return []
    best = max(_COMMON_PAIRS, key=lambda charset: _common(pairs, charset))
    return [best] if _common(pairs, best) >= _LEAST_COMMON_SHARE * len(pairs) else []


def _sniffed(text: str) -> bytes:
    return _bytes_of(text[:_SNIFFED_CHARACTERS]) or b""


def _pairs(text: str) -> list[bytes]:
    return re.findall(rb"(?s)[\x81-\xfe].", _sniffed(text))


def _common(pairs: list[bytes], charset: str) -> int:
    return sum(re.fullmatch(_COMMON_PAIRS[charset], pair) is not None for pair in pairs)
