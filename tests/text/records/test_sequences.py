"""Text and XML have the same airway segments, procedure legs and boundary points (5.12), for seeded random input."""

import random
from itertools import pairwise

import pytest
from airway_records import (
    BOUNDARY_CODES,
    FIXES,
    WAYPOINTS,
    airway_file,
    closure,
    document,
    leg,
    legs_of,
    stretches_of,
    text_segments,
    xml_segments,
)
from route_records import COMPANY, PLACES, PREFERRED, airport
from support import EVERY_LAYOUT, FIXTURES, bare, codes, put, record, records_of, text_of, to_text, to_xml

SEEDS = range(40)
AREAS = list(BOUNDARY_CODES)


def in_any_order(chance, text):
    lines = text.splitlines(keepends=True)
    return "".join(chance.sample(lines, len(lines))) if chance.random() < 0.4 else text


def coded_airway(chance):
    """The records of an airway with gaps, suffixes and changes of area, as the standard codes it, and its segments."""
    letters = [name[0] for name in FIXES[: chance.randint(2, len(FIXES))]]
    areas, area = [], chance.choice(AREAS)
    for _ in letters[1:]:
        area = chance.choice(AREAS) if chance.random() < 0.3 else area
        areas.append(area if chance.random() < 0.8 or not areas else None)
    records = []
    for index, (letter, before, after) in enumerate(zip(letters, [None, *areas], [*areas, None], strict=True), 1):
        common = {"number": 10 * index, "letter": letter, "suffix": chance.choice("   F")}
        if before and after and before != after:
            records.append(leg(**common, area=before, end=True, boundary=BOUNDARY_CODES[after]))
            records.append(leg(**common, area=after, boundary=BOUNDARY_CODES[before]))
        else:
            records.append(leg(**common, area=after or before or areas[0], end=not after))
    return records, [start + end for (start, end), area in zip(pairwise(letters), areas, strict=True) if area]


@pytest.mark.parametrize("seed", SEEDS)
def test_the_segments_of_text_are_those_of_its_xml(seed):
    chance = random.Random(seed)
    records, segments = coded_airway(chance)
    bounds = [sorted(chance.sample(records, 2), key=lambda line: line[25:29]) for _ in range(chance.randint(0, 3))]
    closures = [closure(start[29], end[29], number, start[1:4]) for number, (start, end) in enumerate(bounds, 1)]
    text = in_any_order(chance, airway_file(*records, *closures))
    root, _ = to_xml(text)
    assert xml_segments(root) == segments
    assert to_text(root)[0] == text
    back = to_text(bare(root))[0]
    assert text_segments(back) == segments
    for number, (start, end) in enumerate(bounds, 1):
        path = f"airwaysRestrictionAltitudeExclusion[restrictionIdentifier='{number}']"
        stretches = zip(stretches_of(root), root.iter("airway"), strict=True)
        closed = [stretch for stretch, airway in stretches if airway.find(path) is not None]
        for segment in segments:
            assert not start[29] <= segment[0] < end[29] or any(segment in stretch for stretch in closed)
        assert sum(line[4:6] == "EU" and line[12:15] == f"{number:03}" for line in records_of(back)) == bool(closed)


def any_numbers(chance, count, highest):
    """Sequence numbers as careless as XML allows."""
    return chance.choice(
        [
            [10 * number for number in range(1, count + 1)],
            sorted(chance.sample(range(1, 200), count)),
            chance.sample(range(1, 200), count),
            [chance.choice((10, 20, 30)) for _ in range(count)],
            list(range(highest - 1, highest - 1 + count)),
        ]
    )


@pytest.mark.parametrize("seed", SEEDS)
def test_the_segments_of_xml_are_those_of_its_text(seed):
    chance, stretches = random.Random(seed), []
    for _ in range(chance.randint(1, 4)):
        names, area, stretch = chance.sample(FIXES, chance.randint(2, 5)), chance.choice(AREAS), []
        for number, name in zip(any_numbers(chance, len(names), 9999), names, strict=True):
            area = chance.choice(AREAS) if chance.random() < 0.3 else area
            stretch.append((number, name, area))
        stretches.append(stretch)
    root = document(*stretches)
    text, report = to_text(root)
    assert text_segments(text) == xml_segments(root)
    assert xml_segments(to_xml(text)[0]) == xml_segments(root)
    assert len({line[:29] for line in legs_of(text)}) == len(legs_of(text))
    written = {(int(line[25:29]), line[29:34], line[1:4]) for line in legs_of(text)}
    is_renumbered = not written.issuperset(fix for stretch in stretches for fix in stretch)
    assert set(codes(report)) == ({"value-changed"} if is_renumbered else set())


