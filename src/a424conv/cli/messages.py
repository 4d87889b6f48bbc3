"""Diagnostics and errors in words, on standard error. Text from data never reaches the terminal as anything else."""

import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import TextIO

import typer

from a424conv.diagnostics import DataError, Diagnostic, Kind, Severity, UsageError

#: How many diagnostics of one kind are shown.
_EXAMPLES = 3
DATA_AT_FAULT, CALL_AT_FAULT = 1, 2


def printable(text: str) -> str:
    """`text` with control characters, and others that a terminal would act on, spelled as escapes."""
    return text if text.isprintable() else "".join(own if own.isprintable() else ascii(own)[1:-1] for own in text)


def say(line: str = "", stream: TextIO | None = None) -> None:
    """Print one line, on standard error unless another stream is given."""
    stream = stream or sys.stderr
    encoding = stream.encoding or "utf-8"
    print(printable(line).encode(encoding, "backslashreplace").decode(encoding), file=stream)


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def paragraphs(
    diagnostics: Iterable[Diagnostic], examples: int = _EXAMPLES, hint: str = "--report lists all"
) -> Iterator[str]:
    """The lines of one paragraph for each kind of warning and error; errors come last, where they are seen."""
    summaries = {own.code: own.summary for kind in Kind.__subclasses__() for own in kind}
    groups: dict[tuple[bool, str], list[Diagnostic]] = {}
    for diagnostic in diagnostics:
        if diagnostic.severity is not Severity.INFO:
            groups.setdefault((diagnostic.severity is Severity.ERROR, diagnostic.code), []).append(diagnostic)
    for (_, code), group in sorted(groups.items(), key=lambda entry: entry[0][0]):
        if len(group) == 1:
            yield f"{group[0].severity}[{code}]: {group[0]}"
            continue
        yield f"{group[0].severity}[{code}]: {summaries[code]} ({len(group):,})"
        yield from (f"  {diagnostic}" for diagnostic in group[:examples])
        if len(group) > examples:
            yield f"  and {len(group) - examples:,} more; {hint}"


def show(diagnostics: Iterable[Diagnostic], quiet: bool = False) -> None:
    for line in paragraphs(own for own in diagnostics if not quiet or own.severity is Severity.ERROR):
        say(line)


@contextmanager
def exit_status() -> Iterator[None]:
    """Turn what goes wrong into a message and an exit status."""
    try:
        yield
        sys.stdout.flush()
    except UsageError as error:
        say(f"error: {error}")
        raise typer.Exit(CALL_AT_FAULT) from None
    except DataError as error:
        show(error.diagnostics)
        raise typer.Exit(DATA_AT_FAULT) from None
    except BrokenPipeError:
        # The reader has all that it wants, as `head` does.
        raise typer.Exit(0) from None
