"""Invented airways in both forms, and their segments as each form shows them to other software."""

from itertools import groupby, pairwise

from lxml import etree
from support import bare, record, records_of, text_of, to_xml

FIXES = [letter * 5 for letter in "ABCDEFGHIJKLMNOP"]
WAYPOINTS = [record({1: "SUSAEAENRT", 14: name, 20: "K10", 27: "W", 33: "N44100000W119200000"}) for name in FIXES]
#: Table 5-17.
BOUNDARY_CODES = {"USA": "U", "CAN": "C", "PAC": "P"}


def leg(number, letter, end=False, area="USA", boundary=" ", suffix=" ", route="V1"):
    start = {1: f"S{area}ER", 14: route, 19: suffix}
    return record(start | {26: f"{number:04}{letter[0] * 5}K1EA0E", 41: "E" * end, 44: f"{boundary}OL"})


def closure(start, end, number=1, area="USA"):
    bounds = "".join(f"{letter * 5}K1EA" if letter else " " * 9 for letter in (start, end))
    return record({1: f"S{area}EUV1", 13: f"{number:03}AE0{bounds}", 52: "C", 94: "A"})


def airway_file(*records):
    return text_of(*WAYPOINTS, *records)


def document(*stretches):
    """Another producer's XML. Each stretch is a list of a number, a fix's letter and an area."""
    root = bare(to_xml(airway_file(leg(10, "A"), leg(20, "B", end=True)))[0])
    airways = root.find("airways")
    pattern = etree.tostring(airways[0])
    airways.remove(airways[0])
    for count, stretch in enumerate(stretches):
        airway = etree.fromstring(pattern)
        airway.set("referenceId", f"id{count}")
        first, second = airway.findall("airwayLeg")
        for number, letter, area in stretch:
            first.addprevious(element := etree.fromstring(etree.tostring(first)))
            name = letter[0] * 5
            values = {"sequenceNumber": number, "fixIdent": name, "fixRef": f"EA-K1-{name}", "areaCode": area}
            for tag, value in values.items():
                element.find(tag).text = str(value)
        airway.remove(first)
        airway.remove(second)
        airways.append(airway)
    return root


def stretches_of(root):
    """The first letters of each airway element's fixes."""
    return ["".join(fix.text[0] for fix in airway.iterfind("airwayLeg/fixIdent")) for airway in root.iter("airway")]


def xml_segments(root):
    return sorted(start + end for stretch in stretches_of(root) for start, end in pairwise(stretch))


def legs_of(text):
    return [line for line in records_of(text) if line[4:6] == "ER"]


def text_segments(text):
    """By 5.12 and 5.17 alone: within an area, each record leads to the next unless it has an end mark."""
    ordered = sorted(legs_of(text), key=lambda line: (line[:4], line[25:29]))
    areas = (list(lines) for _, lines in groupby(ordered, lambda line: line[:4]))
    return sorted(start[29] + end[29] for lines in areas for start, end in pairwise(lines) if start[40] != "E")
