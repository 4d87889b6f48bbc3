"""Tells an XML document's encoding, and brings it into UTF-8."""

import codecs
import re
import tempfile
from collections.abc import Iterator
from typing import IO

from a424conv.diagnostics import Problem

_CHUNK, _SMALL_CHUNK = 1 << 20, 1 << 16
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    *(("<".encode(name), name) for name in ("utf-32-le", "utf-32-be", "utf-16-le", "utf-16-be")),
)
_EBCDIC = "<?xm".encode("cp037")
#: A byte order mark and an XML declaration, each if it is there. Blank lines before the latter are forgiven.
DECLARATION = re.compile(rb"\A(?:\xef\xbb\xbf)?(?:\s*<\?xml\s[^>]*>)?")


def _by_first_bytes(start: bytes) -> str | None:
    return next((name for mark, name in _MARKS if start.startswith(mark)), None)


def is_xml(start: bytes) -> bool:
    """Whether a file that begins with these bytes is XML of any kind."""
    text = start.decode(_by_first_bytes(start) or "latin-1", "ignore").lstrip(" \t\r\n")
    return (
        start.startswith(_EBCDIC)
        or re.match(r"<(\?[^\W\d]|!--|!DOCTYPE|[^\W\d][\w:.-]*(\s+[\w:.-]+\s*=|\s*/?>))", text) is not None
    )


def _encoding(start: bytes) -> str:
    if marked := _by_first_bytes(start):
        return marked
    declaration = start.decode("cp037" if start.startswith(_EBCDIC) else "latin-1")
    match = re.match(r"""\s*<\?xml\s[^>]*?encoding\s*=\s*["']([^"']*)""", declaration)
    try:
        name = codecs.lookup(match[1]).name if match else "utf-8"
        "<".encode(name)  # some codecs are not character sets
    except (LookupError, ValueError):
        raise Problem.UNREADABLE_SOURCE.error(
            f"it declares the unknown encoding {match and match[1][:40]!r}", line=1
        ) from None
    # Some programs declare UTF-16 and then write single bytes.
    return "utf-8" if name.startswith(("utf-16", "utf-32")) else name


def in_utf_8(stream: IO[bytes]) -> IO[bytes]:
    """`stream` itself if it is in UTF-8, or else a temporary file with the same document."""
    stream.seek(0)
    name = _encoding(stream.read(1024))
    if name in ("utf-8", "utf-8-sig"):
        return stream
    stream.seek(0)
    copy, decoder, line = tempfile.TemporaryFile(), codecs.getincrementaldecoder(name)(), 1  # noqa: SIM115
    try:
        while True:
            chunk = stream.read(_CHUNK)
            text = decoder.decode(chunk, final=not chunk)
            line += text.count("\n")
            copy.write(text.encode())
            if not chunk:
                return copy
    except UnicodeError as error:
        copy.close()
        line += error.object.count(b"\n", 0, error.start) if isinstance(error, UnicodeDecodeError) else 0
        raise Problem.MALFORMED_XML.error(f"it is not in {name}, as it says: {error}", line=line) from None


def undeclared_chunks(stream: IO[bytes]) -> Iterator[bytes]:
    """A document in UTF-8, line for line, without the declaration that may name the encoding it once had."""
    stream.seek(0)
    yield DECLARATION.sub(lambda match: b"\n" * match[0].count(b"\n"), stream.read(_SMALL_CHUNK), 1)
    yield from iter(lambda: stream.read(_SMALL_CHUNK), b"")
