"""Every field of the SID, STAR and approach records, against chapters 4 and 5."""

import csv

import pytest
from procedure_records import approach, continued, file_of, foreign, in_order, leg, values, written
from support import REFERENCE, assert_typed, codes, needs_reference, put, record, to_text, to_xml

from a424conv.text.layout import BLANK, table
from a424conv.text.records.leg_layouts import layout

KINDS = ["PD", "PE", "PF", "HD", "HE", "HF"]
every_kind = pytest.mark.parametrize("kind", KINDS)
ROUTES = {"D": "XLONE11RW09 ", "E": "XLTWO21XLAAA", "F": "R09   R     "}


def only_leg(kind, columns=(), description="E", fix="XLAAA"):
    return leg(kind, ROUTES[kind[1]], 10, fix, description, columns)


def typed(*records, supplement="22"):
    """The procedure that these records make, which must need no source note."""
    (procedure,) = assert_typed(file_of(*records), supplement).xpath("//sid | //star | //approach")
    return procedure


def each_typed(legs):
    """A procedure for each of these legs."""
    root = assert_typed(file_of(*(put(own, {14: f"XL{number:04}"}) for number, own in enumerate(legs))))
    return sorted(root.xpath("//sid | //star | //approach"), key=lambda own: own.findtext("identifier"))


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


def table_rows(supplement):
    with (REFERENCE / "text" / f"layouts-{supplement}.tsv").open() as rows:
        for name, title, first, last, field, *_ in list(csv.reader(rows, delimiter="\t"))[1:]:
            if supplement != 22:
                letter = title.split()[1] if title != "primary" else ""
                yield from ((kind, letter, int(first), int(last)) for kind in name.split() if kind in KINDS)
            elif name[:-2] in ("4.1.9", "4.2.3") and not field.startswith(("Blank", "Reserved")):
                section, letter = "P" if name[2] == "1" else "H", {"1": "", "2": "E", "3": "P", "5": "W"}[name[-1]]
                yield section + "F", letter, int(first), int(last)


@needs_reference
@pytest.mark.parametrize("supplement", [18, 22, 23])
def test_every_row_of_the_tables_is_a_field(supplement):
    rows = {row for row in table_rows(supplement) if row[0][1] == "F" and row[1] != "Q"}
    assert len(rows) > 150
    layouts = {kind: layout(kind) for kind in ("PF", "HF")}
    for kind, letter, first, last in rows:
        own = layouts[kind]
        if letter:
            own = next(c for c in own.continuations if letter in c.letters and c.since <= supplement <= c.until)
        parts = {part[:2] for field in table(own.fields, supplement) if field.type is not BLANK for part in field.parts}
        assert (first, last) in parts or (letter and not 40 < first < 124), (kind, letter, first)


@every_kind
@pytest.mark.parametrize("supplement", ["18", "22", "23"])
def test_every_field_of_a_leg(kind, supplement):
    columns = {
        44: "L152RFYXLV K2012345067808901234056",
        78: "7D   B",
        84: "SFL19005400170002",
        101: "15",
        107: "XL    K3DB +",
        129: "2513",
    }
    expected = {
        "areaCode": "USA",
        "cycleDate": "2513",
        "recordType": "Standard",
        "sequenceNumber": "10",
        "fixRef": "EA-K1-XLAAA",
        "fixIdent": "XLAAA",
        "recNavaidIdent": "XLV",
        "recNavaidRef": "D-K2-XLV",
        "arcRadius": "12.345",
        "atcIndicator": "AssignedIfNotProvided",
        "distance": "56.7",
        "waypointDescriptor/isEssential": "true",
        "waypointDescriptor/isFlyOver": "true",
        "waypointDescriptor/isHolding": "true",
        "waypointDescriptor/isAtcCompulsoryReportingPoint": "true",
        "pathAndTermination": "RF",
        "rho": "89.0",
        "rnp": "0.15",
        "speedLimit/atOrAbove": "215",
        "theta": "67.8",
        "transitionsAltitudeLevel": "17000",
        "turnDirection": "Left",
        "isTurnDirectionValid": "true",
        "course/courseValue": "123.4",
        "centerFix": "XL",
        "centerFixRef": "DB-K3-XL",
        "altitudeConstraint/atOrAbove/altitude": "5400",
        "altitudeConstraint/atOrBelow/altitude": "190",
        "altitudeConstraint/atOrBelow/isFlightLevel": "true",
    }
    if kind[1] != "D":
        columns[103], expected["verticalAngle"] = "-275", "-2.75"
    primary = only_leg(kind, columns, "BCH")
    assert values(typed(primary, supplement=supplement).find(".//procedureLeg"), skip=()) == expected
    assert written(foreign(primary, supplement=supplement), supplement=supplement) == ([primary[:123]], [])


