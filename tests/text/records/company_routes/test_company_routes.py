"""Company routes (4.1.12, 4.2.7)."""

import random
from dataclasses import replace

import pytest
from route_records import COMPANY, EVERYTHING, HELICOPTER, PLACES, bodies, company
from support import assert_typed, bare, codes, put, read, text_of, to_text, to_xml, write

from a424conv import model as m

TEXT = text_of(*PLACES, *COMPANY)
ONE, TWO, SIX = (f"EA-K1-{ident}" for ident in ("XRONE", "XRTWO", "XRSIX"))


def test_every_field_has_its_element():
    route = assert_typed(TEXT).find("companyRoutes/companyRoute")
    expected = {
        "customerCode": "XRC",
        "identifier": "XRAB01",
        "fromPortFixRef": "PA-K1-KXRA",
        "toPortFix": "PA-K2-KXRB",
        "costIndex": "45",
        "enrouteEmergencyPortRef": "PA-K3-KXRC",
        "terminalAlternateAirport": "KXRC",
        "alternateDistance": "123",
        "viaSid/sidRef": "PD-K1-XRSID1-KXRA",
        "viaSid/sidSelectedRoutes/viaRunway/runwayIdent": "RW09",
        "viaSid/sidSelectedRoutes/viaRunway/toFixRef": "PC-K1-XRDEP-KXRA",
        "viaSid/sidSelectedRoutes/viaCommon/toFixRef": "PC-K1-XRCOM-KXRA",
        "viaSid/sidSelectedRoutes/viaEnroute/enrouteIdent": "XRONE",
        "viaSid/cruiseAltitude": "9000",
        "viaSid/toFixRef": ONE,
        "viaEnrouteLegs[1]/selectedEnroute/viaAirway/viaAirwayRef": "ER-XR1.USA",
        "viaEnrouteLegs[1]/selectedEnroute/viaAirway/entryFixRef": ONE,
        "viaEnrouteLegs[1]/selectedEnroute/viaAirway/exitFixRef": TWO,
        "viaEnrouteLegs[1]/cruisingAltitude": "35000",
        "viaEnrouteLegs[2]//routeIdent": "XRPREF",
        "viaEnrouteLegs[3]/selectedEnroute/viaFix/viaFixRef": SIX,
        "viaStar/starRef": "PE-K2-XRSTR2-KXRB",
        "viaStar/starSelectedRoutes/viaRunway/runwayIdent": "RW27",
        "viaStar/cruiseAltitude": "11000",
        "viaApproachConnectorLegs/fixRef": "PC-K1-XRIAF-KXRB",
        "viaApproach/approachRef": "PF-K2-R27XR-KXRB",
        "viaApproach/approachSelectedRoutes/selectedApproachTransition": "XRIAF",
        "viaApproach/toFixRef": "PC-K1-XRFAF-KXRB",
    }
    assert {path: route.findtext(path) for path in expected} == expected


def test_a_route_alone_is_typed():
    text = text_of(*COMPANY, *HELICOPTER)
    assert_typed(text)
    route = read(text).company_routes[0]
    assert route.from_port_fix_ref == m.RecordKey("PA", "KXRA", "K1")
    assert (route.via_sid, route.via_star, route.via_approach) == (None, None, None)
    assert [(step.via_code, step.route_ident) for step in route.steps[2:4]] == [("SDE", "XRSID1"), ("STR", "XRSTR2")]
    assert [leg.fix_ident for leg in route.via_enroute_legs] == ["XRTWO", "XRTEN", "XRSIX"]
    assert route.via_enroute_legs[0].selected_enroute == m.SelectedEnroute()


def test_any_choice_of_steps_and_places_is_typed():
    """Every via code in any order, with any of the fixes, airways and procedures missing."""
    chance = random.Random(424)
    steps = [
        put(COMPANY[0], {88: " " * 7}),
        *COMPANY[1:],
        company(0, "INT", {52: "KXRA  K1PA"}),
        company(0, "SIDXRSID1", {52: "XRONE K1EARW09 XRONE", 73: "FL110"}),
        company(0, "SIDXRSID1", {52: "XRCOM K1PCALL", 78: "KXRAK1"}),
        company(0, "STEXRSTR2", {52: "XRSIX K1EA     XRTEN", 129: "2513"}),
        company(0, "STYXRSTR2", {52: "XRIAF K1PCRW27", 78: "KXRBK2"}),
        company(0, "STRXRSTR2", {62: "ALL"}),
        company(0, "APTR27XR", {52: "XRFAF K1PC     XRIAF", 78: "KXRBK2"}),
        company(0, "APPR27XR"),
    ]
    vias = "INT SDY SID SDE AWY PRE DIR STE STR STY APT APP ALT"
    for _ in range(5):
        lines = [line for line in PLACES if line[12] == "A" or line[4:6] == "ER" or chance.random() < 0.85]
        for route in range(25):
            chosen = chance.sample(steps, chance.randint(1, 8))
            chosen.sort(key=lambda line: vias.index(line[39:42]) if route % 5 else 0)
            lines += [put(line, {27: f"XR{route:04}", 37: f"{7 * number:03}"}) for number, line in enumerate(chosen)]
        assert_typed(text_of(*lines))


