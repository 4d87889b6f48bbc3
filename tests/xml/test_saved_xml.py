"""XML as it is really saved gives the same text."""

import re

import pytest
from support import EVERY_LAYOUT, KXMP, KXMP_XML, ROOT, codes, convert, read, records_of, to_text

import a424conv

BODY = KXMP_XML.decode().partition("?>")[2].lstrip()


def declared(encoding, body=BODY):
    return f'<?xml version="1.0" encoding="{encoding}"?>\n{body}'.encode(encoding)


FORMS = {
    "no declaration": BODY,
    "byte order mark": b"\xef\xbb\xbf" + declared("utf-8"),
    "CRLF": BODY.replace("\n", "\r\n"),
    "one line": re.sub(r">\s+<", "><", BODY),
    "tabs": BODY.replace("  ", "\t"),
    "comments": "<!-- <airports> -->" + re.sub("(<identifier>[A-Z]|<airports>|</airport>)", r"\1<!-- </airport> -->", BODY),
    "processing instructions": "<?xml-stylesheet href='a.xsl'?>" + BODY.replace("<airports>", "<airports><?p <a> ?>"),
    "CDATA": re.sub("<name>(.*?)</name>", r"<name><![CDATA[\1]]></name>", BODY),
    "character references": BODY.replace("EXAMPLE FIELD", "&#69;XAMPLE&#x20;FIELD"),
    "another prefix for xsi": BODY.replace("xsi:", "i:").replace("xmlns:xsi", "xmlns:i"),
    "single quotes": BODY.replace('"', "'"),
    "digits for booleans": BODY.replace(">true<", ">1<").replace("<isEssential>1</isEssential>", "<isEssential> 1 </isEssential>"),
    "false stated": BODY.replace("<altitude>2900</altitude>", "<altitude>2900</altitude><isFlightLevel>0</isFlightLevel>"),
    "whitespace around numbers": re.sub(r"<(deg|elevation|rnp|courseValue)>(.*?)<", r"<\1>\n \2\t<", BODY),
    "signs and zeros": re.sub(r"<(deg|rnp|courseValue)>", r"<\1>+00", BODY),
    "whitespace around references": re.sub(r"Ref>(\S+?)<", r"Ref> \1\n<", BODY),
    "whitespace around dates": re.sub(r'(Validity|DateTime)="(.*?)"', r'\1=" \2 "', BODY),
    "empty namespaces": re.sub(r"<(AeroPublication|airports|airport|identifier|fixRef)\b", r'<\1 xmlns=""', BODY),
    "markup in attributes": re.sub("<(airports|airport|airway)\\b", r"""<\1 xsi:schemaLocation='"/> xmlns="urn:x" -->'""", BODY),
    "a declaration's look-alike first": "<?xml-model encoding='UTF-16'?>" + BODY,
    "a blank line first": b"\n" + declared("utf-8"),
    "schema location": BODY.replace("<AeroPublication ", '<AeroPublication xsi:noNamespaceSchemaLocation="none.xsd" '),
    **{name: declared(name) for name in ("UTF-16", "UTF-16BE", "UTF-32", "ISO-8859-1", "US-ASCII", "Shift_JIS", "cp037")},
}  # fmt: skip


@pytest.mark.parametrize("name", FORMS)
@pytest.mark.parametrize("validate", [True, False])
def test_form(name, validate):
    assert FORMS[name] != BODY or name == "no declaration"
    text, report = to_text(FORMS[name], validate=validate)
    assert records_of(text) == KXMP.splitlines()
    assert report.diagnostics == []


@pytest.mark.parametrize(
    "name", ["byte order mark", "a blank line first", "whitespace around dates", "UTF-16", "UTF-32", "cp037"]
)
def test_form_under_the_users_schema(name):
    text, report = to_text(FORMS[name], schema=ROOT / "schemas" / "AeroPublication.xsd")
    assert (records_of(text), report.diagnostics) == (KXMP.splitlines(), [])


def test_whitespace_around_times():
    xml, count = re.subn(rb"<time>(.*?)<", rb"<time>\n \1\t<", convert(EVERY_LAYOUT)[0])
    assert count
    assert convert(xml)[0].decode() == EVERY_LAYOUT


def test_nil_is_an_absent_value_where_it_is_allowed():
    source = re.sub("<longestRunway>.*?</longestRunway>", '<longestRunway xsi:nil="true"/>', BODY)
    assert read(source, validate=False, diagnostics=(said := [])).airport("KXMP").longest_runway is None
    assert said == []
    with pytest.raises(a424conv.DataError) as caught:
        read(source)
    assert set(codes(caught.value)) == {"invalid-xml"}


@pytest.mark.parametrize("encoding", ["windows-1252", "ISO-8859-15", "UTF-16", "UTF-8"])
def test_letters_are_read_in_the_declared_encoding(encoding):
    assert read(declared(encoding, BODY.replace("EXAMPLE FIELD", "ŽŒ FIELD"))).airport("KXMP").name == "ŽŒ FIELD"


def test_our_indented_xml_gives_the_same_text():
    source = ("A title\n" + KXMP.replace("\n", "\r\n")).encode()
    xml = convert(source, indent=True)[0]
    assert b"\n      <identifier>KXMP</identifier>\n" in xml
    assert convert(xml)[0] == source
