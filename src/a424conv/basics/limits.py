"""Limits on a source, each far above real use, so that a hostile or mistaken file is refused in bounded memory."""

import re

#: Characters in a line of text. A record has 132.
LINE_LENGTH = 65_536
#: Levels of XML elements. The vocabulary needs 12, and this is where libxml2 stops.
NESTING_DEPTH = 256
#: Bytes after decompression. A worldwide file is about 0.5 GB as text and 3 GB as XML.
DECOMPRESSED_SIZE = 16 * 1024**3
#: Bytes after decompression for each byte before. Text compresses about 10-fold and indented XML about 50-fold.
COMPRESSION_RATIO = 500
#: Lines of a text file that are not records.
OTHER_LINES = 1_000_000
#: Characters in all those lines together, which are held in memory, by `weight_of`.
OTHER_CHARACTERS = 50_000_000
#: Bytes of XML that must be held at once: one airport, airway or airspace, or all VHF navaids.
FEATURE_SIZE = 1024**3

_COSTLY = re.compile(r'[^ -~]|[&<>"\\]')


def weight_of(line: str) -> int:
    """A line's characters, sixfold if it has any that XML escapes or that widens a string: memory grows that much."""
    return len(line) * (6 if _COSTLY.search(line) else 1)
