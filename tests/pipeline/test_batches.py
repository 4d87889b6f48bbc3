"""Several sources into a folder."""

import gzip
import json
import os
import threading

import pytest
from support import KXMP, KXMP_XML, convert, invoke


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (inbox := tmp_path / "in").mkdir()
    (inbox / "north.txt").write_text(KXMP)
    (inbox / "south.xml.gz").write_bytes(gzip.compress(KXMP_XML))
    (inbox / "FAACIFP18").write_text(KXMP)
    (inbox / ".hidden").write_text("not data")
    return inbox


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
    diagnostics = json.loads((tmp_path / "r.json").read_text())["diagnostics"]
    assert [(entry["file"], entry["code"]) for entry in diagnostics if entry["severity"] != "info"] == [
        ("in/bad.xml", "malformed-xml")
    ]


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


@pytest.mark.parametrize("others", [[], ["in/north.txt"]])
def test_a_pipe_goes_into_a_folder(folder, tmp_path, others):
    os.mkfifo(pipe := tmp_path / "piped")
    threading.Thread(target=pipe.write_bytes, args=(KXMP_XML,), daemon=True).start()
    assert invoke("convert", "piped", *others, "-o", "out/", "--jobs", 1).exit_code == 0
    assert written(tmp_path)["piped.txt"] == convert(KXMP_XML)[0]


@pytest.mark.parametrize(
    ("call", "words"),
    [
        ("in -o out --base other.xml", "--base is the original of one source"),
        ("in -o out --minima-from -", "must be a file, not a pipe"),
        ("in -o out --minima-from missing.csv", "cannot read missing.csv"),
        ("in -o out --minima-from other.xml --no-minima", "both left out and taken"),
        ("- --minima-from -", "can be read only once"),
        ("in/north.txt -o other.xml --base other.xml", "other.xml is its own source"),
        ("in/north.txt -o other.xml --minima-from other.xml", "other.xml is its own source"),
        ("in/north.txt --report other.xml --minima-from other.xml", "would overwrite a source"),
    ],
)
def test_a_base_or_minima_that_cannot_serve_are_refused_before_any_work(folder, tmp_path, call, words):
    (tmp_path / "other.xml").write_bytes(KXMP_XML)
    result = invoke("convert", *call.split())
    assert result.exit_code == 2
    assert words in result.stderr
    assert not (tmp_path / "out").exists()
    assert (tmp_path / "other.xml").read_bytes() == KXMP_XML
