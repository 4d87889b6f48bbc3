"""The landing minima continuation, in both directions."""

from dataclasses import replace
from decimal import Decimal

import pytest
from lxml import etree
from procedure_records import (
    SURROUNDINGS,
    approach,
    continued,
    file_of,
    foreign,
    in_order,
    leg,
    named,
    port,
    procedures,
    values,
    written,
)
from support import assert_typed, bare, codes, put, read, records_of, to_text, to_xml, write
from typer.testing import CliRunner

from a424conv import DataError
from a424conv import model as m
from a424conv.cli.app import app

both_ports = pytest.mark.parametrize("section", "PH")
STRAIGHT = {"P": "StraightIn", "H": "Helicopter"}
GUIDANCE = {
    "1": "CatI", "S": "SaCatI", "2": "CatII", "T": "SaCatII", "3": "CatIII", "A": "CatIIIA", "B": "CatIIIB",
    "W": "GlideSlope", "X": "GlideSlopeOut", "Z": "Lpv", "Y": "Lp", "V": "LnavVnav", "L": "Lnav",
}  # fmt: skip


def category(aircraft, height=None, kind="DH", unit="Feet", before="", after=""):
    flags = "".join(f"<isCat{name}>true</isCat{name}>" for name in aircraft.split())
    stated = f"<height><heightType>{kind}</heightType><height>{height}</height><heightUom>{unit}</heightUom></height>"
    return f"<category>{flags}{before}{'' if height is None else stated}{after}</category>"


HELI = category("Heli", 250)


def line(content=HELI, alignment="StraightIn", guidance=None, before="", record_type="Standard"):
    system = f"<finalGuidanceSystem>{guidance}</finalGuidanceSystem>" if guidance else ""
    landing = f"<landingMinima><alignment>{alignment}</alignment>{system}{content}</landingMinima>" if content else ""
    record = f"<cycleDate>2601</cycleDate><recordType>{record_type}</recordType>"
    return f"<minima>{record}{before}<name/>{landing}</minima>"


def document(*lines, section="P"):
    """Another producer's document with these lines, where {fix}, {runway} and {port} stand for ids."""
    root = foreign(*approach(section=section), port("P", "KXLB"), SURROUNDINGS["K1PG"])
    ids = {"fix": "//waypoint", "runway": "//runway", "port": "//airport[identifier='KXLB']"}
    ids = {name: root.xpath(f"{path}/@referenceId")[0] for name, path in ids.items()}
    root.find(".//approach").extend(etree.fromstring(minima_xml.format(**ids)) for minima_xml in lines)
    return root


def to_records(*lines, section="P"):
    """Columns 41 to 118 of the minima records for these lines, and the diagnostics."""
    records, diagnostics = written(document(*lines, section=section))
    assert [record[26:29] for record in records if record[38] in "01"] == ["010", "020", "030"]
    return [record[40:118].rstrip() for record in records if record[38:40] > "2" and record[39] == "M"], diagnostics


def heights(minima):
    return {
        flag.tag: (category_element.findtext("height/heightType"), int(category_element.findtext("height/height")))
        for category_element in minima.iterfind("landingMinima/category")
        for flag in category_element
        if flag.text == "true"
    }


@both_ports
def test_each_category(section):
    categories = [*GUIDANCE, *" CDNR"]
    records = approach(
        *({40: f"M{code}{'152' if code == 'R' else '   '}M0362"} for code in categories), section=section
    )
    root = assert_typed(file_of(*records))
    for code, landing in zip(categories, root.iterfind(".//approach/minima/landingMinima"), strict=True):
        assert landing.findtext("finalGuidanceSystem") == GUIDANCE.get(code)
        assert landing.findtext("alignment") == ("CircleToLand" if code == "C" else STRAIGHT[section])
        assert landing.findtext("rnp") == ("0.15" if code == "R" else None)
        assert values(landing.getparent()).get("requiresStepdownFix") == {"D": "true", "N": "false"}.get(code)
    assert written(bare(root)) == (in_order(records), [])


@both_ports
def test_each_guidance_system(section):
    cases = [*GUIDANCE.items(), (" ", "Uncategorized"), (" ", None)]
    lines = (line(alignment=STRAIGHT[section], guidance=guidance) for _, guidance in cases)
    assert to_records(*lines, section=section) == ([f"{code}   D0250" for code, _ in cases], [])


