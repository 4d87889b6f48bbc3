"""The order of legs and boundary points (5.12)."""

from collections.abc import Sequence
from operator import attrgetter
from typing import Protocol, TypeVar


class Numbered(Protocol):
    @property
    def sequence_number(self) -> int: ...


Element = TypeVar("Element", bound=Numbered)
_NUMBER = attrgetter("sequence_number")


def numbers_recur(elements: Sequence[Numbered]) -> bool:
    return len(set(map(_NUMBER, elements))) < len(elements)


def in_sequence(elements: Sequence[Element]) -> list[Element]:
    """Distinct numbers give the order. Where one recurs, there is only that of the document."""
    return list(elements) if numbers_recur(elements) else sorted(elements, key=_NUMBER)
