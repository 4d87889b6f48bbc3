"""The layouts of SID, STAR and approach records (4.1.9, 4.2.3)."""

from typing import Any

from ... import model as m
from ...model.declare import entity
from ..codec import Codec
from ..fields import IDENTIFIER, SEQUENCE, TENTHS, TEXT, THOUSANDTHS, WHOLE, YES, FieldType, Number, code, flag
from ..layout import Continuation, Field, Key, Layout, Part, compound, continuation_number, field, joined, repeated
from ..supplements import LAST
from . import route_types
from .common import INBOUND_OUTBOUND, port_record_start, start_end
from .courses import COURSE
from .leg_fields import (
    APPROACH_DESCRIPTION,
    SID_DESCRIPTION,
    STAR_DESCRIPTION,
    Aircraft,
    Altitudes,
    Centre,
    DesignVariation,
    DistanceOrTime,
    MultipleCode,
    TransitionAltitude,
)
from .minima import landing_minima
from .quantities import RNP, SPEED_LIMIT
from .references import NAVAID_SECTIONS, fix, section_of
from .route_types import Coding


@entity
class Place:
    """What a record says because of where its leg stands, and what its route or procedure says through it."""

    route_type: Coding | None = None
    qualifiers: Coding | None = None
    gnss_fms_indicator: m.GnssFmsIndicator | None = None
    is_first: bool | None = None
    is_last: bool | None = None
    starts_missed: bool | None = None
    is_head: bool | None = None  # it speaks for the whole procedure
    is_faf: bool | None = None
    is_precision_faf: bool | None = None
    is_map: bool | None = None
    has_tenths: bool | None = None
    transition_level: m.Constraint | None = None
    intercept: int | None = None
    pointer: tuple[Any, ...] | None = None  # the centre, its identifier and the code of an MSA or TAA
    leg_variation: m.MagneticVariation | None = None
    procedure_variation: m.MagneticVariation | None = None
    minima: list[Any] | None = None


class _Radius(FieldType):
    """5.292, where 00 means unknown."""

    def decode(self, text: str, codec: Codec) -> Any:
        return TENTHS.decode(text, codec) or None

    def encode(self, value: Any, width: int, codec: Codec) -> str:
        return TENTHS.encode(value, width, codec)


_TURN = code(m.TurnDirection, "L=Left R=Right E=Either")
_ATC = code(m.AtcIndicator, "A=ModifiedOrAssigned S=AssignedIfNotProvided")
_GNSS_FMS = code(
    m.GnssFmsIndicator,
    "0=GnssFmsOverlayAuthNotPublished 1=GnssOverlayAuthNavaidOperatingAndMonitored "
    "2=GnssOverlayAuthNoMonitorNavaidAuth 3=GnssOverlayTitleIncludesGpsOrGnss 4=FmsOverlayAuthorized "
    "A=SbasVerticalAuthorized B=SbasVerticalNotAuthorized C=SbasVerticalNotPublished D=SbasVerticalNA "
    "P=StandAloneGNSS G=PbnRnpGps L=LocOnlyIls U=OverlayAuthNotPublished",
)
_AUTHORIZED = code(m.LevelOfServiceAuthorized, "A=Authorized N=NotAuthorized")
_SERVICE = code(m.LevelOfServiceName)
_PATH = Part(48, 49, "Path and Termination", "5.21")
_VERTICAL_ANGLE = field(103, 106, "Vertical Angle", "5.70", Number(2, sign=" "), "vertical_angle")


def _fix_section(codec: Codec, leg: m.Leg, *_: Any) -> str:
    return section_of(codec, leg.fix_ref)


