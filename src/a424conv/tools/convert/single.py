"""Converts one file."""

from contextlib import ExitStack

from a424conv.diagnostics import Report, UsageError, in_file
from a424conv.pipeline.delivery import attributed, deliver, user_schema
from a424conv.pipeline.files import File, check_target, is_same_file, name_of
from a424conv.pipeline.options import Options, supplement_named
from a424conv.pipeline.parts import Progress, Source
from a424conv.pipeline.sources import opened

from .ignoring import check_ignored


def convert_file(file: File, target: File, options: Options, progress: Progress | None = None) -> Report:
    check_ignored(options.ignore)
    check_target(target)
    if is_same_file(file, target):
        raise UsageError(f"{name_of(target)} is its own source")
    schema = user_schema(options)
    from_supplement = supplement_named(options.from_supplement)
    with attributed(file), ExitStack() as stack:
        source: Source = stack.enter_context(
            opened(file, from_supplement, options.validate, schema, options.jobs, progress)
        )
        if options.base is not None:
            from a424conv.tools.base.source import onto_base

            source = stack.enter_context(onto_base(source, options))
        if options.minima_from is not None:
            from a424conv.tools.minima.source import with_minima_from

            source = stack.enter_context(with_minima_from(source, options))
        report = deliver(source, target, options, schema)
    return Report(diagnostics=in_file(report.diagnostics, name_of(file)))
