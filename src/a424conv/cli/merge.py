"""The merge command."""

from pathlib import Path
from typing import Annotated

import typer

from a424conv.basics.supplements import Supplement
from a424conv.diagnostics import DataError

from .arguments import STANDARD_STREAM, FromSupplement, Jobs, Quiet, source_file, target_file
from .convert import Format
from .messages import DATA_AT_FAULT, counted, exit_status, say, show


def merge(
    files: Annotated[list[str], typer.Argument(metavar="FILE...", help="Files, or - for standard input.")],
    output: Annotated[
        str, typer.Option("--output", "-o", metavar="TARGET", help="A file, or - for standard output.")
    ] = STANDARD_STREAM,
    prefer_last: Annotated[
        bool, typer.Option("--prefer-last", help="Of different features with one key, keep the later.")
    ] = False,
    to: Annotated[
        Format | None,
        typer.Option(help="The target's format.", show_default="by its suffix, else text if all files are"),
    ] = None,
    supplement: Annotated[
        Supplement | None, typer.Option(help="The supplement to write.", show_default="the latest that a file needs")
    ] = None,
    from_supplement: FromSupplement = None,
    strict: Annotated[bool, typer.Option("--strict", help="Fail on any warning, and write nothing.")] = False,
    report: Annotated[Path | None, typer.Option(metavar="FILE.json", help="Write all diagnostics as JSON.")] = None,
    indent: Annotated[bool, typer.Option("--indent", help="Indent XML fully.")] = False,
    jobs: Jobs = None,
    quiet: Quiet = False,
) -> None:
    """Join files into one, sorted and renumbered, with references resolved across them."""
    from a424conv.pipeline.workers import available_cores
    from a424conv.tools.convert.command import check_report, write_report
    from a424conv.tools.merge.command import merge as merge_files
    from a424conv.tools.merge.kinds import Merging

    with exit_status():
        sources, target = list(map(source_file, files)), target_file(output)
        check_report(report, sources, [target])
        try:
            diagnostics = merge_files(
                sources,
                target,
                prefer_last=prefer_last,
                to=to.value if to else None,
                supplement=supplement,
                from_supplement=from_supplement,
                strict=strict,
                indent=indent,
                jobs=jobs or available_cores(),
            ).diagnostics
        except DataError as error:
            write_report(error.diagnostics, report)
            show(error.diagnostics)
            if not prefer_last and any(one.code == Merging.KEY_CONFLICT.code for one in error.diagnostics):
                say("note: with --prefer-last, the later file's replaces the earlier's")
            raise typer.Exit(DATA_AT_FAULT) from None
        write_report(diagnostics, report)
        show(diagnostics, quiet)
        replaced = sum(diagnostic.code == Merging.FEATURE_REPLACED.code for diagnostic in diagnostics)
        if replaced and not quiet:
            say(f"Replaced {counted(replaced, 'feature')}; --report says which.")