@pytest.mark.parametrize("seed", SEEDS)
def test_any_airway_records_come_back(seed):
    chance = random.Random(seed)
    records = [
        leg(
            10 * chance.randint(1, 9),
            chance.choice(FIXES[:8]),
            chance.random() < 0.3,
            chance.choice(AREAS[:2]),
            chance.choice("   UC"),
            chance.choice("     F1"),
        )
        for _ in range(chance.randint(1, 12))
    ]
    bounds = ("", *"ABCDEFGH")
    records += [closure(*chance.sample(bounds, 2), chance.randint(1, 3)) for _ in range(chance.randint(0, 3))]
    text = in_any_order(chance, airway_file(*records, *chance.sample(records, chance.randint(0, 1))))
    assert to_text(to_xml(text)[0])[0] == text


def in_order(numbers, items):
    """Distinct numbers give the order. Otherwise there is only that of the document."""
    return [item for _, item in sorted(zip(numbers, items, strict=True))] if len(set(numbers)) == len(items) else items


def renumber(elements, numbers):
    for element, number in zip(elements, numbers, strict=True):
        element.find("sequenceNumber").text = str(number)


#: For each kind of boundary: how its records start, and the columns of their number and of their latitude's minutes.
BOUNDARIES = {
    "controlled": ("SUSAUCK1AKXRA PAC  A", 21, 36),
    "restrictive": ("SUSAURK1RXR1       A", 21, 36),
    "fir": ("SUSAUFKZXRZRZXF", 16, 38),
}


@pytest.mark.parametrize("kind", BOUNDARIES)
@pytest.mark.parametrize("seed", SEEDS[:12])
def test_the_points_of_a_boundary_keep_their_order(seed, kind):
    chance, (start, number_column, column) = random.Random(seed), BOUNDARIES[kind]
    minutes = chance.sample(range(10, 60), chance.randint(3, 8))
    numbers = sorted(chance.sample(range(1, 9999), len(minutes)))
    records = [
        record({1: start, number_column: f"{number:04}0", column - 5: f"G N44{minute}0000W119200000"})
        for number, minute in zip(numbers, minutes, strict=True)
    ]
    records[0], records[-1] = put(records[0], {99: "XR NAME"}), put(records[-1], {column - 4: "E"})
    text = in_any_order(chance, text_of(*records))
    root, _ = to_xml(text)
    assert [int(minute) for minute in root.xpath("airspaces//location/latitude/min/text()")] == minutes
    assert to_text(root)[0] == text

    root, numbers = bare(root), any_numbers(chance, len(minutes), 9999)
    renumber(root.xpath("airspaces//*[sequenceNumber]"), numbers)
    text, report = to_text(root)
    lines = records_of(text)
    assert [int(line[column - 1 : column + 1]) for line in lines] == in_order(numbers, minutes)
    assert ["XR NAME" in line for line in lines] == [True] + [False] * (len(lines) - 1)
    is_kept = [int(line[number_column - 1 : number_column + 3]) for line in lines] == numbers
    # The centre of the controlled airspace is not in the file.
    assert set(codes(report)) - {"blank-key"} == (set() if is_kept else {"value-changed"})


#: The subsection and identifier of each kind of procedure, with the route types and transitions of its routes.
PROCEDURES = {
    "sid": ("DXRSID1", ["1RW09", "2", "3XRONE", "3XRTWO"]),
    "star": ("EXRSTR1", ["1XRONE", "1XRTWO", "2", "3RW27"]),
    "approach": ("FV27", ["AXRONE", "AXRTWO", "V"]),
}


def routes_in_text(text):
    routes = {}
    for line in records_of(text):
        if line[4] == "P" and line[12] != "A":
            routes.setdefault(line[19:25], []).append(line)
    return sorted([line[29:34] + line[40] for line in lines] for lines in routes.values())


def ended(routes):
    return sorted([*(f"{fix} " for fix in fixes[:-1]), f"{fixes[-1]}E"] for fixes in routes)