LEG_CODES = [
    ({44: "R"}, {"turnDirection": "Right"}),
    ({44: "E"}, {"turnDirection": "Either"}),
    ({71: "347T"}, {"course/courseValue": "347.0", "course/isTrue": "true"}),
    ({75: "T015  I"}, {"holdTime": "PT1M30S", "legInboundOutboundIndicator": "Inbound"}),
    ({75: "0000  O"}, {"distance": "0.0", "legInboundOutboundIndicator": "Outbound"}),
    ({84: "A"}, {"atcIndicator": "ModifiedOrAssigned"}),
    ({100: "210"}, {"speedLimit/at": "210"}),
    ({100: "210", 118: "-"}, {"speedLimit/atOrBelow": "210"}),
    ({103: " 000"}, {"verticalAngle": "0.00"}),
    ({85: "-0012"}, {"altitudeConstraint/at/altitude": "-12"}),
    ({83: "+ 00600"}, {"altitudeConstraint/atOrAbove/altitude": "600"}),
    ({83: "- 00600"}, {"altitudeConstraint/atOrBelow/altitude": "600"}),
    (
        {83: "O 0250003100"},
        {"altitudeConstraint/atOrAbove/altitude": "2500", "raceTrackAltitude/atOrAbove/altitude": "3100"},
    ),
    ({83: "O      03100"}, {"raceTrackAltitude/atOrAbove/altitude": "3100"}),
]


def test_codes_of_a_leg():
    found = each_typed(only_leg("PF", columns) for columns, _ in LEG_CODES)
    assert [of_leg(own) for own in found] == [expected for _, expected in LEG_CODES]


@pytest.mark.parametrize(
    ("path", "altitudes", "kind"),
    [
        *((path, "+ 01700", "LegTermination") for path in ("CA", "FA", "HA", "VA")),
        ("CD", "C      01700", "WhicheverIsEarlier"),
        ("CD", "D      01700", "WhicheverIsLater"),
    ],
)
def test_a_leg_that_ends_at_an_altitude(path, altitudes, kind):
    expected = {"altitudeTermination/terminationType": kind, "altitudeTermination/altitude/altitude": "1700"}
    assert leg_values(only_leg("PD", {48: path, 83: altitudes})) == expected


@pytest.mark.parametrize(
    ("kind", "supplement", "description", "flags"),
    [
        ("PF", "22", "EE A", "isInitialApproachFix"),
        ("PF", "22", "EE B", "isIntermediateApproachFix"),
        ("PF", "22", "EE C", "isHolding isInitialApproachFix"),
        ("PF", "22", "EE D", "isFacf isInitialApproachFix"),
        ("PF", "22", "EE E", "isFinalEndPoint"),
        ("PF", "22", "EERF", "isFaf isFixTurningFinalApproach"),
        ("PF", "22", "EE I", "isFacf"),
        ("PF", "22", "FB M", "isFinalEndPointWaypoint isFlyOver isMissedApproachPoint"),
        ("PF", "22", "EE N", "isEngineOutDisarmPoint"),
        ("PF", "18", "EEP ", "isPathPointFix"),
        ("PE", "22", "PE G", "isPhantomFix isSourceProvidedEnrouteWaypoint"),
        ("PD", "22", "EE N", "isEngineOutDisarmPoint"),
        ("PD", "22", "EE P", "isInitialDepartureFix"),
        ("PD", "23", "EE Q", "isQuietClimbRestorePoint"),
    ],
)
def test_waypoint_descriptions(kind, supplement, description, flags):
    found = leg_values(only_leg(kind, {40: description}), supplement=supplement)
    assert {path.rpartition("/")[2]: text for path, text in found.items()} == dict.fromkeys(flags.split(), "true")


