"""The records that a mapping is given."""

from collections.abc import Callable, Iterable
from operator import itemgetter
from typing import Any

from a424conv.text.tables.compiled import ContinuationTable
from a424conv.text.tables.layout import Layout


class Line:
    """A line of the file. `position` counts its records from 0."""

    __slots__ = ("position", "text")
    position: int
    text: str


class Follower(Line):
    """A continuation record. `name` tells it from the others of its primary, as in "E1"."""

    __slots__ = ("name", "own_roles", "table")
    table: ContinuationTable

    def __init__(self, position: int, text: str) -> None:
        self.position, self.text = position, text
        self.name = ""
        self.own_roles: tuple[Any, ...] = ()


class Record(Line):
    """A primary record with its continuations."""

    __slots__ = ("copies", "fault", "followers", "instance", "layout", "roles")

    def __init__(self, position: int, text: str, layout: Layout) -> None:
        self.position, self.text, self.layout = position, text, layout
        self.followers: list[Follower] = []
        #: Counts the objects that the file gives under one key, from 0.
        self.instance = 0
        #: The objects that it was read into, once it has been.
        self.roles: tuple[Any, ...] | None = None
        self.copies: tuple[Record, ...] = ()
        self.fault: Any = None


def containers(records: Iterable[Record]) -> Iterable[list[Record]]:
    """The records of each object that takes several, such as a procedure or an airspace, in the order of their keys."""
    found: dict[Any, list[Record]] = {}
    for record in records:
        found.setdefault((record.layout.container(record.text), record.instance), []).append(record)
    for members in found.values():
        members.sort(key=lambda record: record.layout.identity(record.text))
    return found.values()


def columns(*ranges: tuple[int, int]) -> Callable[[str], Any]:
    """A function that picks column ranges from a line."""
    return itemgetter(*(slice(first - 1, last) for first, last in ranges))
