"""The editions of the standard that the text codec knows."""

from enum import StrEnum

#: Layout tables say from and until which supplement a row holds. The draft of 23 comes after 22.
FIRST, DRAFT, LAST = 18, 22.5, 23


class Supplement(StrEnum):
    S18 = "18"
    S19 = "19"
    S20 = "20"
    S21 = "21"
    S22 = "22"
    S23_DRAFT = "23-draft"
    S23 = "23"

    @property
    def level(self) -> float:
        return DRAFT if self is Supplement.S23_DRAFT else int(self)


DEFAULT = Supplement.S22