@pytest.mark.parametrize(
    ("code", "name"),
    [("A", "unnamedInFinalApproachSegment"), ("B", "unnamedInIntermediateApproachSegment"), ("S", "named")],
)
def test_step_down_fixes(code, name):
    assert leg_values(only_leg("PF", {42: code})) == {"approachWaypointDescription/stepDownFix": name}


def pairs(listed):
    return [tuple(pair.split("=")) for pair in listed.split()]


AIRCRAFT = [
    (letter, element, flags)
    for element, listed in (
        ("Category", "A=A B=B C=C D=D E=E F=A,B G=C,D I=A,B,C J=A,B,C,D K=A,B,C,D,E L=D,E H=Helicopter"),
        ("Category", "M=B,C N=C,D,E O=B,C,D,E"),
        ("Type", "W=Jet X=NonJets Y=Piston P=NotLimited R=Turbojet S=Turboprop T=Prop V=NonTurbojets"),
        ("Type", "Q=Turbojet,Turboprop U=Turboprop,Prop"),
    )
    for letter, flags in pairs(listed)
]


def test_aircraft_categories_and_types():
    found = each_typed(only_leg("PD", {26: letter}) for letter, *_ in AIRCRAFT)
    for procedure, (_, element, flags) in zip(found, AIRCRAFT, strict=True):
        paths = (f"sidRunwayTransition/procedureDesignAircraft{element}/is{element}{name}" for name in flags.split(","))
        assert of_routes(procedure) == dict.fromkeys(paths, "true")


@pytest.mark.parametrize(
    ("kind", "letter", "route", "flag"),
    [
        ("PD", "0", "sidRunwayTransition", "isEngineOut"),
        ("PD", "1", "sidRunwayTransition", None),
        ("HD", "2", "sidCommonRoute", None),
        ("PD", "3", "sidEnrouteTransition", None),
        ("PD", "T", "sidRunwayTransition", "isVector"),
        ("PD", "V", "sidEnrouteTransition", "isVector"),
        ("PE", "1", "starEnrouteTransition", None),
        ("HE", "2", "starCommonRoute", None),
        ("PE", "3", "starRunwayTransition", None),
    ],
)
def test_sid_and_star_route_types(kind, letter, route, flag):
    found = values(typed(only_leg(kind, {14: f"XLSIX6{letter}RW09B"})))
    assert found == {"identifier": "XLSIX6", f"{route}/identifier": "RW09B"} | ({flag: "true"} if flag else {})


QUALIFIERS = [
    ("PD", "DG", "/routeQualifications/isDmeReq /routeQualifications/isConventional"),
    ("PD", "GF", "/routeQualifications/isGnssReq /routeQualifications/isFmsReq"),
    ("PD", "R", "/routeQualifications/isRadarReq"),
    ("PD", "H", "/isFromRunway"),
    ("PE", "H", "/isToRunway"),
    ("PE", "P", "isContinuousDescent"),
    ("HD", "PW", "isPInS isPInSProceedVisually"),
    ("HD", "PXG", "isPInS isPInSProceedVfr isRnav /rnpPbnNavSpec=Rnp0_3"),
    ("PD", " D", "isRnav"),
    ("PE", " DV", "isRnav isVorDmeRnav"),
    ("PE", " FX", "isRnav /rnavPbnNavSpec=Rnav1 /routeQualifications/isFmsReq"),
    ("PE", " DM", "isRnav /rnavPbnNavSpec=Rnav1 /rnpPbnNavSpec=Rnp1"),
    *(
        ("PD", f" D{pair[0]}", f"isRnav /rnavPbnNavSpec{pair[1:]}")
        for pair in ("Z=Rnav5", "Y=Rnav2", "X=Rnav1", "B=BRnav", "P=PRnav", "U=PbnUnspecified")
    ),
    *(
        ("PE", f" E{pair[0]}", f"isRnav /rnpPbnNavSpec{pair[1:]}")
        for pair in ("D=Rnp2", "E=Rnp1", "F=RnpAr", "A=AdvRnp", "G=Rnp0_3", "U=PbnUnspecified")
    ),
]


