"""What the route type and the three route qualifiers say of a procedure and of one of its routes (5.7)."""

from enum import StrEnum
from operator import attrgetter
from typing import Any

from ... import model as m
from ...memos import cache
from ...model.declare import members, value
from ..fields import Flags
from ..layout import Field, field, joined


class Segment(StrEnum):
    RUNWAY = "Runway"
    COMMON = "Common"
    ENROUTE = "Enroute"
    TRANSITION = "Transition"
    MISSED = "Missed"


@value
class Coding:
    """All that the four columns can say. Attributes are named as on the route or the procedure that takes them."""

    segment: Segment | None = None
    is_engine_out: bool | None = None
    is_vector: bool | None = None
    is_profile_descent: bool | None = None
    is_continuous_descent: bool | None = None
    is_helicopter_runway: bool | None = None
    is_pins: bool | None = None
    is_pins_proceed_visually: bool | None = None
    is_pins_proceed_vfr: bool | None = None
    is_dme_req: bool | None = None
    is_gnss_req: bool | None = None
    is_radar_req: bool | None = None
    is_fms_req: bool | None = None
    is_conventional: bool | None = None
    is_rnav: bool | None = None
    is_rnp: bool | None = None
    is_vor_dme_rnav: bool | None = None
    is_spec_unspecified: bool | None = None
    rnav_pbn_nav_spec: m.RnavPbnNavSpec | None = None
    rnp_pbn_nav_spec: m.RnpPbnNavSpec | None = None
    approach_route_type: m.ApproachRouteType | None = None
    is_tf_overlay: bool | None = None
    is_rnav_visual: bool | None = None
    qualifier1: m.ApproachQualifier1 | None = None
    qualifier2: m.ApproachQualifier2 | None = None
    approach_pbn_nav_spec: m.ApproachPbnNavSpec | None = None


def _codes(attribute: str, table: str) -> str:
    return " ".join(pair.replace("=", f"={attribute}:") for pair in table.split())


def _segments(letters: str, order: str, terms: str = "") -> str:
    meanings = (f"{{segment}}+{terms}".format(segment=f"segment:{name}") for name in order.split())
    return " ".join(f"{letter}={meaning}" for letter, meaning in zip(letters, meanings, strict=True))


def _sid_star_types(order: str, common: str, old: str = "") -> tuple[Field, ...]:
    """Up to supplement 19 the route type says RNAV or FMS. Later the qualifiers do; old types are still read."""
    new = f"{_segments('123', order)} {common}"
    rnav = _segments("456", order, "is_rnav+is_spec_unspecified|{segment}+is_rnav|{segment}+is_rnp")
    old = f"{rnav} {_segments('FMS', order, 'is_fms_req')} {old}"
    route_type = field(20, 20, "Route Type", "5.7", Flags(Coding, f"{new} {old}"), "place.route_type")
    return route_type.but(until=21), route_type.but(type=Flags(Coding, new), since=22)


def _qualifiers(*columns: str, **span: float) -> Field:
    parts = ((119 + index, 119 + index, f"Route Qualifier {index + 1}", "5.7") for index in range(len(columns)))
    return joined(Flags(Coding, *columns), "place.qualifiers", *parts, is_echo=True, **span)


_SPECS = " ".join(
    (
        _codes("rnav_pbn_nav_spec", "Z=Rnav5 Y=Rnav2 X=Rnav1 B=BRnav P=PRnav"),
        _codes("rnp_pbn_nav_spec", "D=Rnp2 E=Rnp1 F=RnpAr A=AdvRnp G=Rnp0_3"),
        "M=rnav_pbn_nav_spec:Rnav1+rnp_pbn_nav_spec:Rnp1 V=is_vor_dme_rnav U=is_spec_unspecified",
    )
)
_PROCEED = "W=is_pins_proceed_visually X=is_pins_proceed_vfr"


def _sid_star_qualifiers(first: str, second: str = "") -> tuple[Field, ...]:
    first = f"{first} H=is_helicopter_runway D=is_dme_req G=is_gnss_req R=is_radar_req"
    second = f"{second} D=is_rnav E=is_rnp F=is_fms_req G=is_conventional"
    return _qualifiers(first, second, since=20, until=20), _qualifiers(first, second, _SPECS, since=21)


