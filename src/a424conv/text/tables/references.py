"""Turns the keys by which records name each other into ids, and back."""

from typing import Any

from a424conv.model import RecordKey

from .identity import SHARED, TERMINAL, Directory, new_key


class References:
    """The references of the feature at hand.

    When reading a source, they are looked up in its `directory`. When writing they are looked up in `keys`, and
    reading back then finds what was written.
    """

    def __init__(self) -> None:
        self.directory: Directory | None = None
        self.keys: dict[str, RecordKey] = {}
        #: Ids that the directory promises, but whose records turned out to be unreadable.
        self.missing: set[str] = set()
        #: The identifier of the port whose records are at hand.
        self.port = ""
        self._written: dict[RecordKey, str] = {}
        self._memos: list[dict[Any, Any]] = []
        self._is_fresh = True

    def read_from(self, directory: Directory | None, missing: frozenset[str] = frozenset()) -> None:
        """Find references in `directory`, taking the records with the `missing` ids as absent."""
        self.directory, self.missing = directory, set(missing)

    def use(self, keys: dict[str, RecordKey]) -> None:
        """Take the keys of ids from `keys`, and add there those that are found."""
        self.keys = keys

    def watch(self, memo: dict[Any, Any]) -> None:
        """Clear `memo` whenever the same text may come to name other records."""
        self._memos.append(memo)

    def begin(self) -> None:
        """Start on another feature."""
        self._written.clear()
        self.port = ""
        self._forget()

    def enter(self, port: str) -> None:
        """Take references to terminal records as naming those of `port` from now on."""
        if port != self.port:
            self.port = port
            self._forget()

    def _forget(self) -> None:
        if not self._is_fresh:
            for memo in self._memos:
                memo.clear()
            self._is_fresh = True

    def asked(self, section: str, identifier: str, icao_code: str = "", qualifier: str = "") -> RecordKey:
        """The key that a reference means at this place."""
        port = self.port if section in TERMINAL or section in SHARED else ""
        return new_key((section, identifier, icao_code, port, qualifier))

    def find(self, key: RecordKey) -> str | None:
        """The id of the record with `key`, if it is in the file."""
        self._is_fresh = False
        if self.directory is None:
            return self._written.get(key)
        found = self.directory.find(key)
        if found is None or found[0] in self.missing:
            return None
        self.keys[found[0]] = found[1]
        return found[0]

    def key(self, reference: str | RecordKey) -> RecordKey:
        self._is_fresh = False
        return self.keys[reference] if isinstance(reference, str) else reference

    def wrote(self, asked: RecordKey, reference: str | RecordKey) -> None:
        """Note that text which means `asked` was written for `reference`."""
        if isinstance(reference, str) and self.directory is None:
            key = self.keys[reference]
            if key.section == asked.section and (key.port == asked.port or key.section in SHARED):
                self._written[asked] = reference
