"""Shows that awkward files convert in linear time: python shapes.py [RECORDS]

Each shape is converted both ways at a quarter of that size and at the whole, in one process.
"""

import filecmp
import random
import sys
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import invent
from measuring import A424CONV, WORK, measure


def unsorted(lines: list[str]) -> list[str]:
    return random.Random(1).sample(lines, len(lines))


def one_airport(lines: list[str]) -> list[str]:
    """All SIDs, STARs and terminal waypoints at the first airport."""
    first = next(line for line in lines if line[4] == "P")
    owned = (first[:10] + line[10:] for line in lines if line[4] == "P" and line[12] in "CDE")
    return invent.numbered([first, *owned, *(line for line in lines if line[4:6] == "EA")])


def large_airspaces(lines: list[str]) -> list[str]:
    """Airspaces of as many points as their sequence numbers allow."""
    first, point = [line for line in lines if line[4:6] == "UR"][:2]
    size = 9999
    return invent.numbered(
        [
            f"{line[:9]}{number // size:<10}A{number % size + 1:04}{line[24:]}"
            for number in range(len(lines))
            for line in [point if number % size else first]
        ]
    )


def orphans(lines: list[str]) -> list[str]:
    return [line for line in lines if line[4] == "P" and line[12] != "A"]


SHAPES: dict[str, Callable[[list[str]], list[str]]] = {
    "sorted": list,
    "unsorted": unsorted,
    "one airport": one_airport,
    "large airspaces": large_airspaces,
    "all orphans": orphans,
}


def write(name: str, records: int, path: Path) -> int:
    lines = SHAPES[name](invent.lines(records))
    path.write_text("".join(lines))
    return len(lines)


def main(records: int = 400_000) -> None:
    WORK.mkdir(parents=True, exist_ok=True)
    source, xml, back = (WORK / name for name in ("shape.txt", "shape.xml", "back.txt"))
    convert = [*A424CONV, "convert", "--quiet", "--jobs", "1"]
    print("| Shape | Records | To XML, s | To text, s | Growth of both for 4 times the records | Largest process, MB |")
    print("| --- | ---: | ---: | ---: | ---: | ---: |")
    for name in SHAPES:
        totals = []
        for size in (records // 4, records):
            # On Linux a command's peak memory starts at that of its parent, which must therefore stay small.
            with ProcessPoolExecutor(1) as pool:
                count = pool.submit(write, name, size, source).result()
            there, again = measure([*convert, source, "-o", xml]), measure([*convert, xml, "-o", back])
            if not filecmp.cmp(source, back, shallow=False):
                sys.exit(f"{name}: the text did not come back as it was")
            totals.append(there.seconds + again.seconds)
        times = f"{there.seconds:.1f} | {again.seconds:.1f} | {totals[1] / totals[0]:.1f}"
        print(f"| {name} | {count:,} | {times} | {max(there.largest, again.largest):.0f} |", flush=True)


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