_SID_ORDER, _STAR_ORDER = "Runway Common Enroute", "Enroute Common Runway"
_SPECIAL_SIDS = "0=segment:Runway+is_engine_out T=segment:Runway+is_vector V=segment:Enroute+is_vector"
SID_TYPES = _sid_star_types(_SID_ORDER, _SPECIAL_SIDS)
STAR_TYPES = _sid_star_types(_STAR_ORDER, "", _segments("789", _STAR_ORDER, "is_profile_descent"))
SID_QUALIFIERS = _sid_star_qualifiers("P=is_pins", _PROCEED)
STAR_QUALIFIERS = _sid_star_qualifiers("P=is_continuous_descent")

_APPROACHES = "A=segment:Transition Z=segment:Missed " + _codes(
    "approach_route_type",
    "B=LocBackcourse D=VorDme F=Fms G=Igs H=Rnp I=Ils J=Gls L=LocOnly M=Mls N=Ndb P=Gps Q=NdbDme R=Rnav "
    "S=VorUsingVordmeOrVortac T=Tacan U=Sdf V=Vor X=Lda",
)
_APPROACH_TYPE = field(20, 20, "Route Type", "5.7", Flags(Coding, _APPROACHES), "place.route_type")
APPROACH_TYPES = (
    _APPROACH_TYPE.but(type=Flags(Coding, _APPROACHES + " " + _codes("approach_route_type", "W=Mls Y=Mls")), until=21),
    _APPROACH_TYPE.but(since=22, until=22.5),
    _APPROACH_TYPE.but(type=Flags(Coding, _APPROACHES + " Y=segment:Transition+is_tf_overlay"), since=23),
)
_SENSORS = _codes(
    "qualifier1",
    "D=DmeRequired J=GpsRequiredDmeDmeNotAuthorized N=DmeNotRequired P=GnssRequired R=GnssOrDmeDmeRequired "
    "T=DmeDmeRequired U=RnavSensorNotSpecified V=VorDmeRnav W=RnavRequiresFasDataBlock",
)
_MINIMUMS = _codes(
    "qualifier2",
    "A=PrimaryMissedApproach B=SecondaryMissedApproach E=EngineOutMissedApproach C=CircleToLandMinimums "
    "H=HelicopterStraightInMinimums I=HelicopterCircleToLandMinimums L=HelicopterLandingMinimums "
    "S=StraightInMinimums V=VmcMinimums",
)
_APPROACH_SPECS = _codes("approach_pbn_nav_spec", "X=Rnav1 E=Rnp1 H=RnpApch G=Rnp0_3 A=AdvRnp F=RnpAr")
# Until qualifier 3 came, qualifier 1 said that authorization is required. That outweighs the sensor.
_OLD_SENSORS = f"{_codes('approach_pbn_nav_spec', 'F=RnpAr A=AdvRnp')} {_SENSORS}"
APPROACH_QUALIFIERS = (
    _qualifiers(_OLD_SENSORS, _MINIMUMS, until=20),
    _qualifiers(_SENSORS, f"{_PROCEED} {_MINIMUMS}", f"{_APPROACH_SPECS} B=is_rnav_visual", since=21),
)


@cache
def merged(route_type: Coding, qualifiers: Coding | None) -> Coding:
    return Coding(**{name: getattr(route_type, name) or getattr(qualifiers, name, None) for name in members(Coding)})


@cache
def _stated(coding: Coding, cls: type) -> tuple[tuple[str, Any], ...]:
    """What `coding` says that an object of `cls` has an attribute for."""
    return tuple((name, found) for name in members(cls) if (found := getattr(coding, name, None)))


def apply(coding: Coding, target: Any) -> None:
    for name, found in _stated(coding, type(target)):
        setattr(target, name, found)


@cache
def _shared(cls: type) -> tuple[tuple[str, ...], Any]:
    names = tuple(name for name in members(cls) if name in members(Coding))
    return names, attrgetter(*names, "__class__")


def said_by(source: Any) -> tuple[tuple[str, Any], ...]:
    """The attributes of `source` that a coding has too, as far as they are set."""
    names, get = _shared(type(source))
    return tuple([pair for pair in zip(names, get(source), strict=False) if pair[1]])


@cache
def coding(*said: tuple[str, Any]) -> Coding:
    """One shared object for each coding. Of two values for an attribute, the later holds."""
    return Coding(**dict(said))
