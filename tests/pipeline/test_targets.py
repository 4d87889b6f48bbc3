"""A target gets all of one output, and keeps what its owner has set."""

import io
import json
import os
import stat
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest
from support import KXMP, codes, convert, invoke, read

import a424conv
from a424conv.pipeline.files import open_target


def mode_of(path):
    return stat.S_IMODE(path.stat().st_mode)


def put_into(target, content=b"new"):
    with open_target(target) as stream:
        stream.write(content)


class Sipping(io.RawIOBase):
    """A raw stream that takes `most` bytes at a time."""

    def __init__(self, most):
        self.most, self.taken = most, b""

    def write(self, data):
        self.taken += data[: self.most]
        return min(len(data), self.most)


def test_a_raw_stream_gets_everything():
    a424conv.write(read(KXMP), target := Sipping(100), to="text")
    assert target.taken.decode() == KXMP


def test_a_stream_that_takes_nothing_fails():
    with pytest.raises(a424conv.DataError) as caught:
        a424conv.write(read(KXMP), Sipping(0))
    assert codes(caught.value) == ["write-failed"]


def test_a_writer_need_not_say_how_much_it_took():
    class Collector(list):
        write = list.append

    put_into(collector := Collector())
    assert collector == [b"new"]


def test_a_buffered_pipe_that_does_not_block_gets_everything():
    reading, writing = os.pipe()
    os.set_blocking(writing, False)
    content = bytes(range(256)) * 2000
    with open(reading, "rb") as source, ThreadPoolExecutor() as pool:
        received = pool.submit(source.read)
        with open(writing, "wb") as target:
            put_into(target, content)
        assert received.result() == content


def test_the_library_writes_the_report_though_the_reader_has_gone(tmp_path):
    reading, writing = os.pipe()
    os.close(reading)
    with open(writing, "wb", buffering=0) as pipe, pytest.raises(BrokenPipeError):
        a424conv.convert(io.BytesIO(b"Title\n" + KXMP.encode()), pipe, report=tmp_path / "r.json")
    assert json.loads((tmp_path / "r.json").read_text())["diagnostics"][0]["code"] == "not-a-record"


def test_two_writers_with_one_process_id_do_not_mix(tmp_path):
    target = tmp_path / "out.xml"
    with open_target(target) as first:
        first.write(b"the first, which is longer"), first.flush()
        put_into(target, b"the second")
        assert target.read_bytes() == b"the second"
    assert target.read_bytes() == b"the first, which is longer"
    assert list(tmp_path.iterdir()) == [target]


@pytest.mark.parametrize("mode", [0o600, 0o640, 0o444, 0o666])
def test_a_partial_file_is_no_more_readable_than_its_target(mode, tmp_path):
    (target := tmp_path / "out.xml").touch()
    target.chmod(mode)
    with open_target(target):
        assert [mode_of(path) for path in tmp_path.glob(".*")] == [0o600]
    assert mode_of(target) == mode


def test_a_new_target_follows_the_umask(tmp_path):
    before = os.umask(0o027)
    try:
        put_into(tmp_path / "out.xml")
    finally:
        os.umask(before)
    assert mode_of(tmp_path / "out.xml") == 0o640


@pytest.mark.skipif(os.geteuid() != 0, reason="only root may give a file away")
@pytest.mark.parametrize("may_chown", [True, False])
def test_the_owner_stays_or_else_the_group_loses_its_rights(may_chown, tmp_path, monkeypatch):
    def refuse(*arguments):
        raise PermissionError

    (target := tmp_path / "out.xml").touch()
    target.chmod(0o664), os.chown(target, 1234, 5678)
    if not may_chown:
        monkeypatch.setattr(os, "fchown", refuse)
    put_into(target)
    expected = (1234, 5678, 0o664) if may_chown else (0, os.getegid(), 0o644)
    assert (target.stat().st_uid, target.stat().st_gid, mode_of(target)) == expected


def test_a_link_stays_a_link(tmp_path):
    (link := tmp_path / "current.xml").symlink_to("2601.xml")
    put_into(link)
    assert link.is_symlink() and (tmp_path / "2601.xml").read_bytes() == b"new"


@pytest.mark.parametrize(
    "stem", ["a" * 251, "я" * 125, "航" * 83, "\U0001f6eb" * 62, "\udcff" * 251], ids=lambda stem: ascii(stem[0])
)
def test_the_longest_names(stem, tmp_path):
    a424conv.convert(io.BytesIO(KXMP.encode()), target := tmp_path / f"{stem}.xml")
    assert target.read_bytes() == convert(KXMP)[0]


@pytest.mark.parametrize("name", ["a" * 300, "loop", "a\0b"], ids=["too long", "a loop", "a zero byte"])
def test_an_impossible_name_is_a_usage_error(name, tmp_path):
    (tmp_path / "loop").symlink_to("loop")
    with pytest.raises(a424conv.UsageError, match="cannot write"):
        a424conv.convert(io.BytesIO(KXMP.encode()), tmp_path / name)
    with pytest.raises(a424conv.UsageError, match="cannot read"):
        a424conv.convert(tmp_path / name, io.BytesIO(), report=tmp_path / "r.json")


@pytest.mark.parametrize(
    "call",
    [
        "convert locked -o out",
        "convert locked/a.txt -o out/",
        "convert a.txt -o locked/a.xml",
        "convert a.txt -o locked/out/",
        "convert a.txt -o a.xml --report locked/r.json",
        "check locked",
        "info locked",
    ],
)
def test_a_folder_that_cannot_be_entered(call, tmp_path, monkeypatch):
    # Permissions do not hold root back, so the system's refusal is played.
    def guarded(function):
        def refusing(path, *arguments, **options):
            if Path(path).parts[:1] == ("locked",) and (function.__name__ != "stat" or len(Path(path).parts) > 1):
                raise PermissionError(13, "Permission denied", str(path))
            return function(path, *arguments, **options)

        return refusing

    monkeypatch.chdir(tmp_path)
    (tmp_path / "locked").mkdir(), (tmp_path / "a.txt").write_text(KXMP)
    with monkeypatch.context() as patch:
        for name in ("stat", "listdir", "scandir", "mkdir"):
            patch.setattr(os, name, guarded(getattr(os, name)))
        result = invoke(*call.split())
    assert result.exit_code == 2
    assert "locked" in result.stderr and "Permission denied" in result.stderr
