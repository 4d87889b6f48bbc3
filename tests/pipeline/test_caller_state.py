"""Neither the caller's decimal context nor an earlier call changes any data."""

import datetime
import decimal
import re
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest
from support import EVERY_LAYOUT, FIXTURES, KXMP_XML, bare, read, to_xml, write

from a424conv.basics.memos import Memo, per_thread
from a424conv.model.declare import members

# In a process of its own, since memos that are already filled would hide a fault, and imports compute too.
PROGRAM = """
import decimal, io, sys
if sys.argv[2] == "hostile":
    for context in decimal.DefaultContext, decimal.getcontext():
        context.prec, context.rounding, context.capitals = 2, decimal.ROUND_UP, 0
        context.traps.update(dict.fromkeys(context.traps, True))
before = repr(decimal.getcontext())
import a424conv

source = sys.argv[1]
publication = a424conv.read(source)
print(publication, a424conv.check(source), a424conv.explain(source, line=3), a424conv.diff(source, sys.argv[3]))
print(a424conv.recode_final_end_points(publication, 1), publication)
for to in "xml", "text":
    print(a424conv.write(publication, target := io.BytesIO(), to=to), target.getvalue())
assert repr(decimal.getcontext()) == before
"""


def test_public_calls_under_a_hostile_context():
    plain, hostile = (
        subprocess.run(
            [sys.executable, "-c", PROGRAM, FIXTURES / "every-layout.txt", kind, FIXTURES / "kxfe.txt"],
            capture_output=True,
            text=True,
        )
        for kind in ("plain", "hostile")
    )
    assert hostile.returncode == 0, hostile.stderr
    assert plain.stdout.split() == hostile.stdout.split()


def objects_in(item):
    yield item
    for name, member in members(type(item)).items():
        if member.is_complex and (value := getattr(item, name)) is not None:
            for inner in value if member.is_list else [value]:
                yield from objects_in(inner)


def test_every_computed_property_of_the_model():
    properties = [
        (item, name)
        for item in objects_in(read(EVERY_LAYOUT))
        for name in dir(item)
        if isinstance(getattr(type(item), name, None), property)
    ]
    assert {"degrees", "feet"} <= {name for _, name in properties}
    expected = [getattr(*entry) for entry in properties]
    with decimal.localcontext(prec=2, traps=[decimal.Rounded]):
        assert [getattr(*entry) for entry in properties] == expected


def test_equal_moments_keep_their_zones():
    for moment in "2026-01-02T12:00:00Z", "2026-01-02T14:00:00+02:00":
        source = re.sub(b'creationDateTime="[^"]*"', f'creationDateTime="{moment}"'.encode(), KXMP_XML)
        assert to_xml(source)[0].get("creationDateTime") == moment


def test_equal_times_of_operation_keep_their_zones():
    root = bare(to_xml(EVERY_LAYOUT)[0])
    for written in "12:00:00Z", "14:00:00+02:00", "07:00:00-05:00", "12:00:00Z":
        for time in root.iterfind("airspaces//timesOfOperation//time"):
            time.text = written
        assert {time.text[:8] for time in to_xml(root)[0].iterfind("airspaces//timesOfOperation//time")} == {
            written[:8]
        }


def test_equal_numbers_keep_their_digits():
    for written in "109.5", "109.50", "109.500":
        source = re.sub(b"(<frequencyValue>)[^<]*", rb"\g<1>" + written.encode(), KXMP_XML)
        assert {frequency.text for frequency in to_xml(source)[0].iter("frequencyValue")} == {written}


def equals_of(number):
    """Numbers that a dictionary cannot tell from `number`."""
    exact = decimal.Decimal(number)
    yield from (exact.normalize(), exact + decimal.Decimal("0.000000"), *([exact.copy_negate()] if exact == 0 else []))
    yield from [int(exact)] if exact == int(exact) else []


@pytest.mark.parametrize("supplement", ["18", "23"])
def test_the_text_of_a_field_depends_on_a_numbers_value_alone(supplement, monkeypatch):
    """The text writer remembers the text of each field by its value, which is sound only so."""
    compared = set()

    def outcome(compute, key):
        try:
            return compute(key)
        except ValueError:
            return None

    class Auditing(Memo):
        def __missing__(self, key):
            values = key if isinstance(key, tuple) else (key,)
            for index, value in enumerate(values):
                assert not isinstance(value, datetime.time | datetime.datetime)
                for number in (value, 0) if isinstance(value, decimal.Decimal) else ():
                    keys = [(*values[:index], equal, *values[index + 1 :]) for equal in equals_of(number)]
                    texts = {outcome(self.compute, equal if values is key else equal[0]) for equal in keys}
                    assert len(texts) == 1, keys
                    compared.add(self.compute)
            return super().__missing__(key)

    publication = read(EVERY_LAYOUT)
    monkeypatch.setattr("a424conv.text.tables.bindings.Memo", Auditing)
    with ThreadPoolExecutor() as pool:  # another thread compiles its tables anew
        pool.submit(write, publication, supplement=supplement).result()
    assert len(compared) > 5


def test_a_per_thread_object_is_told_by_its_keywords_too():
    make = per_thread(lambda size=0: [size])
    assert (make(size=1), make(size=2)) == ([1], [2])
