"""The layouts of VHF navaid records (4.1.2, 4.1.32): a VOR, a DME or TACAN, or both."""

from typing import Any

from a424conv import model as m
from a424conv.basics.supplements import DRAFT, LAST
from a424conv.text.field_types.positions import DECLINATION, position, variation
from a424conv.text.field_types.references import Named
from a424conv.text.records.common import (
    DATUM,
    dme_location,
    flight_planning,
    free_route,
    notes,
    record_start,
    vfr_checkpoint,
)
from a424conv.text.tables.codec import Codec
from a424conv.text.tables.fields import (
    ELEVATION,
    ICAO_CODE,
    IDENTIFIER,
    LABEL,
    TENTHS,
    TEXT,
    WHOLE,
    YES_NO,
    Code,
    Fallback,
    FieldType,
    Flags,
    Shared,
    code,
)
from a424conv.text.tables.layout import (
    Continuation,
    Field,
    Key,
    Layout,
    Part,
    constant,
    continuation_number,
    field,
    joined,
)

from .limitations import Limitations, limitation
from .ndbs import NAVAID_PORT, SYNCHRONIZATION, VHF_FREQUENCY, VOICE

_CLASS = Flags(
    m.VhfNavaidClass,
    "T=vhf_navaid_coverage:Terminal L=vhf_navaid_coverage:Low H=vhf_navaid_coverage:High "
    "U=vhf_navaid_coverage:Undefined C=vhf_navaid_coverage:IlsTacan",
    "D=is_biased A=vhf_navaid_weather_info:AUTOMATED B=vhf_navaid_weather_info:SCHEDULED W=is_no_voice",
    "N=is_not_collocated",
    reads_blank=True,
)
_MERIT = code(m.FigureOfMerit, "0=TerminalUse 1=LowAlt 2=HighAlt 3=ExtendedHighAlt 7=NotNOTAMd 9=OutOfService")


def _or_unknown(codes: Code) -> Code:
    """U says no more than a blank."""
    return Code({**codes.meanings, "U": None})


_VOR_RANGE = code(
    m.VorRangePower, "T=Nm25Feet12000 L=Nm40Feet18000 H=Nm130Feet60000Legacy M=Nm70Feet18000 N=Nm130Feet60000VorMon"
)
_EXPANDED_VOLUME = code(m.DmeExpandedServiceVolume, "F=Nm130Feet18000 G=Nm130Feet60000")
DME_CLASSES = {"D": m.Dme, "T": m.Tacan, "M": m.MilitaryTacan, "I": m.Dme, "N": m.Dme, "P": m.Dme}


class _DmeType(FieldType):
    """The second column of 5.35. It gives the navaid's class, and whether it belongs to an ILS or MLS."""

    def decode(self, text: str, codec: Codec) -> tuple[bool | None, bool | None]:
        if text.upper() not in DME_CLASSES:
            raise ValueError(f"expected one of {', '.join(DME_CLASSES)}")
        return text.upper() == "I" or None, {"N": False, "P": True}.get(text.upper())

    def encode(self, value: tuple[bool | None, bool | None, type | None, type | None], width: int, codec: Codec) -> str:
        is_ils_component, is_mls_p, cls, record_class = value
        if is_ils_component:
            return "I"
        if cls is m.Dme and is_mls_p:
            return "P"
        # Some producers write every flag, so false alone does not make a DME part of an MLS.
        if record_class is m.Dme and is_mls_p is False and is_ils_component is None:
            return "N"
        return next(letter for letter, dme_class in DME_CLASSES.items() if dme_class is cls)


class _DmeIdentifier(FieldType):
    """5.38: blank where it is the VOR's."""

    def decode(self, text: str, codec: Codec) -> str:
        return IDENTIFIER.decode(text[:4], codec) or IDENTIFIER.decode(text[4:], codec)

    def encode(self, value: tuple[str, str], width: int, codec: Codec) -> str:
        return "" if value[0] == value[1] else IDENTIFIER.encode(value[0], width, codec)


