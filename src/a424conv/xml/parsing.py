"""Parses and validates with lxml. Nothing here loads a DTD, an entity or anything from a network."""

import re
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import IO, Any

from lxml import etree

from a424conv.basics.memos import per_thread
from a424conv.diagnostics import DataError, Diagnostic, Problem, UsageError

from .names import EXTENSION
from .schema import MAIN

_SAFE: dict[str, Any] = {"resolve_entities": False, "load_dtd": False, "no_network": True, "collect_ids": False}
#: A message lists this many faults of one part at most.
_MOST_FAULTS = 20


def parser(**options: Any) -> Any:
    return etree.XMLParser(remove_comments=True, remove_pis=True, **_SAFE, **options)


@per_thread
def our_schema() -> etree.XMLSchema:
    # A wheel has the schemas in the package, and a checkout beside `src`.
    package = Path(__file__).parents[1]
    folder = package / "schemas" if (package / "schemas").is_dir() else package.parents[1] / "schemas"
    return etree.XMLSchema(_schema_document(folder / MAIN))


def _schema_document(path: Path) -> Any:
    """Includes are found by URL, in which a path's odd characters must be escaped."""
    return etree.fromstring(path.read_bytes(), parser(), base_url=path.absolute().as_uri())


class _Nothing:
    """A parser target that builds no tree."""

    def close(self) -> None:
        return None


def is_valid(document: Iterable[bytes], schema: etree.XMLSchema) -> bool:
    """The quick way to validate, which cannot say where a fault is."""
    own = parser(schema=schema, target=_Nothing())
    try:
        for chunk in document:
            own.feed(chunk)
        own.close()
    except etree.XMLSyntaxError:
        return False
    # With a target, lxml logs faults against the schema but does not raise them.
    return not own.feed_error_log.filter_from_errors()


def path_of(element: Any, offsets: dict[str, int] | None = None) -> str:
    """An element's XPath. In part of a document, `offsets` say by tag how many features precede it."""
    steps = []
    lineage = [*reversed(list(element.iterancestors())), element]
    for depth, own in enumerate(lineage):
        index = sum(1 for _ in own.itersiblings(own.tag, preceding=True))
        name = f"{own.prefix}:{etree.QName(own).localname}" if own.prefix else etree.QName(own).localname
        is_repeated = depth == 2 or index or next(own.itersiblings(own.tag), None) is not None
        index += (offsets or {}).get(name, 0) if depth == 2 else 0
        steps.append(f"/{name}[{index + 1}]" if is_repeated else f"/{name}")
    return "".join(steps)


def faults(root: Any, schema: etree.XMLSchema, place: Callable[[Any], dict[str, Any]]) -> list[Diagnostic]:
    """Where a tree departs from `schema`. `place` gives the line and path of an element."""
    if schema.validate(root):
        return []
    found = []
    prefixes = {prefix: uri for element in root.iter() for prefix, uri in element.nsmap.items() if prefix}
    for error in list(schema.error_log)[:_MOST_FAULTS]:
        try:
            named = root.xpath(error.path or "/*", namespaces=prefixes)
        except etree.XPathError:
            named = []
        message = error.message.replace(f"{{{EXTENSION}}}", "t:")
        found.append(
            Problem.INVALID_XML(
                message if len(message) < 400 else f"{message[:400]}...", **place(named[0] if named else root)
            )
        )
    return found


def malformed(
    chunks: Iterable[bytes], line_of: Callable[[int], int], offsets: dict[str, int] | None = None
) -> DataError:
    """The error for a document that does not parse, with the path of the element in which that shows."""
    own = etree.XMLPullParser(events=("start", "end"), **_SAFE)
    open_elements: list[tuple[str, dict[str, int]]] = [("", {})]

    def follow() -> None:
        for event, element in own.read_events():
            if event == "end":
                open_elements.pop()
                element.clear()
                continue
            name, counts = str(element.tag).rpartition("}")[2], open_elements[-1][1]
            is_feature = len(open_elements) == 3
            counts[name] = counts.get(name, (offsets or {}).get(name, 0) if is_feature else 0) + 1
            open_elements.append((f"/{name}[{counts[name]}]" if is_feature or counts[name] > 1 else f"/{name}", {}))

    is_fed = False
    try:
        for chunk in chunks:
            own.feed(chunk)
            follow()
        is_fed = True
        own.close()
        message, line = "the document is incomplete", None
    except etree.XMLSyntaxError as error:
        if not is_fed:  # at the end of a cut-off document, lxml closes what is still open
            follow()
        message = re.sub(r",? line \d+(, column \d+)?", "", error.msg or "").strip()
        line = line_of(error.lineno or 1)
    is_deep = "Excessive depth" in message
    path = "".join(step for step, _ in open_elements[:16]) or None
    if is_deep:
        return Problem.LIMIT_EXCEEDED.error("elements are nested too deeply to be ARINC 424", line=line, path=path)
    return Problem.MALFORMED_XML.error(message, line=line, path=path)


class UserSchema:
    """A schema of the user's. lxml takes it if it can, and otherwise xmlschema, which knows XSD 1.1."""

    def __init__(self, path: Path) -> None:
        self.lxml: etree.XMLSchema | None = None
        try:
            self.lxml = etree.XMLSchema(_schema_document(path))
        except etree.XMLSchemaParseError:
            import xmlschema  # slow to import, and rarely needed

            try:
                self.other = xmlschema.XMLSchema11(str(path), allow="local", defuse="always")
            except xmlschema.XMLSchemaException as error:
                raise UsageError(f"{path} is not a usable schema: {str(error).splitlines()[0]}") from None
        except (OSError, etree.XMLSyntaxError) as error:
            raise UsageError(f"{path} is not a usable schema: {error}") from None

    def check(self, stream: IO[bytes]) -> None:
        """Raise DataError unless the well-formed document in `stream` is valid. It is whole, since keys may span it."""
        stream.seek(0)
        if self.lxml is None:
            errors = zip(
                self.other.iter_errors(etree.parse(stream, parser()), use_location_hints=False),
                range(_MOST_FAULTS),
                strict=False,
            )
            found = [
                Problem.INVALID_XML(error.reason or error.message, line=error.sourceline, path=error.path)
                for error, _ in errors
            ]
        elif is_valid(iter(lambda: stream.read(1 << 20), b""), self.lxml):
            return
        else:
            stream.seek(0)
            found = faults(
                etree.parse(stream, parser()).getroot(),
                self.lxml,
                lambda own: {"line": own.sourceline, "path": path_of(own)},
            )
        if found:
            raise DataError(found)
