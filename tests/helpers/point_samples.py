"""Invented records of supplement 22 for navaids, waypoints, holds, airways and ports. No two fields are alike."""

from lxml import etree
from support import codes, put, record, records_of, text_of, to_text, to_xml


def with_continuations(primary, column, *continuations):
    """A primary record and its continuations, numbered in `column`. Each is given from its application type on."""
    start = primary[: column - 1]
    numbered = (record({1: start, column: str(number), **contents}) for number, contents in enumerate(continuations, 2))
    return [put(primary, {column: "1"}), *numbered]


def _words(element):
    leaves = (leaf for leaf in element.iter() if len(leaf) == 0)
    return " ".join(leaf.tag if leaf.text == "true" and leaf is not element else leaf.text or "" for leaf in leaves)


def values(element, *skipped):
    """What an element says, by tag: the values within each child, with a true flag as its name.

    Repeated children are joined by bars, and our extension's start with "t:". What every record has is left out.
    """
    texts = {}
    for child in (*element, *element.iterfind("supplementalData/*")):
        name = etree.QName(child)
        tag = f"t:{name.localname}" if name.namespace else name.localname
        if tag not in ("supplementalData", "t:source", "t:absent", "areaCode", "cycleDate", "recordType", *skipped):
            texts[tag] = f"{texts[tag]} | {_words(child)}" if tag in texts else _words(child)
    return texts


def absent(element):
    """The identifiers of the records that an element names and that are not in the file, by the referring tag."""
    return {absence.get("at"): absence.get("identifier") for absence in element.iterfind("supplementalData/{*}absent")}


def lines_of(text, start=""):
    """Columns 1 to 123 of the records of a file that start so."""
    return [line[:123] for line in records_of(text) if line.startswith(start)]


def converted(records, old, new):
    """Columns 1 to 123 of records of supplement `old` as written for `new`, and the messages of the report."""
    text, report = to_text(text_of(*records), from_supplement=old, supplement=new)
    return lines_of(text), [diagnostic.message for diagnostic in report.diagnostics]


def bodies(*records):
    return lines_of(text_of(*records))


def xml_of(*records, supplement="22"):
    """The XML of records that give no diagnostic."""
    root, report = to_xml(text_of(*records), from_supplement=supplement)
    assert codes(report) == []
    return root


def edit(element, path, text):
    """Give the element at `path` a text, or remove it if that is None."""
    target = element.find(path)
    if text is None:
        target.getparent().remove(target)
    else:
        target.text = text


def insert_after(element, path, markup):
    element.find(path).addnext(etree.fromstring(markup))


FIRS = {23: "P", 24: "KZXP", 28: "KUXP"}

# fmt: off
AIRPORT = record({
    1: "SUSAP KXPAK1A", 14: "XPA", 22: "0", 23: "FL095", 28: "087", 31: "Y", 32: "H", 33: "N44213344W121550677",
    52: "E0143", 57: "-0027", 62: "230", 65: "XPV K1", 71: "17000", 76: "19000", 81: "J", 82: "T30", 85: "N", 86: "M",
    87: "NAR", 94: "EXPERIMENT FIELD",
})
AIRPORT_IN_FULL = with_continuations(AIRPORT, 22, {23: "A", 24: "DEER ON RUNWAY"}, FIRS | {67: "T", 68: "KXPAK1"})
HELIPORT = record({
    1: "SUSAH KXPHK2A", 14: "XPH", 22: "0", 23: "08000", 28: "WGE", 31: "N", 32: "O", 33: "S12345678E098465432",
    52: "W0071", 57: "00312", 62: "120", 65: "XPV K1", 71: "05000", 76: "07000", 81: "P", 82: "F45", 85: "Y", 92: "M",
    94: "EXPERIMENT RIG",
})
HELIPORT_IN_FULL = with_continuations(HELIPORT, 22, {23: "A", 24: "CRANE"}, FIRS | {67: "R", 68: "KXPAK1", 74: "O"})

