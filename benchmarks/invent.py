"""Writes an invented, sorted, self-consistent file of supplement 18: python invent.py RECORDS > large.txt

Its mix of record types is that of a national database, and its identifiers, positions, courses and distances vary.
"""

import cmath
import random
import sys
from collections.abc import Iterator
from itertools import count
from string import ascii_uppercase, digits

_CHARACTERS = ascii_uppercase.replace("R", "") + digits  # no name may look like a runway's
chance = random.Random(424)


def _names() -> Iterator[str]:
    base = len(_CHARACTERS)
    return ("".join(_CHARACTERS[number // base**place % base] for place in range(4)) for number in count())


def _record(start: str, columns: dict[int, str]) -> str:
    line = f"SUSA{start}".ljust(128) + chance.choice(("2601", "2513", "2407"))
    for column, text in columns.items():
        line = line[: column - 1] + text + line[column - 1 + len(text) :]
    return line


def _number(most: int, width: int, step: int = 1) -> str:
    return f"{chance.randrange(step, most, step):0{width}}"


def _position(centre: complex, turns: float | None = None, reach: float = 0.5) -> str:
    """At most `reach` degrees from a centre, which is north + west * 1j, in any direction or that of `turns`."""
    place = centre + cmath.rect(
        chance.uniform(0.2, 1) * reach, cmath.tau * (chance.random() if turns is None else turns)
    )
    north, west = (round(degrees * 360_000) for degrees in (place.real, place.imag))
    return f"N{_sexagesimal(north):08}W{_sexagesimal(west):09}"


def _sexagesimal(hundredths: int) -> int:
    return hundredths // 360_000 * 1_000_000 + hundredths // 6000 % 60 * 10_000 + hundredths % 6000


def _waypoint(start: str, name: str, centre: complex) -> str:
    return _record(
        start, {14: name, 20: "K10", 27: "W", 33: _position(centre), 75: f"E{_number(200, 4)}", 85: "NAR", 99: name}
    )


def _legs(start: str, fixes: list[str], descriptions: list[str]) -> Iterator[str]:
    for index, (fix, description) in enumerate(zip(fixes, descriptions, strict=True)):
        path = {48: "TF", 71: _number(3600, 4), 75: _number(400, 4)} if index else {48: "IF"}
        altitude = {83: "+", 85: _number(15000, 5, 100)} if chance.random() < 0.6 else {}
        yield _record(start, {27: f"{index + 1:02}0{fix}0{description}", **path, **altitude})


def _district(port: str, name: Iterator[str]) -> Iterator[str]:
    """An airport with what lies around it."""
    owned, centre = f"P {port}K1", complex(chance.uniform(25, 49), chance.uniform(67, 124))
    enroute, terminal = ([next(name) + "X" for _ in range(size)] for size in (12, 6))
    fixes = [f"{name}K1EA" for name in enroute] + [f"{name}K1PC" for name in terminal]
    yield from (_waypoint("EAENRT", name, centre) for name in enroute)
    yield from (_waypoint(f"{owned}C", name, centre) for name in terminal)
    place = {33: _position(centre, reach=0.01), 52: f"E{_number(200, 4)}", 57: _number(6000, 5)}
    yield _record(
        f"{owned}A", {22: "0", 28: _number(120, 3), 31: "YH", **place, 81: "C", 86: "MNAR", 94: f"{port} FIELD"}
    )
    for runway in ("RW09", "RW27"):
        columns = {
            22: "0" + _number(12000, 5),
            28: _number(3600, 4),
            33: _position(centre, reach=0.01),
            67: _number(6000, 5),
            76: "50150",
        }
        yield _record(f"{owned}G{runway}", columns)
    yield _record(
        "D ", {14: port, 20: "K1011350VDLW", 33: _position(centre), 56: _position(centre), 75: "E015001240", 94: port}
    )
    yield _record("DB", {14: port, 20: "K10" + _number(9000, 5, 10), 28: "H MW", 33: _position(centre), 94: port})
    for index, fix in enumerate(fixes[:10]):
        course = {71: _number(3600, 4), 75: _number(999, 4), 79: _number(3600, 4), 84: _number(15000, 5, 500)}
        yield _record("ER", {14: f"V{port}", 26: f"{index + 1:03}0{fix}0E{'E' if index == 9 else ' '}   OL", **course})
    for kind in "DE":
        for number in range(1, 4):
            chosen = chance.sample(fixes, 6)
            yield from _legs(f"{owned}{kind}{chosen[0][:5]}{number}5ALL", chosen, ["E"] * 5 + ["EE"])
    for runway in ("09", "27"):
        chosen = [*chance.sample(fixes, 2), f"RW{runway} K1PG", *chance.sample(fixes, 2)]
        yield from _legs(f"{owned}FR{runway}   R", chosen, ["E  I", "E  F", "GY M", "E M", "EE"])
    for code in "ABC":
        for index in range(8):
            limits = {} if index else {82: f"GND  A{_number(18000, 5, 500)}M", 94: f"R-{port}{code} RANGE"}
            yield _record(
                f"URK1R{port}",
                {
                    20: f"{code}{index + 1:03}00",
                    31: "GE" if index == 7 else "G",
                    33: _position(centre, index / 8),
                    **limits,
                },
            )


def numbered(records: list[str]) -> list[str]:
    return [f"{line[:123]}{number % 100_000:05}{line[128:132]}\n" for number, line in enumerate(sorted(records), 1)]


def lines(wanted: int) -> list[str]:
    records: list[str] = []
    ports, names = _names(), _names()
    while len(records) < wanted:
        records += _district(next(ports), names)
    return numbered(records)


if __name__ == "__main__":
    sys.stdout.writelines(lines(int(sys.argv[1])))