@pytest.mark.parametrize("name", ["recurring-numbers.txt", "recurring-numbers.xml"])
def test_numbers_that_the_source_repeats_come_back(name):
    samples = FIXTURES / "stored" / "text-1" / "misread"
    root, _ = to_xml((samples / name).read_bytes())
    assert root.xpath("//procedureLeg/sequenceNumber/text()") == ["10", "10", "20"]
    assert root.xpath("//*[@columns='27-29' or @columns='26-29']") == []
    assert to_text(root)[0] == (samples / "recurring-numbers.txt").read_text()


@pytest.mark.parametrize("numbers", [(10, 10, 20, 30), (10, 20, 1000, 1010), (10, 20, 30, 30)])
def test_a_renumbered_final_and_its_missed_approach_do_not_mingle(numbers):
    legs = [
        record({1: "SUSAP KXRAK1FV27", 20: "V", 27: f"0{number}0{fix}K1EA0{marks}", 48: "TF"})
        for number, fix, marks in zip("1234", FIXES, ("E", "E  M", "E M", "EE"), strict=False)
    ]
    root = bare(to_xml(text_of(*WAYPOINTS, airport("KXRA", "K1"), *legs), from_supplement="18")[0])
    renumber(root.xpath("//procedureLeg"), numbers)
    root, _ = to_xml(to_text(root, supplement="18")[0], from_supplement="18")
    assert [route.xpath("*/fixIdent/text()") for route in root.xpath("//*[procedureLeg]")] == [FIXES[:2], FIXES[2:4]]


@pytest.mark.parametrize("kind", PROCEDURES)
@pytest.mark.parametrize("seed", SEEDS[:12])
def test_the_legs_of_a_procedure_keep_their_order(seed, kind):
    chance, (start, route_types) = random.Random(seed), PROCEDURES[kind]
    routes = {route: chance.sample(FIXES, chance.randint(1, 5)) for route in route_types}
    records = [
        record({1: f"SUSAP KXRAK1{start}", 20: route, 27: f"{number:03}{fix}K1EA0E", 41: "E" * (fix == fixes[-1])})
        for route, fixes in routes.items()
        for number, fix in zip(sorted(chance.sample(range(1, 999), len(fixes))), fixes, strict=True)
    ]
    text = text_of(*WAYPOINTS, airport("KXRA", "K1"), *(put(line, {48: "TF"}) for line in records))
    root, _ = to_xml(text := in_any_order(chance, text))
    assert to_text(root)[0] == text
    root = bare(root)
    elements = [route.findall("procedureLeg") for route in root.xpath("//*[procedureLeg]")]
    shown = [[leg.findtext("fixIdent") for leg in legs] for legs in elements]
    assert sorted(shown) == sorted(routes.values())

    expected = []
    for legs, fixes in zip(elements, shown, strict=True):
        renumber(legs, numbers := any_numbers(chance, len(legs), 999))
        expected.append(in_order(numbers, fixes))
    assert routes_in_text(to_text(root)[0]) == ended(expected)


ROUTES = {"preferred": (PREFERRED, 9999), "company": (COMPANY[3:6], 999)}


@pytest.mark.parametrize("kind", ROUTES)
@pytest.mark.parametrize("seed", SEEDS[:8])
def test_the_legs_of_other_routes_keep_their_order(seed, kind):
    records, highest = ROUTES[kind]
    root = bare(to_xml(text_of(*PLACES, *records))[0])
    path = f"//{kind}Route/*[sequenceNumber]"
    renumber(root.xpath(path), numbers := any_numbers(random.Random(seed), 3, highest))
    expected = in_order(numbers, root.xpath(f"{path}/fixIdent/text()"))
    assert to_xml(to_text(root)[0])[0].xpath(f"{path}/fixIdent/text()") == expected


@pytest.mark.parametrize("parent", ["controlledAirspace", "firUir", "preferredRoute", "finalApproach"])
def test_a_sequence_that_falls_apart_between_areas_is_reported(parent):
    root = bare(to_xml(EVERY_LAYOUT)[0])
    root.xpath(f"//{parent}/*[sequenceNumber][2]/areaCode")[0].text = "PAC"
    assert any("makes several elements" in warning.message for warning in to_text(root)[1].warnings)
