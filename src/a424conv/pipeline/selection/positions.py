"""A position as a person types it, or copies it from a record, a chart or a map."""

import math
import re

from a424conv.geometry.geodesy import Point

_PLAIN = str.maketrans("\u2212\u00ba\u2032\u2019\u2033\u201d\u00a0", "-°''\"\" ")
#: More digits would be degrees and minutes run together.
_NUMBER = r"(?:\d{1,3}(?:\.\d*)?|\.\d+)"
#: Degrees, perhaps with minutes, perhaps with seconds.
_ANGLE = rf"([-+]?)({_NUMBER})\s*(?:°\s*(?:({_NUMBER})\s*'\s*(?:({_NUMBER})\s*(?:\"|''))?)?)?"
_COORDINATE = r"([{0}]?)\s*{1}\s*([{0}]?)"
#: A hemisphere may stand in for the separator.
_SEPARATOR = r"(?:\s*[,;/]\s*|\s+|(?<=[NS])|(?=[EW]))"
_WRITTEN = re.compile(_COORDINATE.format("NS", _ANGLE) + _SEPARATOR + _COORDINATE.format("EW", _ANGLE), re.ASCII)
#: As in a record (5.36, 5.37), with hundredths of a second or without.
_PACKED = re.compile(r"([NS])(\d\d)(\d\d)(\d\d)(\d\d)?[\s,;/]*([EW])(\d{3})(\d\d)(\d\d)(\d\d)?", re.ASCII)


def typed_position(text: str) -> Point | None:
    """None if upper-case `text` is not shaped like one. A part that makes no sense gives NaN."""
    text = text.translate(_PLAIN)
    if match := _PACKED.fullmatch(text):
        return Point(_packed(*match.group(1, 2, 3, 4, 5)), _packed(*match.group(6, 7, 8, 9, 10)))
    # Without a separator, the likes of 45N20 and N45W2 are the identifiers of waypoints (7.2.5).
    if not text.isalnum() and (match := _WRITTEN.fullmatch(text)):
        return Point(_degrees(*match.groups("")[:6]), _degrees(*match.groups("")[6:]))
    return None


def _packed(side: str, degrees: str, minutes: str, seconds: str, hundredths: str | None) -> float:
    return _degrees(side, "", degrees, minutes, f"{seconds}.{hundredths or 0}", "")


def _degrees(before: str, sign: str, degrees: str, minutes: str, seconds: str, after: str) -> float:
    """The hemisphere is said once: by a sign, or by a letter before or after."""
    side = before + sign + after
    parts = [float(part or 0) for part in (degrees, minutes, seconds)]
    if len(side) > 1 or max(parts[1:]) >= 60:
        return math.nan
    angle = parts[0] + parts[1] / 60 + parts[2] / 3600
    return -angle if side in ("S", "W", "-") else angle