VORTAC = record({
    1: "SUSAD KXPAK1", 14: "XPV", 20: "K1", 22: "0", 23: "11635", 28: "VTHAN", 33: "N44101112W121131415", 52: "XPT",
    56: "N44161718W121192021", 75: "E0162", 80: "02345", 85: "3", 86: "13", 88: "275", 91: "NAR", 94: "EXPERIMENT",
    122: "Y", 123: "C",
})
VORTAC_IN_FULL = with_continuations(
    VORTAC, 22, {23: "A", 24: "UNMONITORED"}, FIRS, {23: "S", 28: "A", 29: "Y", 32: "G", 75: "E0138", 80: "02299"}
)
VOR = record({
    1: "SUSAD", 14: "XPO", 20: "K2", 22: "0", 23: "10820", 28: "V TW", 33: "N43010203W122040506", 75: "G0000", 85: "0",
    91: "WGE", 94: "EXPORT",
})
ILS_DME = record({
    1: "SUSAD KXPAK1", 14: "IXPA", 20: "K1", 22: "0", 23: "10955", 28: " ITD", 52: "IXPA", 56: "N44222324W121252627",
    75: "E0141", 80: "-0012", 85: "9", 86: "07", 88: "060", 91: "NAR", 94: "EXPERIMENT ILS", 122: "N", 123: "A",
})
TACAN_ONLY = record({
    1: "SUSADTKXPAK1", 14: "XPV", 22: "0", 23: "13440", 28: " MLB", 52: "XPV", 56: "N44313233W121343536", 75: "W0019",
    80: "00789", 85: "1", 88: "145", 91: "WGE", 94: "EXPERIMENT MILITARY TACAN ONE",
})
TACAN_ONLY_IN_FULL = with_continuations(
    TACAN_ONLY, 22, {23: "A", 24: "ON REQUEST"}, FIRS, {23: "S", 28: "S", 29: "N", 32: "L", 75: "W0024", 80: "00789"}
)


def _ndb(start, identifier):
    primary = record({
        1: start, 14: identifier, 20: "K1", 22: "0", 23: "03625", 28: "HOMAB", 33: "N44414243W121444546", 75: "E0151",
        91: "NAR", 94: "EXPRESS",
    })
    return primary, with_continuations(
        primary, 22, {23: "A", 24: "DAYTIME ONLY"}, FIRS, {23: "S", 29: "U", 30: "2", 31: "1", 32: "6", 80: "-0033"}
    )


NDB, NDB_IN_FULL = _ndb("SUSADBKXPAK1", "XPN")
TERMINAL_NDB, TERMINAL_NDB_IN_FULL = _ndb("SUSAPNKXPAK1", "XP")


def _waypoint(start, identifier, kind, usage, planning):
    primary = record({
        1: start, 14: identifier, 20: "K1", 22: "0", 27: kind, 31: usage, 33: "N44515253W121545556", 75: "W0006",
        85: "WGE", 96: "P", 99: "EXPLORER",
    })
    return primary, with_continuations(primary, 22, {23: "A", 24: "OVER THE LAKE"}, FIRS | planning)


WAYPOINT, WAYPOINT_IN_FULL = _waypoint("SUSAEAENRT", "XPENR", "COG", "B", {44: "EXADIH"})
TERMINAL_WAYPOINT, TERMINAL_WAYPOINT_IN_FULL = _waypoint("SUSAP KXPAK1C", "XPTRM", "WKF", " ", {45: "X", 48: "I"})
HELIPORT_WAYPOINT, HELIPORT_WAYPOINT_IN_FULL = _waypoint("SUSAH KXPHK2C", "XPHEL", "RGD", "L", {})

HOLD = record({
    1: "SUSAEPKXPAK1", 28: "62", 30: "XPTRMK1PC", 39: "0", 40: "2345", 44: "L", 45: "108", 48: "15", 50: "04300",
    55: "FL140", 60: "210", 63: "031", 66: "002468", 72: "250", 75: "290", 78: "410", 81: "O", 99: "EXPLORER WEST",
})
HOLD_IN_FULL = with_continuations(HOLD, 39, {40: "A", 41: "NO JETS"})
ENROUTE_HOLD = record({1: "SUSAEPENRT", 28: "80", 30: "XPV  K1D ", 39: "0", 40: "0456", 44: "R", 48: "10", 55: "UNLTD"})

