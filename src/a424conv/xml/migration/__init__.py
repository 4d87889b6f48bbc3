"""Brings what an earlier release stored up to date.

A version 1 document states each value as the model holds it, so it is read without `xml/translations`. The steps
here then mend what that release misread, and note where today's writer would give other text for the same model.
"""

from lxml import etree

from a424conv.model import AeroPublication
from a424conv.xml.translations.procedures import short_runway

from . import enroute, procedures

#: The version of the stored format that we write, as `t:file/@version`.
VERSION = 2


def fit_to_schema(root: etree._Element) -> None:
    """Bring the values of a version 1 tree within the limits that came later. It is then good for validation only."""
    for runway in root.iterfind(".//terminalProcedures/approach/*/runwayNumber"):
        runway.text = short_runway(runway.text or "")
    for hours in root.iter("hourOffset"):
        hours.text = "12" if hours.text in ("13", "14", "15") else hours.text


def upgrade(publication: AeroPublication) -> None:
    """Make some or all of the features of a version 1 document what version 2 would have given."""
    enroute.upgrade(publication)
    procedures.upgrade(publication)
