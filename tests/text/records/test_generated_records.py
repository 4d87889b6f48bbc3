"""Valid records need no source notes, and any others still come back byte for byte."""

from hypothesis import given, settings
from hypothesis import strategies as st
from support import EVERY_LAYOUT, KXMP, assert_lossless, convert, put, text_of

LATITUDE, LONGITUDE = r"[NS][0-8]\d[0-5]\d[0-5]\d{3}", r"[EW](0\d|1[0-7])\d[0-5]\d[0-5]\d{3}"
POSITION, VARIATION = LATITUDE + LONGITUDE, r"[EW]0\d{3}"
COURSE, ELEVATION = r"([0-2]\d|3[0-5])\d\d", r"[01]\d{4}|-0\d\d[1-9]"
ALTITUDE = r"[0-4]\d{4}|FL[1-5]\d\d"


def name(width):
    return rf"[A-Z][A-Z0-9 /&'<-]{{{width - 1}}}"


#: By how a record of the example file starts: what chapter 5 allows from some of its columns on.
ALLOWED = {
    "SUSAD ": {23: r"11[0-7]\d[05]", 30: "[TLH]", 31: "[ WAB]", 33: POSITION, 56: POSITION, 75: VARIATION, 80: ELEVATION, 85: "[0-3]", 94: name(25)},
    "SUSADB": {23: r"0[2-9]\d\d[05]", 30: "[H ML]", 33: POSITION, 75: VARIATION, 94: name(30)},
    "SUSAEA": {27: "[CRW]", 31: "[BHL ]", 33: POSITION, 75: VARIATION, 85: "NAR|WGE", 99: name(25)},
    "SUSAER       V999        0010": {71: COURSE, 75: r"\d{4}", 84: ALTITUDE, 94: ALTITUDE},
    "SUSAP KXMPK1A": {23: r"[01]\d{4}", 28: r"\d{3}", 31: "[YN]", 32: "[HSWU]", 33: POSITION, 52: VARIATION, 57: ELEVATION, 62: r"[12]\d\d", 71: r"[01]\d{4}", 81: "[CMPJ]", 85: "[YN]", 94: name(30)},
    "SUSAP KXMPK1FR09   R      020": {44: "[LRE ]", 45: r"[1-9][1-9][12]| {3}", 71: COURSE, 75: r"\d{4}", 83: r"[-+ ]", 85: ALTITUDE, 103: r"-[2-6]\d\d"},
    "SUSAP KXMPK1FR09   R      010IFFIXK1PC2": {41: "[123STABWXZYVL]", 45: "[DM]", 50: r"(\d{4}| {4}){3}\d{4}"},
    "SUSAP KXMPK1G": {23: r"\d{5}", 28: COURSE, 33: POSITION, 52: r"\+\d{4}|-\d{3}[1-9]", 67: ELEVATION, 72: r"\d{4}", 78: r"\d{3}", 96: r"\d{3}"},
    "SUSAP KXMPK1I": {23: r"11[01][13579][05]", 33: POSITION, 52: COURSE, 84: r"0\d{3}", 88: r"[2-6]\d\d", 91: VARIATION},
    "SUSAUR": {52: " {19}", 71: r"\d{4}", 88: r"FL[1-5]\d\d|[0-4]\d{4}|UNLTD", 94: name(30)},
}  # fmt: skip
VALID = {
    start: st.fixed_dictionaries(
        {column: st.from_regex(f"(?a){pattern}", fullmatch=True) for column, pattern in patterns.items()}
    )
    for start, patterns in ALLOWED.items()
}


@settings(max_examples=40)
@given(st.fixed_dictionaries(VALID))
def test_valid_records_come_back_with_no_source_notes(columns):
    lines = KXMP.splitlines()
    for start, contents in columns.items():
        index = next(index for index, line in enumerate(lines) if line.startswith(start))
        lines[index] = put(lines[index], contents)
    text = text_of(*lines).encode()
    xml, report = convert(text, from_supplement=22)
    assert report.diagnostics == []
    assert b"<t:source" not in xml and b"<t:carried" not in xml
    assert convert(xml)[0] == text


LINES = EVERY_LAYOUT.splitlines()
SCRAWL = st.text("0123456789", min_size=1, max_size=6) | st.text(
    " ABCDEFGHLMNPRSTUWYZ019+-az.*", min_size=1, max_size=6
)
OVERWRITES = st.tuples(st.integers(0, len(LINES) - 1), st.integers(1, 132), SCRAWL)


@settings(max_examples=30)
@given(st.lists(OVERWRITES, min_size=30, max_size=80), st.sampled_from([None, "18", "20", "23"]))
def test_records_with_overwritten_columns_come_back(overwrites, supplement):
    lines = LINES.copy()
    for index, column, text in overwrites:
        lines[index] = put(lines[index], {column: text[: 133 - column]})
    assert assert_lossless("".join(line + "\n" for line in lines).encode(), from_supplement=supplement)
