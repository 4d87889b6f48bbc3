"""Seeded properties of a base, on documents that are built from the model's declarations."""

import pytest
from documents import publication
from support import convert, to_text, warned, write
from tool_calls import stream

from a424conv.basics.supplements import Supplement

SUPPLEMENTS = list(Supplement)


def onto(base, text, **options):
    return convert(text, base=stream(base), **{"to": "xml", **options})


def generated(seed):
    supplement = SUPPLEMENTS[seed % len(SUPPLEMENTS)]
    base = write(publication(seed, fullness=(0.2, 0.5, 0.8)[seed % 3]), "xml")[0].encode()
    return base, to_text(base, supplement=supplement)[0], supplement


@pytest.mark.parametrize("seed", range(21))
def test_with_no_edit_the_result_is_the_base(seed):
    base, text, _ = generated(seed)
    result, report = onto(base, text)
    assert result == convert(base, to="xml")[0]
    assert [one for one in report.diagnostics if one.code == "edit-applied"] == []
    assert [code for code in warned(report) if code.startswith("base")] == []
