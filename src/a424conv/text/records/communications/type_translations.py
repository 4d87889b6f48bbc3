"""The table that explains communications types (4.1.34)."""

from a424conv.model.communications import CommunicationTypeTranslation, TypeRecognizedBy, TypeUsedOn
from a424conv.text.mapping.family import Family
from a424conv.text.mapping.records import columns
from a424conv.text.records.common import RECORD_TYPE, section_codes
from a424conv.text.tables.fields import IDENTIFIER, TEXT, code
from a424conv.text.tables.layout import Layout, field

from .shared import COMMUNICATION_CLASS

# 5.287 describes C and O in the same words.
_RECOGNIZED_BY = code(TypeRecognizedBy, "I=Icao F=Faa B=IcaoAndFaa C=Country O=Other S=Supplier")
_USED_ON = code(TypeUsedOn, "A=Airport H=Heliport C=AirportAndHeliport E=Enroute B=All")

_TRANSLATION = Layout(
    "4.1.34",
    "Communication Type Translation",
    "TV",
    {"translation": CommunicationTypeTranslation},
    field(1, 1, "Record Type", "5.2", RECORD_TYPE, "record_type"),
    *section_codes("TV"),
    field(7, 9, "Communications Type", "5.101", IDENTIFIER, "communication_type"),
    field(10, 10, "Type Recognized By", "5.287", _RECOGNIZED_BY, "type_recognized_by"),
    field(11, 90, "Translation", "5.288", TEXT, "translation"),
    field(91, 91, "Used On", "5.289", _USED_ON, "used_on"),
    field(92, 95, "Communications Class", "5.283", COMMUNICATION_CLASS, "communication_class"),
    since=19,
)

COMMUNICATION_TYPES = Family("communication_type_translations", columns((7, 9)), _TRANSLATION)
