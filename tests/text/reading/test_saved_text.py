"""Text as it is really saved gives the same standard elements as the clean file, and its own bytes back."""

import pytest
from lxml import etree
from support import KXMP, bare, codes, convert, kxmp_record, put, read, to_xml

LINES = KXMP.splitlines()
AIRPORT = kxmp_record("SUSAP KXMPK1A")
HEADER = "HDR01EXAMPLE.TXT    001P013200000242601  22-JAN-202600:00:00".ljust(124) + "0BADC0DE"


def joined(lines, end="\n"):
    return "".join(line + end for line in lines)


def elements(data):
    return [etree.tostring(child) for child in bare(to_xml(data)[0])]


def assert_comes_back(data):
    xml, report = convert(data)
    assert convert(xml)[0] == data
    return report


def with_name(name, width=30):
    return KXMP.replace("EXAMPLE FIELD".ljust(30), name.ljust(width))


FORMS = {
    "CRLF": (joined(LINES, "\r\n"), []),
    "CR": (joined(LINES, "\r"), []),
    "mixed line ends": ("".join(line + ("\n", "\r\n", "\r")[i % 3] for i, line in enumerate(LINES)), []),
    "blocks": (joined(LINES, ""), []),
    "blocks after a header": (joined([HEADER, *LINES], ""), []),
    "no final line end": (KXMP[:-1], []),
    "Ctrl-Z": (joined(LINES, "\r\n") + "\x1a", []),
    "Ctrl-Z and no final line end": (KXMP[:-1] + "\x1a", []),
    "UTF-8 mark": ("\ufeff" + KXMP, []),
    "UTF-16": (("\ufeff" + joined(LINES, "\r\n")).encode("utf-16-le"), []),
    "UTF-16, big-endian": (("\ufeff" + KXMP).encode("utf-16-be"), []),
    "UTF-16 without a mark": (KXMP.encode("utf-16-le"), []),
    "blanks added": (joined(line + "    " for line in LINES), []),
    "blanks added to some": (joined(line + " " * (i % 3) for i, line in enumerate(LINES)), []),
    "blank record numbers": (joined(put(line, {124: "     "}) for line in LINES), []),
    "letters for record numbers": (joined(put(line, {124: f"A{i:03} "}) for i, line in enumerate(LINES)), []),
    "empty lines": ("\n" + KXMP.replace("\n", "\n\n", 1) + "   \n", ["empty-line"] * 3),
    "titles": ("Navigation data for KXMP\n" + KXMP + "End of file\n", ["not-a-record"] * 2),
    "tape labels": (joined(["VOL1000001".ljust(132), "HDR1EXAMPLE".ljust(132), *LINES, "EOF1".ljust(132)]), ["not-a-record"] * 3),
    "non-standard header": ("HDR EXAMPLE DATA 2601\n" + KXMP, ["not-a-record"]),
    "repeated record": (KXMP.replace(AIRPORT, f"{AIRPORT}\n{AIRPORT}"), ["repeated-record"]),
    "joined to itself": (KXMP * 2, ["repeated-record"] * len(LINES)),
    "two files joined": (joined([HEADER, *LINES[:5], HEADER, *LINES[5:]]), ["not-a-record"]),
    "joined without a line end": (joined(LINES[:5])[:-1] + joined(LINES[5:]), ["joined-lines"]),
    "joined with their marks": (f"\ufeff{joined(LINES[:5])}\x1a\ufeff{joined(LINES[5:])}\x1a", ["joined-lines"]),
    "reversed": (joined(reversed(LINES)), []),
    "lower-case codes": (KXMP.replace("SUSAP KXMPK1A", "susap KXMPk1a").replace("072YHN4530", "072yhn4530").replace("010TF", "010tf"), []),
}  # fmt: skip


