"""The convert command."""

import os
from collections.abc import Iterable
from contextlib import closing
from enum import StrEnum
from itertools import chain
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from a424conv.basics.supplements import Supplement
from a424conv.changes.end_point_formats import FORMATS
from a424conv.diagnostics import DataError, Severity, UsageError
from a424conv.pipeline.options import Options

from . import hints
from .arguments import STANDARD_STREAM, FromSupplement, Jobs, Quiet, Schema, source_file, target_file
from .messages import DATA_AT_FAULT, counted, exit_status, say, show
from .progress import progress_bar

if TYPE_CHECKING:
    from a424conv.tools.convert.single import Outcome


class Format(StrEnum):
    XML = "xml"
    TEXT = "text"


def _codes() -> list[str]:
    from a424conv.tools.convert.ignoring import all_kinds

    return [kind.code for kind in all_kinds() if kind.severity is not Severity.ERROR]


def convert(
    sources: Annotated[
        list[str], typer.Argument(metavar="SOURCE...", help="Files or folders, or - for standard input.")
    ],
    output: Annotated[
        str, typer.Option("--output", "-o", metavar="TARGET", help="A file, a folder, or - for standard output.")
    ] = STANDARD_STREAM,
    to: Annotated[
        Format | None, typer.Option(help="The target's format.", show_default="by its suffix, else the other format")
    ] = None,
    supplement: Annotated[
        Supplement | None, typer.Option(help="The supplement to write.", show_default="the source's, else 22")
    ] = None,
    from_supplement: FromSupplement = None,
    strict: Annotated[bool, typer.Option("--strict", help="Fail on any warning, and write nothing.")] = False,
    report: Annotated[Path | None, typer.Option(metavar="FILE.json", help="Write all diagnostics as JSON.")] = None,
    schema: Schema = None,
    no_validate: Annotated[
        bool, typer.Option("--no-validate", help="Skip and report unknown XML rather than refuse it.")
    ] = False,
    indent: Annotated[bool, typer.Option("--indent", help="Indent XML fully.")] = False,
    no_minima: Annotated[bool, typer.Option("--no-minima", help="Leave landing minima out.")] = False,
    fep_format: Annotated[
        int | None, typer.Option(min=0, max=FORMATS[-1], help="Recode final end points in this format.")
    ] = None,
    minima_from: Annotated[
        str | None, typer.Option(metavar="TABLE|FILE", help="Take landing minima from this table or ARINC 424 file.")
    ] = None,
    base: Annotated[
        str | None, typer.Option(metavar="ORIGINAL.xml", help="Bring the edits in a text source onto this XML.")
    ] = None,
    ignore: Annotated[
        list[str] | None,
        typer.Option(metavar="CODE", autocompletion=_codes, help="Accept warnings with this code. May be repeated."),
    ] = None,
    jobs: Jobs = None,
    quiet: Quiet = False,
) -> None:
    """Convert between 132-column text and XML, or between supplements."""
    from a424conv.pipeline.workers import available_cores
    from a424conv.tools.convert.command import write_report

    with exit_status():
        options = Options(
            to=to and to.value,
            supplement=supplement,
            from_supplement=from_supplement,
            strict=strict,
            schema=schema,
            validate=not no_validate,
            indent=indent,
            minima=not no_minima,
            fep_format=fep_format,
            jobs=jobs or available_cores(),
            ignore=tuple(ignore or ()),
            minima_from=None if minima_from is None else source_file(minima_from),
            base=None if base is None else source_file(base),
        )
        is_to_folder = output != STANDARD_STREAM and (output.endswith(("/", os.sep)) or os.path.isdir(output))
        is_batch = is_to_folder or len(sources) > 1 or os.path.isdir(sources[0])
        outcomes = (_batch if is_batch else _single)(sources, output, options, report, quiet)
        write_report(chain.from_iterable(outcome.diagnostics for outcome in outcomes), report)
        _note(hints.on_options(options, {outcome.written for outcome in outcomes if outcome.written}), quiet)
    if any(diagnostic.severity is Severity.ERROR for outcome in outcomes for diagnostic in outcome.diagnostics):
        raise typer.Exit(DATA_AT_FAULT)


def _note(lines: Iterable[str], quiet: bool) -> None:
    for line in () if quiet else lines:
        say(f"note: {line}")


def _single(sources: list[str], output: str, options: Options, report: Path | None, quiet: bool) -> list["Outcome"]:
    from a424conv.pipeline.delivery import ReaderGone
    from a424conv.tools.convert.command import check_report
    from a424conv.tools.convert.single import Outcome, convert_file, other_inputs

    source, target = source_file(sources[0]), target_file(output)
    check_report(report, [source, *other_inputs(options)], [target])
    try:
        with progress_bar(quiet, lambda: f"Converted {sources[0]} to {output}") as progress:
            outcome = convert_file(source, target, options, progress)
    except (DataError, ReaderGone) as error:  # only the first has errors among its diagnostics
        outcome = Outcome(None, list(error.diagnostics))
    show(outcome.diagnostics, quiet)
    if outcome.written:
        _note(hints.on_target(output, options, outcome.written), quiet)
    return [outcome]


def _batch(sources: list[str], output: str, options: Options, report: Path | None, quiet: bool) -> list["Outcome"]:
    from a424conv.tools.convert import batch
    from a424conv.tools.convert.command import check_report
    from a424conv.tools.convert.single import other_inputs

    if STANDARD_STREAM in (output, *sources):
        raise UsageError("several sources need a target folder (-o), and standard input needs a target file")
    with batch.planned(map(Path, sources), Path(output), options) as tasks:
        try:
            Path(output).mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise UsageError(f"cannot make the folder {output}: {error.strerror}") from None
        read = [*(task.source for task in tasks), *other_inputs(options)]
        check_report(report, read, [task.target for task in tasks])
        results = []
        with (
            progress_bar(quiet, lambda: f"Went through {counted(len(tasks), 'file')}") as progress,
            closing(batch.run(tasks, options)) as running,
        ):
            for result in running:
                results.append(result)
                if progress:
                    progress(len(results), len(tasks))
    for result in results:
        show(result.outcome.diagnostics, quiet)
    _note(hints.on_folder(output), quiet)
    if failed := [str(result.task.source) for result in results if not result.outcome.written]:
        say(f"{len(failed):,} of {counted(len(tasks), 'file')} failed: {', '.join(failed)}")
    return [result.outcome for result in results]
