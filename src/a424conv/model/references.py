"""How one element names another."""

from typing import Annotated, NamedTuple

from .declare import Role


class RecordKey(NamedTuple):
    """What a text record says in order to name another (5.5). Parts that it does not say are empty."""

    section: str  # section and subsection, such as "D" or "PG"
    identifier: str
    icao_code: str = ""
    port: str = ""  # the identifier of the airport or heliport that owns a terminal record
    qualifier: str = ""  # what else tells records apart: a FIR/UIR's indicator, an MSA's multiple code

    def __str__(self) -> str:
        return " ".join(part for part in self if part)


Id = Annotated[str, Role.ID]

#: The `reference_id` of an element of the same publication, or the key of a record that the publication lacks.
Reference = Annotated[str | RecordKey, Role.REFERENCE]

#: Serialised XML elements that pass through unread.
Fragments = Annotated[tuple[str, ...], Role.FRAGMENT]
