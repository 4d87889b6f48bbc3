"""Altitudes, limits, speeds, times, time zones and RNP values."""

from datetime import timedelta
from decimal import ROUND_DOWN, Decimal

from a424conv import model as m
from a424conv.model.declare import build, constructor
from a424conv.text.tables.codec import Codec
from a424conv.text.tables.fields import ELEVATION, TENTHS, WHOLE, FieldType, digits, pairs, whole

constraint = constructor(m.Constraint, "altitude", "is_flight_level")
window = constructor(m.AltitudeConstraint, "at", "at_or_above", "at_or_below")


_Limit = m.Constraint | m.AirspaceRouteHoldAltitude


class _Altitude(FieldType):
    """Feet, or FL and a flight level (5.30)."""

    def decode(self, text: str, codec: Codec) -> m.Constraint:
        if text[:2].upper() == "FL":
            return constraint(digits(text[2:]), True)
        return constraint(ELEVATION.decode(text, codec), None)

    def encode(self, value: _Limit, width: int, codec: Codec) -> str:
        if value.altitude is None:
            return ""
        if value.is_flight_level:
            return "FL" + WHOLE.encode(value.altitude, width - 2, codec)
        return ELEVATION.encode(value.altitude, width, codec)


class _Feet(FieldType):
    """Feet. Some suppliers give a flight level where chapter 5 asks for it in feet (5.53)."""

    def decode(self, text: str, codec: Codec) -> int:
        return ALTITUDE.decode(text, codec).feet

    def encode(self, value: int, width: int, codec: Codec) -> str:
        return ELEVATION.encode(value, width, codec)


class Limit(FieldType):
    """An altitude, or one of the `words` that stand for one (5.30, 5.121, 5.127)."""

    def __init__(self, cls: type, words: str) -> None:
        self.cls, self.words = cls, pairs(words)

    def decode(self, text: str, codec: Codec) -> object:
        if name := self.words.get(text.upper().strip(" ")):
            return build(self.cls, **{name: True})
        altitude = ALTITUDE.decode(text, codec)
        return build(self.cls, altitude=altitude.altitude, is_flight_level=altitude.is_flight_level)

    def encode(self, value: _Limit, width: int, codec: Codec) -> str:
        word = next((word for word, name in self.words.items() if getattr(value, name, None)), "")
        # Beside a word, a zero only fills the place. MSL is the exception, being also a unit of the altitude.
        if value.altitude is None or (value.altitude == 0 and word not in ("", "MSL")):
            return word.ljust(width)
        return ALTITUDE.encode(value, width, codec)


class FlightLevel(FieldType):
    """The three digits of a flight level (5.294, 5.295)."""

    def __init__(self, cls: type) -> None:
        self.cls = cls

    def decode(self, text: str, codec: Codec) -> object:
        return build(self.cls, altitude=digits(text), is_flight_level=True)

    def encode(self, value: _Limit, width: int, codec: Codec) -> str:
        return WHOLE.write(value.altitude if value.is_flight_level else None, width, codec)


