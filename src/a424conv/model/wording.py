"""Values in words, with their units.

Two values have the same words only if they mean the same, so words can be compared in their place. A class with no
wording of its own here is worded from its declaration.
"""

import datetime
from collections.abc import Callable, Iterable
from decimal import Decimal
from enum import Enum
from typing import Any

from a424conv.basics.memos import cache

from . import values as v
from .codes import HeightUnitsIndicator
from .cruising_tables import CruiseLevelOrSeparation
from .declare import Member, Role, members
from .legs import AltitudeTermination
from .minima import MinimaAltitude, MinimaHeight
from .naming import spelled
from .path_points import HighPrecisionLocation
from .ports import UtcOffset
from .references import RecordKey, Reference
from .safe_altitudes import Sector
from .times import StartOrEndTime, TimeOfOperationInterval

#: Gives the words for what a reference names.
Refer = Callable[[Reference], str]

_SYMBOLS = {"feet": " ft", "metres": " m", "nautical miles": " NM", "knots": " kt", "pounds": " lb", "degrees": "°"}
_SYMBOLS |= {"percent": "%", "feet, or a flight level": " ft"}
_HEIGHT_UNITS = {HeightUnitsIndicator.FEET: "ft", HeightUnitsIndicator.METERS: "m"}
_FREQUENCY_UNITS = {v.FreqUnitOfMeasure.MEGA_HERTZ: "MHz", v.FreqUnitOfMeasure.KILO_HERTZ: "kHz"}


def number(found: int | Decimal, unit: str = "") -> str:
    """A number without trailing zeros. `unit` is that of a `Quantity`."""
    text = f"{found:f}" if found and isinstance(found, Decimal) else str(found or 0)
    return (text.rstrip("0").rstrip(".") if "." in text else text) + _SYMBOLS.get(unit, unit and f" {unit}")


def length(found: int | Decimal, unit: HeightUnitsIndicator) -> str:
    return f"{number(found)} {_HEIGHT_UNITS[unit]}"


def key_words(key: RecordKey) -> str:
    """A record's key, such as "FAFIX (KXMP K1 PC)"."""
    codes = " ".join(filter(None, (key.port, key.icao_code, key.section, key.qualifier)))
    return f"{key.identifier} ({codes})" if codes else key.identifier


def identifier_in(text: str) -> str:
    """The identifier in the words for a key."""
    return text.partition(" (")[0]


@cache
def attribute_words(name: str) -> str:
    """An attribute's name in words: "fly over" for `is_fly_over`, "fix" for `fix_ref`."""
    return spelled(name.removeprefix("is_").removesuffix("_ref").replace("_refs", "s").replace("mag_var", "variation"))


def is_stated(found: Any) -> bool:
    return found is not None and found != "" and found != [] and found != ()


def words(found: Any, member: Member | None, refer: Refer) -> str:
    """One value of `member`, or a list of them, in words."""
    if member and member.role is Role.REFERENCE and isinstance(found, str | RecordKey):
        return refer(found)
    if wording := _wording(type(found)):
        return wording(found, refer)
    if isinstance(found, Enum):
        return _code_words(found.value)
    if isinstance(found, str):
        return found
    if isinstance(found, bool):
        return "yes" if found else "no"
    if isinstance(found, int | Decimal):
        return number(found, member.quantity.unit if member and member.quantity else "")
    if isinstance(found, list | tuple):
        return "; ".join(words(item, member, refer) for item in found)
    if isinstance(found, datetime.timedelta):
        return f"{found / datetime.timedelta(minutes=1):.10g} min"
    if isinstance(found, datetime.date | datetime.time):
        return found.isoformat().replace("T", " ").replace("+00:00", " UTC")
    return listed(found, refer) if hasattr(found, "__dataclass_fields__") else str(found)


@cache
def _code_words(value: str) -> str:
    return value if value.isupper() else spelled(value)


def named(member: Member, found: Any, refer: Refer, owner: str = "") -> str:
    """A value after the name of its attribute, less what that name repeats of the class name `owner`."""
    name = _short_name(member.name, owner)
    if isinstance(found, bool):
        return name if found else f"not {name}"
    text = words(found, member, refer)
    return text and (f"{name} ({text})" if ", " in text or "; " in text else f"{name} {text}")


@cache
def _short_name(name: str, owner: str) -> str:
    own, of_owner = attribute_words(name).split(), spelled(owner).split()
    while len(own) > 1 and own[0] in of_owner:
        del own[0]
    return " ".join(own)


def listed(item: Any, refer: Refer, skip: Iterable[str] = ()) -> str:
    """What `item` states, attribute by attribute. A flag that is false states nothing unless it is required."""
    stated = (
        named(member, found, refer, type(item).__name__)
        for name, member in members(type(item)).items()
        if is_stated(found := getattr(item, name))
        and (found is not False or member.is_required)
        and member.is_data
        and name != "cycle_date"
        and name not in skip
    )
    return _joined(*stated)


def _joined(*parts: str | None) -> str:
    return ", ".join(filter(None, parts))


