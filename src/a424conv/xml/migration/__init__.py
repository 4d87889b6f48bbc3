"""Brings what an earlier release stored up to date.

A version 1 document states each value as the model holds it, so it is read without `xml/translations`. The steps
here then mend what that release misread, and note where today's writer would give other text for the same model.
"""

from a424conv.model import AeroPublication

from . import enroute, procedures

#: The version of the stored format that we write, as `t:file/@version`.
VERSION = 2


def upgrade(publication: AeroPublication) -> None:
    """Make some or all of the features of a version 1 document what version 2 would have given."""
    enroute.upgrade(publication)
    procedures.upgrade(publication)
