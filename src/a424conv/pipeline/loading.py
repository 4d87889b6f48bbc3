"""Takes a source into memory."""

from dataclasses import dataclass
from typing import Any

from a424conv.diagnostics import Diagnostic, Report, in_file
from a424conv.model import AeroPublication
from a424conv.model.declare import members

from .delivery import attributed, refuse_warnings, user_schema
from .files import File, name_of
from .options import Options, supplement_named
from .parts import Part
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


def _as_it_is(part: Part) -> tuple[Part, list[Diagnostic]]:
    part.keys = {}
    return part, []


def load(file: File, options: Options, locates: bool = False) -> Loaded:
    """Read a whole publication, in this process."""
    schema = user_schema(options)
    with attributed(file), opened(file, supplement_named(options.from_supplement), options.validate, schema) as source:
        outcomes = {outcome.number: outcome for outcome in source.run(_as_it_is, locates)}
        loaded = Loaded(source.head, list(source.diagnostics), source, {})
        lists = [name for name, member in members(AeroPublication).items() if member.is_list]
        for _, (_, part, diagnostics) in sorted(outcomes.items()):
            for name in lists:
                getattr(loaded.publication, name).extend(getattr(part.publication, name))
            loaded.diagnostics += diagnostics
            loaded.lines |= part.lines
        if options.strict:
            refuse_warnings(Report(diagnostics=loaded.diagnostics))
    loaded.diagnostics = in_file(loaded.diagnostics, name_of(file))
    return loaded
