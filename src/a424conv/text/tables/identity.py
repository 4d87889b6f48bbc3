"""The keys by which records name each other, and the ids that we derive from them."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import partial
from typing import Any

from a424conv import model as m
from a424conv.model import RecordKey
from a424conv.model.tree import targets

_UNSAFE = re.compile("[^A-Za-z0-9]")

#: Sections whose identifiers are unique only within a port, so that a reference means the port at hand.
TERMINAL = frozenset({"PB", "PC", "PD", "PE", "PF", "PG", "PH", "PI", "PK", "PL", "PM", "PN", "PS", "PT"}) | {
    f"H{subsection}" for subsection in "CDEFHKS"
}
#: Sections whose records may belong to a port, and are named without it from elsewhere.
SHARED = frozenset({"D", "DT", "PN"})


#: Makes a key of all five parts, several times as quickly as its class does.
new_key: Callable[[tuple[str, ...]], RecordKey] = partial(tuple.__new__, RecordKey)


def identify(key: RecordKey) -> str:
    """A readable id, such as PC-K1-FAFIX-KXMP, that no other key has."""
    section, identifier, icao_code, port, qualifier = key
    whole = identifier + icao_code + port + qualifier + section
    if not (whole.isalnum() and whole.isascii()):
        section, identifier, icao_code, port, qualifier = (_UNSAFE.sub(_escape, part) for part in key)
    if port:
        text = f"{section}-{icao_code}-{identifier}-{port}"
    else:
        text = f"{section}-{icao_code}-{identifier}" if icao_code else f"{section}-{identifier}"
    return f"{text}.{qualifier}" if qualifier else text


def _escape(match: re.Match[str]) -> str:
    return f"_{ord(match[0]):X}_"


@dataclass(slots=True)
class Directory:
    """The records of a text file that others can name."""

    ids: set[str] = field(default_factory=set)
    #: Full keys by the ids of the shorter ones that references use; None where two records answer to one.
    aliases: dict[str, RecordKey | None] = field(default_factory=dict)

    def add(self, key: RecordKey) -> None:
        if not "".join(key).isascii():
            return  # what such a key spells depends on the encoding, which is known only at the end of the file
        self.ids.add(identify(key))
        for short in _shorter_keys(key) if key.qualifier or key.section in _SHORTENED else ():
            name = identify(short)
            # Which of several ILS/DMEs or airways is meant makes no difference to the text; which port's NDB does.
            if self.aliases.setdefault(name, key) != key and key.section in ("PN", "PA", "HA"):
                self.aliases[name] = None

    def find(self, key: RecordKey) -> tuple[str, RecordKey] | None:
        """The id and full key of the record that `key` names."""
        name = identify(key)
        if name in self.ids:
            return name, key
        if key.port and key.section in SHARED:
            return self.find(key._replace(port=""))
        full = self.aliases.get(name)
        return (identify(full), full) if full else None


_SHORTENED = SHARED | {"PA", "HA"}


def _shorter_keys(key: RecordKey) -> Iterator[RecordKey]:
    if key.section in SHARED and key.port:
        yield key._replace(port="")
    elif key.section in ("PA", "HA"):
        yield key._replace(icao_code="")
    elif key.section == "UF":
        # A combined FIR/UIR answers to both (5.116, 5.117).
        yield from (key._replace(qualifier=indicator) for indicator in key.qualifier.replace("B", "FU"))
    elif key.qualifier and key.section not in TERMINAL:
        yield key._replace(qualifier="")


# A dot stands for P or H, as the owner is an airport or a heliport.
_SECTIONS: dict[type, str] = {
    m.Airport: "PA", m.Heliport: "HA", m.Waypoint: "EA", m.TerminalWaypoint: ".C", m.Ndb: "DB", m.TerminalNdb: "PN",
    m.Vor: "D", m.Dme: "D", m.Tacan: "D", m.MilitaryTacan: "D", m.AirportGate: "PB", m.Runway: "PG", m.Helipad: ".H",
    m.LocalizerGlideslope: "PI", m.Mls: "PL", m.Gls: "PT", m.AirportHeliportLocalizerMarker: "PM", m.Sid: ".D",
    m.Star: ".E", m.Approach: ".F", m.Msa: ".S", m.Taa: ".K", m.Airway: "ER", m.AirwaysMarker: "EM", m.FirUir: "UF",
    m.CruisingTable: "TC", m.CompanyRoute: "R", m.Alternate: "RA",
}  # fmt: skip
# The schema lets a terminal fix stand among the enroute ones, and it is then written as one of them.
_ENROUTE = {".C": "EA", "PN": "DB"}
_IDENTIFIERS = ("identifier", "fir_uir_identifier", "cruise_table_identifier")

#: All that `keys` looks at, so that a first pass over XML can skip the rest.
KEY_ATTRIBUTES = frozenset({*_IDENTIFIERS, "icao_code", "fir_uir_indicator"})
#: The lists of a publication whose items depend on each other, and so are converted together.
WHOLE_LISTS = frozenset({"vhf_navaids", "geographical_references"})


def section_code(port: m.Port) -> str:
    return "H" if isinstance(port, m.Heliport) else "P"


def key_of(target: Any, owner: Any) -> RecordKey:
    section = _SECTIONS.get(type(target), "")
    identifier = next((getattr(target, name) for name in _IDENTIFIERS if hasattr(target, name)), None) or ""
    if isinstance(owner, m.Port):
        icao_code = getattr(target, "icao_code", None) or owner.icao_code
        return RecordKey(section.replace(".", section_code(owner)), identifier, icao_code, owner.identifier)
    section = _ENROUTE.get(section, section)
    if isinstance(target, m.DmeTacan):
        identifier = target.record_identifier or identifier
    if isinstance(target, m.FirUir):
        return RecordKey(section, identifier, qualifier={"Fir": "F", "Uir": "U"}.get(target.fir_uir_indicator, "B"))
    return RecordKey(section, identifier, getattr(target, "icao_code", ""))


def partners(navaids: list[m.Navaid]) -> dict[str, m.DmeTacan]:
    """By the id of a VOR, the DME or TACAN that shares its record. A record has one frequency (4.1.2)."""
    dmes = {navaid.reference_id: navaid for navaid in navaids if isinstance(navaid, m.DmeTacan)}
    vors = (navaid for navaid in navaids if isinstance(navaid, m.Vor) and isinstance(navaid.dme_tacan_ref, str))
    named = ((vor, dmes.get(str(vor.dme_tacan_ref))) for vor in vors)
    return {vor.reference_id: dme for vor, dme in named if dme and dme.frequency == vor.vor_frequency}


def duplicates(navaids: list[m.Navaid]) -> set[str]:
    """The ids of TACANs that have a VOR's identifier but not its record, and so belong in section DT (4.1.32)."""
    joined = {dme.reference_id for dme in partners(navaids).values()}
    taken = {(navaid.identifier, navaid.icao_code) for navaid in navaids if isinstance(navaid, m.Vor)}
    return {
        navaid.reference_id
        for navaid in navaids
        if isinstance(navaid, m.DmeTacan)
        and navaid.reference_id not in joined
        and ((navaid.identifier, navaid.icao_code) in taken if navaid.is_duplicate is None else navaid.is_duplicate)
    }


def keys(publication: m.AeroPublication) -> dict[str, RecordKey]:
    """The key of everything that has an id."""
    found = {target.reference_id: key_of(target, owner) for target, owner in targets(publication)}
    found |= {dme.reference_id: found[vor] for vor, dme in partners(publication.vhf_navaids).items()}
    found |= {name: found[name]._replace(section="DT") for name in duplicates(publication.vhf_navaids)}
    return found
