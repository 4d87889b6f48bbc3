"""The layers of ports, runways, navaids and waypoints."""

from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

from a424conv import model as m
from a424conv.geometry.curves import great_circle
from a424conv.geometry.fixes import position_of, type_of
from a424conv.geometry.geodesy import Point
from a424conv.geometry.north import east_of_true
from a424conv.geometry.paths import Path
from a424conv.geometry.runways import Centreline, centreline
from a424conv.model.wording import listed
from a424conv.tools.maps.terms import frequency_of, runway_number

from .columns import course_columns, position_columns, record_columns
from .layer import Column, Layer, Scene

_FREQUENCY_UNITS = {m.FreqUnitOfMeasure.MEGA_HERTZ: "MHz", m.FreqUnitOfMeasure.KILO_HERTZ: "kHz"}


def _ports(scene: Scene) -> Iterator[tuple[m.Port, bytes | None]]:
    return ((port, scene.point(position_of(port), port)) for port in scene.ports)


PORTS = Layer[m.Port](
    "ports",
    "Point",
    _ports,
    [
        Column("identifier", str, lambda port: port.identifier),
        Column("region", str, lambda port: port.icao_code),
        Column("type", str, lambda port: type_of(port).value),
        Column("name", str, lambda port: port.name),
        Column("iata", str, lambda port: port.ata_iata_designator),
        position_columns(position_of),
        Column("variation_deg", float, lambda port: east_of_true(port.magnetic_variation)),
        Column("elevation_ft", int, lambda port: port.elevation),
        Column("longest_runway_ft", int, lambda port: port.longest_runway if isinstance(port, m.Airport) else None),
        Column("transition_altitude_ft", int, lambda port: port.transition_altitude),
        Column("transition_level_ft", int, lambda port: port.transition_level),
        Column("use", str, lambda port: port.public_military_indicator),
        Column("ifr", bool, lambda port: port.is_ifr_capable),
        record_columns(lambda port: port),
    ],
)


class _Runway(NamedTuple):
    airport: m.Airport
    runway: m.Runway
    line: Centreline | None
    path: Path


def _runways(scene: Scene) -> Iterator[tuple[_Runway, bytes | None]]:
    for airport in scene.publication.airports:
        for runway in airport.runways:
            if line := centreline(runway, airport):
                path = Path((great_circle(line.start, line.end),))
            else:
                path = Path(gap="no true bearing or no length" if position_of(runway) else "no position")
            yield _Runway(airport, runway, line, path), scene.line(path, [airport, runway])


RUNWAYS = Layer[_Runway](
    "runways",
    "MultiLineString",
    _runways,
    [
        Column("airport", str, lambda row: row.airport.identifier),
        Column("identifier", str, lambda row: row.runway.identifier),
        Column("region", str, lambda row: row.runway.icao_code),
        position_columns(lambda row: position_of(row.runway)),
        Column("elevation_ft", int, lambda row: row.runway.landing_threshold_elevation),
        course_columns("bearing", lambda row: row.runway.runway_bearing),
        Column("drawn_true_bearing_deg", float, lambda row: round(row.line.true_bearing, 2) if row.line else None),
        Column("length_ft", int, lambda row: row.runway.runway_length),
        Column("width_ft", int, lambda row: row.runway.runway_width),
        Column("displaced_threshold_ft", int, lambda row: row.runway.displaced_threshold_distance),
        Column("threshold_crossing_height_ft", int, lambda row: row.runway.threshold_crossing_height),
        Column("surface", str, lambda row: row.runway.surface_type or row.runway.surface_code),
        Column("gap", str, lambda row: row.path.gap),
        record_columns(lambda row: row.runway),
    ],
)


class _Navaid(NamedTuple):
    navaid: m.Navaid | m.AirportHeliportLocalizerMarker | m.AirwaysMarker
    airport: str | None
    #: Of a VOR or NDB, the identifier of the DME or TACAN that goes with it.
    dme: str | None

    @property
    def frequency(self) -> m.Frequency | None:
        return frequency_of(self.navaid)

    @property
    def landing_aid(self) -> m.PrecisionApproachNavaid | None:
        return self.navaid if isinstance(self.navaid, m.PrecisionApproachNavaid) else None

    @property
    def runway(self) -> str | None:
        runway: m.RunwayIdentifier | None = getattr(self.navaid, "runway_identifier", None)
        return f"RW{runway_number(runway)}" if runway else None

    @property
    def channel(self) -> int | None:
        if isinstance(self.navaid, m.Gls):
            return self.navaid.gls_channel
        return self.navaid.mls_channel if isinstance(self.navaid, m.Mls) else None


