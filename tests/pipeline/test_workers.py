"""The output does not depend on how the work is shared."""

import multiprocessing
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest
from support import KXMP, KXMP_XML, convert, many_airports, put, read

TEXT = many_airports(250)


@pytest.fixture(scope="module")
def xml():
    return convert(TEXT)[0]


def test_jobs_give_the_same_bytes_and_diagnostics():
    # The NDB is unreadable, which shows only in its own part, after others have referred to it.
    lines = TEXT.replace("XMP  K1D 0VY", "XM   K1DB0NY").splitlines()
    lines[1] = put(lines[1], {33: "N99"})
    text = "\n".join(reversed(lines))
    xml, report = convert(text)
    assert xml.count(b'<t:absent at="fixRef" section="DB"') == 250
    assert convert(text, jobs=3) == (xml, report)
    assert convert(xml, jobs=3) == convert(xml)
    assert convert(xml, jobs=2)[0].decode() == text


def test_workers_start_by_spawning(xml, tmp_path):
    (tmp_path / "a.txt").write_text(TEXT)
    (tmp_path / "b.txt").write_text(KXMP)
    (tmp_path / "spawning.py").write_text(
        "import multiprocessing, a424conv.cli\n"
        "if __name__ == '__main__':\n"
        "    multiprocessing.set_start_method('spawn')\n"
        "    a424conv.cli.main()\n"
    )
    for arguments in ("a.txt -o a.xml", "a.xml -o back.txt", "a.txt b.txt -o out"):
        subprocess.run([sys.executable, "spawning.py", "convert", "-j2", *arguments.split()], cwd=tmp_path, check=True)
    assert (tmp_path / "a.xml").read_bytes() == (tmp_path / "out/a.xml").read_bytes() == xml
    assert (tmp_path / "back.txt").read_text() == TEXT


def test_the_library_starts_no_process_unless_asked(xml, monkeypatch):
    def refuse(process):
        raise AssertionError("a process was started")

    monkeypatch.setattr(multiprocessing.process.BaseProcess, "start", refuse)
    assert len(read(TEXT).airports) == 250
    assert convert(xml)[0].decode() == TEXT
    with pytest.raises(AssertionError, match="a process was started"):
        convert(TEXT, jobs=2)


def test_threads_do_not_disturb_each_other():
    sources = [many_airports(20), KXMP_XML, KXMP] * 3
    with ThreadPoolExecutor(3) as pool:
        assert list(pool.map(convert, sources)) == list(map(convert, sources))
