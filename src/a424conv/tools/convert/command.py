"""The public functions that read, write and convert."""

import json
import os
from collections.abc import Callable, Iterable
from contextlib import suppress

from a424conv.changes.fas_crcs import remember_fas_crcs
from a424conv.diagnostics import DataError, Diagnostic, Report, UsageError, as_json
from a424conv.model import AeroPublication
from a424conv.pipeline.delivery import ReaderGone
from a424conv.pipeline.files import File, check_target, is_stream, open_target, path_of
from a424conv.pipeline.loading import load
from a424conv.pipeline.options import Format, Options

from .single import convert_file, other_inputs, write_publication


def _names(names: Iterable[str]) -> tuple[str, ...]:
    return (names,) if isinstance(names, str) else tuple(names)


def read(
    source: File,
    *,
    from_supplement: str | int | None = None,
    strict: bool = False,
    schema: str | os.PathLike[str] | None = None,
    validate: bool = True,
    diagnostics: list[Diagnostic] | None = None,
    airports: Iterable[str] | None = None,
) -> AeroPublication:
    """Read a whole file, text or XML, from a path or a binary file. The options are those of `convert`.

    What there is to say of the file is appended to `diagnostics`, if that is given. With `airports`, only those
    ports are read, with all that they refer to.
    """
    options = Options(
        from_supplement=from_supplement,
        strict=strict,
        schema=schema,
        validate=validate,
        airports=None if airports is None else _names(airports),
    )
    loaded = load(source, options)
    remember_fas_crcs(loaded.publication)
    if diagnostics is not None:
        diagnostics += loaded.diagnostics
    return loaded.publication


def write(
    publication: AeroPublication,
    target: File,
    *,
    to: Format | None = None,
    supplement: str | int | None = None,
    strict: bool = False,
    schema: str | os.PathLike[str] | None = None,
    validate: bool = True,
    indent: bool = False,
    minima: bool = True,
    fep_format: int | None = None,
    ignore: Iterable[str] = (),
    minima_from: File | AeroPublication | None = None,
) -> Report:
    """Write a publication, as XML unless `to` or the target's suffix says text. The options are those of `convert`."""
    options = Options(
        to=to,
        supplement=supplement,
        strict=strict,
        schema=schema,
        validate=validate,
        indent=indent,
        minima=minima,
        fep_format=fep_format,
        ignore=_names(ignore),
        minima_from=minima_from,
    )
    return write_publication(publication, target, options)


def convert(
    source: File,
    target: File,
    *,
    to: Format | None = None,
    supplement: str | int | None = None,
    from_supplement: str | int | None = None,
    strict: bool = False,
    report: File | None = None,
    schema: str | os.PathLike[str] | None = None,
    validate: bool = True,
    indent: bool = False,
    minima: bool = True,
    fep_format: int | None = None,
    jobs: int = 1,
    ignore: Iterable[str] = (),
    minima_from: File | AeroPublication | None = None,
    base: File | None = None,
) -> Report:
    """Convert a file feature by feature. The target appears whole or not at all.

    Args:
        source: A path or binary file. Its format, supplement and any gzip or zip packing are told from its content.
        target: A path or binary file. A path that ends in .gz is compressed.
        to: The target's format; by default its suffix tells, and failing that it is the other format.
        supplement: The supplement of a text target; by default the one in the source notes, else 22.
        from_supplement: The supplement of a text source, where it is not to be told from the content.
        strict: Fail on any warning.
        report: Where to write all diagnostics as JSON, also if the conversion fails.
        schema: An XSD against which to validate XML, in place of ours.
        validate: Whether to validate XML. Without validation, unknown elements are skipped and reported.
        indent: Indent an XML target fully.
        minima: Whether to write landing minima.
        fep_format: Recode final end points in this delivery format, 0 to 4.
        jobs: How many processes share the work. With 1, none is started.
        ignore: The codes of warnings that are accepted, and so neither reported nor a reason for `strict` to fail.
        minima_from: A table, ARINC 424 file or publication. The approaches that it names get its minima for their own.
        base: The XML from which a text source was made. All that was not edited in the text is taken from it.

    Raises:
        DataError: The data is at fault, or the target could not be written.
        UsageError: The call is at fault.
    """
    options = Options(
        to=to,
        supplement=supplement,
        from_supplement=from_supplement,
        strict=strict,
        schema=schema,
        validate=validate,
        indent=indent,
        minima=minima,
        fep_format=fep_format,
        jobs=jobs,
        ignore=_names(ignore),
        minima_from=minima_from,
        base=base,
    )
    check_report(report, [source, *other_inputs(options)], [target])
    return reported(lambda: convert_file(source, target, options).diagnostics, report)


def reported(work: Callable[[], list[Diagnostic]], report: File | None) -> Report:
    """Do the work, and write its diagnostics to `report` whether it succeeds or not."""
    try:
        diagnostics = work()
    except (DataError, ReaderGone) as error:
        write_report(error.diagnostics, report)
        raise
    write_report(diagnostics, report)
    return Report(diagnostics=diagnostics)


def check_report(report: File | None, sources: Iterable[File], targets: Iterable[File] = ()) -> None:
    """Refuse a report file that cannot be written, or that is a source or target."""
    if report is None:
        return
    check_target(report)
    if path := path_of(report):
        others = [other for other in map(path_of, sources) if other and os.path.isfile(other)]
        # What is written to a device or a descriptor replaces nothing, so two may share one.
        others += [other for other in map(path_of, targets) if other and not (is_stream(other) and is_stream(path))]
        if os.path.realpath(path) in map(os.path.realpath, others):
            raise UsageError(f"the report {path} would overwrite a source or target")


def write_report(diagnostics: Iterable[Diagnostic], report: File | None) -> None:
    if report is None:
        return
    # A reader of the report that leaves early changes nothing about the outcome.
    with suppress(BrokenPipeError), open_target(report) as stream:
        lines = ",\n".join(map(json.dumps, as_json(diagnostics)))
        stream.write(f'{{"diagnostics": [\n{lines}\n]}}\n'.encode())
