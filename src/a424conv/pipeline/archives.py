"""Unpacks gzip and zip into temporary files, in bounded memory and space."""

import copy
import gzip
import io
import struct
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from typing import IO

from a424conv.basics import limits
from a424conv.diagnostics import Problem

from .streams import Readable, chunks_of, spooled

#: How much of a file is looked at to tell what it is.
SAMPLE_SIZE = 1 << 16
#: Small files may compress without limit; an archive may hold an archive, as mail gateways make them.
_FREE_SIZE, _MOST_LAYERS = 64 << 20, 3
#: A workbook is a zip too, but not an archive: it is left to whoever reads it.
_OFFICE_MEMBERS = frozenset({"[Content_Types].xml", "mimetype"})
_FAILURE = "it cannot be unpacked"


@contextmanager
def _unpacking() -> Iterator[None]:
    try:
        yield
    except MemoryError:
        raise
    except Exception as error:  # what a damaged archive raises depends on the damage and on the method
        raise Problem.UNREADABLE_SOURCE.error(f"{_FAILURE}: {error}") from error


class _BoundedMember:
    """A member packed with bzip2 or LZMA. Of those, zipfile unpacks gigabytes at once, however little is asked for."""

    def __init__(self, packed: IO[bytes], member: zipfile.ZipInfo) -> None:
        self.member, self.left, self.crc = member, member.file_size, 0
        self.stream: io.BufferedIOBase
        # Python may be built without either module.
        if member.compress_type == zipfile.ZIP_BZIP2:
            import bz2

            self.stream = bz2.BZ2File(packed)
        else:
            import lzma

            # A version and a length, then the properties (APPNOTE.TXT 5.8.8).
            bits, window = struct.unpack("<4xBI", packed.read(9))
            settings = {"id": lzma.FILTER_LZMA1, "lc": bits % 9, "lp": bits // 9 % 5, "pb": bits // 45}
            settings["dict_size"] = max(4096, min(window, member.file_size))
            self.stream = lzma.LZMAFile(packed, format=lzma.FORMAT_RAW, filters=[settings])  # noqa: SIM115

    def read(self, size: int, /) -> bytes:
        data = self.stream.read(min(size, self.left))
        self.left, self.crc = self.left - len(data), zlib.crc32(data, self.crc)
        if not data and self.crc != self.member.CRC:
            raise zipfile.BadZipFile(f"Bad CRC-32 for file {self.member.filename!r}")
        return data


def _open_member(archive: zipfile.ZipFile, member: zipfile.ZipInfo, stack: ExitStack) -> Readable:
    with _unpacking():
        if member.compress_type not in (zipfile.ZIP_BZIP2, zipfile.ZIP_LZMA):
            return stack.enter_context(archive.open(member))
        as_stored = copy.copy(member)
        as_stored.compress_type, as_stored.file_size = zipfile.ZIP_STORED, member.compress_size
        del as_stored.CRC  # which is that of the unpacked bytes
        return _BoundedMember(stack.enter_context(archive.open(as_stored)), member)


def _sample(archive: zipfile.ZipFile, member: zipfile.ZipInfo) -> bytes:
    with ExitStack() as stack:
        stream = _open_member(archive, member, stack)
        with _unpacking():
            return stream.read(SAMPLE_SIZE) or b""


def _wanted_member(archive: zipfile.ZipFile, is_wanted: Callable[[bytes], bool]) -> zipfile.ZipInfo:
    files = [member for member in archive.infolist() if not member.filename.endswith("/")]
    files = [member for member in files if not member.filename.startswith("__MACOSX/")]
    wanted = files if len(files) == 1 else [member for member in files if is_wanted(_sample(archive, member))]
    if len(wanted) == 1:
        return wanted[0]
    names = ", ".join(member.filename for member in (wanted or files)[:20]) or "nothing"
    what = "several ARINC 424 files; unpack the one to convert:" if wanted else "no ARINC 424 file, only"
    raise Problem.UNREADABLE_SOURCE.error(f"the archive holds {what} {names}")


def unpacked(stream: IO[bytes], stack: ExitStack, is_wanted: Callable[[bytes], bool]) -> IO[bytes]:
    """The content of a seekable stream, at its start. `is_wanted` picks an archive's member by how it starts."""
    most = min(limits.DECOMPRESSED_SIZE, max(_FREE_SIZE, stream.seek(0, io.SEEK_END) * limits.COMPRESSION_RATIO))
    for _ in range(_MOST_LAYERS):
        stream.seek(0)
        start = stream.read(4)
        stream.seek(0)
        content: Readable
        if start.startswith(b"\x1f\x8b"):
            content = stack.enter_context(gzip.GzipFile(fileobj=stream, mode="rb"))
        elif start in (b"PK\x03\x04", b"PK\x05\x06"):
            with _unpacking():
                if not zipfile.is_zipfile(stream):
                    raise zipfile.BadZipFile("it starts as a zip or a workbook, but is damaged or cut short")
                archive = stack.enter_context(zipfile.ZipFile(stream))
            if not _OFFICE_MEMBERS.isdisjoint(archive.namelist()):
                stream.seek(0)
                break
            content = _open_member(archive, _wanted_member(archive, is_wanted), stack)
        else:
            break
        stream = spooled(chunks_of(content, _FAILURE), stack, most)
    return stream
