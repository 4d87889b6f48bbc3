"""Keeps parcels in a temporary database, which sorts them by shelf without holding them in memory."""

import errno
import sqlite3
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from itertools import groupby
from typing import NamedTuple

from .intake import Parcel
from .units import Shelf

#: Stands for the file of a parcel that has been settled, whose ids are addresses.
SETTLED = -1


class Stored(NamedTuple):
    file: int
    member: str
    data: bytes


class Spool:
    def __init__(self) -> None:
        # A database without a name is a temporary file, which vanishes with the process.
        self._database = sqlite3.connect("")
        self._database.executescript(
            """
            pragma journal_mode = off;
            create table parcels (family, name, file, part, member, key, data);
            create index by_shelf on parcels (family, name, file, part);
            create index by_part on parcels (file, part);
            """
        )

    def put(self, file: int, part: int, parcels: Iterable[Parcel]) -> None:
        """Keep the parcels of a part, in place of any from an earlier reading of it."""
        self._database.execute("delete from parcels where file = ? and part = ?", (file, part))
        self._insert(file, part, parcels)

    def _insert(self, file: int, part: int, parcels: Iterable[Parcel]) -> None:
        rows = (
            (
                parcel.shelf.family,
                _stored(parcel.shelf.name),
                file,
                part,
                parcel.member,
                _stored(parcel.key),
                parcel.data,
            )
            for parcel in parcels
        )
        self._database.executemany("insert into parcels values (?, ?, ?, ?, ?, ?, ?)", rows)

    def contested(self) -> list[Shelf]:
        """The shelves whose parcels have to be compared."""
        rows = self._database.execute(
            "select family, name from parcels group by family, name"
            " having count(distinct key) < count(*) or min(length(key)) = 0"
        )
        return [Shelf(family, name.decode("utf-8", "surrogatepass")) for family, name in rows]

    def take(self, shelf: Shelf) -> list[Stored]:
        """Remove what is on a shelf, and give it in the order of the files."""
        where, place = "from parcels where family = ? and name = ?", (shelf.family, _stored(shelf.name))
        rows = self._database.execute(f"select file, member, data {where} order by file, part, rowid", place).fetchall()
        self._database.execute(f"delete {where}", place)
        return list(map(Stored._make, rows))

    def settle(self, parcels: Iterable[Parcel]) -> None:
        self._insert(SETTLED, 0, parcels)

    def size(self) -> int:
        return int(self._database.execute("select total(length(data)) from parcels").fetchone()[0])

    def batches(self, size: int, undivided: frozenset[str]) -> Iterator[list[Stored]]:
        """All parcels in order, about `size` bytes at a time. Those of an `undivided` member stay together."""
        rows = self._database.execute("select family, name, key, file, member, data from parcels order by family, name")
        batch, filled = list[Stored](), 0
        for _, shelved in groupby(rows, lambda row: row[:2]):
            parcels = [Stored._make(row[3:]) for row in sorted(shelved, key=lambda row: row[2])]
            held = {parcel.member for parcel in parcels}
            if filled > size and undivided.isdisjoint(held & {parcel.member for parcel in batch}):
                yield batch
                batch, filled = [], 0
            batch += parcels
            filled += sum(len(parcel.data) for parcel in parcels)
        if batch:
            yield batch

    def close(self) -> None:
        self._database.close()


def _stored(text: str) -> bytes:
    """Text from a file may hold bytes that are no characters."""
    return text.encode("utf-8", "surrogatepass")


@contextmanager
def spool() -> Iterator[Spool]:
    try:
        opened = Spool()
        try:
            yield opened
        finally:
            opened.close()
    except sqlite3.OperationalError as error:
        raise OSError(errno.ENOSPC, str(error)) from None
