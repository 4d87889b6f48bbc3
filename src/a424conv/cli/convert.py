"""The convert command."""

import os
from contextlib import closing
from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from a424conv.basics.supplements import Supplement
from a424conv.changes.end_point_formats import FORMATS
from a424conv.diagnostics import DataError, Diagnostic, UsageError
from a424conv.pipeline.options import Options

from .arguments import STANDARD_STREAM, FromSupplement, Jobs, Quiet, Schema, source_file, target_file
from .messages import DATA_AT_FAULT, counted, exit_status, say, show
from .progress import progress_bar


class Format(StrEnum):
    XML = "xml"
    TEXT = "text"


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
        Path | None, typer.Option(metavar="TABLE|FILE", help="Take landing minima from this table or ARINC 424 file.")
    ] = None,
    base: Annotated[
        Path | None, typer.Option(metavar="ORIGINAL.xml", help="Bring the edits in a text source onto this XML.")
    ] = None,
    ignore: Annotated[
        list[str] | None, typer.Option(metavar="CODE", help="Accept the warnings with this code. May be repeated.")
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
            minima_from=minima_from,
            base=base,
        )
        is_to_folder = output != STANDARD_STREAM and (output.endswith(("/", os.sep)) or Path(output).is_dir())
        is_batch = is_to_folder or len(sources) > 1 or Path(sources[0]).is_dir()
        is_done, diagnostics = (_batch if is_batch else _single)(sources, output, options, report, quiet)
        write_report(diagnostics, report)
    if not is_done:
        raise typer.Exit(DATA_AT_FAULT)


def _single(
    sources: list[str], output: str, options: Options, report: Path | None, quiet: bool
) -> tuple[bool, list[Diagnostic]]:
    from a424conv.tools.convert.command import check_report
    from a424conv.tools.convert.single import convert_file

    source, target = source_file(sources[0]), target_file(output)
    check_report(report, [source, target])
    try:
        with progress_bar(quiet, lambda: f"Converted {sources[0]} to {output}") as progress:
            is_done, diagnostics = True, convert_file(source, target, options, progress).diagnostics
    except DataError as error:
        is_done, diagnostics = False, error.diagnostics
    show(diagnostics, quiet)
    return is_done, diagnostics


def _batch(
    sources: list[str], output: str, options: Options, report: Path | None, quiet: bool
) -> tuple[bool, list[Diagnostic]]:
    from a424conv.pipeline.delivery import user_schema
    from a424conv.tools.convert import batch
    from a424conv.tools.convert.command import check_report
    from a424conv.tools.convert.ignoring import check_ignored

    if STANDARD_STREAM in (output, *sources):
        raise UsageError("several sources need a target folder (-o), and standard input needs a target file")
    check_ignored(options.ignore)
    tasks = batch.plan(batch.sources_in(map(Path, sources)), Path(output), options.to)
    user_schema(options)
    try:
        Path(output).mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise UsageError(f"cannot make the folder {output}: {error.strerror}") from None
    check_report(report, [path for task in tasks for path in task])
    results = []
    with (
        progress_bar(quiet, lambda: f"Went through {counted(len(tasks), 'file')}") as progress,
        closing(batch.run(tasks, options)) as running,  # type: ignore[type-var]
    ):
        for result in running:
            results.append(result)
            if progress:
                progress(len(results), len(tasks))
    for result in results:
        show(result.diagnostics, quiet)
    if failed := [str(result.task.source) for result in results if not result.is_written]:
        say(f"{len(failed):,} of {counted(len(tasks), 'file')} failed: {', '.join(failed)}")
    return not failed, [diagnostic for result in results for diagnostic in result.diagnostics]
