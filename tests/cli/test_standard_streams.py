"""Standard output gets everything or the command fails, and a reader that leaves changes no outcome."""

import json
import os
import resource
import subprocess
import sys
import time
from contextlib import contextmanager

import pytest
from support import FIXTURES, KXMP, convert, many_airports, run

SOURCE = FIXTURES / "kxmp.txt"
UNBUFFERED = os.environ | {"PYTHONUNBUFFERED": "1"}
PRINTING = {
    "convert": ["convert", SOURCE],
    "info": ["info", SOURCE],
    "info as JSON": ["info", SOURCE, "--json"],
    "check": ["check", SOURCE],
    "diff": ["diff", SOURCE, FIXTURES / "kxfe.txt"],
    "explain": ["explain", SOURCE, "--line", "1"],
    "help": ["--help"],
}


def run_with(*arguments, **streams):
    return run(*arguments, capture_output=False, **{"stderr": subprocess.PIPE, **streams})


@contextmanager
def closed_pipe():
    reading, writing = os.pipe()
    os.close(reading)
    with open(writing, "wb") as pipe:
        yield pipe


@pytest.fixture
def titled(tmp_path, monkeypatch):
    """A source that gives one warning, in the working folder."""
    monkeypatch.chdir(tmp_path)
    (tmp_path / "titled.txt").write_text("Title\n" + KXMP)
    return tmp_path / "titled.txt"


def reported(path):
    diagnostics = json.loads(path.read_text())["diagnostics"]
    return [diagnostic["code"] for diagnostic in diagnostics if diagnostic["severity"] != "info"]


def test_pipes_that_do_not_block_carry_everything():
    text = many_airports(40)
    (source, feeding), (reading, target) = os.pipe(), os.pipe()
    os.set_blocking(source, False), os.set_blocking(target, False)
    command = [sys.executable, "-m", "a424conv", "convert", "-", "-j1"]
    with subprocess.Popen(command, stdin=source, stdout=target, env=UNBUFFERED) as process:
        os.close(source), os.close(target)
        with open(feeding, "w") as feed:
            # More than a pipe holds, so the command is reading by the time of the pause.
            feed.write(text[:-1000]), feed.flush(), time.sleep(0.3), feed.write(text[-1000:])
        with open(reading, "rb") as output:
            assert output.read() == convert(text)[0]
    assert process.returncode == 0


def test_a_size_limit_on_unbuffered_output_fails(tmp_path):
    (log := tmp_path / "log").write_bytes(bytes(99_000))
    with log.open("ab") as output:
        done = run_with(
            "convert", SOURCE, stdout=output, env=UNBUFFERED,
            preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (100_000, 100_000)),
        )  # fmt: skip
    assert (done.returncode, done.stderr) == (
        1,
        b"error[write-failed]: <stdout>: it cannot be written: File too large\n",
    )


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs a device that is always full")
@pytest.mark.parametrize("name", PRINTING)
def test_standard_output_on_a_full_disk(name):
    with open("/dev/full", "wb") as full:
        done = run_with(*PRINTING[name], stdout=full)
    assert done.returncode == 1
    assert done.stderr == b"error[write-failed]: <stdout>: it cannot be written: No space left on device\n"


@pytest.mark.parametrize("name", ["convert", "info"])
def test_no_standard_output_at_all(name):
    done = run_with(*PRINTING[name], preexec_fn=lambda: os.close(1))
    assert done.returncode == 1
    assert done.stderr == b"error[write-failed]: <stdout>: it cannot be written: Bad file descriptor\n"


def test_no_standard_input_at_all():
    done = run("convert", "-", preexec_fn=lambda: os.close(0))
    assert done.returncode == 1
    assert done.stderr == b"error[unreadable-source]: <stdin>: it cannot be read: Bad file descriptor\n"


def test_a_conversion_into_a_file_needs_no_standard_stream(titled):
    done = run("convert", titled, "-o", "out.xml", preexec_fn=lambda: os.closerange(0, 3))
    assert done.returncode == 0
    assert titled.with_name("out.xml").read_bytes() == convert(titled.read_text())[0]


@pytest.mark.parametrize(("options", "status"), [([], 0), (["--strict"], 1)])
def test_a_closed_standard_error_changes_no_outcome(titled, options, status):
    with closed_pipe() as pipe:
        done = run_with("convert", titled, "-o", "out.xml", "--report", "r.json", *options, stdout=pipe, stderr=pipe)
    assert done.returncode == status
    assert titled.with_name("out.xml").exists() == (status == 0)
    assert reported(titled.with_name("r.json")) == ["not-a-record", "strict"][: status + 1]


def test_a_closed_reader_of_the_report_changes_no_outcome(titled):
    with closed_pipe() as pipe:
        assert run_with("convert", titled, "--strict", "--report", "/dev/stderr", stderr=pipe).returncode == 1


@pytest.mark.parametrize("target", ["-", "/dev/stdout"])
def test_a_closed_standard_output_does_not_skip_the_report(titled, target):
    with closed_pipe() as pipe:
        assert run_with("convert", titled, "-o", target, "--report", "r.json", stdout=pipe).returncode == 0
    assert reported(titled.with_name("r.json")) == ["not-a-record"]


def test_a_closed_standard_output_keeps_the_verdict():
    with closed_pipe() as pipe:
        done = run_with(*PRINTING["diff"], stdout=pipe)
    assert (done.returncode, done.stderr) == (1, b"")


@pytest.mark.parametrize(("target", "report"), [("/dev/stdout", "/dev/stderr"), ("/dev/fd/1", "/dev/fd/2")])
def test_a_descriptor_is_written_to_and_not_replaced(target, report, tmp_path):
    (log := tmp_path / "log").write_text("earlier\n")
    with log.open("ab") as output:
        done = run_with(
            "convert", SOURCE, "--to", "text", "-o", target, "--report", report, stdout=output, stderr=output
        )
    written, brace, rest = log.read_text().partition("{")
    assert (done.returncode, written) == (0, "earlier\n" + KXMP)
    assert json.loads(brace + rest) == {"diagnostics": []}
