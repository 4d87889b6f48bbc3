"""Reads and writes all the bytes, on streams that give or take only some at a time, or none for the moment."""

import errno
import io
import os
import select
import tempfile
from collections.abc import Iterable, Iterator
from contextlib import ExitStack
from typing import IO, TYPE_CHECKING, Protocol

from a424conv.diagnostics import DataError, Problem, UsageError

if TYPE_CHECKING:
    from _typeshed import ReadableBuffer

CHUNK = 1 << 20


class Readable(Protocol):
    def read(self, size: int, /) -> bytes | None: ...


def cause_of(error: Exception) -> str:
    """What went wrong, without Python's numbers and paths."""
    return getattr(error, "strerror", None) or str(error)


def write_failure(error: OSError, name: str | None) -> DataError:
    return Problem.WRITE_FAILED.error(f"it cannot be written: {cause_of(error)}", file=name)


def temporary_failure(error: OSError) -> DataError:
    where = f" in {tempfile.tempdir}" if tempfile.tempdir else ""
    return Problem.WRITE_FAILED.error(
        f"a temporary file cannot be written{where}: {cause_of(error)}; set TMPDIR to a folder with room"
    )


def chunks_of(stream: Readable, failure: str) -> Iterator[bytes]:
    """All that is left in `stream`. If it fails, the error starts with the words `failure`."""
    while True:
        try:
            if (chunk := stream.read(CHUNK)) is None:  # it does not block, and this is not its end
                select.select([stream], [], [])  # type: ignore[type-var]
                continue
        except MemoryError:
            raise
        except Exception as error:  # each kind of packing, and each stream of a caller's, has errors of its own
            raise Problem.UNREADABLE_SOURCE.error(f"{failure}: {cause_of(error)}") from error
        if isinstance(chunk, str):
            raise UsageError("a source is a path or a binary file, not a file in text mode")
        if not chunk:
            return
        yield chunk


def spooled(chunks: Iterable[bytes], stack: ExitStack, most: int) -> IO[bytes]:
    """A temporary file of `chunks`, which lasts as long as `stack`."""
    spool = stack.enter_context(tempfile.TemporaryFile())  # noqa: SIM115
    for chunk in chunks:
        spool.write(chunk)
        if spool.tell() > most:
            raise Problem.LIMIT_EXCEEDED.error(f"it unpacks to more than {most:,} bytes, far beyond any real file")
    spool.seek(0)
    return spool


class WholeWriter(io.RawIOBase):
    """Passes on every byte, or raises. Closing it leaves `stream` open."""

    def __init__(self, stream: IO[bytes]) -> None:
        self.stream = stream

    def writable(self) -> bool:
        return True

    def write(self, data: "ReadableBuffer") -> int:
        rest = bytes(data)
        size = len(rest)
        while rest:
            rest = rest[self._write_some(rest) :]
        return size

    def _write_some(self, data: bytes) -> int:
        try:
            count: int | None = self.stream.write(data)
        except BlockingIOError as error:
            self._wait()
            return getattr(error, "characters_written", 0)
        if count is None and isinstance(self.stream, io.RawIOBase):
            self._wait()
            return 0
        if count == 0:
            raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))
        # Many a caller's own class takes all and returns nothing.
        return len(data) if count is None else count

    def drain(self) -> None:
        """Empty the buffer of `stream`, if it has one."""
        while hasattr(self.stream, "flush"):
            try:
                return self.stream.flush()
            except BlockingIOError:
                self._wait()

    def _wait(self) -> None:
        select.select([], [self.stream], [])
