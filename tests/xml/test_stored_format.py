"""XML that a release wrote opens, whole, in every later one. The samples are frozen: never write them anew."""

import pytest
from support import FIXTURES, codes, convert, read

SAMPLES = sorted((FIXTURES / "stored").glob("*/*.xml"))


@pytest.mark.parametrize("path", SAMPLES, ids=lambda path: f"{path.parent.name}/{path.stem}")
def test_a_stored_document_gives_the_text_that_it_came_from(path):
    stored, text = path.read_bytes(), path.with_suffix(".txt").read_bytes()
    assert convert(stored)[0] == text
    again, report = convert(stored, to="xml")
    assert codes(report) == []
    assert read(again) == read(stored)
    assert convert(again)[0] == text


def test_the_samples_hold_every_kind_of_note():
    stored = b"".join(path.read_bytes() for path in SAMPLES).decode()
    tags = "spelling unread restated continuations line copy carried header t:carried t:absent"
    assert [tag for tag in tags.split() if f"<{tag} " not in stored] == []
    assert "<convention>" in stored
