"""The public function that compares two files."""

import marshal
import zlib
from typing import NamedTuple

from ..diagnostics import Diagnostic, UsageError
from ..files import File, path_of
from ..model import RecordKey
from ..model.declare import Role, members
from ..model.wording import attribute_words
from ..options import Options, supplement_named
from ..pipeline import attributed
from ..sources import Part, opened
from ..text.identity import TERMINAL, keys
from ..text.layout import BODY
from ..tools.differences import Difference, compare, without_common
from ..tools.outlines import Outline, Outliner, fragments
from .carried import carried_lines

__all__ = ["Difference", "diff"]

#: This version of marshal gives equal values the same bytes, whichever objects they share.
_MARSHAL_VERSION = 2
_WORTH_COMPRESSING = 2000


class _Contents(NamedTuple):
    #: The packed outlines of the features that have each name.
    features: dict[str, list[bytes]]
    carried: list[str]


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


def _outline(part: Part) -> tuple[tuple[list[tuple[str, bytes]], list[str]], list[Diagnostic]]:
    known = {name: _common_key(key) for name, key in (part.keys | keys(part.publication)).items()}
    features = [(outline[0], _packed(outline)) for outline in Outliner(part.publication, known).features()]
    lines = (line.text[BODY] if line.after is None else line.text for line in carried_lines(part.publication))
    return (features, [text for line in lines if (text := line.rstrip(" "))]), []


def _contents(file: File, supplement: str | int | None, jobs: int) -> _Contents:
    with attributed(file), opened(file, supplement_named(supplement), jobs=jobs) as source:
        results = {outcome.number: outcome.result for outcome in source.run(_outline)}
    opaque = {
        attribute_words(name): fragments(found)
        for name, member in members(type(source.head)).items()
        if member.role is Role.FRAGMENT and (found := getattr(source.head, name))
    }
    contents = _Contents({"publication": [_packed(("publication", "", dict(opaque), []))]}, [])
    for features, carried in results.values():
        for name, data in features:
            contents.features.setdefault(name, []).append(data)
        contents.carried.extend(carried)
    return contents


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
    before, after = _contents(old, old_supplement, jobs), _contents(new, new_supplement, jobs)
    found: list[Difference] = []
    for name in sorted(before.features.keys() | after.features.keys()):
        ours, theirs = before.features.get(name, []), after.features.get(name, [])
        if ours != theirs:
            ours, theirs = without_common(ours, theirs)
            found += compare(list(map(_unpacked, ours)), list(map(_unpacked, theirs)))
    removed, added = without_common(before.carried, after.carried)
    lines = [Difference(change="removed", key="carried line", old=text) for text in removed]
    lines += [Difference(change="added", key="carried line", new=text) for text in added]
    return found + sorted(lines, key=lambda own: own.old or own.new or "")
