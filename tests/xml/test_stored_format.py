"""XML that a release wrote opens, whole, in every later one. The samples are frozen: never write them anew."""

import pytest
from support import FIXTURES, KXMP, codes, convert, read

import a424conv
from a424conv.xml.migration import VERSION

SAMPLES = sorted((FIXTURES / "stored").glob("*/*.xml"))


@pytest.mark.parametrize("path", SAMPLES, ids=lambda path: f"{path.parent.name}/{path.stem}")
def test_a_stored_document_gives_the_text_that_it_came_from(path):
    stored, text = path.read_bytes(), path.with_suffix(".txt").read_bytes()
    assert convert(stored)[0] == text
    again, report = convert(stored, to="xml")
    assert set(codes(report)) <= {"doubtful-value"}  # an invented time zone that does not fit its port
    assert read(again) == read(stored)
    assert convert(again)[0] == text
    assert f'<t:file version="{VERSION}"'.encode() in again


@pytest.mark.parametrize("version", range(1, VERSION + 1))
def test_each_version_has_samples_with_every_kind_of_note(version):
    stored = b"".join(path.read_bytes() for path in SAMPLES if path.parent.name == f"text-{version}").decode()
    tags = "spelling unread restated continuations line copy carried header t:carried t:absent"
    assert [tag for tag in tags.split() if f"<{tag} " not in stored] == []
    assert "<convention>" in stored


def test_a_later_version_is_refused():
    stored = convert(KXMP)[0].replace(f'<t:file version="{VERSION}"'.encode(), b'<t:file version="99"')
    with pytest.raises(a424conv.DataError, match="needs a later release"):
        read(stored)