def test_sid_and_star_qualifiers():
    found = each_typed(only_leg(kind, {20: "2", 119: qualifiers}) for kind, qualifiers, _ in QUALIFIERS)
    for procedure, (*_, terms) in zip(found, QUALIFIERS, strict=True):
        route, stated = f"{procedure.tag}CommonRoute", (term.partition("=") for term in terms.split())
        expected = {(route if path[0] == "/" else "") + path: text or "true" for path, _, text in stated}
        assert of_routes(procedure) == expected


def test_a_helicopter_sid_says_so_on_its_enroute_transitions_too():
    records = [only_leg("PD", {20: letter, 119: "H"}) for letter in "13"]
    assert written(foreign(*records)) == (in_order(records), [])
    assert route_values(*records) == {"sidRunwayTransition/isFromRunway": "true"}


@pytest.mark.parametrize(("kind", "letters", "counts"), [("PD", "T2V", [3]), ("PD", "1T", [1, 1]), ("PD", "01", [1, 1]), ("PE", "17", [1, 1])])  # fmt: skip
def test_routes_that_disagree_about_their_procedure_make_one_each(kind, letters, counts):
    root = assert_typed(file_of(*(only_leg(kind, {20: letter}) for letter in letters)), "18")
    assert [len(own.findall(".//procedureLeg")) for own in root.xpath("//sid | //star")] == counts


def test_further_common_routes_and_finals_make_further_procedures():
    commons = [only_leg("PE", {20: f"2{runway}"}) for runway in ("RW09 ", "RW27 ")]
    finals = [only_leg("PF", {26: category}) for category in "FG"]
    root = assert_typed(file_of(*commons, *finals, only_leg("PF", {20: "AXLAAAG"})))
    assert root.xpath("//star/starCommonRoute/identifier/text()") == ["RW09", "RW27"]
    assert [len(own.findall("approachTransition")) for own in root.iter("approach")] == [0, 1]


APPROACH_CODES = [
    (column, path, *pair)
    for column, path, listed in (
        (
            20,
            "approachRouteType",
            "B=LocBackcourse D=VorDme F=Fms G=Igs H=Rnp I=Ils J=Gls L=LocOnly M=Mls N=Ndb P=Gps Q=NdbDme "
            "S=VorUsingVordmeOrVortac T=Tacan U=Sdf V=Vor X=Lda",
        ),
        (
            117,
            "gnssFmsIndicator",
            "0=GnssFmsOverlayAuthNotPublished 1=GnssOverlayAuthNavaidOperatingAndMonitored "
            "2=GnssOverlayAuthNoMonitorNavaidAuth 3=GnssOverlayTitleIncludesGpsOrGnss 4=FmsOverlayAuthorized "
            "A=SbasVerticalAuthorized B=SbasVerticalNotAuthorized C=SbasVerticalNotPublished D=SbasVerticalNA "
            "P=StandAloneGNSS G=PbnRnpGps L=LocOnlyIls U=OverlayAuthNotPublished",
        ),
        (
            119,
            "finalApproach/qualifier1",
            "D=DmeRequired J=GpsRequiredDmeDmeNotAuthorized N=DmeNotRequired P=GnssRequired T=DmeDmeRequired "
            "R=GnssOrDmeDmeRequired U=RnavSensorNotSpecified V=VorDmeRnav W=RnavRequiresFasDataBlock",
        ),
        (
            120,
            "finalApproach/qualifier2",
            "C=CircleToLandMinimums H=HelicopterStraightInMinimums I=HelicopterCircleToLandMinimums "
            "L=HelicopterLandingMinimums S=StraightInMinimums V=VmcMinimums",
        ),
        (120, "isPInSProceedVisually", "W=true"),
        (120, "isPInSProceedVfr", "X=true"),
        (121, "finalApproach/approachPbnNavSpec", "X=Rnav1 E=Rnp1 H=RnpApch G=Rnp0_3 A=AdvRnp F=RnpAr"),
        (121, "isRnavVisual", "B=true"),
        (122, "isPreferredProcedure", "P=true"),
    )
    for pair in pairs(listed)
]