def test_helicopter_routes():
    text = text_of(*PLACES, *HELICOPTER)
    root = assert_typed(text)
    route = read(text).company_routes[0]
    assert (route.from_helipad, route.to_helipad, route.via_sid.sid_ref) == ("XRP1", "XRP2", "HD-K4-XRHEL3-KXRH")
    assert (route.cruise_altitude, route.cost_index, route.alternate_distance) == ("03000", 12, 34)
    old, report = to_text(root, supplement="18")
    assert bodies(old, "R")[0].startswith(
        "TXRCR KXRH  K4HAKXRA  K1PAXRHA03    010SIDXRHEL3USAXRTEN K1EAXRP1 XRTEN 03000"
    )
    assert {"t:fromHelipad", "t:toHelipad", "routeType"} <= {
        diagnostic.path.rpartition("/")[2] for diagnostic in report.diagnostics
    }


def test_the_section_is_kept_where_the_ends_do_not_tell_it():
    between_airports = put(HELICOPTER[1], {7: "KXRB       K2PAKXRA       K1PA"})
    from_a_heliport = company(10, "DIR", {52: "XRTEN K1EA"}, ends="KXRH  K4HAKXRB  K2PA")
    assert_typed(text_of(*PLACES, between_airports, from_a_heliport))


def test_a_repeated_cost_index_follows_an_edit_and_another_stays():
    publication = read(
        text_of(*(company(10 * n, "DIR", {52: "XRTEN K1EA", 88: cost}) for n, cost in enumerate(("045", "045", "099"))))
    )
    publication.company_routes[0].cost_index = 50
    text, report = write(publication)
    assert ([line[87:] for line in bodies(text, "R ")], report.diagnostics) == (["050", "050", "099"], [])


def test_edits_win():
    publication = read(TEXT)
    route = publication.company_routes[0]
    route.via_star = replace(route.via_star, cruise_altitude=7000)
    route.via_enroute_legs[0].selected_enroute = m.SelectedEnroute(via_fix=m.ViaFix(via_fix_ref=TWO))
    route.via_approach, route.terminal_alternate_airport = None, "KXRA"
    lines = {line[36:39]: line[39:] for line in bodies(write(publication)[0], "R ")}
    assert lines["040"].startswith("DIR      USAXRTWO")
    assert lines["070"].endswith("07000KXRBK2")
    assert "090" not in lines
    assert lines["100"].endswith("KXRA  0123")


def leg(number, **selected):
    common = {"record_type": m.RecordType.TAILORED, "customer_code": "XRC", "cycle_date": "2601"}
    return m.ViaEnrouteLeg(sequence_number=number, selected_enroute=m.SelectedEnroute(**selected), **common)


def written(**values):
    """Columns 37 onwards, and the report, for a route that has only the vocabulary's elements."""
    publication = read(text_of(*PLACES))
    common = {"record_type": m.RecordType.TAILORED, "customer_code": "XRC", "cycle_date": "2601", "identifier": "XR1"}
    ends = {"from_port_fix_ref": "PA-K1-KXRA", "to_port_fix": "PA-K2-KXRB"}
    publication.company_routes.append(m.CompanyRoute(reference_id="id1", **(common | ends | values)))
    text, report = to_text(write(publication, "xml")[0])
    return [line[36:] for line in bodies(text, "R ")], report


AIRWAY = m.ViaAirway(via_airway_ref="ER-XR1.USA", entry_fix_ref=ONE, exit_fix_ref=TWO)
DIRECT = m.ViaFix(via_fix_ref=SIX)
SID = m.ViaSid(sid_ref="PD-K1-XRSID1-KXRA", cycle_date="2601", to_fix_ref=ONE)