def _altitudes(is_approach: bool) -> list[Field]:
    targets = "altitude_constraint altitude_termination race_track_altitude"
    parts = (83, 83, "Altitude Description", "5.29"), (85, 89, "Altitude 1", "5.30"), (90, 94, "Altitude 2", "5.30")
    return [
        joined(
            Altitudes(is_approach, until),
            f"{targets} glide_slope_crossing_altitude place.intercept" if is_approach else targets,
            *parts,
            peek=(_PATH,),
            given=("place.is_precision_faf",) if is_approach else (),
            since=since,
            until=until,
        )
        for since, until in ((18, 19), (20, 21), (22, LAST))
    ]


def _primary(kind: str) -> list[Field]:
    description = {"D": SID_DESCRIPTION, "E": STAR_DESCRIPTION, "F": APPROACH_DESCRIPTION}[kind[1]]
    is_approach = kind[1] == "F"
    aircraft = ("procedure_design_aircraft_category", "procedure_design_aircraft_type")
    of_procedure = ("procedure.procedure_design_aircraft_categories", "procedure.procedure_design_aircraft_types")
    centre = fix(
        107, 111, "Center Fix or TAA Procedure Turn Indicator", "5.144", "center_fix_ref", "center_fix", icao_code=113
    )
    return [
        *port_record_start(kind),
        field(
            14, 19, "SID/STAR/Approach Identifier", "5.10" if is_approach else "5.9", IDENTIFIER, "procedure.identifier"
        ),
        field(21, 25, "Transition Identifier", "5.11", IDENTIFIER, "route.identifier"),
        field(
            26,
            26,
            "Aircraft Category or Type",
            "5.301",
            Aircraft(),
            *(f"route.{name}" for name in aircraft),
            given=of_procedure,
            since=20,
        ),
        field(27, 29, "Sequence Number", "5.12", SEQUENCE, "sequence_number"),
        fix(30, 34, "Fix Identifier", "5.13", "fix_ref", "fix_ident"),
        continuation_number(39),
        field(
            40,
            43,
            "Waypoint Description Code",
            "5.17",
            description,
            *description.targets,
            given=(_fix_section, "place.is_last", "place.starts_missed"),
        ),
        field(44, 44, "Turn Direction", "5.20", _TURN, "turn_direction"),
        field(45, 47, "RNP", "5.211", RNP, "rnp"),
        field(*_PATH, code(m.PathAndTermination), "path_and_termination"),
        field(50, 50, "Turn Direction Valid", "5.22", YES, "is_turn_direction_valid"),
        fix(
            51,
            54,
            "Recommended Navaid",
            "5.23",
            "rec_navaid_ref",
            "rec_navaid_ident",
            section=79,
            sections=NAVAID_SECTIONS,
        ),
        field(57, 62, "ARC Radius", "5.204", THOUSANDTHS, "arc_radius"),
        field(63, 66, "Theta", "5.24", TENTHS, "theta"),
        field(67, 70, "Rho", "5.25", TENTHS, "rho"),
        field(71, 74, "Magnetic Course", "5.26", COURSE, "course", given=("place.has_tenths",)),
        field(75, 78, "Route Distance/Holding Distance or Time", "5.27", DistanceOrTime(), "distance", "hold_time"),
        field(
            81,
            81,
            "Leg Inbound/Outbound Indicator",
            "5.298",
            INBOUND_OUTBOUND,
            "leg_inbound_outbound_indicator",
            since=20,
        ),
        *_altitudes(is_approach),
        field(84, 84, "ATC Indicator", "5.81", _ATC, "atc_indicator"),
        field(
            95,
            99,
            "Transition Altitude",
            "5.53",
            TransitionAltitude(),
            "transitions_altitude_level",
            "place.transition_level",
        ),
        joined(
            SPEED_LIMIT,
            "speed_limit",
            (100, 102, "Speed Limit", "5.72"),
            (118, 118, "Speed Limit Description", "5.261"),
        ),
        *([] if kind[1] == "D" else [_VERTICAL_ANGLE]),
        centre.but(type=Centre(5, has_identifier=True), given=("place.pointer",)),
        field(
            112,
            112,
            "Multiple Code or TAA Sector Identifier",
            "5.130",
            MultipleCode(),
            "center_multiple_code",
            given=("place.pointer",),
        ),
        field(117, 117, "GNSS/FMS Indicator", "5.222", _GNSS_FMS, *["place.gnss_fms_indicator"] * is_approach),
        field(121, 123, "Vertical Scale Factor", "5.293", WHOLE, "vertical_scale_factor", since=19, until=20),
    ]