def test_codes_of_an_approach():
    found = each_typed(only_leg("PF", {column: code}, "E F") for column, _, code, _ in APPROACH_CODES)
    expected = [{"approachRouteType": "Rnav", path: name} for _, path, _, name in APPROACH_CODES]
    assert [of_routes(own) for own in found] == expected


@pytest.mark.parametrize(
    ("kind", "supplement", "columns", "expected"),
    [
        ("PF", "18", {20: "W"}, {"approachRouteType": "Mls", "mlsRnavType": "TypeA"}),
        ("PF", "18", {20: "Y"}, {"approachRouteType": "Mls", "mlsRnavType": "TypeBOrC"}),
        ("PF", "18", {117: "5"}, {"finalApproach/isGnssOrFmsOverlay": "true"}),
        ("PF", "18", {119: "L"}, {"finalApproach/isGbasProcedure": "true"}),
        ("PF", "21", {119: "L"}, {"finalApproach/isGbasProcedure": "true"}),
        ("PF", "19", {119: "F"}, {"finalApproach/approachPbnNavSpec": "RnpAr"}),
        ("PF", "20", {119: "A"}, {"finalApproach/approachPbnNavSpec": "AdvRnp"}),
        ("HF", "21", {121: "P"}, {"isPreferredProcedure": "true"}),
    ],
)
def test_codes_of_earlier_supplements(kind, supplement, columns, expected):
    assert (
        route_values(only_leg(kind, columns, "E F"), supplement=supplement) == {"approachRouteType": "Rnav"} | expected
    )


def test_a_transition_may_have_its_own_gnss_indicator_and_overlay():
    records = only_leg("PF", {20: "YXLAAA", 117: "C"}), only_leg("PF", {117: "A"})
    assert route_values(*records, supplement="23") == {
        "approachRouteType": "Rnav",
        "gnssFmsIndicator": "SbasVerticalAuthorized",
        "approachTransition/isTfOverlay": "true",
        "approachTransition/routeGnssFmsIndicator": "SbasVerticalNotPublished",
    }


def test_missed_approaches_may_differ_in_their_qualifier_alone():
    missed = [leg("PF", "R09   Z", 40, "XLDDD", "EM", {120: letter}) for letter in "ABE"]
    found = route_values(only_leg("PF", description="  M"), *missed)
    assert found["missedApproach/qualifier2"] == "PrimaryMissedApproach SecondaryMissedApproach EngineOutMissedApproach"


@every_kind
@pytest.mark.parametrize("supplement", ["22", "23"])
def test_every_field_of_the_extension(kind, supplement):
    extension = {40: "E", 61: "W0137PXLBBBK1EAXLCCCK1EAXLV  K2D XL   K3DB", 111: "Y", 116: "250"}
    expected = {
        "isSpecial": "true",
        "procedureDesignMagVar/magneticVariationEWT": "West",
        "procedureDesignMagVar/magneticVariationValue": "13.7",
        "procedureReferencedFixRef": "EA-K1-XLBBB EA-K1-XLCCC D-K2-XLV DB-K3-XL EA-K1-XLDDD",
    }
    if supplement == "23":
        extension[113], expected["isMilitary"] = "Y", "true"
    if kind[1] == "F":
        extension |= {41: "052", 103: "13151723" if kind == "PF" else "13"}
        expected |= {"approachRouteType": "Rnav", "finalApproach/procedureTch": "52", "categoryARadius": "1.3"}
    if kind == "PF":
        expected |= {"categoryBRadius": "1.5", "categoryCRadius": "1.7", "categoryDRadius": "2.3"}
    records = continued(only_leg(kind), extension, {40: "E", 67: "XLDDDK1EA"})
    procedure = typed(*records, supplement=supplement)
    assert (of_routes(procedure), of_leg(procedure)) == (expected, {"verticalScaleFactor": "250"})


