"""gzip and zip are told by content."""

import gzip
import io
import zipfile

import pytest
from support import KXMP, KXMP_XML, codes, convert

import a424conv
from a424conv.pipeline.files import open_source

TEXT = KXMP.encode()


def zipped(method=zipfile.ZIP_DEFLATED, **members):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", method) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return stream.getvalue()


OTHERS = {
    "Readme.pdf": b"%PDF-1.7\n" + bytes(range(256)),
    "Coverage.xlsx": zipped(**{"sheet1.xml": b"<worksheet/>"}),
    "Notes.txt": b"Some notes on this cycle\n",
    "meta.xml": b"<?xml version='1.0'?><metadata/>",
}


@pytest.mark.parametrize("source", [TEXT, KXMP_XML], ids=["text", "XML"])
@pytest.mark.parametrize(
    "pack",
    [
        gzip.compress,
        lambda data: zipped(only=data),
        lambda data: zipped(**OTHERS, **{"cycle/FAACIFP18": data, "__MACOSX/._FAACIFP18": b"\0\5"}),
        lambda data: gzip.compress(zipped(only=data)),
        lambda data: zipped(zipfile.ZIP_BZIP2, **OTHERS, only=data),
        lambda data: zipped(zipfile.ZIP_LZMA, **OTHERS, only=data),
    ],
    ids=["gzip", "zip", "zip with other files", "both", "bzip2", "LZMA"],
)
def test_a_packed_source_converts_like_the_plain_one(source, pack):
    assert convert(pack(source))[0] == convert(source)[0]


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (
            zipped(**OTHERS, north=TEXT, south=KXMP_XML),
            "several ARINC 424 files; unpack the one to convert: north, south",
        ),
        (zipped(**OTHERS), "no ARINC 424 file, only Readme.pdf, Coverage.xlsx"),
        (zipped(), "no ARINC 424 file"),
        (gzip.compress(TEXT)[:-20], "cannot be unpacked"),
        (zipped(only=TEXT)[:-30], "cannot be unpacked"),
    ],
    ids=["several", "none", "empty", "cut-off gzip", "cut-off zip"],
)
def test_an_unusable_archive_is_refused(data, words):
    with pytest.raises(a424conv.DataError, match=words) as caught:
        convert(data)
    assert codes(caught.value) == ["unreadable-source"]


@pytest.mark.parametrize("method", [zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED, zipfile.ZIP_BZIP2, zipfile.ZIP_LZMA])
def test_damage_anywhere_in_a_zip_is_refused_or_harmless(method):
    packed, refused = zipped(method, only=TEXT), 0
    for position in (*range(4, 60), *range(60, len(packed) - 80, 40), *range(len(packed) - 80, len(packed))):
        damaged = packed[:position] + bytes([packed[position] ^ 0xFF]) + packed[position + 1 :]
        try:
            with open_source(io.BytesIO(damaged), bool) as stream:
                assert stream.read() == TEXT
        except a424conv.DataError as error:
            assert codes(error) == ["unreadable-source"]
            refused += 1
    assert refused


def test_a_workbook_is_no_archive():
    workbook = zipped(**{"[Content_Types].xml": b"<Types/>", "xl/workbook.xml": b"<workbook/>"})
    with open_source(io.BytesIO(workbook), bool) as stream:
        assert stream.read() == workbook


def test_a_gz_target_is_compressed_reproducibly(tmp_path):
    for name in ("one.txt.gz", "other.txt.gz"):
        a424conv.convert(io.BytesIO(TEXT), tmp_path / name)
    packed = (tmp_path / "one.txt.gz").read_bytes()
    assert gzip.decompress(packed) == TEXT
    assert packed == (tmp_path / "other.txt.gz").read_bytes()
    assert packed[4:8] == bytes(4)  # RFC 1952: no time of modification
