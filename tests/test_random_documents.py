"""Documents built from the model's declarations: each value survives XML to text to XML, or is named in the report."""

import re
from collections import Counter
from decimal import Decimal

from documents import publication
from lxml import etree
from support import to_text, to_xml, write

IDENTIFIER = etree.XPath("string(identifier | firUirIdentifier | cruiseTableIdentifier)")


def values(root):
    """Each value of a document: its path with every position stated, and what it says."""
    names = {own.get("referenceId"): IDENTIFIER(own) for own in root.iterfind(".//*[@referenceId]")}

    def walk(element, path):
        counts = Counter()
        for child in element:
            counts[child.tag] += 1
            own = f"{path}/{child.tag}[{counts[child.tag]}]"
            if child.tag == "{urn:a424conv:text:1}absent":  # what it names has been left out, and reported
                yield f"{path.rpartition('/')[0]}/{child.get('at')}", child.get("identifier")
            elif len(child):
                yield from walk(child, own)
            elif (text := child.text) and text != "false":  # a flag that is absent is false
                yield own, Decimal(text) if re.fullmatch(r"-?[\d.]+", text) else names.get(text, text)

    return list(walk(root, ""))


def named_paths(report):
    paths = (own.path.removeprefix("/AeroPublication") + "/" for own in report.diagnostics if own.path)
    return tuple({re.sub(r"(?<=\w)/", "[1]/", path) for path in paths if path != "/"})


def unexplained(seed, supplement):
    xml = write(publication(seed), "xml")[0]
    text, report = to_text(xml, supplement=supplement)
    back = to_xml(text, from_supplement=supplement)[0]
    named = named_paths(report)
    kept = {(re.sub(r"\[\d+\]", "", path), value) for path, value in values(back)}
    return [
        (path, value)
        for path, value in values(etree.fromstring(xml.encode()))
        if not f"{path}/".startswith(named) and (re.sub(r"\[\d+\]", "", path), value) not in kept
    ]
