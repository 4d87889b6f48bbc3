"""XML as it is really saved gives the same text."""

import re

import pytest
from support import KXMP, KXMP_XML, convert, read, records_of, to_text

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


@pytest.mark.parametrize("encoding", ["windows-1252", "ISO-8859-15", "UTF-16", "UTF-8"])
def test_letters_are_read_in_the_declared_encoding(encoding):
    assert read(declared(encoding, BODY.replace("EXAMPLE FIELD", "ŽŒ FIELD"))).airport("KXMP").name == "ŽŒ FIELD"


def test_our_indented_xml_gives_the_same_text():
    source = ("A title\n" + KXMP.replace("\n", "\r\n")).encode()
    xml = convert(source, indent=True)[0]
    assert b"\n      <identifier>KXMP</identifier>\n" in xml
    assert convert(xml)[0] == source
