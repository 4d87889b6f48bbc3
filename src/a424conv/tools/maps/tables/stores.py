"""What an export keeps on disk, so that its memory does not grow with the file."""

import marshal
import pickle
import sqlite3
from collections.abc import Iterator, Mapping
from contextlib import closing, contextmanager
from functools import cache
from pathlib import Path
from typing import IO

from a424conv import model as m
from a424conv.geometry.fixes import Fix, Locator

from .layer import Row


class FixStore:
    """Every fix of a file by its id, in a database that any process can read."""

    def __init__(self, path: Path) -> None:
        self.path = path

    def fill(self, parts: Iterator[tuple[int, dict[str, bytes]]]) -> None:
        """From the packed fixes of each part, by its number. A part that comes again replaces what it gave."""
        with closing(sqlite3.connect(self.path)) as database, database:
            database.execute("PRAGMA synchronous = OFF")
            database.execute("CREATE TABLE fixes (id TEXT PRIMARY KEY, part INTEGER, fix BLOB) WITHOUT ROWID")
            numbers: set[int] = set()
            for number, fixes in parts:
                if number in numbers:
                    database.execute("DELETE FROM fixes WHERE part = ?", (number,))
                numbers.add(number)
                rows = ((name, number, fix) for name, fix in fixes.items())
                database.executemany("INSERT OR REPLACE INTO fixes VALUES (?, ?, ?)", rows)

    @staticmethod
    def packed(fixes: Mapping[str, Fix]) -> dict[str, bytes]:
        return {name: pickle.dumps(fix) for name, fix in fixes.items()}

    @contextmanager
    def locator(self) -> Iterator[Locator]:
        with closing(sqlite3.connect(self.path)) as database:

            @cache
            def locate(reference: m.Reference | None) -> Fix | None:
                if not isinstance(reference, str):
                    return None
                row = database.execute("SELECT fix FROM fixes WHERE id = ?", (reference,)).fetchone()
                fix: Fix | None = pickle.loads(row[0]) if row else None
                return fix

            yield locate
            locate.cache_clear()


class RowStore:
    """The rows of each layer, in the order of the parts that gave them. A part that comes again replaces its rows."""

    def __init__(self, spool: IO[bytes]) -> None:
        self._spool = spool
        #: By part and then by layer, where its rows start.
        self._offsets: dict[int, dict[str, int]] = {}

    @staticmethod
    def packed(rows: list[Row]) -> bytes:
        return marshal.dumps([tuple(row) for row in rows])

    def add(self, part: int, layers: Mapping[str, bytes]) -> None:
        self._offsets[part] = {}
        for name, rows in layers.items():
            self._offsets[part][name] = self._spool.tell()
            marshal.dump(rows, self._spool)

    def rows(self, layer: str) -> Iterator[Row]:
        for _, offsets in sorted(self._offsets.items()):
            if layer in offsets:
                self._spool.seek(offsets[layer])
                yield from map(Row._make, marshal.loads(marshal.load(self._spool)))
