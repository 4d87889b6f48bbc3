"""Our XSDs, the user's, and the industry's vocabulary."""

import json

import pytest
import xmlschema
from documents import publication
from lxml import etree
from support import (
    EVERY_LAYOUT,
    KXMP,
    KXMP_XML,
    REFERENCE,
    ROOT,
    codes,
    convert,
    invoke,
    needs_reference,
    read,
    records_of,
    to_text,
    write,
)

import a424conv

SCHEMAS = ROOT / "schemas"
XS = "{http://www.w3.org/2001/XMLSchema}"


def files_in(folder):
    return {path.relative_to(folder): path.read_bytes() for path in folder.rglob("*.xsd")}


def test_the_committed_schemas_are_what_the_model_gives(tmp_path):
    assert invoke("schema", tmp_path / "new").exit_code == 0
    assert files_in(tmp_path / "new") == files_in(SCHEMAS), "run `make generated`"


@pytest.fixture(scope="module")
def second_opinion():
    return xmlschema.XMLSchema(SCHEMAS / "AeroPublication.xsd")


@pytest.mark.parametrize(
    "source", [KXMP_XML, EVERY_LAYOUT, "Title\r\n" + KXMP.lower()], ids=["XML", "every layout", "notes"]
)
def test_xmlschema_accepts_what_we_write(second_opinion, source):
    second_opinion.validate(convert(source, to="xml")[0].decode())


@pytest.mark.parametrize(
    ("old", "new"), [("<deg>45<", "<deg>91<"), ("<fixRef>", "<fixRef>no"), ("<t:file ", '<t:file end="NEL" ')]
)
def test_xmlschema_refuses_what_we_refuse(second_opinion, old, new):
    xml = convert(KXMP)[0].decode().replace(old, new, 1)
    assert not second_opinion.is_valid(xml)
    with pytest.raises(a424conv.DataError):
        read(xml)


@pytest.mark.parametrize("seed", range(3))
def test_xml_to_model_to_xml_keeps_the_whole_vocabulary(seed):
    built = publication(seed, fullness=1)
    xml = write(built, "xml")[0]
    assert read(xml) == built
    assert convert(xml, to="xml")[0].decode() == xml


FOREIGN = '<supplementalData><x:own xmlns:x="urn:other" a="1">one\n<x:two/> &amp; three</x:own></supplementalData>'


@pytest.mark.parametrize("indent", [False, True])
def test_another_producers_supplemental_data_passes_through(indent):
    source = KXMP_XML.decode().replace("<areaCode>", FOREIGN + "<areaCode>", 1)
    kept = etree.fromstring(convert(source, to="xml", indent=indent)[0]).find("airports/airport/supplementalData")[0]
    assert (kept.tag, kept.get("a"), kept.text, kept[0].tail) == ("{urn:other}own", "1", "one\n", " & three")
    [lost] = to_text(source)[1].diagnostics
    assert (lost.code, lost.path) == ("value-lost", "/AeroPublication/airports/airport[1]/supplementalData")


NEWER = KXMP_XML.decode().replace("<elevation>", "<colour>green</colour><elevation>", 1)


def test_without_validation_a_newer_schemas_elements_are_skipped_and_reported():
    text, report = to_text(NEWER.replace("<icaoCode>", "<datumCode>MOON</datumCode><icaoCode>", 1), validate=False)
    assert records_of(text) == KXMP.splitlines()
    assert codes(report) == ["unknown-element"] * 2
    assert report.diagnostics[1].path == "/AeroPublication/airports/airport[1]/colour"
    assert "'green'" in report.diagnostics[1].message


def own_schema(tmp_path, rule):
    (tmp_path / "own.xsd").write_text(
        '<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema"><xs:element name="AeroPublication"><xs:complexType>'
        '<xs:sequence><xs:any processContents="skip" maxOccurs="unbounded"/></xs:sequence>'
        f"{rule}</xs:complexType></xs:element></xs:schema>"
    )
    return tmp_path / "own.xsd"


ANY = '<xs:anyAttribute processContents="skip"/>'


@pytest.mark.parametrize(
    "rule",
    ['<xs:attribute name="cycleDate" fixed="{}"/>' + ANY, ANY + "<xs:assert test=\"string(@cycleDate) = '{}'\"/>"],
    ids=["XSD 1.0", "XSD 1.1"],
)
def test_the_users_schema_takes_the_place_of_ours(tmp_path, rule):
    assert codes(to_text(NEWER, schema=own_schema(tmp_path, rule.format(2601)))[1]) == ["unknown-element"]
    assert convert(KXMP, schema=tmp_path / "own.xsd")[0] == convert(KXMP)[0]
    for source in (KXMP_XML, KXMP):
        with pytest.raises(a424conv.DataError) as caught:
            convert(source, schema=own_schema(tmp_path, rule.format(2513)))
        assert codes(caught.value) == ["invalid-xml"]


def test_a_schemas_includes_are_found_in_a_folder_with_an_odd_name(tmp_path):
    assert invoke("schema", folder := tmp_path / "Zürich 100%25 #1").exit_code == 0
    assert convert(KXMP, schema=folder / "AeroPublication.xsd")[0] == convert(KXMP)[0]


@needs_reference
def test_our_schema_has_the_vocabularys_structure():
    """Every element that a document can have, with its place, number and kind, and every code."""
    vocabulary = json.loads((REFERENCE / "xml/vocabulary.json").read_text())
    types, enums = vocabulary["types"], vocabulary["enums"]
    ours = {
        own.get("name"): own
        for path in SCHEMAS.rglob("[A-Z]*.xsd")
        for own in etree.parse(path).getroot()
        if own.tag != f"{XS}element"
    }
    seen, opaque = set(), ("SupplementalData", "AirRefuelingRoutes")  # these pass through unread

    def compare(name, node):
        if name in seen or name in opaque:
            return
        seen.add(name)
        if name in enums:
            assert [own.get("value") for own in node.iter(f"{XS}enumeration")] == enums[name]
            return
        theirs, extension = types[name], node.find(f"{XS}complexContent/{XS}extension")
        assert (node.get("abstract") == "true") == theirs.get("abstract", False), name
        assert (None if extension is None else extension.get("base")) == theirs.get("extends"), name
        body = node if extension is None else extension
        attributes = [(own.get("name"), own.get("use") == "required") for own in body.iterfind(f"{XS}attribute")]
        assert sorted(attributes) == sorted((tag, required) for tag, _, required in theirs.get("attributes", [])), name
        for element, (tag, kind, least, most) in zip(
            body.iterfind(f"{XS}sequence/{XS}element"), theirs.get("elements", []), strict=True
        ):
            assert (element.get("name"), element.get("minOccurs", "1"), element.get("maxOccurs", "1")) == (
                tag,
                str(least),
                str(most or "unbounded"),
            ), name
            inner = ours.get(element.get("type")) if element.get("type") else element[0]
            if kind in types or kind in enums or kind in opaque:
                compare(kind, inner)
            else:
                assert (
                    element.get("type") if inner is None else inner.find(f"{XS}restriction").get("base")
                ) == f"xs:{kind}", (name, tag)
        for related in [theirs.get("extends"), *(own for own in types if types[own].get("extends") == name)]:
            if related:
                compare(related, ours[related])

    compare("AeroPublication", ours["AeroPublication"])
    assert {"Minima", "ApproachLeg", "DatumCode"} <= seen