def _navaids(scene: Scene) -> Iterator[tuple[_Navaid, bytes | None]]:
    publication = scene.publication
    rows = [
        _Navaid(navaid, scene.name(navaid.port_ref), scene.name(getattr(navaid, "dme_tacan_ref", None)))
        for navaid in (*publication.vhf_navaids, *publication.enroute_ndbs)
    ]
    for port in scene.ports:
        rows += [_Navaid(ndb, port.identifier, scene.name(ndb.dme_tacan_ref)) for ndb in port.terminal_ndbs]
        rows += [_Navaid(aid, port.identifier, None) for aid in (*port.localizer_glideslopes, *port.gls, *port.mls)]
        rows += [_Navaid(marker, port.identifier, None) for marker in port.localizer_markers]
    markers = [
        *publication.unattached_markers,
        *(marker for airway in publication.airways for marker in airway.markers),
    ]
    rows += [_Navaid(marker, None, None) for marker in markers]
    return ((row, scene.point(position_of(row.navaid), row.navaid)) for row in rows)


NAVAIDS = Layer[_Navaid](
    "navaids",
    "Point",
    _navaids,
    [
        Column("identifier", str, lambda row: row.navaid.identifier),
        Column("region", str, lambda row: row.navaid.icao_code),
        Column("airport", str, lambda row: row.airport),
        Column("type", str, lambda row: type_of(row.navaid).value),
        Column("name", str, lambda row: row.navaid.name),
        Column("frequency", float, lambda row: row.frequency.frequency_value if row.frequency else None),
        Column(
            "frequency_unit",
            str,
            lambda row: _FREQUENCY_UNITS[row.frequency.freq_unit_of_measure] if row.frequency else None,
        ),
        Column("channel", int, lambda row: row.channel),
        position_columns(lambda row: position_of(row.navaid)),
        Column("variation_deg", float, lambda row: east_of_true(row.navaid.magnetic_variation)),
        Column("declination_deg", float, lambda row: east_of_true(getattr(row.navaid, "station_declination", None))),
        Column("elevation_ft", int, lambda row: row.navaid.elevation),
        Column("dme", str, lambda row: row.dme),
        Column("runway", str, lambda row: row.runway),
        course_columns("bearing", lambda row: row.landing_aid.approach_course_bearing if row.landing_aid else None),
        Column("glide_slope_deg", float, lambda row: row.landing_aid.approach_angle if row.landing_aid else None),
        record_columns(lambda row: row.navaid),
    ],
)


class _Waypoint(NamedTuple):
    waypoint: m.Waypoint
    airport: str | None
    position: Point | None


def _waypoints(scene: Scene) -> Iterator[tuple[_Waypoint, bytes | None]]:
    lists = [(port.identifier, port.terminal_waypoints) for port in scene.ports]
    for airport, waypoints in ((None, scene.publication.enroute_waypoints), *lists):
        for waypoint in waypoints:
            position = position_of(waypoint)
            yield _Waypoint(waypoint, airport, position), scene.point(position, waypoint)


@cache
def _type_words(waypoint_type: m.WaypointType) -> str:
    return listed(waypoint_type, str)


WAYPOINTS = Layer[_Waypoint](
    "waypoints",
    "Point",
    _waypoints,
    [
        Column("identifier", str, lambda row: row.waypoint.identifier),
        Column("region", str, lambda row: row.waypoint.icao_code),
        Column("airport", str, lambda row: row.airport),
        Column("type", str, lambda row: _type_words(row.waypoint.waypoint_type)),
        Column("name", str, lambda row: row.waypoint.name),
        position_columns(lambda row: row.position),
        Column("variation_deg", float, lambda row: east_of_true(row.waypoint.magnetic_variation)),
        Column("high", bool, lambda row: row.waypoint.waypoint_usage.is_hi),
        Column("low", bool, lambda row: row.waypoint.waypoint_usage.is_lo),
        Column("terminal", bool, lambda row: row.waypoint.waypoint_usage.is_terminal),
        record_columns(lambda row: row.waypoint),
    ],
)
