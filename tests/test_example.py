"""The example airport, in text and as another producer's XML."""

from lxml import etree
from support import KXMP, KXMP_XML, assert_typed, bare, records_of, to_text


def test_text_comes_back_without_source_notes():
    assert_typed(KXMP)


def test_another_producers_xml_gives_a_header_and_the_same_records():
    text, report = to_text(KXMP_XML)
    assert text.startswith("HDR01")
    assert records_of(text) == KXMP.splitlines()
    assert report.diagnostics == []


def _values(root):
    ids = {
        element.get("referenceId"): element.findtext("identifier") for element in root.iterfind(".//*[@referenceId]")
    }
    # We also state the flags that some readers cannot do without, and what the route type says again.
    leaves = (leaf for leaf in root.iter() if len(leaf) == 0 and leaf.text != "false" and leaf.tag != "isRnav")
    return [
        (root.getroottree().getpath(leaf), ids.get(leaf.text, leaf.text or "").removesuffix(".0")) for leaf in leaves
    ]


def test_our_xml_says_what_the_other_producers_says():
    assert _values(bare(assert_typed(KXMP))) == _values(etree.fromstring(KXMP_XML))
