"""Alternate records (4.1.30)."""

import pytest
from route_records import ALTERNATES, EVERYTHING, PLACES, alternate, bodies, company, from_elsewhere
from support import assert_typed, codes, read, text_of, to_text, to_xml, write

from a424conv import model as m

TEXT = text_of(*EVERYTHING)


def test_every_field_has_its_element():
    departure, arrival, enroute = assert_typed(TEXT).findall("alternates/alternate")
    assert departure.findtext("departureOrArrivalPort/departurePortRef") == "PA-K1-KXRA"
    assert arrival.findtext("departureOrArrivalPort/arrivalPortRef") == "PA-K2-KXRB"
    assert enroute.findtext(".//{*}enrouteFixRef") == "EA-K1-XRTEN"
    publication = read(TEXT)
    named = [
        (publication.resolve(detail.alternate_identifier).identifier, detail.distance_to_alternate)
        for detail in publication.alternates[1].alternate_details
    ]
    assert named == [("KXRC", 123), ("XRBC02", 140), ("KXRA", 210), ("KXRH", 220), ("XRHA03", 230), ("XRAB01", 240)]


@pytest.mark.parametrize("related", ["KXRZ K5PAAA", "KXRZ K5PADA", "XRFARK5EAEA"])
def test_what_is_not_in_the_file_keeps_its_rank(related):
    text = text_of(*PLACES, alternate(related, "011AKXRY", "022AKXRC", "033CXRNONE", "   AKXRA"))
    assert_typed(text)
    (alternate_record,) = read(text).alternates
    assert [detail.distance_to_alternate for detail in alternate_record.alternate_details] == [22]
    assert [(other.rank, other.identifier) for other in alternate_record.other_alternates] == [
        (1, "KXRY"),
        (3, "XRNONE"),
        (4, "KXRA"),
    ]


def test_the_route_from_the_related_airport_is_meant():
    routes = [
        company(10, "DIR", {52: "XRTEN K1EA"}, "XR9", f"{origin}KXRC  K3PA") for origin in ("KXRA  K1PA", "KXRB  K2PA")
    ]
    publication = read(text_of(*PLACES, *routes, alternate("KXRB K2PAAA", "140CXR9")))
    route = publication.resolve(publication.alternates[0].alternate_details[0].alternate_identifier)
    assert route.from_port_fix_ref == "PA-K2-KXRB"


def test_a_record_with_no_alternate_in_the_file_is_carried():
    text = text_of(ALTERNATES[0])
    root, report = to_xml(text)
    assert codes(report) == ["incomplete-record"]
    assert to_text(root)[0] == text


def test_another_producers_alternates():
    lines, report = from_elsewhere(to_xml(TEXT)[0], "RA")
    assert lines == bodies(ALTERNATES[:2], "RA")
    (left_out,) = (diagnostic for diagnostic in report.diagnostics if "/alternate" in diagnostic.path)
    assert (left_out.code, "names no port or fix" in left_out.message) == ("element-left-out", True)


def test_two_ports_make_two_records():
    publication = read(text_of(*PLACES, ALTERNATES[1]))
    ports = m.DepartureOrArrivalPort(arrival_port_ref="PA-K3-KXRC", departure_port_ref="PA-K1-KXRA")
    publication.alternates[0].departure_or_arrival_port = ports
    text, report = write(publication)
    assert bodies(text, "RA") == ["TXRCRAKXRA K1PADA  055AKXRB", "TXRCRAKXRC K3PAAA  055AKXRB"]
    assert report.diagnostics == []


def test_a_seventh_alternate_is_reported():
    publication = read(TEXT)
    seventh = m.AlternateDetails(alternate_identifier="PA-K2-KXRB", distance_to_alternate=777)
    publication.alternates[1].alternate_details.append(seventh)
    text, report = write(publication)
    assert bodies(text, "RA") == bodies(ALTERNATES, "RA")
    assert all("alternateDetails[7]" in diagnostic.path for diagnostic in report.diagnostics)
    assert "777" in report.diagnostics[-1].message