AIRWAY_LEG = record({
    1: "SUSAER", 14: "XP12", 26: "0010", 30: "XPENRK1EA", 39: "0", 40: "TUCH", 44: "C", 45: "R", 46: "H", 47: "F",
    48: "XP", 50: "Y", 51: "XPV K1", 57: "020", 63: "1234", 67: "0567", 71: "0891", 75: "0432", 79: "0876", 84: "FL190",
    89: "17500", 94: "FL450", 99: "225", 102: "150", 105: "300", 108: "400", 121: "FPD",
})
AIRWAY_END = record({1: "SUSAER", 14: "XP12", 26: "0020", 30: "XPV  K1D ", 39: "0", 40: "VE", 45: "R", 79: "0902"})
AIRWAY_IN_FULL = [
    *with_continuations(
        AIRWAY_LEG, 39,
        {40: "A", 41: "NIGHT ONLY"},
        {40: "P", 67: "K1RXP1       A", 81: "K2DXP2       B", 95: "K3PXP3       C", 109: "K4WXP4       D", 123: "Y"},
        {40: "P", 67: "K5MXP5       E"},
    ),
    AIRWAY_END,
]

GATE = record({1: "SUSAP KXPAK1B", 14: "XP12B", 22: "0", 33: "N44212829W121553031", 99: "NORTH PIER"})
GATE_IN_FULL = with_continuations(GATE, 22, {23: "A", 24: "NOSE IN"})
RUNWAY = record({
    1: "SUSAP KXPAK1G", 14: "RW27L", 22: "0", 23: "08750", 28: "2713", 33: "N44213738W121543940", 52: "-0450",
    61: "-00286", 67: "-0031", 72: "0620", 78: "148", 81: "I", 87: "0330", 96: "054", 99: "Y", 100: "N", 102: "GROOVED",
})
RUNWAY_DATA = {
    23: "E", 24: "SLIPPERY WHEN WET", 93: "COAS", 97: "H", 98: "0410", 102: "08700", 107: "09200", 112: "09030",
    117: "08130", 122: "B",
}
RUNWAY_IN_FULL = with_continuations(RUNWAY, 22, RUNWAY_DATA, {23: "S", 52: "28562", 57: "Y", 66: "T", 67: "-0029"})
_PAD = {
    14: "XPAD1", 22: "0", 23: "S", 24: "00120060", 33: "N44214748W121554950", 52: "S", 53: "GRAS", 57: "115", 60: "M",
    66: "-0018",
}
AIRPORT_PAD = record({1: "SUSAP KXPAK1H"} | _PAD)
HELIPORT_PAD = record({1: "SUSAH KXPHK2H"} | _PAD)
LOCALIZER = record({
    1: "SUSAP KXPAK1I", 14: "IXPA", 18: "2", 22: "0", 23: "10955", 28: "RW27L", 33: "N44215758W121565900", 52: "2716",
    56: "N44210102W121540304", 75: "0950", 79: "+", 80: "1075", 84: "0412", 88: "305", 91: "E0141", 98: "-0022",
    103: "IXPAK1D ", 111: "056",
})
LOCALIZER_IN_FULL = with_continuations(
    LOCALIZER, 22,
    {23: "A", 24: "OFFSET"},
    {23: "S", 28: "U", 31: "R", 32: "L", 52: "28571", 57: "N", 88: "140", 91: "I27L  I27LX I27LY I27LZ L27L"},
)

#: Start, end, altitude and radius of nine sectors.
MSA_SECTORS = [f"{40 * n + 5:03}{(40 * n + 45) % 360:03}{31 + n:03}{20 + n}" for n in range(9)]


def _msa(start):
    primary = record({1: start, 14: "XPV  K1D ", 23: "B", 39: "0", 43: "".join(MSA_SECTORS[:7]), 120: "M"})
    further = {40: "E", 43: "".join(MSA_SECTORS[7:]), 120: "M"}
    return primary, with_continuations(primary, 39, further, {40: "A", 41: "COLD WEATHER"})


MSA, MSA_IN_FULL = _msa("SUSAP KXPAK1S")
HELIPORT_MSA, HELIPORT_MSA_IN_FULL = _msa("SUSAH KXPHK2S")

#: Start, end, altitude, outer and inner radius, and procedure turn of nine sectors.
TAA_SECTORS = [f"{40 * n + 5:03}{(40 * n + 45) % 360:03}{41 + n:03}{30 - n}{n + 1:02}{'NY'[n % 2]}" for n in range(9)]


