"""What marker, MLS and GLS records share."""

from a424conv import model as m
from a424conv.basics.supplements import LAST
from a424conv.text.field_types.courses import is_true_context
from a424conv.text.records.common import notes_field, port_record_start
from a424conv.text.tables.fields import IDENTIFIER
from a424conv.text.tables.layout import Continuation, Field, continuation_number, field

from .localizers import SERVED_RUNWAY
from .runways import LANDING_AID_CATEGORY


def landing_aid_start(kind: str, noun: str) -> tuple[Field, ...]:
    """Columns 1 to 22 of an MLS or GLS record, and its runway."""
    return (
        *port_record_start(kind, shares_icao_code=True),
        field(14, 17, f"{noun} Identifier", "5.44", IDENTIFIER, "identifier"),
        field(18, 18, f"{noun} Category", "5.80", LANDING_AID_CATEGORY, "category"),
        continuation_number(22),
        SERVED_RUNWAY,
    )


def has_true_bearings(aid: m.Mls | m.Gls, port: m.Port, *others: object) -> bool:
    return is_true_context(port, aid.magnetic_variation)


def late_notes(section: str) -> Continuation:
    """A continuation whose columns are reserved until supplement 23 gives them to notes."""
    return Continuation("A", section, "Notes", notes_field(24, 123).but(written_since=LAST))