def _from(level: float, fields: tuple[Field, ...]) -> list[Field]:
    return [own.but(since=max(own.since, level)) for own in fields if own.until >= level]


def _extension(section: str, kind: str, qualifiers: tuple[Field, ...]) -> Continuation:
    radii = [
        field(
            column,
            column + 1,
            f"CAT {name} Radii",
            "5.292",
            _Radius(),
            f"procedure.category_{name.lower()}_radius",
            when="place.is_head",
        )
        for name, column in zip("ABCD" if kind == "PF" else "A", range(103, 110, 2), strict=False)
    ]
    tch = field(41, 43, "Procedure TCH", "5.67", WHOLE, "final.procedure_tch", when="place.is_map")
    referenced = fix(67, 71, "Procedure Referenced Fix", "5.299", "procedure.procedure_referenced_fix_refs")
    return Continuation(
        "E",
        f"{section}.2",
        "Extension",
        *([tch, *radii] if kind[1] == "F" else []),
        _design_variation(61),
        repeated(referenced, 4, when="place.is_head"),
        field(111, 111, "Special Indicator", "5.307", YES, "procedure.is_special", when="place.is_head", since=21),
        field(113, 113, "Military Indicator", "5.341", YES, "procedure.is_military", when="place.is_head", since=LAST),
        field(116, 118, "Vertical Scale Factor", "5.293", WHOLE, "vertical_scale_factor", since=21),
        *qualifiers,
        since=20,
    )


def _design_variation(first: int, **span: float) -> Field:
    parts = (
        (first, first + 4, "Procedure Design Mag Var", "5.290"),
        (first + 5, first + 5, "Procedure Design Mag Var Indicator", "5.291"),
    )
    return joined(DesignVariation(), "place.leg_variation place.procedure_variation", *parts, **span)


def _old_extension(section: str, kind: str, qualifiers: tuple[Field, ...]) -> Continuation:
    """Its heights are not tied to a line of minima, so the vocabulary has no place for them."""
    heights = [
        field(first + 4 * index, first + 4 * index + 3, f"CAT {name} {title}", clause, WHOLE)
        for first, title, clause in ((41, "Decision Height", "5.170"), (57, "Minimum Descent Height", "5.171"))
        for index, name in enumerate("ABCD")
    ]
    radii = [
        field(
            column,
            column + 1,
            f"CAT {name} Radii",
            "5.292",
            _Radius(),
            f"procedure.category_{name.lower()}_radius",
            when="place.is_head",
            since=19,
        )
        for name, column in zip("ABCD", range(99, 106, 2), strict=True)
    ]
    approach = (
        *heights,
        field(73, 75, "Procedure TCH", "5.67", WHOLE, "final.procedure_tch", when="place.is_map"),
        field(76, 76, "Localizer Only Altitude Description", "5.29", TEXT),
        field(77, 81, "Localizer Only Altitude", "5.30", TEXT),
        field(82, 85, "Localizer Only Vertical Angle", "5.70", TEXT),
        field(86, 89, "Procedure Category", "5.242", TEXT, since=19),
        field(90, 92, "RNP", "5.211", RNP),
        *radii,
    )
    fields = (*(approach if kind[1] == "F" else ()), _design_variation(93, since=19), *qualifiers)
    return Continuation("AE", f"{section}.2", "Extension", *fields, until=19)


