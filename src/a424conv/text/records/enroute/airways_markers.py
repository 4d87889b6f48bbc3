"""Airways markers (4.1.15). The XML has them within an airway, which their records do not name."""

from a424conv import model as m
from a424conv.basics.supplements import LAST
from a424conv.text.field_types.positions import position, variation
from a424conv.text.mapping.family import Family
from a424conv.text.mapping.records import columns
from a424conv.text.records.common import DATUM, notes_field, record_start
from a424conv.text.tables.fields import ELEVATION, ICAO_CODE, IDENTIFIER, LABEL, TENTHS, TEXT, code
from a424conv.text.tables.layout import Continuation, Key, Layout, continuation_number, field

AIRWAYS_MARKER = Layout(
    "4.1.15.1",
    "Airways Marker",
    "EM",
    {"marker": m.AirwaysMarker},
    *record_start("EM"),
    field(14, 17, "Marker Identifier", "5.110", IDENTIFIER, "identifier"),
    field(20, 21, "ICAO Code", "5.14", ICAO_CODE, "icao_code"),
    continuation_number(22),
    field(23, 26, "Marker Code", "5.111", LABEL, "marker_code"),
    field(28, 28, "Marker Shape", "5.112", code(m.MarkerShape, "B=Bone E=Elliptical"), "marker_shape"),
    field(29, 29, "Marker Power", "5.113", code(m.HighLow, "H=High L=Low"), "marker_power"),
    position(33, "Marker"),
    field(52, 55, "Minor Axis", "5.100", TENTHS, "minor_axis"),
    variation(75),
    field(80, 84, "Facility Elevation", "5.92", ELEVATION, "elevation"),
    field(85, 87, "Datum Code", "5.197", DATUM, "datum_code"),
    field(94, 123, "Marker Name", "5.71", TEXT, "name"),
    continuations=[Continuation("A", "4.1.15.2", "Notes", notes_field(24, 123).but(written_since=LAST))],
    key=Key("marker", "identifier", "icao_code"),
)

AIRWAYS_MARKERS = Family("unattached_markers", columns((14, 17), (20, 21)), AIRWAYS_MARKER)