def _angle(angle: v.Latitude | v.Longitude, refer: Refer) -> str:
    side, width, decimal = (
        (angle.north_south, 2, angle.decimal_degrees_latitude)
        if isinstance(angle, v.Latitude)
        else (angle.east_west, 3, angle.decimal_degrees_longitude)
    )
    text = f"{side[0]}{angle.deg:0{width}}°{angle.min:02}'{angle.sec:02}.{angle.h_sec:02}\""
    # Decimal degrees that agree to half a hundredth of a second say nothing more.
    return text if decimal is None or abs(decimal - angle.degrees) * 720_000 <= 1 else f"{text} ({number(decimal)}°)"


def _precise_angle(text: str) -> str:
    if len(text) not in (11, 12) or not text[1:].isdigit():
        return text
    return f"{text[:-8]}°{text[-8:-6]}'{text[-6:-4]}.{text[-4:]}\""


def _altitude(found: v.Constraint | v.AirspaceRouteHoldAltitude, refer: Refer) -> str:
    if found.altitude is None:
        return listed(found, refer)
    level = f"FL{found.altitude:03}" if found.is_flight_level else f"{found.altitude} ft"
    return _joined(level, listed(found, refer, ("altitude", "is_flight_level")))


def _direction(degrees: Decimal, is_true: bool | None) -> str:
    return f"{number(degrees)}°{' true' if is_true else ''}"


def _variation(degrees: Decimal, side: str) -> str:
    return f"{number(degrees)}° {side.lower()}" if degrees or side in ("East", "West") else f"{side.lower()} north"


def _sector(own: Sector, refer: Refer) -> str:
    bearings = f"{own.sector_bearing_begin:03}° to {own.sector_bearing_end:03}°"
    return _joined(
        f"{own.sector_altitude} ft from {bearings} within {own.sector_radius} NM", listed(own, refer, members(Sector))
    )


def _moment(own: StartOrEndTime, refer: Refer) -> str:
    time = own.time and own.time.isoformat("auto" if own.time.second or own.time.microsecond else "minutes")
    return " ".join(words(part, None, refer) for part in (own.day_of_week, time, own.relative_time_indicator) if part)


def _interval(own: TimeOfOperationInterval, refer: Refer) -> str:
    days = ", ".join(own.days_of_week)
    return f"{days} {_moment(own.start, refer)} to {_moment(own.end, refer)}".lstrip()


def _time_zone(own: v.TimeZone, refer: Refer) -> str:
    sign = "-" if (own.hour_offset or own.minute_offset) < 0 else "+"
    return f"UTC{sign}{abs(own.hour_offset):02}:{abs(own.minute_offset):02}"


def _utc_offset(offset: UtcOffset, refer: Refer) -> str:
    return _joined(offset.time_zone and _time_zone(offset.time_zone, refer), listed(offset, refer, ["time_zone"]))


def _minimum(kind: str, amount: int, unit: HeightUnitsIndicator, is_derived: bool | None) -> str:
    return f"{kind} {length(amount, unit)}{', derived' if is_derived else ''}"


_WORDINGS: dict[type, Callable[[Any, Refer], str]] = {
    v.Latitude: _angle,
    v.Longitude: _angle,
    v.Location: lambda own, refer: f"{_angle(own.latitude, refer)} {_angle(own.longitude, refer)}",
    HighPrecisionLocation: lambda own, _: (
        f"{_precise_angle(own.high_precision_latitude)} {_precise_angle(own.high_precision_longitude)}"
    ),
    v.MagneticVariation: lambda own, _: _variation(own.magnetic_variation_value, own.magnetic_variation_ewt),
    v.StationDeclination: lambda own, _: _variation(own.station_declination_value, own.station_declination_ewt),
    v.Course: lambda own, _: _direction(own.course_value, own.is_true),
    v.Bearing: lambda own, _: _direction(own.bearing_value, own.is_true_bearing),
    v.Frequency: lambda own, _: f"{number(own.frequency_value)} {_FREQUENCY_UNITS[own.freq_unit_of_measure]}",
    v.Constraint: _altitude,
    v.AirspaceRouteHoldAltitude: _altitude,
    v.TimeZone: _time_zone,
    UtcOffset: _utc_offset,
    v.RunwayIdentifier: lambda own, refer: " ".join(
        [f"{own.runway_number:02}"]
        + [words(part, None, refer) for part in (own.runway_left_right_center_type, own.runway_suffix) if part]
    ),
    AltitudeTermination: lambda own, refer: (
        f"{_altitude(own.altitude, refer)} ({words(own.termination_type, None, refer)})"
    ),
    StartOrEndTime: _moment,
    TimeOfOperationInterval: _interval,
    Sector: _sector,
    MinimaHeight: lambda own, _: _minimum(own.height_type, own.height, own.height_uom, own.is_derived),
    MinimaAltitude: lambda own, _: _minimum(own.altitude_type, own.altitude, own.altitude_uom, own.is_derived),
    CruiseLevelOrSeparation: lambda own, _: length(own.level, own.feet_or_meters),
}


def has_wording(cls: type) -> bool:
    return _wording(cls) is not None


@cache
def _wording(cls: type) -> Callable[[Any, Refer], str] | None:
    return next((_WORDINGS[base] for base in cls.__mro__ if base in _WORDINGS), None)
