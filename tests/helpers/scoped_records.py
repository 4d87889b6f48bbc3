"""Invented records whose keys recur: for several customers, at several ports, or for several aircraft categories."""

from procedure_records import POSITION, continued, leg, port
from support import put, record

#: 12 NM and 36 NM north of KXLA.
NEAR, FAR = "N45420000W120120000", "N46060000W120120000"
STANDARD, XAA, XBB = "SUSA", "TXAA", "TXBB"


def airport(identifier="KXLA", position=POSITION):
    return put(port("P", identifier), {33: position})


def waypoint(whose=STANDARD, position=POSITION, identifier="XLFIX"):
    return record({1: f"{whose}P KXLAK1C{identifier} K10", 27: "W", 33: position})


def terminal_ndb(at, position):
    return record({1: f"SUSAPN{at}K1 XL    K1003620H MW ", 33: position, 94: "XL NDB"})


def ils_dme(at, position):
    return record({1: f"SUSAD {at}K1 IXLA  K1011030 IT  ", 52: f"IXLA{position}", 80: "01210", 94: "XL DME"})


def final(fix="XLFIXK1PC", whose=STANDARD, columns=()):
    """An approach of one leg, to the fix with these columns 30 to 38."""
    return put(leg("PF", "R09   R", 10, "", "E M"), {1: whose, 30: fix, 40: "E"} | dict(columns))


def hold(fix, at="KXLAK1"):
    return record({1: f"SUSAEP{at}", 28: f"20{fix}00900R", 48: "10"})


def taa(aircraft, hundreds, position="L", whose=STANDARD):
    sector = f"000180{hundreds:03}3000N"
    return record({1: f"{whose}P KXLAK1KR09   XLFIXK1PC{position}0", 33: sector, 117: aircraft, 120: "M"})


def transition(aircraft, position="L", whose=STANDARD):
    """A transition of one leg, which points to the TAA at XLFIX."""
    return put(
        leg("PF", f"R09   AXLFIX{aircraft}", 10, "", "E"), {1: whose, 30: "XLFIXK1PC0E", 107: f"XLFIX{position}"}
    )


def missed_approach(qualifier, distance):
    """A leg, and a flight planning continuation with this leg distance."""
    primary = leg("PF", "R09   Z", 40, "", "EM", {30: "XLFIXK1PC0E", 48: "DF", 120: qualifier})
    return continued(primary, {40: "P", 75: distance})


def path_point(whose):
    threshold, alignment = "N4530000000W12012000000", "N4530000000W12010000000"
    values = f"{threshold}+036500300{alignment}106750000000500F400500"
    return record({1: f"{whose}P KXLAK1PR09   RW09 000Z0000W09A0{values}"})


def varied(sequence, description, variation):
    """A leg of the final or its missed approach, with an extension that has this design variation and its indicator."""
    primary = leg("PF", "R09   R", sequence, "", "", {30: "XLFIXK1PC0", 40: description})
    return continued(primary, {40: "E", 61: variation}) if variation else [primary]


def target(root, reference):
    """The element that the one reference at this XPath names, if there is such a reference."""
    if not (ids := root.xpath(f"{reference}/text()")):
        return None
    (element,) = root.xpath(f"//*[@referenceId = '{''.join(ids)}']")
    return element
