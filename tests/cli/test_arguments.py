"""What people type: lists, letter case, slips, and --help."""

import shlex

import pytest
from support import KXMP, KXMP_XML, invoke

from a424conv.cli.app import app


@pytest.fixture
def call(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "in.txt").write_text(KXMP)
    (tmp_path / "long.xml").write_bytes(KXMP_XML.replace(b"EXAMPLE FIELD", b"X" * 31))
    return lambda line: invoke(*shlex.split(line), "-j1")


@pytest.mark.parametrize("command", ["extract in.txt", "minima in.txt", "diff in.txt long.xml"])
@pytest.mark.parametrize("airports", ["kxmp,", "KXMP, KXMP", "'KXMP KXMP'", "'KXMP;KXMP\r\n'"])
def test_a_list_of_airports_may_be_pasted(command, airports, call):
    assert call(f"{command} --airport {airports}").stdout == call(f"{command} --airport KXMP").stdout != ""


@pytest.mark.parametrize(
    "line",
    [
        "convert long.xml --strict --ignore value-lost,value-changed",
        "check in.txt --ignore sort-order,missing-record",
        "extract in.txt --near KXMP --within 2.5nm",
        "convert in.txt --to TEXT --supplement 23-DRAFT",
    ],
)
def test_lists_units_and_any_letter_case_are_taken(line, call):
    assert call(line).exit_code == 0


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("convert in.txt out.xml", "if out.xml is the target, write -o out.xml"),
        ("convert - in.txt -o out/", "standard input has no name"),
        ("extract in.txt --airport KXMP out.txt", "out.txt is one file too many"),
        ("export in.txt --airport KXMP long.xml -o out.gpkg", "long.xml is one file too many"),
        ("diff in.txt in.txt long.xml", "long.xml is one file too many"),
        ("extract in.txt --near KXMP --within 5km", "'5km' is no distance in nautical miles"),
        ("minima in.txt KXMP", "say --airport KXMP"),
        ("minima in.txt --airport ''", "named by its identifier"),
        ("extract in.txt --near N45.5 W120.2 --within 5", "quote a position that has blanks: 'N45.5 W120.2'"),
    ],
)
def test_a_slip_is_named(line, words, call):
    result = call(line)
    assert result.exit_code == 2
    assert words in result.stderr


@pytest.mark.parametrize("command", ["merge in.txt", "extract in.txt --airport KXMP"])
def test_a_target_that_is_named_like_a_map_gets_a_note(command, call):
    assert "despite its name; for map data, see `a424conv export`" in call(f"{command} -o out.geojson").stderr
    assert call(f"{command} -o out.txt").stderr == ""


def test_no_summary_of_a_command_is_cut_short():
    assert "..." not in invoke("--help").stdout.partition("Commands:")[2]


@pytest.mark.parametrize("command", [command.callback.__name__ for command in app.registered_commands])
def test_a_usage_line_marks_each_argument_once(command):
    usage = invoke(command, "--help").stdout.splitlines()[0]
    assert "[[" not in usage
    assert all(word.count("...") <= 1 for word in usage.split())
