"""Tells whether two units with one key say the same, as `diff` would."""

import pickle
from copy import copy

from a424conv import model as m
from a424conv.basics.supplements import Supplement
from a424conv.changes.foreign_notes import unread_text
from a424conv.model.declare import Member, blank
from a424conv.model.tree import mutable_members
from a424conv.text.tables.codec import Codec
from a424conv.tools.diff.completion import complete
from a424conv.tools.diff.differences import compare
from a424conv.tools.diff.outlines import Outliner

from .units import Keys, Unit

#: The way from a publication to a list: each owner, with its member that leads on.
Way = tuple[tuple[object, Member], ...]


def bare(port: m.Port) -> m.Port:
    """A copy of a port without what it owns."""
    head = copy(port)
    for member in mutable_members(type(port)):
        setattr(head, member.name, [])
    return head


def alone(way: Way, elements: list[object]) -> m.AeroPublication:
    """A publication of just these elements and their ancestors, with `elements` in place of their siblings."""
    for owner, member in reversed(way):
        is_root = isinstance(owner, m.AeroPublication)
        owner = blank(m.AeroPublication) if is_root else bare(owner) if isinstance(owner, m.Port) else copy(owner)
        setattr(owner, member.name, elements if member.is_list else elements[0])
        elements = [owner]
    assert isinstance(elements[0], m.AeroPublication)
    return elements[0]


def _differences(sides: list[m.AeroPublication], keys: Keys) -> list[str]:
    old, new = (list(Outliner(side, keys).features()) for side in sides)
    return list(map(str, compare(old, new)))


def differences(way: Way, first: Unit, second: Unit, keys: Keys, supplement: Supplement) -> list[str]:
    """In words, what `second` says otherwise than `first`. Cycle dates, spelling and order make no difference."""
    sides = [alone(way, unit.elements) for unit in (first, second)]
    if first.elements != second.elements and _differences(sides, keys):
        # One producer states what another leaves to be understood, so look again at all that their text implies.
        sides = pickle.loads(pickle.dumps(sides[:1], -1)) + pickle.loads(pickle.dumps(sides[1:], -1))
        for side in sides:
            complete(side, keys, Codec(supplement, uses_notes=False))  # type: ignore[arg-type]
        if stated := _differences(sides, keys):
            return stated
    unread = [[text for element in unit.elements for text in unread_text(element)] for unit in (first, second)]
    return [] if unread[0] == unread[1] else [f"unread columns {unread[0]} -> {unread[1]}"]
