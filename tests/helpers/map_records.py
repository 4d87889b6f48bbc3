"""Invented records at chosen positions, for the tests of geometry, export and plot."""

from earth import at
from support import FIXTURES, record

KXRV = (FIXTURES / "kxrv.txt").read_text()


def dms(position):
    """As in 5.36 and 5.37."""
    texts = []
    for value, width, sides in zip(position, (2, 3), ("NS", "EW"), strict=True):
        hundredths = round(abs(value) * 360_000)
        texts.append(
            f"{sides[value < 0]}{hundredths // 360_000:0{width}}{hundredths // 6000 % 60:02}{hundredths % 6000:04}"
        )
    return "".join(texts)


def waypoint(name, position, variation="E0000"):
    return record({1: f"SUSAEAENRT   {name:5} K10", 27: "W", 33: dms(position), 75: variation})


def vor(name, position, declination="E0000", dme=None):
    columns = {1: f"SUSAD        {name:4}  K1011470VDHW", 33: dms(position), 56: dms(dme or position)}
    return record(columns | {75: f"{declination}00100", 94: "INVENTED"})


def airport(variation="E0000", position=(0, 0), name="KXEQ"):
    return record({1: f"SUSAP {name}K1A", 22: "0", 28: "061YH", 33: f"{dms(position)}{variation}00000", 81: "C"})


def runway(name, bearing, threshold, length=6076, displaced=0):
    """By default a mile long."""
    columns = {1: f"SUSAP KXEQK1G{name}", 22: f"0{length:05}{bearing}", 33: dms(threshold)}
    return record(columns | {67: f"00000{displaced:04}"})


def _section(fix):
    return "K1D " if len(fix) == 3 else "K1EA"


def leg(leg_type, fix="", *, turn="", navaid="", centre="", **fields):
    """The columns of a leg. A name of three letters is a VOR's, and `fields` are as they stand in a record."""
    places = {"radius": 57, "theta": 63, "rho": 67, "course": 71, "distance": 75, "altitude": 83, "speed": 100}
    columns = {48: leg_type, 44: turn} | {places[name]: text for name, text in fields.items()}
    columns |= {30: f"{fix:5}{_section(fix)}", 40: "V" if len(fix) == 3 else "E"} if fix else {}
    columns |= {51: f"{navaid:4}K1", 79: "D "} if navaid else {}
    return columns | ({107: f"{centre:5} {_section(centre)}"} if centre else {})


def route(key, *legs):
    """Records of KXEQ. `key` is columns 13 to 25: subsection, procedure, route type and transition."""
    return [
        record({1: f"SUSAP KXEQK1{key}", 27: f"{number:02}0", 39: "0"} | columns)
        for number, columns in enumerate(legs, 1)
    ]


def fixes(**places):
    """Waypoints and VORs, each so many miles east and north of N0 E0."""
    return [(vor if len(name) == 3 else waypoint)(name, at(*place)) for name, place in places.items()]


def edge(via, position=None, centre=None, radius=None, bearing=None):
    """The columns of a boundary point (5.118 to 5.120)."""
    texts = {
        33: position and dms(position),
        52: centre and dms(centre),
        71: radius and f"{round(radius * 10):04}",
        75: bearing and f"{round(bearing * 10):04}",
    }
    return {31: via} | {column: text for column, text in texts.items() if text}


def restricted(*edges, limits="GND  AFL195M", name="INVENTED"):
    """The records of one restricted area."""
    return [
        record(
            {1: "SUSAURK1RX1        A", 21: f"{number:03}00"}
            | ({82: limits, 94: name} if number == 1 else {})
            | columns
        )
        for number, columns in enumerate(edges, 1)
    ]


def polygon(via, *corners):
    """Edges of one kind through these corners, and back to the first."""
    return [*(edge(via, corner) for corner in corners[:-1]), edge(via + "E", corners[-1])]


def airway(*names, ends=()):
    """X1 through these waypoints. It is interrupted at those in `ends` (5.17)."""
    return [
        record(
            {
                1: "SUSAER       X1",
                26: f"{number:03}0{name:5}K1EA0E{'E' if name in (*ends, names[-1]) else ' '}",
                45: "O",
                84: "05000",
            }
        )
        for number, name in enumerate(names, 1)
    ]


def hold(fix, course, turn, length="   ", time="10", speed="   "):
    return record({1: "SUSAEPENRT", 28: f"10{fix:5}{_section(fix)}0{course}{turn}{length}{time}", 60: speed})
