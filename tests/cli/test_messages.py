"""Diagnostics as a person reads them."""

from a424conv.cli.messages import paragraphs
from a424conv.diagnostics import Problem


def unreadable(*messages, **place):
    return [Problem.UNREADABLE_FIELD(message, line=line, **place) for line, message in enumerate(messages, 1)]


def test_examples_differ_in_their_field_before_they_differ_in_value():
    diagnostics = unreadable(*["Surface 'X' is odd"] * 4, "Surface 'Y' is odd", "Width 7 is odd", "Width 8 is odd", "Datum 'Q' is odd")  # fmt: skip
    assert list(paragraphs(diagnostics))[1:] == [
        "  line 1: Surface 'X' is odd (4 times)",
        "  line 6: Width 7 is odd",
        "  line 8: Datum 'Q' is odd",
        "  and 5 more; --report lists all",
    ]


def test_the_commonest_values_of_one_field_are_shown():
    diagnostics = unreadable(*(f"Surface {letter!r} is odd" for letter in "AAABCDD"))
    assert list(paragraphs(diagnostics))[1:4] == [
        "  line 1: Surface 'A' is odd (3 times)",
        "  line 4: Surface 'B' is odd",
        "  line 6: Surface 'D' is odd (2 times)",
    ]


def test_one_message_is_repeated_only_for_another_element():
    same = ["Surface 'X' is odd"] * 5
    assert list(paragraphs(unreadable(*same)))[1:] == [
        "  line 1: Surface 'X' is odd",
        "  and 4 more; --report lists all",
    ]
    assert list(paragraphs(unreadable(*same, key="KXMP") + unreadable(*same, key="KXFE")))[1:3] == [
        "  line 1: KXMP: Surface 'X' is odd",
        "  line 1: KXFE: Surface 'X' is odd",
    ]


def test_a_few_are_all_shown():
    assert list(paragraphs(unreadable("odd", "odd")))[1:] == ["  line 1: odd", "  line 2: odd"]


def test_errors_come_first_and_information_is_not_shown():
    diagnostics = [Problem.EMPTY_LINE("empty"), *unreadable("odd"), Problem.STRICT("nothing is written")]
    assert list(paragraphs(diagnostics)) == [
        "error[strict]: nothing is written",
        "warning[unreadable-field]: line 1: odd",
    ]
