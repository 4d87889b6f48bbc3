"""Grid MORA (4.1.19)."""

from decimal import ROUND_CEILING

from a424conv import model as m
from a424conv.text.field_types.positions import POSITION
from a424conv.text.mapping.family import Family
from a424conv.text.mapping.records import columns
from a424conv.text.records.common import record_start
from a424conv.text.tables.codec import Codec
from a424conv.text.tables.fields import FieldType, Number, Partly
from a424conv.text.tables.layout import Layout, joined

_SQUARES, _WIDTH, _FIRST = 30, 3, 31
_UNKNOWN = "UNK"
#: Rounding never lowers a safe altitude.
_HUNDREDS = Number(unit=100, rounding=ROUND_CEILING)


class _Corner(FieldType):
    """Whole degrees (5.141, 5.142). Any other corner is not rounded, since that would move all the squares."""

    checks_range = True
    _NO_FRACTION = "000000"

    def decode(self, text: str, codec: Codec) -> m.Location:
        try:
            return POSITION.decode(text[:3] + self._NO_FRACTION + text[3:] + self._NO_FRACTION, codec)
        except ValueError:
            raise ValueError("expected N00 to S90, then E000 to W180") from None

    def encode(self, value: m.Location, width: int, codec: Codec) -> str:
        text = POSITION.encode(value, width, codec)
        if not text[3:9] == text[13:] == self._NO_FRACTION:
            raise ValueError("it is not a whole degree")
        return text[:3] + text[9:13]


class _Moras(FieldType):
    """5.143. Its place says which square an altitude is for, so one that is blank or unreadable is an empty `Mora`."""

    reads_blank = True

    def decode(self, text: str, codec: Codec) -> tuple[m.Mora, ...]:
        moras, faults = [], []
        for start in range(0, len(text), _WIDTH):
            square = text[start : start + _WIDTH]
            try:
                is_unknown = square.upper() == _UNKNOWN
                moras.append(m.Mora(is_unknown=True) if is_unknown else m.Mora(altitude=_HUNDREDS.read(square, codec)))
            except ValueError:
                moras.append(m.Mora())
                faults.append(f"{square!r} in column {_FIRST + start} is neither digits nor {_UNKNOWN}")
        if faults:
            raise Partly(tuple(moras), faults[0])
        return tuple(moras)

    def encode(self, value: tuple[m.Mora, ...], width: int, codec: Codec) -> str:
        return "".join(
            _UNKNOWN if mora.is_unknown and mora.altitude is None else _HUNDREDS.write(mora.altitude, _WIDTH, codec)
            for mora in value
        )


_RECORD_TYPE, _CUSTOMER, *_SECTION_CODES = record_start("AS")
GRID_MORA = Layout(
    "4.1.19.1",
    "Grid MORA",
    "AS",
    {"grid": m.GridMora},
    _RECORD_TYPE,
    _CUSTOMER.but(when="customer_code"),  # the layout has no area, but a tailored record must say whose it is
    *_SECTION_CODES,
    joined(
        _Corner(), "starting_position", (14, 16, "Starting Latitude", "5.141"), (17, 20, "Starting Longitude", "5.142")
    ),
    joined(
        _Moras(),
        "moras",
        *((first, first + _WIDTH - 1, "MORA", "5.143") for first in range(_FIRST, _FIRST + _SQUARES * _WIDTH, _WIDTH)),
        count=_SQUARES,
    ),
    identity=[(1, 20)],
)

GRID_MORAS = Family("grid_moras", columns((14, 20)), GRID_MORA)
