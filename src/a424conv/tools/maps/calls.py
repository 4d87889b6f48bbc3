"""What export and plot ask of a call before any work is done."""

from collections.abc import Collection, Iterable, Iterator
from contextlib import contextmanager
from importlib.util import find_spec
from pathlib import PurePath
from typing import IO

from a424conv.diagnostics import Problem, UsageError
from a424conv.model import AeroPublication
from a424conv.pipeline.files import File, check_target, is_same_file, name_of, open_target


def require_extra(command: str, *packages: str) -> None:
    if absent := [package for package in packages if find_spec(package) is None]:
        raise UsageError(
            f"{command} needs {' and '.join(absent)}, of the extra maps; "
            'run: pip install "a424conv[maps]" (or, in a clone: pip install ".[maps]")'
        )


def target_suffix(target: File, suffixes: Collection[str], sources: Iterable[File | AeroPublication | None]) -> str:
    """The suffix that gives the target's format, once it is clear that the target may be written."""
    check_target(target)
    name = name_of(target)
    suffix = PurePath((name or "").lower().removesuffix(".gz")).suffix
    if suffix not in suffixes:
        raise UsageError(f"cannot tell the format of {name or 'the target'}: its name must end in {either(suffixes)}")
    for source in sources:
        if source is not None and not isinstance(source, AeroPublication) and is_same_file(source, target):
            raise UsageError(f"{name} is its own source")
    return suffix


@contextmanager
def writing(target: File) -> Iterator[IO[bytes]]:
    """A target that appears whole or not at all."""
    try:
        with open_target(target) as stream:
            yield stream
    except BrokenPipeError:
        raise
    except OSError as error:
        reason = error.strerror or error
        raise Problem.WRITE_FAILED.error(f"it cannot be written: {reason}", file=name_of(target)) from None


def either(names: Iterable[str]) -> str:
    *others, last = names
    return f"{', '.join(others)} or {last}" if others else last