@pytest.mark.parametrize("name", FORMS)
def test_form(name):
    text, expected = FORMS[name]
    data = text.encode() if isinstance(text, str) else text
    assert codes(assert_comes_back(data)) == expected
    if name == "reversed":  # features, and lines of minima, keep the order of the file
        assert sorted(b"".join(elements(data))) == sorted(b"".join(elements(KXMP)))
    else:
        assert elements(data) == elements(KXMP)


def test_blank_cycles_give_empty_elements_and_unknown_dates():
    data = joined(line[:123].rstrip() for line in LINES).encode()
    assert codes(assert_comes_back(data)) == ["unknown-dates"]
    root = to_xml(data)[0]
    assert {element.text for element in root.iter("cycleDate")} == {None}
    assert root.get("startOfValidity") == "1970-01-01T00:00:00Z"
    assert root.findtext(".//airport/name") == "EXAMPLE FIELD"


@pytest.mark.parametrize(
    ("data", "expected"),
    [
        (with_name("ZÜRICH ÉST").encode("windows-1252"), ["encoding-assumed"]),
        (with_name("ZÜRICH ÉST").encode(), []),
        (with_name("ZÜRICH ÉST", 28).encode(), []),
        (with_name("ZÜRICH ÉST").encode("utf-16"), []),
    ],
    ids=["Windows-1252", "UTF-8 in characters", "UTF-8 in bytes", "UTF-16"],
)
def test_letters_beyond_ascii(data, expected):
    assert codes(assert_comes_back(data)) == expected
    airport = read(data).airport("KXMP")
    assert (airport.name, airport.cycle_date) == ("ZÜRICH ÉST", "2601")


@pytest.mark.parametrize("character", [b"\x00", b"\x01", b"\x0b", b"\x0c", b"\x1a", b"\x1b", b"\x7f", b"\x81"])
def test_control_characters_survive(character):
    data = KXMP.encode().replace(b"EXAMPLE FIELD", b"EXAMPLE" + character + b"FIELD")
    unreadable = [
        diagnostic for diagnostic in assert_comes_back(data).diagnostics if diagnostic.code == "unreadable-field"
    ]
    assert [(diagnostic.line, diagnostic.columns) for diagnostic in unreadable] == [(6, (94, 123))]


def test_a_no_break_space_does_not_become_part_of_an_identifier():
    data = KXMP.replace("XM    K1", "XM\xa0\xa0  K1").encode()
    assert [(diagnostic.code, diagnostic.line) for diagnostic in assert_comes_back(data).diagnostics] == [
        ("incomplete-record", 2)
    ]
    assert read(data).enroute_ndbs == []


def test_markup_in_a_name_stays_text():
    data = with_name('<a>&amp; ]]> "B" \\u0041').encode()
    assert codes(assert_comes_back(data)) == []
    assert to_xml(data)[0].findtext(".//airport/name") == '<a>&amp; ]]> "B" \\u0041'


RUNWAY = kxmp_record("SUSAP KXMPK1G")


@pytest.mark.parametrize(
    "line",
    [
        " " + RUNWAY,
        RUNWAY[:30] + " " + RUNWAY[30:],
        RUNWAY[:19] + RUNWAY[20:],
        RUNWAY[:21] + " " + RUNWAY[21:122] + RUNWAY[123:],
        RUNWAY[:55] + RUNWAY[56:123] + " " + RUNWAY[123:],
        RUNWAY[:52] + "\t" + RUNWAY[60:],
        put(RUNWAY, {55: "\t"}),
    ],
    ids=["indented", "longer", "shorter", "right within its width", "left within its width", "tab for blanks", "tab"],
)
def test_a_shifted_line_is_carried_unread(line):
    data = KXMP.replace(RUNWAY, line).encode()
    diagnostics = assert_comes_back(data).diagnostics
    assert [(diagnostic.code, diagnostic.line) for diagnostic in diagnostics if diagnostic.line == 21] in (
        [("shifted-line", 21)],
        [("incomplete-record", 21)],
    )
    assert read(data).airport("KXMP").runways == []
