"""A line is set aside only if its columns have shifted, and a file that is cut short is noticed."""

import pytest
from support import KXMP, KXMP_XML, codes, kxmp_record, put, to_text, to_xml

FIX = kxmp_record("SUSAEA")


def fixes(*numbers):
    return "".join(put(FIX, {14: f"XQ00{index}", 124: number}) + "\n" for index, number in enumerate(numbers))


@pytest.mark.parametrize(
    "numbers",
    [
        ("33331", "33333", "33334"),
        ("00000", "00000", "00000"),
        ("00125", "10012", "00013"),
        ("00003", "00002", "00001"),
        ("00001", "     ", "A0003"),
    ],
)
def test_file_record_numbers_need_not_be_consecutive(numbers):  # 5.31
    root, report = to_xml(fixes(*numbers))
    assert (len(root.findall(".//waypoint")), codes(report)) == (3, [])
    assert to_text(root)[0] == fixes(*numbers)


def test_a_record_with_a_column_too_many_is_set_aside():
    first, second, third = fixes("00001", "00002", "00003").splitlines(keepends=True)
    root, report = to_xml(first + second[:20] + " " + second[20:] + third)
    assert (len(root.findall(".//waypoint")), codes(report)) == (2, ["shifted-line"])


def test_fewer_records_than_the_header_counts_is_a_warning():  # 6.2.1
    lines = to_text(KXMP_XML)[0].splitlines(keepends=True)
    assert codes(to_xml("".join(lines))[1]) == []
    [warning] = to_xml("".join(lines[:-1]))[1].warnings
    assert (warning.code, warning.line) == ("header-count", 1)
    assert str(len(KXMP.splitlines()) - 1) in warning.message