class _BothIdentifiers(FieldType):
    """Without a VOR, the DME's identifier stands in both fields (5.33, 5.38)."""

    def decode(self, text: str, codec: Codec) -> tuple[str | None, str]:
        record, of_dme = IDENTIFIER.decode(text[:4], codec), IDENTIFIER.decode(text[4:], codec)
        return record if of_dme and record and of_dme != record else None, of_dme or record

    def encode(self, value: tuple[str | None, str], width: int, codec: Codec) -> str:
        return IDENTIFIER.encode(value[0] or value[1], 4, codec) + IDENTIFIER.encode(value[1], 4, codec)


_IDENTIFIER, _DME_IDENTIFIER = Part(14, 17, "VOR Identifier", "5.33"), Part(52, 55, "DME Identifier", "5.38")
_VOR_FIELDS = (
    field(*_IDENTIFIER, IDENTIFIER, "identifier"),
    field(23, 27, "VOR Frequency", "5.34", VHF_FREQUENCY, "vor_frequency"),
    constant(28, "NAVAID Class, VOR", "5.35", "V"),
    position(33, "VOR"),
    field(120, 120, "VOR Range/Power", "5.338", _or_unknown(_VOR_RANGE), "vor_range_power", since=LAST),
)
_LONE_DME_FIELDS = (
    joined(_BothIdentifiers(), "record_identifier identifier", _IDENTIFIER, _DME_IDENTIFIER),
    field(23, 27, "VOR Frequency", "5.34", VHF_FREQUENCY, "frequency"),
)
_DME_FIELDS = (
    field(
        29,
        29,
        "NAVAID Class, DME",
        "5.35",
        _DmeType(),
        "dme.is_ils_component",
        "dme.is_mls_p",
        given=("dme.__class__", "__class__"),
    ),
    position(56, "DME", "dme.location"),
    field(80, 84, "DME Elevation", "5.40", ELEVATION, "dme.elevation"),
)
_DME_FIELDS_OF_SECTION_D = (
    field(86, 87, "ILS/DME Bias", "5.90", TENTHS, "dme.ils_dme_bias"),
    field(
        121,
        121,
        "Expanded DME Service Volume",
        "5.339",
        _or_unknown(_EXPANDED_VOLUME),
        "dme.dme_expanded_service_volume",
        since=LAST,
    ),
    field(122, 122, "Route Inappropriate DME", "5.297", YES_NO, "dme.is_route_inappropriate_dme", since=19),
    field(123, 123, "DME Operational Service Volume", "5.277", LABEL, "dme.dme_operational_service_volume", since=19),
)
_DME_CLASS_COLUMN = _DME_FIELDS[0].parts[0].first
_DME_COLUMNS = (
    _DME_IDENTIFIER,
    *(part for each in (*_DME_FIELDS[1:], _DME_FIELDS_OF_SECTION_D[0]) for part in each.parts),
)
_ICAO_CODE = field(20, 21, "ICAO Code", "5.14", ICAO_CODE, "icao_code")
_NAME = field(94, 123, "VOR Name", "5.71", TEXT, "name")
_NAMES = (_NAME.but(until=18), field(94, 118, "VOR Name", "5.71", TEXT, "name", since=19))
_SECTION_D = (*record_start("D"), _ICAO_CODE, NAVAID_PORT, *_NAMES, vfr_checkpoint(119))


def _of_either(row: Field) -> Field:
    """A field of the VOR's that is written from its DME where only that has a value."""
    return row.but(type=Fallback(row.type), given=(f"dme.{row.targets[0]}",))