def _taa(start, approach, fix):
    primary = record({
        1: start, 14: approach, 20: fix, 29: "L", 30: "0", 33: "".join(TAA_SECTORS[:5]), 103: "XPENRK1EA", 117: "JPS",
        120: "M",
    })
    further = {31: "A", 33: "".join(TAA_SECTORS[5:]), 89: "HIGH GROUND", 117: "JPS"}
    return primary, with_continuations(primary, 30, further)


TAA, TAA_IN_FULL = _taa("SUSAP KXPAK1K", "R27LY", "XPTRMK1PC")
HELIPORT_TAA, HELIPORT_TAA_IN_FULL = _taa("SUSAH KXPHK2K", "R273", "XPHELK1HC")


def approach(start, identifier, fix):
    """The two legs of a final approach."""
    key = {1: start, 14: identifier, 20: identifier[0], 39: "0"}
    return [
        record(key | {27: "010", 30: fix, 40: "E  F", 48: "IF"}),
        record(key | {27: "020", 30: "XPENRK1EA", 40: "EE M", 48: "TF", 71: "2714"}),
    ]


SBAS_APPROACH = approach("SUSAP KXPAK1F", "R27LY", "XPTRMK1PC")
GLS_APPROACH = approach("SUSAP KXPAK1F", "J27L", "XPTRMK1PC")
HELIPORT_APPROACH = approach("SUSAH KXPHK2F", "R273", "XPHELK1HC")
_PATH = {
    25: "00", 27: "0", 28: "Y", 29: "01", 31: "00", 33: "E27A", 37: "0", 38: "N4421373815W12154394025", 61: "-00286",
    67: "0315", 71: "N4421414235W12156434445", 94: "10675", 99: "0432", 103: "000526", 109: "F", 116: "CF7EC102",
}
PATH_DATA = {28: "E", 29: "-00274", 35: "-00081", 41: "-00094", 47: "LPV", 57: "56234"}
SBAS_POINT = record({1: "SUSAP KXPAK1P", 14: "R27LY", 20: "RW27L"} | _PATH | {110: "400", 113: "350", 116: "7ED04247"})
SBAS_POINT_IN_FULL = with_continuations(SBAS_POINT, 27, PATH_DATA | {62: "2714"})
HELIPORT_POINT = record({1: "SUSAH KXPHK2P", 14: "R273", 20: "27000"} | _PATH | {110: "400", 113: "000", 116: "1CBE049E"})
HELIPORT_POINT_IN_FULL = with_continuations(HELIPORT_POINT, 27, PATH_DATA | {47: "LP ", 72: "273"})
GBAS_POINT = record(
    {1: "SUSAP KXPAK1Q", 14: "J27L", 20: "RW27L"} | _PATH | {25: "02", 29: "14", 31: "37", 33: "G27A", 37: "1", 103: "001605", 109: "M"}
)
GBAS_DATA = PATH_DATA | {47: "GLS", 57: "20010"}
GBAS_POINT_IN_FULL = with_continuations(GBAS_POINT, 27, GBAS_DATA)

EVERYTHING = [
    *AIRPORT_IN_FULL, *HELIPORT_IN_FULL, *VORTAC_IN_FULL, VOR, ILS_DME, *TACAN_ONLY_IN_FULL, *NDB_IN_FULL,
    *TERMINAL_NDB_IN_FULL, *WAYPOINT_IN_FULL, *TERMINAL_WAYPOINT_IN_FULL, *HELIPORT_WAYPOINT_IN_FULL, *HOLD_IN_FULL,
    ENROUTE_HOLD, *AIRWAY_IN_FULL, *GATE_IN_FULL, *RUNWAY_IN_FULL, AIRPORT_PAD, HELIPORT_PAD, *LOCALIZER_IN_FULL,
    *MSA_IN_FULL, *HELIPORT_MSA_IN_FULL, *TAA_IN_FULL, *HELIPORT_TAA_IN_FULL, *SBAS_APPROACH, *GLS_APPROACH,
    *HELIPORT_APPROACH, *SBAS_POINT_IN_FULL, *HELIPORT_POINT_IN_FULL, *GBAS_POINT_IN_FULL,
]
# fmt: on
