"""Times the commands on a text file and on its XML."""

import argparse
import filecmp
import sys
from pathlib import Path

from measuring import A424CONV, WORK, busiest_airport, measure

COMMANDS = ("convert", "check", "diff", "extract", "info", "explain")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("input", type=Path, help="a text file")
    parser.add_argument("--only-convert", action="store_true", help="leave the other commands out")
    arguments = parser.parse_args()
    WORK.mkdir(parents=True, exist_ok=True)
    text, xml, back = arguments.input, WORK / "out.xml", WORK / "back.txt"
    airport = busiest_airport(text)

    def options(command: str, source: Path) -> list[object]:
        return {
            "convert": ["--quiet", "-o", xml if source == text else back],
            "diff": [source],
            "extract": ["--quiet", "--airport", airport, "-o", WORK / "extract.txt"],
            "explain": ["--line", 100],
        }.get(command, [])

    print("| Command | Text, s | XML, s | Text, MB in all | XML, MB in all |")
    print("| --- | ---: | ---: | ---: | ---: |")
    for command in COMMANDS[: 1 if arguments.only_convert else None]:
        statuses = (0, 1) if command == "check" else (0,)
        one, other = (measure([*A424CONV, command, file, *options(command, file)], statuses) for file in (text, xml))
        print(f"| `{command}` | {one.seconds:.1f} | {other.seconds:.1f} | {one.total:.0f} | {other.total:.0f} |")
    if not filecmp.cmp(text, back, shallow=False):
        sys.exit("the text did not come back as it was")


if __name__ == "__main__":
    main()
