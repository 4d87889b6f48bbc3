"""The source that is generated for a table."""

import textwrap

from a424conv import model as m
from a424conv.basics.supplements import DEFAULT
from a424conv.text.records import LAYOUTS
from a424conv.text.tables import compiler
from a424conv.text.tables.codec import Codec
from a424conv.text.tables.compiled import Table
from a424conv.text.tables.fields import IDENTIFIER, TEXT
from a424conv.text.tables.layout import BLANK, field


def test_the_example_in_the_docstring_is_what_is_generated(monkeypatch):
    monkeypatch.setattr(compiler, "define", lambda name, source, names: source)
    fields = [
        field(1, 5, "", "", IDENTIFIER, "identifier"),
        field(6, 6, "", "", BLANK),
        field(7, 9, "", "", TEXT, "name"),
    ]
    table = Table(Codec(DEFAULT), "Gate", fields, {"gate": m.AirportGate}, is_primary=True)
    assert textwrap.indent(f"{table.decode}\n\n{table.encode}", "    ") in compiler.__doc__


def test_no_role_has_a_name_that_the_generated_source_uses():
    eaches = [continuation.each for layout in LAYOUTS for continuation in layout.continuations if continuation.each]
    roles = {role for holder in (*LAYOUTS, *eaches) for role in holder.roles}
    assert roles.isdisjoint(
        ["text", "number", "primary", "page", "roles", "value", "key", "start", "codec", "cut", "put", "reach"]
    )
