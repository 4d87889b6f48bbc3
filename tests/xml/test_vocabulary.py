"""Our XSDs against the facts that are public about the industry's."""

import json

import pytest
from lxml import etree
from support import REFERENCE, ROOT, needs_reference

pytestmark = needs_reference
XS = "{http://www.w3.org/2001/XMLSchema}"
#: These pass through unread.
OPAQUE = ("SupplementalData", "AirRefuelingRoutes")


@pytest.fixture(scope="module")
def vocabulary():
    return json.loads((REFERENCE / "xml/vocabulary.json").read_text())


@pytest.fixture(scope="module")
def ours():
    """Our types by name."""
    return {
        node.get("name"): node
        for path in (ROOT / "schemas").rglob("[A-Z]*.xsd")
        for node in etree.parse(path).getroot().iterchildren(f"{XS}complexType", f"{XS}simpleType")
    }


@pytest.fixture(scope="module")
def pairs(vocabulary, ours):
    """By the vocabulary's name, our node for each type and list of codes that a document can have."""
    types, paired = vocabulary["types"], {}

    def reach(name, node):
        if name in paired or name in OPAQUE:
            return
        paired[name] = node
        if name in types:
            for element, (_, kind, _, _) in zip(elements_of(node), types[name].get("elements", []), strict=True):
                if kind in types or kind in vocabulary["enums"]:
                    reach(kind, ours[local(element.get("type"))] if element.get("type") else element[0])
            derived = (other for other in types if types[other].get("extends") == name)
            for relative in filter(None, [types[name].get("extends"), *derived]):
                reach(relative, ours[relative])

    reach("AeroPublication", ours["AeroPublication"])
    assert {"Minima", "ApproachLeg", "DatumCode"} <= paired.keys()
    return paired


@pytest.fixture(scope="module")
def elements(vocabulary, pairs):
    """By "Type/element": our declaration, and the vocabulary's type for it."""
    return {
        f"{name}/{tag}": (element, kind)
        for name in pairs.keys() & vocabulary["types"].keys()
        for element, (tag, kind, _, _) in zip(
            elements_of(pairs[name]), vocabulary["types"][name].get("elements", []), strict=True
        )
    }


def local(name):
    return name and name.removeprefix("d:")


def body_of(node):
    extension = node.find(f"{XS}complexContent/{XS}extension")
    return node if extension is None else extension


def elements_of(node):
    return body_of(node).findall(f"{XS}sequence/{XS}element")


def test_every_list_of_codes(vocabulary, pairs):
    for name in pairs.keys() & vocabulary["enums"].keys():
        assert [code.get("value") for code in pairs[name].iter(f"{XS}enumeration")] == vocabulary["enums"][name]


def test_every_type_has_its_base_attributes_and_elements(vocabulary, pairs):
    for name in pairs.keys() & vocabulary["types"].keys():
        node, theirs = pairs[name], vocabulary["types"][name]
        assert (node.get("abstract") == "true") == theirs.get("abstract", False), name
        assert local(body_of(node).get("base")) == theirs.get("extends"), name
        attributes = body_of(node).iterfind(f"{XS}attribute")
        assert {attribute.get("name"): attribute.get("use") == "required" for attribute in attributes} == {
            tag: is_required for tag, _, is_required in theirs.get("attributes", [])
        }, name
        assert [
            (element.get("name"), element.get("minOccurs", "1"), element.get("maxOccurs", "1"))
            for element in elements_of(node)
        ] == [(tag, str(least), str(most or "unbounded")) for tag, _, least, most in theirs.get("elements", [])], name


def test_every_simple_element_has_its_type(vocabulary, ours, pairs, elements):
    for path, (element, kind) in elements.items():
        if kind not in pairs and kind not in OPAQUE:
            stated = element.get("type") or element.find(f"{XS}simpleType/{XS}restriction").get("base")
            assert (ours[stated].find(f"{XS}restriction").get("base") if stated in ours else stated) == f"xs:{kind}", (
                path
            )


def test_types_are_in_their_namespaces(vocabulary, pairs):
    [(namespace, names)] = vocabulary["namespacedTypes"].items()
    within = {name for name, node in pairs.items() if node.getparent().get("targetNamespace") == namespace}
    assert within == pairs.keys() & set(names)


def test_an_empty_flag_is_false(vocabulary, elements):
    defaults = {path: element.get("default") for path, (element, kind) in elements.items() if kind == "boolean"}
    assert {path for path, default in defaults.items() if default != "false"} == set(vocabulary["flagsWithoutDefault"])


def test_the_known_facets(vocabulary, elements):
    for path, facets in vocabulary["facets"].items():
        restriction = elements[path][0].find(f"{XS}simpleType/{XS}restriction")
        assert {etree.QName(facet).localname: int(facet.get("value")) for facet in restriction} == facets
