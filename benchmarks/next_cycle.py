"""Makes a later cycle of a text file: python next_cycle.py SOURCE TARGET

All records are renumbered. At one in twenty of the airports with approaches, every approach altitude rises by 100 ft
and the first terminal waypoint moves.
"""

import sys
from pathlib import Path

_EVERY = 20
_PORT, _ALTITUDE, _HUNDREDTHS = slice(6, 10), slice(84, 89), slice(39, 41)
_NUMBER, _CYCLE = slice(123, 128), slice(128, 132)


def _put(line: str, columns: slice, text: str) -> str:
    return line[: columns.start] + text + line[columns.stop :]


def _kind(line: str) -> str:
    return line[4:6] + line[12:13]


def write_next_cycle(source: Path, target: Path) -> None:
    with source.open(encoding="latin-1") as lines:
        amended = set(sorted({line[_PORT] for line in lines if _kind(line) == "P F"})[::_EVERY])
    moved = set()
    with source.open(encoding="latin-1") as lines, target.open("w", encoding="latin-1") as file:
        for number, line in enumerate(lines, 2):
            if line[_PORT] in amended:
                if _kind(line) == "P F" and line[38] in "01" and line[_ALTITUDE].isdigit():
                    line = _put(_put(line, _ALTITUDE, f"{int(line[_ALTITUDE]) + 100:05}"), _CYCLE, "2702")
                elif _kind(line) == "P C" and line[_PORT] not in moved:
                    moved.add(line[_PORT])
                    line = _put(line, _HUNDREDTHS, "50" if line[_HUNDREDTHS] != "50" else "00")
            file.write(_put(line, _NUMBER, f"{number % 100_000:05}") if line[_NUMBER].isdigit() else line)


if __name__ == "__main__":
    write_next_cycle(*map(Path, sys.argv[1:3]))
