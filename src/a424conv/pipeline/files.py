"""Opens sources, whatever they are packed in, and makes targets appear whole or not at all."""

import gzip
import io
import os
import shutil
import stat
import tempfile
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import IO, Any

from a424conv.basics import limits
from a424conv.diagnostics import Problem, UsageError

File = str | os.PathLike[str] | IO[bytes]

_CHUNK = 1 << 20
#: How much of a file is looked at to tell what it is.
SAMPLE_SIZE = 1 << 16
#: Small files may compress without limit; an archive may hold an archive, as mail gateways make them.
_FREE_SIZE, _MOST_LAYERS = 64 << 20, 3
_UNPACKING_ERRORS = (
    gzip.BadGzipFile,
    zipfile.BadZipFile,
    zlib.error,
    EOFError,
    NotImplementedError,
    RuntimeError,
    ValueError,
    OSError,
)


def path_of(file: File) -> Path | None:
    return Path(file) if isinstance(file, str | os.PathLike) else None


def name_of(file: File) -> str | None:
    name = os.fspath(file) if isinstance(file, str | os.PathLike) else getattr(file, "name", None)
    return name if isinstance(name, str) else None


def _copied(stream: IO[bytes], stack: ExitStack, most: int) -> IO[bytes]:
    copy = stack.enter_context(tempfile.TemporaryFile())  # noqa: SIM115
    while chunk := stream.read(_CHUNK):
        if copy.write(chunk) and copy.tell() > most:
            raise Problem.LIMIT_EXCEEDED.error(f"it unpacks to more than {most:,} bytes, far beyond any real file")
    return copy


def _member(archive: zipfile.ZipFile, is_wanted: Callable[[bytes], bool]) -> zipfile.ZipInfo:
    files = [own for own in archive.infolist() if not own.is_dir() and not own.filename.startswith("__MACOSX/")]
    found = []
    for own in files if len(files) > 1 else ():
        with archive.open(own) as stream:
            if is_wanted(stream.read(SAMPLE_SIZE)):
                found.append(own)
    if len(found) == 1 or len(files) == 1:
        return (found or files)[0]
    names = ", ".join(own.filename for own in (found or files)[:20]) or "nothing"
    what = (
        f"several ARINC 424 files; unpack the one to convert: {names}" if found else f"no ARINC 424 file, only {names}"
    )
    raise Problem.UNREADABLE_SOURCE.error(f"the archive holds {what}")


def _unpacked(stream: IO[bytes], stack: ExitStack, is_wanted: Callable[[bytes], bool]) -> IO[bytes]:
    most = min(limits.DECOMPRESSED_SIZE, max(_FREE_SIZE, stream.seek(0, io.SEEK_END) * limits.COMPRESSION_RATIO))
    for _ in range(_MOST_LAYERS):
        stream.seek(0)
        start = stream.read(4)
        stream.seek(0)
        try:
            if start.startswith(b"\x1f\x8b"):
                stream = _copied(stack.enter_context(gzip.GzipFile(fileobj=stream, mode="rb")), stack, most)  # type: ignore[arg-type]
            elif start in (b"PK\x03\x04", b"PK\x05\x06"):
                archive = stack.enter_context(zipfile.ZipFile(stream))
                stream = _copied(stack.enter_context(archive.open(_member(archive, is_wanted))), stack, most)
            else:
                break
        except _UNPACKING_ERRORS as error:
            raise Problem.UNREADABLE_SOURCE.error(f"it cannot be unpacked: {error}") from None
    stream.seek(0)
    return stream


@contextmanager
def open_source(source: File, is_wanted: Callable[[bytes], bool]) -> Iterator[IO[bytes]]:
    """A seekable stream of the unpacked source. `is_wanted` picks an archive's member by how it starts."""
    with ExitStack() as stack:
        stream: Any = source
        if path := path_of(source):
            try:
                stream = stack.enter_context(path.open("rb"))
            except OSError as error:
                raise UsageError(f"cannot read {path}: {error.strerror}") from None
        elif not hasattr(stream, "read") or isinstance(stream, io.TextIOBase):
            raise UsageError(f"a source is a path or a binary file, not {type(source).__name__}")
        if not (hasattr(stream, "seekable") and stream.seekable() and stream.tell() == 0):
            stream = _copied(stream, stack, limits.DECOMPRESSED_SIZE)
        yield _unpacked(stream, stack, is_wanted)


def check_target(target: File) -> None:
    """Raise UsageError for a target that plainly cannot be written, before any work is done."""
    if path := path_of(target):
        if path.is_dir():
            raise UsageError(f"cannot write {path}: it is a folder")
        if not path.parent.is_dir():
            raise UsageError(f"cannot write {path}: there is no folder {path.parent}")
    elif not hasattr(target, "write") or isinstance(target, io.TextIOBase):
        raise UsageError(f"a target is a path or a binary file, not {type(target).__name__}")


def is_same_file(one: File, other: File) -> bool:
    first, second = path_of(one), path_of(other)
    return bool(first and second and first.is_file() and second.is_file() and first.samefile(second))


def partial_path(target: Path, process: int) -> Path:
    """Where a process writes `target` until it is whole."""
    target = Path(os.path.realpath(target))
    return target.with_name(f".{target.name[:100]}.{process}.partial")


@contextmanager
def _replacing(path: Path) -> Iterator[IO[bytes]]:
    partial = partial_path(path, os.getpid())
    try:
        with partial.open("w+b") as stream:
            yield stream
            stream.flush()
            os.fsync(stream.fileno())
        with suppress(FileNotFoundError):
            partial.chmod(stat.S_IMODE(path.stat().st_mode))
        partial.replace(os.path.realpath(path))
    finally:
        partial.unlink(missing_ok=True)


@contextmanager
def _delayed(deliver: Callable[[IO[bytes]], None]) -> Iterator[IO[bytes]]:
    with tempfile.TemporaryFile() as spool:
        yield spool
        spool.seek(0)
        deliver(spool)


@contextmanager
def open_target(target: File) -> Iterator[IO[bytes]]:
    """A file to write and read back. What it holds reaches `target` only if the block ends without an exception."""
    path = path_of(target)

    def deliver(spool: IO[bytes]) -> None:
        with ExitStack() as stack:
            stream: Any = target
            if path:
                stream = stack.enter_context(path.open("wb") if is_device else _replacing(path))
            if path and path.suffix.lower() == ".gz":
                # No name and no time, so that the same input gives the same bytes.
                stream = stack.enter_context(gzip.GzipFile("", "wb", compresslevel=6, fileobj=stream, mtime=0))
            shutil.copyfileobj(spool, stream, _CHUNK)
            stream.flush()

    is_device = bool(path and path.exists() and not path.is_file())
    with _replacing(path) if path and not is_device and path.suffix.lower() != ".gz" else _delayed(deliver) as stream:
        yield stream