def test_another_producers_route():
    star = m.SidStarSelectedRoutes(
        via_enroute=m.ViaEnroute(enroute_ident="XRTWO", to_fix_ref=SIX),
        via_common=m.ViaCommon(common_ident="ALL", to_fix_ref="PC-K1-XRARR-KXRB"),
    )
    lines, report = written(
        area_code=m.AreaCode.USA,
        cruise_altitude="FL350",
        cost_index=7,
        alternate_ref="PA-K3-KXRC",
        via_sid=SID,
        via_enroute_legs=[leg(20, via_airway=AIRWAY)],
        via_star=m.ViaStar(
            star_ref="PE-K2-XRSTR2-KXRB", star_selected_routes=star, cycle_date="2601", to_fix_ref="PC-K1-XRARR-KXRB"
        ),
    )
    assert lines == [
        "010SIDXRSID1USAXRONE K1EA           FL350          007",
        "020AWYXR1   USAXRTWO K1EA",
        "030STEXRSTR2USAXRSIX K1EA     XRTWO",
        "040STRXRSTR2USAXRARR K1PCALL             KXRBK2",
        "050ALT      USA                          KXRCK3",
    ]
    assert report.diagnostics == []


def test_a_procedures_record_lies_in_the_area_of_its_fix():
    lines, report = written(via_sid=SID)
    assert (lines, report.diagnostics) == (["010SIDXRSID1USAXRONE K1EA"], [])


def test_a_route_that_starts_on_an_airway_gets_an_initial_fix():
    lines, report = written(via_enroute_legs=[leg(20, via_airway=AIRWAY)])
    assert (lines, report.diagnostics) == (["010INT         XRONE K1EA", "020AWYXR1      XRTWO K1EA"], [])


def test_a_gap_before_an_airway_is_reported():
    lines, report = written(via_enroute_legs=[leg(10, via_fix=DIRECT), leg(20, via_airway=AIRWAY)])
    assert [line[:6] for line in lines] == ["010DIR", "020AWY"]
    assert [diagnostic.path.rpartition("/")[2] for diagnostic in report.diagnostics] == ["entryFixRef"]


@pytest.mark.parametrize("numbers", [(1, 2), (50, 50), (1000, 2000)])
def test_legs_are_renumbered_to_keep_the_order(numbers):
    lines, report = written(
        via_sid=SID, via_enroute_legs=[leg(numbers[0], via_airway=AIRWAY), leg(numbers[1], via_fix=DIRECT)]
    )
    assert [line[:6] for line in lines] == ["010SID", "020AWY", "030DIR"]
    assert codes(report) == ["value-changed"] * 2


@pytest.mark.parametrize(
    ("values", "code"),
    [({}, "element-left-out"), ({"via_sid": SID, "identifier": "ELEVENCHARS"}, "identifier-unfit")],
)
def test_a_route_that_text_cannot_hold_is_reported(values, code):
    lines, report = written(**values)
    assert (lines, codes(report)) == ([], [code])


def test_a_record_without_a_sequence_number_is_carried():
    text = text_of(COMPANY[5], put(COMPANY[3], {37: "   "}))
    root, report = to_xml(text)
    assert (codes(report), len(root.findall(".//viaEnrouteLegs"))) == (["incomplete-record"], 1)
    assert to_text(root)[0] == text


def test_mutated_records_of_all_the_routes_come_back():
    chance = random.Random(132)
    for _ in range(6):
        lines = [
            put(line, {chance.randint(7, 120): chance.choice(["  ", "0", "A", "PC", "-", "SID"])})
            if line not in PLACES and chance.random() < 0.4
            else line
            for line in EVERYTHING
        ]
        root, _ = to_xml(text := text_of(*lines), from_supplement="22")
        assert to_text(root)[0] == text
        to_text(bare(root))


_RUNWAY_OF_STAR = company(70, "STYXRSTR2", {52: "XRARR K1PCRW27", 78: "KXRBK2"})
_APPROACH_TRANSITION = company(85, "APTR27XR", {52: "XRFAF K1PC     XRIAF", 78: "KXRBK2"})


@pytest.mark.parametrize(
    ("records", "hidden"),
    [
        ([COMPANY[2]], ["SDE without SID"]),
        ([COMPANY[0], COMPANY[2]], ["SDE without SID"]),
        ([_RUNWAY_OF_STAR], ["STY without STR"]),
        ([_APPROACH_TRANSITION], ["APT without APP"]),
        ([COMPANY[0]], []),
        (COMPANY[:3], []),
        ([_APPROACH_TRANSITION, COMPANY[8]], []),
    ],
)
def test_a_transition_that_would_pass_for_its_whole_procedure_is_reported(records, hidden):
    _, report = to_xml(text_of(*PLACES, *records), from_supplement="22")
    said = [warning.message for warning in report.warnings if warning.code == "hidden-qualifier"]
    assert [" ".join(message.split()[1:4]) for message in said] == hidden
