"""The standard streams of every command: all is written, or the command fails; and a reader may leave at any time."""

import io
import os
import sys
from contextlib import suppress
from typing import TYPE_CHECKING, TextIO

from a424conv.pipeline.streams import WholeWriter, write_failure

if TYPE_CHECKING:
    from _typeshed import ReadableBuffer

_INPUT, _OUTPUT, _ERROR = range(3)


class _Output(io.RawIOBase):
    """Once a write has failed, it drops the rest. The command then goes on to its report and its exit status."""

    def __init__(self, descriptor: int, name: str) -> None:
        self.name, self._file = name, open(descriptor, "wb", buffering=0, closefd=False)  # noqa: SIM115
        self._has_failed = False

    def writable(self) -> bool:
        return True

    def fileno(self) -> int:
        return self._file.fileno()

    def isatty(self) -> bool:
        return self._file.isatty()

    def write(self, data: "ReadableBuffer") -> int:
        try:
            if not self._has_failed:
                WholeWriter(self._file).write(data)
        except BaseException as error:
            self._has_failed = True  # also after a signal, when nothing more may block
            if not isinstance(error, OSError):
                raise
            # A reader that has all it wants, as `head` does, is no failure; and of standard error's, none can be told.
            if self.fileno() == _OUTPUT and not isinstance(error, BrokenPipeError):
                raise write_failure(error, self.name) from None
        return memoryview(data).nbytes


def _text_output(descriptor: int, name: str, old: TextIO | None) -> TextIO:
    raw = _Output(descriptor, name)
    return io.TextIOWrapper(
        io.BufferedWriter(raw),
        old.encoding if old else "utf-8",
        "backslashreplace",
        line_buffering=descriptor == _ERROR or raw.isatty(),
    )


def _is_ours_to_replace(stream: TextIO | None, descriptor: int) -> bool:
    with suppress(OSError, ValueError):
        return stream is None or stream.fileno() == descriptor
    return False


def take_over() -> None:
    """Replace the standard streams, whatever state they were handed over in."""
    # The next file opened would take the number of a closed one. Input and output get a stand-in that fails when used.
    for descriptor, mode in ((_INPUT, os.O_WRONLY), (_OUTPUT, os.O_RDONLY), (_ERROR, os.O_WRONLY)):
        try:
            os.fstat(descriptor)
        except OSError:
            os.set_inheritable(os.open(os.devnull, mode), True)
    if sys.stdin is None:
        closed_input = io.FileIO(_INPUT, closefd=False)
        closed_input.name = "<stdin>"
        sys.stdin = io.TextIOWrapper(io.BufferedReader(closed_input))
    if _is_ours_to_replace(sys.stdout, _OUTPUT):
        sys.stdout = _text_output(_OUTPUT, "<stdout>", sys.stdout)
    if _is_ours_to_replace(sys.stderr, _ERROR):
        sys.stderr = _text_output(_ERROR, "<stderr>", sys.stderr)