def _layout(section: str, title: str, kind: str, roles: dict[str, type], *fields: Field, **options: Any) -> Layout:
    has_vor, has_dme = "vor" in roles, "dme" in roles

    def of_both(first: int, last: int, name: str, clause: str, type: FieldType, target: str) -> Field:
        if has_vor and has_dme:
            return field(first, last, name, clause, Shared(type), target, f"dme.{target}")
        return field(first, last, name, clause, type, target)

    declination = field(75, 79, "Station Declination", "5.66", DECLINATION, "station_declination")
    datum = field(91, 93, "Datum Code", "5.197", DATUM, "datum_code")
    simulation = Continuation(
        "S",
        f"{section}.3",
        "Simulation",
        field(28, 28, "Facility Characteristics, Synchronization", "5.93", SYNCHRONIZATION, "navaid_synchronization"),
        field(29, 29, "Facility Characteristics, Voice", "5.93", VOICE, "vor_voice"),
        dme_location(has_dme),
        variation(75),
        field(80, 84, "Facility Elevation", "5.92", ELEVATION, "elevation", is_echo=not has_vor),
    )
    if kind == "D":
        planning = flight_planning(f"{section}.4", free_route(since=LAST))
    else:
        planning = flight_planning(f"{section}.4", start_end_until=DRAFT)
    return Layout(
        f"{section}.1",
        title,
        kind,
        {**roles, "limitations": Limitations},
        *fields,
        continuation_number(22),
        field(30, 32, "NAVAID Class", "5.35", _CLASS, "navaid_class"),
        *(_of_either(row) if has_vor and has_dme else row for row in (declination, datum)),
        of_both(85, 85, "Figure of Merit", "5.149", _MERIT, "figure_of_merit"),
        of_both(88, 90, "Frequency Protection", "5.150", WHOLE, "frequency_protection"),
        continuations=[
            notes(f"{section}.2"),
            planning,
            simulation,
            limitation(f"{section}.{6 if kind == 'D' else 5}"),
        ],
        key=Key(next(iter(roles)), "identifier", "icao_code", "port_ref"),
        **options,
    )


def _has_vor(line: str) -> bool:
    return line[27] in "Vv"


def _has_dme(line: str) -> bool:
    return line[28].upper() in DME_CLASSES and not line[55:74].isspace()


def _unused_by_a_vor(line: str, column: int) -> str | None:
    """Why a record that is read as a VOR alone says something in the columns of a DME."""
    if column == _DME_CLASS_COLUMN and line[28].upper() in DME_CLASSES:
        return f"the class names a DME or TACAN ({line[28]!r}), but the DME position is blank"
    if any(part.first <= column <= part.last for part in _DME_COLUMNS):
        cause = "the DME position is blank" if line[28].upper() in DME_CLASSES else "the class names no DME"
        return f"DME columns are filled, although {cause}"
    return None


VOR_DME = _layout(
    "4.1.2",
    "VHF Navaid (VOR with DME or TACAN)",
    "D",
    {"vor": m.Vor, "dme": m.Tacan},
    *record_start("D"),
    _ICAO_CODE,
    *map(_of_either, (NAVAID_PORT, *_NAMES, vfr_checkpoint(119))),
    *_VOR_FIELDS,
    field(*_DME_IDENTIFIER, _DmeIdentifier(), "dme.identifier", given=("identifier",), peek=(_IDENTIFIER,)),
    *_DME_FIELDS,
    *_DME_FIELDS_OF_SECTION_D,
    accepts=lambda line: _has_vor(line) and _has_dme(line),
)
VOR = _layout(
    "4.1.2",
    "VHF Navaid (VOR)",
    "D",
    {"vor": m.Vor},
    *_SECTION_D,
    *_VOR_FIELDS,
    accepts=_has_vor,
    unused=_unused_by_a_vor,
)
DME = _layout(
    "4.1.2",
    "VHF Navaid (DME or TACAN)",
    "D",
    {"dme": m.Dme},
    *_SECTION_D,
    *_LONE_DME_FIELDS,
    *_DME_FIELDS,
    *_DME_FIELDS_OF_SECTION_D,
    accepts=lambda line: line[28].upper() in DME_CLASSES,
    refusal="the class in columns 28-29 names neither a VOR nor a DME or TACAN",
)
# This layout has no ICAO code of its own, so the port's columns give the TACAN's region.
TACAN_ONLY = _layout(
    "4.1.32",
    "TACAN-Only Navaid",
    "DT",
    {"dme": m.Dme},
    *record_start("DT"),
    field(7, 10, "Airport Identifier", "5.6", Named("PA HA"), "port_ref"),
    field(11, 12, "ICAO Code", "5.14", ICAO_CODE, "icao_code"),
    *_LONE_DME_FIELDS,
    *_DME_FIELDS,
    _NAME,
    accepts=lambda line: line[28].upper() in DME_CLASSES,
    since=19,
)
