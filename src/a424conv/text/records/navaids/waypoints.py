"""Enroute and terminal waypoints (4.1.4, 4.2.2)."""

from dataclasses import replace

from a424conv import model as m
from a424conv.basics.supplements import DRAFT, LAST
from a424conv.model.waypoints import UnnamedAs
from a424conv.text.field_types.positions import position, variation
from a424conv.text.mapping.family import Family, PortFamily
from a424conv.text.mapping.records import columns
from a424conv.text.records.common import (
    DATUM,
    flight_planning,
    free_route,
    notes,
    port_record_start,
    record_start,
    vfr_checkpoint,
)
from a424conv.text.tables.codec import Codec
from a424conv.text.tables.fields import ICAO_CODE, IDENTIFIER, TEXT, FieldType, Flags, Partly, code, flag
from a424conv.text.tables.layout import Field, Key, Layout, constant, continuation_number, field

# One code stands for a middle or inner marker, one for an outer or back marker, and one for either kind of boundary.
_KINDS = (
    "A=is_arc_center C=is_intersection_dme_fix+is_rnav W=is_rnav M=is_middle_marker|is_inner_marker N=is_ndb "
    "O=is_outer_marker|is_back_marker R=is_intersection_dme_fix I=is_unnamed+is_intersection_dme_fix|is_unnamed "
    "U=is_uncharted+is_airway_intersection|is_uncharted V=is_vfr"
)
_FUNCTIONS = (
    "A=is_faf B=is_initial_approach_fix+is_faf C=is_facf D=is_intermediate_approach_fix F=is_off_route "
    "G=is_initial_departure_fix H=is_helicopter_only_airway_fix I=is_initial_approach_fix J=is_required_off_route "
    "K=is_facf+is_initial_approach_fix L=is_facf+is_intermediate_approach_fix M=is_missed_approach_point "
    "N=is_initial_approach_fix+is_missed_approach_point O=is_oceanic_gateway R=is_rf_leg_not_procedure_fix "
    "U=is_fir_uir_fix|is_controlled_airspace_intersection V=is_full_degree_lat_fix W=is_half_degree_lat_fix"
)
_STEP_DOWN = " P=is_step_down_fix+is_unnamed S=is_step_down_fix"
_USES = "D=is_for_sid E=is_for_star F=is_for_approach Z=is_for_multiple_procedures"
_SOURCE_PROVIDED = " G=is_source_provided_enroute"
_PARTLY_UNNAMED = {"IS": UnnamedAs.INTERSECTION, "RP": UnnamedAs.STEP_DOWN_FIX}
_USAGE = Flags(m.WaypointUsage, "B=is_hi+is_lo H=is_hi L=is_lo _=is_terminal", reads_blank=True)
_NAME_FORMAT = code(
    m.NameFormatIndicator,
    "A=Abeam B=BearingDistance D=AirportName F=Fir H=PhoneticLetterName I=AirportIdent L=LatLong M=MultipleWord "
    "N=Navaid P=PublishedFiveLetterName Q=PublishedLessThanFiveLetterName R=PublishedMoreThanFiveName "
    "T=AptRwyRelated U=Uir _O=OfficialFiveLetter _M=NoPublishedFiveLetter",
)


class _Type(FieldType):
    """5.42. The first two columns can each say "unnamed", for which the vocabulary has a single flag."""

    reads_blank = True

    def __init__(self, functions: str, uses: str) -> None:
        self.flags = Flags(m.WaypointType, _KINDS, functions, uses, reads_blank=True)

    def decode(self, text: str, codec: Codec) -> tuple[m.WaypointType, UnnamedAs | None]:
        try:
            return self.flags.decode(text, codec), _PARTLY_UNNAMED.get(text[:2].upper())
        except Partly as partly:
            raise Partly((partly.value, None), str(partly)) from None

    def encode(self, value: tuple[m.WaypointType | None, UnnamedAs | None], width: int, codec: Codec) -> str:
        kind, unnamed_as = value
        text = self.flags.write(kind, width, codec)
        if kind is None or text[:2] != "IP":
            return text
        if not kind.is_intersection_dme_fix:
            return self.flags.write(replace(kind, is_unnamed=None), width, codec)[0] + text[1:]
        return next((codes for codes, meaning in _PARTLY_UNNAMED.items() if meaning is unnamed_as), "IP") + text[2:]


def _type(functions: str, uses: str, **span: float) -> Field:
    return field(27, 29, "Waypoint Type", "5.42", _Type(functions, uses), "waypoint_type", "only_unnamed_as", **span)


def _layout(section: str, title: str, kind: str, roles: dict[str, type], *start: Field) -> Layout:
    # On the enroute waypoints of supplement 18, P and S are points of the FAA's that the vocabulary does not know.
    old_functions = _FUNCTIONS if kind == "EA" else _FUNCTIONS + _STEP_DOWN
    is_at_heliport = kind == "HC"
    return Layout(
        f"{section}.1",
        title,
        kind,
        roles,
        *start,
        field(14, 18, "Waypoint Identifier", "5.13", IDENTIFIER, "identifier"),
        field(20, 21, "ICAO Code", "5.14", ICAO_CODE, "icao_code"),
        continuation_number(22),
        _type(old_functions, _USES + _SOURCE_PROVIDED, until=18),
        _type(_FUNCTIONS + _STEP_DOWN, _USES + _SOURCE_PROVIDED, since=19, until=DRAFT),
        _type(_FUNCTIONS + _STEP_DOWN, _USES, since=LAST),
        field(30, 30, "Waypoint Usage, RNAV", "5.82", flag("R"), "is_used_for_rnav", until=20),
        field(31, 31, "Waypoint Usage", "5.82", _USAGE, "waypoint_usage"),
        position(33, "Waypoint"),
        variation(75, "Dynamic Magnetic Variation"),
        *([] if is_at_heliport else [vfr_checkpoint(80)]),
        field(85, 87, "Datum Code", "5.197", DATUM, "datum_code"),
        field(96, 98, "Name Format Indicator", "5.196", _NAME_FORMAT, "name_format_indicator"),
        field(99, 123, "Waypoint Name/Description", "5.43", TEXT, "name"),
        continuations=[
            notes(f"{section}.2"),
            flight_planning(f"{section}.3", *([] if is_at_heliport else [free_route(since=21)])),
        ],
        key=Key("waypoint", "identifier", "icao_code", "port.identifier" if "port" in roles else None),
    )


def _terminal(section: str, kind: str) -> Layout:
    roles = {"waypoint": m.TerminalWaypoint, "port": m.Port}
    return _layout(section, "Terminal Waypoint", kind, roles, *port_record_start(kind))


_ENROUTE_START = (*record_start("EA"), constant(7, "Region Code", "5.41", "ENRT"))

ENROUTE_WAYPOINTS = Family(
    "enroute_waypoints",
    columns((14, 18), (20, 21)),
    _layout("4.1.4", "Enroute Waypoint", "EA", {"waypoint": m.Waypoint}, *_ENROUTE_START),
)
TERMINAL_WAYPOINTS = PortFamily("terminal_waypoints", _terminal("4.1.4", "PC"), _terminal("4.2.2", "HC"))