def _level_of_service(first: int, name: str, authorized: str, service: str) -> tuple[Field, Field]:
    return (
        field(first, first, f"{name} Authorized", "5.276", _AUTHORIZED, f"final.{authorized}"),
        field(first + 1, first + 10, f"{name} Level of Service Name", "5.275", _SERVICE, f"final.{service}"),
    )


def _procedure_data(section: str, qualifiers: tuple[Field, ...]) -> Continuation:
    rnp = compound(
        m.RnpLevelOfService,
        "final.rnp_levels_of_service",
        field(89, 89, "RNP Authorized", "5.276", _AUTHORIZED, "rnp_authorized"),
        field(90, 92, "RNP Level of Service Value", "5.296", RNP, "rnp_value"),
    )
    return Continuation(
        "W",
        f"{section}.5",
        "Procedure Data",
        *_level_of_service(41, "FAS Block", "fas_block_provided", "fas_block_provided_level_of_service_name"),
        *_level_of_service(52, "LNAV/VNAV", "lnav_vnav_authorized_for_sbas", "lnav_vnav_level_of_service_name"),
        *_level_of_service(63, "LNAV", "lnav_authorized_for_sbas", "lnav_level_of_service_name"),
        field(74, 74, "Remote Altimeter Flag", "5.308", flag("R"), "final.is_remote_altimeter_restricted", since=21),
        field(75, 75, "Baro-VNAV Not Authorized", "5.155", flag("X"), "final.baro_vnav_not_authorized", since=LAST),
        repeated(rnp, 4),  # from supplement 19, but the FAA has them in 18
        *qualifiers,
        when="place.is_faf",
    )


def layout(kind: str) -> Layout:
    section = "4.1.9" if kind[0] == "P" else "4.2.3"
    title, leg, procedure, types, qualifiers = {
        "D": ("SID", m.SidLeg, m.Sid, route_types.SID_TYPES, route_types.SID_QUALIFIERS),
        "E": ("STAR", m.StarLeg, m.Star, route_types.STAR_TYPES, route_types.STAR_QUALIFIERS),
        "F": ("Approach", m.ApproachLeg, m.Approach, route_types.APPROACH_TYPES, route_types.APPROACH_QUALIFIERS),
    }[kind[1]]
    roles = {"leg": leg, "place": Place, "route": m.ProcedureRoute, "procedure": procedure, "port": m.Port}
    planning = Continuation(
        "P",
        f"{section}.3",
        "Flight Planning",
        *start_end(41),
        field(
            41, 41, "ATC Assigned Only", "5.159", YES, "route.is_atc_assigned_only", when="place.is_first", since=LAST
        ),
        field(75, 78, "Leg Distance", "5.260", TENTHS, "leg_distance"),
        *_from(21 if kind[0] == "P" else 22, qualifiers),
        announces_change=41,
    )
    name = field(41, 118, "Procedure Name", "5.139", TEXT, "procedure.procedure_name")
    continuations = [_old_extension(section, kind, qualifiers), _extension(section, kind, qualifiers), planning]
    fields = [*_primary(kind), *types, *qualifiers]
    if kind[1] == "F":
        roles["final"] = m.FinalApproach
        continuations.append(_procedure_data(section, qualifiers))
        preferred = "procedure.is_preferred_procedure"
        fields.append(
            field(
                122,
                122,
                "Preferred Multiple Approach Indicator",
                "5.306",
                flag("P"),
                preferred,
                when="place.is_faf",
                since=21,
            )
        )
    continuations.append(
        Continuation("XY", f"{section}.6", "Name", name, *qualifiers, when="place.is_head", since=LAST)
    )
    return Layout(
        f"{section}.1",
        title,
        kind,
        roles,
        *fields,
        continuations=[*continuations, *([landing_minima(section, kind, qualifiers)] if kind[1] == "F" else [])],
        key=Key("procedure", "procedure.identifier", "port.icao_code", "port.identifier"),
        container=19,
        identity=[(1, 38), (120, 120)],
    )