@pytest.mark.parametrize("start", ["MR   D0250", "M 031D0250", "MC031M0250", "MN031M0250"])
def test_rnp_and_category_are_independent(start):
    text = file_of(*approach({40: start}))
    root, report = to_xml(text)
    assert (to_text(root)[0], report.diagnostics) == (text, [])


def test_every_field_of_the_airport_record():
    columns = {40: "MV152D0101020203030404050506060707", 109: "R047KXLHK1", 129: "2513"}
    root = assert_typed(file_of(*approach(columns, qualifiers="JSF")))
    (minima,) = root.iterfind(".//minima")
    flags = ["isCatHeli", "isCatA", "isCatB", "isCatC", "isCatD", "isCatLarge", "isCatE"]
    assert heights(minima) == {flag: ("DH", 101 * number) for number, flag in enumerate(flags, 1)}
    assert set(minima.xpath(".//heightUom/text()")) == {"Feet"}
    assert values(minima, skip=["category", "whenCondition"]) == {
        "qnhSource": "Remote",
        "missedApproachClimbGradient": "4.7",
        "areaCode": "USA",
        "cycleDate": "2513",
        "recordType": "Standard",
        "name": "LNAV/VNAV",
        "landingMinima/alignment": "StraightIn",
        "landingMinima/finalGuidanceSystem": "LnavVnav",
        "landingMinima/remoteAltimeterSettingPort": root.find(".//heliport").get("referenceId"),
        "landingMinima/rnp": "0.15",
    }


@both_ports
@pytest.mark.parametrize(("code", "source"), [(" ", None), ("A", "Area"), ("F", "Forecast"), ("R", "Remote")])
def test_qnh_source_and_gradient_are_typed(code, source, section):
    text = file_of(*approach({40: "ML   M0480", 109: f"{code}123"}, section=section))
    assert_typed(text)
    publication = read(text)
    (minima,) = (publication.airports if section == "P" else publication.heliports)[0].approach("R09").minima
    assert (minima.qnh_source, minima.missed_approach_climb_gradient) == (source, Decimal("12.3"))


def test_a_remote_port_need_not_be_in_the_file():
    root = assert_typed(file_of(*approach({40: "ML   M0480", 109: "R   KXLZK4"})))
    assert root.find(".//landingMinima/remoteAltimeterSettingPort") is None


def test_a_remote_port_gives_its_identifier_and_the_qnh_source():
    source = line("<remoteAltimeterSettingPort>{port}</remoteAltimeterSettingPort>" + HELI)
    assert to_records(source) == (["    D0250".ljust(68) + "R   KXLBK1"], [])


def test_blank_is_not_authorized_and_zero_is_no_decision_height():
    root = assert_typed(file_of(*approach({40: "MB   D    0000    0050"})))
    assert heights(root.find(".//minima")) == {"isCatA": ("DH", 0), "isCatC": ("DH", 50)}
    barred = category("B", before="<categoryNa>NotAuthorized</categoryNa>")
    assert to_records(line(category("A", 0) + barred + category("C", 50))) == (["    D    0000    0050"], [])


def test_a_record_without_heights_comes_back_but_is_never_made():
    text = file_of(*approach({40: "MZ"}))
    root, report = to_xml(text)
    assert (root.find(".//landingMinima/category"), report.diagnostics, to_text(root)[0]) == (None, [], text)
    records, diagnostics = written(bare(root))
    assert (records, [each.code for each in diagnostics]) == (in_order(approach()), ["minima-left-out"])


def test_a_category_that_is_not_authorized_gets_no_height():
    barred = category("B", 300, before="<categoryNa>NotAuthorized</categoryNa>")
    records, diagnostics = to_records(line(category("A B", 200) + barred))
    assert records == ["    D    0200"]
    assert named(diagnostics) >= {("value-lost", "isCatB"), ("value-lost", "height")}


@both_ports
def test_helicopter_minima_take_the_helicopter_column_only(section):
    records, diagnostics = to_records(line(category("A Heli", 250), "Helicopter"), section=section)
    assert records == ["    D0250"]
    assert ("value-lost", "isCatA") in named(diagnostics)


def test_a_heliport_record_has_no_other_heights():
    text = file_of(*approach({40: "ML   M03800420"}, section="H"))
    root, report = to_xml(text)
    assert heights(root.find(".//minima")) == {"isCatHeli": ("MDH", 380)}
    assert (codes(report), to_text(root)[0]) == (["reserved-columns"], text)


