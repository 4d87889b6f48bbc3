"""Invented ports and procedure records, for the tests of procedures and landing minima."""

import pytest
from lxml import etree
from support import assert_typed, bare, put, record, records_of, text_of, to_text, to_xml

KINDS = ["PD", "PE", "PF", "HD", "HE", "HF"]
every_kind = pytest.mark.parametrize("kind", KINDS)
ROUTES = {"D": "XLONE11RW09 ", "E": "XLTWO21XLAAA", "F": "R09   R     "}
POSITION = "N45300000W120120000"
#: By section code: the airport, and the heliport.
PORTS = {"P": "KXLA", "H": "KXLH"}
#: Columns 30 to 38 and the first column of the waypoint description, for each fix.
FIXES = {
    "XLAAA": "XLAAAK1EA E",
    "XLBBB": "XLBBBK1EA E",
    "XLCCC": "XLCCCK1EA E",
    "XLDDD": "XLDDDK1EA E",
    "XLV": "XLV  K2D  V",
    "XL": "XL   K3DB N",
    "RW09": "RW09 K1PG G",
    "": "",
}


def port(section, identifier=None):
    start = {1: f"SUSA{section} {identifier or PORTS[section]}K1A", 22: "0", 33: f"{POSITION}E015001215"}
    return record(start | ({28: "072YH", 81: "C", 86: "MNAR"} if section == "P" else {28: "NAR", 81: "C", 92: "M"}))


#: The ports and fixes, by how other records name them.
SURROUNDINGS = {
    "KXLAK1": port("P"),
    "KXLHK1": port("H"),
    **{name: record({1: f"SUSAEAENRT   {name} K10", 27: "W", 33: POSITION}) for name in FIXES if len(name) == 5},
    "XLV ": record({1: "SUSAD        XLV   K2011350V LW ", 33: POSITION, 75: "E0150", 94: "XL VOR"}),
    "K3DB": record({1: "SUSADB       XL    K3003620H MW ", 33: POSITION, 94: "XL NDB"}),
    "K1PG": record({1: "SUSAP KXLAK1GRW09    0072000891 ", 33: POSITION, 67: "01210"}),
}


def leg(kind, route, number, fix, description="", columns=()):
    """A primary record. `route` is its columns 14 to 26, and `description` its columns 41 to 43."""
    start = {1: f"SUSA{kind[0]} {PORTS[kind[0]]}K1{kind[1]}{route}", 27: f"{number:03}{FIXES[fix]}", 39: "0"}
    return record(start | {41: description, 48: "TF"} | dict(columns))


def continued(primary, *continuations, qualifiers=True):
    """A primary record and its continuations, each given by its columns from the application type in 40 on."""
    echo = {119: primary[118:121]} if qualifiers else {}
    numbered = zip("23456789ABCDEFGHIJKLMNOPQRSTUVWXYZ", continuations, strict=False)
    followers = [record({1: primary[:38] + number} | echo | columns) for number, columns in numbered]
    return [put(primary, {39: "1" if followers else "0"}), *followers]


def approach(*continuations, section="P", qualifiers=" S"):
    """A final approach of three legs, of which the first has `continuations`."""
    kind, route, shared = f"{section}F", "R09   R", {119: qualifiers}
    return [
        *continued(leg(kind, route, 10, "XLAAA", "  I", {48: "IF"} | shared), *continuations),
        leg(kind, route, 20, "XLBBB", "  F", shared),
        leg(kind, route, 30, "XLCCC", "E M", shared),
    ]


def file_of(*records):
    """A file of these records and the ports and fixes that they name."""
    return text_of(*(surrounding for name, surrounding in SURROUNDINGS.items() if name in "".join(records)), *records)


def procedures(text):
    """Columns 1 to 123 of the procedure records in a file."""
    return [line[:123] for line in records_of(text) if line[4:6] in ("P ", "H ") and line[12] in "DEF"]


def in_order(records):
    return sorted(line[:123] for line in records)


def foreign(*records, supplement="22"):
    """These records as another producer's XML: opaque ids, no identifier beside a reference, no extension."""
    root = bare(to_xml(file_of(*records), from_supplement=supplement)[0])
    names = {name: f"n{number}" for number, name in enumerate(root.xpath("//@referenceId"))}
    for element in root.iter():
        element.text = names.get(element.text, element.text)
        if "referenceId" in element.attrib:
            element.set("referenceId", names[element.get("referenceId")])
    for name, reference in (("fixIdent", "fixRef"), ("recNavaidIdent", "recNavaidRef"), ("centerFix", "centerFixRef")):
        for element in root.xpath(f"//procedureLeg[{reference}]/{name}"):
            element.getparent().remove(element)
    return root


def written(source, **options):
    """The procedure records that a source gives, and the diagnostics about procedures."""
    text, report = to_text(source, **options)
    return procedures(text), [
        diagnostic for diagnostic in report.diagnostics if "terminalProcedures" in (diagnostic.path or "")
    ]


def named(diagnostics):
    """The code of each diagnostic, and the name of the element that it is about."""
    return {
        (diagnostic.code, diagnostic.path.rpartition("/")[2].partition("[")[0].rpartition(":")[2])
        for diagnostic in diagnostics
    }


def values(element, skip=("procedureLeg", "areaCode", "cycleDate", "recordType", "source")):
    """The text of each element below `element`, by its path. Extension values are named as if they were standard."""
    texts = {}
    for child in element:
        tag = etree.QName(child).localname
        if tag not in skip:
            inner = values(child, skip) if len(child) else {"": child.text or ""}
            for path, text in inner.items():
                key = path if tag == "supplementalData" else f"{tag}/{path}".rstrip("/")
                texts[key] = f"{texts[key]} {text}" if key in texts else text
    return texts


def only_leg(kind, columns=(), description="E", fix="XLAAA"):
    return leg(kind, ROUTES[kind[1]], 10, fix, description, columns)


def typed(*records, supplement="22"):
    """The procedure that these records make, which must need no source note."""
    (procedure,) = assert_typed(file_of(*records), supplement).xpath("//sid | //star | //approach")
    return procedure


def each_typed(legs):
    """A procedure for each of these legs."""
    root = assert_typed(
        file_of(*(put(record_of_leg, {14: f"XL{number:04}"}) for number, record_of_leg in enumerate(legs)))
    )
    return sorted(root.xpath("//sid | //star | //approach"), key=lambda procedure: procedure.findtext("identifier"))


def of_leg(procedure):
    """What the first leg says beyond its place and its fix."""
    usual = ("sequenceNumber", "fixRef", "fixIdent", "pathAndTermination", "waypointDescriptor/isEssential")
    return {path: text for path, text in values(procedure.find(".//procedureLeg")).items() if path not in usual}


def of_routes(procedure):
    """What the procedure and its routes say beyond their identifiers."""
    return {path: text for path, text in values(procedure).items() if not path.endswith("identifier")}


def leg_values(*records, supplement="22"):
    return of_leg(typed(*records, supplement=supplement))


def route_values(*records, supplement="22"):
    return of_routes(typed(*records, supplement=supplement))
