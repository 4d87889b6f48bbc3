"""The limitation continuation of VHF navaids (4.1.2.6, 4.1.32.5)."""

from ..layout import Continuation


def limitations(section: str) -> list[Continuation]:
    return []