RNP, STEP_DOWN = "<rnp>0.3</rnp>", "<stepdownFix>{fix}</stepdownFix>"


@pytest.mark.parametrize(
    ("source", "start", "gave_way"),
    [
        (line(RNP + HELI, "CircleToLand", "Lnav"), "C031", {"finalGuidanceSystem"}),
        (line(RNP + STEP_DOWN + HELI, guidance="Lnav"), "D031", {"finalGuidanceSystem", "stepdownFix"}),
        (line(STEP_DOWN + HELI), "D   ", {"stepdownFix"}),
        (line(RNP + HELI, guidance="LnavVnav"), "V031", set()),
        (line(RNP + HELI, guidance="Uncategorized"), " 031", set()),
        (line(RNP + HELI), "R031", set()),
        (line("<rnp>0.309</rnp>" + HELI), "R031", {"rnp"}),
    ],
)
def test_the_category_is_one_column(source, start, gave_way):
    records, diagnostics = to_records(source)
    assert records == [f"{start}D0250"]
    assert {name for _, name in named(diagnostics)} == gave_way


MISSTATED = [
    (line("", before="<minimaNa>NotAuthorized</minimaNa>"), "NotAuthorized"),
    (line(before="<minimaNa>NotAvailable</minimaNa>"), "NotAvailable"),
    (line(""), "empty"),
    (line("<whenCondition>With the tower open</whenCondition>" + HELI), "With the tower open"),
    (line(alignment="SideStep"), "side-step"),
    (line("<sidestepRunway>{runway}</sidestepRunway>" + HELI), "side-step"),
    (line(alignment="Visual"), "visual"),
    (line(STEP_DOWN + HELI, "CircleToLand"), "step-down fix"),
    *((line(STEP_DOWN + HELI, guidance=name), "step-down fix") for name in GUIDANCE.values() if name != "Lnav"),
    (line(HELI, "CircleToLand", "Lp"), "Circling"),
    (line(guidance="CatIIIC"), "CAT IIIC"),
    *(
        (line().replace("<name/>", f"<name>{name}</name>"), f"named {guidance}, but state no such guidance")
        for name, guidance in [
            ("Cat II", "CAT II"),
            ("S-ILS 09 CAT 3", "CAT III"),
            ("S-ILS 27L SA CAT I", "SA CAT I"),
            ("LPV DA", "LPV"),
            ("LNAV / VNAV DA", "LNAV/VNAV"),
        ]
    ),
    (line(category("A", before="<categoryNa>NotAuthorized</categoryNa>")), "no height"),
    (line("<rnp>0.0000000001</rnp>" + HELI), "RNP"),
    (line("<remoteAltimeterSettingPort>{fix}</remoteAltimeterSettingPort>" + HELI), "no airport or heliport"),
    (line(record_type="Tailored"), "tailored"),
]


@both_ports
def test_a_line_that_text_would_misstate_is_left_out(section):
    kept = line(category("Heli", 480, "MDH"), STRAIGHT[section], "Lnav")
    records, diagnostics = to_records(*(source for source, _ in MISSTATED), kept, section=section)
    assert records == ["L   M0480"]
    for number, ((_, reason), diagnostic) in enumerate(zip(MISSTATED, diagnostics, strict=True), 1):
        assert (diagnostic.code, diagnostic.path.rpartition("/")[2]) == ("minima-left-out", f"minima[{number}]")
        assert reason in diagnostic.message


@pytest.mark.parametrize("name", ["LNAV MDA", "S-09 L", "RNAV Z", "HELP"])
def test_a_name_that_asks_for_no_more_than_the_approach_keeps_its_line(name):
    assert to_records(line(HELI).replace("<name/>", f"<name>{name}</name>"))[0] == ["    D0250"]


def test_a_line_whose_remote_port_does_not_fit_is_left_out():
    root = document(line("<remoteAltimeterSettingPort>{port}</remoteAltimeterSettingPort>" + HELI))
    root.xpath("//airport/identifier[.='KXLB']")[0].text = "KXLB2"
    records, diagnostics = written(root)
    assert (records, named(diagnostics)) == (in_order(approach()), {("minima-left-out", "minima")})


def test_strict_conversion_refuses_to_leave_minima_out():
    with pytest.raises(DataError) as caught:
        to_text(document(line(alignment="Visual")), strict=True)
    assert "minima-left-out" in codes(caught.value)


