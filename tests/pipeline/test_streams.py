"""Any binary file is a source, whether or not it can seek."""

import gzip
import io
import os
import tarfile
import tempfile

import pytest
from support import KXMP, KXMP_XML, codes, convert, read

import a424conv

TEXT = KXMP.encode()


def piped(data):
    reading, writing = os.pipe()
    os.write(writing, data), os.close(writing)
    return open(reading, "rb")


def converted(stream):
    a424conv.convert(stream, target := io.BytesIO())
    return target.getvalue()


def test_gzip_over_a_pipe():
    with piped(gzip.compress(TEXT)) as pipe, gzip.open(pipe) as stream:
        assert converted(stream) == convert(TEXT)[0]


def test_a_member_of_a_tar_stream():
    packed, member = io.BytesIO(), tarfile.TarInfo("cycle.txt")
    member.size = len(TEXT)
    with tarfile.open(fileobj=packed, mode="w:gz") as archive:
        archive.addfile(member, io.BytesIO(TEXT))
    with piped(packed.getvalue()) as pipe, tarfile.open(fileobj=pipe, mode="r|gz") as archive:
        assert converted(archive.extractfile(archive.next())) == convert(TEXT)[0]


def test_a_raw_stream_that_gives_little_at_a_time():
    class Trickle(io.RawIOBase):
        def __init__(self, data):
            self.data = io.BytesIO(data)
            self.seek, self.tell, self.seekable = self.data.seek, self.data.tell, self.data.seekable

        def readinto(self, buffer):
            return self.data.readinto(memoryview(buffer)[:50])

    assert converted(Trickle(KXMP_XML)) == convert(KXMP_XML)[0]


def test_a_cut_off_gzip_stream():
    with pytest.raises(a424conv.DataError, match="it cannot be read: Compressed file ended") as caught:
        converted(gzip.GzipFile(fileobj=io.BytesIO(gzip.compress(TEXT)[:-20])))
    assert codes(caught.value) == ["unreadable-source"]


def test_a_closed_file_or_one_in_text_mode_is_a_usage_error():
    with tempfile.NamedTemporaryFile("w+") as file, pytest.raises(a424conv.UsageError, match="text mode"):
        converted(file)
    (closed := io.BytesIO()).close()
    with pytest.raises(a424conv.UsageError, match="the source is closed"):
        converted(closed)
    with pytest.raises(a424conv.UsageError, match="the target is closed"):
        a424conv.write(read(KXMP), closed)


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs a device that is always full")
@pytest.mark.parametrize("data", [TEXT, gzip.compress(TEXT)], ids=["plain", "packed"])
def test_lack_of_temporary_space_is_no_fault_of_the_source(data, monkeypatch):
    monkeypatch.setattr(tempfile, "TemporaryFile", lambda *arguments, **options: open("/dev/full", "w+b"))  # noqa: SIM115
    with pytest.raises(a424conv.DataError, match=r"a temporary file cannot be written.*TMPDIR") as caught:
        convert(data)
    assert codes(caught.value) == ["write-failed"]


def test_no_folder_for_temporary_files(monkeypatch):
    monkeypatch.setattr(tempfile, "tempdir", None)
    monkeypatch.setattr(tempfile, "_candidate_tempdir_list", list)
    with pytest.raises(a424conv.DataError) as caught:
        convert(TEXT)
    assert codes(caught.value) == ["write-failed"]
