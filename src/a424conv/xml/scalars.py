"""XML Schema's simple types, in both directions."""

import datetime
import re
from collections.abc import Callable
from decimal import Decimal
from enum import Enum
from typing import Any, NamedTuple

from a424conv.model.declare import Member, Role

_WHITESPACE = " \t\r\n"
_ESCAPES = str.maketrans(
    {"&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;", "\t": "&#9;", "\n": "&#10;", "\r": "&#13;"}
)
_NEEDS_ESCAPE = re.compile('[&<>"\t\n\r]').search
_NOT_VERBATIM = re.compile("[\\\\\x00-\x1f\x7f-\x9f\u2028\u2029\ud800-\udfff\ufeff\ufffe\uffff]")
_DURATION = re.compile(r"(-?)P(?:0+Y)?(?:0+M)?(?:(\d+)D)?(?:T(?:(\d+)H)?(?:(\d+)M)?(?:(\d+\.?\d*|\.\d+)S)?)?", re.ASCII)


def escape(text: str) -> str:
    return text.translate(_ESCAPES) if _NEEDS_ESCAPE(text) else text


def _write_verbatim(text: str) -> str:
    """XML has no way to hold most control characters, so they and the backslash become \\uXXXX."""
    return escape(_NOT_VERBATIM.sub(lambda match: f"\\u{ord(match[0]):04X}", text))


def _read_verbatim(text: str) -> str:
    return re.sub(r"\\u([0-9A-Fa-f]{4})", lambda match: chr(int(match[1], 16)), text) if "\\" in text else text


def _matching(pattern: str, convert: Callable[[str], Any]) -> Callable[[str], Any]:
    form = re.compile(pattern, re.ASCII)

    def read(text: str) -> Any:
        if not form.fullmatch(text := text.strip(_WHITESPACE)):
            raise ValueError(text)
        return convert(text)

    return read


def _read_duration(text: str) -> datetime.timedelta:
    match = _DURATION.fullmatch(text.strip(_WHITESPACE))
    if not match:
        raise ValueError(text)
    days, hours, minutes, seconds = (Decimal(part or 0) for part in match.groups()[1:])
    length = datetime.timedelta(microseconds=int((((days * 24 + hours) * 60 + minutes) * 60 + seconds) * 1_000_000))
    return -length if match[1] else length


def _write_duration(length: datetime.timedelta) -> str:
    minutes, microseconds = divmod(abs(length) // datetime.timedelta(microseconds=1), 60_000_000)
    seconds = f"{Decimal(microseconds).scaleb(-6).normalize():f}S" if microseconds or not minutes else ""
    return f"{'-' if length.days < 0 else ''}PT{f'{minutes}M' if minutes else ''}{seconds}"


def _read_date_time(text: str) -> datetime.datetime:
    is_midnight = "T24:00:00" in text
    return datetime.datetime.fromisoformat(text.replace("T24", "T00")) + datetime.timedelta(days=is_midnight)


def _write_iso(moment: datetime.date | datetime.time) -> str:
    return moment.isoformat().replace("+00:00", "Z")


class Scalar(NamedTuple):
    """`read` raises ValueError or ArithmeticError for text that is not of the type; `write` returns markup."""

    name: str
    read: Callable[[str], Any]
    write: Callable[[Any], str]


_SCALARS: dict[type, Scalar] = {
    str: Scalar("string", str, escape),
    bool: Scalar(
        "boolean",
        _matching("true|false|1|0", lambda text: text in ("true", "1")),
        lambda flag: "true" if flag else "false",
    ),
    int: Scalar("integer", _matching(r"[-+]?\d+", int), "{:d}".format),
    Decimal: Scalar("decimal", _matching(r"[-+]?(\d+\.?\d*|\.\d+)", Decimal), lambda number: f"{Decimal(number):f}"),
    datetime.datetime: Scalar("dateTime", _matching(r"\d{4}-\d\d-\d\dT.+", _read_date_time), _write_iso),
    datetime.date: Scalar(
        "date",
        _matching(r"\d{4}-\d\d-\d\d(Z|[-+].+)?", lambda text: datetime.date.fromisoformat(text[:10])),
        _write_iso,
    ),
    datetime.time: Scalar(
        "time",
        _matching(r"\d\d:.+", lambda text: datetime.time.fromisoformat(text.replace("24:00:00", "00:00:00"))),
        _write_iso,
    ),
    datetime.timedelta: Scalar("duration", _read_duration, _write_duration),
}
_TOKEN = _matching(r"\S+", str)
_BY_ROLE = {
    Role.ID: Scalar("ID", _TOKEN, escape),
    Role.REFERENCE: Scalar("IDREF", _TOKEN, escape),
    Role.VERBATIM: Scalar("string", _read_verbatim, _write_verbatim),
}


def scalar(member: Member) -> Scalar:
    if member.role:
        return _BY_ROLE[member.role]
    if issubclass(member.type, Enum):
        return Scalar(member.type.__name__, lambda text: member.type(text.strip(_WHITESPACE)), escape)
    return _SCALARS[member.type]
