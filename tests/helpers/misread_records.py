"""Invented records with codes that are easily misread. The first release's XML of them is in fixtures/stored/."""

from route_records import POSITION, airport
from support import put, record

AIRPORT = airport("KXRA", "K1")
AREA = record({1: "SUSAURK1RXR1       A00100", 31: f"CE{' ' * 19}{POSITION}0050", 82: "GND  A18000MXR AREA"})


def timed_area(*continuations, area=AREA):
    """Restrictive airspace with a continuation for each time indicator and its times of operation."""
    followers = (record({1: f"{area[:24]}{number}TT {text}"}) for number, text in enumerate(continuations, 2))
    return [put(area, {25: "1", 27: "N"}), *followers]


def mls(side):
    """An MLS with its azimuth and its back azimuth on the `side` of that code."""
    key = "SUSAP KXRAK1LMXR11   "
    return [
        record({1: f"{key}1500  RW09 {POSITION}0900{POSITION}0950{side}0980"}),
        record({1: f"{key}2A", 33: f"{POSITION}2700{POSITION}1000{side}"}),
    ]


def mls_dme(location):
    key = "SUSAD KXRAK1 MXR1  K1"
    return [record({1: f"{key}110930 PT", 52: f"MXR1{POSITION}"}), record({1: f"{key}2S", 32: location})]


def terminal_waypoint(identifier, kind, datum="NAR"):
    return record({1: f"SUSAP KXRAK1C{identifier} K10", 27: kind, 33: POSITION, 85: datum})
