"""Tells from its first bytes whether a file may be ARINC 424 text."""

import re

from a424conv.text.framing.lines import utf_16

_RECORD_OR_HEADER = re.compile(
    r"(?:^|[\r\n\ufeff]|\xef\xbb\xbf)(?:HDR0\d|[ST][A-Z0-9 ]{3}"
    r"(?:[PH][ N]|D[ BT]|E[AMPRSTUV]|U[CFR]|T[CGV]|R[ AH]|AS)[^\r\n]{122}[\d ]{4})"
)


def _text(start: bytes) -> str:
    return start.decode(utf_16(start) or "latin-1", "ignore")


def starts_as_text(start: bytes) -> bool:
    """Whether a header record or a whole record is among the first lines."""
    return not is_binary(start) and _RECORD_OR_HEADER.search(_text(start)) is not None


def is_binary(start: bytes) -> bool:
    """Whether more of it is control characters than stray ones in a text file would be."""
    text = _text(start).rstrip("\0\x1a")
    return (
        start.startswith(b"%PDF-")
        or len(re.findall("[\x00-\x08\x0e-\x19\x1b-\x1f]", text)) * 20 > len(text)
        or not text
    )
