"""Every field of the continuations of SID, STAR and approach records, but for landing minima."""

import pytest
from procedure_records import (
    approach,
    continued,
    every_kind,
    foreign,
    in_order,
    leg_values,
    of_leg,
    of_routes,
    only_leg,
    route_values,
    typed,
    values,
    written,
)
from support import put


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
        expected |= {
            "approachRouteType": "Rnav",
            "isRnav": "true",
            "finalApproach/procedureTch": "52",
            "categoryARadius": "1.3",
        }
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
    leg = leg_values(*continued(only_leg("HF"), extension), supplement=supplement)
    assert leg == {f"formerMinima/{path}": text for path, text in expected.items()}


def test_the_radii_of_supplement_19():
    route = route_values(*continued(only_leg("PF"), {40: "A", 99: "13151723"}), supplement="19")
    assert [route[f"category{name}Radius"] for name in "ABCD"] == ["1.3", "1.5", "1.7", "2.3"]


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
    approach_values = values(typed(first, *continued(faf, data), last, supplement=supplement).find("finalApproach"))
    assert approach_values == {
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
