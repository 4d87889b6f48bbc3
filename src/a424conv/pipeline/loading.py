"""Takes a source into memory."""

from collections.abc import Iterator
from contextlib import contextmanager
from copy import copy
from dataclasses import dataclass, field
from typing import Any

from a424conv.diagnostics import Diagnostic, Report, in_file
from a424conv.model import AeroPublication
from a424conv.model.declare import members

from .delivery import attributed, refuse_warnings, user_schema
from .files import File, name_of
from .model_source import ModelSource
from .options import Options, supplement_named
from .parts import Part, Progress, Source
from .selection import Excerpt, Selection, codes
from .sources import opened
from .text_source import TextSource
from .xml_source import XmlSource


@dataclass(slots=True)
class Loaded:
    """A whole publication, with what is known of its source."""

    publication: AeroPublication
    diagnostics: list[Diagnostic]
    #: The source, closed. A text's `survey` still says what was found in it.
    source: TextSource | XmlSource
    #: If asked for and the source is text: by the identity of each object, its first line and the object.
    lines: dict[int, tuple[int, Any]]
    #: The airports that were asked for and that the source lacks, if that was tolerated.
    absent: list[str] = field(default_factory=list)


def _as_it_is(part: Part) -> tuple[Part, list[Diagnostic]]:
    part.keys = {}
    return part, []


def selected(source: Source, options: Options, tolerates_absence: bool = False) -> Source:
    """`options.airports` of an open source, with all that they refer to. Without any, the source itself."""
    if options.airports is None:
        return source
    return Excerpt(source, Selection(codes(options.airports), frozenset(), frozenset()), tolerates_absence)


@contextmanager
def opened_selection(
    source: File | AeroPublication, options: Options, progress: Progress | None = None
) -> Iterator[Source]:
    """A file or publication as a source, narrowed to `options.airports`. Errors within the block name the file."""
    if isinstance(source, AeroPublication):
        yield selected(ModelSource(source), options)
        return
    supplement, schema = supplement_named(options.from_supplement), user_schema(options)
    with attributed(source), opened(source, supplement, options.validate, schema, options.jobs, progress) as whole:
        yield selected(whole, options)


def gathered(
    source: Source, locates: bool = False
) -> tuple[AeroPublication, list[Diagnostic], dict[int, tuple[int, Any]]]:
    """The parts of a source as one publication, with its diagnostics and lines."""
    outcomes = {outcome.number: outcome for outcome in source.run(_as_it_is, locates)}
    publication, diagnostics, lines = copy(source.head), list(source.diagnostics), {}
    lists = [name for name, member in members(AeroPublication).items() if member.is_list]
    for name in lists:
        setattr(publication, name, list(getattr(publication, name)))
    for _, (_, part, part_diagnostics) in sorted(outcomes.items()):
        for name in lists:
            getattr(publication, name).extend(getattr(part.publication, name))
        diagnostics += part_diagnostics
        lines |= part.lines
    return publication, diagnostics, lines


def load(file: File, options: Options, locates: bool = False, tolerates_absence: bool = False) -> Loaded:
    """Read a publication, or `options.airports` of it, in this process."""
    schema = user_schema(options)
    with attributed(file), opened(file, supplement_named(options.from_supplement), options.validate, schema) as whole:
        source = selected(whole, options, tolerates_absence)
        publication, diagnostics, lines = gathered(source, locates)
        if options.strict:
            refuse_warnings(Report(diagnostics=diagnostics))
    absent = source.absent if isinstance(source, Excerpt) else []
    return Loaded(publication, in_file(diagnostics, name_of(file)), whole, lines, absent)


def narrowed(publication: AeroPublication, options: Options, tolerates_absence: bool = False) -> AeroPublication:
    """`options.airports` of a publication in memory, which stays as it is. The two may share objects."""
    if options.airports is None:
        return publication
    return gathered(selected(ModelSource(publication), options, tolerates_absence))[0]