@pytest.mark.parametrize(("metres", "feet"), [(30, "0099"), (60, "0197"), (61, "0201"), (381, "1250")])
def test_metres_become_feet_rounded_up(metres, feet):
    records, diagnostics = to_records(line(category("A", metres, unit="Meters")))
    assert records == [f"    D    {feet}"]
    assert named(diagnostics) == {("value-changed", "height")}
    assert diagnostics[0].message == f"height DH {metres} m becomes DH {int(feet)} ft"


@pytest.mark.parametrize(("gradient", "columns"), [("2.51", ["026"]), ("99.91", []), ("-1", [])])
def test_a_gradient_is_rounded_up_or_its_line_left_out(gradient, columns):
    publication = read(file_of(*approach({40: "ML   M0480"})))
    publication.airport("KXLA").approach("R09").minima[0].missed_approach_climb_gradient = Decimal(gradient)
    text, report = write(publication)
    assert [record[109:112] for record in procedures(text) if record[38:40] == "2M"] == columns
    assert codes(report) == ["value-changed" if columns else "minima-left-out"]


ALTITUDE = (
    "<altitude><altitudeType>DA</altitudeType><altitude>1460</altitude><altitudeUom>Feet</altitudeUom></altitude>"
)
RADIO = "<radioAltimeterHeight><height>104</height></radioAltimeterHeight>"


@pytest.mark.parametrize(
    ("unfit", "quoted"),
    [
        (category("B", before=ALTITUDE), "1460"),
        (category("B", after=RADIO), "104"),
        (category("B", 10000), "10000"),
        (category("B", -5), "-5"),
        (category("", 310), "310"),
    ],
)
def test_no_height_is_invented(unfit, quoted):
    records, diagnostics = to_records(line(category("A", 200) + unfit))
    assert records == ["    D    0200"]
    assert any(each.code == "value-lost" and quoted in each.message for each in diagnostics)
    records, (diagnostic,) = to_records(line(unfit))
    assert (records, diagnostic.code) == ([], "minima-left-out")


@pytest.mark.parametrize(
    ("route_type", "guidance", "records"),
    [("Ils", "GlideSlopeOut", ["D   D0250"]), ("Ils", "Lnav", []), ("Vor", "Lnav", []), ("Gps", "Lnav", ["D   D0250"])],
)
def test_a_step_down_fix_displaces_only_the_guidance_that_all_have(route_type, guidance, records):
    root = document(line(STEP_DOWN + HELI, guidance=guidance))
    root.find(".//approachRouteType").text = route_type
    assert [record[40:118].rstrip() for record in written(root)[0] if record[39] == "M"] == records


def test_a_height_is_written_beside_an_altitude_and_a_radio_height():
    records, diagnostics = to_records(line(category("A", 100, before=ALTITUDE, after=RADIO)))
    assert records == ["    D    0100"]
    assert {diagnostic.path.partition("/category[1]/")[2].split("/")[0] for diagnostic in diagnostics} == {
        "altitude",
        "radioAltimeterHeight",
    }


def test_of_two_heights_for_one_category_the_higher_is_written():
    records, diagnostics = to_records(line(category("A B", 200) + category("B", 230)))
    assert records == ["    D    02000230"]
    assert [diagnostic.message for diagnostic in diagnostics] == ["height DH 200 ft becomes DH 230 ft"]


def test_dh_and_mdh_become_two_records():
    source = line(RNP + category("A", 310) + category("B C", 420, "MDH"), guidance="Lnav")
    assert to_records(source) == (["L031D    0310", "L031M        04200420"], [])


@pytest.mark.parametrize("columns", [{41: "Q"}, {42: "O31"}, {109: "Z"}, {110: "2.5"}, {117: "K1"}, {45: " "}])
def test_heights_whose_condition_is_unreadable_never_pass_for_others(columns):
    text = file_of(*approach({40: "ML   M0480"} | columns))
    root, report = to_xml(text)
    assert root.find(".//landingMinima/category") is None
    assert (
        any(diagnostic.columns[0] <= min(columns) <= diagnostic.columns[1] for diagnostic in report.diagnostics)
        or 45 in columns
    )
    assert to_text(root)[0] == text
    records, diagnostics = written(root, supplement="23")
    assert "0480" not in "".join(records)
    assert any("0480" in diagnostic.message for diagnostic in diagnostics)


