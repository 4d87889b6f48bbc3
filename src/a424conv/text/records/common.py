"""The fields and continuation records that many layouts share."""

import re

from a424conv import model as m
from a424conv.basics.supplements import FIRST, LAST
from a424conv.text.field_types.references import Named
from a424conv.text.tables.codec import Codec
from a424conv.text.tables.composites import repeated
from a424conv.text.tables.fields import (
    ICAO_CODE,
    IDENTIFIER,
    TEXT,
    Code,
    FieldType,
    Flags,
    Identifier,
    Private,
    Shared,
    Unwritable,
    code,
    flag,
)
from a424conv.text.tables.layout import Continuation, Field, Part, constant, field, joined


class _Customer(Identifier):
    """A line with any other character in these columns would not be taken for a record."""

    def encode(self, value: str, width: int, codec: Codec) -> str:
        if not re.fullmatch("[A-Za-z0-9 ]*", value):
            raise Unwritable(f"customer code {value!r} has a character other than a letter or a digit")
        return super().encode(value, width, codec)


CUSTOMER = _Customer()


class _CustomerOrArea(FieldType):
    """5.3. A record that states neither takes the area of its port, beside which it must sort."""

    def decode(self, text: str, codec: Codec) -> tuple[m.AreaCode | None, str | None]:
        area = m.AreaCode.__members__.get(text.upper())
        return (area, None) if area else (None, IDENTIFIER.decode(text, codec))

    def encode(self, value: tuple[str | None, ...], width: int, codec: Codec) -> str:
        area, customer, record_type, *port_area = value
        choices = (customer, area) if record_type == m.RecordType.TAILORED else (area, customer)
        return CUSTOMER.write(next(filter(None, (*choices, *port_area)), None), width, codec)


class _Otherwise(FieldType):
    def __init__(self, inner: FieldType, text: str) -> None:
        self.inner, self.text, self.reads_blank = inner, text, inner.reads_blank

    def decode(self, text: str, codec: Codec) -> object:
        return self.inner.decode(text, codec)

    def encode(self, value: tuple[object, object], width: int, codec: Codec) -> str:
        text = self.inner.write(value[0], width, codec)
        return self.text if value[0] is None or not (self.reads_blank or text.strip(" ")) else text


def otherwise(row: Field, text: str) -> Field:
    """A field for which chapter 5 has a `text` that says that there is nothing to say."""
    # A field with a second input is written even where its target has no value.
    return row.but(type=_Otherwise(row.type, text), given=("record_type",))


class _Dispensable(FieldType):
    def __init__(self, inner: FieldType) -> None:
        self.inner, self.reads_blank, self.is_contextual = inner, inner.reads_blank, inner.is_contextual

    def decode(self, text: str, codec: Codec) -> object:
        return self.inner.decode(text, codec)

    def encode(self, value: object, width: int, codec: Codec) -> str:
        try:
            return self.inner.encode(value, width, codec)
        except Unwritable:
            return ""


def dispensable(row: Field) -> Field:
    """A field that names another record, and stays blank rather than cost its row if that name does not fit."""
    return row.but(type=_Dispensable(row.type))


RECORD_TYPE = code(m.RecordType, "S=Standard T=Tailored")
CUSTOMER_OR_AREA = _CustomerOrArea()
# Attachment 2 has U for the vocabulary's UNK.
DATUM = Code({"U": m.DatumCode.UNK} | code(m.DatumCode).meanings)
LEVEL = code(m.Level, "B=AllAlt H=HighAlt L=LowAlt")
MAGNETIC_TRUE = code(m.MagneticTrueIndicator, "M=Magnetic T=True")
TAA_POSITION = code(m.TaaSectorIdentifier, "C=StraightInOrCenterFix L=LeftBase T=RightBase R=RightBase")
SURFACE_CODE = code(m.RunwaySurfaceCode, "H=Hard S=Soft W=Water U=Undefined")
PUBLIC_MILITARY = code(m.PublicMilitaryIndicator, "C=Civil M=Military P=Private J=Joint")
INBOUND_OUTBOUND = code(m.LegInboundOutboundIndicator, "I=Inbound O=Outbound")
ILS_DME_LOCATION = code(m.IlsDmeLocation, "L=CollocatedLocalizer G=CollocatedGlideSlope")
MLS_DME_LOCATION = code(m.MlsDmeLocation, "A=CollocatedAzimuth E=CollocatedElevation N=NotCollocated")


class _RestrictiveType(Code):
    """5.128. Airspace of a supplier's own type is restrictive all the same, and must not be hidden."""

    def decode(self, text: str, codec: Codec) -> object:
        if text.isascii() and text.isalnum() and text.upper() not in self.meanings:
            raise Private(m.RestrictiveAirspaceType.UNSPECIFIED, "is no code of 5.128, and becomes Unspecified")
        return super().decode(text, codec)


