"""Gives features the values that their text would imply, so that XML can be compared with text.

Text says some things that a document may leave out, such as a record's area code or the numbers of a company route's
records, and the reverse. What follows from what is known to the mappings alone. They show it when they read back what
they wrote, which is also how a conversion tells a loss from a value that needs no columns.
"""

from typing import Any

from a424conv.basics.memos import cache
from a424conv.model import A424Base, AeroPublication, RecordKey
from a424conv.model.declare import Member, Role, members
from a424conv.model.source_notes import CarriedLine
from a424conv.model.tree import items, walk
from a424conv.text.tables.codec import Codec
from a424conv.text.writing.losses import differences
from a424conv.text.writing.writer import PartWriter


def complete(publication: AeroPublication, keys: dict[str, RecordKey], codec: Codec) -> None:
    """Make each value what it reads back as, unless that would lose something. What text cannot hold stays."""
    writer = PartWriter(codec, None)
    writer.write(publication, keys, {}, {})
    twins = writer.losses.twins
    pairs = [(item, twins[id(item)]) for item, _ in walk(publication) if id(item) in twins]
    taken = {id(twin) for _, twin in pairs}
    for item, twin in pairs:
        _take(item, twin, taken)


@cache
def _compared(cls: type) -> list[Member]:
    own = members(cls).values()
    return [
        member for member in own if member.is_data and member.role is not Role.ID and member.type is not CarriedLine
    ]


@cache
def _holds_elements(cls: type) -> bool:
    return issubclass(cls, A424Base) or any(own.is_mutable and _holds_elements(own.type) for own in _compared(cls))


def _take(item: Any, twin: Any, taken: set[int]) -> None:
    """`taken` are the identities of the twins of all that has a record of its own."""
    for member in _compared(type(item)) if type(twin) is type(item) else ():
        ours, theirs = getattr(item, member.name), getattr(twin, member.name)
        if not member.is_mutable or not _holds_elements(member.type):
            if ours is not False and not any(differences(member, ours, theirs)):
                setattr(item, member.name, theirs)
            elif member.is_mutable and not member.is_list and ours:
                _take(ours, theirs, taken)
        elif member.is_list:
            ours += [own for own in items(twin, member) if isinstance(own, A424Base) and id(own) not in taken]
        elif theirs is not None and id(theirs) not in taken:
            if ours is None:
                setattr(item, member.name, theirs)
            else:
                _take(ours, theirs, taken)
