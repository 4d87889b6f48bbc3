"""Resolves references across files, and gives each element of the result an id of its own.

While files are merged, elements go by their addresses, so that a reference follows what it names to whichever file's
version of it prevails.
"""

from collections.abc import Iterable
from typing import TypeVar

from a424conv.changes.relinking import relinked
from a424conv.model import Port, RecordKey, Reference
from a424conv.text.tables.directory import Directory
from a424conv.text.tables.identity import SHARED, identify, tailored_to

from .spool import SETTLED
from .units import Target

T = TypeVar("T")


class Links:
    def __init__(self) -> None:
        #: For each file, the addresses of its ids.
        self.addresses: list[dict[str, str]] = []
        #: The key of all that any file has, by address.
        self.keys: dict[str, RecordKey] = {}
        #: What the result holds, by address, each with the id that the first file to have it gave it.
        self._targets: dict[str, Target] = {}
        #: After `conclude`, their ids.
        self.ids: dict[str, str] = {}
        self.directory = Directory()
        #: The addresses of the directory's ids.
        self.named: dict[str, str] = {}

    def add_file(self, targets: list[Target]) -> None:
        self.addresses.append({target.reference_id: target.address for target in targets})
        self.add(targets)

    def add(self, targets: Iterable[Target]) -> None:
        for target in targets:
            if self._targets.setdefault(target.address, target) is target:
                self.keys[target.address] = target.key
                self._index(target)

    def _index(self, target: Target) -> None:
        key = target.key._replace(port=target.port) if target.port else target.key
        # A VOR answers for its DME. An MSA has no identifier, and is not looked for.
        if key.identifier and self.named.setdefault(identify(key), target.address) == target.address:
            self.directory.add(key, target.sketch)

    def keep(self, winners: list[Target], entered: set[str]) -> None:
        """Of the addresses that `entered` a contest, keep those of the `winners`, whose ids are their addresses."""
        kept = {winner.reference_id: winner for winner in winners}
        for address in entered:
            if winner := kept.get(address):
                self._targets[address] = winner._replace(
                    reference_id=self._targets[address].reference_id, address=address
                )
            else:
                self._targets.pop(address, None)

    def conclude(self) -> None:
        """Give out the ids. Of several elements that want one, the first keeps it."""
        self.directory, self.named = Directory(), {}
        holders: dict[str, str] = {}
        for address, target in self._targets.items():
            self._index(target)
            holders.setdefault(target.reference_id, address)
        for address, target in self._targets.items():
            name, count = target.reference_id, 1
            if holders[name] != address:
                name = stem = identify(target.key)
                while holders.setdefault(name, address) != address:
                    name = f"{stem}..{(count := count + 1)}"
            self.ids[address] = name
        self._targets.clear()

    def _address(self, reference: Reference, file: int, feature: object, holder: object) -> Reference:
        """The address of an id of a file, or of a record that this file lacks and another has."""
        if isinstance(reference, str):
            return reference if file == SETTLED else self.addresses[file][reference]
        is_local = isinstance(feature, Port) and reference.section in SHARED and not reference.port
        asked = reference._replace(port=feature.identifier) if is_local else reference  # type: ignore[attr-defined]
        entry = self.directory.find(asked, tailored_to(holder))
        return self.named[entry[0]] if entry else reference

    def addressed(self, feature: T, file: int) -> T:
        """A feature of one of the files, with addresses for its ids."""
        return relinked(feature, lambda reference, holder: self._address(reference, file, feature, holder))

    def final(self, feature: T, file: int, keys: dict[str, RecordKey]) -> T:
        """A feature with the ids of the result, whose keys are added to `keys`."""

        def link(reference: Reference, holder: object) -> Reference:
            address = self._address(reference, file, feature, holder)
            if isinstance(address, str) and address not in self.ids:  # it went with what was replaced
                address = self._address(self.keys[address], file, feature, holder)
            if not isinstance(address, str):
                return address
            keys[name := self.ids[address]] = self.keys[address]
            return name

        return relinked(feature, link)
