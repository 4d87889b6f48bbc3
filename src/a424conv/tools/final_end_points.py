"""Recodes final end points."""

from typing import Any


def recoded(publication: Any, fep_format: int, offsets: Any, lines: Any) -> Any:
    raise NotImplementedError
