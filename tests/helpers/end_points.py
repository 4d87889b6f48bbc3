"""What the tests of final end points share. In the fixture D32 ends at a runway, and S32 at a waypoint."""

import copy

from support import (
    FIXTURES,
    codes,
    put,
    read,
    records_of,
    text_of,
    write,
)

import a424conv
from a424conv import model as m

KXFE = (FIXTURES / "kxfe.txt").read_text()
MDA = {("KXFE", "S32"): 1680}
FORMATS = range(5)
PATH = "/AeroPublication/airports/airport[{}]/terminalProcedures/approach[2]/finalApproach/procedureLeg[2]"

# From the end point on: route type, sequence number, columns 40 to 43 and qualifier 2.
RUNWAY_AS_SUCH = ["D030 G..E S", "D040 VY.M S", "Z050 ..M. A", "Z060 EE.. A"]
RUNWAY_AS_MAP = ["D030 GY.M S", "Z040 V.M. A", "Z050 .... A", "Z060 EE.. A"]
WAYPOINT_AS_SUCH = ["S030 E..E S", "S040 VY.M S", "Z050 ..M. A", "Z060 EE.. A"]
WAYPOINT_AS_MAP = ["S030 EY.M S", "Z040 VYM. A", "Z050 .... A", "Z060 EE.. A"]
WAYPOINT_INDICATED = ["S030 FY.M S", "Z040 VYM. A", "Z050 .... A", "Z060 EE.. A"]
WAYPOINT_REMOVED = ["S040 VY.M S", "Z050 ..M. A", "Z060 EE.. A"]
RUNWAY = [RUNWAY_AS_SUCH, *[RUNWAY_AS_MAP] * 4]
WAYPOINT = [WAYPOINT_AS_SUCH, WAYPOINT_AS_SUCH, WAYPOINT_AS_MAP, WAYPOINT_INDICATED, WAYPOINT_REMOVED]


def lines_of(text, approach):
    return [line for line in records_of(text) if line[12:16] == f"F{approach}"]


def coding(text, approach):
    legs = [line for line in lines_of(text, approach) if line[38] in "01"]
    return [f"{line[19]}{line[26:29]} {line[39:43].replace(' ', '.')} {line[119]}" for line in legs[1:]]


def within_final(rows):
    """The same coding where the missed approach keeps the route type and qualifiers of the final."""
    return [f"{rows[0][0]}{row[1:-1]}S" for row in rows]


def line_of(text, leg):
    """The primary record of a leg such as "S32 030"."""
    return next(line for line in lines_of(text, leg[:3]) if line[26:29] == leg[4:])


def changed(text=KXFE, edits=(), added=()):
    """A file in which each leg of `edits` has these columns, or is absent if they are None."""
    by_line = {line_of(text, leg): columns for leg, columns in dict(edits).items()}
    return text_of(
        *(put(line, by_line.get(line, {})) for line in records_of(text) if by_line.get(line, {}) is not None), *added
    )


def recode(source, fep_format, mda=MDA, **options):
    """The text after recoding in place, where there is no warning."""
    publication = read(source)
    assert a424conv.recode_final_end_points(publication, fep_format, mda=mda).diagnostics == []
    text, report = write(publication, **options)
    assert report.warnings == []
    return text


def refusal(source, fep_format, mda=MDA):
    """Why S32 is left as it is."""
    publication = read(source) if isinstance(source, str) else source
    before = copy.deepcopy(publication.airport("KXFE").approach("S32"))
    report = a424conv.recode_final_end_points(publication, fep_format, mda=mda)
    assert publication.airport("KXFE").approach("S32") == before
    assert codes(report) == ["fep-not-recoded"]
    return report.diagnostics[0].message


def category(altitude, kind="MDA", unit=m.HeightUnitsIndicator.FEET, **more):
    stated = m.MinimaAltitude(altitude_type=m.MinimaAltitudeType(kind), altitude=altitude, altitude_uom=unit)
    return m.LandingMinimaCategory(is_cat_a=True, altitude=stated, **more)


def with_minima(*lines):
    """The fixture's model, where S32 has a further line of minima for each list of categories."""
    publication = read(KXFE)
    minima = publication.airport("KXFE").approach("S32").minima
    for categories in lines:
        minima.append(copy.deepcopy(minima[0]))
        minima[-1].landing_minima.categories = categories
    return publication


def map_altitude(publication):
    assert a424conv.recode_final_end_points(publication, 4).diagnostics == []
    return publication.airport("KXFE").approach("S32").final_approach.legs[-1].altitude_constraint.at.altitude


FORMAT_3 = changed(
    edits={
        "S32 030": {40: "FY M"},
        "S32 040": {20: "Z", 40: "VYM ", 120: "A"},
        "S32 050": {40: "    "},
    }
)
