"""The namespaces, and how the model's members divide among the parts of an element."""

from a424conv.basics.memos import cache
from a424conv.model.declare import REQUIRED, Member, Placement, Role, attribute, is_abstract, members, subclasses, value

EXTENSION = "urn:a424conv:text:1"
XSI = "http://www.w3.org/2001/XMLSchema-instance"
XSI_TYPE = f"{{{XSI}}}type"
ROOT_TAG = "AeroPublication"
SUPPLEMENTAL_TAG = "supplementalData"
ABSENT_TAG = "absent"


@value
class AbsentRecord:
    """The key of a record that the document lacks. `at` is the path of the reference that would name it."""

    at: str = attribute(default=REQUIRED)
    section: str = attribute(default=REQUIRED)
    identifier: str = attribute(default=REQUIRED)
    icao_code: str | None = attribute()
    port: str | None = attribute()
    qualifier: str | None = attribute()


@cache
def placed(cls: type, placement: Placement) -> tuple[Member, ...]:
    return tuple(member for member in members(cls).values() if member.placement is placement)


def has_supplemental_data(cls: type) -> bool:
    return "supplemental_data" in members(cls)


@cache
def concrete(cls: type) -> dict[str, type]:
    """By name, the classes that an element of type `cls` can have."""
    return {own.__name__: own for own in subclasses(cls) if not is_abstract(own)}


@cache
def nested_references(cls: type) -> tuple[Member, ...]:
    """The members that lead to references in objects which have no supplemental data of their own."""

    def has_references(inner: type) -> bool:
        return not has_supplemental_data(inner) and any(
            member.role is Role.REFERENCE or member in nested_references(own)
            for own in subclasses(inner)
            for member in members(own).values()
        )

    return tuple(member for member in members(cls).values() if member.is_complex and has_references(member.type))
