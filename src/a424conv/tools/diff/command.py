"""The public function that compares two files."""

import marshal
import zlib
from collections.abc import Iterable
from contextlib import ExitStack
from dataclasses import dataclass
from itertools import chain
from typing import Any, NamedTuple

from a424conv.basics.memos import per_thread
from a424conv.basics.supplements import Supplement
from a424conv.diagnostics import Diagnostic, UsageError
from a424conv.model import AeroPublication, RecordKey
from a424conv.model.declare import Role, members
from a424conv.model.naming import label
from a424conv.model.source_notes import TextEncoding
from a424conv.model.tree import items, mutable_members
from a424conv.model.wording import attribute_words
from a424conv.pipeline.delivery import attributed
from a424conv.pipeline.files import File, path_of
from a424conv.pipeline.options import Options, supplement_named
from a424conv.pipeline.parts import Job, Part
from a424conv.pipeline.sources import opened
from a424conv.pipeline.text_source import TextSource
from a424conv.pipeline.xml_source import XmlSource
from a424conv.text.inspection.carried import carried_lines
from a424conv.text.tables.codec import Codec
from a424conv.text.tables.identity import TERMINAL, WHOLE_LISTS, keys
from a424conv.text.tables.layout import BODY

from .completion import complete
from .differences import Difference, compare, without_common
from .outlines import Outline, Outliner, fragments

__all__ = ["Difference", "diff"]

#: This version of marshal gives equal values the same bytes, whichever objects they share.
_MARSHAL_VERSION = 2
_WORTH_COMPRESSING = 2000


_codec = per_thread(Codec)


class _Feature(NamedTuple):
    #: What it is paired by, and what it is found again by without being outlined.
    name: str
    label: str
    #: Its packed outline.
    data: bytes


def _packed(outline: Outline) -> bytes:
    data = marshal.dumps(outline, _MARSHAL_VERSION)
    return b"\1" + zlib.compress(data, 1) if len(data) > _WORTH_COMPRESSING else b"\0" + data


def _unpacked(data: bytes) -> Outline:
    return marshal.loads(zlib.decompress(data[1:]) if data[0] else data[1:])  # type: ignore[no-any-return]


def _common_key(key: RecordKey) -> RecordKey:
    """A key without the parts that only text gives it."""
    if not key.qualifier and (not key.port or key.section in TERMINAL):
        return key
    port = key.port if key.section in TERMINAL else ""
    return key._replace(port=port, qualifier=key.qualifier if key.section == "UF" else "")


def _outlined(part: Part, labels: Iterable[str]) -> list[_Feature]:
    known = {name: _common_key(key) for name, key in (part.keys | keys(part.publication)).items()}
    outlines = Outliner(part.publication, known).features()
    return [_Feature(own[0], mark, _packed(own)) for own, mark in zip(outlines, labels, strict=True)]


def _labels(publication: AeroPublication) -> list[str]:
    return [label(own) for member in mutable_members(AeroPublication) for own in items(publication, member)]


def _as_stated(part: Part) -> tuple[tuple[list[_Feature], list[str]], list[Diagnostic]]:
    lines = (line.text[BODY] if line.after is None else line.text for line in carried_lines(part.publication))
    carried = [text for line in lines if (text := line.rstrip(" "))]
    return (_outlined(part, _labels(part.publication)), carried), []


@dataclass(frozen=True, slots=True)
class _AsImplied:
    """Outlines the features with these labels, once they have all that their text in a supplement implies."""

    labels: frozenset[str]
    supplement: Supplement
    encoding: TextEncoding | None

    def __call__(self, part: Part) -> tuple[list[_Feature], list[Diagnostic]]:
        publication = part.publication
        if self.labels.isdisjoint(_labels(publication)):
            return [], []
        part.keys = part.keys | keys(publication)
        for member in mutable_members(AeroPublication):
            if member.is_list and member.name not in WHOLE_LISTS:
                setattr(
                    publication, member.name, [own for own in items(publication, member) if label(own) in self.labels]
                )
        labels = _labels(publication)
        complete(publication, part.keys, _codec(self.supplement, self.encoding, False))
        return [own for own in _outlined(part, labels) if own.label in self.labels], []


class _Contents:
    """What a file holds, as it is compared."""

    def __init__(self, file: File, source: TextSource | XmlSource) -> None:
        self.file, self.source = file, source
        opaque = {
            attribute_words(name): fragments(found)
            for name, member in members(AeroPublication).items()
            if member.role is Role.FRAGMENT and (found := getattr(source.head, name))
        }
        self.features = [_Feature("publication", "", _packed(("publication", "", dict(opaque), [])))]
        self.carried: list[str] = []
        for features, carried in self._run(_as_stated):
            self.features += features
            self.carried += carried

    def _run(self, job: Job) -> Iterable[Any]:
        with attributed(self.file):
            return {outcome.number: outcome.result for outcome in self.source.run(job)}.values()

    def restate(self, job: _AsImplied) -> None:
        self.features = [own for own in self.features if own.label not in job.labels]
        self.features += chain.from_iterable(self._run(job))


def _unlike(old: _Contents, new: _Contents) -> list[tuple[list[_Feature], list[_Feature]]]:
    """The features that only one file has in just that form, name by name."""
    by_name: dict[str, tuple[list[_Feature], list[_Feature]]] = {}
    for side, features in enumerate(without_common(old.features, new.features)):
        for own in features:
            by_name.setdefault(own.name, ([], []))[side].append(own)
    return [by_name[name] for name in sorted(by_name)]


def _settle(old: _Contents, new: _Contents) -> None:
    """Where text and XML seem to differ, look again at what both mean. That costs a conversion, so it comes second."""
    texts = [own.source.survey for own in (old, new) if isinstance(own.source, TextSource)]
    if len(texts) == 1:
        labels = frozenset(own.label for sides in _unlike(old, new) for side in sides for own in side) - {""}
        for contents in (old, new) if labels else ():
            contents.restate(_AsImplied(labels, texts[0].supplement, texts[0].encoding))


def diff(
    old: File,
    new: File,
    *,
    old_supplement: str | int | None = None,
    new_supplement: str | int | None = None,
    jobs: int = 1,
) -> list[Difference]:
    """What changed between two files, in any mix of formats and supplements.

    Record numbers, order, ids, spelling, the header and cycle dates make no difference.

    Args:
        old: A path or binary file.
        new: Another.
        old_supplement: The supplement of `old`, if it is text and that is not to be told from its content.
        new_supplement: The same for `new`.
        jobs: How many processes share the work. With 1, none is started.

    Raises:
        DataError: A file cannot be read.
        UsageError: The call is at fault.
    """
    Options(supplement=new_supplement, from_supplement=old_supplement, jobs=jobs)
    if old is new and not path_of(old):
        raise UsageError("a stream can be read only once, so it cannot be both files")
    with ExitStack() as stack:

        def contents(file: File, supplement: str | int | None) -> _Contents:
            with attributed(file):
                return _Contents(file, stack.enter_context(opened(file, supplement_named(supplement), jobs=jobs)))

        before, after = contents(old, old_supplement), contents(new, new_supplement)
        _settle(before, after)
    found: list[Difference] = []
    for ours, theirs in _unlike(before, after):
        found += compare([_unpacked(own.data) for own in ours], [_unpacked(own.data) for own in theirs])
    removed, added = without_common(before.carried, after.carried)
    lines = [Difference(change="removed", key="carried line", old=text) for text in removed]
    lines += [Difference(change="added", key="carried line", new=text) for text in added]
    return found + sorted(lines, key=lambda own: own.old or own.new or "")
