"""The info command on several files, and the function on a publication."""

import json

import pytest
from support import KXMP, KXMP_XML, invoke, read

import a424conv


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "in").mkdir()
    (tmp_path / "in/a.txt").write_text(KXMP)
    (tmp_path / "in/b.xml").write_bytes(KXMP_XML)
    (tmp_path / "empty").touch()


@pytest.mark.parametrize("files", [["in"], ["in/a.txt", "in/b.xml"]])
def test_each_file_is_named(files):
    alone = [f"File           {name}\n{invoke('info', name).stdout}" for name in ("in/a.txt", "in/b.xml")]
    assert invoke("info", *files).stdout == "\n".join(alone)


def test_a_bad_file_does_not_stop_the_others():
    result = invoke("info", "empty", "in", "--json")
    assert (result.exit_code, result.stderr) == (1, "error[unreadable-source]: empty: it is empty\n")
    assert [(entry["file"], entry["format"]) for entry in json.loads(result.stdout)] == [
        ("in/a.txt", "text"),
        ("in/b.xml", "xml"),
    ]


def test_a_missing_file_is_refused_before_any_work():
    result = invoke("info", "in", "missing")
    assert (result.exit_code, result.stdout) == (2, "")


def test_a_publication():
    summary = a424conv.info(read(KXMP))
    assert (summary.format, summary.supplement, summary.approaches_with_minima) == ("model", "22", 1)
    assert summary.records == a424conv.info("in/a.txt").records
