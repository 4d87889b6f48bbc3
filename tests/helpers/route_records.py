"""Invented records for the tests of routes: the places that they name, and one of each of their layouts."""

import re

from support import bare, put, record, records_of, to_text

POSITION = "N44100000W119200000"


def bodies(text, start):
    """Columns 1 to 123 of the lines of a file, or of a list, that have `start` in column 5."""
    lines = records_of(text) if isinstance(text, str) else sorted(text)
    return [line[:123].rstrip() for line in lines if re.match(start, line[4:])]


def from_elsewhere(root, start, **options):
    """The records and the report that a document gives without our extension."""
    text, report = to_text(bare(root), **options)
    return bodies(text, start), report


def airport(ident, icao_code):
    return record({1: f"SUSAP {ident}{icao_code}A", 22: "0", 33: POSITION, 57: "01215"})


def waypoint(ident, port=None):
    start = f"SUSAP {port}C" if port else "SUSAEAENRT   "
    return record({1: f"{start}{ident} K10", 27: "W", 33: POSITION})


def procedure(start, route_type, fix):
    return record({1: start, 20: route_type, 27: f"010{fix}0EE", 48: "IF"})


def airway(*fixes, area="USA"):
    return [
        record({1: f"S{area}ER", 14: "XR1", 26: f"{number:03}0{fix}K1EA0E", 41: "E" * (fix == fixes[-1]), 45: "O"})
        for number, fix in enumerate(fixes, 1)
    ]


PLACES = [
    airport("KXRA", "K1"),
    airport("KXRB", "K2"),
    airport("KXRC", "K3"),
    record({1: "SUSAH KXRHK4A", 22: "0", 32: "H", 33: POSITION, 57: "00340"}),
    *map(waypoint, ("XRONE", "XRTWO", "XRSIX", "XRTEN")),
    waypoint("XRDEP", "KXRAK1"),
    waypoint("XRCOM", "KXRAK1"),
    waypoint("XRARR", "KXRBK2"),
    waypoint("XRIAF", "KXRBK2"),
    waypoint("XRFAF", "KXRBK2"),
    *airway("XRONE", "XRTWO"),
    procedure("SUSAP KXRAK1DXRSID1", "2", "XRONEK1EA"),
    procedure("SUSAP KXRBK2EXRSTR2", "2", "XRSIXK1EA"),
    procedure("SUSAP KXRBK2FR27XR", "R", "XRFAFK1PC"),
    procedure("SUSAH KXRHK4DXRHEL3", "2", "XRTENK1EA"),
]


def preferred(number, columns):
    return record({1: "SUSAET", 14: f"KXRAKXRB1 PR{number:04}", 39: "0", 62: "P", **columns})


def preferred_continuation(number, text):
    return put(preferred(number, {62: " "}), {39: text})


PREFERRED = [
    preferred(
        10,
        {
            39: "1XRDEPK1PCSIDXRSID1CANH",
            63: "KXRA K1PAKXRB K2PA05000FL330NSTFB12000080002DE",
        },
    ),
    preferred_continuation(10, "2AXR ROUTE FOR SINGLE ENGINES"),
    preferred_continuation(10, "3THS" + "".join(f"0{day}0{day}001{day}30" for day in range(1, 8))),
    preferred(20, {40: "XRTWOK1EAAWYXR1   USA", 106: "O"}),
    preferred(30, {40: "XRARRK1PCSTRXRSTR2"}),
]


def company(number, via, columns=None, ident="XRAB01", ends="KXRA  K1PAKXRB  K2PA"):
    return record({1: "TXRCR ", 7: ends, 27: ident, 37: f"{number:03}{via}", 49: "USA", **(columns or {})})


COMPANY = [
    company(10, "SDYXRSID1", {52: "XRDEP K1PCRW09", 78: "KXRAK1", 88: "045KXRC1DE"}),
    company(20, "SIDXRSID1", {52: "XRCOM K1PC", 78: "KXRAK1"}),
    company(30, "SDEXRSID1", {52: "XRONE K1EA     XRONE 09000"}),
    company(40, "AWYXR1", {52: "XRTWO K1EA", 73: "FL350"}),
    company(50, "PREXRPREF", {52: "XRTEN K1EA"}),
    company(60, "DIR", {52: "XRSIX K1EA", 73: "17000"}),
    company(70, "STRXRSTR2", {52: "XRARR K1PCRW27 XRSIX 11000KXRBK2"}),
    company(80, "DIR", {52: "XRIAF K1PC", 78: "KXRBK2"}),
    company(90, "APPR27XR", {52: "XRFAF K1PC     XRIAF", 78: "KXRBK2"}),
    company(100, "ALT", {73: "FL190KXRCK30123"}),
]
DIVERSION = [company(10, "DIR", {52: "XRTEN K1EA"}, ident="XRBC02", ends="KXRB  K2PAKXRC  K3PA")]


def helicopter(number, via, columns):
    return record({1: "TXRCRHKXRH XRP1  K4HAKXRA XRP2  K1PAXRHA03", 47: f"{number:03}{via}", 64: "USA", **columns})


HELICOPTER = [
    helicopter(10, "SIDXRHEL3HD2GD", {67: "XRTEN K1EAXRP1 XRTEN 03000", 105: "012KXRB"}),
    helicopter(20, "DIR", {67: "XRDEP K1PC", 93: "KXRAK1PA"}),
    helicopter(30, "ALT", {93: "KXRCK3PA0034"}),
]


def alternate(related, *alternates):
    return record({1: f"TXRCRA{related}", **{20 + 16 * index: entry for index, entry in enumerate(alternates)}})


ALTERNATES = [
    alternate("KXRB K2PAAA", "123AKXRC", "140CXRBC02", "210AKXRA", "220AKXRH", "230CXRHA03", "240CXRAB01"),
    alternate("KXRA K1PADA", "055AKXRB"),
    alternate("XRTENK1EAEA", "066AKXRC"),
]


def planning(columns):
    key = "SUSAP KXRAK1RXRSID1GRW09 XRDEPK1PC004XRCOMK1PC011XRONEXRONEK1EA027010"
    return record({1: key, 70: "0", **columns})


PLANNING = [
    planning({70: "1NYYNJYHXRSID1ANEXAMPLE XR ONE CLC0895B120080230XR-"}),
    planning({70: "2EXRDEPK1PC0031XRCOMK1PC0092XRTWOK1EA0153XRTENK1EA0213"}),
    planning({70: "3TTT" + "".join(f"0{day}0{day}152{day - 1}45" for day in range(1, 5)) + "67R030100S"}),
    planning({70: "4UTTXR CLOSED DURING THE AIR SHOW"}),
]
EVERYTHING = [*PLACES, *PREFERRED, *COMPANY, *DIVERSION, *HELICOPTER, *ALTERNATES, *PLANNING]