RESTRICTIVE_TYPE = _RestrictiveType(
    code(
        m.RestrictiveAirspaceType,
        "A=Alert C=Caution D=Danger L=LongTermTFR M=MilitaryOps N=NationalSecurity P=Prohibited R=Restricted "
        "T=Training W=Warning U=Unspecified",
    ).meanings
)


class _DmeLocation(Code):
    """5.93, which has one column for the DME of an ILS and for that of an MLS."""

    def __init__(self) -> None:
        of_ils = {letter: (place, None) for letter, place in ILS_DME_LOCATION.meanings.items()}
        super().__init__(of_ils | {letter: (None, place) for letter, place in MLS_DME_LOCATION.meanings.items()})

    def encode(self, value: tuple[m.IlsDmeLocation | None, m.MlsDmeLocation | None], width: int, codec: Codec) -> str:
        of_ils, of_mls = value
        return ILS_DME_LOCATION.write(of_ils, width, codec).strip() or MLS_DME_LOCATION.write(of_mls, width, codec)


_DME_LOCATION = _DmeLocation()


def dme_location(has_dme: bool) -> Field:
    """The last of a VHF navaid's facility characteristics."""
    targets = ("dme.ils_dme_location", "dme.mls_dme_location") if has_dme else ()
    return field(32, 32, "Facility Characteristics, DME", "5.93", _DME_LOCATION, *targets)


PORT_ICAO_CODE = Part(11, 12, "ICAO Code", "5.14")


def _start(*given: str) -> tuple[Field, ...]:
    targets = ("area_code", "customer_code")
    return (
        field(1, 1, "Record Type", "5.2", RECORD_TYPE, "record_type"),
        field(2, 4, "Customer/Area Code", "5.3", CUSTOMER_OR_AREA, *targets, given=("record_type", *given)),
    )


def section_codes(kind: str, column: int = 6) -> tuple[Field, ...]:
    """The section code, and in `column` the subsection code."""
    return constant(5, "Section Code", "5.4", kind[0]), constant(column, "Subsection Code", "5.5", kind[1:] or " ")


def record_start(kind: str, *areas: str) -> tuple[Field, ...]:
    """Columns 1 to 6. `areas` are attributes to fall back on where the owner states no area."""
    return *_start(*areas), *section_codes(kind)


def port_record_start(kind: str, shares_icao_code: bool = False) -> tuple[Field, ...]:
    """Columns 1 to 13 of a record whose roles include a `port`. The owner may take the port's ICAO code as its own."""
    icao_code = field(*PORT_ICAO_CODE, ICAO_CODE, "port.icao_code")
    return (
        *_start("port.area_code"),
        *section_codes(kind, 6 if kind == "PN" else 13),
        field(7, 10, "Airport or Heliport Identifier", "5.6", IDENTIFIER, "port.identifier"),
        icao_code.but(type=Shared(ICAO_CODE), targets=("port.icao_code", "icao_code"))
        if shares_icao_code
        else icao_code,
    )


def notes_field(first: int, last: int) -> Field:
    return repeated(field(first, last, "Notes", "5.61", TEXT, "notes"))


def notes(section: str, first: int = 24, last: int = 92, since: float = FIRST, until: float = LAST) -> Continuation:
    return Continuation("A", section, "Notes", notes_field(first, last), since=since, until=until)


def start_end(column: int, until: float = 20) -> tuple[Field, ...]:
    """When a record takes or loses effect. The vocabulary has no place for it, and supplement 21 has none either."""
    return (
        field(column, column, "Start/End Indicator", "5.152", TEXT, until=until),
        field(column + 1, column + 11, "Start/End Date", "5.153", TEXT, until=18),
    )


def flight_planning(section: str, *further: Field, role: str = "", start_end_until: float = 20) -> Continuation:
    """The flight planning continuation of a point: its FIR and UIR."""
    return Continuation(
        "P",
        section,
        "Flight Planning",
        dispensable(field(24, 27, "FIR Identifier", "5.116", Named("UF", "F"), f"{role}fir_ref")),
        dispensable(field(28, 31, "UIR Identifier", "5.116", Named("UF", "U"), f"{role}uir_ref")),
        *start_end(32, start_end_until),
        *further,
        announces_change=32,
    )


_FREE_ROUTE_USES = ("Entry", "Exit", "Arrival Transition", "Departure Transition", "Intermediate", "Terminal Holding")
_FREE_ROUTE = Flags(
    m.FraInfo,
    "E=is_fra_entry_point",
    "X=is_fra_exit_point",
    "A=is_fra_arrival_transition_point",
    "D=is_fra_departure_transition_point",
    "I=is_fra_intermediate_point",
    "H=is_fra_terminal_holding_point",
)


def free_route(since: float) -> Field:
    parts = ((column, column, f"FIR/FRA {name} Point", "5.311") for column, name in enumerate(_FREE_ROUTE_USES, 44))
    return joined(_FREE_ROUTE, "fra_info", *parts, since=since)


def vfr_checkpoint(column: int) -> Field:
    return field(column, column, "VFR Checkpoint Flag", "5.158", flag(), "is_vfr_checkpoint", since=LAST)
