"""Converts one file."""

import os
from contextlib import ExitStack
from typing import NamedTuple

from a424conv.diagnostics import Diagnostic, Report, UsageError, in_file
from a424conv.model import AeroPublication
from a424conv.pipeline.delivery import ReaderGone, attributed, deliver, target_format, user_schema
from a424conv.pipeline.files import File, check_target, is_same_file, name_of
from a424conv.pipeline.model_source import ModelSource
from a424conv.pipeline.options import Options, supplement_named
from a424conv.pipeline.parts import Progress, Source
from a424conv.pipeline.sources import opened
from a424conv.pipeline.text_source import TextSource

from .ignoring import check_ignored


class Outcome(NamedTuple):
    #: The format of the target, if it was written.
    written: str | None
    diagnostics: list[Diagnostic]


def other_inputs(options: Options) -> list[File]:
    """The files that a conversion reads besides its source."""
    inputs = (options.base, options.minima_from, options.schema)
    return [file for file in inputs if file is not None and not isinstance(file, AeroPublication)]


def check_call(options: Options) -> None:
    check_ignored(options.ignore)
    if options.minima_from is not None and not options.minima:
        raise UsageError("minima cannot be both left out and taken from another file")


def _check_files(sources: list[File], target: File, options: Options) -> None:
    check_call(options)
    check_target(target)
    if any(is_same_file(read, target) for read in (*sources, *other_inputs(options))):
        raise UsageError(f"{name_of(target)} is its own source")


def _with_minima(source: Source, options: Options) -> Source:
    if options.minima_from is None:
        return source
    from a424conv.tools.minima.source import with_minima_from

    return with_minima_from(source, options.minima_from, options)


def write_publication(publication: AeroPublication, target: File, options: Options) -> Report:
    _check_files([], target, options)
    schema = user_schema(options)
    with attributed(target):
        return deliver(_with_minima(ModelSource(publication), options), target, options, schema)


def convert_file(file: File, target: File, options: Options, progress: Progress | None = None) -> Outcome:
    _check_files([file], target, options)
    if not isinstance(file, str | os.PathLike) and any(read is file for read in other_inputs(options)):
        raise UsageError(f"{name_of(file) or 'a stream'} can be read only once")
    schema = user_schema(options)
    from_supplement = supplement_named(options.from_supplement)
    with attributed(file), ExitStack() as stack:
        source: Source = stack.enter_context(
            opened(file, from_supplement, options.validate, schema, options.jobs, progress)
        )
        if isinstance(source, TextSource) and target_format(source, target, options) == "text":
            source.prefer(supplement_named(options.supplement))
        if options.base is not None:
            from a424conv.tools.base.source import onto_base

            source = stack.enter_context(onto_base(source, options))
        source = _with_minima(source, options)
        try:
            report = deliver(source, target, options, schema)
        except ReaderGone as gone:
            gone.diagnostics = in_file(gone.diagnostics, name_of(file))
            raise
    return Outcome(target_format(source, target, options), in_file(report.diagnostics, name_of(file)))