class Window(FieldType):
    """An altitude description and two altitudes, of which the higher comes first (5.29)."""

    def __init__(self, altitude: FieldType) -> None:
        self.altitude = altitude

    def decode(self, text: str, codec: Codec) -> m.AltitudeConstraint:
        middle = len(text) // 2 + 1
        first, second = self.altitude.read(text[1:middle], codec), self.altitude.read(text[middle:], codec)
        return self.join(text[0].upper(), first, second)

    def encode(self, value: m.AltitudeConstraint, width: int, codec: Codec) -> str:
        description, *altitudes = self.split(value)
        return description + "".join(self.altitude.write(altitude, width // 2, codec) for altitude in altitudes)

    @staticmethod
    def join(description: str, first: m.Constraint | None, second: m.Constraint | None) -> m.AltitudeConstraint:
        if description not in " @+-B":
            raise ValueError(f"{description!r} is no altitude description here")
        if first is None or (second is None) == (description == "B"):
            raise ValueError(
                f"description {description!r} takes {'two altitudes' if description == 'B' else 'altitude 1 alone'}"
            )
        if description == "B":
            return window(None, second, first)
        return window(*(first if description in letters else None for letters in (" @", "+", "-")))

    @staticmethod
    def split(value: m.AltitudeConstraint | None) -> tuple[str, m.Constraint | None, m.Constraint | None]:
        if value is None or value.at:
            return " ", value.at if value else None, None
        if value.at_or_above and value.at_or_below:
            return "B", value.at_or_below, value.at_or_above
        if value.at_or_above:
            return "+", value.at_or_above, None
        return "-" if value.at_or_below else " ", value.at_or_below, None


class _HundredsOfFeet(FieldType):
    """An altitude in hundreds of feet, which does not say whether it is a flight level (5.184, 5.240)."""

    def decode(self, text: str, codec: Codec) -> m.Constraint:
        return constraint(digits(text) * 100, None)

    def encode(self, value: m.Constraint, width: int, codec: Codec) -> str:
        return WHOLE.encode(Decimal(value.feet) / 100, width, codec)


class _SpeedLimit(FieldType):
    """A speed (5.72) and then its description (5.261). Without a description it is a maximum."""

    def decode(self, text: str, codec: Codec) -> m.SpeedLimit:
        name = {" ": "at", "@": "at", "+": "at_or_above", "-": "at_or_below"}.get(text[3:] or "-")
        if name is None:
            raise ValueError("expected +, - or a blank as its description")
        return m.SpeedLimit(**{name: digits(text[:3])})

    def encode(self, value: m.SpeedLimit, width: int, codec: Codec) -> str:
        choices = {" ": value.at, "-": value.at_or_below, "+": value.at_or_above if width > 3 else None}
        stated = ((description, speed) for description, speed in choices.items() if speed is not None)
        return next((WHOLE.encode(speed, 3, codec) + description[: width - 3] for description, speed in stated), "")


class _Minutes(FieldType):
    """Minutes and tenths (5.65)."""

    def decode(self, text: str, codec: Codec) -> timedelta:
        return timedelta(seconds=digits(text) * 6)

    def encode(self, value: timedelta, width: int, codec: Codec) -> str:
        return TENTHS.encode(Decimal(value // timedelta(microseconds=1)) / 60_000_000, width, codec)


class _Rnp(FieldType):
    """Two digits of nautical miles, then a negative exponent of ten (5.211). Rounding never loosens the requirement."""

    def decode(self, text: str, codec: Codec) -> Decimal:
        return Decimal(digits(text[:2])).scaleb(-digits(text[2]))

    def encode(self, value: Decimal, width: int, codec: Codec) -> str:
        held = [(whole(Decimal(value).scaleb(exponent), ROUND_DOWN), exponent) for exponent in range(10)]
        best = max(((Decimal(n).scaleb(-e), -e, n) for n, e in held if 0 <= n < 100), default=None)
        return f"{best[2]:02}{-best[1]}" if best and (best[0] or not value) else ""


_HOURS = dict(zip("YXWVUTSRQPONZABCDEFGHIKLM12", range(-12, 15), strict=True))


class _TimeZone(FieldType):
    """A letter for the hours from UTC, then minutes that go further the same way (5.178)."""

    def decode(self, text: str, codec: Codec) -> m.TimeZone:
        hours = _HOURS.get(text[0].upper())
        if hours is None:
            raise ValueError("it is no known time zone")
        more, minutes = divmod(digits(text[1:]) if text[1:].strip(" ") else 0, 60)
        sign = -1 if hours < 0 else 1
        return m.TimeZone(hour_offset=hours + sign * more, minute_offset=sign * minutes)

    def encode(self, value: m.TimeZone, width: int, codec: Codec) -> str:
        if value.hour_offset == _HOURS["Y"] - 1:
            return f"Y{60 + abs(value.minute_offset)}"  # no letter follows Y, so its minutes hold the further hour
        letter = next((letter for letter, hours in _HOURS.items() if hours == value.hour_offset), "")
        if not letter or (not value.hour_offset and value.minute_offset < 0):
            raise ValueError("no letter stands for it")
        return letter + ("  " if letter.isdigit() and not value.minute_offset else f"{abs(value.minute_offset):02}")


ALTITUDE = _Altitude()
FEET = _Feet()
HUNDREDS_OF_FEET = _HundredsOfFeet()
SPEED_LIMIT = _SpeedLimit()
MINUTES = _Minutes()
RNP = _Rnp()
TIME_ZONE = _TimeZone()
MINIMUM_ALTITUDE = Limit(m.RouteMinimumAltitude, "UNKNN=is_unknown NESTB=is_not_specified")
MAXIMUM_ALTITUDE = Limit(m.RouteMaximumAltitude, "UNLTD=is_unlimited UNKNN=is_unknown NESTB=is_not_specified")
_LIMIT_WORDS = "NOTSP=is_not_specified MSL=is_msl NOTAM=is_notam UNKNN=is_unknown"
LOWER_LIMIT = Limit(m.LowerLimitConstraint, f"GND=is_ground {_LIMIT_WORDS}")
UPPER_LIMIT = Limit(m.UpperLimitConstraint, f"UNLTD=is_unlimited {_LIMIT_WORDS}")
