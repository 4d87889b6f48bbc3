"""A value that follows anyway is neither a loss nor a difference, and one that does not follow is both."""

from dataclasses import replace

import pytest
from support import KXMP, KXMP_XML, bare, put, read, text_of, to_text, to_xml, write
from tool_calls import said

from a424conv import model as m
from a424conv.model import implied
from a424conv.model.declare import members, subclasses

ABC = m.ProcedureDesignAircraftCategories(is_category_a=True, is_category_b=True, is_category_c=True)
#: 5.301 has no code for these.
AC = m.ProcedureDesignAircraftCategories(is_category_a=True, is_category_c=True)

PLACES = {
    "airport": lambda publication: publication.airports[0],
    "approach": lambda publication: publication.airports[0].approaches[0],
    "final": lambda publication: publication.airports[0].approaches[0].final_approach,
    "hold leg": lambda publication: publication.airports[0].approaches[0].missed_approaches[0].legs[-1],
    "localizer": lambda publication: publication.airports[0].localizer_glideslopes[0],
    "airway leg": lambda publication: publication.airways[0].legs[0],
    "last airway leg": lambda publication: publication.airways[0].legs[-1],
    "airspace": lambda publication: publication.restrictive_airspaces[0],
}


def stating(place, attribute, value):
    publication = read(KXMP_XML)
    setattr(PLACES[place](publication), attribute, value(publication) if callable(value) else value)
    return publication


def losses(publication, **options):
    return [diagnostic.message for diagnostic in write(publication, **options)[1].warnings]


def test_each_rule_names_an_attribute():
    for rule in implied._RULES:
        classes = subclasses(m.A424Base if rule.cls is object else rule.cls)
        assert any(rule.name in members(cls) for cls in classes), rule


@pytest.mark.parametrize(
    ("place", "attribute", "value"),
    [
        ("approach", "is_rnav", True),
        ("approach", "is_rnav", False),  # the default, which says no more than no element does
        ("approach", "approach_point_ref", lambda publication: publication.airports[0].runways[0].reference_id),
        ("localizer", "port_ref", lambda publication: publication.airports[0].reference_id),
        ("localizer", "ils_dme_location", m.IlsDmeLocation.NOT_COLLOCATED),
        ("airway leg", "airway_route_type", m.EnrouteAirwayRouteType.OFFICIALLY_DESIGNATED_EXCEPT_RNAV_HELICOPTER),
        ("airway leg", "eu_indicator", m.EuIndicator.NO_RESTRICTION),
        ("airway leg", "minimum_altitudes", [m.RouteMinimumAltitude(altitude=6000, is_msl=True)]),
        ("last airway leg", "is_end_of_segment", True),
        ("airspace", "restrictive_airspace_name", lambda publication: PLACES["airspace"](publication).airspace_name),
    ],
)
def test_what_follows_anyway(place, attribute, value):
    publication = stating(place, attribute, value)
    assert losses(publication) == []
    assert said(KXMP_XML, write(publication, "xml")[0]) == []


@pytest.mark.parametrize(
    ("place", "attribute", "value", "message"),
    [
        ("approach", "is_localizer_backcourse", True, "isLocalizerBackcourse true is not in the text"),
        (
            "approach",
            "approach_point_ref",
            lambda publication: publication.enroute_waypoints[0].reference_id,
            "approachPointRef ALPHA (K1 EA) becomes RW09 (KXMP K1 PG)",
        ),
        (
            "airway leg",
            "minimum_altitudes",
            [m.RouteMinimumAltitude(altitude=60, is_flight_level=True, is_msl=True)],
            "minimumAltitudes (FL060, MSL) becomes FL060",
        ),
    ],
)
def test_what_does_not_follow(place, attribute, value, message):
    assert losses(stating(place, attribute, value)) == [message]


@pytest.mark.parametrize(("unit", "count"), [(m.UnitIndicator.MSL, 0), (m.UnitIndicator.AGL, 1)])
def test_the_unit_of_an_airspace_says_whether_its_limit_is_above_sea_level(unit, count):
    publication = stating("airspace", "unit_indicator_upper", unit)
    ceiling = m.UpperLimitConstraint(altitude=5000, is_msl=True)
    publication.restrictive_airspaces[0].airspace_alt_limits = m.AirspaceAltitudeConstraint(upper_limit=ceiling)
    assert len(losses(publication)) == count


def test_code_h_is_a_source_provided_waypoint_with_holding():
    """5.17."""
    both = m.ProcedureWaypointDescription(is_holding=True, is_source_provided_enroute_waypoint=True)
    text, report = write(stating("hold leg", "waypoint_descriptor", both))
    assert ("060XMP  K1D 0VE H" in text, report.warnings) == (True, [])


def test_a_transition_level_stands_on_the_first_leg_in_feet():
    """5.53."""
    publication = stating("final", "transition_altitude_or_level", m.Constraint(altitude=180, is_flight_level=True))
    first = PLACES["final"](publication).legs[0]
    first.transitions_altitude_level = 18000
    assert losses(publication) == []
    first.transitions_altitude_level = 17000
    assert losses(publication) == ["transitionAltitudeOrLevel FL180 is not in the text"]


def test_what_a_procedure_says_once_must_reach_each_route_that_inherits_it():
    publication = stating("approach", "procedure_design_aircraft_categories", ABC)
    assert losses(publication) == []
    approach = PLACES["approach"](publication)
    approach.procedure_design_aircraft_categories, approach.transitions[0].procedure_design_aircraft_category = AC, ABC
    assert losses(publication) == ["isCategoryC true is not in the text"]


def sid(route_type, qualifiers):
    leg = put(KXMP.splitlines()[8], {13: "DXMPL1 ", 20: route_type, 117: f"  {qualifiers}"})
    return text_of(*KXMP.splitlines()[:6], put(leg, {40: "EE  "}))


def test_route_types_1_to_3_of_supplement_18_are_conventional():
    text, report = to_text(bare(to_xml(sid("1", " G "), from_supplement=22)[0]), supplement=18)
    assert ("XMPL1 1ALPHA" in text, report.warnings) == (True, [])


def test_an_fms_route_is_rnav():
    document = bare(to_xml(sid("1", " F "), from_supplement=22)[0])
    assert document.findtext(".//sid/isRnav") == "true"
    assert to_text(document)[1].warnings == []


def test_a_vor_and_its_dme_have_one_name():
    publication = read(KXMP_XML)
    PLACES["hold leg"](publication).fix_ref = publication.vhf_navaids[0].dme_tacan_ref
    assert losses(publication) == []


def test_trailing_blanks_are_no_loss():
    assert losses(stating("airport", "notes", ["PPR  "])) == []


def test_the_bound_that_description_g_cannot_hold_is_named():
    """From supplement 20, its altitudes are those of the glide slope and its intercept (5.29)."""
    publication = stating("approach", "approach_route_type", m.ApproachRouteType.ILS)
    final = PLACES["final"](publication)
    PLACES["approach"](publication).minima = []
    final.glide_slope_intercept_altitude = final.legs[1].glide_slope_crossing_altitude = 2900
    assert losses(publication) == [
        "'at or above' is not in the text, which has 2900 ft only as the glide slope crossing and intercept altitude (5.29)"
    ]
    final.legs[1] = replace(final.legs[1], altitude_constraint=m.AltitudeConstraint(at=m.Constraint(altitude=2900)))
    assert losses(publication) == []
