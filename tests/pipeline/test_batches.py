"""Several sources into a folder."""

import gzip
import json

import pytest
from support import KXMP, KXMP_XML, convert, invoke


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (own := tmp_path / "in").mkdir()
    (own / "north.txt").write_text(KXMP)
    (own / "south.xml.gz").write_bytes(gzip.compress(KXMP_XML))
    (own / "FAACIFP18").write_text(KXMP)
    (own / ".hidden").write_text("not data")
    return own


def written(tmp_path):
    return {path.name: path.read_bytes() for path in (tmp_path / "out").iterdir()}


@pytest.mark.parametrize("jobs", [1, 2])
def test_each_file_of_a_folder_goes_to_the_other_format(folder, tmp_path, jobs):
    result = invoke("convert", "in", "-o", "out", "--jobs", jobs)
    assert (result.exit_code, result.stderr) == (0, "")
    xml = convert(KXMP)[0]
    assert written(tmp_path) == {"north.xml": xml, "FAACIFP18.xml": xml, "south.txt": convert(KXMP_XML)[0]}


@pytest.mark.parametrize("jobs", [1, 2])
def test_a_bad_file_does_not_stop_the_others(folder, tmp_path, jobs):
    (folder / "bad.xml").write_bytes(KXMP_XML[:900])
    result = invoke("convert", "in", "-o", "out", "--to", "text", "--jobs", jobs, "--report", "r.json")
    assert result.exit_code == 1
    assert result.stderr.splitlines()[-1] == "1 of 4 files failed: in/bad.xml"
    assert written(tmp_path).keys() == {"north.txt", "south.txt", "FAACIFP18.txt"}
    found = json.loads((tmp_path / "r.json").read_text())["diagnostics"]
    assert [(own["file"], own["code"]) for own in found] == [("in/bad.xml", "malformed-xml")]


def test_one_source_goes_into_a_folder_too(folder, tmp_path):
    assert invoke("convert", "in/north.txt", "-o", "out/").exit_code == 0
    assert written(tmp_path).keys() == {"north.xml"}


def test_sources_that_would_share_a_target_are_refused_before_any_work(folder, tmp_path):
    (folder / "north.dat").write_text(KXMP)
    result = invoke("convert", "in", "-o", "out")
    assert result.exit_code == 2
    assert "in/north.dat and in/north.txt would share the target out/north.xml" in result.stderr
    assert not (tmp_path / "out").exists()


def test_a_target_that_is_a_source_is_refused_before_any_work(folder):
    before = sorted(folder.iterdir())
    result = invoke("convert", "in", "-o", "in", "--to", "text")
    assert result.exit_code == 2
    assert "in/north.txt is itself a source" in result.stderr
    assert sorted(folder.iterdir()) == before
