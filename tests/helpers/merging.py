"""Merges in memory."""

import io

import pytest
from lxml import etree
from support import KXMP, put, read, records_of
from tool_calls import stream

import a424conv
from a424conv.model import AeroPublication

LINES = KXMP.splitlines()


def merge(*sources, **options):
    """The result and the report."""
    target = io.BytesIO()
    given = [source if isinstance(source, AeroPublication) else stream(source) for source in sources]
    report = a424conv.merge(given, target, **options)
    return target.getvalue().decode(), report


def merged_xml(*sources, **options):
    """The publication that the result is, as XML."""
    return read(merge(*sources, to="xml", **options)[0])


def refusal(*sources, **options):
    with pytest.raises(a424conv.DataError) as caught:
        merge(*sources, **options)
    return caught.value.diagnostics


def bodies(text):
    """The records of a text, without their numbers."""
    return [put(line, {124: " " * 5}) for line in records_of(text)]


def lacking(document, path):
    """A document without the elements at `path`, wherever they stand."""
    root = etree.fromstring(document)
    for element in root.xpath(f"//{path}"):
        element.getparent().remove(element)
    return etree.tostring(root)


def tailored(line):
    return put(line, {1: "TXYZ"})
