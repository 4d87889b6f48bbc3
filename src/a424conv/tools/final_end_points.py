"""Recodes final end points."""

from typing import Any


def recoded(approach: Any, port: Any, fep_format: int, mda: Any, keys: Any, found: Any) -> Any:
    raise NotImplementedError