@pytest.mark.parametrize(
    ("supplement", "extension"), [("19", {40: "A", 93: "E0007L"}), ("22", {40: "E", 61: "E0007L"})]
)
def test_a_leg_may_have_its_own_variation(supplement, extension):
    assert leg_values(*continued(only_leg("PD"), extension), supplement=supplement) == {
        "procedureDesignMagVar/magneticVariationEWT": "East",
        "procedureDesignMagVar/magneticVariationValue": "0.7",
    }


@pytest.mark.parametrize("supplement", ["19", "20"])
def test_the_vertical_scale_factor_was_on_the_primary(supplement):
    assert leg_values(only_leg("PE", {121: "050"}), supplement=supplement) == {"verticalScaleFactor": "50"}


LOCALIZER_ONLY = {"localizerOnlyAltitude/atOrAbove/altitude": "1740", "localizerOnlyVerticalAngle": "-3.12"}


@pytest.mark.parametrize("kind", ["PF", "HF"])
def test_every_field_of_the_extension_of_supplement_18(kind):
    records = continued(only_leg(kind), {40: "A02010202020302040401040204030404055+01740-312    031"})
    expected = {f"category{name}DecisionHeight": f"20{number}" for number, name in enumerate("ABCD", 1)}
    expected |= {f"category{name}MinimumDescentHeight": f"40{number}" for number, name in enumerate("ABCD", 1)}
    expected |= LOCALIZER_ONLY | {"rnp": "0.3"}
    assert leg_values(*records, supplement="18") == {f"formerMinima/{path}": text for path, text in expected.items()}
    assert route_values(*records, supplement="18")["finalApproach/procedureTch"] == "55"


@pytest.mark.parametrize(
    ("supplement", "extension"),
    [("19", {40: "A", 76: "+01740-312LPV 152"}), ("20", {40: "E", 44: "+01740-312LPV 152"})],
)
def test_the_former_minima_moved_in_supplement_20(supplement, extension):
    expected = LOCALIZER_ONLY | {"procedureCategory": "LPV", "rnp": "0.15"}
    found = leg_values(*continued(only_leg("HF"), extension), supplement=supplement)
    assert found == {f"formerMinima/{path}": text for path, text in expected.items()}


def test_the_radii_of_supplement_19():
    found = route_values(*continued(only_leg("PF"), {40: "A", 99: "13151723"}), supplement="19")
    assert [found[f"category{name}Radius"] for name in "ABCD"] == ["1.3", "1.5", "1.7", "2.3"]


@every_kind
@pytest.mark.parametrize("supplement", ["18", "22", "23"])
def test_flight_planning(kind, supplement):
    planning = {40: "PY" if supplement == "23" else "P", 75: "0822"}
    primary = only_leg(kind, {119: "D"} if kind[1] == "F" or supplement != "18" else {})
    procedure = typed(*continued(primary, planning, qualifiers=supplement != "18"), supplement=supplement)
    assert procedure.findtext(".//procedureLeg/legDistance") == "82.2"
    assert procedure.findtext("*/isAtcAssignedOnly") == ("true" if supplement == "23" else None)


