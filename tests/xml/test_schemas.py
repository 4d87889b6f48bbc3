"""Our XSDs, and the user's."""

import pytest
import xmlschema
from documents import publication
from lxml import etree
from support import (
    EVERY_LAYOUT,
    KXMP,
    KXMP_XML,
    ROOT,
    codes,
    convert,
    invoke,
    read,
    records_of,
    to_text,
    write,
)

import a424conv

SCHEMAS = ROOT / "schemas"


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


def users_schema(tmp_path, rule):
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
    assert codes(to_text(NEWER, schema=users_schema(tmp_path, rule.format(2601)))[1]) == ["unknown-element"]
    assert convert(KXMP, schema=tmp_path / "own.xsd")[0] == convert(KXMP)[0]
    for source in (KXMP_XML, KXMP):
        with pytest.raises(a424conv.DataError) as caught:
            convert(source, schema=users_schema(tmp_path, rule.format(2513)))
        assert codes(caught.value) == ["invalid-xml"]


def test_a_schemas_includes_are_found_in_a_folder_with_an_odd_name(tmp_path):
    assert invoke("schema", folder := tmp_path / "Zürich 100%25 #1").exit_code == 0
    assert convert(KXMP, schema=folder / "AeroPublication.xsd")[0] == convert(KXMP)[0]