OTHERS = [{40: "E", 61: "W0130P"}, {40: "P", 75: "0176"}]
LINES = [{40: "MZ   D0200"}, {40: "ML   M0480"}]


@both_ports
def test_minima_follow_the_other_continuations_with_the_route_qualifiers(section):
    records = approach(*OTHERS, *LINES, section=section, qualifiers="JSH")
    written_records, diagnostics = written(foreign(*records))
    assert [record[38:40] + record[118:121] for record in written_records[:5]] == [
        "1EJSH",
        "2EJSH",
        "3PJSH",
        "4MJSH",
        "5MJSH",
    ]
    assert (written_records, diagnostics) == (in_order(records), [])


@pytest.mark.parametrize("supplement", ["18", "19", "20", "21", "23-draft", "23"])
def test_every_supplement_has_minima(supplement):
    records = approach(*LINES)
    assert len(assert_typed(file_of(*records), supplement).findall(".//minima")) == 2
    assert written(file_of(*records), supplement=supplement) == (in_order(records), [])


def test_minima_on_another_leg_are_carried():
    first, second, third = approach()
    text = file_of(first, *continued(second, LINES[0]), third)
    root, report = to_xml(text)
    assert (root.find(".//minima"), codes(report)) == (None, ["unknown-continuation"])
    assert to_text(root)[0] == text
    assert written(text, minima=False)[0] == in_order(approach())


def test_minima_hang_on_the_final_and_not_on_a_transition():
    transition = leg("PF", "R09   AXLDDD", 10, "XLDDD", "E A", {119: " S"})
    records = [transition, *approach(*LINES)]
    assert written(foreign(*records)) == (in_order(records), [])


def test_a_35th_continuation_is_left_out_and_reported():
    publication = read(file_of(*approach(*OTHERS, LINES[0])))
    lines = publication.airport("KXLA").approach("R09").minima
    for feet in range(201, 233):
        height = m.MinimaHeight(height_type=m.MinimaHeightType.DH, height=feet, height_uom=m.HeightUnitsIndicator.FEET)
        landing = replace(
            lines[0].landing_minima, categories=[m.LandingMinimaCategory(is_cat_heli=True, height=height)]
        )
        lines.append(replace(lines[0], landing_minima=landing))
    text, report = write(publication)
    records = procedures(text)
    assert "".join(record[38] for record in records) == "123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ00"
    assert records[34][39:49] == "MZ   D0231"
    (diagnostic,) = report.diagnostics
    assert diagnostic.path.endswith("/minima[33]")
    assert "232" in diagnostic.message


def test_an_edit_reaches_its_record_and_the_rest_are_renumbered():
    root = to_xml(file_of(*approach(*LINES)))[0]
    first, second = root.iterfind(".//minima")
    first.getparent().remove(first)
    second.find(".//height/height").text = "520"
    assert written(root) == (in_order(approach({40: "ML   M0520"})), [])


@both_ports
@pytest.mark.parametrize(
    ("given", "kept"), [(LINES, []), (OTHERS + LINES, OTHERS), ([LINES[0], OTHERS[0], LINES[1], OTHERS[1]], OTHERS)]
)
def test_no_minima_renumbers_the_continuations(given, kept, section):
    text, expected = (file_of(*approach(*minima, section=section)) for minima in (given, kept))
    for source in (text, to_xml(text)[0]):
        result, report = to_text(source, minima=False)
        assert (records_of(result), report.diagnostics) == (records_of(expected), [])
    assert to_xml(text, minima=False)[0].find(".//minima") is None


def test_no_minima_leaves_the_callers_publication_alone():
    publication = read(file_of(*approach(*LINES)))
    assert procedures(write(publication, minima=False)[0]) == in_order(approach())
    assert len(publication.airport("KXLA").approach("R09").minima) == 2


def test_no_minima_on_the_command_line(tmp_path):
    source, target = tmp_path / "with.txt", tmp_path / "without.txt"
    source.write_text(file_of(*approach(*LINES)))
    assert CliRunner().invoke(app, ["convert", str(source), "-o", str(target), "--no-minima"]).exit_code == 0
    assert target.read_text() == file_of(*approach())


def test_tailored_minima_belong_to_their_tailored_approach():
    root = assert_typed(file_of(*(put(record, {1: "TXLC"}) for record in approach(*LINES))))
    assert root.xpath("//minima/customerCode/text()") == ["XLC", "XLC"]