@pytest.mark.parametrize("section", "PH")
@pytest.mark.parametrize("supplement", ["18", "22", "23"])
def test_procedure_data_follows_the_faf(section, supplement):
    flags = {"18": "", "22": "R", "23": "RX"}[supplement]
    first, faf, last = approach(section=section)
    data = {40: f"WALPV200    NLNAV/VNAV ALNAV      {flags}", 89: "A031N152A112A010"}
    found = values(typed(first, *continued(faf, data), last, supplement=supplement).find("finalApproach"))
    assert found == {
        "identifier": "",
        "qualifier2": "StraightInMinimums",
        "fasBlockProvided": "Authorized",
        "fasBlockProvidedLevelOfServiceName": "LPV200",
        "lnavVnavAuthorizedForSbas": "NotAuthorized",
        "lnavVnavLevelOfServiceName": "LNAV/VNAV",
        "lnavAuthorizedForSbas": "Authorized",
        "lnavLevelOfServiceName": "LNAV",
        "rnpLos/rnpAuthorized": "Authorized NotAuthorized Authorized Authorized",
        "rnpLos/rnpValue": "0.3 0.15 0.11 1",
        **dict.fromkeys(["isRemoteAltimeterRestricted", "baroVnavNotAuthorized"][: len(flags)], "true"),
    }


@every_kind
def test_the_name_continuation_is_read_as_x_or_y_and_written_as_x(kind):
    name = "A NAME OF SEVENTY-EIGHT COLUMNS ".ljust(77, ".") + "Z"
    records = continued(only_leg(kind), {40: f"X{name}"})
    assert route_values(*records, supplement="23")["procedureName"] == name
    assert written(foreign(records[0], put(records[1], {40: "Y"}), supplement="23"), supplement="23") == (
        in_order(records),
        [],
    )


MSA = record({1: "SUSAP KXLAK1SXLV  K2D B", 39: "0   18018006525", 120: "M"})
TAA = record({1: "SUSAP KXLAK1KR09   XLDDDK1EAL0  0901800453005Y", 120: "M"})


def test_pointers_to_an_msa_and_a_taa():
    # A pointer to a TAA has no ICAO and section codes (4.1.9.1, note 3).
    records = [only_leg("PF", {20: "AXLDDD", 107: "XLDDDL"}, fix="XLDDD"), only_leg("PF", {107: "XLV  BK2D"})]
    root = assert_typed(file_of(MSA, TAA, *records))
    assert root.findtext(".//approachTransition/taaRef") == root.find(".//taa").get("referenceId")
    assert root.findtext(".//finalApproach/msaRef") == root.find(".//msa").get("referenceId")
    source = foreign(MSA, TAA, *records)
    for element in source.xpath("//procedureLeg/centerFix | //procedureLeg/centerFixRef"):
        element.getparent().remove(element)
    assert written(source) == (in_order(records), [])


def test_a_pointer_to_an_msa_whose_centre_is_not_in_the_file():
    source = foreign(put(MSA, {14: "XLZ"}), only_leg("PF", {107: "XLZ  BK2D"}))
    assert written(source) == (in_order([only_leg("PF", {107: "XLZ  BK2"})]), [])


def test_a_pointer_to_an_msa_that_is_not_in_the_file():
    found = leg_values(only_leg("PF", {107: "XLV  BK2D"}))
    assert found == {"centerMultipleCode": "B", "centerFix": "XLV", "centerFixRef": "D-K2-XLV"}


@pytest.mark.parametrize(
    ("columns", "place"),
    [({43: "Z"}, 40), ({45: "1.0"}, 45), ({63: "3610"}, 63), ({83: "B 05000"}, 83), ({83: "+"}, 83), ({119: "?"}, 119)],
)
def test_a_field_that_chapter_5_does_not_allow_is_named_and_kept(columns, place):
    text = file_of(only_leg("PF", columns))
    root, report = to_xml(text)
    assert [(own.code, own.columns[0]) for own in report.diagnostics] == [("unreadable-field", place)]
    assert to_text(root)[0] == text


@pytest.mark.parametrize(
    ("columns", "code"),
    [({20: "K"}, "incomplete-record"), ({48: "XX"}, "incomplete-record"), ({20: "A"}, "orphan-record")],
)
def test_a_record_that_makes_no_approach_is_carried(columns, code):
    text = file_of(only_leg("PF", columns))
    root, report = to_xml(text)
    assert (codes(report), root.find(".//approach")) == ([code], None)
    assert to_text(root)[0] == text
