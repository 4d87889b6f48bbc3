"""The file CRC of header record 1 (6.2.1): ARINC 665's CRC-32, which the catalogues call CRC-32/BZIP2."""

import zlib

from a424conv.model.source_notes import TextEncoding
from a424conv.text.tables.codec import encode

# It is zlib's polynomial, unreflected. Reversing the bits of input and result lets zlib do the work.
_REVERSED = bytes(int(f"{byte:08b}"[::-1], 2) for byte in range(256))
_ZEROS = bytes(1 << 20)


class Crc:
    def __init__(self, encoding: TextEncoding = TextEncoding.ASCII) -> None:
        self.encoding = encoding
        self._reflected = self._size = 0

    def add(self, text: str) -> "Crc":
        data = text.encode() if text.isascii() else encode(text, self.encoding)
        self._reflected = zlib.crc32(data.translate(_REVERSED), self._reflected)
        self._size += len(data)
        return self

    def followed_by(self, later: "Crc") -> "Crc":
        """The CRC of this text and then the later one, which need not be read again since CRCs are linear."""
        ours, nothing = self._reflected, 0
        for start in range(0, later._size, len(_ZEROS)):
            zeros = memoryview(_ZEROS)[: later._size - start]
            ours, nothing = zlib.crc32(zeros, ours), zlib.crc32(zeros, nothing)
        both = Crc(self.encoding)
        both._reflected, both._size = ours ^ nothing ^ later._reflected, self._size + later._size
        return both

    def hex(self) -> str:
        return self._reflected.to_bytes(4, "little").translate(_REVERSED).hex().upper()
